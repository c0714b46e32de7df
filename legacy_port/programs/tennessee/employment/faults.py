"""The faults of the employment program."""

from legacy_port.programs.core.context import Fault
from legacy_port.programs.tennessee.employment.kernel import Fix

ZERO_DIVISORS = Fault(
    Fix.ZERO_DIVISORS,
    "employment, statements 11-40",
    "A county without farms, other jobs or covered jobs divides by zero. The fix takes no change for an empty base, "
    "and without covered jobs takes CTG.",
)
NEGATIVE_EMPLOYMENT = Fault(
    Fix.NEGATIVE_EMPLOYMENT,
    "employment, statements 11-33",
    "Non-farm jobs that fall fast are carried on below zero. The fix stops them at zero.",
)
