"""The search and its doubts, on made-up models whose valleys are known."""

import numpy as np
import pytest

from legacy_port.places.calibration.doubts import FitChecks
from legacy_port.places.calibration.misfit import Misfit
from legacy_port.places.calibration.search import search


class MadeUp(Misfit):
    """Errors from a formula, for parameters that range from 0 to 1."""

    def __init__(self, formula, start):
        self.formula = formula
        self.start = np.array(start)
        self.names = list("XYZ")[: len(start)]
        self.low, self.high = np.zeros(len(start)), np.ones(len(start))
        self.observed = self.sizes = np.ones(len(self.errors_at(self.start)))
        self.before = self.observed + self.errors_at(self.start)
        self.variables, self.variable_of = ["V"], np.zeros(len(self.observed), dtype=int)

    def errors(self, points):
        return np.column_stack(self.formula(*points.T))


@pytest.mark.parametrize("seed", range(3))
def test_the_deepest_of_many_kinked_valleys_is_found(seed):
    def formula(x, y, z):
        offsets = [x - 0.83, y - 0.21, z - 0.67]
        return [np.abs(offset) + 0.3 * np.abs(np.sin(30 * offset)) for offset in offsets]

    assert search(MadeUp(formula, [0.1, 0.9, 0.1]), seed)[0] == pytest.approx([0.83, 0.21, 0.67], abs=1e-4)


@pytest.mark.parametrize("other", [0.9, 0.25])
def test_an_equally_good_fit_elsewhere_is_named_and_the_one_nearer_the_study_is_taken(other):
    misfit = MadeUp(lambda x: [100 * (x - 0.2) * (x - other)], [0.1])
    ends = search(misfit, 0)
    assert ends[0] == pytest.approx([0.2])
    assert FitChecks(misfit, ends).warnings == [
        f"the data cannot tell between two fits, which differ in X. The other is X={other}"
    ]


@pytest.mark.parametrize(("slope", "undetermined"), [(0.0014, [("X",)]), (0.0018, [])])
def test_exact_figures_are_trusted_to_a_ten_thousandth(slope, undetermined):
    """X is settled if it cannot move by an eighth each way before the error is 2e-4: a slope of .0016."""
    misfit = MadeUp(lambda x: [slope * (x - 0.5)], [0.5])
    assert FitChecks(misfit, [misfit.start]).undetermined == undetermined


def test_three_that_are_confounded_although_no_two_are():
    misfit = MadeUp(lambda x, y, z: [x + z - 1, y + z - 1, x - y], [0.5, 0.5, 0.5])
    assert FitChecks(misfit, [misfit.start]).undetermined == [("X", "Y", "Z")]
