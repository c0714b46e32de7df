"""Reading the numbers back from SCIMP's printout: the five reports, and the commands P and D."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from legacy_port.programs.core.cohorts import AGES, RACES, SEXES
from legacy_port.programs.core.program import Reading
from legacy_port.programs.core.readback import Address, box_addresses, box_row, flaw, whole_page, words_of
from legacy_port.programs.scimp.menu import PROMPT
from legacy_port.programs.scimp.printout import REPORTS
from legacy_port.programs.scimp.variables import NAMES, YEAR

_START = r"[ 01\f]?\s*"
_YEAR = re.compile(_START + r"YEAR\s*(?P<year>[0-9]{1,3})(?:\s+(?P<name>[A-Z][A-Z0-9]*)\s*=?(?P<figure>.*))?\s*")
_SPOILT_YEAR = re.compile(_START + r"YEAR.*(=|\b[A-Z][A-Z0-9]* *$)")
_REPORT = re.compile(_START + rf"REPORT.*: ({'|'.join(REPORTS)})\s*")
_DUMP_ROW = re.compile(r"\s*BUFF\(\s*([0-9]{1,4})\)(.*)")
_WORDS_IN_A_ROW = 10


@dataclass
class _Showing:
    """What stands under one YEAR: a single number, a box of cohorts, or with no name the dump of a year."""

    name: str
    year: int
    line: int
    report: str
    figure: str
    below: list[tuple[int, str]] = field(default_factory=list)


def read_printout(lines: Sequence[str]) -> Iterator[Reading]:
    """The numbers of a printout, with or without carriage control and boxes."""
    showings: list[_Showing] = []
    spoilt = []
    report = ""
    for number, line in enumerate(lines, 1):
        heading = _YEAR.fullmatch(line)
        if heading and (heading["name"] is None or heading["name"] in NAMES):
            figure = (heading["figure"] or "").strip()
            showings.append(_Showing(heading["name"] or "", int(heading["year"]), number, report, figure))
        elif title := _REPORT.fullmatch(line):
            report = title[1]
        elif _SPOILT_YEAR.match(line):
            spoilt.append(flaw(number, "has no year and variable that can be read"))
        elif showings:
            showings[-1].below.append((number, line))

    for showing in showings:
        yield from _read_showing(showing)
    if any(showing.name for showing in showings):
        yield from spoilt
    if report and showings:
        yield from _check_reports(showings)
    elif any(PROMPT in line for line in lines):
        yield from _check_commands(showings)


def _read_showing(showing: _Showing) -> Iterator[Reading]:
    name, year = showing.name, showing.year
    if not name:
        yield from _read_dump(showing)
    elif not YEAR.shapes[name]:
        yield Reading(name, {"year": year}, showing.figure, showing.line)
    else:
        if showing.figure:
            yield flaw(showing.line, "has a figure where a box of cohorts begins")
        rows = [cell for number, line in showing.below for cell in box_row(name, year, words_of(line), number)]
        yield from whole_page(rows, box_addresses(name, year, _ages(name)), showing.line)


def _ages(name: str) -> Sequence[int]:
    """The rows of a variable's box. Births have only the first."""
    return AGES[: YEAR.shapes[name][0]]


def _storage(year: int) -> list[Address]:
    """What each word of a year holds, in the listing's order of storage."""
    words: list[Address] = []
    for name in NAMES:
        if not YEAR.shapes[name]:
            words.append((name, {"year": year}))
            continue
        for race in RACES:
            for sex in SEXES:
                words += [(name, {"year": year, "age": age, "sex": sex, "race": race}) for age in _ages(name)]
    return words


def _read_dump(showing: _Showing) -> Iterator[Reading]:
    """The command D: rows of ten words, each row after the place of its first."""
    rows = []
    for number, line in showing.below:
        if row := _DUMP_ROW.fullmatch(line):
            rows.append((number, row))
    if not rows:
        return
    storage = _storage(showing.year)
    found = []
    for number, row in rows:
        words = words_of(row[2])
        if len(words) != _WORDS_IN_A_ROW:
            found.append(flaw(number, "does not have ten words"))
            continue
        for place, text in enumerate(words, int(row[1]) - 1):
            if 0 <= place < len(storage):
                found.append(Reading(*storage[place], text, number, decimals=2))
            elif text != "N/A":
                found.append(flaw(number, "has a figure in a word that no variable uses"))
    yield from whole_page(found, storage, showing.line)


def _check_commands(showings: Sequence[_Showing]) -> Iterator[Reading]:
    """Between two prompts stands the answer to one command, which is one variable for years that follow each other."""
    for earlier, later in pairwise(showings):
        is_new_command = any(PROMPT in line for _, line in earlier.below)
        if not is_new_command and (later.name, later.year) != (earlier.name, earlier.year + 1):
            yield flaw(later.line, f"follows year {earlier.year} with no prompt between")


def _check_reports(showings: Sequence[_Showing]) -> Iterator[Reading]:
    """The five reports show fixed variables for fixed years, so a line that is lost, repeated or moved can be told."""
    horizon = max(showing.year for showing in showings)
    for position, (title, names) in enumerate(REPORTS.items()):
        expected: list[Address]
        if position == 0:  # year 1, every fifth year and the last, year by year
            years = sorted({1, *range(5, horizon, 5), horizon})
            expected = [(name, {"year": year}) for year in years for name in names.split()]
        else:  # every year, variable by variable
            expected = [(name, {"year": year}) for name in names.split() for year in range(1, horizon + 1)]

        shown = [Reading(one.name, {"year": one.year}, "shown", one.line) for one in showings if one.report == title]
        if not shown:
            yield flaw(showings[-1].line, f"is the last, but the report {title} has not been shown")
            continue
        for reading in whole_page(shown, expected, shown[0].line):
            if reading.flaw:
                yield reading
            elif not reading.text:
                yield flaw(
                    reading.line, f"begins a report that lacks {reading.variable}, year {reading.labels['year']}"
                )
