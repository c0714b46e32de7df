"""The figures: a run's population, change, ages and households; and Appendix A's forecasts."""

from collections.abc import Mapping

import numpy as np

from legacy_port.programs.core.charts import Chart, age_names
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.pnw_demographic import forecasts
from legacy_port.programs.pnw_demographic.history import History
from legacy_port.programs.pnw_demographic.variables import AGES, FLOWS, SIZES

_ADULTS_IN_A_HOUSEHOLD = (1, 2, 2, 2, 2, 2)


def run_charts(history: History) -> list[Chart]:
    """Figure 13's curves, and what lies behind them."""
    years, yearly = history.years, history.yearly
    trend = {"population": yearly("POP"), "labour force": yearly("DTL"), "jobs": yearly("JOBS")}
    flows = {name: yearly(flow)[1:] for name, flow in zip(("births", "deaths", "net migration"), FLOWS, strict=True)}
    ages = dict(zip(age_names(AGES), [yearly("DC"), *yearly("DLHAT").T], strict=True))
    households = yearly("DLH").sum(axis=1) / np.array(_ADULTS_IN_A_HOUSEHOLD)
    sizes = {size.replace("-", " "): count for size, count in zip(SIZES, households.T, strict=True)}
    return [
        Chart("lines", "Population, labour force and jobs", years, trend, "year", "persons or jobs"),
        Chart("lines", "Components of change", years[1:], flows, "year", "persons a year"),
        Chart("stack", "Population by age", years, ages, "year", "persons"),
        Chart("stack", "Households by size", years, sizes, "year", "households"),
    ]


def forecast_charts(v: Mapping[str, LabelledArray]) -> list[Chart]:
    """Figures A7 and A1 to A6: the region, and each state."""
    charts = []
    for state in (forecasts.TOTAL, *forecasts.STATES):
        curves = {kind: v[kind.upper()].sel(state=state) for kind in ("low", "average", "high")}
        title = state
        if state == forecasts.TOTAL:
            title = "The six states"
        charts.append(Chart("fan", f"{title}: Appendix A's forecasts", forecasts.YEARS, curves, "year", "persons"))
    return charts
