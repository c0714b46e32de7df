"""Whatever a kernel may write is recorded as it is written. A is 10, 30 and 70, and B is 2."""

import math

import pytest

from legacy_port import InputError, limits
from legacy_port.explanation.numbers import Given, Step


def slopes_of(explained):
    return {influence.name: influence.slope for influence in explained.influences}


def cases_of(explained):
    return [why.in_words(explained.account.at) for why in explained.account.cases]


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("{1} - {0}", 20),
        ("{1} / {0}", 3),
        ("{2} // {1}", 2),
        ("{2} % {1}", 10),
        ("{0} ** B", 100),
        ("-{0}", -10),
        ("min({1}, {0})", 10),
        ("float({0} < {1})", 1),
        ("float({0} <= 10)", 1),
        ("float({0} > 10)", 0),
        ("float({0} >= 10)", 1),
        ("float({0} == {1})", 0),
        ("float({0} != {1})", 1),
        ("float({0} is None)", 0),
        ("float({0} is not None)", 1),
        ("float(not {0})", 0),
        ("int({0}) | 3", 11),  # 1010 and 0011 in binary
        ("int({0}) & 3", 2),
        ("int({0}) << 2", 40),
        ("float({0} > 5 and {1} < 5)", 0),
        ("float({0} < 5 or {1} > 5)", 1),
    ],
)
def test_each_operator_is_shown_and_gives_its_value_again(explain_x, expression, value):
    account = explain_x("X[0] = " + expression.format("A[0]", "A[1]", "A[2]")).account
    assert account.value == value
    assert account.right_side.value == value
    assert account.in_names() == expression.format("A(1)", "A(2)", "A(3)")


@pytest.mark.parametrize(
    ("test", "holds"), [("in (1, 2)", 1), ("in (1, 3)", 0), ("not in (1, 2)", 0), ("not in ()", 1)]
)
def test_a_test_of_membership(explain_x, test, holds):
    account = explain_x(f"X[0] = float(B {test})").account
    assert account.value == holds
    assert account.right_side.value == holds


def test_a_division_by_zero_and_an_overflow_are_endless_as_in_a_plain_run(explain_x):
    assert explain_x("X[0] = A[0] / B", setting="B=0").account.value == math.inf
    assert explain_x("X[0] = A[0] ** B", setting="B=400").account.value == math.inf


def test_a_conditional_expression_is_refused_with_its_line(explain_x):
    with pytest.raises(SyntaxError, match="cases are if statements; see line 9"):
        explain_x("X[0] = A[0] if B else A[1]")


def test_a_function_and_a_constant_of_a_module_go_by_their_own_names(explain_x):
    account = explain_x("X[0] = math.sqrt(B) * math.pi").account
    assert account.in_names() == "sqrt(B) * pi"
    assert account.in_values() == "sqrt(2) * 3.141592654"


def test_a_local_name_hides_the_modules(explain_x):
    account = explain_x("SHARE = A[0] * B\nX[0] = SHARE + 1").account
    assert account.in_names() == "A(1) * B + 1"


@pytest.mark.parametrize(
    ("call", "value"), [("round(A[0] / 3, ndigits=1)", 3.3), ("round(B**3, ndigits=1)", 8), ("float()", 0)]
)
def test_a_call_that_is_not_taken_apart_still_gives_its_value(explain_x, call, value):
    assert explain_x(f"X[0] = B * {call}").account.value == 2 * value


@pytest.mark.parametrize(
    "body",
    [
        "gap: float\ngap = A[1] - A[0]\nX[0] = gap * B",
        "gap: float = A[1] - A[0]\nX[0] = gap * B",
        "gap = A[1]\ngap -= A[0]\nX[0] = gap * B",
        "other = gap = A[1] - A[0]\nX[0] = gap * B",
        "gap, factor = A[1] - A[0], B\nX[0] = gap * factor",
        "both = [A[1] - A[0], B]\nX[0] = both[0] * both[1]",
        "both = [B]\nboth += [A[1] - A[0]]\nX[0] = (A[1] - A[0]) * B",
        "one = (B,)\nboth = (A[1] - A[0], *one)\nX[0] = both[0] * both[1]",
        "for _ in range(int(B)):\n    X[0] = (A[1] - A[0]) * B",
        "X[int(B) - 2] = (A[1] - A[0]) * B",
        "X[0] = (A[1:][0] - A[0]) * B\nreturn",
    ],
)
def test_a_number_keeps_its_history_through_each_kind_of_statement(explain_x, body):
    explained = explain_x(body)
    assert explained.account.in_names() == "(A(2) - A(1)) * B"
    assert slopes_of(explained) == {"A(2)": 2, "A(1)": -2, "B": 20}


FUNCTIONS = """
class Pair(NamedTuple):
    gap: float
    factor: float

def pair(low, high, *, factor=1.0):
    return Pair(high - low, factor=factor)

def both(low, high, factor):
    return high - low, factor

def product(numbers):
    return numbers[0] * numbers[1]

def store(place: "Undefined", number: "Undefined") -> "Undefined":
    place[0] = number
"""


@pytest.mark.parametrize(
    "body",
    [
        "found = pair(A[0], A[1], factor=B)\nX[0] = found.gap * found.factor",
        "X[0] = pair(A[0], A[1]).gap * B",
        "gap, factor = both(A[0], A[1], B)\nX[0] = gap * factor",
        "X[0] = product((A[1] - A[0], B))",
        "X[0] = product([A[1] - A[0], B])",
        "X[0] = product(both(*A[:2], B))",
        "store(X, (A[1] - A[0]) * B)",
    ],
)
def test_a_number_keeps_its_history_through_each_kind_of_call(explain_x, body):
    explained = explain_x(body, FUNCTIONS)
    assert explained.account.in_names() == "(A(2) - A(1)) * B"
    assert slopes_of(explained) == {"A(2)": 2, "A(1)": -2, "B": 20}


def test_a_tuple_and_a_list_stay_what_they_are(explain_x):
    body = "one = (B,)\nother = [B]\nX[0] = isinstance(one, tuple) + 2 * isinstance(other, list) + 0.0"
    assert explain_x(body).account.value == 1 + 2


def test_a_function_of_the_kernel_may_give_a_subscript(explain_x):
    account = explain_x("X[0] = B * A[last(A) - 1]", "def last(A):\n    return len(A) - 1").account
    assert account.in_names() == "B * A(2)"


def test_a_loop_runs_under_the_test_that_kept_it_going(explain_x):
    explained = explain_x("while X[0] < A[0]:  # not yet enough\n    X[0] = A[1] * B")
    assert cases_of(explained) == ["not yet enough: 0 < A(1) is true (0 < 10)"]


@pytest.mark.parametrize("leave", ["return", "continue", "break", "raise ValueError"])
def test_what_follows_a_way_out_is_under_its_test(explain_x, leave):
    body = f"""
    for _ in range(1):
        if B < 0:
            Y[0] = 1.0
            {leave}
        X[0] = A[0] * B
    """
    assert cases_of(explain_x(body)) == ["B < 0 is false (2 < 0)"]


@pytest.mark.parametrize(
    "before",
    ["if B < 0:\n    Y[0] = 1.0", "if B < 0:\n    return\nelse:\n    Y[0] = 1.0", "while B < 0:\n    break"],
)
def test_what_follows_any_other_test_is_not_under_it(explain_x, before):
    assert cases_of(explain_x(f"{before}\nX[0] = A[0] * B")) == []


def test_a_function_that_is_called_under_a_test_is_under_it_too(explain_x):
    explained = explain_x("if B > 1:\n    store(X, A[0])", FUNCTIONS)
    assert cases_of(explained) == ["B > 1 is true (2 > 1)"]


def test_a_part_of_a_test_that_was_not_reached_is_no_input(explain_x):
    explained = explain_x("if B > 1 or A[1] > 0 or A[2] > 0:\n    X[0] = 5.0")
    assert slopes_of(explained) == {"B": 0}


@pytest.mark.parametrize(
    ("body", "kind"),
    [
        ("X[0] = A[0]", Given),
        ("if len(A) > 1:\n    if len(A) > 2:\n        X[0] = A[0]", Given),  # mere counts choose it
        ("X[0] = A[0]  # eq 1", Step),
        ("if B > 1:\n    X[0] = A[0]", Step),
        ("if B < len(A):\n    X[0] = A[0]", Step),
        ("if B > 1:\n    if len(A) > 2:\n        X[0] = A[0]", Step),
        ("if not fixes[Fix.IDLE]:\n    X[0] = A[0]", Step),
        ("X[0] = 10", Step),
        ("ten = 10\nX[0] = ten", Step),
    ],
)
def test_a_copy_is_the_number_itself_unless_there_is_something_to_say_of_it(explain_x, body, kind):
    account = explain_x(body).account
    assert account.value == 10
    assert type(account.number) is kind


@pytest.mark.parametrize(
    ("body", "steps"),
    [
        ("count = len(A) + 1", 0),
        ("count = 1.0", 1),
        ("count = int(B) + len(A)", 1),
        ("count = 1 + fixes[Fix.IDLE]", 1),
        ("X[0] = len(A)", 1),
        ("names = str(B)", 0),
        ("part(B)", 1),  # what it returns; its argument is B itself
        ("part(part(B))", 2),
        ("part(Y[0])", 1),  # nor does a zero that has no history take a step as an argument
        ("part(B + 1)", 2),
        ("size(A)", 1),
        ("same(A)", 0),
        ("sizes(A)", 2),
        ("same(fixes[Fix.IDLE])", 2),
    ],
)
def test_counts_and_subscripts_take_no_step(explain_x, body, steps):
    above = "def size(A):\n    return len(A)\ndef sizes(A):\n    return len(A), 1\ndef same(A):\n    return A"
    assert len(explain_x(body, above).trace.steps) == steps


def test_a_run_may_take_just_as_many_steps_as_the_limit(explain_x, monkeypatch):
    monkeypatch.setattr(limits, "STEPS", 2)
    assert explain_x("X[0] = B * B\nY[0] = B * B").account.value == 4
    with pytest.raises(InputError, match="more than 2 steps"):
        explain_x("X[0] = B * B\nY[0] = B * B\nT[0] = B * B")


def test_a_step_knows_its_file_and_line(explain_x):
    statement = explain_x("Y[0] = 1.0\nX[0] = B * B").account.number.statement
    assert statement.file == "legacy_port/sketch0.py"
    assert statement.line == 10  # the body begins on line 9


@pytest.mark.parametrize(("value", "holds"), [(11, 1), (30, 1), (31, 0)])
def test_a_chain_of_comparisons_is_a_test_of_each_two_neighbours(explain_x, value, holds):
    account = explain_x("X[0] = float(A[0] < B <= A[1])", setting=f"B={value}").account
    assert account.in_names() == "float(A(1) < B and B <= A(2))"
    assert account.value == holds


def test_a_function_that_is_listed_as_rounding_is_one_operation_with_a_slope_of_one(explain_x):
    explained = explain_x("X[0] = whole(A[0] / 4) * B")
    assert explained.account.in_names() == "rounded(A(1) / 4) * B"
    assert slopes_of(explained) == {"A(1)": 2 / 4, "B": 2}  # 2.5 is rounded to 2


def test_a_function_under_a_local_name_is_called_on_bare_values(explain_x):
    account = explain_x("size = abs\nX[0] = size(-A[0]) * B").account
    assert account.in_names() == "10 * B"
    assert account.right_side.value == 20
