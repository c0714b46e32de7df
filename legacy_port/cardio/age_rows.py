"""Tables with a row for each age group, regrouped into a program's own groups."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from legacy_port.cardio.ages import AgeMisfitError, Ages, tile
from legacy_port.cardio.cells import CellValue
from legacy_port.cardio.diagnostics import Place, refusal
from legacy_port.cardio.rows import TEXT_COLUMNS, Row
from legacy_port.cardio.totals import agrees, names_a_total


def rows_by_age(
    rows: Sequence[Row], firsts: Sequence[int], whose: str = "", alike: Collection[str] = (), oldest: int | None = None
) -> list[Row]:
    """One row for each of the groups that begin at ``firsts``, from rows that have a column ``age``.

    People in narrower groups are added up. Rates cannot be, but those in the columns ``alike`` are taken if the
    narrower groups agree. A row of totals is checked and left out. ``whose`` names the rows in messages, if they are
    only some of a table's. When errors are being collected, rows that do not fit give an empty list.
    ``oldest`` is the age at which the last group ends, unless it is open.
    """
    if not rows:
        return []
    ages = Ages(firsts, oldest)
    log = rows[0].log
    totals = [row for row in rows if names_a_total(row.cells["age"])]
    groups = [row for row in rows if not names_a_total(row.cells["age"])]
    try:
        tiling = tile([row.text("age") for row in groups], ages)
        if tiling.outside:
            raise AgeMisfitError(f"this row would be lost; the table's age groups are {ages}", tiling.outside[0])
    except AgeMisfitError as misfit:
        if misfit.position is not None:
            place = groups[misfit.position].place("age")
        else:
            place = Place(rows[0].origin.file, field=whose or None)
        if log.errors != "collect":  # with --keep-going too: there is no population to go on with
            raise refusal(str(misfit), place) from None
        log.error(str(misfit), place)
        return []
    for position, doubt in tiling.doubts.items():
        log.warn(doubt, groups[position].place("age"))
    for total in totals:
        _check_total(total, groups)
    return [
        _joined([groups[position] for position in parts], ages.name(index), alike)
        for index, parts in enumerate(tiling.parts)
    ]


def _figure_columns(row: Row) -> list[str]:
    return [column for column in row.table.columns if column != "age" and column not in TEXT_COLUMNS]


def _check_total(total: Row, groups: Sequence[Row]) -> None:
    for column in _figure_columns(total):
        if total.table.counts_people(column) and not total.blank(column):
            parts = [row.real(column) for row in groups]
            if not agrees(total.real(column), parts):
                cause = f"the total is {total.text(column)}, but the age groups add up to {sum(parts):.10g}"
                total.log.error(cause, total.place(column))


def _joined(parts: Sequence[Row], group: str, alike: Collection[str]) -> Row:
    """One row for some narrower groups, which lies where the first of them does."""
    first = parts[0]
    if len(parts) == 1:
        return first
    cells: dict[str, CellValue] = dict(first.cells)
    headings = dict(first.origin.headings)
    for column in _figure_columns(first):
        if first.table.counts_people(column):
            cells[column] = sum(row.real(column) for row in parts)
            ages = f"{first.text('age')} to {parts[-1].text('age')}"
            headings[column] = f"{headings.get(column, column)}, added up for ages {ages}"
            continue
        rates = {row.real(column) for row in parts if not row.blank(column)}
        if rates and (column not in alike or len(rates) > 1):
            narrower = ", ".join(row.text("age") for row in parts)
            first.log.error(f"rates cannot be added up: give one for {group}, not {narrower}", first.place(column))
        elif rates:
            cells[column] = rates.pop()
    return replace(first, cells=cells, origin=replace(first.origin, headings=headings))
