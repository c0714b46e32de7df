"""What every kernel is given besides its figures.

The kernels run on doubles, plain or jitted, and on the IBM 1620's numbers, whose truncation makes the order of every
sum matter. Numba's cache watches only the file of the function that it compiled. So a kernel takes nothing but types
from other files, and each has its own few lines for a quotient and a square.
"""

from typing import Any, NamedTuple, TypeAlias

from legacy_port.arrays import Flags, Integers

Real: TypeAlias = Any
"""One of a machine's reals."""


class Rules(NamedTuple):
    """How a run computes."""

    zero: Real
    """The machine's own."""
    fixes: Flags
    """Whether to mend each fault in the kernel's ``Fix``."""
    zero_divisions: Integers
    """How often each quotient in the kernel's ``Site`` has met a zero divisor."""
