"""TASK9AA's figure: people by phase, who fills the jobs, and the age structure with and without the project."""

from collections.abc import Mapping

import numpy as np

from legacy_port.programs.core.charts import Chart, age_names
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.task9aa.inputs import Inputs
from legacy_port.programs.task9aa.variables import AGES, CYCLE_YEARS, SEXES


def charts(v: Mapping[str, LabelledArray], inputs: Inputs) -> list[Chart]:
    """The charts of the cycles that have a total."""
    done = int(np.isfinite(v["TTPOP"]).cumprod().sum())
    if not done:
        return []
    dates = inputs.calendar
    years = list(dates or range(0, CYCLE_YEARS * done + 1, CYCLE_YEARS))[1 : done + 1]
    axis = "year" if dates else "years from the start"
    when = [str(year) if dates else f"year {year}" for year in years]
    ages = inputs.whole("AL")

    def pyramid(cycle: int, title: str) -> Chart:
        males, females = v["POP"][cycle, :ages].sum(axis=-1).T
        everyone = dict(zip(SEXES, v["TPOP"][cycle, :ages].sum(axis=-1).T, strict=True))
        outline = {"without the project": males, "": females}
        return Chart("pyramid", f"{title}, {when[cycle]}", age_names(AGES[:ages]), everyone, "age", "persons", outline)

    people = {
        "baseline": v["TPOP1"][:done],
        "development": v["TC"][:done],
        "operations": v["TOP1"][:done],
        "operations, secondary": (v["TTIMG"] - v["TOP1"])[:done],
    }
    kinds = {
        "development": "IMGW",
        "development, secondary": "SIMGW",
        "operations": "OIMT",
        "operations, secondary": "SOIMT",
    }
    workers = {kind: v[name][:done] for kind, name in kinds.items()}
    peak = int(np.argmax((v["TC"] + v["TTIMG"])[:done]))
    few = done <= 8
    return [
        Chart(
            "stack" if done > 1 else "bars",
            "Population by phase",
            years if done > 1 else when,
            people,
            axis,
            "persons",
            {"total": v["TTPOP"][:done]} if done > 1 else {},
        ),
        Chart("bars" if few else "lines", "Migrant workers", when if few else years, workers, axis, "workers"),
        *([pyramid(peak, "At the project's peak")] if peak < done - 1 else []),
        pyramid(done - 1, "At the end"),
    ]
