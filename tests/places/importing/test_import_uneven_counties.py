"""The Tennessee tables when the counties do not all have the same figures."""

import pytest

from legacy_port import InputError
from legacy_port.places.importing import tennessee
from legacy_port.places.published.figures import ALL, Measure
from tests.places.importing.test_import_by_hand import falling, job
from tests.places.importing.test_import_choices import A, B, by_sex, census, censuses, made

PEOPLE, BY_AGE, WORKERS, EMPLOYED, JOBS, FARMS = Measure
THREE = (1980, 1990, 2000)


def people(*years):
    return [(PEOPLE, county, year, census()) for county in (A, B) for year in years]


def employed(county, *years):
    return [(EMPLOYED, county, year, 930) for year in years]


@pytest.mark.parametrize("asked", [[], [2000], [1990, 2000]])
def test_a_county_without_employment_at_the_first_census_is_left_out(asked):
    _, account, notes = job(*people(1990, 2000), *employed(A, 1990, 2000), *employed(B, 2000), years=asked)
    assert account.areas == [A]
    assert account.missing == []
    assert "no file has the employment in 1990 of 47003; left out" in notes


def test_a_county_without_employment_at_the_second_of_three_censuses_is_left_out():
    _, account, notes = job(*people(*THREE), *employed(A, *THREE), *employed(B, 1980, 2000))
    assert account.areas == [A]
    assert "is not written" not in notes


def test_an_earlier_year_of_employment_gives_way_to_a_county_unless_it_is_asked_for():
    entries = [*people(*THREE), *employed(A, *THREE), *employed(B, 1990, 2000)]
    tables, account, notes = job(*entries)
    assert account.areas == [A, B]
    assert [year for _, year, _ in tables["employment"]] == [1990, 2000] * 2
    assert "Employment in 1980 is not there for every county" in notes
    assert job(*entries, years=THREE)[1].areas == [A]


@pytest.mark.parametrize(
    ("years", "missing"), [([1990, 2000], ["The population"]), ([2000], ["The population", "Employment"])]
)
def test_a_single_census_lacks_earlier_employment_only_if_no_file_has_it(years, missing):
    _, account, _ = job(*censuses(2000), *employed(A, *years), years=[2000])
    assert [text.partition(" in 1990")[0] for text in account.missing] == missing


def test_a_single_census_has_survival():
    tables, _, _ = job(*censuses(2000), years=[2000], tables=[falling(20)])
    assert [ratios[0] for *_, ratios in tables["survival"]] == [0.9] * 4  # 18 of 20


def test_a_state_stands_for_its_counties_and_they_are_held_to_its_row():
    """Each county has 3,600 people."""
    state = [(PEOPLE, "47000", year, census(200)) for year in (1990, 2000)]
    _, account, notes = job(*people(1990, 2000), *state, areas=["47"])
    assert account.areas == [A, B]
    assert "In 1990 the counties add up to Tennessee's own row, 7,200." in notes
    with pytest.raises(InputError, match="the counties of Tennessee in 2000 add up to 7,200"):
        job(*people(1990, 2000), (PEOPLE, "47000", 2000, census(199)))


def test_employment_alone_takes_a_states_counties_for_two_years():
    entries = [*people(*THREE), *employed(A, *THREE), *employed(B, *THREE)]
    _, account, _ = made(tennessee.for_employment, *entries, areas=["47"])
    assert account.areas == [A, B]
    assert account.years == [1990, 2000]


def test_the_labour_force_is_by_age_only_if_every_county_has_it_so():
    by_age = (BY_AGE, A, 2000, by_sex({"16-64": 49, "65+": 1}))
    tables, _, _ = job(*people(1990, 2000), *employed(A, 2000), *employed(B, 2000), by_age)
    assert "labour_force" not in tables
    assert tables["labour_force_totals"] == [[47001, 2000, ALL, 1000], [47003, 2000, ALL, 1000]]  # 930 / .93


@pytest.mark.parametrize(("years", "is_measured"), [((1980, 1990), False), ((1990, 2000), True)])
def test_participation_is_measured_between_the_last_two_censuses(years, is_measured):
    by_age = [(BY_AGE, A, year, by_sex({"16-64": 49, "65+": 1})) for year in years]
    _, account, _ = job(*censuses(*THREE), *by_age)
    assert account.command.endswith("--participation measured") == is_measured


def test_nonwhite_is_explained_if_any_census_has_other_races():
    races = {1990: "nonwhite", 2000: "black"}
    entries = [(PEOPLE, A, year, census(1, "white") | census(2, race)) for year, race in races.items()]
    assert "Nonwhite is everyone who is not white alone" in job(*entries)[2]


def test_a_warning_on_the_projected_employment_is_passed_on_without_its_folder():
    jobs = [(JOBS, A, 1990, 900), (JOBS, A, 2000, 950), (FARMS, A, 1990, 30), (FARMS, A, 2000, 990)]
    _, _, notes = made(tennessee.for_the_first_projection, *censuses(1990, 2000), *jobs)
    assert "\nemployment.csv: county 47001: farm employment in 2000, 990 persons, is more than all, 950" in notes
