"""Each publisher's layout gives the right people and the right year, or is refused with the reason."""

import zipfile
from pathlib import Path

import pytest

from tests.places.importing import publishers as p
from tests.places.importing.publishers import SEXES, change, everyone, persons, table, write


def imported_people(cli, *arguments, area="47003"):
    """The men and the women of one county, in SCIMP's 14 ages."""
    ran = cli("deck", "import", "scimp", *arguments, "--area", area, "--out", "d", "--force")
    assert ran.status == 0, ran.err
    rows = table("d/population.csv")
    return [[float(row[f"non_native_{sex}"]) + float(row[f"native_{sex}"]) for row in rows] for sex in SEXES]


def expected(stamp, count=everyone):
    by_sex = [[count("47003", stamp, sex, group) for group in range(18)] for sex in SEXES]
    return [[*ages[:13], sum(ages[13:])] for ages in by_sex]


def refusal(cli, *arguments, program="scimp"):
    ran = cli("deck", "import", program, *arguments, "--out", "d")
    assert ran.status == 2, ran.out
    assert not Path("d").exists()
    return ran.err


@pytest.mark.parametrize(
    ("name", "last_code", "codes"),
    [
        ("cc-est2007-alldata-47.csv", 10, {2000: 1, 2001: 4, 2007: 10}),
        ("cc-est2009-alldata-47.csv", 12, {2000: 1, 2009: 12}),
        ("cc-est2012-alldata-47.csv", 5, {2010: 1, 2012: 5}),
        ("cc-est2019-alldata-47.csv", 12, {2010: 1, 2011: 4, 2019: 12}),
        ("CC-EST2020-ALLDATA-47.csv", 13, {2010: 1, 2019: 12, 2020: 13}),
        ("CC-EST2020-ALLDATA-47.csv", 14, {2019: 12, 2020: 13}),
        ("cc-est2020int-alldata-47.csv", 12, {2010: 1, 2011: 3, 2019: 11, 2020: 12}),
        ("cc-est2021-alldata-47.csv", 3, {2020: 1, 2021: 3}),
        ("cc-est2024-alldata-47 (1).csv", 6, {2020: 1, 2021: 3, 2024: 6}),
    ],
)
def test_year_codes_of_each_vintage(cli, name, last_code, codes):
    p.alldata(name, last_code)
    for year, code in codes.items():
        assert imported_people(cli, name, "--year", year) == expected(code)


@pytest.mark.parametrize(("year", "code"), [(2000, 1), (2001, 3), (2009, 11), (2010, 12)])
def test_the_intercensal_files_are_known_under_any_name(cli, year, code):
    assert imported_people(cli, p.alldata("a.csv", 13, intercensal=True), "--year", year) == expected(code)
    assert imported_people(cli, p.agesex_5yr("b.csv"), "--year", year) == expected(code)


def test_agesex_with_one_year_needs_no_option(cli):
    assert imported_people(cli, p.agesex("cc-est2019-agesex-47.csv", [12])) == expected(12)
    assert table("d/area.csv")[0]["year"] == "2019"


def test_a_vintage_is_never_guessed(cli):
    p.alldata("people.csv", 6)
    assert "give --vintage" in refusal(cli, "people.csv")
    assert "run from 1 to 5" in refusal(cli, "people.csv", "--vintage", "2023")
    assert "end at 6" in refusal(cli, p.alldata("cc-est2019-alldata.csv", 6))
    assert "are not known" in refusal(cli, p.alldata("cc-est2031-alldata.csv", 3))
    assert "age codes of co-est00int" in refusal(cli, p.alldata("cc-est2020-alldata.csv", 13, intercensal=True))
    assert imported_people(cli, "people.csv", "--vintage", "2013", "--year", 2013) == expected(6)


def test_natives_are_american_indians_alone(cli):
    imported_people(cli, p.alldata("cc-est2021-alldata.csv", 3), "--year", 2021)
    assert table("d/population.csv")[0]["native_female"] == "45"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (
            ",1,1,2457,1227,1230,1007,",
            ",1,1,2457,1227,1230,1008,",
            "row 3 (column TOT_MALE): the races add up to 1,228",
        ),
        (",1,1,2457,1227,1230,1007,", ",1,1,2458,1228,1230,1008,", "row 2 (column WA_MALE): the ages add up to"),
        (",1,1,2457,", ",1,1,2456,", "row 3 (column TOT_POP): the sexes add up to 2,457"),
        (",1,1,2457,", ",1,2,2457,", "row 4: repeats row 3"),
        (",1,1,2457,1227,1230,1007,", ",1,1,2457,1227,1230,1OO7,", "row 3 (column WA_MALE): '1OO7' is not a count"),
        (",1,1,2457,", ",1,1,", "row 3: the row has 23 cells under 24 headings"),
    ],
)
def test_a_damaged_file_of_estimates(cli, old, new, cause):
    name = change(p.alldata("cc-est2021-alldata.csv", 3), old, new)
    assert cause in refusal(cli, name, "--area", "47001", "--year", 2020)


def test_other_states_are_passed_over(cli):
    name = p.alldata("cc-est2021-alldata.csv", 3, counties=("06003", "47003"))
    assert imported_people(cli, name, "--year", 2021) == expected(3)
    assert imported_people(cli, name, "--year", 2021, area="6003") == expected(3)


@pytest.mark.parametrize("year", [1974, 1980])
def test_the_1970s_and_1980s(cli, year):
    def three_races(*keys):
        return sum(persons(*keys, race) for race in range(3))

    assert imported_people(cli, p.early("a.csv", year)) == expected(year - 1970, three_races)


def test_the_1990s(cli):
    lines = [
        f"93 47003 {age:2} {group} {origin} {1000 * origin + 10 * group + age:6}\n"
        for age in range(19)
        for group in range(1, 9)
        for origin in (1, 2)
    ]
    Path("a.txt").write_text("".join(lines[:-1]))
    assert "303 of its 304 lines" in refusal(cli, "a.txt")
    Path("a.txt").write_text("".join([*lines[:-1], lines[0]]))
    assert "line 304: repeats line 1" in refusal(cli, "a.txt")
    Path("a.txt").write_text("".join(lines))
    men, _ = imported_people(cli, "a.txt")
    assert men[1] == 4 * 3000 + 2 * (10 + 30 + 50 + 70) + 8 * 2
    assert table("d/population.csv")[0]["native_female"] == str(1060 + 2060 + 1061 + 2061)
    assert table("d/area.csv")[0]["year"] == "1993"


def test_a_lost_row_of_the_1970s(cli):
    Path("a.csv").write_text("".join(Path(p.early("a.csv", 1970)).read_text().splitlines(True)[:-1]))
    assert "no row for other females" in refusal(cli, "a.csv", "--area", "47003")


@pytest.mark.parametrize(
    ("name", "number", "year"),
    [
        ("ACSDT5Y2020.B01001-Data.csv", "B01001", "2020"),
        ("DECENNIALDHC2020.P12-Data.csv", "P12", "2020"),
        ("DECENNIALSF12010.P12_2024-05-01T101010.csv", "P12", "2010"),
    ],
)
def test_two_header_rows(cli, name, number, year):
    assert imported_people(cli, p.two_headers(name, number)) == expected(0)
    assert table("d/area.csv")[0]["year"] == year


@pytest.mark.parametrize("kinds", [("!!Estimate", "!!Margin of Error"), ("",)])
def test_grouped_labels_are_joined_by_name(cli, kinds):
    name = p.grouped("ACSDT1Y2019.B01001-2023-01-02T030405.csv", kinds=kinds)
    assert imported_people(cli, name, area="Birch County, Tennessee") == expected(0)
    assert imported_people(cli, name, p.laus(2019)) == expected(0)
    assert table("d/area.csv")[0]["employed"] == str(p.employed("47003", 2019))


def test_s0101_with_grouped_labels(cli):
    whose = ("Total", "Percent", "Male", "Percent Male", "Female", "Percent Female")

    def line(label, groups):
        men, women = (sum(everyone("47003", 0, sex, group) for group in groups) for sex in SEXES)
        return [label, f"{men + women:,}", "5.0%", f"{men:,}", "5.0%", f"{women:,}", "5.0%"]

    rows = [["Label (Grouping)", *(f"Birch County, Tennessee!!{who}!!Estimate" for who in whose)]]
    rows += [line("Total population", range(18)), ["AGE", *[""] * 6]]
    rows += [line(label, [group]) for group, label in enumerate(p.FIVE_YEARS)]
    rows += [["SELECTED AGE CATEGORIES", *[""] * 6], line("5 to 14 years", [1, 2]), line("75 years and over", [15])]
    assert imported_people(cli, write("ACSST1Y2021.S0101.csv", rows), area="birch") == expected(0)


def test_factfinder_s0101_in_percentages(cli):
    labels = [
        f"{sex}; Estimate; {what}"
        for sex in ("Male", "Female")
        for what in ["Total population", *(f"AGE - {age}" for age in p.FIVE_YEARS)]
    ]
    shares = [10.1, 4.9, *[5.5] * 15, 2.5]
    rows = [
        ["GEO.id", "GEO.id2", "GEO.display-label", *(f"HC02_EST_VC{n:02}" for n in range(len(labels)))],
        ["Id", "Id2", "Geography", *labels],
        ["0500000US47003", "47003", "Birch County, Tennessee", "2000(r123)", *shares, 3000, *shares],
    ]
    men, women = imported_people(cli, write("ACS_15_5YR_S0101_with_ann.csv", rows))
    assert men[:3] == [202, 98, 110]
    assert women[0] == 303
    assert sum(men) == 2000
    assert "estimated from them" in Path("d/README.txt").read_text()
    assert table("d/area.csv")[0]["year"] == "2015"


def test_a_table_without_a_year_asks_for_one(cli):
    p.two_headers("data.csv", "B01001")
    assert "nothing in the file says what year" in refusal(cli, "data.csv", "--area", "47003")
    assert imported_people(cli, "data.csv", "--year", 2017) == expected(0)


def test_a_census_table_is_held_to_its_totals(cli):
    name = change(p.two_headers("ACSDT5Y2020.B01001-Data.csv", "B01001"), ",50,", ",51,")
    assert "row 3 (column B01001_002E): the ages of males in Alder" in refusal(cli, name, "--area", "47001")


def test_files_without_what_is_needed_say_what_to_download(cli):
    totals = write("a.csv", [["Label (Grouping)", "Birch County, Tennessee!!Estimate"], ["Total", "1,234"]])
    whites = p.two_headers("ACSDT5Y2020.B01001A-Data.csv", "B01001A")
    races = write(
        "b.csv", [["SUMLEV", "STATE", "COUNTY", "CTYNAME", "SEX", "ORIGIN", "RACE", "POPESTIMATE2000"], [50] * 8]
    )
    wide = write("c.csv", [["fips", "name", "pop1990"], [47003, "Birch", 1234]])
    for name in (totals, whites, races, wide, write("e.csv", [["what", "ever"], [1, 2]]), p.laus(2010)):
        assert "cc-est2024-alldata" in refusal(cli, name)
    assert "laucnty10.xlsx" in refusal(cli, p.bea("CAINC1.csv", total=None))
    assert "is empty" in refusal(cli, write("f.csv", []))
    with zipfile.ZipFile("g.zip", "w") as archive:
        archive.write(whites)
    assert f"unpack it, and give the table in it, such as {whites}" in refusal(cli, "g.zip")


@pytest.mark.parametrize("suffix", ["txt", "xlsx"])
def test_laus(cli, suffix):
    imported_people(cli, p.agesex("cc-est2019-agesex.csv", [1]), p.laus(2010, suffix=suffix))
    assert table("d/area.csv") == [
        {"year": "2010", "employed": "16700", "labour_force": "17500", "name": "Birch County"}
    ]


def test_damaged_laus(cli):
    assert "add up to 17,500" in refusal(cli, change(p.laus(2010), "17,500", "17,502"))
    assert "row 6: a county's row should have" in refusal(cli, change(p.laus(2010), "17,500", ""))


def long_rows(*, with_totals=False):
    rows = [["FIPS", "Year", "Sex", "Age group", "Population"]]
    for sex in SEXES:
        rows += [[47003, 2020, sex[0].upper(), age, everyone("47003", 0, sex, g)] for g, age in enumerate(p.FIVE_YEARS)]
        if with_totals:
            rows.append([47003, 2020, sex, "All ages", sum(row[-1] for row in rows[-18:])])
    return rows


def test_plain_tables_of_each_shape(cli):
    men, women = ([everyone("47003", 0, sex, group) for group in range(18)] for sex in SEXES)
    by_sex = [["age", "Males", "Females", "Total"], *([5 * g, men[g], women[g], men[g] + women[g]] for g in range(18))]
    by_age = [["county", "sex", *p.FIVE_YEARS], [47003, "male", *men], [47003, "female", *women]]
    for rows in (long_rows(), long_rows(with_totals=True), by_sex, by_age):
        assert imported_people(cli, write("a.csv", rows), "--year", 2020) == expected(0)


@pytest.mark.parametrize(("state", "county"), [(47, 3), ("TN", "003"), ("Tennessee", "Birch")])
def test_a_plain_table_with_the_state_apart(cli, state, county):
    header, *rows = long_rows()
    write("a.csv", [["state", "county", *header[1:]], *([state, county, *row[1:]] for row in rows)])
    assert imported_people(cli, "a.csv", p.laus(2020)) == expected(0)


def test_a_part_of_a_county_is_not_taken_for_the_whole(cli):
    name = change(p.two_headers("DECENNIALDHC2020.P12.csv", "P12"), "0500000US47001", "0500043US47001")
    assert "of different kinds" in refusal(cli, name)
    name = change(p.two_headers("ACSDT5Y2020.B01001.csv", "B01001"), "NAME", "POPGROUP")
    assert "for one population group" in refusal(cli, name)


def test_flaws_in_a_plain_table(cli):
    rows = long_rows()
    assert "no figure for race all, sex male, age 5 to 9" in refusal(cli, write("a.csv", rows[:2] + rows[3:]))
    assert "row 38 (column Population): an earlier row" in refusal(cli, write("a.csv", [*rows, rows[1]]))
    assert "nothing covers 5-9" in refusal(cli, write("a.csv", [row for row in rows if row[3] != "5 to 9 years"]))
    assert "fewer than none" in refusal(cli, change(write("a.csv", rows), ",1415", ",-1415"))
    assert "the ages add up to" in refusal(cli, change(write("a.csv", long_rows(with_totals=True)), ",1415", ",1515"))
    hispanic = [["race", *rows[0]], *(["hispanic", *row] for row in rows[1:])]
    assert "'hispanic' is not one of" in refusal(cli, write("a.csv", hispanic))
    twice = [["race", *rows[0]], *([race, *row] for race in ("nonwhite", "black") for row in rows[1:])]
    assert "counted twice" in refusal(cli, write("a.csv", twice))
