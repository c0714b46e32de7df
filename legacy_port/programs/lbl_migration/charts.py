"""The figure: migration schedules, migrants by age, the age structure that results, and Table 8's errors."""

from collections.abc import Mapping

import numpy as np

from legacy_port.arrays import Flags
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.lbl_migration.kernel import MALE
from legacy_port.programs.lbl_migration.projection import Projection
from legacy_port.programs.lbl_migration.variables import AGE_NAMES, AGES, STEP

_AGE = "age at the end of the interval"
_METHODS = {"MAPE2": "Plus-Minus", "MAPE3": "migration submodel"}
_MOST_AREAS = 12
_LAST_INTERVALS = 4


def _subject(run: Projection) -> str:
    groups = list(run.inputs.groups)
    areas = run.inputs.areas
    if len(groups) == 1:
        return str(groups[0])
    if len(areas) == 1:
        return areas[0]
    return f"{areas[0]} and {len(areas) - 1:,} more"


def _errors(variables: Mapping[str, LabelledArray]) -> list[Chart]:
    """Table 8 for the first year that has it: each area, or the mean of many."""
    errors = {label: np.asarray(variables[name]) for name, label in _METHODS.items() if name in variables}
    errors = {label: values for label, values in errors.items() if np.isfinite(values).any()}
    if not errors:
        return []
    coords = variables["TOTPOP"].coords
    methods_known = np.isfinite(list(errors.values())).sum(axis=0)
    t = int(methods_known.sum(axis=0).argmax())
    areas = np.flatnonzero(methods_known[:, t] == methods_known[:, t].max())
    names = [str(coords["area"][a]) for a in areas]
    series = {label: values[areas, t] for label, values in errors.items()}
    title = f"Error against the observed population, {coords['year'][t]}"
    if len(areas) > _MOST_AREAS:
        names = ["best area", "median", "worst area"]
        series = {label: np.quantile(values, (0, 0.5, 1)) for label, values in series.items()}
    elif len(areas) == 1:  # a bar for each method
        title += f": {names[0]}"
        names = list(series)
        series = {"error": np.concatenate(list(series.values()))}
    return [Chart("bars", title, names, series, "", "mean absolute percent error")]


def _schedules(run: Projection, solved: Flags) -> Chart:
    """The first interval's rates, weighted by the survivors."""
    parts = {"in (RIP)": "RIP", "out (AOP)": "AOP", "net (NMR)": "NMR"}
    if run.plus_minus:
        parts = {"trial (TNMR)": "TNMR", "net (NMR)": "NMR"}
    survivors = run["SP"][0, solved]
    schedules = {}
    for label, name in parts.items():
        rates = run[name][0, solved]
        mean = np.nansum(rates * survivors, axis=0) / survivors.sum(axis=0)
        schedules[label] = np.where(np.isnan(rates).all(axis=0), np.nan, mean)
    year = run.inputs.years[0]
    title = f"Migration rates, {year - STEP}-{year}: {_subject(run)}"
    return Chart("lines", title, AGES, schedules, f"first {_AGE}", "migrants per survivor")


def _migrants(run: Projection, solved: Flags) -> Chart:
    years = run.inputs.years[-_LAST_INTERVALS:]
    migrants = run["NM"][-_LAST_INTERVALS:, solved].sum(axis=1)
    series = {f"{year - STEP}-{year}": by_age for year, by_age in zip(years, migrants, strict=True)}
    return Chart("bars", f"Net migrants (NM), {years[0] - STEP}-{years[-1]}", AGE_NAMES, series, _AGE, "persons")


def _population(run: Projection, solved: Flags) -> Chart:
    """A pyramid, or bars if there is one sex only."""
    people = run["POP"][-1]
    survivors = run["SP"][-1]
    males = solved & (run.inputs.index[2] == MALE)
    females = solved & ~males
    title = f"Population in {run.inputs.years[-1]} (POP)"
    if males.any() and females.any():
        series = {"male": people[males].sum(axis=0), "female": people[females].sum(axis=0)}
        outline = {"survived (SP)": survivors[males].sum(axis=0), "": survivors[females].sum(axis=0)}
        return Chart("pyramid", title, AGE_NAMES, series, "age", "persons", outline)
    series = {"survived (SP)": survivors[solved].sum(axis=0), "after migration": people[solved].sum(axis=0)}
    return Chart("bars", title, AGE_NAMES, series, "age", "persons")


def charts(run: Projection, variables: Mapping[str, LabelledArray]) -> list[Chart]:
    """The charts of all the groups that have a result for every interval, taken together."""
    solved = np.asarray(run.solved.all(axis=0))
    if not solved.any():
        return []
    return [_schedules(run, solved), _migrants(run, solved), _population(run, solved), *_errors(variables)]
