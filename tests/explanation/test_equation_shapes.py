"""Which steps are written into an equation, which stay operands, and how sums and cases read.

A is 10, 30 and 70, and B is 2.
"""

import pytest


def equations(explained):
    """Each equation that is shown, level by level."""
    return [f"{account.variable} = {account.in_names()}" for level in explained.levels() for account in level]


def cases_of(explained):
    return [why.in_words(explained.account.at) for why in explained.account.cases]


def test_a_result_stays_an_operand_with_the_labels_that_differ(explain_x):
    explained = explain_x("T[0] = A[0] + 1\nT[2] = A[1] + 1\nX[0] = T[0] * T[2]", depth=2)
    assert equations(explained) == ["X = T * T[year=3]", "T = A(1) + 1", "T = A(2) + 1"]
    assert [operand.title for operand in explained.account.operands] == ["T (year 1)", "T (year 3)"]
    assert {operand.meaning for operand in explained.account.operands} == {"the T people"}


def test_a_cited_copy_of_a_result_names_that_result(explain_x):
    account = explain_x("Y[0] = A[0] * B\nX[0] = Y[0]  # eq 1").account
    assert account.in_names() == "Y"
    assert account.in_values() == ""  # it would only repeat the value


def test_a_constant_is_not_repeated_in_values(explain_x):
    account = explain_x("X[0] = 5.0").account
    assert account.in_names() == "5"
    assert account.in_values() == ""


def test_a_number_that_is_several_results_goes_by_the_name_that_the_statement_uses(explain_x):
    body = "T[0] = A[0] * B\nY[0] = T[0]\nlocal = T[0]\nX[0] = {} + 1"
    assert explain_x(body.format("Y[0]")).account.in_names() == "Y + 1"
    assert explain_x(body.format("T[0]")).account.in_names() == "T + 1"
    assert explain_x(body.format("local")).account.in_names() == "T + 1"  # where it was worked out


def test_an_earlier_value_of_a_result_is_called_so(explain_x):
    explained = explain_x("X[0] = A[0] * B\nX[0] = X[0] / A[1]", depth=2)
    assert equations(explained) == ["X = X(earlier) / A(2)", "X(earlier) = A(1) * B"]
    earlier = explained.account.operands[0]
    assert earlier.meaning == "the X people, at a step that the results do not keep"
    assert earlier.unit == "persons"


def test_an_earlier_value_with_one_operand_is_written_in(explain_x):
    assert equations(explain_x("X[0] = A[0] * 3\nX[0] = X[0] / A[1]", depth=2)) == ["X = A(1) * 3 / A(2)"]


def test_a_local_name_that_is_stored_goes_by_where_it_is_stored(explain_x):
    explained = explain_x("work = [0.0]\nlocal = A[0] * B\nwork[0] = local  # eq 1\nX[0] = work[0] + 1", depth=2)
    assert equations(explained) == ["X = work + 1", "work = A(1) * B"]
    assert explained.account.operands[0].meaning == "a figure on the way, which the results do not keep"


def test_a_stored_copy_of_an_input_is_written_in(explain_x):
    assert explain_x("work = [0.0]\nwork[0] = A[0]  # eq 1\nX[0] = work[0] + 1").account.in_names() == "A(1) + 1"


def test_a_chain_of_local_copies_is_written_in(explain_x):
    body = "one = A[0] * B\ntwo = one  # eq 1\nthree = two  # eq 2\nX[0] = three + 1"
    assert explain_x(body).account.in_names() == "A(1) * B + 1"


TOTAL = """
def total_of(A):
    total = 0.0
    for i in range(3):
        total += A[i]
    return total
"""


def test_a_sum_stays_an_operand_under_the_last_name_that_it_was_given(explain_x):
    assert equations(explain_x("X[0] = total_of(A) / B", TOTAL, depth=2)) == [
        "X = total / B",
        "total = sum of 3 terms A",
    ]
    assert equations(explain_x("people = total_of(A)  # eq 1\nX[0] = people / B", TOTAL, depth=2)) == [
        "X = people / B",
        "people = sum of 3 terms A",
    ]


def test_a_local_name_that_a_result_has_too_is_no_earlier_value_of_it(explain_x):
    account = explain_x("T = 0.0\nfor i in range(3):\n    T += A[i]\nX[0] = T / B").account
    assert account.in_names() == "T / B"
    assert account.operands[0].unit == ""


@pytest.mark.parametrize(
    ("start", "terms"), [("0.0", [10, 30, 70]), ("1.0", [1, 10, 30, 70]), ("B - 2", [0, 10, 30, 70])]
)
@pytest.mark.parametrize("addition", ["total = total + A[i]", "total = A[i] + total"])
def test_a_sum_shows_what_it_started_from_unless_that_is_a_plain_zero(explain_x, start, terms, addition):
    account = explain_x(f"total = {start}\nfor i in range(3):\n    {addition}\nX[0] = total").account
    assert [term.value for term in account.terms] == terms
    assert account.right_side.value == sum(terms)


def test_one_addition_is_no_sum_and_nor_are_subtractions(explain_x):
    once = explain_x("total = B\ntotal += A[0]\nX[0] = total").account
    assert once.terms == []
    assert once.in_names() == "B + A(1)"
    assert explain_x("total = B\ntotal -= A[0]\ntotal -= A[1]\nX[0] = total").account.in_names() == "B - A(1) - A(2)"


def test_additions_to_other_names_are_no_sum(explain_x):
    assert explain_x("one = B + A[0]\ntwo = one + A[1]\nX[0] = two + A[2]").account.terms == []


def test_a_sum_goes_back_only_as_far_as_a_result(explain_x):
    before = "total = 0.0\ntotal += A[0]\ntotal += A[1]\nY[0] = total\ntotal += A[2]\n"
    one_more = explain_x(before + "X[0] = total").account
    assert one_more.terms == []
    assert one_more.in_names() == "Y + A(3)"
    two_more = explain_x(before + "total += B\nX[0] = total").account
    assert [term.value for term in two_more.terms] == [40, 70, 2]


def test_each_term_of_a_long_sum_has_its_steps_written_in(explain_x):
    account = explain_x("for i in range(20):\n    X[0] += part(A[0])").account
    assert account.in_names() == "sum of 20 terms A * SHARE"
    assert [operand.title for operand in account.operands] == ["A(1)"]


def test_a_sum_keeps_the_cases_that_chose_all_of_it(explain_x):
    body = """
    if B > 0:
        total = 0.0
        for i in range(3):
            if A[i] > 0:
                total += A[i]
    if B > 1:
        X[0] = total
    """
    assert cases_of(explain_x(body)) == ["B > 1 is true (2 > 1)", "B > 0 is true (2 > 0)"]


def test_the_case_of_a_step_that_is_written_in_is_a_case_of_the_equation(explain_x):
    assert cases_of(explain_x("if B > 1:\n    local = A[0] * B\nX[0] = local + 1")) == ["B > 1 is true (2 > 1)"]


def test_the_case_of_a_step_within_a_test_is_not(explain_x):
    explained = explain_x("if B > 1:\n    local = A[0] * B\nif local > 0:\n    X[0] = 1.0")
    assert cases_of(explained) == ["A(1) * B > 0 is true (10 * 2 > 0)"]


def test_a_test_has_its_steps_written_in_however_long_the_equation_is(explain_x):
    body = """
    long = B
    for _ in range(13):
        long = long * B
    if part(B) > 0:
        X[0] = -long
    """
    assert cases_of(explain_x(body)) == ["B * SHARE > 0 is true (2 * 0.5 > 0)"]


@pytest.mark.parametrize(
    ("test", "cases"),
    [
        ("len(A) > 1:", []),
        ("len(A) > 1:  # there are several", ["there are several"]),
        ("isinstance(B, float):  # in doubles", []),
        ("not fixes[Fix.IDLE]:", ["not (--fix idle) is true"]),
        ("fixes[Fix.IDLE] == fixes[Fix.FLOOR]:", ["--fix idle == --fix floor is true"]),
    ],
)
def test_a_test_of_mere_counts_is_shown_only_by_its_words(explain_x, test, cases):
    assert cases_of(explain_x(f"if {test}\n    X[0] = A[0] * B")) == cases


def test_a_fault_whose_flag_is_kept_in_a_local_name_is_still_named(explain_x):
    body = "is_mended = fixes[Fix.FLOOR]\nif is_mended:\n    X[0] = B * 2\nelse:\n    X[0] = B * 3"
    explained = explain_x(body, fix=["floor"])
    assert cases_of(explained) == ["--fix floor is given"]
    assert explained.account.faults == {"floor": True}


def test_a_number_that_chose_a_case_is_explained_on_the_next_level(explain_x):
    explained = explain_x("Y[0] = A[0] * B\nT[0] = A[1] * B\nif Y[0] > 0:\n    X[0] = T[0] + 1", depth=2)
    assert equations(explained) == ["X = T + 1", "T = A(2) * B", "Y = A(1) * B"]


def test_a_number_is_explained_once_at_its_nearest_level(explain_x):
    explained = explain_x("T[0] = A[0] * B\nY[0] = T[0] * B\nX[0] = Y[0] + T[0]", depth=5)
    assert [[account.variable for account in level] for level in explained.levels()] == [["X"], ["Y", "T"]]


def test_a_number_on_the_way_is_explained_once_too(explain_x):
    explained = explain_x("total = total_of(A)\nY[0] = total * B\nX[0] = Y[0] + total", TOTAL, depth=5)
    assert equations(explained) == ["X = Y + total", "Y = total * B", "total = sum of 3 terms A"]


def test_copies_do_not_count_towards_the_twelve_steps_that_are_written_in(explain_x):
    body = "long = A[0]\nfor _ in range(12):\n    longer = long * B\n    long = longer  # eq 1\nX[0] = -long"
    assert explain_x(body).account.in_names() == f"-(A(1){' * B' * 12})"


def test_what_a_function_returned_goes_by_its_callers_name_for_it(explain_x):
    explained = explain_x("long = A[0]\nfor _ in range(13):\n    long = part(long)\nX[0] = -long", depth=2)
    assert equations(explained) == [f"X = -(x{' * SHARE' * 12})", "x = A(1) * SHARE"]


def test_an_operand_that_stands_twice_is_one_number(explain_x):
    assert explain_x("X[0] = B * A[0] + B").account.equation.right_side.values == [2, 10]
