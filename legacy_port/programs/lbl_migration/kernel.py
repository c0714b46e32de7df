"""Appendix A's 17 equations and the Plus-Minus technique, for one five-year interval.

``g`` is one race-sex group of one area, a row of ``variables.GROUP``, and ``c`` holds the constants. Ages count
from 0 here and from 1 in the report. An input that is not given is NaN. ``desk`` rounds each result as Appendix B
shows it: a rate to .0001, and a count to 1.
"""

import math
from enum import IntEnum
from typing import NamedTuple

from legacy_port.arrays import Flags, Floats, Integers
from legacy_port.programs.core.block import Named

COHORTS = 16
UNDER_65 = 13
AGE_10, AGE_15, AGE_20, AGE_35, AGE_40, AGE_45, AGE_50, AGE_75 = 2, 3, 4, 7, 8, 9, 10, 15
MALE, FEMALE = 0, 1

SLOPES = (0.09, 0.12, 0.15)
CS, CT, CX, ES, ET, EX, IS, IT, IX, LS, LT, LX = range(1, 13)
"""Table 1's patterns. The peak is at college, early, intermediate or late ages, and is short, tall or extreme."""

# Table 3, for males and females: the rate above which the slope is .09, and the rate below which it is .15.
TABLE_3_IN = ((0.18, 0.09), (0.19, 0.10))
TABLE_3_OUT = ((0.12, 0.09), (0.13, 0.10))
TRUE_COLLEGE = 0.875
"""The ratio in Table 5's footnote."""
TIE = 1e-9
"""Under ``--fix ties``, rates that are this close are equal."""


class Fix(IntEnum):
    """The faults, which ``faults.py`` describes."""

    COLLEGE_FOOTNOTE = 0
    FIRST_STUDENTS = 1
    NEGATIVE_COHORTS = 2
    SLOPE_SCALING = 3
    STUDENT_MOTHERS = 4
    TIES = 5


class Constants(NamedTuple):
    """What all groups share. ``series.py`` gives the meaning and unit of each."""

    PATTERN: Floats
    """Table 1, as (slope, pattern, age)."""
    INRATE: Floats
    """Table 2, as (sex, row). It is NaN where the table says "Net + 15%"."""
    INPLUS: float
    RRF: Floats
    """Table 6, as (sex, age from 45)."""
    BOYS: float
    HALF: float


def _rounded(x: float, scale: float) -> float:
    """To the nearest ``1/scale``. A decimal half goes away from zero, even if binary holds it a little low."""
    size = abs(x) * scale + 0.5000001
    if size < 2.0**52:  # it is a number, and small enough to have a fraction
        size = math.floor(size)
    if x < 0:  # a negative number is rounded by its size
        return 0.0 - size / scale
    return size / scale


ROUNDINGS = (_rounded,)
"""What ``explain`` shows as one operation, and passes over in working out elasticities."""


def _rate(x: float, desk: bool) -> float:
    if desk:  # desk rounding keeps four decimals
        return _rounded(x, 1e4)
    return x


def _count(x: float, desk: bool) -> float:
    if desk:  # desk rounding keeps whole persons
        return _rounded(x, 1.0)
    return x


def _for_look_up(rate: float, fixes: Flags) -> float:
    """A rate without binary residue, so that .13 - .01 is on a table's boundary of .12 and not above it."""
    if fixes[Fix.TIES]:  # nine decimals decide
        return _rounded(rate, 1e9)
    return _rounded(rate, 1e12)


def _share(migrants: float, people: float, desk: bool) -> float:
    """Migrants as a rate."""
    if people == 0:  # an empty cohort has no rate
        return 0.0
    return _rate(migrants / people, desk)


def _total(cohorts: Floats) -> float:
    total = 0.0
    for i in range(COHORTS):
        total += cohorts[i]
    return total


def _survive(g: Named, desk: bool) -> None:
    """The survivors aged 5 and over, unless they are given (section F, step 1)."""
    for i in range(1, AGE_75):
        if math.isnan(g.SP[i]):  # the survivors are not given
            g.SP[i] = _count(g.SR[i] * g.START[i - 1], desk)
    if math.isnan(g.SP[AGE_75]):  # the survivors are not given; the oldest cohort keeps its own
        g.SP[AGE_75] = _count(g.SR[AGE_75] * (g.START[AGE_75 - 1] + g.START[AGE_75]), desk)


def _not_students(women: Named, i: int) -> float:
    """The share of a cohort that is not at college at the start of the interval (section E.2)."""
    if women.ST[i] == 0:  # there are no students of this age
        return 1.0
    if women.ST[i] >= women.START[i]:  # all are students
        return 0.0
    share: float = 1 - women.ST[i] / women.START[i]
    return share


def _births(g: Named, women: Named, c: Constants, fixes: Flags, desk: bool) -> None:
    """Five years' births of the group's sex, to the average number of women of each age (section F, step 1)."""
    births_a_year = 0.0
    for i in range(AGE_10, AGE_50):
        at_start = women.START[i]
        at_end = women.SP[i]
        if fixes[Fix.STUDENT_MOTHERS]:  # students are taken out before the projection, and bear no children
            at_start = at_start * _not_students(women, i)
            at_end = at_end * _not_students(women, i - 1)
        births_a_year += women.FR[i] * (at_start + at_end) / 2
    if g.SEX == MALE:  # boys
        g.BIRTHS = _count(5 * births_a_year * c.BOYS, desk)
    else:  # girls
        g.BIRTHS = _count(5 * births_a_year * (1 - c.BOYS), desk)


def _net_migration(g: Named, desk: bool) -> None:
    """The group's net migrants, and their rate (equations 1 and 2)."""
    g.TOTSP = _total(g.SP)  # eq 1
    g.TOTNM = g.TOTP - g.TOTSP  # eq 1
    g.TOTNMR = _share(g.TOTNM, g.TOTSP, desk)  # eq 2


def _directional_rates(g: Named, c: Constants, fixes: Flags, desk: bool) -> None:
    """The in- and out-migration rates at ages 40-44 (equations 3 and 4, Table 2)."""
    net = _for_look_up(g.TOTNMR, fixes)
    row = 0
    for percent in range(-4, 15):
        if net >= percent / 100:  # a boundary belongs to the row that it begins
            row += 1
    if net > 0.15:  # the last row is "over 15%"
        row += 1
    listed = c.INRATE[int(g.SEX), row]
    if math.isnan(listed):  # Table 2 says "Net + 15%"
        g.IMR = _rate(g.TOTNMR + c.INPLUS, desk)  # eq 3
    else:  # Table 2 gives a rate
        g.IMR = listed  # eq 3
    g.OMR = _rate(g.IMR - g.TOTNMR, desk)  # eq 4


def _slope(rate: float, bounds: tuple[float, float], fixes: Flags) -> float:
    """The slope that goes with an in- or out-migration rate (equation 5, Table 3)."""
    high, low = bounds
    level = _for_look_up(rate, fixes)
    if level > high:  # much migration falls off slowly with age
        return 0.09
    if level < low:  # little migration falls off fast
        return 0.15
    return 0.12


def _rank(g: Named, fixes: Flags) -> None:
    """The rank pattern and amplitude of the past decade's rates at ages 15-39 (equation 6)."""
    highest = -math.inf
    lowest = math.inf
    for i in range(AGE_15, AGE_35 + 1):
        g.RATIO[i] = 1 + g.M67[i]  # eq 6
        highest = max(highest, g.M67[i])
        lowest = min(lowest, g.M67[i])
    g.A = _rounded(highest - lowest, 1e12)  # eq 6: without binary residue

    margin = 0.0
    if fixes[Fix.TIES]:  # rates that differ only in their last digits are tied
        margin = TIE
    H = AGE_15
    while H < AGE_35 and g.M67[H] < highest - margin:  # of tied cohorts, the youngest is the highest
        H += 1
    L = AGE_35
    while L > AGE_15 and g.M67[L] > lowest + margin:  # and the oldest is the lowest
        L -= 1
    g.HL = 10 * (H + 1) + (L + 1)  # eq 6


def _is_true_college(g: Named, fixes: Flags) -> bool:
    """Whether a peak at ages 15-19 stands out from the rate at 35-39 (Table 5's footnote)."""
    if fixes[Fix.COLLEGE_FOOTNOTE]:  # the ratio at 35-39 is measured against the peak
        return _for_look_up(g.RATIO[AGE_35] - TRUE_COLLEGE * g.RATIO[AGE_15], fixes) <= 0
    return _for_look_up(g.RATIO[AGE_15] - TRUE_COLLEGE * g.RATIO[AGE_35], fixes) >= 0


def _table_5(rank: float, A: float) -> tuple[int, int]:
    """The in- and the out-migration pattern (equation 7, Table 5). A boundary takes the taller pattern."""
    if rank in (45, 46, 47, 48):  # arrivals peak at college ages
        if A < 0.30:  # a short peak
            return CS, ET
        if A < 0.65:  # a tall peak
            return CT, ET
        return CX, IX
    if rank in (56, 57, 58):  # arrivals peak early
        if A < 0.20:  # a short peak
            return ES, LS
        if A < 0.60:  # a tall peak
            return ET, LT
        return EX, LT
    if rank in (64, 65, 67, 68, 54, 78):  # arrivals peak at intermediate ages
        if A < 0.35:  # a tall peak
            return IT, LS
        return IX, LS
    if rank in (74, 75, 76, 84):  # arrivals peak late, and departures early
        if A < 0.20:  # a short peak
            return LS, ES
        if A < 0.60:  # a tall peak
            return LT, ET
        return LX, ET
    if A < 0.30:  # rank pattern 85, 86 or 87, with a tall peak of departures
        return LS, IT
    return LS, IX


def _choose_patterns(g: Named, c: Constants, fixes: Flags) -> None:
    """The two patterns of Table 1 (equations 5 and 7). Section F has a later interval keep the first one's slopes."""
    if math.isnan(g.SI):  # this is the group's first interval
        g.SI = _slope(g.IMR, TABLE_3_IN[int(g.SEX)], fixes)  # eq 5
        g.SO = _slope(g.OMR, TABLE_3_OUT[int(g.SEX)], fixes)  # eq 5
    rank = g.HL
    if rank in (45, 46, 47, 48) and not _is_true_college(g, fixes):  # Table 5's footnote: no true college pattern
        rank = 86.0
    inward, outward = _table_5(rank, _for_look_up(g.A, fixes))
    g.IPAT = inward  # eq 7
    g.OPAT = outward  # eq 7
    in_pattern = c.PATTERN[SLOPES.index(g.SI), inward - 1]
    out_pattern = c.PATTERN[SLOPES.index(g.SO), outward - 1]
    for i in range(UNDER_65):
        g.IP[i] = in_pattern[i]  # eq 7
        g.OP[i] = out_pattern[i]  # eq 7


def _scale_patterns(g: Named, fixes: Flags, desk: bool) -> None:
    """Each pattern is scaled to its rate at ages 40-44 (equations 8 and 9)."""
    if fixes[Fix.SLOPE_SCALING]:  # by the slopes, as the equations are printed
        g.ISCALE = _rate(g.SI / g.IP[AGE_40], desk)  # eq 8
        g.OSCALE = _rate(g.SO / g.OP[AGE_40], desk)  # eq 9
    else:  # by the rates, as section F and Appendix B do it
        g.ISCALE = _rate(g.IMR / g.IP[AGE_40], desk)  # eq 8
        g.OSCALE = _rate(g.OMR / g.OP[AGE_40], desk)  # eq 9
    for i in range(UNDER_65):
        g.AIP[i] = _rate(g.ISCALE * g.IP[i], desk)  # eq 8
        g.AOP[i] = _rate(g.OSCALE * g.OP[i], desk)  # eq 9


def _has_student_adjustment(i: int, fixes: Flags) -> bool:
    """Equation 10 leaves out ages 15-19."""
    return i >= AGE_20 or (i == AGE_15 and bool(fixes[Fix.FIRST_STUDENTS]))


def _students(g: Named, fixes: Flags, desk: bool) -> None:
    """The migration that a fixed student body implies, and its cancelling (equation 10, Table 7)."""
    for i in range(AGE_15, AGE_35 + 1):
        g.SM[i] = g.ST[i] - g.ST[i - 1]  # eq 10: Table 7, column 5
        g.SMR[i] = _share(g.SM[i], g.SP[i], desk)  # eq 10: Table 7, column 6
        if _has_student_adjustment(i, fixes):  # the patterns already hold these students' moves
            g.SA[i] = 0.0 - g.SMR[i]  # eq 10


def _over_65(g: Named, desk: bool) -> None:
    """Net migration over 65 (equations 11 to 13). On entry RMR holds the last interval's rates."""
    for i in range(UNDER_65, COHORTS):
        if math.isnan(g.P[i]):  # there is no estimate, so the last interval's rate is kept
            g.P[i] = _count(g.SP[i] * (1 + g.RMR[i]), desk)  # eq 12: turned round
        g.RM[i] = g.P[i] - g.SP[i]  # eq 11
        g.RMR[i] = _share(g.RM[i], g.SP[i], desk)  # eq 12
    g.TOTRM = _total(g.RM)  # eq 13: part a


def _has_retirement_migration(g: Named, fixes: Flags) -> bool:
    """Whether all three cohorts over 65 gain, or all three lose (equation 13)."""
    gaining = 0
    losing = 0
    for i in range(UNDER_65, COHORTS):
        migrants = _rounded(g.RM[i], 1e6)
        if fixes[Fix.TIES] and abs(migrants) <= TIE * g.SP[i]:  # P and SP differ only in their last digits
            continue
        if migrants > 0:  # the cohort gains
            gaining += 1
        elif migrants < 0:  # the cohort loses
            losing += 1
    return gaining == 3 or losing == 3


def _retirement(g: Named, c: Constants, fixes: Flags, desk: bool) -> None:
    """Those aged 45-64 who move with the retired (equation 13, Table 6)."""
    one_way = _has_retirement_migration(g, fixes)
    for i in range(AGE_45, UNDER_65):
        g.RRF[i] = c.RRF[int(g.SEX), i - AGE_45]  # eq 13: Table 6
        if one_way and g.SP[i] != 0:  # migration over 65 all runs one way, and this cohort has survivors
            g.RRM[i] = _count(g.RRF[i] * g.TOTRM, desk)  # eq 13: part b
            g.RRMR[i] = _share(g.RRM[i], g.SP[i], desk)  # eq 13: part c


def _migrants(g: Named, i: int, rate: float, fixes: Flags, desk: bool) -> float:
    """A cohort's net migrants at a rate (equation 15)."""
    migrants: float
    if i >= UNDER_65:  # those over 65 are carried as a count
        migrants = g.RM[i]
    elif g.SP[i] != 0:  # the rate applies to the survivors
        migrants = _count(rate * g.SP[i], desk)
    elif _has_student_adjustment(i, fixes):  # an empty cohort has its student adjustment as a count
        migrants = 0.0 - g.SM[i]
    else:  # an empty cohort has no migrants
        migrants = 0.0
    return migrants


def _trial(g: Named, fixes: Flags, desk: bool) -> None:
    """The trial rates and their error (equations 14 to 17)."""
    for i in range(COHORTS):
        g.TNMR[i] = _rate(g.AIP[i] - g.AOP[i] + g.SA[i] + g.RMR[i] + g.RRMR[i], desk)  # eq 14
        g.TNM[i] = _migrants(g, i, g.TNMR[i], fixes, desk)  # eq 15
        g.IM[i] = _count(g.AIP[i] * g.SP[i], desk)  # eq 16
    g.TOTTNM = _total(g.TNM)  # eq 15
    g.TOTIM = _total(g.IM)  # eq 16
    g.ERR = g.TOTNM - g.TOTTNM  # eq 17


def _factor(g: Named, movable: float, error: float, desk: bool) -> float:
    """What scales ``movable`` migrants so as to make up an ``error`` (equation 17). NaN if nothing can."""
    if movable > 0:  # there are migrants to scale
        return _rate((movable + error) / movable, desk)
    if abs(error) <= 1e-14 * (1 + abs(g.TOTP) + abs(g.TOTSP)):  # there are none, and none are needed
        return 1.0
    return math.nan


def _empty_overdrawn(g: Named, cohorts: int, emptied: Flags, desk: bool) -> bool:
    """Let no more leave a cohort than it has (``--fix negative-cohorts``). True if another has been emptied.

    The factor must then be found again from the rest. It falls with each pass, so no cohort ever fills again.
    """
    another = False
    for i in range(cohorts):
        everyone = g.SP[i] + g.SM[i]
        if not emptied[i] and everyone + g.NM[i] < 0:  # more would leave than there are
            emptied[i] = True
            another = True
        if emptied[i]:  # everyone leaves
            g.NM[i] = 0.0 - everyone
            g.NMR[i] = _share(g.NM[i], g.SP[i], desk)
    return another


def _calibrate(g: Named, emptied: Flags, fixes: Flags, desk: bool) -> None:
    """One factor on in-migration makes the total come out (equation 17)."""
    again = True
    while again:
        in_migrants = 0.0
        error = g.ERR
        for i in range(UNDER_65):
            if emptied[i]:  # the others must make up for the migrants that this cohort cannot give
                error += g.TNM[i] + g.SP[i] + g.SM[i]
            else:  # F scales this cohort's in-migrants
                in_migrants += g.IM[i]
        g.F = _factor(g, in_migrants, error, desk)  # eq 17
        for i in range(COHORTS):
            g.RIP[i] = _rate(g.F * g.AIP[i], desk)  # eq 17
            g.NMR[i] = _rate(g.RIP[i] - g.AOP[i] + g.SA[i] + g.RMR[i] + g.RRMR[i], desk)  # eq 17
            g.NM[i] = _migrants(g, i, g.NMR[i], fixes, desk)  # eq 17: Appendix B, column 19
        again = bool(fixes[Fix.NEGATIVE_COHORTS]) and _empty_overdrawn(g, UNDER_65, emptied, desk)


def _plus_minus(g: Named, c: Constants, emptied: Flags, fixes: Flags, desk: bool) -> None:
    """One factor for the past decade's positive rates, and another for its negative ones (section I)."""
    for i in range(COHORTS):
        g.TNMR[i] = _rate(c.HALF * g.M67[i], desk)
        g.TNM[i] = _count(g.TNMR[i] * g.SP[i], desk)
    g.TOTTNM = _total(g.TNM)
    g.ERR = g.TOTNM - g.TOTTNM
    again = True
    while again:
        gross = 0.0
        error = g.ERR
        for i in range(COHORTS):
            if emptied[i]:  # the others must make up for the migrants that this cohort cannot give
                error += g.TNM[i] + g.SP[i]
            else:  # a factor scales this cohort's migrants
                gross += abs(g.TNM[i])
        g.FPLUS = _factor(g, gross, error, desk)
        g.FMINUS = _factor(g, gross, -error, desk)
        for i in range(COHORTS):
            if g.TNM[i] >= 0:  # the cohort gained in the past decade
                g.NMR[i] = _rate(g.TNMR[i] * g.FPLUS, desk)
            else:  # it lost
                g.NMR[i] = _rate(g.TNMR[i] * g.FMINUS, desk)
            g.NM[i] = _count(g.NMR[i] * g.SP[i], desk)
        again = bool(fixes[Fix.NEGATIVE_COHORTS]) and _empty_overdrawn(g, COHORTS, emptied, desk)


def _migrate(g: Named, c: Constants, emptied: Flags, plus_minus: bool, fixes: Flags, desk: bool) -> None:
    """One group's migrants, and its population at the end of the interval (section E.2)."""
    emptied[:] = False
    _net_migration(g, desk)
    if plus_minus:  # by the Plus-Minus technique
        _plus_minus(g, c, emptied, fixes, desk)
        factor = g.FPLUS
    else:  # by the submodel
        _directional_rates(g, c, fixes, desk)
        _rank(g, fixes)
        _choose_patterns(g, c, fixes)
        _scale_patterns(g, fixes, desk)
        _students(g, fixes, desk)
        _over_65(g, desk)
        _retirement(g, c, fixes, desk)
        _trial(g, fixes, desk)
        _calibrate(g, emptied, fixes, desk)
        factor = g.F
    if math.isnan(factor) or math.isnan(_total(g.RATIO)):  # no rates reach the target, or a past rate is missing
        g.SUMNM = math.nan
    else:  # the group has a solution
        g.SUMNM = _total(g.NM)
    for i in range(COHORTS):
        g.POP[i] = g.SP[i] + g.SM[i] + g.NM[i]  # the students are back at the ages that they had


def interval(
    groups: Named, mothers: Integers, c: Constants, emptied: Flags, plus_minus: bool, fixes: Flags, desk: bool
) -> None:
    """Take every group through five years (section F, step 1). One that has no solution ends with NaN in SUMNM.

    ``mothers`` is where the women of each group's area and race are, or -1. ``emptied`` is room for a flag a cohort.
    """
    for n in range(len(groups)):
        _survive(groups[n], desk)
    for n in range(len(groups)):
        g = groups[n]
        if math.isnan(g.SP[0]):  # the survivors aged 0-4 are not given
            if math.isnan(g.BIRTHS) and mothers[n] >= 0:  # nor are the births
                _births(g, groups[mothers[n]], c, fixes, desk)
            g.SP[0] = _count(g.SR[0] * g.BIRTHS, desk)
        _migrate(g, c, emptied, plus_minus, fixes, desk)
