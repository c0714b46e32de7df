"""Running a sweep, and what comes of it."""

import contextlib
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.files import FilePath, guard, write_files
from legacy_port.cardio.sheets import csv_cell, csv_lines
from legacy_port.errors import UnfinishedError
from legacy_port.programs.core.batch import DIVIDED, NEGATIVE, RESIDUE
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.result import Result
from legacy_port.programs.core.runner import run_program
from legacy_port.sweeps import statistics, workers
from legacy_port.sweeps.design import BLOCK
from legacy_port.sweeps.plan import Plan, whole_number

_PLAIN_UP_TO = 10
"""So few runs are over before numba could be imported. The plain kernel gives the same bits."""
_ENOUGH_TO_RANK = 400


class Sweep:
    """The outcome of many runs, which are numbered from 0.

    ``quantiles[variable]`` is labelled by quantile and year. ``ranking[variable]`` lists the varied parameters, the
    most influential first. ``values[variable]`` is (run, year) and ``draws[parameter]`` has each run's draw.
    ``divided`` and ``negative`` are the numbers of the runs that divided by zero, which the statistics leave out,
    and of the others that had a negative cohort, which they include.
    """

    def __init__(
        self,
        plan: Plan,
        *,
        threads: int | None = None,
        scheduler: str | None = None,
        jit: bool | None = None,
        progress: Callable[[int], None] = lambda runs: None,
    ) -> None:
        design = plan.design
        self._plan = plan
        self._threads = workers.cores() if threads is None else min(whole_number(threads, 1, "threads"), 1024)
        self.program, self.runs, self.seed = plan.program.name, design.runs, design.seed
        self.years = tuple(plan.batch.years)
        self.scenarios = tuple(design.scenarios)
        """Run ``n`` has scenario ``n % len(scenarios)``."""

        self._out = np.empty((len(plan.keep), len(self.years), self.runs))
        self._draws = np.empty((len(design.variations), self.runs))
        self._status = np.empty(self.runs, dtype=np.int8)
        work = workers.Work(plan.batch, design, plan.keep, self.runs > _PLAIN_UP_TO if jit is None else jit)
        self._collect(work, scheduler, progress)

        self.values = {name: self._out[index].T for index, name in enumerate(plan.keep)}
        self.draws = {variation.name: self._draws[index] for index, variation in enumerate(design.variations)}
        self.divided = np.flatnonzero(self._status & DIVIDED)
        self.negative = np.flatnonzero(self._status & (DIVIDED | NEGATIVE) == NEGATIVE)
        self.residue = np.flatnonzero(self._status & (DIVIDED | RESIDUE) == RESIDUE)
        self._report_trouble()
        self._summarise()
        self.warnings, self.notes = plan.log.texts("warning"), plan.log.texts("note")

    def __repr__(self) -> str:
        return f"<Sweep of {self.program}: {self.runs:,} runs, keeping {', '.join(self.values)}>"

    def settings(self, run: int) -> dict[str, float]:
        """What one run sets, in the form that ``legacy_port.run`` takes as ``set``."""
        return self._plan.settings(run)

    def replay(self, run: int) -> Result:
        """One run alone, with all its variables, its printout and its warnings."""
        return run_program(self._plan.program, self._plan.request_for(run))

    def to_csv(self, path: FilePath) -> None:
        """Write the quantiles, as ``--csv`` does."""
        guard([path], self._plan.files)
        write_files({path: quantile_csv(self)})

    def _collect(self, work: workers.Work, scheduler: str | None, progress: Callable[[int], None]) -> None:
        extremes: list[Floats] = []
        blocks = workers.on_cluster(work, scheduler) if scheduler else workers.on_threads(work, self._threads)
        with contextlib.closing(blocks):
            for done in blocks:
                runs = slice(done.block * BLOCK, done.block * BLOCK + len(done.status))
                self._out[..., runs], self._draws[:, runs] = done.out, done.draws.T
                self._status[runs] = done.status | DIVIDED * ~np.isfinite(done.out).all(axis=(0, 1))
                seen = np.vstack([*extremes, done.extremes])
                extremes = [seen.min(axis=0), seen.max(axis=0)]
                progress(len(done.status))
        doubted: dict[str, str] = {}
        for place, *reached in zip(work.design.places.tolist(), *extremes, strict=True):
            field = self._plan.targets.elements[place][0].field
            for value in filter(field.doubts, reached):
                doubted.setdefault(field.name, field.doubt(value))
        for doubt in doubted.values():
            self._plan.log.warn(f"in some runs {doubt}")

    def _report_trouble(self) -> None:
        if len(self.divided) == self.runs:
            raise UnfinishedError("every run divided by zero or overflowed; --replay 0 shows where")
        if self.runs < _ENOUGH_TO_RANK and any(variation.random for variation in self._plan.design.variations):
            self._plan.log.note(f"With fewer than {_ENOUGH_TO_RANK} runs the shares of variance are only rough.")
        for runs, what in (
            (self.divided, "divided by zero or overflowed, and are left out of the statistics"),
            (self.negative, "had a negative cohort, and are included"),
            (self.residue, "can turn on rounding residue, and are included"),
        ):
            if len(runs):
                self._plan.log.warn(f"{len(runs):,} of {self.runs:,} runs {what}; --replay {runs[0]} shows the first")

    def _summarise(self) -> None:
        plan = self._plan
        usable = self._status & DIVIDED == 0 if len(self.divided) else slice(None)

        def spread(values: Floats) -> Floats:
            return statistics.quantiles(values[usable], plan.quantiles)

        def influence(outcome: Floats, index: int) -> statistics.Influence:
            variation = plan.design.variations[index]
            return statistics.influence(variation.name, self._draws[index][usable], outcome, random=variation.random)

        self.quantiles: dict[str, LabelledArray] = {}
        self.ranking: dict[str, list[statistics.Influence]] = {}
        with ThreadPoolExecutor(min(self._threads, 4)) as pool:
            for name, by_year in zip(plan.keep, self._out, strict=True):
                coords = {"quantile": plan.quantiles, "year": self.years}
                table = np.array(list(pool.map(spread, by_year))).T
                self.quantiles[name] = LabelledArray(table, coords, plan.batch.outputs[name])  # type: ignore[arg-type]
                outcome = by_year[self.years.index(plan.rank_year)][usable]
                found = pool.map(partial(influence, outcome), range(len(self._draws)))
                self.ranking[name] = sorted(found, key=lambda entry: -entry.share)


def plan_of(sweep: Sweep) -> Plan:
    """What a sweep was made from."""
    return sweep._plan


def quantile_csv(sweep: Sweep) -> Iterator[str]:
    """The lines of ``--csv``."""
    rows = ([name, year, level, x] for name, table in sweep.quantiles.items() for (level, year), x in table.cells())
    return csv_lines([["variable", "year", "quantile", "value"], *rows])


def ranking_csv(sweep: Sweep) -> Iterator[str]:
    """The lines of ``--ranking``."""
    year = sweep._plan.rank_year
    rows = ([name, year, *entry] for name, ranking in sweep.ranking.items() for entry in ranking)
    return csv_lines([["variable", "year", "parameter", "share", "correlation"], *rows])


def _status_name(troubles: int) -> str:
    """The gravest of a run's troubles."""
    for trouble, name in ((DIVIDED, "divided"), (NEGATIVE, "negative"), (RESIDUE, "residue")):
        if troubles & trouble:
            return name
    return "ok"


def every_run_csv(sweep: Sweep) -> Iterator[str]:
    """The lines of ``--every-run``, a run at a time."""
    yield from csv_lines([["run", "scenario", *sweep.draws, "status", "variable", "year", "value"]])
    tails = [f"{name},{year}," for name in sweep.values for year in sweep.years]
    scenarios = [csv_cell(name) for name in sweep.scenarios] or [""]
    for run in range(sweep.runs):
        draws = map(repr, sweep._draws[:, run].tolist())
        head = ",".join([str(run), scenarios[run % len(scenarios)], *draws, _status_name(sweep._status[run])])
        values = sweep._out[..., run].ravel().tolist()
        yield "".join(f"{head},{tail}{value!r}\n" for tail, value in zip(tails, values, strict=True))
