"""The history file: every variable in every year, and the simulation that fills it."""

import functools
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from legacy_port.arrays import Flags, Floats, Integers
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.core.batch import DIVIDED, NEGATIVE, Batch
from legacy_port.programs.core.block import Block, aligned_zeros
from legacy_port.programs.core.cohorts import AGES, RACES, SEXES
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.jit import jitted
from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.scimp import kernel
from legacy_port.programs.scimp.coefficients import RATES
from legacy_port.programs.scimp.faults import IN_KERNEL
from legacy_port.programs.scimp.inputs import Inputs, runs, split
from legacy_port.programs.scimp.variables import EXOGENOUS, FIELDS, LAGGED, XMISS, YEAR

_DIVISIONS = {
    kernel.ZERO_1_12: ("1.12", "U0 is 1"),
    kernel.ZERO_2_12: ("2.12", "LS1 is 0 and DDL is negative"),
    kernel.ZERO_3_25: ("3.25", "operations workers must leave, and OSEPP says that there are none"),
    kernel.ZERO_5_4: ("5.4.5", "LS3 is 0: no resident would take a secondary job"),
    kernel.ZERO_6_3: ("6.3", "X2 sums to 0"),
}
_COHORT_EQUATIONS = {
    "BPOP": "1.13",
    "DPOP": "2.10",
    "OEM": "3.26",
    "ODM": "3.27",
    "SEM": "4.26",
    "SDM": "4.27",
    "TOTPP": "6.3",
}
_WORKING = Block(YEAR.shapes, aligned=True)
"""A year as a sweep works on it. The history itself keeps the listing's order."""
_LAGGED_WORDS, _EXOGENOUS_WORDS = (
    np.array([pair for name in names for pair in zip(YEAR.locations(name), _WORKING.locations(name), strict=True)])
    for names in (LAGGED, EXOGENOUS)
)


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


class History:
    """The years of a run. ``failures`` names the equations that gave no number."""

    def __init__(self, inputs: Inputs, context: Context) -> None:
        self.inputs = inputs
        self.context = context
        self.fixes = context.fixes | (inputs.saved_fixes or frozenset())
        self._flags = np.array([fault.name in self.fixes for fault in IN_KERNEL])
        self.words = inputs.words.copy()
        self._failures: dict[int, list[str]] = {}

    def load(self) -> None:
        """Go back to the years as they were read, without results or changes."""
        self.words[...] = self.inputs.words
        self._failures.clear()

    @property
    def failures(self) -> list[str]:
        """What left words without a number, and in which years."""
        years = defaultdict(list)
        for year, causes in sorted(self._failures.items()):
            for cause in causes:
                years[cause].append(year)
        return [cause.format(f"year{'s' * (len(when) > 1)} {runs(when)}") for cause, when in years.items()]

    def simulate(self, first: int, count: int) -> None:
        """Compute ``count`` years, each from the one before."""
        jit, log = self.context.jit, self.context.log
        step = self.context.kernel(kernel.step)
        kernel.prepare(RATES.named(self.inputs.rates, jit=False))
        rates = RATES.named(self.inputs.rates, jit=jit)
        negative: dict[str, list[int]] = defaultdict(list)
        for year in range(first, first + count):
            now, last = self.words[year], _as_lagged(self.words[year - 1], year - 1, log)
            trouble = step(YEAR.named(now, jit=jit), YEAR.named(last, jit=jit), rates, self._flags)
            self._failures[year] = [
                f"division by zero in equation {equation}, {{}}: {cause}"
                for bit, (equation, cause) in _DIVISIONS.items()
                if trouble & bit
            ] or (["overflow before equation 6.2, {}: TOTPOP is no number"] if trouble & kernel.NOT_FINITE else [])
            for name in _COHORT_EQUATIONS if trouble & kernel.BELOW_ZERO else ():
                if (YEAR.view(now, name) < kernel.RESIDUE).any():
                    negative[name].append(year)
        for name, years in negative.items():
            log.warn(self._negative_cohort(name, years))

    def _negative_cohort(self, name: str, years: list[int]) -> str:
        cohorts = YEAR.view(self.words[years[0]], name)
        age, sex, race = np.unravel_index(np.nanargmin(cohorts), cohorts.shape)
        return (
            f"negative cohort in equation {_COHORT_EQUATIONS[name]}, year {years[0]}: "
            f"{name}({age + 1},{sex + 1},{race + 1}), {RACES[race]} {SEXES[sex]}s from age {AGES[age]}, "
            f"is {cohorts[age, sex, race]:.4g}" + (f"; again in {runs(years[1:])}" if years[1:] else "")
        )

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
        return Batch(
            vector=self.inputs.vector,
            years=range(1, len(self.words)),
            calendar=calendar and calendar[1:],
            outputs={name: field for name, field in FIELDS.items() if not YEAR.shapes[name]},
            default="TOTPOP",
            run=functools.partial(_run_many, self._flags),
        )


def _run_many(
    flags: Flags, vector: Floats, places: Integers, values: Floats, keep: Sequence[str], jit: bool
) -> tuple[Floats, Integers]:
    own = aligned_zeros(len(vector))
    own[:] = vector
    rates, given = split(own)
    words = aligned_zeros(3 * _WORKING.size).reshape(3, -1)
    kept = np.array([_WORKING.spans[name].start for name in keep])
    out, troubles = np.empty((len(values), len(keep), len(given) - 1)), np.empty(len(values), dtype=np.int64)
    c, years = RATES.named(rates, jit=jit), _WORKING.named(words, jit=jit)
    step_many = jitted(kernel.step_many) if jit else kernel.step_many
    step_many(own, places, values, c, given, years, words, _LAGGED_WORDS, _EXOGENOUS_WORDS, kept, flags, out, troubles)
    return out, DIVIDED * (troubles & ~kernel.BELOW_ZERO > 0) + NEGATIVE * (troubles & kernel.BELOW_ZERO > 0)
