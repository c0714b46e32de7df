"""The figures of the nine programs. Where a run has several counties, they show the counties' sum."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from legacy_port.programs.core.charts import Chart, age_names
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.tennessee.common.variables import SEXES


def summed(array: LabelledArray, *kept: str) -> Any:
    """The sum over every axis but those that are kept."""
    return np.asarray(array).sum(axis=tuple(i for i, dim in enumerate(array.dims) if dim not in kept))


def whose(array: LabelledArray) -> str:
    """The area that a chart covers."""
    counties = array.coords.get("county")
    if counties is None:
        return "the region"
    if len(counties) == 1:
        return f"county {counties[0]}"
    return f"{len(counties)} counties"


def labels(array: LabelledArray, dim: str) -> list[str]:
    """An axis's labels as a reader would see them."""
    if dim == "age":
        return age_names([int(age) for age in array.coords[dim]])
    return [str(label).replace("_", " ") for label in array.coords[dim]]


def pyramid(people: LabelledArray, year: int, outline: LabelledArray | None = None, outline_year: int = 0) -> Chart:
    """The age structure in one of an array's years, given by position, over that of another."""
    overlay = {}
    if outline is not None:
        men, women = summed(outline, "year", "sex", "age")[outline_year]
        overlay = {labels(outline, "year")[outline_year]: men, "": women}
    series = dict(zip(SEXES, summed(people, "year", "sex", "age")[year], strict=True))
    title = f"Population of {whose(people)}, {labels(people, 'year')[year]}"
    return Chart("pyramid", title, labels(people, "age"), series, "age", "persons", overlay)


def by_year(title: str, array: LabelledArray, dim: str, unit: str, *, percent: bool = False) -> Chart:
    """Bars along ``dim``, one for each year."""
    values = summed(array, "year", dim)
    if percent:
        values = 100 * values / values.sum(axis=1, keepdims=True)
    series = dict(zip(labels(array, "year"), values, strict=True))
    return Chart("bars", f"{title}, {whose(array)}", labels(array, dim), series, dim, unit)


def over_time(title: str, array: LabelledArray) -> Chart:
    """Men and women, stacked over the years."""
    series = dict(zip(SEXES, summed(array, "year", "sex").T, strict=True))
    return Chart("stack", f"{title}, {whose(array)}", [int(y) for y in array.coords["year"]], series, "year", "persons")


def occupations(workers: LabelledArray) -> Sequence[Chart]:
    """Each sex's occupations in the two projected years."""
    return [by_year(f"Occupations of {who}", workers.sel(sex=sex), "occupation", "persons") for sex, who in _WHO]


def industries(jobs: LabelledArray) -> Sequence[Chart]:
    """Each sex's jobs as shares of the industries, then all jobs over time."""
    shares = [
        by_year(f"Industries of {who}", jobs.sel(sex=sex), "industry", "percent of jobs", percent=True)
        for sex, who in _WHO
    ]
    return [*shares, by_year("Jobs by industry", jobs, "industry", "persons"), over_time("Employment", jobs)]


_WHO = tuple(zip(SEXES, ("men", "women"), strict=True))
