"""A kind of table, and one row of it, whose cells are read as text, choices or numbers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from legacy_port.cardio.cells import CellValue, Merged, Unreadable, cell_text, plain_name
from legacy_port.cardio.diagnostics import Log, Place, suggestion
from legacy_port.cardio.layout import Field
from legacy_port.cardio.numerals import parse_number, readings, spell
from legacy_port.phrases import quoted

if TYPE_CHECKING:
    from legacy_port.cardio.ages import Ages

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
TABLE_SUFFIXES = (".csv", ".tsv", *WORKBOOK_SUFFIXES)
OTHER_SPREADSHEETS = (".xls", ".xlsb", ".ods", ".fods", ".numbers")
"""These are not read, but are known for what they are."""

TEXT_COLUMNS = frozenset(
    {"area", "industry", "mark", "meaning", "name", "note", "occupation", "pattern", "race", "scenario", "sector"}
    | {"sex", "size", "skill", "source", "status", "variable", "worksheets"}
)
"""The columns that hold words, in every table that has them. All others hold figures."""

_SEXES = {
    **dict.fromkeys(("male", "males", "men", "m"), "male"),
    **dict.fromkeys(("female", "females", "women", "f"), "female"),
}
_OTHER_SPELLINGS = _SEXES | {"non_white": "nonwhite", "nonnative": "non_native"}
_WORDS_FOR_ALL = ("all", "both", "both_sexes", "total", "all_races")
_FINITE_DIGITS = 300
"""A whole number with fewer digits than this does not overflow."""


@dataclass(frozen=True, eq=False)
class Table:
    """A kind of table. A field with labels takes one column for each label.

    Labels such as ``age_0`` and ``age_5`` are age groups, for which a file may have its own.
    """

    name: str
    title: str
    fields: tuple[Field, ...]
    keys: int = 0
    """How many leading columns tell one row from another. A row that repeats them is refused."""
    optional: bool = False
    """Whether the table may be left out."""
    extras: tuple[Field, ...] = ()
    """Columns that are read if they are there, are blank if not, and are never exported."""
    oldest: int | None = None
    """The age at which its last column of ages ends, unless that group is open."""

    @cached_property
    def columns(self) -> dict[str, Field]:
        """Each column's heading, and the field that it belongs to."""
        return {heading: field for field in self.fields for heading in field.labels or (field.name,)}

    @cached_property
    def readable(self) -> dict[str, Field]:
        """``columns``, and the extras."""
        return self.columns | Table(self.name, self.title, self.extras).columns

    @cached_property
    def key_columns(self) -> list[str]:
        """The columns that tell one row from another."""
        return list(self.columns)[: self.keys]

    @cached_property
    def age_columns(self) -> list[str]:
        """The columns that are age groups."""
        return [
            column for column in self.columns if column.startswith("age_") and column.removeprefix("age_").isdigit()
        ]

    @cached_property
    def ages(self) -> "Ages":
        """The groups of ``age_columns``."""
        from legacy_port.cardio.ages import Ages

        return Ages([int(column.removeprefix("age_")) for column in self.age_columns], self.oldest)

    def counts_people(self, column: str) -> bool:
        """Whether a column's figures can be added up, as rates cannot."""
        return self.readable[column].unit == "persons"


@lru_cache(maxsize=4096)
def label_value(cell: CellValue, column: str) -> CellValue:
    """What a key or a choice means, however it is spelt: 3 for ``3.0``, male for ``Males``, 5 for the age ``5-9``."""
    from legacy_port.cardio.ages import age_group

    if not isinstance(cell, str):
        return plain_name(cell) if column in TEXT_COLUMNS else cell
    if column == "age" and (group := age_group(cell)):
        return group.first
    if column not in TEXT_COLUMNS and (number := parse_number(cell, ".")) is not None:
        return number
    name = plain_name(cell)
    if column in ("sex", "race"):
        return "all" if name in _WORDS_FOR_ALL else _OTHER_SPELLINGS.get(name, name)
    return name


def plain_heading(cell: CellValue) -> str:
    """A heading, whatever its case and spacing, with ``Males`` or ``men`` as ``male``."""
    return "_".join(_SEXES.get(word, word) if len(word) > 1 else word for word in plain_name(cell).split("_"))


@lru_cache(maxsize=256)
def _choice_indexes(choices: tuple[str, ...], column: str) -> dict[CellValue, int]:
    return {label_value(choice, column): index for index, choice in enumerate(choices)}


@dataclass(frozen=True)
class Origin:
    """What the rows of one file have in common."""

    file: str
    headings: Mapping[str, str]
    """The file's own heading for a column, where that is not ours."""
    marks: str
    """The decimal marks that the file may be using."""
    log: Log
    numbers: Mapping[str, int] | None = None
    """The file's row for each cell that was brought from another row."""


@dataclass(slots=True)
class Row:
    """One row. A cell that is not what is asked for is an error of the log, and then zero."""

    table: Table
    cells: dict[str, CellValue]
    number: int
    origin: Origin

    @property
    def log(self) -> Log:
        """Where the row's problems go."""
        return self.origin.log

    def place(self, column: str | None = None) -> Place:
        """Where the row, or one of its cells, lies."""
        if column is None:
            return Place(self.origin.file, self.number, unit="row")
        heading = self.origin.headings.get(column, column)
        number = (self.origin.numbers or {}).get(column, self.number)
        return Place(self.origin.file, number, field=f"column {heading}", unit="row")

    def blank(self, column: str) -> bool:
        """Whether a cell is empty."""
        return self.cells[column] == ""

    def text(self, column: str) -> str:
        """A cell as text."""
        cell = self.cells[column]
        if isinstance(cell, Unreadable):
            self.log.error(f"the cell is {cell[1:-1]}", self.place(column))
        return cell_text(cell)

    def choice(self, column: str, choices: Sequence[str]) -> int:
        """Which of ``choices`` a cell names, however it is spelt."""
        index = _choice_indexes(tuple(choices), column).get(label_value(self.cells[column], column))
        if index is not None and (column != "age" or self._spans_just(choices, index)):
            return index
        text = self.text(column)
        self.log.error(f"{text!r} is not known{suggestion(text, choices)}", self.place(column))
        return 0

    def _spans_just(self, firsts: Sequence[str], index: int) -> bool:
        """Whether the row's age is just one of the groups that begin at ``firsts``, the last of which is open."""
        from legacy_port.cardio.ages import Ages, age_group

        group = age_group(self.text("age"))
        if group is None or (group.last is None and not group.open):
            return True
        return group.last == Ages([int(first) for first in firsts]).last(index)

    def real(self, column: str, default: float | None = None) -> float:
        """A cell as a number. An empty cell is ``default``, or an error if there is none."""
        cell = self.cells[column]
        if cell == "" and default is not None:
            return default
        field = self.table.readable[column]
        value = self.parse(cell, column, field.unit)
        if field.is_implausible(value):
            field.check(value, self.log, lambda: self.place(column))
        return value

    def integer(self, column: str, default: int | None = None) -> int:
        """A cell as a whole number."""
        value = self.real(column, default)
        if value != int(value) or abs(value) > 2**53:
            self.log.error(f"{self.text(column)} is not a whole number of 15 digits or fewer", self.place(column))
            return 0
        return int(value)

    def reals(self, field: Field, default: float | None = None) -> list[float]:
        """The numbers in a field's columns."""
        values = plain_numbers([self.cells[column] for column in field.labels])
        if values and not field.is_implausible(min(values)) and not field.is_implausible(max(values)):
            return values
        return [self.real(column, default) for column in field.labels]

    def parse(self, cell: CellValue, heading: str, unit: str = "") -> float:
        """The number in a cell of this row, which lies under ``heading``."""
        if not isinstance(cell, str):
            return cell
        if cell.isdigit() and cell.isascii() and len(cell) < _FINITE_DIGITS:
            return float(cell)
        found = readings(cell, self.origin.marks)
        if len(found) == 1:
            return found[0]
        if found:
            either = " or ".join(map(spell, found))
            cause = f"{cell!r} may be {either}, and the tables do not settle it; give --decimal point or comma"
        elif not cell:
            cause = "the cell is empty; type 0 if zero is meant"
        elif isinstance(cell, Unreadable):
            cause = f"the cell is {cell[1:-1]}"
        elif unit:
            cause = f"{quoted(cell)} is not a number (the unit is {unit})"
        else:
            cause = f"{quoted(cell)} is not a number"
        self.log.error(cause, self.place(heading))
        return 0.0


def plain_numbers(cells: Sequence[CellValue]) -> list[float] | None:
    """The numbers in cells that are all numbers or plain digits, as nearly all of a big table's are. Otherwise None."""
    texts = [cell for cell in cells if isinstance(cell, str)]
    digits = "".join(texts)
    if texts and not (digits.isdigit() and digits.isascii() and all(texts) and len(digits) < _FINITE_DIGITS):
        return None
    return list(map(float, cells))


def unmerged(cell: CellValue) -> CellValue:
    """A label that is merged down several rows, as it applies to each. Any other cell stays as it is."""
    return cell.value if isinstance(cell, Merged) and cell.from_above else cell
