"""Each case of what a job says that it rests on. The jobs are put together here, and none is run."""

from types import SimpleNamespace

import pytest

from legacy_port.cardio.namelist import parse_setting
from legacy_port.places.outlook.assumptions import assumptions, is_example
from legacy_port.programs.core.runner import Request
from legacy_port.programs.tennessee.common.hopper import open_bundled
from legacy_port.programs.tennessee.job.steps import EMPLOYMENT, PROGRAMS, TO_1970, Job
from legacy_port.programs.tennessee.population.cards import read_header_1970
from legacy_port.programs.tennessee.population.tables import LOUDON

TABLES = ("population", "labour_force", "labour_force_totals", "employment", "survival", "participation_change")


def job_of(*steps, tables=TABLES, survival=1, change=1, estimated=False, inputs=()):
    """A job from 1990 and 2000, whose rates are the report's times ``survival`` and ``change``."""
    header, changes = read_header_1970(open_bundled(LOUDON))
    job = Job(inputs)
    job.update({step.name: SimpleNamespace(notes=()) for step in steps})
    job.tables = {name: f"folder/{name}.csv" for name in tables}
    job.census = SimpleNamespace(
        header=SimpleNamespace(RM=header.RM * survival),
        change=changes * change,
        estimated=estimated,
        study=SimpleNamespace(year=lambda nominal: nominal + 40),
    )
    return job


def said(job, what, *, hindsight=False, **request):
    found = assumptions(job, Request(**request), hindsight=hindsight)
    return next((f"{one.origin}: {one.detail}" for one in found if one.what == what), None)


def test_what_is_listed_with_a_census_and_without():
    assert [one.what for one in assumptions(job_of(), Request())] == [
        *("People", "Labour force", "Future employment", "Survival", "Change in participation", "Employment band"),
        "Faults of the original",
    ]
    assert [one.what for one in assumptions(Job([]), Request())] == ["Future employment", "Faults of the original"]


@pytest.mark.parametrize(
    ("tables", "source"), [(TABLES, "population.csv"), (["survival"], "--set or --params"), ([], "the deck")]
)
def test_where_the_people_come_from(tables, source):
    assert said(job_of(tables=tables), "People") == f"your data: The counts of 1990 and 2000, from {source}."


def test_a_labour_force_by_age_or_spread_from_totals():
    assert said(job_of(), "Labour force") == "your data: By sex and age in 2000, from labour_force.csv."
    spread = said(job_of(estimated=True), "Labour force")
    assert spread.startswith("estimated: The totals of 2000 are from labour_force_totals.csv.")


def test_each_source_of_future_employment():
    what, projected = "Future employment", job_of(EMPLOYMENT)
    assert said(job_of(), what) == "your data: As given in employment.csv, and not projected here."
    assert said(projected, what).startswith("the report's: Rule original:")
    assert said(projected, what, options={"employment_rule": "arithmetic"}).startswith("your choice: Rule arithmetic:")
    projected.follows_labour_force = True
    assert said(projected, what).startswith("your choice: Rule labour-force,")
    assert said(projected, what, hindsight=True).startswith("hindsight: What came about")
    assert assumptions(Job([]), Request())[0].origin == "your data"


def test_a_copy_of_the_reports_survival_is_still_the_default():
    assert said(job_of(change=0.5), "Survival").startswith("1950s default:")
    assert said(job_of(survival=0.5), "Survival") == "your data: Ten-year ratios from survival.csv."


@pytest.mark.parametrize(
    ("choice", "change", "start"),
    [
        ("measured", 0.5, "estimated: As in all the counties"),
        ("steady", 0.5, "your choice: None:"),
        (None, 0.5, "your data: From participation_change.csv."),
        (None, 1, "1950s default: As in Tennessee"),
    ],
)
def test_each_source_of_the_change_in_participation(choice, change, start):
    assert said(job_of(change=change), "Change in participation", options={"participation": choice}).startswith(start)


@pytest.mark.parametrize(
    ("band", "origin", "words"),
    [(None, "the report's", "90% to 96%"), ("90:96", "the report's", "90% to 96%"), ("90:97", "your choice", "to 97%")],
)
def test_the_band_is_a_choice_only_if_it_differs(band, origin, words):
    text = said(job_of(), "Employment band", options={"employment_band": band})
    assert text.startswith(origin)
    assert words in text


def test_only_faults_of_the_steps_that_ran_are_called_mended():
    what = "Faults of the original"
    assert said(job_of(TO_1970), what).startswith("the report's: None is mended")
    assert said(job_of(), what, fix=["all"]).startswith("the report's: None is mended")
    assert said(job_of(TO_1970), what, fix=["zero-totals"]) == "your choice: Only these are mended: zero-totals."
    assert said(job_of(TO_1970), what, fix=["all"]).startswith("your choice: All are mended (--fix all): ")


def test_a_mere_alternative_is_not_among_all_unless_it_is_named():
    step, fault = next((step, fault) for step in PROGRAMS for fault in step.faults if not fault.in_all)
    assert fault.name not in said(job_of(step), "Faults of the original", fix=["all"])
    assert fault.name in said(job_of(step), "Faults of the original", fix=[f"all,{fault.name}"])


def test_each_setting_is_named_once():
    text = said(job_of(), "Changed figures", settings=parse_setting("ee2=1 EE1=2 EE2=3"))
    assert text.startswith("your choice:")
    assert text.endswith("above: EE2, EE1.")


@pytest.mark.parametrize(("typed", "listed"), [("53=.5", "53=.5"), (["53=.5", "7=1"], "53=.5; 7=1")])
def test_typed_factors_are_listed(typed, listed):
    text = said(job_of(), "Migration factors", options={"factor": typed})
    assert text == f"your choice: Typed in, and not searched for: {listed}."


def test_one_bundled_input_or_study_makes_an_example(tmp_path):
    job = job_of(TO_1970, EMPLOYMENT, inputs=[tmp_path])
    assert not is_example(job)
    job[TO_1970.name].notes = (TO_1970.study_note,)
    assert is_example(job)
    mixed = job_of(inputs=[tmp_path, f"cards:{LOUDON}"], estimated=True)
    assert [one.origin for one in assumptions(mixed, Request())[:2]] == ["bundled example", "estimated"]
