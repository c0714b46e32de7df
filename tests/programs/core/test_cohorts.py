"""A census table, as published, for the Alaska models' starting population."""

from pathlib import Path

import pytest

import legacy_port
from legacy_port import InputError

AGES = ["Under 5 years", *(f"{age}-{age + 4}" for age in range(5, 85, 5)), "85+"]


def census(ages):
    rows = "".join(f"Example,{age},100,90\n" for age in ages)
    Path("town/population.csv").write_text("Population by age and sex\nname,Age,Male,Female\n" + rows)


def test_older_groups_are_added_and_race_may_be_absent(cli):
    cli("deck", "export", "scimp", "--out", "town")
    census(AGES)
    result = legacy_port.run("scimp", "town")
    assert result["BPOP"].sel(year=0, age=65).tolist() == [[500, 0], [450, 0]]
    assert result["BPOPP"][0] == 190 * len(AGES)
    assert "gives no race" in result.notes[0]


@pytest.mark.parametrize("program", ["scimp", "task9aa"])
@pytest.mark.parametrize(
    ("ages", "message"),
    [
        ([AGES[0], "9-May", *AGES[2:]], "into a date"),
        (["0-9", *AGES[2:]], "'0-9' straddles"),
        (AGES[:14] + AGES[15:], "row for age 70 is missing"),
        ([*AGES[:13], "65+", *AGES[14:]], "overlap: the first is open"),
        (AGES * 2, "one area and year"),
        ([*AGES, "Total"], "the total is 100, but the age groups add up to 1800"),
        ([*AGES, "Not stated"], "'Not stated' is not an age group"),
    ],
)
def test_nobody_is_lost_or_counted_twice(cli, program, ages, message):
    cli("deck", "export", program, "--out", "town")
    census(ages)
    with pytest.raises(InputError, match=message):
        legacy_port.run(program, "town")


def test_one_race_keeps_migrants_out_of_the_other(cli):
    cli("deck", "export", "scimp", "--out", "town")
    census(AGES)
    assert any("one_race.nml" in warning for warning in legacy_port.run("scimp", "town").warnings)
    result = legacy_port.run("scimp", "town", params="cards:scimp/one_race.nml")
    assert not result["TOTPP"][1:, ..., 1].any()
    assert not any("one_race.nml" in warning for warning in result.warnings)


def test_jobs_that_do_not_suit_the_people_draw_a_warning(cli):
    cli("deck", "export", "scimp", "--out", "town")
    assert not legacy_port.run("scimp", "town").warnings
    assert "people in year 1" in legacy_port.run("scimp", "town", set={"EMG": 900}).warnings[0]
