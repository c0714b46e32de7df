"""A table that has a column for each age group, from a file that has a row for each."""

from dataclasses import replace

from legacy_port.cardio.age_rows import rows_by_age
from legacy_port.cardio.body import read_rows
from legacy_port.cardio.cells import CellValue, cell_text
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.headers import has_header
from legacy_port.cardio.layout import Field
from legacy_port.cardio.rows import Row, Table, label_value
from legacy_port.cardio.sheets import Sheet

_AGE = Field("age", "the age group")


def long_form(table: Table, sheet: Sheet) -> Table | None:
    """The table as the sheet has it, if that is its keys, a column ``age`` and one column of figures."""
    if not table.age_columns or list(table.columns) != [*table.key_columns, *table.age_columns]:
        return None
    *keys, figures = table.fields
    by_age = replace(table, fields=(*keys, _AGE), keys=table.keys + 1)
    if not has_header(by_age, sheet):
        return None
    headings = list(dict.fromkeys((table.name, figures.name, "value", "count")))
    forms = [replace(by_age, fields=(*by_age.fields, replace(figures, name=name, labels=()))) for name in headings]
    found = [form for form in forms if has_header(form, sheet)]
    if len(found) != 1:
        cause = f"has its ages in rows, so it needs just one column of figures, headed {table.name} or value"
        raise refusal(f"{cause}; 'deck import' reads other shapes", Place(sheet.name))
    return found[0]


def read_either_way(sheet: Sheet, table: Table, log: Log, decimal: str | None) -> list[Row]:
    """The rows of a table, whether the sheet has its ages across or down."""
    long_table = long_form(table, sheet)
    if long_table is None:
        return read_rows(sheet, table, log, decimal)
    groups: dict[tuple[CellValue, ...], list[Row]] = {}
    for row in read_rows(sheet, long_table, log, decimal):
        key = tuple(label_value(row.cells[column], column) for column in table.key_columns)
        groups.setdefault(key, []).append(row)
    rows = []
    for group in groups.values():
        whose = ", ".join(cell_text(group[0].cells[column]) for column in table.key_columns)
        if by_age := rows_by_age(group, table.ages.firsts, whose, alike=table.key_columns, oldest=table.oldest):
            rows.append(_side_by_side(by_age, table))
    return rows


def _side_by_side(by_age: list[Row], table: Table) -> Row:
    """One row with the figure of each of these. Each cell keeps its own place in the file."""
    first = by_age[0]
    figures = first.table.fields[-1].name
    cells = {column: first.cells[column] for column in table.readable if column not in table.age_columns}
    headings = dict(first.origin.headings)
    numbers = {}
    for column, row in zip(table.age_columns, by_age, strict=True):
        cells[column] = row.cells[figures]
        headings[column] = row.origin.headings.get(figures, figures)
        numbers[column] = row.number
    return Row(table, cells, first.number, replace(first.origin, headings=headings, numbers=numbers))
