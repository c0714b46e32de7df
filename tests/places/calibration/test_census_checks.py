"""What a start from a census reads, refuses and says, on figures that are made up."""

from types import SimpleNamespace

import numpy as np
import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.places.calibration import census, search
from legacy_port.places.calibration.outcome import Compared
from legacy_port.programs.core.runner import Request
from tests.places.calibration.test_calibration_rules import SCIMP
from tests.places.calibration.test_search import MadeUp


def verdict(baseline, *, project=0, employed=500):
    """Of a census of 1,000 with 500 employed. TOTPOP is far out, which is no fault."""
    after = {"BASPP": np.array([0, *baseline]), "TOCSP": SimpleNamespace(sel=lambda year: {1: project}[year])}
    comparison = [
        Compared("TOTPOP", 1, 7, 0, 5000),
        Compared("BASPP", 1, 1000, 0, baseline[0]),
        Compared("TE", 1, 500, 0, employed),
    ]
    log = Log()
    return census._verdict(comparison, after, SimpleNamespace(given=[]), log), log.texts("warning")


def test_the_verdict_gives_the_largest_step_and_the_last_year():
    text, warnings = verdict([1010, 909, 950])
    assert text == (
        "In year 1 the baseline is +1.0% from the census. "
        "It then moves by at most 10.0% a year, and is -5.0% from the census in year 3."
    )
    assert warnings == ()
    assert "at most 25.0% a year" in verdict([1000, 1250])[0]
    assert verdict([990])[0] == "In year 1 the baseline is -1.0% from the census."


@pytest.mark.parametrize(("project", "is_named"), [(0.49, False), (0.5, True), (-3, True)])
def test_a_project_is_named_from_half_a_person(project, is_named):
    assert ("whom the project brings" in verdict([1000], project=project)[0]) == is_named


@pytest.mark.parametrize(("employed", "miss"), [(490, ""), (510, ""), (489.5, "-2.1%"), (510.5, "+2.1%")])
def test_a_miss_of_more_than_two_percent_either_way(employed, miss):
    warning = (
        f"TE in year 1 is {miss} from 500, and not within 2%; the census is too small or uneven for the model's rates"
    )
    assert verdict([1000], employed=employed)[1] == (warning,) * bool(miss)


def test_each_error_stands_beside_its_figure():
    (row,) = census._table([Compared("LF", 1, 200, 150, 202)]).rows
    assert row == ["LF", "labour force", 200, 150, "-25.0%", 202, "+1.0%"]


def test_one_person_is_the_fewest_workers():
    assert census._workers(SCIMP, Request(), 1, 2, Log()) == (1, 2)
    for figure in (0.99, np.inf):
        with pytest.raises(InputError, match=r"^--labour-force is .* 1 or more"):
            census._workers(SCIMP, Request(), 1, figure, Log())


def test_a_deck_is_not_searched_for_the_table_area():
    with pytest.raises(InputError, match=r"^give --labour-force, for"):
        census._workers(SCIMP, Request("cards:scimp/nome.deck"), 5, None, Log())


def test_the_table_area_gives_only_what_is_missing(tmp_path):
    (tmp_path / "area.csv").write_text("year,employed,labour_force,name\n2020,,3000,Town\n")
    log = Log()
    assert census._workers(SCIMP, Request(tmp_path), 5, None, log) == (5, 3000)
    assert log.texts("note") == ("--labour-force is 3,000, from the table area.",)
    with pytest.raises(InputError, match=r"^give --employed, for"):
        census._workers(SCIMP, Request(tmp_path), None, 9, log)


def test_imported_rates_come_first_and_only_once(tmp_path):
    rates, own = tmp_path / "rates.nml", tmp_path / "own.nml"
    assert census.with_imported_rates(Request(tmp_path, params=[own])).params == [own]
    rates.write_text("P1=0")
    assert census.with_imported_rates(Request(tmp_path, params=[own])).params == [rates, own]
    assert census.with_imported_rates(Request(tmp_path, params=[own, rates])).params == [own, rates]


def test_a_tie_is_judged_against_the_best_descent(monkeypatch):
    """The first descent ends at the one good fit. The others end nearer to the study's value, and fit worse."""
    ends = iter([0.9])
    monkeypatch.setattr(search, "_GENERATIONS", 1)
    monkeypatch.setattr(search, "_descend", lambda *_: np.array([next(ends, 0.2)]))
    assert search.search(MadeUp(lambda x: [x - 0.9], [0.1]), 0)[0].tolist() == [0.9]


@pytest.mark.parametrize(
    ("error", "other", "is_a_tie"),
    [(1 + 4.9e-10, 1, True), (1 + 5.1e-10, 1, False), (0.99e-11, 0, True), (1.01e-11, 0, False)],
)
def test_a_tie_is_a_billionth_of_the_cost_or_mere_rounding(error, other, is_a_tie):
    misfit = MadeUp(lambda x: [x, x], [0.5])
    assert search.is_no_worse(misfit, np.array([error]), np.array([other])) == is_a_tie
