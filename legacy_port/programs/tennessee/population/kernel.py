"""The arithmetic of the population chain. Statement numbers are the listings', and are the same for 1970 and 1980.

A cohort is named by its age group at the start of a decade. search.py chooses the factors that ``trial`` is given.
"""

from enum import IntEnum
from typing import NamedTuple

from legacy_port.arrays import Flags, Numbers
from legacy_port.programs.tennessee.common.rules import Real, Rules


class Fix(IntEnum):
    """The chain's faults, which faults.py describes."""

    ZERO_DIVISORS = 0
    NONWHITES_TWICE = 1
    NONWHITE_CHILDREN = 2
    ZERO_TOTALS = 3
    UNCAPPED_RATES = 4
    GEOMETRIC_RATES = 5
    REVERSAL_STEP = 6
    UNWEIGHTED_DIRECTION = 7
    NEGATIVE_COHORTS = 8
    NEGATIVE_AGES = 9
    NEGATIVE_RATES = 10
    ENDLESS_SEARCH = 11
    SWITCH_SKIPS = 12
    TWO_DECIMAL_RATES = 13
    LINE_NUMBERS = 14
    FEMALE_TOTALS = 15


class Site(IntEnum):
    """The quotients that can meet a zero divisor. Those of DR are marked in ``County.empty``."""

    PERCNT = 0
    RATIO = 1
    PR = 2
    RATE = 3


WHITE, NONWHITE = 0, 1
MALE, FEMALE = 0, 1
EARLIER, LATER, PROJECTED = 0, 1, -1
# The five-year age groups. Ten years take a cohort two groups on.
AGE_GROUPS, COHORTS, DECADE = 16, 14, 2
AGE_15, AGE_20, AGE_25, AGE_30, AGE_35, AGE_40, AGE_45, AGE_50, AGE_55, AGE_60, AGE_65, AGE_70, AGE_75 = range(3, 16)
# The age groups of the labour force, and the single ages that are needed to form the first two.
WORKING_GROUPS = 6
FROM_14, FROM_18, FROM_25, FROM_35, FROM_45, FROM_65 = range(WORKING_GROUPS)
AT_14, AT_18, AT_19 = range(3)
APART = 0.1
"""Nonwhites are projected apart if they are this part of either sex."""


class Band(NamedTuple):
    """The employment rates that are accepted: 4% to 10% of the labour force may be out of work."""

    lowest: float = 0.90
    highest: float = 0.96


BAND = Band()


class County(NamedTuple):
    """One county's arrays: what is given, then what is worked out. projection.py gives the results' meanings."""

    first_decade: bool
    """Whether this is the 1970 program."""
    AGE: Numbers
    """People by base year, race, sex and age."""
    TOTAL: Numbers
    """Those of the later base year, by race and sex. The 1970 program reads them, and the 1980 program sums them."""
    EE: Real
    """Employment in the projected year."""
    RM: Numbers
    """Ten-year survival by race, sex and cohort."""
    SPRM: Numbers
    """Sprague multipliers: five each for the ages 14, 18 and 19."""
    XMAXM: Real
    """The cap on participation."""
    XMPF: Numbers
    """1970 only: the ratio by which men's participation changes, by age."""
    FPF: Numbers
    """1970 only: the amount by which women's does."""
    LP: Numbers
    """People of working age. This, PR and XLF are by year, sex and age, and the projection fills the last year."""
    PR: Numbers
    XLF: Numbers
    PERCNT: Numbers
    """The part of each sex that is nonwhite."""
    DR: Numbers
    RMIG: Numbers
    empty: Flags
    """The cohorts that had nobody in the earlier base year."""
    gaining: Flags
    """The cohorts whose migration is inward."""
    POP: Numbers
    POPS: Numbers
    PS: Numbers
    TPOPG: Numbers
    TPOPS: Numbers
    TLF: Numbers
    RATE: Numbers
    """By year, as TLF is. Those that follow have the projected year alone."""
    X: Numbers
    TPLF: Numbers
    TPOP: Numbers


class Migration(NamedTuple):
    """What the two base years say of a county."""

    races: int
    """INDIC + 1: how many races are projected apart."""
    SMIG: Real
    """Net migration, of which only the sign is used."""
    JT: bool
    """Whether the county gains migrants."""
    INDIC: int


def measure_migration(c: County, rules: Rules) -> Migration:
    """Each cohort's migration between the base years, and the county's direction (statements 172-1928)."""
    races = count_races(c, rules)
    SMIG = rules.zero
    for race in range(races):
        for sex in (MALE, FEMALE):
            group = rules.zero
            for age in range(COHORTS):
                base = cohort(c.AGE[EARLIER, race, sex], age)  # statement 178
                c.empty[race, sex, age] = not base
                if c.empty[race, sex, age] and rules.fixes[Fix.ZERO_DIVISORS]:  # an empty cohort shows no migration
                    c.DR[race, sex, age] = c.RM[race, sex, age]  # statement 178: mended
                else:  # the discount ratio is the cohort's size over its size ten years before
                    c.DR[race, sex, age] = c.AGE[LATER, race, sex, age + DECADE] / base  # statement 178
                c.RMIG[race, sex, age] = c.DR[race, sex, age] - c.RM[race, sex, age]  # statement 182
                c.gaining[race, sex, age] = c.RMIG[race, sex, age] > rules.zero
                if rules.fixes[Fix.UNWEIGHTED_DIRECTION]:  # migrants are summed
                    group = group + c.RMIG[race, sex, age] * base  # statement 1821: mended
                else:  # rates are summed, however small their cohorts
                    group = group + c.RMIG[race, sex, age]  # statement 1821
            SMIG = SMIG + group  # statement 1926
    JT = not SMIG < 0  # statement 1926
    INDIC = races - 1  # statement 172
    return Migration(races, SMIG, JT, INDIC)


def count_races(c: County, rules: Rules) -> int:
    """How many races are projected apart. If it is one, nonwhites join the whites (statements 172-177)."""
    if not c.first_decade:  # the 1980 program has no totals on its cards
        for race in (WHITE, NONWHITE):
            for sex in (MALE, FEMALE):
                c.TOTAL[race, sex] = total(c.AGE[LATER, race, sex], rules.zero)  # statement 172
    for sex in (MALE, FEMALE):
        TOTPOP = c.TOTAL[WHITE, sex] + c.TOTAL[NONWHITE, sex]  # statement 172
        c.PERCNT[sex] = quotient(c.TOTAL[NONWHITE, sex], TOTPOP, rules, Site.PERCNT, rules.zero)  # statement 172
        if not c.PERCNT[sex] < APART:  # a tenth or more of this sex is nonwhite
            return 2
    for year in (EARLIER, LATER):
        for sex in (MALE, FEMALE):
            whites = c.AGE[year, WHITE, sex]
            nonwhites = c.AGE[year, NONWHITE, sex]
            for age in range(AGE_GROUPS):
                whites[age] = whites[age] + nonwhites[age]  # statement 177
                if rules.fixes[Fix.NONWHITES_TWICE]:  # they are no longer counted as nonwhites too
                    nonwhites[age] = rules.zero  # statement 177: mended
    return 1


def cohort(people: Numbers, age: int) -> Real:
    """Those who will make up one age group ten years on (statement 178)."""
    if age == AGE_65:  # everyone over 65 ends in the last group
        return people[AGE_65] + people[AGE_70] + people[AGE_75]
    return people[age]


def trial(c: County, migration: Migration, X: Real, NG: bool, rules: Rules) -> None:
    """Project people and labour force with the migration factor X; NG reverses migration (statements 190-308)."""
    Y = 2 - X  # statement 190: the factor for cohorts that move against the county
    if NG:  # every cohort moves the way that the county did not
        if rules.fixes[Fix.REVERSAL_STEP]:  # Y carries on from 2
            Y = 2 + X  # statement 1902: mended
        else:  # Y starts again from 1
            Y = 1 + X  # statement 1902
        if migration.JT:  # the county gained migrants, so all now leave
            X = -X  # statement 1905
            Y = -Y  # statement 1905
    c.X[PROJECTED] = X  # statement 190

    project_people(c, migration, X, Y, NG, rules)
    for sex in (MALE, FEMALE):
        for age in range(AGE_GROUPS):
            if migration.races == 2:  # the races were projected apart
                c.POPS[sex, age] = c.POP[WHITE, sex, age] + c.POP[NONWHITE, sex, age]  # statement 251
            else:  # the whites' arrays hold everyone
                c.POPS[sex, age] = c.POP[WHITE, sex, age]  # statement 248
        working_ages(c.POPS[sex], c.SPRM, c.PS[sex], c.LP[PROJECTED, sex], rules.fixes[Fix.NEGATIVE_AGES], rules.zero)

    for sex in (MALE, FEMALE):
        for age in range(WORKING_GROUPS):
            c.PR[PROJECTED, sex, age] = participation(c, sex, age, rules)  # statement 305
    for sex in (MALE, FEMALE):
        for age in range(WORKING_GROUPS):
            c.XLF[PROJECTED, sex, age] = c.LP[PROJECTED, sex, age] * c.PR[PROJECTED, sex, age]  # statement 308
        c.TLF[PROJECTED, sex] = total(c.XLF[PROJECTED, sex], rules.zero)  # statement 308
    c.TPLF[PROJECTED] = c.TLF[PROJECTED, MALE] + c.TLF[PROJECTED, FEMALE]  # statement 308
    c.RATE[PROJECTED] = quotient(c.EE, c.TPLF[PROJECTED], rules, Site.RATE, instead=rules.zero)  # statement 308


def project_people(c: County, migration: Migration, X: Real, Y: Real, NG: bool, rules: Rules) -> None:
    """Age the cohorts, and add children under ten, who change as women aged 15-49 do (statements 193-244)."""
    TOT1 = TOT2 = rules.zero
    for race in range(migration.races):
        for sex in (MALE, FEMALE):
            age_cohorts(c, race, sex, migration.JT, X, Y, NG, rules)
        if rules.fixes[Fix.NONWHITE_CHILDREN]:  # each race's children follow its own women
            TOT1 = TOT2 = rules.zero
        TOT1 = total(c.AGE[LATER, race, FEMALE, AGE_15:AGE_50], TOT1)  # statement 218: women now
        TOT2 = total(c.POP[race, FEMALE, AGE_15:AGE_50], TOT2)  # statement 218: women ten years on
        RATIO = quotient(TOT2, TOT1, rules, Site.RATIO, instead=rules.zero + 1)  # statement 218
        for sex in (MALE, FEMALE):
            for age in range(DECADE):
                c.POP[race, sex, age] = c.AGE[LATER, race, sex, age] * RATIO  # statement 218


def age_cohorts(c: County, race: int, sex: int, JT: bool, X: Real, Y: Real, NG: bool, rules: Rules) -> None:
    """Carry one race and sex ten years on, by survival and a multiple of past migration (statements 193-242)."""
    AGE = c.AGE[LATER, race, sex]
    POP = c.POP[race, sex]
    RM = c.RM[race, sex]
    RMIG = c.RMIG[race, sex]
    gaining = c.gaining[race, sex]
    floored = rules.fixes[Fix.NEGATIVE_COHORTS]
    for age in range(COHORTS):
        if NG:  # reversed: the factor's sign alone gives the direction
            OMIG = abs(RMIG[age])  # statement 322
        else:  # as in the past decade
            OMIG = RMIG[age]  # statement 182
        if bool(gaining[age]) == JT:  # the cohort moved with the county
            POP[age + DECADE] = cohort(AGE, age) * (RM[age] + X * OMIG)  # statement 197
        else:  # the cohort moved against the county
            POP[age + DECADE] = cohort(AGE, age) * (RM[age] + Y * OMIG)  # statement 198
        if floored and POP[age + DECADE] < rules.zero:  # more would leave than survive
            POP[age + DECADE] = rules.zero  # statement 197: mended


def working_ages(POP: Numbers, SPRM: Numbers, PS: Numbers, LP: Numbers, floored: bool, zero: Real) -> None:
    """Regroup one sex into the six ages of the labour force (statements 254-302).

    Sprague's multipliers interpolate a single age from the five groups around it. ``floored`` is NEGATIVE_AGES.
    """
    P14 = P18 = P19 = zero
    for i in range(5):
        P14 = POP[i] * SPRM[i] + P14  # statement 302
        P18 = POP[i + 1] * SPRM[i + 5] + P18  # statement 302
        P19 = POP[i + 1] * SPRM[i + 10] + P19  # statement 302
    if floored:  # no single age is below zero, and 18 and 19 are no more than the group that they are taken from
        P14 = max(P14, zero)  # statement 302: mended
        P18 = min(max(P18, zero), POP[AGE_15])  # statement 302: mended
        P19 = min(max(P19, zero), POP[AGE_15] - P18)  # statement 302: mended
    PS[AT_14] = P14  # statement 302
    PS[AT_18] = P18  # statement 302
    PS[AT_19] = P19  # statement 302
    LP[FROM_14] = POP[AGE_15] + P14 - P18 - P19  # statement 302
    if floored and LP[FROM_14] < zero:  # only rounding can leave it so
        LP[FROM_14] = zero  # statement 302: mended
    LP[FROM_18] = POP[AGE_20] + P18 + P19  # statement 302
    LP[FROM_25] = POP[AGE_25] + POP[AGE_30]  # statement 302
    LP[FROM_35] = POP[AGE_35] + POP[AGE_40]  # statement 302
    LP[FROM_45] = POP[AGE_45] + POP[AGE_50] + POP[AGE_55] + POP[AGE_60]  # statement 302
    LP[FROM_65] = POP[AGE_65] + POP[AGE_70] + POP[AGE_75]  # statement 302


def participation(c: County, sex: int, age: int, rules: Rules) -> Real:
    """The part of one sex and age that will be in the labour force (statements 303-306)."""
    PR = c.PR[:, sex, age]  # of 1960, 1970 and 1980
    if c.first_decade:  # for 1970, the county's rate of 1960 changes as the State's did
        PR[0] = quotient(c.XLF[0, sex, age], c.LP[0, sex, age], rules, Site.PR, instead=rules.zero)  # statement 303
        if sex == MALE:  # men's by a ratio
            rate = PR[0] * c.XMPF[age]  # statement 305
        else:  # women's by an amount
            rate = PR[0] + c.FPF[age]  # statement 305
        if rules.fixes[Fix.NEGATIVE_RATES] and rate < 0:  # the fall is more than the rate
            rate = rules.zero  # statement 305: mended
    elif sex == FEMALE and rules.fixes[Fix.GEOMETRIC_RATES]:  # for 1980, women's changes by its last amount
        rate = PR[1] + (PR[1] - PR[0])  # statement 305: mended
        if rate < 0:  # the fall is more than the rate
            rate = rules.zero  # statement 305: mended
    else:  # for 1980, the rate changes by its last ratio
        rate = quotient(squared(PR[1]), PR[0], rules, Site.PR, instead=PR[1])  # statement 305

    capped = rules.fixes[Fix.UNCAPPED_RATES] or (sex == MALE and age == FROM_25)
    if capped and not rate <= c.XMAXM:  # the rate passes the cap
        rate = c.XMAXM  # statement 306
    return rate


def total_people(c: County, races: int, rules: Rules) -> None:
    """The totals of the accepted trial (statements 247-254)."""
    for sex in (MALE, FEMALE):
        for race in (WHITE, NONWHITE):
            c.TPOPG[race, sex] = total(c.POP[race, sex], rules.zero)  # statement 248
        if races == 2 or rules.fixes[Fix.ZERO_TOTALS]:  # the listing sums a sex only if the races are apart
            c.TPOPS[sex] = total(c.POPS[sex], rules.zero)  # statement 251
        for year in range(len(c.TLF) - 1):
            c.TLF[year, sex] = total(c.XLF[year, sex], rules.zero)  # statement 308
    whites = c.TPOPG[WHITE, MALE] + c.TPOPG[WHITE, FEMALE]  # statement 254
    c.TPOP[PROJECTED] = whites + c.TPOPG[NONWHITE, MALE] + c.TPOPG[NONWHITE, FEMALE]  # statement 254


def add_to_state(c: County, TPP: Numbers, TPLFS: Numbers) -> None:
    """Add a county to the 1970 program's totals, which are by sex and age (statements 401-9030)."""
    for sex in (MALE, FEMALE):
        for age in range(AGE_GROUPS):
            TPP[sex, age] = TPP[sex, age] + c.POPS[sex, age]  # statement 9020
        for age in range(WORKING_GROUPS):
            TPLFS[sex, age] = TPLFS[sex, age] + c.XLF[PROJECTED, sex, age]  # statement 9030


# The search


def is_accepted(RATE: Real, band: Band) -> bool:
    """Whether an employment rate ends the search (statements 7100-310)."""
    return bool(band.highest >= RATE and band.lowest <= RATE)


def is_worse(RATE: Real, RATE1: Real, band: Band) -> bool:
    """Whether a rate that was not accepted has moved on from the one before it, away from the band (statement 315)."""
    if band.highest >= RATE:  # too many are out of work
        return bool(RATE < RATE1)
    return bool(RATE1 < RATE)


def nearest_factor(X1: float, RATE1: float, X2: float, RATE2: float, band: Band) -> float:
    """For ENDLESS_SEARCH: the accepted factor that is nearest to 1, judged from two trials with different rates.

    The labour force is a straight line in the factor, and so is the reciprocal of the rate.
    """
    slope = (1 / RATE2 - 1 / RATE1) / (X2 - X1)
    at_lowest = X1 + (1 / band.lowest - 1 / RATE1) / slope
    at_highest = X1 + (1 / band.highest - 1 / RATE1) / slope
    return min(max(1.0, min(at_lowest, at_highest)), max(at_lowest, at_highest))


# The accumulation


class Region(NamedTuple):
    """A region's sums, by year, sex and age, and their totals."""

    POP: Numbers
    XLF: Numbers
    TPOPS: Numbers
    TLF: Numbers
    TPOP: Numbers


def accumulate(people: Numbers, labour: Numbers, r: Region, zero: Real) -> None:
    """Add up counties, which are the first axis of ``people`` and ``labour`` (statements 17-46)."""
    for year in range(len(r.POP)):
        for sex in (MALE, FEMALE):
            for age in range(AGE_GROUPS):
                both_races = zero
                for county in people:
                    both_races = both_races + (county[year, WHITE, sex, age] + county[year, NONWHITE, sex, age])
                r.POP[year, sex, age] = both_races  # statement 43
            r.TPOPS[year, sex] = total(r.POP[year, sex], zero)  # statement 44
        r.TPOP[year] = total(r.TPOPS[year], zero)  # statement 44: the listing does not add the sexes
    for year in range(len(r.XLF)):
        for sex in (MALE, FEMALE):
            for age in range(WORKING_GROUPS):
                r.XLF[year, sex, age] = total(labour[:, year, sex, age], zero)  # statement 45
            r.TLF[year, sex] = total(r.XLF[year, sex], zero)  # statement 46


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
