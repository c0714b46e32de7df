"""Finding a table's header in a sheet, and which of the sheet's columns make up each of the table's."""

import re
from dataclasses import dataclass, field

from legacy_port.cardio.ages import DATE_HINT, AgeMisfitError, age_group, looks_like_a_date, tile
from legacy_port.cardio.cells import CellValue, Merged, cell_text
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.numerals import readings
from legacy_port.cardio.rows import Table, plain_heading
from legacy_port.cardio.sheets import Sheet, column_letters
from legacy_port.cardio.totals import names_a_total

HEADER_WITHIN = 50
_OTHER_HEADINGS = {
    "county": ("fips", "fips_code", "county_fips", "county_code", "geoid"),
    "age": ("age_group", "age_groups", "ages", "age_range"),
    "sex": ("gender",),
}
_AGE_CODE = re.compile(r"age\d+(_tot)?", re.IGNORECASE)
_IN_THOUSANDS = re.compile(r"\b(thousands|millions|1,?000s|000s)\b|\('?000\)", re.IGNORECASE)


@dataclass
class Header:
    """Where a table's columns are in a sheet. Positions count from 0."""

    start: int
    """Which of the sheet's rows it is."""
    headings: list[str]
    """The sheet's own headings."""
    positions: dict[str, int]
    """The position of each column that the sheet has as it stands."""
    parts: dict[str, list[int]] = field(default_factory=dict)
    """The positions of the narrower age groups that add up to a column."""
    total: int | None = None
    """The position of a column of totals, which is checked."""

    def columns_read(self) -> dict[int, str]:
        """The column that each position is read for."""
        read = {position: column for column, position in self.positions.items()}
        for column, positions in self.parts.items():
            read |= dict.fromkeys(positions, column)
        return read


def is_number(cell: CellValue) -> bool:
    """Whether a cell is a number under either decimal mark."""
    return not isinstance(cell, str) or bool(readings(cell, ".,"))


def _named_columns(table: Table) -> dict[str, str]:
    """The columns that are found by name, as age groups are not, under their plain headings."""
    names = list(table.readable)
    if table.age_columns:
        names = [name for name in names if not age_group(name)]
    return {plain_heading(name): name for name in names}


def _our_headings(table: Table, cells: list[CellValue]) -> list[str]:
    """A row's plain headings, with ours for those that censuses spell otherwise."""
    wanted = _named_columns(table)
    headings = [plain_heading(cell) for cell in cells]
    for ours, others in _OTHER_HEADINGS.items():
        found = [position for position, heading in enumerate(headings) if heading in others]
        if ours in wanted and ours not in headings:
            for position in found:
                headings[position] = ours
    return headings


def _find(table: Table, sheet: Sheet) -> int:
    """The row that has most of a table's headings, there being perhaps a title above it."""
    wanted = set(_named_columns(table))
    matches = [len(wanted.intersection(_our_headings(table, cells))) for _, cells in sheet.rows[:HEADER_WITHIN]]
    return matches.index(max(matches))


def has_header(table: Table, sheet: Sheet) -> bool:
    """Whether a sheet has every heading that a table needs, ages apart."""
    if not sheet.rows:
        return False
    found = _our_headings(table, sheet.rows[_find(table, sheet)][1])
    return all(plain in found for plain, name in _named_columns(table).items() if name in table.columns)


def read_header(table: Table, sheet: Sheet, log: Log) -> Header:
    """Find the header, and account for each of its columns and for what stands above it."""
    if not sheet.rows:
        raise refusal(f"is empty; its header should be {','.join(table.columns)}", Place(sheet.name))
    start = _find(table, sheet)
    number, cells = sheet.rows[start]
    place = Place(sheet.name, number, unit="row")
    wanted = _named_columns(table)
    found = _our_headings(table, cells)
    if "county" in wanted:
        _prefer_county_codes(found, sheet, start, wanted)
    if missing := [name for plain, name in wanted.items() if plain not in found and name in table.columns]:
        raise refusal(f"the header lacks {', '.join(missing)}", place)
    if twice := [name for plain, name in wanted.items() if found.count(plain) > 1]:
        raise refusal(f"the header has {', '.join(twice)} more than once", place)

    headings = ["" if isinstance(cell, Merged) else cell_text(cell) for cell in cells]
    header = Header(start, headings, {name: found.index(plain) for plain, name in wanted.items() if plain in found})
    _refuse_a_second_header(header, sheet)
    if table.age_columns:
        _place_ages(table, header, log, place)
    _account_for_the_rest(table, header, sheet, log)
    _look_above(sheet, start, log)
    return header


def _prefer_county_codes(found: list[str], sheet: Sheet, start: int, wanted: dict[str, str]) -> None:
    """Where ``county`` holds names and ``fips`` stands beside it, the code is the county and the other its name."""
    codes = [position for position, heading in enumerate(found) if heading in _OTHER_HEADINGS["county"]]
    if found.count("county") != 1 or len(codes) != 1:
        return
    names = found.index("county")
    first_row = [cell for _, cells in sheet.rows[start + 1 : start + 2] for cell in cells[names : names + 1]]
    if first_row and not is_number(first_row[0]):
        found[names] = "name" if "name" in wanted and "name" not in found else ""
        found[codes[0]] = "county"


def _refuse_a_second_header(header: Header, sheet: Sheet) -> None:
    """Refuse a first row that has only words where the next has numbers, such as Estimate and Margin."""
    if len(sheet.rows) < header.start + 3:
        return
    (number, first), (_, second) = sheet.rows[header.start + 1 : header.start + 3]
    label = first[0]
    if is_number(label) or age_group(cell_text(label)) or names_a_total(label):
        return
    words = [above for above, below in zip(first, second, strict=False) if above != "" and is_number(below)]
    has_no_label = label == "" or isinstance(label, Merged)
    if (len(words) > 1 or (words and has_no_label)) and not any(map(is_number, first)):
        cause = "this looks like a second header row; keep one row of headings, with a heading for each column"
        raise refusal(cause, Place(sheet.name, number, unit="row"))


def _place_ages(table: Table, header: Header, log: Log, place: Place) -> None:
    """Find the sheet's age groups within each of the table's."""
    others = {at: heading for at, heading in enumerate(header.headings) if at not in header.positions.values()}
    if dates := list(filter(looks_like_a_date, others.values())):
        raise refusal(f"the heading {dates[0]!r} is not an age group; {DATE_HINT}, as in age_5", place)
    positions = [at for at, heading in others.items() if age_group(heading) or _AGE_CODE.fullmatch(heading)]
    labels = [header.headings[position] for position in positions]
    try:
        tiling = tile(labels, table.ages, "column")
    except AgeMisfitError as misfit:
        raise refusal(str(misfit), place) from None

    counts_people = table.counts_people(table.age_columns[0])
    for index, (column, parts) in enumerate(zip(table.age_columns, tiling.parts, strict=True)):
        if len(parts) == 1:
            header.positions[column] = positions[parts[0]]
        elif counts_people:
            header.parts[column] = [positions[part] for part in parts]
        else:
            narrower = ", ".join(labels[part] for part in parts)
            raise refusal(f"rates cannot be added up: give one for {table.ages.name(index)}, not {narrower}", place)
    if tiling.outside and counts_people:
        lost = ", ".join(labels[part] for part in tiling.outside)
        log.error(f"the people in {lost} would be lost; this table's age groups are {table.ages}", place)
    for doubt in tiling.doubts.values():
        log.warn(doubt, place)


def summed_columns(table: Table) -> list[str]:
    """The columns that a column of totals would add up: the table's one run of counts, if it has one."""
    runs = [field for field in table.fields if len(field.labels) > 1]
    if len(runs) == 1 and runs[0].unit == "persons":
        return list(runs[0].labels)
    return []


def _account_for_the_rest(table: Table, header: Header, sheet: Sheet, log: Log) -> None:
    """Find a column of totals, and name every other column that is not read."""
    read = header.columns_read()
    body = sheet.rows[header.start + 1 :]
    unread = []
    for position, heading in enumerate(header.headings):
        if position in read:
            continue
        if names_a_total(heading) and header.total is None and summed_columns(table):
            header.total = position
        elif heading:
            unread.append(plain_heading(heading))
            if body:
                number, cells = body[0]
                place = Place(sheet.name, number, unit="row")
                warn_of_a_unit(f"the column {heading}", cells[position : position + 1], log, place)
        elif any(position < len(cells) and cells[position] != "" for _, cells in body):
            unread.append(f"{column_letters(position)} (which has no heading)")
    if unread:
        place = Place(sheet.name, sheet.rows[header.start][0], unit="row")
        log.warn(f"these columns are not read: {', '.join(unread)}", place)


def _look_above(sheet: Sheet, start: int, log: Log) -> None:
    """Warn of figures above the header, and of a title that gives another unit."""
    for number, cells in sheet.rows[:start]:
        place = Place(sheet.name, number, unit="row")
        if sum(map(is_number, cells)) > 1:
            log.warn("this row has figures, but is above the header and is not read", place, kind="above the header")
        else:
            warn_of_a_unit("the title", cells, log, place)


def warn_of_a_unit(what: str, cells: list[CellValue], log: Log, place: Place) -> None:
    """Warn if some text that is not read says that the figures are in thousands."""
    if found := _IN_THOUSANDS.search(" ".join(map(cell_text, cells))):
        log.warn(f"{what} says {found[0]!r}, but the figures are read as they stand", place)
