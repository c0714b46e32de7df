"""The text of ``run --summary``. Where a run has several counties, it gives the counties' sum."""

from collections.abc import Mapping, Sequence

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.core.result import Result
from legacy_port.programs.core.summary import Figures, Part, amount, change
from legacy_port.programs.tennessee.common.charts import labels, summed, whose
from legacy_port.programs.tennessee.common.variables import AGES

_LARGEST_INDUSTRIES = 6


def trend(what: str, area: str, years: Sequence[Label], values: Floats) -> str:
    """A sentence on how a total moves, from the first of some years to the last."""
    return (
        f"{what} of {area}: {amount(values[0])} in {years[0]} and {amount(values[-1])} in {years[-1]}, "
        f"{change(values[0], values[-1])}."
    )


def overcounts(result: Result) -> list[str]:
    """The run's notes on faults that make its sums too large, which must not be read without them."""
    return [note for note in result.notes if "--fix" in note]


def table(years: Sequence[Label], rows: Mapping[str, Sequence[float | str] | Floats]) -> Figures:
    """A table with a column for each year."""
    return Figures(["", *map(str, years)], [[what, *values] for what, values in rows.items()])


def ages(people: Floats) -> dict[str, Floats]:
    """Rows for a table, from people by year and five-year group."""
    from_15 = AGES.index(15)
    from_65 = AGES.index(65)
    return {
        "population": people.sum(axis=1),
        "  under 15": people[:, :from_15].sum(axis=1),
        "  15 to 64": people[:, from_15:from_65].sum(axis=1),
        "  65 and over": people[:, from_65:].sum(axis=1),
    }


def _workers(workers: LabelledArray, dim: str, most: int) -> list[Part]:
    """All workers, each sex, and the ``most`` industries or occupations that are largest in the last year."""
    years = workers.coords["year"]
    everyone = summed(workers, "year")
    men, women = summed(workers, "year", "sex").T
    groups = summed(workers, "year", dim).T
    largest = np.argsort(-groups[:, -1], kind="stable")[:most]
    rows = {"all at work": everyone, "  men": men, "  women": women}
    rows |= {labels(workers, dim)[group]: groups[group] for group in largest}
    return [trend("Employment", whose(workers), years, everyone), table(years, rows)]


def industries(jobs: LabelledArray) -> list[Part]:
    """From jobs by year, sex and industry."""
    parts = _workers(jobs, "industry", _LARGEST_INDUSTRIES)
    return [*parts, f"These are the {_LARGEST_INDUSTRIES} industries that are largest in {jobs.coords['year'][-1]}."]


def occupations(workers: LabelledArray) -> list[Part]:
    """From workers by year, sex and occupation."""
    return _workers(workers, "occupation", len(workers.coords["occupation"]))
