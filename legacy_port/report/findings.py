"""A verification, a comparison or a program's faults, as text for the terminal."""

from collections.abc import Mapping, Sequence

from rich.text import Text

from legacy_port.cardio.diagnostics import RULER, printable
from legacy_port.programs import REGISTRY
from legacy_port.report.grids import grids
from legacy_port.report.terminal import Screen
from legacy_port.report.words import (
    EVIDENCE,
    FITTED_MEANS,
    STATEMENT_HEADINGS,
    breakdown,
    difference,
    fault_rows,
    side_names,
    statement_rows,
)
from legacy_port.verification.effects import Effect
from legacy_port.verification.findings import FITTED, PROSE, Cell, CheckedTable, Counts, Report, Section

_STYLES = {"exact": "", "explained": "yellow", "unexplained": "magenta", "failed": "bold red"}
_MARKS = {"exact": "", "explained": "*", "unexplained": "?", "failed": "!"}


def _count_row(name: str, evidence: str, counts: Counts, comparing: bool) -> list[str]:
    if comparing:
        return [name, f"{counts.cells:,}", f"{counts.exact:,}", f"{counts.failed:,}"]
    numbers = (counts.cells, counts.exact, counts.fitted, counts.explained, counts.unexplained)
    return [name, evidence, *(f"{n:,}" for n in numbers), breakdown(counts)]


def _show_counts(screen: Screen, section: Section, comparing: bool) -> None:
    """A row for each table, and a total for each kind of evidence that has several."""
    rows = []
    for kind, counts in section.evidence.items():
        tables = [table for table in section.tables if table.evidence == kind]
        rows += [_count_row(table.name, kind, table.counts, comparing) for table in tables]
        if len(tables) > 1 and comparing:
            rows.append(_count_row("all", kind, counts, comparing))
        elif len(tables) > 1:
            *total, _causes = _count_row(f"all {kind}", kind, counts, comparing)
            rows.append([*total, ""])
    if comparing:
        screen.table(["variable", "cells", "agree", "differ"], rows, "lrrr")
        return
    headings = ["table", "evidence", "cells", "exact", "fitted", "explained", "unexplained"]
    if not screen.is_narrow:
        screen.table([*headings, "causes"], rows, "llrrrrrw")
        return
    screen.table(headings, [row[:-1] for row in rows], "llrrrrr")
    for name, *_, causes in rows:
        if causes:
            screen.say(f"{name}: {causes}")


def _show_cells(screen: Screen, found: Sequence[tuple[CheckedTable, Cell]], sides: tuple[str, str]) -> None:
    """Some cells with both values: numbers in one table, and then cards one by one."""
    rows = []
    for table, cell in found:
        if not table.cards:
            remark = ": ".join(filter(None, (cell.cause, cell.note)))
            rows.append([table.name, cell.name, cell.expected, cell.computed, difference(cell), remark])
    if rows:
        screen.table(["table", "cell", *sides, "difference", "remark"], rows, "lwrrrw")
    for table, cell in found:
        if table.cards:
            _show_card(screen, table, cell, sides)


def _show_card(screen: Screen, table: CheckedTable, cell: Cell, sides: tuple[str, str]) -> None:
    """Two versions of a card under a ruler, with a mark at each column that differs."""
    width = max(len(cell.expected), len(cell.computed))
    pairs = zip(cell.expected.ljust(width), cell.computed.ljust(width), strict=True)
    marks = "".join(" " if expected == computed else "^" for expected, computed in pairs)
    screen.say(f"{table.name}, {cell.name}" + (f": {cell.note}" if cell.note else ""))
    for side, text in zip(("", *sides, ""), (RULER, cell.expected, cell.computed, marks), strict=True):
        screen.verbatim(f"  {side:10.10} {printable(text)}".rstrip())


def show_report(report: Report, *, mismatches: bool = False) -> None:
    """Counts for every table; where something failed, the first divergence and the ten largest differences."""
    screen = Screen()
    sides = side_names(report)
    for section in report.sections:
        screen.say(f"{section.name}: {section.source}", "bold")
        if section.note and (report.sides or section.name not in REGISTRY):
            screen.say(section.note)
        _show_counts(screen, section, comparing=report.sides is not None)
        for table in section.tables:
            if table.evidence == "supplied" and table.note:
                screen.say(f"{table.name}: {table.note}")
        if first := section.first_failure():
            table, cell = first
            screen.say()
            divergence = f"First divergence: {table.name}, {cell.name}"
            if not table.cards:
                divergence += f": {sides[0]} {cell.expected or 'none'}, {sides[1]} {cell.computed or 'none'}"
            screen.say(divergence, "bold red")
            screen.say("Largest differences:")
            _show_cells(screen, section.largest_failures(), sides)
        listed = []
        if mismatches:
            listed = [(table, cell) for table in section.tables for cell in table.mismatches()]
        if listed:
            screen.say()
            screen.say("Every mismatch:")
            _show_cells(screen, listed, sides)
        screen.say()
    _show_verdict(screen, report, mismatches)


def _show_verdict(screen: Screen, report: Report, mismatches: bool) -> None:
    """The last lines: what the kinds of evidence mean, and whether the whole has passed."""
    failed = sum(section.failed for section in report.sections)
    if report.sides:
        screen.say(f"DIFFERENT: {failed:,} cells differ." if failed else "The two agree.", "bold")
        return
    for kind in dict.fromkeys(table.evidence for section in report.sections for table in section.tables):
        screen.say(f"{kind}: {EVIDENCE.get(kind, 'as the manifest says')}", "dim")
    if any(table.counts.fitted for section in report.sections for table in section.tables):
        screen.say(f"fitted: {FITTED_MEANS}", "dim")
    if failed:
        screen.say(f"FAILED: {failed:,} cells differ that are not listed mismatches.", "bold red")
    else:
        screen.say("PASSED: every cell matches or is a listed mismatch.", "bold green")
        if not mismatches:
            screen.say("--mismatches lists those with their causes; --table NAME shows a table; --html FILE, all.")


def _both_values(cells: Sequence[Cell], beside: bool) -> Text:
    """A place in a grid: the expected value and ours, with the mark of their status."""
    parts = []
    for cell in cells:
        text = f"{cell.expected} / {cell.computed}"
        if beside:
            text += f" / {cell.beside or '-'}"
        mark = "~" if cell.cause == FITTED else _MARKS[cell.status] or " "
        parts.append(Text(printable(text) + mark, _STYLES[cell.status]))
    return Text("\n").join(parts)


def show_table(report: Report, table: CheckedTable) -> None:
    """One table in its published shape, each cell with both values."""
    screen = Screen()
    sides = side_names(report, table)
    screen.say(f"{table.name}: {table.title}" if table.title else table.name, "bold")
    if table.note:
        screen.say(table.note)
    if table.evidence == PROSE:
        screen.table(STATEMENT_HEADINGS, statement_rows(table.cells), "wwrrw")
        return
    if table.cards:
        screen.verbatim(f"{'':7}{RULER}")
        for cell in table.cells:
            screen.verbatim(f"{cell.labels['card']:>5}{_MARKS[cell.status] or '='} {printable(cell.expected)}".rstrip())
        screen.say("= marks a card that ours equals in every column.")
    else:
        legend = " / ".join(filter(None, (*sides, table.beside)))
        screen.say(
            f"Each cell is {legend}. * is explained, ? is unexplained, ! has failed, ~ is fitted and no evidence."
        )
        for grid in grids(table):
            screen.say()
            if grid.title:
                screen.say(grid.title, "bold")
            rows: list[list[str | Text]] = [
                [*key, *(_both_values(row.get(column, []), bool(table.beside)) for column in grid.columns)]
                for key, row in grid.rows.items()
            ]
            headings = [*grid.row_dims, *("\n".join(column) for column in grid.columns)]
            screen.table(headings, rows, "l" * len(grid.row_dims) + "r" * len(grid.columns))
    if listed := [(table, cell) for cell in table.cells if cell.status != "exact" or (cell.cause and cell.note)]:
        screen.say()
        _show_cells(screen, listed, sides)


def show_faults(name: str, base: Mapping[str, float], effects: Sequence[Effect]) -> None:
    """Each fault's effect on the headline figures, the largest first, and then where and what each is."""
    screen = Screen()
    if not effects:
        screen.say(f"{name} has no known fault to fix.")
        return

    rows = fault_rows(base, effects)
    lines = [[fault.name, *figures, fault.where] for fault, figures in rows]
    screen.table(["--fix", *base, "values changed", "where"], lines, "l" + "r" * (len(base) + 1) + "w")
    for fault, _ in rows[1:]:
        screen.say()
        screen.say(fault.name + ("" if fault.in_all else " (not part of --fix all)"), "bold")
        screen.say(fault.what)
