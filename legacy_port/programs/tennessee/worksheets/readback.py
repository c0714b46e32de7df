"""Reading the numbers back from the printed worksheets, and from the ratio cards."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from legacy_port.programs.core.charts import age_names
from legacy_port.programs.core.labelled import Label
from legacy_port.programs.core.program import Reading
from legacy_port.programs.core.readback import Address, flaw, whole_page
from legacy_port.programs.tennessee.common.variables import AGES, COHORTS, OCCUPATIONS, WORKING_AGES
from legacy_port.programs.tennessee.worksheets.industry import BOTH
from legacy_port.programs.tennessee.worksheets.inputs import SECTORS, TOTAL
from legacy_port.programs.tennessee.worksheets.ratios import card_sources

PRINTED_FOR_EVERY = ("industry", "age", "year", "method")
GIVEN = (
    *("census_population", "census_total", "survival_ratio", "past_migration_rate", "sprague_multiplier"),
    *("census_working_age", "census_labour_force", "projection_factor", "forced_total"),
)
"""The figures that the worksheets show and ``--csv`` does not: inputs, and sums of them."""

_TITLE = re.compile(r"(Worksheet (?P<number>[IV]+)[ab]?(?P<part>/1)?|Migration factor)(,.*)?: (?P<subject>.*)")
_CASE = re.compile(r"\b(?P<sex>male|female)s, (?:constant migration|migration factor (?P<factor>.*))$")
_RULE = re.compile(r"-+(  -+)+")
_CELL = re.compile(r"\S+( \S+)*")
_PLAIN = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)")
_WITH_THOUSANDS = re.compile(r"[+-]?[0-9]{1,3}(,[0-9]{3})+(\.[0-9]*)?")
_REMARKS = ("Employment in", "The ratios in", "Net migration", "The total of", "The report stops", "The scan of")


class _Column(NamedTuple):
    """What a column of a worksheet holds."""

    variable: str
    labels: Mapping[str, Label]
    decimals: int = 0
    total: str = ""
    """The variable in the row ``total``, if it is another."""


class _Worksheet(NamedTuple):
    """A printed worksheet, cut into its parts. ``rows`` and ``remarks`` have each line after its number."""

    title: re.Match[str]
    line: int
    headings: list[str]
    """The words of the last line above the rule."""
    ends: list[int]
    """Where each column ends."""
    rows: list[tuple[int, str]]
    remarks: list[tuple[int, str]]


def read_printout(lines: Sequence[str]) -> Iterator[Reading]:
    """The numbers on every worksheet."""
    titles = []
    for number, line in enumerate(lines, 1):
        if title := _TITLE.fullmatch(line.strip()):
            titles.append((number, title))
    if not titles:
        return
    sheets = []
    stops = [number - 1 for number, _ in titles[1:]] + [len(lines)]  # each ends where the next begins
    for (number, title), stop in zip(titles, stops, strict=True):
        if sheet := _cut(title, number, lines[number:stop]):
            sheets.append(sheet)
        else:
            yield flaw(number, "is not followed by one table")

    # The other sheets name a trial by its factor.
    searches = [reading for sheet in sheets if not sheet.title["number"] for reading in _search(sheet)]
    trials = {r.text: r.labels["trial"] for r in reversed(searches) if r.variable == "factor"}
    yield from searches
    for sheet in sheets:
        if sheet.title["number"] == "I":
            yield from _employment(sheet)
        elif sheet.title["number"] in ("II", "III", "IV"):
            yield from _trial(sheet, trials)
        elif sheet.title["number"] == "V":
            yield from _industries(sheet)
        elif sheet.title["number"] == "VI":
            yield from _occupations(sheet)
        elif sheet.title["number"] == "VII":
            yield from _occupation_jobs(sheet)


def _cut(title: re.Match[str], number: int, below: Sequence[str]) -> _Worksheet | None:
    """A worksheet's parts, or None if it has not just one rule under its headings."""
    rules = [index for index, line in enumerate(below) if _RULE.fullmatch(line.strip())]
    if len(rules) != 1 or not rules[0]:
        return None
    ends = [dashes.end() for dashes in re.finditer("-+", below[rules[0]])]
    sheet = _Worksheet(title, number, below[rules[0] - 1].split(), ends, [], [])
    for at, line in enumerate(below[rules[0] + 1 :], number + rules[0] + 2):
        if line.startswith(_REMARKS) or (sheet.remarks and "  " not in line):
            sheet.remarks.append((at, line))
        elif line.strip():
            sheet.rows.append((at, line))
    return sheet


def _figure(text: str) -> str:
    """A figure without its thousands' commas, or the x of a multiplier. A percentage becomes a fraction."""
    text = text.removeprefix("x ")
    if _WITH_THOUSANDS.fullmatch(text):
        return text.replace(",", "")
    if text.endswith("%") and _PLAIN.fullmatch(text[:-1]):
        return f"{Decimal(text[:-1]).scaleb(-2):f}"
    return text


def _cells(sheet: _Worksheet, line: str, stubs: int) -> list[str] | None:
    """A row's text in each column. The first ``stubs`` columns are set left, and the figures right."""
    found = list(_CELL.finditer(line))
    if len(found) == len(sheet.ends):
        return [cell[0] for cell in found]
    cells = [""] * len(sheet.ends)
    for cell in found:
        if cell.start() < sheet.ends[stubs - 1]:
            column = sum(cell.start() >= end for end in sheet.ends)
        elif cell.end() in sheet.ends:
            column = sheet.ends.index(cell.end())
        else:
            return None
        if cells[column]:
            return None
        cells[column] = cell[0]
    return cells


def _address(column: _Column, dim: str, label: Label) -> Address:
    if label == TOTAL and column.total:
        return column.total, column.labels
    return column.variable, {**column.labels, dim: label}


def _table(
    sheet: _Worksheet, dim: str, rows: Mapping[str, Label] | None, columns: Sequence[_Column]
) -> Iterator[Reading]:
    """A table with one stub. ``rows`` has the label for each stub in order, or is None if the stubs are the user's."""
    found = []
    for number, line in sheet.rows:
        cells = _cells(sheet, line, stubs=1)
        if cells is None or len(cells) != 1 + len(columns) or (rows and cells[0] not in rows):
            found.append(flaw(number, "is no row of this worksheet"))
            continue
        label = rows[cells[0]] if rows else cells[0]
        for column, text in zip(columns, cells[1:], strict=True):
            found.append(Reading(*_address(column, dim, label), _figure(text), number, column.decimals))
    expected = [_address(column, dim, label) for label in (rows or {}).values() for column in columns]
    return whole_page(found, expected, sheet.line)


def _remark(sheet: _Worksheet, sentence: str, *columns: _Column, required: bool = True) -> Iterator[Reading]:
    """The figures of a sentence under a table, in which each # stands for one."""
    text = "\n".join(line for _, line in sheet.remarks)
    pattern = r"\s+".join(map(re.escape, sentence.split())).replace(r"\#", r"([^\n]*?)")
    found = re.search(pattern + r"(?!\S)", text)
    if not found:
        if required:
            yield flaw(sheet.line, f"begins a worksheet that lacks the words {sentence!r}")
        return
    for group, column in enumerate(columns, 1):
        number = sheet.remarks[text.count("\n", 0, found.start(group))][0]
        yield Reading(column.variable, column.labels, _figure(found[group]), number, column.decimals)


def _employment(sheet: _Worksheet) -> Iterator[Reading]:
    columns = [_Column("census_employment", {"year": year}) for year in (1950, 1960)]
    columns += [_Column("trend", {"method": method}) for method in (1, 2)]
    columns += [_Column("projected_employment", {"method": method}) for method in (1, 2)]
    if len(sheet.ends) > 1 + len(columns):
        columns += [_Column("trend", {"method": 3}), _Column("projected_employment", {"method": 3})]
    yield from _table(sheet, "industry", {name: name for name in (*SECTORS, TOTAL)}, columns)
    sentence = "Employment in 1970 is #, by method #:"
    yield from _remark(sheet, sentence, _Column("employment", {}), _Column("chosen_method", {}))


def _ages(ages: Sequence[int], count: int | None = None) -> dict[str, Label]:
    """The label of each row of a table by age, or of its first ``count`` rows, by the row's stub."""
    return dict(list(zip(age_names(ages), ages, strict=True))[:count]) | {TOTAL: TOTAL}


def _trial(sheet: _Worksheet, trials: Mapping[str, Label]) -> Iterator[Reading]:
    """Worksheets II, III, III/1 and IV, each for one sex in one trial."""
    case = _CASE.search(sheet.title["subject"])
    if not case or (case["factor"] and case["factor"] not in trials):
        yield flaw(sheet.line, "names no sex and trial of the search")
        return
    sex: dict[str, Label] = {"sex": case["sex"]}
    trial: dict[str, Label] = {"trial": trials.get(case["factor"], 1)}
    if case["factor"]:
        yield Reading("factor", trial, case["factor"], sheet.line, 2)
    own = trial | sex
    survival = _Column("survival_ratio", sex, 3)
    migration = _Column("migration_rate", own, 3)
    discount = _Column("discount_ratio", own, 3)
    population = _Column("population", own, 0, "total_population")
    if sheet.title["number"] == "II":
        censuses = [_Column("census_population", sex | {"year": year}, 0, "census_total") for year in (1950, 1960)]
        rows = _ages(AGES)
        columns = [*censuses, discount, population, survival, migration]
    elif sheet.title["number"] == "IV":
        rows = _ages(COHORTS)
        columns = [_Column("past_migration_rate", sex, 3), migration, survival, discount]
    elif sheet.title["part"]:  # Worksheet III/1
        age_14, age_19, age_18 = (
            _Column("sprague_term", own | {"single_age": age}, 1, "single_age_population") for age in (14, 19, 18)
        )
        n5, n4 = (_Column("sprague_multiplier", {"single_age": age}, 4) for age in (14, 18))
        rows = _ages(AGES, count=AGES.index(30))
        columns = [_Column("population", own), n5, age_14, age_19, n4, age_18]
    else:
        rows = _ages(WORKING_AGES)
        columns = [
            _Column("census_working_age", sex),
            _Column("census_labour_force", sex),
            _Column("participation_rate", sex | {"year": 1960}, 3),
            _Column("projection_factor", sex, 3),
            _Column("participation_rate", sex | {"year": 1970}, 3),
            _Column("working_age_population", own),
            _Column("labour_force", own, 0, "total_labour_force"),
        ]
    yield from _table(sheet, "age", rows, columns)


def _search(sheet: _Worksheet) -> Iterator[Reading]:
    """The table of trials. Employment is the same in each, and the verdict is no number."""
    factor = _Column("factor", {}, 2)
    people = _Column("total_population", {"sex": BOTH})
    workers = _Column("total_labour_force", {"sex": BOTH})
    employment = _Column("employment", {})
    columns = (factor, people, workers, employment, _Column("unemployment_rate", {}, 3))
    for trial, (number, line) in enumerate(sheet.rows, 1):
        cells = _cells(sheet, line, stubs=1)
        if cells is None or len(cells) != len(columns) + 2 or cells[0] != str(trial):
            yield flaw(number, f"is not the row of trial {trial}")
            continue
        _stub, *figures, _verdict = cells
        for column, text in zip(columns, figures, strict=True):
            if column is employment:
                yield Reading("employment", {}, _figure(text), number)
            else:
                yield Reading(*_address(column, "trial", trial), _figure(text), number, column.decimals)

    sentence = "Net migration in 1950-60 was #. This is the report's situation #:"
    yield from _remark(sheet, sentence, _Column("net_migrants", {}), _Column("situation", {}))
    yield from _remark(sheet, "and this is situation #.", _Column("loose_situation", {}), required=False)
    if not any(line.startswith("No factor") for _, line in sheet.remarks):
        last = [one._replace(labels={**one.labels, "trial": len(sheet.rows)}) for one in (factor, people, workers)]
        yield from _remark(sheet, "At the factor # the population of 1970 is #, and its labour force #.", *last)


def _industries(sheet: _Worksheet) -> Iterator[Reading]:
    columns = [_Column("industry_share", {"year": year}, 1) for year in (1950, 1960, 1970)]
    columns += [_Column("forced_industry_share", {}, 1), _Column("industry_employment", {})]
    return _table(sheet, "industry", None, columns[: len(sheet.ends) - 1])


def _occupation_headings(sheet: _Worksheet) -> list[str]:
    """The occupations across a table. That of the unreported is left out where it has nobody."""
    return [name for name in (*OCCUPATIONS, TOTAL) if name != OCCUPATIONS[-1] or name in sheet.headings]


def _occupations(sheet: _Worksheet) -> Iterator[Reading]:
    """Worksheet VI. An industry is named on the first of its five rows."""
    whose = re.search(r"\b(male|female)s\b", sheet.title["subject"])
    sex = whose[1] if whose else BOTH
    years = {str(year): ("occupation_share", year) for year in (1950, 1960, 1970)}
    years |= {f"{year} forced": ("forced_occupation_share", year) for year in (1970, 1980)}
    occupations = _occupation_headings(sheet)

    def addresses(industry: str, stub: str) -> Iterator[Address]:
        variable, year = years[stub]
        for occupation in occupations:
            name = "forced_total" if occupation == TOTAL and "forced" in stub else variable
            yield name, {"sex": sex, "industry": industry, "occupation": occupation, "year": year}

    found, industries = [], []
    for number, line in sheet.rows:
        cells = _cells(sheet, line, stubs=2) or []
        if cells and cells[0]:
            industries.append(cells[0])
        if len(cells) != 2 + len(occupations) or cells[1] not in years or not industries:
            found.append(flaw(number, "is no row of this worksheet"))
            continue
        for address, text in zip(addresses(industries[-1], cells[1]), cells[2:], strict=True):
            found.append(Reading(*address, _figure(text), number, 1))
    expected: list[Address] = []
    for industry in industries:
        for stub in years:
            expected += addresses(industry, stub)
    return whole_page(found, expected, sheet.line)


def _occupation_jobs(sheet: _Worksheet) -> Iterator[Reading]:
    """Worksheet VII, whose last row is each occupation's share."""
    occupations = _occupation_headings(sheet)
    columns = [_Column("occupation_employment", {"occupation": name}) for name in occupations]
    has_shares = False
    for reading in _table(sheet, "industry", None, columns):
        if reading.labels.get("industry") == "percent":
            has_shares = True
            labels = {"occupation": reading.labels["occupation"]}
            yield Reading("occupation_percent", labels, reading.text, reading.line, 1)
        else:
            yield reading
    if not has_shares:
        yield flaw(sheet.line, "begins a worksheet that lacks its row of percentages")


_RATIO_CARD = re.compile(r"( ?[01]?\.[0-9]{3}){10,16}")
_RATIOS_ON_A_CARD, _RATIO_WIDTH = 16, 5


def read_ratio_cards(lines: Sequence[str], worked_rows: Callable[[], Collection[tuple[str, str]]]) -> Iterator[Reading]:
    """The ratio cards, as Worksheet VI's forced shares in percent.

    ``worked_rows`` gives each sex and industry that the worksheet has, if that is known: a row for both sexes
    stands in for men's and women's own.
    """
    cards = [(number, line.rstrip()) for number, line in enumerate(lines, 1) if line.strip()]
    if sum(1 for _, card in cards if _RATIO_CARD.fullmatch(card)) <= len(cards) / 2:
        return
    rows = [source or own for own, source in card_sources(worked_rows()).items()]
    layout: list[list[dict[str, Label]]] = []
    for year in (1970, 1980):
        shares: list[dict[str, Label]] = [
            {"sex": sex, "industry": industry, "occupation": occupation, "year": year}
            for sex, industry in rows
            for occupation in OCCUPATIONS
        ]
        layout += [shares[start : start + _RATIOS_ON_A_CARD] for start in range(0, len(shares), _RATIOS_ON_A_CARD)]
    if len(cards) != len(layout):
        yield flaw(cards[-1][0], f"is the last of {len(cards)} cards, where {len(layout)} belong")

    for (number, card), on_card in zip(cards, layout, strict=False):
        fields = card.split()
        if len(card) == _RATIO_WIDTH * len(on_card):
            fields = [card[start : start + _RATIO_WIDTH].strip() for start in range(0, len(card), _RATIO_WIDTH)]
        if len(fields) != len(on_card):
            yield flaw(number, f"does not have {len(on_card)} ratios")
            continue
        for labels, text in zip(on_card, fields, strict=True):
            percent = f"{Decimal(text).scaleb(2):f}" if _PLAIN.fullmatch(text) else text
            yield Reading("forced_occupation_share", labels, percent, number, 1)
