"""The arithmetic of the employment program. Statement numbers are its listing's, and every figure is in persons."""

from enum import IntEnum
from typing import NamedTuple

from legacy_port.arrays import Numbers
from legacy_port.programs.tennessee.common.rules import Real, Rules


class Fix(IntEnum):
    """The program's faults, which faults.py describes."""

    ZERO_DIVISORS = 0
    NEGATIVE_EMPLOYMENT = 1


class Site(IntEnum):
    """The quotients that can meet a zero divisor."""

    AG70 = 0
    CTG = 1
    ESTA = 2
    DIFF = 3
    AG80 = 4


# Places in COE, which begins with 1950. The definition of covered employment changed in 1956.
YEAR_1956, YEAR_1960 = 6, 10
# Where the years stand on the two straight lines: one counts years from 1956, the other decades from 1950.
FIFTEENTH_YEAR, FOURTH_DECADE = 15, 4
CLOSE = 0.1
"""The first two estimates agree if they differ by no more than this part of the first."""
RESIDUE = 1e-12
"""A difference that is less than this part of its terms is only their rounding."""


class County(NamedTuple):
    """One county's figures."""

    CE1: Real
    """All employment in 1950."""
    CE2: Real
    """All employment in 1960."""
    AG1: Real
    """Men on farms in 1950."""
    AG2: Real
    """Women on farms in 1950."""
    AG4: Real
    """Farm employment in 1960."""
    COE: Numbers
    """Jobs covered by unemployment insurance in each year, 1950-64."""
    Y: Numbers
    """Room for the non-farm jobs of 1950, 1960 and 1970."""
    equal_steps: bool = False
    """Whether to take the arithmetic estimate whatever the others say. The listing has no such choice."""


class Employment(NamedTuple):
    """The results. AG is farm employment and XAG all other; CTA, CTG and ESTA are estimates of EE1."""

    AG50: Real
    AG70: Real
    AG80: Real
    XAG50: Real
    XAG60: Real
    CTA: Real
    CTG: Real
    ESTA: Real
    DIFF: Real
    EE1: Real
    EE2: Real


def project_employment(c: County, rules: Rules) -> Employment:
    """Total employment in 1970 and 1980 (Worksheet I; statements 11-33)."""
    AG50 = c.AG1 + c.AG2  # statement 11
    XAG50 = c.CE1 - AG50  # statement 11
    XAG60 = c.CE2 - c.AG4  # statement 11
    if rules.fixes[Fix.ZERO_DIVISORS] and abs(XAG50) < RESIDUE * c.CE1:  # every job was on a farm, but for rounding
        XAG50 = rules.zero  # statement 11: mended

    AG70 = quotient(squared(c.AG4), AG50, rules, Site.AG70, instead=c.AG4)  # statement 11: by the ratio of 1950-60

    # Three estimates for 1970: other jobs change by the same number, by the same ratio, or as covered jobs do.
    by_number = 2 * XAG60 - XAG50  # statement 11
    CTA = AG70 + as_jobs(by_number, rules)  # statement 11
    by_ratio = quotient(squared(XAG60), XAG50, rules, Site.CTG, instead=XAG60)  # statement 11
    CTG = AG70 + as_jobs(by_ratio, rules)  # statement 11
    covered_1970 = trend(c.COE[YEAR_1956:], FIFTEENTH_YEAR, rules.zero)  # statement 31
    growth = quotient(covered_1970, c.COE[YEAR_1960], rules, Site.ESTA, instead=rules.zero)  # statement 31
    if rules.fixes[Fix.ZERO_DIVISORS] and not c.COE[YEAR_1960]:  # there are no covered jobs to go by
        ESTA = CTG  # statement 31: mended
    else:  # other jobs grow as covered jobs do
        ESTA = as_jobs(growth * XAG60, rules) + AG70  # statement 31

    DIFF = quotient(abs(CTA - CTG), CTA, rules, Site.DIFF, instead=rules.zero + 1)  # statement 31
    if c.equal_steps:  # --employment-rule arithmetic asks for change by the same number
        EE1 = CTA  # statement 37: taken without the listing's tests
    elif DIFF <= CLOSE:  # the first two estimates agree within a tenth
        EE1 = CTG  # statement 34
    elif abs(ESTA - CTA) < abs(ESTA - CTG):  # covered jobs point to change by the same number
        EE1 = CTA  # statement 37
    else:  # covered jobs point to change by the same ratio
        EE1 = CTG  # statement 36

    # For 1980, farm jobs keep their ratio, and other jobs follow the straight line through 1950, 1960 and 1970.
    XAG70 = EE1 - AG70  # statement 40
    AG80 = quotient(squared(AG70), c.AG4, rules, Site.AG80, instead=AG70)  # statement 40
    c.Y[0] = XAG50  # statement 40
    c.Y[1] = XAG60  # statement 40
    c.Y[2] = XAG70  # statement 40
    XAG80 = trend(c.Y, FOURTH_DECADE, rules.zero)  # statement 33
    EE2 = as_jobs(XAG80, rules) + AG80  # statement 33
    return Employment(AG50, AG70, AG80, XAG50, XAG60, CTA, CTG, ESTA, DIFF, EE1, EE2)


def trend(Y: Numbers, at: int, zero: Real) -> Real:
    """The least-squares line through Y at 1, 2, 3 ..., carried on to ``at`` (statements 29-30)."""
    X = SX = SY = SXY = SXSQ = zero
    for i in range(len(Y)):
        X = X + 1  # statement 30
        SXY = X * Y[i] + SXY  # statement 30
        SX = X + SX  # statement 30
        SY = Y[i] + SY  # statement 30
        SXSQ = squared(X) + SXSQ  # statement 30
    XN = X  # statement 30: the number of points
    B = (XN * SXY - SX * SY) / (XN * SXSQ - squared(SX))  # statement 30: the slope
    A = SY / XN - B * SX / XN  # statement 30
    return A + B * at


def as_jobs(extrapolated: Real, rules: Rules) -> Real:
    """An extrapolated number of non-farm jobs, which the listing lets fall below zero."""
    if rules.fixes[Fix.NEGATIVE_EMPLOYMENT] and extrapolated < 0:  # the jobs have run out
        return rules.zero
    return extrapolated


def quotient(dividend: Real, divisor: Real, rules: Rules, site: Site, instead: Real) -> Real:
    """A division that the listing does not guard. A zero divisor is counted and, if mended, gives ``instead``."""
    if not divisor:  # nothing to divide by
        rules.zero_divisions[site] += 1
        if rules.fixes[Fix.ZERO_DIVISORS]:  # mended
            return instead
    return dividend / divisor


def squared(x: Real) -> Real:
    """``X**2``."""
    if isinstance(x, float):  # compilers use the product, and a double's power need not round as that does
        return x * x
    return x**2
