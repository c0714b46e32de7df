"""What an explanation takes from a kernel's comments and docstrings: citations, remarks and the words for cases."""

import pytest


@pytest.mark.parametrize(
    ("comment", "citation", "remark"),
    [
        ("eq 3.25, line 8120: why: because", "equation 3.25, line 8120", "why: because"),
        ("eqs 1-2", "equations 1-2", ""),
        ("Table A2", "Table A2", ""),
        ("worksheet II", "worksheet II", ""),
        ("as in eq 3: no citation", "", "as in eq 3: no citation"),
    ],
)
def test_the_comment_that_ends_a_statement(explain_x, comment, citation, remark):
    equation = explain_x(f"X[0] = A[0] * B  # {comment}").account.equation
    assert equation.citation == citation
    assert equation.remark == remark


def test_a_statement_of_several_lines_is_cited_on_its_last(explain_x):
    equation = explain_x("X[0] = (  # eq 1\n    A[0] * B\n)  # eq 2").account.equation
    assert equation.citation == "equation 2"


@pytest.mark.parametrize(
    ("first_line", "citation"),
    [
        ("Births (section 2).", "section 2"),
        ("Births (live) by age (section 2(a)). They are added.", "section 2(a)"),
        ("Births (live) by age.", ""),
    ],
)
def test_a_statement_without_a_citation_has_its_functions(explain_x, first_line, citation):
    equation = explain_x(f'"""{first_line}\n\nMore (section 9).\n"""\nX[0] = A[0] * B').account.equation
    assert equation.citation == citation
    assert equation.purpose == first_line


def test_a_result_that_is_copied_from_a_local_name_has_the_nearest_citation(explain_x):
    body = "first = A[0] * B  # eq 1: far\nsecond = first  # eq 2: near\nX[0] = second  # eq 3: own"
    assert explain_x(body).account.equation.citation == "equation 3"
    equation = explain_x(body.removesuffix("  # eq 3: own")).account.equation
    assert equation.citation == "equation 2"
    assert equation.remark == "near"


def test_a_copy_that_a_case_chose_has_the_citation_of_what_it_copies(explain_x):
    equation = explain_x("local = A[0] * B  # eq 1: why\nif B > 0:\n    X[0] = local").account.equation
    assert equation.citation == "equation 1"
    assert equation.remark == "why"


def test_an_operand_that_is_written_in_does_not_lend_its_citation(explain_x):
    assert explain_x("first = A[0] * B  # eq 1\nX[0] = first + 1").account.equation.citation == ""


def words_of(explained):
    return [why.reason.words for why in explained.account.cases]


CASES = """
if B > 1:  # many
    # not these words
    X[0] = 1.0  # nor these
    X[0] = 1.0  # nor these
elif B > 0:  # some
    X[0] = 2.0
elif (
    B > -1
):  # none
    X[0] = 3.0  # nor these
# nor these
else:  # fewer than none
    X[0] = 4.0  # nor these
"""


@pytest.mark.parametrize(
    ("value", "words"),
    [
        (2, ["many"]),
        (1, ['not "many"', "some"]),
        (0, ['not "many"', 'not "some"', "none"]),
        (-1, ['not "many"', 'not "some"', "fewer than none"]),
    ],
)
def test_a_case_is_named_by_the_comment_on_the_line_that_opens_it(explain_x, value, words):
    assert words_of(explain_x(CASES, setting=f"B={value}")) == words


@pytest.mark.parametrize("value", [2, 1])
def test_a_comment_within_a_block_does_not_name_its_case(explain_x, value):
    body = """
    if B > 1:
        # on a line of its own
        X[0] = 1.0  # on a statement
    else:
        # on a line of its own
        X[0] = 2.0  # on a statement
    """
    assert words_of(explain_x(body, setting=f"B={value}")) == [""]


def test_an_if_within_an_else_is_no_elif(explain_x):
    body = """
    if B > 5:
        X[0] = 1.0
    else:  # few
        if B > 1:  # but some
            X[0] = 2.0
    """
    assert words_of(explain_x(body)) == ["few", "but some"]
