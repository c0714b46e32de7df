"""The figures of the five-year summary (Figure 12), in its units."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.pnw_demographic.history import History
from legacy_port.programs.pnw_demographic.variables import AGES, FIELDS, FLOWS

_INTERVAL = 5


def summarise(history: History) -> dict[str, LabelledArray]:
    """The start, every fifth year from it, and the end. What covers a period has no value at the start."""
    last = len(history.years) - 1
    at = [*range(0, last, _INTERVAL), last]
    people, labour, jobs = (history.yearly(name)[at] for name in ("POP", "DTL", "JOBS"))
    ages = np.column_stack([history.yearly("DC"), history.yearly("DLHAT")])[at]
    births, deaths, migration = (
        np.array([flow[first + 1 : end + 1].sum() for first, end in pairwise(at)])
        for flow in map(history.yearly, FLOWS)
    )
    person_years = np.diff(at) * (people[:-1] + people[1:]) / 2
    figures = {
        "POP_K": people / 1000,
        "CHANGE_K": np.diff(people) / 1000,
        "CHANGE_PCT": 100 * np.diff(people) / people[:-1],
        "BIRTHS_K": births / 1000,
        "BIRTH_RATE": 1000 * births / person_years,
        "DEATHS_K": deaths / 1000,
        "DEATH_RATE": 1000 * deaths / person_years,
        "NATURAL_K": (births - deaths) / 1000,
        "MIGRATION_K": migration / 1000,
        "DTL_K": labour / 1000,
        "JOBS_K": jobs / 1000,
        "JOB_RATIO": labour / jobs,
        "UNEMP_PCT": 100 * history.yearly("UNEMP")[at],
        "HOUSEHOLDS_K": history.yearly("HOUSEHOLDS")[at] / 1000,
        "AGE_K": ages / 1000,
        "AGE_PCT": 100 * ages / people[:, None],
    }
    found = {}
    for name, values in figures.items():
        coords: dict[str, Sequence[Label]] = {"year": [history.years[index] for index in at[-len(values) :]]}
        found[name] = LabelledArray(values, coords | ({"age": AGES} if values.ndim > 1 else {}), FIELDS[name])
    return found
