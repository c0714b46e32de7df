"""The things that may have had another value in their run: an input, a field of a card, or a whole array."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.deck import Deck
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.formats import Slot
from legacy_port.explanation.diagnosis.hypotheses import Change, decimal_text, settings_for
from legacy_port.explanation.diagnosis.linear import Element, Linear
from legacy_port.explanation.diagnosis.slips import BITS_IN_A_DIGIT, Slip, decimals_between, digits_in, slips_by_value
from legacy_port.machines.base import Machine
from legacy_port.programs.core.decks import read_records
from legacy_port.programs.core.parameters import Parameter

_IMPLAUSIBLE = 6.0
"""The oddness of a value outside its parameter's usual range."""


class CardField(NamedTuple):
    """A field of our deck, and the machine that reads it."""

    place: Place
    slot: Slot
    machine: Machine

    @property
    def text(self) -> str:
        """What is punched in it."""
        return (self.place.text or "")[self.slot.span].ljust(self.slot.width)


@dataclass(eq=False)
class Unknown:
    """One number that goes into some elements of a parameter. ``now`` is what they hold in our run."""

    parameter: Parameter
    positions: list[int]
    now: list[float]
    source: str = ""
    place: Place | None = None

    @property
    def start(self) -> float:
        """The number's value in our run."""
        return self.now[0]

    @property
    def weights(self) -> Sequence[float]:
        """How fast each element grows with the number."""
        return [1.0] * len(self.positions)

    @property
    def elements(self) -> list[Element]:
        """The inputs that it goes into."""
        return [(self.parameter.field.name.upper(), position) for position in self.positions]

    def values(self, value: float) -> list[float]:
        """What its elements hold, for a value of the number."""
        return [value] * len(self.positions)

    def likeliest(self, low: float, high: float, middle: float) -> list[float]:
        """Values from ``low`` to ``high``, the most natural first."""
        return list(dict.fromkeys(decimals_between(low, high, middle)))

    def oddness(self, value: float) -> float:
        """How odd it would be for the number to have a value. A lone coefficient is likelier than one of many."""
        oddness = 3 + math.log2(self.parameter.values.size) / 2 + BITS_IN_A_DIGIT * digits_in(value)
        if value and self.start:
            doublings = min(abs(math.log2(abs(value / self.start))), 8)
            for_the_sign = 3 if value * self.start < 0 else 0
            oddness += doublings + for_the_sign
        elif value:
            oddness += 3
        return oddness + self._implausibility(value)

    def _implausibility(self, value: float) -> float:
        field = self.parameter.field
        if any(map(field.is_implausible, self.values(value))) and not any(map(field.is_implausible, self.now)):
            return _IMPLAUSIBLE
        return 0.0

    def change(self, value: float) -> Change:
        """The change that gives the number a value."""
        words = f"{self.name} is {decimal_text(value)}, where ours is {decimal_text(self.start)} ({self._about})"
        settings = settings_for(self.parameter, self.positions, self.values(value))
        return Change(settings, "coefficient", words, self.oddness(value), self.place)

    @property
    def name(self) -> str:
        """Its elements, as ``--set`` calls them."""
        first, last = (self.parameter.element(self.positions[at]) for at in (0, -1))
        return first if first == last else f"each of {first} to {last}"

    @property
    def _about(self) -> str:
        meaning = self.parameter.field.meaning
        return f"{meaning}; ours is from {self.source}" if self.source else meaning


class WholeArray(Unknown):
    """One value for every element."""

    def oddness(self, value: float) -> float:
        return 6 + BITS_IN_A_DIGIT * digits_in(value) + self._implausibility(value)

    def change(self, value: float) -> Change:
        words = f"all of {self.parameter.declaration} is {decimal_text(value)} ({self._about})"
        return replace(super().change(value), kind="array", words=words)


class Scale(WholeArray):
    """A factor on every element."""

    @property
    def start(self) -> float:
        return 1.0

    @property
    def weights(self) -> Sequence[float]:
        return self.now

    def values(self, value: float) -> list[float]:
        return [float(f"{value * each:.15g}") for each in self.now]

    def change(self, value: float) -> Change:
        words = f"all of {self.parameter.declaration} is {decimal_text(value)} times ours ({self._about})"
        return replace(super().change(value), words=words)


@dataclass(eq=False, kw_only=True)
class PunchedField(Unknown):
    """A field of a card. It may serve several elements, as a V card's serves several years."""

    field: CardField

    @cached_property
    def slips(self) -> dict[float, Slip]:
        """The other values that a slip would give it."""
        slips = slips_by_value(self.field.text, self.field.slot, self.field.machine)
        slips.pop(self.start, None)
        return slips

    def likeliest(self, low: float, high: float, middle: float) -> list[float]:
        slips = sorted((value for value in self.slips if low <= value <= high), key=lambda value: abs(value - middle))
        return sorted(dict.fromkeys([*slips, *super().likeliest(low, high, middle)]), key=self.oddness)

    def oddness(self, value: float) -> float:
        if value not in self.slips:
            return super().oddness(value)
        as_slip = 1 + math.log2(self.parameter.values.size) / 2 + self.slips[value].oddness
        return min(as_slip + self._implausibility(value), super().oddness(value))

    def change(self, value: float) -> Change:
        change = super().change(value)
        if value not in self.slips:
            return replace(change, kind="field")
        slip = self.slips[value]
        words = (
            f"{self.field.place} was probably punched {slip.text!r}, and not {self.field.text!r}: {slip.words}. "
            f"So {self.name} is {decimal_text(value)} ({self.parameter.field.meaning})"
        )
        return replace(change, kind="mispunch", words=words, punched=slip.text)


class Unknowns:
    """All the unknowns of a recorded run."""

    def __init__(self, linear: Linear) -> None:
        self._linear = linear
        self._trace = linear.trace
        self.cards = self._card_fields()
        """The numeric fields of each card, by its number."""
        self.singles: dict[Element, Unknown] = {}
        """For each input, its field if it has one to itself, or else the input alone."""
        self.punched: dict[tuple[int, int], PunchedField] = {}
        """By card, and first column."""

        fields = {(number, field.slot.columns): field for number, card in self.cards.items() for field in card}
        for (name, position), given in sorted(linear.givens.items()):
            parameter = self._trace.parameters[name]
            source = self._trace.source(given)
            place = source.place
            self.singles[name, position] = Unknown(parameter, [position], [float(given)], source.words, place)
            if place and place.number and place.columns and (field := fields.get((place.number, place.columns))):
                empty = PunchedField(parameter, [], [], source.words, place, field=field)
                punched = self.punched.setdefault((place.number, place.columns[0]), empty)
                if punched.parameter is parameter:
                    punched.positions.append(position)
                    punched.now.append(float(given))
        for punched in self.punched.values():
            if len(punched.positions) == 1:
                self.singles[punched.elements[0]] = punched

    def _card_fields(self) -> dict[int, list[CardField]]:
        deck = self._trace.request.source
        machine = self._trace.machine
        if not isinstance(deck, Deck):
            return {}
        cards: dict[int, list[CardField]] = {}
        for record in read_records(self._trace.program, deck, machine, Log("collect"), set(range(1, len(deck) + 1))):
            for name, span in record.layout.spans.items():
                for place, (_, slot) in zip(record.places(name), record.layout.slots[span], strict=False):
                    if slot.kind != "A" and place.number:
                        cards.setdefault(place.number, []).append(CardField(place, slot, machine))
        return cards

    def __iter__(self) -> Iterator[Unknown]:
        yield from self.singles.values()
        yield from (punched for punched in self.punched.values() if len(punched.positions) > 1)
        arrays: dict[str, list[int]] = {}
        for name, position in self.singles:
            arrays.setdefault(name, []).append(position)
        for name, positions in arrays.items():
            parameter = self._trace.parameters[name]
            if len(positions) == parameter.values.size > 1:
                now = [self.singles[name, position].start for position in positions]
                yield WholeArray(parameter, positions, now)
                if len(set(now)) > 1:
                    yield Scale(parameter, positions, now)

    def moves(self, elements: Sequence[Element], amounts: Sequence[float]) -> Floats:
        """How the sample of figures moves when some inputs grow by some amounts."""
        total = np.zeros(len(self._linear.rows))
        for element, amount in zip(elements, amounts, strict=True):
            if amount and element in self._linear.slopes:
                total += amount * self._linear.slopes[element]
        return total

    def swaps(self) -> Iterator[tuple[Change, Floats]]:
        """Each two neighbouring fields of a card, the other way round, and how that moves the figures."""
        in_order = [self.punched[key] for key in sorted(self.punched)]
        for left, right in zip(in_order, islice(in_order, 1, None), strict=False):
            one = left.field
            other = right.field
            if one.place.number != other.place.number or left.start == right.start:
                continue
            gain = right.start - left.start
            moves = self.moves(left.elements, [gain] * len(left.now))
            moves += self.moves(right.elements, [-gain] * len(right.now))
            if not moves.any():
                continue
            place = replace(one.place, columns=(one.slot.columns[0], other.slot.columns[1]), field=None)
            between = (place.text or "")[one.slot.span.stop : other.slot.start]
            punched = other.text + between + one.text
            words = (
                f"{place} were probably punched {punched!r}, and not {one.text + between + other.text!r}: two "
                f"neighbouring fields swapped. So {left.name} and {right.name} change places"
            )
            settings = left.change(right.start).settings + right.change(left.start).settings
            yield Change(settings, "mispunch", words, 5, place, punched), moves
