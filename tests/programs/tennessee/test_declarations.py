"""The rules that every card, table, result and setting of the Tennessee programs keeps to."""

import re

import pytest

from legacy_port.programs.tennessee.common.variables import YEARS
from legacy_port.programs.tennessee.job.steps import OPTIONS, PROGRAMS, TO_1970
from legacy_port.programs.tennessee.worksheets import inputs as worksheets

LAYOUTS = list(dict.fromkeys(layout for program in PROGRAMS for layout in (*program.layouts, *program.punches)))
TABLES = list(dict.fromkeys(table for program in PROGRAMS for table in program.tables))
READ = [
    *(field for layout in LAYOUTS for field in layout.fields),
    *(field for table in (*TABLES, *worksheets.TABLES) for field in (*table.fields, *table.extras)),
    *(setting.field for program in PROGRAMS for setting in program.settings),
]
RESULTS = [field for program in PROGRAMS for field in program.variables]
KEYS = {"county", "year", "decade", "race", "sex", "age", "industry", "occupation", "sector", "worksheets"}


def test_names_are_single_words_that_can_be_typed():
    named = (*READ, *RESULTS, *TABLES, *worksheets.TABLES, *OPTIONS)
    assert [one.name for one in named if not re.fullmatch(r"[A-Za-z]\w*", one.name)] == []


def test_a_table_is_keyed_by_just_its_labels():
    for table in (*TABLES, *worksheets.TABLES):
        assert [field.name for field in table.fields if field.name in KEYS] == list(table.columns)[: table.keys]
        assert table.keys == sum(field.name in KEYS for field in table.fields), table.name


def test_the_tables_that_may_be_left_out():
    assert {table.name for table in TABLES if table.optional} == {
        *("counties", "region", "farm_employment", "covered_employment", "labour_force_totals", "working_ages"),
        *("employment_rate", "survival", "participation_change", "cap", "sprague"),
        *("industry_names", "occupation_names", "occupation_ratios"),
    }


def test_a_count_of_people_may_be_zero_but_not_less():
    counts = [field for field in READ if field.unit == "persons" and field.name != "employed_1970"]  # which is refused
    assert [field.meaning for field in counts if field.is_implausible(0) or field.is_implausible(1e9)] == []
    assert [field.meaning for field in counts if not field.is_implausible(-0.5)] == []


@pytest.mark.parametrize(
    ("names", "low", "high"),
    [
        ("XMAXM", 0.5, 1),
        ("XMPF", 0.2, 2),
        ("FPF", -0.5, 0.5),
        ("change", -0.5, 2),  # either of those two
        ("SPRM", -1, 1),
        (r"RM\d?", 0.1, 1.1),
        (r"rate|PR|XMPR\d|FPR\d", 0, 1.5),  # the original lets participation pass 1
        (r"AOCC\d?|survival_ratio", 0, 1),
    ],
)
def test_a_rate_has_one_range_on_its_card_in_its_table_and_as_a_setting(names, low, high):
    assert {(field.low, field.high) for field in READ if re.fullmatch(names, field.name)} == {(low, high)}


def test_a_result_is_dated_in_one_of_the_reports_years():
    for program in PROGRAMS:
        assert {year for result in program.results for year in result.axes.get("year", ())} <= set(YEARS)


def test_a_setting_is_described_in_the_reports_years():
    meanings = {setting.field.name: setting.field.meaning for setting in TO_1970.settings}
    assert meanings["AGE1"] == "white males in 1960"
    assert meanings["AGE8"] == "nonwhite females in 1950"
    assert meanings["TOTAL2"] == "all nonwhite males in 1960"
