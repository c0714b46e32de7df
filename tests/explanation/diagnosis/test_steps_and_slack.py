"""Fits, scans and screening with negative values, unequal slopes and figures that are printed to few digits."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from legacy_port.cardio.diagnostics import Place
from legacy_port.cardio.formats import Slot
from legacy_port.cardio.layout import Field
from legacy_port.cardio.numerals import Kind
from legacy_port.explanation.diagnosis.bench import Bench, Gaps
from legacy_port.explanation.diagnosis.evidence import has_evidence
from legacy_port.explanation.diagnosis.fitting import Fit
from legacy_port.explanation.diagnosis.hypotheses import Change, Hypothesis
from legacy_port.explanation.diagnosis.scanning import _values
from legacy_port.explanation.diagnosis.screening import best_steps
from legacy_port.explanation.diagnosis.slips import slips_by_value, slips_of
from legacy_port.explanation.diagnosis.unknowns import CardField, PunchedField, Unknown
from legacy_port.machines.base import BadFieldError
from legacy_port.machines.modern import Modern
from legacy_port.programs.core.parameters import Parameter
from tests.explanation.diagnosis.test_fits_and_scans import (
    NO_SWITCHES,
    Curve,
    Number,
    Plodding,
    point,
    scan_of_one,
    scanned,
)
from tests.explanation.test_toy_diagnoses import bench_for, table
from tests.explanation.toy import request


def printed(theirs, unit, ours=None, is_decimal=False):
    """A bench whose figures are printed to the nearest ``unit``, with no tolerance. They all differ from ours."""
    count = len(theirs)
    side = SimpleNamespace(
        values=np.array(theirs, dtype=float),
        units=np.full(count, unit),
        rounded=np.full(count, False),
        kinds=np.full(count, Kind.NUMBER),
    )
    yardstick = SimpleNamespace(side=side, values=lambda run: np.array(ours), differing=lambda run: np.arange(count))
    program = SimpleNamespace(original_machine=lambda: SimpleNamespace(binary=not is_decimal))
    return Bench(program, None, yardstick, (0, 0), None)


def test_a_distance_is_counted_in_halves_of_the_last_printed_digit():
    assert printed([10.0], 0.1, ours=[10.3]).judge(None).distance == pytest.approx(math.log(1 + 0.3 / 0.05))


def test_a_figure_that_was_cut_off_lies_half_its_last_digit_further_out():
    assert printed([1.2], 0.1, is_decimal=True).gaps(np.array([1.29])).middle == pytest.approx([1.25 - 1.29])


def test_a_figure_on_the_very_edge_counts_for_the_reading_that_allows_it():
    # 20.9 can only have been cut off, and 29.6 only rounded. So the first figure decides.
    bench = printed([10, 20, 30], 1.0, is_decimal=True)
    assert bench.gaps(np.array([10, 20.9, 29.6])).middle[0] == 10.5 - 10  # either will do, and a tie is read as cut
    assert bench.gaps(np.array([9.5, 20.9, 29.6])).middle[0] == 10 - 9.5  # only rounding will do


def test_no_tolerance_is_finer_than_a_double():
    assert printed([0, 1e6], 0.0).gaps(np.zeros(2)).slack == pytest.approx([1e-13, 1e-9], rel=1e-9, abs=0)


def test_a_switch_is_evidence_even_by_one_figure(tmp_path):
    assert has_evidence(bench_for(table(tmp_path, "LEFT,1,0")), Hypothesis(frozenset()))


def test_a_negative_figure_that_is_twice_ours_within_the_tolerance_is_no_evidence(tmp_path):
    bench = bench_for(table(tmp_path, "COPY,1,-2468.4"), request("A(3)=-1234"), tolerances=(0, 0.5))
    assert not has_evidence(bench, Hypothesis(frozenset(), Change(())))


def test_a_step_down_may_miss_by_as_much_as_a_step_up():
    number = Number()
    Fit(Curve(lambda x: None, [0]), NO_SWITCHES, number).search(point(0, 0), -50, 0, patience=0)
    assert number.asked == [(-51, -49, -50)]


def test_the_first_trial_gives_a_slope_however_small_its_step():
    fit = Plodding(Curve(lambda x: [3 * x], [0]), (1, 0, 1))
    fit.search(point(100, 300), 0.001, 0, patience=0)
    assert fit.seen == [(pytest.approx(3), False)]


def test_two_negative_values_that_are_too_close_give_no_new_slope_and_no_step():
    """The secant of a square from 0 to -100 is -100."""
    fit = Plodding(Curve(lambda x: [x * x], [-1]), (0.9e-5, 0, 1))
    fit.search(point(0, 0), -100, 0, patience=1)
    assert fit.seen == [(-100, False), (-100, True)] * 2


def test_a_figure_that_nothing_moves_gives_a_step_no_doubt_and_a_value_no_bounds():
    fit = Fit(Curve(None, [5]), NO_SWITCHES, Number())
    assert fit._next_step(point(0, 0), np.zeros(1)) == (0, 0, 1)
    assert fit.settle(point(1, 5), np.zeros(1)).bounds is None


def test_a_large_negative_whole_number_is_no_count():
    assert -310 in _values(Unknown(None, [0], [-31.0]), finely=False)


def test_an_input_that_only_lacks_a_slope_is_scanned_coarsely():
    assert scanned([("A", None)]) == "A"


def test_a_more_natural_value_is_sought_within_a_twentieth_of_a_negative_one():
    number = Number(start=-100.0)
    scan_of_one(Curve(lambda x: [1 if x == -90 else x], [1]), number).search()
    assert number.asked == [(-94.5, -85.5, -90)]


def test_beyond_a_kink_a_scan_steps_from_its_nearest_run():
    """Three times the value is to be 195. The nearest of the scan is 70, and the secant from there gives 65."""
    bench = Curve(lambda x: [3 * min(x, 80)], [195])
    number = Number()
    scan_of_one(bench, number).search()
    assert number.asked[0] == pytest.approx((64.9, 65.1, 65))  # a step of 5 may miss by 2%


def test_the_two_slips_nearest_to_a_value_that_fits_are_tried_too():
    """Ours is 865, and 721 fits."""
    field = CardField(Place("f", 1, (1, 3), "865"), Slot("F", 0, 3, 0), Modern())
    punched = PunchedField(Parameter(Field("P"), np.zeros(1)), [0], [865.0], field=field)
    punched.likeliest = lambda *between: []
    tried = []
    fit = SimpleNamespace(run=tried.append)
    scan_of_one(Curve(lambda x: [0], [1]))._likeliest(fit, punched, 721)
    assert tried == [685, 765]  # two digits swapped, and a wrong digit; 665 is the next


def step_for(slopes, middle, slack):
    gaps = Gaps(np.array(middle, dtype=float), np.broadcast_to(np.array(slack, dtype=float), len(middle)))
    return best_steps(np.array([slopes], dtype=float), gaps).step[0]


def test_least_squares_weighs_each_figure_by_its_slope_and_its_scale():
    # The figures want steps of 8 and 10. Their scales are 0.1 + 16 / 4 and 0.1 + 30 / 4.
    weights = [(2 / 4.1) ** 2, (3 / 7.6) ** 2]
    assert step_for([2, 3], [16, 30], 0.1) == pytest.approx(np.average([8, 10], weights=weights))


def test_the_median_step_serves_where_wild_figures_spoil_the_others():
    # Three figures want 50. The clearest wants 1, and that drags least squares down too.
    assert step_for([9, 1, 1, 1, 1, 1, 1], [9, 3, 9, 50, 50, 50, 900], 1e-3) == 50


def test_the_clearest_figure_is_the_one_that_moves_most_for_its_slack():
    # The last two want 100. The others want steps that are far apart.
    assert step_for([1] * 7, [-1, 1, 3, 9, -9, 100, 100], [0.1] * 6 + [0.001]) == 100


def test_a_figure_with_no_number_does_not_bound_the_step():
    steps = best_steps(np.array([[1.0, 1e-320]]), Gaps(np.array([5.0, 0.0]), np.array([1.0, np.inf])))
    assert (steps.low[0], steps.high[0]) == (4, 6)


def test_a_wrong_digit_is_less_odd_in_a_field_of_one_digit():
    assert {slip.oddness for slip in slips_of("7") if slip.words == "a wrong digit"} == {1 + math.log2(10)}


def test_a_slip_that_the_machine_cannot_read_gives_no_value():
    def read_real(text, decimals):
        if text != " 2":
            raise BadFieldError("no number", 0)
        return 2.0

    assert list(slips_by_value("12", Slot("F", 0, 2, 0), SimpleNamespace(read_real=read_real))) == [2]
