"""Reading a deck, and punching one."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial

import numpy as np

from legacy_port.arrays import Flags, Floats
from legacy_port.cardio.bulk import read_many
from legacy_port.cardio.deck import Deck
from legacy_port.cardio.diagnostics import Place, suggestion
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Layout
from legacy_port.cardio.reader import CardReader, Record
from legacy_port.programs.lbl_migration import patterns
from legacy_port.programs.lbl_migration.inputs import (
    EVERY_AREA,
    EVERY_YEAR,
    Entry,
    Given,
    Group,
    Inputs,
    assemble,
)
from legacy_port.programs.lbl_migration.kernel import FEMALE, SLOPES
from legacy_port.programs.lbl_migration.layouts import (
    AREA_CARD,
    AREA_KINDS,
    CONTROL_CARD,
    GROUP_CARD,
    KIND_WIDTH,
    KINDS,
    NAME_END,
    PATTERN_CARD,
    PER_CARD,
    SERIES_CARD,
    SEX_SPELLINGS,
    TARGET_CARD,
)
from legacy_port.programs.lbl_migration.series import FR, SERIES, Series
from legacy_port.programs.lbl_migration.size import refuse_if_too_large
from legacy_port.programs.lbl_migration.variables import AGES, SEXES, STEP

_MANY_CARDS = 200
"""Fewer cards of a kind than this are read sooner one by one."""


def _figures(card: Record, first: str) -> list[float]:
    """A card's numbers from one field on, with NaN for each that is blank."""
    text = card.deck[card.number - 1]
    start = card.layout.spans[first].start
    return [
        float(value) if text[slot.start : slot.start + slot.width].strip() else math.nan
        for value, (_, slot) in zip(card.values[start:], card.layout.slots[start:], strict=True)
    ]


def _is_usual(series: Series, years: Floats, ages: Floats, values: Floats) -> Flags:
    """Which cards of a series have a year, an age and values (card, field) that need no remark."""
    cohorts = ages[:, None] / STEP + np.arange(PER_CARD)
    odd = (cohorts >= series.cohorts.stop) & ~np.isnan(values)
    if series.field.low is not None:
        odd |= values < series.field.low
    if series.field.high is not None:
        odd |= values > series.field.high
    usual: Flags = np.isin(cohorts[:, 0], series.cohorts) & ~odd.any(axis=1)
    if not series.dated:
        usual &= years == EVERY_YEAR
    return usual


def _read_ahead(reader: CardReader, kinds: Sequence[str]) -> tuple[Floats, Flags]:
    """The numbers (card, item) of a large deck's TARGET and series cards, and which of its cards are plain.

    A plain card, taken by itself, gives nothing to report. A blank year or age is 0, and any other blank is NaN.
    """
    numbers = np.empty((len(kinds), len(SERIES_CARD.items) - 1))
    is_plain = np.zeros(len(kinds), dtype=np.bool_)
    by_kind = defaultdict(list)
    for index, kind in enumerate(kinds):
        by_kind[kind].append(index)
    for kind, indices in by_kind.items():
        if len(indices) < _MANY_CARDS:
            continue
        if kind == "TARGET":
            items, plain = read_many(reader, TARGET_CARD, indices)
            years = np.nan_to_num(items[:, 1])
            numbers[indices, : len(TARGET_CARD.items) - 1] = np.column_stack([years, items[:, 2:]])
            is_plain[indices] = plain
        elif kind in SERIES:
            items, plain = read_many(reader, SERIES_CARD, indices)
            years = np.nan_to_num(items[:, SERIES_CARD.spans["YEAR"].start])
            ages = np.nan_to_num(items[:, SERIES_CARD.spans["AGE"].start])
            values = items[:, SERIES_CARD.spans["VALUE"]]
            numbers[indices] = np.column_stack([years, ages, values])
            is_plain[indices] = plain & _is_usual(SERIES[kind], years, ages, values)
    return numbers, is_plain


class _DeckReader:
    """Knows which area and group the cards belong to."""

    def __init__(self, reader: CardReader) -> None:
        self.reader = reader
        self.log = reader.log
        self.given = Given(Place(reader.deck.name))
        self.area = EVERY_AREA
        self.group: Group | None = None
        self.lost = False
        """The last GROUP card was bad or missing, which has been reported."""
        self.areas: dict[str, Place] = {}
        self.groups: dict[Group, Place] = {}
        self.patterns: dict[tuple[int, int], int] = {}

    def take(self) -> None:
        """Read the next card."""
        reader = self.reader
        text = reader.peek()
        kind = text[:KIND_WIDTH].strip()
        if kind in SERIES:
            self._series(SERIES[kind], reader.read(SERIES_CARD))
        elif kind == "TARGET":
            self._target(reader.read(TARGET_CARD))
        elif kind == "GROUP":
            self._group(reader.read(GROUP_CARD))
        elif kind in AREA_KINDS:
            self._area(reader.read(AREA_CARD), military=kind == "MILAREA")
        elif kind == "CONTROL":
            self._control(reader.read(CONTROL_CARD))
        elif kind == "PATTERN":
            self._pattern(reader.read(PATTERN_CARD))
        else:
            if text.strip() and not text.startswith("*"):
                self.log.error(self._unknown(text), reader.place(1, KIND_WIDTH))
            reader.skip()
            return
        if kind in (*AREA_KINDS, "GROUP") and text[NAME_END:].strip():
            place = Place(reader.deck.name, reader.position, (NAME_END + 1, 80), reader.deck[reader.position - 1])
            self.log.warn(f"the name ends at column {NAME_END}; this is not read", place, kind="long name")

    def take_plain(self, kind: str, numbers: list[float]) -> None:
        """Take the next card, which is plain and has these numbers. If it is out of place, ``take`` says so."""
        reader, group = self.reader, self.group
        if group is None or self.area == EVERY_AREA or (kind == FR.name and group.sex != FEMALE):
            self.take()
            return
        reader.skip()
        year = int(numbers[0])
        if kind == "TARGET":
            entry = Entry(numbers[1 : len(TARGET_CARD.items) - 1], reader.record_place(TARGET_CARD, reader.position))
            self.given.add_target(group, year, entry, self.log)
        else:
            series = SERIES[kind]
            first = int(numbers[1]) // STEP
            room = series.cohorts.stop - first
            entry = Entry(numbers[2 : 2 + room], reader.record_place(SERIES_CARD, reader.position))
            self.given.add(series, group, year, first, entry, self.log)

    def _unknown(self, text: str) -> str:
        if "\t" in text:
            return "a tab has no fixed width; use blanks"
        if text.split()[0] in KINDS:
            return "the kind of card must stand alone in columns 1-8; the rest begins in column 9"
        kind = text[:KIND_WIDTH].strip()
        return f"{kind!r} is no kind of card{suggestion(kind, KINDS)}, or * for a comment"

    def _area(self, card: Record, *, military: bool) -> None:
        self.area = self.given.area(card.text("NAME") or f"card {card.number}")
        self.group = None
        self.lost = False
        if not card.text("NAME"):
            self.log.error("the area has no name", card.place("NAME"))
        elif (first := self.areas.setdefault(self.area, card.place("NAME"))).number != card.number:
            self.log.error(f"card {first.number} already has an area of this name", card.place("NAME"))
        if military:
            self.given.military[self.area] = card.place()

    def _group(self, card: Record) -> None:
        self.group = None
        self.lost = True
        sex = SEX_SPELLINGS.get(card.text("SEX").strip())
        if sex is None:
            self.log.error(f"the sex is MALE or FEMALE, not {card.text('SEX')!r}", card.place("SEX"))
        elif not card.text("RACE"):
            self.log.error("the race has no name; ALL will do for a population that is not split", card.place("RACE"))
        else:
            group = self.given.group(self.area, card.text("RACE"), sex)
            if (first := self.groups.setdefault(group, card.place())).number == card.number:
                self.group = group
                self.lost = False
            else:
                self.log.error(f"{group} already begin at card {first.number}; is an AREA card missing?", card.place())

    def _owner(self, card: Record, *, shared: bool) -> Group | None:
        """The group that a card belongs to."""
        if self.group is not None and (shared or self.area != EVERY_AREA):
            return self.group
        if self.group and not self.lost:
            self.log.error("an AREA card must come before this one", card.place())
        elif not self.lost:
            self.log.error("a GROUP card must come before this one", card.place())
        self.lost = True
        return None

    def _target(self, card: Record) -> None:
        if group := self._owner(card, shared=False):
            self.given.add_target(group, card.integer("YEAR"), Entry(_figures(card, "TOTP"), card.place()), self.log)

    def _series(self, series: Series, card: Record) -> None:
        """Take a card of figures by age, for the group or groups that it belongs to."""
        year = card.integer("YEAR")
        age = card.integer("AGE")
        values = _figures(card, "VALUE")
        ages = AGES[series.cohorts.start : series.cohorts.stop]
        if age not in ages:
            cause = f"the age is {age}; the cohorts of {series.name} begin at {ages[0]}, {ages[1]} ... {ages[-1]}"
            self.log.error(cause, card.place("AGE"))
            return
        room = len(ages) - ages.index(age)
        for index, value in enumerate(values):
            if index >= room and not math.isnan(value):
                self.log.error(f"this is past the last cohort of {series.name}", card.place("VALUE", index))
                break
            series.field.check(value, self.log, partial(card.place, "VALUE", index))
        if year != EVERY_YEAR and not series.dated:
            self.log.error(f"{series.name} takes no year; leave this blank", card.place("YEAR"))
            year = EVERY_YEAR
        group = self._owner(card, shared=series.shared)
        if group and series is FR and group.sex != FEMALE:
            self.log.error("FR belongs to the females' group, and gives the births of both sexes", card.place("KIND"))
        elif group:
            self.given.add(series, group, year, age // STEP, Entry(values[:room], card.place()), self.log)

    def _control(self, card: Record) -> None:
        if self.area == EVERY_AREA:
            self.log.error("an AREA card must come before this one", card.place())
        else:
            entry = Entry(_figures(card, "CONTROL"), card.place())
            self.given.add_control(self.area, card.integer("YEAR"), entry, self.log)

    def _pattern(self, card: Record) -> None:
        name = card.text("NAME").strip()
        slope = card.real("SLOPE")
        if name not in patterns.NAMES:
            self.log.error(f"there is no pattern {name!r}{suggestion(name, patterns.NAMES)}", card.place("NAME"))
        elif slope not in SLOPES:
            self.log.error(f"the slope is .09, .12 or .15, not {slope:g}", card.place("SLOPE"))
        else:
            key = SLOPES.index(slope), patterns.NAMES.index(name)
            if self.patterns.setdefault(key, card.number) != card.number:
                self.log.error(f"card {self.patterns[key]} already gives {patterns.title(*key)}", card.place())
            self.given.add_pattern(*key, _figures(card, "PATTERN"))


def _kinds(deck: Deck) -> list[str]:
    """The kind of each card."""
    kind_of = cache(lambda columns: columns.strip().upper())  # a million cards then share a few strings
    return [kind_of(card[:KIND_WIDTH]) for card in deck.cards]


def read_deck(reader: CardReader) -> Inputs:
    """Read every card. Blank ones, and those with ``*`` in column 1, are comments."""
    deck = _DeckReader(reader)
    if reader.is_watched:
        while not reader.at_end:
            deck.take()
    else:
        kinds = _kinds(reader.deck)
        refuse_if_too_large(reader.deck, kinds)
        numbers, is_plain = _read_ahead(reader, kinds)
        while not reader.at_end:
            index = reader.position
            if is_plain[index]:
                deck.take_plain(kinds[index], numbers[index].tolist())
            else:
                deck.take()
    inputs = assemble(deck.given, reader.log)
    with_target = set(inputs.areas)
    for area, place in deck.areas.items():
        if area not in with_target and area not in deck.given.military:
            reader.log.error("this area has no TARGET card", place)
    return inputs


def or_blank(values: Sequence[float]) -> list[float | None]:
    """Figures as a card or a table takes them: None for each that is not given."""
    return [None if math.isnan(value) else value for value in values]


def _series_cards(series: Series, year: int, values: Sequence[float]) -> Iterator[list[object]]:
    for first in series.cohorts[::PER_CARD]:
        some = or_blank(values[first : min(first + PER_CARD, series.cohorts.stop)])
        if any(value is not None for value in some):
            yield [series.name, year or None, AGES[first], some]


def _punch_patterns(given: Given, keypunch: Keypunch) -> None:
    """The cells of Table 1 that the user has replaced."""
    replaced = np.where(given.patterns == patterns.legible(), np.nan, given.patterns)
    for slope, pattern in np.argwhere(~np.isnan(replaced).all(axis=-1)).tolist():
        head = ["PATTERN", patterns.NAMES[pattern], SLOPES[slope]]
        cells = or_blank(replaced[slope, pattern].tolist())
        keypunch.punch(PATTERN_CARD, head, cells, subject=patterns.title(slope, pattern))


def punch_deck(inputs: Inputs, keypunch: Keypunch) -> None:
    """The replaced patterns, the shared rates, and then each area."""
    given = inputs.given
    _punch_patterns(given, keypunch)

    areas: dict[str, dict[Group, list[tuple[Layout, list[object]]]]] = defaultdict(lambda: defaultdict(list))
    areas[EVERY_AREA].clear()  # so that it comes first
    for (group, year), entry in given.targets.items():
        areas[group.area][group].append((TARGET_CARD, ["TARGET", year, or_blank(entry.values)]))
    for series, entries in given.series.items():
        for (group, year), entry in entries.items():
            areas[group.area][group] += [(SERIES_CARD, card) for card in _series_cards(series, year, entry.values)]

    for area, groups in areas.items():
        if area in given.military:
            keypunch.punch(AREA_CARD, "MILAREA", area)
        elif area != EVERY_AREA:
            keypunch.punch(AREA_CARD, "AREA", area)
        for year in inputs.all_dates:
            if control := given.controls.get((area, year)):
                keypunch.punch(CONTROL_CARD, "CONTROL", year, control.values, subject=f"CONTROL of {area}")
        for group, cards in groups.items():
            keypunch.punch(GROUP_CARD, "GROUP", SEXES[group.sex], group.race)
            for layout, values in cards:
                keypunch.punch(layout, values, subject=f"{values[0]} of {group}")
