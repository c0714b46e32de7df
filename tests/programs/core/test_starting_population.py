"""The Alaska models' starting population, from a table by race and sex or by sex alone."""

import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field
from legacy_port.cardio.tables import Table, Workbook
from legacy_port.programs.core.cohorts import AGE, GROUP_COLUMNS, read_population

TABLE = Table("population", "", (AGE, Field("population", labels=GROUP_COLUMNS)), keys=1)
GROUPS = "non_native_male,non_native_female,native_male,native_female"


def read(folder, columns, figures, log):
    rows = [f"{age},{figures}" for age in range(0, 70, 5)]
    (folder / "population.csv").write_text("\n".join([f"age,{columns}", *rows]))
    return read_population(Workbook(folder, log), TABLE)


def test_the_columns_are_named_so_that_any_program_can_read_them():
    assert ",".join(GROUP_COLUMNS) == GROUPS


def test_races_are_used_if_they_are_there_even_beside_totals_by_sex(tmp_path):
    log = Log()
    assert read(tmp_path, f"{GROUPS},male,female", "1,2,3,4,4,6", log)[13].tolist() == [[1, 3], [2, 4]]
    assert log.texts("note") == ()


def test_without_races_everyone_is_non_native_and_a_group_may_be_empty(tmp_path):
    log = Log()
    assert read(tmp_path, "male,female", "0,7", log)[13].tolist() == [[0, 0], [7, 0]]
    assert log.texts("warning") == ()


def test_a_negative_group_draws_a_warning(tmp_path):
    log = Log()
    read(tmp_path, "male,female", "-1,7", log)
    assert "population is -1, where 0 or more is expected (residents; the unit is persons)" in log.texts("warning")[0]


def test_a_table_that_fits_neither_form_is_told_of_the_full_one(tmp_path):
    with pytest.raises(InputError, match="native_female"):
        read(tmp_path, "non_native_male,non_native_female,native_male", "1,2,3", Log())
