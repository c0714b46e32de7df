"""The inputs as tables."""

from typing import Any

from legacy_port.cardio.diagnostics import Place, suggestion
from legacy_port.cardio.layout import Field
from legacy_port.cardio.tables import Contents, Row, Table, Workbook
from legacy_port.programs.pnw_demographic.cards import AGE_COLUMNS
from legacy_port.programs.pnw_demographic.inputs import MARKS, SHAPES, Entries, Entry, Inputs
from legacy_port.programs.pnw_demographic.variables import BY_AGE, BY_SIZE, GIVEN, ONE, SERIES, SIZES

_TITLE = "TITLE"
_CONSTANTS = {
    shape: [name for name in SHAPES if SHAPES[name] == shape and name not in SERIES] for shape in (ONE, BY_AGE, BY_SIZE)
}
_YEAR = Field("year", "the date; 1960.25 is a quarter after 1960", "calendar year")
_AGES = Field("values", "for the adults from each age", labels=AGE_COLUMNS)
_PROVENANCE = (
    Field("mark", "printed (in the report), derived (from its figures), assumed, or empty"),
    Field("source", "where the row comes from"),
)
_MEANING = Field("meaning", "what the row is, with its unit; not read")


def _named(name: str, title: str, shape: tuple[int, ...], *fields: Field) -> Table:
    names = _CONSTANTS[shape]
    if shape == ONE:
        names = [_TITLE, *names]
    return Table(name, title, (Field("name", ", ".join(names)), *fields, *_PROVENANCE, _MEANING))


_SIZE = Field("size", ", ".join(SIZES))
_TABLE_OF_SHAPE = {
    ONE: _named("constants", "the title, the years and the single numbers", ONE, Field("value", "in the row's unit")),
    BY_AGE: _named("by_age", "shares and rates by age", BY_AGE, _AGES),
    BY_SIZE: _named("by_size", "shares and rates by age and size of household", BY_SIZE, _SIZE, _AGES),
}
_TABLE_OF_SERIES = {
    "JOBS": Table(
        "jobs",
        "JOBS by date; not used if there is a target",
        (_YEAR, Field("jobs", GIVEN["JOBS"].meaning, "jobs"), *_PROVENANCE),
        optional=True,
    ),
    "DLFLP": Table("female_participation", "DLFLP by date, as shares", (_YEAR, _AGES, *_PROVENANCE)),
    "TARGET": Table(
        "target",
        "TARGET by date; if it has rows, the jobs are solved for",
        (_YEAR, Field("population", GIVEN["TARGET"].meaning, "persons"), *_PROVENANCE),
        optional=True,
    ),
}
TABLES = (*_TABLE_OF_SHAPE.values(), *_TABLE_OF_SERIES.values())


def _add(entries: Entries, row: Row, name: str, key: float) -> None:
    columns = AGE_COLUMNS
    if SHAPES[name] == ONE:
        columns = (row.table.fields[1].name,)
    mark = ""
    if not row.blank("mark"):
        mark = MARKS[row.choice("mark", MARKS)]
    entry = Entry(name, key, [row.real(column) for column in columns], mark, row.text("source"))
    entries.add(entry, lambda index: row.place(columns[index]))


def from_tables(book: Workbook) -> Inputs:
    """Read the tables."""
    entries = Entries(Place(str(book.path)), book.log)
    for shape, table in _TABLE_OF_SHAPE.items():
        for row in book.rows(table):
            name = row.text("name").strip().upper()
            if shape == ONE and name == _TITLE:
                entries.title = row.text("value")
            elif name in _CONSTANTS[shape] and shape == BY_SIZE:
                _add(entries, row, name, row.choice("size", SIZES) + 1)
            elif name in _CONSTANTS[shape]:
                _add(entries, row, name, 0)
            else:
                cause = f"{name!r} does not belong in this table{suggestion(name, _CONSTANTS[shape])}"
                book.log.error(cause, row.place("name"))
    for name, table in _TABLE_OF_SERIES.items():
        for row in book.rows(table):
            _add(entries, row, name, row.real("year"))
    return entries.inputs()


def to_tables(inputs: Inputs) -> Contents:
    """Make the tables. The target's has no rows unless there is one."""
    rows: dict[Table, list[list[Any]]] = {table: [] for table in TABLES}
    rows[_TABLE_OF_SHAPE[ONE]].append([_TITLE, inputs.title, "", "", "printed at the head of each page"])
    for name, key, *rest in inputs.entries():
        if name in SERIES:
            rows[_TABLE_OF_SERIES[name]].append([key, *rest])
        else:
            size = []
            if key:
                size.append(SIZES[int(key) - 1])
            meaning = f"{GIVEN[name].meaning} ({GIVEN[name].unit})"
            rows[_TABLE_OF_SHAPE[SHAPES[name]]].append([name, *size, *rest, meaning])
    return rows
