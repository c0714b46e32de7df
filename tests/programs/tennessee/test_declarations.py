"""The rules that every card, table, result and setting of the Tennessee programs keeps to."""

import re

import pytest

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.tables import Workbook
from legacy_port.programs.tennessee.common.hopper import open_bundled
from legacy_port.programs.tennessee.common.variables import YEARS
from legacy_port.programs.tennessee.job.steps import OPTIONS, PROGRAMS, TO_1970
from legacy_port.programs.tennessee.worksheets.inputs import contents
from legacy_port.programs.tennessee.worksheets.run import BUNDLED

KEYS = {"county", "year", "decade", "race", "sex", "age", "industry", "occupation", "sector", "worksheets"}
OPTIONAL = {
    *("counties", "region", "farm_employment", "covered_employment", "labour_force_totals", "working_ages"),
    *("employment_rate", "survival", "participation_change", "cap", "sprague"),
    *("industry_names", "occupation_names", "occupation_ratios"),
}
RANGES = {
    "XMAXM": (0.5, 1),
    "XMPF": (0.2, 2),
    "FPF": (-0.5, 0.5),
    "change": (-0.5, 2),  # either of those two
    "SPRM": (-1, 1),
    r"RM\d?": (0.1, 1.1),
    r"rate|PR|XMPR\d|FPR\d": (0, 1.5),  # the original lets participation pass 1
    r"AOCC\d?|survival_ratio": (0, 1),
}
"""A rate has one range on its card, in its table and as a setting."""


def check_field(field):
    """Its name can be typed, and a count of people may be zero but not less."""
    assert re.fullmatch(r"[A-Za-z]\w*", field.name)
    if field.unit == "persons" and field.name != "employed_1970":  # which is refused, and not warned of
        assert (field.low, field.high) == (0, None), field
    for names, limits in RANGES.items():
        if re.fullmatch(names, field.name):
            assert (field.low, field.high) == limits, field


def check_table(table):
    """Its name can be a file's, and it is keyed by just its labels."""
    assert re.fullmatch(r"[a-z_]+", table.name)
    labels = [field.name for field in table.fields if field.name in KEYS]
    assert table.keys == len(labels), table.name
    assert list(table.columns)[: table.keys] == labels
    for field in (*table.fields, *table.extras):
        check_field(field)


def bundled(program):
    return program.load(open_bundled(program.study))


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda program: program.name)
def test_what_a_program_reads_and_gives(program):
    inputs = bundled(program)
    assert set(program.to_tables(inputs)) <= set(program.tables)
    for table in program.tables:
        check_table(table)
        assert table.optional == (table.name in OPTIONAL), table.name
    for layout in (*program.layouts, *program.punches):
        for field in layout.fields:
            check_field(field)
    for parameter in program.parameters(inputs).values():
        check_field(parameter.field)
        axes = program.parameter_axes(inputs, parameter)
        if parameter.field.name != "SPRM":  # whose items have no labels
            assert tuple(map(len, axes.values())) == parameter.values.shape, parameter.field
    for result in program.results:
        assert re.fullmatch(r"[A-Z0-9]+", result.field.name)
        assert set(result.axes.get("year", ())) <= set(YEARS)
    assert {headline.variable for headline in program.headlines} <= {field.name for field in program.variables}


def test_what_the_worksheets_read():
    for table in contents(Workbook(BUNDLED, Log())):
        check_table(table)


def test_an_option_is_a_single_word():
    assert [option.name for option in OPTIONS if not option.name.isidentifier()] == []


def test_a_setting_is_described_in_the_reports_years():
    parameters = TO_1970.parameters(bundled(TO_1970))
    assert parameters["AGE1"].field.meaning == "white males in 1960"
    assert parameters["AGE8"].field.meaning == "nonwhite females in 1950"
    assert parameters["TOTAL2"].field.meaning == "all nonwhite males in 1960"
    assert parameters["RM3"].field.meaning == "ten-year survival of white females"
