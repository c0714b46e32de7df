"""Reading observed figures for a run without dates, and with only some variables kept."""

from pathlib import Path
from types import SimpleNamespace

import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.places.calibration.observed import read_observed, source_name
from legacy_port.programs.core.runner import Request
from tests.places.calibration.test_calibration_rules import SCIMP


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Gives the observations in a table and its warnings, for a run of the years 1 to 3."""
    monkeypatch.chdir(tmp_path)

    def of_table(text, keep=()):
        batch = SimpleNamespace(years=[1, 2, 3], calendar=None, outputs=["TOTPOP", "TE", "LF"], default="TOTPOP")
        subject = SimpleNamespace(program=SCIMP, batch=batch, request=Request(), kept=list)
        Path("o.csv").write_text(text)
        log = Log()
        return read_observed("o.csv", subject, keep, log), log.texts("warning")

    return of_table


def test_observations_are_called_by_their_file():
    assert source_name(Path("o.csv")) == "o.csv"
    assert source_name({"TE": {1: 5}}) == "the figures given in Python"


@pytest.mark.parametrize("text", ["variable,year,value\nTE,2,5\n", "year,TE\n2,5\n", "variable,2\nTE,5\n"])
def test_a_run_without_dates_takes_its_own_count_of_years(read, text):
    assert read(text) == ([("TE", 2, 5)], ())


def test_two_variables_may_be_kept_and_a_gap_in_a_third_draws_no_warning(read):
    text = "variable,year,value\nLF,1,7\nTE,1,5\nTOTPOP,1,\n"
    assert read(text, keep=["TE", "LF"]) == ([("LF", 1, 7), ("TE", 1, 5)], ())


def test_a_column_that_is_not_read_is_named_with_its_file(read):
    _, (warning,) = read("year,TE,weather\n1,5,9\n")
    assert warning.startswith("o.csv")
    assert "these columns are not read: weather" in warning


def test_a_variable_that_is_kept_must_be_observed(read):
    with pytest.raises(InputError, match="has no figure for LF in the run's years"):
        read("year,TE\n1,5\n", keep=["TE", "LF"])


def test_a_calendar_that_skips_a_year_is_said_to_have_steps():
    batch = SimpleNamespace(years=[1, 2], calendar=[1980, 1982], outputs=["TE"], default="TE")
    with pytest.raises(InputError, match=r"by the calendar 1980 to 1982 in steps of 2$"):
        read_observed({"TE": {1981: 5}}, SimpleNamespace(program=SCIMP, batch=batch), [], Log())
