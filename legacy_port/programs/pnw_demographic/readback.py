"""Reading the numbers back from the printout of Battelle's sector."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple

from legacy_port.programs.core.labelled import Label
from legacy_port.programs.core.program import Reading
from legacy_port.programs.core.readback import Address, flaw, whole_page, words_of
from legacy_port.programs.pnw_demographic import forecasts
from legacy_port.programs.pnw_demographic.printout import AGE_GROUPS, BANNER, COMPONENTS, STATISTICS, TREND
from legacy_port.programs.pnw_demographic.variables import YEARS_BETWEEN_SUMMARIES

_HEADING = re.compile(
    r"(?P<kind>SUMMARY|FORECASTS) FOR (?P<year>[0-9]{1,4})$"
    r"|MODEL OUTPUT (?P<first>[0-9]{1,4}) THROUGH (?P<last>[0-9]{1,4})$"
)
_STATISTIC = re.compile(rf"({'|'.join(map(re.escape, STATISTICS))})(.*)")
_AGE_ROW = re.compile(rf"(.*?) ?(?<!\S)({'|'.join(map(re.escape, AGE_GROUPS))})(?!\S)(.*)")
_BY_AGE = ("AGE_K", "AGE_PCT")
_STATES = (*forecasts.STATES, forecasts.TOTAL)
_FORECASTS = tuple(kind.upper() for kind in forecasts.KINDS)
_DECIMALS = {"JOB_RATIO": 3} | dict.fromkeys(_FORECASTS, 0)
"""Everything else has one."""
_LONGEST_LINE = 400


class _Page(NamedTuple):
    heading: re.Match[str]
    line: int
    below: list[tuple[int, str]]


def read_printout(lines: Sequence[str]) -> Iterator[Reading]:
    """The numbers on every page, with or without carriage control and however they are spaced."""
    if not any(line.rstrip().endswith(BANNER) for line in lines):
        return
    pages: list[_Page] = []
    for number, line in enumerate(lines, 1):
        text = " ".join(line[:_LONGEST_LINE].split())
        is_title = bool(pages) and number == pages[-1].line + 1  # the deck's own words, which may be anything
        if not is_title and (heading := _HEADING.search(text)):
            pages.append(_Page(heading, number, []))
        elif pages and not is_title:
            pages[-1].below.append((number, text))
    for page in pages:
        if page.heading["kind"] == "SUMMARY":
            yield from _read_summary(page)
        elif page.heading["kind"] == "FORECASTS":
            yield from _read_forecasts(page)
        else:
            yield from _read_trend(page)
    yield from _check_pages(pages)


def _check_pages(pages: Sequence[_Page]) -> Iterator[Reading]:
    """A run prints a summary for every fifth year and for its last, and then the page that names its years."""
    summaries = [page for page in pages if page.heading["kind"] == "SUMMARY"]
    trends = [page for page in pages if page.heading["first"]]
    if summaries and not trends:
        yield flaw(summaries[-1].line, "begins the last summary, but the page MODEL OUTPUT does not follow")
    shown = {int(page.heading["year"]) for page in summaries}
    for page in trends:
        first, last = int(page.heading["first"]), int(page.heading["last"])
        _start, *summarised = [*range(first, last, YEARS_BETWEEN_SUMMARIES), last]
        for year in summarised:
            if year not in shown:
                yield flaw(page.line, f"has no summary for {year} before it")
                break


def _row(names: Sequence[str], labels: Mapping[str, Label], words: Sequence[str], number: int) -> list[Reading]:
    if len(words) != len(names):
        return [flaw(number, f"has {len(words)} figures where {len(names)} belong")]
    pairs = zip(names, words, strict=True)
    return [Reading(name, labels, text, number, _DECIMALS.get(name, 1)) for name, text in pairs]


def _is_mostly_figures(words: Sequence[str]) -> bool:
    """Whether a line is a row, though perhaps a spoilt one, and not a heading."""
    figures = [word for word in words if re.fullmatch(r"[-+.0-9]+|\*\*+|NaN|[-+]?Inf\w*", word)]
    return len(words) > 2 and len(figures) > len(words) / 2


def _read_summary(page: _Page) -> Iterator[Reading]:
    """One year's page. A line may hold both a statistic and an age group."""
    when: dict[str, Label] = {"year": int(page.heading["year"])}
    found = []
    for number, text in page.below:
        if row := _AGE_ROW.fullmatch(text):
            before, group, after = row.groups()
            if statistic := _STATISTIC.search(before):
                found += _row([STATISTICS[statistic[1]]], when, words_of(statistic[2]), number)
            found += _row(_BY_AGE, when | {"age": AGE_GROUPS[group]}, words_of(after), number)
        elif _is_mostly_figures(words_of(text)):
            found += _row(COMPONENTS, when, words_of(text), number)

    expected: list[Address] = [(name, when) for name in COMPONENTS]
    for name, age in zip_longest(STATISTICS.values(), AGE_GROUPS.values()):
        if name:
            expected.append((name, when))
        expected += [(by_age, when | {"age": age}) for by_age in _BY_AGE]
    return whole_page(found, expected, page.line)


def _read_forecasts(page: _Page) -> Iterator[Reading]:
    year = int(page.heading["year"])
    found = []
    for number, text in page.below:
        stub, *words = words_of(text) or [""]
        if stub.title() in _STATES:  # the figures come before their sources
            found += _row(_FORECASTS, {"year": year, "state": stub.title()}, words[: len(_FORECASTS)], number)
    expected: list[Address] = [(name, {"year": year, "state": state}) for state in _STATES for name in _FORECASTS]
    return whole_page(found, expected, page.line)


def _read_trend(page: _Page) -> Iterator[Reading]:
    years = {int(page.heading["first"]), int(page.heading["last"])}
    found = []
    for number, text in page.below:
        words = words_of(text)
        if _is_mostly_figures(words) and re.fullmatch("[0-9]{1,4}", words[0]):
            years.add(int(words[0]))
            found += _row(TREND, {"year": int(words[0])}, words[1:], number)
    expected: list[Address] = [(name, {"year": year}) for year in sorted(years) for name in TREND]
    return whole_page(found, expected, page.line)
