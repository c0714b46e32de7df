"""The demographic sector's arithmetic, a quarter at a time. The report's equations have names and no numbers.

``now`` is the state at one date and ``c`` holds the constants. DLH counts adults, two to a couple, and is flat,
with index ``6 * age + size``. Every rate is per year and is worked out from the state at the start of the
quarter. Each flow is taken from one place and added to another, or to the births, deaths or migration.
"""

import math
from typing import NamedTuple

from legacy_port.arrays import Flags, Floats, Integers
from legacy_port.programs.core.block import Named

QUARTERS = 4
DT = 1 / QUARTERS
AGES = 5
SIZES = 6
CELLS = AGES * SIZES
SINGLE, MARRIED, LARGEST = 0, 1, SIZES - 1

# Places in the array of fixes.
UNEMPLOYMENT_BALANCE, MIGRANT_WORKERS, MATURATION = range(3)

# Bits of the number that ``simulate`` returns.
NOT_FINITE, BELOW_ZERO = 1, 2

RESIDUE = -1e-6
"""A cell that is emptied may be left this far below zero by rounding alone."""


class Series(NamedTuple):
    """A time-dependent table, and where each step falls in it."""

    values: Floats
    """(date, column), as a view of the inputs."""
    before: Integers
    after: Integers
    share: Floats
    """How far the step lies from the row ``before`` to the row ``after``."""


def look_up(series: Series, step: int, column: int) -> float:
    """A table function: straight lines between the dates, and level outside them."""
    first, last = series.values[series.before[step], column], series.values[series.after[step], column]
    return first + series.share[step] * (last - first)  # type: ignore[no-any-return]


def aim(target: Series, step: int, c: Named) -> float:
    """The target at the end of a step. It sets out from the starting population."""
    if target.before[step] < 0:
        return c.POP0 + target.share[step] * (target.values[target.after[step], 0] - c.POP0)  # type: ignore[no-any-return]
    return look_up(target, step, 0)


def total(values: Floats, first: int, count: int) -> float:
    """The sum of some neighbouring values."""
    result = 0.0
    for i in range(first, first + count):
        result += values[i]
    return result


def children(size: int) -> int:
    """The children in a size of household. Four or more count as four."""
    return max(size - MARRIED, 0)


def populate(now: Named, c: Named) -> None:
    """Spread the starting population over the array. The shares are scaled to add up, so that nobody is lost."""
    now.DC = c.POP0 * c.YSHARE
    adults = (c.POP0 - now.DC) / total(c.ASHARE, 0, AGES)
    for age in range(AGES):
        group = adults * c.ASHARE[age] / total(c.HSHARE, SIZES * age, SIZES)
        for i in range(SIZES * age, SIZES * age + SIZES):
            now.DLH[i] = group * c.HSHARE[i]


def participation(now: Named, c: Named, age: int) -> float:
    """The share of an age group in the labour force. Half of it are women."""
    return 0.5 * now.DLFLP[age] + 0.5 * c.DLMLP[age]  # type: ignore[no-any-return]


def count(now: Named, c: Named) -> None:
    """DLHAT and DTL, with the population and its households."""
    adults = singles = workers = 0.0
    for age in range(AGES):
        group = total(now.DLH, SIZES * age, SIZES)
        now.DLHAT[age] = group
        adults += group
        singles += now.DLH[SIZES * age]
        workers += participation(now, c, age) * group
    now.POP = now.DC + adults
    now.HOUSEHOLDS = singles + 0.5 * (adults - singles)
    now.DTL = now.DC * c.DCLFD * c.DCLFPR + workers


def natural_flows(now: Named, c: Named, fixes: Flags) -> tuple[float, float]:
    """DLHAR, DLHMBR, DLHDR and DLHMR. Returns the births and the deaths of all ages, per year."""
    people, moving, dying, maturing, ageing = now.DLH, now.DLHMBR, now.DLHDR, now.DLHMR, now.DLHAR
    parents = deaths = 0.0
    for age in range(AGES):
        older = c.DLHAM[age] if age < AGES - 1 else 0.0
        new_parents = dead = 0.0
        for size in range(SIZES):
            i = SIZES * age + size
            ageing[i] = older * people[i]
            moving[i] = c.DLHMBM[i] * people[i]
            dying[i] = c.DLHDM[age] * people[i]
            leaving = children(size) if fixes[MATURATION] else min(children(size), 1)
            maturing[i] = leaving * c.DLCMRM * people[i]
            dead += dying[i]
            if size != SINGLE:
                new_parents += moving[i]
        parents += new_parents
        deaths += dead
    return 0.5 * parents, deaths + c.DCDM * now.DC


def one_migrant(now: Named, c: Named, fixes: Flags) -> tuple[float, float]:
    """Put in DLHNMR the adults that one unit of DLTMR brings, less a factor. Returns that and the youths.

    Migrants have the sizes of household of their age group, or are single if it is empty. Youths move with
    their households: DC is shared among those in proportion to their children.
    """
    whole = total(c.DLNMAF, 0, AGES)
    at_home = moving = workers = 0.0
    for age in range(AGES):
        share, group = c.DLNMAF[age] / whole, now.DLHAT[age]
        each = share / group if group != 0 else 0.0
        theirs = 0.0
        for size in range(SIZES):
            i = SIZES * age + size
            now.DLHNMR[i] = each * now.DLH[i]
            theirs += children(size) * now.DLH[i]
        if group == 0:
            now.DLHNMR[SIZES * age] = share
        at_home += theirs
        moving += each * theirs
        workers += participation(now, c, age) * share
    youths = now.DC * moving / at_home if at_home != 0 else 0.0
    factor = 1 / (workers + youths * c.DCLFD * c.DCLFPR) if fixes[MIGRANT_WORKERS] else 1.0
    return factor, factor * youths


def migrate(now: Named, c: Named, fixes: Flags, solve: bool, wanted: float) -> float:
    """DLTMR and DLHNMR. Returns the net migration of all ages, per year.

    To ``solve`` is to set JOBS so that this comes to ``wanted``. It is linear in JOBS, so no search is needed.
    """
    adults, youths = one_migrant(now, c, fixes)
    labour_per_job = 1 / (1 - c.SRUNE) if fixes[UNEMPLOYMENT_BALANCE] else 1 + c.SRUNE
    if solve:
        now.JOBS = (now.DTL + c.MDT * wanted / (adults + youths)) / labour_per_job
    now.UNEMP = 1 - now.JOBS / now.DTL
    now.DLTMR = (now.JOBS * labour_per_job - now.DTL) / c.MDT
    now.DCNMR = now.DLTMR * youths
    arriving = now.DLTMR * adults
    for i in range(CELLS):
        now.DLHNMR[i] *= arriving
    return arriving + now.DCNMR  # type: ignore[no-any-return]


def advance(now: Named, c: Named, births: float) -> None:
    """Apply the flows for a quarter (Figure 10). A birth leaves the largest size as it is."""
    people, moving, maturing, ageing = now.DLH, now.DLHMBR, now.DLHMR, now.DLHAR
    of_age = c.DLCMRM * now.DC
    for age in range(AGES):
        for size in range(SIZES):
            i = SIZES * age + size
            change = now.DLHNMR[i] - now.DLHDR[i] - ageing[i] - maturing[i]
            if age > 0:
                change += ageing[i - SIZES]
            elif size == SINGLE:
                change += of_age
            if size > SINGLE:
                change += moving[i - 1]
            if size < LARGEST:
                change += maturing[i + 1] - moving[i]
            people[i] += DT * change
    now.DC += DT * (births + now.DCNMR - c.DCDM * now.DC - of_age)


def troubles(now: Named) -> int:
    """A bit for each thing that is wrong with the state."""
    negative = now.DC < RESIDUE
    for i in range(CELLS):
        negative |= now.DLH[i] < RESIDUE
    finite = math.isfinite(now.POP + now.UNEMP + now.DLTMR + now.DCNMR)
    return (0 if finite else NOT_FINITE) | (BELOW_ZERO if negative else 0)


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
    """One run. ``row`` is the memory of ``now``; its words ``kept`` go to ``out[:, slots[step]]`` unless that is -1.

    The jobs are solved for if the target has any rows. At the last date they keep up the last quarter's growth.
    """
    solve, last = len(target.values) > 0, len(slots) - 1
    trouble, growth = 0, 0.0
    populate(now, c)
    for step in range(len(slots)):
        for age in range(AGES):
            now.DLFLP[age] = look_up(women, step, age)
        count(now, c)
        births, deaths = natural_flows(now, c, fixes)
        if not solve:
            now.JOBS = look_up(jobs, step, 0)
        elif step < last:
            growth = (aim(target, step, c) - now.POP) / DT
        migration = migrate(now, c, fixes, solve, growth - births + deaths)
        trouble |= troubles(now)
        if slots[step] >= 0:
            for k in range(len(kept)):
                out[k, slots[step]] = row[kept[k]]
        if slots[step] >= 0 or step == 0:
            now.BIRTHS = now.DEATHS = now.MIGRATION = 0.0
        now.BIRTHS += DT * births
        now.DEATHS += DT * deaths
        now.MIGRATION += DT * migration
        advance(now, c, births)
    return trouble


def simulate_many(
    vector: Floats,
    places: Integers,
    values: Floats,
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
    trouble: Integers,
) -> None:
    """One run for each row of ``values``. ``c`` and the three tables are views of ``vector``."""
    for run in range(len(values)):
        for k in range(len(places)):
            vector[places[k]] = values[run, k]
        trouble[run] = simulate(now, row, c, jobs, women, target, fixes, kept, slots, out[run])
