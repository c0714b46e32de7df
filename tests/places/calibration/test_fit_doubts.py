"""Which parameters a fit doubts and in which words, on made-up models whose errors are formulas."""

import numpy as np
import pytest

from legacy_port.places.calibration.doubts import FitChecks
from tests.places.calibration.test_calibration_rules import doubts
from tests.places.calibration.test_search import MadeUp


def test_the_values_that_fit_as_well_are_given_from_low_to_high():
    """No error is left from .3 up."""
    (warning,) = doubts(lambda x: [np.maximum(0.295 - x, 0)], [0.5]).warnings
    assert "the value of X: from 0.3 to 1 it fits about as well" in warning


@pytest.mark.parametrize(("slope", "remarks"), [(0.15, {"X": "not settled"}), (0.17, {})])
def test_one_spare_observation_gives_the_usual_error(slope, remarks):
    """The usual error is .01 / sqrt(2 - 1). Twice that is reached an eighth of the range away at a slope of .16."""
    assert doubts(lambda x: [slope * (x - 0.5), 0.01 + 0 * x], [0.5]).remarks == remarks


@pytest.mark.parametrize(("best", "warnings"), [(0, ["lower bound, 10;"]), (0.5, []), (1, ["upper bound, 30;"])])
def test_a_bound_is_named_by_its_value(best, warnings):
    misfit = MadeUp(lambda x: [x - best], [float(best)])
    misfit.low, misfit.high = np.array([10]), np.array([30])
    found = FitChecks(misfit, [misfit.start]).warnings
    assert found == [f"X ends on its {words} a better fit may lie beyond it" for words in warnings]


def test_a_parameter_without_effect_is_not_doubted_again_for_its_bound_or_for_a_rival():
    checks = doubts(lambda x, y: [0 * x, y - 0.5], [0.0, 0.5], [0.9, 0.5])
    assert checks.undetermined == [("X",)]
    assert [warning[:15] for warning in checks.warnings] == ["X has no effect"]


def of_five(formula):
    misfit = MadeUp(formula, [0.5] * 5)
    misfit.names = list("ABCDE")
    return FitChecks(misfit, [misfit.start]).undetermined


def test_two_confounded_pairs_are_two_groups():
    found = of_five(lambda a, b, c, d, e: [a + c - 1, b + e - 1, d - 0.5, 0 * a, 0 * a])
    assert found == [("A", "C"), ("B", "E")]


def test_pairs_that_share_a_parameter_are_one_group():
    found = of_five(lambda a, b, c, d, e: [a + b + d - 1.5, c - 0.5, e - 0.5, 0 * a, 0 * a])
    assert found == [("A", "B", "D")]


def test_a_group_has_every_partner_that_is_needed_and_no_other():
    """A moves only if both B and C follow it. A wide move of those two would need A to leave its range."""
    found = of_five(lambda a, b, c, d, e: [a - 0.5 + 99 * (b - 0.5), b - c, d - 0.5, e - 0.5, 0 * a])
    assert found == [("A", "B", "C")]


def judged(error, before):
    """The warnings on a variable of size 200, whose errors with the fit and before it are given as shares."""
    misfit = MadeUp(lambda x: [x - 0.5 + error, 0.5 - x + error], [0.5])
    misfit.observed = misfit.sizes = np.full(2, 200.0)
    misfit.before = misfit.observed * (1 + before)
    return FitChecks(misfit, [misfit.start]).warnings


def test_a_poor_fit_is_told_as_a_share_of_the_variables_size():
    (warning,) = judged(0.06, before=0.5)
    assert warning.startswith("the fit is poor: it still misses V by 6.0%.")


@pytest.mark.parametrize(
    ("error", "before", "is_worse"), [(0.02, 0.01, True), (0.01, 0.02, False), (7.0e-5, 0, False), (7.1e-5, 0, True)]
)
def test_a_fit_is_worse_than_before_only_by_more_than_a_ten_thousandth(error, before, is_worse):
    """Two errors of 7.07e-5 have the sum of squares of one error of 1e-4."""
    assert any("worse than the run before" in warning for warning in judged(error, before)) == is_worse
