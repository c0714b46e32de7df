"""What a program punches, declared as lines. The same lines drive the punch and ``readback``."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple

from legacy_port.cardio.diagnostics import printable
from legacy_port.cardio.formats import plan
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.writer import Writer
from legacy_port.machines.base import Machine, Overflow
from legacy_port.machines.modern import Modern
from legacy_port.programs.core.context import Context
from legacy_port.programs.tennessee.common.study import Study
from legacy_port.programs.tennessee.common.variables import Cell

YEAR_IN_TEXT = re.compile(r"19[5-8]0")


class Key(Enum):
    """Items of an output list that tell one county from another."""

    COUNTY = "county"
    CARD_COUNTY = "county of the data cards"
    NAME = "name"


class Age(int):
    """A printed age. It comes from the deck, so any number may stand in its place."""


@dataclass(frozen=True)
class Line:
    """One PUNCH statement. Its items are cells, keys, fixed integers and text from the deck."""

    format: str
    items: tuple[Any, ...]
    printed: bool = True
    """False for a data card, which the sorter keeps from the printer."""
    rounded: bool = False
    """Converted as on the modern machine, by a fix that needs the sign's column."""


def line(format: str, *items: Any, printed: bool = True, rounded: bool = False) -> Line:
    """A line. Lists among the items give their own in turn."""
    flat = [item for part in items for item in (part if isinstance(part, list) else [part])]
    return Line(format, tuple(flat), printed, rounded)


def data_line(layout: Layout, *items: Any, printed: bool = False) -> Line:
    """A line for a card that another program reads. A name that is read in pairs of letters is one item here."""
    return line(layout.format.replace("5A2", "A10"), *items, printed=printed)


def age_label(study: Study, group: int) -> list[Age]:
    """The first and last age of one of the 22 groups."""
    return [Age(age) for age in study.ages[2 * group : 2 * group + 2]]


def two_line_rows(study: Study, width: int, first: str, second: str, rows: Sequence[list[Cell]]) -> list[Line]:
    """A table whose stubs are the halves of each name, with the figures beside the second half."""
    lines = []
    for title, cells in zip(study.titles or [""] * len(rows), rows, strict=True):
        text = printable(title).ljust(2 * width)
        lines += [line(f"('{first}',A{width})", text[:width]), line(f"(1X,A{width},{second})", text[width:], cells)]
    return lines


class Pages(NamedTuple):
    """The lines punched at the start, for each county and at the end."""

    head: Sequence[Line] = ()
    county: Sequence[Line] = ()
    tail: Sequence[Line] = ()


class _Rounding(Modern):
    """The modern conversion, for any machine's numbers."""

    def write_real(self, value: Any, width: int, decimals: int) -> str | Overflow:
        return super().write_real(float(value), width, decimals)


class _Gap(NamedTuple):
    """A field that changes from county to county: where its value comes from, and how it is converted."""

    source: str | Key
    position: int
    convert: Callable[..., Any]
    size: tuple[int, ...]


class _Statement(NamedTuple):
    """A line made ready for one run. ``form`` is its records as a ``%`` format, with all but the gaps filled in."""

    line: Line
    format: str
    form: str
    gaps: list[_Gap]


class Punch:
    """The card punch. ``printed`` holds those of its cards that go to the printer."""

    def __init__(self, study: Study, context: Context) -> None:
        self._study, self._context = study, context
        self._longest_name = max(map(len, study.names), default=0)
        self.cards: list[str] = []
        self.printed: list[str] = []

    def prepare(self, lines: Sequence[Line]) -> list[_Statement]:
        """Make lines ready to run. A run from tables has no use for data cards."""
        return [self._statement(one) for one in lines if one.printed or not self._context.from_tables]

    def run(self, statements: Sequence[_Statement], values: Mapping[Any, Sequence[Any]], subject: str) -> None:
        """Punch the statements. ``values`` holds each variable's elements, and each key's one."""
        for statement in statements:
            fields = [convert(values[source][position], *size) for source, position, convert, size in statement.gaps]
            if statement.form and Overflow not in map(type, fields):
                cards = [card.rstrip(" ") for card in (statement.form % tuple(fields)).split("\n")]
            else:
                cards = self._write(statement, values, subject)
            self.cards += cards
            # An ER F8 card has no 9 to sort it by, so it reaches the printer even if its record does not.
            self.printed += cards if statement.line.printed else cards[:-1]

    def pad(self, name: str, width: int) -> str:
        """A county's name as wide as its field, which grows for the long names that tables allow."""
        return printable(name).ljust(max(width, self._longest_name))

    def _machine(self, one: Line) -> Machine:
        return _Rounding(stretch=self._context.from_tables) if one.rounded else self._context.machine

    def _statement(self, one: Line) -> _Statement:
        text = YEAR_IN_TEXT.sub(lambda year: str(self._study.year(int(year[0]))), one.format)
        if Key.NAME in one.items:
            text = re.sub(r"A(1[04])", lambda field: f"A{len(self.pad('', int(field[1])))}", text)
        if self._context.from_tables:
            text = text.replace("I2,A", "I2,1X,A")
        machine, items, records, gaps = self._machine(one), iter(one.items), [], []
        for slots in plan(text, len(one.items)):
            record, column = "", 0
            for slot in slots:
                item = slot.text if slot.kind == "H" else next(items)
                if isinstance(item, Cell):
                    gaps.append(_Gap(item.variable, item.position, machine.write_real, (slot.width, slot.decimals)))
                elif isinstance(item, Key):
                    gaps.append(_Gap(item, 0, str.ljust if item is Key.NAME else machine.write_integer, (slot.width,)))
                fixed = machine.write_integer(item, slot.width) if isinstance(item, int) else item
                if isinstance(fixed, Overflow):
                    return _Statement(one, text, "", [])
                record += " " * (slot.start - column) + (fixed.replace("%", "%%") if isinstance(fixed, str) else "%s")
                column = slot.start + slot.width
            records.append(record)
        return _Statement(one, text, "\n".join(records), gaps)

    def _write(self, statement: _Statement, values: Mapping[Any, Sequence[Any]], subject: str) -> list[str]:
        """The slow way, which deals with a field that overflows and names it in a warning."""
        items = [
            values[x.variable][x.position] if isinstance(x, Cell) else values[x][0] if isinstance(x, Key) else x
            for x in statement.line.items
        ]
        fields = tuple(Field(self._describe(item)) for item in statement.line.items)
        writer = Writer(self._machine(statement.line), self._context.log)
        writer.write(Layout("", statement.format, fields), items, subject=subject)
        return writer.records

    def _describe(self, item: Any) -> str:
        if not isinstance(item, Cell):
            return item.value if isinstance(item, Key) else "a label"
        labels = [
            str(self._study.year(int(x))) if dim == "year" else f"age {x}" if dim == "age" else str(x)
            for dim, x in item.labels.items()
        ]
        return f"{item.variable} ({', '.join(labels)})"
