"""TASK9AA's figure: people by phase, who fills the jobs, and the age structure with and without the project."""

from collections.abc import Iterable, Mapping

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.programs.core.charts import Chart, age_names
from legacy_port.programs.core.cohorts import AGES, SEXES
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.task9aa.coefficients import OPERATIONS_MIGRANTS, SECONDARY_MIGRANTS, STARTING_MIGRANTS
from legacy_port.programs.task9aa.inputs import Inputs
from legacy_port.programs.task9aa.variables import CYCLE_YEARS

# In this order a phase has the colour that it has among the people.
_WORKERS = {
    "development, secondary": "SIMGW",
    "development": "IMGW",
    "operations": "OIMT",
    "operations, secondary": "SOIMT",
}
_MOST_BARS = 8


def charts(v: Mapping[str, LabelledArray], inputs: Inputs) -> list[Chart]:
    """The charts of the cycles that have a total."""
    done = int(np.isfinite(v["TTPOP"]).cumprod().sum())
    if not done:
        return []
    if inputs.calendar:
        years = list(inputs.calendar[: done + 1])
        axis = "year"
        when = [str(year) for year in years[1:]]
    else:
        years = list(range(0, CYCLE_YEARS * done + 1, CYCLE_YEARS))
        axis = "years from the start"
        when = [f"year {year}" for year in years[1:]]
    ages = inputs.whole("AL")

    def pyramid(cycle: int, title: str) -> Chart:
        males, females = v["POP"][cycle, :ages].sum(axis=-1).T
        by_sex = dict(zip(SEXES, v["TPOP"][cycle, :ages].sum(axis=-1).T, strict=True))
        outline = {"without the project": males, "": females}
        return Chart("pyramid", f"{title}, {when[cycle]}", age_names(AGES[:ages]), by_sex, "age", "persons", outline)

    def from_start(start: Iterable[str], values: Floats) -> list[float]:
        return [sum(float(inputs[name].sum()) for name in start), *values[:done]]

    people = {
        "baseline": from_start(["POP"], v["TPOP1"]),
        "development": from_start([], v["TC"]),
        "operations": from_start(OPERATIONS_MIGRANTS, v["TOP1"]),
        "operations, secondary": from_start(SECONDARY_MIGRANTS, v["TTIMG"] - v["TOP1"]),
    }
    everyone = {"total": from_start(["POP", *STARTING_MIGRANTS], v["TTPOP"])}
    workers = {kind: v[name][:done] for kind, name in _WORKERS.items()}
    peak = int(np.argmax((v["TC"] + v["TTIMG"])[:done]))

    drawn = [Chart("stack", "Population by phase", years, people, axis, "persons", everyone)]
    if done <= _MOST_BARS:
        drawn.append(Chart("bars", "Migrant workers", when, workers, axis, "workers"))
    else:
        drawn.append(Chart("lines", "Migrant workers", years[1:], workers, axis, "workers"))
    if peak < done - 1:
        drawn.append(pyramid(peak, "At the project's peak"))
    drawn.append(pyramid(done - 1, "At the end"))
    return drawn
