"""Computing a sweep's blocks: what one is, and how this machine's cores share them."""

import os
from collections.abc import Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from legacy_port.arrays import Floats, Integers
from legacy_port.programs.core.batch import Batch, Driver
from legacy_port.sweeps.design import Design

_BLOCKS_AHEAD = 3
"""For each thread. More would only hold memory."""


class Done(NamedTuple):
    """A computed block."""

    block: int
    draws: Floats
    out: Floats
    """As (kept variable, year, run)."""
    status: Integers
    extremes: Floats
    """The least and the greatest value that each place took."""


@dataclass(frozen=True)
class Work:
    """All that is needed to compute any block. It is what a Dask worker is sent."""

    batch: Batch
    design: Design
    keep: Sequence[str]
    jit: bool


def compute(work: Work, block: int) -> Done:
    """Compute one block."""
    with np.errstate(all="ignore"):
        draws, values = work.design.block(block)
    out, status = Driver(work.batch, work.design.places, work.keep, jit=work.jit).run(values)
    extremes = np.array([values.min(axis=0), values.max(axis=0)])
    return Done(block, draws, np.ascontiguousarray(out.transpose(1, 2, 0)), status, extremes)


def cores() -> int:
    """How many cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def on_threads(work: Work, threads: int) -> Generator[Done, None, None]:
    """The blocks, as they are finished. The jitted kernels release the GIL."""
    yield compute(work, 0)  # compiles here, where Ctrl-C can reach it
    waiting = iter(range(1, work.design.blocks))
    pending: set[Future[Done]] = set()
    with ThreadPoolExecutor(threads) as pool:
        while True:
            for block in islice(waiting, _BLOCKS_AHEAD * threads - len(pending)):
                pending.add(pool.submit(compute, work, block))
            if not pending:
                return
            finished, pending = wait(pending, return_when=FIRST_COMPLETED)
            for future in finished:
                yield future.result()
