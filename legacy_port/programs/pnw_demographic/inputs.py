"""What a run starts from. Cards and tables both hold entries: a value or a row of values, with its provenance."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from legacy_port import limits
from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.numerals import spell
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.pnw_demographic.variables import (
    BY_SIZE,
    CONSTANTS,
    DATE,
    DATES,
    GIVEN,
    ONE,
    SERIES,
    SIZES,
)

PRINTED, DERIVED, ASSUMED = MARKS = ("printed", "derived", "assumed")
SHAPES = {date.name: ONE for date in DATES} | CONSTANTS.shapes | SERIES
"""Every name that can be given."""


class Entry(NamedTuple):
    """One card, or one row of a table."""

    name: str
    key: float
    """The date in a time-dependent table, the size of household from 1, or else 0."""
    values: Sequence[float]
    """One, or one for each adult age group."""
    mark: str = ""
    source: str = ""

    @property
    def label(self) -> str:
        """What a message calls it."""
        if self.name in SERIES:
            return f"{self.name} for {spell(self.key)}"
        if self.key:
            return f"{self.name} for size {self.key:g} ({SIZES[int(self.key) - 1]})"
        return self.name


def split(vector: Floats, dates: Mapping[str, Sequence[float]]) -> dict[str, Floats]:
    """The time-dependent tables, each (date, column), that follow the constants in a vector of inputs."""
    tables = {}
    start = CONSTANTS.size
    for name, shape in SERIES.items():
        stop = start + len(dates[name]) * math.prod(shape)
        tables[name] = vector[start:stop].reshape(-1, math.prod(shape))
        start = stop
    return tables


def _keys(name: str) -> Sequence[int]:
    """The keys of the entries that make up a constant: one for each size of household, or just 0."""
    if SHAPES[name] == BY_SIZE:
        return range(1, len(SIZES) + 1)
    return (0,)


def _part(values: Floats, key: int) -> Floats:
    """A view of the values of a constant that the entry with this key holds."""
    if key:
        return values[:, key - 1]
    return np.atleast_1d(values)


def _listed(dates: Sequence[float]) -> str:
    spelled = [spell(date) for date in dates]
    if len(dates) < 6:
        return ", ".join(spelled)
    return f"{', '.join(spelled[:4])} ... {spelled[-1]}"


@dataclass
class Inputs:
    """``vector`` holds the constants and then the values of the time-dependent tables."""

    title: str
    start: int
    end: int
    vector: Floats
    dates: dict[str, list[float]]
    """Of each time-dependent table, rising."""
    provenance: dict[tuple[str, float], tuple[str, str]]
    """The mark and source of each entry, by its name and key."""
    source: Place

    def values(self, name: str) -> Floats:
        """A view of a constant, or of a time-dependent table with the date first."""
        if name in SERIES:
            return split(self.vector, self.dates)[name].reshape(-1, *SERIES[name])
        return CONSTANTS.view(self.vector[: CONSTANTS.size], name)

    def entries(self) -> Iterator[Entry]:
        """Everything, in the order of a deck."""
        rows: list[tuple[str, float, Floats | int]] = [("START", 0, self.start), ("END", 0, self.end)]
        for name in (*CONSTANTS.shapes, *SERIES):
            values = self.values(name)
            if name in SERIES:
                rows += [(name, date, row) for date, row in zip(self.dates[name], values, strict=True)]
            else:
                rows += [(name, key, _part(values, key)) for key in _keys(name)]
        for name, key, row in rows:
            yield Entry(name, key, np.ravel(row).tolist(), *self.provenance.get((name, key), ("", "")))

    def setting_of(self, entry: Entry) -> str:
        """What ``--set`` calls the values of an entry."""
        if entry.name in SERIES:
            row = self.dates[entry.name].index(entry.key) + 1
            return f"{entry.name}({row},:)" if SERIES[entry.name] else f"{entry.name}({row})"
        return f"{entry.name}(:,{entry.key:g})" if entry.key else entry.name

    def follow(self, target: Mapping[float, float]) -> None:
        """Replace the target with these populations, by date."""
        self.vector = self.vector[: self.vector.size - len(self.dates["TARGET"])]
        self.dates["TARGET"] = sorted(target)
        self.vector = np.concatenate([self.vector, [target[date] for date in self.dates["TARGET"]]])
        self.provenance = {key: given for key, given in self.provenance.items() if key[0] != "TARGET"}

    def parameters(self) -> dict[str, Parameter]:
        """The constants, and the values of each time-dependent table that the run uses."""
        found = {name: Parameter(GIVEN[name], self.values(name)) for name in CONSTANTS.shapes}
        for name, dates in self.dates.items():
            if not dates or (name == "JOBS" and self.dates["TARGET"]):
                continue
            meaning = f"{GIVEN[name].meaning} in {_listed(dates)}"
            if SERIES[name]:
                meaning += ", by age"
            found[name] = Parameter(replace(GIVEN[name], meaning=meaning), self.values(name))
        return found


@dataclass
class Entries:
    """Collects the entries of a deck or of tables, and makes inputs of them."""

    source: Place
    log: Log
    title: str = ""
    _found: dict[tuple[str, float], tuple[Entry, Callable[[int], Place]]] = field(default_factory=dict)

    def add(self, entry: Entry, place: Callable[[int], Place]) -> None:
        """Take an entry. ``place`` says where each of its values lies."""
        if entry.name in SERIES and DATE.is_implausible(entry.key):
            self.log.warn(f"{entry.name}: {DATE.implausible_warning(entry.key)}", place(0), kind="implausible date")
        for index, value in enumerate(entry.values):
            if GIVEN[entry.name].is_implausible(value):
                self.log.warn(
                    GIVEN[entry.name].implausible_warning(value), place(index), kind=f"implausible {entry.name}"
                )
        if earlier := self._found.get((entry.name, entry.key)):
            first = earlier[1](0)
            self.log.error(f"{entry.label} is already given, in {first.unit} {first.number}", place(0))
        else:
            self._found[entry.name, entry.key] = entry, place

    def inputs(self) -> Inputs:
        """The inputs. A constant that is missing is an error, and then zero."""
        constants = np.zeros(CONSTANTS.size)
        for name in CONSTANTS.shapes:
            view = CONSTANTS.view(constants, name)
            for key in _keys(name):
                if (name, key) in self._found:
                    _part(view, key)[:] = self._found[name, key][0].values
                else:
                    self.log.error(f"{Entry(name, key, ()).label} is missing ({GIVEN[name].meaning})", self.source)
        start, end = self._year("START"), self._year("END")
        if not 0 < end - start <= limits.YEARS:
            cause = f"END is {end} and START is {start}; a run lasts from 1 to {limits.YEARS} years"
            raise refusal(cause, self._found["END", 0][1](0))
        dates = {name: sorted(key for other, key in self._found if other == name) for name in SERIES}
        tables: list[float] = []
        for name in SERIES:
            for date in dates[name]:
                entry, _ = self._found[name, date]
                tables += entry.values
        provenance = {key: (entry.mark, entry.source) for key, (entry, _) in self._found.items()}
        return Inputs(self.title, start, end, np.concatenate([constants, tables]), dates, provenance, self.source)

    def _year(self, name: str) -> int:
        if (name, 0) not in self._found:
            raise refusal(f"{name} is missing ({GIVEN[name].meaning})", self.source)
        entry, place = self._found[name, 0]
        (year,) = entry.values
        if year != int(year) or not 1 <= year <= 9999:
            raise refusal(f"{name} is {spell(year)}; it must be a whole year, from 1 to 9999", place(0))
        return int(year)
