"""Numbers as text: as programs write them (``read_numeral``), and as spreadsheets do (``parse_number``)."""

import math
import re
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple


class Kind(IntEnum):
    """What stands where a number belongs."""

    NUMBER = 0
    NAN = 1
    PLUS_INFINITY = 2
    MINUS_INFINITY = 3
    ASTERISKS = 4
    """Fortran's way to say that a number did not fit its field."""
    BLANK = 5
    """Nothing, or a word for nothing such as N/A."""
    UNREADABLE = 6


class Numeral(NamedTuple):
    """A piece of a program's output, read as a number."""

    kind: Kind
    value: float = math.nan
    decimals: int = 0
    """The place of the last digit shown: 2 for 6891.69, and -1 for 6.89E+03, which ends at the tens."""
    scientific: bool = False
    """Whether it has an exponent."""


_NUMERAL = re.compile(
    r"""(?P<mantissa> [+-]? (?: [0-9]+ \.? [0-9]* | \. [0-9]+ ) )
        (?: [EDQ] (?P<lettered> [+\- ]? [0-9]{1,4} )  # older machines print a blank for the plus
          | (?P<bare> [+-] [0-9]{2,3} )               # Fortran drops the letter to make room for three digits
        )?""",
    re.VERBOSE | re.IGNORECASE,
)
_NAN = re.compile(r"[+-]?(nan[qs]?(\(\w*\))?|1\.#(ind|[qs]nan)0*)", re.IGNORECASE)
_INFINITY = re.compile(r"[+-]?(inf|infinity|1\.#inf0*)", re.IGNORECASE)
_WORDS_FOR_NOTHING = ("", "-", "NA", "N/A", "NONE")
_LONGEST_NUMERAL = 400
_LAST_PLACE_OF_A_DOUBLE = 323


def read_numeral(text: str) -> Numeral:
    """Read whatever a program wrote where a number belongs. Nothing is passed over: the kind says what it was.

    >>> read_numeral("0.15+105").value
    1.5e+104
    >>> read_numeral("6.89D+03").decimals
    -1
    >>> read_numeral("12.3O5").kind.name
    'UNREADABLE'
    """
    text = text.strip()
    if len(text) > _LONGEST_NUMERAL:
        return Numeral(Kind.UNREADABLE)
    if found := _NUMERAL.fullmatch(text):
        return _finite(found["mantissa"], found["lettered"], found["bare"])
    if _NAN.fullmatch(text):
        return Numeral(Kind.NAN)
    if _INFINITY.fullmatch(text) and text.startswith("-"):
        return Numeral(Kind.MINUS_INFINITY, -math.inf)
    if _INFINITY.fullmatch(text):
        return Numeral(Kind.PLUS_INFINITY, math.inf)
    if text.upper() in _WORDS_FOR_NOTHING:
        return Numeral(Kind.BLANK)
    if not text.strip("*"):
        return Numeral(Kind.ASTERISKS)
    return Numeral(Kind.UNREADABLE)


def _finite(mantissa: str, lettered: str | None, bare: str | None) -> Numeral:
    """A numeral from its digits and its exponent, which may come with a letter or without."""
    if bare and "." not in mantissa:  # 10-14 is an age group
        return Numeral(Kind.UNREADABLE)
    exponent = int(lettered or bare or 0)
    value = float(f"{mantissa}e{exponent}")
    if math.isinf(value):
        return Numeral(Kind.UNREADABLE)
    scientific = bool(lettered or bare)
    decimals = len(mantissa.partition(".")[2]) - exponent
    if scientific and value == 0:  # E notation shows any small number, so its zero is zero to every place
        decimals = _LAST_PLACE_OF_A_DOUBLE
    return Numeral(Kind.NUMBER, value, min(decimals, _LAST_PLACE_OF_A_DOUBLE), scientific)


_SPELLED = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?[0-9])(?:[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[{other} '])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*)"
        rf"(?:[{mark}][0-9]*)?(?:[eE][+-]?[0-9]{{1,3}})?"
    )
    for mark, other in ((".", ","), (",", "."))
}


def parse_number(text: str, mark: str) -> float | None:
    """The number that ``text`` spells if ``mark`` is the decimal mark, or None. (12) is minus twelve."""
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    found = _SPELLED[mark].fullmatch(text)
    if not found:
        return None
    value = float((text.replace(found["gap"], "") if found["gap"] else text).replace(",", "."))
    return value if math.isfinite(value) else None


def marks_shown(cells: Iterable[str]) -> set[str]:
    """The decimal marks that some cell can only be read with: 0,5 shows a comma, and 1,234 shows nothing."""
    shown = set()
    for cell in cells:
        if "," in cell or "." in cell:
            possible = [mark for mark in ".," if parse_number(cell, mark) is not None]
            if len(possible) == 1:
                shown.add(possible[0])
    return shown


def readings(text: str, marks: str) -> list[float]:
    """The numbers that ``text`` may be: none, one, or two if it is ambiguous."""
    values = {parse_number(text, mark) for mark in marks}
    return sorted(value for value in values if value is not None)


def spell(value: float) -> str:
    """The shortest text that reads back as ``value``, without a trailing ``.0``."""
    return repr(float(value)).removesuffix(".0")
