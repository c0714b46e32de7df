"""FORTRAN's formatted WRITE, on any machine. Everything that has a FORMAT is written here.

A FORMAT is laid out once, as a template for each record. The machine converts the fields, and one ``%`` fills them in.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from legacy_port.cardio.formats import FormatError, Plan, Slot, plan
from legacy_port.machines.base import Machine, Overflow

OnOverflow: TypeAlias = Callable[[int, Slot, Overflow], None]
"""Hears of an item that does not fit: its index in the list, its field, and what the machine did."""

_INTEGERS = (int, np.integer)
_NOT_REALS = (str, *_INTEGERS)


def _template(slots: Sequence[Slot]) -> str | None:
    """A record with ``%s`` for each item. None if a T goes back over columns that are written already."""
    template, column = "", 0
    for slot in slots:
        if slot.start < column:
            return None
        template += " " * (slot.start - column)
        template += slot.text.replace("%", "%%") if slot.kind == "H" else "%s"
        column = slot.start + slot.width
    return template


def _overwritten(slots: Sequence[Slot], texts: Sequence[str]) -> str:
    """A record that has no template: each field is laid over what came before."""
    record, items = "", iter(texts)
    for slot in slots:
        text = slot.text if slot.kind == "H" else next(items)
        record = record[: slot.start].ljust(slot.start) + text + record[slot.start + len(text) :]
    return record


class WriteStatement:
    """The records of one WRITE, or of several in a row, ready to be filled with any list."""

    def __init__(self, records: Plan) -> None:
        self._slots = [slot for slots in records for slot in slots if slot.kind != "H"]
        self._fields = [(slot.kind, slot.width, slot.decimals) for slot in self._slots]
        self._records: list[tuple[tuple[Slot, ...], str | None, slice]] = []
        start = 0
        for slots in records:
            count = sum(slot.kind != "H" for slot in slots)
            self._records.append((slots, _template(slots), slice(start, start + count)))
            start += count

    def write(self, values: Sequence[Any], machine: Machine, overflowed: OnOverflow | None = None) -> list[str]:
        """The records for a list, among them any card that the machine punches for an overflow."""
        texts = self._convert(values, machine)
        has_overflow = Overflow in map(type, texts)
        records = []
        for slots, template, items in self._records:
            if has_overflow:
                records += self._settle_overflows(texts, items, overflowed)
            if template is None:
                records.append(_overwritten(slots, texts[items]))
            else:
                records.append(template % tuple(texts[items]))
        return records

    def _convert(self, values: Sequence[Any], machine: Machine) -> list[Any]:
        """The text of each item, or its ``Overflow``."""
        write_real, write_integer = machine.write_real, machine.write_integer
        texts = []
        for value, (kind, width, decimals) in zip(values, self._fields, strict=True):
            if kind == "F" and not isinstance(value, _NOT_REALS):
                texts.append(write_real(value, width, decimals))
            elif kind == "I" and isinstance(value, _INTEGERS):
                texts.append(write_integer(int(value), width))
            elif kind == "A" and isinstance(value, str):
                texts.append(value[:width].rjust(width))
            else:
                raise FormatError(f"{value!r} cannot be written under {self._slots[len(texts)].descriptor}")
        return texts

    def _settle_overflows(self, texts: list[Any], items: slice, overflowed: OnOverflow | None) -> list[str]:
        """Put text in place of each overflow of one record, and give the cards that go ahead of that record."""
        cards = []
        for index in range(items.start, items.stop):
            overflow = texts[index]
            if isinstance(overflow, Overflow):
                texts[index] = overflow.field
                if overflowed:
                    overflowed(index, self._slots[index], overflow)
                if overflow.card:
                    cards.append(overflow.card)
        return cards


@lru_cache(maxsize=4096)
def write_statement(format: str, count: int) -> WriteStatement:
    """The statement that writes ``count`` items under a FORMAT."""
    return WriteStatement(plan(format, count))


def write_list(format: str, values: Sequence[Any], machine: Machine) -> list[str]:
    """WRITE a list where an overflow is expected, and so is not to be reported. Otherwise use a ``Writer``."""
    return write_statement(format, len(values)).write(values, machine)
