"""How the Alaska programs' computer printed. Its 36-bit arithmetic is not reproduced."""

from decimal import ROUND_HALF_UP, Context, Decimal

from legacy_port.machines.base import Machine
from legacy_port.machines.modern import Modern

_ROOM_FOR_ANY_DOUBLE = Context(prec=400)


def round_half_away(value: float, decimals: int, *, on_paper: bool = True) -> Decimal:
    """Round a finite double as the reports do: a half goes away from zero.

    ``on_paper`` first cuts it to 13 significant digits, so that what is a half in a desk calculation is a half here.
    """
    exact = Decimal(f"{value:.12e}" if on_paper else value)
    return exact.quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP, _ROOM_FOR_ANY_DOUBLE)


class Honeywell(Modern):
    """The modern machine, except that halves print away from zero (268.5 is 269.)."""

    name = "honeywell"
    printed_the_report = True
    write_reals = Machine.write_reals  # one at a time, since any may be a half

    def _digits(self, value: float, decimals: int) -> str:
        # A double lies halfway between two printed values only if this product is an odd whole number.
        if value * 2 ** (decimals + 1) % 2 != 1:
            return super()._digits(value, decimals)
        return f"{round_half_away(value, decimals, on_paper=False):f}" + ("" if decimals else ".")
