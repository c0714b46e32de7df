"""Appendix A's 17 steps and the Plus-Minus technique, for one five-year interval.

``g`` is one race-sex group of one area, a row of ``variables.GROUP``. Ages count from 0 here and from 1 in
the report. An input that is not given is NaN. ``desk`` rounds each result as Appendix B shows it: a rate to
.0001, and a count to 1.
"""

import numpy as np

from legacy_port.arrays import Flags, Floats, Integers
from legacy_port.programs.core.block import Named

COHORTS = 16
UNDER_65 = 13
AGE_15, AGE_20, AGE_35, AGE_40, AGE_45 = 3, 4, 7, 8, 9
FERTILE = (2, 10)
"""The range of cohorts that bear children: ages 10-49."""
MALE, FEMALE = 0, 1
SLOPES = (0.09, 0.12, 0.15)
CS, CT, CX, ES, ET, EX, IS, IT, IX, LS, LT, LX = range(12)

COLLEGE_FOOTNOTE, FIRST_STUDENTS, NEGATIVE_COHORTS, SLOPE_SCALING = range(4)
"""Places in ``fixes``."""

NET_PLUS_15 = 0.0
# In-migration at ages 40-44: below -4% net, then for each point from -4% to 15%, then above 15%.
TABLE_2 = (
    (0.10, 0.10, 0.105, 0.11, 0.12, 0.13, 0.14, 0.15, 0.175, 0.19, *[NET_PLUS_15] * 11),
    (0.07, 0.075, 0.08, 0.085, 0.095, 0.105, 0.115, 0.125, 0.135, 0.145, 0.155,
     0.165, 0.175, 0.185, 0.20, 0.22, 0.24, 0.26, 0.275, 0.29, NET_PLUS_15),
)  # fmt: skip
# By sex: the rate above which the slope is .09, and the rate below which it is .15.
TABLE_3_IN = ((0.18, 0.09), (0.19, 0.10))
TABLE_3_OUT = ((0.12, 0.09), (0.13, 0.10))
# Rank pattern, the least amplitude, and the in- and out-migration patterns.
TABLE_5 = tuple(
    (rank, *choice)
    for ranks, choices in (
        ((45, 46, 47, 48), ((0.0, CS, ET), (0.30, CT, ET), (0.65, CX, IX))),
        ((56, 57, 58), ((0.0, ES, LS), (0.20, ET, LT), (0.60, EX, LT))),
        ((64, 65, 67, 68, 54, 78), ((0.0, IT, LS), (0.35, IX, LS))),
        ((74, 75, 76, 84), ((0.0, LS, ES), (0.20, LT, ET), (0.60, LX, ET))),
        ((85, 86, 87), ((0.0, LS, IT), (0.30, LS, IX))),
    )
    for rank in ranks
    for choice in choices
)


def _rounded(x: float, scale: float) -> float:
    """To the nearest ``1/scale``. A decimal half goes away from zero, even if binary holds it a little low."""
    size: float = np.floor(abs(x) * scale + 0.5000001) / scale
    return 0.0 - size if x < 0 else size


def _rate(x: float, desk: bool) -> float:
    return _rounded(x, 1e4) if desk else x


def _count(x: float, desk: bool) -> float:
    return _rounded(x, 1.0) if desk else x


def _decimal(x: float) -> float:
    """Without binary residue, so that .13 - .01 is on a table's boundary of .12 and not above it."""
    return _rounded(x, 1e12)


def _share(migrants: float, people: float, desk: bool) -> float:
    """Migrants as a rate. An empty cohort has none."""
    return _rate(migrants / people, desk) if people != 0 else 0.0


def _total(values: Floats) -> float:
    total = 0.0
    for i in range(len(values)):
        total += values[i]
    return total


def _survive(g: Named, desk: bool) -> None:
    """Section F, step 1: the survivors aged 5 and over, unless they are given."""
    for i in range(1, COHORTS):
        if np.isnan(g.SP[i]):
            before = g.BASE[i - 1] + g.BASE[i] if i == COHORTS - 1 else g.BASE[i - 1]
            g.SP[i] = _count(g.SR[i] * before, desk)


def _births(g: Named, women: Named, boys: float, desk: bool) -> float:
    """Section F, step 1: five years' births of the group's sex, to the average number of women of each age."""
    yearly = 0.0
    for i in range(FERTILE[0], FERTILE[1]):
        yearly += women.FR[i] * (women.BASE[i] + women.SP[i]) / 2
    return _count(5 * yearly * (boys if g.SEX == MALE else 1 - boys), desk)


def _net_migration(g: Named, desk: bool) -> None:
    """Equations 1 and 2: the group's net migrants, and their rate."""
    g.TOTSP = _total(g.SP)
    g.TOTNM = g.TOTP - g.TOTSP
    g.TOTNMR = _share(g.TOTNM, g.TOTSP, desk)


def _directional_rates(g: Named, desk: bool) -> None:
    """Step 3 and equation 4: the in- and out-migration rates at ages 40-44."""
    net = _decimal(g.TOTNMR)
    row = 1 if net > 0.15 else 0
    for percent in range(-4, 15):
        if net >= percent / 100:
            row += 1
    listed = TABLE_2[int(g.SEX)][row]
    g.IMR = _rate(g.TOTNMR + 0.15, desk) if listed == NET_PLUS_15 else listed
    g.OMR = _rate(g.IMR - g.TOTNMR, desk)


def _slope(rate: float, bounds: tuple[float, float]) -> float:
    """Step 5: the slope that goes with a directional rate."""
    level = _decimal(rate)
    return SLOPES[0 if level > bounds[0] else 2 if level < bounds[1] else 1]


def _rank(g: Named, fixes: Flags) -> None:
    """Steps 6 and 7: the rank pattern and amplitude of the past decade, and the patterns that they select."""
    high, low = AGE_15, AGE_15
    for i in range(AGE_15, AGE_35 + 1):
        g.RATIO[i] = 1 + g.M67[i]
        if g.M67[i] > g.M67[high]:
            high = i
        if g.M67[i] <= g.M67[low]:
            low = i
    g.HL = 10 * (high + 1) + low + 1
    g.A = _decimal(g.M67[high] - g.M67[low])
    rank = g.HL
    if high == AGE_15:  # Table 5's footnote
        if fixes[COLLEGE_FOOTNOTE]:
            symmetrical = _decimal(g.RATIO[AGE_35] - 0.875 * g.RATIO[AGE_15]) > 0
        else:
            symmetrical = _decimal(g.RATIO[AGE_15] - 0.875 * g.RATIO[AGE_35]) < 0
        if symmetrical:
            rank = 86.0
    g.IPAT, g.OPAT = np.nan, np.nan
    for listed, least, inward, outward in TABLE_5:
        if listed == rank and least <= g.A:
            g.IPAT, g.OPAT = inward + 1, outward + 1


def _scale(chosen: Floats, level: float, pattern: Floats, adjusted: Floats, desk: bool) -> float:
    """Equations 8 and 9: a pattern of Table 1, scaled to ``level`` at ages 40-44."""
    scale = _rate(level / chosen[AGE_40], desk)
    for i in range(UNDER_65):
        pattern[i] = chosen[i]
        adjusted[i] = _rate(scale * chosen[i], desk)
    return scale


def _patterns(g: Named, table_1: Floats, fixes: Flags, desk: bool) -> None:
    """Steps 5, 7, 8 and 9. A later interval comes with its slopes, since section F scales the same patterns again."""
    if np.isnan(g.SI):
        g.SI, g.SO = _slope(g.IMR, TABLE_3_IN[int(g.SEX)]), _slope(g.OMR, TABLE_3_OUT[int(g.SEX)])
    inward, outward = SLOPES.index(g.SI), SLOPES.index(g.SO)
    into, out = (g.SI, g.SO) if fixes[SLOPE_SCALING] else (g.IMR, g.OMR)
    g.ISCALE = _scale(table_1[inward, int(g.IPAT) - 1], into, g.IP, g.AIP, desk)
    g.OSCALE = _scale(table_1[outward, int(g.OPAT) - 1], out, g.OP, g.AOP, desk)


def _first_adjusted(fixes: Flags) -> int:
    """The youngest cohort that has a student adjustment."""
    return AGE_15 if fixes[FIRST_STUDENTS] else AGE_20


def _students(g: Named, fixes: Flags, desk: bool) -> None:
    """Table 7 and equation 10: the migration that a fixed student body implies, and its cancelling."""
    for i in range(AGE_15, AGE_35 + 1):
        g.SM[i] = g.ST[i] - g.ST[i - 1]
        g.SMR[i] = _share(g.SM[i], g.SP[i], desk)
        if i >= _first_adjusted(fixes):
            g.SA[i] = 0.0 - g.SMR[i]


def _retirement(g: Named, table_6: Floats, desk: bool) -> None:
    """Equations 11 to 13. On entry RMR holds the last interval's rates, for a group with no estimates over 65."""
    signs = 0.0
    for i in range(UNDER_65, COHORTS):
        if np.isnan(g.P[i]):
            g.P[i] = _count(g.SP[i] * (1 + g.RMR[i]), desk)
        g.RM[i] = g.P[i] - g.SP[i]
        g.RMR[i] = _share(g.RM[i], g.SP[i], desk)
        signs += np.sign(_rounded(g.RM[i], 1e6))
    g.TOTRM = _total(g.RM)
    for i in range(AGE_45, UNDER_65):
        g.RRF[i] = table_6[int(g.SEX), i - AGE_45]
        if abs(signs) == COHORTS - UNDER_65 and g.SP[i] != 0:
            g.RRM[i] = _count(g.RRF[i] * g.TOTRM, desk)
            g.RRMR[i] = _share(g.RRM[i], g.SP[i], desk)


def _net_rate(g: Named, i: int, inward: float, desk: bool) -> float:
    """Equations 14 and 17: a cohort's net rate, given its in-migration rate."""
    return _rate(inward - g.AOP[i] + g.SA[i] + g.RMR[i] + g.RRMR[i], desk)


def _migrants(g: Named, i: int, rate: float, fixes: Flags, desk: bool) -> float:
    """A cohort's net migrants. Those over 65 are carried as a count, and so are students in an empty cohort."""
    if i >= UNDER_65:
        return float(g.RM[i])
    if g.SP[i] == 0:
        return float(0.0 - g.SM[i]) if i >= _first_adjusted(fixes) else 0.0
    return _count(rate * g.SP[i], desk)


def _trial(g: Named, fixes: Flags, desk: bool) -> None:
    """Equations 14 to 16, and the error of the trial."""
    for i in range(COHORTS):
        g.TNMR[i] = _net_rate(g, i, g.AIP[i], desk)
        g.TNM[i] = _migrants(g, i, g.TNMR[i], fixes, desk)
        g.IM[i] = _count(g.AIP[i] * g.SP[i], desk)
    g.TOTTNM, g.TOTIM = _total(g.TNM), _total(g.IM)
    g.ERR = g.TOTNM - g.TOTTNM


def _factor(g: Named, movable: float, error: float, desk: bool) -> float:
    """What scales ``movable`` migrants so as to make up an ``error``. NaN if nothing can."""
    if movable > 0:
        return _rate((movable + error) / movable, desk)
    return 1.0 if abs(error) <= 1e-14 * (1 + abs(g.TOTP) + abs(g.TOTSP)) else np.nan


def _calibrate(g: Named, fixes: Flags, desk: bool) -> None:
    """Equation 17. Mended, a cohort that would go below zero is emptied, and F is found again from the others."""
    emptied, before = 0, -1  # a bit for each cohort; F falls with each pass, so none ever fills again
    while emptied != before:
        before, movable, error = emptied, 0.0, g.ERR
        for i in range(UNDER_65):
            if before >> i & 1:
                error += g.TNM[i] + g.SP[i] + g.SM[i]
            else:
                movable += g.IM[i]
        g.F = _factor(g, movable, error, desk)
        for i in range(COHORTS):
            g.RIP[i] = _rate(g.F * g.AIP[i], desk)
            g.NMR[i] = _net_rate(g, i, g.RIP[i], desk)
            g.NM[i] = _migrants(g, i, g.NMR[i], fixes, desk)
            everyone = g.SP[i] + g.SM[i]
            if fixes[NEGATIVE_COHORTS] and i < UNDER_65 and (before >> i & 1 or everyone + g.NM[i] < 0):
                emptied |= 1 << i
                g.NM[i] = 0.0 - everyone
                g.NMR[i] = _share(g.NM[i], g.SP[i], desk)


def _plus_minus(g: Named, half: float, desk: bool) -> None:
    """Section I: one factor for the past decade's positive rates, and another for its negative ones."""
    gross = 0.0
    for i in range(COHORTS):
        g.TNMR[i] = _rate(half * g.M67[i], desk)
        g.TNM[i] = _count(g.TNMR[i] * g.SP[i], desk)
        gross += abs(g.TNM[i])
    g.TOTTNM = _total(g.TNM)
    g.ERR = g.TOTNM - g.TOTTNM
    g.FPLUS, g.FMINUS = _factor(g, gross, g.ERR, desk), _factor(g, gross, -g.ERR, desk)
    for i in range(COHORTS):
        g.NMR[i] = _rate(g.TNMR[i] * (g.FPLUS if g.TNM[i] >= 0 else g.FMINUS), desk)
        g.NM[i] = _count(g.NMR[i] * g.SP[i], desk)


def interval(
    groups: Named,
    mothers: Integers,
    table_1: Floats,
    table_6: Floats,
    boys: float,
    half: float,
    plus_minus: bool,
    fixes: Flags,
    desk: bool,
) -> None:
    """Take every group through five years. ``mothers`` is where the women of each one's area and race are, or -1.

    A group that has no solution ends with NaN in SUMNM.
    """
    for n in range(len(groups)):
        _survive(groups[n], desk)
    for n in range(len(groups)):
        g = groups[n]
        if np.isnan(g.SP[0]):
            if np.isnan(g.BIRTHS) and mothers[n] >= 0:
                g.BIRTHS = _births(g, groups[mothers[n]], boys, desk)
            g.SP[0] = _count(g.SR[0] * g.BIRTHS, desk)
        _net_migration(g, desk)
        if plus_minus:
            _plus_minus(g, half, desk)
        else:
            _directional_rates(g, desk)
            _rank(g, fixes)
            if np.isnan(g.IPAT):
                g.SUMNM = np.nan
                continue
            _patterns(g, table_1, fixes, desk)
            _students(g, fixes, desk)
            _retirement(g, table_6, desk)
            _trial(g, fixes, desk)
            _calibrate(g, fixes, desk)
        g.SUMNM = np.nan if np.isnan(g.F) else _total(g.NM)
        for i in range(COHORTS):
            g.POP[i] = g.SP[i] + g.SM[i] + g.NM[i]  # section E.2: the students are back at the ages they had
