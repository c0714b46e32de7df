"""Computing a sweep's blocks on a Dask cluster, every worker of which must run the very same code."""

import contextlib
import functools
import pickle
import time
from collections.abc import Generator
from itertools import islice
from typing import Any

from legacy_port import release
from legacy_port.errors import InputError, LegacyPortError, UnfinishedError
from legacy_port.resources import optional
from legacy_port.sweeps.workers import Done, Work, compute

CONNECT_SECONDS = 10
NO_WORKER_SECONDS = 120
_POLL_SECONDS = 0.01
_BLOCKS_AHEAD = 4
"""For each of the cluster's threads."""

_NEEDS = "the scheduler needs legacy-port installed, and every worker needs this very release"


def on_cluster(work: Work, address: str) -> Generator[Done, None, None]:
    """The blocks, from the Dask scheduler at ``address``. Those of a worker that is lost are computed again."""
    distributed = optional("distributed", "dask")
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        try:
            _check_installs(client, address)
            yield from _gather(client, work)
        except LegacyPortError:
            raise
        except Exception as error:  # whatever a worker or the connection raised
            raise UnfinishedError(f"the cluster at {address} failed ({error!r}); {_NEEDS}") from error


@functools.cache
def loaded_release() -> str:
    """This process's release. It is found once, since an upgrade on disk does not change the code that is loaded."""
    return release.fingerprint()


def _check_installs(client: Any, address: str) -> None:
    """Refuse a cluster that cannot give this release's results, before any work is sent to it."""
    try:
        client.run_on_scheduler(loaded_release)
    except (ImportError, AttributeError) as error:
        raise InputError(f"the scheduler at {address} lacks this release ({error}); {_NEEDS}") from None
    for worker, found in client.run(loaded_release, on_error="return").items():
        if isinstance(found, OSError):  # it is lost, and its blocks will go to others
            continue
        if isinstance(found, Exception):
            raise InputError(f"the worker at {worker} lacks this release ({found}); {_NEEDS}")
        _refuse_another_release(f"the worker at {worker}", found, loaded_release())


def _refuse_another_release(worker: str, found: str, wanted: str) -> None:
    if found != wanted:
        raise InputError(f"{worker} has legacy-port {found}, and the sweep has {wanted}; {_NEEDS}")


def _itself(packed: bytes) -> bytes:
    return packed


def _compute(wanted: str, packed: bytes, block: int) -> Done:
    """A worker's task. It checks the release itself, since a worker may join after the sweep has begun."""
    _refuse_another_release("a worker", loaded_release(), wanted)
    return compute(pickle.loads(packed), block)


def _gather(client: Any, work: Work) -> Generator[Done, None, None]:
    """Each block's results as they come, with only a few blocks ahead on the cluster at a time."""
    # A task's result can be made again when its worker dies; scattered data cannot.
    packed = client.submit(_itself, pickle.dumps(work), pure=False)
    waiting = iter(range(work.design.blocks))
    pending: set[Any] = set()
    last_seen = time.monotonic()
    while True:
        threads = sum(client.nthreads().values())
        if threads:
            last_seen = time.monotonic()
        elif time.monotonic() - last_seen > NO_WORKER_SECONDS:
            raise UnfinishedError(f"the Dask cluster has had no worker for {NO_WORKER_SECONDS} seconds")
        room = max(0, _BLOCKS_AHEAD * max(threads, 1) - len(pending))
        for block in islice(waiting, room):
            pending.add(client.submit(_compute, loaded_release(), packed, block, pure=False))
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
