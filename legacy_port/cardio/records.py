"""FORTRAN's formatted READ and WRITE, on any machine."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np

from legacy_port.cardio.formats import FormatError, Slot, plan
from legacy_port.machines.base import Machine, Overflow
from legacy_port.machines.modern import Modern

Value: TypeAlias = int | float | str

_BY_BLANKS = {"BN": Modern(), "BZ": Modern(blanks_are_zeros=True)}


def converter(slot: Slot, machine: Machine) -> Callable[[str], Value]:
    """The function that converts the text of a field, or raises ``BadFieldError``."""
    machine = _BY_BLANKS.get(slot.blanks, machine)
    read_real, decimals = machine.read_real, slot.decimals
    if slot.kind == "A":
        return lambda text: text.ljust(slot.width)
    return machine.read_integer if slot.kind == "I" else lambda text: read_real(text, decimals)


def read_list(format: str, records: Iterable[str], count: int, machine: Machine) -> list[Value]:
    """READ ``count`` items. Raises ``EOFError`` if the records run out."""
    values = []
    source = iter(records)
    for slots in plan(format, count):
        record = next(source, None)
        if record is None:
            raise EOFError(f"no record is left for FORMAT {format}")
        for slot in slots:
            if slot.kind != "H":
                values.append(converter(slot, machine)(record[slot.span]))
            elif not machine.reads_hollerith:
                raise FormatError(f"FORMAT {format} has text of its own, and cannot be used to read")
    return values


def _write_field(value: Any, slot: Slot, machine: Machine) -> str | Overflow:
    kind = "A" if isinstance(value, str) else "I" if isinstance(value, int | np.integer) else "F"
    if kind != slot.kind:
        raise FormatError(f"{value!r} cannot be written under {slot.descriptor}")
    if kind == "F":
        return machine.write_real(value, slot.width, slot.decimals)
    if kind == "I":
        return machine.write_integer(int(value), slot.width)
    return str(value)[: slot.width].rjust(slot.width)


def write_list(
    format: str,
    values: Sequence[Any],
    machine: Machine,
    overflowed: Callable[[int, Slot, Overflow], None] | None = None,
) -> list[str]:
    """WRITE a list. ``overflowed`` hears of each item, by its index, that does not fit its field."""
    records = []
    index = 0
    for slots in plan(format, len(values)):
        record, shift = "", 0
        for slot in slots:
            text: str | Overflow = slot.text
            if slot.kind != "H":
                text = _write_field(values[index], slot, machine)
                index += 1
            if isinstance(text, Overflow):
                if overflowed:
                    overflowed(index - 1, slot, text)
                if text.card:
                    records.append(text.card)
                text = text.field
            start = slot.start + shift
            if start == len(record):
                record += text
            else:
                record = record[:start].ljust(start) + text + record[start + len(text) :]
            shift += len(text) - slot.width
        records.append(record)
    return records
