"""What is wrong or doubtful in the inputs as a whole, whether they come from cards, tables or ``--set``."""

from collections import Counter
from itertools import pairwise

import numpy as np

from legacy_port.cardio.diagnostics import Log, refusal
from legacy_port.cardio.numerals import spell
from legacy_port.programs.pnw_demographic import kernel
from legacy_port.programs.pnw_demographic.inputs import ASSUMED, DERIVED, MARKS, Inputs
from legacy_port.programs.pnw_demographic.kernel import MARRIED, OLDEST, YOUNGEST
from legacy_port.programs.pnw_demographic.variables import ADULT_AGES, CONSTANTS, GIVEN, STATE

_SHARES_OFF = 0.03
"""Six shares that were each rounded to two decimals can be this far from summing to 1, and no farther."""
_OTHER_UNIT = 100
_SLIPPED_DIGIT = 5
"""Neighbouring rows of JOBS or TARGET that differ by these factors are probably in different units, or mistyped."""
_FEW_PEOPLE = 100_000
"""A population below this that has a fraction is probably in thousands."""


def check(inputs: Inputs, log: Log) -> None:
    """Report it all. Inputs without jobs or participation are refused, even when keeping going."""
    _count_marks(inputs, log)
    _check_shares(inputs, log)
    _check_constants(inputs, log)
    if inputs.dates["TARGET"]:
        _check_target(inputs, log)
    elif inputs.dates["JOBS"]:
        _check_jobs(inputs, log)
    if not inputs.dates["DLFLP"]:
        raise refusal(f"DLFLP ({GIVEN['DLFLP'].meaning}) is missing; give it for one year at least", inputs.source)
    if not (inputs.dates["TARGET"] or inputs.dates["JOBS"]):
        raise refusal("there are no JOBS; give them for one year at least, or give a target", inputs.source)
    _check_beginning("DLFLP", inputs, log)


def _count_marks(inputs: Inputs, log: Log) -> None:
    marks = Counter[str]()
    for entry in inputs.entries():
        marks[entry.mark] += len(entry.values)
    if marks[DERIVED] or marks[ASSUMED]:
        counts = ", ".join(f"{marks[mark]} {mark}" for mark in MARKS)
        log.note(f"Values as read, before any --set: {counts}.")


def _check_shares(inputs: Inputs, log: Log) -> None:
    sums = {"ASHARE": inputs.values("ASHARE").sum(), "DLNMAF": inputs.values("DLNMAF").sum()}
    for age, sizes in zip(ADULT_AGES, inputs.values("HSHARE"), strict=True):
        sums[f"HSHARE from age {age}"] = sizes.sum()
    for name, total in sums.items():
        if not total > 0:
            log.error(f"{name} sums to {total:g}; its shares should sum to 1", inputs.source)
        elif abs(total - 1) > _SHARES_OFF:
            log.warn(f"{name} sums to {total:g}, where 1 is expected; its shares are scaled to fit", inputs.source)


def _check_constants(inputs: Inputs, log: Log) -> None:
    delay = inputs.values("MDT").item()
    if delay <= 0:
        log.error(f"MDT is {delay:g}; the migration delay time must be above 0 years", inputs.source)
    people = inputs.values("POP0").item()
    if 0 < people < _FEW_PEOPLE and abs(people - round(people)) > 1e-4:
        log.warn(f"POP0 is {people:g}, which has part of a person; the unit is persons, not thousands", inputs.source)
    if inputs.values("DLHAM")[OLDEST]:
        log.warn("DLHAM(5) is not used: nobody ages out of the oldest group", inputs.source)
    if inputs.values("DLHMBM")[OLDEST, MARRIED:].any():
        log.warn("DLHMBM gives births to wives over 65; its values run from age 18 up", inputs.source)
    if inputs.values("DLHDM")[YOUNGEST] > inputs.values("DLHDM")[OLDEST] > 0:
        log.warn("DLHDM is higher at 18-24 than over 65; its values run from age 18 up", inputs.source)
    if inputs.values("YSHARE") > 0 and not inputs.values("HSHARE")[:, MARRIED + 1 :].any():
        log.warn("there are youths (YSHARE), but HSHARE gives no household any children", inputs.source)


def _starting_labour_force(inputs: Inputs) -> float:
    now = STATE.named(np.zeros(STATE.size), jit=False)
    c = CONSTANTS.named(inputs.vector[: CONSTANTS.size], jit=False)
    for age, rates in enumerate(inputs.values("DLFLP").T):
        now.DLFLP[age] = np.interp(inputs.start, inputs.dates["DLFLP"], rates)
    with np.errstate(all="ignore"):
        kernel.populate(now, c)
        kernel.count(now, c)
    return float(now.DTL)


def _check_jobs(inputs: Inputs, log: Log) -> None:
    """Warn of jobs that do not suit the people at the start, or that leap or end too soon."""
    people = inputs.values("POP0").item()
    jobs = np.interp(inputs.start, inputs.dates["JOBS"], inputs.values("JOBS"))
    there_are = f"there are {jobs:,.0f} JOBS in {inputs.start}"
    if not people / 10 <= jobs <= people:
        cause = f"{there_are} for a POP0 of {people:,.0f}; the units are jobs and persons, not thousands"
        log.warn(cause, inputs.source)
    elif inputs.dates["DLFLP"]:
        workers = _starting_labour_force(inputs)
        mismatch = f"{there_are} for a labour force of {workers:,.0f}, which comes from POP0, DLMLP and DLFLP"
        if jobs > workers:
            log.warn(f"{mismatch}; with more jobs than workers, the run begins with a rush of migrants", inputs.source)
        elif jobs < workers / 2:
            log.warn(f"{mismatch}; with most workers unemployed, the run begins with an exodus", inputs.source)
    _check_beginning("JOBS", inputs, log)
    if len(inputs.dates["JOBS"]) > 1:  # one row alone says that the jobs are level
        _check_leaps("JOBS", inputs, log)
        _check_ending("JOBS", inputs, log)


def _check_target(inputs: Inputs, log: Log) -> None:
    """A target must reach past the start, set out from POP0, and neither leap nor end too soon."""
    dates = inputs.dates["TARGET"]
    if dates[-1] <= inputs.start:
        raise refusal(f"the target ends in {spell(dates[-1])}, but the run starts in {inputs.start}", inputs.source)
    people = inputs.values("POP0").item()
    first = np.interp(inputs.start, dates, inputs.values("TARGET"))
    if dates[0] <= inputs.start and abs(first - people) > 0.01 * abs(people):
        cause = f"the target is {first:,.0f} persons in {inputs.start}, but it must set out from POP0, {people:,.0f}"
        log.warn(cause, inputs.source)
    elif not people / _SLIPPED_DIGIT <= first <= people * _SLIPPED_DIGIT:
        cause = f"the first target is {first:,.0f} for a POP0 of {people:,.0f}; the unit is persons, not thousands"
        log.warn(cause, inputs.source)
    if inputs.dates["JOBS"]:
        log.note("There is a target, so the jobs are solved for, and the JOBS that are given are not used.")
    _check_leaps("TARGET", inputs, log)
    _check_ending("TARGET", inputs, log)


def _check_beginning(name: str, inputs: Inputs, log: Log) -> None:
    first = inputs.dates[name][0]
    if first > inputs.start:
        cause = f"{name} begins in {spell(first)}, after START, and is held level back from there to {inputs.start}"
        log.warn(cause, inputs.source)


def _check_ending(name: str, inputs: Inputs, log: Log) -> None:
    last = inputs.dates[name][-1]
    if last < inputs.end:
        log.warn(f"{name} ends in {spell(last)}, and is held level from there to {inputs.end}", inputs.source)


def _check_leaps(name: str, inputs: Inputs, log: Log) -> None:
    """Report the first pair of neighbouring rows that are too far apart to be right."""
    rows = zip(inputs.dates[name], inputs.values(name).tolist(), strict=True)
    for (then, before), (date, after) in pairwise(rows):
        smaller, larger = sorted((before, after))
        if smaller > 0 and larger > _SLIPPED_DIGIT * smaller:
            hint = "is a digit lost or added?"
            if larger > _OTHER_UNIT * smaller:
                hint = f"the unit is {GIVEN[name].unit}, not thousands"
            leap = f"{name} goes from {before:,.0f} in {spell(then)} to {after:,.0f} in {spell(date)}"
            log.warn(f"{leap}; {hint}", inputs.source)
            return
