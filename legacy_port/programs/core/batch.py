"""What a sweep needs from a program: its inputs as one vector, and a way to run many variants of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from legacy_port.arrays import Floats, Integers
from legacy_port.cardio.layout import Field

DIVIDED = 1
"""A run divided by zero, or overflowed."""
NEGATIVE = 2
"""A cohort of a run went below zero."""


@dataclass(frozen=True)
class Batch:
    """A program, ready to be run many times.

    Every one of the program's ``Parameter.values`` must be a view into ``vector``.

    ``run(vector, places, values, keep, jit)`` makes one run for each row of ``values``, with
    ``vector[places]`` set to that row. It returns an array (run, kept variable, year), and for each run the
    sum of ``DIVIDED`` and ``NEGATIVE`` as they apply. It must leave ``vector`` as it was, give exactly what
    a single run gives, and be picklable: a module's function, or a ``partial`` of one.
    """

    vector: Floats
    years: Sequence[int]
    """As the program counts them, and ``--csv`` labels them."""
    calendar: Sequence[int] | None
    """The same years as dates, if they are known."""
    outputs: Mapping[str, Field]
    """The variables that can be kept. Each has one number a year."""
    default: str
    """The one that is kept if none is named."""
    run: Callable[[Floats, Integers, Floats, Sequence[str], bool], tuple[Floats, Integers]]
