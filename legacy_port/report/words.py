"""Wording that the terminal and the page share."""

from legacy_port.verify.findings import Cell, Counts, Report, Table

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
    if table is None or table.evidence not in ("printed", "punched"):
        return "expected", "computed"
    return table.evidence, "computed"


def breakdown(counts: Counts) -> str:
    """The causes behind a table's counts."""
    parts = [f"{count:,} {cause}" for cause, count in counts.causes.items()]
    if counts.fitted:
        parts.append(f"{counts.fitted} of the exact are fitted, and no evidence")
    if counts.failed:
        parts.append(f"{counts.failed:,} FAILED")
    return "; ".join(parts)


def difference(cell: Cell) -> str:
    """A cell's difference, to a few digits."""
    if cell.difference is None:
        return ""
    return f"{cell.difference:+,.1f}" if abs(cell.difference) >= 100 else f"{cell.difference:+.3g}"
