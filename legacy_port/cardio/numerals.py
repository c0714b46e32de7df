"""Numbers as spreadsheets write them: either decimal mark, with or without thousands separators."""

import math
import re
from collections.abc import Iterable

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


def decimal_marks(cells: Iterable[str], delimiter: str) -> str:
    """The marks that a table may be using: the one that it shows, or a point if commas separate its cells."""
    shown = marks_shown(cells)
    if len(shown) == 1:
        return shown.pop()
    return "." if delimiter == "," and not shown else ".,"


def readings(text: str, marks: str) -> list[float]:
    """The numbers that ``text`` may be: none, one, or two if it is ambiguous."""
    return sorted({value for mark in marks if (value := parse_number(text, mark)) is not None})


def spell(value: float) -> str:
    """The shortest text that reads back as ``value``, without a trailing ``.0``."""
    return repr(float(value)).removesuffix(".0")
