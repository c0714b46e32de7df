"""What a run keeps and says, whichever of the nine programs it is."""

from types import SimpleNamespace

import numpy as np
import pytest

import legacy_port
from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.machines.ibm1620 import IBM1620
from legacy_port.machines.modern import Modern
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.tennessee.common import summaries
from legacy_port.programs.tennessee.common.run import Run
from legacy_port.programs.tennessee.common.study import Study
from legacy_port.programs.tennessee.common.variables import SEXES
from legacy_port.programs.tennessee.employment.kernel import Fix, Site
from legacy_port.programs.tennessee.job.steps import COMBINATION, EMPLOYMENT, TO_1970
from legacy_port.programs.tennessee.population import results
from tests.programs.tennessee.tennessee_decks import LOUDON, cards, loudon, population_deck
from tests.programs.tennessee.tennessee_tables import by_year, workbook


def start(machine, **context):
    """A run of the employment program for the counties 7, Ash, and 12, which has no name."""
    return Run(EMPLOYMENT, Study(Place(""), [7, 12], ["Ash", ""]), Context(machine, Log(), **context), Fix, Site)


@pytest.mark.parametrize(("machine", "residue"), [(Modern(), 1e-11), (IBM1620(), 1e-6), (IBM1620(28, 10), 1e-11)])
def test_a_tie_is_within_the_last_two_digits_of_the_terms(machine, residue):
    run = start(machine)
    assert run.is_tie(0, 900 * residue, scale=-1000)
    assert not run.is_tie(0, 1100 * residue, scale=1000)
    assert not run.is_tie(0, 0, scale=0)


@pytest.mark.parametrize(
    ("machine", "fixes", "outcome"),
    [
        (Modern(), (), "the quotient is infinite or NaN (see --fix zero-divisors)"),
        (IBM1620(), (), "the quotient is .99999999E+99 (see --fix zero-divisors)"),
        (IBM1620(), ("zero-divisors",), "--fix zero-divisors stands in for it"),
    ],
)
def test_zero_divisors_are_reported_once_with_what_became_of_them(machine, fixes, outcome):
    run = start(machine, fixes=frozenset(fixes))
    run.rules.zero_divisions[[Site.CTG, Site.AG80]] = 1
    assert run.report("county 7", ["DR"]) == ["CTG", "AG80", "DR"]
    assert run.report("county 12") == []
    assert run.context.log.texts("warning") == (f"county 7: division by zero in CTG, AG80, DR; {outcome}",)


@pytest.mark.parametrize(("alarm", "overflows"), [("ER E1", True), ("ER E3", True), ("ER E5", True), ("ER E7", False)])
def test_the_machines_messages_are_typed_once(alarm, overflows):
    run = start(IBM1620())
    run.context.machine.alarms.append(alarm)
    run.report("county 7")
    run.report("county 12")
    assert run.context.log.texts("console") == (alarm,)
    assert ["county 7: a result passes" in text for text in run.context.log.texts("warning")] == [True] * overflows


def test_troubles_can_be_forgotten():
    run = start(IBM1620())
    run.context.machine.alarms.append("ER E1")
    run.rules.zero_divisions[:] = 2
    run.forget_troubles()
    assert run.report("county 7") == []
    assert run.context.log.messages == []


def test_a_regions_troubles_are_the_regions():
    run = start(Modern())
    run.rules.zero_divisions[Site.CTG] = 1
    run.region({})
    assert run.context.log.texts("warning")[0].startswith("the region: division by zero in CTG")


def test_arrays_of_zeros_are_not_shared():
    run = start(Modern())
    run.zeros(2)[0] = 5
    assert run.zeros(2).tolist() == [0, 0]


@pytest.mark.parametrize(("from_tables", "second_name"), [(True, "12"), (False, "")])
def test_a_county_without_a_name_is_printed_by_number_only_from_tables(from_tables, second_name):
    heard = []
    run = start(Modern(), from_tables=from_tables, progress=lambda *told: heard.append(told))
    for index in range(2):
        run.county(index, {result.field.name: 5.0 for result in EMPLOYMENT.results})
    output = run.output()
    assert [line.strip() for line in output.printout.splitlines()[-4::2]] == ["Ash", second_name]
    assert bool(output.punched) != from_tables
    assert heard == [("tn-employment, counties", 1, 2), ("tn-employment, counties", 2, 2)]


def test_the_age_labels_that_tables_are_printed_with_are_those_of_the_cards():
    first, second = (card.ljust(80) for card in cards(LOUDON / "population_1970.deck")[:2])
    assert "".join(f"{age:2}" for age in Study(Place("")).ages) == (first + second).rstrip()


@pytest.mark.parametrize("year", [1010, 9970])
def test_the_earliest_and_the_latest_base_year(year):
    assert legacy_port.run(EMPLOYMENT.name, base_year=year)["EE2"].coords["year"] == (year + 20,)


@pytest.mark.parametrize("year", [1009, 9971])
def test_other_base_years_are_refused(year):
    with pytest.raises(InputError, match=f"four-digit date of the second census, not {year}"):
        legacy_port.run(EMPLOYMENT.name, base_year=year)


def test_a_setting_is_described_in_the_studys_own_years(tmp_path):
    parameters = EMPLOYMENT.parameters(EMPLOYMENT.from_tables(workbook(tmp_path, employment=by_year(1, 5, 6))))
    assert parameters["COE"].field.meaning.endswith("in each year, 2000-2014; used from 2006")


def test_a_summary_parts_the_ages_at_15_and_65():
    rows = summaries.ages(np.arange(16.0)[None])
    assert [row.item() for row in rows.values()] == [120, 0 + 1 + 2, 75, 13 + 14 + 15]


def test_a_summary_lists_the_six_industries_that_end_largest():
    jobs = np.zeros((3, 2, 7))
    jobs[0, 0] = [90, 1, 1, 1, 1, 1, 5]
    jobs[2, 0] = [1, 20, 30, 40, 50, 9, 0]
    jobs[2, 1, 6] = 60
    coords = {"year": (2000, 2010, 2020), "sex": SEXES, "industry": tuple("abcdefg")}
    trend, table, remark = summaries.industries(LabelledArray(jobs, coords))
    assert trend == "Employment of the region: 100 in 2000 and 210 in 2020, up 110.0%."
    assert table.rows[:3] == [["all at work", 100, 0, 210], ["  men", 100, 0, 150], ["  women", 0, 0, 60]]
    assert [row[0] for row in table.rows[3:]] == list("gedcbf")
    assert remark.endswith("largest in 2020.")


def test_the_chart_of_migration_weights_each_county_by_its_cohort():
    deck = population_deck(loudon(1), loudon(2))
    result = legacy_port.run(TO_1970.name, deck, set={"AGE5(1,2)": 1000}, machine="modern", fix="endless-search")
    migration = results.projection_charts(result)[1].series
    assert migration["male"][0] == pytest.approx(100 * (2 * 1291 / (1425 + 1000) - 0.978))
    assert migration["female"][13] == pytest.approx(100 * (279 / (311 + 219 + 212) - 0.776))


def test_a_run_without_a_county_has_its_heading_and_no_charts():
    output = start(Modern()).output()
    assert "CENSUS EMPLOYMENT" in output.printout
    assert not output.charts


def test_a_run_with_a_county_has_charts_and_may_number_its_cards_apart():
    run = Run(COMBINATION, Study(Place(""), [17], ["Ash"]), Context(Modern(), Log()), Fix, Site)
    values = {result.field.name: np.ones(result.shape) for result in COMBINATION.results}
    values["EMP2"][0, 0] = 2  # both sexes
    run.county(0, values, card_number=12)
    output = run.output()
    assert [card[:2] for card in output.printout.splitlines()] == ["17", *["12"] * 8, "17"]  # listed whole
    assert output.charts


def test_only_the_notes_that_name_a_fix_go_into_a_summary():
    assert summaries.overcounts(SimpleNamespace(notes=["Synthetic.", "See --fix it."])) == ["See --fix it."]
