"""The right-hand side of a Fortran assignment: numbers, repeat counts and null values."""

import math
import re

from legacy_port import limits
from legacy_port.cardio.diagnostics import Place, refusal
from legacy_port.phrases import quoted

_TOKEN = re.compile(r"[,;]|[^\s,;]+")
# 1-2 is not here. Fortran reads it as .01, which nobody means.
_ITEM = re.compile(
    r"(?:(?P<repeat>0*[1-9][0-9]{0,17})\*)?(?P<number>[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[EDQ][-+]?[0-9]+)?)?",
    re.IGNORECASE,
)
_EXPONENT_LETTERS = str.maketrans("dDqQ", "eeee")
_THOUSANDS = re.compile(r"[-+]?[0-9]{1,3}(?:[, ][0-9]{3})+(?:[.,][0-9]*)?")
_WITH_COMMAS = re.compile(
    r"""(?:[0-9]+\*)?[-+]?
    (?: [0-9]+,[0-9]+(?:[ED][-+]?[0-9]+)?          # 0,5
      | [0-9]{1,3}(?:,[0-9]{3})+(?:\.[0-9]*)?      # 1,234.5
      | [0-9]{1,3}(?:\.[0-9]{3})+,[0-9]+           # 1.234,5
    )""",
    re.IGNORECASE | re.VERBOSE,
)


def _item(token: str, place: Place) -> tuple[int, float | None]:
    """The repeat count and value of ``5``, ``3*5`` or ``3*``, which is three null values."""
    found = _ITEM.fullmatch(token)
    if found and not found["number"]:
        return int(found["repeat"]), None
    if found:
        number = float(found["number"].translate(_EXPONENT_LETTERS))
        if math.isfinite(number):
            return int(found["repeat"] or 1), number
    raise refusal(f"{quoted(token)} is not a number or a list of numbers", place)


def read_values(text: str, place: Place) -> list[float | None]:
    """The values of a list, with None for each null value. Separators at the end add none."""
    if re.search(r"[0-9],0[0-9]", text) or (";" in text and re.search(r"[0-9],[0-9]", text)):
        raise refusal("a comma separates values; write a number without commas, and with a decimal point", place)
    values: list[float | None] = []
    commas = 1  # since the last value; the equals sign counts as one
    for token in _TOKEN.findall(text):
        if token in ",;":
            commas += 1
            continue
        repeat, value = _item(token, place)
        nulls = max(commas - 1, 0)
        limits.enforce(len(values) + nulls + repeat, limits.REPEAT_COUNT, f"{place}: values with their repeat counts")
        values += [None] * nulls + [value] * repeat
        commas = 0
    return values


def split_number(text: str) -> str | None:
    """A part of a list that may be meant as one number, with a decimal comma or a mark between its thousands."""
    text = text.strip().rstrip(",; ")
    if _THOUSANDS.fullmatch(text):
        return text
    words = [word.strip(",") for word in text.split()]
    with_commas = [word for word in words if "," in word]
    if with_commas and all(_WITH_COMMAS.fullmatch(word) for word in with_commas):
        return with_commas[0]
    return None
