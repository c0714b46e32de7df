"""FORTRAN's formatted READ: takes a deck's cards in order, by layout, and lets nothing be misread silently."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from legacy_port.cardio.controlcards import END_OF_FILE_CARDS
from legacy_port.cardio.deck import Deck
from legacy_port.cardio.diagnostics import COLUMNS, Log, Place, refusal
from legacy_port.cardio.fields import CardFields, Value, blank_value, read_statement
from legacy_port.cardio.layout import Layout
from legacy_port.cardio.punchcodes import raw_column, rows_of
from legacy_port.machines.base import BadFieldError, Machine

# Right-justified digits, a number with a point or an exponent, or nothing: no machine takes these for another number.
_WELL_PUNCHED = re.compile(r" *(?:[+-]?(?:[0-9]+|(?:[0-9]+\.[0-9]*|\.[0-9]+) *|[0-9]*\.?[0-9]*[ED][+-]?[0-9]+))?")
_RUNS_ON = re.compile(r"[0-9]\.?[0-9]|\.[0-9]")
_NEGATIVE = re.compile(r"-[0-9.]")


@dataclass(slots=True)
class Record:
    """The list that one READ took from one card, or from several. ``place`` says where any value of it lies."""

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
        return list(map(int, self.values[self.layout.spans[name]]))

    def reals(self, name: str) -> list[float]:
        """The values of a run of F fields."""
        return list(map(float, self.values[self.layout.spans[name]]))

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
        return _item_place(self.deck, self.layout, self.number, self.layout.spans[name].start + index)

    def places(self, name: str) -> list[Place]:
        """Where each item of a field lies, as far as the field was read."""
        items = range(len(self.values))[self.layout.spans[name]]
        return [_item_place(self.deck, self.layout, self.number, item) for item in items]


def _item_place(deck: Deck, layout: Layout, number: int, item: int) -> Place:
    """Where an item of the list lies, for a READ that began at card ``number``."""
    card, slot = layout.slots[item]
    field, index = layout.items[item]
    label = f"{field.item(index)}, {slot.descriptor}"
    return Place(deck.name, number + card, slot.columns, deck[number + card - 1], label)


def _up_to_end_of_file(deck: Deck, log: Log) -> Deck:
    """The cards ahead of the first end-of-file card. It is an error if data lie beyond it."""
    if END_OF_FILE_CARDS.isdisjoint(deck.cards):
        return deck
    end = next(index for index, card in enumerate(deck) if card in END_OF_FILE_CARDS)
    beyond = sum(bool(card.strip()) and card not in END_OF_FILE_CARDS for card in deck.cards[end:])
    if beyond:
        cause = f"this end-of-file card hides the cards after it, {beyond} in all; take out either it or them"
        log.error(cause, Place(deck.name, end + 1))
    return Deck(deck.cards[:end], deck.name)


class CardReader:
    """Reads a deck from the top. Letters are folded to capitals, and blank lines at the end are not cards."""

    def __init__(
        self, deck: Deck, machine: Machine, log: Log, *, listener: Callable[[Record], None] | None = None
    ) -> None:
        self.deck = deck = _up_to_end_of_file(deck, log)
        self.machine = machine
        self.log = log
        self.position = 0
        """How many cards have been taken."""
        self._listener = listener
        """It hears each record as it is read."""
        self._statements: dict[tuple[Layout, int | None], list[CardFields]] = {}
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
        card = self.deck.cards[index] if index < self._end else ""
        if card.isascii():
            return card.upper().ljust(COLUMNS)
        return "".join(c.upper() if len(c.upper()) == 1 else c for c in card).ljust(COLUMNS)

    def place(self, first: int | None = None, last: int | None = None) -> Place:
        """Where the next card lies, or some columns of it; at the end, the last card."""
        if not self._end:
            return Place(self.deck.name)
        index = min(self.position, self._end - 1)
        return Place(self.deck.name, index + 1, (first, last or first) if first else None, self.deck[index])

    def record_place(self, layout: Layout, number: int, name: str | None = None, index: int = 0) -> Place:
        """As ``Record.place``, for a record that was not kept. ``number`` is of its first card, from 1."""
        return Record(layout, [], self.deck, number).place(name, index)

    @property
    def is_watched(self) -> bool:
        """Whether someone listens to each record, as ``deck show`` does. Cards must then be read one by one."""
        return self._listener is not None

    def skip(self) -> None:
        """Pass over a card."""
        self.position += 1

    def read(self, layout: Layout, items: int | None = None, *, subject: str = "", quiet: bool = False) -> Record:
        """Take the next card, or as many as the list needs. ``items`` cuts the list short.

        A bad field is an error of the log, and then zero. ``subject`` says whose card was wanted, should
        the deck end here. ``quiet`` leaves out the warnings, for a card that is known to be the wrong one.
        """
        statement = self._statements.get((layout, items))
        if statement is None:
            count = len(layout.items) if items is None else items
            statement = self._statements[layout, items] = read_statement(layout, count, self.machine)
        record = Record(layout, [], self.deck, self.position + 1)
        for fields in statement:
            if self.position >= self._end:
                raise refusal(self._too_few_cards(layout, subject), self.place())
            card = self._take()
            values = fields.read_plain(card)
            if values is None:
                self._read_each_field(card, fields, record, quiet=quiet)
            else:
                record.values += values
            if items is None and not quiet:
                self._check_edges(card, fields)
        if self._listener:
            self._listener(record)
        return record

    def finish(self) -> None:
        """Warn of cards that the program never reads."""
        if not self.at_end:
            left = self._end - self.position
            self.log.warn(f"the program stops reading before this card; {left} left unread", self.place())

    def _too_few_cards(self, layout: Layout, subject: str) -> str:
        wanted = f"the {layout.name} card" + (f" of {subject}" if subject else "")
        ends = "the deck ends after this card" if self._end else "the deck is empty"
        return f"{ends}, but {wanted} is still to come"

    def _take(self) -> str:
        card = self.peek()
        if not card.isprintable():
            column = next(number for number, character in enumerate(card, 1) if not character.isprintable())
            self.log.error(_why_unreadable(card[column - 1]), self.place(column))
        elif len(card) > COLUMNS:
            self.log.error(f"a card has 80 columns, and this has {len(card)}", self.place(81, len(card)))
        self.position += 1
        return card

    def _read_each_field(self, card: str, fields: CardFields, record: Record, *, quiet: bool) -> None:
        """Add to a record the values of a card that is not plain, and report what is wrong or doubtful."""

        def place() -> Place:
            return _item_place(self.deck, record.layout, record.number, len(record.values))

        for slot, field in zip(fields.slots, fields.fields, strict=True):
            try:
                value = fields.read_field(card, slot)
            except BadFieldError as error:
                self._report_bad_field(error, slot.start, place())
                value = blank_value(slot)
            else:
                if not (quiet or isinstance(value, str)):
                    if not _WELL_PUNCHED.fullmatch(card[slot.span]):
                        self.log.warn(self._how_it_is_read(card[slot.span], value), place(), kind="odd field")
                    field.check(value, self.log, place)
            record.values.append(value)

    def _report_bad_field(self, error: BadFieldError, start: int, place: Place) -> None:
        column = "" if error.offset is None else f" (column {start + error.offset + 1})"
        self.log.error(f"{error}{column}", place)
        if self.machine.bad_field_message and self.log.errors == "warn":
            self.log.type(self.machine.bad_field_message, str(place))

    def _how_it_is_read(self, text: str, value: float) -> str:
        """The warning for a number that is oddly punched."""
        reads = f"the {self.machine.name} machine reads {text!r} as {value:.12g}"
        if _WELL_PUNCHED.fullmatch(text.rstrip()):
            return (
                f"{reads}; on old machines each blank after the digits is a zero. "
                f"If {text.strip()} is meant, move it to the right of the field"
            )
        return f"{reads}; it is not a plain number, so check its columns"

    def _check_edges(self, card: str, fields: CardFields) -> None:
        """Warn of a number on the card just taken that spills into a column that is not read."""
        for column in fields.right_edges:
            if _RUNS_ON.match(card, column - 1):
                self._warn_of_column("a number runs on past its field; this column is not read", column)
        for column in fields.left_edges:
            if _NEGATIVE.match(card, column):
                self._warn_of_column("this minus sign lies outside its field, and is not read", column)

    def _warn_of_column(self, cause: str, column: int) -> None:
        place = Place(self.deck.name, self.position, (column + 1, column + 1), self.deck[self.position - 1])
        self.log.warn(cause, place, kind="run-on")


def _why_unreadable(character: str) -> str:
    if character == "\t":
        return "a tab has no fixed width; use blanks"
    if holes := raw_column(character):
        return f"the holes {rows_of(holes)} are no character; is --code right?"
    return f"{character!r} cannot be punched"
