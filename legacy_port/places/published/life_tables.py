"""Life tables, abridged or by single years: NCHS's, the Human Mortality Database's, or plain columns."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from pathlib import Path

from legacy_port.cardio.ages import DATE_HINT, age_group, looks_like_a_date
from legacy_port.cardio.cells import CellValue, cell_text, plain_name
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.rows import label_value
from legacy_port.cardio.sheets import Sheet
from legacy_port.places.published.figures import ALL, SEXES, Download, Hints
from legacy_port.places.published.grid import Grid, SheetLine
from legacy_port.places.published.survivors import STEP, LifeTable

_SYMBOL = re.compile(r"(?:n|5|1)?([lLTeq])x")
"""Case matters: lx is those alive, and Lx the years that they live."""
_DESCRIPTIONS = {
    "number surviving": "lx",
    "number of persons surviving": "lx",
    "person-years lived between": "Lx",
    "total number of person-years": "Tx",
    "expectation of life": "ex",
    "probability of dying": "qx",
}
_KEYS = {
    "age": "age",
    "age_(years)": "age",
    "age_group": "age",
    "x": "age",
    "sex": "sex",
    "year": "year",
    "race": "race",
}
_SEX_IN_WORDS = re.compile(r"(?<![a-z])(female|male|women|men|[fm](?=ltper))(?:s?(?![a-z])|ltper)")
_BOTH_IN_WORDS = re.compile(r"total|both|bltper")
_RACES = {"white": "white", "black": "nonwhite", "nonwhite": "nonwhite", ALL: ALL}
_HEADER_WITHIN = 10
_NEEDED_AGE = 75
_NEAR = 0.002


def as_sheet(lines: Sequence[str], file: str) -> Sheet | None:
    """The Human Mortality Database's text as cells, if this is that. Blanks stand between its columns."""
    starts = [at for at, line in enumerate(lines[:_HEADER_WITHIN]) if {"Age", "lx", "Lx"} <= set(line.split())]
    if not starts:
        return None
    rows: list[tuple[int, list[CellValue]]] = []
    for at, line in enumerate(lines):
        if line.strip():
            rows.append((at + 1, [line] if at < starts[0] else list(line.split())))
    return Sheet(file, rows, " ")


def _sex_in(text: str) -> str | None:
    found = {str(label_value(word, "sex")) for word in _SEX_IN_WORDS.findall(text.lower())}
    return found.pop() if len(found) == 1 else None


def _heading(cell: CellValue) -> str:
    """Our name for a column: a key, or a symbol such as ``lx``, with its sex after it if it is for one."""
    text = cell_text(cell)
    sex = _sex_in(text)
    bare = re.sub(r"(?i)female|male|[\s_()]", "", text)
    symbol = next(
        (name for words, name in _DESCRIPTIONS.items() if " ".join(text.lower().split()).startswith(words)), None
    )
    if found := _SYMBOL.fullmatch(bare):
        symbol = found[1] + "x"
    if symbol:
        return f"{symbol} {sex}" if sex else symbol
    return _KEYS.get(plain_name(cell), text)


def read(sheet: Sheet, hints: Hints) -> Download | None:
    """The file, if it is one of these."""
    top = [list(map(_heading, cells)) for _, cells in sheet.rows[:_HEADER_WITHIN]]
    starts = [
        at for at, headings in enumerate(top) if any(h.split(" ")[0] in ("lx", "Lx", "Tx", "qx") for h in headings)
    ]
    if not starts:
        return None
    start = starts[-1]  # NCHS has a row of descriptions, and then one of symbols
    headings = top[start] if "age" in top[start] else ["age", *top[start][1:]]
    if twice := [heading for heading in headings if heading and headings.count(heading) > 1]:
        cause = (
            f"has more than one column of {twice[0]}; head them such as lx_male and lx_female, with Lx for years lived"
        )
        raise refusal(cause, Place(sheet.name))
    title = " ".join(cell_text(cells[0]) for _, cells in sheet.rows[: starts[0]]).lower()
    if "cohort" in title:
        raise refusal("is a life table of cohorts; download the one for a period", Place(sheet.name))

    grid = Grid(sheet, headings, start + 1)
    download = Download(sheet.name, "life table")
    blocks: dict[tuple[str, str, int | None], list[SheetLine]] = {}
    for line in grid.lines():
        if not any(re.match(r"[0-9.]", cell_text(cell)) for cell in line.cells):  # a note
            continue
        line = grid.whole(line)
        blocks.setdefault(_whose(grid, line, title), []).append(line)
    for (sex, race, year), lines in blocks.items():
        own_columns = [one for one in SEXES if any(heading.endswith(f"x {one}") for heading in headings)]
        for one in own_columns or [sex]:
            if not one:
                cause = "nothing says which sex this life table is for; add a column sex, or put male, female or total"
                raise refusal(f"{cause} in the file's name", Place(sheet.name))
            suffix = f" {one}" if own_columns else ""
            columns = {name: name + suffix for name in ("lx", "Lx", "Tx", "ex", "qx") if grid.has(name + suffix)}
            if not all(grid.text(line, column) == "." for line in lines for column in columns.values()):  # HMD's gaps
                _check_capitals(grid, lines[0], columns, hints.log)
                download.life_tables.append(LifeTable(one, race, year, *_columns(grid, download, lines, columns)))
    return download


def _whose(grid: Grid, line: SheetLine, title: str) -> tuple[str, str, int | None]:
    """A line's sex, race and year: from its own cells, or the title, or the file's name."""
    name = Path(grid.file).name.lower()
    sex = _sex_in(title) or _sex_in(name) or ""
    if not sex and _BOTH_IN_WORDS.search(f"{title} {name}"):
        sex = ALL
    if grid.has("sex"):
        sex = str(label_value(grid.cell(line, "sex"), "sex"))
        if sex == "b":
            sex = ALL
        if sex not in (*SEXES, ALL):
            raise refusal(f"{sex!r} is not male, female or total", grid.place(line, "sex"))

    title = re.sub(r"\bnon[- ]white", "nonwhite", title)
    race = next((word for word in ("nonwhite", "black", "white") if re.search(rf"\b{word}\b", title)), ALL)
    if re.search(r"(?<!non-)\bhispanic|\basian\b|american indian", title):
        raise refusal("is for one race or origin; give the table for everyone, whites or blacks", Place(grid.file))
    if grid.has("race"):
        race = str(label_value(grid.cell(line, "race"), "race"))
        if race not in _RACES:
            raise refusal(f"{race!r} is not white, nonwhite, black or all", grid.place(line, "race"))

    dated = grid.text(line, "year") if grid.has("year") else title.partition("last modified")[0]
    years = [int(year) for year in re.findall(r"\b(?:1[789]|20)[0-9]{2}\b", dated)]
    middle = (years[0] + years[-1]) // 2 if years else None  # a period is dated by its middle
    return sex, _RACES[race], middle


def _ages(grid: Grid, lines: Sequence[SheetLine]) -> list[int]:
    """The first age of each row. NCHS writes 1-5 where others write 1-4, so the last is not looked at."""
    ages: list[int] = []
    for line in lines:
        text = grid.text(line, "age")
        group = age_group(text)
        if group is None:
            hint = f"; {DATE_HINT}" if looks_like_a_date(text) else ""
            raise refusal(f"{text!r} is not an age{hint}", grid.place(line, "age"))
        due = ages[-1] // STEP * STEP + STEP if ages else 0
        if (ages and group.first <= ages[-1]) or group.first > due:
            cause = f"the age {text} is out of turn: a life table runs from 0 in steps of five years at most"
            raise refusal(f"{cause}, and a file has one for each sex, race and year", grid.place(line, "age"))
        ages.append(group.first)
    if ages[-1] < _NEEDED_AGE:
        raise refusal(f"the life table ends at age {ages[-1]}, and must reach {_NEEDED_AGE}", grid.place(lines[-1]))
    return ages


def _columns(
    grid: Grid, download: Download, lines: Sequence[SheetLine], columns: Mapping[str, str]
) -> tuple[list[float], list[float], str]:
    """l(x) and T(x) at every fifth age, and what had to be estimated."""
    ages = _ages(grid, lines)
    given = {name: [grid.count(line, column) for line in lines] for name, column in columns.items()}
    widths = [later - age for age, later in pairwise(ages)]
    alive = given.get("lx")
    if alive is None and "qx" in given:
        if max(given["qx"]) > 1:
            raise refusal("qx is a probability, and cannot be over 1", Place(grid.file))
        alive = list(accumulate(given["qx"][:-1], lambda living, q: living * (1 - q), initial=100_000.0))
    for line, (younger, older) in zip(lines[1:], pairwise(alive or ()), strict=False):
        if older > younger:
            raise refusal("more are alive than at the age before; is this column Lx, with a capital?", grid.place(line))

    estimated = ""
    if "Lx" in given:
        lived = given["Lx"]
        last = age_group(grid.text(lines[-1], "age"))
        if "Tx" in given:  # it has the oldest, even if the table stops short of them
            lived = [*lived[:-1], given["Tx"][-1]]
            stated = given["Tx"][0]
            download.check_sum("the years lived", sum(lived), stated, grid.place(lines[0]), _NEAR * stated)
        elif last and last.last is not None and ages[-1] < 100:
            raise refusal("the last age group is closed, so the oldest are missing", grid.place(lines[-1], "age"))
    elif "Tx" in given:
        lived = [younger - older for younger, older in pairwise([*given["Tx"], 0.0])]
    else:
        assert alive is not None
        lived = [width * (younger + older) / 2 for width, (younger, older) in zip(widths, pairwise(alive), strict=True)]
        lived.append(alive[-1] * (given["ex"][-1] if "ex" in given else _expectation(ages, alive)))
        estimated = "it has no Lx, so years lived are estimated from lx, with deaths spread evenly within each age"
        if "ex" not in given:
            estimated += " and the last death rate carried on upwards"
    if alive is None:  # those alive at an age are the mean of the years lived, per year, on each side of it
        density = [years / width for years, width in zip(lived, widths, strict=False)]
        alive = [density[0], *((younger + older) / 2 for younger, older in pairwise(density)), density[-1]]
    elif "Lx" in given:
        _check_years_lived(grid, lines, widths, alive, lived)

    ahead = list(accumulate(reversed(lived)))[::-1]
    steps = [at for at, age in enumerate(ages) if age % STEP == 0]
    if any(ahead[at] <= ahead[later] for at, later in pairwise(steps) if ages[at] < _NEEDED_AGE):
        raise refusal(f"in this life table nobody lives to {_NEEDED_AGE}", Place(grid.file))
    return [alive[at] for at in steps], [ahead[at] for at in steps], estimated


def _check_capitals(grid: Grid, line: SheetLine, columns: Mapping[str, str], log: Log) -> None:
    """Warn of lx headed Lx, and the reverse. lx begins at a power of ten, and Lx just under one or five times that."""
    names = columns.keys() & {"lx", "Lx"}
    if len(names) != 1 or "Tx" in columns:  # two such columns are held against each other
        return
    name = names.pop()
    first = grid.count(line, columns[name])
    leading = float(f"{first:.9e}".partition("e")[0])  # 9.95 of 99,500
    begins = f"{name} begins at {first:,.10g}"
    if name == "Lx" and leading == 1:
        log.warn(f"{begins}, as those alive do; is this column lx, without a capital?", grid.place(line))
    elif name == "lx" and (leading > 9 or 4.5 < leading < 5):
        log.warn(f"{begins}, as years lived do; is this column Lx, with a capital?", grid.place(line))


def _check_years_lived(
    grid: Grid, lines: Sequence[SheetLine], widths: Sequence[int], alive: Sequence[float], lived: Sequence[float]
) -> None:
    """The years lived in an age lie between those of the people who leave it and of those who enter it."""
    rounding = alive[0] / 20_000
    for at, width in enumerate(widths):
        if not width * alive[at + 1] - rounding <= lived[at] <= width * alive[at] + rounding:
            cause = (
                f"Lx is {lived[at]:,.10g}, which {alive[at]:,.10g} falling to {alive[at + 1]:,.10g} alive cannot give"
            )
            raise refusal(cause, grid.place(lines[at]))


def _expectation(ages: Sequence[int], alive: Sequence[float]) -> float:
    """The years left at the last age, if the death rate before it goes on doubling every eight years (Gompertz)."""
    if not alive[-1]:
        return 0.0
    width = ages[-1] - ages[-2]
    rate = math.log(alive[-2] / alive[-1]) / width
    living = 1.0
    years = 0.0
    for year in range(max(1, 120 - ages[-1])):
        later = living * math.exp(-rate * 2 ** ((width / 2 + year + 0.5) / 8))
        years += (living + later) / 2
        living = later
    return years
