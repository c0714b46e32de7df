"""SCIMP's arithmetic: one year from the year before. Equation and line numbers are the 1980 listing's.

``now`` and ``last`` are years of the history and ``c`` holds the coefficients. A cohort array is flat, with
index ``4 * age + 2 * sex + race``, which is the order in which the listing adds. That order and the order of
every product are kept. After a bust some sums are mere rounding residue and the listing divides by them, so
nothing short of the same bits gives the same answer.
"""

import math

from legacy_port.arrays import Flags, Floats, Integers
from legacy_port.programs.core.block import Named

CELLS = 56
GROUPS = 4
OLDEST = CELLS - GROUPS
FEMALE = 2

# Places in the array of fixes.
DEPENDENTS_AGEING, DOUBLE_REDUCTION, OLDEST_WORKERS, COHORT_TOTAL = range(4)

# Bits of the number that ``step`` returns.
ZERO_1_12, ZERO_2_12, ZERO_3_25, ZERO_5_4, ZERO_6_3, NOT_FINITE, BELOW_ZERO = (1 << bit for bit in range(7))

RESIDUE = -1e-6
"""A cohort that is emptied may be left this far below zero by rounding alone."""


def total(cohorts: Floats) -> float:
    """The sum over age, sex and race."""
    result = 0.0
    for i in range(CELLS):
        result += cohorts[i]
    return result


def totals(first: Floats, second: Floats) -> tuple[float, float]:
    """Two sums in one loop, so that neither waits for the other."""
    one = other = 0.0
    for i in range(CELLS):
        one += first[i]
        other += second[i]
    return one, other


def bear(births: Floats, mothers: Floats, c: Named) -> None:
    """1.1, 3.3, 4.3: a year's births to last year's women, by sex and race."""
    rates, sexes = c.FR, c.SXR
    for race in range(2):
        born = 0.0
        for age in range(14):
            i = GROUPS * age + FEMALE + race
            born += rates[i] * mothers[i]
        births[race] = sexes[race] * born
        births[FEMALE + race] = sexes[FEMALE + race] * born


def survive(survivors: Floats, people: Floats, c: Named) -> None:
    """1.2, 3.1, 3.2, 4.1, 4.2: last year's people who are still alive."""
    rates = c.SR
    for i in range(CELLS):
        survivors[i] = rates[i] * people[i]


def grow_older(older: Floats, rising: Floats, staying: Floats, kept: Floats, c: Named) -> None:
    """1.4, 3.4, 3.6, 4.4, 4.6: ages 5-64 a year on, of whom the share ``kept`` remains in the area."""
    f = c.F
    for age in range(1, 13):
        for i in range(GROUPS * age, GROUPS * age + GROUPS):
            older[i] = ((1 - f[age - 1]) * rising[i - GROUPS] + f[age] * staying[i]) * kept[i]


def oldest(people: Floats, group: int, c: Named) -> float:
    """1.5, 3.7, 4.7: the open age group a year on. Nobody ages out of it."""
    result: float = (1 - c.F[12]) * people[OLDEST - GROUPS + group] + people[OLDEST + group]
    return result


def age_workers(older: Floats, workers: Floats, c: Named) -> None:
    """3.4, 4.4: migrant workers who stay on."""
    grow_older(older, workers, workers, c.TO, c)
    for group in range(GROUPS):
        older[group] = c.F[0] * workers[group] * c.TO[group]
        older[OLDEST + group] = oldest(workers, group, c) * c.TO[OLDEST + group]


def age_dependents(older: Floats, births: Floats, dependents: Floats, staying: Floats, c: Named) -> None:
    """3.5-3.7, 4.5-4.7: migrants' dependents who stay on."""
    grow_older(older, dependents, staying, c.TD, c)
    for group in range(GROUPS):
        older[group] = (births[group] + c.F[0] * dependents[group]) * c.TD[group]
        older[OLDEST + group] = oldest(dependents, group, c) * c.TD[OLDEST + group]


def shares(result: Floats, cohorts: Floats, whole: float) -> None:
    """3.21, 3.23, 4.22, 4.23: cohorts as shares of their total, or zeros if that is zero."""
    for i in range(CELLS):
        result[i] = cohorts[i] / whole if whole != 0 else 0.0


def spread(result: Floats, number: float, pattern: Floats) -> None:
    """Migrants by cohort, from their number and a pattern."""
    for i in range(CELLS):
        result[i] = number * pattern[i]


def add(result: Floats, first: Floats, second: Floats) -> None:
    """Two sets of cohorts together."""
    for i in range(CELLS):
        result[i] = first[i] + second[i]


def baseline(now: Named, last: Named, c: Named) -> int:
    """1.1-1.19, lines 4730-5940: the community as it would be without the project."""
    bear(now.BBTH, last.BPOP, c)
    survive(now.BP, last.BPOP, c)
    grow_older(now.BSPP, now.BP, now.BP, c.MR, c)
    for group in range(GROUPS):
        now.BSPP[group] = (now.BBTH[group] + c.F[0] * now.BP[group]) * c.MR[group]  # 1.3
        now.BSPP[OLDEST + group] = oldest(now.BP, group, c)
    force = 0.0
    for i in range(CELLS):
        force += c.LFPR[i] * now.BSPP[i]  # 1.6
    now.LF = force

    now.EML = c.L0 + c.L1 * last.BPOPP + c.L2 * now.REV  # 1.7
    now.EMS = c.M10 + c.M11 * now.EMG + c.M12 * now.EMA + c.M13 * now.EMX + c.M14 * now.EMM
    now.EMC = c.M20 + c.M21 * now.EMG + c.M22 * now.EMA + c.M23 * now.EMX + c.M24 * now.EMM
    now.TE = now.EML + now.EMS + now.EMC + now.EMG + now.EMA + now.EMX  # 1.10
    now.UNE = now.LF - now.TE
    migrants = (now.TE / (1 - c.U0) - now.LF) * (c.B1 if now.UNE >= 0 else c.B2)  # 1.12
    now.BEMG = migrants

    for i in range(CELLS):
        now.BPOP[i] = now.BSPP[i] + (c.C1[i] if migrants <= 0 else c.C2[i]) * migrants  # 1.13
        now.BASP[i] = now.BPOP[i] + now.EMM * c.C3[i]  # 1.15
    now.BPOPP, now.BASPP = totals(now.BPOP, now.BASP)
    now.NLF = now.BPOPP - (now.LF + now.BEMG)  # 1.17
    now.U = now.LF + now.BEMG - now.TE
    now.TOTE = now.TE + now.EMM
    return ZERO_1_12 if c.U0 == 1 else 0


def remaining(pool: float, rate: float, demand: float, supply: float, all_hired: bool) -> float:
    """2.12-2.14, 3.32-3.34, 5.4: a pool of residents, less those of its applicants who are hired."""
    return pool * (1 - rate) if all_hired else pool * (1 - rate * demand / supply)


def development(now: Named, c: Named) -> int:
    """2.1-2.14, lines 5990-6740: construction crews, who come for one year at a time."""
    now.LS1 = c.P1 * now.TE + c.P2 * now.U + c.P3 * now.NLF
    now.DEMP = now.DDL + now.DIMPT
    now.D1 = now.DDL - now.LS1
    now.D2 = now.D1 if now.D1 > 0 else 0.0
    now.DEMG = now.D2 + now.DIMPT  # 2.5
    now.DEME = c.E1 * now.DEMG
    now.DEMR = c.G1 * (now.DEMG - now.DEME)

    spread(now.DEM, now.DEMR + now.DEME, c.DE)  # 2.8
    spread(now.DDM, now.DEMR, c.DD)
    add(now.DPOP, now.DEM, now.DDM)

    all_hired = now.D1 >= 0
    now.TE1 = remaining(now.TE, c.P1, now.DDL, now.LS1, all_hired)
    now.U1 = remaining(now.U, c.P2, now.DDL, now.LS1, all_hired)
    now.NLF1 = remaining(now.NLF, c.P3, now.DDL, now.LS1, all_hired)
    return ZERO_2_12 if now.LS1 == 0 and not all_hired else 0


def operations_stayers(now: Named, last: Named, c: Named, fixes: Flags) -> None:
    """3.1-3.11, lines 6800-7540: last year's operations migrants who are still here."""
    survive(now.OEP, last.OEM, c)
    survive(now.ODP, last.ODM, c)
    bear(now.OBTH, last.ODM, c)
    age_workers(now.OSEP, now.OEP, c)
    if not fixes[OLDEST_WORKERS]:
        # Line 7105 stores age 15 of 14. That is age 1 of the next column, and age 14 is left as line 7090 had it.
        now.OSEP[2], now.OSEP[1], now.OSEP[3] = now.OSEP[OLDEST], now.OSEP[OLDEST + 2], now.OSEP[OLDEST + 1]
        for i in range(OLDEST, CELLS):
            now.OSEP[i] = ((1 - c.F[12]) * now.OEP[i - GROUPS] + c.F[13] * now.OEP[i]) * c.TO[i]
    age_dependents(now.OSDP, now.OBTH, now.ODP, now.ODP, c)
    now.OSEPP, now.OSDPP = totals(now.OSEP, now.OSDP)  # 3.8, 3.22
    now.Z1 = now.OSEPP / last.TOEM if last.TOEM > 0 else 0.0
    now.OSENR = now.Z1 * last.OENR
    now.OSEPT = now.OSEPP + now.OSENR


def operations(now: Named, last: Named, c: Named) -> int:
    """3.12-3.34, lines 7580-9270: permanent jobs go to those who stayed, then residents, then migrants."""
    now.OEMP = now.ODL + now.OIMPT
    now.LS2 = c.P4 * now.TE1 + c.P5 * now.U1 + c.P6 * now.NLF1
    imported = now.Z1 * last.OIMPT
    now.OSL = now.OSEPT - imported  # 3.14
    now.O1 = now.ODL - now.OSL
    now.O2 = now.O1 - now.LS2
    gap = now.O1 if now.O1 < 0 else 0.0 if now.O2 < 0 else now.O2
    now.NOEMG = gap + now.OIMPT - imported  # 3.17
    now.NOEME = c.E2 * now.NOEMG
    now.NOEMR = c.G2 * (now.NOEMG - now.NOEME)
    now.NOENR = now.NOEMG - now.NOEME - now.NOEMR

    shares(now.N1, now.OSEP, now.OSEPP)
    shares(now.N2, now.OSDP, now.OSDPP)
    if now.NOEMG < 0:
        spread(now.NOEM, now.NOEME + now.NOEMR, now.N1)  # 3.24
        for i in range(CELLS):
            now.NODM[i] = now.NOEMR * now.N2[i] * now.OSDPP / now.OSEPP  # 3.25
    else:
        spread(now.NOEM, now.NOEME + now.NOEMR, c.OE)
        spread(now.NODM, now.NOEMR, c.OD)
    add(now.OEM, now.NOEM, now.OSEP)  # 3.26
    add(now.ODM, now.NODM, now.OSDP)
    add(now.OPOP, now.OEM, now.ODM)

    builders = people = workers = offered = 0.0
    for i in range(CELLS):
        builders += now.DPOP[i]  # 2.11
        people += now.OPOP[i]  # 3.29
        workers += now.OEM[i]  # 3.30
        offered += (now.ODM[i] + now.DDM[i]) * c.LFPR[i]  # 4.9
    now.DPOPP, now.OPOPP, now.TOEM, now.DLS = builders, people, workers, offered
    now.OENR = now.NOENR + now.OSENR

    if now.O1 <= 0:
        now.TE2, now.U2, now.NLF2 = now.TE1, now.U1, now.NLF1
    else:
        now.TE2 = remaining(now.TE1, c.P4, now.O1, now.LS2, now.O2 >= 0)
        now.U2 = remaining(now.U1, c.P5, now.O1, now.LS2, now.O2 >= 0)
        now.NLF2 = remaining(now.NLF1, c.P6, now.O1, now.LS2, now.O2 >= 0)
    return ZERO_3_25 if now.NOEMG < 0 and now.OSEPP == 0 else 0


def secondary_stayers(now: Named, last: Named, c: Named, fixes: Flags) -> None:
    """4.1-4.8, lines 9330-9930: last year's secondary migrants who are still here."""
    survive(now.SEP, last.SEM, c)
    survive(now.SDP, last.SDM, c)
    bear(now.SBTH, last.SDM, c)
    age_workers(now.SSEP, now.SEP, c)
    if fixes[DEPENDENTS_AGEING]:
        age_dependents(now.SSDP, now.SBTH, now.SDP, now.SDP, c)
    else:
        age_dependents(now.SSDP, now.SBTH, now.SDP, now.SEP, c)  # line 9770 has SEP for SDP
    now.SSEPP, now.SSDPP = totals(now.SSEP, now.SSDP)  # 4.8, 4.21


def secondary(now: Named, last: Named, c: Named) -> None:
    """4.10-4.29.5, lines 10110-11450: the jobs that serve the project's people, and who fills them."""
    now.OEME = c.E2 * (now.TOEM + now.OENR)
    now.SEML = (
        c.N11 * (last.OPOPP - last.OEME) + c.N12 * (last.DPOPP - last.DEME) + c.N13 * last.XREV + c.N14 * last.SPOPP
    )
    operating, building, enclave = now.OEMP - now.OEME, now.DEMP - now.DEME, now.OEME + now.DEME
    now.SEMS = c.N15 * operating + c.N16 * building + c.N17 * enclave  # 4.12
    now.SEMC = c.N18 * operating + c.N19 * building + c.N20 * enclave
    now.STE = now.SEML + now.SEMS + now.SEMC + now.TE - now.TE2
    now.LS3 = c.P7 * now.U2 + c.P8 * now.NLF2  # 4.15
    now.S1 = now.STE - now.LS3
    now.S2 = now.S1 - now.SSEPP
    now.S3 = now.S2 - now.DLS
    now.NSEMG1 = now.S1 if now.S1 < 0 else now.S2 if now.S2 < 0 else 0.0 if now.S3 < 0 else now.S3
    now.NSEMG = -now.SSEPP if now.SSEPP + now.NSEMG1 < 0 else now.NSEMG1  # 4.20

    shares(now.R1, now.SSEP, now.SSEPP)
    shares(now.R2, now.SSDP, now.SSDPP)
    if now.NSEMG < 0:
        spread(now.NSEM, now.NSEMG, now.R1)  # 4.24
        for i in range(CELLS):
            now.NSDM[i] = now.NSEMG * now.R2[i] * now.SSDPP / now.SSEPP  # 4.25
    else:
        spread(now.NSEM, now.NSEMG, c.SE)
        spread(now.NSDM, now.NSEMG, c.SD)
    add(now.SEM, now.NSEM, now.SSEP)  # 4.26
    add(now.SDM, now.NSDM, now.SSDP)
    add(now.SPOP, now.SEM, now.SDM)
    now.SPOPP, now.SEMM = totals(now.SPOP, now.SEM)


def unemployed_migrants(now: Named, c: Named, fixes: Flags) -> int:
    """5.1-5.7, lines 11510-11860: residents hired, and the migrants who come and find no work."""
    now.DLE = now.DEMP - now.DEMG
    now.OLE = now.OEMP - (now.TOEM + now.OENR)
    all_hired = now.S1 >= 0
    now.SLE = (now.STE - now.S1 if all_hired else now.STE) - (now.TE - now.TE2)  # 5.3
    now.TLE = now.DLE + now.OLE + now.SLE
    now.U3 = remaining(now.U2, c.P7, now.STE, now.LS3, all_hired)

    divides = not (all_hired and fixes[DOUBLE_REDUCTION])
    now.NLF3 = remaining(now.NLF2, c.P8, now.STE, now.LS3, not divides)  # 5.4.5
    if all_hired and divides:
        now.NLF3 = now.NLF3 * (1 - c.P8)  # line 11735 has NLF3 for NLF2, so both reductions apply

    now.UMG = c.Y1 * (c.U0 * (now.LF + now.BEMG + now.NLF - now.NLF3) - now.U3)  # 5.5
    now.UDM = now.UMG * c.UDEP
    now.UM = now.UMG + now.UDM
    return ZERO_5_4 if divides and now.LS3 == 0 else 0


def summation(now: Named, c: Named, fixes: Flags) -> int:
    """6.1-6.9, lines 11920-12300: the sectors together."""
    now.TOCSP = now.OPOPP + now.DPOPP + now.SPOPP + now.UM
    now.TOTPOP = now.BASPP + now.TOCSP
    # Line 12050 takes UM, which counts dependents, times X2, which counts them again.
    household = total(c.X2) if fixes[COHORT_TOTAL] else 1.0
    jobless = now.UM if household == 1 else now.UM / household
    for i in range(CELLS):
        now.TOTPP[i] = now.OPOP[i] + now.DPOP[i] + now.SPOP[i] + now.BASP[i] + jobless * c.X2[i]  # 6.3
    now.TEML = now.EML + now.SEML
    now.TEMS = now.EMS + now.SEMS
    now.TEMC = now.EMC + now.SEMC
    now.TEMX = now.EMX + now.DEMP + now.OEMP
    now.TOCSE = now.DEMP + now.OEMP + now.STE - (now.TE - now.TE2)  # 6.8
    now.ENCL = now.DEME + now.OEME
    return ZERO_6_3 if household == 0 else 0


def any_negative(now: Named) -> bool:
    """Whether a cohort of any sector, or of the total, is below zero."""
    count = 0
    for i in range(CELLS):
        count += (
            (now.BPOP[i] < RESIDUE)
            | (now.DPOP[i] < RESIDUE)
            | (now.OEM[i] < RESIDUE)
            | (now.ODM[i] < RESIDUE)
            | (now.SEM[i] < RESIDUE)
            | (now.SDM[i] < RESIDUE)
            | (now.TOTPP[i] < RESIDUE)
        )
    return count > 0


def step(now: Named, last: Named, c: Named, fixes: Flags) -> int:
    """Simulate a year whose exogenous values are in ``now``. Returns a bit for each thing that went wrong."""
    trouble = baseline(now, last, c)
    operations_stayers(now, last, c, fixes)
    secondary_stayers(now, last, c, fixes)
    trouble |= development(now, c)
    trouble |= operations(now, last, c)
    secondary(now, last, c)
    trouble |= unemployed_migrants(now, c, fixes)
    trouble |= summation(now, c, fixes)
    if not math.isfinite(now.TOTPOP):
        trouble |= NOT_FINITE
    return trouble | (BELOW_ZERO if any_negative(now) else 0)


def step_many(
    vector: Floats,
    places: Integers,
    values: Floats,
    c: Named,
    given: Floats,
    years: Named,
    words: Floats,
    exogenous: Integers,
    kept: Integers,
    fixes: Flags,
    out: Floats,
    troubles: Integers,
) -> None:
    """One whole run for each row of ``values``, keeping only the words ``kept`` of each year.

    ``c`` and ``given`` (the history as loaded) are views of ``vector``. ``years`` and ``words`` are two views
    of three working years: year 0, and two that take turns, so that a run stays in the processor's cache.
    """
    for run in range(len(values)):
        for k in range(len(places)):
            vector[places[k]] = values[run, k]
        for word in range(given.shape[1]):
            words[0, word] = given[0, word]
        trouble, last = 0, 0
        for year in range(1, len(given)):
            now = 1 + year % 2
            for word in exogenous:
                words[now, word] = given[year, word]
            trouble |= step(years[now], years[last], c, fixes)
            for k in range(len(kept)):
                out[run, k, year - 1] = words[now, kept[k]]
            last = now
        troubles[run] = trouble
