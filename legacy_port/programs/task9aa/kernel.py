"""TASK9AA's arithmetic: one five-year cycle from the one before. Equation and line numbers are the 1979 report's.

``now`` is the state, which each cycle overwrites; ``c`` holds the coefficients and ``jobs`` a cycle's demand. A
cohort array is flat, with index ``4 * age + 2 * sex + race``, which is the order in which the listing adds, and
``cells`` lists the cohorts that AL, SL and RL leave in. That order and the order of every product are kept.
"""

import math

from legacy_port.arrays import Flags, Floats, Integers
from legacy_port.programs.core.block import Named

CELLS = 56
GROUPS = 4
FEMALE = 2
NATIVE = 1
AGE_65 = 13 * GROUPS

# Places in a pool of labour.
EMPLOYED, OUTSIDE, UNEMPLOYED = range(3)

# Places in the array of fixes.
(
    MEMORY_OVERWRITE,
    TURNOVER_AGE,
    DEPENDENTS_SURVIVAL,
    BIRTHS_TWICE,
    FIRST_CYCLE_HIRING,
    UNSKILLED_DEMAND,
    OPERATIONS_ENTRANTS,
    SKILL_SHARES,
    GOVERNMENT_JOBS,
    SECONDARY_TURNOVER,
    ABSENT_LEAVERS,
    OLDEST_SURVIVORS,
    OPENING_FLOOR,
    DEPARTURE_FLOOR,
    FAMILY_ORDER,
) = range(15)

RESIDUE = -1e-6
"""A cohort that is emptied may be left this far below zero by rounding alone."""


def total(cohorts: Floats, cells: Integers) -> float:
    """The sum over age, sex and race."""
    result = 0.0
    for i in cells:
        result += cohorts[i]
    return result


def oldest(c: Named) -> int:
    """Where the open-ended age group starts."""
    return GROUPS * (int(c.AL) - 1)


def grow_older(people: Floats, c: Named, cells: Integers) -> None:
    """Move everyone up an age group. The oldest group keeps its own as well, and the youngest is left empty."""
    top = oldest(c)
    for n in range(len(cells) - 1, -1, -1):
        i = cells[n]
        if i >= top:
            people[i] += people[i - GROUPS]
        else:
            people[i] = people[i - GROUPS] if i >= GROUPS else 0.0


def hire(
    demand: float, employed: float, unemployed: float, outside: float, misread_demand: float, misread_outside: float
) -> tuple[float, float, float]:
    """D.9, O.2, O.22: how many of the employed, the unemployed and the rest, asked in that order, get the jobs.

    The arguments are those who would take one. The listing has this passage three times, and two of them read a
    wrong variable: the ``misread`` arguments are what stands in those places.
    """
    if demand < employed:
        return demand, 0.0, 0.0
    if demand - employed < unemployed:
        return employed, misread_demand - employed, 0.0
    if demand - employed - unemployed < misread_outside:
        return employed, unemployed, demand - employed - unemployed
    return employed, unemployed, outside


def offers(rates: Floats, pool: Floats) -> float:
    """D.10, O.23: the members of a pool who would take a secondary job."""
    result = 0.0
    for group in range(len(pool)):
        result += rates[group] * pool[group]
    return result


def residents_offering(rates: Floats, pool: Floats, skill: int) -> tuple[float, float, float]:
    """D.2, O.3: the employed, those outside the labour force and the unemployed who would take a project job."""
    return (
        rates[2 * EMPLOYED + skill] * pool[EMPLOYED],
        rates[2 * OUTSIDE + skill] * pool[OUTSIDE],
        rates[2 * UNEMPLOYED + skill] * pool[UNEMPLOYED],
    )


def baseline(now: Named, c: Named, cells: Integers, fixes: Flags) -> None:
    """B.1-B.5: births, survival and migration without the project."""
    people, survivors, top = now.POP, now.SPOP, oldest(c)
    non_native = native = 0.0
    for age in range(int(c.AL)):
        non_native += people[GROUPS * age + FEMALE] * c.FR[2 * age]
        native += people[GROUPS * age + FEMALE + NATIVE] * c.FR[2 * age + NATIVE]
    for i in cells:
        survivors[i] = 0.0 if fixes[OLDEST_SURVIVORS] and i >= top else people[i] * c.SR[i]
    grow_older(survivors, c, cells)
    for i in cells:
        if i < GROUPS:
            survivors[i] = (native if i & NATIVE else non_native) * now.SXR[i // FEMALE]
        people[i] = survivors[i] * c.MIGR[i]
    now.TPOP1 = total(people, cells)


def labour_status(now: Named, c: Named, cells: Integers) -> None:
    """B.6-B.10, D.1: the baseline population as employed, outside the labour force, or unemployed."""
    employed = outside = unemployed = 0.0
    for i in cells:
        force = now.POP[i] * c.LFPR[i]
        employed = employed + force - force * c.UR[i]
        outside = outside + now.POP[i] - force
        unemployed += force * c.UR[i]
    now.PSUP[EMPLOYED], now.PSUP[OUTSIDE], now.PSUP[UNEMPLOYED] = employed, outside, unemployed


def development_workers(now: Named, c: Named, jobs: Named, fixes: Flags) -> None:
    """D.2-D.5, D.9: who fills the development jobs, and which residents are left."""
    demand, pool = jobs.CONDEM, now.PSUP
    unfilled = 0.0
    for skill in range(2):
        employed, outside, unemployed = residents_offering(c.CONSLB, pool, skill)
        now.CONSUP[skill] = employed + outside + unemployed
        gap = (1 - (c.BETA2 if skill else c.BETA1)) * demand[skill] - now.CONSUP[skill]
        unfilled += 0.0 if gap < 0 else gap
        misread = demand[skill if fixes[UNSKILLED_DEMAND] else 0]  # line 2270
        now.X[skill], now.Y[skill], now.Z[skill] = hire(demand[skill], employed, unemployed, outside, misread, outside)
    now.IMGW = unfilled + c.BETA1 * demand[0] + c.BETA2 * demand[1]
    now.EIMGW = c.ENCLV * (demand[0] + demand[1])
    now.RIMGW = (now.IMGW - now.EIMGW) * c.GRV
    pool[EMPLOYED] = pool[EMPLOYED] - now.X[0] - now.X[1]
    pool[OUTSIDE] = pool[OUTSIDE] - now.Z[0] - now.Z[1]
    pool[UNEMPLOYED] = pool[UNEMPLOYED] - now.Y[0] - now.Y[1]


def development_secondary(now: Named, c: Named, jobs: Named, cells: Integers) -> None:
    """D.6-D.18, O.2: development's secondary jobs, and everyone whom the phase brings in for this cycle alone."""
    pool, resident, enclave = now.PSUP, now.RIMGW, now.EIMGW
    spouses = dependents = 0.0
    for i in cells:
        spouses += resident * c.CSPAS[i]
        dependents += resident * c.CDPAS[i]
    pool[3], pool[4] = spouses, dependents
    now.SC = offers(c.SCONL, pool)
    local = jobs.CONDEM[0] + jobs.CONDEM[1] - enclave - (now.IMGW - resident)
    now.SCOND = c.CNMLTI * local + c.CEMLTI * enclave + c.EMPCT * jobs.REV + now.X[0] + now.X[1]
    secondary = now.SIMGW = 0.0 if now.SCOND < now.SC else now.SCOND - now.SC
    for i in cells:
        now.CIMG[i] = (
            (resident + enclave) * c.IMGWAS[i]
            + resident * c.CSPAS[i]
            + resident * c.CDPAS[i]
            + secondary * c.SCSPAS[i]
            + secondary * c.SCDPAS[i]
            + secondary * c.SIMGWS[i]
        )
    now.TC = total(now.CIMG, cells)
    employed, unemployed = c.SCONL[EMPLOYED] * pool[EMPLOYED], c.SCONL[UNEMPLOYED] * pool[UNEMPLOYED]
    outside = c.SCONL[OUTSIDE] * pool[OUTSIDE]
    now.XQ, now.YQ, now.ZQ = hire(now.SCOND, employed, unemployed, outside, now.SCOND, outside)


def stay(adults: Floats, staying: Floats, c: Named, cells: Integers, fixes: Flags) -> None:
    """O.1, O.13: keep the workers or spouses who neither die nor leave. They are not yet aged."""
    below = oldest(c) if fixes[TURNOVER_AGE] else 0
    for i in cells:
        adults[i] = adults[i] * c.SR[i] * staying[i + GROUPS if i < below else i]


def births(spouses: Floats, dependents: Floats, c: Named) -> tuple[float, float]:
    """O.15: a cycle's births in migrants' families, and how many of them are Native."""
    born = native = 0.0
    for age in range(int(c.AL)):
        for race in range(int(c.RL)):
            i = GROUPS * age + FEMALE + race
            children = (dependents[i] + spouses[i]) * c.FR[2 * age + race]
            born += children
            native += children if race else 0.0
    return born, native


def raise_dependents(
    people: Floats, born: float, native: float, staying: Floats, now: Named, c: Named, cells: Integers, fixes: Flags
) -> None:
    """O.16, O.17: the dependents who are still here a cycle on, with those born since."""
    as_reported = fixes[DEPENDENTS_SURVIVAL]
    if as_reported:
        for i in cells:
            people[i] *= c.SR[i]
    grow_older(people, c, cells)
    for i in cells:
        if i < GROUPS:
            own = native if i & NATIVE else born - native
            people[i] = (own if as_reported or fixes[BIRTHS_TWICE] else born) * now.SXR[i // FEMALE]  # line 4000
        if not as_reported:
            people[i] = people[i] * c.SR[i] * staying[i]  # line 4040
        elif i >= GROUPS:
            people[i] *= staying[i]


def arrive(people: Floats, workers: float, profile: Floats, leaving: bool, cells: Integers) -> float:
    """O.8-O.10, O.26-O.28: add ``profile`` persons for each worker who moves, and return how many that is.

    Those who leave are taken to be one age group older than arrivals, whether or not such people are there.
    """
    moved = 0.0
    for i in cells:
        change = workers * profile[i - GROUPS if leaving and i >= GROUPS else i]
        people[i] += change
        moved += change
    return moved


def depart(workers: Floats, spouses: Floats, dependents: Floats, surplus: float, cells: Integers) -> float:
    """Not the listing's: send away surplus workers and their families, alike from every cohort that is there.

    Returns the change in workers.
    """
    here = total(workers, cells)
    share = 1.0 if surplus >= here else surplus / here
    for i in cells:
        workers[i] *= 1 - share
        spouses[i] *= 1 - share
        dependents[i] *= 1 - share
    return -share * here


def operations_workers(now: Named, c: Named, jobs: Named, first: bool, opening: bool, fixes: Flags) -> None:
    """O.2-O.7, O.22: who fills the operations jobs, and which residents are left."""
    demand, pool = jobs.OPDEM, now.POSUP
    pool[EMPLOYED] = now.PSUP[EMPLOYED] - now.XQ
    pool[OUTSIDE] = now.PSUP[OUTSIDE] - now.ZQ
    pool[UNEMPLOYED] = now.PSUP[UNEMPLOYED] - now.YQ
    pool[3] = now.TSRO
    for skill in range(2):
        employed, outside, unemployed = residents_offering(c.OPLBR, pool, skill)
        now.OPSUPP[skill] = employed + outside + unemployed + (now.BETA if skill else now.ALPHA) * now.TSRO
        gap = (1 - (c.ALPHA2 if skill else c.ALPHA1)) * demand[skill] - now.OPSUPP[skill]
        floored = opening and not fixes[OPENING_FLOOR] if gap < 0 else first and not fixes[FIRST_CYCLE_HIRING]
        now.OLOCAL[skill] = 0.0 if floored else gap  # line 3285
        misread = outside if fixes[OPERATIONS_ENTRANTS] else c.CONSLB[2 * OUTSIDE + skill] * pool[OUTSIDE]  # line 3650
        hired = hire(demand[skill], employed, unemployed, outside, demand[skill], misread)
        now.XH[skill], now.YH[skill], now.ZH[skill] = hired
    imported = c.ALPHA1 * demand[0] + c.ALPHA2 * demand[1]
    if now.OLOCAL[0] + now.OLOCAL[1] < -now.TSRO and not fixes[DEPARTURE_FLOOR]:
        now.NOIMGW = imported - now.TSRO
    else:
        now.NOIMGW = imported + now.OLOCAL[0] + now.OLOCAL[1]
    now.NEO = c.OENCLV * (demand[0] + demand[1])
    now.NOR = now.NOIMGW * (1 - c.OENCLV) * c.GRAVO
    now.PSOUP[EMPLOYED] = pool[EMPLOYED] - now.XH[0] - now.XH[1]
    now.PSOUP[OUTSIDE] = pool[OUTSIDE] - now.ZH[0] - now.ZH[1]
    now.PSOUP[UNEMPLOYED] = pool[UNEMPLOYED] - now.YH[0] - now.YH[1]


def operations(now: Named, c: Named, jobs: Named, first: bool, opening: bool, cells: Integers, fixes: Flags) -> None:
    """O.1-O.22: operations workers and their families, who stay from cycle to cycle."""
    workers, spouses, dependents = now.OIMGW, now.OSPIMG, now.ODPIMG
    now.BB, native = births(spouses, dependents, c)
    stay(workers, c.OMR, c, cells, fixes)
    stay(spouses, c.OMR, c, cells, fixes)
    now.TSRO = total(workers, cells)
    grow_older(workers, c, cells)
    grow_older(spouses, c, cells)
    raise_dependents(dependents, now.BB, native, c.OMR, now, c, cells, fixes)
    operations_workers(now, c, jobs, first, opening, fixes)

    movers, resident, leaving = now.NOIMGW, now.NOR, now.NOIMGW < 0
    if leaving and fixes[ABSENT_LEAVERS]:
        depart(workers, spouses, dependents, -movers, cells)
        movers = resident = 0.0
    arrive(workers, movers, c.OIMGWS, leaving, cells)
    arrive(dependents, resident, c.ODPAS, leaving, cells)
    married = 0.0
    for i in cells:  # as ``arrive``, but line 4160 adds stayers and arrivals to the pool one after the other
        change = resident * c.OSPAS[i - GROUPS if leaving and i >= GROUPS else i]
        married = married + spouses[i] + change
        spouses[i] += change
        now.TOPIMG[i] = workers[i] * ((1 - c.OENCLV) * c.GRAVO + c.OENCLV) + spouses[i] + dependents[i]
    now.OIMT, now.TOP1 = total(workers, cells), total(now.TOPIMG, cells)
    children = total(dependents, cells)
    now.PSOUP[3], now.PSOUP[4] = (married, children) if fixes[FAMILY_ORDER] else (children, married)


def age_secondary_adults(now: Named, c: Named, cells: Integers, fixes: Flags) -> None:
    """O.29, O.31, with line 4380, whose extra pass copies the second word before each column over the first.

    In storage SXR is followed by the spouses and then the workers, each with its columns in the order
    non-Native males, non-Native females, Native males, Native females.
    """
    overwriting = not fixes[MEMORY_OVERWRITE]
    if overwriting:
        now.SXR[1] = now.SXR[0]
        if c.AL == 14 and c.SL == 2 and c.RL == 2:  # from the workers' first column, before this one is aged
            now.SOSPIM[AGE_65 + FEMALE + NATIVE] = now.SOSPIM[AGE_65 + FEMALE + NATIVE - GROUPS]
    grow_older(now.SOIMGW, c, cells)
    grow_older(now.SOSPIM, c, cells)
    if overwriting and c.AL == 14 and c.SL == 2:
        for i in range(AGE_65, AGE_65 + (3 if c.RL == 2 else 1)):
            now.SOIMGW[i] = now.SOIMGW[i - GROUPS]
            now.SOSPIM[i] = now.SOSPIM[i - GROUPS]


def operations_secondary(now: Named, c: Named, jobs: Named, opening: bool, cells: Integers, fixes: Flags) -> None:
    """O.23-O.35: operations' secondary workers and their families."""
    workers, spouses, dependents = now.SOIMGW, now.SOSPIM, now.SODPIM
    staying = c.SOMR if fixes[SECONDARY_TURNOVER] else c.OMR
    now.BBB, native = births(spouses, dependents, c)
    stay(workers, staying, c, cells, fixes)
    stay(spouses, staying, c, cells, fixes)
    age_secondary_adults(now, c, cells, fixes)
    raise_dependents(dependents, now.BBB, native, staying, now, c, cells, fixes)

    now.PSOUP[5] = total(workers, cells)
    now.SOPS = offers(c.SOPLBR, now.PSOUP)
    local = jobs.OPDEM[0] + jobs.OPDEM[1] - now.NEO - (1 - c.OENCLV) * (1 - c.GRAVO) * now.OIMT
    government = c.EMPCT * jobs.REV if fixes[GOVERNMENT_JOBS] else 0.0
    now.SOPD = c.NUMLTI * local + c.EMULTI * now.NEO + government + now.XH[0] + now.XH[1]
    floored = now.SOPD < now.SOPS and opening and not fixes[OPENING_FLOOR]
    now.NSOI = 0.0 if floored else now.SOPD - now.SOPS
    leaving = now.NSOI < 0
    if leaving and fixes[ABSENT_LEAVERS]:
        now.NSOIMT = depart(workers, spouses, dependents, -now.NSOI, cells)
    else:
        now.NSOIMT = arrive(workers, now.NSOI, c.SOMGWS, leaving, cells)
        arrive(spouses, now.NSOI, c.SOSPAS, leaving, cells)
        arrive(dependents, now.NSOI, c.SODPAS, leaving, cells)
    now.SOIMT = total(workers, cells)


def summation(now: Named, c: Named, jobs: Named, cells: Integers, fixes: Flags) -> None:
    """T.1-T.3, and lines 5260-5300: the skills in which this cycle's operations workers count in the next."""
    for i in cells:
        now.TSOPIM[i] = now.SOIMGW[i] + now.SOSPIM[i] + now.SODPIM[i]
        now.TIMG[i] = now.TOPIMG[i] + now.TSOPIM[i]
        now.TPOP[i] = now.POP[i] + now.CIMG[i] + now.TIMG[i]
    now.TTIMG, now.TTPOP = total(now.TIMG, cells), total(now.TPOP, cells)
    now.ALPHA = now.BETA = 0.0
    if now.NOIMGW != 0:
        skilled = (c.ALPHA1 * jobs.OPDEM[0] + now.OLOCAL[0]) / now.NOIMGW
        now.ALPHA, now.BETA = (skilled, 1 - skilled) if fixes[SKILL_SHARES] else (1 - skilled, skilled)


def start(now: Named, c: Named) -> None:
    """Set whatever the first cycle takes from the one before."""
    now.ALPHA, now.BETA, now.SXR[0], now.SXR[1] = c.ALPHA, c.BETA, c.SXR[0], c.SXR[1]
    for i in range(CELLS):
        now.POP[i] = c.POP[i]
        now.OIMGW[i], now.OSPIMG[i], now.ODPIMG[i] = c.OIMGW[i], c.OSPIMG[i], c.ODPIMG[i]
        now.SOIMGW[i], now.SOSPIM[i], now.SODPIM[i] = c.SOIMGW[i], c.SOSPIM[i], c.SODPIM[i]


def negatives(now: Named) -> int:
    """How many cohorts are below zero, leaving out those that are sums of others."""
    count = 0
    for people in (now.POP, now.CIMG, now.OIMGW, now.OSPIMG, now.ODPIMG, now.SOIMGW, now.SOSPIM, now.SODPIM):
        for i in range(CELLS):
            count += people[i] < RESIDUE
    return count


def run_many(
    vector: Floats,
    places: Integers,
    values: Floats,
    c: Named,
    schedule: Named,
    now: Named,
    words: Floats,
    cells: Integers,
    kept: Integers,
    fixes: Flags,
    out: Floats,
    troubles: Flags,
) -> None:
    """One whole run for each row of ``values``, keeping the words ``kept`` of each cycle. A replay is one such run.

    ``c`` and ``schedule`` are views of ``vector``, and ``now`` is a view of ``words``. ``troubles`` says of
    each run whether it overflowed, and whether a cohort went below zero.
    """
    for run in range(len(values)):
        for k in range(len(places)):
            vector[places[k]] = values[run, k]
        start(now, c)
        opening, overflowed, below_zero = True, False, 0
        for cycle in range(out.shape[2]):
            jobs = schedule[cycle]
            baseline(now, c, cells, fixes)
            labour_status(now, c, cells)
            development_workers(now, c, jobs, fixes)
            development_secondary(now, c, jobs, cells)
            operations(now, c, jobs, cycle == 0, opening, cells, fixes)
            operations_secondary(now, c, jobs, opening, cells, fixes)
            summation(now, c, jobs, cells, fixes)
            opening = jobs.OPDEM[0] + jobs.OPDEM[1] <= 0
            overflowed |= not math.isfinite(now.TTPOP)
            below_zero += negatives(now)
            for k in range(len(kept)):
                out[run, k, cycle] = words[kept[k]]
        troubles[run, 0], troubles[run, 1] = overflowed, below_zero > 0
