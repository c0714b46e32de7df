"""TASK9AA's arithmetic: one five-year cycle from the one before. Equation and line numbers are the 1979 report's.

``now`` is the state, which each cycle overwrites; ``c`` holds the coefficients, and ``jobs`` a cycle's demand.
variables.py and coefficients.py give the meaning and unit of every name in capitals.

A cohort array is flat. Cohort ``i`` is ``GROUPS * age + 2 * sex + race``, each counted from 0, so ``i - GROUPS`` is
the same people five years younger. That is the order in which the listing adds, and the order of every sum and
product is kept, since the last digits depend on it.
"""

import math
from collections.abc import Iterable
from enum import IntEnum, auto
from typing import NamedTuple, TypeAlias

from legacy_port.arrays import Flags, Floats, Integers
from legacy_port.programs.core.block import Named


class Fix(IntEnum):
    """The faults that ``--fix`` can mend. faults.py describes them."""

    MEMORY_OVERWRITE = 0
    TURNOVER_AGE = auto()
    DEPENDENTS_SURVIVAL = auto()
    BIRTHS_TWICE = auto()
    FIRST_CYCLE_HIRING = auto()
    UNSKILLED_DEMAND = auto()
    OPERATIONS_ENTRANTS = auto()
    SKILL_SHARES = auto()
    STAYERS_SKILLS = auto()
    GOVERNMENT_JOBS = auto()
    SECONDARY_TURNOVER = auto()
    ABSENT_LEAVERS = auto()
    ENCLAVE_EXCESS = auto()
    ENCLAVE_TWICE = auto()
    OLDEST_SURVIVORS = auto()
    OPENING_FLOOR = auto()
    DEPARTURE_FLOOR = auto()
    FAMILY_ORDER = auto()
    # These are mended in the inputs, before the kernel runs.
    OPERATIONS_RESPONSE = auto()
    DEVELOPMENT_RESPONSE = auto()
    DEVELOPMENT_MULTIPLIER = auto()
    UNEMPLOYMENT_RATE = auto()
    YOUNG_HUSBANDS = auto()
    DEVELOPMENT_WIVES = auto()


AGES = 14
SEXES = 2
RACES = 2
GROUPS = 4
"""The cohorts of one age: non-Native males, Native males, non-Native females, Native females."""
FEMALE = 2
"""How far after the males of an age and race the females lie."""
NON_NATIVE, NATIVE = range(RACES)
BOYS, GIRLS = range(SEXES)

SKILLS = 2
SKILLED, UNSKILLED = range(SKILLS)

# Places in a pool of labour. OUTSIDE is outside the labour force. Every pool begins with the residents.
EMPLOYED, OUTSIDE, UNEMPLOYED = range(3)
SPOUSES, DEPENDENTS, SECONDARY_STAYERS = range(3, 6)  # in the pools for secondary jobs, in the report's order
STAYERS = 3  # in the pool for operations jobs

ROUNDING = 1e-6
"""A number of people that should be zero may be this far from it by rounding alone."""
TOO_LARGE_TO_CANCEL = 1e10
"""When numbers of this size are meant to cancel, an input's last digits begin to show in the people who are left."""

# What can go wrong in a run.
OVERFLOWED = 1
BELOW_ZERO = 2
ON_RESIDUE = 4


class Included(NamedTuple):
    """What AL, SL and RL leave in, when that is not everyone. The other cohorts stay as they start."""

    ages: int
    sexes: int
    races: int
    groups: Integers
    cohorts: Integers


EVERYONE = ()
Shape: TypeAlias = Included | tuple[()]
"""The compiler knows a tuple's length, and so for ``EVERYONE`` the length of each loop, which doubles the speed."""


def ages(shape: Shape) -> int:
    """AL: how many age groups are projected."""
    if len(shape) == 0:  # everyone
        return AGES
    return shape.ages


def sexes(shape: Shape) -> int:
    """SL: how many sexes are projected."""
    if len(shape) == 0:  # everyone
        return SEXES
    return shape.sexes


def races(shape: Shape) -> int:
    """RL: how many races are projected."""
    if len(shape) == 0:  # everyone
        return RACES
    return shape.races


def groups(shape: Shape) -> Iterable[int]:
    """The cohorts of the youngest age that are projected."""
    if len(shape) == 0:  # everyone
        return range(GROUPS)
    return shape.groups


def cohorts(shape: Shape) -> Iterable[int]:
    """All the cohorts that are projected."""
    if len(shape) == 0:  # everyone
        return range(AGES * GROUPS)
    return shape.cohorts


def total(people: Floats, shape: Shape) -> float:
    """The sum over age, sex and race."""
    result = 0.0
    for i in cohorts(shape):
        result += people[i]
    return result


def oldest(shape: Shape) -> int:
    """The first cohort of the open-ended age group."""
    return GROUPS * (ages(shape) - 1)


def grow_older(people: Floats, shape: Shape) -> None:
    """Move everyone up an age group, and leave the youngest empty (lines 1690-1720, 3010-3080, 3960-3990)."""
    for group in groups(shape):
        i = oldest(shape) + group
        people[i] = people[i] + people[i - GROUPS]  # line 1690: the oldest group keeps its own as well
    for age in range(ages(shape) - 2, 0, -1):
        for group in groups(shape):
            i = GROUPS * age + group
            people[i] = people[i - GROUPS]
    for group in groups(shape):
        people[group] = 0.0


def willing(rates: Floats, pool: Floats, status: int, skill: int) -> float:
    """The residents of one status who would take a project job of one skill (eq D.2, eq O.3)."""
    supply: float = rates[SKILLS * status + skill] * pool[status]
    return supply


def secondary_supply(rates: Floats, pool: Floats) -> float:
    """The members of a pool who would take a secondary job (eq D.10, eq O.23)."""
    supply = 0.0
    for status in range(len(pool)):
        supply += rates[status] * pool[status]
    return supply


# The baseline: the people who would be there without the project.


def baseline_survivors(now: Named, c: Named, shape: Shape, fixes: Flags) -> None:
    """Births and survival without the project (eq B.1-B.3)."""
    BNN = 0.0
    BN = 0.0
    for age in range(ages(shape)):
        women = GROUPS * age + FEMALE
        BNN += now.POP[women + NON_NATIVE] * c.FR[RACES * age + NON_NATIVE]  # eq B.1, line 1570: non-Native births
        BN += now.POP[women + NATIVE] * c.FR[RACES * age + NATIVE]  # eq B.1, line 1580: Native births

    for i in cohorts(shape):
        now.SPOP[i] = now.POP[i] * c.SR[i]  # eq B.3, line 1660
    if fixes[Fix.OLDEST_SURVIVORS]:  # as in the report, nobody outlives the oldest group
        for group in groups(shape):
            now.SPOP[oldest(shape) + group] = 0.0  # eq B.3
    grow_older(now.SPOP, shape)
    for sex in range(sexes(shape)):
        now.SPOP[FEMALE * sex + NON_NATIVE] = BNN * now.SXR[sex]  # eq B.2, line 1730
        if races(shape) == RACES:  # Natives are projected
            now.SPOP[FEMALE * sex + NATIVE] = BN * now.SXR[sex]  # eq B.2, line 1730


def baseline(now: Named, c: Named, shape: Shape) -> None:
    """The baseline population: employed, outside the labour force, or unemployed (eq B.4-B.10)."""
    everyone = 0.0
    EMPLY = 0.0
    NLF = 0.0
    UNEMPLY = 0.0
    for i in cohorts(shape):
        now.POP[i] = now.SPOP[i] * c.MIGR[i]  # eq B.4
        everyone += now.POP[i]  # eq B.5
        BLF = now.POP[i] * c.LFPR[i]  # eq B.6: the cohort's labour force
        EMPLY = EMPLY + BLF - BLF * c.UR[i]  # eq B.8
        NLF = NLF + now.POP[i] - BLF  # eq B.10
        UNEMPLY += BLF * c.UR[i]  # eq B.9
    now.TPOP1 = everyone  # eq B.5
    now.PSUP[EMPLOYED] = EMPLY  # eq D.1
    now.PSUP[OUTSIDE] = NLF  # eq D.1
    now.PSUP[UNEMPLOYED] = UNEMPLY  # eq D.1


# Development: building jobs, whose migrants leave when the cycle ends.


def development_migrants(now: Named, c: Named, jobs: Named, fixes: Flags) -> None:
    """The workers who move in for development jobs, and where they live (eq D.2-D.5)."""
    unfilled = 0.0
    for skill in range(SKILLS):
        employed = willing(c.CONSLB, now.PSUP, EMPLOYED, skill)
        outside = willing(c.CONSLB, now.PSUP, OUTSIDE, skill)
        unemployed = willing(c.CONSLB, now.PSUP, UNEMPLOYED, skill)
        now.CONSUP[skill] = employed + outside + unemployed  # eq D.2
        if skill == SKILLED:  # skilled jobs
            CNBN = (1 - c.BETA1) * jobs.CONDEM[skill] - now.CONSUP[skill]  # eq D.3: open jobs that residents leave
        else:  # unskilled jobs
            CNBN = (1 - c.BETA2) * jobs.CONDEM[skill] - now.CONSUP[skill]  # eq D.3: open jobs that residents leave
        if CNBN < 0:  # residents can fill every job that is open to them
            CNBN = 0.0  # eq D.3
        unfilled += CNBN  # eq D.3
    now.IMGW = unfilled + c.BETA1 * jobs.CONDEM[SKILLED] + c.BETA2 * jobs.CONDEM[UNSKILLED]  # eq D.3, line 2090

    now.EIMGW = c.ENCLV * (jobs.CONDEM[SKILLED] + jobs.CONDEM[UNSKILLED])  # eq D.4, line 2110
    if fixes[Fix.ENCLAVE_EXCESS] and now.EIMGW > now.IMGW:  # the enclave has more jobs than there are migrants
        now.EIMGW = now.IMGW  # eq D.4: mended
    now.RIMGW = (now.IMGW - now.EIMGW) * c.GRV  # eq D.5, line 2120


def development_hiring(now: Named, c: Named, jobs: Named, fixes: Flags) -> None:
    """The residents who take development jobs: the employed first, then the unemployed, then the rest (eq D.9)."""
    for skill in range(SKILLS):
        employed = willing(c.CONSLB, now.PSUP, EMPLOYED, skill)
        unemployed = willing(c.CONSLB, now.PSUP, UNEMPLOYED, skill)
        outside = willing(c.CONSLB, now.PSUP, OUTSIDE, skill)
        if jobs.CONDEM[skill] < employed:  # the employed fill every job
            now.X[skill] = jobs.CONDEM[skill]  # eq D.9, line 2300
            now.Y[skill] = 0.0  # eq D.9, line 2310
            now.Z[skill] = 0.0  # eq D.9, line 2320
        elif jobs.CONDEM[skill] - employed < unemployed:  # the unemployed fill the rest
            now.X[skill] = employed  # eq D.9, line 2170
            if fixes[Fix.UNSKILLED_DEMAND]:  # mended: the jobs of this skill
                now.Y[skill] = jobs.CONDEM[skill] - employed  # eq D.9, line 2270
            else:  # as it ran: the skilled jobs, whatever the skill
                now.Y[skill] = jobs.CONDEM[SKILLED] - employed  # eq D.9, line 2270
            now.Z[skill] = 0.0  # eq D.9, line 2280
        elif jobs.CONDEM[skill] - employed - unemployed < outside:  # entrants to the labour force fill the rest
            now.X[skill] = employed  # eq D.9, line 2170
            now.Y[skill] = unemployed  # eq D.9, line 2200
            now.Z[skill] = jobs.CONDEM[skill] - employed - unemployed  # eq D.9, line 2250
        else:  # every willing resident is hired
            now.X[skill] = employed  # eq D.9, line 2170
            now.Y[skill] = unemployed  # eq D.9, line 2200
            now.Z[skill] = outside  # eq D.9, line 2230

    now.PSUP[EMPLOYED] = now.PSUP[EMPLOYED] - now.X[SKILLED] - now.X[UNSKILLED]  # eq D.9, line 2350
    now.PSUP[UNEMPLOYED] = now.PSUP[UNEMPLOYED] - now.Y[SKILLED] - now.Y[UNSKILLED]  # eq D.9, line 2360
    now.PSUP[OUTSIDE] = now.PSUP[OUTSIDE] - now.Z[SKILLED] - now.Z[UNSKILLED]  # eq D.9, line 2370


def development_secondary(now: Named, c: Named, jobs: Named, shape: Shape, fixes: Flags) -> None:
    """Development's secondary jobs, and everyone whom the phase brings in (eq D.6-D.18)."""
    spouses = 0.0
    dependents = 0.0
    for i in cohorts(shape):
        spouses += now.RIMGW * c.CSPAS[i]  # eq D.6, line 2430
        dependents += now.RIMGW * c.CDPAS[i]  # eq D.7, line 2440
    now.PSUP[SPOUSES] = spouses  # eq D.9, line 2430
    now.PSUP[DEPENDENTS] = dependents  # eq D.9, line 2440
    now.SC = secondary_supply(c.SCONL, now.PSUP)  # eq D.10, line 2490

    if fixes[Fix.ENCLAVE_TWICE]:  # mended: commuters are the migrants who live in neither the enclave nor the town
        commuters = now.IMGW - now.EIMGW - now.RIMGW  # eq D.12, line 2510
    else:  # as it ran: the enclave's workers count as commuters too
        commuters = now.IMGW - now.RIMGW  # eq D.12, line 2510
    in_town = jobs.CONDEM[SKILLED] + jobs.CONDEM[UNSKILLED] - now.EIMGW - commuters  # eq D.12, line 2510
    now.SCOND = (
        c.CNMLTI * in_town + c.CEMLTI * now.EIMGW + c.EMPCT * jobs.REV + now.X[SKILLED] + now.X[UNSKILLED]
    )  # eq D.12, line 2510: X are the jobs that residents left for the project
    if now.SCOND < now.SC:  # local people can fill every secondary job
        now.SIMGW = 0.0  # eq D.13, line 2550
    else:  # migrants fill the rest
        now.SIMGW = now.SCOND - now.SC  # eq D.13, line 2540

    for i in cohorts(shape):
        now.CIMG[i] = (
            (now.RIMGW + now.EIMGW) * c.IMGWAS[i]
            + now.RIMGW * c.CSPAS[i]
            + now.RIMGW * c.CDPAS[i]
            + now.SIMGW * c.SCSPAS[i]
            + now.SIMGW * c.SCDPAS[i]
            + now.SIMGW * c.SIMGWS[i]
        )  # eq D.17, line 2660


def secondary_hiring(now: Named, c: Named) -> None:
    """The residents who take development's secondary jobs, and those who are left for operations (eq O.2)."""
    employed = c.SCONL[EMPLOYED] * now.PSUP[EMPLOYED]  # eq D.10, line 2480
    unemployed = c.SCONL[UNEMPLOYED] * now.PSUP[UNEMPLOYED]  # eq D.10, line 2480
    outside = c.SCONL[OUTSIDE] * now.PSUP[OUTSIDE]  # eq D.10, line 2480
    if now.SCOND < employed:  # the employed fill every job
        now.XQ = now.SCOND  # eq O.2, line 2880
        now.YQ = 0.0  # eq O.2, line 2890
        now.ZQ = 0.0  # eq O.2, line 2900
    elif now.SCOND - employed < unemployed:  # the unemployed fill the rest
        now.XQ = employed  # eq O.2, line 2770
        now.YQ = now.SCOND - employed  # eq O.2, line 2850
        now.ZQ = 0.0  # eq O.2, line 2860
    elif now.SCOND - employed - unemployed < outside:  # entrants to the labour force fill the rest
        now.XQ = employed  # eq O.2, line 2770
        now.YQ = unemployed  # eq O.2, line 2790
        now.ZQ = now.SCOND - employed - unemployed  # eq O.2, line 2830
    else:  # every willing resident is hired
        now.XQ = employed  # eq O.2, line 2770
        now.YQ = unemployed  # eq O.2, line 2790
        now.ZQ = outside  # eq O.2, line 2810

    now.POSUP[EMPLOYED] = now.PSUP[EMPLOYED] - now.XQ  # eq O.2, line 3100
    now.POSUP[OUTSIDE] = now.PSUP[OUTSIDE] - now.ZQ  # eq O.2, line 3110
    now.POSUP[UNEMPLOYED] = now.PSUP[UNEMPLOYED] - now.YQ  # eq O.2, line 3120


# Migrants who stay from cycle to cycle. Operations workers and their secondary workers share these steps.


def as_they_will_be(i: int, shape: Shape) -> int:
    """The cohort that cohort ``i`` enters: a group older, if there is one."""
    if i < oldest(shape):
        return i + GROUPS
    return i


class Births(NamedTuple):
    """A cycle's births in migrants' families."""

    of_all_races: float
    native: float


def births(spouses: Floats, dependents: Floats, c: Named, shape: Shape) -> Births:
    """The children born to migrants' wives and daughters (eq O.15)."""
    of_all_races = 0.0
    native = 0.0
    for age in range(ages(shape)):
        for race in range(races(shape)):
            women = GROUPS * age + FEMALE + race
            children = (dependents[women] + spouses[women]) * c.FR[RACES * age + race]  # eq O.15
            of_all_races += children  # eq O.15
            if race == NATIVE:  # the mothers are Native
                native += children  # eq O.15
    return Births(of_all_races, native)


def newborn(born: Births, group: int, now: Named, fixes: Flags) -> float:
    """The births of one sex and race (eq O.16)."""
    share: float = now.SXR[group // FEMALE]
    if not (fixes[Fix.BIRTHS_TWICE] or fixes[Fix.DEPENDENTS_SURVIVAL]):  # as it ran: each race is given every birth
        return born.of_all_races * share  # eq O.16, line 4000
    if group % RACES == NATIVE:  # mended: Natives have their own
        return born.native * share  # eq O.16, line 4000
    return (born.of_all_races - born.native) * share  # eq O.16, line 4000: mended, so that non-Natives have their own


def staying_dependents(
    stayers: Floats, dependents: Floats, born: Births, staying: Floats, now: Named, c: Named, shape: Shape, fixes: Flags
) -> None:
    """The dependents who are still here a cycle on, with those born since (eq O.16, eq O.17)."""
    if fixes[Fix.DEPENDENTS_SURVIVAL]:  # mended: survival by the age that they leave, and every birth counts
        for i in cohorts(shape):
            stayers[i] = dependents[i] * c.SR[i]  # eq O.17
        grow_older(stayers, shape)
        for i in cohorts(shape):
            stayers[i] = stayers[i] * staying[i]  # eq O.17
        for group in groups(shape):
            stayers[group] = newborn(born, group, now, fixes)  # eq O.16
    else:  # as it ran: survival by the age that they enter, and the newborn face a whole cycle's losses
        for i in cohorts(shape):
            stayers[i] = dependents[i]  # line 3930
        grow_older(stayers, shape)
        for group in groups(shape):
            stayers[group] = newborn(born, group, now, fixes)  # eq O.16, line 4000
        for i in cohorts(shape):
            stayers[i] = stayers[i] * c.SR[i] * staying[i]  # eq O.17, line 4040


def as_they_came(i: int) -> int:
    """The cohort in which the leavers from cohort ``i`` are taken to have come: a group younger, if there is one."""
    if i < GROUPS:
        return i
    return i - GROUPS


def send_away(surplus: float, workers: Floats, spouses: Floats, dependents: Floats, shape: Shape) -> float:
    """For --fix absent-leavers: the same share of every cohort that is there leaves. Returns the change in workers."""
    here = total(workers, shape)
    if surplus >= here:  # all of them go
        share = 1.0
    else:  # some of them go
        share = surplus / here
    for i in cohorts(shape):
        workers[i] = workers[i] * (1 - share)
        spouses[i] = spouses[i] * (1 - share)
        dependents[i] = dependents[i] * (1 - share)
    return -share * here


# Operations: lasting jobs.


def operations_stayers(now: Named, c: Named, shape: Shape, fixes: Flags) -> None:
    """The operations workers and their families who are still here from the cycle before (eq O.1, eq O.13-O.17)."""
    if fixes[Fix.TURNOVER_AGE]:  # mended: they stay at the rate of the age group that they enter
        for i in cohorts(shape):
            entered = as_they_will_be(i, shape)
            now.SRO[i] = now.OIMGW[i] * c.SR[i] * c.OMR[entered]  # eq O.1, line 2960
            now.SRS[i] = now.OSPIMG[i] * c.SR[i] * c.OMR[entered]  # eq O.13, line 2980
    else:  # as it ran: at the rate of the age group that they leave
        for i in cohorts(shape):
            now.SRO[i] = now.OIMGW[i] * c.SR[i] * c.OMR[i]  # eq O.1, line 2960
            now.SRS[i] = now.OSPIMG[i] * c.SR[i] * c.OMR[i]  # eq O.13, line 2980
    now.TSRO = total(now.SRO, shape)  # eq O.2, line 2970
    now.POSUP[STAYERS] = now.TSRO  # eq O.2, line 3130
    grow_older(now.SRO, shape)
    grow_older(now.SRS, shape)

    born = births(now.OSPIMG, now.ODPIMG, c, shape)
    now.BB = born.of_all_races  # eq O.15
    staying_dependents(now.SRDPIM, now.ODPIMG, born, c.OMR, now, c, shape, fixes)


def operations_migrants(now: Named, c: Named, jobs: Named, first: bool, opening: bool, fixes: Flags) -> None:
    """The workers who move in for operations jobs, or leave, and where they live (eq O.3-O.7).

    ``opening`` is true when the cycle before had no operations jobs, and in the ``first``.
    """
    for skill in range(SKILLS):
        employed = willing(c.OPLBR, now.POSUP, EMPLOYED, skill)
        outside = willing(c.OPLBR, now.POSUP, OUTSIDE, skill)
        unemployed = willing(c.OPLBR, now.POSUP, UNEMPLOYED, skill)
        if skill == SKILLED:  # skilled jobs
            now.OPSUPP[skill] = employed + outside + unemployed + now.ALPHA * now.TSRO  # eq O.4, line 3230
            now.OLOCAL[skill] = (1 - c.ALPHA1) * jobs.OPDEM[skill] - now.OPSUPP[skill]  # eq O.5, line 3250
        else:  # unskilled jobs
            now.OPSUPP[skill] = employed + outside + unemployed + now.BETA * now.TSRO  # eq O.4, line 3230
            now.OLOCAL[skill] = (1 - c.ALPHA2) * jobs.OPDEM[skill] - now.OPSUPP[skill]  # eq O.5, line 3260
        if now.OLOCAL[skill] < 0:  # more local people are willing than there are jobs for them
            if opening and not fixes[Fix.OPENING_FLOOR]:  # operations are new, so the surplus sends nobody away
                now.OLOCAL[skill] = 0.0  # eq O.5, line 3285
        elif first and not fixes[Fix.FIRST_CYCLE_HIRING]:  # as it ran: in cycle 1 a shortage is ignored too
            now.OLOCAL[skill] = 0.0  # eq O.5, line 3285

    imported = c.ALPHA1 * jobs.OPDEM[SKILLED] + c.ALPHA2 * jobs.OPDEM[UNSKILLED]  # eq O.5: jobs kept for outsiders
    shortage = now.OLOCAL[SKILLED] + now.OLOCAL[UNSKILLED]  # eq O.5
    if shortage < -now.TSRO and not fixes[Fix.DEPARTURE_FLOOR]:  # no more can leave than have stayed
        now.NOIMGW = imported - now.TSRO  # eq O.5
    else:  # migrants make up a shortage of local people, or a surplus leaves
        now.NOIMGW = imported + now.OLOCAL[SKILLED] + now.OLOCAL[UNSKILLED]  # eq O.5
    now.NEO = c.OENCLV * (jobs.OPDEM[SKILLED] + jobs.OPDEM[UNSKILLED])  # eq O.6
    now.NOR = now.NOIMGW * (1 - c.OENCLV) * c.GRAVO  # eq O.7


def operations_hiring(now: Named, c: Named, jobs: Named, fixes: Flags) -> None:
    """The residents who take operations jobs: the employed first, then the unemployed, then the rest (eq O.22)."""
    for skill in range(SKILLS):
        employed = willing(c.OPLBR, now.POSUP, EMPLOYED, skill)
        unemployed = willing(c.OPLBR, now.POSUP, UNEMPLOYED, skill)
        outside = willing(c.OPLBR, now.POSUP, OUTSIDE, skill)
        if fixes[Fix.OPERATIONS_ENTRANTS]:  # mended: entrants are counted at operations' rate
            entrants = outside  # eq O.22, line 3650
        else:  # as it ran: at development's rate
            entrants = willing(c.CONSLB, now.POSUP, OUTSIDE, skill)  # eq O.22, line 3650
        if jobs.OPDEM[skill] < employed:  # the employed fill every job
            now.XH[skill] = jobs.OPDEM[skill]  # eq O.22, line 3730
            now.YH[skill] = 0.0  # eq O.22, line 3740
            now.ZH[skill] = 0.0  # eq O.22, line 3750
        elif jobs.OPDEM[skill] - employed < unemployed:  # the unemployed fill the rest
            now.XH[skill] = employed  # eq O.22
            now.YH[skill] = jobs.OPDEM[skill] - employed  # eq O.22, line 3700
            now.ZH[skill] = 0.0  # eq O.22, line 3710
        elif jobs.OPDEM[skill] - employed - unemployed < entrants:  # entrants to the labour force fill the rest
            now.XH[skill] = employed  # eq O.22
            now.YH[skill] = unemployed  # eq O.22, line 3630
            now.ZH[skill] = jobs.OPDEM[skill] - employed - unemployed  # eq O.22, line 3680
        else:  # every willing resident is hired
            now.XH[skill] = employed  # eq O.22
            now.YH[skill] = unemployed  # eq O.22, line 3630
            now.ZH[skill] = outside  # eq O.22, line 3660

    now.PSOUP[EMPLOYED] = now.POSUP[EMPLOYED] - now.XH[SKILLED] - now.XH[UNSKILLED]  # eq O.22, line 3780
    now.PSOUP[OUTSIDE] = now.POSUP[OUTSIDE] - now.ZH[SKILLED] - now.ZH[UNSKILLED]  # eq O.22, line 3790
    now.PSOUP[UNEMPLOYED] = now.POSUP[UNEMPLOYED] - now.YH[SKILLED] - now.YH[UNSKILLED]  # eq O.22, line 3800


def operations_families(now: Named, c: Named, shape: Shape, fixes: Flags) -> None:
    """Operations workers and their families, when the movers have come or gone (eq O.8-O.22)."""
    if now.NOIMGW < 0 and fixes[Fix.ABSENT_LEAVERS]:  # mended: the leavers are taken from those who are there
        send_away(-now.NOIMGW, now.SRO, now.SRS, now.SRDPIM, shape)
        for i in cohorts(shape):
            now.NOSPI[i] = 0.0  # eq O.8: mended
            now.NODPI[i] = 0.0  # eq O.9: mended
            now.NOIM[i] = 0.0  # eq O.10: mended
    elif now.NOIMGW < 0:  # as it ran: they leave in fixed proportions, whether or not such people are there
        for i in cohorts(shape):
            came = as_they_came(i)
            now.NOSPI[i] = now.NOR * c.OSPAS[came]  # eq O.8
            now.NODPI[i] = now.NOR * c.ODPAS[came]  # eq O.9
            now.NOIM[i] = now.NOIMGW * c.OIMGWS[came]  # eq O.10
    else:  # workers arrive, with their families
        for i in cohorts(shape):
            now.NOSPI[i] = now.NOR * c.OSPAS[i]  # eq O.8
            now.NODPI[i] = now.NOR * c.ODPAS[i]  # eq O.9
            now.NOIM[i] = now.NOIMGW * c.OIMGWS[i]  # eq O.10

    in_the_area = (1 - c.OENCLV) * c.GRAVO + c.OENCLV  # eq O.19, line 4170: the share who do not commute
    for i in cohorts(shape):
        now.OIMGW[i] = now.SRO[i] + now.NOIM[i]  # eq O.12
        now.OSPIMG[i] = now.SRS[i] + now.NOSPI[i]  # eq O.14, line 3910
        now.ODPIMG[i] = now.SRDPIM[i] + now.NODPI[i]  # eq O.18, line 4130
        now.TOPIMG[i] = now.OIMGW[i] * in_the_area + now.OSPIMG[i] + now.ODPIMG[i]  # eq O.19, line 4170

    workers = 0.0
    dependents = 0.0
    spouses = 0.0
    everyone = 0.0
    for i in cohorts(shape):
        workers += now.OIMGW[i]  # eq O.12
        dependents += now.ODPIMG[i]  # eq O.22, line 4150
        spouses = spouses + now.SRS[i] + now.NOSPI[i]  # eq O.22, line 4160
        everyone += now.TOPIMG[i]  # eq O.20, line 4190
    now.OIMT = workers  # eq O.12
    now.TOP1 = everyone  # eq O.20, line 4190
    if fixes[Fix.FAMILY_ORDER]:  # in the report's order
        now.PSOUP[SPOUSES] = spouses  # eq O.22
        now.PSOUP[DEPENDENTS] = dependents  # eq O.22
    else:  # as it ran: each in the other's place, as their rates in SOPLBR are
        now.PSOUP[SPOUSES] = dependents  # eq O.22, line 4150
        now.PSOUP[DEPENDENTS] = spouses  # eq O.22, line 4160


# Operations' secondary jobs. Lines 4798-5151 are lost, so these families are computed as the primary ones are.


def age_with_overwrite(now: Named, shape: Shape) -> None:
    """Age the secondary workers and spouses with one pass too many, as the listing does (line 4380).

    The extra pass copies the second word before each column over the first. In storage SXR is followed by the
    spouses and then the workers, each with its columns in the order non-Native males, non-Native females,
    Native males, Native females. So each column spoils the oldest group of the one before it.
    """
    now.SXR[GIRLS] = now.SXR[BOYS]  # line 4380: the word before the spouses' first column
    columns_touch = ages(shape) == AGES and sexes(shape) == SEXES
    if columns_touch and races(shape) == RACES:  # the workers' first column spoils the spouses' last, not yet aged
        last = oldest(shape) + FEMALE + NATIVE
        now.SRSS[last] = now.SRSS[last - GROUPS]  # line 4400
    grow_older(now.SRSO, shape)
    grow_older(now.SRSS, shape)
    if columns_touch:  # every column but the last is spoilt after it has been aged
        last = oldest(shape) + FEMALE + races(shape) - 1
        for group in groups(shape):
            i = oldest(shape) + group
            if i != last:  # another column follows
                now.SRSO[i] = now.SRSO[i - GROUPS]  # line 4400
                now.SRSS[i] = now.SRSS[i - GROUPS]  # line 4410


def secondary_stayers(now: Named, c: Named, shape: Shape, fixes: Flags) -> None:
    """The secondary workers and their families who are still here from the cycle before (eq O.29-O.35)."""
    if fixes[Fix.SECONDARY_TURNOVER]:  # mended: they stay at their own rates
        staying = c.SOMR
    else:  # as it ran: at the operations workers' rates
        staying = c.OMR
    if fixes[Fix.TURNOVER_AGE]:  # mended: they stay at the rate of the age group that they enter
        for i in cohorts(shape):
            entered = as_they_will_be(i, shape)
            now.SRSO[i] = now.SOIMGW[i] * c.SR[i] * staying[entered]  # eq O.29, line 4320
            now.SRSS[i] = now.SOSPIM[i] * c.SR[i] * staying[entered]  # eq O.31, line 4330
    else:  # as it ran: at the rate of the age group that they leave
        for i in cohorts(shape):
            now.SRSO[i] = now.SOIMGW[i] * c.SR[i] * staying[i]  # eq O.29, line 4320
            now.SRSS[i] = now.SOSPIM[i] * c.SR[i] * staying[i]  # eq O.31, line 4330
    if fixes[Fix.MEMORY_OVERWRITE]:  # mended: the loop stops in time
        grow_older(now.SRSO, shape)
        grow_older(now.SRSS, shape)
    else:  # as it ran: the loop writes before each column
        age_with_overwrite(now, shape)
    now.PSOUP[SECONDARY_STAYERS] = total(now.SRSO, shape)  # eq O.22, line 4490

    born = births(now.SOSPIM, now.SODPIM, c, shape)
    now.BBB = born.of_all_races  # eq O.29-O.35
    staying_dependents(now.SRD, now.SODPIM, born, staying, now, c, shape, fixes)


def secondary_migrants(now: Named, c: Named, jobs: Named, opening: bool, fixes: Flags) -> None:
    """Operations' secondary jobs, and the workers who move in for them or leave (eq O.23-O.25)."""
    now.SOPS = secondary_supply(c.SOPLBR, now.PSOUP)  # eq O.23, line 4520

    commuters = (1 - c.OENCLV) * (1 - c.GRAVO) * now.OIMT  # eq O.24, line 4580
    in_town = jobs.OPDEM[SKILLED] + jobs.OPDEM[UNSKILLED] - now.NEO - commuters  # eq O.24, line 4580
    if fixes[Fix.GOVERNMENT_JOBS]:  # mended: revenue pays for local government jobs
        government = c.EMPCT * jobs.REV  # eq O.24
    else:  # as it ran: the report's term is left out
        government = 0.0  # line 4580
    now.SOPD = (
        c.NUMLTI * in_town + c.EMULTI * now.NEO + government + now.XH[SKILLED] + now.XH[UNSKILLED]
    )  # eq O.24, line 4580: XH are the jobs that residents left for the project

    if now.SOPD < now.SOPS and opening and not fixes[Fix.OPENING_FLOOR]:  # operations are new, so nobody is sent away
        now.NSOI = 0.0  # eq O.25, line 4620
    else:  # migrants make up a shortage of local people, or a surplus leaves
        now.NSOI = now.SOPD - now.SOPS  # eq O.25, line 4610


def secondary_families(now: Named, c: Named, shape: Shape, fixes: Flags) -> None:
    """Secondary workers and their families, when the movers have come or gone (eq O.26-O.35)."""
    if now.NSOI < 0 and fixes[Fix.ABSENT_LEAVERS]:  # mended: the leavers are taken from those who are there
        now.NSOIMT = send_away(-now.NSOI, now.SRSO, now.SRSS, now.SRD, shape)  # eq O.28: mended
        for i in cohorts(shape):
            now.NSOSPI[i] = 0.0  # eq O.26: mended
            now.NSODPI[i] = 0.0  # eq O.27: mended
            now.NSOIM[i] = 0.0  # eq O.28: mended
    elif now.NSOI < 0:  # as it ran: they leave in fixed proportions, whether or not such people are there
        for i in cohorts(shape):
            came = as_they_came(i)
            now.NSOSPI[i] = now.NSOI * c.SOSPAS[came]  # eq O.26, line 4670
            now.NSODPI[i] = now.NSOI * c.SODPAS[came]  # eq O.27, line 4690
            now.NSOIM[i] = now.NSOI * c.SOMGWS[came]  # eq O.28, line 4720
        now.NSOIMT = total(now.NSOIM, shape)  # eq O.28, line 4725
    else:  # workers arrive, with their families
        for i in cohorts(shape):
            now.NSOSPI[i] = now.NSOI * c.SOSPAS[i]  # eq O.26, line 4660
            now.NSODPI[i] = now.NSOI * c.SODPAS[i]  # eq O.27, line 4680
            now.NSOIM[i] = now.NSOI * c.SOMGWS[i]  # eq O.28, line 4710
        now.NSOIMT = total(now.NSOIM, shape)  # eq O.28, line 4725

    for i in cohorts(shape):
        now.SOIMGW[i] = now.SRSO[i] + now.NSOIM[i]  # eq O.30, line 4740
        now.SOSPIM[i] = now.SRSS[i] + now.NSOSPI[i]  # eq O.29-O.35
        now.SODPIM[i] = now.SRD[i] + now.NSODPI[i]  # eq O.29-O.35


# The end of a cycle.


def summation(now: Named, shape: Shape) -> None:
    """Everyone together, and the totals that nothing before has needed (eq T.1-T.3)."""
    for i in cohorts(shape):
        now.TSOPIM[i] = now.SOIMGW[i] + now.SOSPIM[i] + now.SODPIM[i]  # eq T.1
        now.TIMG[i] = now.TOPIMG[i] + now.TSOPIM[i]  # eq T.2
        now.TPOP[i] = now.POP[i] + now.CIMG[i] + now.TIMG[i]  # eq T.3
    development = 0.0
    secondary_workers = 0.0
    migrants = 0.0
    everyone = 0.0
    for i in cohorts(shape):
        development += now.CIMG[i]  # eq D.18, line 2700
        secondary_workers += now.SOIMGW[i]  # eq O.30, line 4745
        migrants += now.TIMG[i]  # eq T.2
        everyone += now.TPOP[i]  # eq T.3
    now.TC = development  # eq D.18, line 2700
    now.SOIMT = secondary_workers  # eq O.30, line 4745
    now.TTIMG = migrants  # eq T.2
    now.TTPOP = everyone  # eq T.3


def skill_shares(now: Named, c: Named, jobs: Named, fixes: Flags) -> None:
    """The skills in which this cycle's migrant operations workers are offered in the next (lines 5260-5300)."""
    if fixes[Fix.STAYERS_SKILLS]:  # mended: the skills of all the migrants who now hold jobs
        open_skilled = max(now.ALPHA * now.TSRO + now.OLOCAL[SKILLED], 0.0)  # line 5290: of the jobs open to all
        open_unskilled = max(now.BETA * now.TSRO + now.OLOCAL[UNSKILLED], 0.0)  # line 5290: of the jobs open to all
        skilled = c.ALPHA1 * jobs.OPDEM[SKILLED] + open_skilled  # line 5290
        workers = skilled + c.ALPHA2 * jobs.OPDEM[UNSKILLED] + open_unskilled  # line 5290
        nobody = workers < ROUNDING
    else:  # as it ran: the skills of this cycle's net change alone, however small it is
        skilled = c.ALPHA1 * jobs.OPDEM[SKILLED] + now.OLOCAL[SKILLED]  # line 5290
        workers = now.NOIMGW  # line 5290
        nobody = workers == 0

    if nobody:  # there is nothing to divide by, so no stayer will be offered a job
        now.ALPHA = 0.0  # line 5260
        now.BETA = 0.0  # line 5270
    elif fixes[Fix.SKILL_SHARES]:  # mended: the skilled share is offered for skilled jobs
        now.ALPHA = skilled / workers  # line 5290
        now.BETA = 1 - now.ALPHA  # line 5300
    else:  # as it ran: for unskilled jobs
        now.BETA = skilled / workers  # line 5290
        now.ALPHA = 1 - now.BETA  # line 5300


def hanging_on_residue(now: Named, jobs: Named, fixes: Flags) -> float:
    """Not the listing's: the workers whose place in the next cycle turns on rounding in ``skill_shares``."""
    workers: float = abs(now.OIMT)
    if fixes[Fix.STAYERS_SKILLS] or workers < 0.5:  # the shares are sound, or apply to nobody
        return 0.0
    has_jobs = jobs.OPDEM[SKILLED] + jobs.OPDEM[UNSKILLED] > 0
    if has_jobs and abs(now.NOIMGW) < ROUNDING:  # the divisor is zero, or only just not
        return workers
    if abs(now.ALPHA) * workers > TOO_LARGE_TO_CANCEL:  # the shares have run away in opposite directions
        return workers
    return 0.0


def has_negative_cohort(now: Named, shape: Shape) -> bool:
    """Not the listing's: whether a cohort is below zero, leaving out those that are sums of others."""
    count = 0
    for i in cohorts(shape):
        count += (now.POP[i] < -ROUNDING) | (now.CIMG[i] < -ROUNDING)
        count += (now.OIMGW[i] < -ROUNDING) | (now.OSPIMG[i] < -ROUNDING) | (now.ODPIMG[i] < -ROUNDING)
        count += (now.SOIMGW[i] < -ROUNDING) | (now.SOSPIM[i] < -ROUNDING) | (now.SODPIM[i] < -ROUNDING)
    return count > 0


# Whole runs.


def start(now: Named, c: Named) -> None:
    """Set whatever the first cycle takes from the one before."""
    now.ALPHA = c.ALPHA
    now.BETA = c.BETA
    now.SXR[BOYS] = c.SXR[BOYS]
    now.SXR[GIRLS] = c.SXR[GIRLS]
    for i in range(AGES * GROUPS):
        now.POP[i] = c.POP[i]
        now.OIMGW[i] = c.OIMGW[i]
        now.OSPIMG[i] = c.OSPIMG[i]
        now.ODPIMG[i] = c.ODPIMG[i]
        now.SOIMGW[i] = c.SOIMGW[i]
        now.SOSPIM[i] = c.SOSPIM[i]
        now.SODPIM[i] = c.SODPIM[i]


def one_cycle(now: Named, c: Named, jobs: Named, first: bool, opening: bool, shape: Shape, fixes: Flags) -> None:
    """Five years, in the listing's order."""
    baseline_survivors(now, c, shape, fixes)
    baseline(now, c, shape)

    development_migrants(now, c, jobs, fixes)
    development_hiring(now, c, jobs, fixes)
    development_secondary(now, c, jobs, shape, fixes)
    secondary_hiring(now, c)

    operations_stayers(now, c, shape, fixes)
    operations_migrants(now, c, jobs, first, opening, fixes)
    operations_hiring(now, c, jobs, fixes)
    operations_families(now, c, shape, fixes)

    secondary_stayers(now, c, shape, fixes)
    secondary_migrants(now, c, jobs, opening, fixes)
    secondary_families(now, c, shape, fixes)

    summation(now, shape)
    skill_shares(now, c, jobs, fixes)
    now.AT_STAKE = hanging_on_residue(now, jobs, fixes)


class Memory(NamedTuple):
    """What a run works on. ``c`` and ``schedule`` are views of the vector of inputs, and ``now`` of ``words``."""

    c: Named
    schedule: Named
    now: Named
    words: Floats
    kept: Integers
    """The words that are wanted from each cycle."""
    fixes: Flags


def run_many(
    vector: Floats, places: Integers, values: Floats, out: Floats, troubles: Integers, memory: Memory, shape: Shape
) -> None:
    """One whole run for each row of ``values``, as core/batch.py describes. A replay is one such run."""
    c, schedule, now, words, kept, fixes = memory
    for run in range(len(values)):
        for k in range(len(places)):
            vector[places[k]] = values[run, k]
        start(now, c)
        opening = True
        trouble = 0
        for cycle in range(out.shape[2]):
            jobs = schedule[cycle]
            one_cycle(now, c, jobs, cycle == 0, opening, shape, fixes)
            opening = jobs.OPDEM[SKILLED] + jobs.OPDEM[UNSKILLED] <= 0
            for k in range(len(kept)):
                out[run, k, cycle] = words[kept[k]]
            if not math.isfinite(now.TTPOP):  # the total is no number
                trouble |= OVERFLOWED
            if has_negative_cohort(now, shape):  # more people left than were there
                trouble |= BELOW_ZERO
            if now.AT_STAKE > 0:  # the next cycle turns on rounding
                trouble |= ON_RESIDUE
        troubles[run] = trouble
