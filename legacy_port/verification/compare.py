"""Two results, lined up by what each number means and not by where it stands."""

import math
import re
from collections import defaultdict
from decimal import ROUND_DOWN, Context, Decimal
from itertools import zip_longest

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import FilePath
from legacy_port.errors import InputError
from legacy_port.programs.core.result import Result
from legacy_port.verification.findings import Cell, Report, Section, Table
from legacy_port.verification.matching import decimals, number
from legacy_port.verification.sides import Side, load_sides

TOLERANCE = 1e-9


def _spelling(text: str) -> str:
    """What is no number, in a form that does not depend on how wide its field was."""
    return re.sub(r"\*+", "*", text.casefold().replace("infinity", "inf").removeprefix("+"))


def _agree(first: tuple[str, bool], second: tuple[str, bool], rtol: float, atol: float, truncates: bool) -> bool:
    a, b = number(first[0]), number(second[0])
    if a is None or b is None:
        return _spelling(first[0]) == _spelling(second[0])
    if math.isclose(a, b, rel_tol=rtol, abs_tol=atol):
        return True
    # A figure that was fitted to a field is held to the digits that it shows.
    (shown, exact), (fuller, fuller_exact) = sorted((first, second), key=lambda side: (side[1], decimals(side[0])))
    if exact or (not fuller_exact and decimals(shown) == decimals(fuller)):
        return False
    cut = Decimal(fuller).quantize(Decimal(1).scaleb(-decimals(shown)), ROUND_DOWN, Context(prec=400))
    return abs(a - b) <= 0.5000001 * 10.0 ** -decimals(shown) or (truncates and cut == Decimal(shown))


def _wordings(line: str) -> set[tuple[str | float, ...]]:
    """A line's words and numbers, with and without what may be carriage control. Spacing and rules do not count."""
    lines = {line, line[1:]} if line[:1] in ("0", "1") else {line}
    found = (re.findall(r"([^\W\d_]+)|([0-9]+\.?[0-9]*|\.[0-9]+)", text.upper()) for text in lines)
    return {tuple(word or float(figure) for word, figure in tokens) for tokens in found}


def _unmatched(side: Side, other: Side) -> list[str]:
    """A side's lines outside the tables that the other side does not have."""
    theirs = {wording for line in set(other.unread) for wording in _wordings(line)} | {()}
    return [line for line in dict.fromkeys(side.unread) if not _wordings(line) & theirs]


def _text_cells(first: Side, second: Side) -> list[Cell]:
    """Where two printouts or decks differ other than in their numbers, which are found by their place on the page.

    A heading that only one has is no difference, unless it has figures or the other has another in its stead.
    """
    pairs: dict[tuple[str, str], str] = {}
    for ours, theirs in dict.fromkeys((tuple(x), tuple(second.beside.get(key, x))) for key, x in first.beside.items()):
        if not set().union(*map(_wordings, ours)) & set().union(*map(_wordings, theirs)):
            pairs[ours[0], theirs[0]] = "the same row is labelled differently"
    only_a, only_b = _unmatched(first, second), _unmatched(second, first)
    for a, b in zip_longest(only_a, only_b, fillvalue=""):
        if (only_a and only_b) or re.search("[0-9]", (a or b)[1:]):
            pairs[a, b] = "" if a and b else f"only in {'A' if a else 'B'}"
    return [
        Cell("", {"line": str(number)}, " ".join(a.split()), " ".join(b.split()), "failed", note=note)
        for number, ((a, b), note) in enumerate(pairs.items(), 1)
    ]


def compare_results(
    a: Result | FilePath,
    b: Result | FilePath,
    log: Log,
    *,
    rtol: float,
    atol: float,
    common: bool = False,
    program: str | None = None,
) -> Report:
    """Compare two results. ``common`` leaves out what only one of them has."""
    if not (0 <= rtol < math.inf and 0 <= atol < math.inf):
        raise InputError("a tolerance must be a number, 0 or more")
    (first, second), ported = load_sides([a, b], program, log)
    truncates = ported is not None and not ported.original_machine().binary
    by_variable: dict[str, list[Cell]] = defaultdict(list)
    left_out = 0
    for key in first.cells | second.cells:
        variable, labels, _ = first.cells.get(key) or second.cells[key]
        ours, theirs = (side.cells[key][2] if key in side.cells else None for side in (first, second))
        if ours is None or theirs is None:
            has, lacks = (first, second) if theirs is None else (second, first)
            if common or (has.exact and not lacks.exact):  # a printout never shows all that a CSV does
                left_out += 1
                continue
            cell = Cell(variable, labels, ours or "", theirs or "", "failed", note=f"only in {'AB'[has is second]}")
        else:
            same = _agree((ours, first.exact), (theirs, second.exact), rtol, atol, truncates)
            x, y = number(ours), number(theirs)
            gap = y - x if x is not None and y is not None and math.isfinite(y - x) else None
            cell = Cell(variable, labels, ours, theirs, "exact" if same else "failed", gap)
        by_variable[key[0]].append(cell)
    if not by_variable:
        raise InputError(f"{first.name} and {second.name} have no cell in common")

    tables = [
        Table(cells[0].variable, "", "compared", cells, rows=list(cells[0].labels)[:2])
        for cells in by_variable.values()
    ]
    if not (common or first.exact or second.exact) and (text := _text_cells(first, second)):
        tables.append(Table("other text", "names, labels and headings", "compared", text, rows=["line"]))
    note = f"Tolerance: {rtol:g} relative or {atol:g} absolute."
    if not (first.exact and second.exact):
        note += " A printed or punched figure is held to the digits that it shows."
    if any(cell.note.startswith("only in") for table in tables for cell in table.cells):
        note += " What only one result has counts as a difference; --common leaves it out."
    if left_out:
        note += f" {left_out:,} cells that only one result has are left out."
    title = f"A is {first.name}; B is {second.name}"
    return Report([Section(ported.name if ported else "results", "", title, tables, note)], (first.name, second.name))
