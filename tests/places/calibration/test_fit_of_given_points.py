"""From a fit's best point to its values, warnings and namelist. The point and the doubts about it are given.

EMG is an input of SCIMP, and is 480 in every year.
"""

from types import SimpleNamespace

import numpy as np
import pytest

from legacy_port import UnfinishedError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.namelist import parse_setting
from legacy_port.places.calibration import fit
from legacy_port.places.calibration.misfit import Misfit, parse_ranges
from legacy_port.places.calibration.observed import Observation
from legacy_port.programs.core.runner import Request
from legacy_port.sweeps.subject import Subject
from tests.places.calibration.test_calibration_rules import SCIMP


@pytest.fixture
def fitted(monkeypatch):
    def make(vary, point, *, remarks=(), warnings=(), request=None):
        def search(misfit, seed):
            assert seed == 0
            return [np.full(len(misfit.names), point)]

        doubts = SimpleNamespace(remarks=dict(remarks), warnings=warnings, undetermined=())
        monkeypatch.setattr(fit, "search", search)
        monkeypatch.setattr(fit, "fewest_digits", lambda misfit, best: misfit.values_at(best))
        monkeypatch.setattr(fit, "FitChecks", lambda *_: doubts)
        asked = fit.FitRequest({"EMG": {2: 600}}, vary, jit=False)
        return fit.fit(SCIMP, request or Request(), asked, "command", Log())

    return make


def lines_of(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def test_a_doubted_factor_is_reported_in_the_tables_the_warnings_and_the_namelist(fitted):
    """The middle of the range is 1.25, and 1.25 * 480 = 600."""
    found = fitted(["EMG(2)=scale:1:1.5"], 0.5, remarks={"EMG(2) scale": "odd"}, warnings=["it is odd"])
    assert found.values == {"EMG(2) scale": 1.25}
    assert found.warnings[0] == "it is odd"
    assert "parameter range before estimated doubt" in lines_of(str(found))
    assert "EMG(2) scale 1 to 1.5 1 1.25 odd" in lines_of(str(found))
    assert "EMG 1982 600 480 -20.0% 600 +0.0%" in lines_of(str(found))
    written = " ".join(found.namelist.replace("!", "").split())
    assert "Estimated: the earlier values times 1.25, a factor fitted to the figures given in Python," in written
    assert written.endswith("between 1 and 1.5; in doubt (odd). EMG(2) = 600 /")


def test_a_warning_that_only_the_fitted_values_draw_is_passed_on(fitted):
    found = fitted(["E1=0:2"], 0.75)
    (warning,) = [warning for warning in found.warnings if "E1 is 1.5" in warning]
    assert warning.startswith("with the fitted values:")


def test_no_fit_is_given_if_even_the_best_run_divides_by_zero(fitted):
    """Equation 1.12 divides by 1 - U0."""
    with pytest.raises(UnfinishedError, match="every run within the ranges divides by zero"):
        fitted(["E1=0:1"], 0.5, request=Request(settings=parse_setting("U0=1")))


@pytest.fixture(scope="module")
def subject():
    return Subject(SCIMP, Request(), Log())


def test_a_factor_starts_from_one(subject):
    ranges = parse_ranges(["EMG=scale:.5:2.5"], subject, Log())
    misfit = Misfit(subject, ranges, [Observation("EMG", 1, 500)], jit=False)
    assert misfit.names == ["EMG scale"]
    assert misfit.start.tolist() == [0.25]


@pytest.mark.parametrize(("text", "is_flattened"), [("DDL=0:9", True), ("DDL=scale:0:9", False), ("EMG=0:9", False)])
def test_one_value_for_elements_that_differ_draws_a_warning(subject, text, is_flattened):
    log = Log()
    parse_ranges([text], subject, log)
    assert any("one value replaces all 21 elements" in text for text in log.texts("warning")) == is_flattened


@pytest.mark.parametrize(("observed", "size"), [(1e-6, 480), (1.1e-6, 1.1e-6)])
def test_observations_up_to_a_millionth_take_their_size_from_the_run(subject, observed, size):
    ranges = parse_ranges(["E1=0:1"], subject, Log())
    assert Misfit(subject, ranges, [Observation("EMG", 1, observed)], jit=False).sizes.tolist() == [size]
