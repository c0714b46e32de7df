"""Who computes a sweep's blocks: the plain or the compiled kernel, how many threads, or a cluster."""

import os

import pytest

from legacy_port.sweeps import cluster, workers
from legacy_port.sweeps.design import BLOCK
from legacy_port.sweeps.outcome import Sweep
from tests.programs.core.town import plan


@pytest.fixture
def asked(monkeypatch):
    """Notes how the threads are asked to work, and does the work plainly."""
    heard = {}

    def on_threads(work, threads):
        heard.update(jit=work.jit, threads=threads)
        yield workers.compute(workers.Work(work.batch, work.design, work.keep, jit=False), 0)

    monkeypatch.setattr(workers, "on_threads", on_threads)
    return heard


@pytest.mark.parametrize(
    ("runs", "jit", "compiled"), [(10, None, False), (11, None, True), (1, True, True), (11, False, False)]
)
def test_more_than_ten_runs_are_compiled_unless_the_user_says(asked, runs, jit, compiled):
    Sweep(plan("START=uniform:1:2", runs=runs), jit=jit)
    assert asked["jit"] == compiled


@pytest.mark.parametrize(("threads", "used"), [(None, 7), (3, 3), (1024, 1024), (10**6, 1024)])
def test_a_sweep_has_a_thread_for_each_core_or_as_many_as_are_asked_for_up_to_a_limit(
    asked, monkeypatch, threads, used
):
    monkeypatch.setattr(workers, "cores", lambda: 7)
    Sweep(plan("START=values:1"), threads=threads)
    assert asked["threads"] == used


def test_the_cores_are_those_that_this_process_may_use(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", {0: {2, 5, 6}}.get, raising=False)  # 0 means this process
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    assert workers.cores() == 3


@pytest.mark.parametrize(("count", "cores"), [(64, 64), (None, 1)])
def test_a_system_that_cannot_say_so_gives_all_its_cores_or_one(monkeypatch, count, cores):
    monkeypatch.delattr(os, "sched_getaffinity", raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: count)
    assert workers.cores() == cores


def test_a_scheduler_gets_the_work_in_place_of_the_threads(asked, monkeypatch):
    schedulers = []

    def on_cluster(work, scheduler):
        schedulers.append(scheduler)
        yield workers.compute(work, 0)

    monkeypatch.setattr(cluster, "on_cluster", on_cluster)
    swept = Sweep(plan("START=values:200"), scheduler="a stand-in")
    assert schedulers == ["a stand-in"]
    assert not asked
    assert swept.values["PEOPLE"].tolist() == [[210, 220, 230]]


def test_blocks_that_nobody_has_taken_do_not_pile_up(monkeypatch):
    submitted = []
    submit = workers.ThreadPoolExecutor.submit

    def counting(pool, *job):
        submitted.append(job)
        return submit(pool, *job)

    def one_at_a_time(pending, return_when):
        first, *rest = pending
        return {first}, set(rest)

    monkeypatch.setattr(workers.ThreadPoolExecutor, "submit", counting)
    monkeypatch.setattr(workers, "wait", one_at_a_time)
    monkeypatch.setattr(workers, "compute", lambda work, block: block)
    made = plan("START=uniform:1:2", runs=40 * BLOCK)
    blocks = workers.on_threads(workers.Work(made.batch, made.design, made.keep, jit=False), threads=1)
    waiting = [len(submitted) - taken for taken, _ in enumerate(blocks)]
    assert len(waiting) == 40
    assert max(waiting) < 10
