"""What went wrong in a run, in words: divisions by zero, negative people, and results that hang on residue."""

from collections import defaultdict

import numpy as np

from legacy_port.arrays import Flags, Floats
from legacy_port.programs.core import batch
from legacy_port.programs.core.block import Named
from legacy_port.programs.core.cohorts import AGES, RACES, SEXES
from legacy_port.programs.core.summary import amount
from legacy_port.programs.scimp import kernel
from legacy_port.programs.scimp.coefficients import RATES
from legacy_port.programs.scimp.inputs import runs, years_in_words
from legacy_port.programs.scimp.variables import FIELDS, YEAR

_DIVISIONS = {
    kernel.ZERO_1_12: ("1.12", "U0 is 1"),
    kernel.ZERO_2_12: ("2.12", "LS1 is 0 and DDL is negative"),
    kernel.ZERO_3_25: ("3.25", "operations workers must leave, and OSEPP says that there are none"),
    kernel.ZERO_5_4: ("5.4.5", "LS3 is 0: no resident would take a secondary job"),
    kernel.ZERO_6_3: ("6.3", "X2 sums to 0"),
}

# The equation, who is at stake, and what decides their fate.
_RESIDUES = {
    kernel.RESIDUE_1_12: ("1.12", "workers", "there are as many workers as jobs, so rounding chooses B1 or B2"),
    kernel.RESIDUE_3_9: (
        "3.9",
        "commuters or imported workers",
        "the share who stay on, Z1, is one residue divided by another. --fix overdrawn-workers leaves no residue",
    ),
    kernel.RESIDUE_3_25: (
        "3.25",
        "dependents",
        "the operations workers have gone, and whether their dependents follow turns on the sign of what rounding "
        "has left of them. --fix stranded-dependents sends dependents away with their workers",
    ),
    kernel.RESIDUE_4_19: (
        "4.19",
        "migrants",
        "residents can just fill the secondary jobs, so rounding decides whether S1 is below 0 and the migrants stay",
    ),
    kernel.RESIDUE_4_25: (
        "4.25",
        "dependents",
        "the secondary workers are no more than residue, and its sign decides whether their dependents leave",
    ),
}

# The equation that sets each number of people, and the fix that keeps it from going below zero.
_COHORTS = {
    "BPOP": ("1.13", "overdrawn-cohorts"),
    "DPOP": ("2.10", ""),
    "OEM": ("3.26", "overdrawn-workers"),
    "ODM": ("3.27", "stranded-dependents"),
    "SEM": ("4.26", ""),
    "SDM": ("4.27", ""),
    "TOTPP": ("6.3", "all"),
}
_TOTALS = {
    "NLF": ("1.17", "overdrawn-cohorts"),
    "U": ("1.18", "unfilled-jobs"),
    "OENR": ("3.31", "overdrawn-workers"),
    "NLF3": ("5.4.5", "double-reduction"),
    "UM": ("5.7", "negative-jobless"),
}

IN_A_SWEEP = {
    batch.DIVIDED: sum(_DIVISIONS) | kernel.NOT_FINITE,
    batch.NEGATIVE: kernel.BELOW_ZERO,
    batch.RESIDUE: sum(_RESIDUES),
}
"""The kernel's bits for each thing that a sweep counts."""


def failures(troubles: dict[int, int]) -> list[str]:
    """What left words without a number, and when. ``troubles`` has the kernel's bits for each year."""
    found = []
    for bit, (equation, cause) in _DIVISIONS.items():
        if years := [year for year in sorted(troubles) if troubles[year] & bit]:
            found.append((years[0], f"division by zero in equation {equation}, {years_in_words(years)}: {cause}"))
    overflows = [
        year for year in sorted(troubles) if troubles[year] & kernel.NOT_FINITE and not troubles[year] & sum(_DIVISIONS)
    ]
    if overflows:
        found.append((overflows[0], f"overflow before equation 6.2, {years_in_words(overflows)}: TOTPOP is no number"))
    return [text for _, text in sorted(found)]


class ResultWarnings:
    """Gathers, year by year, the results that are numbers but cannot be trusted. Each draws one warning."""

    def __init__(self, rates: Floats, fixes: Flags, mended: frozenset[str]) -> None:
        self._c: Named = RATES.named(rates, jit=False)
        self._fixes = fixes
        self._mended = mended
        self._stakes: dict[int, dict[int, float]] = defaultdict(dict)
        self._negative: dict[str, dict[int, Floats]] = defaultdict(dict)

    def look_at(self, year: int, now: Floats, last: Floats, trouble: int) -> None:
        """Take note of a year that has just been simulated."""
        for bit in _RESIDUES:
            if trouble & bit:
                self._stakes[bit][year] = self._at_stake(bit, YEAR.named(now, jit=False), YEAR.named(last, jit=False))
        if trouble & kernel.BELOW_ZERO:
            for name in _COHORTS:
                if (YEAR.view(now, name) < -kernel.RESIDUE).any():
                    self._negative[name][year] = YEAR.view(now, name)
        for name in _TOTALS:
            if now[YEAR.spans[name].start] < -kernel.WORTH_A_WARNING:
                self._negative[name][year] = YEAR.view(now, name)

    def warnings(self) -> list[str]:
        """One for each equation, naming the first year and then the others."""
        found = [_residue_warning(bit, stakes) for bit, stakes in self._stakes.items()]
        return found + [self._negative_warning(name, years) for name, years in self._negative.items()]

    def _at_stake(self, bit: int, now: Named, last: Named) -> float:
        if bit == kernel.RESIDUE_1_12:
            return kernel.at_stake_in_1_12(now, self._c)
        if bit == kernel.RESIDUE_3_9:
            return kernel.at_stake_in_3_9(last)
        if bit == kernel.RESIDUE_3_25:
            return kernel.at_stake_in_3_25(now, last, self._c, self._fixes)
        if bit == kernel.RESIDUE_4_19:
            return kernel.at_stake_in_4_19(now, self._c, self._fixes)
        return kernel.at_stake_in_4_25(now)

    def _negative_warning(self, name: str, by_year: dict[int, Floats]) -> str:
        """One warning for all the years in which a variable is below zero, with the fix to try."""
        first, *later = by_year
        values = by_year[first]
        if name in _COHORTS:
            equation, fix = _COHORTS[name]
            age, sex, race = np.unravel_index(np.nanargmin(values), values.shape)
            text = (
                f"negative cohort in equation {equation}, year {first}: {name}({age + 1},{sex + 1},{race + 1}), "
                f"{RACES[race]} {SEXES[sex]}s from age {AGES[age]}, is {values[age, sex, race]:.4g}"
            )
        else:
            equation, fix = _TOTALS[name]
            text = (
                f"negative people in equation {equation}, year {first}: {name}, {FIELDS[name].meaning}, is {values:.4g}"
            )
        if later:
            text += f"; again in {runs(later)}"
        if fix and fix not in self._mended and not self._fixes.all():
            text += f". Try --fix {fix}"
        return text


def _residue_warning(bit: int, stakes: dict[int, float]) -> str:
    equation, who, cause = _RESIDUES[bit]
    first, *later = stakes
    text = f"the result turns on rounding residue in equation {equation}, year {first}, "
    text += f"with {amount(stakes[first])} {who} at stake"
    if later:
        text += f" (again in {runs(later)})"
    return f"{text}: {cause}"
