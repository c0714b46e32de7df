"""Two results, lined up by what each number means and not by where it stands."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import ROUND_DOWN, Context, Decimal
from typing import Any, TypeAlias

from legacy_port.cardio.containers import unpack
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.files import FilePath, display_name, read_bytes
from legacy_port.cardio.sheets import Sheet, parse_csv
from legacy_port.errors import InputError
from legacy_port.programs import REGISTRY, get_program
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.result import Result, tidy_csv
from legacy_port.verify.findings import Cell, Report, Section, Table
from legacy_port.verify.matching import decimals, matches, number
from legacy_port.verify.tidy import entries, find_header

_Key: TypeAlias = tuple[str, frozenset[tuple[str, str]]]

TOLERANCE = 1e-9

_SAMPLE = 3000
_OTHER_LINES = "other lines"
# A Fortran dump of one of the Alaska models: subscripts for labels, perhaps no header, and unset words too.
_DUMP_HEADER = "variable,year,age,sex,race,value"
_DUMP_ROW = re.compile(r"[A-Za-z]\w*,\d+,\d*,[12]?,[12]?, *[-+.\dEeNaInfity]+ *")
_SUBSCRIPTS = {"sex": {"1": "male", "2": "female"}, "race": {"1": "non-native", "2": "native"}}
_UNSET = -1e34


@dataclass
class _Side:
    """A result's numbers. ``exact`` is true for a CSV, and false for figures rounded to fit a field."""

    name: str
    exact: bool
    cells: dict[_Key, tuple[str, dict[str, str], str]] = field(default_factory=dict)
    unread: list[str] = field(default_factory=list)
    """Lines that have digits and that gave no number."""

    def add(self, variable: str, labels: dict[str, str], text: str) -> None:
        """Keep a number. One that is given again with another value is kept too, as a later showing."""
        key, showing = _key(variable, labels), 1
        while key in self.cells and self.cells[key][2] != text:
            showing += 1
            labels = labels | {"showing": str(showing)}
            key = _key(variable, labels)
        self.cells[key] = variable, labels, text


def _key(variable: str, labels: dict[str, str]) -> _Key:
    return variable.casefold(), frozenset((dim, text.casefold().removesuffix(".0")) for dim, text in labels.items())


def _as_table(lines: Sequence[str], name: str) -> Sheet | None:
    if find_header(parse_csv(list(lines[:60]), name)) is not None:
        return parse_csv(list(lines), name)
    rows = [line if _DUMP_ROW.fullmatch(line) else "" for line in lines]
    return parse_csv([_DUMP_HEADER, *rows], name) if sum(map(bool, rows)) > len(rows) / 2 else None


def _from_table(sheet: Sheet) -> _Side:
    side, rows = _Side(sheet.name, exact=True), list(entries(sheet))
    dump = any(row.labels.get("sex") in _SUBSCRIPTS["sex"] for row in rows)
    for variable, labels, text, _, _ in rows:
        if dump:
            if (number(text) or 0) < _UNSET:
                continue
            labels = {{"period": "year"}.get(d, d): _SUBSCRIPTS.get(d, {}).get(x, x) for d, x in labels.items()}
            if labels.get("age", "").isdecimal():
                labels["age"] = str(5 * (int(labels["age"]) - 1))
        side.add(variable, labels, text)
    return side


def _from_text(program: Program[Any], lines: Sequence[str], name: str) -> _Side:
    side, read = _Side(name, exact=False), set()
    for variable, labels, text, line in program.read_results(lines):
        side.add(variable, {dim: str(label) for dim, label in labels.items()}, text.strip())
        read.add(line)
    side.unread = [line for at, line in enumerate(lines, 1) if at not in read and _figures(line)]
    return side


def _figures(line: str) -> tuple[float, ...]:
    """The numbers on a line, without its carriage control."""
    return tuple(map(float, re.findall(r"-?(?:[0-9]+\.?[0-9]*|\.[0-9]+)", re.sub(r"^[01](?![0-9.])", "", line))))


def _recognise(texts: Sequence[tuple[str, Sequence[str]]], tables: Sequence[_Side]) -> Program[Any]:
    """The program that can read the most from some printouts or punched decks."""

    def score(program: Program[Any]) -> tuple[int, int]:
        keys = [key for name, lines in texts for key in _from_text(program, lines[:_SAMPLE], name).cells]
        return sum(key in table.cells for table in tables for key in keys), len(keys)

    return max(map(get_program, REGISTRY), key=score)


def _agree(first: tuple[str, bool], second: tuple[str, bool], rtol: float, atol: float, truncates: bool) -> bool:
    a, b = number(first[0]), number(second[0])
    if a is None or b is None:
        return first[0].casefold()[:4].rstrip("i") == second[0].casefold()[:4].rstrip("i")
    if math.isclose(a, b, rel_tol=rtol, abs_tol=atol):
        return True
    # A figure that was fitted to a field is held to the digits that it shows.
    (shown, exact), (fuller, fuller_exact) = sorted((first, second), key=lambda side: (side[1], decimals(side[0])))
    if exact or (not fuller_exact and decimals(shown) == decimals(fuller)):
        return False
    cut = Decimal(fuller).quantize(Decimal(1).scaleb(-decimals(shown)), ROUND_DOWN, Context(prec=400))
    return matches(float(fuller), shown) or (truncates and cut == Decimal(shown))


def _unread_cells(first: _Side, second: _Side) -> list[Cell]:
    """Lines outside any table whose numbers the other result lacks."""
    cells: list[Cell] = []
    for side, other in ((first, second), (second, first)):
        theirs = Counter(map(_figures, other.unread))
        for line in side.unread:
            theirs[_figures(line)] -= 1
            if theirs[_figures(line)] < 0:
                texts = (line.strip(), "") if side is first else ("", line.strip())
                labels = {"line": str(len(cells) + 1)}
                cells.append(Cell("", labels, *texts, "failed", note=f"only in {'A' if side is first else 'B'}"))
    return cells


def _load(sources: Sequence[Result | FilePath], name: str | None, log: Log) -> tuple[list[_Side], Program[Any] | None]:
    sides: dict[int, _Side] = {}
    texts: dict[int, tuple[str, Sequence[str]]] = {}
    for index, source in enumerate(sources):
        if isinstance(source, Result):
            called, lines = f"a run of {source.program}", "".join(tidy_csv(source)).splitlines()
        else:
            called = display_name(source)
            lines = unpack(read_bytes(source), called, log, None, None, None)
        if sheet := _as_table(lines, called):
            sides[index] = _from_table(sheet)
        else:
            texts[index] = called, lines
    program = get_program(name) if name else _recognise(list(texts.values()), list(sides.values())) if texts else None
    for index, (called, text) in texts.items():
        assert program is not None
        sides[index] = _from_text(program, text, called)
    for side in sides.values():
        if not side.cells:
            whose = program.name if program and (name or any(s.cells for s in sides.values())) else "any program"
            cause = f"holds no results: it is no CSV with variable and value, and no printout or punch of {whose}"
            raise refusal(cause, Place(side.name))
    return [sides[0], sides[1]], program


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
    (first, second), ported = _load([a, b], program, log)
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
    if not (common or first.exact or second.exact) and (unread := _unread_cells(first, second)):
        tables.append(Table(_OTHER_LINES, "numbers outside the program's tables", "compared", unread, rows=["line"]))
    note = f"Tolerance: {rtol:g} relative or {atol:g} absolute."
    if not (first.exact and second.exact):
        note += " A printed or punched figure is held to the digits that it shows."
    if left_out:
        note += f" {left_out:,} cells that only one result has are left out."
    title = f"A is {first.name}; B is {second.name}"
    return Report([Section(ported.name if ported else "results", "", title, tables, note)], (first.name, second.name))
