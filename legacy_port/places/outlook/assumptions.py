"""What a job's population rests on: which figures are the user's, and which are still the report's."""

from collections.abc import Iterator
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import locate
from legacy_port.cardio.tables import Table
from legacy_port.programs.core.runner import Request, fix_names
from legacy_port.programs.tennessee.common import tables
from legacy_port.programs.tennessee.common.hopper import open_bundled
from legacy_port.programs.tennessee.employment.rule import ARITHMETIC, rule_of
from legacy_port.programs.tennessee.job.steps import PROGRAMS, Job
from legacy_port.programs.tennessee.population import tables as sheets
from legacy_port.programs.tennessee.population.band import band_of, in_percent
from legacy_port.programs.tennessee.population.cards import read_header_1970
from legacy_port.programs.tennessee.population.inputs import Inputs1970
from legacy_port.programs.tennessee.population.kernel import BAND
from legacy_port.programs.tennessee.population.participation import MEASURED, STEADY, choice_of
from legacy_port.programs.tennessee.population.search import FACTOR
from legacy_port.resources import CARDS

GIVEN = "your data"
CHOSEN = "your choice"
ESTIMATED = "estimated"
DEFAULT = "1950s default"
HINDSIGHT = "hindsight"
REPORT, BUNDLED = "the report's", "bundled example"


class Assumption(NamedTuple):
    """One thing that a projection rests on."""

    what: str
    origin: str
    """One of the words above."""
    detail: str


def has_own_survival(job: Job) -> bool:
    """Whether survival differs from the report's. A table may be only a copy of that."""
    header, _ = read_header_1970(open_bundled(sheets.LOUDON))
    return job.census is not None and not np.array_equal(job.census.header.RM, header.RM)


def has_own_change(job: Job) -> bool:
    """Whether the change in participation differs from the report's."""
    _, change = read_header_1970(open_bundled(sheets.LOUDON))
    return job.census is not None and not np.array_equal(job.census.change, change)


def is_example(job: Job) -> bool:
    """Whether the job read any of the bundled studies, which are rebuilt or synthetic."""
    if any(step.name in job and step.study_note in job[step.name].notes for step in PROGRAMS):
        return True
    return any(locate(path).is_relative_to(CARDS) for path in job.inputs)


def assumptions(job: Job, request: Request, *, hindsight: bool = False) -> list[Assumption]:
    """Everything that a reader of the job's results should know was assumed."""
    found: list[Assumption] = []
    if job.census is not None:
        found += _figures(job, job.census)
    found.append(_employment(job, request, hindsight))
    if job.census is not None:
        found += [_survival(job), _participation(job, request), _band(request)]
    if is_example(job):
        found = [one._replace(origin=BUNDLED) if one.origin == GIVEN else one for one in found]
    return [*found, _fixes(job, request), *_settings(request)]


def _source(job: Job, table: Table) -> str:
    """A table's file, without the folders above it, which mean nothing to whoever is handed the page."""
    if table.name in job.tables:
        return PurePath(job.tables[table.name]).name
    if job.tables:
        return "--set or --params"
    return "the deck"


def _figures(job: Job, census: Inputs1970) -> Iterator[Assumption]:
    first, second = census.study.year(1950), census.study.year(1960)
    yield Assumption("People", GIVEN, f"The counts of {first} and {second}, from {_source(job, sheets.POPULATION)}.")
    if census.estimated:
        detail = (
            f"The totals of {second} are from {_source(job, sheets.LABOUR_TOTALS)}. They are spread over the ages by "
            "the rates of Loudon County, Tennessee, in 1960."
        )
        yield Assumption("Labour force", ESTIMATED, detail)
    else:
        detail = f"By sex and age in {second}, from {_source(job, sheets.LABOUR_FORCE)}."
        yield Assumption("Labour force", GIVEN, detail)


def _employment(job: Job, request: Request, hindsight: bool) -> Assumption:
    """Where the job's future employment came from."""
    what = "Future employment"
    if hindsight:
        return Assumption(what, HINDSIGHT, "What came about, which nobody knew at the launch. This is no forecast.")
    if job.follows_labour_force:
        detail = (
            "Rule labour-force, which is not the report's: the labour force changes by the same number as between the "
            "two censuses, and the share in work is the middle of the band."
        )
        return Assumption(what, CHOSEN, detail)
    if not job.projects_employment:
        return Assumption(what, GIVEN, f"As given in {_source(job, tables.EMPLOYMENT)}, and not projected here.")
    if rule_of(request.options) == ARITHMETIC:
        detail = "Rule arithmetic: non-farm jobs change by the same number as between the two censuses."
        return Assumption(what, CHOSEN, detail)
    detail = (
        "Rule original: non-farm jobs change by the same ratio as between the two censuses, unless a trend of insured "
        "jobs points to the same number."
    )
    return Assumption(what, REPORT, detail)


def _survival(job: Job) -> Assumption:
    if has_own_survival(job):
        return Assumption("Survival", GIVEN, f"Ten-year ratios from {_source(job, sheets.SURVIVAL)}.")
    return Assumption("Survival", DEFAULT, "The ratios of Tennessee whites in the 1950s serve for everyone.")


def _participation(job: Job, request: Request) -> Assumption:
    what = "Change in participation"
    choice = choice_of(request.options)
    if choice == MEASURED:
        return Assumption(what, ESTIMATED, "As in all the counties together, between the two censuses.")
    if choice == STEADY:
        return Assumption(what, CHOSEN, "None: each sex and age keeps its share in the labour force.")
    if has_own_change(job):
        return Assumption(what, GIVEN, f"From {_source(job, sheets.CHANGE)}.")
    detail = "As in Tennessee in the 1950s, when the share of women aged 18-64 who worked rose by 8 to 12 points."
    return Assumption(what, DEFAULT, detail)


def _band(request: Request) -> Assumption:
    band = band_of(request.options)
    detail = f"Migration is scaled until {in_percent(band)} of the labour force is in work."
    return Assumption("Employment band", REPORT if band == BAND else CHOSEN, detail)


def _fixes(job: Job, request: Request) -> Assumption:
    what = "Faults of the original"
    asked = fix_names(request.fix)
    faults = {fault.name: fault for program in PROGRAMS if program.name in job for fault in program.faults}
    mended = [name for name, fault in faults.items() if name in asked or ("all" in asked and fault.in_all)]
    if not mended:
        return Assumption(what, REPORT, "None is mended: the programs run as they ran, bugs included.")
    if "all" in asked:
        return Assumption(what, CHOSEN, f"All are mended (--fix all): {', '.join(mended)}.")
    return Assumption(what, CHOSEN, f"Only these are mended: {', '.join(mended)}.")


def _settings(request: Request) -> Iterator[Assumption]:
    if names := dict.fromkeys(one.name.upper() for one in request.assignments(Log())):
        detail = f"These were set by --set or --params, in place of what is listed above: {', '.join(names)}."
        yield Assumption("Changed figures", CHOSEN, detail)
    if typed := request.options.get(FACTOR.name):
        listed = typed if isinstance(typed, str) else "; ".join(typed)
        yield Assumption("Migration factors", CHOSEN, f"Typed in, and not searched for: {listed}.")
