"""Holding a manifest's runs against its tables and statements."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from legacy_port.cardio.cells import cell_text
from legacy_port.cardio.diagnostics import Log, Place, refusal, suggestion
from legacy_port.cardio.files import FilePath
from legacy_port.cardio.sheets import Sheet, read_sheet
from legacy_port.cardio.text import read_lines
from legacy_port.errors import InputError
from legacy_port.verification.commands import Commands
from legacy_port.verification.findings import FITTED, PROSE, UNEXPLAINED, Cell, CheckedTable, Status
from legacy_port.verification.manifest import Golden, Manifest, Statement
from legacy_port.verification.matching import matches, number, shown_like
from legacy_port.verification.runs import Runs
from legacy_port.verification.tidy import TidyRow, entries, find_header

_LABELS_OF_ANY_PROGRAM = {"year", "age", "sex", "race", "county", "area", "state", "industry", "occupation"}
_CARDS_EXPLAINED = 3
"""Of a deck's differing cards, this many get a command each. Finding one means reading the deck twice."""

PROSE_TABLE = "Prose"
"""The name of the table that a subject's statements make."""


class _Listed(NamedTuple):
    """What a golden file says of a cell that is known to differ, or that was fitted."""

    cause: str
    pinned: str
    note: str


def _judge(agrees: bool, gives_pinned: bool, value: float | None, listed: _Listed) -> tuple[Status, str]:
    """A cell's status, and its note."""
    if value is None:
        return "failed", "the run has no value here"
    if not listed.pinned:
        return "exact" if agrees else "failed", listed.note
    if not gives_pinned:
        return "failed", f"a listed mismatch, but pinned to {listed.pinned}"
    if listed.cause == UNEXPLAINED:
        return "unexplained", listed.note
    return "explained", listed.note


def _check_listed(listed: _Listed, place: Place) -> None:
    is_mismatch = listed.cause not in ("", FITTED)
    if bool(listed.pinned) != is_mismatch:
        raise refusal("a listed mismatch needs both a cause and a pinned value", place)


def _look_up(runs: Runs, case: str, variable: str, labels: Mapping[str, str], place: Place) -> float | None:
    values = runs.values(case)
    if values.variables and not values.knows(variable):
        raise refusal(f"there is no variable {variable!r}{suggestion(variable, values.variables)}", place)
    return values.get(variable, labels)


def _difference(value: float | None, text: str) -> float | None:
    expected = number(text)
    if value is None or expected is None or not math.isfinite(value):
        return None
    return value - expected


def _value_cell(entry: TidyRow, golden: Golden, manifest: Manifest, runs: Runs, commands: Commands) -> Cell:
    """One row of a golden file, held against the run's value."""
    labels = dict(entry.labels)
    case = labels.pop("case", golden.case)
    if case not in manifest.cases:
        raise refusal(f"there is no case {case!r}{suggestion(case, manifest.cases)}", entry.place)
    value = _look_up(runs, case, entry.variable, labels, entry.place)
    listed = _Listed(*(entry.remarks[name] for name in _Listed._fields))
    _check_listed(listed, entry.place)
    if not listed.pinned and number(entry.text) is None:
        raise refusal(f"{entry.text!r} is not a number", entry.place)

    # A listed mismatch is held to its pinned value, and any other cell to the expected one.
    held_to = listed.pinned or entry.text
    on_paper = runs.on_paper(case)
    agrees = value is not None and matches(value, held_to, golden.tolerance, on_paper=on_paper)
    status, note = _judge(agrees, agrees, value, listed)

    shown = beside = ""
    if value is not None:
        shown = repr(value) if golden.tolerance else shown_like(value, held_to, on_paper=on_paper)
    if golden.beside and (other := runs.values(golden.beside).get(entry.variable, labels)) is not None:
        beside = shown_like(other, held_to)
    titled = dict(entry.labels)
    if "case" in titled:
        titled["case"] = manifest.cases[case].title or case
    cause = "" if status == "failed" else listed.cause
    cell = Cell(entry.variable, titled, entry.text, shown, status, _difference(value, entry.text), cause, note, beside)
    if status == "exact":
        return cell
    return replace(cell, explain=commands.for_value(case, entry.variable, labels, value))


def _card_cells(expected: Sequence[str], punched: Sequence[str], case: str, commands: Commands) -> list[Cell]:
    """Two decks, card by card. Every column must agree."""
    cells = []
    explained = 0
    for position, (wanted, ours) in enumerate(zip_longest(map(str.rstrip, expected), punched), 1):
        note = ""
        if ours is None:
            note = "we punch no such card"
        elif wanted is None:
            note = "a card too many"
        status: Status = "exact" if wanted == ours else "failed"
        cell = Cell("", {"card": str(position)}, wanted or "", ours or "", status, note=note)
        if status == "failed" and ours is not None and explained < _CARDS_EXPLAINED:
            explained += 1
            cell = replace(cell, explain=commands.for_card(case, position, wanted or ""))
        cells.append(cell)
    return cells


def _drop_remarks(rows: list[TidyRow], golden: Golden, manifest: Manifest, runs: Runs) -> list[str]:
    """Take out of the rows the columns that label none of the run's variables, and give their names."""
    cases = {row.labels.get("case", golden.case) for row in rows} & manifest.cases.keys()
    variables = [array for case in cases for array in runs.values(case).variables.values()]
    dims = {"case", *(dim for array in variables for dim in array.dims)}
    # Another program's label is no remark: a county's figures must not pass for the whole region's.
    unread = sorted({column for row in rows for column in row.labels} - dims - _LABELS_OF_ANY_PROGRAM)
    for row in rows:
        for column in unread:
            row.labels.pop(column, None)
    return unread


def _golden_sheet(path: FilePath, log: Log) -> Sheet:
    """A file of golden values. A workbook's numbers become text, since the digits that they show set the precision."""
    sheet = read_sheet(path, log, fits=lambda sheet: find_header(sheet) is not None)
    if sheet.delimiter:
        return sheet
    return Sheet(sheet.name, [(number, list(map(cell_text, cells))) for number, cells in sheet.rows], ",")


def _table(golden: Golden, manifest: Manifest, runs: Runs, commands: Commands) -> CheckedTable:
    """A golden file of values or of cards, held against the runs."""
    path = manifest.path(golden.values or golden.cards)
    note = golden.note
    if golden.cards:
        program = runs.program(golden.case)
        if not program.punches:
            raise InputError(f"{golden.cards}: {program.name} punches no cards; give a .csv, or use 'compare'")
        cells = _card_cells(read_lines(path, Log()), runs.result(golden.case).punched, golden.case, commands)
    else:
        log = Log()
        rows = list(entries(_golden_sheet(path, log)))
        note = " ".join([note, *(f"Warning: {warning}." for warning in log.texts("warning"))]).strip()
        if golden.evidence == "supplied" and (unread := _drop_remarks(rows, golden, manifest, runs)):
            note = f"{note} These columns are no labels, and are not read: {', '.join(unread)}.".strip()
        cells = [_value_cell(entry, golden, manifest, runs, commands) for entry in rows]
    if not cells:
        raise InputError(f"{path}: there are no values under the header")
    ours = "computed"
    beside = ""
    if golden.beside:
        ours = manifest.cases[golden.case].title or ours
        beside = manifest.cases[golden.beside].title or golden.beside
    return CheckedTable(
        name=golden.name,
        title=golden.title,
        evidence=golden.evidence,
        cells=cells,
        note=note,
        rows=golden.rows,
        panels=golden.panels,
        beside=beside,
        ours=ours,
        cards=bool(golden.cards),
    )


def _bounds(statement: Statement) -> str:
    """How a worded figure is read."""
    if not math.isfinite(statement.high):
        return f"{statement.low:,g} or more"
    if not math.isfinite(statement.low):
        return f"{statement.high:,g} or less"
    return f"{statement.low:,g} to {statement.high:,g}"


def _statement_cell(statement: Statement, runs: Runs, commands: Commands, place: Place) -> Cell:
    """A figure in a report's prose, held against the run's value."""
    labels = {dim: str(label) for dim, label in statement.at.items()}
    value = _look_up(runs, statement.case, statement.variable, labels, place)
    listed = _Listed(statement.cause, statement.pinned, statement.note)
    _check_listed(listed, place)
    figure = statement.printed.replace(",", "")
    if not statement.bounded and number(figure) is None:
        raise refusal(f"{statement.printed!r} is not a number, so the statement needs low or high", place)

    holds = gives_pinned = False
    shown = ""
    if value is not None:
        if statement.bounded:
            holds = statement.low <= value <= statement.high
        else:
            holds = matches(value, figure)
        gives_pinned = matches(value, statement.pinned) and not holds
        if statement.bounded and not statement.pinned:
            shown = f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"
        else:
            shown = shown_like(value, statement.pinned or figure)
    status, note = _judge(holds, gives_pinned, value, listed)
    if holds and statement.pinned:
        note = "listed as not holding, but it holds"
    return Cell(
        variable=statement.variable,
        labels=labels,
        expected=f"{statement.printed} ({_bounds(statement)})" if statement.bounded else statement.printed,
        computed=shown,
        status=status,
        difference=None if statement.bounded else _difference(value, figure),
        cause="" if status == "failed" else statement.cause,
        note=note,
        says=statement.says,
        where=statement.where,
        explain="" if status == "exact" else commands.for_value(statement.case, statement.variable, labels, value),
    )


def check_manifests(pairs: Sequence[tuple[Manifest, Runs]]) -> list[CheckedTable]:
    """Every table of some manifests, and then one table of all their statements."""
    tables, statements = [], []
    for manifest, runs in pairs:
        commands = Commands(runs)
        tables += [_table(golden, manifest, runs, commands) for golden in manifest.tables]
        for position, statement in enumerate(manifest.statements, 1):
            statements.append(_statement_cell(statement, runs, commands, Place(f"statement {position}")))
    if statements:
        tables.append(CheckedTable(PROSE_TABLE, "Figures in the report's words", PROSE, statements))
    return tables
