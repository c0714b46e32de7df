"""SCIMP's figure: people by sector, jobs by kind, and the age structure with and without the project."""

from collections.abc import Mapping, Sequence

import numpy as np

from legacy_port.programs.core.charts import Chart, age_names
from legacy_port.programs.core.cohorts import AGES, SEXES
from legacy_port.programs.core.labelled import LabelledArray

_PEOPLE = {
    "baseline": "BASPP",
    "development": "DPOPP",
    "operations": "OPOPP",
    "secondary": "SPOPP",
    "migrants without work": "UM",
}


def charts(v: Mapping[str, LabelledArray], calendar: Sequence[int] | None) -> list[Chart]:
    """The charts of the years that have been simulated. ``calendar`` dates each year, if that is known."""
    done = np.flatnonzero(np.isfinite(v["TOTPOP"]))
    if not done.size:
        return []
    years = done.tolist()
    axis = "year of the run"
    if calendar:
        years = [calendar[year] for year in years]
        axis = "year"
    jobs = {
        "baseline": v["TOTE"][done],
        "development": v["DEMP"][done],
        "operations": v["OEMP"][done],
        "secondary": (v["SEML"] + v["SEMS"] + v["SEMC"])[done],
    }

    def pyramid(place: int, title: str) -> Chart:
        """Of one of the years done. The arrays are by sex and age, with the races together."""
        whole = v["TOTPP"][done[place]].sum(axis=-1).T
        men_without, women_without = v["BASP"][done[place]].sum(axis=-1).T
        outline = {"without the project": men_without, "": women_without}
        when = str(years[place])
        if not calendar:
            when = f"year {when}"
        series = dict(zip(SEXES, whole, strict=True))
        return Chart("pyramid", f"{title}, {when} (TOTPP)", age_names(AGES), series, "age", "persons", outline)

    people = {sector: v[name][done] for sector, name in _PEOPLE.items()}
    return [
        Chart("stack", "Population by sector", years, people, axis, "persons", {"total": v["TOTPOP"][done]}),
        Chart("stack", "Employment by sector", years, jobs, axis, "jobs"),
        pyramid(int(np.argmax(v["TOTPOP"][done])), "At the peak"),
        pyramid(-1, "At the end"),
    ]
