"""When a computed number counts as the expected one, and when two labels are the same."""

import math
import re
from decimal import Decimal
from functools import lru_cache

from legacy_port.cardio.numerals import Kind, read_numeral
from legacy_port.machines.honeywell import round_half_away

_SAME_DOUBLE = 1e-12
"""Two ways to work out one double may differ by this share of it."""
_DIGITS_ON_PAPER = 13
"""A number with more significant digits than this was not rounded to fit a page."""
_NUMERIC_LABEL = re.compile(r"[+-]?[0-9]{1,18}(\.[0-9]{0,18})?(e[+-][0-9]{1,2})?")


@lru_cache(maxsize=4096, typed=True)
def label_key(label: object) -> str:
    """A label in the one form that all its spellings share: 20, 020 and 20.0 are one year, and Male is male."""
    text = " ".join(str(label).casefold().split())
    if _NUMERIC_LABEL.fullmatch(text):
        return f"{(Decimal(text) + 0).normalize():f}"
    return text


@lru_cache(maxsize=16)  # a cell is asked about several times running
def number(text: str) -> float | None:
    """The finite number that ``text`` spells, if it spells one."""
    numeral = read_numeral(text)
    if numeral.kind is not Kind.NUMBER:
        return None
    return numeral.value


def _is_full_precision(text: str) -> bool:
    """Whether a number shows all that a double holds, so that its last digits depend on the order of work."""
    numeral = read_numeral(text)
    if numeral.kind is not Kind.NUMBER:
        return False
    if numeral.value == 0:
        return numeral.decimals > _DIGITS_ON_PAPER
    digits_before_the_point = math.floor(math.log10(abs(numeral.value))) + 1
    return digits_before_the_point + numeral.decimals > _DIGITS_ON_PAPER


def shown_like(value: float, text: str, *, on_paper: bool = True) -> str:
    """``value`` to the last place that ``text`` shows, with halves rounded away from zero."""
    if not math.isfinite(value) or _is_full_precision(text):
        return repr(value)
    like = read_numeral(text)
    if like.scientific and abs(value) > 1e50 * abs(like.value):  # too many digits to be worth writing out
        return repr(value)
    rounded = round_half_away(value, like.decimals, on_paper=on_paper)
    if rounded.is_zero():
        rounded = rounded.copy_abs()
    if like.scientific:
        return f"{rounded:E}"
    return f"{rounded:f}"


def matches(value: float, text: str, tolerance: float = 0.0, *, on_paper: bool = True) -> bool:
    """Whether ``value`` is the number ``text``: within a tolerance if one is given, else in every digit shown."""
    expected = number(text)
    if expected is None or not math.isfinite(value):
        return False
    if tolerance:
        return abs(value - expected) <= tolerance * max(1.0, abs(expected))
    if math.isclose(value, expected, rel_tol=_SAME_DOUBLE):
        return True
    return float(shown_like(value, text, on_paper=on_paper)) == expected
