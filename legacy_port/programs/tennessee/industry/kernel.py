"""The arithmetic of the industry chain. Statement numbers are those of the listing that each part is headed by."""

import math
from enum import IntEnum
from typing import NamedTuple

from legacy_port.arrays import Integers, Numbers
from legacy_port.programs.tennessee.common.rules import Real, Rules


class Fix(IntEnum):
    """The chain's faults, which faults.py describes."""

    ZERO_DIVISORS = 0
    MINING_WOMEN = 1
    NEGATIVE_MEN = 2
    SEX_SPLIT = 3
    SEX_SHARES = 4
    LABEL_64 = 5
    RUNNING_TOTALS = 6
    NO_END_TEST = 7
    STATE_HEADING = 8


class Site(IntEnum):
    """The quotients that can meet a zero divisor."""

    RD = 0
    PI = 1
    PML = 2


MALE, FEMALE = 0, 1
BOTH = MALE
"""The census of 1960 gives both sexes in the place where that of 1950 gives men."""
Y1950, Y1960, Y1970, Y1980 = range(4)
INDUSTRIES, BROAD_INDUSTRIES, OCCUPATIONS = 17, 13, 9
MINING, CONSTRUCTION, NOT_REPORTED = 1, 2, 17
RESIDUE = 1e-12
"""A difference that is less than this part of its terms is only their rounding."""
HALF = 0.5000001
"""For rounding. Whole numbers often give exactly a half, which must go up whatever its last digit."""


# The industry combination


def combine_census(A: Numbers, members: Integers, EMP: Numbers, rules: Rules) -> None:
    """Sum the censuses' industries into 17 and "not reported" (statements 114-122).

    A and EMP are by year, sex and industry. A row of ``members`` is a year, a sex, a census industry and its group.
    """
    for row in range(len(members)):
        year = members[row, 0]
        sex = members[row, 1]
        industry = members[row, 2]
        group = members[row, 3]
        EMP[year, sex, group] = EMP[year, sex, group] + A[year, sex, industry]  # statement 114

    women_1950 = EMP[Y1950, FEMALE]
    both_1960 = EMP[Y1960, BOTH]
    women_1960 = EMP[Y1960, FEMALE]  # this census counts women in mining with those in construction
    if not rules.fixes[Fix.MINING_WOMEN]:  # the women of 1950 are moved to construction too
        women_1950[CONSTRUCTION] = women_1950[MINING] + women_1950[CONSTRUCTION]  # statement 114
        women_1950[MINING] = rules.zero  # statement 114
    elif both_1960[MINING] > 0:  # the women of 1960 are shared out as the two industries' totals stand
        share = both_1960[MINING] / (both_1960[MINING] + both_1960[CONSTRUCTION])  # statement 114: mended
        miners = whole_people(share * women_1960[CONSTRUCTION], rules.zero)  # statement 114: cards hold no fractions
        women_1960[MINING] = min(miners, women_1960[CONSTRUCTION])  # statement 114: mended
        women_1960[CONSTRUCTION] = women_1960[CONSTRUCTION] - women_1960[MINING]  # statement 114: mended


def whole_people(people: Real, zero: Real) -> Real:
    """The nearest whole number."""
    if not abs(people) < 1e15:  # too large to have a fraction, or not a number
        return people
    return zero + math.floor(people + HALF)


# The industry projection


class Industries(NamedTuple):
    """The arrays of a county or a region. The first axis of each is the year, from 1950 to 1980."""

    EMP: Numbers
    """Jobs by sex and industry."""
    TEMP: Numbers
    """Each sex's jobs."""
    RD: Numbers
    """An industry's share of one sex's jobs."""
    PI: Numbers
    """A sex's share of one industry's jobs."""
    PL: Numbers
    """A sex's share of all jobs."""


def project_industries(census: Numbers, EE: Numbers, w: Industries, rules: Rules) -> None:
    """Share out EE, all employment by year, among sexes and industries (statements 43-641).

    ``census`` is by year, sex and industry, as the combination leaves it.
    """
    separate_men(census[Y1960], rules)
    for year in (Y1950, Y1960):
        for sex in (MALE, FEMALE):
            for i in range(INDUSTRIES):
                w.EMP[year, sex, i] = census[year, sex, i]  # statement 22
        distribute(w, year, rules)
        for sex in (MALE, FEMALE):
            unreported = census[year, sex, NOT_REPORTED]
            for i in range(INDUSTRIES):
                w.EMP[year, sex, i] = w.RD[year, sex, i] * unreported + w.EMP[year, sex, i]  # statement 47
        distribute(w, year, rules)
        divide_by_sex(w, year, rules)
        everyone = w.TEMP[year, MALE] + w.TEMP[year, FEMALE]  # statement 63
        w.PL[year, MALE] = quotient(w.TEMP[year, MALE], everyone, rules, Site.PML, instead=rules.zero)  # statement 63

    for year in (Y1970, Y1980):
        project_distribution(w, year, rules)
        project_sexes(w, year)
        w.PL[year, MALE] = male_share(w, year, rules)  # statement 64
    for year in (Y1950, Y1960, Y1970, Y1980):
        w.PL[year, FEMALE] = 1 - w.PL[year, MALE]  # statement 64

    for year in (Y1970, Y1980):
        for sex in (MALE, FEMALE):
            w.TEMP[year, sex] = w.PL[year, sex] * EE[year]  # statement 64
            for i in range(INDUSTRIES):
                w.EMP[year, sex, i] = w.TEMP[year, sex] * w.RD[year, sex, i]  # statement 641
        if rules.fixes[Fix.SEX_SHARES]:  # the shares that are printed are those of the projected jobs
            divide_by_sex(w, year, rules)


def separate_men(jobs: Numbers, rules: Rules) -> None:
    """Put men in the place of both sexes, in the census of 1960 (statement 43)."""
    for i in range(NOT_REPORTED + 1):
        both = jobs[BOTH, i]
        if rules.fixes[Fix.NEGATIVE_MEN] and both - jobs[FEMALE, i] < RESIDUE * both:  # women fill every job, or more
            jobs[FEMALE, i] = both  # statement 43: mended
        jobs[MALE, i] = both - jobs[FEMALE, i]  # statement 43


def distribute(w: Industries, year: int, rules: Rules) -> None:
    """Each industry's share of one sex's jobs (statements 45-49)."""
    for sex in (MALE, FEMALE):
        EMP = w.EMP[year, sex]
        RD = w.RD[year, sex]
        TEMP = total(EMP, rules.zero)  # statement 45
        w.TEMP[year, sex] = TEMP  # statement 45
        for i in range(INDUSTRIES):
            RD[i] = quotient(EMP[i], TEMP, rules, Site.RD, instead=rules.zero)  # statement 49


def divide_by_sex(w: Industries, year: int, rules: Rules) -> None:
    """Each sex's share of an industry (statements 571-575)."""
    for i in range(INDUSTRIES):
        both = w.EMP[year, MALE, i] + w.EMP[year, FEMALE, i]  # statement 47
        for sex in (MALE, FEMALE):
            if both:  # the industry has jobs
                w.PI[year, sex, i] = w.EMP[year, sex, i] / both  # statement 571
            else:  # the industry is empty
                w.PI[year, sex, i] = rules.zero  # statement 572


def grown(earlier: Real, later: Real) -> Real:
    """A share ten years on, by the ratio of its last change (statements 50-551)."""
    if not earlier:  # a share that was zero doubles
        return 4 * (later / 2)  # statement 50
    return squared(later) / earlier  # statement 551


def project_distribution(w: Industries, year: int, rules: Rules) -> None:
    """Carry each industry's share ten years on, and force the shares to sum to one (statements 48-56)."""
    for sex in (MALE, FEMALE):
        earlier = w.RD[year - 2, sex]
        later = w.RD[year - 1, sex]
        RD = w.RD[year, sex]
        for i in range(INDUSTRIES):
            if year == Y1980 and not earlier[i]:  # an industry without this sex in 1960 stays so
                RD[i] = rules.zero  # statement 541
            else:  # the share changes as it last did
                RD[i] = grown(earlier[i], later[i])  # statement 551
        unforced = total(RD, rules.zero)  # statement 52
        for i in range(INDUSTRIES):
            RD[i] = quotient(RD[i], unforced, rules, Site.RD, instead=rules.zero)  # statement 53


def project_sexes(w: Industries, year: int) -> None:
    """Carry each sex's share of an industry ten years on, and force the two to sum to one (statements 58-63)."""
    for i in range(INDUSTRIES):
        men = grown(w.PI[year - 2, MALE, i], w.PI[year - 1, MALE, i])  # statement 581
        women = grown(w.PI[year - 2, FEMALE, i], w.PI[year - 1, FEMALE, i])  # statement 581
        both = men + women  # statement 591
        if both:  # the industry has jobs; otherwise its shares stay zero
            w.PI[year, MALE, i] = men / both  # statement 591
            w.PI[year, FEMALE, i] = 1 - w.PI[year, MALE, i]  # statement 591


def male_share(w: Industries, year: int, rules: Rules) -> Real:
    """Men's share of all jobs (statement 64).

    SEX_SPLIT weights each sex's PI by the other sex's RD. In any real table those two sums stand exactly as men
    to women, since each is the sum of men x women / both, over the other sex's total.
    """
    RD = w.RD[year]
    PI = w.PI[year]
    as_in_1960 = w.PL[Y1960, MALE]
    PML = PFL = rules.zero
    for i in range(INDUSTRIES):
        if rules.fixes[Fix.SEX_SPLIT]:  # weighted by the other sex's industries
            PML = RD[FEMALE, i] * PI[MALE, i] + PML  # statement 64: mended
            PFL = RD[MALE, i] * PI[FEMALE, i] + PFL  # statement 64: mended
        else:  # weighted by the sex's own industries
            PML = RD[MALE, i] * PI[MALE, i] + PML  # statement 64
            PFL = RD[FEMALE, i] * PI[FEMALE, i] + PFL  # statement 64
        if rules.fixes[Fix.LABEL_64]:  # in the other reading, the shares are forced within the loop
            PML = quotient(PML, PML + PFL, rules, Site.PML, instead=as_in_1960)  # statement 64
            PFL = 1 - PML  # statement 64
    if rules.fixes[Fix.SEX_SPLIT] and not PML + PFL:  # no industry has both sexes
        return as_in_1960
    if rules.fixes[Fix.LABEL_64]:  # the shares are forced already
        return PML
    return quotient(PML, PML + PFL, rules, Site.PML, instead=as_in_1960)


# The industry accumulation


def accumulate_industries(jobs: Numbers, w: Industries, EMPT: Numbers, TEMPT: Numbers, rules: Rules) -> None:
    """Add up counties, which are the first axis of ``jobs``, and find the region's shares (statements 8-13)."""
    for year in (Y1950, Y1960, Y1970, Y1980):
        for sex in (MALE, FEMALE):
            for i in range(INDUSTRIES):
                w.EMP[year, sex, i] = total(jobs[:, year, sex, i], rules.zero)  # statement 9
    for year in (Y1950, Y1960, Y1970, Y1980):
        distribute(w, year, rules)
        TEMPT[year] = w.TEMP[year, MALE] + w.TEMP[year, FEMALE]  # statement 12
        for i in range(INDUSTRIES):
            EMPT[year, i] = w.EMP[year, MALE, i] + w.EMP[year, FEMALE, i]  # statement 12
        for sex in (MALE, FEMALE):
            w.PL[year, sex] = quotient(w.TEMP[year, sex], TEMPT[year], rules, Site.PML, rules.zero)  # statement 13
            for i in range(INDUSTRIES):
                EMP = w.EMP[year, sex, i]
                w.PI[year, sex, i] = quotient(EMP, EMPT[year, i], rules, Site.PI, instead=rules.zero)  # statement 13


# The occupation projection


class Occupations(NamedTuple):
    """The arrays of a county or a region. The first axis of each is the year, 1970 or 1980."""

    OCC: Numbers
    """Workers by sex and occupation."""
    OCCT: Numbers
    """The same for both sexes."""


def project_occupations(
    EMP: Numbers, broad_of: Integers, AOCC: Numbers, broad: Numbers, w: Occupations, rules: Rules
) -> None:
    """Share out a county's jobs among occupations (statements 181-23). ``w`` comes as the last county left it.

    EMP is by year, sex and industry. ``broad_of`` gives each industry's place among the 13 that have ratios, AOCC,
    and ``broad`` is room for the jobs in those.
    """
    for year in range(len(EMP)):
        for sex in (MALE, FEMALE):
            for j in range(BROAD_INDUSTRIES):
                broad[j] = rules.zero
            for i in range(INDUSTRIES):
                broad[broad_of[i]] = broad[broad_of[i]] + EMP[year, sex, i]  # statement 19
            ratios = AOCC[year, sex]
            for occupation in range(OCCUPATIONS):
                if rules.fixes[Fix.RUNNING_TOTALS]:  # each county starts afresh
                    workers = rules.zero  # statement 221: mended
                else:  # the counties before it are still in the total
                    workers = w.OCC[year, sex, occupation]  # statement 13
                for j in range(BROAD_INDUSTRIES):
                    workers = ratios[j, occupation] * broad[j] + workers  # statement 22
                w.OCC[year, sex, occupation] = workers  # statement 22
        for occupation in range(OCCUPATIONS):
            w.OCCT[year, occupation] = w.OCC[year, MALE, occupation] + w.OCC[year, FEMALE, occupation]  # statement 23


# The occupation accumulation


def accumulate_occupations(workers: Numbers, w: Occupations, zero: Real) -> None:
    """Add up counties, which are the first axis of ``workers`` (statements 11-16)."""
    for year in range(len(w.OCC)):
        for occupation in range(OCCUPATIONS):
            for sex in (MALE, FEMALE):
                w.OCC[year, sex, occupation] = total(workers[:, year, sex, occupation], zero)  # statement 15
            w.OCCT[year, occupation] = w.OCC[year, MALE, occupation] + w.OCC[year, FEMALE, occupation]  # statement 16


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


def total(values: Numbers, start: Real) -> Real:
    """``start`` plus each value in turn."""
    for i in range(len(values)):
        start = start + values[i]
    return start
