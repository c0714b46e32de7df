"""Which charts a job draws. The jobs are put together here, and none is run."""

from types import SimpleNamespace

import numpy as np
import pytest

from legacy_port.places.outlook import counties
from legacy_port.places.outlook.assumptions import has_own_change, has_own_survival
from legacy_port.programs.tennessee.job.steps import EMPLOYMENT, INDUSTRY_SUMS, OCCUPATION_SUMS, Job


@pytest.fixture
def charts_of(monkeypatch):
    """Gives the charts of a job without people, each of whose steps has three charts of its own."""
    monkeypatch.setattr(counties, "output_of", lambda name: SimpleNamespace(charts=[(name, n) for n in (1, 2, 3)]))

    def of_steps(*steps):
        made = Job([])
        made.update({step.name: step.name for step in steps})
        return counties.job_charts(made)

    return of_steps


def test_the_regions_industries_and_occupations_have_two_charts_each(charts_of):
    charts = charts_of(EMPLOYMENT, INDUSTRY_SUMS, OCCUPATION_SUMS)
    assert charts == [(step.name, n) for step in (INDUSTRY_SUMS, OCCUPATION_SUMS) for n in (1, 2)]


def test_a_job_with_no_region_draws_its_steps_own_charts(charts_of):
    assert charts_of(EMPLOYMENT) == [(EMPLOYMENT.name, n) for n in (1, 2, 3)]


def test_a_job_without_people_has_no_outlook_and_no_rates_of_its_own():
    assert counties.outlook_of(Job([])) is None
    assert not has_own_survival(Job([]))
    assert not has_own_change(Job([]))


def test_people_and_workers_are_lines_and_each_projected_year_is_a_pyramid(monkeypatch):
    years = [1990, 2000, 2010]
    region = counties.Area("Ash", people=dict.fromkeys(years, np.ones((2, 16))), employment=dict.fromkeys(years, 9))
    monkeypatch.setattr(counties, "outlook_of", lambda _: counties.Outlook(years, [region], frozenset(), region, []))
    assert [(chart.kind, chart.title) for chart in counties.job_charts(Job([]))] == [
        ("lines", "Population, Ash"),
        ("lines", "Workers, Ash"),
        ("pyramid", "Ages in 2010, Ash"),
    ]
