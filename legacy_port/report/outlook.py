"""The pages of a job and of a back-test, and a job's figure. Each page is one file that needs no network."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.files import FilePath
from legacy_port.places.backtest.for_job import TrackRecord
from legacy_port.places.backtest.methods import totals
from legacy_port.places.backtest.record import HINDSIGHT, BacktestRecord
from legacy_port.places.outlook.assumptions import DEFAULT, assumptions, is_example
from legacy_port.places.outlook.counties import Area, Outlook, job_charts, outlook_of
from legacy_port.programs.core.charts import age_names
from legacy_port.programs.core.runner import Request
from legacy_port.programs.core.summary import Figures, Part, amount, cell_text, change
from legacy_port.programs.tennessee.common import summaries
from legacy_port.programs.tennessee.common.variables import AGES
from legacy_port.programs.tennessee.job.steps import EMPLOYMENT, INDUSTRY_SUMS, OCCUPATION_SUMS, Job, Step
from legacy_port.release import VERSION
from legacy_port.report import backtest as words
from legacy_port.report.plots import draw, image_format
from legacy_port.report.templating import template

_OTHER_STEPS: dict[Step, str] = {INDUSTRY_SUMS: "Industries", OCCUPATION_SUMS: "Occupations"}


class SortableCell(NamedTuple):
    """A cell of a sortable table. One without a value sorts last."""

    text: str
    value: float | None = None


class CountyRow(NamedTuple):
    """A county's row."""

    name: str
    number: int
    remark: str
    entries: list[SortableCell]


_NOTHING = SortableCell("\N{EN DASH}")


def job_figure(job: Job, request: Request, path: FilePath) -> bytes:
    """What ``job --plot`` writes, with what it assumes underneath."""
    footnote = words.in_brief(assumptions(job, request))
    if (outlook := outlook_of(job)) and outlook.lacking:
        footnote = f"These are totals{outlook.caveat}. {footnote}"
    return draw(job_charts(job), image_format(path), "Projected by the Tennessee programs", footnote)


def job_page(job: Job, request: Request, track: TrackRecord) -> str:
    """What ``job --html`` writes."""
    outlook = outlook_of(job)
    used = assumptions(job, request)
    steps = dict(_OTHER_STEPS)
    facts: dict[str, Any] = {}
    if outlook is None:
        steps = {EMPLOYMENT: "Employment", **steps}
    else:
        facts = _population_facts(outlook, track)
    return _render(
        "outlook.html",
        outlook=outlook,
        **facts,
        others={title: step.summary(job[step.name]) for step, title in steps.items() if step.name in job},
        assumptions=used,
        defaults=[one.what.lower() for one in used if one.origin == DEFAULT],
        is_example=is_example(job),
        has_settings=bool(request.settings or request.params),
        has_own_employment=not job.projects_employment,
        track=track,
        unfinished=job.unfinished,
        notes=list(dict.fromkeys(note for result in job.values() for note in result.notes)),
        warnings=list(dict.fromkeys(warning for result in job.values() for warning in result.warnings)),
    )


def backtest_page(record: BacktestRecord) -> str:
    """What ``backtest --html`` writes."""
    tables = {}
    for scored in record.years:
        errors = [scored.county_errors(method) for method in scored.forecasts]
        lines = []
        for county, before, after in zip(
            scored.counties, totals(scored.at_launch), totals(scored.counted), strict=True
        ):
            entries = [_count(before), _count(after), *(_percent(by_county[county]) for by_county in errors)]
            lines.append(CountyRow(_name(record, county), county, "", entries))
        headings = [f"people {record.launch}", f"counted {scored.year}", *scored.forecasts]
        tables[scored.year] = (headings, _by_name(lines))
    return _render(
        "backtest.html",
        record=record,
        tables=tables,
        is_hindsight=record.method == HINDSIGHT,
        notes=record.log.texts("note"),
        warnings=[*record.log.texts("warning"), *record.county_warnings],
    )


def _render(name: str, **facts: Any) -> str:
    filters = {"cell": cell_text, "amount": amount, "is_table": lambda part: isinstance(part, Figures)}
    return template(name, filters).render(**facts, words=words, version=VERSION, ages=age_names(AGES))


def _population_facts(outlook: Outlook, track: TrackRecord) -> dict[str, Any]:
    """What the page shows of the region and its counties, under the template's names."""
    region = outlook.region
    launch = outlook.launch
    last = max(region.people)
    headline = f"No county of the region could be projected from {launch}."
    if last > launch:
        before, after = region.total(launch), region.total(last)
        headline = f"{amount(before)} people in {launch} and {amount(after)} in {last}, {change(before, after)}"
        headline += f"{outlook.caveat}."

    projected = outlook.years[2:]
    headings = [f"people {year}" for year in outlook.years[1:]]
    headings += [f"change {launch}\N{EN DASH}{outlook.years[-1]}", f"in work {outlook.years[-1]}"]
    headings += [f"migration factor {year}" for year in projected]
    errors: dict[int, float] | None = None
    if track.records:
        latest = track.records[0]
        errors = latest.years[0].county_errors(latest.method)
        headings.append(f"back-test error {latest.years[0].year}")
    return {
        "headline": headline,
        "region_table": _region_table(region),
        "region_ages": _ages(region, launch),
        "headings": headings,
        "lines": _by_name([_county_line(outlook, county, errors) for county in outlook.counties]),
        "county_ages": {county.number: _ages(county, launch) for county in outlook.counties},
    }


def _region_table(region: Area) -> Part:
    years = list(region.people)
    rows: dict[str, Sequence[float | str] | Floats] = {
        **summaries.ages(np.array([people.sum(axis=0) for people in region.people.values()])),
        "labour force": [region.labour_force.get(year, "") for year in years],
        "in work": [region.employment[year] for year in years],
    }
    return summaries.table(years, rows)


def _ages(area: Area, launch: int) -> list[list[list[int]]]:
    """Whole people by year, sex and age, for pyramids."""
    people = np.array([people for year, people in area.people.items() if year >= launch])
    drawable = np.where(np.abs(people) < 1e15, people, 0)
    ages: list[list[list[int]]] = np.rint(drawable).astype(int).tolist()
    return ages


def _county_line(outlook: Outlook, county: Area, errors: Mapping[int, float] | None) -> CountyRow:
    """A county's row, under the headings of ``_population_facts``."""
    launch = outlook.launch
    last = outlook.years[-1]
    entries = [_count(county.total(year)) if year in county.people else _NOTHING for year in outlook.years[1:]]
    if last in county.people and county.total(launch):
        entries += [_percent(100 * (county.total(last) / county.total(launch) - 1)), _count(county.employment[last])]
    else:
        entries += [_NOTHING, _NOTHING]
    for year in outlook.years[2:]:
        entries.append(
            SortableCell(f"{county.factor[year]:.2f}", county.factor[year]) if year in county.factor else _NOTHING
        )
    if errors is not None:
        entries.append(_percent(errors[county.number]) if county.number in errors else _NOTHING)

    remarks = []
    if last not in county.people:
        remarks.append("the search never ends")
    if county.number not in outlook.members:
        remarks.append("not in the region")
    return CountyRow(county.name, county.number, "; ".join(remarks), entries)


def _name(record: BacktestRecord, county: int) -> str:
    return record.names.get(county) or f"County {county}"


def _by_name(lines: list[CountyRow]) -> list[CountyRow]:
    return sorted(lines, key=lambda line: (line.name.casefold(), line.number))


def _count(people: float) -> SortableCell:
    if not math.isfinite(people):
        return SortableCell("no result")
    return SortableCell(f"{people:,.0f}", round(people))


def _percent(percent: float) -> SortableCell:
    if not math.isfinite(percent):
        return SortableCell("no result")
    return SortableCell(f"{percent:+,.1f}%", round(percent, 3))
