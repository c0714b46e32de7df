"""A job's population, gathered by county and added up for its region."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.programs.core.charts import Chart, age_names
from legacy_port.programs.core.result import output_of
from legacy_port.programs.tennessee.common.variables import AGES, SEXES
from legacy_port.programs.tennessee.job.by_values import counties_of
from legacy_port.programs.tennessee.job.gaps import lacking
from legacy_port.programs.tennessee.job.steps import INDUSTRY_SUMS, OCCUPATION_SUMS, TO_1970, TO_1980, Job
from legacy_port.programs.tennessee.population.inputs import Inputs1970


@dataclass
class Area:
    """A county or the region. Each figure is by year, and stops at the last year that was projected."""

    name: str
    number: int = 0
    """The county's."""
    people: dict[int, Floats] = field(default_factory=dict)
    """By sex and age."""
    labour_force: dict[int, float] = field(default_factory=dict)
    employment: dict[int, float] = field(default_factory=dict)
    factor: dict[int, float] = field(default_factory=dict)
    """The migration factor. It is negative if migration was reversed."""

    def total(self, year: int) -> float:
        """Everyone."""
        return float(self.people[year].sum())


@dataclass(frozen=True)
class Outlook:
    """The counties and their region."""

    years: Sequence[int]
    """The two censuses, then each year that the job was to project."""
    counties: Sequence[Area]
    members: frozenset[int]
    """The counties that the region was to have."""
    region: Area
    lacking: Sequence[int]
    """Those of them that are in none of its figures, since a search never ended."""

    @property
    def launch(self) -> int:
        """The second census."""
        return self.years[1]

    @property
    def caveat(self) -> str:
        """What has to stand beside any of the region's totals."""
        return f" ({lacking(self.lacking)})" if self.lacking else ""


def outlook_of(job: Job) -> Outlook | None:
    """None for a job without the population chain."""
    if job.census is None:
        return None
    study = job.census.study
    years = [study.year(1950), study.year(1960)]
    counties = _censuses(job.census, years)
    for step, nominal, jobs in ((TO_1970, 1970, "EE1"), (TO_1980, 1980, "EE2")):
        if step.name not in job:
            break
        result = job[step.name]
        year = study.year(nominal)
        years.append(year)
        people, workers, employed, factors, reversals = (result[n][...] for n in ("POPS", "TPLF", jobs, "X", "NG"))
        for index, number in enumerate(counties_of(result)):
            county = counties[number]
            county.people[year] = people[index, 0]
            county.labour_force[year] = float(workers[index, 0])
            county.employment[year] = float(employed[index, 0])
            factor = float(factors[index, 0])
            county.factor[year] = -abs(factor) if reversals[index] else factor

    members = [counties[number] for number in job.region]
    furthest = max(len(county.people) for county in members)
    whole = [county for county in members if len(county.people) == furthest]
    lost = [number for number in job.region if len(counties[number].people) < furthest]
    return Outlook(years, list(counties.values()), frozenset(job.region), _sum_of(whole), lost)


def _censuses(census: Inputs1970, years: Sequence[int]) -> dict[int, Area]:
    counties = {}
    for index, number in enumerate(census.study.numbers):
        counties[number] = Area(
            census.study.names[index].strip() or f"County {number}",
            number,
            people=dict(zip(years, census.people[index].sum(axis=1), strict=True)),
            labour_force={years[1]: float(census.labour[index].sum())},
            employment=dict(zip(years, census.employment[index, :2].tolist(), strict=True)),
        )
    return counties


def _sum_of(counties: Sequence[Area]) -> Area:
    """Counties that have the same years."""
    first = counties[0]
    return Area(
        first.name if len(counties) == 1 else f"{len(counties):,} counties",
        people={year: np.sum([county.people[year] for county in counties], axis=0) for year in first.people},
        labour_force={year: sum(county.labour_force[year] for county in counties) for year in first.labour_force},
        employment={year: sum(county.employment[year] for county in counties) for year in first.employment},
    )


def job_charts(job: Job) -> list[Chart]:
    """What ``job --plot`` draws: the region's people and workers, then its industries and occupations."""
    charts = []
    if outlook := outlook_of(job):
        charts += _population_charts(outlook)
    for step in (INDUSTRY_SUMS, OCCUPATION_SUMS):
        if step.name in job:
            charts += output_of(job[step.name]).charts[:2]
    return charts or [chart for result in job.values() for chart in output_of(result).charts]


def _population_charts(outlook: Outlook) -> list[Chart]:
    """The region's people and workers over time, and a pyramid for each projected year."""
    region, launch = outlook.region, outlook.launch
    whose = region.name
    if outlook.lacking:
        whose += f" ({len(outlook.lacking):,} left out)"
    years = list(region.people)
    counted = [region.total(year) if year <= launch else np.nan for year in years]
    projected = [region.total(year) if year >= launch else np.nan for year in years]
    workers = {
        "labour force": [region.labour_force.get(year, np.nan) for year in years],
        "in work": [region.employment[year] for year in years],
    }
    charts = [
        Chart("lines", f"Population, {whose}", years, {"projected": projected, "counted": counted}, "year", "persons"),
        Chart("lines", f"Workers, {whose}", years, workers, "year", "persons"),
    ]
    men, women = region.people[launch]
    for year in years[2:]:
        sexes = dict(zip(SEXES, region.people[year], strict=True))
        outline = {str(launch): men, "": women}
        charts.append(Chart("pyramid", f"Ages in {year}, {whose}", age_names(AGES), sexes, "age", "persons", outline))
    return charts
