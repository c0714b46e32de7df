"""How the Alaska programs' computer printed. Its 36-bit arithmetic is not reproduced."""

from decimal import ROUND_HALF_UP, Context, Decimal

from legacy_port.machines.modern import Modern

_ROOM_FOR_ANY_DOUBLE = Context(prec=400)


def round_half_away(value: float, decimals: int) -> Decimal:
    """Round a finite double as the reports do: a half goes away from zero.

    The value is first cut to 13 significant digits, so that a sum which is a half on paper is a half here,
    whatever the order of its terms.
    """
    return Decimal(f"{value:.12e}").quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP, _ROOM_FOR_ANY_DOUBLE)


class Honeywell(Modern):
    """The modern machine, except that halves print away from zero (268.5 is 269.)."""

    name = "honeywell"

    def _digits(self, value: float, decimals: int) -> str:
        return f"{round_half_away(value, decimals):f}" + ("" if decimals else ".")
