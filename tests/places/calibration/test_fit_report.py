"""What a fit says and writes. The search is replaced by its answer, and EMG is an input that is 480 in every year."""

import numpy as np
import pytest

import legacy_port
from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.namelist import ESTIMATES, parse_setting
from legacy_port.places.calibration import choice, fit
from legacy_port.places.calibration.doubts import FitChecks
from legacy_port.places.calibration.misfit import parse_ranges
from legacy_port.places.calibration.observed import read_observed
from legacy_port.programs import get_program
from legacy_port.programs.core.runner import Request
from legacy_port.sweeps.subject import Subject
from tests.places.calibration.test_search import MadeUp

SCIMP = get_program("scimp")


@pytest.fixture
def fitted(monkeypatch):
    monkeypatch.setattr("legacy_port.places.calibration.doubts._SCAN", np.linspace(0, 1, 5))
    monkeypatch.setattr(fit, "fewest_digits", lambda misfit, best: misfit.values_at(best))

    def make(to, vary, point):
        monkeypatch.setattr(fit, "search", lambda *_: [np.array(point)])
        return fit.fit(SCIMP, Request(), fit.FitRequest(to, vary, jit=False), "command", Log())

    return make


def test_a_fits_tables_and_namelist(fitted):
    found = fitted({"EMG": {1: 500, 2: 600}}, ["EMG(1)=400:600", "EMG(2)=scale:1:1.25"], [0.5, 1.0])
    assert found.values == {"EMG(1)": 500, "EMG(2) scale": 1.25}
    assert found.comparison == (("EMG", 1, 500, 480, 500), ("EMG", 2, 600, 480, 600))
    assert found.warnings[0].startswith("EMG(2) scale ends on its upper bound")
    lines = [" ".join(line.split()) for line in str(found).splitlines()]
    for line in ("parameter range before estimated doubt", "EMG 1982 600 480 -20.0% 600 +0.0%", "EMG 15.58% 0.00%"):
        assert line in lines
    assert not any("first" in line or "worst" in line for line in lines)
    written = " ".join(found.namelist.replace("!", "").split())
    assert "between 400 and 600. EMG(1) = 500" in written
    assert "the earlier values times 1.25, a factor fitted" in written
    assert "in doubt (upper bound). EMG(2) = 600" in written
    assert repr(found).endswith("estimated: EMG(1), EMG(2) scale")
    assert "Warning: EMG(2) scale" in found._repr_html_()


def test_long_tables_are_cut_short_with_the_worst_first(fitted, monkeypatch):
    monkeypatch.setattr(fit, "_MOST_ROWS", 1)
    monkeypatch.setattr(fit, "_MOST_VARIABLES", 1)
    found = fitted({"EMG": {1: 480}, "DDL": {1: 5}}, ["DDL=0:8"], [0.5])
    lines = [" ".join(line.split()) for line in str(found).splitlines()]
    assert any(line.startswith("DDL 0 to 8 several 4") for line in lines)
    assert "These are the first 1 of 2 figures." in lines
    assert lines[-1] == "DDL 100.00% 20.00%"
    assert "the worst 1 of 2 variables" in " ".join(lines)


def test_a_parameter_without_effect_is_only_assumed(fitted):
    assert "Assumed: it was varied, but has no effect" in fitted({"EMG": {1: 480}}, ["E1=0:1"], [0.5]).namelist


@pytest.mark.parametrize(
    ("errors", "before", "words"),
    [([0.0499], 0.05, ""), ([0.0501], 0.0501, "the fit is poor"), ([0.04], 0.03999, ""), ([0.04], 0.03997, "is worse")],
)
def test_a_poor_fit_and_one_that_is_worse_than_before(errors, before, words):
    misfit = MadeUp(lambda x: [x - 0.5 + errors[0], 0.5 - x + errors[0]], [0.5])
    misfit.before = misfit.observed + before
    warnings = FitChecks(misfit, [misfit.start]).warnings
    assert [words in text for text in warnings] == [True] * bool(words)


def test_too_few_observations_and_a_partner_that_is_not_needed():
    misfit = MadeUp(lambda x, y, z: [x + y - 1, z - 0.5], [0.5] * 3)
    checks = FitChecks(misfit, [misfit.start])
    assert checks.undetermined == [("X", "Y")]
    assert checks.warnings[0].startswith("there are fewer observations (2) than parameters (3)")


def test_observations_across_a_table_and_those_that_are_not_used(tmp_path):
    subject, log = Subject(SCIMP, Request(), Log()), Log()
    (tmp_path / "a.csv").write_text("variable,1,1982\nTE,5,\nBPOP,1,1\nLF,,7\n")
    assert read_observed(tmp_path / "a.csv", subject, [], log) == [("TE", 1, 5), ("LF", 2, 7)]
    (tmp_path / "b.csv").write_text("variable,year,value\nTE,1,\nTE,2,3\n")
    assert read_observed(tmp_path / "b.csv", subject, [], log) == [("TE", 2, 3)]
    parse_ranges(["P1=0:2"], subject, log)
    for warning, words in zip(log.texts("warning"), ("fitted: BPOP", "value is empty", "at one end"), strict=True):
        assert words in warning


@pytest.mark.parametrize(
    ("request_", "asked", "cause"),
    [
        (Request(), fit.FitRequest(None, ["E1=0:1"]), "need --to"),
        (Request(), fit.FitRequest(None, [], ["TE"]), "need --to"),
        (Request(), fit.FitRequest({}, []), "--to needs --vary"),
        (Request(options={"menu": ["S"]}), fit.FitRequest(None, []), "takes no --menu"),
        (Request(settings=parse_setting("BPOP=-.5")), fit.FitRequest(None, []), "fewer than no people"),
    ],
)
def test_a_calibration_that_is_refused(request_, asked, cause):
    with pytest.raises(InputError, match=cause):
        choice.calibrate(SCIMP, request_, asked, 1800, 2000, None, Log())


def test_only_an_earlier_calibration_may_be_replaced_among_the_tables(cli, tmp_path):
    cli("deck", "export", "scimp", "--out", "t")
    (tmp_path / "t/x.nml").write_text("P1=0")
    with pytest.raises(InputError, match="is an input"):
        legacy_port.calibrate("scimp", "t", out="t/x.nml")
    (tmp_path / "t/x.nml").write_text(ESTIMATES)
    with pytest.raises(InputError, match="give --employed"):
        legacy_port.calibrate("scimp", "t", out="t/x.nml")
