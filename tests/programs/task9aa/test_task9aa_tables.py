"""The rows and cells of TASK9AA's tables: which must be there, and where each goes."""

import shutil
from pathlib import Path

import pytest

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.tables import Workbook
from legacy_port.cli.main import main
from legacy_port.programs.task9aa import tables


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kenai") / "tables"
    assert main(["deck", "export", "task9aa", "--out", str(folder)]) == 0
    return folder


@pytest.fixture(autouse=True)
def _own_copy(exported, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(exported, "tables")


def rows_of(table):
    return Path("tables", f"{table}.csv").read_text().splitlines()


def write(table, rows):
    Path("tables", f"{table}.csv").write_text("\n".join([rows_of(table)[0], *rows]))


def read():
    log = Log("collect")
    inputs = tables.from_tables(Workbook("tables", log))
    return inputs, [str(message) for message in log.messages]


def test_cycles_go_by_their_numbers_and_the_highest_ends_the_run():
    write("cycles", ["2,5,6,7,8,9", "1,1,2,3,4,0"])
    inputs, said = read()
    assert inputs.whole("TL") == 2
    assert inputs["CONDEM"].tolist() == [[1, 2], [5, 6]]
    assert inputs["OPDEM"].tolist() == [[3, 4], [7, 8]]
    assert inputs["REV"].tolist() == [0, 9]
    assert said == []


@pytest.mark.parametrize(
    ("cycles", "missing"), [([2], "1"), ([1, 4], "2 or 1 more"), ([2, 5], "1 or 2 more"), ([0], "1")]
)
def test_missing_cycles_are_counted_and_have_no_jobs(cycles, missing):
    write("cycles", [f"{cycle},5,5,5,5,5" for cycle in cycles])
    inputs, said = read()
    assert said[-1].endswith(f"cycles.csv: there is no row for cycle {missing}")
    assert inputs["REV"][int(missing[0]) - 1] == 0


def test_the_columns_of_a_table_with_one_input_are_only_the_groups():
    assert rows_of("survival")[0] == "age,non_native_male,non_native_female,native_male,native_female"
    assert rows_of("fertility")[0] == "age,non_native,native"
    assert rows_of("staying")[0].startswith("age,OMR_non_native_male,")


def test_a_rate_that_does_not_apply_is_warned_of_at_its_first_cell_and_is_not_read():
    before, _ = read()
    write("response_rates", [row.replace("spouses,,,", "spouses,.1,.2,") for row in rows_of("response_rates")[1:]])
    inputs, (warning,) = read()
    assert "row 5 (column CONSLB_skilled): CONSLB has no rate for spouses" in warning
    assert inputs.vector.tolist() == before.vector.tolist()


def test_an_impossible_constant_is_an_error_at_its_cell_and_takes_its_default():
    write("constants", [row.replace("SL,2", "SL,3") for row in rows_of("constants")[1:]])
    inputs, (error,) = read()
    assert "(column value): SL is 3, and must be a whole number from 1 to 2" in error
    assert inputs["SL"] == 2


def test_without_the_table_of_starting_migrants_there_are_none():
    Path("tables/starting_migrants.csv").unlink()
    inputs, said = read()
    assert not inputs["SODPIM"].any()
    assert said == []


@pytest.mark.parametrize("table", ["population", "cycles", "survival", "response_rates", "constants"])
def test_a_row_that_is_given_twice_is_an_error(table):
    _header, first, *rest = rows_of(table)
    write(table, [first, *rest, first.replace(",", ",1", 1)])
    _, said = read()
    assert f"{table}.csv, row {len(rest) + 3}: repeats row 2" in said[0]


def test_each_kind_of_migrant_has_a_table_that_begins_with_its_workers():
    kinds = ["development_migrants", "development_secondary", "operations_migrants", "operations_secondary"]
    assert [rows_of(table)[0].split(",")[1] for table in kinds] == [
        f"{workers}_non_native_male" for workers in ("IMGWAS", "SIMGWS", "OIMGWS", "SOMGWS")
    ]


def test_a_constant_in_the_wrong_unit_is_warned_of_at_its_cell_and_kept():
    write("constants", [row.replace("GRV,0.732", "GRV,73.2") for row in rows_of("constants")[1:]])
    inputs, (warning,) = read()
    assert "(column value): GRV is 73.2" in warning
    assert inputs["GRV"] == 73.2
