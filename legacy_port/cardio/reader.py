"""The card reader: takes a deck's cards in order, by layout, and lets nothing be misread silently."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import TypeAlias

from legacy_port.cardio.deck import Deck
from legacy_port.cardio.diagnostics import COLUMNS, Log, Place, refusal
from legacy_port.cardio.formats import plan
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.punchcodes import punched_rows, raw_column
from legacy_port.cardio.records import Value, converter
from legacy_port.machines.base import BadFieldError, Machine

_Planned: TypeAlias = tuple[slice, Callable[[str], Value], Field]

# Right-justified digits, a number with a point, or nothing: every machine reads these alike.
_PLAIN = re.compile(r" *(?:[+-]?(?:[0-9]+|(?:[0-9]+\.[0-9]*|\.[0-9]+) *|[0-9]*\.?[0-9]*[ED][+-]?[0-9]+))?")


@dataclass(frozen=True)
class Record:
    """The list that one READ took from one card, or from several."""

    layout: Layout
    values: list[Value]
    deck: Deck
    number: int
    """Of the first card, from 1."""

    def integer(self, name: str) -> int:
        """The value of an I field."""
        return int(self.values[self.layout.spans[name].start])

    def real(self, name: str) -> float:
        """The value of an F field."""
        return float(self.values[self.layout.spans[name].start])

    def integers(self, name: str) -> list[int]:
        """The values of a run of I fields."""
        return [int(value) for value in self.values[self.layout.spans[name]]]

    def reals(self, name: str) -> list[float]:
        """The values of a run of F fields."""
        return [float(value) for value in self.values[self.layout.spans[name]]]

    def text(self, name: str) -> str:
        """An A field, or a run of them joined, without trailing blanks."""
        return "".join(map(str, self.values[self.layout.spans[name]])).rstrip()

    def blank(self, name: str, index: int = 0) -> bool:
        """Whether nothing is punched in one item of a field, which then reads as zero."""
        card, slot = self.layout.slots[self.layout.spans[name].start + index]
        return not self.deck[self.number + card - 1][slot.span].strip()

    def place(self, name: str | None = None, index: int = 0) -> Place:
        """Where one item of a field lies, or the whole card."""
        if name is None:
            return Place(self.deck.name, self.number, text=self.deck[self.number - 1], field=self.layout.name)
        item = self.layout.spans[name].start + index
        card, slot = self.layout.slots[item]
        label = f"{self.layout.items[item][0].item(index)}, {slot.descriptor}"
        return Place(self.deck.name, self.number + card, slot.columns, self.deck[self.number + card - 1], label)


@lru_cache(maxsize=1024)
def _edges(layout: Layout) -> tuple[tuple[int, int], ...]:
    """The unread columns that touch a numeric field, as (card, column from 0)."""
    edges = []
    for card, slots in enumerate(plan(layout.format, len(layout.items))):
        used = {column for slot in slots for column in range(slot.start, slot.start + slot.width)}
        after = {slot.start + slot.width for slot in slots if slot.kind == "F"}
        edges += [(card, column) for column in sorted(after - used) if column < COLUMNS]
    return tuple(edges)


class CardReader:
    """Reads a deck from the top. Letters are folded to capitals, and blank lines at the end are not cards."""

    def __init__(self, deck: Deck, machine: Machine, log: Log, *, remember: bool = False) -> None:
        self.deck = deck
        self.machine = machine
        self.log = log
        self.position = 0
        """How many cards have been taken."""
        self.records: list[Record] = []
        """Everything that was read, if the reader was asked to ``remember``."""
        self._remember = remember
        self._plans: dict[tuple[Layout, int], list[list[_Planned]]] = {}
        self._end = len(deck)
        while self._end and not deck[self._end - 1].strip():
            self._end -= 1

    @property
    def at_end(self) -> bool:
        """Whether every card has been taken."""
        return self.position >= self._end

    def peek(self, ahead: int = 0) -> str:
        """A card still to come, in capitals and 80 columns wide, without taking it. Blank past the end."""
        index = self.position + ahead
        card = self.deck[index] if index < self._end else ""
        if card.isascii():
            return card.upper().ljust(COLUMNS)
        return "".join(c.upper() if len(c.upper()) == 1 else c for c in card).ljust(COLUMNS)

    def place(self, first: int | None = None, last: int | None = None) -> Place:
        """Where the next card lies, or some columns of it; at the end, the last card."""
        if not self._end:
            return Place(self.deck.name)
        index = min(self.position, self._end - 1)
        return Place(self.deck.name, index + 1, (first, last or first) if first else None, self.deck[index])

    def skip(self) -> None:
        """Pass over a card."""
        self.position += 1

    def read(self, layout: Layout, items: int | None = None, *, subject: str = "", quiet: bool = False) -> Record:
        """Take the next card, or as many as the list needs. ``items`` cuts the list short.

        A bad field is an error of the log, and then zero. ``subject`` says whose card was wanted, should
        the deck end here. ``quiet`` leaves out the warnings, for a card that is known to be the wrong one.
        """
        record = Record(layout, [], self.deck, self.position + 1)
        cards, values = [], record.values
        for fields in self._fields(layout, len(layout.items) if items is None else items):
            if self.at_end:
                wanted = f"the {layout.name} card" + (f" of {subject}" if subject else "")
                ends = "the deck ends after this card" if self._end else "the deck is empty"
                raise refusal(f"{ends}, but {wanted} is still to come", self.place())
            card = self._take()
            cards.append(card)
            for columns, convert, field in fields:
                text = card[columns]
                try:
                    value = convert(text)
                except BadFieldError as error:
                    value = self._bad_field(error, record)
                else:
                    if not (quiet or isinstance(value, str)) and (field.doubts(value) or not _PLAIN.fullmatch(text)):
                        self._doubt(text, value, record)
                values.append(value)
        if items is None and not quiet:
            self._check_edges(record, cards)
        if self._remember:
            self.records.append(record)
        return record

    def finish(self) -> None:
        """Warn of cards that the program never reads."""
        if not self.at_end:
            left = self._end - self.position
            self.log.warn(f"the program stops reading before this card; {left} left unread", self.place())

    def _take(self) -> str:
        card = self.peek()
        if not card.isprintable():
            column = next(i for i, c in enumerate(card, 1) if not c.isprintable())
            found = card[column - 1]
            what = "a tab has no fixed width; use blanks" if found == "\t" else f"{found!r} cannot be punched"
            if holes := raw_column(found):
                what = f"the holes {'-'.join(punched_rows(holes))} are no character; is --code right?"
            self.log.error(what, self.place(column))
        elif len(card) > COLUMNS:
            self.log.error(f"a card has 80 columns, and this has {len(card)}", self.place(81, len(card)))
        self.position += 1
        return card

    def _fields(self, layout: Layout, count: int) -> list[list[_Planned]]:
        """For each card of a READ: its fields' columns, how this machine converts them, and what they are."""
        if (layout, count) not in self._plans:
            fields = (field for field, _ in layout.items)
            self._plans[layout, count] = [
                [(slot.span, converter(slot, self.machine), next(fields)) for slot in slots if slot.kind != "H"]
                for slots in plan(layout.format, count)
            ]
        return self._plans[layout, count]

    def _bad_field(self, error: BadFieldError, record: Record) -> Value:
        """Report that a record's next item is bad, and give the zero that stands for it."""
        (field, index), (_, slot) = record.layout.items[len(record.values)], record.layout.slots[len(record.values)]
        at = "" if error.offset is None else f" (column {slot.start + error.offset + 1})"
        self.log.error(f"{error}{at}", record.place(field.name, index))
        if self.machine.bad_field_message and self.log.errors == "warn":
            self.log.type(self.machine.bad_field_message)
        return 0 if slot.kind == "I" else 0.0

    def _doubt(self, text: str, value: float, record: Record) -> None:
        """Warn that a record's next item is oddly punched, or implausible."""
        field, index = record.layout.items[len(record.values)]
        if not _PLAIN.fullmatch(text):
            self.log.warn(self._oddity(text, value), record.place(field.name, index), kind="odd field")
        field.check(value, self.log, partial(record.place, field.name, index))

    def _oddity(self, text: str, value: float) -> str:
        reads = f"the {self.machine.name} machine reads {text!r} as {value:.12g}"
        if _PLAIN.fullmatch(text.rstrip()):
            return (
                f"{reads}; on old machines each blank after the digits is a zero. "
                f"If {text.strip()} is meant, move it to the right of the field"
            )
        return f"{reads}; it is not a plain number, so check its columns"

    def _check_edges(self, record: Record, cards: list[str]) -> None:
        for card, column in _edges(record.layout):
            if cards[card][column - 1 : column + 1].isdigit():
                number = record.number + card
                place = Place(self.deck.name, number, (column + 1, column + 1), self.deck[number - 1])
                self.log.warn("a number runs on past its field; this digit is not read", place, kind="run-on")
