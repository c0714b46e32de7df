"""Fits and scans of one unknown, on curves so simple that every trial can be worked out by hand."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from legacy_port.explanation.diagnosis.bench import Gaps, Outcome
from legacy_port.explanation.diagnosis.fitting import Fit, Point
from legacy_port.explanation.diagnosis.hypotheses import Change, Hypothesis
from legacy_port.explanation.diagnosis.scanning import Scan
from legacy_port.explanation.formulas import Operation
from legacy_port.explanation.recorder import CHOICE

NO_SWITCHES = frozenset()


class Curve:
    """A bench on which ``figures`` gives the figures for a value, or None for a value that is refused."""

    def __init__(self, figures, wanted, slack=0.01):
        self.figures = figures
        self.wanted = np.array(wanted, dtype=float)
        self.slack = slack
        self.tried = []

    def outcome(self, value):
        if (figures := self.figures(value)) is None:
            return None
        values = np.array(figures, dtype=float)
        out = np.abs(values - self.wanted)
        return Outcome(values, np.flatnonzero(~(out <= self.slack)), float(out.sum()))

    def run(self, hypothesis):
        self.tried.append(value_in(hypothesis.change))
        return self.outcome(self.tried[-1])

    def gaps(self, values, loosely=True):
        return Gaps(self.wanted - values, np.full(len(values), self.slack if loosely else self.slack / 10))


class Number:
    """An unknown whose likeliest values are those ``offered``, or else the very middle of what is asked for."""

    def __init__(self, start=100.0, offered=(), oddness=lambda value: 0):
        self.start = start
        self.offered = list(offered)
        self.oddness = oddness
        self.asked = []

    def likeliest(self, low, high, middle):
        self.asked.append((low, high, middle))
        return list(self.offered or [middle])

    def change(self, value):
        return Change((str(value),))


def value_in(change):
    return float(change.settings[0])


def point(value, *figures):
    return Point(value, np.array(figures, dtype=float))


@pytest.mark.parametrize(("doubt", "first"), [(0, (4.92, 5.08, 5)), (1, (4, 6, 5))])
def test_a_straight_line_takes_one_secant(doubt, first):
    """Twice the value is to be 20, within 0.01. A step may miss by 2% of itself, or by its doubt."""
    bench, number = Curve(lambda x: [2 * x], [20]), Number()
    change = Fit(bench, NO_SWITCHES, number).search(point(1, 2), 4, doubt, patience=0)
    assert bench.tried == pytest.approx([5, 10])
    assert np.array(number.asked) == pytest.approx(np.array([first, (9.9, 10.1, 10), (9.9925, 10.0075, 10)]))
    assert value_in(change) == pytest.approx(10)
    assert change.bounds == pytest.approx((9.995, 10.005))


def test_a_fit_goes_on_from_the_second_of_two_runs():
    bench, number = Curve(lambda x: [2 * x], [20], slack=1), Number()
    Fit(bench, NO_SWITCHES, number).search_from(point(1, 2), point(3, 6), patience=0)
    assert bench.tried == pytest.approx([10])
    assert number.asked[0] == pytest.approx((9.5, 10.5, 10))


@pytest.mark.parametrize(("patience", "tried"), [(1, [40, 20]), (2, [40, 20, 10])])
def test_a_step_that_loses_a_figure_is_halved(patience, tried):
    bench = Curve(lambda x: [x if x < 12 else math.nan], [10])
    change = Fit(bench, NO_SWITCHES, Number()).search(point(0, 0), 40, 0, patience)
    assert bench.tried == tried
    assert (change is not None) == (patience == 2)


@pytest.mark.parametrize(("step", "doubt", "runs"), [(9e29, 0, 1), (1e30, 0, 0), (-9e29, 2e29, 0), (math.nan, 0, 0)])
def test_no_absurd_value_is_run(step, doubt, runs):
    bench = Curve(lambda x: None, [1])
    assert Fit(bench, NO_SWITCHES, Number()).search(point(0, 0), step, doubt, patience=0) is None
    assert len(bench.tried) == runs


def test_no_value_is_run_twice():
    bench = Curve(lambda x: None, [1])
    assert Fit(bench, NO_SWITCHES, Number(offered=[3, 4])).search(point(0, 0), 3, 0, patience=9) is None
    assert bench.tried == [3, 4]


class Plodding(Fit):
    """A fit whose next step is always the same. It notes the slope that it was given for each."""

    def __init__(self, bench, next_step):
        super().__init__(bench, NO_SWITCHES, Number())
        self.next_step = next_step
        self.seen = []

    def _next_step(self, point, slopes, *, open_only=False):
        self.seen.append((slopes[0], open_only))
        return self.next_step


@pytest.mark.parametrize(
    ("next_step", "runs", "heeds_only_the_open"),
    [
        ((1, 0, 0.6), 14, False),  # every trial comes nearer
        ((1, 0, 0.61), 5, False),  # every trial is poor
        ((-1, 0, 0), 6, False),  # every trial but the first is farther than the one before
        ((1.1e-5, 0, 0.61), 5, False),
        ((0.9e-5, 0.2e-5, 0.61), 5, False),
        ((0.9e-5, 0, 0.61), 2, True),  # less than a ten-millionth of 100 is no step
        ((-1.1e-5, 0, 0.61), 5, False),
        ((0.9e-5, 0, 0.6), 14, False),
    ],
)
def test_how_long_a_patience_of_four_lasts(next_step, runs, heeds_only_the_open):
    bench = Curve(lambda x: [x], [1000])
    fit = Plodding(bench, next_step)
    assert fit.search(point(0, 0), 100, 0, patience=4) is None
    assert len(bench.tried) == runs
    assert any(open_only for _, open_only in fit.seen) == heeds_only_the_open


def test_a_trial_that_is_as_far_as_the_last_costs_no_patience():
    bench = Curve(lambda x: [5], [1000])
    Plodding(bench, (1, 0, 0)).search(point(0, 0), 100, 0, patience=0)
    assert len(bench.tried) == 14


@pytest.mark.parametrize(("step", "slope"), [(0.009, 100), (0.011, 200.011), (-0.011, 199.989)])
def test_two_values_that_are_too_close_give_no_new_slope(step, slope):
    """The secant of a square from a to b is a + b."""
    fit = Plodding(Curve(lambda x: [x * x], [-1]), (step, 0, 1))
    fit.search(point(0, 0), 100, 0, patience=1)
    assert [seen for seen, _ in fit.seen] == pytest.approx([100, slope])


def test_an_endless_figure_has_no_slope():
    fit = Plodding(Curve(lambda x: None, [0]), (1, 0, 0))
    for figure in (math.inf, -math.inf, math.nan):
        fit.search_from(point(1, 0), point(2, figure), patience=0)
    assert fit.seen == [(0, False)] * 3


@pytest.mark.parametrize(
    ("wanted", "put_off", "open_only", "step", "doubt"),
    [
        ([3, 3, 3, 10], None, False, 3, 0),  # no step closes all four
        ([3, 3, 3, 10], [0, 1, 2], False, 10, 0.01),
        ([3, 3, 3, 0], [0, 1, 2], False, 3, 0),  # the rest agree, so the wait is over
        ([0, 0, 0, 10], None, True, 10, 0.01),
        ([0.005] * 4, None, False, 0.005, 0.001),  # only the last digits are wrong
    ],
)
def test_the_figures_that_a_step_heeds(wanted, put_off, open_only, step, doubt):
    fit = Fit(Curve(None, wanted), NO_SWITCHES, Number(), put_off and np.array(put_off))
    found = fit._next_step(point(0, 0, 0, 0, 0), np.ones(4), open_only=open_only)
    assert found[0] == pytest.approx(step, rel=0.1)
    assert found[1] == pytest.approx(doubt)


@pytest.mark.parametrize(
    ("offered", "tried", "best", "bounds"),
    [
        ([9.5, 9.75], [9.5], 9.5, (9, 11)),  # the second is odder than the first
        ([8, 9.5], [8, 9.5], 9.5, (9, 11)),  # the first does not fit
        ([10.5, 9.5], [], 10.25, (9, 11)),
        ([10.25, 9.5], [], 10.25, (9, 11)),
        ([1, 2, 3, 4, 9.5], [1, 2, 3, 4], 10.25, (9, 11)),
        ([8, 8], [8], 10.25, (9, 11)),
        ([8.75], [8.75], 8.75, (8.75, 11)),  # it fits although the slope says not
    ],
)
def test_settling_on_a_more_natural_value(offered, tried, best, bounds):
    """From 9 to 11 will do, and here the smaller value is the more natural."""
    bench = Curve(lambda x: [10 if x == 8.75 else x], [10], slack=1)
    number = Number(offered=offered, oddness=lambda value: value)
    change = Fit(bench, NO_SWITCHES, number).settle(point(10.25, 10.25), np.ones(1))
    assert (bench.tried, value_in(change), change.bounds) == (tried, best, bounds)
    assert number.asked == [(8.5, 11.5, 10)]


@pytest.mark.parametrize(("value", "asked"), [(7, (6, 12, 9)), (13, (8, 14, 11))])
def test_the_bounds_take_in_the_value_that_is_known_to_fit(value, asked):
    number = Number()
    Fit(Curve(None, [10], slack=1), NO_SWITCHES, number).settle(point(value, value), np.ones(1))
    assert number.asked == [asked]


def scan_of(bench, singles, behind, slopes=()):
    """``behind`` has each input behind the first differences, with the symbol of the test that reads it, if any."""

    def behind_first_differences():
        for name, symbol in behind:
            test = symbol and SimpleNamespace(statement=SimpleNamespace(formula=Operation(symbol, None, ())))
            yield SimpleNamespace(parameter=name, position=0), test

    linear = SimpleNamespace(
        bench=bench,
        hypothesis=Hypothesis(NO_SWITCHES),
        outcome=bench.outcome(100),
        slopes={(name, 0) for name in slopes},
        behind_first_differences=behind_first_differences,
    )
    singles = {(name, 0): unknown for name, unknown in singles.items()}
    return Scan(SimpleNamespace(linear=linear, unknowns=SimpleNamespace(singles=singles)))


def scan_of_one(bench, number=None):
    """The unknown is 100 in our run."""
    number = number or Number()
    number.parameter = SimpleNamespace(values=np.zeros(1))
    return scan_of(bench, {"X": number}, [])


ALL_ROUND = [0, 1000, 90, 110, 70, 140, 40, 250, 10]


@pytest.mark.parametrize("figures", [[5], [5, math.nan]])
def test_an_input_that_moves_nothing_at_either_extreme_is_left(figures):
    bench = Curve(lambda x: figures, [0] * len(figures))
    assert scan_of_one(bench).search() == []
    assert bench.tried == [0, 1000]


@pytest.mark.parametrize("at_1000", [[6], [-5], None])
def test_a_scan_ends_if_no_value_comes_nearer(at_1000):
    bench = Curve(lambda x: at_1000 if x == 1000 else [5], [0])
    scan = scan_of_one(bench)
    assert (scan.search(), scan.stand_in) == ([], None)
    assert bench.tried == ALL_ROUND


@pytest.mark.parametrize(("distance", "stands_in"), [(79, True), (80, False)])
def test_a_run_stands_in_for_ours_if_it_is_over_a_fifth_nearer(distance, stands_in):
    bench = Curve({100: [100], 90: [95], 70: [distance], 40: [distance]}.get, [0])
    scan = scan_of_one(bench)
    assert scan.search() == []
    assert (scan.stand_in and value_in(scan.stand_in.change)) == (70 if stands_in else None)
    assert bench.tried == [*ALL_ROUND, 70.14]


def test_the_stand_in_is_the_nearest_of_all_the_unknowns():
    bench = Curve({100: [100], 70: [30], 140: [30], 180: [50]}.get, [0])
    first, second = Number(), Number(start=200.0)
    first.parameter = second.parameter = SimpleNamespace(values=np.zeros(1))
    scan = scan_of(bench, {"X": first, "Y": second}, [])
    scan.search()
    assert value_in(scan.stand_in.change) == 70


@pytest.mark.parametrize(("wanted", "trials"), [(65, [70.14, 65]), (3, [0.001, 3])])
def test_beyond_a_kink_a_scan_follows_the_slope(wanted, trials):
    bench = Curve(lambda x: [min(x, 80)], [wanted])
    (found,) = scan_of_one(bench).search()
    assert bench.tried == pytest.approx(ALL_ROUND + trials)
    assert value_in(found.change) == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("offered", "tried", "best"),
    [([91, 89, 88], [89], 89), ([90], [], 90), ([50, 88], [50, 88], 88), ([*range(12), 88], list(range(12)), 90)],
)
def test_a_more_natural_value_that_chooses_the_same_case(offered, tried, best):
    bench = Curve(lambda x: [1 if 85 < x < 95 else -x], [1])
    number = Number(offered=offered, oddness=lambda value: value)
    (found,) = scan_of_one(bench, number).search()
    assert (bench.tried, value_in(found.change)) == ([0, 1000, 90, *tried], best)
    assert number.asked == [(85.5, 94.5, 90)]


def scanned(behind, slopes="", lone="", fractions=""):
    """The inputs that are scanned, in order, with a star on each that is scanned finely. There is no input Z."""
    singles = {}
    for name in "ABCDEFGHIJ":
        parameter = SimpleNamespace(values=np.zeros(1 if name in lone else 2))
        singles[name] = SimpleNamespace(name=name, start=0.5 if name in fractions else 2.0, parameter=parameter)
    scan = scan_of(Curve(lambda x: [1], [0]), singles, behind, slopes)
    return "".join(unknown.name + "*" * finely for unknown, finely in scan._unknowns())


def test_which_inputs_are_scanned():
    assert scanned([("A", None), ("B", "<"), ("C", CHOICE), ("Z", "<")]) == "BC*A"
    assert scanned([("A", None), ("B", "<"), ("C", CHOICE)], slopes="ABC") == "C*"
    assert scanned([("A", CHOICE), ("A", "<"), ("A", None)], lone="A") == "A*"
    assert scanned([(name, "<") for name in "ABCDE"]) == "ABC"
    assert scanned([(name, None) for name in "ABCDE"]) == "ABCD"
    assert scanned([], slopes="C", lone="ABCDEFGH", fractions="AB") == "DEFGHA"
