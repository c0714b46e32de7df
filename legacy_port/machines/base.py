"""What the card layer asks of a machine."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from legacy_port.arrays import Numbers


class BadFieldError(Exception):
    """A field is not a number. ``offset`` is the character at fault, from 0, or None for the whole field."""

    def __init__(self, cause: str, offset: int | None = None) -> None:
        super().__init__(cause)
        self.offset = offset


class Overflow(NamedTuple):
    """What a machine does with a number too wide for its field."""

    field: str
    card: str | None = None
    """An extra card, punched ahead of the record."""
    message: str | None = None
    """A line for the console."""


class RealFields:
    """The F fields of one WRITE, which a machine converts together."""

    def __init__(self, sizes: Sequence[tuple[int, int]]) -> None:
        self.sizes = sizes
        """The width and the decimals of each."""
        self.template = "\n".join([f"%#{width}.{decimals}f" for width, decimals in sizes])
        """Python's own conversion of them all, one to a line."""


_HINTS = {
    "O": "the letter O, where a zero may be meant",
    "I": "the letter I, where a one may be meant",
    "L": "the letter L, where a one may be meant",
    ",": "a comma: fields take neither thousands separators nor decimal commas",
    "*": "an asterisk: the number overflowed its field when this card was made",
    "\t": "a tab, which has no fixed width",
    ".": "a decimal point where none can stand",
    "-": "a sign in the middle of a number",
    "+": "a sign in the middle of a number",
}


def bad_character(text: str, offset: int) -> BadFieldError:
    """The error for the character at ``offset`` of a numeric field, with the likely reason."""
    found = _HINTS.get(text[offset].upper(), f"the character {text[offset]!r}")
    return BadFieldError(f"{text.strip(' ')!r} is not a number: it has {found}", offset)


class Machine(ABC):
    """Field conversion and arithmetic of one computer.

    A field is read into a double, whose shortest decimal form is the number on the card. ``array`` turns
    such doubles into the machine's own reals, so that inputs do not depend on the machine that will run them.
    """

    name: str
    binary = True
    """Its reals are doubles, so that a kernel can be jitted."""
    printed_the_report = False
    """The published figures are its own output, and so were rounded in binary and not at a desk."""
    digits = 15
    """A real holds any number of this many digits."""
    integer_digits = 9
    """An integer holds any number of this many digits."""
    bad_field_message: str | None = None
    """What the console shows when a bad field is read as zero."""

    @abstractmethod
    def read_integer(self, text: str) -> int:
        """Read an I field, or raise ``BadFieldError``."""

    @abstractmethod
    def read_real(self, text: str, decimals: int) -> float:
        """Read an F field that has ``decimals`` implied places, or raise ``BadFieldError``."""

    @abstractmethod
    def write_real(self, value: Any, width: int, decimals: int) -> str | Overflow:
        """Write an F field."""

    def write_reals(self, values: Sequence[Any], fields: RealFields) -> list[str | Overflow]:
        """What ``write_real`` gives for each of several fields. A machine may have a quicker way."""
        return [self.write_real(value, *size) for value, size in zip(values, fields.sizes, strict=True)]

    @abstractmethod
    def write_integer(self, value: int, width: int) -> str | Overflow:
        """Write an I field."""

    def array(self, values: ArrayLike) -> Numbers:
        """A new array of this machine's reals."""
        return np.array(values, dtype=np.float64, order="C")
