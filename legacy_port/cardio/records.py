"""FORTRAN's formatted WRITE, on any machine. Everything that has a FORMAT is written here.

A FORMAT is laid out once, as a template for each record. The machine converts the fields, and one ``%`` fills them in.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from operator import itemgetter
from typing import Any, TypeAlias

import numpy as np

from legacy_port.cardio.formats import FormatError, Plan, Slot, plan
from legacy_port.machines.base import Machine, Overflow, RealFields

OnOverflow: TypeAlias = Callable[[int, Slot, Overflow], None]
"""Hears of an item that does not fit: its index in the list, its field, and what the machine did."""

_INTEGERS = (int, np.integer)
_NOT_REALS = (str, *_INTEGERS)


def _kind(value: Any) -> str:
    """The kind of field that can write a value."""
    if isinstance(value, str):
        return "A"
    return "I" if isinstance(value, _INTEGERS) else "F"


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
    record = ""
    items = iter(texts)
    for slot in slots:
        text = slot.text if slot.kind == "H" else next(items)
        record = record[: slot.start].ljust(slot.start) + text + record[slot.start + len(text) :]
    return record


def picker(indices: Sequence[Any]) -> Callable[[Any], tuple[Any, ...]]:
    """A function that takes some items of a list, as ``itemgetter`` does, but always gives a tuple."""
    if len(indices) > 1:
        return itemgetter(*indices)
    return lambda items: tuple([items[index] for index in indices])


class WriteStatement:
    """The records of one WRITE, or of several in a row, ready to be filled with any list."""

    def __init__(self, records: Plan) -> None:
        self._slots = [slot for slots in records for slot in slots if slot.kind != "H"]
        reals = [index for index, slot in enumerate(self._slots) if slot.kind == "F"]
        others = [index for index, slot in enumerate(self._slots) if slot.kind != "F"]
        self._pick_reals = picker(reals)
        self._real_fields = RealFields([(self._slots[index].width, self._slots[index].decimals) for index in reals])
        self._other_fields = [(index, self._slots[index].kind, self._slots[index].width) for index in others]
        converted = reals + others
        self._in_order = picker(sorted(range(len(converted)), key=converted.__getitem__))
        """Puts the texts of the reals, followed by those of the other items, back in the order of the list."""
        self._records: list[tuple[tuple[Slot, ...], str | None, slice]] = []
        start = 0
        for slots in records:
            count = sum(slot.kind != "H" for slot in slots)
            self._records.append((slots, _template(slots), slice(start, start + count)))
            start += count
        self._templates = [(template, items) for _, template, items in self._records if template is not None]

    def write(self, values: Sequence[Any], machine: Machine, overflowed: OnOverflow | None = None) -> list[str]:
        """The records for a list, among them any card that the machine punches for an overflow."""
        converted = self._convert(values, machine)
        if len(self._templates) == len(self._records) and Overflow not in map(type, converted):
            return [template % converted[items] for template, items in self._templates]
        texts = list(converted)
        records = []
        for slots, template, items in self._records:
            records += self._settle_overflows(texts, items, overflowed)
            if template is None:
                records.append(_overwritten(slots, texts[items]))
            else:
                records.append(template % tuple(texts[items]))
        return records

    def _convert(self, values: Sequence[Any], machine: Machine) -> tuple[Any, ...]:
        """The text of each item, or its ``Overflow``."""
        if len(values) != len(self._slots):
            raise ValueError(f"the list has {len(values)} items, and the statement {len(self._slots)} fields")
        reals = self._pick_reals(values)
        if any(issubclass(kind, _NOT_REALS) for kind in set(map(type, reals))):
            raise self._mismatch(values)
        texts = machine.write_reals(reals, self._real_fields)
        for index, kind, width in self._other_fields:
            value = values[index]
            if kind == "I" and isinstance(value, _INTEGERS):
                texts.append(machine.write_integer(int(value), width))
            elif kind == "A" and isinstance(value, str):
                texts.append(value[:width].rjust(width))
            else:
                raise self._mismatch(values)
        return self._in_order(texts)

    def _mismatch(self, values: Sequence[Any]) -> FormatError:
        """The error for the first item that is of the wrong kind for its field."""
        value, slot = next(pair for pair in zip(values, self._slots, strict=True) if _kind(pair[0]) != pair[1].kind)
        return FormatError(f"{value!r} cannot be written under {slot.descriptor}")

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
