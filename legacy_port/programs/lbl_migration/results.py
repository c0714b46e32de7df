"""A projection's arrays as labelled results."""

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.lbl_migration.inputs import Inputs
from legacy_port.programs.lbl_migration.kernel import AGE_15
from legacy_port.programs.lbl_migration.projection import Projection, project
from legacy_port.programs.lbl_migration.variables import AGES, FIELDS, PER_GROUP, SEXES


def _labelled(name: str, values: Floats, coords: dict[str, list[Label]]) -> LabelledArray:
    return LabelledArray(values, coords, FIELDS[name], ~np.isnan(values))


def _first_date(run: Projection) -> int:
    """The base year has results only if BASE is given."""
    if np.isnan(run.population[0]).all():
        return 1
    return 0


def _per_group(run: Projection, name: str) -> LabelledArray:
    """A result that is held group by group, as an array by area, race, sex, year and perhaps age."""
    inputs = run.inputs
    if name == "POP":
        values = run.population[_first_date(run) :]
        years = inputs.all_dates[_first_date(run) :]
    else:
        values = run[name]
        years = list(inputs.years)
    area_of, race_of, sex_of = inputs.index
    sexes = sorted(set(sex_of.tolist()))
    coords: dict[str, list[Label]] = {
        "area": [*inputs.areas],
        "race": [*inputs.races],
        "sex": [SEXES[sex] for sex in sexes],
        "year": [*years],
    }
    if cohorts := PER_GROUP[name].cohorts:
        if name == "SA":  # --fix first-students gives it a value at 15-19
            cohorts = range(AGE_15, cohorts.stop)
        values = values[..., cohorts.start : cohorts.stop]
        coords["age"] = [*AGES[cohorts.start : cohorts.stop]]
    dense = np.full_like(values, np.nan, shape=[len(labels) for labels in coords.values()])
    dense[area_of, race_of, sex_of - sexes[0]] = values.swapaxes(0, 1)
    return _labelled(name, dense, coords)


def errors_of_other_method(inputs: Inputs, context: Context) -> Floats | None:
    """MAPE as (date, area) by the method that was not chosen, for Table 8. None if nothing was observed."""
    if not inputs.has_observed:
        return None
    return project(inputs, context, plus_minus=not inputs.plus_minus).of_areas("MAPE")


def _table_8(run: Projection, other_errors: Floats) -> dict[str, Floats]:
    """Its three columns as (date, area)."""
    if run.plus_minus:
        by_plus_minus = run.of_areas("MAPE")
        by_submodel = other_errors
    else:
        by_plus_minus = other_errors
        by_submodel = run.of_areas("MAPE")
    base_year = np.arange(len(run.totals))[:, None] == 0
    compared = run.of_areas("COMPARED")
    return {
        "MAPE1": np.where(base_year, run.of_areas("MAPE"), np.nan),
        "MAPE2": np.where(base_year, np.nan, by_plus_minus),
        "MAPE3": np.where(base_year, np.nan, by_submodel),
        "COMPARED": np.where(compared > 0, compared, np.nan),
    }


def variables(run: Projection, other_errors: Floats | None) -> dict[str, LabelledArray]:
    """A run's results: those of its groups, and then those of its areas."""
    inputs = run.inputs
    found = {name: _per_group(run, name) for name in run.names}
    per_area = {"TOTPOP": run.of_areas("TOTPOP")}
    if other_errors is not None:
        per_area |= _table_8(run, other_errors)
    if not np.isnan(inputs.arrays["CONTROL"]).all():
        force = run.of_areas("FORCE")
        per_area["FORCE"] = np.where(np.isfinite(force), force, np.nan)
    first = _first_date(run)
    coords: dict[str, list[Label]] = {"area": [*inputs.areas], "year": [*inputs.all_dates[first:]]}
    for name, values in per_area.items():
        found[name] = _labelled(name, values[first:].T.copy(), coords)
    return found
