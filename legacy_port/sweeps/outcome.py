"""Running a sweep, and what comes of it."""

import contextlib
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from legacy_port.arguments import checked
from legacy_port.arrays import Floats
from legacy_port.cardio.cells import csv_cell, csv_lines
from legacy_port.cardio.files import FilePath, guard, write_files
from legacy_port.errors import UnfinishedError
from legacy_port.programs.core.batch import DIVIDED, NEGATIVE, RESIDUE
from legacy_port.programs.core.display import as_html, as_text
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.result import Result
from legacy_port.programs.core.runner import run_program
from legacy_port.programs.core.summary import Figures, Part, milestones
from legacy_port.sweeps import cluster, statistics, workers
from legacy_port.sweeps.design import BLOCK
from legacy_port.sweeps.plan import Plan, whole_number

_PLAIN_UP_TO = 10
"""So few runs are over before numba could be imported. The plain kernel gives the same bits."""
_ENOUGH_TO_RANK = 400
_MOST_THREADS = 1024
_MOST_SORTING_THREADS = 4
"""Each holds a copy of one year of every run."""
_MOST_SCENARIOS_CHECKED = 100


class Sweep:
    """The outcome of many runs, which are numbered from 0. ``legacy_port.sweep`` makes one.

    Attributes
    ----------
    program, runs, seed
        The program's name, the number of runs, and the seed of their draws.
    years
        The years of the kept variables, as the program counts them.
    scenarios
        Their names. Run ``n`` has scenario ``n % len(scenarios)``.
    values
        For each kept variable, an array (run, year).
    draws
        For each varied parameter, its draw in each run.
    quantiles
        For each kept variable, a ``LabelledArray`` by quantile and year.
    ranking
        For each kept variable, the varied parameters, the most influential first. Each entry has ``parameter``,
        ``share`` and ``correlation``. Both numbers are 0 if the variable is the same in every run.
    divided
        The numbers of the runs that divided by zero. The statistics leave them out.
    negative, residue
        Of the other runs, those that had a negative cohort, and those whose result can turn on rounding residue.
        The statistics include them.
    warnings, notes
        As for a ``Result``.

    Examples
    --------
    >>> swept = legacy_port.sweep("scimp", vary={"E1": [0, 0.5, 1]})
    >>> round(swept.quantiles["TOTPOP"].sel(quantile=0.5, year=20))
    15099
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
        self._threads = workers.cores()
        if threads is not None:
            self._threads = min(whole_number(threads, 1, "threads"), _MOST_THREADS)
        if jit is None:
            jit = design.runs > _PLAIN_UP_TO
        self.program = plan.program.name
        self.runs = design.runs
        self.seed = design.seed
        self.years = tuple(plan.batch.years)
        self.scenarios = tuple(design.scenarios)

        self._out = np.empty((len(plan.keep), len(self.years), self.runs))
        self._draws = np.empty((len(design.variations), self.runs))
        self._troubles = np.empty(self.runs, dtype=np.int8)
        extremes = self._collect(workers.Work(plan.batch, design, plan.keep, jit), scheduler, progress)

        self.divided = np.flatnonzero(self._troubles & DIVIDED)
        self.negative = np.flatnonzero(self._troubles & (DIVIDED | NEGATIVE) == NEGATIVE)
        self.residue = np.flatnonzero(self._troubles & (DIVIDED | RESIDUE) == RESIDUE)
        self._warn_of_implausible_values(extremes)
        self._warn_of_objections()
        self._warn_of_troubles()
        self.quantiles: dict[str, LabelledArray] = {}
        self.ranking: dict[str, list[statistics.Influence]] = {}
        self._constant: set[str] = set()
        self._summarise()
        self.values = {name: self._out[index].T for index, name in enumerate(plan.keep)}
        self.draws = {variation.name: self._draws[index] for index, variation in enumerate(design.variations)}
        self.warnings = plan.log.texts("warning")
        self.notes = plan.log.texts("note")

    def settings(self, run: int) -> dict[str, float]:
        """What one run sets.

        Parameters
        ----------
        run
            Its number, from 0.

        Returns
        -------
        dict
            Each element's value, in the form that ``legacy_port.run`` takes as ``set``.

        Examples
        --------
        >>> legacy_port.sweep("scimp", vary={"E1": [0, 1], "P1": [0.02]}).settings(1)
        {'E1': 1.0, 'P1': 0.02}
        """
        return self._plan.settings(run)

    def replay(self, run: int) -> Result:
        """Make one run alone. It is refused if the sweep's input files have changed since.

        Parameters
        ----------
        run
            Its number, from 0.

        Returns
        -------
        Result
            All its variables, its printout and its warnings.

        Examples
        --------
        >>> swept = legacy_port.sweep("scimp", vary={"E1": [0, 1]})
        >>> bool(swept.replay(1)["TOTPOP"][20] == swept.values["TOTPOP"][1, -1])
        True
        """
        request = self._plan.request_for(run)
        self._plan.subject.refuse_if_changed()
        return run_program(self._plan.program, request)

    @checked
    def to_csv(self, path: FilePath) -> None:
        """Write the quantiles, as ``--csv`` does.

        Parameters
        ----------
        path
            A file, or ``"-"`` for standard output.

        Examples
        --------
        >>> legacy_port.sweep("scimp", vary={"E1": [0, 1]}).to_csv("quantiles.csv")
        """
        guard([path], self._plan.files)
        write_files({path: quantile_csv(self)})

    def __repr__(self) -> str:
        return as_text(self._heading(), self._parts())

    def _repr_html_(self) -> str:
        return as_html(self._heading(), self._parts())

    def _heading(self) -> str:
        return f"Sweep of {self.program}: {self.runs:,} runs, keeping {', '.join(self.values)}"

    def _parts(self) -> list[Part]:
        parts: list[Part] = []
        for name, table in self.quantiles.items():
            parts.append(f"{name}: {table.meaning} ({table.unit})")
            rows = [[str(self.years[at]), *table[:, at]] for at in milestones(len(self.years))]
            parts.append(Figures(["year", *map(quantile_name, self._plan.quantiles)], rows))
            if ranked(self, name):
                headings = [f"what matters in year {self._plan.rank_year}", "share of variance", "correlation"]
                parts.append(Figures(headings, ranking_rows(self, name)))
        return parts + [f"Warning: {warning}" for warning in self.warnings]

    def _collect(self, work: workers.Work, scheduler: str | None, progress: Callable[[int], None]) -> Floats:
        """Make every run. Returns the least and the greatest value that each place took."""
        least = np.full(len(work.design.places), np.inf)
        greatest = -least
        blocks = cluster.on_cluster(work, scheduler) if scheduler else workers.on_threads(work, self._threads)
        with contextlib.closing(blocks):
            for done in blocks:
                runs = slice(done.block * BLOCK, done.block * BLOCK + len(done.status))
                self._out[..., runs] = done.out
                self._draws[:, runs] = done.draws.T
                self._troubles[runs] = done.status
                least = np.minimum(least, done.extremes[0])
                greatest = np.maximum(greatest, done.extremes[1])
                progress(len(done.status))
        return np.array([least, greatest])

    def _warn_of_implausible_values(self, extremes: Floats) -> None:
        """One warning for each parameter that left its plausible range."""
        warned = set()
        for place, reached in zip(self._plan.design.places.tolist(), extremes.T, strict=True):
            parameter, _ = self._plan.subject.targets.elements[place]
            for value in reached:
                if parameter.field.is_implausible(value) and parameter.field.name not in warned:
                    warned.add(parameter.field.name)
                    self._plan.log.warn(f"in some runs {parameter.field.implausible_warning(value)}")

    def _warn_of_objections(self) -> None:
        """Put each scenario, and the runs of each least and greatest draw, to the program's check of its inputs."""
        design, subject = self._plan.design, self._plan.subject
        runs = set(range(min(len(self.scenarios), _MOST_SCENARIOS_CHECKED)))
        for draws in self._draws:
            runs.update((int(draws.argmin()), int(draws.argmax())))
        said = subject.objections(design.places, self._plan.batch.vector[design.places])
        for run in sorted(runs):
            scenario = np.array([run % max(len(self.scenarios), 1)])
            with np.errstate(all="ignore"):
                (values,) = design.values(scenario, self._draws[:, [run]].T)
            for objection in subject.objections(design.places, values):
                if objection not in said:
                    said.append(objection)
                    self._plan.log.warn(f"run {run}: {objection}", kind="inputs of a run")

    def _warn_of_troubles(self) -> None:
        log = self._plan.log
        if len(self.divided) == self.runs:
            raise UnfinishedError("every run divided by zero or overflowed; --replay 0 shows where")
        if self.runs - len(self.divided) < _ENOUGH_TO_RANK and self._plan.design.random:
            log.note(f"With fewer than {_ENOUGH_TO_RANK} runs the shares of variance are only rough.")
        for runs, what in (
            (self.divided, "divided by zero or overflowed, and are left out of the statistics"),
            (self.negative, "had a negative cohort, and are included"),
            (self.residue, "can turn on rounding residue, and are included"),
        ):
            if len(runs):
                log.warn(f"{len(runs):,} of {self.runs:,} runs {what}; --replay {runs[0]} shows the first")

    def _summarise(self) -> None:
        """Work out each kept variable's quantiles and ranking, without the runs that divided by zero."""
        plan = self._plan

        def usable(by_run: Floats) -> Floats:
            if len(self.divided):
                return np.delete(by_run, self.divided)
            return by_run

        def quantiles(by_run: Floats) -> Floats:
            return statistics.quantiles(usable(by_run), plan.quantiles)

        def influence(outcome: Floats, index: int) -> statistics.Influence:
            variation = plan.design.variations[index]
            return statistics.influence(variation.name, usable(self._draws[index]), outcome, random=variation.random)

        coords = {"quantile": plan.quantiles, "year": self.years}
        with ThreadPoolExecutor(min(self._threads, _MOST_SORTING_THREADS)) as pool:
            for name, by_year in zip(plan.keep, self._out, strict=True):
                table = np.array(list(pool.map(quantiles, by_year))).T
                self.quantiles[name] = LabelledArray(table, coords, plan.batch.outputs[name])  # type: ignore[arg-type]
                outcome = usable(by_year[self.years.index(plan.rank_year)])
                found = pool.map(partial(influence, outcome), range(len(self._draws)))
                self.ranking[name] = sorted(found, key=lambda entry: -entry.share)
                if len(self._draws) and statistics.is_constant(outcome):
                    self._constant.add(name)
                    plan.log.note(f"{name} is the same in every run in year {plan.rank_year}, so nothing is ranked.")


def plan_of(sweep: Sweep) -> Plan:
    """What a sweep was made from."""
    return sweep._plan


def ranked(sweep: Sweep, name: str) -> bool:
    """Whether a kept variable has a ranking to show."""
    return bool(sweep.ranking[name]) and name not in sweep._constant


def ranking_rows(sweep: Sweep, name: str) -> list[list[str]]:
    """A kept variable's ranking, for reading."""
    return [[entry.parameter, f"{entry.share:.1%}", f"{entry.correlation:+.2f}"] for entry in sweep.ranking[name]]


def quantile_name(level: float) -> str:
    """What a table calls a quantile."""
    return {0: "least", 0.5: "median", 1: "most"}.get(level, f"{100 * level:.12g}%")


def quantile_csv(sweep: Sweep) -> Iterator[str]:
    """The lines of ``--csv``."""
    yield from csv_lines([["variable", "year", "quantile", "value"]])
    for name, table in sweep.quantiles.items():
        yield from csv_lines([name, year, level, value] for (level, year), value in table.cells())


def ranking_csv(sweep: Sweep) -> Iterator[str]:
    """The lines of ``--ranking``."""
    yield from csv_lines([["variable", "year", "parameter", "share", "correlation"]])
    for name, ranking in sweep.ranking.items():
        yield from csv_lines([name, sweep._plan.rank_year, *entry] for entry in ranking)


def every_run_csv(sweep: Sweep) -> Iterator[str]:
    """The lines of ``--every-run``, a run at a time."""
    yield from csv_lines([["run", "scenario", *sweep.draws, "status", "variable", "year", "value"]])
    cells = [f"{csv_cell(name)},{year}" for name in sweep.values for year in sweep.years]
    scenarios = [csv_cell(name) for name in sweep.scenarios] or [""]
    for run in range(sweep.runs):
        draws = map(repr, sweep._draws[:, run].tolist())
        head = ",".join([str(run), scenarios[run % len(scenarios)], *draws, _status(sweep._troubles[run])])
        values = sweep._out[..., run].ravel().tolist()
        yield "".join(f"{head},{cell},{value!r}\n" for cell, value in zip(cells, values, strict=True))


def _status(troubles: int) -> str:
    """The gravest of a run's troubles."""
    for trouble, name in ((DIVIDED, "divided"), (NEGATIVE, "negative"), (RESIDUE, "residue")):
        if troubles & trouble:
            return name
    return "ok"
