"""The one driver for many runs of a program: what sweeps and ``legacy_port.prepare`` are built on.

A program's inputs are one vector, and a run differs from the next in a few places of it. The loop over runs must
stand in the kernel's own file, because numba's cache watches no other. All the rest is here.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from legacy_port.arrays import Floats, Integers
from legacy_port.cardio.layout import Field
from legacy_port.programs.core.block import aligned_zeros
from legacy_port.programs.core.context import Recorder
from legacy_port.programs.core.jit import jitted, jitted_for

DIVIDED = 1
"""A run divided by zero, or overflowed."""
NEGATIVE = 2
"""A cohort of a run went below zero."""
RESIDUE = 4
"""A run's result can turn on rounding residue: a change in an input's last digit may move it by whole people."""


@dataclass(frozen=True)
class Batch:
    """A program, ready to be run many times. It can be pickled.

    ``kernel`` is a function of the program's kernel file, of this form::

        def run_many(vector, places, values, out, troubles, ...):
            for run in range(len(values)):
                for k in range(len(places)):
                    vector[places[k]] = values[run, k]
                troubles[run] = ...  # one whole run, which fills out[run, kept variable, year]

    Each run must give exactly what a single run gives, whatever the run before it left in the working arrays.
    """

    vector: Floats
    """The inputs. Each of the program's ``Parameter.values`` that can vary is a view of it."""
    years: Sequence[int]
    """As the program counts them, and ``--csv`` labels them."""
    calendar: Sequence[int] | None
    """The same years as dates, if they are known."""
    outputs: Mapping[str, Field]
    """The variables that can be kept. Each has one number a year."""
    default: str
    """The one that is kept if none is named."""
    kernel: Callable[..., None]
    arguments: Callable[[Floats, Sequence[str], bool], tuple[Any, ...]]
    """``arguments(vector, keep, jit)`` makes the rest of the kernel's arguments: views of that vector, and new
    working arrays. It is a module's function, or a ``partial`` of one."""
    troubles: Mapping[int, int]
    """For ``DIVIDED``, ``NEGATIVE`` and ``RESIDUE``, the bits that mean it in the kernel's own number for a run."""
    fixed: Sequence[str] = ()
    """Parameters that decide the shape of a run, and so cannot change from one run to the next."""


class Driver:
    """Makes runs that differ at ``places``. It has its own inputs and working arrays, so it serves one thread."""

    def __init__(
        self, batch: Batch, places: Integers, keep: Sequence[str], *, jit: bool, recorder: Recorder | None = None
    ) -> None:
        self._batch = batch
        self._places = places
        self._keep = keep
        self._jit = jit
        self._calls = 0
        if recorder:
            self._vector = recorder.array(batch.vector)
            self._kernel = recorder.kernel(batch.kernel)
        else:
            self._vector = aligned_zeros(len(batch.vector))
            self._vector[:] = batch.vector
            self._kernel = jitted(batch.kernel) if jit else batch.kernel
        self._arguments = batch.arguments(self._vector, keep, jit)

    def run(self, values: Floats) -> tuple[Floats, Integers]:
        """One run for each row of ``values``: an array (run, kept variable, year), and each run's trouble bits."""
        out = np.empty_like(self._vector, shape=(len(values), len(self._keep), len(self._batch.years)))
        found = np.zeros(len(values), dtype=np.int64)
        values = np.ascontiguousarray(values, dtype=np.float64)
        arguments = (self._vector, self._places, values, out, found, *self._arguments)
        self._calls += 1
        if self._jit and self._calls == 2:  # it is being called again and again, so a quicker call will pay
            self._kernel = jitted_for(self._batch.kernel, arguments)
        if self._jit:
            self._kernel(*arguments)
        else:
            with np.errstate(all="ignore"):  # kernels report their own divisions by zero
                self._kernel(*arguments)
        troubles = np.zeros(len(values), dtype=np.int64)
        if np.count_nonzero(found):  # for one run, counting is several times quicker than any() or all()
            for trouble, bits in self._batch.troubles.items():
                troubles[found & bits != 0] |= trouble
        finite = np.isfinite(out)
        if np.count_nonzero(finite) < finite.size:
            troubles[~finite.all(axis=(1, 2))] |= DIVIDED
        return out, troubles
