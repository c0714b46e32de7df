"""What a user must be told about a run: estimates that it leaned on, odd results, and groups with none."""

from collections.abc import Mapping
from itertools import islice

import numpy as np

from legacy_port.arrays import Flags, Floats
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.lbl_migration import close_calls, patterns
from legacy_port.programs.lbl_migration.kernel import SLOPES, Fix
from legacy_port.programs.lbl_migration.projection import Projection
from legacy_port.programs.lbl_migration.variables import AGE_NAMES, MOBILE, OLDER, YOUNGER

_SHOWN = 20
_USUAL_NET_RATES = (-0.5, 1.0)
_USUAL_FORCING = 0.1
_RESIDUE = 1e-6
_MOST_BETWEEN_COHORTS = 3
_ENOUGH_CHILDREN = 200
"""Above this size, cohorts aged 0-4 and 5-9 do not differ by that factor by chance."""


def _unusual(net_rates: Floats) -> Flags:
    low, high = _USUAL_NET_RATES
    return (net_rates < low) | (net_rates > high)


def _and_others(run: Projection, flags: Flags) -> str:
    """The first flagged group, and how many more there are."""
    name, _ = next(run.each(flags))
    if others := int(flags.sum()) - 1:
        return f"{name} (and {others:,} more)"
    return name


def _damaged_cells(run: Projection, log: Log) -> None:
    """Name the damaged cells of Table 1 that the run used, and that the user has not replaced."""
    used = run.patterns_used()
    for damage, tell in ((patterns.ESTIMATED, log.warn), (patterns.DOUBTFUL, log.warn), (patterns.RESTORED, log.note)):
        cells = []
        users = np.zeros_like(run.solved)
        for slope, pattern, age in sorted(cell for cell, kind in patterns.DAMAGE.items() if kind == damage):
            using = np.any([(slopes == slope) & (names == pattern) for slopes, names in used], axis=0)
            if np.isnan(run.inputs.given.patterns[slope, pattern, age]) and using.any():
                users |= using
                value = patterns.TABLE_1[slope, pattern, age]
                cells.append(f"{patterns.NAMES[pattern]} slope {SLOPES[slope]} ages {AGE_NAMES[age]} ({value:.3f})")
        if damage == patterns.RESTORED and len(cells) > 4:
            cells[3:] = [f"and {len(cells) - 3} others"]
        if cells:
            tell(
                f"{_and_others(run, users)} use cells of Table 1 that {damage}: {', '.join(cells)}. "
                "--patterns replaces them."
            )


def _submodel(run: Projection, log: Log) -> None:
    """Say what the submodel had to assume, and warn where its patterns or rates mean little."""
    _damaged_cells(run, log)
    carried = np.isnan(run.inputs.of_groups("P")).all(axis=-1).T & run.solved
    if carried.any():
        log.note(f"With no estimates over 65, the last interval's rates are kept for {_and_others(run, carried)}.")
    flat = (run["A"] == 0) & (run["TOTSP"] != 0)
    for name, _ in run.each(flat & (flat.cumsum(axis=0) == 1)):
        cause = "M67 is the same at all ages 15-39, so it says nothing of the area; rank pattern 48 is taken"
        log.warn(f"{name}: {cause}", kind="flat M67")
    estimated, surviving = (run[name][..., OLDER].sum(axis=-1) for name in ("P", "SP"))
    far = _unusual(run["TOTRM"] / surviving) & (surviving > 0) & ~_unusual(run["TOTNMR"])
    for name, at in run.each(far):
        cause = f"P is {estimated[at]:,.0f} over 65, far from the {surviving[at]:,.0f} who survive; the unit is persons"
        log.warn(f"{name}: {cause}", kind="extreme migration over 65")
    for name, at in run.each(run["F"] < 0):
        cause = "the target can be met only with negative in-migration"
        log.warn(f"{name}: F is {run['F'][at]:.4f}; {cause}", kind="negative F")


def _plus_minus(run: Projection, log: Log) -> None:
    log.note(f"The report gives no Plus-Minus formulas; M67 is taken to five years by HALF={run.inputs.half:g}.")
    for factor, kind, scaled in (("FPLUS", "positive", run["TNM"] > 0), ("FMINUS", "negative", run["TNM"] < 0)):
        for name, at in run.each((run[factor] < 0) & scaled.any(axis=-1)):
            cause = f"the technique breaks down: {factor} is {run[factor][at]:.4f}, so the {kind} rates change sign"
            log.warn(f"{name}: {cause}", kind="Plus-Minus breakdown")


def _cohorts(flags: Flags) -> str:
    return ", ".join(AGE_NAMES[i] for i in np.flatnonzero(flags))


def _births(run: Projection, context: Context) -> None:
    """Say how births were worked out, and warn if they are far from the next older cohort."""
    log = context.log
    from_rates = np.isnan(run.inputs.of_groups("BIRTHS")).T & ~np.isnan(run["BIRTHS"])
    if from_rates.any():
        log.note(f"The report gives no sex ratio at birth; BOYS={run.inputs.boys:g} is the share of boys.")
    mothers_study = np.asarray(run.inputs.of_groups("ST").any(axis=-1))[run.inputs.women]
    if (from_rates & mothers_study).any() and not context.mends(Fix.STUDENT_MOTHERS):
        log.note("Students bear children at the rates FR, like other women; --fix student-mothers leaves them out.")

    infants = run["SP"][..., 0]
    next_older = run["SP"][..., 1]
    larger = np.maximum(infants, next_older)
    apart = (larger > _MOST_BETWEEN_COHORTS * np.minimum(infants, next_older)) & (larger > _ENOUGH_CHILDREN)
    for name, at in run.each(apart & ~np.isnan(run["BIRTHS"]) & ~_unusual(run["TOTNMR"])):
        cause = f"births leave {infants[at]:,.0f} survivors aged 0-4, beside {next_older[at]:,.0f} aged 5-9"
        log.warn(f"{name}: {cause}; BIRTHS is persons in five years, and FR is births a year", kind="odd births")


def _odd_cohorts(run: Projection, context: Context) -> None:
    empty = (run["SP"] == 0) & run.solved[..., None]
    for name, at in run.each(np.asarray(empty.any(axis=-1))):
        ages = f"ages {_cohorts(empty[at])}"
        if empty[at].all():
            ages = "any age"
        cause = f"there are no survivors at {ages}, so no rate applies; only students and P can fill such a cohort"
        context.log.warn(f"{name}: {cause}", kind="empty cohort")
    negative = run["POP"] < -_RESIDUE
    for name, at in run.each(np.asarray(negative.any(axis=-1))):
        cause = f"POP is negative at ages {_cohorts(negative[at])}, down to {run['POP'][at].min():,.4g} persons"
        if not context.mends(Fix.NEGATIVE_COHORTS):
            cause += "; --fix negative-cohorts stops at zero"
        context.log.warn(f"{name}: {cause}", kind="negative cohort")


def _control_totals(run: Projection, log: Log) -> None:
    controls, factors = run.of_areas("CONTROL"), run.of_areas("FORCE")
    for date, a in np.argwhere(~np.isnan(controls) & ~(np.abs(factors - 1) <= _USUAL_FORCING)):
        subject = (
            f"{run.inputs.areas[a]} in {run.inputs.all_dates[date]}: the control total of {controls[date, a]:,.0f}"
        )
        if np.isfinite(factors[date, a]):
            cause = f"multiplies every cohort by {factors[date, a]:.4g}; it is persons, in the groups of this run only"
        else:
            cause = "is not applied, since the area has no people or a group has no result"
        log.warn(f"{subject} {cause}", kind="odd control total")


def remark(run: Projection, context: Context) -> None:
    """Report on the groups that have a result."""
    log = context.log
    if run.plus_minus:
        _plus_minus(run, log)
    else:
        _submodel(run, log)
    _births(run, context)
    for name, at in run.each(_unusual(run["TOTNMR"])):
        cause = f"the target of {run['TOTP'][at]:,.0f} persons is far from the {run['TOTSP'][at]:,.0f} who survive"
        log.warn(f"{name}: {cause}, a net migration of {run['TOTNMR'][at]:.0%}", kind="extreme net migration")
    _odd_cohorts(run, context)
    _control_totals(run, log)
    close_calls.report(run, context)
    if zeros := int((run.inputs.of_groups("OBS") <= 0).sum()):
        log.note(f"A percent error needs an observed figure above zero; cohorts left out for that: {zeros:,}.")


def remark_on_errors(variables: Mapping[str, LabelledArray], log: Log) -> None:
    """Say why Table 8 has gaps where there are observed figures."""
    if "COMPARED" not in variables:
        return
    observed = variables["COMPARED"].present & ~variables["MAPE1"].present
    for name, method in (
        ("MAPE2", "the Plus-Minus technique, which needs M67 at every age and not all zero"),
        ("MAPE3", "the submodel, which needs P"),
    ):
        if gaps := int((observed & variables["TOTPOP"].present & ~variables[name].present).any(axis=1).sum()):
            log.note(f"{name} is lacking in {gaps:,} of the areas: a group has no result by {method}.")


def _why_unsolved(run: Projection, at: tuple[int, int]) -> str:
    """Why a group has no result in an interval, and what to do. ``at`` is the interval and the group."""
    t, n = at
    if t > 0 and np.isnan(run["TOTSP"][at]):
        if not run.solved[t - 1, n]:
            return "they have no result for the interval before; give SP to start afresh"
        if not run.solved[t - 1, run.inputs.women[n]]:
            return "their mothers have no result for the interval before; give SP to start afresh"
    if not np.isfinite(run["TOTNM"][at]) or np.isnan(run["M67"][at][MOBILE]).any():
        return "an input is missing, or too large to compute with"

    survivors = run["SP"][at]
    wanted = f"no rates can make {run['TOTSP'][at]:,.0f} survivors into the target of {run['TOTP'][at]:,.0f}"
    if not run.plus_minus and survivors[YOUNGER].any():
        return f"{wanted} without negative people, since those over 65 and the students are more; give P, or check ST"
    if not run.plus_minus:
        return f"{wanted}, since too few are under 65; merge the group with another, or leave it out"
    if not survivors.any():
        return f"{wanted}, since there are none; merge the group with another, or leave it out"
    moving = run["M67"][at] * survivors
    if np.isfinite(moving).all() and moving.any():
        return f"{wanted} without negative people, since too many are at ages where M67 is zero; use the submodel"
    return f"{wanted}, since M67 is zero or missing wherever there are survivors; use the submodel"


def unsolved(run: Projection) -> list[str]:
    """Why each group that has no result has none, and how to go on."""
    failed = ~run.solved
    reasons = [f"{name}: no result: {_why_unsolved(run, at)}" for name, at in islice(run.each(failed), _SHOWN)]
    if more := int(failed.sum()) - len(reasons):
        reasons.append(f"{more:,} more have no result; the printout marks each")
    return reasons
