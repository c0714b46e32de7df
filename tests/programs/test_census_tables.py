"""Every program takes a census's own age groups, and notices a total among its areas."""

import csv
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import legacy_port
from legacy_port import InputError

FIVES = [f"{age}-{age + 4}" for age in range(0, 75, 5)]


def grid(path):
    return list(csv.reader(Path(path).read_text().splitlines()))


def save(path, rows):
    Path(path).parent.mkdir(exist_ok=True)
    with Path(path).open("w", newline="") as file:
        csv.writer(file).writerows(rows)


def split_column(path, column, first, second):
    """Replace one column of people with two that add up to it."""
    header, *rows = grid(path)
    at = header.index(column)
    header[at : at + 1] = first, second
    for row in rows:
        row[at : at + 1] = float(row[at]) / 2, float(row[at]) / 2
    save(path, [header, *rows])


def counties(sizes, oldest=("75+",), parts=(1,)):
    """Tables for the Tennessee job. A county of size 1 has 32,000 people and 13,500 jobs."""
    people = [["fips", "year", "race", "sex", *FIVES, *oldest]]
    jobs = [["county", "year", "employed"]]
    workers = [["county", "year", "sex", "workers"]]
    for county, size in sizes.items():
        counts = [1000 * size * share for share in [1] * len(FIVES) + list(parts)]
        people += [[county, year, "all", sex, *counts] for year in (2010, 2020) for sex in ("Males", "Females")]
        jobs += [[county, 2010, 13000 * size], [county, 2020, 13500 * size]]
        workers.append([county, 2020, "both sexes", 14300 * size])
    for name, rows in (("population", people), ("employment", jobs), ("labour_force_totals", workers)):
        save(f"counties/{name}.csv", rows)


def job(cli):
    return cli("job", "tennessee", "--population", "counties", "--fix", "all", "--out", "out")


def people_in_2020():
    return next(float(row[-1]) for row in grid("out/tn-population-accumulation.csv") if row[:2] == ["TPOP", "2020"])


def test_tennessees_oldest_groups_are_added_once(cli):
    counties({47001: 1}, ("75-79", "80 to 84 years", "85+ years"), (0.5, 0.3, 0.2))
    assert job(cli).status == 0
    assert people_in_2020() == 32000
    counties({47001: 1}, ("75+", "85+"), (1, 0.2))
    assert "'75+' and '85+' overlap" in job(cli).err


@pytest.mark.parametrize(
    ("sizes", "message"),
    [
        ({47001: 1, 47003: 1, 47000: 2}, "county 47000 is the sum of the other"),
        ({999: 2, 1: 1, 3: 1}, "county 999 is the sum of the other"),
        ({1: 1, 2: 4, 3: 1, 4: 2}, "county 2 is the sum of the other"),
        ({47000: 50, 47001: 1}, "county 47000 has the code and the size of a whole state"),
    ],
)
def test_a_state_among_counties_is_refused(cli, sizes, message):
    counties(sizes)
    ran = job(cli)
    assert ran.status == 2
    assert message in ran.err


def test_a_county_that_equals_just_two_others_draws_a_warning(cli):
    counties({1: 1, 2: 2, 3: 3})
    assert "county 3 is the sum of the other" in job(cli).err
    assert people_in_2020() == 6 * 32000


@pytest.mark.parametrize(
    ("program", "table", "column", "narrower"),
    [
        ("tn-population-1970", "labour_force", "age_45", ("45 to 54", "55 to 64")),
        ("tn-population-1980", "population", "age_0", ("<1", "1-4")),
        ("lbl-migration", "population", "age_75", ("75-84", "85 and over")),
    ],
)
def test_narrower_columns_give_the_same_run(cli, program, table, column, narrower):
    cli("deck", "export", program, "--out", "own")
    before = cli("run", program, "own", "--csv", "-")
    split_column(f"own/{table}.csv", column, *narrower)
    assert before.status == 0
    assert cli("run", program, "own", "--csv", "-") == before


def test_battelles_rates_take_only_its_own_groups(cli):
    cli("deck", "export", "pnw-demographic", "--out", "own")
    before = cli("run", "pnw-demographic", "own", "--csv", "-")
    table = Path("own/by_age.csv")
    table.write_text(table.read_text().replace("age_30,", "30-44,"))
    assert cli("run", "pnw-demographic", "own", "--csv", "-") == before
    table.write_text(table.read_text().replace("30-44,", "30-34,"))
    assert "nothing covers 35-44" in cli("run", "pnw-demographic", "own").err


def test_task9aas_rates_take_ages_as_ranges(cli):
    cli("deck", "export", "task9aa", "--out", "own")
    before = legacy_port.run("task9aa", "own")["TTPOP"]
    header, *rows = grid("own/survival.csv")
    for row, label in zip(rows, [*FIVES[:13], "65 and over"], strict=True):
        row[0] = label
    save("own/survival.csv", [header, *reversed(rows)])
    assert np.array_equal(legacy_port.run("task9aa", "own")["TTPOP"], before)


def test_the_hand_method_adds_up_narrower_rows(cli):
    cli("worksheets", "--export", "own")
    before = cli("worksheets", "own", "--csv", "-")
    header, *rows = grid("own/labour_force.csv")
    sex, age, people, workers, factor = rows.pop(4)
    assert age == "45"
    rows += [[sex, "45-54", float(people) - 7, float(workers) - 5, factor], [sex, "55-64", 7, 5, factor]]
    save("own/labour_force.csv", [header, *rows])
    assert before.status == 0
    assert cli("worksheets", "own", "--csv", "-") == before


def test_the_hand_method_notices_a_total_among_industries(cli):
    cli("worksheets", "--export", "own")
    rows = grid("own/industries.csv")
    totals = [sum(float(row[column]) for row in rows[1:]) for column in (1, 2)]
    save("own/industries.csv", [*rows, ["nonfarm", *totals]])
    assert "this row is the sum of the others" in cli("worksheets", "own").err


def berkeley_with(areas):
    """Berkeley's exported tables for just their first area, under new names and at new sizes."""
    for path in Path("own").glob("*.csv"):
        header, *rows = grid(path)
        if header[0] == "area" and rows and rows[0][0]:
            kept = [row for row in rows if row[0] == grid("own/past_migration.csv")[1][0]]
            copies = [[name, *row[1:]] for name in areas for row in kept]
            for row in copies if path.stem == "targets" else ():
                row[4:] = [float(cell) * areas[row[0]] for cell in row[4:]]
            save(f"areas/{path.name}", [header, *copies])
        else:
            save(f"areas/{path.name}", [header, *rows])


def test_berkeley_warns_of_an_area_that_is_the_sum_of_the_others(cli):
    cli("deck", "export", "lbl-migration", "--out", "own")
    berkeley_with({"North": 1, "South": 1.5, "Utah": 2.5})
    assert "the area Utah seems to be the sum" in cli("run", "lbl-migration", "areas").err
    berkeley_with({"North": 1, "South": 1.5, "Utah": 2})
    assert "seems to be the sum" not in cli("run", "lbl-migration", "areas").err


def test_berkeley_says_where_an_empty_cell_is_zero(cli):
    cli("deck", "export", "lbl-migration", "--out", "own")
    assert not any("empty cells" in text for text in legacy_port.run("lbl-migration", "own").warnings)
    group = grid("own/targets.csv")[1][:3]
    save("own/students.csv", [["area", "race", "sex", "15-19", "20-24", "25-29", "30-34"], [*group, 5, "", 5, 5]])
    warnings = legacy_port.run("lbl-migration", "own").warnings
    assert any("(column 20-24): the row's empty cells are taken as 0" in text for text in warnings)


def test_a_single_number_of_scimps_has_no_age(cli):
    cli("deck", "export", "scimp", "--out", "own")
    save("own/starting_values.csv", [["variable", "age", "sex", "race", "value"], ["BPOPP", 5, "male", "native", 9]])
    with pytest.raises(InputError, match="BPOPP is a single number"):
        legacy_port.run("scimp", "own")


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["scenario,E1,E2", "low,.1"], "the row is short"),
        (["scenario,E1", "low,.1", "low,.2"], "also called 'low'"),
        (["scenario,E1,note", 'low,.1,"draft', "high,.9,"], "a quote"),
        (["scenario;E1;E2", "low;0.1;0.1", "high;0,9;0.9"], "one decimal mark"),
    ],
)
def test_scenarios_are_read_as_tables_are(cli, lines, message):
    Path("cases.csv").write_text("\n".join(lines))
    ran = cli("sweep", "scimp", "--scenarios", "cases.csv")
    assert ran.status == 2
    assert message in ran.err


def test_a_golden_file_may_be_a_workbook(cli):
    book = openpyxl.Workbook()
    book.active.append(["variable", "year", "value"])
    book.active.append(["TOTPOP", 20, 15099.38])
    book.active.append(["TOTPOP", 5, 10201])
    book.save("golden.xlsx")
    assert cli("verify", "scimp", "--golden", "golden.xlsx").status == 0
    book.active["C2"] = "=15099.38"
    book.save("golden.xlsx")
    assert cli("verify", "scimp", "--golden", "golden.xlsx").status != 0


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["TOTPOP,15099.38"], "row 2: the row is short"),
        (['TOTPOP,20,"15,099"', 'TOTPOP,5,"10,20"'], "'10,20' is out of step"),
    ],
)
def test_golden_files_are_read_as_tables_are(cli, rows, message):
    Path("golden.csv").write_text("\n".join(["variable,year,value", *rows]))
    assert message in cli("verify", "scimp", "--golden", "golden.csv").err
