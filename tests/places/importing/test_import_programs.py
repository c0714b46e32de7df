"""Choosing and joining, what is said of it, and that what is written runs as it stands."""

import shlex
from pathlib import Path

import pytest

import legacy_port
from legacy_port import InputError, LegacyPortWarning
from legacy_port.programs import REGISTRY
from tests.places.importing import publishers as p
from tests.places.importing.publishers import SEXES, everyone, persons, table, write

SERVED = ("tennessee", "tn-employment", "tn-population-1970", "scimp", "task9aa", "pnw-demographic")


@pytest.fixture
def decade(cli):
    """The people and the employment of 2010 and 2020."""
    return [p.alldata("cc-est2020int-alldata-47.csv", 12), p.laus(2010), p.laus(2020)]


def words(text):
    return " ".join(text.split())


def column(path, name, **keys):
    return [float(row[name]) for row in table(path) if all(row[key] == str(value) for key, value in keys.items())]


@pytest.mark.parametrize("program", SERVED)
def test_what_is_written_runs_in_calendar_years(cli, decade, program):
    options = () if program.startswith("t") and program != "task9aa" else ("--area", "47001", "--year", 2020)
    ran = cli("deck", "import", program, *decade, *options, "--out", "my tables")
    assert ran.status == 0, ran.err
    for command in ran.out.splitlines()[-1].split(" && "):
        following = cli(*shlex.split(command)[1:])
        assert following.status == 0, following.err
    assert "2030" in following.out
    readme = Path("my tables/README.txt").read_text()
    for text in ("no part of the report's method", "Still a default", "Its sums agree with its own totals"):
        assert text in words(ran.out)
        assert text in words(readme)


@pytest.mark.parametrize("program", [name for name in REGISTRY if name not in SERVED])
def test_other_programs_are_refused_with_the_reason(cli, decade, program):
    assert f"nothing can be imported for {program}: it " in cli("deck", "import", program, *decade, "--out", "d").err


def test_the_jobs_tables(cli, decade):
    cli("deck", "import", "tennessee", *decade, "--out", "d")
    assert table("d/counties.csv")[1] == {"county": "47003", "name": "Birch County"}
    keys = {"county": 47003, "year": 2020, "sex": "female"}
    assert column("d/population.csv", "age_75", race="white", **keys) == [837 + 807 + 777]
    assert column("d/population.csv", "age_5", race="nonwhite", **keys) == [53 + 54 + 55 + 56 + 57]
    assert column("d/employment.csv", "employed", county=47003) == [16_700, 17_000]
    assert column("d/labour_force_totals.csv", "workers", county=47003) == [17_500, 17_800]


def test_three_censuses_and_the_better_of_two_files(cli, decade):
    files = [p.alldata("co-est00int-alldata-47.csv", 13, intercensal=True), p.laus(2000), *decade]
    ran = cli("deck", "import", "tennessee", *files, "--out", "d")
    census_not_base = [persons("47001", code, "male", 0) for code in (1, 12, 12)]
    assert column("d/population.csv", "age_0", county=47001, race="white", sex="male") == census_not_base
    assert "of 2010 too; that of co-est00int-alldata-47.csv (April census) is preferred" in words(ran.out)
    assert "population in 2040" in cli("job", "tennessee", "--population", "d", "--fix", "all", "--out", "o").out


def test_a_later_vintage_is_preferred_and_equals_must_agree(cli):
    old, new = p.agesex("cc-est2022-agesex.csv", [3]), p.alldata("cc-est2024-alldata.csv", 6)
    for files in ((old, new), (new, old)):
        made = legacy_port.import_tables("scimp", files, "d", area=47001, year=2021, force=True)
        assert [source.split()[0] for source in made.sources] == [new]
    same = p.agesex("cc-est2024-agesex.csv", [3])
    assert legacy_port.import_tables("scimp", [same, new], "e", area=47001, year=2021).sources[0].startswith(new)
    p.change(p.agesex(same, [4]), "Alder County,4,", "Alder County,3,")
    with pytest.raises(InputError, match="disagree on the population"):
        legacy_port.import_tables("scimp", [new, same], "f", area=47001, year=2021)


def test_races_are_pooled_if_one_year_has_none(cli):
    files = [p.alldata("cc-est2012-alldata.csv", 5), p.agesex("cc-est2021-agesex.csv", [1])]
    assert "all races are taken together" in cli("deck", "import", "tennessee", *files, "--out", "d").out
    both = column("d/population.csv", "age_0", county=47001, race="all", sex="male")
    assert both == [everyone("47001", 1, "male", 0)] * 2


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("tennessee", "--year", "2010,2019"), "years that are ten apart"),
        (("tennessee", "--year", "2000,2010"), "download the Census Bureau's co-est00int"),
        (("tennessee", "--year", "3"), "--year takes calendar years"),
        (("tennessee", "--area", "47009"), "they have 47001 (Alder County), 47003 (Birch County)"),
        (("scimp", "--year", "2020"), "choose with --area"),
        (("scimp", "--area", "47001"), "in 2010-2020; choose one with --year"),
        (("scimp", "--area", "47", "--year", "2020"), "no file has the population by age and sex of that area"),
        (("scimpp",), "no program called"),
    ],
)
def test_choices_that_cannot_be_met(cli, decade, options, cause):
    ran = cli("deck", "import", options[0], *decade, *options[1:], "--out", "d")
    assert ran.status == 2
    assert cause in ran.err
    assert not Path("d").exists()


def test_one_census_is_not_enough(cli):
    ran = cli("deck", "import", "tennessee", p.early("pe-02.csv", 1980), "--out", "d")
    assert "for 1970, download the Census Bureau's co-asr" in ran.err


def test_a_county_without_employment_is_left_out_unless_it_was_asked_for(cli, decade):
    p.laus(2010, counties=["47001"])
    assert "47003 (Birch County); left out" in cli("deck", "import", "tennessee", *decade, "--out", "d").err
    assert {row["county"] for row in table("d/population.csv")} == {"47001"}
    assert "left out" in Path("d/README.txt").read_text()
    assert cli("deck", "import", "tennessee", *decade, "--area", "47001,47003", "--out", "e").status == 2


def state_and_counties(state_code, extra=0):
    rows = [["fips", "year", "sex", *range(0, 80, 5)]]
    for county, size in ((state_code, 300 + extra), (47001, 100), (47003, 200)):
        rows += [[county, year, sex, *[size] * 16] for year in (2010, 2020) for sex in SEXES]
    return write("people.csv", rows)


@pytest.mark.parametrize("state_code", ["47000", "47"])
def test_a_state_is_left_out_and_checked(cli, state_code):
    ran = cli("deck", "import", "tennessee", state_and_counties(state_code), "--out", "d")
    assert [row["county"] for row in table("d/counties.csv")] == ["47001", "47003"]
    assert "add up to Tennessee's own row, 9,600" in ran.out
    assert "have 9,600 of" in cli("deck", "import", "tennessee", state_and_counties(state_code, 1), "--out", "e").out
    assert cli("deck", "import", "tennessee", state_and_counties(state_code, -1), "--out", "f").status == 2


def test_one_area_may_be_a_state_or_a_sum(cli):
    for area in ("47", "Tennessee", "47001,47003", "47000,47001,47003"):
        cli("deck", "import", "scimp", state_and_counties("47000"), "--area", area, "--year", 2020, "--out", area)
        assert column(f"{area}/population.csv", "non_native_male")[0] == 300


def test_a_county_may_have_a_states_name(cli):
    files = [p.change(p.laus(2020), "Birch", "Washington"), state_and_counties("Tennessee")]
    Path(files[1]).write_text(Path(files[1]).read_text().replace("47001", "Alder").replace("47003", "Washington"))
    cli("deck", "import", "tennessee", *files, "--out", "d")
    assert [row["county"] for row in table("d/counties.csv")] == ["47001", "47003"]


def test_a_renamed_county_is_joined(cli):
    files = [p.early("a.csv", 1970, ["12025"]), p.early("b.csv", 1980, ["12086"])]
    assert "12086 was 12025" in cli("deck", "import", "tennessee", *files, "--out", "d").out


def test_without_employment_the_tables_say_what_is_still_needed(cli):
    files = [p.early("a.csv", 1970), p.early("b.csv", 1980), p.laus(2010)]
    with pytest.warns(LegacyPortWarning) as heard:
        made = legacy_port.import_tables("tennessee", files, "d")
    assert [text[:32] for text in made.missing] == [f"Employment in {year}: download BEA" for year in (1970, 1980)]
    assert "laucnty10.txt: nothing is taken from this file" in str(heard[0].message)
    assert "STILL NEEDED" in Path("d/README.txt").read_text()
    assert "Next:" not in str(made)


@pytest.mark.parametrize(
    ("total", "with_farms"), [("Total employment (number of jobs) ", True), ("Total employment", False)]
)
def test_bea_jobs_stand_in(cli, total, with_farms):
    files = [p.early("a.csv", 1970), p.early("b.csv", 1980), p.bea("c.csv", total, with_farms)]
    assert "jobs by place of work stand in" in cli("deck", "import", "tennessee", *files, "--out", "d").err
    assert column("d/employment.csv", "employed", county=47001) == [11_000, 11_600]
    assert column("d/labour_force_totals.csv", "workers", county=47001) == [11_828, 12_473]
    if with_farms:
        assert column("d/farm_employment.csv", "employed", county=47001) == [470, 480]
    assert "population in 2000" in cli("job", "tennessee", "--population", "d", "--fix", "all", "--out", "o").out


def test_bea_is_held_to_its_total(cli):
    name = p.change(p.bea("c.csv"), ",469,", ",468,")
    assert (
        "farm employment and nonfarm employment add up"
        in cli("deck", "import", "tn-employment", name, "--out", "d").err
    )


def test_jobs_carry_residents_back_before_laus(cli):
    ran = cli("deck", "import", "tn-employment", p.bea("c.csv"), p.laus(1990), "--year", "1980,1990", "--out", "d")
    assert column("d/employment.csv", "employed", county=47001) == [round(11_600 * 13_100 / 12_200), 13_100]
    assert "residents per job in 1990" in words(ran.out)
    assert not Path("d/farm_employment.csv").exists()


@pytest.mark.parametrize("layout", [lambda name, cells: p.two_headers(name, "B23001", cells), p.grouped])
def test_the_labour_force_by_age(cli, decade, layout):
    by_age = layout("ACSDT5Y2020.B23001-Data.csv", p.employment_status)
    ran = cli("deck", "import", "tennessee", *decade, by_age, "--out", "d")
    assert "Loudon" not in ran.out
    assert list(table("d/labour_force.csv")[0].values()) == [
        "47001",
        "2020",
        "male",
        "100",
        "500",
        "400",
        "200",
        "800",
        "600",
    ]
    assert column("d/employment.csv", "employed", county=47001, year=2020) == [14_000]  # LAUS, before a survey
    assert cli("job", "tennessee", "--population", "d", "--fix", "all", "--out", "o").status == 0

    cli("deck", "import", "scimp", decade[0], by_age, "--area", "47001", "--year", 2020, "--out", "s")
    assert column("s/area.csv", "employed") == [13 * (190 + 150)]
    assert column("s/area.csv", "labour_force") == [13 * (200 + 160)]

    cli("deck", "import", "task9aa", decade[0], by_age, "--area", "47001", "--year", 2020, "--out", "e")
    rates = column("e/labour_force.csv", "LFPR_native_female")
    women = [everyone("47001", 12, "female", group) for group in range(18)]
    assert rates[:4] == pytest.approx([0, 0, 0, 160 / women[3]], abs=1e-6)
    assert rates[7:9] == pytest.approx([160 / (women[7] + women[8])] * 2, abs=1e-6)


def test_two_labour_forces_by_age_measure_their_own_change(cli, decade):
    by_age = [p.two_headers(f"ACSDT5Y{year}.B23001.csv", "B23001", p.employment_status) for year in (2010, 2020)]
    command = cli("deck", "import", "tennessee", *decade, *by_age, "--out", "d").out.splitlines()[-1].split()
    assert command[-2:] == ["--participation", "measured"]
    assert cli(*command[1:]).status == 0


def test_battelles_model_starts_from_the_regions_people_and_workers(cli, decade):
    legacy_port.import_tables("pnw-demographic", decade, "d", area=[47001, 47003], year=2010)
    result = legacy_port.run("pnw-demographic", "d")
    by_five = [sum(everyone(county, 1, sex, g) for county in p.COUNTIES for sex in SEXES) for g in range(18)]
    assert result["POP"][0] == pytest.approx(sum(by_five))
    assert result["DC"][0] == pytest.approx(sum(by_five[:3]) + 0.6 * by_five[3], rel=1e-5)
    assert result["DTL"][0] == pytest.approx(14_500 + 17_500, rel=1e-5)
    assert [(row["year"], row["jobs"], row["mark"]) for row in table("d/jobs.csv")] == [
        ("2010", "30400", "derived"),
        ("2020", "31000", "derived"),
        ("2030", "31000", "assumed"),
    ]


def test_nothing_is_replaced_unasked(cli, decade):
    command = ("deck", "import", "tennessee", *decade, "--out", "d")
    cli(*command)
    Path("d/population.csv").write_text("mine")
    Path("d/survival.csv").write_text("old")
    assert "--force replaces it" in cli(*command).err
    assert Path("d/population.csv").read_text() == "mine"
    assert "also holds survival.csv" in cli(*command, "--force").err
    again = cli("deck", "import", "tennessee", "d/population.csv", "d/employment.csv", "--out", "d", "--force")
    assert "is an input of this command" in again.err


def test_a_workbook(cli, decade):
    assert cli("deck", "import", "tennessee", *decade, "--out", "d.xlsx").status == 0
    assert cli("job", "tennessee", "--population", "d.xlsx", "--fix", "all", "--out", "o").status == 0


def test_scimps_area_has_one_row_and_a_calendar_year(cli, decade):
    cli("deck", "import", "scimp", *decade, "--area", "47001", "--year", 2020, "--out", "d")
    assert "1991" in cli("run", "scimp", "d", "--summary", "--base-year", 1990).out
    assert "of four digits" in cli("run", "scimp", Path(p.change("d/area.csv", "2020", "20")).parent).err
    Path("d/area.csv").write_text("year,employed,labour_force,name\n2020,,,A\n2021,,,B\n")
    assert "has one row" in cli("run", "scimp", "d").err
