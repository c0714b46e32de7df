"""The order and the edges of what a fit reads and reports, on figures that are made up."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.namelist import parse_setting
from legacy_port.places.calibration import fit, namelists, observed
from legacy_port.places.calibration.outcome import Compared
from legacy_port.programs.core.runner import Request, prepare
from tests.places.calibration.test_calibration_rules import SCIMP


def tables(*figures):
    """Of one variable for each pair of figures, before the fit and after it. Each was observed to be 100."""
    names = [f"V{index}" for index in range(len(figures))]
    hundreds = np.full(len(names), 100.0)
    before = np.array([old for old, _ in figures], dtype=float)
    misfit = SimpleNamespace(
        variables=names, variable_of=np.arange(len(names)), observed=hundreds, sizes=hundreds, before=before
    )
    subject = SimpleNamespace(batch=SimpleNamespace(years=[1], calendar=None))
    comparison = [Compared(name, 1, 100, *pair) for name, pair in zip(names, figures, strict=True)]
    return fit._comparison_tables(misfit, subject, comparison)


def test_errors_that_print_alike_are_ordered_by_the_run_before():
    errors = tables((110, 101.004), (120, 101), (105, 101.01), (math.nan, 100))[-1]
    assert errors.rows == [
        ["V2", "5.00%", "1.01%"],
        ["V1", "20.00%", "1.00%"],
        ["V0", "10.00%", "1.00%"],
        ["V3", "no result", "0.00%"],
    ]


@pytest.mark.parametrize("count", [12, 13, 60, 61])
def test_sixty_figures_and_twelve_variables_are_shown(count):
    figures, *remarks, heading, errors = tables(*[(90, 101)] * count)
    assert figures.rows[0] == ["V0", "1", 100, 90, "-10.0%", 101, "+1.0%"]
    assert (len(figures.rows), len(errors.rows)) == (min(count, 60), 12)
    assert remarks == ["These are the first 60 of 61 figures."] * (count == 61)
    assert heading.endswith("size:" if count == 12 else f"the worst 12 of {count} variables:")


@pytest.mark.parametrize(
    ("calendar", "latest", "ending"),
    [
        (None, 999, "years 1 to 3"),
        (None, 1000, "years 1 to 3, and no dates: give --base-year"),
        ([1, 2, 3], 2000, "years 1 to 3"),
        ([1981, 1982, 1983], 2000, "calendar 1981 to 1983"),
        ([1980, 1982, 1984], 2000, "calendar 1980 to 1984 in steps of 2"),
    ],
)
def test_the_years_that_a_run_is_said_to_have(calendar, latest, ending):
    subject = SimpleNamespace(program=SCIMP, batch=SimpleNamespace(years=[1, 2, 3], calendar=calendar))
    assert observed._years_of(subject, latest).endswith(ending)


def test_a_given_value_says_whether_it_is_from_a_file(tmp_path):
    (tmp_path / "mine.nml").write_text("&a P1 = .05 /\n")
    request = Request(params=[tmp_path / "mine.nml"], settings=parse_setting("e1=.2"))
    inputs, _ = prepare(SCIMP, request, Log())
    from_file, setting = namelists.given_entries(SCIMP, inputs, request, Log())
    assert (from_file.basis, setting.basis, setting.how) == ("Given", "Given", "as a setting.")
    assert from_file.how.endswith("mine.nml.")


def test_a_warning_is_not_repeated_for_another_place():
    log = Log()
    log.warn("something else")
    log.warn("E1 is odd", Place("mine.nml"))
    result = SimpleNamespace(warnings=["the namelist: line 3: E1 is odd", "the namelist: E2 is odd"])
    assert namelists.new_warnings(result, log) == ["the namelist: E2 is odd"]


def test_the_command_repeats_how_the_input_is_read():
    request = Request("my deck", machine="modern", encoding="cp1252", code="026", decimal="comma")
    assert namelists.run_command(SCIMP, request, "f.nml") == (
        "legacy-port run scimp 'my deck' --params f.nml --machine modern --encoding cp1252 --code 026 --decimal comma"
    )
