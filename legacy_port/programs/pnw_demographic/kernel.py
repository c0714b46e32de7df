"""The demographic sector's arithmetic, a quarter at a time.

The report's equations have no numbers, so each is cited by the name that it sets, as in ``# eq DLHAR``. A statement
without a citation is our reading of the report's words.

``now`` is the state at one date and ``c`` holds the constants. DLH counts adults, two to a couple, and is flat,
with index ``SIZES * age + size``. Every rate is per year and is worked out from the state at the start of the
quarter. Each flow is taken from one place and added to another, or to the births, deaths or migration.
"""

import math
from enum import IntEnum
from typing import NamedTuple

from legacy_port.arrays import Flags, Floats, Integers
from legacy_port.programs.core.block import Named

QUARTERS = 4
DT = 1 / QUARTERS
AGES = 5
SIZES = 6
CELLS = AGES * SIZES
YOUNGEST, OLDEST = 0, AGES - 1
SINGLE, MARRIED, LARGEST = 0, 1, SIZES - 1

# Bits of the number that ``simulate`` returns.
NOT_FINITE, YOUTHS_BELOW_ZERO, ADULTS_BELOW_ZERO = 1, 2, 4

RESIDUE = -1e-6
"""A cell that is emptied may be left this far below zero by rounding alone."""
EMPTIED = 1e-9
"""If no more than this share of some people is left after a quarter, what is left is rounding residue."""


class Fix(IntEnum):
    """The faults, which ``faults.py`` describes."""

    UNEMPLOYMENT_BALANCE = 0
    MIGRANT_WORKERS = 1
    MATURATION = 2
    NEGATIVE_COHORTS = 3


class Series(NamedTuple):
    """A time-dependent table, and where each step falls in it."""

    values: Floats
    """(date, column), as a view of the inputs."""
    before: Integers
    after: Integers
    share: Floats
    """How far the step lies from the row ``before`` to the row ``after``."""


class Natural(NamedTuple):
    """Births, and deaths of all ages, per year."""

    births: float
    deaths: float


class Migrant(NamedTuple):
    """The people that one unit of DLTMR moves."""

    adults: float
    youths: float


def look_up(series: Series, step: int, column: int) -> float:
    """A table function: straight lines between the dates, and level outside them (Introduction)."""
    earlier: float = series.values[series.before[step], column]
    later: float = series.values[series.after[step], column]
    share: float = series.share[step]
    return earlier + share * (later - earlier)


def aim(target: Series, step: int, c: Named) -> float:
    """The population that is wanted at the end of a step (Figure 13)."""
    if target.before[step] >= 0:  # the target's first date has passed
        return look_up(target, step, 0)
    first = target.values[target.after[step], 0]
    on_the_way: float = c.POP0 + target.share[step] * (first - c.POP0)
    return on_the_way


def total(values: Floats, first: int, count: int) -> float:
    """The sum of some neighbouring values."""
    subtotal = 0.0
    for i in range(first, first + count):
        subtotal += values[i]
    return subtotal


def children(size: int) -> int:
    """The children in a size of household. Four or more count as four."""
    return max(size - MARRIED, 0)


def populate(now: Named, c: Named) -> None:
    """The starting population, spread over the array (Figure 9). The shares are scaled so that nobody is lost."""
    now.DC = c.POP0 * c.YSHARE
    adults = (c.POP0 - now.DC) / total(c.ASHARE, 0, AGES)
    for age in range(AGES):
        age_group = adults * c.ASHARE[age] / total(c.HSHARE, SIZES * age, SIZES)
        for size in range(SIZES):
            i = SIZES * age + size
            now.DLH[i] = age_group * c.HSHARE[i]


def participation(now: Named, c: Named, age: int) -> float:
    """The share of an age group in the labour force (equation DTL). Half of the group are women."""
    share: float = 0.5 * now.DLFLP[age] + 0.5 * c.DLMLP[age]  # eq DTL
    return share


def count(now: Named, c: Named) -> None:
    """The population, its households and its labour force (Figures 9 and 11)."""
    adults = 0.0
    singles = 0.0
    adult_workers = 0.0
    for age in range(AGES):
        now.DLHAT[age] = total(now.DLH, SIZES * age, SIZES)  # eq DLHNMR
        adults += now.DLHAT[age]
        singles += now.DLH[SIZES * age + SINGLE]
        adult_workers += participation(now, c, age) * now.DLHAT[age]  # eq DTL
    now.POP = now.DC + adults
    now.HOUSEHOLDS = singles + 0.5 * (adults - singles)
    now.DTL = now.DC * c.DCLFD * c.DCLFPR + adult_workers  # eq DTL


def natural_flows(now: Named, c: Named, fixes: Flags) -> Natural:
    """Ageing, marriages and births, deaths, and children who come of age (Figure 10)."""
    DLH, DLHAR, DLHMBR, DLHDR, DLHMR = now.DLH, now.DLHAR, now.DLHMBR, now.DLHDR, now.DLHMR
    parents = 0.0
    adult_deaths = 0.0
    for age in range(AGES):
        if age < OLDEST:  # there is an older group to move to
            DLHAM = c.DLHAM[age]
        else:  # nobody ages out of the oldest group
            DLHAM = 0.0
        parents_of_this_age = 0.0
        deaths_of_this_age = 0.0
        for size in range(SIZES):
            i = SIZES * age + size
            DLHAR[i] = DLHAM * DLH[i]  # eq DLHAR
            DLHMBR[i] = c.DLHMBM[i] * DLH[i]  # eq DLHMBR
            DLHDR[i] = c.DLHDM[age] * DLH[i]  # eq DLHDR
            if fixes[Fix.MATURATION]:  # each of a household's children may turn 18
                DLHMR[i] = children(size) * c.DLCMRM * DLH[i]  # eq DLHMR
            else:  # a household with children loses them at the rate of one child
                DLHMR[i] = min(children(size), 1) * c.DLCMRM * DLH[i]  # eq DLHMR
            deaths_of_this_age += DLHDR[i]
            if size != SINGLE:  # couples move up a size by a birth, and singles by marrying
                parents_of_this_age += DLHMBR[i]
        parents += parents_of_this_age
        adult_deaths += deaths_of_this_age
    births = 0.5 * parents  # eq DLHMBR: a child has two parents
    deaths = adult_deaths + c.DCDM * now.DC  # eq DLHDR: youths die too
    return Natural(births, deaths)


def one_migrant(now: Named, c: Named, fixes: Flags) -> Migrant:
    """Who moves for one unit of DLTMR (equation DLHNMR). DLHNMR is left holding each cell's share of the adults.

    Youths move with their households: DC is shared among those in proportion to their children.
    """
    DLH, DLHNMR = now.DLH, now.DLHNMR
    all_factors = total(c.DLNMAF, 0, AGES)
    children_at_home = 0.0
    children_moving = 0.0
    adult_workers = 0.0
    for age in range(AGES):
        share_of_age = c.DLNMAF[age] / all_factors
        if now.DLHAT[age] != 0:  # migrants have the sizes of household of their age group
            per_resident = share_of_age / now.DLHAT[age]  # eq DLHNMR
        else:  # the age group is empty
            per_resident = 0.0
        children_of_age = 0.0
        for size in range(SIZES):
            i = SIZES * age + size
            DLHNMR[i] = per_resident * DLH[i]  # eq DLHNMR
            children_of_age += children(size) * DLH[i]
        if now.DLHAT[age] == 0:  # migrants to an empty age group are single
            DLHNMR[SIZES * age + SINGLE] = share_of_age
        children_at_home += children_of_age
        children_moving += per_resident * children_of_age
        adult_workers += participation(now, c, age) * share_of_age

    if children_at_home != 0:  # youths move with their households
        youths_per_adult = now.DC * children_moving / children_at_home
    else:  # no household has children
        youths_per_adult = 0.0
    if fixes[Fix.MIGRANT_WORKERS]:  # as many move as bring one worker
        adults = 1 / (adult_workers + youths_per_adult * c.DCLFD * c.DCLFPR)
    else:  # one adult moves for each worker who is wanted
        adults = 1.0
    return Migrant(adults, adults * youths_per_adult)


def stop_at_zero(now: Named, c: Named, migration: float) -> float:
    """No more leave a cell than its other flows leave in it (``--fix negative-cohorts``). Returns the net migration."""
    overdrawn = False
    adults = 0.0
    children_at_home = 0.0
    children_moving = 0.0
    for age in range(AGES):
        for size in range(SIZES):
            i = SIZES * age + size
            free_to_leave = now.DLH[i] / DT - now.DLHDR[i] - now.DLHAR[i] - now.DLHMR[i]
            if size < LARGEST:  # a marriage or a birth takes people from this cell too
                free_to_leave -= now.DLHMBR[i]
            if free_to_leave + now.DLHNMR[i] < 0:  # more would leave than there are
                now.DLHNMR[i] = 0.0 - free_to_leave
                overdrawn = True
            adults += now.DLHNMR[i]
            children_at_home += children(size) * now.DLH[i]
            children_moving += children(size) * now.DLHNMR[i]
    if overdrawn and children_at_home != 0:  # youths stay with the households that stay
        now.DCNMR = now.DC * children_moving / children_at_home
    youths_free_to_leave = now.DC * (1 / DT - c.DCDM - c.DLCMRM)
    if youths_free_to_leave + now.DCNMR < 0:  # more youths would leave than there are
        now.DCNMR = 0.0 - youths_free_to_leave
        overdrawn = True
    if overdrawn:  # fewer leave than DLTMR asks for
        migration = adults + now.DCNMR
    return migration


def migrate(now: Named, c: Named, fixes: Flags, solve: bool, wanted: float) -> float:
    """The net migration of all ages, per year (equations DLTMR and DLHNMR).

    To ``solve`` is to set JOBS so that this comes to ``wanted``. It is linear in JOBS, so no search is needed.
    """
    migrant = one_migrant(now, c, fixes)
    if fixes[Fix.UNEMPLOYMENT_BALANCE]:  # migration stops when unemployment is SRUNE
        labour_per_job = 1 / (1 - c.SRUNE)
    else:  # it stops when the unemployed are SRUNE times the jobs
        labour_per_job = 1 + c.SRUNE  # eq DLTMR
    if solve:  # the population is to follow a target
        labour_wanted = now.DTL + c.MDT * wanted / (migrant.adults + migrant.youths)  # eq DLTMR: turned round
        now.JOBS = labour_wanted / labour_per_job  # eq DLTMR: turned round
    now.UNEMP = 1 - now.JOBS / now.DTL
    now.DLTMR = (now.JOBS * labour_per_job - now.DTL) / c.MDT  # eq DLTMR
    now.DCNMR = now.DLTMR * migrant.youths
    adults = now.DLTMR * migrant.adults
    for i in range(CELLS):
        now.DLHNMR[i] = now.DLHNMR[i] * adults  # eq DLHNMR
    migration: float = adults + now.DCNMR
    if fixes[Fix.NEGATIVE_COHORTS] and now.DLTMR < 0:  # people are leaving, and may not overdraw a cell
        migration = stop_at_zero(now, c, migration)
    return migration


def is_residue(left: float, before: float) -> bool:
    """Whether what is left of some people after a quarter is only the rounding of their all having gone."""
    return left != 0 and abs(left) <= EMPTIED * abs(before)


def advance(now: Named, c: Named, fixes: Flags, births: float) -> None:
    """The flows are applied for a quarter (Figure 10)."""
    DLH, DLHAR, DLHMBR, DLHMR = now.DLH, now.DLHAR, now.DLHMBR, now.DLHMR
    coming_of_age = c.DLCMRM * now.DC
    for age in range(AGES):
        for size in range(SIZES):
            i = SIZES * age + size
            change = now.DLHNMR[i] - now.DLHDR[i] - DLHAR[i] - DLHMR[i]
            if age > YOUNGEST:  # people age in from the group below
                change += DLHAR[i - SIZES]
            elif size == SINGLE:  # youths come of age as singles
                change += coming_of_age
            if size > SINGLE:  # people marry, or have a child, and come from the size below
                change += DLHMBR[i - 1]
            if size < LARGEST:  # people come from and go to the size above; the largest size stays the largest
                change += DLHMR[i + 1] - DLHMBR[i]
            before = DLH[i]
            DLH[i] = before + DT * change
            if fixes[Fix.NEGATIVE_COHORTS] and is_residue(DLH[i], before):  # the cell has been emptied
                DLH[i] = 0.0
    before = now.DC
    now.DC = before + DT * (births + now.DCNMR - c.DCDM * before - coming_of_age)
    if fixes[Fix.NEGATIVE_COHORTS] and is_residue(now.DC, before):  # every youth has gone
        now.DC = 0.0


def troubles(now: Named) -> int:
    """A bit for each thing that is wrong with the state."""
    found = 0
    if not math.isfinite(now.POP + now.UNEMP + now.DLTMR + now.DCNMR):  # a division by zero, or an overflow
        found |= NOT_FINITE
    if now.DC < RESIDUE:  # the youths are overdrawn
        found |= YOUTHS_BELOW_ZERO
    overdrawn = False
    for i in range(CELLS):
        overdrawn |= now.DLH[i] < RESIDUE
    if overdrawn:  # DLHNMR then divides by a total whose parts cancel, which magnifies rounding residue
        found |= ADULTS_BELOW_ZERO
    return found


def simulate(
    now: Named,
    row: Floats,
    c: Named,
    jobs: Series,
    women: Series,
    target: Series,
    fixes: Flags,
    kept: Integers,
    slots: Integers,
    out: Floats,
) -> int:
    """One run (Figure 7). Returns the bits of its troubles.

    ``row`` is the memory of ``now``; its words ``kept`` go to ``out[:, slots[step]]`` unless that is -1. The jobs
    are solved for if the target has any rows. At the last date they keep up the last quarter's growth.
    """
    solve = len(target.values) > 0
    last = len(slots) - 1
    trouble = 0
    growth = 0.0
    populate(now, c)
    for step in range(len(slots)):
        for age in range(AGES):
            now.DLFLP[age] = look_up(women, step, age)
        count(now, c)
        natural = natural_flows(now, c, fixes)
        if not solve:  # the jobs are given
            now.JOBS = look_up(jobs, step, 0)
        elif step < last:  # the jobs must bring the population to its target
            growth = (aim(target, step, c) - now.POP) / DT
        migration = migrate(now, c, fixes, solve, growth - natural.births + natural.deaths)
        trouble |= troubles(now)

        slot = slots[step]
        if slot >= 0:  # this date is recorded
            for k in range(len(kept)):
                out[k, slot] = row[kept[k]]
        if slot >= 0 or step == 0:  # the flows are added up afresh from here
            now.BIRTHS = 0.0
            now.DEATHS = 0.0
            now.MIGRATION = 0.0
        now.BIRTHS += DT * natural.births
        now.DEATHS += DT * natural.deaths
        now.MIGRATION += DT * migration
        advance(now, c, fixes, natural.births)
    return trouble


def run_many(
    vector: Floats,
    places: Integers,
    values: Floats,
    out: Floats,
    trouble: Integers,
    now: Named,
    row: Floats,
    c: Named,
    jobs: Series,
    women: Series,
    target: Series,
    fixes: Flags,
    kept: Integers,
    slots: Integers,
) -> None:
    """One run for each row of ``values``. ``c`` and the three tables are views of ``vector``."""
    for run in range(len(values)):
        for k in range(len(places)):
            vector[places[k]] = values[run, k]
        trouble[run] = simulate(now, row, c, jobs, women, target, fixes, kept, slots, out[run])
