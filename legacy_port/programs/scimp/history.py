"""The history file: every variable in every year, and the simulation that fills it."""

import functools
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from legacy_port.arrays import Flags, Floats, Integers
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.core.batch import Batch
from legacy_port.programs.core.block import Block, aligned_zeros
from legacy_port.programs.core.cohorts import AGES, RACES, SEXES
from legacy_port.programs.core.context import Context, fix_name
from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.scimp import checks, kernel, troubles
from legacy_port.programs.scimp.coefficients import RATES
from legacy_port.programs.scimp.inputs import Inputs, split, years_in_words
from legacy_port.programs.scimp.variables import EXOGENOUS, FIELDS, LAGGED, XMISS, YEAR

_WORKING = Block(YEAR.shapes, aligned=True)
"""A year as a sweep works on it. The history itself keeps the listing's order."""


def _word_pairs(names: Sequence[str]) -> Integers:
    """For each word of these variables, its place in a year of the history and in a working year."""
    pairs: list[tuple[int, int]] = []
    for name in names:
        pairs += zip(YEAR.locations(name), _WORKING.locations(name), strict=True)
    return np.array(pairs, dtype=np.uint64)  # compiled code need not then test for an index that counts from the end


_LAGGED_WORDS = _word_pairs(LAGGED)
_EXOGENOUS_WORDS = _word_pairs(EXOGENOUS)


def _as_lagged(words: Floats, year: int, log: Log) -> Floats:
    """A year as the listing's GET reads it: a word that is unset, or no number, is 0."""
    usable = words > XMISS
    if unset := [name for name in LAGGED if not usable[YEAR.spans[name]].all()]:
        log.warn(
            f"TRIED TO USE UNINITIALIZED VARIABLE: year {year} has no value for {', '.join(unset)}, "
            "so 0 is used, as in the original",
            kind="uninitialized variable",
        )
    return np.where(usable, words, 0.0)


def next_year(rates: Floats, last: Floats, given: Floats, flags: Flags) -> Floats:
    """The year that follows ``last``, with the series of ``given``. Nothing is changed, and nothing reported."""
    now = given.copy()
    c = RATES.named(rates.copy(), jit=False)
    kernel.prepare(c)
    with np.errstate(all="ignore"):
        kernel.step(YEAR.named(now, jit=False), YEAR.named(_as_lagged(last, 0, Log()), jit=False), c, flags, True)
    return now


class History:
    """The years of a run. ``failures`` names the equations that gave no number."""

    def __init__(self, inputs: Inputs, context: Context) -> None:
        self.inputs = inputs
        self.context = context
        self.fixes = context.fixes | (inputs.saved_fixes or frozenset())
        self._flags = np.array([self.mends(fix) for fix in kernel.Fix])
        self.words = np.empty_like(inputs.words)
        self._troubles: dict[int, int] = {}
        self._out_of_date: set[int] = set()
        """Years whose results were simulated from inputs that have changed since."""
        self.is_as_saved = self.fixes == inputs.saved_fixes and inputs.are_as_saved()
        """Whether this is a saved history that no setting or further fix has changed."""
        self.load()
        if carried := sorted(self.fixes - context.fixes):
            context.log.note(f"The history was saved with --fix {','.join(carried)}, which still applies.")

    def mends(self, fix: kernel.Fix) -> bool:
        """Whether a fault is mended, by this run or by the one that saved the history."""
        return fix_name(fix) in self.fixes

    def load(self) -> None:
        """Go back to the years as they were read, without results or changes."""
        self.words[...] = self.inputs.words
        self._troubles.clear()
        self._out_of_date.clear()
        if self.inputs.saved_vector is not None and not self.is_as_saved:
            self._outdate(1)

    def review(self) -> None:
        """Warn again of what went wrong in the years of a saved history, as the run that saved it did."""
        c = RATES.named(self.inputs.rates, jit=False)
        kernel.prepare(c)
        doubts = troubles.ResultWarnings(self.inputs.rates, self._flags, self.fixes)
        found = {}
        for year in self.inputs.simulated_years():
            now = self.words[year]
            last = _as_lagged(self.words[year - 1], year - 1, Log())
            found[year] = kernel.troubles_of(YEAR.named(now, jit=False), YEAR.named(last, jit=False), c, self._flags)
            doubts.look_at(year, now, last, found[year])
        for warning in troubles.failures(found) + doubts.warnings():
            self.context.log.warn(f"in the saved history: {warning}")

    def retrace(self) -> None:
        """Work out again the years of a saved history, so that ``explain`` can follow them.

        A year that does not come out as it was saved, because the menu changed an input later, stays as it was saved.
        """
        again = History(self.inputs, replace(self.context, log=Log()))
        for year in self.inputs.simulated_years():
            again.simulate(year, 1)
            if np.array_equal(again.words[year], self.words[year], equal_nan=True):
                self.words[year] = again.words[year]
            else:
                again.words[year] = self.words[year]

    def change(self, name: str, year: int, value: float) -> None:
        """Change one of the ten series in one year."""
        series = YEAR.view(self.words, name)
        if series[year] != value:
            series[year] = value
            self._outdate(year)

    def _outdate(self, first: int) -> None:
        simulated = YEAR.view(self.words, "TOTPOP") != XMISS
        self._out_of_date.update(year for year in range(max(first, 1), len(self.words)) if simulated[year])

    def warn_if_out_of_date(self) -> None:
        """At the end of a menu, warn if some results do not belong to the inputs beside them."""
        if years := sorted(self._out_of_date):
            self.context.log.warn(
                f"the results of {years_in_words(years)} are out of date: they were simulated before an input changed. "
                f"S,{years[0]},{years[-1] - years[0] + 1} simulates them again"
            )

    @property
    def failures(self) -> list[str]:
        """What left words without a number, and in which years."""
        return troubles.failures(self._troubles)

    def simulate(self, first: int, count: int) -> None:
        """Compute ``count`` years, each from the one before."""
        jit, log = self.context.jit, self.context.log
        step = self.context.kernel(kernel.step)
        self.context.plain_kernel(kernel.prepare)(RATES.named(self.inputs.rates, jit=False))
        rates = RATES.named(self.inputs.rates, jit=jit)
        doubts = troubles.ResultWarnings(self.inputs.rates, self._flags, self.fixes)
        for year in range(first, first + count):
            now = self.words[year]
            last = _as_lagged(self.words[year - 1], year - 1, log)
            self._troubles[year] = step(YEAR.named(now, jit=jit), YEAR.named(last, jit=jit), rates, self._flags, True)
            doubts.look_at(year, now, last, self._troubles[year])
            if year - 1 in self._out_of_date:
                self._out_of_date.add(year)
            else:
                self._out_of_date.discard(year)
        if first == 1:
            checks.check_first_year(self.words[0], self.words[1], log)
        for warning in doubts.warnings():
            log.warn(warning)

    def variables(self) -> dict[str, LabelledArray]:
        """Every variable, by year from 0."""
        found = {}
        for name, shape in YEAR.shapes.items():
            coords: dict[str, Sequence[Label]] = {"year": range(len(self.words))}
            if shape:
                coords |= {"age": AGES[: shape[0]], "sex": SEXES, "race": RACES}
            values = YEAR.view(self.words, name)
            found[name] = LabelledArray(values, coords, FIELDS[name], present=values != XMISS)
        return found

    def batch(self, calendar: Sequence[int] | None) -> Batch:
        """Get ready to run all the years many times."""
        self.inputs.words[0] = _as_lagged(self.inputs.words[0], 0, self.context.log)
        first_year = next_year(self.inputs.rates, self.inputs.words[0], self.inputs.words[1], self._flags)
        checks.check_first_year(self.inputs.words[0], first_year, self.context.log)
        return Batch(
            vector=self.inputs.vector,
            years=range(1, len(self.words)),
            calendar=calendar and calendar[1:],
            outputs={name: field for name, field in FIELDS.items() if not YEAR.shapes[name]},
            default="TOTPOP",
            kernel=kernel.run_many,
            arguments=functools.partial(_sweep_arguments, self._flags),
            troubles=troubles.IN_A_SWEEP,
        )


def _sweep_arguments(flags: Flags, vector: Floats, keep: Sequence[str], jit: bool) -> tuple[Any, ...]:
    """What ``kernel.run_many`` takes after the arguments that every program's has."""
    rates, given = split(vector)
    words = aligned_zeros(3 * _WORKING.size).reshape(3, -1)
    kept = np.array([_WORKING.spans[name].start for name in keep])
    c = RATES.named(rates, jit=jit)
    years = _WORKING.named(words, jit=jit)
    return c, given, years, words, _LAGGED_WORDS, _EXOGENOUS_WORDS, kept, flags
