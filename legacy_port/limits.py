"""Bounds on input, far above real use. What passes one is refused before any work is done."""

from legacy_port.errors import InputError

FILE_BYTES = 256 * 2**20
CARDS = 1_000_000
TABLE_ROWS = 10_000_000
TABLE_COLUMNS = 1_000
GROUP_INTERVALS = 250_000
YEARS = 999
REPEAT_COUNT = 100_000
RUNS = 100_000_000
SWEEP_BYTES = 8 * 2**30
STEPS = 3_000_000

DESCRIBED = {
    "bytes in a file, or in a workbook when unpacked": FILE_BYTES,
    "cards in a deck": CARDS,
    "rows in a table, or lines in any other text": TABLE_ROWS,
    "columns in a table": TABLE_COLUMNS,
    "Berkeley's areas x races x sexes x intervals": GROUP_INTERVALS,
    "years or cycles in a run": YEARS,
    "values in an assignment, with their repeat counts; points in a grid": REPEAT_COUNT,
    "runs in a sweep": RUNS,
    "bytes that a sweep's kept variables and draws take": SWEEP_BYTES,
    "steps that explain and diagnose record; a year of SCIMP takes about 2,800": STEPS,
}


def enforce(amount: float, limit: int, what: str) -> None:
    """Refuse an ``amount`` of ``what`` that is over its limit."""
    if amount > limit:
        raise InputError(f"{what}: {amount:,} is over the limit of {limit:,}")
