"""What a keypunch operator's slip can make of a field, and how odd a number is."""

import math
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from legacy_port.cardio.formats import Slot
from legacy_port.machines.base import BadFieldError, Machine

_DIGITS = "0123456789"
BITS_IN_A_DIGIT = math.log2(10)


class Slip(NamedTuple):
    """A field as it may have been punched. ``oddness`` is in bits, and grows with the number of its like."""

    text: str
    words: str
    oddness: float


def slips_of(text: str) -> Iterator[Slip]:
    """Every slip that stays within a field's columns."""
    digits = [at for at, character in enumerate(text) if character in _DIGITS]
    places = math.log2(max(len(digits), 1))
    start = len(text) - len(text.lstrip())

    if text.strip():
        yield Slip(text[1:] + " ", "the field shifted a column to the left", 3)
        yield Slip(" " + text[:-1], "the field shifted a column to the right", 3)
        yield Slip(" " * len(text), "the field left blank", 5)
    for at in range(len(text) - 1):
        pair = text[at : at + 2]
        swapped = text[:at] + pair[::-1] + text[at + 2 :]
        if pair.isdecimal():
            yield Slip(swapped, "two digits swapped", 2 + places)
        elif pair.replace(".", "", 1).isdecimal():
            yield Slip(swapped, "the decimal point a column out", 4)
    for at in digits or [len(text) - 1]:
        for digit in _DIGITS:
            yield Slip(text[:at] + digit + text[at + 1 :], "a wrong digit", 1 + places + BITS_IN_A_DIGIT)
    for at in digits:
        yield Slip(" " + text[:at] + text[at + 1 :], "a digit left out", 4.5 + places)
        if start:
            yield Slip(text[1:at] + text[at] + text[at:], "a digit punched twice", 4.5 + places)
            yield Slip(text[1:at] + "0" + text[at:], "a zero too many", 4.5 + places)
            yield Slip(text[1 : at + 1] + "0" + text[at + 1 :], "a zero too many", 3 + places)
    if "-" in text:
        yield Slip(text.replace("-", " ", 1), "the minus sign left out", 4)
    elif start and digits:
        for character in "-" + _DIGITS[1:]:
            yield Slip(text[: start - 1] + character + text[start:], "a stray punch ahead of the number", 8)


def slips_by_value(text: str, slot: Slot, machine: Machine) -> dict[float, Slip]:
    """Each number that a slip makes a machine read, with the likeliest slip that does."""
    found: dict[float, Slip] = {}
    for slip in sorted(slips_of(text), key=lambda slip: slip.oddness):
        try:
            found.setdefault(float(machine.read_real(slip.text, slot.decimals)), slip)
        except BadFieldError:
            continue
    return found


def digits_in(value: float) -> int:
    """How many significant digits it takes to write a number."""
    return len(Decimal(repr(float(value))).normalize().as_tuple().digits) if value else 0


def decimals_between(low: float, high: float, middle: float) -> Iterator[float]:
    """Numbers from ``low`` to ``high`` and near ``middle``, the shortest first."""
    if low <= 0 <= high:
        yield 0.0
    for digits in range(17):
        for near in (middle, (low + high) / 2):
            if low <= (rounded := float(f"{near:.{digits}e}")) <= high:
                yield rounded
