"""The back-tests that go on a job's page."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import FilePath
from legacy_port.errors import InputError, LegacyPortError
from legacy_port.places.backtest.record import BacktestRecord, read_scores
from legacy_port.places.backtest.run import NO_FIXES, open_book, possible_launches, run_backtest, years_to_score
from legacy_port.places.backtest.scores import Score
from legacy_port.programs.core.runner import Request, Source
from legacy_port.programs.tennessee.employment.rule import EMPLOYMENT_RULE
from legacy_port.programs.tennessee.job.decades import DECADE
from legacy_port.programs.tennessee.job.steps import Job, years_ahead
from legacy_port.programs.tennessee.population.band import EMPLOYMENT_BAND
from legacy_port.programs.tennessee.population.participation import PARTICIPATION

NONE = "none"
_SHARED = (EMPLOYMENT_RULE.name, EMPLOYMENT_BAND.name, PARTICIPATION.name)
"""The options of a job that mean the same from any launch year."""


@dataclass(frozen=True)
class TrackRecord:
    """Back-tests that were made for a page, or scores from a file, or the reason for there being neither."""

    records: Sequence[BacktestRecord] = ()
    file: str = ""
    scores: Sequence[Score] = ()
    why_none: str = ""


def names_a_file(wanted: FilePath | int | None) -> FilePath | None:
    """The file, if ``--backtest`` names one and not a year."""
    if isinstance(wanted, str | os.PathLike) and wanted != NONE and _year(wanted) is None:
        return wanted
    return None


def track_record(job: Job, source: Source, request: Request, wanted: FilePath | int | None, log: Log) -> TrackRecord:
    """What ``--backtest`` asks for. By default that is the latest back-tests that the job's own tables allow."""
    if file := names_a_file(wanted):
        return TrackRecord(file=Path(file).name, scores=read_scores(file, log))
    if wanted == NONE:
        return TrackRecord(why_none="None was asked for.")
    launch = _year(wanted)
    if job.launch is None or not isinstance(source, str | os.PathLike):
        if launch is not None:
            raise InputError("--backtest YEAR needs --population to be tables of three censuses")
        return TrackRecord(why_none="Cards hold only two censuses, and a back-test needs three.")
    too_little = "A back-test needs three censuses ten years apart, with employment at the first two."
    if launch is None and not job.launch.is_chosen:
        return TrackRecord(why_none=too_little)

    options = {name: value for name, value in request.options.items() if name in _SHARED}
    alike = replace(request, settings=(), params=(), fix=request.fix or [NO_FIXES], options=options)
    book = open_book(source, alike, alike.new_log())
    if launch is not None:
        return TrackRecord([run_backtest(book, launch, alike)])
    try:
        launches = _latest(possible_launches(book, alike), job.launch.censuses, years_ahead(request.options))
        return TrackRecord([run_backtest(book, year, alike) for year in launches], why_none=too_little)
    except LegacyPortError as error:  # the projection stands, whatever is wrong with the rows of other years
        log.warn(f"the page has no back-test: {error}")
        return TrackRecord(why_none=f"It could not be made: {error}")


def _year(wanted: FilePath | int | None) -> int | None:
    text = str(wanted)
    if text.isascii() and text.removeprefix("-").isdigit() and len(text) < 10:
        return int(text)
    return None


def _latest(launches: Sequence[int], censuses: Sequence[int], years: int) -> list[int]:
    """The latest launch that can be scored ten years on and, for a job of twenty, the latest for twenty."""
    chosen = set()
    for ahead in range(DECADE, years + 1, DECADE):
        if scored := [launch for launch in launches if launch + ahead in years_to_score(censuses, launch)]:
            chosen.add(max(scored))
    return sorted(chosen, reverse=True)
