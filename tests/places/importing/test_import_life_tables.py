"""Survival from life tables, against a constant force of mortality, under which t years' survival is exp(-mu t)."""

import math
from pathlib import Path

import openpyxl
import pytest

from tests.places.importing import publishers as p
from tests.places.importing.publishers import change, table, write

ABRIDGED = [0, 1, *range(5, 105, 5)]
FORCE = {"male": 0.02, "female": 0.01}


def columns(force, ages=ABRIDGED):
    """Age, lx, Lx and Tx."""
    alive = [100_000 * math.exp(-force * age) for age in ages]
    lived = [(living - later) / force for living, later in zip(alive, [*alive[1:], 0], strict=True)]
    return [
        (age, round(lx), round(years), round(lx / force)) for age, lx, years in zip(ages, alive, lived, strict=True)
    ]


def hmd(name, sex, forces):
    lines = [f"Utopia, Life tables (period 5x1), {sex.title()}s\tLast modified: 01 Jan 2025;  Methods Protocol: v6", ""]
    lines.append("  Year    Age     mx     qx    ax      lx      dx      Lx       Tx     ex")
    labels = ["0", "1-4", *(f"{age}-{age + 4}" for age in ABRIDGED[2:-1]), "100+"]
    for year, force in forces.items():
        for label, (_, alive, lived, ahead) in zip(labels, columns(force), strict=True):
            lines.append(f"  {year}  {label}  0.01  0.05  2.50  {alive}  100  {lived}  {ahead}  50.00")
    Path(name).write_text("\n".join(lines))
    return name


def nchs(name, sex):
    book = openpyxl.Workbook()
    book.active.append([f"Table 2. Life table for {sex}s: Utopia, 2019"])
    book.active.append(
        [
            None,
            "Number surviving to age x",
            "Person-years lived between ages x and x + 1",
            "Total number of person-years lived above age x",
        ]
    )
    book.active.append(["Age (years)", "lx", "Lx", "Tx"])
    for age, *figures in columns(FORCE[sex], range(101)):
        book.active.append([f"{age}\u2013{age + 1}" if age < 100 else "100 and over", *figures])
    book.active.append(["SOURCE: invented."])
    book.save(name)
    return name


def plain(headings=("lx", "nLx")):
    rows = [["sex", "age", *headings]]
    for sex, force in FORCE.items():
        for age, alive, lived, ahead in columns(force):
            figures = {"lx": alive, "nLx": lived, "Tx": ahead, "ex": 1 / force}
            rows.append([sex, age, *map(figures.get, headings)])
    return write("life.csv", rows)


def run(cli, *files, program="tennessee"):
    return cli("deck", "import", program, p.alldata("cc-est2020int-alldata.csv", 12), *files, "--out", "d")


def assert_survival(ran, within=2e-4):
    assert ran.status == 0, ran.err
    rows = table("d/survival.csv")
    assert len(rows) == 4
    for row in rows:
        ratios = [float(row[f"age_{age}"]) for age in range(0, 70, 5)]
        assert ratios == pytest.approx([math.exp(-10 * FORCE[row["sex"]])] * 14, abs=within)


@pytest.mark.parametrize("headings", [("lx", "nLx"), ("nLx",), ("Tx",), ("lx", "nLx", "Tx")])
def test_plain_columns(cli, headings):
    assert_survival(run(cli, plain(headings)))


def test_years_lived_are_estimated_from_lx(cli):
    ran = run(cli, plain(("lx", "ex")))
    assert_survival(ran, within=1e-3)
    assert "estimated from lx" in ran.out


def test_the_oldest_are_estimated_from_a_gompertz_curve(cli):
    def alive(age):
        return 100_000 * math.exp(-0.0001 * 8 / math.log(2) * (2 ** (age / 8) - 1))

    def ahead(age):
        return sum(alive(age + (step + 0.5) / 10) for step in range(700))

    assert run(cli, write("total.csv", [["age", "lx"], *([age, alive(age)] for age in range(0, 80, 5))])).status == 0
    assert float(table("d/survival.csv")[0]["age_65"]) == pytest.approx(ahead(75) / ahead(65), abs=0.003)


def test_the_oldest_cohort_is_everyone_over_65(cli):
    lived = [[age, 1000 - 10 * age] for age in range(0, 85, 5)] + [["85+", 400]]
    assert "serves for each" in run(cli, write("both.csv", [["age", "Lx"], *lived])).err
    row = table("d/survival.csv")[0]
    assert float(row["age_0"]) == 900 / 1000
    assert float(row["age_60"]) == 300 / 400
    assert float(row["age_65"]) == pytest.approx((250 + 200 + 400) / (350 + 300 + 250 + 200 + 400))


def test_nchs(cli):
    assert_survival(run(cli, nchs("Table02.xlsx", "male"), nchs("Table03.xlsx", "female")))


def test_of_many_years_the_latest_up_to_the_census_is_taken(cli):
    files = [hmd(f"{sex[0]}ltper_5x1.txt", sex, {2018: 0.03, 2019: force, 2021: 0.04}) for sex, force in FORCE.items()]
    assert_survival(run(cli, *files))


def test_each_launch_has_its_own_dated_rows(cli):
    files = [hmd(f"{sex}.txt", sex, {2009: 0.03, 2020: force}) for sex, force in FORCE.items()]
    assert run(cli, p.alldata("a.csv", 13, intercensal=True), *files).status == 0
    women = {row["year"]: float(row["age_20"]) for row in table("d/survival.csv") if row["sex"] == "female"}
    assert women == pytest.approx({"2009": math.exp(-0.3), "2020": math.exp(-0.1)}, abs=1e-4)


def test_flawed_life_tables(cli):
    assert "no life table is for females" in run(cli, nchs("a.xlsx", "male")).err
    assert "both have a life table for males" in run(cli, nchs("a.xlsx", "male"), plain()).err
    assert "row 4 (column age): the age 10 is out of turn" in run(cli, change(plain(), "male,5,", "male,10,")).err
    assert "row 4: more are alive" in run(cli, change(plain(), ",90484,", ",99484,")).err
    assert "row 4: Lx is 460,533" in run(cli, change(plain(), ",430533", ",460533")).err
    assert "the years lived add up to" in run(cli, change(plain(("nLx", "Tx")), ",430533", ",460533")).err
    assert "which sex" in run(cli, write("a.csv", [["age", "lx"], [0, 100]])).err
    assert "must reach 75" in run(cli, write("male.csv", [["age", "lx"], [0, 100], [5, 90]])).err
    assert not Path("d").exists()


def test_the_other_programs_take_their_own_intervals(cli):
    options = (plain(), "--area", "47001", "--year", 2020, "--force")
    assert run(cli, *options, program="task9aa").status == 0
    for row in table("d/survival.csv"):
        assert float(row["native_male"]) == pytest.approx(math.exp(-0.1), abs=1e-4)
        assert float(row["non_native_female"]) == pytest.approx(math.exp(-0.05), abs=1e-4)

    assert run(cli, *options, program="pnw-demographic").status == 0
    deaths = next(row for row in table("d/by_age.csv") if row["name"] == "DLHDM")
    assert float(deaths["age_30"]) == pytest.approx(0.015, abs=1e-4)


def test_scimp_survives_a_year_at_a_time(cli):
    import legacy_port

    run(cli, plain(), "--area", "47001", "--year", 2020, program="scimp")
    result = legacy_port.run("scimp", "d", params="d/rates.nml")
    for sex, force in FORCE.items():
        for race in ("native", "non-native"):
            share = result["BP"].sel(year=1, sex=sex, race=race) / result["BPOP"].sel(year=0, sex=sex, race=race)
            assert list(share) == pytest.approx([1 - force] * 14, abs=1e-4)
