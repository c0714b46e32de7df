"""Wording that the terminal and the page share."""

import math
from collections.abc import Mapping, Sequence

from legacy_port.programs.core.context import Fault
from legacy_port.verification.effects import ALL, Effect
from legacy_port.verification.findings import Cell, Counts, Report, Table

EVIDENCE = {
    "printed": "published in the report; model-labelled from a scan of it",
    "punched": "cards from IBM's own compiler on a simulated 1620; none dates from 1967",
    "computed": "output of the restored listing under gfortran, on inputs that are not the report's",
    "supplied": "your own values",
}


def side_names(report: Report, table: Table | None = None) -> tuple[str, str]:
    """What to call the expected values and ours."""
    if report.sides:
        return "A", "B"
    if table is None:
        return "expected", "computed"
    return table.evidence if table.evidence in ("printed", "punched") else "expected", table.ours


def breakdown(counts: Counts) -> str:
    """The causes behind a table's counts."""
    parts = [f"{cause} ({count:,})" for cause, count in counts.causes.items()]
    if counts.fitted:
        parts.append(f"exact but fitted, so no evidence ({counts.fitted:,})")
    if counts.failed:
        parts.append(f"{counts.failed:,} FAILED")
    return "; ".join(parts)


def difference(cell: Cell) -> str:
    """A cell's difference, to a few digits."""
    if cell.difference is None:
        return ""
    return f"{cell.difference:+,.1f}" if abs(cell.difference) >= 100 else f"{cell.difference:+.3g}"


def figure(value: float, sign: str = "") -> str:
    """A result for reading: whole numbers from 100 up, and three digits below."""
    if not math.isfinite(value):
        return "no result"
    return f"{value:{sign},.0f}" if abs(value) >= 100 or value == round(value) else f"{value:{sign}.3g}"


def fault_rows(base: Mapping[str, float], effects: Sequence[Effect]) -> list[tuple[Fault, list[str]]]:
    """The headline figures as the program ran, then each fix's change to them and to the rest, the largest first."""

    def changes(effect: Effect) -> list[float]:
        return [effect.headline.get(label, math.nan) - value for label, value in base.items()]

    def rank(effect: Effect) -> tuple[bool, list[float]]:
        return effect.fault is ALL, [-abs(change) if math.isfinite(change) else 0 for change in changes(effect)]

    rows = [(Fault("as it ran", "", ""), [*map(figure, base.values()), ""])]
    for effect in sorted(effects, key=rank):
        count = f"{effect.changed:,}" if effect.changed or not effect.printout_changes else "printout only"
        figures = [
            figure(change, "+") if abs(change) > 1e-9 or math.isnan(change) else "0" for change in changes(effect)
        ]
        rows.append((effect.fault, [*figures, "does not finish" if effect.unfinished else count]))
    return rows
