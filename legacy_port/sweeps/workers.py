"""Computing a sweep's blocks: on this machine's cores, or on a Dask cluster."""

import contextlib
import os
import time
from collections.abc import Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from legacy_port.arrays import Floats, Integers
from legacy_port.errors import InputError, LegacyPortError, UnfinishedError
from legacy_port.programs.core.batch import Batch, Driver
from legacy_port.resources import optional
from legacy_port.sweeps.design import Design

CONNECT_SECONDS = 10
NO_WORKER_SECONDS = 120
_POLL_SECONDS = 0.01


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
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def on_threads(work: Work, threads: int) -> Generator[Done, None, None]:
    """The blocks, as they are finished. The jitted kernels release the GIL."""
    yield compute(work, 0)  # compiles here, where Ctrl-C can reach it
    waiting = iter(range(1, work.design.blocks))
    with ThreadPoolExecutor(threads) as pool:
        pending: set[Future[Done]] = set()
        while pending := pending | {pool.submit(compute, work, b) for b in islice(waiting, 3 * threads - len(pending))}:
            done, pending = wait(pending, return_when=FIRST_COMPLETED)
            yield from (future.result() for future in done)


def _itself(work: Work) -> Work:
    return work


def on_cluster(work: Work, address: str) -> Generator[Done, None, None]:
    """The blocks, from the Dask scheduler at ``address``. Those of a worker that is lost are computed again."""
    distributed = optional("distributed", "dask")
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        try:
            yield from _gather(client, work)
        except LegacyPortError:
            raise
        except Exception as error:  # whatever a worker or the connection raised
            cause = f"the cluster at {address} failed ({error!r}); every worker needs this release of legacy-port"
            raise UnfinishedError(cause) from error


def _gather(client: Any, work: Work) -> Generator[Done, None, None]:
    # A task's result can be made again when its worker dies; scattered data cannot.
    shared = client.submit(_itself, work, pure=False)
    waiting, last_seen = iter(range(work.design.blocks)), time.monotonic()
    pending: set[Any] = set()
    while True:
        threads = sum(client.nthreads().values())
        if threads:
            last_seen = time.monotonic()
        elif time.monotonic() - last_seen > NO_WORKER_SECONDS:
            raise UnfinishedError(f"the Dask cluster has had no worker for {NO_WORKER_SECONDS} seconds")
        more = islice(waiting, max(0, 4 * max(threads, 1) - len(pending)))
        pending |= {client.submit(compute, shared, block, pure=False) for block in more}
        if not pending:
            return
        finished = [future for future in pending if future.done()]
        if not finished:
            time.sleep(_POLL_SECONDS)  # distributed.wait would use the default client, which is not ours
        for future in finished:
            with contextlib.suppress(TimeoutError):  # its worker was lost just now, and it is pending again
                done = future.result(timeout=10)
                pending.remove(future)
                yield done
