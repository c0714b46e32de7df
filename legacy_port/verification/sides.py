"""One side of a comparison: a CSV, a printout or a punched deck, read into labelled numbers."""

import os
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from legacy_port.cardio.containers import unpack
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.files import FilePath, display_name, read_bytes
from legacy_port.cardio.sheets import Sheet, parse_csv
from legacy_port.errors import InputError
from legacy_port.programs import REGISTRY, get_program
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.result import Result, tidy_csv
from legacy_port.verification.dumps import headless_dump, is_dump, relabelled
from legacy_port.verification.tidy import entries, find_header

Key: TypeAlias = tuple[str, frozenset[tuple[str, str]]]

_SAMPLE = 3000


@dataclass
class Side:
    """A result's numbers. ``exact`` is true for a CSV, and false for figures rounded to fit a field."""

    name: str
    exact: bool
    cells: dict[Key, tuple[str, dict[str, str], str]] = field(default_factory=dict)
    beside: dict[Key, list[str]] = field(default_factory=dict)
    """What else stands on the lines that show a cell, such as its row's name."""
    unread: list[str] = field(default_factory=list)
    """Lines that gave no number, and are not blank."""

    def add(self, variable: str, labels: dict[str, str], text: str) -> Key:
        """Keep a number. One that is given again with another value is kept too, as a later showing."""
        key, showing = _key(variable, labels), 1
        while key in self.cells and self.cells[key][2] != text:
            showing += 1
            labels = labels | {"showing": str(showing)}
            key = _key(variable, labels)
        self.cells[key] = variable, labels, text
        return key


def _key(variable: str, labels: dict[str, str]) -> Key:
    return variable.casefold(), frozenset((dim, text.casefold().removesuffix(".0")) for dim, text in labels.items())


def _as_table(lines: Sequence[str], name: str) -> Sheet | None:
    if find_header(parse_csv(list(lines[:60]), name)) is not None:
        return parse_csv(list(lines), name)
    return headless_dump(lines, name)


def _from_table(sheet: Sheet) -> Side:
    side, rows = Side(sheet.name, exact=True), list(entries(sheet))
    for row in relabelled(rows) if is_dump(rows) else rows:
        side.add(row.variable, row.labels, row.text)
    return side


def _from_text(program: Program[Any], lines: Sequence[str], name: str) -> Side:
    side = Side(name, exact=False)
    read: dict[int, list[Key]] = defaultdict(list)
    for variable, labels, text, line, *_ in program.read_results(lines):
        read[line].append(side.add(variable, {dim: str(label) for dim, label in labels.items()}, text.strip()))
    for at, line_text in enumerate(lines, 1):
        if at in read:
            rest = _without(line_text, [side.cells[key][2] for key in read[at]])
            for key in read[at]:
                side.beside.setdefault(key, []).append(rest)
        elif line_text.strip():
            side.unread.append(line_text)
    return side


def _without(line: str, numbers: Sequence[str]) -> str:
    """A line with the numbers that were read from it taken out."""
    for text in sorted(numbers, key=len, reverse=True):
        line = " ".join(line.rsplit(text, 1))
    return line


def _recognise(texts: Sequence[tuple[str, Sequence[str]]], tables: Sequence[Side]) -> Program[Any]:
    """The program that can read the most from some printouts or punched decks."""

    def score(program: Program[Any]) -> tuple[int, int]:
        keys = [key for name, lines in texts for key in _from_text(program, lines[:_SAMPLE], name).cells]
        return sum(key in table.cells for table in tables for key in keys), len(keys)

    return max(map(get_program, REGISTRY), key=score)


def load_sides(
    sources: Sequence[Result | FilePath], name: str | None, log: Log
) -> tuple[list[Side], Program[Any] | None]:
    sides: dict[int, Side] = {}
    texts: dict[int, tuple[str, Sequence[str]]] = {}
    for index, source in enumerate(sources):
        if isinstance(source, Result):
            called, lines = f"a run of {source.program}", "".join(tidy_csv(source)).splitlines()
        elif not isinstance(source, str | os.PathLike):
            raise InputError(f"compare takes results and file names, not a {type(source).__name__}")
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
            whose += ", as the other file is" * (whose != "any program" and not name)
            cause = f"is neither a CSV with variable and value, nor a printout or punch of {whose}"
            raise refusal(cause, Place(side.name))
    return [sides[0], sides[1]], program
