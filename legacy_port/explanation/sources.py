"""Where each input came from: a card and its columns, a table's cell, a setting, or the program itself.

No reader keeps such a record, so that ordinary runs pay nothing for it. In its place the input is read a second time
with every number very slightly off, each by its own amount, like a dye. Where a dyed number turns up among the inputs
is where that field went.
"""

import math
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.deck import Deck
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.files import FilePath, display_name
from legacy_port.cardio.layout import Field
from legacy_port.cardio.namelist import REPLACES, Assignment
from legacy_port.cardio.reader import CardReader, Record
from legacy_port.cardio.rows import Row, Table
from legacy_port.cardio.tables import Workbook
from legacy_port.errors import InputError
from legacy_port.explanation.numbers import Given
from legacy_port.explanation.recorder import arrays_in
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.program import Guess, Program
from legacy_port.programs.core.runner import Request, apply_settings, decimal_mark, make_context

_DYE = 2.0**-44
"""The n-th number read is off by n times this, in proportion."""
_DYED_ZERO = 2.0**-100


class Source(NamedTuple):
    """Where an input came from. ``place`` is given if it is one field of a file, just as it was read."""

    words: str
    file: str = ""
    place: Place | None = None
    is_default: bool = False
    is_setting: bool = False
    guess: Guess | None = None
    """For a setting whose namelist says that it is estimated."""


class _Dyes:
    """Every number that was read, under its dyed value."""

    def __init__(self) -> None:
        self.read: dict[float, tuple[float, Place]] = {}
        self.spared: dict[Place, tuple[float, str]] = {}
        """Fields that must be whole, such as a count of years, with the value and the card or row of each."""
        self._to_spare: set[Place] = set()

    def dye(self, value: float, place: Place, line: str) -> float:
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
    dyes: _Dyes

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
    dyes: _Dyes

    def rows(self, table: Table) -> list[Row]:
        return self.dyes.rows(super().rows(table))

    def columns(self, table: Table) -> None:
        """Only numbers that are read by row can be dyed."""


@dataclass(frozen=True)
class _DyedContext(Context):
    dyes: _Dyes | None = None

    def read_table(self, path: FilePath, table: Table) -> list[Row]:
        assert self.dyes
        return self.dyes.rows(super().read_table(path, table))


class Sources:
    """The sources of one run's inputs. ``values`` are its arrays of inputs, as ``arrays_in`` finds them."""

    def __init__(self, program: Program[Any], request: Request, bundled: bool, values: Sequence[Floats]) -> None:
        self._program, self._values = program, values
        self._file = request.source.name if isinstance(request.source, Deck) else display_name(request.source or "")
        self._dyes = _Dyes()
        self._settings: dict[tuple[str, int], Assignment] = {}
        self._before_mending: list[Floats] = []
        self._dyed: list[Floats] = []
        context = make_context(program, request, Log("collect"), bundled=bundled)
        inputs = self._read_dyed(request, context)
        if inputs is None:  # only the file can be named
            return
        self._before_mending = [array.flatten() for array, _ in arrays_in(inputs)]
        program.mend(inputs, _DyedContext(**vars(context), dyes=self._dyes))
        self._dyed = [array.flatten() for array, _ in arrays_in(inputs)]
        self._find_settings(inputs, request, context)

    def _read_dyed(self, request: Request, context: Context) -> Any:
        """The inputs, with as many fields dyed as the program will take. None if it takes none."""
        while True:
            log, inputs = Log("collect"), None
            try:
                if isinstance(request.source, str | os.PathLike):
                    book = _DyedWorkbook(request.source, log, decimal_mark(request), request.encoding)
                    book.dyes = self._dyes
                    inputs = self._program.from_tables(book)
                elif request.source is not None:
                    reader = CardReader(request.source, context.machine, log, listener=self._dyes.hear)
                    inputs = self._program.read(reader)
            except InputError as error:
                log.error(str(error))
            if not self._dyes.spare_those_refused(log.texts("error")):
                return inputs

    def _find_settings(self, inputs: Any, request: Request, context: Context) -> None:
        """Make each assignment on an array that holds nothing, and see which elements it fills."""
        parameters = self._program.parameters(inputs)
        for assignment in request.settings:
            name = assignment.name.upper()
            values = parameters[name].values
            before = values.copy()
            values[...] = np.nan
            apply_settings(self._program, inputs, replace(request, settings=[assignment]), context)
            for position in np.flatnonzero(~np.isnan(values.ravel(order="F"))).tolist():
                self._settings[name, position] = assignment
            values[...] = before

    def of(self, given: Given) -> Source:
        """Where an input came from."""
        if setting := self._settings.get((given.parameter, given.position)):
            guess = None
            if setting.basis:  # it is from calibrate
                guess = Guess(setting.name, setting.basis, setting.how.partition(REPLACES)[0].rstrip(". "))
            return Source(str(setting.place), setting.place.file, is_setting=True, guess=guess)
        same_shape = [len(dyed) for dyed in self._dyed] == [values.size for values in self._values]
        if not (same_shape and self._dyes.read):
            return Source(self._file, self._file)

        value = self._values[given.array].flat[given.index]
        dyed = self._dyed[given.array][given.index]
        read, place = self._dyes.read.get(dyed, (None, None))
        if place and read == value:
            return Source(str(place), place.file, place)
        for place, (read, line) in self._dyes.spared.items():
            if read == value and given.parameter in line.upper().split():
                return Source(str(place), place.file, place)
        if dyed != value and not math.isnan(value):
            return Source(f"worked out from {self._file}", self._file)
        before = self._before_mending[given.array]
        if len(before) != len(self._dyed[given.array]) or (before[given.index] != dyed and not math.isnan(dyed)):
            return Source(f"{self._program.defaults_from}, as a fix or an option changes it")
        return Source(self._program.defaults_from, is_default=True)
