"""A job's counties and their region, gathered from results that are made up."""

from types import SimpleNamespace

import numpy as np
import pytest

from legacy_port.places.outlook import counties
from legacy_port.programs.tennessee.job.steps import TO_1970, TO_1980, Job


def step(numbers, jobs, size):
    """County n has ``n * size`` in each cell, and ten and nine times that in its labour force and in work."""
    sizes = size * np.array(numbers, dtype=float)[:, None]
    people = sizes[..., None, None] * np.ones((2, 16))
    reversals = np.array(numbers) == 2
    return {"county": numbers, "POPS": people, "TPLF": 10 * sizes, jobs: 9 * sizes, "X": sizes / 100, "NG": reversals}


@pytest.fixture
def job(monkeypatch):
    """Four counties, of which the region has three. The search for county 3 never ends in the second decade."""
    monkeypatch.setattr(counties, "counties_of", lambda result: result["county"])
    numbers = [1, 2, 3, 4]
    job = Job([])
    job.region = [1, 2, 3]
    job.census = SimpleNamespace(
        study=SimpleNamespace(year=lambda nominal: nominal + 40, numbers=numbers, names=["Ash ", " ", "Elm", "Oak"]),
        people=[np.full((2, 2, 2, 16), n) * np.array([1, 2]).reshape(2, 1, 1, 1) for n in numbers],
        labour=[np.full((2, 6), n) for n in numbers],
        employment=np.outer(numbers, [7, 8, 99, 99]),
    )
    job.update({TO_1970.name: step(numbers, "EE1", 5), TO_1980.name: step([1, 2, 4], "EE2", 6)})
    return job


def test_each_county_has_its_own_figures_and_a_reversed_factor_is_negative(job):
    first, second, third, _ = counties.outlook_of(job).counties
    assert [(one.number, one.name) for one in (first, second)] == [(1, "Ash"), (2, "County 2")]
    assert (first.factor, second.factor) == ({2010: 0.05, 2020: 0.06}, {2010: -0.1, 2020: -0.12})
    assert third.employment == {1990: 21, 2000: 24, 2010: 135}


def test_a_county_that_stops_short_is_in_none_of_the_regions_years(job):
    outlook = counties.outlook_of(job)
    region = outlook.region
    assert (outlook.years, outlook.launch, outlook.members) == ([1990, 2000, 2010, 2020], 2000, {1, 2, 3})
    assert [region.total(year) for year in outlook.years] == [3 * 32 * cell for cell in (2, 4, 5, 6)]
    assert region.labour_force == {2000: 36, 2010: 150, 2020: 180}
    assert region.employment == {1990: 21, 2000: 24, 2010: 135, 2020: 162}
    assert outlook.caveat == " (without county 3, whose search never ends)"
    assert counties.job_charts(job)[0].title == "Population, 2 counties (1 left out)"


def test_a_job_of_ten_years_lacks_no_county(job):
    del job[TO_1980.name]
    outlook = counties.outlook_of(job)
    assert (outlook.years, outlook.region.name, outlook.caveat) == ([1990, 2000, 2010], "3 counties", "")


def test_a_pyramid_is_outlined_by_the_launch_year(job):
    job.region = [1]
    job.census.people[0][1, :, 1] = 10
    pyramid = counties.job_charts(job)[-1]
    assert pyramid.title == "Ages in 2020, Ash"
    assert {sex: ages[0] for sex, ages in pyramid.series.items()} == {"male": 6, "female": 6}
    assert {label: ages[0] for label, ages in pyramid.overlay.items()} == {"2000": 4, "": 20}
