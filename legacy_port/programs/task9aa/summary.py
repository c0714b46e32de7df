"""A TASK9AA run in plain words."""

import numpy as np

from legacy_port.programs.core.result import Result, output_of
from legacy_port.programs.core.summary import Figures, Part, amount, change, milestones
from legacy_port.programs.task9aa.variables import CYCLE_YEARS


def summarise(result: Result) -> list[Part]:
    """The people with and without the project, and the migrant workers, at the ends of some cycles."""
    calendar = output_of(result).calendar
    cycles = len(result["TTPOP"])
    dates = [str(calendar.get(period, f"year {CYCLE_YEARS * period}")) for period in range(1, cycles + 1)]
    baseline = result["TPOP1"][...]
    total = result["TTPOP"][...]
    development = result["TC"][...]
    operations = result["TTIMG"][...]
    brought = development + operations

    rows: list[list[str | float]] = []
    for cycle in milestones(cycles):
        rows.append([dates[cycle], baseline[cycle], development[cycle], operations[cycle], total[cycle]])
    parts: list[Part] = [
        "People at the end of each five-year cycle. The baseline would be there without the project. Those who come "
        "for its development leave when their cycle ends, and those who come for its operations stay.",
        Figures(["", "baseline", "development", "operations", "total"], rows),
    ]
    if not np.isfinite(total).all():
        return [*parts, f"There is no result from {dates[np.flatnonzero(~np.isfinite(total))[0]]} on."]
    if brought.max() < 0.5:
        return [*parts, "The project brings nobody."]

    peak = int(np.argmax(brought))
    project = result["IMGW"][peak] + result["OIMT"][peak]
    secondary = result["SIMGW"][peak] + result["SOIMT"][peak]
    parts.append(
        f"The project brings most people in {dates[peak]}: {amount(brought[peak])}, families included, which takes "
        f"the population {change(baseline[peak], total[peak])} from the baseline. Migrants then hold "
        f"{amount(project)} of its jobs, commuters' included, and {amount(secondary)} of the secondary jobs "
        "that it creates."
    )
    return parts
