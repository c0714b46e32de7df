"""The arithmetic of the nine programs. Numbers in docstrings are the listings' statement numbers.

It runs on doubles, plain or jitted, and on the IBM 1620's numbers, whose truncation makes the order of every
sum matter. Arrays are handed in, filled with the machine's own zeros. Race 0 is white and sex 0 is male.
"""

from typing import Any, NamedTuple, TypeAlias

from legacy_port.arrays import Flags, Integers, Numbers

Real: TypeAlias = Any
"""One of a machine's reals."""

# Places in Rules.mend, in the order of faults.IN_KERNEL.
ZERO_DIVISORS, NONWHITES_TWICE, NONWHITE_CHILDREN, ZERO_TOTALS, UNCAPPED_RATES, GEOMETRIC_RATES = range(6)
REVERSAL_STEP, UNWEIGHTED_DIRECTION, NEGATIVE_MEN, SEX_SPLIT, SEX_SHARES, LABEL_64 = range(6, 12)

# Places in Rules.zeros. DR has one for each of its 56 cohorts, and so comes last.
QUOTIENTS = ("AG70", "CTG", "ESTA", "DIFF", "AG80", "PERCNT", "RATIO", "PR", "RATE", "RD", "PI", "PML", "DR")
AG70, CTG, ESTA, DIFF, AG80, PERCNT, RATIO, PR, RATE, RD, PI, PML, DR = range(len(QUOTIENTS))


class Rules(NamedTuple):
    """What every kernel is given: the machine's zero, the faults to mend, and a tally of zero divisors."""

    zero: Real
    mend: Flags
    zeros: Integers


def quotient(dividend: Real, divisor: Real, rules: Rules, place: int, instead: Real) -> Real:
    """A division that no listing guards. A zero divisor is tallied and, if mended, gives ``instead``."""
    if not divisor:
        rules.zeros[place] += 1
        if rules.mend[ZERO_DIVISORS]:
            return instead
    return dividend / divisor


def squared(x: Real) -> Real:
    """``X**2``. A double's power need not round as its product does, and compilers use the product."""
    return x * x if isinstance(x, float) else x**2


def total(values: Numbers, start: Real) -> Real:
    """A sum from left to right."""
    for value in values:
        start = start + value
    return start


def add_rows(rows: Numbers, totals: Numbers) -> None:
    """Add each row in turn to ``totals``."""
    for row in rows:
        for i in range(len(totals)):
            totals[i] = totals[i] + row[i]


def combine(values: Numbers, members: Integers, groups: Numbers) -> None:
    """Sum narrow industries into ``groups``. Each row of ``members`` is a narrow industry and its group."""
    for i in range(len(members)):
        groups[members[i, 1]] = groups[members[i, 1]] + values[members[i, 0]]


# Employment


def trend(y: Numbers, at: int, zero: Real) -> Real:
    """29-30 and REGF: the least-squares line through ``y`` at 1, 2, 3 ..., carried on to ``at``."""
    x = sx = sy = sxy = sxsq = zero
    for value in y:
        x = x + 1
        sxy, sx, sy, sxsq = x * value + sxy, x + sx, value + sy, squared(x) + sxsq
    slope = (x * sxy - sx * sy) / (x * sxsq - squared(sx))
    return sy / x - slope * sx / x + slope * at


def project_employment(census: Numbers, farm: Numbers, covered: Numbers, other: Numbers, rules: Rules) -> Any:
    """11-33: AG50, AG70, AG80, CTA, CTG, ESTA, EE1 and EE2. ``other`` receives non-farm jobs in 1950-70."""
    ag50, ag60 = farm[0] + farm[1], farm[2]
    other[0], other[1] = census[0] - ag50, census[1] - ag60
    ag70 = quotient(squared(ag60), ag50, rules, AG70, ag60)
    cta = ag70 + (2 * other[1] - other[0])
    geometric = quotient(squared(other[1]), other[0], rules, CTG, other[1])
    ctg = ag70 + geometric
    growth = quotient(trend(covered[6:], 15, rules.zero), covered[10], rules, ESTA, rules.zero)
    esta = ctg if rules.mend[ZERO_DIVISORS] and not covered[10] else growth * other[1] + ag70
    close = quotient(abs(cta - ctg), cta, rules, DIFF, rules.zero) <= 0.1
    ee1 = cta if not close and abs(esta - cta) < abs(esta - ctg) else ctg
    other[2] = ee1 - ag70
    ag80 = quotient(squared(ag70), ag60, rules, AG80, ag70)
    return ag50, ag70, ag80, cta, ctg, esta, ee1, trend(other, 4, rules.zero) + ag80


# Population and labour force, for 1970 and for 1980


class County(NamedTuple):
    """One county's arrays. People are by race, sex and age; the labour force is by sex and age."""

    AGE: Numbers
    """The two base years, the earlier first."""
    TOTAL: Numbers
    RM: Numbers
    SPRM: Numbers
    XMAXM: Real
    employed: Real
    first_decade: bool
    """Whether this is the 1970 program."""
    change: Numbers
    """1970 only: XMPF and FPF."""
    LP: Numbers
    PR: Numbers
    XLF: Numbers
    """These three are by year too, and the projection fills the last."""
    DR: Numbers
    RMIG: Numbers
    inward: Flags
    POP: Numbers
    POPS: Numbers
    TPOPG: Numbers
    TPOPS: Numbers
    TLF: Numbers
    single: Numbers
    """PM14, PM18 and PM19, then the same for women."""


def cohort(people: Numbers, age: int) -> Real:
    """Those who make up one age group ten years on. The last takes everyone over 65."""
    return people[age] if age < 13 else people[13] + people[14] + people[15]


def count_races(c: County, rules: Rules) -> int:
    """172-177: 2 if a tenth of either sex is nonwhite. Otherwise 1, and nonwhites join the whites."""
    for sex in range(2):
        if not quotient(c.TOTAL[1, sex], c.TOTAL[0, sex] + c.TOTAL[1, sex], rules, PERCNT, rules.zero) < 0.1:
            return 2
    for people in c.AGE:
        for sex in range(2):
            for age in range(16):
                people[0, sex, age] = people[0, sex, age] + people[1, sex, age]
                if rules.mend[NONWHITES_TWICE]:
                    people[1, sex, age] = rules.zero
    return 1


def measure_migration(c: County, rules: Rules) -> tuple[int, bool]:
    """172-1928: discount ratios and migration rates. Gives the races kept apart, and JT: net in-migration."""
    races = count_races(c, rules)
    net = rules.zero
    for race in range(races):
        for sex in range(2):
            group = rules.zero
            for age in range(14):
                base, survival = cohort(c.AGE[0, race, sex], age), c.RM[race, sex, age]
                ratio = quotient(c.AGE[1, race, sex, age + 2], base, rules, DR + 28 * race + 14 * sex + age, survival)
                rate = ratio - survival
                c.DR[race, sex, age], c.RMIG[race, sex, age] = ratio, rate
                c.inward[race, sex, age] = rate > rules.zero
                group = group + (rate * base if rules.mend[UNWEIGHTED_DIRECTION] else rate)
            net = net + group
    return races, not net < 0


def project_people(c: County, races: int, inward: bool, x: Real, y: Real, reverse: bool, rules: Rules) -> None:
    """193-244: cohorts that move with the county get the factor X, the others Y. Children follow women 15-49."""
    women = projected_women = rules.zero
    for race in range(races):
        for sex in range(2):
            base, people = c.AGE[1, race, sex], c.POP[race, sex]
            survival, rates, gaining = c.RM[race, sex], c.RMIG[race, sex], c.inward[race, sex]
            for age in range(14):
                factor = x if bool(gaining[age]) == inward else y
                rate = abs(rates[age]) if reverse else rates[age]
                people[age + 2] = cohort(base, age) * (survival[age] + factor * rate)
        if rules.mend[NONWHITE_CHILDREN]:
            women = projected_women = rules.zero
        women = total(c.AGE[1, race, 1, 3:10], women)
        projected_women = total(c.POP[race, 1, 3:10], projected_women)
        ratio = quotient(projected_women, women, rules, RATIO, rules.zero + 1)
        for sex in range(2):
            for age in range(2):
                c.POP[race, sex, age] = c.AGE[1, race, sex, age] * ratio


def working_ages(people: Numbers, sprague: Numbers, grouped: Numbers, single: Numbers, zero: Real) -> None:
    """254-302: regroup one sex into the six ages of the labour force. Sprague multipliers give 14, 18 and 19."""
    at14 = at18 = at19 = zero
    for i in range(5):
        at14 = people[i] * sprague[i] + at14
        at18 = people[i + 1] * sprague[i + 5] + at18
        at19 = people[i + 1] * sprague[i + 10] + at19
    single[0], single[1], single[2] = at14, at18, at19
    grouped[0] = people[3] + at14 - at18 - at19
    grouped[1] = people[4] + at18 + at19
    grouped[2] = people[5] + people[6]
    grouped[3] = people[7] + people[8]
    grouped[4] = people[9] + people[10] + people[11] + people[12]
    grouped[5] = people[13] + people[14] + people[15]


def project_participation(c: County, rules: Rules) -> None:
    """303-306: for 1970 by the State's factors, for 1980 by each rate's own growth."""
    for sex in range(2):
        for age in range(6):
            if c.first_decade:
                last = c.PR[0, sex, age] = quotient(c.XLF[0, sex, age], c.LP[0, sex, age], rules, PR, rules.zero)
                rate = last + c.change[sex, age] if sex else last * c.change[sex, age]
            elif sex and rules.mend[GEOMETRIC_RATES]:
                rate = max(c.PR[1, sex, age] + (c.PR[1, sex, age] - c.PR[0, sex, age]), rules.zero)
            else:
                rate = quotient(squared(c.PR[1, sex, age]), c.PR[0, sex, age], rules, PR, c.PR[1, sex, age])
            capped = rules.mend[UNCAPPED_RATES] or (sex == 0 and age == 2)
            c.PR[-1, sex, age] = c.XMAXM if capped and not rate <= c.XMAXM else rate


def trial(c: County, races: int, inward: bool, x: Real, reverse: bool, rules: Rules) -> tuple[Real, Real]:
    """190-308: project with one migration factor; ``reverse`` is NG. Gives X as it then stands, and RATE."""
    y = 2 - x
    if reverse:
        y = 2 + x if rules.mend[REVERSAL_STEP] else 1 + x
        if inward:
            x, y = -x, -y
    project_people(c, races, inward, x, y, reverse, rules)
    for sex in range(2):
        for age in range(16):
            c.POPS[sex, age] = c.POP[0, sex, age] + c.POP[1, sex, age] if races == 2 else c.POP[0, sex, age]
        working_ages(c.POPS[sex], c.SPRM, c.LP[-1, sex], c.single[sex], rules.zero)
    project_participation(c, rules)
    for sex in range(2):
        for age in range(6):
            c.XLF[-1, sex, age] = c.LP[-1, sex, age] * c.PR[-1, sex, age]
        c.TLF[-1, sex] = total(c.XLF[-1, sex], rules.zero)
    return x, quotient(c.employed, c.TLF[-1, 0] + c.TLF[-1, 1], rules, RATE, rules.zero)


def total_people(c: County, races: int, rules: Rules) -> Real:
    """247-254 and 308: the totals of the accepted trial. Gives TPOP."""
    for sex in range(2):
        for race in range(2):
            c.TPOPG[race, sex] = total(c.POP[race, sex], rules.zero)
        if races == 2 or rules.mend[ZERO_TOTALS]:
            c.TPOPS[sex] = total(c.POPS[sex], rules.zero)
        for year in range(len(c.TLF) - 1):
            c.TLF[year, sex] = total(c.XLF[year, sex], rules.zero)
    return c.TPOPG[0, 0] + c.TPOPG[0, 1] + c.TPOPG[1, 0] + c.TPOPG[1, 1]


# Industries and occupations


class Industries(NamedTuple):
    """Jobs and shares by year (1950-80), sex and industry; totals and each sex's share by year and sex."""

    EMP: Numbers
    RD: Numbers
    PI: Numbers
    TEMP: Numbers
    share: Numbers


def distribute(w: Industries, year: int, rules: Rules) -> None:
    """45-49: each industry's share of one sex's jobs."""
    for sex in range(2):
        jobs, shares = w.EMP[year, sex], w.RD[year, sex]
        whole = w.TEMP[year, sex] = total(jobs, rules.zero)
        for i in range(17):
            shares[i] = quotient(jobs[i], whole, rules, RD, rules.zero)


def divide_by_sex(w: Industries, year: int, rules: Rules) -> None:
    """571-575: each sex's share of an industry, which is zero if the industry is empty."""
    for i in range(17):
        both = w.EMP[year, 0, i] + w.EMP[year, 1, i]
        for sex in range(2):
            w.PI[year, sex, i] = w.EMP[year, sex, i] / both if both else rules.zero


def grown(earlier: Real, later: Real) -> Real:
    """50, 551: a share ten years on, by the ratio of its last change. One that was zero doubles."""
    return squared(later) / earlier if earlier else 4 * (later / 2)


def project_shares(w: Industries, year: int, rules: Rules) -> None:
    """48-63: carry RD and PI ten years on, and force each to sum to one."""
    for sex in range(2):
        before, last, shares = w.RD[year - 2, sex], w.RD[year - 1, sex], w.RD[year, sex]
        for i in range(17):
            shares[i] = grown(before[i], last[i]) if year == 2 or before[i] else rules.zero
        whole = total(shares, rules.zero)
        for i in range(17):
            shares[i] = quotient(shares[i], whole, rules, RD, rules.zero)
    for i in range(17):
        men = grown(w.PI[year - 2, 0, i], w.PI[year - 1, 0, i])
        both = men + grown(w.PI[year - 2, 1, i], w.PI[year - 1, 1, i])
        if both:
            w.PI[year, 0, i] = men / both
            w.PI[year, 1, i] = 1 - w.PI[year, 0, i]


def male_share(w: Industries, year: int, rules: Rules) -> Real:
    """64: men's share of all jobs.

    The fix weights each sex's PI by the other sex's RD. In any real table those two sums stand exactly as men
    to women, since each is the sum of men x women / both, over the other sex's total.
    """
    men = women = rules.zero
    crossed = 1 if rules.mend[SEX_SPLIT] else 0
    for i in range(17):
        men = w.RD[year, crossed, i] * w.PI[year, 0, i] + men
        women = w.RD[year, 1 - crossed, i] * w.PI[year, 1, i] + women
        if rules.mend[LABEL_64]:
            men = quotient(men, men + women, rules, PML, w.share[1, 0])
            women = 1 - men
    if crossed and not men + women:
        return w.share[1, 0]
    return men if rules.mend[LABEL_64] else quotient(men, men + women, rules, PML, w.share[1, 0])


def project_industries(census: Numbers, employed: Numbers, w: Industries, rules: Rules) -> None:
    """43-641. ``census`` is 1950 men and women, then 1960 total and women; its 18th industry is "not reported"."""
    for i in range(18):
        if rules.mend[NEGATIVE_MEN]:
            census[1, 1, i] = min(census[1, 1, i], census[1, 0, i])
        census[1, 0, i] = census[1, 0, i] - census[1, 1, i]
    for year in range(2):
        w.EMP[year] = census[year, :, :17]
        distribute(w, year, rules)
        for sex in range(2):
            for i in range(17):
                w.EMP[year, sex, i] = w.RD[year, sex, i] * census[year, sex, 17] + w.EMP[year, sex, i]
        distribute(w, year, rules)
        divide_by_sex(w, year, rules)
        w.share[year, 0] = quotient(w.TEMP[year, 0], w.TEMP[year, 0] + w.TEMP[year, 1], rules, PML, rules.zero)
    for year in range(2, 4):
        project_shares(w, year, rules)
        w.share[year, 0] = male_share(w, year, rules)
    for year in range(4):
        w.share[year, 1] = 1 - w.share[year, 0]
    for year in range(2, 4):
        for sex in range(2):
            whole = w.TEMP[year, sex] = w.share[year, sex] * employed[year - 2]
            for i in range(17):
                w.EMP[year, sex, i] = whole * w.RD[year, sex, i]
        if rules.mend[SEX_SHARES]:
            divide_by_sex(w, year, rules)


def describe_region(w: Industries, rules: Rules) -> None:
    """10-13 of the industry accumulation: the shares of the summed jobs."""
    for year in range(4):
        distribute(w, year, rules)
        for sex in range(2):
            w.share[year, sex] = quotient(w.TEMP[year, sex], w.TEMP[year, 0] + w.TEMP[year, 1], rules, PML, rules.zero)
            for i in range(17):
                both = w.EMP[year, 0, i] + w.EMP[year, 1, i]
                w.PI[year, sex, i] = quotient(w.EMP[year, sex, i], both, rules, PI, rules.zero)


def add_occupations(jobs: Numbers, ratios: Numbers, occupations: Numbers) -> None:
    """21-22: share out one sex's jobs in 13 industries, adding them to what ``occupations`` already holds."""
    for occupation in range(9):
        workers = occupations[occupation]
        for industry in range(13):
            workers = ratios[industry, occupation] * jobs[industry] + workers
        occupations[occupation] = workers
