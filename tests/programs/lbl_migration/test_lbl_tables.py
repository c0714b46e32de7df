"""The rows of Berkeley's tables: what an empty cell means in each, and which rows are refused."""

import math
from pathlib import Path

import numpy as np
import pytest

from legacy_port import InputError, limits
from legacy_port.cardio import bulk_tables
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.tables import Workbook
from legacy_port.programs.lbl_migration import tables
from tests.programs.lbl_migration.lbl_decks import given, prepared, series

BY_NAME = {table.name: table for table in tables.TABLES}
TARGET = "A,white,male,1975,100,1,2,3"
RATES = ",.5" * 16


@pytest.fixture(params=[1, math.inf], ids=["by column", "by row"], autouse=True)
def _either_way(request, monkeypatch, tmp_path):
    monkeypatch.setattr(bulk_tables, "_MANY_ROWS", request.param)
    monkeypatch.chdir(tmp_path)
    Path("tables").mkdir()


def read(**rows):
    for name, lines in ({"targets": [TARGET], "past_migration": ["A,white,male" + RATES]} | rows).items():
        Path("tables", f"{name}.csv").write_text("\n".join([",".join(BY_NAME[name].columns), *lines]))
    log = Log("collect")
    return tables.from_tables(Workbook("tables", log)), [f"{said.severity}: {said}" for said in log.messages]


def test_targets_and_past_rates_are_all_that_is_needed():
    inputs, said = read()
    assert inputs.arrays["P"].ravel().tolist() == [1, 2, 3]
    assert np.isnan(inputs.arrays["BIRTHS"]).all()
    assert said == []
    Path("tables/past_migration.csv").unlink()
    with pytest.raises(InputError, match="past_migration"):
        tables.from_tables(Workbook("tables", Log()))


@pytest.mark.parametrize(
    ("table", "row", "message"),
    [
        ("targets", ",white,male,1975,100,1,2,3", "(column area): the cell is empty; every row needs its area"),
        ("targets", "A,,male,1975,100,1,2,3", "(column race): the cell is empty; every row needs its race"),
        ("targets", "B,white,male,1975,,1,2,3", "(column total): "),
        ("targets", "A,white,male,10000,100,1,2,3", ": the year is 10000"),
        ("population", ",white,male" + RATES, "(column area): the cell is empty; every row needs its area"),
        ("survival", ",,male," + RATES, "(column race): the cell is empty; every row needs its race"),
        ("births", "A,white,male,1980,5", ": A, white males have no target for this year"),
        ("patterns", ".13,CS" + "," * 13, "(column slope): the slope is .09, .12 or .15, not 0.13"),
    ],
)
def test_a_bad_row_is_one_error_at_its_cell(table, row, message):
    _, (error,) = read(**{table: [row, TARGET] if table == "targets" else [row]})
    assert error.startswith(f"error: tables/{table}.csv, row 2")
    assert message in error


def test_rates_without_an_area_or_a_year_serve_all_and_fertility_is_the_females():
    targets = [TARGET, "B,white,female,1975,100,1,2,3"]
    inputs, said = read(targets=targets, survival=[",white,male," + RATES], fertility=["B,white," + ",.1" * 8])
    assert inputs.arrays["SR"][:, 0, 0, 0, 0].tolist() == [0.5, 0.5]
    assert inputs.arrays["FR"][1, 0, 1, 0, 2:10].tolist() == [0.1] * 8
    assert said == []


def test_empty_cells_are_no_students_with_a_warning_but_are_missing_people_without_one():
    inputs, (warning,) = read(students=["A,white,male,5,,,8"], population=["A,white,male," + ",5" * 15])
    assert "students.csv, row 2 (column age_20): the row's empty cells are taken as 0" in warning
    assert inputs.arrays["ST"][0, 0, 0, 3:7].tolist() == [5, 0, 0, 8]
    assert math.isnan(inputs.arrays["BASE"][0, 0, 0, 0])


@pytest.mark.parametrize(
    ("table", "rows"),
    [
        ("births", ["A,white,male,1975,5", "A,white,male,1975,6"]),
        ("patterns", [".12,CS,.1" + "," * 12, ".12,CS,.2" + "," * 12]),
        ("control_totals", ["A,1975,5", "A,1975,6"]),
    ],
)
def test_a_row_that_is_given_twice_is_an_error(table, rows):
    _, said = read(**{table: rows})
    assert said[0].startswith(f"error: tables/{table}.csv, row 3")


def test_the_size_is_counted_before_any_figure_is_read(monkeypatch):
    # 2 areas, 1 race, 2 sexes and 1 interval.
    targets = ["A,white,female,1975,many,1,2,3", "B,WHITE,male,1975,100,1,2,3"]
    monkeypatch.setattr(limits, "GROUP_INTERVALS", 4)
    read(targets=targets)
    monkeypatch.setattr(limits, "GROUP_INTERVALS", 3)
    with pytest.raises(InputError, match="4 is over the limit of 3"):
        tables.from_tables(Workbook("tables", Log()))


def test_only_the_tables_that_stop_short_of_the_open_cohort_have_an_oldest_age():
    oldest = {table.name: table.oldest for table in tables.TABLES if table.oldest}
    assert oldest == {"fertility": 49, "students": 34, "patterns": 64}


def test_what_is_not_given_is_exported_as_0_for_students_and_as_an_empty_cell_for_people():
    inputs, _ = prepared([*given(), "ST            20       7", *series("BASE", ["", *[5] * 15])])
    exported = tables.to_tables(inputs)
    assert exported[BY_NAME["students"]] == [["A", "white", "male", [0, 7, 0, 0]]]
    assert exported[BY_NAME["population"]] == [["A", "white", "male", [None, *[5] * 15]]]
    assert exported[BY_NAME["births"]] == []


def test_births_join_the_target_of_their_group_and_year():
    inputs, _ = read(births=["A,white,male,1975,50"])
    assert inputs.arrays["BIRTHS"].item() == 50
    assert inputs.arrays["P"].ravel().tolist() == [1, 2, 3]


def test_a_row_is_known_by_its_group_and_by_its_year_if_it_has_one():
    group = ("area", "race", "sex")
    assert {table.name: tuple(table.key_columns) for table in tables.TABLES} == {
        **dict.fromkeys(["past_migration", "population", "students", "armed_forces"], group),
        **dict.fromkeys(["targets", "survival", "survived", "observed", "births"], (*group, "year")),
        "fertility": ("area", "race", "year"),
        "control_totals": ("area", "year"),
        "military_areas": ("area",),
        "patterns": ("slope", "pattern"),
    }


def test_control_totals_are_read_and_exported_by_area_and_year():
    inputs, _ = read(control_totals=["a,1977,110"])
    assert inputs.arrays["CONTROL"][0, 1] == 110
    assert tables.to_tables(inputs)[tables.CONTROLS] == [["A", 1977, [110]]]


def test_an_unknown_sex_is_an_error_at_its_cell():
    _, (error,) = read(population=["A,white,both" + RATES])
    assert error.startswith("error: tables/population.csv, row 2 (column sex)")
