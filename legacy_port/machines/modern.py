"""Binary doubles, with fields converted as gfortran converts them."""

import math
import re
from collections.abc import Sequence
from typing import Any

from legacy_port.machines.base import BadFieldError, Machine, Overflow, RealFields, bad_character

_INTEGER = re.compile(r" *(?P<sign>[+-]?)(?P<digits>[0-9 ]*)")
_REAL = re.compile(
    r" *(?P<sign>[+-]?)(?P<whole>[0-9 ]*)(?:\.(?P<fraction>[0-9 ]*))?"
    r"(?:[ED](?P<exponent> *[+-]? *[0-9][0-9 ]*))?",
    re.IGNORECASE,
)


def _match(pattern: re.Pattern[str], text: str) -> re.Match[str]:
    found = pattern.match(text)
    assert found is not None  # both patterns match the empty string
    if found.end() < len(text):
        raise bad_character(text, found.end())
    return found


def _not_finite(value: float, width: int) -> str:
    if math.isnan(value):
        return "NaN"
    sign = "-" if value < 0 else ""
    return sign + ("Infinity" if width >= len(sign) + 8 else "Inf")


class Modern(Machine):
    """Blanks in a number are skipped, output is rounded, and a number that does not fit is asterisks.

    ``blanks_are_zeros`` is FORTRAN's BZ. With ``stretch`` a field grows to hold its number, which is how
    a run from tables prints figures that no card could hold.
    """

    name = "modern"

    def __init__(self, *, blanks_are_zeros: bool = False, stretch: bool = False) -> None:
        self._blank = "0" if blanks_are_zeros else ""
        self._stretch = stretch

    def read_integer(self, text: str) -> int:
        found = _match(_INTEGER, text)
        if found["sign"] and not found["digits"]:
            raise BadFieldError("a sign stands alone, with no digits", len(text) - 1)
        value = int(found["sign"] + "0" + found["digits"].replace(" ", self._blank))
        if not -(2**31) <= value < 2**31:
            raise BadFieldError(f"{value} is too large for an integer")
        return value

    def read_real(self, text: str, decimals: int) -> float:
        found = _match(_REAL, text)
        whole, fraction = (part.replace(" ", self._blank) for part in (found["whole"], found["fraction"] or ""))
        exponent = 0
        if found["exponent"]:
            if not (found["whole"] + (found["fraction"] or "")).strip():
                raise bad_character(text, found.start("exponent") - 1)
            exponent = int(found["exponent"].lstrip().replace(" ", self._blank))
        exponent -= decimals if found["fraction"] is None else len(fraction)
        sign = found["sign"] if whole.strip() or fraction or found["fraction"] is not None else ""
        value = float(f"{sign}0{whole}{fraction}e{exponent}")
        if math.isinf(value):
            raise BadFieldError(f"{text.strip()!r} is too large for a real")
        return 0.0 if text.strip() == "-" else value

    def write_real(self, value: Any, width: int, decimals: int) -> str | Overflow:
        if not math.isfinite(value):
            return self._fit(_not_finite(value, width), width)
        text = self._digits(value, decimals)
        if len(text) < width:
            return text.rjust(width)
        return self._squeeze(text, width, decimals)

    def write_reals(self, values: Sequence[Any], fields: RealFields) -> list[str | Overflow]:
        converted = fields.template % tuple(values)
        if "n" in converted or not values:  # there is an inf or a nan
            return super().write_reals(values, fields)
        texts: list[Any] = converted.split("\n")
        for index in [index for index, text in enumerate(texts) if text[0] != " "]:
            texts[index] = self._squeeze(texts[index], *fields.sizes[index])
        return texts

    def write_integer(self, value: int, width: int) -> str | Overflow:
        return self._fit(str(value), width)

    def _digits(self, value: float, decimals: int) -> str:
        return "%#.*f" % (decimals, value)  # noqa: UP031 (twice as fast as an f-string)

    def _squeeze(self, text: str, width: int, decimals: int) -> str | Overflow:
        """A number that fills its field, or is too wide for it. The zero ahead of the point is the first to go."""
        if len(text) > width and decimals and text.lstrip("-").startswith("0."):
            text = text.replace("0.", ".", 1)
        return self._fit(text, width)

    def _fit(self, text: str, width: int) -> str | Overflow:
        if self._stretch and len(text) >= width and (len(text) > width or "." in text):
            return " " + text
        return text.rjust(width) if len(text) <= width else Overflow("*" * width)
