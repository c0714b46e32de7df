"""The ten-year projection of population and labour force, which the 1970 and 1980 programs share."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.errors import InputError
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.result import Result
from legacy_port.programs.core.summary import Part
from legacy_port.programs.tennessee.common import charts, summaries
from legacy_port.programs.tennessee.common.program import BASE_YEAR, Headline
from legacy_port.programs.tennessee.common.run import Run
from legacy_port.programs.tennessee.common.variables import (
    AGES,
    EMPLOYMENT,
    RACES,
    SEXES,
    WORKING_AGES,
    YEARS,
    Variable,
    variable,
)
from legacy_port.programs.tennessee.population import faults, kernel
from legacy_port.programs.tennessee.population.inputs import Inputs1970, Inputs1980
from legacy_port.programs.tennessee.population.kernel import EARLIER, LATER, NONWHITE, Band, County, Fix, Migration
from legacy_port.programs.tennessee.population.search import (
    FACTOR,
    SWITCHES,
    Search,
    Trial,
    sense_switches,
    typed_factors,
)

HEADLINES = (Headline("population", "TPOP"), Headline("labour force", "TPLF"))
OPTIONS = (SWITCHES, FACTOR, BASE_YEAR)
BAND = Band()
_FRACTION = "a fraction of 1"


def results_for(year: int) -> dict[str, Variable]:
    """The variables of the projection to ``year``. A listing's numbered arrays are one variable here."""
    group: dict[str, Any] = {"race": RACES, "sex": SEXES}
    working: dict[str, Any] = {"sex": SEXES, "age": WORKING_AGES}
    since_1960 = YEARS[1 : YEARS.index(year) + 1]
    counted = since_1960 if year == 1970 else year  # the 1980 program is not given people of working age
    declared = (
        variable("TPOP", "projected population", "persons", year=year),
        variable("TPLF", "projected labour force", "persons", year=year),
        variable("RATE", "employment over the labour force (and RATE0)", _FRACTION, year=since_1960[1:]),
        variable("X", "the accepted migration factor; negative if NG and JT are 1", "a ratio", year=year),
        variable("POP", "projected population (POP1 to POP4)", "persons", year=year, **group, age=AGES),
        variable("POPS", "the same for both races (POPM, POPF)", "persons", year=year, sex=SEXES, age=AGES),
        variable("TPOPG", "each group's total (TPOP1 to TPOP4)", "persons", year=year, **group),
        variable("TPOPS", "each sex's total (TPOPM, TPOPF); see zero-totals", "persons", year=year, sex=SEXES),
        variable(
            "AGE",
            "base population (AGE1 to AGE8); if INDIC is 0, whites include nonwhites",
            "persons",
            year=(year - 20, year - 10),
            **group,
            age=AGES,
        ),
        variable(
            "DR", "discount ratio of the cohort that had this age (DR1 to DR4)", "a ratio", **group, age=AGES[:14]
        ),
        variable("RMIG", "its migration rate: DR less survival (RMIG1 to RMIG4)", "a ratio", **group, age=AGES[:14]),
        variable("PS", "people of one age (PM14 to PF19)", "persons", year=year, sex=SEXES, age=(14, 18, 19)),
        variable("LP", "population in the ages of the labour force (XMLP, FLP)", "persons", year=counted, **working),
        variable("PR", "participation rate (XMPR, FPR, XMPRP, FPRP)", _FRACTION, year=since_1960, **working),
        variable("XLF", "labour force (XMLF, FLF)", "persons", year=since_1960, **working),
        variable("TLF", "each sex's labour force (TMLF, TFLF)", "persons", year=since_1960, sex=SEXES),
        *EMPLOYMENT,
        variable("INDIC", "1 if the races are projected apart", "0 or 1"),
        variable("JT", "1 if the county counts as gaining migrants", "0 or 1"),
        variable("NG", "1 if the accepted trial reverses migration", "0 or 1"),
    )
    return {one.field.name: one for one in declared}


def project(run: Run, inputs: Inputs1970 | Inputs1980, year: int) -> list[County]:
    """Project and punch each county. One whose search would never end is left out, and reported."""
    study, context = run.study, run.context
    date = study.year(year)
    factors = _typed_factors(run, date)
    employment = run.reals(inputs.employment)
    finished = []
    for index, county in enumerate(_allocate(run, inputs, year)):
        subject = study.subject(index)
        migration = context.kernel(kernel.measure_migration)(county, run.rules)
        search = Search(run, subject, date, county, migration, BAND, factors.get(study.numbers[index], ()))
        accepted = search.find()
        divided = run.report(subject, _empty_cohorts(county))
        if search.unused:
            context.log.warn(f"{subject}: the search never asked for the factor {search.unused[0]:g}")
        if accepted is None:
            accepted = _after_endless_search(run, index, date, county, search, divided=bool(divided))
        _warn_of_ties(run, subject, date, county, migration, search)
        if accepted is None:
            continue
        context.kernel(kernel.total_people)(county, migration.races, run.rules)
        values = county._asdict()
        values |= {one.field.name: jobs for one, jobs in zip(EMPLOYMENT, employment[index], strict=True)}
        run.county(index, values | {"INDIC": migration.races - 1, "JT": migration.JT, "NG": accepted.reverse})
        _warn_of_negative_people(run, subject, date, county, accepted)
        finished.append(county)
    return finished


def _allocate(run: Run, inputs: Inputs1970 | Inputs1980, year: int) -> list[County]:
    """Every county's arrays, with what is given in its place and zeros elsewhere."""
    counties = len(inputs.people)
    years = YEARS.index(year)  # from 1960 to the projected year
    XLF = run.zeros(counties, years, 2, 6)
    XLF[:, :-1] = run.reals(inputs.labour)
    PR = run.zeros(counties, years, 2, 6)
    RATE = run.zeros(counties, years - 1)
    if isinstance(inputs, Inputs1970):
        TOTAL = run.reals(inputs.TOTAL)
        XMPF, FPF = run.reals(inputs.change)
        LP = run.zeros(counties, 2, 2, 6)
        LP[:, 0] = run.reals(inputs.LP)
    else:
        TOTAL = run.zeros(counties, 2, 2)
        XMPF, FPF = run.zeros(2, 6)
        LP = run.zeros(counties, 1, 2, 6)
        PR[:, :-1] = run.reals(inputs.PR)
        RATE[:, 0] = run.reals(inputs.RATE0)
    AGE = run.reals(inputs.people)
    EE = run.reals(inputs.employment[:, YEARS.index(year)])
    RM = run.reals(inputs.header.RM)
    SPRM = run.reals(inputs.header.SPRM)
    XMAXM = run.reals(inputs.header.XMAXM)[()]
    return [
        County(
            first_decade=year == 1970,
            AGE=AGE[index],
            TOTAL=TOTAL[index],
            EE=EE[index],
            RM=RM,
            SPRM=SPRM,
            XMAXM=XMAXM,
            XMPF=XMPF,
            FPF=FPF,
            LP=LP[index],
            PR=PR[index],
            XLF=XLF[index],
            PERCNT=run.zeros(2),
            DR=run.zeros(2, 2, 14),
            RMIG=run.zeros(2, 2, 14),
            empty=np.zeros((2, 2, 14), dtype=bool),
            gaining=np.zeros((2, 2, 14), dtype=bool),
            POP=run.zeros(2, 2, 16),
            POPS=run.zeros(2, 16),
            PS=run.zeros(2, 3),
            TPOPG=run.zeros(2, 2),
            TPOPS=run.zeros(2),
            TLF=run.zeros(years, 2),
            RATE=RATE[index],
            X=run.zeros(1),
            TPLF=run.zeros(1),
            TPOP=run.zeros(1),
        )
        for index in range(counties)
    ]


def _typed_factors(run: Run, date: int) -> dict[int, list[float]]:
    """What ``--factor`` gives for each county."""
    sense_switches(run.context)  # a slip in --switches is refused even if there is no county
    factors: dict[int, list[float]] = {}
    for year, county, typed in typed_factors(run.context.options.get(FACTOR.name, ())):
        if year not in (None, date):
            raise InputError(f"--factor names {year}, but this program projects {date}")
        if county not in run.study.numbers:
            raise InputError(f"--factor names county {county}, which is not in {run.study.source}")
        factors.setdefault(county, []).extend(typed)
    return factors


def _empty_cohorts(county: County) -> list[str]:
    """The discount ratios that met a zero divisor."""
    return [f"DR ({RACES[race]} {SEXES[sex]}, age {AGES[age]})" for race, sex, age in np.argwhere(county.empty)]


def _after_endless_search(
    run: Run, index: int, date: int, county: County, search: Search, *, divided: bool
) -> Trial | None:
    """The solved trial, if that is asked for. Otherwise say what happened, and how to go on."""
    context, subject = run.context, run.study.subject(index)
    solved = search.solve()
    run.forget_troubles()
    if solved and context.mends(Fix.ENDLESS_SEARCH):
        cause = f"{subject}: the search for {date} would never end; the factor {solved.factor:g} is solved for"
        context.log.warn(cause, kind="solved factor")
        return solved
    if solved:
        advice = f"--factor {date}:{run.study.numbers[index]}={solved.factor:.10g} or --fix endless-search"
    elif divided and not context.mends(Fix.ZERO_DIVISORS):
        advice = "--fix zero-divisors, since no factor can mend a division by zero"
    else:
        advice = f"other figures for it, since no factor will do (its employment in {date} is {float(county.EE):.6g})"
    lowest, highest = (f"{edge:.2f}".removeprefix("0") for edge in search.band)
    reason = (
        f"{subject}: the search for a migration factor for {date} never ends, so the county is left out. "
        f"The employment rate must be {lowest} to {highest}, but the factor {'; '.join(map(str, search.trials))}. "
    )
    if search.cut_short:
        reason += f"Switch 1 made it skip the other factors (see --fix {faults.SWITCH_SKIPS.name}). "
    run.unfinished.append(f"{reason}To go on, give {advice}")
    return None


def _warn_of_ties(run: Run, subject: str, date: int, county: County, migration: Migration, search: Search) -> None:
    """Warn of each of the listing's choices that turned on rounding."""
    if run.is_tie(max(map(float, county.PERCNT)), kernel.APART, scale=1):
        nonwhites = sum(map(float, county.TOTAL[NONWHITE]))
        at_stake = f"whether its {nonwhites:,.0f} nonwhites are projected apart for {date}"
        run.warn_of_tie(subject, "nonwhites are a tenth of one sex (statement 172)", at_stake)

    scale = 1.0  # of a sum of rates
    if run.context.mends(Fix.UNWEIGHTED_DIRECTION):  # of a sum of people
        scale = sum(map(float, county.TOTAL.flat))
    no_direction = run.is_tie(migration.SMIG, 0, scale) and len(search.trials) > 1
    if not (no_direction or search.ties):
        return
    rates = county.RMIG.astype(float)
    migrants = np.abs(rates * _cohorts(county.AGE[LATER].astype(float))).sum()
    if not 0.5 <= migrants < np.inf or (county.empty.any() and not run.context.mends(Fix.ZERO_DIVISORS)):
        return  # no factor moves anyone, or a division by zero has been warned of
    at_stake = f"the factor for {date}, which scales {migrants:,.0f} migrants"
    if no_direction:
        run.warn_of_tie(subject, "net migration is zero (statement 1926)", at_stake)
    for trial, equal in search.ties:
        run.warn_of_tie(subject, f"with the factor {trial.factor:g} the employment rate is {equal}", at_stake)


def _warn_of_negative_people(run: Run, subject: str, date: int, county: County, accepted: Trial) -> None:
    """Name the first cause of a negative result, and its fix."""
    for what, figures, fault in (
        ("POP is negative for some cohorts", county.POP.flat, faults.NEGATIVE_COHORTS),
        ("PS or LP is negative for some ages", [*county.PS.flat, *county.LP[-1].flat], faults.NEGATIVE_AGES),
        ("PR is negative for some ages", county.PR[-1].flat, faults.NEGATIVE_RATES),
    ):
        if min(map(float, figures)) < 0:
            cause = f"{subject}: with the factor {accepted.factor:g}, {what} in {date} (see --fix {fault.name})"
            run.context.log.warn(cause, kind="negative cohort")
            return


def _cohorts(people: Floats) -> Floats:
    """People by age, with those over 65 as one cohort."""
    younger, older = np.split(people, [kernel.AGE_65], axis=-1)
    return np.concatenate([younger, older.sum(axis=-1, keepdims=True)], axis=-1)


def _counted_once(variables: Mapping[str, LabelledArray]) -> LabelledArray:
    """The base population, less the nonwhites of counties where they have been added to the whites."""
    people = np.array(variables["AGE"])
    people[variables["INDIC"][:] == 0, :, NONWHITE] = 0
    return LabelledArray(people, variables["AGE"].coords)


def projection_charts(variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
    """The figures of either projection. Each county's migration rates are weighted by its cohorts."""
    base = _counted_once(variables)
    cohorts = _cohorts(base[:, EARLIER])
    schedule = 100 * np.nansum(variables["RMIG"][...] * cohorts, axis=(0, 1)) / cohorts.sum(axis=(0, 1))
    first, second = base.coords["year"]
    title = f"Net migration, {first}-{second}, {charts.whose(base)}"
    series = dict(zip(SEXES, schedule, strict=True))
    return [
        charts.pyramid(variables["POP"], 0, base, LATER),
        Chart("lines", title, AGES[:14], series, f"first age of the cohort in {first}", "percent of the cohort"),
        charts.over_time("Labour force", variables["XLF"]),
        charts.by_year("Labour force by age", variables["XLF"], "age", "persons"),
    ]


def projection_summary(result: Result, year: int) -> Sequence[Part]:
    """The text of either projection's ``--summary``."""
    if not result["POP"].size:
        return ["No county was projected."]
    base = _counted_once(result)
    years = [base.coords["year"][LATER], *result["POP"].coords["year"]]
    people = np.array([charts.summed(base, "year", "age")[LATER], charts.summed(result["POP"], "age")])
    rows = summaries.ages(people)
    rows["labour force"] = charts.summed(result["XLF"], "year")[-2:]
    position = YEARS.index(year)
    rows["at work"] = np.array(
        [charts.summed(result[one.field.name]) for one in EMPLOYMENT[position - 1 : position + 1]]
    )
    return [
        summaries.trend("Population", charts.whose(base), years, rows["population"]),
        summaries.table(years, rows),
        f"Employment is given, and migration is scaled until {1 - BAND.highest:.0%} to {1 - BAND.lowest:.0%} of the "
        f"labour force is out of work. {_scaling(result)}",
    ]


def _scaling(result: Result) -> str:
    """What the search did to migration, in words."""
    factors = result["X"][:, 0]
    reversals = (result["NG"][:] == 1) | (factors < 0)
    if len(factors) > 1:
        kept = factors[~reversals]
        return (
            f"Against the decade before, it is weaker in {np.sum(kept < 1)} counties, the same in {np.sum(kept == 1)}, "
            f"stronger in {np.sum(kept > 1)} and reversed in {np.sum(reversals)}."
        )
    direction = "inward" if result["JT"].item() else "outward"
    if reversals[0]:
        return f"It was {direction} in the decade before, and is reversed."
    return f"It was {direction} in the decade before, and goes on at {factors[0]:g} times those rates."
