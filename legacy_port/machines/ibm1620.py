"""The IBM 1620 under FORTRAN II-D: how it read a field, punched one and reported an error."""

import re
from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from legacy_port.arrays import Floats, Numbers
from legacy_port.machines.base import BadFieldError, Machine, Overflow, RealFields, bad_character
from legacy_port.machines.ibm1620_numbers import POWERS, Number, number_type

ERROR_CARD = "ER F8 "
"""How the card begins that the machine punches ahead of a record with an overflowed field."""

_MANY = 100
"""Fewer numbers than this are quicker to convert one by one."""
_DOUBLE_DIGITS = 15
_EXACT_POWERS = np.array(POWERS[:23], dtype=np.float64)
"""The powers of ten that a double holds exactly."""
_RECORD_MARK = "|"
_INTEGER = re.compile(r"[0-9 +-]*")
_REAL = re.compile(r" *(?P<sign>[+-]?)(?P<whole>[0-9 ]*)(?:\.(?P<fraction>[0-9 ]*))?")


def _overflow(number: str, width: int) -> Overflow:
    """A blank field, and a message that is both typed and punched."""
    message = ERROR_CARD + number
    card = message + _RECORD_MARK
    return Overflow(" " * width, card if len(card) >= 40 else card.ljust(39) + _RECORD_MARK, message)


def _objects(numbers: Iterable[Number]) -> Numbers:
    return np.fromiter(numbers, dtype=object)


class IBM1620(Machine):
    """Blanks in a number are zeros, everything is truncated, and a number that does not fit leaves a blank field.

    ``digits`` and ``integer_digits`` are those of the ``*FANDK`` control card. The library's messages gather in
    ``alarms``, so a machine serves one run.
    """

    name = "ibm1620"
    binary = False
    bad_field_message = "ER F7"

    def __init__(self, digits: int = 8, integer_digits: int = 4) -> None:
        self.digits = digits
        self.integer_digits = integer_digits
        self.alarms: list[str] = []
        self.number = number_type(digits, self.alarms.append)

    def read_integer(self, text: str) -> int:
        figures = text.lstrip(" ")
        if figures.isdigit() and figures.isascii() and len(figures) <= self.integer_digits:
            return int(figures)
        found = _INTEGER.match(text)
        if found and found.end() < len(text):
            raise bad_character(text, found.end())
        sign = max(text.rfind("-"), text.rfind("+"))  # a later sign discards the digits before it
        size = int("0" + text[sign + 1 :].replace(" ", "0"))
        if size >= 10**self.integer_digits:
            raise BadFieldError(f"{size} has more than the {self.integer_digits} digits of an integer")
        return -size if sign >= 0 and text[sign] == "-" else size

    def read_real(self, text: str, decimals: int) -> float:
        found = _REAL.match(text)
        assert found is not None  # the pattern matches the empty string
        if found.end() < len(text):
            raise bad_character(text, found.end())
        places = decimals if found["fraction"] is None else len(found["fraction"])
        figures = (found["whole"] + (found["fraction"] or "")).replace(" ", "0")
        return float(self.number.of(f"{found['sign']}0{figures}e{-places}"))

    def write_real(self, value: Any, width: int, decimals: int) -> str | Overflow:
        number = value if isinstance(value, Number) else self.number.of(value)
        if decimals > self.digits:
            decimals = self.digits
        shown = number.scaled(decimals)
        figures = str(shown).zfill(decimals) if shown else "0" * decimals
        if len(figures) > width - 2:  # one column is the point's, and one is always kept for a sign
            return _overflow(repr(number), width)
        text = f"{figures[:-decimals]}.{figures[-decimals:]}" if decimals else figures + "."
        if not shown:  # only zeros show: there is a leading zero, and no sign
            text = "0" + text
        elif number.mantissa < 0:
            text = "-" + text
        return text.rjust(width)

    def write_reals(self, values: Sequence[Any], fields: RealFields) -> list[str | Overflow]:
        """Nearly all that is punched is a count, a share or a zero that fits its field, and is quickly written."""
        digits, number = self.digits, self.number
        texts: list[str | Overflow] = []
        for value, (width, decimals) in zip(values, fields.sizes, strict=True):
            if type(value) is number and value.mantissa > 0:
                whole = value.exponent + digits  # how many digits come ahead of the point
                shown = whole + decimals
                if not decimals and 0 < whole <= digits and whole <= width - 2:  # a count
                    texts.append(f"{value.mantissa // POWERS[digits - whole]}.".rjust(width))
                    continue
                if whole <= 0 < shown and decimals <= digits and decimals <= width - 2:  # a share
                    figures = str(value.mantissa // POWERS[digits - shown])
                    texts.append(f".{figures.zfill(decimals)}".rjust(width))
                    continue
            elif type(value) is number and not value.mantissa and decimals <= min(digits, width - 2):  # a zero
                texts.append(("0." + "0" * decimals).rjust(width))
                continue
            texts.append(self.write_real(value, width, decimals))
        return texts

    def write_integer(self, value: int, width: int) -> str | Overflow:
        text = str(value)
        return text.rjust(width) if len(text) <= width else _overflow(text, width)

    def doubles(self, numbers: Sequence[Number]) -> Floats:
        """What ``float`` gives for each number. A quotient of two exact doubles is rounded just as that is."""
        if self.digits > _DOUBLE_DIGITS:
            return np.fromiter(map(float, numbers), np.float64)
        mantissas = np.fromiter(map(attrgetter("mantissa"), numbers), np.int64)
        places = -np.fromiter(map(attrgetter("exponent"), numbers), np.int64)
        exact = np.clip(places, 0, len(_EXACT_POWERS) - 1)
        doubles = mantissas / _EXACT_POWERS[exact]
        for index in np.flatnonzero((places != exact) & (mantissas != 0)).tolist():
            doubles[index] = float(numbers[index])
        return doubles

    def array(self, values: ArrayLike) -> Numbers:
        doubles = np.asarray(values, dtype=np.float64)
        flat = doubles.ravel()
        if len(flat) < _MANY or self.digits > _DOUBLE_DIGITS:
            return _objects(map(self.number.of, flat.tolist())).reshape(doubles.shape)
        # Most inputs are counts, whose mantissa is the count with zeros after it.
        is_count = (flat >= 1) & (flat < POWERS[self.digits]) & (flat == np.floor(flat))
        counts = flat[is_count].astype(np.int64)
        zeros = self.digits - np.searchsorted(POWERS[: self.digits], counts, side="right")
        numbers = np.empty(len(flat), dtype=object)
        numbers[is_count] = _objects(map(self.number.from_parts, (counts * 10**zeros).tolist(), (-zeros).tolist()))
        numbers[~is_count] = _objects(map(self.number.of, flat[~is_count].tolist()))
        return numbers.reshape(doubles.shape)
