"""Which of several files an import takes a figure from, which areas it chooses, and what it says of both."""

import numpy as np
import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.places.importing import counties, regrouping
from legacy_port.places.importing.account import ImportAccount, sources_of
from legacy_port.places.importing.mortality import has_life_tables, life_table
from legacy_port.places.importing.one_area import choose_region
from legacy_port.places.published.figures import ALL, Basis, Hints, Measure
from legacy_port.places.published.survivors import LifeTable
from tests.places.importing.test_import_choices import A, B, by_sex, file, joined, said, table_of

PEOPLE, BY_AGE, WORKERS, EMPLOYED, JOBS, FARMS = Measure


def jobs_in(*areas, names=()):
    return joined(file(*((JOBS, area, 2000, 1) for area in areas), names=names))


def test_a_later_vintage_is_taken_and_the_other_file_is_named():
    old, new = (file((PEOPLE, A, 2000, people), name=name, basis=Basis.JULY) for name, people in (("o", 5), ("n", 6)))
    old.vintage, new.vintage = 20090, 20100
    files = joined(old, new)
    assert files.total(PEOPLE, A, 2000) == 6
    assert said(files) == "o has the population by age and sex of 2000 too; that of n (July estimate) is preferred."


def test_a_renamed_county_is_joined_and_said_to_be_only_when_its_old_code_is_used():
    files = joined(file((JOBS, "12025", 1990, 5), (JOBS, "12086", 2000, 6)))
    assert files.total(JOBS, "12086", 2000) == 6
    assert said(files) == ""
    assert files.total(JOBS, "12086", 1990) == 5
    assert said(files) == "12086 was 12025 before it was renamed, and is joined to it."


def test_a_county_that_is_joined_by_its_name_was_not_renamed():
    files = jobs_in("Knox", names={A: "Knox"})
    assert files.total(JOBS, A, 2000) == 1
    assert said(files) == ""


def test_a_state_is_left_out_only_beside_counties_of_its_own():
    files = jobs_in("39000", "47000", A)
    assert files.choose([JOBS], [], by_county=False) == ["39000", A]
    assert said(files) == "Left out, as totals of other areas: 47000 (Tennessee)."


def test_two_states_that_are_asked_for_each_take_in_their_counties():
    areas = ["39000", "39001", "47000", A]
    assert jobs_in(*areas).choose([JOBS], areas, by_county=False) == ["39000", "47000"]


def test_a_states_name_stands_for_its_counties():
    assert jobs_in("39001", A, B).choose([JOBS], ["Tennessee"], by_county=True) == [A, B]


def test_counties_and_places_are_not_taken_together_unasked():
    with pytest.raises(InputError, match=r"areas of different kinds.*choose with --area among 4700100, 47001$"):
        jobs_in(A, "1600000US4700100").choose([JOBS], [], by_county=True)


def test_places_are_one_kind_of_area_in_any_years_geography():
    places = ["1600000US4700100", "160XX00US4700200"]
    assert jobs_in(*places).choose([JOBS], [], by_county=True) == places


def test_a_name_that_is_spelt_exactly_is_not_in_doubt():
    assert jobs_in("Elm", "Elm County").choose([JOBS], ["Elm"], by_county=False) == ["Elm"]


def test_a_state_is_not_checked_against_areas_that_are_not_its_counties():
    files = joined(file((PEOPLE, "47000", 2000, 9), (PEOPLE, "4700100", 2000, 1)))
    files.check_states(["4700100"], 2000)
    assert said(files) == ""


def test_the_launch_is_the_latest_with_employment_at_both_censuses():
    people = [(PEOPLE, A, year, 1) for year in (1980, 1990, 2000)]
    files = joined(file(*people, (JOBS, A, 1980, 1), (JOBS, A, 1990, 1)))
    assert counties.choose_years(files, [A], [], [PEOPLE], 9) == [1980, 1990]


def test_an_earlier_census_is_added_only_if_every_county_has_it():
    people = [(PEOPLE, area, year, 1) for area in (A, B) for year in (1990, 2000)]
    files = joined(file(*people, (PEOPLE, A, 1980, 1)))
    assert counties.choose_years(files, [A, B], [], [PEOPLE], 9) == [1990, 2000]


def test_no_census_is_added_to_years_of_employment_alone():
    files = joined(file((JOBS, A, 1990, 1), (JOBS, A, 2000, 1)))
    assert counties.choose_years(files, [A], [], [JOBS], 9) == [1990, 2000]


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        ([(JOBS, A, 2000, 1)], "no file has the population by age and sex"),
        ([(PEOPLE, A, 1990, 1), (PEOPLE, A, 2000, 1)], "starts from one year, and .* in 1990, 2000; choose one"),
    ],
)
def test_a_region_needs_people_of_one_year(entries, cause):
    with pytest.raises(InputError, match=cause):
        choose_region(joined(file(*entries)), Hints(Log()), ImportAccount())


def test_a_single_area_is_not_said_to_be_added_up():
    files = joined(file((PEOPLE, A, 2000, 1)))
    choose_region(files, Hints(Log()), ImportAccount())
    assert said(files) == ""


def test_workers_whose_groups_fit_are_not_said_to_be_shared():
    files = joined(file((BY_AGE, A, 2000, by_sex({"15-19": 1, "20-24": 2, "25+": 3}))))
    assert regrouping.workers(files, A, 2000, [15, 20], None).tolist() == [[1, 5]] * 2
    assert said(files) == ""


@pytest.mark.parametrize(("by_five", "shared"), [([0, 0, 0, 0, 10, 9], [0, 60]), ([0, 0, 0, 10, 20, 9], [20, 40])])
def test_workers_of_an_age_without_people_go_to_the_other_ages(by_five, shared):
    """Of those aged 18-21, two ages are in each five-year group."""
    files = joined(file((BY_AGE, A, 2000, by_sex({"18-21": 60, "22+": 0}))))
    assert regrouping.workers(files, A, 2000, [15, 20], np.array([by_five] * 2))[0].tolist() == shared


def test_workers_are_shared_evenly_if_their_last_age_is_in_the_open_group():
    """The people are known only as 15-19 and 20+. Three of the four ages from 17 to 20 are under 20."""
    files = joined(file((BY_AGE, A, 2000, by_sex({"17-20": 60, "21+": 0}))))
    assert regrouping.workers(files, A, 2000, [15, 20], np.array([[0, 0, 0, 10, 900]] * 2))[0].tolist() == [45, 15]


def test_one_life_table_among_the_files_is_enough_and_the_account_says_what_it_gave():
    table = table_of("male")
    life = file(name="g", tables=[LifeTable("male", ALL, None, table.alive, table.years_ahead, "it is a guess")])
    life.sums_checked = 1
    files = joined(file(), life)
    account = ImportAccount(years=[2000])
    assert has_life_tables(files)
    life_table(files, account, "male", ALL, 2000, 75)
    assert files.log.texts("note") == ("g: it is a guess.",)
    assert sources_of(files, account) == ["g (layout): survival of males. Its sums agree with its own totals."]


@pytest.mark.parametrize(("race", "whom"), [(ALL, "males"), ("white", "white males")])
def test_a_missing_life_table_is_named_by_race_only_if_a_race_is_wanted(race, whom):
    files = joined(file(tables=[table_of("male", "nonwhite"), table_of("female")]))
    with pytest.raises(InputError, match=f"^no life table is for {whom}, or"):
        life_table(files, ImportAccount(years=[2000]), "male", race, 2000, 75)


def test_two_life_tables_for_the_same_people_are_refused():
    files = joined(file(tables=[table_of("male")]), file(name="g", tables=[table_of("male", year=2000)]))
    with pytest.raises(InputError, match="f and g both have a life table for males"):
        life_table(files, ImportAccount(years=[2000]), "male", ALL, 2000, 75)


@pytest.mark.parametrize(("year", "is_warned"), [(1990, False), (2000, True)])
def test_an_old_life_table_draws_a_warning_only_for_the_last_census(year, is_warned):
    files = joined(file(tables=[table_of("male", year=1950)]))
    life_table(files, ImportAccount(years=[1980, 1990, 2000]), "male", ALL, year, 75)
    assert ("this life table is of 1950" in said(files)) == is_warned
