"""What must be given for a run, whether it comes from cards, tables or ``--set``."""

from collections.abc import Iterator

import numpy as np

from legacy_port.arrays import Flags
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.programs.lbl_migration import patterns
from legacy_port.programs.lbl_migration.inputs import EVERY_AREA, EVERY_YEAR, Group, Inputs
from legacy_port.programs.lbl_migration.kernel import AGE_40, COHORTS, MALE
from legacy_port.programs.lbl_migration.series import ARMED, BASE, FR, M67, SP, SR, ST, Series
from legacy_port.programs.lbl_migration.variables import AGE_NAMES, AGES, ALL, MOBILE


def _ages(flags: Flags) -> str:
    """The flagged cohorts as ranges of age: ``0-14, 75+``."""
    ranges = []
    for first, stop in np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2):
        if stop == COHORTS:
            ranges.append(f"{AGES[first]}+")
        else:
            ranges.append(f"{AGES[first]}-{AGES[stop] - 1}")
    return ", ".join(ranges)


def within(cohorts: range) -> Flags:
    """A flag for each cohort, which is set for these."""
    return np.isin(ALL, cohorts)


class Reporter:
    """Turns flags into messages, one for a group.

    The flags are (group, interval, age) or (group, age). Where they are not by age, the last axis has one place.
    """

    def __init__(self, inputs: Inputs, log: Log) -> None:
        self.inputs = inputs
        self.log = log
        self._groups = list(inputs.groups)

    def refuse(self, flags: Flags, cause: str, series: Series | None = None) -> None:
        """Report an error for each group that has a flag."""
        for subject, place in self._subjects(flags, series):
            self.log.error(f"{subject}: {cause}", place)

    def warn(self, flags: Flags, cause: str, series: Series | None = None, *, kind: str) -> None:
        """Warn for each group that has a flag."""
        for subject, place in self._subjects(flags, series):
            self.log.warn(f"{subject}: {cause}", place, kind=kind)

    def require(self, series: Series, needed: Flags, why: str) -> None:
        """Report an error for each group that lacks a series where it is needed."""
        for group, year, cells in self._flagged(np.isnan(self.inputs.of_groups(series.name)) & needed):
            cause = f"{series.name} (table {series.table}) is missing for {group}"
            if series.dated:
                cause += f" in {year}"
            self.log.error(f"{cause}, ages {_ages(cells)}; {why}", self._place(group, year, series))

    def _flagged(self, flags: Flags) -> Iterator[tuple[Group, int, Flags]]:
        """Each group that has a flag, the year of its first one, and the flags of that interval."""
        flags = flags.reshape(len(flags), -1, flags.shape[-1])
        by_interval = np.asarray(flags.any(axis=2))
        for n in np.flatnonzero(by_interval.any(axis=1)):
            interval = int(by_interval[n].argmax())
            yield self._groups[n], self.inputs.dates[self._first_date(flags) + interval], flags[n, interval]

    def _first_date(self, flags: Flags) -> int:
        """Flags for OBS begin in the base year, and any others at the end of the first interval."""
        if flags.shape[1] == len(self.inputs.dates):
            return 0
        return 1

    def _subjects(self, flags: Flags, series: Series | None) -> Iterator[tuple[str, Place]]:
        for group, year, cells in self._flagged(flags):
            subject = str(group)
            if series is None or series.dated:
                subject += f" in {year}"
            if len(cells) == COHORTS:
                subject += f", ages {_ages(cells)}"
            yield subject, self._place(group, year, series)

    def _place(self, group: Group, year: int, series: Series | None) -> Place:
        """Where a series is given for a group, or failing that its target."""
        given = self.inputs.given
        if series:
            for owner in (group, group._replace(area=EVERY_AREA)):
                for when in (year, EVERY_YEAR):
                    if (owner, when) in given.series[series]:
                        return given.series[series][owner, when].place
        if (group, year) in given.targets:
            return given.targets[group, year].place
        return self.inputs.groups[group]


def _targets(inputs: Inputs, report: Reporter) -> None:
    total = inputs.of_groups("TOTP")[..., None]
    older = inputs.of_groups("P")
    report.refuse(np.isnan(total), "there is no target (TOTP); every group needs one for each interval")
    if inputs.plus_minus:
        return
    missing = np.isnan(older)
    missing[:, 1:] &= ~missing[:, 1:].all(axis=-1, keepdims=True)
    cause = "P is missing; give all three cohorts over 65, or after the first interval none"
    report.refuse(missing & ~np.isnan(total), cause)
    over = older.sum(axis=-1, keepdims=True) > total * (1 + 1e-12)
    report.refuse(over & (total >= 0), "the three cohorts over 65 (P) are more than the whole target (TOTP)")


def _past_migration(inputs: Inputs, report: Reporter) -> None:
    if inputs.plus_minus:
        report.require(M67, within(ALL), "the Plus-Minus technique needs every age")
        return
    swapped = inputs.military & (inputs.index[2] == MALE)
    alone = swapped & (inputs.women < 0)
    report.refuse(alone[:, None], "a military area takes their M67 from the females, who are not in the run", M67)
    report.require(M67, within(MOBILE) & ~swapped[:, None], "ages 15-39 choose the patterns")


def _survivors(inputs: Inputs, report: Reporter) -> None:
    """Each group needs its survived population SP, or else the rates and the people that give it."""
    wanted = np.isnan(inputs.of_groups("SP")) & ~np.isnan(inputs.of_groups("TOTP"))[..., None]
    partly_given = ~wanted[..., 1:].all(axis=-1, keepdims=True) & wanted & within(ALL[1:])
    report.require(SP, partly_given, "give every age from 5 up, or none")
    wanted &= ~partly_given
    report.require(SR, wanted, "give survival rates, or the survived population SP")

    unborn = wanted[..., 0] & np.isnan(inputs.of_groups("BIRTHS"))
    alone = inputs.women < 0
    cause = "their births come from the females, who are not in the run; give BIRTHS, or SP at ages 0-4"
    report.refuse((unborn & alone[:, None])[..., None], cause)
    mothers = np.zeros_like(unborn)
    np.logical_or.at(mothers, inputs.women[~alone], unborn[~alone])
    report.require(FR, mothers[..., None] & within(FR.cohorts), "give fertility rates, or BIRTHS, or SP at ages 0-4")

    has_some = ~np.isnan(inputs.of_groups("BASE")).all(axis=-1)
    used = wanted[:, 0, 1:].any(axis=-1) | mothers[:, 0] | has_some
    report.require(BASE, used[:, None], "survivors and births from rates start from the whole of it")


def _special_populations(inputs: Inputs, report: Reporter) -> None:
    armed = inputs.of_groups("ARMED")
    too_many = (armed > inputs.of_groups("BASE")) & (armed > 0)
    report.refuse(too_many, "ARMED is more than the population BASE that includes it", ARMED)
    other_ages = (inputs.of_groups("ST") != 0) & ~within(ST.cohorts)
    report.refuse(other_ages, "ST is for ages 15-34, subscripts 4 to 7", ST)


def _control_totals(inputs: Inputs, log: Log) -> None:
    for a, date in np.argwhere(inputs.arrays["CONTROL"] <= 0):
        area = inputs.areas[a]
        year = inputs.all_dates[date + 1]
        place = inputs.given.source
        if (area, year) in inputs.given.controls:
            place = inputs.given.controls[area, year].place
        log.error(f"{area} in {year}: the control total must be above 0; leave it out if there is none", place)


def _patterns(inputs: Inputs, log: Log) -> None:
    for slope, pattern in np.argwhere(patterns.completed(inputs.given.patterns)[..., AGE_40] <= 0):
        cause = f"{patterns.title(slope, pattern)} is scaled by its rate at {AGE_NAMES[AGE_40]}, which must be over 0"
        log.error(cause, inputs.given.source)


def check(inputs: Inputs, log: Log) -> None:
    """Report everything that would stop a group from being run."""
    report = Reporter(inputs, log)
    with np.errstate(all="ignore"):
        _targets(inputs, report)
        _past_migration(inputs, report)
        _survivors(inputs, report)
        _special_populations(inputs, report)
        _control_totals(inputs, log)
        _patterns(inputs, log)
