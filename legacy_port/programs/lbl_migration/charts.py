"""The figure: migration schedules, migrants by age, the age structure that results, and Table 8's errors."""

from collections.abc import Mapping

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.lbl_migration.projection import Projection
from legacy_port.programs.lbl_migration.variables import AGE_NAMES, AGES, SEXES, STEP

_AGE = "age at the end of the interval"
_METHODS = {"MAPE2": "Plus-Minus", "MAPE3": "migration submodel"}
_MOST_AREAS = 12


def _subject(run: Projection) -> str:
    groups, areas = list(run.inputs.groups), run.inputs.areas
    others = f" and {len(areas) - 1:,} more" if len(areas) > 1 else ""
    return str(groups[0]) if len(groups) == 1 else areas[0] + others


def _errors(variables: Mapping[str, LabelledArray]) -> list[Chart]:
    """Table 8 for the first year that has it: each area, or the mean of many."""
    errors = {label: np.asarray(variables[name]) for name, label in _METHODS.items() if name in variables}
    errors = {label: values for label, values in errors.items() if np.isfinite(values).any()}
    if not errors:
        return []
    known, coords = np.isfinite(list(errors.values())), variables["TOTPOP"].coords
    t = int(known.sum(axis=(0, 1)).argmax())
    areas = np.flatnonzero(known[..., t].sum(axis=0) == known[..., t].sum(axis=0).max())
    names, series = [str(coords["area"][a]) for a in areas], {label: e[areas, t] for label, e in errors.items()}
    if len(areas) > _MOST_AREAS:
        names = ["best area", "median", "worst area"]
        series = {label: np.quantile(values, (0, 0.5, 1)) for label, values in series.items()}
    title = f"Error against the observed population, {coords['year'][t]}"
    if len(areas) == 1:
        title, names, series = f"{title}: {names[0]}", list(series), {"error": np.concatenate(list(series.values()))}
    return [Chart("bars", title, names, series, "", "mean absolute percent error")]


def charts(run: Projection, variables: Mapping[str, LabelledArray]) -> list[Chart]:
    """The charts of all the groups that have a result for every interval, taken together."""
    solved, years = run.solved.all(axis=0), run.inputs.years
    if not solved.any():
        return []
    spans, subject = [f"{year - STEP}-{year}" for year in years], _subject(run)
    survivors, migrants, people = (run[name][:, solved] for name in ("SP", "NM", "POP"))

    def schedule(name: str) -> Floats:
        rates = run[name][0, solved]
        mean = np.nansum(rates * survivors[0], axis=0) / survivors[0].sum(axis=0)
        return np.where(np.isnan(rates).all(axis=0), np.nan, mean)

    parts = {"trial (TNMR)": "TNMR"} if run.plus_minus else {"in (RIP)": "RIP", "out (AOP)": "AOP"}
    rates = {label: schedule(name) for label, name in (parts | {"net (NMR)": "NMR"}).items()}
    by_span = dict(zip(spans[-4:], migrants.sum(axis=1)[-4:], strict=True))
    found = [
        Chart(
            "lines", f"Migration rates, {spans[0]}: {subject}", AGES, rates, f"first {_AGE}", "migrants per survivor"
        ),
        Chart(
            "bars", f"Net migrants (NM), {years[-len(by_span)] - STEP}-{years[-1]}", AGE_NAMES, by_span, _AGE, "persons"
        ),
    ]
    sexes = [run.inputs.index[2][solved] == sex for sex in range(len(SEXES))]
    title = f"Population in {years[-1]} (POP)"
    if all(sex.any() for sex in sexes):
        series = {name: people[-1, sex].sum(axis=0) for name, sex in zip(SEXES, sexes, strict=True)}
        outline = {name: survivors[-1, sex].sum(axis=0) for name, sex in zip(("survived (SP)", ""), sexes, strict=True)}
        found.append(Chart("pyramid", title, AGE_NAMES, series, "age", "persons", outline))
    else:
        series = {"survived (SP)": survivors[-1].sum(axis=0), "after migration": people[-1].sum(axis=0)}
        found.append(Chart("bars", title, AGE_NAMES, series, "age", "persons"))
    return found + _errors(variables)
