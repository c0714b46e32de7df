"""Inputs that can be run but can hardly be right: other units, half of a pair, a total among its parts."""

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.totals import names_a_total, sum_of_the_others
from legacy_port.programs.lbl_migration.checks import Reporter
from legacy_port.programs.lbl_migration.inputs import Inputs
from legacy_port.programs.lbl_migration.kernel import AGE_75, FEMALE, MALE
from legacy_port.programs.lbl_migration.series import ARMED, BASE, FR, OBS, SR, ST
from legacy_port.programs.lbl_migration.variables import STEP

_MANY_SOLDIERS = 0.05
_FEWEST_SURVIVING = 0.95
"""The least share of students that can be expected to live five years."""
_MOST_SURVIVING_OVER_70 = 0.9
_MOST_CHILDREN = 9
"""Births to a woman in her life."""
_FEW_PEOPLE = 10_000
"""Counts below this that have fractions are probably in thousands."""
_ENOUGH_PEOPLE = 100
"""Smaller cohorts can differ by any factor by chance."""


def _special_populations(inputs: Inputs, report: Reporter) -> None:
    """Warn of students and armed forces who do not square with the population that holds them."""
    base, armed, students = (inputs.of_groups(name) for name in ("BASE", "ARMED", "ST"))
    cause = "ST is more than the civilians in BASE, which should include them"
    report.warn((students > base - armed) & (students > 0), cause, ST, kind="too many students")

    five_years_on = np.roll(inputs.of_groups("SP")[:, 0], -1, axis=-1)
    too_many = np.isnan(base) & (_FEWEST_SURVIVING * students > five_years_on) & (students > 0)
    cause = "ST is more than the SP five years older, which should include them"
    report.warn(too_many, cause, ST, kind="too many students")

    unused = np.isnan(base).all(axis=-1) & (armed != 0).any(axis=-1)
    cause = "ARMED is not used, since there is no BASE to take it from; SP should be civilians"
    report.warn(unused[:, None], cause, ARMED, kind="unused ARMED")

    many = armed.sum(axis=-1) > _MANY_SOLDIERS * np.abs(base.sum(axis=-1))
    unmarked = many & (inputs.index[2] == MALE) & ~inputs.military
    cause = (
        f"over {_MANY_SOLDIERS:.0%} are in the armed forces; a MILAREA card, or a row in the table military_areas, "
        "would choose their patterns by the females' rates"
    )
    report.warn(unmarked[:, None], cause, ARMED, kind="unmarked military area")


def _thousands(inputs: Inputs, report: Reporter) -> None:
    """Counts are whole. SP and BIRTHS are not held to that, since a user works them out from rates."""
    for name, series in (("TOTP", None), ("BASE", BASE), ("ST", ST), ("ARMED", ARMED)):
        counts = inputs.of_groups(name)
        fractional = (np.abs(counts - np.round(counts)) > 1e-4).any(axis=-1)
        small = (np.abs(counts) < _FEW_PEOPLE).all(axis=-1)
        cause = f"{name} is small and has fractions; the unit is persons, not thousands"
        report.warn(np.reshape(fractional & small, (-1, 1)), cause, series, kind="thousands")


def _rates(inputs: Inputs, report: Reporter) -> None:
    long_lived = inputs.of_groups("SR")[..., AGE_75:] > _MOST_SURVIVING_OVER_70
    cause = f"SR is over {_MOST_SURVIVING_OVER_70} at ages 75+; it is the share that lives five years, not one"
    report.warn(long_lived, cause, SR, kind="yearly SR")

    children = STEP * np.nansum(inputs.of_groups("FR"), axis=-1, keepdims=True)
    cause = f"FR comes to over {_MOST_CHILDREN} children a woman; it is births in one year, not five"
    report.warn(children > _MOST_CHILDREN, cause, FR, kind="five-year FR")
    if not np.isnan(inputs.arrays["FR"][:, :, MALE]).all():
        report.log.warn("FR is set for males, and is read only for females (sex 2)", inputs.given.source)


def _unused_rates(inputs: Inputs, log: Log) -> None:
    """Given figures go before rates, so a change of the rates may do nothing."""
    survivors_wanted = np.isnan(inputs.of_groups("SP"))
    births_wanted = survivors_wanted[..., 0] & np.isnan(inputs.of_groups("BIRTHS"))
    if np.isfinite(inputs.arrays["SR"]).any() and not survivors_wanted.any():
        log.warn("SR is not used, since every group has its survivors SP", inputs.given.source)
    if np.isfinite(inputs.arrays["FR"]).any() and not births_wanted.any():
        log.warn("FR is not used, since every group has BIRTHS, or SP at ages 0-4", inputs.given.source)


def _observed(inputs: Inputs, report: Reporter) -> None:
    observed = inputs.of_groups("OBS")
    missing = np.isnan(observed)
    cause = "OBS is given at other ages but not at these, so the errors leave them out"
    report.warn(missing & ~missing.all(axis=-1, keepdims=True), cause, OBS, kind="part of OBS")

    ours = np.column_stack([inputs.of_groups("BASE").sum(axis=-1), inputs.of_groups("TOTP")])
    theirs = observed.sum(axis=-1)
    larger = np.maximum(ours, theirs)
    apart = (larger > 3 * np.minimum(ours, theirs)) & (larger > _ENOUGH_PEOPLE)
    cause = "OBS sums to under a third of the group's population, or over three times it; the unit is persons"
    report.warn(apart[..., None], cause, OBS, kind="size of OBS")


def _one_sex_alone(inputs: Inputs, report: Reporter) -> None:
    """A run may be of one sex, but then it is so throughout."""
    present = np.isfinite(inputs.arrays["TOTP"]).sum(axis=-1) > 0
    if not (present.shape[2] > FEMALE and present.all(axis=2).any()):
        return
    area_of, race_of, _ = inputs.index
    alone = ~present.all(axis=2)[area_of, race_of]
    cause = "the other sex has no target, though other groups come in pairs; the area's total lacks it"
    report.warn(alone[:, None], cause, kind="one sex alone")


def _totals_among_their_parts(inputs: Inputs, log: Log) -> None:
    """An area or a race that holds the others is projected like any other, and so is counted twice."""
    targets = np.concatenate([inputs.arrays["TOTP"][..., None], inputs.arrays["P"]], axis=-1)
    totals = []
    # A state may be given for all races together, where its counties have several.
    areas = (sum_of_the_others(targets), sum_of_the_others(np.nansum(targets, axis=1)))
    for index, name in enumerate(inputs.areas):
        if index in areas or (len(inputs.areas) > 1 and names_a_total(name)):
            totals.append(("area", name))

    race = sum_of_the_others(targets.swapaxes(0, 1))
    has_race = np.isfinite(inputs.arrays["TOTP"]).sum(axis=(2, 3)) > 0
    is_split = has_race.sum(axis=1) > 1
    for index, name in enumerate(inputs.races):
        if index == race or (names_a_total(name) and (has_race[:, index] & is_split).any()):
            totals.append(("race", name))

    for kind, name in totals:
        cause = f"the {kind} {name} seems to be the sum of the others; any sum over {kind}s counts its people twice"
        log.warn(cause, inputs.given.source)


def warn_of_slips(inputs: Inputs, log: Log) -> None:
    """Warn of each."""
    report = Reporter(inputs, log)
    with np.errstate(all="ignore"):
        _special_populations(inputs, report)
        _thousands(inputs, report)
        _rates(inputs, report)
        _unused_rates(inputs, log)
        _observed(inputs, report)
        _one_sex_alone(inputs, report)
        _totals_among_their_parts(inputs, log)
