"""Reading the numbers back from the printout of Berkeley's model: its pages, and its summary."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from legacy_port.programs.core.labelled import Label
from legacy_port.programs.core.program import Reading
from legacy_port.programs.core.readback import Address, flaw, whole_page
from legacy_port.programs.lbl_migration import patterns
from legacy_port.programs.lbl_migration.kernel import AGE_15
from legacy_port.programs.lbl_migration.printout import DECIMALS, FORCING, PAGE_COLUMNS, STEPS, SUMMARY, TITLES
from legacy_port.programs.lbl_migration.variables import AGE_NAMES, AGES, PER_AREA, PER_GROUP, STEP, TOTALS

_ANY_TITLE = "|".join([*TITLES.values(), FORCING])
_TITLE = re.compile(rf"(?P<title>{_ANY_TITLE})(?:, (?P<start>[0-9]+)-(?P<end>[0-9]{{1,4}})\b)?")
_GROUP = re.compile(r"(.+) (MALE|FEMALE)S")
_WORD = re.compile(r"\S+")
_STEP = re.compile(r"\b([A-Z]+) =(.*?)(?= [A-Z]+ =|$)")
_PATTERNS = re.compile(r"PATTERNS (\S+) IN AND (\S+) OUT(?:.*TABLE 1:(.*))?")
_STUBS = (*AGE_NAMES, "TOTAL")


class _Page(NamedTuple):
    title: re.Match[str] | None
    """None for the summary."""
    line: int
    below: list[tuple[int, str]]
    """The lines that are not empty, without carriage control."""


def read_printout(lines: Sequence[str]) -> Iterator[Reading]:
    """The numbers of a printout, with or without a column of carriage control."""
    pages: list[_Page] = []
    margin = 0
    for number, whole in enumerate(lines, 1):
        line = whole.lstrip("\f").rstrip()
        if title := _TITLE.search(line):
            margin = title.start()
            pages.append(_Page(title, number, []))
        elif pages and line.endswith(SUMMARY):
            pages.append(_Page(None, number, []))
        elif pages and line[margin:].strip():
            pages[-1].below.append((number, line[margin:]))

    for page in pages:
        if page.title:
            yield from _read_page(page, page.title)
        else:
            yield from _read_summary(page)
    if pages and pages[-1].title:
        yield flaw(pages[-1].line, "begins the last page, but no summary follows")


def _reading(name: str, labels: Mapping[str, Label], text: str, number: int) -> Reading:
    return Reading(name, labels, text.strip(), number, DECIMALS[name])


def _read_page(page: _Page, title: re.Match[str]) -> Iterator[Reading]:
    """One group in one interval, or in a year after the last."""
    is_later_year = title["title"] == FORCING
    years = int(title["end"] or 0) - int(title["start"] or 0)
    if is_later_year and not 0 < years < STEP:
        yield flaw(page.line, "does not name a span of one to four years")
        return
    if not is_later_year and years != STEP:
        yield flaw(page.line, "does not name an interval of five years")
        return
    heads = [line for _, line in page.below[:2]]
    group = _GROUP.fullmatch(heads[0]) if len(heads) == 2 else None
    if not group or not heads[1].startswith("IN "):
        yield flaw(page.line, "is not followed by a group and an area")
        return
    labels: dict[str, Label] = {
        "year": int(title["end"]),
        "race": group[1].lower(),
        "sex": group[2].lower(),
        "area": heads[1].removeprefix("IN "),
    }
    plus_minus = title["title"] == TITLES[True]

    if [line.strip() for _, line in page.below[2:]] == ["NO RESULT"]:
        # The run may have got some way with the group, but it has no population.
        yield from (_reading("POP", labels | {"age": age}, "", page.line) for age in AGES)
        return

    found: list[Reading] = []
    column_ends: dict[int, str] = {}
    for number, line in page.below[2:]:
        stub, *words = line.split()
        if stub == "AGE":
            column_ends = {word.end(): word[0] for word in _WORD.finditer(line) if word[0] in PER_GROUP}
        elif stub == "POP" and len(words) == len(AGES):
            found += [_reading("POP", labels | {"age": a}, text, number) for a, text in zip(AGES, words, strict=True)]
        elif stub in _STUBS and not line.startswith(" "):
            row = _row_addresses(stub, labels, plus_minus)
            if stub == AGE_NAMES[AGE_15] and not plus_minus and len(words) == len(row) + 1:  # --fix first-students
                row["SA"] = ("SA", labels | {"age": AGES[AGE_15]})
                row = {name: row[name] for name in PAGE_COLUMNS[plus_minus] if name in row}
            found += _read_row(line, number, row, column_ends)
        elif chosen := _PATTERNS.match(line):
            found += _read_patterns(chosen, labels, number)
        else:
            found += [_reading(name, labels, text, number) for name, text in _STEP.findall(line) if name in PER_GROUP]
    if is_later_year:
        yield from whole_page(found, [("POP", labels | {"age": age}) for age in AGES], page.line)
    else:
        yield from whole_page(found, _page_addresses(labels, plus_minus), page.line)


def _row_addresses(stub: str, labels: dict[str, Label], plus_minus: bool) -> dict[str, Address]:
    """What a row of the grid shows, under the heading of each column that is not blank in it."""
    columns = PAGE_COLUMNS[plus_minus]
    if stub == "TOTAL":
        return {name: (TOTALS[name], labels) for name in columns if name in TOTALS}
    cohort = AGE_NAMES.index(stub)
    where = labels | {"age": AGES[cohort]}
    return {name: (name, where) for name in columns if cohort in (PER_GROUP[name].cohorts or ())}


def _page_addresses(labels: dict[str, Label], plus_minus: bool) -> list[Address]:
    """What a page shows, in order."""
    addresses = [address for stub in _STUBS for address in _row_addresses(stub, labels, plus_minus).values()]
    addresses += [("POP", labels | {"age": age}) for age in AGES]
    addresses += [(name, labels) for line in STEPS[plus_minus] for name in line]
    if not plus_minus:
        addresses += [("IPAT", labels), ("OPAT", labels)]
    return addresses


def _read_row(line: str, number: int, row: Mapping[str, Address], column_ends: Mapping[int, str]) -> list[Reading]:
    """A row of the grid. Its figures end under their headings, or failing that are taken in order."""
    _, *words = _WORD.finditer(line)
    columns = [column_ends.get(word.end(), "") for word in words]
    if not set(columns) <= row.keys():
        columns = list(row)
    if len(columns) != len(words):
        return [flaw(number, "has figures that stand under no heading")]
    return [_reading(*row[column], word[0], number) for column, word in zip(columns, words, strict=True)]


def _read_patterns(chosen: re.Match[str], labels: Mapping[str, Label], number: int) -> Iterator[Reading]:
    """The patterns are printed by name, and are results by their place in Table 1."""
    pattern_in, pattern_out, lost = chosen.groups()
    for variable, name in (("IPAT", pattern_in), ("OPAT", pattern_out)):
        if name in patterns.NAMES:
            yield _reading(variable, labels, str(patterns.NAMES.index(name) + 1), number)
    yield _reading("LOST", labels, "0" if lost is None else lost, number)


def _read_summary(page: _Page) -> Iterator[Reading]:
    """The page of areas' totals. Each row is a year, its figures, and then the area's name."""
    names: list[str] = []
    found = []
    for number, line in page.below:
        words = line.split()
        if words[0] == "YEAR" and set(words[1:-1]) <= PER_AREA.keys():
            names = words[1:-1]
        elif names:
            year, *cells = line.split(maxsplit=len(names) + 1)
            if re.fullmatch("[0-9]{1,4}", year) and len(cells) > len(names):
                labels: dict[str, Label] = {"area": cells.pop(), "year": int(year)}
                found += [_reading(name, labels, text, number) for name, text in zip(names, cells, strict=True)]
            elif re.search("[0-9]", line):
                found.append(flaw(number, "is no row of the summary"))
    if not found:
        yield flaw(page.line, "begins a summary that has no rows")
    yield from whole_page(found, [], page.line)
