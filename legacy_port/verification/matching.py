"""When a computed number counts as the expected one."""

import math
from decimal import Decimal, InvalidOperation

from legacy_port.machines.honeywell import round_half_away

_SAME_DOUBLE = 1e-12


def number(text: str) -> float | None:
    """The finite number that ``text`` spells, if it spells one."""
    try:
        value = float(text)
    except ValueError:
        return None
    return value if math.isfinite(value) and "_" not in text else None


def decimals(text: str) -> int:
    """How many decimal places a number shows."""
    try:
        return min(max(-int(Decimal(text).as_tuple().exponent), 0), 30)
    except (InvalidOperation, ValueError):
        return 0


def shown_like(value: float, text: str, *, on_paper: bool = True) -> str:
    """``value`` to as many places as ``text`` has, with halves rounded away from zero."""
    if not math.isfinite(value) or len(text) > 14:
        return repr(value)
    rounded = round_half_away(value, decimals(text), on_paper=on_paper)
    return f"{rounded.copy_abs() if rounded.is_zero() else rounded:f}"


def matches(value: float, text: str, tolerance: float = 0.0, *, on_paper: bool = True) -> bool:
    """Whether ``value`` is the number ``text``: within a tolerance if one is given, else in every digit shown."""
    expected = number(text)
    if expected is None or not math.isfinite(value):
        return False
    if tolerance:
        return abs(value - expected) <= tolerance * max(1.0, abs(expected))
    return float(shown_like(value, text, on_paper=on_paper)) == expected or math.isclose(
        value, expected, rel_tol=_SAME_DOUBLE
    )
