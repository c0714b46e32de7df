"""How the fields of a card are converted: a READ's FORMAT, laid out once for one machine.

Most cards are plain: each number is right-justified or has a point, and lies in its usual range. Every machine reads
such a card as Python does, and there is nothing to warn of, so it is converted in one go. Any other card is converted
field by field, by the machine.
"""

import math
import re
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import groupby
from operator import call
from typing import Any, TypeAlias

from legacy_port.cardio.diagnostics import COLUMNS
from legacy_port.cardio.formats import Slot, plan
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.records import picker
from legacy_port.machines.base import Machine
from legacy_port.machines.modern import Modern

Value: TypeAlias = int | float | str

_BY_BLANKS = {"BN": Modern(), "BZ": Modern(blanks_are_zeros=True)}
_UNSIGNED = re.compile("[ 0-9.]*")
_MINUS = r"(?:-(?=[0.]*[1-9]))?"  # the machines disagree on minus zero


def _plain_pattern(slot: Slot, machine: Machine) -> str:
    """What a plain field looks like. It has no more digits than the machine keeps."""
    if slot.kind == "A":
        return f".{{{slot.width}}}"
    if slot.kind == "I":
        return rf" *+(?:{_MINUS}[0-9]{{1,{machine.integer_digits}}}+)?"
    not_too_long = f"(?![0-9.]{{{machine.digits + 1}}})" if slot.width > machine.digits else ""
    return rf" *+(?:{_MINUS}{not_too_long}(?:[0-9]++(?:\.[0-9]*+ *+)?|\.[0-9]++ *+))?"


def _spare_column(slot: Slot, machine: Machine) -> int | None:
    """The column that a number fills if it is one too long for the machine. None if the field is not so wide."""
    most = machine.integer_digits if slot.kind == "I" else machine.digits
    return slot.span.stop - most - 1 if slot.width > most else None


def _plain_converter(slot: Slot) -> Callable[[str], Value]:
    """Python's own conversion of a plain field that is not blank."""
    if slot.kind == "A":
        return str
    if slot.kind == "I":
        return int
    if not slot.decimals:
        return float
    implied_point = f"e-{slot.decimals}"
    return lambda text: float(text if "." in text else text + implied_point)


def blank_value(slot: Slot) -> Value:
    """What an empty field reads as."""
    blanks: dict[str, Value] = {"A": " " * slot.width, "I": 0, "F": 0.0}
    return blanks[slot.kind]


class CardFields:
    """The items that a READ takes from one card."""

    def __init__(self, slots: Sequence[Slot], fields: Sequence[Field], machine: Machine) -> None:
        self.slots = slots
        self.fields = fields
        self._machine = machine
        self._cut = picker([slot.span for slot in slots])
        self._converters = [_plain_converter(slot) for slot in slots]
        self._blanks = [(" " * slot.width, blank_value(slot)) for slot in slots]
        self._ranges: list[tuple[int, float, float]] = []
        """Each item that has a plausible range, with its ends."""
        for index, (slot, field) in enumerate(zip(slots, fields, strict=True)):
            if slot.kind != "A" and (field.low, field.high) != (None, None):
                low = -math.inf if field.low is None else field.low
                high = math.inf if field.high is None else field.high
                self._ranges.append((index, low, high))
        self._unsigned_ranges = [(index, low, high) for index, low, high in self._ranges if low > 0 or high < math.inf]
        """Those that a card with no minus sign can break."""
        self._width = max((slot.start + slot.width for slot in slots), default=0)

        numeric = [slot for slot in slots if slot.kind != "A"]
        self._first_number = min((slot.start for slot in numeric), default=0)
        self._last_columns = picker([slot.span.stop - 1 for slot in numeric])
        spare = [_spare_column(slot, machine) for slot in numeric]
        self._spare_columns = picker([column for column in spare if column is not None])

        used = {column for slot in slots for column in range(slot.start, slot.start + slot.width)}
        reals = [slot for slot in slots if slot.kind == "F"]
        self.right_edges = sorted(({slot.start + slot.width for slot in reals} - used) & set(range(COLUMNS)))
        """The unread columns, from 0, that follow an F field. A number can run on into them."""
        self.left_edges = sorted(({slot.start - 1 for slot in reals} - used) & set(range(COLUMNS - 1)))
        """Those that come ahead of an F field, where a minus sign would be lost."""

    def read_plain(self, card: str) -> list[Value] | None:
        """The values of a plain card, or None for any other."""
        if len(card) < self._width:
            return None
        texts = self._cut(card)
        values = self._read_full(card, texts)
        if values is None:
            if not self._plain.fullmatch("\n".join(texts) + "\n"):
                return None
            values = [
                zero if text == blank else convert(text)
                for text, convert, (blank, zero) in zip(texts, self._converters, self._blanks, strict=True)
            ]
        for index, low, high in self._ranges if "-" in card else self._unsigned_ranges:
            if not low <= values[index] <= high:
                return None
        return values

    def _read_full(self, card: str, texts: Sequence[str]) -> list[Any] | None:
        """The values of the commonest plain card, on which every number is punched, unsigned and right-justified."""
        if " " in self._last_columns(card) or "".join(self._spare_columns(card)).strip(" "):
            return None
        if not _UNSIGNED.fullmatch(card, self._first_number, self._width):
            return None
        try:
            return list(map(call, self._converters, texts))
        except ValueError:  # there is a blank within a number, or a point too many
            return None

    @cached_property
    def _plain(self) -> re.Pattern[str]:
        """Matches the fields of a plain card, each followed by a line end."""
        patterns = groupby(_plain_pattern(slot, self._machine) for slot in self.slots)
        return re.compile("".join(f"(?:{pattern}\n){{{len(list(alike))}}}" for pattern, alike in patterns))

    def read_field(self, card: str, slot: Slot) -> Value:
        """The value of one field as the machine reads it. Raises ``BadFieldError``."""
        text = card[slot.span]
        if slot.kind == "A":
            return text.ljust(slot.width)
        machine = _BY_BLANKS.get(slot.blanks, self._machine)
        if slot.kind == "I":
            return machine.read_integer(text)
        return machine.read_real(text, slot.decimals)


def read_statement(layout: Layout, count: int, machine: Machine) -> list[CardFields]:
    """For each card of a READ of ``count`` items, the fields that are on it. An H field skips its columns."""
    cards = []
    taken = 0
    for record in plan(layout.format, count):
        slots = [slot for slot in record if slot.kind != "H"]
        fields = [field for field, _ in layout.items[taken : taken + len(slots)]]
        cards.append(CardFields(slots, fields, machine))
        taken += len(slots)
    return cards
