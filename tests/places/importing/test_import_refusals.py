"""Imports that would otherwise give another area than was asked for, or a wrong reason."""

import re
from pathlib import Path

import pytest

AGES = ",".join([*(f"{age}-{age + 4}" for age in range(0, 75, 5)), "75+"])


def people(heading, areas):
    rows = [f'"{area}",2020,{sex}' + f",{count}" * 16 for area, count in areas.items() for sex in ("male", "female")]
    Path("people.csv").write_text("\n".join([f"{heading},year,sex,{AGES}", *rows]))


@pytest.mark.parametrize(
    ("heading", "state", "county"), [("fips", "17000", "17031"), ("name", "Illinois", "Cook County, Illinois")]
)
def test_a_state_is_not_added_to_its_own_county_nor_dropped(cli, heading, state, county):
    people(heading, {state: 900, county: 400})
    ran = cli("deck", "import", "scimp", "people.csv", "--area", state, "--area", county, "--out", "t")
    assert "--area names 17000 (Illinois), which holds" in ran.err
    assert Path("t/population.csv").read_text().splitlines()[1] == "0,900,900,0,0"


def test_one_line_of_a_bea_table_that_does_not_say_which(cli):
    title = "CAEMP25N Total full-time and part-time employment by NAICS industry 1/\n"
    Path("Table.csv").write_text(f"{title}{title}County\nGeoFips,GeoName,2010,2020\n17031,Cook,8000,9000\n")
    assert "download it with a second line" in cli("deck", "import", "tn-employment", "Table.csv", "--out", "t").err


@pytest.mark.parametrize("code", ["17031.0", '"17,031"', "1.7031E4"])
def test_codes_and_years_are_read_by_value(cli, code):
    Path("work.csv").write_text(f"fips,year,employed\n{code},2010.0,900\n17031,2020,950\n")
    assert cli("deck", "import", "tn-employment", "work.csv", "--out", "t").status == 0
    assert Path("t/employment.csv").read_text().splitlines()[1:] == ["17031,2010,900", "17031,2020,950"]


def test_a_word_among_codes_is_named(cli):
    Path("work.csv").write_text("fips,year,employed\n#REF!,2010,900\n17031,2020,950\n")
    said = cli("deck", "import", "tn-employment", "work.csv", "--out", "t").err
    assert "row 2 (column fips): '#REF!' is not a FIPS code" in said


@pytest.mark.parametrize(
    ("heading", "first", "said"),
    [
        ("Lx", 100_000, "is this column lx, without a capital?"),
        ("lx", 497_000, "is this column Lx, with a capital?"),
        ("lx", 100_000, None),
        ("Lx", 497_000, None),
    ],
)
def test_a_life_table_whose_heading_has_the_wrong_case(cli, heading, first, said):
    people("fips", {"17031": 400})
    rows = [f"{age},{first * (1 - age / 100):.0f}" for age in range(0, 90, 5)]
    Path("life_total.csv").write_text("\n".join([f"age,{heading}", *rows]))
    err = cli("deck", "import", "scimp", "people.csv", "life_total.csv", "--out", "t").err
    assert "wrote" in err
    assert re.findall("is this column.*", err) == ([said] if said else [])
