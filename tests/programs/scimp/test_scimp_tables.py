"""The rows and cells of SCIMP's tables: what may be left out, what replaces what, and what is exported."""

from pathlib import Path

import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.tables import Workbook
from legacy_port.programs.scimp import tables
from legacy_port.programs.scimp.variables import XMISS, YEAR

HEADERS = {
    "population": "age,non_native_male,non_native_female,native_male,native_female",
    "series": "year,DDL,DIMPT,EMA,EMG,EMM,EMX,ODL,OIMPT,REV,XREV",
    "starting_values": "variable,age,sex,race,value",
    "area": "year,employed,labour_force,name",
}
YEAR_0 = "0,,,,40,,,,,,"
YEAR_1 = "1,1,2,3,4,5,6,7,8,9,10"


@pytest.fixture(autouse=True)
def _empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("tables").mkdir()


def book(**rows):
    """Tables for 140 people and one year, with these in their place or beside them."""
    rows = {"population": [f"{age},1,2,3,4" for age in range(0, 70, 5)], "series": [YEAR_0, YEAR_1]} | rows
    for table, lines in rows.items():
        Path("tables", f"{table}.csv").write_text("\n".join([HEADERS[table], *lines]))
    return Workbook("tables", Log("collect"))


def read(**rows):
    opened = book(**rows)
    return tables.from_tables(opened), [f"{said.severity}: {said}" for said in opened.log.messages]


def at_the_start(inputs, name):
    return YEAR.view(inputs.words[0], name)


def test_year_0_has_the_populations_sum_no_migrants_and_only_the_series_that_are_given():
    inputs, said = read()
    assert at_the_start(inputs, "BPOPP") == 14 * (1 + 2 + 3 + 4)
    assert not at_the_start(inputs, "OEM").any()
    assert YEAR.view(inputs.words, "EMG").tolist() == [40, 4]
    assert YEAR.view(inputs.words, "EMA").tolist() == [XMISS, 3]
    assert inputs.base_year is None
    assert inputs.place_of("BPOP").file.endswith("population.csv")
    assert said == []


def test_a_blank_after_year_0_is_an_error():
    _, (error,) = read(series=[YEAR_1.replace(",4,", ",,")])
    assert error.startswith("error: tables/series.csv, row 2 (column EMG)")


@pytest.mark.parametrize(("year", "horizon"), [(0, 1), (999, 999)])
def test_the_last_row_sets_the_horizon_which_is_at_least_a_year(year, horizon):
    inputs, said = read(series=[f"{year}{YEAR_1[1:]}"])
    assert inputs.horizon == horizon
    assert said == []


@pytest.mark.parametrize("year", [-1, 1000])
def test_an_impossible_year_is_an_error_and_spoils_no_year_of_the_run(year):
    inputs, (error,) = read(series=[YEAR_1, f"{year},0,0,0,0,0,0,0,0,0,0"])
    assert "row 3 (column year): years count from 0, the start, to at most 999" in error
    assert YEAR.view(inputs.words, "EMG")[1:].tolist() == [4]


def test_starting_values_go_to_their_cohorts():
    rows = ["OEM,25,male,native,7", "OEM,25,male,non-native,6", "TOEM,,,,13", "EMA,,,,5"]
    inputs, said = read(starting_values=rows)
    assert at_the_start(inputs, "OEM")[5].tolist() == [[6, 7], [0, 0]]
    assert at_the_start(inputs, "TOEM") == 13
    assert at_the_start(inputs, "EMA") == 5
    assert inputs.place_of("TOEM").number == 4
    assert said == []


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("BPOP,0,male,native,9", "(column value): this replaces the value in the table population"),
        ("EMG,,,,9", "(column value): this replaces the value in the table series"),
        ("TOEM,,male,,9", "row 2: TOEM is a single number, so its age, sex and race must be empty"),
    ],
)
def test_a_starting_value_that_replaces_another_or_has_no_place_is_named(row, message):
    _, (said,) = read(starting_values=[row])
    assert said.endswith(message)


@pytest.mark.parametrize("table", ["population", "series", "starting_values"])
def test_a_row_that_is_given_twice_is_an_error(table):
    rows = {
        "population": [f"{age},{row},2,3,4" for row, age in enumerate([0, *range(0, 70, 5)])],
        "series": [YEAR_1, "1,0,0,0,0,0,0,0,0,0,0"],
        "starting_values": ["TOEM,,,,1", "TOEM,,,,2"],
    }
    _, said = read(**{table: rows[table]})
    assert said[0].startswith(f"error: tables/{table}.csv, row 3: repeats row 2")


@pytest.mark.parametrize("year", [1000, 9999])
def test_the_area_dates_year_0(year):
    assert tables.read_area(book(area=[f"{year},0,,Nome"])) == (year, 0, None, "Nome")
    assert read()[0].base_year == year


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["999,,,"], r"row 2 \(column year\): the year is a calendar year"),
        (["10000,,,"], r"row 2 \(column year\): the year is a calendar year"),
        (["1980,,,", "1990,,,"], "row 3: this table has one row"),
    ],
)
def test_an_area_has_one_row_and_a_year_of_four_digits(rows, message):
    with pytest.raises(InputError, match=message):
        read(area=rows)


def test_export_gives_back_the_date_the_blanks_and_only_the_unusual_starting_values():
    inputs, _ = read(starting_values=["OEM,25,male,native,7", "TOEM,,,,13", "DEME,,,,0"], area=["1990,,,"])
    at_the_start(inputs, "OENR")[...] = XMISS
    exported = tables.to_tables(inputs)
    assert exported[tables.STARTING] == [["OEM", 25, "male", "native", 7], ["TOEM", None, None, None, 13]]
    assert exported[tables.SERIES][0] == [0, [None, None, None, 40, None, None, None, None, None, None]]
    assert exported[tables.AREA] == [[1990, None, None, None]]


def test_people_who_are_not_given_are_not_in_the_usual_sum():
    inputs, _ = read()
    at_the_start(inputs, "BPOP")[0, 0, 0] = XMISS
    at_the_start(inputs, "BPOPP")[...] = 139
    assert tables.to_tables(inputs)[tables.STARTING] == []


def test_a_saved_history_cannot_be_exported():
    inputs, _ = read()
    inputs.saved_fixes = frozenset()
    with pytest.raises(InputError, match="is a saved history and no deck"):
        tables.to_tables(inputs)


def test_a_count_may_be_nobody_but_no_fewer():
    nobody = [f"{age},0,0,0,0" for age in range(0, 65, 5)]
    assert read(population=[*nobody, "65,1,0,0,0"], area=["1980,0,0,"])[1] == []
    _, said = read(population=[*nobody, "65,2,0,0,-1"], area=["1980,-1,-1,"])
    assert [text.split("(column ")[1].split(")")[0] for text in said] == ["native_female", "employed", "labour_force"]
