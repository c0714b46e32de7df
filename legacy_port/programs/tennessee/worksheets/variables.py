"""The worksheets' figures as labelled arrays. The worksheets have no mnemonics, so the names are ours."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import SupportsFloat, TypeAlias

import numpy as np

from legacy_port.cardio.layout import Field
from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.tennessee.common.variables import AGES, COHORTS, OCCUPATIONS, WORKING_AGES
from legacy_port.programs.tennessee.worksheets import population
from legacy_port.programs.tennessee.worksheets.arithmetic import total
from legacy_port.programs.tennessee.worksheets.employment import Employment
from legacy_port.programs.tennessee.worksheets.filled import Filled
from legacy_port.programs.tennessee.worksheets.industry import BOTH
from legacy_port.programs.tennessee.worksheets.inputs import SECTORS, TOTAL
from legacy_port.programs.tennessee.worksheets.population import Trial

LabelledValue: TypeAlias = tuple[str, Mapping[str, Label], SupportsFloat]
"""A variable, its labels, and its value there."""

DIMS = ("trial", "sex", "industry", "occupation", "age", "single_age", "year", "method")
VARIABLES = (
    Field("census_employment", "I (2), (3): jobs by sector (industry, year)", "persons"),
    Field("trend", "I (4), (5): a multiplier, or the jobs added in non-agricultural method 1 (industry, method)"),
    Field("projected_employment", "I (6), (7): jobs in 1970 (industry, method)", "persons"),
    Field("chosen_method", "the method that is used, 1 or 2"),
    Field("employment", "all jobs in 1970, by that method", "persons"),
    Field("net_migrants", "the gain by migration in 1950-60", "persons"),
    Field("situation", "the report's situation, 1 to 6"),
    Field("participation_rate", "III (4), (6): in 1960 and 1970 (sex, age, year)", "a fraction"),
    Field("factor", "migration in 1960-70 as a multiple of 1950-60 (trial)"),
    Field("migration_rate", "II (7), IV (3): over ten years (trial, sex, age)", "a fraction"),
    Field("discount_ratio", "II (4), IV (5): survival and migration together (trial, sex, age)", "a ratio"),
    Field("population", "II (5): in 1970 (trial, sex, age)", "persons"),
    Field("total_population", "its sums (trial, sex)", "persons"),
    Field("sprague_term", "III/1 (4), (5), (7): a group's part in one age (trial, sex, age, single_age)", "persons"),
    Field("single_age_population", "III/1: ages 14, 19 and 18 in 1970 (trial, sex, single_age)", "persons"),
    Field("working_age_population", "III (7): in 1970 (trial, sex, age)", "persons"),
    Field("labour_force", "III (8): in 1970 (trial, sex, age)", "persons"),
    Field("total_labour_force", "its sums (trial, sex)", "persons"),
    Field("unemployment_rate", "1 less employment over labour force, not rounded (trial)", "a fraction"),
    Field("final_trial", "the trial that is the answer; absent if the search failed"),
    Field("loose_situation", "the situation if a factor of .75 to 1.25 counts as no change; absent if none is found"),
    Field("industry_share", "V (2) to (4) (industry, year)", "percent"),
    Field("forced_industry_share", "V (5): 1970, forced to 100 (industry)", "percent"),
    Field("industry_employment", "V (6): jobs in 1970 (industry)", "persons"),
    Field("occupation_share", "VI (2) to (28) (sex, industry, occupation, year)", "percent"),
    Field("forced_occupation_share", "VI: forced to 100; 1980 is ours (sex, industry, occupation, year)", "percent"),
    Field("occupation_employment", "VII: jobs in 1970 (industry, occupation)", "persons"),
    Field("occupation_percent", "VII: each occupation's share of all jobs (occupation)", "percent"),
)


def arrays(cells: Iterable[LabelledValue], fields: Sequence[Field] = ()) -> dict[str, LabelledArray]:
    """Gather cells into variables. Labels keep the order in which they come, except that numbers are sorted."""
    gathered: dict[str, list[LabelledValue]] = {}
    for cell in cells:
        gathered.setdefault(cell[0], []).append(cell)
    described = {field.name: field for field in fields}
    return {name: _array(own, described.get(name)) for name, own in gathered.items()}


def _array(cells: Sequence[LabelledValue], field: Field | None) -> LabelledArray:
    """One variable's cells as an array, in which any other cell is absent."""
    places: dict[str, dict[Label, int]] = {}
    for dim in cells[0][1]:
        labels = list(dict.fromkeys(cell[1][dim] for cell in cells))
        if all(isinstance(label, int) for label in labels):
            labels.sort()
        places[dim] = {label: place for place, label in enumerate(labels)}
    values = np.full([len(labels) for labels in places.values()], np.nan)
    for _, where, value in cells:
        values[tuple(place[where[dim]] for dim, place in places.items())] = float(value)
    return LabelledArray(values, {dim: list(labels) for dim, labels in places.items()}, field, ~np.isnan(values))


def column(
    name: str, dim: str, labels: Iterable[Label], values: Iterable[SupportsFloat], **fixed: Label
) -> Iterator[LabelledValue]:
    """The cells of a variable along ``dim``, at the labels that are ``fixed``."""
    for label, value in zip(labels, values, strict=True):
        where = fixed | {dim: label}
        yield name, {each: where[each] for each in sorted(where, key=DIMS.index)}, value


def _summed(
    name: str, dim: str, labels: Iterable[str], values: population.Column, **fixed: Label
) -> Iterator[LabelledValue]:
    return column(name, dim, [*labels, TOTAL], [*values, total(values)], **fixed)


def employment_cells(employment: Employment) -> Iterator[LabelledValue]:
    """Worksheet I."""
    jobs = employment.jobs
    for year, *sectors in zip((1950, 1960), jobs.agricultural, jobs.non_agricultural, strict=True):
        yield from _summed("census_employment", "industry", SECTORS, sectors, year=year)
    for method, projection in employment.projections.items():
        yield from column("trend", "industry", SECTORS, employment.trends[method], method=method)
        yield from _summed("projected_employment", "industry", SECTORS, projection, method=method)
    yield "chosen_method", {}, employment.method
    yield "employment", {}, total(employment.chosen)


def _trial_cells(number: int, trial: Trial) -> Iterator[LabelledValue]:
    """Worksheets II to IV of one trial."""
    yield "factor", {"trial": number}, trial.factor
    for sex, sheet in trial.sexes.items():
        where: dict[str, Label] = {"trial": number, "sex": sex}
        yield from column("migration_rate", "age", COHORTS, sheet.migration_rates, **where)
        yield from column("discount_ratio", "age", COHORTS, sheet.discount_ratios, **where)
        yield from column("population", "age", AGES, sheet.population, **where)
        yield "total_population", where, total(sheet.population)
        for single, terms in sheet.sprague.items():
            yield from column("sprague_term", "age", terms, terms.values(), single_age=single, **where)
            yield "single_age_population", where | {"single_age": single}, total(list(terms.values()))
        yield from column("working_age_population", "age", WORKING_AGES, sheet.working_age, **where)
        yield from column("labour_force", "age", WORKING_AGES, sheet.labour_force, **where)
        yield "total_labour_force", where, total(sheet.labour_force)
    yield "total_population", {"trial": number, "sex": BOTH}, trial.population
    yield "total_labour_force", {"trial": number, "sex": BOTH}, trial.labour_force
    if trial.unemployment is not None:
        yield "unemployment_rate", {"trial": number}, trial.unemployment


def _population_cells(filled: Filled) -> Iterator[LabelledValue]:
    county = filled.inputs.county
    constant = filled.trials[0]
    yield "net_migrants", {}, population.net_migrants(county)
    yield "situation", {}, population.situation(county, constant)
    for sex, people in county.items():
        for year, rates in ((1960, people.participation), (1970, constant.sexes[sex].participation)):
            yield from column("participation_rate", "age", WORKING_AGES, rates, sex=sex, year=year)
    for number, trial in enumerate(filled.trials, 1):
        yield from _trial_cells(number, trial)
    if not filled.unfinished:
        yield "final_trial", {}, len(filled.trials)
    if not filled.trials[-1].wanting:
        yield "loose_situation", {}, population.loose_situation(county, constant, filled.trials[-1])


def _industry_cells(filled: Filled) -> Iterator[LabelledValue]:
    """Worksheets V to VII."""
    names = list(filled.inputs.industries)
    if filled.industries:
        for year, shares in filled.industries.unforced.items():
            yield from _summed("industry_share", "industry", names, shares, year=year)
        yield from _summed("forced_industry_share", "industry", names, filled.industries.forced)
    if filled.industry_jobs:
        yield from _summed("industry_employment", "industry", names, list(filled.industry_jobs.values()))
    for (sex, name), row in filled.occupations.items():
        for year, shares in row.unforced.items():
            yield from _summed("occupation_share", "occupation", OCCUPATIONS, shares, sex=sex, industry=name, year=year)
        for year, shares in ((1970, row.forced), (1980, row.forced_1980)):
            yield from column(
                "forced_occupation_share", "occupation", OCCUPATIONS, shares, sex=sex, industry=name, year=year
            )
    if filled.occupation_jobs:
        for name, jobs in (filled.occupation_jobs | {TOTAL: filled.occupation_totals}).items():
            yield from _summed("occupation_employment", "occupation", OCCUPATIONS, jobs, industry=name)
        yield from _summed("occupation_percent", "occupation", OCCUPATIONS, filled.occupation_percent)


def variables(filled: Filled) -> dict[str, LabelledArray]:
    """Every figure of the worksheets that were worked."""
    cells: list[LabelledValue] = []
    if filled.employment:
        cells += employment_cells(filled.employment)
    if filled.trials:
        cells += _population_cells(filled)
    cells += _industry_cells(filled)
    return arrays(cells, VARIABLES)
