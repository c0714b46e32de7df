"""Bounds on input, far above real use. What passes one is refused before any work is done."""

from legacy_port.errors import InputError

FILE_BYTES = 256 * 2**20
CARDS = 1_000_000
TABLE_ROWS = 10_000_000
TABLE_COLUMNS = 1_000
GROUP_INTERVALS = 250_000  # Berkeley: areas x races x sexes x intervals
YEARS = 999
REPEAT_COUNT = 100_000
RUNS = 100_000_000
SWEEP_BYTES = 8 * 2**30


def enforce(amount: float, limit: int, what: str) -> None:
    """Refuse an ``amount`` of ``what`` that is over its limit."""
    if amount > limit:
        raise InputError(f"{what}: {amount:,} is over the limit of {limit:,}")
