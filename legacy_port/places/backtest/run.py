"""Making a back-test: project from a launch year by each method, and set the forecasts beside the later counts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from legacy_port.cardio.diagnostics import Log, Message, refusal
from legacy_port.cardio.files import FilePath
from legacy_port.cardio.tables import Workbook, are_tables
from legacy_port.errors import InputError, UnfinishedError
from legacy_port.places.backtest.counts import Counts, counties_with, lacks, needs
from legacy_port.places.backtest.methods import SIMPLE_METHODS
from legacy_port.places.backtest.record import HINDSIGHT, TENNESSEE, BacktestRecord, Scored
from legacy_port.places.outlook.assumptions import assumptions, has_own_change, has_own_survival
from legacy_port.programs.core.runner import Request, check_options, fix_names, open_tables
from legacy_port.programs.tennessee.common.tables import EMPLOYMENT
from legacy_port.programs.tennessee.common.variables import AGES, SEXES
from legacy_port.programs.tennessee.employment.rule import EMPLOYMENT_RULE, JOB_RULE, LABOUR_FORCE_RULE, rule_of
from legacy_port.programs.tennessee.job.by_values import counties_of
from legacy_port.programs.tennessee.job.decades import DECADE, Launch, census_years, launch_years
from legacy_port.programs.tennessee.job.gaps import named
from legacy_port.programs.tennessee.job.run import run_job
from legacy_port.programs.tennessee.job.steps import PROGRAMS, TO_1970, TO_1980, YEARS_AHEAD, Job
from legacy_port.programs.tennessee.population.band import EMPLOYMENT_BAND
from legacy_port.programs.tennessee.population.participation import MEASURED, PARTICIPATION, choice_of
from legacy_port.programs.tennessee.population.search import FACTOR
from legacy_port.programs.tennessee.population.tables import CHANGE, DATED, POPULATION, SURVIVAL

OPTIONS = (JOB_RULE, EMPLOYMENT_BAND, PARTICIPATION, FACTOR)
NO_FIXES = "none"
_STEPS = {DECADE: TO_1970.name, 2 * DECADE: TO_1980.name}
"""The step that projects so many years on."""


def open_book(source: FilePath, request: Request, log: Log) -> Workbook:
    """The tables of a back-test."""
    if not are_tables(source):
        raise InputError(f"{source}: is no folder or .xlsx workbook of tables; a back-test needs three censuses")
    return open_tables(source, request, log, (table for program in PROGRAMS for table in program.tables))


def years_to_score(censuses: Sequence[int], launch: int) -> list[int]:
    """The censuses that are ten and twenty years after a launch."""
    return [launch + ahead for ahead in _STEPS if launch + ahead in censuses]


def possible_launches(book: Workbook, request: Request) -> list[int]:
    """The years that have a census before and after them, and all else that the method needs of some county."""
    censuses = census_years(book)
    return [
        year
        for year in launch_years(censuses)
        if years_to_score(censuses, year) and all(_needs(book, request, year, hindsight=()).values())
    ]


def run_backtest(
    book: Workbook,
    launch: int,
    request: Request,
    *,
    actual_employment: bool = False,
    listener: Callable[[Message], None] | None = None,
) -> BacktestRecord:
    """Score the Tennessee method and the simple ones. Every fault is mended, unless the request names some or none.

    ``listener`` hears notes and warnings, but not the projection's many warnings on single counties.
    """
    check_options("a back-test", OPTIONS, request.options)
    if actual_employment and request.options.get(EMPLOYMENT_RULE.name):
        raise InputError("give --actual-employment or --employment-rule: with the first, no employment is projected")
    log = Log(book.log.errors, listener)
    censuses = census_years(book)
    years = _check_launch(book, request, censuses, launch)
    hindsight: tuple[int, ...] = ()
    if actual_employment:
        years = _years_with_employment(book, log, launch, years)
        hindsight = tuple(range(launch + DECADE, years[-1] + 1, DECADE))

    counts = Counts(book, [launch - DECADE, launch, *years])
    having = {f"people in {year}": set(counts.people[year]) for year in (launch - DECADE, launch)}
    having |= _needs(book, request, launch, hindsight)
    unfit = lacks(sorted({*counts.names, *counties_with(book, EMPLOYMENT, launch)}), having)
    counties = [number for number in counts.people[launch] if number not in unfit]
    if not counties:
        raise refusal(_why_none(book, request, launch, having), book.place(POPULATION))

    request = replace(request, fix=_fixes(request), options={**request.options, YEARS_AHEAD.name: years[-1] - launch})
    start = Launch(launch, censuses, frozenset(counties), hindsight)
    job, county_warnings = _project(book, request, start, counties, log)
    _warn_of_undated_rates(book, job, request, log)

    method = HINDSIGHT if actual_employment else TENNESSEE
    scored = [_score(job, method, counts, launch, year, unfit) for year in years]
    for one in scored:
        _warn_of_left_out(one, counts.names, log)
    scored = [one for one in scored if one.counties]
    if not scored:
        raise UnfinishedError("no county is left to score; the warnings say why", None)
    used = assumptions(job, request, hindsight=actual_employment)
    return BacktestRecord(launch, method, scored, counts.names, used, county_warnings, log, job.inputs)


def _fixes(request: Request) -> list[str]:
    names = fix_names(request.fix)
    if NO_FIXES not in names:
        return names or ["all"]
    if set(names) != {NO_FIXES}:
        raise InputError(f"--fix {NO_FIXES} cannot go with other fixes")
    return []


def _needs(book: Workbook, request: Request, launch: int, hindsight: Sequence[int]) -> dict[str, set[int]]:
    labour_years = [launch]
    if choice_of(request.options) == MEASURED or rule_of(request.options) == LABOUR_FORCE_RULE:
        labour_years.insert(0, launch - DECADE)
    return needs(book, [launch - DECADE, launch, *hindsight], labour_years)


def _other_launches(book: Workbook, request: Request) -> str:
    """The end of a refusal."""
    if possible := possible_launches(book, request):
        return f". These tables allow --launch {' or '.join(map(str, possible))}"
    return ""


def _check_launch(book: Workbook, request: Request, censuses: Sequence[int], launch: int) -> list[int]:
    """Refuse a launch without the censuses around it. Gives the years to score."""
    years = years_to_score(censuses, launch)
    if launch not in launch_years(censuses) or not years:
        cause = (
            f"a back-test from {launch} needs the censuses of {launch - DECADE} and {launch}, and one of "
            f"{launch + DECADE} or {launch + 2 * DECADE} to score; there are {', '.join(map(str, censuses))}"
        )
        raise refusal(cause + _other_launches(book, request), book.place(POPULATION))
    return years


def _why_none(book: Workbook, request: Request, launch: int, having: Mapping[str, set[int]]) -> str:
    if absent := [what for what, counties in having.items() if not counties]:
        cause = f"the tables give no {' and no '.join(absent)}, which a projection from {launch} needs"
    else:
        cause = f"no county has all that a projection from {launch} needs: {', '.join(having)}"
    source = "The Bureau of Labor Statistics' county files (LAUS) give employment and the labour force from 1990"
    return f"{cause}. {source}{_other_launches(book, request)}"


def _years_with_employment(book: Workbook, log: Log, launch: int, years: list[int]) -> list[int]:
    """The years that can be scored with hindsight."""
    if len(years) == 2 and not counties_with(book, EMPLOYMENT, years[1]):
        log.warn(f"{years[1]} is not scored, since the tables give no actual employment for it")
        years = years[:1]
    log.note(f"Hindsight: the method is given the employment that came about, which nobody knew in {launch}.")
    return years


def _project(book: Workbook, request: Request, start: Launch, counties: list[int], log: Log) -> tuple[Job, list[str]]:
    """Run the job. Gives its warnings on single counties' results too, and passes its other messages to the log."""
    county_warnings = []
    told = set(book.log.messages)

    def hear(message: Message) -> None:
        if message in told:
            return
        if message.severity == "note":
            log.note(message.cause)
        elif message.severity == "warning" and message.place is not None:
            log.warn(message.cause, message.place)
        elif message.severity == "warning":
            county_warnings.append(message.cause)

    job = run_job(population=book.path, counties=counties, request=request, listener=hear, launch=start)
    if county_warnings:
        log.note(
            "The projection gave warnings on single counties, such as a factor that had to be solved for. "
            f"--html lists them, and so does 'job tennessee --base-year {start.year}'."
        )
    return job, [*county_warnings, *job.unfinished]


def _warn_of_undated_rates(book: Workbook, job: Job, request: Request, log: Log) -> None:
    """Rates without a date may come from after the launch. Only the user can tell."""
    for table, is_own in ((SURVIVAL, has_own_survival(job)), (CHANGE, has_own_change(job))):
        if is_own and table.name in job.tables and not book.fits(DATED[table]):
            cause = (
                "has no column for the year, and is used as it stands. If its rates are from after the launch, the "
                "scores have hindsight in them; with a year column, later rows are set aside"
            )
            log.warn(cause, book.place(table))


def _score(job: Job, method: str, counts: Counts, launch: int, year: int, unfit: Mapping[int, str]) -> Scored:
    """One year's forecasts and counts, for the counties that have both."""
    projected = {}
    if (step := _STEPS[year - launch]) in job:
        projected = dict(zip(counties_of(job[step]), job[step]["POPS"][:, 0], strict=True))
    left_out = dict(unfit)
    counties = []
    for number in counts.people[launch]:
        if number in unfit:
            continue
        if number not in projected:
            left_out[number] = "the search for a migration factor never ends"
        elif not np.isfinite(projected[number]).all():
            left_out[number] = "the projection is not a number (see --fix zero-divisors)"
        elif number not in counts.people[year]:
            left_out[number] = f"the tables give no people in {year}"
        else:
            counties.append(number)

    first, second, counted, ours = (
        np.array([people[number] for number in counties]).reshape(-1, len(SEXES), len(AGES))
        for people in (counts.people[launch - DECADE], counts.people[launch], counts.people[year], projected)
    )
    forecasts = {method: ours}
    for name, forecast in SIMPLE_METHODS.items():
        forecasts[name] = forecast(first, second, (year - launch) // DECADE)
    return Scored(year, counties, second, counted, forecasts, left_out)


def _warn_of_left_out(scored: Scored, names: Mapping[int, str], log: Log) -> None:
    by_reason: dict[str, list[str]] = {}
    for number, reason in scored.left_out.items():
        name = f"{number} ({names[number]})" if names.get(number) else str(number)
        by_reason.setdefault(reason, []).append(name)
    for reason, counties in by_reason.items():
        log.warn(f"every method's scores for {scored.year} leave out county {named(counties)}: {reason}")
