"""Reading an input with every number very slightly off, each by its own amount, like a dye.

No two dyed numbers are equal. So where one turns up among a program's inputs is where its field went.
"""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.files import FilePath
from legacy_port.cardio.layout import Field
from legacy_port.cardio.reader import CardReader, Record
from legacy_port.cardio.rows import Row, Table
from legacy_port.cardio.tables import Workbook
from legacy_port.errors import InputError
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.runner import Request, decimal_mark

_DYE = 2.0**-44
"""The n-th number read is off by n times this, in proportion."""
_DYED_ZERO = 2.0**-100
"""A zero has no proportion, so it becomes n times this."""


class Dyes:
    """Every number that was read, under its dyed value."""

    def __init__(self) -> None:
        self.read: dict[float, tuple[float, Place]] = {}
        self.spared: dict[Place, tuple[float, str]] = {}
        """Fields that must be whole, such as a count of years, with the value and the card or row of each."""
        self._to_spare: set[Place] = set()

    def dye(self, value: float, place: Place, line: str) -> float:
        """A number as the program is to get it. ``line`` is the whole card or row."""
        if place in self._to_spare:
            self.spared[place] = value, line
            return value
        count = len(self.read) + 1
        dyed = value * (1 + count * _DYE) if value else count * _DYED_ZERO
        self.read[dyed] = value, place
        return dyed

    def spare_those_refused(self, errors: Sequence[str]) -> bool:
        """Leave undyed, next time, each field that drew an error. False if there is no such field."""
        if not errors:
            return False
        # An error begins with its place and a colon, but a file's name may hold a colon too.
        refused = {error[: colon.start()] for error in errors for colon in re.finditer(": ", error)}
        to_spare = {place for _, place in self.read.values() if str(place) in refused}
        if to_spare:
            self._to_spare |= to_spare
            self.read.clear()
        return bool(to_spare)

    def hear(self, record: Record) -> None:
        """Dye the reals of a card, as it is read."""
        for name, span in record.layout.spans.items():
            for item, place in enumerate(record.places(name), span.start):
                if isinstance(value := record.values[item], float):
                    record.values[item] = self.dye(value, place, place.text or "")

    def rows(self, rows: Sequence[Row]) -> list[Row]:
        """Rows of a table that give dyed reals."""
        return [_DyedRow(row.table, row.cells, row.number, row.origin, self) for row in rows]


@dataclass(slots=True)
class _DyedRow(Row):
    """A row whose reals are dyed. Its whole numbers, and the defaults of its empty cells, are not."""

    dyes: Dyes

    def real(self, column: str, default: float | None = None) -> float:
        value = Row.real(self, column, default)
        if self.blank(column):
            return value
        return self.dyes.dye(value, self.place(column), " ".join(map(str, self.cells.values())))

    def reals(self, field: Field, default: float | None = None) -> list[float]:
        return [self.real(column, default) for column in field.labels]

    def integer(self, column: str, default: int | None = None) -> int:
        return Row(self.table, self.cells, self.number, self.origin).integer(column, default)


class _DyedWorkbook(Workbook):
    dyes: Dyes

    def rows(self, table: Table) -> list[Row]:
        return self.dyes.rows(super().rows(table))

    def columns(self, table: Table) -> None:
        """Only numbers that are read by row can be dyed."""


@dataclass(frozen=True)
class DyedContext(Context):
    """A context in which the tables that a program's options name are dyed too."""

    dyes: Dyes | None = None

    def read_table(self, path: FilePath, table: Table) -> list[Row]:
        assert self.dyes
        return self.dyes.rows(super().read_table(path, table))


def read_dyed(program: Program[Any], request: Request, context: Context, dyes: Dyes) -> Any:
    """The inputs, with as many fields dyed as the program will take. None if it takes none.

    A program refuses a dyed count of years, say, since it is not whole. It is then asked again with that field spared.
    """
    while True:
        log = Log("collect")
        inputs = None
        try:
            if isinstance(request.source, str | os.PathLike):
                book = _DyedWorkbook(request.source, log, decimal_mark(request), request.encoding)
                book.dyes = dyes
                inputs = program.from_tables(book)
            elif request.source is not None:
                inputs = program.read(CardReader(request.source, context.machine, log, listener=dyes.hear))
        except InputError as error:
            log.error(str(error))
        if not dyes.spare_those_refused(log.texts("error")):
            return inputs
