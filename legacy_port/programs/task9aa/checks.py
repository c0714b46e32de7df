"""Inputs that cannot be right, or that have no effect. Cards, tables and settings all come through here."""

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.core.cohorts import AGES, RACES, SEXES
from legacy_port.programs.core.context import Context
from legacy_port.programs.task9aa.coefficients import (
    FIELDS,
    NEVER_READ,
    OPERATIONS_MIGRANTS,
    SECONDARY_MIGRANTS,
    STARTING_MIGRANTS,
)
from legacy_port.programs.task9aa.inputs import Inputs
from legacy_port.programs.task9aa.kernel import NATIVE, STAYERS, Fix
from legacy_port.programs.task9aa.variables import RESIDENTS, SKILLS

_UNDER_10 = slice(0, 2)
_FROM_5_TO_39 = slice(1, 8)
_FROM_55 = slice(11, None)

_SHARES_SLACK = 0.02
"""How far from 1 some shares may sum. The report's, rounded to three places, are within .01."""
_FEWEST_PEOPLE = 50
_FEWEST_PEOPLE_IN_FRACTIONS = 2000
"""Below this, a population in fractions is more likely a city in thousands than a village that was estimated."""
_MOST_JOBS_A_HEAD = 50
"""The report's extreme case, Yakutat, has under 20."""
_CHILDREN_A_WOMAN = (1, 10)

_KENAIS_PEOPLE = 6097
_KENAIS_FIRST_FACTORS = (1.332, 1.540, 1.390)


@np.errstate(all="ignore")  # absurd inputs overflow here too, and the run reports that
def check(inputs: Inputs, log: Log) -> None:
    """Refuse a shape that cannot be run, and warn of all that is doubtful in the inputs as a whole."""
    inputs.settle()
    _check_population(inputs, log)
    _check_left_out(inputs, log)
    _check_vital_rates(inputs, log)
    _check_labour(inputs, log)
    _check_jobs(inputs, log)
    _check_added_cycles(inputs, log)
    _check_shares(inputs, log)
    _check_migrants(inputs, log)
    _check_unread(inputs, log)


def check_single_run(inputs: Inputs, context: Context) -> None:
    """Warn of inputs that this run does not read, though a sweep from the same inputs might."""
    if not context.mends(Fix.SECONDARY_TURNOVER) and (inputs["SOMR"] != inputs["OMR"]).any():
        context.log.warn("SOMR differs from OMR, but is not read without --fix secondary-turnover")
    for multiplier, share in (("CEMLTI", "ENCLV"), ("EMULTI", "OENCLV")):
        if inputs[multiplier] and not inputs[share]:
            context.log.warn(f"{multiplier} has no effect while {share}, the share of jobs in an enclave, is 0")


def _projected(inputs: Inputs, name: str) -> Floats:
    """The part of a cohort array that AL, SL and RL leave in."""
    return inputs[name][: inputs.whole("AL"), : inputs.whole("SL"), : inputs.whole("RL")]


def _mostly_fractions(counts: Floats) -> bool:
    given = counts[counts != 0]
    return bool(np.count_nonzero(given % 1) > given.size / 2)


def _check_population(inputs: Inputs, log: Log) -> None:
    """Warn of a population in the wrong unit or with a total among its ages, and of a doubtful MIGR."""
    people = inputs["POP"]
    total = people.sum()
    if total < _FEWEST_PEOPLE or (total < _FEWEST_PEOPLE_IN_FRACTIONS and _mostly_fractions(people)):
        log.warn(f"POP sums to only {total:.6g}; the unit is persons, not thousands or shares")
        return
    for sex, name in enumerate(SEXES[: inputs.whole("SL")]):
        if not people[:, sex].any():
            log.warn(f"POP has no {name}s at all")
    for sex, race in np.ndindex(len(SEXES), len(RACES)):
        by_age = people[:, sex, race]
        largest = by_age.max()
        if largest >= _FEWEST_PEOPLE and np.count_nonzero(by_age) > 3 and abs(by_age.sum() - 2 * largest) <= 1:
            cohort = f"POP({by_age.argmax() + 1},{sex + 1},{race + 1})"
            log.warn(f"{cohort} is {largest:g}, the sum of the other ages; is it a total?")
    if 0 < inputs.whole("BASEYR") < 1000:
        log.warn(f"BASEYR is {inputs.whole('BASEYR')}; give the whole year, as in 1960")
    if (people * inputs["MIGR"]).sum() < total / 2:
        log.warn("MIGR sends away over half of the people in each cycle; it is 1 plus the net rate, not the rate")
    another_place = abs(total - _KENAIS_PEOPLE) > _KENAIS_PEOPLE / 10
    if another_place and tuple(inputs["MIGR"][: len(_KENAIS_FIRST_FACTORS), 0, 0]) == _KENAIS_FIRST_FACTORS:
        log.note("MIGR is still Kenai's of the 1960s, which grows the baseline by a third every five years.")


def _check_left_out(inputs: Inputs, log: Log) -> None:
    for name in ("POP", *STARTING_MIGRANTS):
        left_out = inputs[name].sum() - _projected(inputs, name).sum()
        if left_out >= 0.5:
            shape = ", ".join(f"{bound} is {inputs.whole(bound)}" for bound in ("AL", "SL", "RL"))
            log.warn(f"{shape}, so {left_out:,.0f} of the people in {name} are in no total")


def _check_vital_rates(inputs: Inputs, log: Log) -> None:
    """Rates for one year, rates of death, and rows that have slipped. A race with no people is passed over."""
    fewest, most = _CHILDREN_A_WOMAN
    for race, name in enumerate(RACES[: inputs.whole("RL")]):
        if not inputs["POP"][..., race].any():
            continue
        fertility = inputs["FR"][:, race]
        survival = inputs["SR"][..., race]
        if not fewest <= fertility.sum() <= most:
            log.warn(
                f"FR gives {name} women {fertility.sum():.3g} children each, where {fewest} to {most} is expected; "
                "the unit is births per woman in five years"
            )
        if fertility[0] or fertility[_FROM_55].any():
            log.warn(f"FR has births to {name} women under 5 or from 55 on; have its rows slipped?")
        if survival[_FROM_5_TO_39].mean() < 0.8:
            log.warn(
                f"SR averages {survival[_FROM_5_TO_39].mean():.3g} for {name}s aged 5-39; "
                "it is the share who survive five years, not the share who die"
            )
        if inputs.whole("AL") == len(AGES) and survival[-1].min() > 0.93:
            log.warn(
                f"SR is {survival[-1].min():.3g} or more for {name}s from 65 on; it is for five years, not for one"
            )


def _check_labour(inputs: Inputs, log: Log) -> None:
    """Warn of rates of participation, unemployment and response that cannot be what is meant."""
    if inputs["LFPR"][_UNDER_10].any():
        log.warn("LFPR has children under 10 in the labour force; have its rows slipped?")
    labour_force = inputs["POP"] * inputs["LFPR"]
    if labour_force.sum() > 0:
        unemployment = (labour_force * inputs["UR"]).sum() / labour_force.sum()
        if unemployment > 0.7:
            log.warn(f"UR leaves {unemployment:.0%} of the labour force unemployed; is it the share who have jobs?")
    elif inputs["POP"].any():
        log.warn("LFPR leaves nobody in the labour force")
    for name in ("CONSLB", "OPLBR"):
        for status, residents in enumerate(RESIDENTS):
            both = inputs[name][status].sum()
            if both > 1 + 1e-9:
                log.warn(
                    f"{name}({status + 1},1) and {name}({status + 1},2) sum to {both:g}, so residents who are "
                    f"{residents} can take more jobs than there are of them"
                )


def _check_jobs(inputs: Inputs, log: Log) -> None:
    cycles = inputs.whole("TL")
    people = inputs["POP"].sum()
    for name in ("CONDEM", "OPDEM"):
        jobs = inputs[name][:cycles]
        most = jobs.sum(axis=1).max()
        if 0 < most < 10 and _mostly_fractions(jobs):
            log.warn(f"{name} is at most {most:g} in a cycle; the unit is jobs, not thousands")
        elif people >= _FEWEST_PEOPLE and most > _MOST_JOBS_A_HEAD * people:
            log.warn(f"{name} reaches {most:,.0f} jobs for {people:,.0f} people in POP; are both counted singly?")
    has_revenue = inputs["REV"][:cycles].any()
    if has_revenue and not inputs["EMPCT"]:
        log.warn("REV has no effect while EMPCT, the jobs that a dollar pays for, is 0")
    if inputs["EMPCT"] and not has_revenue:
        log.warn("EMPCT has no effect while REV is 0 in every cycle")


def _check_added_cycles(inputs: Inputs, log: Log) -> None:
    """Cycles that a setting of TL has added have no jobs but those that other settings give them."""
    supplied = inputs.supplied
    cycles = inputs.whole("TL")
    if cycles <= supplied:
        return
    if not (inputs["CONDEM"][supplied:cycles].any() or inputs["OPDEM"][supplied:cycles].any()):
        log.warn(
            f"TL is {cycles}, but the jobs end with cycle {supplied}, so the project closes then; "
            f"to keep it going set CONDEM and OPDEM after TL, as in OPDEM({supplied + 1}:{cycles},1)"
        )
    for name in ("CONDEM", "OPDEM"):
        added = inputs[name][supplied:cycles]
        for skill, kind in enumerate(SKILLS):
            if added.any() and not added[:, skill].any() and inputs[name][supplied - 1, skill]:
                log.warn(
                    f"{name}({supplied + 1}:{cycles},{skill + 1}) is 0, so the {kind} jobs end with cycle {supplied}"
                )


def _check_shares(inputs: Inputs, log: Log) -> None:
    for name in ("SXR", "IMGWAS", "SIMGWS", "OIMGWS", "SOMGWS"):
        total = inputs[name].sum()
        if abs(total - 1) > _SHARES_SLACK:
            log.warn(f"{name} sums to {total:g}, where 1 is expected ({FIELDS[name].meaning})")
    for name in ("CSPAS", "SCSPAS", "OSPAS", "SOSPAS"):
        total = inputs[name].sum()
        if total > 1 + _SHARES_SLACK:
            log.warn(f"{name} sums to {total:g}, so a worker brings more than one spouse")


def _check_migrants(inputs: Inputs, log: Log) -> None:
    if inputs["OIMGW"].any():
        both = inputs["ALPHA"] + inputs["BETA"]
        if abs(both - 1) > _SHARES_SLACK:
            log.warn(f"ALPHA and BETA sum to {both:g}, so only that share of the starting OIMGW is offered jobs")
    for workers, *families in (OPERATIONS_MIGRANTS, SECONDARY_MIGRANTS):
        for name in families:
            if inputs[name].any() and not inputs[workers].any():
                log.warn(f"{name} has families at the start, but {workers} has no workers")
    if not inputs["OMR"][..., NATIVE].any():
        for name in ("OIMGWS", "SOMGWS", *STARTING_MIGRANTS):
            if inputs[name][..., NATIVE].any():
                log.warn(f"{name} has Native migrants, but OMR is 0 for Natives, so that none of them stays a cycle")


def _check_unread(inputs: Inputs, log: Log) -> None:
    for name in NEVER_READ:
        if inputs[name]:
            log.warn(f"{name} has no effect: the program computes it before reading it")
    if inputs["OPLBR"][STAYERS].any():
        log.warn("OPLBR(4,1) and OPLBR(4,2) have no effect: the program replaces them with ALPHA and BETA")
