"""The ten-year projection of population and labour force, which the 1970 and 1980 programs share."""

import numpy as np

from legacy_port.errors import InputError
from legacy_port.programs.tennessee.common.program import BASE_YEAR, Headline
from legacy_port.programs.tennessee.common.run import Run
from legacy_port.programs.tennessee.common.variables import (
    AGES,
    EMPLOYMENT,
    RACES,
    SEXES,
    YEARS,
)
from legacy_port.programs.tennessee.population import cautions, faults, kernel
from legacy_port.programs.tennessee.population.band import EMPLOYMENT_BAND, band_of, in_percent
from legacy_port.programs.tennessee.population.inputs import Inputs1970, Inputs1980
from legacy_port.programs.tennessee.population.kernel import BAND, County, Fix
from legacy_port.programs.tennessee.population.search import (
    FACTOR,
    SWITCHES,
    Search,
    Trial,
    sense_switches,
    typed_factors,
)

HEADLINES = (Headline("population", "TPOP"), Headline("labour force", "TPLF"))
OPTIONS = (SWITCHES, FACTOR, EMPLOYMENT_BAND, BASE_YEAR)


def project(run: Run, inputs: Inputs1970 | Inputs1980, year: int) -> list[County]:
    """Project and punch each county. One whose search would never end is left out, and reported."""
    study, context = run.study, run.context
    date = study.year(year)
    factors = _typed_factors(run, date)
    band = band_of(context.options)
    if band != BAND:
        context.log.note(f"The employment band is {in_percent(band)}, and not the report's {in_percent(BAND)}.")
    employment = run.reals(inputs.employment)
    finished = []
    solved: dict[str, float] = {}
    for index, county in enumerate(_allocate(run, inputs, year)):
        subject = study.subject(index)
        migration = context.kernel(kernel.measure_migration)(county, run.rules)
        search = Search(run, subject, date, county, migration, band, factors.get(study.numbers[index], ()))
        accepted = search.find()
        divided = run.report(subject, _empty_cohorts(county))
        if search.unused:
            context.log.warn(f"{subject}: the search never asked for the factor {search.unused[0]:g}")
        if accepted is None:
            accepted = _after_endless_search(run, index, date, county, search, divided=bool(divided))
            if accepted:
                solved[subject] = accepted.factor
        cautions.warn_of_ties(run, subject, date, county, migration, search)
        if accepted is None:
            continue
        context.kernel(kernel.total_people)(county, migration.races, run.rules)
        values = county._asdict()
        values |= {one.field.name: jobs for one, jobs in zip(EMPLOYMENT, employment[index], strict=True)}
        run.county(index, values | {"INDIC": migration.INDIC, "JT": migration.JT, "NG": accepted.NG})
        cautions.warn_of_negative_people(run, subject, date, county, migration.races, accepted)
        finished.append(county)
    cautions.warn_of_solved_factors(run, date, band, solved)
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
    context = run.context
    subject = run.study.subject(index)
    solved = search.solve()
    run.forget_troubles()
    if solved and context.mends(Fix.ENDLESS_SEARCH):
        return solved
    if solved:
        advice = f"--factor {date}:{run.study.numbers[index]}={solved.factor:.10g} or --fix endless-search"
    elif divided and not context.mends(Fix.ZERO_DIVISORS):
        advice = "--fix zero-divisors, since no factor can mend a division by zero"
    else:
        advice = f"other figures for it, since no factor will do (its employment in {date} is {float(county.EE):.6g})"
    lowest, highest = (np.format_float_positional(edge, min_digits=2).removeprefix("0") for edge in search.band)
    reason = (
        f"{subject}: the search for a migration factor for {date} never ends, so the county is left out. "
        f"The employment rate must be {lowest} to {highest}, but the factor {'; '.join(map(str, search.trials))}. "
    )
    if search.cut_short:
        reason += f"Switch 1 made it skip the other factors (see --fix {faults.SWITCH_SKIPS.name}). "
    run.unfinished.append(f"{reason}To go on, give {advice}")
    return None
