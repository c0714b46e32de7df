"""The sample of figures, its slopes and the steps taken from them, on records and gaps that are made by hand."""

import math
import operator
from types import SimpleNamespace

import numpy as np
import pytest

from legacy_port.cardio.diagnostics import Place
from legacy_port.cardio.numerals import Kind
from legacy_port.explanation.diagnosis import linear, screening
from legacy_port.explanation.diagnosis.bench import Bench, Gaps, Outcome
from legacy_port.explanation.diagnosis.linear import Linear
from legacy_port.explanation.diagnosis.screening import best_steps, left_after
from legacy_port.explanation.diagnosis.slips import decimals_between, slips_of
from legacy_port.explanation.dyes import Dyes
from legacy_port.explanation.formulas import OperandSlot, Operation
from legacy_port.explanation.numbers import Case, Given, Step


def recorded(**parts):
    """A ``Linear`` with just the parts that are given."""
    made = Linear.__new__(Linear)
    vars(made).update(parts)
    return made


def given(name, value=1.0, position=0):
    number = Given(value, 0, 0)
    number.parameter = name
    number.position = position
    return number


def step(order, symbol, left, right, case=None):
    function = {"+": operator.add, "*": operator.mul}[symbol]
    formula = Operation(symbol, function, (OperandSlot(0), OperandSlot(1)))
    return Step(function(float(left), float(right)), SimpleNamespace(formula=formula), (left, right), case, order)


def sample(values, differing, inputs=0, blank=()):
    """The sample of some figures that are in order of calculation."""
    middle, slack = np.zeros(len(values)), np.ones(len(values))
    middle[list(differing)] = 2
    slack[list(blank)] = math.inf
    bench = SimpleNamespace(gaps=lambda values: Gaps(middle, slack))
    outcome = SimpleNamespace(values=values)
    return recorded(bench=bench, outcome=outcome, givens=range(inputs), _orders=np.arange(len(values))).rows.tolist()


@pytest.mark.parametrize(("inputs", "size"), [(0, 1200), (2500, 1200), (5000, 600), (25_000, 120), (100_000, 120)])
def test_the_more_inputs_the_smaller_the_sample(inputs, size):
    rows = sample(np.ones(3000), range(1000, 2000), inputs)
    assert len(rows) == len(set(rows)) == size
    assert sum(1000 <= row < 2000 for row in rows) == size // 2


def test_the_four_parts_of_a_sample(monkeypatch):
    """Of 24: the first 6 to differ, 6 more, 2 on either side of the first difference, and 8 that are not 0."""
    monkeypatch.setattr(linear, "_MOST_ROWS", 24)
    values = np.zeros(100)
    values[[*range(10, 18), 48, 71]] = 1
    rows = sample(values, range(50, 70))
    assert rows[:6] == [50, 51, 52, 53, 54, 55]
    assert rows[6:12] == sorted(set(rows[6:12]) & set(range(56, 70)))
    assert rows[12:] == [48, 49, 70, 71, *range(10, 18)]


def test_samples_at_the_edges(monkeypatch):
    monkeypatch.setattr(linear, "_MOST_ROWS", 12)
    assert sample(np.zeros(13), [5], blank=[0]) == [5, 1, 2, 3, 4, *range(6, 13)]  # there is just room for all
    assert sample(np.zeros(13), [5]) == [5, 4, 6]
    assert sample(np.zeros(20), [0]) == [0, 1]
    assert sample(np.zeros(20), []) == [0, 1]


def test_inputs_come_first_and_what_our_run_lacks_comes_last():
    made = recorded(trace=SimpleNamespace(steps=[None] * 3))
    assert [made._order(number) for number in (given("A"), step(2, "+", 1, 1), 0.0, None)] == [-1, 2, 3, 4]


def test_an_input_with_no_value_is_left_out_unless_the_run_gave_it_one():
    values = np.array([given("A", 5.0), given("A", math.nan, 1), given("A", math.nan, 2), 7.0], dtype=object)
    steps = [step(0, "+", given("A", 9.0, 1), given("")), step(1, "+", 1.0, 2.0)]
    trace = SimpleNamespace(parameters={"A": SimpleNamespace(values=values)}, steps=steps)
    assert recorded(trace=trace).givens == {("A", 0): 5, ("A", 1): 9}
    trace.parameters["A"].values = values[:1]
    assert recorded(trace=trace).givens == {("A", 0): 5}


def slopes_of(steps, numbers):
    made = recorded(trace=SimpleNamespace(steps=steps), numbers=numbers, rows=np.arange(len(numbers)))
    return {name: slopes.tolist() for (name, _), slopes in made.slopes.items()}


def test_the_chain_rule():
    """With A = 3 and B = 5, the figures are AB, (AB)² + A, B itself, a constant and one that we lack."""
    a, b = given("A", 3.0), given("B", 5.0)
    product = step(0, "*", a, b)
    square = step(1, "*", product, product)
    total = step(2, "+", square, a)
    unused = step(3, "+", given("C"), a)
    assert slopes_of([product, square, total, unused], [product, total, b, 4.0, None]) == {
        "A": [5, 151, 0, 0, 0],
        "B": [3, 90, 1, 0, 0],
    }


def test_inputs_that_have_no_slope():
    a = given("A")
    negative = step(0, "*", a, -1.0)
    steps = [negative, step(1, "+", negative, a), step(2, "*", given("B"), 0.0), step(3, "*", given("C"), math.inf)]
    steps.append(step(4, "*", given(""), given("D")))
    assert slopes_of(steps, steps[1:]) == {"D": [0, 0, 0, 1]}


def test_a_slope_that_overflows_is_none():
    first = step(0, "*", given("A", 1e-300), 1e300)
    steps = [first, step(1, "*", first, 1e300), step(2, "*", first, -1e300)]
    assert slopes_of(steps, steps) == {"A": [1e300, 0, 0]}


def behind(numbers):
    outcome = SimpleNamespace(differing=np.arange(len(numbers)))
    made = recorded(outcome=outcome, numbers=numbers, _orders=np.arange(len(numbers)))
    return [(number.parameter, test) for number, test in made.behind_first_differences()]


def test_what_lies_behind_the_first_differences():
    outer = Case(None, True, (given("D"),), None)
    inner = Case(None, True, (given("C"), given("")), outer)
    shared = step(0, "+", given("B"), 1.0)
    last = step(1, "+", shared, given("A"), inner)
    assert behind([last, last]) == [("A", None), ("B", None), ("C", inner), ("D", outer)]
    assert [name for name, _ in behind([given(name) for name in "ABCDEFG"])] == list("ABCDEF")


def test_changes_are_screened_in_batches_with_the_same_result(monkeypatch):
    monkeypatch.setattr(screening, "_AT_ONCE", 4)
    slopes = np.array([[1.0, 1], [2, 2], [3, 3], [4, 4], [6, 6]])
    moves = np.array([[0.0, 0], [2, 2], [6, 6], [8, 8], [18, 18]])
    steps = best_steps(slopes, Gaps(np.full(2, 12.0), np.full(2, 0.5)), moves)
    assert steps.step == pytest.approx([12, 5, 2, 1, -1])


def test_the_step_by_least_squares():
    """Gaps of 8 and 10 with no slack to speak of have scales of 2 and 2.5, and so weights of 1/4 and 1/6.25."""
    steps = best_steps(np.array([[1.0, 1.0]]), Gaps(np.array([8.0, 10.0]), np.full(2, 1e-9)))
    assert steps.step[0] == pytest.approx((8 / 4 + 10 / 6.25) / (1 / 4 + 1 / 6.25))


def test_no_figure_counts_for_more_than_one_and_a_blank_counts_for_nothing():
    """A gap of 8 with no slack to speak of is out by 4 of its scale, and so counts for 16/17."""
    gaps = Gaps(np.array([8.0, 0.0]), np.array([1e-12, math.inf]))
    assert left_after(np.array([[1e200, 0], [8, 1e9], [6, 0]]), gaps) == pytest.approx([17 / 16, 0, 17 / 32])
    assert left_after(np.zeros((1, 1)), Gaps(np.zeros(1), np.ones(1))).tolist() == [0]


def test_a_gap_that_is_not_heeded_is_closed_and_the_original_stands():
    gaps = Gaps(np.array([3.0, -1.0]), np.ones(2))
    without = gaps.without(np.array([0]))
    assert (without.middle.tolist(), without.slack.tolist()) == ([0, -1], [math.inf, 1])
    assert gaps.are_open.tolist() == [True, False]


def decimal_bench(values, rounded=False):
    """Their figures are whole numbers, from a decimal machine."""
    count = len(values)
    theirs = SimpleNamespace(
        values=np.array(values, dtype=float),
        units=np.ones(count),
        rounded=np.full(count, rounded),
        kinds=np.full(count, Kind.NUMBER),
    )
    program = SimpleNamespace(original_machine=lambda: SimpleNamespace(binary=False))
    return Bench(program, None, SimpleNamespace(side=theirs), (0, 0), None)


@pytest.mark.parametrize(
    ("ours", "rounded", "middle"),
    [
        ([10.9, -20.9], False, [-0.4, 0.4]),  # they were cut off
        ([9.6, -19.6], False, [0.4, -0.4]),  # they were rounded
        ([10.9, -19.6], False, [-0.4, -0.9]),  # one of each, so the 1620's own way is taken
        ([10.9, -20.9], True, [-0.9, 0.9]),
    ],
)
def test_figures_are_read_as_cut_off_or_as_rounded(ours, rounded, middle):
    assert decimal_bench([10, -20], rounded).gaps(np.array(ours)).middle == pytest.approx(middle)


def test_the_slack_for_eight_digit_arithmetic():
    bench = decimal_bench([-1e7])
    assert bench.gaps(np.zeros(1)).slack == pytest.approx([4.5])
    assert bench.gaps(np.zeros(1), loosely=False).slack.tolist() == [0.5]


def test_a_run_fits_only_if_no_figure_differs():
    assert [Outcome(np.zeros(2), np.array(rows), 0.0).fits for rows in ([], [0])] == [True, False]


def test_short_decimals_at_the_very_ends_of_a_range():
    assert next(decimals_between(0, 7, 5)) == next(decimals_between(-7, 0, -5)) == 0
    assert next(decimals_between(2, 2.4, 2.3)) == next(decimals_between(1.6, 2, 1.7)) == 2
    assert list(decimals_between(1, 9, 2.2))[:3] == [2, 5, 2.2]
    assert next(decimals_between(0.1 + 0.2, 0.1 + 0.2, 0.1 + 0.2)) == 0.1 + 0.2


def test_a_field_with_no_room_ahead_takes_no_extra_punch():
    assert {slip.words for slip in slips_of("12")} == {
        "the field shifted a column to the left",
        "the field shifted a column to the right",
        "the field left blank",
        "two digits swapped",
        "a wrong digit",
        "a digit left out",
    }
    assert [slip.text for slip in slips_of("  5") if "stray" in slip.words][:2] == [" -5", " 15"]
    assert not [slip for slip in slips_of(" -5") if "stray" in slip.words]


def test_each_number_gets_a_dye_of_its_own():
    dyes, place = Dyes(), Place("f")
    dyed = [dyes.dye(value, place, "") for value in (4.0, 4.0, 0.0, 0.0)]
    assert dyed == [4 + 2.0**-42, 4 + 2.0**-41, 3 * 2.0**-100, 4 * 2.0**-100]
    assert [dyes.read[each][0] for each in dyed] == [4, 4, 0, 0]
