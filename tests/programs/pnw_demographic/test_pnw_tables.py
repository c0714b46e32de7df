"""The rows of the tables and of a target's file: what is refused or warned of, and at which cell."""

from pathlib import Path

import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.tables import Workbook
from legacy_port.machines.modern import Modern
from legacy_port.programs.core.context import Context
from legacy_port.programs.pnw_demographic import tables
from legacy_port.programs.pnw_demographic.target import read_target


@pytest.fixture
def exported(cli):
    assert cli("deck", "export", "pnw-demographic", "--out", "tables").status == 0


def read_with(table, old, new):
    file = Path("tables", f"{table}.csv")
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new, 1))
    log = Log("collect")
    return tables.from_tables(Workbook("tables", log)), [str(message) for message in log.messages]


@pytest.mark.usefixtures("exported")
class TestTables:
    def test_a_doubtful_value_is_named_by_its_own_age(self):
        _, (warning,) = read_with("by_age", "0.0125", "12.5")
        assert "(column age_45): DLHDM is 12.5" in warning

    def test_a_mark_may_be_left_empty(self):
        inputs, said = read_with("jobs", "printed", "")
        assert inputs.provenance["JOBS", 1960] == ("", "TABLE 4")
        assert inputs.provenance["JOBS", 1970] == ("printed", "TABLE 4")
        assert said == []

    @pytest.mark.parametrize(("table", "old", "new"), [("by_age", "DLHDM", "TITLE"), ("by_size", "HSHARE", "MDT")])
    def test_a_row_of_another_table_does_not_belong(self, table, old, new):
        _, said = read_with(table, old, new)
        assert f"(column name): '{new}' does not belong in this table" in said[0]

    def test_the_title_belongs_to_the_constants_alone(self):
        _, said = read_with("by_age", "DLHDM", "TITEL")
        assert "TITLE" not in said[0]
        assert Path("tables/README.txt").read_text().count("TITLE, ") == 1

    @pytest.mark.parametrize("table", ["jobs", "target"])
    def test_jobs_and_the_target_may_each_be_left_out(self, table):
        Path("tables", f"{table}.csv").unlink()
        assert tables.from_tables(Workbook("tables", Log())).dates[table.upper()] == []


def target_of(given):
    log = Log("collect")
    return read_target(given, Context(Modern(), log)), [str(message) for message in log.messages]


@pytest.fixture
def goal(tmp_path):
    def write(*rows):
        (tmp_path / "goal.csv").write_text("\n".join(["year,population", *rows]))
        return tmp_path / "goal.csv"

    return write


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("70,5", "row 3 (column year): year is 70"),
        ("1980,-5", "row 3 (column population): population is -5"),
        ("1970.50,6", "row 3: repeats row 2"),
    ],
)
def test_a_slip_in_a_targets_file_is_named_once_at_its_cell(goal, row, message):
    _, (said,) = target_of(goal("1970.5,5", row))
    assert message in said


def test_a_targets_file_must_be_there_and_have_rows(goal, tmp_path):
    with pytest.raises(InputError, match="there is no such file; the target is low, high, average"):
        target_of(tmp_path / "goal.csv")
    with pytest.raises(InputError, match="there are no rows under the header"):
        target_of(goal())


@pytest.mark.parametrize(("given", "message"), [({70: 5}, "year is 70"), ({1970: -5}, "TARGET is -5")])
def test_a_slip_in_a_mapping_is_warned_of_and_kept(given, message):
    target, (warning,) = target_of(given)
    assert target == given
    assert warning.startswith(message)


def test_a_forecast_is_named_in_any_case():
    target, _ = target_of("High")
    assert target[1970] == 7_540_328  # Table A2


def test_the_names_and_columns_of_the_tables():
    ages = "age_18,age_25,age_30,age_45,age_65"
    assert {table.name: ",".join(table.columns) for table in tables.TABLES} == {
        "constants": "name,value,mark,source,meaning",
        "by_age": f"name,{ages},mark,source,meaning",
        "by_size": f"name,size,{ages},mark,source,meaning",
        "jobs": "year,jobs,mark,source",
        "female_participation": f"year,{ages},mark,source",
        "target": "year,population,mark,source",
    }
