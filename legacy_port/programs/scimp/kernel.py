"""SCIMP's arithmetic: one year from the year before. Equation and line numbers are those of the 1980 listing.

Start at ``step``. ``now`` and ``last`` are this year and last year, and ``c`` holds the coefficients; variables.py
and coefficients.py say what each name means. The report's X(A,S,R) is ``X[i]``, with ``i = 4 * age + 2 * sex + race``
and each counted from 0, so the same people one age group younger are ``X[i - GROUPS]``.

The order of every sum and product is the listing's. After a bust some sums are mere rounding residue and the listing
divides by them, so nothing short of the same bits gives the same answer.

Three habits let the compiler work on several cohorts at once, which doubles a sweep's speed. Sectors share a loop
wherever they do the same thing. Sums have loops of their own. And a single number is copied before a loop uses it,
as in ``BEMG = now.BEMG``. Compiled code is cached by file, so this is one file.
"""

import math
from enum import IntEnum

from legacy_port.arrays import Flags, Floats, Integers
from legacy_port.programs.core.block import Named

COUNT_REFERENCES = False
"""For core/jit.py: nothing here makes or returns an array, so compiled code need not track who holds one."""

CELLS = 56
"""Cohorts: 14 ages, 2 sexes and 2 races."""
GROUPS = 4
"""The cohorts of one age."""
OLDEST = CELLS - GROUPS
"""The first cohort aged 65 and over."""
FEMALE = 2
"""From a cohort of males to the females of the same age and race."""
NATIVE = 1
"""From a cohort of non-Natives to the Natives of the same age and sex."""

RESIDUE = 1e-6
"""A number of people this near to zero may be all that rounding has left of nobody."""
WORTH_A_WARNING = 0.1
"""The fewest people at stake who draw a warning. The jobs that serve them can make that half a person."""


class Fix(IntEnum):
    """The original's faults, which faults.py describes."""

    DEPENDENTS_AGEING = 0
    DOUBLE_REDUCTION = 1
    OLDEST_WORKERS = 2
    COHORT_TOTAL = 3
    FERTILITY_AGES = 4
    CONSTRUCTION_CONSTANT = 5
    CHANGE_YEAR = 6
    STRANDED_DEPENDENTS = 7
    OVERDRAWN_WORKERS = 8
    OVERDRAWN_COHORTS = 9
    UNFILLED_JOBS = 10
    NEGATIVE_JOBLESS = 11


# What can go wrong in a year: the bits of the number that ``step`` returns.
ZERO_1_12 = 1 << 0
ZERO_2_12 = 1 << 1
ZERO_3_25 = 1 << 2
ZERO_5_4 = 1 << 3
ZERO_6_3 = 1 << 4
NOT_FINITE = 1 << 5
BELOW_ZERO = 1 << 6
RESIDUE_1_12 = 1 << 7
RESIDUE_3_9 = 1 << 8
RESIDUE_3_25 = 1 << 9
RESIDUE_4_19 = 1 << 10
RESIDUE_4_25 = 1 << 11


def prepare(c: Named) -> None:
    """Work out, once for a run, what the years need from the coefficients alone."""
    HOUSEHOLD = 0.0
    for i in range(CELLS):
        c.STAY[i] = c.F[i // GROUPS]  # eq 1.4, line 4990: F(A)
        c.RISE[i] = 1 - c.F[i // GROUPS]  # eq 1.4, line 4990: 1-F(A)
        HOUSEHOLD += c.X2[i]  # eq 6.3: only the fix cohort-total uses this
    c.HOUSEHOLD = HOUSEHOLD  # eq 6.3


def step(now: Named, last: Named, c: Named, fixes: Flags, every_share: bool) -> int:
    """Simulate a year whose ten series are in ``now``. Returns a bit for each thing that went wrong.

    The shares N1, N2, R1 and R2 matter only in a year when migrants leave. ``every_share`` asks for them in any year.
    """
    births(now, last, c)
    deaths(now, last, c)
    ageing(now, c, fixes)
    count_stayers(now, c)

    baseline_jobs(now, last, c)
    baseline_migration(now, c, fixes)
    development(now, c)

    operations_jobs(now, last, c, fixes)
    if every_share or now.NOEMG < 0:  # the shares are wanted
        operations_shares(now)
    operations_migration(now, c, fixes)
    operations_hiring(now, c)

    secondary_jobs(now, last, c)
    if every_share or now.NSEMG < 0:  # the shares are wanted
        secondary_shares(now)
    secondary_migration(now, c, fixes)
    residents_employed(now, c, fixes)
    unemployed_migrants(now, c, fixes)

    summation(now, c, fixes)
    return troubles_of(now, last, c, fixes)


# Births, deaths and ageing, in the three sectors whose people stay from year to year


def births(now: Named, last: Named, c: Named) -> None:
    """A year's births to last year's women, by sex and race (equations 1.1, 3.3 and 4.3)."""
    for race in range(2):
        to_residents = 0.0
        to_operations = 0.0
        to_secondary = 0.0
        for i in range(FEMALE + race, CELLS, GROUPS):
            to_residents += c.FR[i] * last.BPOP[i]  # eq 1.1, line 4770
            to_operations += c.FR[i] * last.ODM[i]  # eq 3.3, line 6980
            to_secondary += c.FR[i] * last.SDM[i]  # eq 4.3, line 9510
        for i in range(race, GROUPS, FEMALE):  # boys, then girls
            now.BBTH[i] = c.SXR[i] * to_residents  # eq 1.1, line 4780
            now.OBTH[i] = c.SXR[i] * to_operations  # eq 3.3, line 6990
            now.SBTH[i] = c.SXR[i] * to_secondary  # eq 4.3, line 9520


def deaths(now: Named, last: Named, c: Named) -> None:
    """Last year's people who are still alive (equations 1.2, 3.1, 3.2, 4.1 and 4.2)."""
    for i in range(CELLS):
        now.BP[i] = c.SR[i] * last.BPOP[i]  # eq 1.2, line 4850
        now.OEP[i] = c.SR[i] * last.OEM[i]  # eq 3.1, line 6830
        now.ODP[i] = c.SR[i] * last.ODM[i]  # eq 3.2, line 6900
        now.SEP[i] = c.SR[i] * last.SEM[i]  # eq 4.1, line 9360
        now.SDP[i] = c.SR[i] * last.SDM[i]  # eq 4.2, line 9430


def ageing(now: Named, c: Named, fixes: Flags) -> None:
    """The survivors a year older, less those who leave of their own accord (equations 1.3-1.5, 3.4-3.7, 4.4-4.7)."""
    # Ages 0-4 take in the births.
    for i in range(GROUPS):
        now.BSPP[i] = (now.BBTH[i] + c.STAY[i] * now.BP[i]) * c.MR[i]  # eq 1.3, line 4910
        now.OSEP[i] = c.STAY[i] * now.OEP[i] * c.TO[i]  # eq 3.4, line 7050
        now.OSDP[i] = (now.OBTH[i] + c.STAY[i] * now.ODP[i]) * c.TD[i]  # eq 3.5, line 7160
        now.SSEP[i] = c.STAY[i] * now.SEP[i] * c.TO[i]  # eq 4.4, line 9580
        now.SSDP[i] = (now.SBTH[i] + c.STAY[i] * now.SDP[i]) * c.TD[i]  # eq 4.5, line 9690

    # Ages 5-64: some rise from the group below, and the others were in this group already.
    mended = fixes[Fix.DEPENDENTS_AGEING]
    for below in range(OLDEST - GROUPS):
        i = below + GROUPS
        now.BSPP[i] = (c.RISE[below] * now.BP[below] + c.STAY[i] * now.BP[i]) * c.MR[i]  # eq 1.4, line 4990
        now.OSEP[i] = (c.RISE[below] * now.OEP[below] + c.STAY[i] * now.OEP[i]) * c.TO[i]  # eq 3.4, line 7090
        now.OSDP[i] = (c.RISE[below] * now.ODP[below] + c.STAY[i] * now.ODP[i]) * c.TD[i]  # eq 3.6, line 7240
        SEP = now.SEP[i]
        SDP = now.SDP[i]
        now.SSEP[i] = (c.RISE[below] * now.SEP[below] + c.STAY[i] * SEP) * c.TO[i]  # eq 4.4, line 9620
        if mended:  # mended: dependents are counted from dependents
            now.SSDP[i] = (c.RISE[below] * now.SDP[below] + c.STAY[i] * SDP) * c.TD[i]  # eq 4.6, line 9770
        else:  # as it ran: the workers, SEP, stand for the dependents, SDP
            now.SSDP[i] = (c.RISE[below] * now.SDP[below] + c.STAY[i] * SEP) * c.TD[i]  # eq 4.6, line 9770

    # Nobody ages out of 65 and over.
    for below in range(OLDEST - GROUPS, OLDEST):
        i = below + GROUPS
        now.BSPP[i] = c.RISE[below] * now.BP[below] + now.BP[i]  # eq 1.5, line 5060
        now.OSDP[i] = (c.RISE[below] * now.ODP[below] + now.ODP[i]) * c.TD[i]  # eq 3.7, line 7310
        now.SSEP[i] = (c.RISE[below] * now.SEP[below] + now.SEP[i]) * c.TO[i]  # eq 4.4, line 9635
        now.SSDP[i] = (c.RISE[below] * now.SDP[below] + now.SDP[i]) * c.TD[i]  # eq 4.7, line 9840
        now.OSEP[i] = (c.RISE[below] * now.OEP[below] + now.OEP[i]) * c.TO[i]  # eq 3.4, line 7105

    if not fixes[Fix.OLDEST_WORKERS]:  # as it ran: the oldest are stored at age 15 of 14, the next column's age 1
        now.OSEP[FEMALE] = now.OSEP[OLDEST]  # eq 3.4, line 7105: non-Native men land on non-Native girls
        now.OSEP[NATIVE] = now.OSEP[OLDEST + FEMALE]  # eq 3.4, line 7105: non-Native women, on Native boys
        now.OSEP[NATIVE + FEMALE] = now.OSEP[OLDEST + NATIVE]  # eq 3.4, line 7105: Native men, on Native girls
        for i in range(OLDEST, CELLS):  # so 65 and over is left as if it were any other age
            below = i - GROUPS
            now.OSEP[i] = (c.RISE[below] * now.OEP[below] + c.STAY[i] * now.OEP[i]) * c.TO[i]  # eq 3.4, line 7090


def count_stayers(now: Named, c: Named) -> None:
    """The labour force, and the migrants who are still here (equations 1.6, 3.8, 3.22, 4.8 and 4.21)."""
    LF = 0.0
    OSEPP = 0.0
    OSDPP = 0.0
    SSEPP = 0.0
    SSDPP = 0.0
    for i in range(CELLS):
        LF += c.LFPR[i] * now.BSPP[i]  # eq 1.6, line 5150
        OSEPP += now.OSEP[i]  # eq 3.8, line 7400
        OSDPP += now.OSDP[i]  # eq 3.22, line 8170
        SSEPP += now.SSEP[i]  # eq 4.8, line 9930
        SSDPP += now.SSDP[i]  # eq 4.21, line 10680
    now.LF = LF  # eq 1.6, line 5150
    now.OSEPP = OSEPP  # eq 3.8, line 7400
    now.OSDPP = OSDPP  # eq 3.22, line 8170
    now.SSEPP = SSEPP  # eq 4.8, line 9930
    now.SSDPP = SSDPP  # eq 4.21, line 10680


# The baseline: the community as it would be without the project


def baseline_jobs(now: Named, last: Named, c: Named) -> None:
    """Basic jobs, and the jobs that they support (equations 1.7-1.11 and 1.19)."""
    now.EML = c.L0 + c.L1 * last.BPOPP + c.L2 * now.REV  # eq 1.7, line 5190
    now.EMS = c.M10 + c.M11 * now.EMG + c.M12 * now.EMA + c.M13 * now.EMX + c.M14 * now.EMM  # eq 1.8, line 5230
    now.EMC = c.M20 + c.M21 * now.EMG + c.M22 * now.EMA + c.M23 * now.EMX + c.M24 * now.EMM  # eq 1.9, line 5280
    now.TE = now.EML + now.EMS + now.EMC + now.EMG + now.EMA + now.EMX  # eq 1.10, line 5330
    now.UNE = now.LF - now.TE  # eq 1.11, line 5380
    now.TOTE = now.TE + now.EMM  # eq 1.19, line 5940


def baseline_migration(now: Named, c: Named, fixes: Flags) -> None:
    """Workers come or go, with their families, until the rate of unemployment is U0 (equations 1.12-1.18)."""
    if now.UNE >= 0:  # there is a worker for every job
        now.BEMG = (now.TE / (1 - c.U0) - now.LF) * c.B1  # eq 1.12, line 5450
    else:  # there are more jobs than workers
        now.BEMG = (now.TE / (1 - c.U0) - now.LF) * c.B2  # eq 1.12, line 5420
    if now.BEMG < -now.UNE and fixes[Fix.UNFILLED_JOBS]:  # mended: a worker comes, or stays, for every job
        now.BEMG = -now.UNE  # eq 1.12

    BEMG = now.BEMG
    EMM = now.EMM
    for i in range(CELLS):
        if BEMG <= 0:  # workers leave
            now.BPOP[i] = now.BSPP[i] + c.C1[i] * BEMG  # eq 1.13, line 5590
        else:  # workers arrive
            now.BPOP[i] = now.BSPP[i] + c.C2[i] * BEMG  # eq 1.13, line 5530
        now.BASP[i] = now.BPOP[i] + EMM * c.C3[i]  # eq 1.15, line 5740
    if BEMG < 0 and fixes[Fix.OVERDRAWN_COHORTS]:  # mended: only those leave who are there to leave
        limit_leavers(now, c)

    BPOPP = 0.0
    BASPP = 0.0
    for i in range(CELLS):
        BPOPP += now.BPOP[i]  # eq 1.14, line 5670
        BASPP += now.BASP[i]  # eq 1.16, line 5830
    now.BPOPP = BPOPP  # eq 1.14, line 5670
    now.BASPP = BASPP  # eq 1.16, line 5830
    now.NLF = now.BPOPP - (now.LF + now.BEMG)  # eq 1.17, line 5870
    now.U = now.LF + now.BEMG - now.TE  # eq 1.18, line 5910


def limit_leavers(now: Named, c: Named) -> None:
    """The fix overdrawn-cohorts: no cohort falls below zero, nor the total below the labour force (equation 1.13)."""
    survivors = 0.0
    remaining = 0.0
    for i in range(CELLS):
        if now.BPOP[i] < 0:  # more would leave than there are
            now.BPOP[i] = 0.0  # eq 1.13
            now.BASP[i] = now.EMM * c.C3[i]  # eq 1.15, line 5740
        survivors += now.BSPP[i]  # eq 1.13
        remaining += now.BPOP[i]  # eq 1.13

    needed = min(now.LF + now.BEMG, survivors)  # eq 1.13: the workers who stay
    if remaining < needed:  # the leavers would take more dependents than the town has
        held_back = (needed - remaining) / (survivors - remaining)  # eq 1.13: the same share of each cohort's leavers
        for i in range(CELLS):
            now.BPOP[i] = now.BPOP[i] + held_back * (now.BSPP[i] - now.BPOP[i])  # eq 1.13
            now.BASP[i] = now.BPOP[i] + now.EMM * c.C3[i]  # eq 1.15, line 5740


# Development: construction crews, who come for one year at a time


def development(now: Named, c: Named) -> None:
    """Residents take what building jobs they will, and migrants the rest (equations 2.1-2.10 and 2.12-2.14)."""
    now.LS1 = c.P1 * now.TE + c.P2 * now.U + c.P3 * now.NLF  # eq 2.1, line 5990
    now.DEMP = now.DDL + now.DIMPT  # eq 2.2, line 6030
    now.D1 = now.DDL - now.LS1  # eq 2.3, line 6070
    if now.D1 > 0:  # too few residents apply
        now.D2 = now.D1  # eq 2.4, line 6120
    else:  # residents fill every job that is open to them
        now.D2 = 0.0  # eq 2.4, line 6110
    now.DEMG = now.D2 + now.DIMPT  # eq 2.5, line 6160
    now.DEME = c.E1 * now.DEMG  # eq 2.6, line 6200
    now.DEMR = c.G1 * (now.DEMG - now.DEME)  # eq 2.7, line 6240

    DEMR = now.DEMR
    DEME = now.DEME
    for i in range(CELLS):
        now.DEM[i] = (DEMR + DEME) * c.DE[i]  # eq 2.8, line 6310
        now.DDM[i] = DEMR * c.DD[i]  # eq 2.9, line 6380: the enclave has no dependents
        now.DPOP[i] = now.DEM[i] + now.DDM[i]  # eq 2.10, line 6450

    if now.D1 >= 0:  # every resident who applies is hired
        now.TE1 = now.TE * (1 - c.P1)  # eq 2.12, line 6600
        now.U1 = now.U * (1 - c.P2)  # eq 2.13, line 6670
        now.NLF1 = now.NLF * (1 - c.P3)  # eq 2.14, line 6740
    else:  # more apply than there are jobs, so the same share of each group's applicants is hired
        now.TE1 = now.TE * (1 - c.P1 * now.DDL / now.LS1)  # eq 2.12, line 6580
        now.U1 = now.U * (1 - c.P2 * now.DDL / now.LS1)  # eq 2.13, line 6650
        now.NLF1 = now.NLF * (1 - c.P3 * now.DDL / now.LS1)  # eq 2.14, line 6720


# Operations: lasting jobs, whose migrants settle


def operations_jobs(now: Named, last: Named, c: Named, fixes: Flags) -> None:
    """Jobs go to last year's migrants, then to residents, then to new migrants (equations 3.9-3.20)."""
    if last.TOEM > 0:  # migrant workers lived here last year
        now.Z1 = now.OSEPP / last.TOEM  # eq 3.9, line 7450
    else:  # none did
        now.Z1 = 0.0  # eq 3.9, line 7440
    now.OSENR = now.Z1 * last.OENR  # eq 3.10, line 7500
    now.OSEPT = now.OSEPP + now.OSENR  # eq 3.11, line 7540
    now.OEMP = now.ODL + now.OIMPT  # eq 3.12, line 7580
    now.LS2 = c.P4 * now.TE1 + c.P5 * now.U1 + c.P6 * now.NLF1  # eq 3.13, line 7620
    now.OSL = now.OSEPT - now.Z1 * last.OIMPT  # eq 3.14, line 7670
    now.O1 = now.ODL - now.OSL  # eq 3.15, line 7710
    now.O2 = now.O1 - now.LS2  # eq 3.16, line 7740

    if now.O1 < 0:  # more migrants stayed than there are jobs open to residents
        now.NOEMG = now.O1 + now.OIMPT - now.Z1 * last.OIMPT  # eq 3.17, line 7850
    elif now.O2 < 0:  # residents fill the rest of those jobs
        now.NOEMG = now.OIMPT - now.Z1 * last.OIMPT  # eq 3.17, line 7830
    else:  # too few residents apply
        now.NOEMG = now.O2 + now.OIMPT - now.Z1 * last.OIMPT  # eq 3.17, line 7800

    if now.NOEMG < 0 and now.OSEPT + now.NOEMG < RESIDUE and fixes[Fix.OVERDRAWN_WORKERS]:  # mended: just all leave
        now.NOEMG = -now.OSEPT  # eq 3.17: as in equation 4.20

    now.NOEME = c.E2 * now.NOEMG  # eq 3.18, line 7900
    if now.NOEMG < 0 and fixes[Fix.OVERDRAWN_WORKERS]:  # mended: commuters leave at the same rate as the others
        now.NOENR = -share_leaving(now.NOEMG, now.OSEPT) * now.OSENR  # eq 3.20
        now.NOEMR = now.NOEMG - now.NOEME - now.NOENR  # eq 3.19
    else:  # those who move are divided by G2
        now.NOEMR = c.G2 * (now.NOEMG - now.NOEME)  # eq 3.19, line 7930
        now.NOENR = now.NOEMG - now.NOEME - now.NOEMR  # eq 3.20, line 7970


def share_leaving(migration: float, stayers: float) -> float:
    """For the fixes: the share of the workers who stayed on that a net migration takes away (equation 3.17)."""
    if migration >= 0:  # nobody leaves
        return 0.0
    if stayers + migration <= 0:  # all leave
        return 1.0
    return -migration / stayers


def operations_shares(now: Named) -> None:
    """Each cohort's share of those who stayed on (equations 3.21 and 3.23)."""
    OSEPP = now.OSEPP
    OSDPP = now.OSDPP
    for i in range(CELLS):
        if OSEPP == 0:  # no worker stayed
            now.N1[i] = 0.0  # eq 3.21, line 8040
        else:  # some workers stayed
            now.N1[i] = now.OSEP[i] / OSEPP  # eq 3.21, line 8090
        if OSDPP == 0:  # no dependent stayed
            now.N2[i] = 0.0  # eq 3.23, line 8240
        else:  # some dependents stayed
            now.N2[i] = now.OSDP[i] / OSDPP  # eq 3.23, line 8290


def operations_migration(now: Named, c: Named, fixes: Flags) -> None:
    """Those who come or go, and the people that the project itself brings (equations 2.11, 3.24-3.31 and 4.9)."""
    NOEMG = now.NOEMG
    NOEME = now.NOEME
    NOEMR = now.NOEMR
    OSEPP = now.OSEPP
    OSDPP = now.OSDPP
    leaving = share_leaving(now.NOEMG, now.OSEPT)  # eq 3.17: only the fixes use this
    workers_mended = fixes[Fix.OVERDRAWN_WORKERS]
    dependents_mended = fixes[Fix.STRANDED_DEPENDENTS]
    for i in range(CELLS):
        if NOEMG < 0:  # workers leave
            if workers_mended:  # mended: the same share of every cohort leaves
                now.NOEM[i] = -leaving * now.OSEP[i]  # eq 3.24
            else:  # as it ran: G2 says how many of them lived in the area
                now.NOEM[i] = (NOEME + NOEMR) * now.N1[i]  # eq 3.24, line 8420
            if dependents_mended:  # mended: dependents leave with their workers
                now.NODM[i] = -leaving * now.OSDP[i]  # eq 3.25
            else:  # as it ran: the leavers from town take a share as if every worker had dependents
                now.NODM[i] = NOEMR * now.N2[i] * OSDPP / OSEPP  # eq 3.25, line 8540
        else:  # workers arrive, or nobody moves
            now.NOEM[i] = (NOEME + NOEMR) * c.OE[i]  # eq 3.24, line 8370
            now.NODM[i] = NOEMR * c.OD[i]  # eq 3.25, line 8490: the enclave has no dependents
        now.OEM[i] = now.NOEM[i] + now.OSEP[i]  # eq 3.26, line 8620
        now.ODM[i] = now.NODM[i] + now.OSDP[i]  # eq 3.27, line 8690
        now.OPOP[i] = now.OEM[i] + now.ODM[i]  # eq 3.28, line 8760

    DPOPP = 0.0
    OPOPP = 0.0
    TOEM = 0.0
    DLS = 0.0
    for i in range(CELLS):
        DPOPP += now.DPOP[i]  # eq 2.11, line 6530
        OPOPP += now.OPOP[i]  # eq 3.29, line 8840
        TOEM += now.OEM[i]  # eq 3.30, line 8920
        DLS += (now.ODM[i] + now.DDM[i]) * c.LFPR[i]  # eq 4.9, line 10010
    now.DPOPP = DPOPP  # eq 2.11, line 6530
    now.OPOPP = OPOPP  # eq 3.29, line 8840
    now.TOEM = TOEM  # eq 3.30, line 8920
    now.DLS = DLS  # eq 4.9, line 10010
    now.OENR = now.NOENR + now.OSENR  # eq 3.31, line 8960


def operations_hiring(now: Named, c: Named) -> None:
    """The residents whom operations have not hired (equations 3.32-3.34)."""
    if now.O1 <= 0:  # the migrants who stayed leave no job for residents
        now.TE2 = now.TE1  # eq 3.32, line 9060
        now.U2 = now.U1  # eq 3.33, line 9170
        now.NLF2 = now.NLF1  # eq 3.34, line 9270
    elif now.O2 >= 0:  # every resident who applies is hired
        now.TE2 = now.TE1 * (1 - c.P4)  # eq 3.32, line 9040
        now.U2 = now.U1 * (1 - c.P5)  # eq 3.33, line 9150
        now.NLF2 = now.NLF1 * (1 - c.P6)  # eq 3.34, line 9250
    else:  # more apply than there are jobs, so the same share of each group's applicants is hired
        now.TE2 = now.TE1 * (1 - c.P4 * now.O1 / now.LS2)  # eq 3.32, line 9020
        now.U2 = now.U1 * (1 - c.P5 * now.O1 / now.LS2)  # eq 3.33, line 9120
        now.NLF2 = now.NLF1 * (1 - c.P6 * now.O1 / now.LS2)  # eq 3.34, line 9230


# The secondary sector: government and services for the project's people


def secondary_jobs(now: Named, last: Named, c: Named) -> None:
    """Jobs go to residents, last year's migrants, project workers' dependents, then new migrants (4.10-4.20)."""
    now.OEME = c.E2 * (now.TOEM + now.OENR)  # eq 4.10, line 10110
    now.SEML = (
        c.N11 * (last.OPOPP - last.OEME) + c.N12 * (last.DPOPP - last.DEME) + c.N13 * last.XREV + c.N14 * last.SPOPP
    )  # eq 4.11, line 10150
    now.SEMS = (
        c.N15 * (now.OEMP - now.OEME) + c.N16 * (now.DEMP - now.DEME) + c.N17 * (now.OEME + now.DEME)
    )  # eq 4.12, line 10210
    now.SEMC = (
        c.N18 * (now.OEMP - now.OEME) + c.N19 * (now.DEMP - now.DEME) + c.N20 * (now.OEME + now.DEME)
    )  # eq 4.13, line 10270
    now.STE = now.SEML + now.SEMS + now.SEMC + now.TE - now.TE2  # eq 4.14, line 10330: with the jobs left vacant
    now.LS3 = c.P7 * now.U2 + c.P8 * now.NLF2  # eq 4.15, line 10380
    now.S1 = now.STE - now.LS3  # eq 4.16, line 10420
    now.S2 = now.S1 - now.SSEPP  # eq 4.17, line 10460
    now.S3 = now.S2 - now.DLS  # eq 4.18, line 10500

    if now.S1 < 0:  # residents can fill every job
        now.NSEMG1 = now.S1  # eq 4.19, line 10540
    elif now.S2 < 0:  # more of last year's migrants stayed than are needed
        now.NSEMG1 = now.S2  # eq 4.19, line 10560
    elif now.S3 < 0:  # dependents fill the rest
        now.NSEMG1 = 0.0  # eq 4.19, line 10580
    else:  # new migrants are needed
        now.NSEMG1 = now.S3  # eq 4.19, line 10600

    if now.SSEPP + now.NSEMG1 < 0:  # more would leave than there are
        now.NSEMG = -now.SSEPP  # eq 4.20, line 10605
    else:  # no more leave than there are
        now.NSEMG = now.NSEMG1  # eq 4.20, line 10604


def secondary_shares(now: Named) -> None:
    """Each cohort's share of those who stayed on (equations 4.22 and 4.23)."""
    SSEPP = now.SSEPP
    SSDPP = now.SSDPP
    for i in range(CELLS):
        if SSEPP == 0:  # no worker stayed
            now.R1[i] = 0.0  # eq 4.22, line 10750
        else:  # some workers stayed
            now.R1[i] = now.SSEP[i] / SSEPP  # eq 4.22, line 10760
        if SSDPP == 0:  # no dependent stayed
            now.R2[i] = 0.0  # eq 4.23, line 10840
        else:  # some dependents stayed
            now.R2[i] = now.SSDP[i] / SSDPP  # eq 4.23, line 10850


def secondary_migration(now: Named, c: Named, fixes: Flags) -> None:
    """Those who come or go, and the people that the secondary sector brings (equations 4.24-4.29.5)."""
    NSEMG = now.NSEMG
    SSEPP = now.SSEPP
    SSDPP = now.SSDPP
    leaving = share_leaving(now.NSEMG, now.SSEPP)  # eq 4.20: only the fix uses this
    for i in range(CELLS):
        if NSEMG < 0 and fixes[Fix.OVERDRAWN_WORKERS]:  # mended: workers leave, and if all do they leave no residue
            now.NSEM[i] = -leaving * now.SSEP[i]  # eq 4.24
            now.NSDM[i] = -leaving * now.SSDP[i]  # eq 4.25
        elif NSEMG < 0:  # workers leave
            now.NSEM[i] = NSEMG * now.R1[i]  # eq 4.24, line 10940
            now.NSDM[i] = NSEMG * now.R2[i] * SSDPP / SSEPP  # eq 4.25, line 11080
        else:  # workers arrive, or nobody moves
            now.NSEM[i] = NSEMG * c.SE[i]  # eq 4.24, line 10930
            now.NSDM[i] = NSEMG * c.SD[i]  # eq 4.25, line 11030
        now.SEM[i] = now.NSEM[i] + now.SSEP[i]  # eq 4.26, line 11160
        now.SDM[i] = now.NSDM[i] + now.SSDP[i]  # eq 4.27, line 11230
        now.SPOP[i] = now.SEM[i] + now.SDM[i]  # eq 4.28, line 11300

    SPOPP = 0.0
    SEMM = 0.0
    for i in range(CELLS):
        SPOPP += now.SPOP[i]  # eq 4.29, line 11380
        SEMM += now.SEM[i]  # eq 4.29.5, line 11450
    now.SPOPP = SPOPP  # eq 4.29, line 11380
    now.SEMM = SEMM  # eq 4.29.5, line 11450


def residents_employed(now: Named, c: Named, fixes: Flags) -> None:
    """The residents whom each sector hires, and those who are left (equations 5.1-5.4.5)."""
    now.DLE = now.DEMP - now.DEMG  # eq 5.1, line 11510
    now.OLE = now.OEMP - (now.TOEM + now.OENR)  # eq 5.2, line 11550
    if now.S1 >= 0:  # every resident who applies for a secondary job is hired
        now.SLE = now.STE - now.S1 - (now.TE - now.TE2)  # eq 5.3, line 11600
        now.U3 = now.U2 * (1 - c.P7)  # eq 5.4, line 11730
        if fixes[Fix.DOUBLE_REDUCTION]:  # mended: they are taken away once
            now.NLF3 = now.NLF2 * (1 - c.P8)  # eq 5.4.5, line 11735
        else:  # as it ran: line 11735 has NLF3 for NLF2, so they are taken away twice
            now.NLF3 = now.NLF2 * (1 - c.P8 * now.STE / now.LS3)  # eq 5.4.5, line 11734
            now.NLF3 = now.NLF3 * (1 - c.P8)  # eq 5.4.5, line 11735
    else:  # more apply than there are jobs, so the same share of each group's applicants is hired
        now.SLE = now.STE - (now.TE - now.TE2)  # eq 5.3, line 11590
        now.U3 = now.U2 * (1 - c.P7 * now.STE / now.LS3)  # eq 5.4, line 11720
        now.NLF3 = now.NLF2 * (1 - c.P8 * now.STE / now.LS3)  # eq 5.4.5, line 11734
    now.TLE = now.DLE + now.OLE + now.SLE  # eq 5.3.5, line 11680


def unemployed_migrants(now: Named, c: Named, fixes: Flags) -> None:
    """Migrants come and find no work, until the rate of unemployment is U0 again (equations 5.5-5.7)."""
    now.UMG = c.Y1 * (c.U0 * (now.LF + now.BEMG + now.NLF - now.NLF3) - now.U3)  # eq 5.5, line 11770
    if now.UMG < 0 and fixes[Fix.NEGATIVE_JOBLESS]:  # mended: unemployment is above U0, so none come
        now.UMG = 0.0  # eq 5.5
    now.UDM = now.UMG * c.UDEP  # eq 5.6, line 11820
    now.UM = now.UMG + now.UDM  # eq 5.7, line 11860


def summation(now: Named, c: Named, fixes: Flags) -> None:
    """The sectors together (equations 6.1-6.9)."""
    now.TOCSP = now.OPOPP + now.DPOPP + now.SPOPP + now.UM  # eq 6.1, line 11920
    now.TOTPOP = now.BASPP + now.TOCSP  # eq 6.2, line 11970
    if fixes[Fix.COHORT_TOTAL]:  # mended: UM is spread in the proportions of X2
        jobless = now.UM / c.HOUSEHOLD  # eq 6.3, line 12050
    else:  # as it ran: UM counts dependents, and X2 counts them again
        jobless = now.UM  # eq 6.3, line 12050
    for i in range(CELLS):
        now.TOTPP[i] = now.OPOP[i] + now.DPOP[i] + now.SPOP[i] + now.BASP[i] + jobless * c.X2[i]  # eq 6.3, line 12040
    now.TEML = now.EML + now.SEML  # eq 6.4, line 12090
    now.TEMS = now.EMS + now.SEMS  # eq 6.5, line 12130
    now.TEMC = now.EMC + now.SEMC  # eq 6.6, line 12170
    now.TEMX = now.EMX + now.DEMP + now.OEMP  # eq 6.7, line 12210
    now.TOCSE = now.DEMP + now.OEMP + now.STE - (now.TE - now.TE2)  # eq 6.8, line 12250
    now.ENCL = now.DEME + now.OEME  # eq 6.9, line 12300


# What went wrong in a year. None of this is in the listing, and none of it changes a result.


def troubles_of(now: Named, last: Named, c: Named, fixes: Flags) -> int:
    """A bit for each thing that went wrong in a year that has just been simulated."""
    trouble = 0
    if c.U0 == 1:  # equation 1.12 divided by zero
        trouble |= ZERO_1_12
    if now.LS1 == 0 and now.D1 < 0:  # equation 2.12 did
        trouble |= ZERO_2_12
    if now.OSEPP == 0 and now.NOEMG < 0 and not fixes[Fix.STRANDED_DEPENDENTS]:  # equation 3.25 did
        trouble |= ZERO_3_25
    if now.LS3 == 0 and not (now.S1 >= 0 and fixes[Fix.DOUBLE_REDUCTION]):  # equation 5.4.5 did
        trouble |= ZERO_5_4
    if c.HOUSEHOLD == 0 and fixes[Fix.COHORT_TOTAL]:  # equation 6.3 did
        trouble |= ZERO_6_3
    if not math.isfinite(now.TOTPOP):  # the population is no number
        trouble |= NOT_FINITE
    if any_negative(now):  # there are fewer than no people
        trouble |= BELOW_ZERO
    if at_stake_in_1_12(now, c) >= WORTH_A_WARNING:  # residue chose the case of equation 1.12
        trouble |= RESIDUE_1_12
    if at_stake_in_3_9(last) >= WORTH_A_WARNING:  # of equation 3.9
        trouble |= RESIDUE_3_9
    if at_stake_in_3_25(now, last, c, fixes) >= WORTH_A_WARNING:  # of equation 3.25
        trouble |= RESIDUE_3_25
    if at_stake_in_4_19(now, c, fixes) >= WORTH_A_WARNING:  # of equation 4.19
        trouble |= RESIDUE_4_19
    if at_stake_in_4_25(now) >= WORTH_A_WARNING:  # of equation 4.25
        trouble |= RESIDUE_4_25
    return trouble


# At five places a result jumps as some number passes zero; at every other test the cases meet. Each function below
# gives the people at stake at one place if that number is within residue of zero, and otherwise 0.


def at_stake_in_1_12(now: Named, c: Named) -> float:
    """The workers by whom B1 and B2 differ, if there are as many workers as jobs."""
    people = 0.0
    if abs(now.UNE) < RESIDUE:  # either may apply
        people = abs((now.TE / (1 - c.U0) - now.LF) * (c.B1 - c.B2))
    return people


def at_stake_in_3_9(last: Named) -> float:
    """Last year's commuters and imported workers, if the share who stay on is one residue divided by another."""
    people = 0.0
    if 0 < abs(last.TOEM) < RESIDUE:  # Z1 may be anything
        people = max(abs(last.OENR), abs(last.OIMPT))
    return people


def at_stake_in_3_25(now: Named, last: Named, c: Named, fixes: Flags) -> float:
    """The dependents that a bust has left behind, if they follow the residue of their workers."""
    if c.E2 == 1 or c.G2 == 0 or fixes[Fix.OVERDRAWN_WORKERS]:  # no dependent can leave, or no residue is left
        return 0.0
    people = 0.0
    if abs(last.TOEM) < RESIDUE and abs(now.O1) < RESIDUE and abs(now.NOEMG) < RESIDUE:  # no workers, and no jobs
        people = abs(now.OSDPP)
    return people


def at_stake_in_4_19(now: Named, c: Named, fixes: Flags) -> float:
    """The secondary migrants who all stay or all leave, if residents can just fill the jobs."""
    if not abs(now.S1) < RESIDUE:  # the case is clear
        return 0.0
    people = 0.0
    if now.SSEPP > RESIDUE:  # there are workers to leave, and their dependents go with them
        people += now.SSEPP + now.SSDPP
    if not fixes[Fix.DOUBLE_REDUCTION]:  # the same test decides whether line 11735 draws more jobless migrants
        people += abs(c.Y1 * c.U0 * now.NLF2 * (1 - c.P8) * c.P8 * (1 + c.UDEP))
    return people


def at_stake_in_4_25(now: Named) -> float:
    """Secondary dependents, if they all follow workers who are only residue."""
    people = 0.0
    if 0 < abs(now.SSEPP) < RESIDUE and now.S2 < RESIDUE:  # the residue leaves if it is above zero
        people = abs(now.SSDPP)
    return people


def any_negative(now: Named) -> bool:
    """Whether a cohort of any sector, or of the total, is below zero."""
    count = 0
    for i in range(CELLS):
        least = 0.0
        for people in (now.BPOP[i], now.DPOP[i], now.OEM[i], now.ODM[i], now.SEM[i], now.SDM[i], now.TOTPP[i]):
            if people < least:  # the fewest so far
                least = people
        count += least < -RESIDUE
    return count > 0


# Sweeps


def run_many(
    vector: Floats,
    places: Integers,
    values: Floats,
    out: Floats,
    troubles: Integers,
    c: Named,
    given: Floats,
    years: Named,
    words: Floats,
    lagged: Integers,
    exogenous: Integers,
    kept: Integers,
    fixes: Flags,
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
        trouble = 0
        last = 0
        for year in range(1, len(given)):
            now = 1 + year % 2
            for k in range(len(exogenous)):
                words[now, exogenous[k, 1]] = given[year, exogenous[k, 0]]
            trouble |= step(years[now], years[last], c, fixes, False)
            for k in range(len(kept)):
                out[run, k, year - 1] = words[now, kept[k]]
            last = now
        troubles[run] = trouble
