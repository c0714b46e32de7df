"""A SCIMP run in a screenful of plain words, for ``run --summary``."""

import numpy as np

from legacy_port.programs.core.result import Result, year_name
from legacy_port.programs.core.summary import Figures, Part, amount, change, milestones

_SECTORS = {
    "DPOPP": "construction workers and their families",
    "OPOPP": "operations workers and their families",
    "SPOPP": "workers in the services that they need, and their families",
    "UM": "migrants who find no work, and their families",
}


def summary(result: Result) -> list[Part]:
    """The town with and without the project, and who the project's people are at their peak."""
    years = np.flatnonzero(np.isfinite(result["TOTPOP"][:])).tolist()
    if not years:
        return ["No year has a population: none was simulated, or the first one failed."]

    parts: list[Part] = [_outlook(result, years), _by_year(result, years)]
    peak = max(years, key=lambda year: result["TOCSP"][year])
    if max(result["DEMP"][year] + result["OEMP"][year] for year in years) > 0 and result["TOCSP"][peak] >= 0.5:
        parts.append(
            f"The project adds most people in {year_name(result, peak)}: {amount(result['TOCSP'][peak])}, of whom "
            f"{amount(result['ENCL'][peak])} are workers who live apart from the town, in camps."
        )
        parts.append(Figures(("", ""), [(who, _whole(result[name][peak])) for name, who in _SECTORS.items()]))
    else:
        parts.append("The project brings no people in these years.")
    return parts


def _outlook(result: Result, years: list[int]) -> str:
    first, last = years[0], years[-1]
    baseline = result["BASPP"]
    if first == last:
        without = f"the population is {amount(baseline[last])} in {year_name(result, last)}"
    else:
        without = (
            f"the population goes from {amount(baseline[first])} in {year_name(result, first)} to "
            f"{amount(baseline[last])} in {year_name(result, last)} ({change(baseline[first], baseline[last])})"
        )
    return f"Without the project, {without}. With it, {year_name(result, last)} has {amount(result['TOTPOP'][last])}."


def _by_year(result: Result, years: list[int]) -> Figures:
    round_years = milestones(years[-1] + 1, most=6)
    shown = sorted({years[0], *(year for year in round_years if year in years)})
    columns = {
        "people without it": "BASPP",
        "people with it": "TOTPOP",
        "jobs added": "TOCSE",
        "residents hired": "TLE",
    }
    rows: list[list[str | float]] = []
    for year in shown:
        rows.append([year_name(result, year), *(_whole(result[name][year]) for name in columns.values())])
    return Figures(("", *columns), rows)


def _whole(people: float) -> float:
    return float(np.round(people))
