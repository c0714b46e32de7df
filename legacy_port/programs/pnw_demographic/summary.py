"""A run in plain words, for ``run --summary``."""

import numpy as np

from legacy_port.programs.core.result import Result
from legacy_port.programs.core.summary import Figures, Part, amount, change, milestones
from legacy_port.programs.pnw_demographic import forecasts

_COLUMNS = {"population": "POP_K", "households": "HOUSEHOLDS_K", "labour force": "DTL_K", "jobs": "JOBS_K"}


def _forecasts(result: Result) -> list[Part]:
    kinds = ("LOW", "AVERAGE", "HIGH")
    rows = []
    for place in milestones(len(forecasts.YEARS)):
        year = forecasts.YEARS[place]
        rows.append([str(year), *(result[kind].sel(year=year, state=forecasts.TOTAL) for kind in kinds)])
    return [
        "These are other agencies' forecasts for the six states, added up as in the report's Appendix A. They do not "
        "come from the model. Up to 1975 all three are the Census Bureau's figures.",
        Figures(["year", "low", "average", "high"], rows),
    ]


def summary(result: Result) -> list[Part]:
    """How the population changes and why, with its households and work."""
    if "AVERAGE" in result:
        return _forecasts(result)
    years = result["POP_K"].coords["year"]
    people = 1000 * result["POP_K"]
    births, deaths, migrants = (1000 * np.sum(result[name][...]) for name in ("BIRTHS_K", "DEATHS_K", "MIGRATION_K"))
    if migrants < 0:
        migration = f"{amount(-migrants)} more people leave than arrive"
    else:
        migration = f"{amount(migrants)} more people arrive than leave"
    rows = []
    for place in milestones(len(years)):
        counts = [1000 * result[name][place] for name in _COLUMNS.values()]
        rows.append([str(years[place]), *counts, f"{result['UNEMP_PCT'][place]:.1f}%"])
    youths = result["AGE_PCT"].sel(age=0)
    old = result["AGE_PCT"].sel(age=65)
    return [
        f"The population goes from {amount(people[0])} in {years[0]} to {amount(people[-1])} in {years[-1]}, "
        f"{change(people[0], people[-1])}. There are {amount(births)} births and {amount(deaths)} deaths, and "
        f"{migration}.",
        Figures(["year", *_COLUMNS, "unemployed"], rows),
        f"Those under 18 go from {youths[0]:.1f}% of the people to {youths[-1]:.1f}%, and those aged 65 or more from "
        f"{old[0]:.1f}% to {old[-1]:.1f}%.",
    ]
