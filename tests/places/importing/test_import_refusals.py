"""Imports that would otherwise give another area than was asked for, or a wrong reason."""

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
