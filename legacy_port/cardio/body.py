"""The rows under a table's header. Each is read whole and in its place, or is refused."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import TypeAlias

from legacy_port.cardio.cells import CellValue, Merged, cell_text, plain_name
from legacy_port.cardio.decimal_marks import MarkedCell, choose_marks
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.headers import Header, is_number, read_header, summed_columns, warn_of_a_unit
from legacy_port.cardio.numerals import readings, spell
from legacy_port.cardio.rows import TEXT_COLUMNS, Origin, Row, Table, label_value, plain_numbers, unmerged
from legacy_port.cardio.sheets import Sheet
from legacy_port.cardio.totals import agrees

Lines: TypeAlias = list[tuple[int, list[CellValue]]]

_FOOTNOTE = re.compile(r"(sources?|notes?|footnotes?|suggested citation|release date)\b|[*#]", re.IGNORECASE)


def read_rows(sheet: Sheet, table: Table, log: Log, decimal: str | None = None) -> list[Row]:
    """The rows of a sheet, read as a table of this kind. ``decimal`` is the decimal mark, if the user gave it."""
    header = read_header(table, sheet, log)
    lines = lines_of_figures(sheet, header, log)
    origin = origin_of(sheet, header, decimal or marks_of(lines, header, table, sheet, log), log)

    # This loop runs for every row of a nation's tables, and so is written for speed.
    labels = [column for column in header.positions if column in TEXT_COLUMNS or column in table.key_columns]
    blanks: dict[str, CellValue] = dict.fromkeys(table.readable, "")
    rows = []
    for number, cells in lines:
        cells = cells + [""] * (len(header.headings) - len(cells))
        row = Row(table, blanks.copy(), number, origin)
        row.cells.update(zip(header.positions, map(cells.__getitem__, header.positions.values()), strict=True))
        if not sheet.delimiter:
            row.cells.update({column: unmerged(row.cells[column]) for column in labels})
        for column, positions in header.parts.items():
            row.cells[column] = _sum_of_parts(row, cells, positions, header)
        if header.total is not None:
            _check_total(row, cells[header.total], header.headings[header.total])
        rows.append(row)
    if not (rows or table.optional):
        raise refusal("there are no rows under the header", Place(sheet.name))
    return _without_repeats(rows, table, header)


def lines_of_figures(sheet: Sheet, header: Header, log: Log) -> Lines:
    """The lines between the header and any footnotes, less those that do not fit the header."""
    lines = _without_footnotes(sheet.rows[header.start + 1 :], header, sheet.name, log)
    return _lines_that_fit(lines, header, sheet, log)


def marks_of(lines: Lines, header: Header, table: Table, sheet: Sheet, log: Log) -> str:
    """The decimal marks that a table's own figures allow."""
    return choose_marks(_figures(lines, header, table), sheet.delimiter, sheet.name, log)


def origin_of(sheet: Sheet, header: Header, marks: str, log: Log) -> Origin:
    """What the rows of a sheet have in common."""
    own_headings = {
        column: header.headings[position]
        for column, position in header.positions.items()
        if plain_name(header.headings[position]) != plain_name(column)
    }
    for column, positions in header.parts.items():
        own_headings[column] = f"{header.headings[positions[0]]} to {header.headings[positions[-1]]}, added up"
    return Origin(sheet.name, own_headings, marks, log)


def _without_footnotes(lines: Lines, header: Header, file: str, log: Log) -> Lines:
    """The lines down to any notes at the foot, which begin with a word such as Source and hold no figures."""
    end = len(lines)
    for index in reversed(range(len(lines))):
        cells = [cell for cell in lines[index][1] if cell != "" and not isinstance(cell, Merged)]
        if len(header.headings) < 2 or len(cells) >= len(header.headings) or any(map(is_number, cells)):
            break
        if cells and _FOOTNOTE.match(cell_text(cells[0])):
            end = index
        elif len(cells) > 1:
            break
    if end < len(lines):
        log.warn("the notes from here on are not read", Place(file, lines[end][0], unit="row"))
    for number, cells in lines[end:]:
        warn_of_a_unit("the note", cells, log, Place(file, number, unit="row"))
    return lines[:end]


def _lines_that_fit(lines: Lines, header: Header, sheet: Sheet, log: Log) -> Lines:
    """The lines whose cells are under their headings. A cell too few or too many would shift its neighbours."""
    width = len(header.headings)
    typed = [sheet.typed_widths.get(number, len(cells)) for number, cells in lines]
    if all(count == width for count in typed):
        return lines
    needed = _last_column_of_figures(lines, header) + 1
    usual = max([width, *(count for count, _ in Counter(typed).most_common(1))])
    kept = []
    for (number, cells), count in zip(lines, typed, strict=True):
        place = Place(sheet.name, number, unit="row")
        spills = count > usual and len(cells) == width and is_number(cells[-1]) and _ends_in_words(header)
        if len(cells) > width or spills:
            cause = f"{max(len(cells), width + 1)} cells under {width} headings"
            log.error(f"{cause}; is there a comma in a number, or a column without a heading?", place)
        elif sheet.delimiter and count < needed:
            cause = f"the row is short: it has {count} cells under {width} headings"
            log.error(f"{cause}, and nothing for {header.headings[needed - 1]}; is a cell left out?", place)
        else:
            kept.append((number, cells))
    return kept


def _ends_in_words(header: Header) -> bool:
    """Whether the last column is one in which a stray number would pass unseen."""
    last = header.columns_read().get(len(header.headings) - 1)
    return last is None or last in TEXT_COLUMNS


def _last_column_of_figures(lines: Lines, header: Header) -> int:
    """Its position. Only remarks, which come after it, may be left off the end of a row."""
    read = [position for position, column in header.columns_read().items() if column not in TEXT_COLUMNS]
    last = max(read, default=0)
    for position in range(last + 1, len(header.headings)):
        if any(position < len(cells) and is_number(cells[position]) for _, cells in lines):
            last = position
    return last


def _figures(lines: Lines, header: Header, table: Table) -> Iterator[MarkedCell]:
    """The cells that can show the decimal mark: those with a point or a comma, in columns of figures that are read."""
    read = {position: column for position, column in header.columns_read().items() if column not in TEXT_COLUMNS}
    for number, cells in lines:
        text = "".join([cell for cell in cells if isinstance(cell, str)])
        if "." not in text and "," not in text:
            continue
        for position, cell in enumerate(cells):
            if position in read and isinstance(cell, str) and ("." in cell or "," in cell):
                yield MarkedCell(cell, number, header.headings[position], table.counts_people(read[position]))


def _sum_of_parts(row: Row, cells: list[CellValue], positions: list[int], header: Header) -> CellValue:
    """The people in some narrower age groups. The sum is empty only if they all are."""
    parts = [cells[position] for position in positions]
    if (numbers := plain_numbers(parts)) and min(numbers) >= 0:
        return sum(numbers)
    if all(part == "" for part in parts):
        return ""
    people = 0.0
    for position in positions:
        part = row.parse(cells[position], header.headings[position], "persons")
        if part < 0:
            row.log.warn(f"{part:g} people is fewer than none", row.place(header.headings[position]), kind="negative")
        people += part
    return people


def _check_total(row: Row, stated: CellValue, heading: str) -> None:
    """Warn if a row's own total is not its sum. Cells that are no numbers are reported when they are read."""
    values = []
    for cell in (stated, *(row.cells[column] for column in summed_columns(row.table))):
        found = readings(cell, row.origin.marks) if isinstance(cell, str) else [cell]
        if len(found) != 1:
            return
        values.append(found[0])
    total, *parts = values
    if not agrees(total, parts):
        cause = f"the total is {spell(total)}, but the figures that are read add up to {sum(parts):.10g}"
        row.log.warn(cause, row.place(heading), kind="total")


def _without_repeats(rows: list[Row], table: Table, header: Header) -> list[Row]:
    """The rows, less each whose keys have the values of an earlier one's, which is an error."""
    if not table.keys:
        return rows
    earlier: dict[tuple[CellValue, ...], Row] = {}
    for row in rows:
        key = tuple([_key_value(row, column) for column in table.key_columns])
        first = earlier.setdefault(key, row)
        if first is not row:
            spelled = ", ".join(cell_text(first.cells[name]) for name in table.key_columns if not first.blank(name))
            cause = f"repeats row {first.number} ({spelled or 'which has no label either'})"
            if "age" in table.key_columns and row.cells["age"] != first.cells["age"]:
                cause = f"the age group {row.text('age')!r} overlaps or {cause}"
            elif len(header.columns_read()) < len(header.headings):
                cause += "; keep only the rows for one area and year"
            row.log.error(cause, row.place())
    return list(earlier.values())


def _key_value(row: Row, column: str) -> CellValue:
    cell = row.cells[column]
    if row.origin.marks != "." and column not in TEXT_COLUMNS and isinstance(cell, str) and not cell.isdigit():
        found = readings(cell, row.origin.marks)
        if len(found) == 1:
            return found[0]
    return label_value(cell, column)
