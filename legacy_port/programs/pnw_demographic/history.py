"""A run's history, quarter by quarter, and the same run made many times."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from legacy_port.arrays import Flags, Floats
from legacy_port.programs.core.batch import DIVIDED, NEGATIVE, RESIDUE, Batch
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.pnw_demographic import figure_12, kernel
from legacy_port.programs.pnw_demographic.inputs import Inputs, split
from legacy_port.programs.pnw_demographic.kernel import DT, QUARTERS, Fix, Series
from legacy_port.programs.pnw_demographic.variables import (
    ADULT_AGES,
    AGES,
    COMPONENTS,
    CONSTANTS,
    FIELDS,
    FLOWS,
    SIZES,
    STATE,
    SUMMARY,
    YEARS_BETWEEN_SUMMARIES,
)


def _series(values: Floats, dates: Sequence[float], times: Floats) -> Series:
    """A table, with each of ``times`` placed among its dates."""
    known = np.array(dates or [0], dtype=float)
    passed = np.searchsorted(known, times, side="right")
    before = np.maximum(passed - 1, 0)
    after = np.minimum(passed, len(known) - 1)
    span = known[after] - known[before]
    share = np.divide(times - known[before], span, np.zeros_like(span), where=span > 0)
    return Series(values, before, after, share)


def _tables(vector: Floats, dates: Mapping[str, Sequence[float]], years: range) -> tuple[Series, Series, Series]:
    """Jobs, female participation and the target, as views of ``vector``."""
    values = split(vector, dates)
    times = years[0] + DT * np.arange(_steps(years))
    jobs = _series(values["JOBS"], dates["JOBS"], times)
    women = _series(values["DLFLP"], dates["DLFLP"], times)
    # The starting population stands in for the target up to the start, as row -1.
    later = [date for date in dates["TARGET"] if date > years[0]]
    target = _series(values["TARGET"][len(dates["TARGET"]) - len(later) :], [years[0], *later], times + DT)
    return jobs, women, target._replace(before=target.before - 1, after=target.after - 1)


def _steps(years: range) -> int:
    """The dates of a run: its start, and the end of each quarter."""
    return QUARTERS * (len(years) - 1) + 1


class History:
    """One run. ``rows`` holds the state at the start and after each quarter."""

    def __init__(self, inputs: Inputs, context: Context) -> None:
        self.years = range(inputs.start, inputs.end + 1)
        steps = _steps(self.years)
        self._context = context
        row = context.zeros(STATE.size)
        out = context.zeros(STATE.size, steps)
        now = STATE.named(row, jit=context.jit)
        c = CONSTANTS.named(inputs.vector[: CONSTANTS.size], jit=context.jit)
        jobs, women, target = _tables(inputs.vector, inputs.dates, self.years)
        every_word, every_step = np.arange(STATE.size), np.arange(steps)
        simulate = context.kernel(kernel.simulate)
        simulate(now, row, c, jobs, women, target, context.flags(Fix), every_word, every_step, out)
        self.rows = out.T.copy()
        self.target: Floats | None = None
        """The population that was wanted at each step, if the jobs were solved for."""
        if inputs.dates["TARGET"]:
            plain = CONSTANTS.named(inputs.vector[: CONSTANTS.size], jit=False)
            self.target = np.array([plain.POP0, *(kernel.aim(target, step, plain) for step in range(steps - 1))])

    def __getitem__(self, name: str) -> Floats:
        return STATE.view(self.rows, name)

    def yearly(self, name: str) -> Floats:
        """A variable at each whole year. A flow is summed over the year before, and is NaN at the start."""
        if name not in FLOWS:
            return self[name][::QUARTERS]
        yearly = np.full_like(self[name][::QUARTERS], np.nan)
        self._context.plain_kernel(figure_12.add_quarters)(self[name], yearly)
        return yearly

    def variables(self, *, quarterly: bool) -> dict[str, LabelledArray]:
        """Every variable of the state, by year, or by year and quarter."""
        found = {}
        for name, shape in STATE.shapes.items():
            coords: dict[str, Sequence[Label]] = {"year": self.years}
            values = self.yearly(name)
            steps = QUARTERS * np.arange(len(self.years))
            if quarterly:
                coords["quarter"] = range(1, QUARTERS + 1)
                steps = steps[:, None] + np.arange(QUARTERS)
                values = self[name][np.minimum(steps, len(self.rows) - 1)]
            if len(shape) >= 1:
                coords["age"] = ADULT_AGES
            if len(shape) >= 2:
                coords["size"] = SIZES
            present = steps < len(self.rows)
            if name in FLOWS:
                present &= steps > 0
            found[name] = LabelledArray(values, coords, FIELDS[name], present.reshape(steps.shape + (1,) * len(shape)))
        return found

    def summaries(self) -> dict[str, LabelledArray]:
        """Figure 12's summary for the start, every fifth year from it, and the end."""
        last = len(self.years) - 1
        dates = [*range(0, last, YEARS_BETWEEN_SUMMARIES), last]
        rows = self._context.zeros(len(dates), SUMMARY.size)
        statistics = self._context.plain_kernel(figure_12.statistics)
        components = self._context.plain_kernel(figure_12.components)
        summaries = SUMMARY.named(rows, jit=False)
        states = STATE.named(self.rows[::QUARTERS][dates], jit=False)
        flows = [self.yearly(name) for name in FLOWS]
        for n, date in enumerate(dates):
            statistics(summaries[n], states[n])
            if n > 0:
                births, deaths, migration = (flow[dates[n - 1] + 1 : date + 1] for flow in flows)
                components(summaries[n], states[n - 1], states[n], births, deaths, migration)

        found = {}
        for name, shape in SUMMARY.shapes.items():
            first = int(name in COMPONENTS)
            coords: dict[str, Sequence[Label]] = {"year": [self.years[date] for date in dates[first:]]}
            if shape:
                coords["age"] = AGES
            found[name] = LabelledArray(SUMMARY.view(rows, name)[first:].copy(), coords, FIELDS[name])
        return found

    def date(self, step: int) -> str:
        """What a message calls a step."""
        return f"{self.years[step // QUARTERS]}, quarter {step % QUARTERS + 1}"


def batch(inputs: Inputs, context: Context) -> Batch:
    """Get ready to make the run many times."""
    years = range(inputs.start, inputs.end + 1)
    return Batch(
        vector=inputs.vector,
        years=years[1:],
        calendar=years[1:],
        outputs={name: FIELDS[name] for name, shape in STATE.shapes.items() if not shape},
        default="POP",
        kernel=kernel.run_many,
        arguments=functools.partial(_arguments, inputs.dates, years, context.flags(Fix)),
        troubles={
            DIVIDED: kernel.NOT_FINITE,
            NEGATIVE: kernel.YOUTHS_BELOW_ZERO | kernel.ADULTS_BELOW_ZERO,
            RESIDUE: kernel.ADULTS_BELOW_ZERO,
        },
    )


def _arguments(
    dates: Mapping[str, Sequence[float]], years: range, flags: Flags, vector: Floats, keep: Sequence[str], jit: bool
) -> tuple[Any, ...]:
    """The rest of the arguments of ``kernel.run_many``. The first date of each year but the first is recorded."""
    row = np.zeros(STATE.size)
    now = STATE.named(row, jit=jit)
    c = CONSTANTS.named(vector[: CONSTANTS.size], jit=jit)
    kept = np.array([STATE.spans[name].start for name in keep], dtype=np.int64)
    slots = np.full(_steps(years), -1)
    slots[QUARTERS::QUARTERS] = np.arange(len(years) - 1)
    return now, row, c, *_tables(vector, dates, years), flags, kept, slots
