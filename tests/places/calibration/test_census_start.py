"""A start from Nome's own census, and what it keeps of the values that it is given."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import legacy_port
from legacy_port import InputError, UnfinishedError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field
from legacy_port.cardio.namelist import parse_setting
from legacy_port.places.calibration import census, jobs, namelists, people
from legacy_port.places.calibration.outcome import Compared
from legacy_port.programs.core.alignment import Labelled
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.core.runner import Request, prepare
from tests.places.calibration.test_calibration_rules import SCIMP, estimated, town_of
from tests.places.calibration.test_steady_town import MULTIPLIERS, cohorts, reason, steady


def started(request):
    return census.start_from_census(SCIMP, request, 1800, 2000, "command", Log())


def test_year_1_is_compared_before_and_after():
    found = started(Request(fix=["all"], settings=parse_setting("E1=1.5")))
    before = legacy_port.run("scimp", fix="all", set="E1=1.5")
    wanted = {"TOTPOP": 6961, "BASPP": 6961, "TE": 1800, "LF": 2000}
    assert found.comparison == tuple(
        (name, 1, figure, before[name][1], found.result[name][1]) for name, figure in wanted.items()
    )
    assert found.values["U0"] == 0.1
    assert (found.values["C2"] * found.values["LFPR"]).sum() == pytest.approx(1, rel=1e-5)
    assert any(note.startswith("The census is Nome's of 1980") for note in found.notes)
    assert any("E1 is 1.5" in warning for warning in found.warnings)
    assert found.namelist.splitlines()[1] == "! Fixes: --fix all"


def test_a_note_on_the_input_is_passed_on(monkeypatch):
    def prepare_with_a_note(program, request, log):
        log.note("The input is odd.")
        return prepare(program, request, log)

    monkeypatch.setattr(census, "prepare", prepare_with_a_note)
    log = Log()
    with pytest.raises(InputError, match="more than the labour force"):
        census.start_from_census(SCIMP, Request(), 2001, 2000, "command", log)
    assert "The input is odd." in log.texts("note")


def test_a_warning_of_the_calibrated_run_is_passed_on(monkeypatch):
    monkeypatch.setattr(namelists, "new_warnings", lambda *_: ["a cohort is negative"])
    assert started(Request(fix=["all"])).warnings == ("a cohort is negative",)


def test_a_saved_history_is_refused(tmp_path):
    legacy_port.run("scimp", menu=["S,1,1"], save_history=tmp_path / "saved")
    with pytest.raises(InputError, match="is a saved history; calibrate the deck"):
        started(Request(tmp_path / "saved"))


def test_a_calibrated_run_that_does_not_finish_is_no_calibration(monkeypatch):
    monkeypatch.setattr(census, "output_of", lambda _: SimpleNamespace(unfinished=["it stopped"]))
    with pytest.raises(UnfinishedError, match="the calibrated run did not finish: it stopped"):
        started(Request())


def given(assignment):
    request = Request(settings=[assignment])
    inputs, _ = prepare(SCIMP, request, Log())
    (entry,) = namelists.given_entries(SCIMP, inputs, request, Log())
    return entry


def test_an_earlier_estimate_stays_marked_as_one():
    (setting,) = parse_setting("E1=.2")
    entry = given(replace(setting, basis="estimated", how="by a fit."))
    assert entry.parameter.field.name == "E1"
    assert (entry.basis, entry.how) == ("Estimated", "by a fit.")


def test_labelled_values_are_given_for_the_years_of_their_labels():
    (setting,) = parse_setting("EMG=1")
    entry = given(replace(setting, values=Labelled(["year"], [(5,), (3,)], [50, 30], {})))
    assert np.flatnonzero(entry.chosen).tolist() == [3, 5]


def test_an_earlier_fit_may_be_given_but_not_an_earlier_start_from_a_census():
    town = town_of("E1=.2", BPOP=100)
    town.given.append(town.given[0]._replace(basis="Estimated", how="by a fit."))
    assert census._count(town) == 5600
    town.given.append(town.given[0]._replace(basis="Estimated", how=people.OF_THE_LABOUR_FORCE))
    with pytest.raises(InputError, match="holds an earlier calibration from a census"):
        census._count(town)


def test_a_miss_names_what_was_given_and_each_step_is_a_share_of_the_year_before():
    """The steps are 100 of 1,000, 110 of 1,100 and 242 of 1,210."""
    after = {"BASPP": np.array([0, 1000, 1100, 1210, 1452]), "TOCSP": SimpleNamespace(sel=lambda year: 0)}
    comparison = [Compared("TOTPOP", 1, 900, 0, 1000), Compared("BASPP", 1, 900, 0, 1000)]
    log = Log()
    assert "at most 20.0% a year" in census._verdict(comparison, after, town_of("E1=.2 P1=.1 E1=.3"), log)
    assert log.texts("warning")[0].endswith("what you gave (E1 and P1) is kept as it is, and may be the cause")


def test_a_namelist_keeps_the_order_of_its_arrays_and_counts_the_second_subscript_fastest():
    cube = Parameter(Field("C", "a cube"), np.arange(6.0).reshape(1, 2, 3))
    series = [Parameter(Field(name, "a series"), np.array([9.0])) for name in "STU"]
    number = Parameter(Field("N", "a number"), np.array(5.0))
    entries = [namelists.Paragraph(one, one.values >= 0, "Given", "so.") for one in (cube, number, *series)]
    lines = namelists.namelist_text(Request(), "this", [], entries).splitlines()
    assert [line.strip() for line in lines if " = " in line] == [
        "N = 5",
        *["C(1,1,1) = 0", "C(1,2,1) = 3", "C(1,1,2) = 1", "C(1,2,2) = 4", "C(1,1,3) = 2", "C(1,2,3) = 5"],
        *["S(1) = 9", "T(1) = 9", "U(1) = 9"],
    ]


def test_an_estimated_series_records_what_the_tables_held_before_any_setting():
    town = town_of("EMG(3)=7")
    town.settle("EMG", 1, "somehow.")
    town.settle("L1", 1, "somehow.")
    years = np.count_nonzero(town.nome["EMG"] == 480)
    assert reason(town, "EMG") == f"somehow. It replaces a series that sums to {480 * years}."
    assert reason(town, "L1") == "somehow."


def test_a_series_that_is_empty_in_nome_is_not_left_from_it():
    assert not steady().is_left_from_nome("REV")


def test_finding_a_factor_changes_no_input():
    """Local government has 100 jobs, and each basic job supports one more: 100 + 2 * 3 * 50 = 400."""
    town = steady(EMA=200, EMG=0, EMX=0)
    assert town.factor_for({"EMA": np.array(50)}, "TE", 400) == pytest.approx(3)
    assert town["EMA"][1] == 200


def test_the_jobs_that_count_are_those_of_year_1():
    """Nome's 57 farm jobs among 2,000 are 28.5 among 1,000. With 900 of the town's own and 100 local, that is 1,028."""
    town, log = steady(EMG=0, EMX=0), Log()
    town["EMX"][1] = 900
    town.nome["EMA"][2] = town["EMA"][2] = 5000
    jobs.estimate_jobs(town, 1000, log)
    assert "come to 1,028," in log.texts("warning")[0]


def test_a_town_without_basic_jobs_keeps_its_multipliers_and_has_the_rest_unexplained():
    town = steady(EMA=0, EMG=0, EMX=0)
    jobs.estimate_jobs(town, 1000, Log())
    assert estimated(town) == ["M10"]
    assert town["M10"] == 900  # all but local government's 100


def test_jobs_that_are_all_given_stay_although_they_are_too_many():
    town = steady(EMA=200, EMG=0, EMX=0)
    for name in ("EMA", *MULTIPLIERS):
        town.free[name][...] = False
    jobs.estimate_jobs(town, 400, Log())
    assert estimated(town) == []


def test_nine_children_is_the_most_whatever_the_pattern_gives():
    """The pattern gives a woman 4 * 5 * .1 = 2 children and the town 80 births, where 1,600 would be needed."""
    town = steady(BPOP=cohorts(100, np.s_[:1, :], 2000))
    people.estimate_fertility(town)
    assert town["FR"].max() == pytest.approx(0.1 * 9 / 2)


def test_movers_are_a_share_of_nomes_people_of_each_age():
    """Nome loses 2 of 100 at 20-24 and 2 of 400 at 25-29. Here that is 2 and .5 of each 100, who all work."""
    town = steady(LFPR=1)
    leaving = cohorts(0, np.s_[4:6, 0], 1)
    town.nome = {"BPOP": cohorts(50, (5,), 200), "C1": leaving, "C2": leaving}
    people.estimate_movers(town)
    assert town["C1"] == pytest.approx(cohorts(0, np.s_[4:6, 0], [[0.4], [0.1]]))


def test_a_fraction_of_a_person_is_brought_back_to_its_size():
    """The men aged 60-64 are .1 of each race. Four fifths stay, and are joined by a fifth of .15: .11 in all."""
    town = steady(BPOP=cohorts(100, np.s_[11:13, 0], [[0.15], [0.1]]))
    people.estimate_migration(town)
    assert town["MR"][12, 0, 0] == pytest.approx(0.1 / 0.11, rel=1e-5)


def test_workers_are_aged_15_or_more():
    town = steady(BPOP=cohorts(0, np.s_[2:4], 100))
    with pytest.raises(InputError, match="more than the census's 400 civilians"):
        census._check_workers(town, 401, 401, Log())
