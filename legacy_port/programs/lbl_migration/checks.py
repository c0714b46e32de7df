"""What must be given for a run, and what is doubtful in the inputs as a whole."""

from collections.abc import Iterator

import numpy as np

from legacy_port.arrays import Flags, Floats
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.programs.lbl_migration import patterns
from legacy_port.programs.lbl_migration.inputs import EVERY_AREA, EVERY_YEAR, Group, Inputs
from legacy_port.programs.lbl_migration.kernel import AGE_40, COHORTS, MALE
from legacy_port.programs.lbl_migration.series import ARMED, BASE, FR, M67, SP, SR, ST, Series
from legacy_port.programs.lbl_migration.variables import AGE_NAMES, AGES, ALL, MOBILE

_MANY_SOLDIERS = 0.05
_FEWEST_SURVIVING = 0.95
"""The least share of students that can be expected to live five years."""


def _ages(flags: Flags) -> str:
    """The flagged cohorts as ranges of age: ``0-14, 75+``."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)
    return ", ".join(f"{AGES[a]}+" if b == COHORTS else f"{AGES[a]}-{AGES[b] - 1}" for a, b in edges)


def _within(cohorts: range) -> Flags:
    return np.isin(ALL, cohorts)


class _Checker:
    """Each check flags cells of an array (group, interval, age), and reports once for a group."""

    def __init__(self, inputs: Inputs, log: Log) -> None:
        self.inputs, self.log = inputs, log
        self.groups = list(inputs.groups)
        self.male = inputs.index[2] == MALE

    def flagged(self, flags: Flags) -> Iterator[tuple[Group, int, Flags]]:
        """Each group that has a flag, the year of its first one, and the flags of that interval."""
        flags = flags.reshape(len(flags), -1, flags.shape[-1])
        by_interval = np.asarray(flags.any(axis=2))
        for n in np.flatnonzero(by_interval.any(axis=1)):
            interval = int(by_interval[n].argmax())
            yield self.groups[n], self.inputs.years[interval], flags[n, interval]

    def place(self, group: Group, year: int, series: Series | None = None) -> Place:
        """Where a series is given for a group, or failing that its target."""
        given = self.inputs.given
        for key in ((g, y) for g in (group, group._replace(area=EVERY_AREA)) for y in (year, EVERY_YEAR)):
            if series and key in given.series[series]:
                return given.series[series][key].place
        return given.targets[group, year].place if (group, year) in given.targets else self.inputs.groups[group]

    def require(self, series: Series, values: Floats, needed: Flags, why: str) -> None:
        for group, year, flags in self.flagged(np.isnan(values) & needed):
            when = f" in {year}" * series.dated
            cause = f"{series.name} (table {series.table}) is missing for {group}{when}, ages {_ages(flags)}; {why}"
            self.log.error(cause, self.place(group, year, series))

    def refuse(self, flags: Flags, cause: str, series: Series | None = None) -> None:
        for group, year, cells in self.flagged(flags):
            ages = f", ages {_ages(cells)}" if len(cells) == COHORTS else ""
            when = f" in {year}" if series is None or series.dated else ""
            self.log.error(f"{group}{when}{ages}: {cause}", self.place(group, year, series))

    def targets(self) -> None:
        total, older = self.inputs.of_groups("TOTP")[..., None], self.inputs.of_groups("P")
        self.refuse(np.isnan(total), "there is no target (TOTP); every group needs one for each interval")
        if not self.inputs.plus_minus:
            missing = np.isnan(older)
            missing[:, 1:] &= ~missing[:, 1:].all(axis=-1, keepdims=True)
            cause = "P is missing; give all three cohorts over 65, or after the first interval none"
            self.refuse(missing & ~np.isnan(total), cause)
            over = older.sum(axis=-1, keepdims=True) > total * (1 + 1e-12)
            self.refuse(over & (total >= 0), "the three cohorts over 65 (P) are more than the whole target (TOTP)")

    def past_migration(self) -> None:
        inputs = self.inputs
        swapped = inputs.military & self.male & (not inputs.plus_minus)
        alone = swapped & (inputs.women < 0)
        self.refuse(alone[:, None], "a military area takes their M67 from the females, who are not in the run", M67)
        if inputs.plus_minus:
            self.require(M67, inputs.of_groups("M67"), _within(ALL), "the Plus-Minus technique needs every age")
        else:
            needed = _within(MOBILE) & ~swapped[:, None]
            self.require(M67, inputs.of_groups("M67"), needed, "ages 15-39 choose the patterns")

    def survivors(self) -> None:
        inputs = self.inputs
        wanted = np.isnan(inputs.of_groups("SP")) & ~np.isnan(inputs.of_groups("TOTP"))[..., None]
        partial = ~wanted[..., 1:].all(axis=-1, keepdims=True) & wanted & _within(ALL[1:])
        self.require(SP, inputs.of_groups("SP"), partial, "give every age from 5 up, or none")
        wanted &= ~partial
        self.require(SR, inputs.of_groups("SR"), wanted, "give survival rates, or the survived population SP")

        unborn = wanted[..., 0] & np.isnan(inputs.of_groups("BIRTHS"))
        alone = inputs.women < 0
        cause = "their births come from the females, who are not in the run; give BIRTHS, or SP at ages 0-4"
        self.refuse((unborn & alone[:, None])[..., None], cause)
        mothers = np.zeros_like(unborn)
        np.logical_or.at(mothers, inputs.women[~alone], unborn[~alone])
        fertile = mothers[..., None] & _within(FR.cohorts)
        self.require(FR, inputs.of_groups("FR"), fertile, "give fertility rates, or BIRTHS, or SP at ages 0-4")

        base = inputs.of_groups("BASE")
        used = wanted[:, 0, 1:].any(axis=-1) | mothers[:, 0] | ~np.isnan(base).all(axis=-1)
        self.require(BASE, base, used[:, None], "survivors and births from rates start from the whole of it")

    def special_populations(self) -> None:
        inputs = self.inputs
        base, armed, students = (inputs.of_groups(name) for name in ("BASE", "ARMED", "ST"))
        self.refuse((armed > base) & (armed > 0), "ARMED is more than the population BASE that includes it", ARMED)
        self.refuse((students != 0) & ~_within(ST.cohorts), "ST is for ages 15-34, subscripts 4 to 7", ST)
        for group, year, flags in self.flagged((students > base - armed) & (students > 0)):
            cause = f"{group}, ages {_ages(flags)}: ST is more than the civilians in BASE, which should include them"
            self.log.warn(cause, self.place(group, year, ST), kind="too many students")
        five_years_on = np.roll(inputs.of_groups("SP")[:, 0], -1, axis=-1)
        too_many = np.isnan(base) & (_FEWEST_SURVIVING * students > five_years_on) & (students > 0)
        for group, year, flags in self.flagged(too_many):
            cause = f"{group}, ages {_ages(flags)}: ST is more than the SP five years older, which should include them"
            self.log.warn(cause, self.place(group, year, ST), kind="too many students")
        for group, year, _ in self.flagged(np.isnan(base).all(axis=-1, keepdims=True) & (armed != 0)):
            cause = f"{group}: ARMED is not used, since there is no BASE to take it from; SP should be civilians"
            self.log.warn(cause, self.place(group, year, ARMED), kind="unused ARMED")
        many = armed.sum(axis=-1) > _MANY_SOLDIERS * np.abs(base.sum(axis=-1))
        for group, year, _ in self.flagged((many & self.male & ~inputs.military)[:, None]):
            cause = f"{group}: over {_MANY_SOLDIERS:.0%} are in the armed forces; a MILAREA card, or a row in the table"
            cause += " military_areas, would choose their patterns by the females' rates"
            self.log.warn(cause, self.place(group, year, ARMED), kind="unmarked military area")

    def constants(self) -> None:
        inputs = self.inputs
        for slope, pattern in np.argwhere(patterns.completed(inputs.given.patterns)[..., AGE_40] <= 0):
            cause = (
                f"{patterns.title(slope, pattern)} is scaled by its rate at {AGE_NAMES[AGE_40]}, which must be over 0"
            )
            self.log.error(cause, inputs.given.source)
        if not np.isnan(inputs.arrays["FR"][:, :, MALE]).all():
            self.log.warn("FR is set for males, and is read only for females (sex 2)", inputs.given.source)


def check(inputs: Inputs, log: Log) -> None:
    """Report everything that would stop a group from being run."""
    checker = _Checker(inputs, log)
    with np.errstate(all="ignore"):
        checker.targets()
        checker.past_migration()
        checker.survivors()
        checker.special_populations()
        checker.constants()
