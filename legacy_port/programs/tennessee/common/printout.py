"""What a program punches, declared as lines. The same lines drive the punch and ``readback``."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import partial
from itertools import groupby
from typing import Any, NamedTuple

from legacy_port.cardio.diagnostics import printable
from legacy_port.cardio.formats import Slot, plan
from legacy_port.cardio.layout import Layout
from legacy_port.cardio.records import WriteStatement
from legacy_port.cardio.writer import Writer
from legacy_port.machines.base import Machine, Overflow
from legacy_port.machines.ibm1620 import ERROR_CARD
from legacy_port.machines.modern import Modern
from legacy_port.programs.core.context import Context
from legacy_port.programs.tennessee.common.study import Study
from legacy_port.programs.tennessee.common.variables import Element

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
    flat = []
    for item in items:
        if isinstance(item, list):
            flat += item
        else:
            flat.append(item)
    return Line(format, tuple(flat), printed, rounded)


def data_line(layout: Layout, *items: Any, printed: bool = False) -> Line:
    """A line for a card that another program reads. A name that is read in pairs of letters is one item here."""
    return line(layout.format.replace("5A2", "A10"), *items, printed=printed)


def age_label(study: Study, group: int) -> list[Age]:
    """The first and last age of one of the 22 groups."""
    return [Age(age) for age in study.ages[2 * group : 2 * group + 2]]


def two_line_rows(study: Study, width: int, first: str, second: str, rows: Sequence[list[Element]]) -> list[Line]:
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


class _Statement(NamedTuple):
    """Lines in a row that are printed and converted alike, made ready for one run."""

    write: WriteStatement
    items: list[Any]
    gaps: list[tuple[int, str | Key, int]]
    """For each item that changes from county to county: its index, its variable or key, and its position in that."""
    machine: Machine
    printed: bool


def _fixed_text(item: Any, slot: Slot, machine: Machine) -> str | None:
    """The text of a field that is the same for every county, which is converted once. None for any other."""
    if slot.kind == "H":
        return slot.text
    if slot.kind == "A" and isinstance(item, str):
        return item[: slot.width].rjust(slot.width)
    if isinstance(item, int):
        text = machine.write_integer(item, slot.width)
        if not isinstance(text, Overflow):
            return text
    return None


class Punch:
    """The card punch. ``printed`` holds those of its cards that go to the printer."""

    def __init__(self, study: Study, context: Context) -> None:
        self._study = study
        self._context = context
        self._longest_name = max(map(len, study.names), default=0)
        self.cards: list[str] = []
        self.printed: list[str] = []

    def prepare(self, lines: Sequence[Line]) -> list[_Statement]:
        """Make lines ready to run. A run from tables has no use for data cards."""
        wanted = [one for one in lines if one.printed or not self._context.from_tables]
        return [self._statement(list(alike)) for _, alike in groupby(wanted, lambda one: (one.printed, one.rounded))]

    def run(self, statements: Sequence[_Statement], values: Mapping[Any, Sequence[Any]], subject: str) -> None:
        """Punch the statements. ``values`` holds each variable's elements, and each key's one."""
        for statement in statements:
            items = statement.items.copy()
            for index, source, position in statement.gaps:
                items[index] = values[source][position]
            writer = Writer(statement.machine, self._context.log)
            writer.write_items(statement.write, items, subject, partial(self._describe, statement.items))
            self.cards += writer.records
            if statement.printed:
                self.printed += writer.records
            else:  # an ER F8 card has no 9 to sort it by, so it reaches the printer even if its record does not
                self.printed += [card for card in writer.records if card.startswith(ERROR_CARD)]

    def pad(self, name: str, width: int) -> str:
        """A county's name as wide as its field, which grows for the long names that tables allow."""
        return printable(name).ljust(max(width, self._longest_name))

    def _format(self, one: Line) -> str:
        """A line's FORMAT, with this run's years in its text and room for its longest name."""
        text = YEAR_IN_TEXT.sub(lambda year: str(self._study.year(int(year[0]))), one.format)
        if Key.NAME in one.items:
            text = re.sub(r"A(1[04])", lambda field: f"A{len(self.pad('', int(field[1])))}", text)
        if self._context.from_tables:
            text = text.replace("I2,A", "I2,1X,A")
        return text

    def _statement(self, lines: Sequence[Line]) -> _Statement:
        """Lay some lines out once. What is the same for every county becomes text, and the rest are gaps."""
        machine = _Rounding(stretch=self._context.from_tables) if lines[0].rounded else self._context.machine
        records: list[tuple[Slot, ...]] = []
        items: list[Any] = []
        for one in lines:
            remaining = iter(one.items)
            for slots in plan(self._format(one), len(one.items)):
                record = []
                for slot in slots:
                    item = slot.text if slot.kind == "H" else next(remaining)
                    text = _fixed_text(item, slot, machine)
                    if text is None:
                        items.append(item)
                        record.append(slot)
                    else:
                        record.append(slot._replace(kind="H", text=text))
                records.append(tuple(record))
        gaps: list[tuple[int, str | Key, int]] = []
        for index, item in enumerate(items):
            if isinstance(item, Element):
                gaps.append((index, item.variable, item.position))
            elif isinstance(item, Key):
                gaps.append((index, item, 0))
        return _Statement(WriteStatement(tuple(records)), items, gaps, machine, lines[0].printed)

    def _describe(self, items: Sequence[Any], index: int) -> str:
        """What the warning for an overflow calls an item."""
        item = items[index]
        if not isinstance(item, Element):
            return item.value if isinstance(item, Key) else "a label"
        labels = []
        for dim, label in item.labels.items():
            if dim == "year":
                labels.append(str(self._study.year(int(label))))
            elif dim == "age":
                labels.append(f"age {label}")
            else:
                labels.append(str(label))
        return f"{item.variable} ({', '.join(labels)})"
