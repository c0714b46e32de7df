"""Wording that the terminal and the page share."""

import math
from collections.abc import Mapping, Sequence

from legacy_port.phrases import capitalised
from legacy_port.programs.core.context import Fault
from legacy_port.verification.effects import ALL, Effect
from legacy_port.verification.findings import FITTED, Cell, CheckedTable, Counts, Report

EVIDENCE = {
    "printed": "published in the report; model-labelled from a scan of it",
    "prose": "figures in the report's words, model-labelled; exact means that the statement holds",
    "implied": "not printed, but worked out from two figures that are",
    "punched": "cards from IBM's own compiler on a simulated 1620; none dates from 1967",
    "computed": "output of the restored listing under gfortran, on inputs that are not the report's",
    "supplied": "your own values",
}
STATEMENT_HEADINGS = ("where", "the report says", "printed", "ours", "holds?")
FITTED_MEANS = "equal, but we chose an input or a reading to make it so, and it proves nothing"


def side_names(report: Report, table: CheckedTable | None = None) -> tuple[str, str]:
    """What to call the expected values and ours."""
    if report.sides:
        return "A", "B"
    if table is None:
        return "expected", "computed"
    if table.evidence in ("printed", "punched"):
        return table.evidence, table.ours
    return "expected", table.ours


def breakdown(counts: Counts) -> str:
    """The causes behind a table's counts."""
    parts = [f"{cause} ({count:,})" for cause, count in counts.causes.items()]
    if counts.failed:
        parts.append(f"{counts.failed:,} FAILED")
    return "; ".join(parts)


def verdict(cell: Cell) -> str:
    """Whether a statement in a report's prose holds, and why not."""
    if cell.status == "failed":
        answer = "FAILED"
    elif cell.status != "exact":
        answer = f"no ({cell.cause})"
    elif cell.cause == FITTED:
        answer = "yes, but fitted"
    else:
        answer = "yes"
    return f"{answer}. {capitalised(cell.note)}" if cell.note else answer


def statement_rows(cells: Sequence[Cell]) -> list[list[str]]:
    """Statements in a report's prose, under ``STATEMENT_HEADINGS``."""
    return [[cell.where, cell.says, cell.expected, cell.computed, verdict(cell)] for cell in cells]


def difference(cell: Cell) -> str:
    """A cell's difference, to a few digits."""
    if cell.difference is None:
        return ""
    if abs(cell.difference) >= 100:
        return f"{cell.difference:+,.1f}"
    return f"{cell.difference:+.3g}"


def figure(value: float, sign: str = "") -> str:
    """A result for reading: whole numbers from 100 up, and three digits below."""
    if not math.isfinite(value):
        return "no result"
    if abs(value) >= 100 or value == round(value):
        return f"{value:{sign},.0f}"
    return f"{value:{sign}.3g}"


def fault_rows(base: Mapping[str, float], effects: Sequence[Effect]) -> list[tuple[Fault, list[str]]]:
    """The headline figures as the program ran, then each fix's change to them and to the rest, the largest first."""

    def changes(effect: Effect) -> list[float]:
        return [effect.headline.get(label, math.nan) - value for label, value in base.items()]

    def rank(effect: Effect) -> tuple[bool, list[float]]:
        return effect.fault is ALL, [-abs(change) if math.isfinite(change) else 0 for change in changes(effect)]

    def shown(change: float) -> str:
        return "0" if abs(change) <= 1e-9 else figure(change, "+")

    rows = [(Fault("as it ran", "", ""), [*map(figure, base.values()), ""])]
    for effect in sorted(effects, key=rank):
        if effect.unfinished:
            count = "does not finish"
        elif effect.printout_changes and not effect.changed:
            count = "printout only"
        else:
            count = f"{effect.changed:,}"
        rows.append((effect.fault, [*map(shown, changes(effect)), count]))
    return rows
