"""SCIMP's arithmetic: one year from the year before. Equation and line numbers are the 1980 listing's.

``now`` and ``last`` are years of the history and ``c`` holds the coefficients. A cohort array is flat, with
index ``4 * age + 2 * sex + race``, which is the order in which the listing adds. That order and the order of
every product are kept. After a bust some sums are mere rounding residue and the listing divides by them, so
nothing short of the same bits gives the same answer.

Sectors share a loop wherever they do the same thing. A sum cannot be reordered, so it waits on each addition,
and several in one loop cost no more than one. And the compiler vectorises a long loop body, but only unrolls
a short one.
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


def prepare(c: Named) -> None:
    """Work out, once for a run, what the years need from the coefficients alone."""
    household = 0.0
    for i in range(CELLS):
        c.STAY[i] = c.F[i // GROUPS]
        c.RISE[i] = 1 - c.F[i // GROUPS]
        household += c.X2[i]
    c.HOUSEHOLD = household


def births(now: Named, last: Named, c: Named) -> None:
    """1.1, 3.3, 4.3: a year's births to last year's women, by sex and race."""
    for race in range(2):
        residents = operating = secondary = 0.0
        for i in range(FEMALE + race, CELLS, GROUPS):
            residents += c.FR[i] * last.BPOP[i]
            operating += c.FR[i] * last.ODM[i]
            secondary += c.FR[i] * last.SDM[i]
        for group in range(race, GROUPS, FEMALE):
            now.BBTH[group] = c.SXR[group] * residents
            now.OBTH[group] = c.SXR[group] * operating
            now.SBTH[group] = c.SXR[group] * secondary


def deaths(now: Named, last: Named, c: Named) -> None:
    """1.2, 3.1, 3.2, 4.1, 4.2: last year's people who are still alive."""
    for i in range(CELLS):
        rate = c.SR[i]
        now.BP[i] = rate * last.BPOP[i]
        now.OEP[i] = rate * last.OEM[i]
        now.ODP[i] = rate * last.ODM[i]
        now.SEP[i] = rate * last.SEM[i]
        now.SDP[i] = rate * last.SDM[i]


def ageing(now: Named, c: Named, fixes: Flags) -> None:
    """1.3-1.5, 3.4-3.7, 4.4-4.7: the survivors a year older, less those who leave of their own accord."""
    for i in range(GROUPS):
        stay = c.STAY[i]
        now.BSPP[i] = (now.BBTH[i] + stay * now.BP[i]) * c.MR[i]
        now.OSEP[i] = stay * now.OEP[i] * c.TO[i]
        now.OSDP[i] = (now.OBTH[i] + stay * now.ODP[i]) * c.TD[i]
        now.SSEP[i] = stay * now.SEP[i] * c.TO[i]
        now.SSDP[i] = (now.SBTH[i] + stay * now.SDP[i]) * c.TD[i]

    mended = fixes[DEPENDENTS_AGEING]
    for below in range(OLDEST - GROUPS):
        i = below + GROUPS
        rise, stay = c.RISE[below], c.STAY[i]
        now.BSPP[i] = (rise * now.BP[below] + stay * now.BP[i]) * c.MR[i]
        now.OSEP[i] = (rise * now.OEP[below] + stay * now.OEP[i]) * c.TO[i]
        now.OSDP[i] = (rise * now.ODP[below] + stay * now.ODP[i]) * c.TD[i]
        workers, dependents = now.SEP[i], now.SDP[i]
        now.SSEP[i] = (rise * now.SEP[below] + stay * workers) * c.TO[i]
        now.SSDP[i] = (rise * now.SDP[below] + stay * (dependents if mended else workers)) * c.TD[i]  # line 9770

    for below in range(OLDEST - GROUPS, OLDEST):  # nobody ages out of the open group
        i, rise = below + GROUPS, c.RISE[below]
        now.BSPP[i] = rise * now.BP[below] + now.BP[i]
        now.OSEP[i] = (rise * now.OEP[below] + now.OEP[i]) * c.TO[i]
        now.OSDP[i] = (rise * now.ODP[below] + now.ODP[i]) * c.TD[i]
        now.SSEP[i] = (rise * now.SEP[below] + now.SEP[i]) * c.TO[i]
        now.SSDP[i] = (rise * now.SDP[below] + now.SDP[i]) * c.TD[i]

    if not fixes[OLDEST_WORKERS]:
        # Line 7105 stores age 15 of 14. That is age 1 of the next column, and age 14 is left as line 7090 had it.
        now.OSEP[2], now.OSEP[1], now.OSEP[3] = now.OSEP[OLDEST], now.OSEP[OLDEST + 2], now.OSEP[OLDEST + 1]
        for i in range(OLDEST, CELLS):
            now.OSEP[i] = (c.RISE[i - GROUPS] * now.OEP[i - GROUPS] + c.STAY[i] * now.OEP[i]) * c.TO[i]


def count_stayers(now: Named, c: Named) -> None:
    """1.6, 3.8, 3.22, 4.8, 4.21: the labour force, and the migrants who are still here."""
    LF = OSEPP = OSDPP = SSEPP = SSDPP = 0.0
    for i in range(CELLS):
        LF += c.LFPR[i] * now.BSPP[i]
        OSEPP += now.OSEP[i]
        OSDPP += now.OSDP[i]
        SSEPP += now.SSEP[i]
        SSDPP += now.SSDP[i]
    now.LF, now.OSEPP, now.OSDPP, now.SSEPP, now.SSDPP = LF, OSEPP, OSDPP, SSEPP, SSDPP


def totals(first: Floats, second: Floats) -> tuple[float, float]:
    """The sums of two sets of cohorts."""
    one = other = 0.0
    for i in range(CELLS):
        one += first[i]
        other += second[i]
    return one, other


def baseline(now: Named, last: Named, c: Named) -> int:
    """1.7-1.19, lines 5190-5940: jobs and migration for work, as they would be without the project."""
    now.EML = c.L0 + c.L1 * last.BPOPP + c.L2 * now.REV
    now.EMS = c.M10 + c.M11 * now.EMG + c.M12 * now.EMA + c.M13 * now.EMX + c.M14 * now.EMM
    now.EMC = c.M20 + c.M21 * now.EMG + c.M22 * now.EMA + c.M23 * now.EMX + c.M24 * now.EMM
    now.TE = now.EML + now.EMS + now.EMC + now.EMG + now.EMA + now.EMX  # 1.10
    now.UNE = now.LF - now.TE
    now.BEMG = (now.TE / (1 - c.U0) - now.LF) * (c.B1 if now.UNE >= 0 else c.B2)  # 1.12

    migrants, military = now.BEMG, now.EMM
    for i in range(CELLS):
        leaving, arriving = c.C1[i], c.C2[i]
        civilians = now.BSPP[i] + (leaving if migrants <= 0 else arriving) * migrants  # 1.13
        now.BASP[i] = civilians + military * c.C3[i]  # 1.15
        now.BPOP[i] = civilians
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

    in_area, in_town = now.DEMR + now.DEME, now.DEMR
    for i in range(CELLS):
        workers, dependents = in_area * c.DE[i], in_town * c.DD[i]  # 2.8, 2.9
        now.DEM[i], now.DDM[i], now.DPOP[i] = workers, dependents, workers + dependents

    all_hired = now.D1 >= 0
    now.TE1 = remaining(now.TE, c.P1, now.DDL, now.LS1, all_hired)
    now.U1 = remaining(now.U, c.P2, now.DDL, now.LS1, all_hired)
    now.NLF1 = remaining(now.NLF, c.P3, now.DDL, now.LS1, all_hired)
    return ZERO_2_12 if now.LS1 == 0 and not all_hired else 0


def share(cohort: float, whole: float) -> float:
    """3.21, 3.23, 4.22, 4.23: a cohort's share of its total, or 0 if that is 0."""
    return cohort / whole if whole != 0 else 0.0


def operations(now: Named, last: Named, c: Named) -> int:
    """3.9-3.34, lines 7440-9270: permanent jobs go to those who stayed, then residents, then migrants."""
    now.Z1 = now.OSEPP / last.TOEM if last.TOEM > 0 else 0.0
    now.OSENR = now.Z1 * last.OENR
    now.OSEPT = now.OSEPP + now.OSENR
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

    leaving, in_area, in_town, OSEPP, OSDPP = now.NOEMG < 0, now.NOEME + now.NOEMR, now.NOEMR, now.OSEPP, now.OSDPP
    for i in range(CELLS):
        N1, N2 = share(now.OSEP[i], OSEPP), share(now.OSDP[i], OSDPP)
        if leaving:
            workers, dependents = in_area * N1, in_town * N2 * OSDPP / OSEPP  # 3.24, 3.25
        else:
            workers, dependents = in_area * c.OE[i], in_town * c.OD[i]
        now.N1[i], now.N2[i], now.NOEM[i], now.NODM[i] = N1, N2, workers, dependents
        now.OEM[i] = workers + now.OSEP[i]  # 3.26
        now.ODM[i] = dependents + now.OSDP[i]
        now.OPOP[i] = now.OEM[i] + now.ODM[i]

    DPOPP = OPOPP = TOEM = DLS = 0.0
    for i in range(CELLS):
        DPOPP += now.DPOP[i]  # 2.11
        OPOPP += now.OPOP[i]  # 3.29
        TOEM += now.OEM[i]  # 3.30
        DLS += (now.ODM[i] + now.DDM[i]) * c.LFPR[i]  # 4.9
    now.DPOPP, now.OPOPP, now.TOEM, now.DLS = DPOPP, OPOPP, TOEM, DLS
    now.OENR = now.NOENR + now.OSENR

    if now.O1 <= 0:
        now.TE2, now.U2, now.NLF2 = now.TE1, now.U1, now.NLF1
    else:
        now.TE2 = remaining(now.TE1, c.P4, now.O1, now.LS2, now.O2 >= 0)
        now.U2 = remaining(now.U1, c.P5, now.O1, now.LS2, now.O2 >= 0)
        now.NLF2 = remaining(now.NLF1, c.P6, now.O1, now.LS2, now.O2 >= 0)
    return ZERO_3_25 if now.NOEMG < 0 and now.OSEPP == 0 else 0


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

    migrants, SSEPP, SSDPP = now.NSEMG, now.SSEPP, now.SSDPP
    for i in range(CELLS):
        R1, R2 = share(now.SSEP[i], SSEPP), share(now.SSDP[i], SSDPP)
        if migrants < 0:
            workers, dependents = migrants * R1, migrants * R2 * SSDPP / SSEPP  # 4.24, 4.25
        else:
            workers, dependents = migrants * c.SE[i], migrants * c.SD[i]
        now.R1[i], now.R2[i], now.NSEM[i], now.NSDM[i] = R1, R2, workers, dependents
        now.SEM[i] = workers + now.SSEP[i]  # 4.26
        now.SDM[i] = dependents + now.SSDP[i]
        now.SPOP[i] = now.SEM[i] + now.SDM[i]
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
    household = c.HOUSEHOLD if fixes[COHORT_TOTAL] else 1.0
    jobless = now.UM / household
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
    births(now, last, c)
    deaths(now, last, c)
    ageing(now, c, fixes)
    count_stayers(now, c)
    trouble = baseline(now, last, c)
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
    lagged: Integers,
    exogenous: Integers,
    kept: Integers,
    fixes: Flags,
    out: Floats,
    troubles: Integers,
) -> None:
    """One whole run for each row of ``values``, keeping only the words ``kept`` of each year.

    ``c`` and ``given`` (the history as loaded) are views of ``vector``. ``years`` and ``words`` are two views
    of three working years: year 0, and two that take turns, so that a run stays in the processor's cache.
    A row of ``lagged`` or ``exogenous`` is a word's place in ``given``, and its place in ``words``.
    """
    for run in range(len(values)):
        for k in range(len(places)):
            vector[places[k]] = values[run, k]
        prepare(c)
        for k in range(len(lagged)):
            words[0, lagged[k, 1]] = given[0, lagged[k, 0]]
        trouble, last = 0, 0
        for year in range(1, len(given)):
            now = 1 + year % 2
            for k in range(len(exogenous)):
                words[now, exogenous[k, 1]] = given[year, exogenous[k, 0]]
            trouble |= step(years[now], years[last], c, fixes)
            for k in range(len(kept)):
                out[run, k, year - 1] = words[now, kept[k]]
            last = now
        troubles[run] = trouble
