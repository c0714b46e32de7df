"""What a run starts from: the figures as cards or tables give them, and the arrays that they fill."""

import math
from array import array as packed
from collections.abc import MutableSequence, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from legacy_port import limits
from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.programs.core.parameters import Axes, Parameter
from legacy_port.programs.lbl_migration import patterns
from legacy_port.programs.lbl_migration.kernel import AGE_45, COHORTS, FEMALE, SLOPES, UNDER_65
from legacy_port.programs.lbl_migration.series import (
    BOYS,
    CONTROL,
    HALF,
    INPLUS,
    INRATE,
    OBS,
    PATTERN,
    RRF,
    SERIES,
    TARGET,
    Series,
)
from legacy_port.programs.lbl_migration.variables import AGE_NAMES, AGES, SEXES, STEP

EVERY_AREA, EVERY_YEAR = "", 0
SIZE = "areas x races x sexes x intervals"

_NONE_GIVEN = packed("d", [math.nan] * COHORTS)
"""A series is kept as packed doubles, in a third of a list's memory."""
_NET_PLUS = math.nan
# For males and for females: a net rate below -4%, then each point from -4% to 15%, then above 15%.
_TABLE_2 = (
    (0.10, 0.10, 0.105, 0.11, 0.12, 0.13, 0.14, 0.15, 0.175, 0.19, *[_NET_PLUS] * 11),
    (0.07, 0.075, 0.08, 0.085, 0.095, 0.105, 0.115, 0.125, 0.135, 0.145, 0.155,
     0.165, 0.175, 0.185, 0.20, 0.22, 0.24, 0.26, 0.275, 0.29, _NET_PLUS),
)  # fmt: skip
# For males and for females, at ages 45-49 to 60-64.
_TABLE_6 = ((0, 0.025, 0.075, 0.225), (0.025, 0.07, 0.17, 0.325))


class Group(NamedTuple):
    """A race-sex group of an area."""

    area: str
    race: str
    sex: int

    def __str__(self) -> str:
        return f"{self.area or 'every area'}, {self.race} {SEXES[self.sex]}s"


class Entry(NamedTuple):
    """Figures, with NaN for each that is not given, and where they stand."""

    values: MutableSequence[float]
    place: Place


class Given:
    """The figures of a deck or of tables, as they were given."""

    def __init__(self, source: Place) -> None:
        self.source = source
        self.targets: dict[tuple[Group, int], Entry] = {}
        """By group and year: TOTP, the three of P, and BIRTHS."""
        self.series: dict[Series, dict[tuple[Group, int], Entry]] = {series: {} for series in SERIES.values()}
        self.controls: dict[tuple[str, int], Entry] = {}
        """By area and year: CONTROL."""
        self.military: dict[str, Place] = {}
        self.patterns = patterns.legible()
        self._spellings: dict[str, str] = {}

    def area(self, name: str) -> str:
        """An area's name as it was first spelled, whatever its case and spacing here."""
        name = " ".join(name.split())
        return self._spellings.setdefault(name.casefold(), name)

    def group(self, area: str, race: str, sex: int) -> Group:
        """The group that these names mean."""
        return Group(self.area(area), " ".join(race.lower().split()), sex)

    def add_target(self, group: Group, year: int, entry: Entry, log: Log) -> None:
        """Take a group's estimates for the end of one interval."""
        if not 1000 <= year <= 9999:
            log.error(f"the year is {year}; give the date at which the interval ends, such as 1975", entry.place)
        elif (first := self.targets.setdefault((group, year), entry)) is not entry:
            log.error(f"{group} already have a target for {year} ({first.place})", entry.place)

    def add_control(self, area: str, year: int, entry: Entry, log: Log) -> None:
        """Take an area's control total for one year."""
        if math.isnan(entry.values[0]):
            log.error("the control total is blank", entry.place)
        elif (first := self.controls.setdefault((area, year), entry)) is not entry:
            log.error(f"{area} already has a control total for {year} ({first.place})", entry.place)

    def add(self, series: Series, group: Group, year: int, first: int, entry: Entry, log: Log) -> None:
        """Take some of a series, from the cohort ``first`` on."""
        entries = self.series[series]
        if (group, year) not in entries:
            entries[group, year] = Entry(packed("d", _NONE_GIVEN), entry.place)
        known = entries[group, year].values
        cohorts = slice(first, first + len(entry.values))
        if all(map(math.isnan, known[cohorts])):  # none of them has been given before
            known[cohorts] = packed("d", entry.values)
            return
        for cohort, value in enumerate(entry.values, first):
            if not math.isnan(value):
                if not math.isnan(known[cohort]):
                    log.error(f"{series.name} of {group} is given twice for ages {AGE_NAMES[cohort]}", entry.place)
                    return
                known[cohort] = value

    def add_pattern(self, slope: int, pattern: int, values: Sequence[float]) -> None:
        """Replace the cells of one pattern that are not NaN."""
        np.copyto(self.patterns[slope, pattern], values, where=~np.isnan(values))


@dataclass
class Inputs:
    """``arrays`` holds each kind of input by name, as (area, race, sex, interval, age), with NaN where none is given.

    One that is not dated, or not by age, lacks that axis. OBS has the base year ahead of the intervals. CONTROL is
    (area, date), for the end of each interval and then the later years.
    """

    given: Given
    areas: list[str]
    races: list[str]
    years: range
    """The end of each interval."""
    groups: dict[Group, Place]
    arrays: dict[str, Floats]
    later_years: list[int] = field(default_factory=list)
    """The years after the last interval that have control totals, like the report's 1982."""
    inrate: Floats = field(default_factory=lambda: np.array(_TABLE_2))
    inplus: Floats = field(default_factory=lambda: np.array(0.15))
    rrf: Floats = field(default_factory=lambda: np.array(_TABLE_6))
    boys: Floats = field(default_factory=lambda: np.array(0.512))
    half: Floats = field(default_factory=lambda: np.array(0.5))
    plus_minus: bool = False

    def __post_init__(self) -> None:
        areas = {name: n for n, name in enumerate(self.areas)}
        races = {name: n for n, name in enumerate(self.races)}
        self.places = {g: (areas[g.area], races[g.race], g.sex) for g in self.groups}
        self.index = tuple(np.array(list(self.places.values())).T)
        """The area, race and sex of each group, as subscripts."""
        order = {group: n for n, group in enumerate(self.groups)}
        self.women = np.array([order.get(group._replace(sex=FEMALE), -1) for group in self.groups])
        """For each group, which one is the females of its area and race, or -1."""
        self.military = np.array([group.area in self.given.military for group in self.groups])

    @property
    def dates(self) -> range:
        """The base year, and the end of each interval."""
        return range(self.years.start - STEP, self.years.stop, STEP)

    @property
    def all_dates(self) -> list[int]:
        """Those, and the later years."""
        return [*self.dates, *self.later_years]

    @property
    def has_observed(self) -> bool:
        """Whether there is any figure to measure an error against."""
        return bool((self.arrays["OBS"] > 0).any())

    def of_groups(self, name: str) -> Floats:
        """A copy of one kind of input, with a first axis for the groups in place of area, race and sex."""
        values: Floats = self.arrays[name][self.index]
        return values

    def parameters(self) -> dict[str, Parameter]:
        """Every input, with the subscripts (age, interval, sex, race, area), and the model's own constants."""
        fields = [*TARGET, *(series.field for series in SERIES.values()), CONTROL]
        views = [(kind, self.arrays[kind.name]) for kind in fields]
        views += [(PATTERN, self.given.patterns), (INRATE, self.inrate), (INPLUS, self.inplus)]
        views += [(RRF, self.rrf), (BOYS, self.boys), (HALF, self.half)]
        return {kind.name: Parameter(replace(kind, labels=()), array.T) for kind, array in views}

    def axes(self, name: str) -> Axes:
        """The labels of a parameter's subscripts. They are those of the results."""
        groups: Axes = {"sex": SEXES[: self.arrays["TOTP"].shape[2]], "race": self.races, "area": self.areas}
        if name in ("TOTP", "BIRTHS"):
            return {"year": self.years, **groups}
        if name == "P":
            return {"age": AGES[UNDER_65:], "year": self.years, **groups}
        if name in SERIES and SERIES[name].dated:
            return {"age": AGES, "year": _years_of(SERIES[name], self), **groups}
        if name in SERIES:
            return {"age": AGES, **groups}
        if name == "CONTROL":
            return {"year": self.all_dates[1:], "area": self.areas}
        if name == "PATTERN":
            return {"age": AGES[:UNDER_65], "pattern": patterns.NAMES, "slope": SLOPES}
        if name == "RRF":
            return {"age": AGES[AGE_45:UNDER_65], "sex": SEXES}
        return {}


def enforce_size(areas: int, races: int, sexes: int, intervals: int, source: Place) -> None:
    """Refuse a run that is over the limit. Readers call this with a quick count, before they read any number."""
    size = areas * races * sexes * intervals
    limits.enforce(size, limits.GROUP_INTERVALS, f"{source}: {SIZE}")


def _years(given: Given, log: Log) -> range:
    """The ends of the intervals: the first target's year, and as many as follow it at steps of five."""
    named: dict[int, Place] = {}
    for (_, year), entry in given.targets.items():
        named.setdefault(year, entry.place)
    first = last = next(iter(named))
    while first - STEP in named:
        first -= STEP
    while last + STEP in named:
        last += STEP
    years = range(first, last + 1, STEP)
    for year in sorted(named.keys() - set(years)):
        log.error(f"the intervals end in {_listed(years)}, and {year} does not follow at a step of five", named[year])
    limits.enforce(STEP * len(years), limits.YEARS, f"{given.source}: years")
    return years


def _listed(years: range) -> str:
    if len(years) < 5:
        return ", ".join(map(str, years))
    return f"{years[0]}, {years[1]} ... {years[-1]}"


def _years_of(series: Series, inputs: Inputs) -> range:
    """The years for which a series is given. One that is not dated has a single place, at ``EVERY_YEAR``."""
    if series is OBS:
        return inputs.dates
    if series.dated:
        return inputs.years
    return range(EVERY_YEAR, EVERY_YEAR + 1)


def _general_first(key: tuple[Group, int]) -> tuple[bool, bool]:
    group, year = key
    return group.area != EVERY_AREA, year != EVERY_YEAR


def _spread(series: Series, inputs: Inputs, log: Log) -> Floats:
    """A series as an array. A group's own figures go before shared ones, and one year's before every year's."""
    years = _years_of(series, inputs)
    *group_axes, _intervals = inputs.arrays["TOTP"].shape
    array = np.full((*group_axes, len(years), COHORTS), np.nan)
    races = {race: n for n, race in enumerate(inputs.races)}
    entries = inputs.given.series[series]
    for group, year in sorted(entries, key=_general_first):
        entry = entries[group, year]
        when: int | slice
        if year in years:
            when = years.index(year)
        elif year == EVERY_YEAR and series.shared:
            when = slice(None)
        elif year == EVERY_YEAR:
            log.error(f"{series.name} has no year, but this run takes it for {_listed(years)}", entry.place)
            continue
        else:
            log.error(f"{series.name} is for {year}, but this run takes it for {_listed(years)}", entry.place)
            continue

        if group in inputs.places:
            array[inputs.places[group]][when] = entry.values
        elif group.area != EVERY_AREA or not series.shared:
            log.error(f"{series.name} is given for {group}, who have no target; is a name misspelled?", entry.place)
        elif group.race in races and group.sex < array.shape[2]:
            array[:, races[group.race], group.sex, when] = entry.values
        else:
            log.warn(f"{series.name} is not used: no area has {group.race} {SEXES[group.sex]}s", entry.place)
    if series.sparse:
        np.nan_to_num(array, copy=False)
    if series.dated:
        return array
    return array[..., 0, :]


def _place_controls(inputs: Inputs, log: Log) -> None:
    """A control total is for the end of an interval, or for a year that is too soon after the last to end another."""
    controls = inputs.given.controls
    last = inputs.years[-1]
    inputs.later_years = sorted({year for _, year in controls if last < year < last + STEP})
    years = inputs.all_dates[1:]
    areas = {area: n for n, area in enumerate(inputs.areas)}
    inputs.arrays["CONTROL"] = np.full((len(areas), len(years)), np.nan)
    for (area, year), entry in controls.items():
        if area not in areas:
            log.error(f"there is a control total for {area}, which has no target; is its name misspelled?", entry.place)
        elif year not in years:
            allowed = f"{_listed(inputs.years)}, or for {last + 1} to {last + STEP - 1}"
            log.error(f"the control total is for {year}, but this run takes one for {allowed}", entry.place)
        else:
            inputs.arrays["CONTROL"][areas[area], years.index(year)] = entry.values[0]


def assemble(given: Given, log: Log) -> Inputs:
    """Lay the figures out as arrays. The targets say which areas, groups and intervals there are."""
    if not given.targets:
        raise refusal("there is no target population, so there is nothing to run", given.source)
    years = _years(given, log)
    groups: dict[Group, Place] = {}
    for (group, _), entry in given.targets.items():
        groups.setdefault(group, entry.place)
    areas = list(dict.fromkeys(group.area for group in groups))
    races = list(dict.fromkeys(group.race for group in groups))
    shape = (len(areas), len(races), 1 + max(g.sex for g in groups), len(years))
    enforce_size(*shape, given.source)
    for area in sorted(given.military.keys() - set(areas)):
        log.error(f"the military area {area} has no target; is its name misspelled?", given.military[area])

    inputs = Inputs(given, areas, races, years, groups, {})
    targets = np.full((*shape, sum(kind.size for kind in TARGET)), np.nan)
    for (group, year), entry in given.targets.items():
        if year in years:
            targets[inputs.places[group]][years.index(year)] = entry.values
    inputs.arrays |= {"TOTP": targets[..., 0], "P": targets[..., 1:-1], "BIRTHS": targets[..., -1]}
    inputs.arrays |= {name: _spread(series, inputs, log) for name, series in SERIES.items()}
    _place_controls(inputs, log)
    return inputs
