"""What a run starts from. Cards and tables both hold entries: a value or a row of values, with its provenance."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from legacy_port import limits
from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.numerals import spell
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.pnw_demographic.variables import (
    ADULT_AGES,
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
_LEAP = 100
"""Neighbouring rows of JOBS or TARGET that differ by this factor are probably in different units."""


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
        return f"{self.name} for size {self.key:g} ({SIZES[int(self.key) - 1]})" if self.key else self.name


def split(vector: Floats, dates: Mapping[str, Sequence[float]]) -> dict[str, Floats]:
    """The time-dependent tables, each (date, column), that follow the constants in a vector of inputs."""
    tables, start = {}, CONSTANTS.size
    for name, shape in SERIES.items():
        stop = start + len(dates[name]) * math.prod(shape)
        tables[name], start = vector[start:stop].reshape(-1, math.prod(shape)), stop
    return tables


def _keys(name: str) -> Sequence[int]:
    """The entries that make up a constant."""
    return range(1, len(SIZES) + 1) if SHAPES[name] == BY_SIZE else (0,)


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
                rows += [(name, key, values[:, key - 1] if key else values) for key in _keys(name)]
        for name, key, row in rows:
            yield Entry(name, key, np.ravel(row).tolist(), *self.provenance.get((name, key), ("", "")))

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
            if dates and not (name == "JOBS" and self.dates["TARGET"]):
                spelled = [spell(date) for date in dates]
                when = ", ".join(spelled) if len(dates) < 6 else f"{', '.join(spelled[:4])} ... {spelled[-1]}"
                meaning = f"{GIVEN[name].meaning} in {when}" + ", by age" * bool(SERIES[name])
                found[name] = Parameter(replace(GIVEN[name], meaning=meaning), self.values(name))
        return found

    def check(self, log: Log) -> None:
        """Report what is wrong or doubtful in the inputs as a whole."""
        marks = Counter[str]()
        for entry in self.entries():
            marks[entry.mark] += len(entry.values)
        if marks[DERIVED] or marks[ASSUMED]:
            log.note(f"Values as read, before any --set: {', '.join(f'{marks[mark]} {mark}' for mark in MARKS)}.")
        self._check_constants(log)
        solving = bool(self.dates["TARGET"])
        if solving:
            self._check_target(log)
        elif self.dates["JOBS"]:
            self._check_jobs(log)
        if not self.dates["DLFLP"]:
            raise refusal(f"DLFLP ({GIVEN['DLFLP'].meaning}) is missing; give it for one year at least", self.source)
        if not (solving or self.dates["JOBS"]):
            raise refusal("there are no JOBS; give them for one year at least, or give a target", self.source)

    def _check_constants(self, log: Log) -> None:
        shares = [(GIVEN[name], self.values(name)) for name in ("ASHARE", "DLNMAF")]
        for age, sizes in zip(ADULT_AGES, self.values("HSHARE"), strict=True):
            shares.append((replace(GIVEN["HSHARE"], name=f"HSHARE from age {age}"), sizes))
        for share, values in shares:
            if values.sum() > 0:
                share.check_sum(values, log, self.source)
            else:
                log.error(f"{share.name} sums to {values.sum():g}; its shares should sum to 1", self.source)
        if (delay := float(self.values("MDT"))) <= 0:
            log.error(f"MDT is {delay:g}; the migration delay time must be above 0 years", self.source)
        if self.values("DLHAM")[-1]:
            log.warn("DLHAM(5) is not used: nobody ages out of the oldest group", self.source)

    def _check_jobs(self, log: Log) -> None:
        dates, people = self.dates["JOBS"], float(self.values("POP0"))
        jobs = np.interp(self.start, dates, self.values("JOBS"))
        if not people / 10 <= jobs <= people:
            cause = f"there are {jobs:,.0f} JOBS in {self.start} for a POP0 of {people:,.0f}"
            log.warn(f"{cause}; the units are jobs and persons, not thousands", self.source)
        if len(dates) > 1:
            self._check_table("JOBS", log)

    def _check_target(self, log: Log) -> None:
        dates, target, people = self.dates["TARGET"], self.values("TARGET"), float(self.values("POP0"))
        if dates[-1] <= self.start:
            raise refusal(f"the target ends in {spell(dates[-1])}, but the run starts in {self.start}", self.source)
        first = np.interp(self.start, dates, target)
        if dates[0] <= self.start and abs(first - people) > 0.01 * abs(people):
            cause = f"the target is {first:,.0f} persons in {self.start}, but it must set out from POP0, {people:,.0f}"
            log.warn(cause, self.source)
        elif not people / 10 <= first <= people * 10:
            cause = f"the first target is {first:,.0f} for a POP0 of {people:,.0f}; the unit is persons, not thousands"
            log.warn(cause, self.source)
        self._check_table("TARGET", log)

    def _check_table(self, name: str, log: Log) -> None:
        for (then, before), (date, after) in pairwise(zip(self.dates[name], self.values(name).tolist(), strict=True)):
            if 0 < _LEAP * min(before, after) < max(before, after):
                cause = f"{name} goes from {before:,.0f} in {spell(then)} to {after:,.0f} in {spell(date)}"
                log.warn(f"{cause}; the unit is {GIVEN[name].unit}, not thousands", self.source)
                break
        if (last := self.dates[name][-1]) < self.end:
            log.warn(f"{name} ends in {spell(last)}, and is held level from there to {self.end}", self.source)


@dataclass
class Entries:
    """Collects the entries of a deck or of tables, and makes inputs of them."""

    source: Place
    log: Log
    title: str = ""
    _found: dict[tuple[str, float], tuple[Entry, Callable[[int], Place]]] = field(default_factory=dict)

    def add(self, entry: Entry, place: Callable[[int], Place]) -> None:
        """Take an entry. ``place`` says where each of its values lies."""
        if entry.name in SERIES and DATE.doubts(entry.key):
            self.log.warn(f"{entry.name}: {DATE.doubt(entry.key)}", place(0), kind="implausible date")
        for index, value in enumerate(entry.values):
            if GIVEN[entry.name].doubts(value):
                self.log.warn(GIVEN[entry.name].doubt(value), place(index), kind=f"implausible {entry.name}")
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
                    np.atleast_1d(view[:, key - 1] if key else view)[:] = self._found[name, key][0].values
                else:
                    self.log.error(f"{Entry(name, key, ()).label} is missing ({GIVEN[name].meaning})", self.source)
        start, end = self._year("START"), self._year("END")
        if not 0 < end - start <= limits.YEARS:
            cause = f"END is {end} and START is {start}; a run lasts from 1 to {limits.YEARS} years"
            raise refusal(cause, self._found["END", 0][1](0))
        dates = {name: sorted(key for other, key in self._found if other == name) for name in SERIES}
        tables = [value for name in SERIES for date in dates[name] for value in self._found[name, date][0].values]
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
