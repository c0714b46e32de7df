"""Fields, and the layouts that put them on cards.

A layout is declared once. It drives reading, punching, messages, ``deck show`` and the manual's tables.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.formats import Slot, plan


@dataclass(frozen=True)
class Field:
    """A named quantity, or a run of them, on a card, in a table or among the settable parameters."""

    name: str
    meaning: str = ""
    unit: str = ""
    low: float | None = None
    high: float | None = None
    """A value outside ``low`` to ``high`` is used, with a warning that gives the unit."""
    count: int = 1
    labels: Sequence[str] = ()
    """A name for each item of a run. They stand for ``count``, and are a table's column headings."""

    @property
    def size(self) -> int:
        """How many items the field holds."""
        return len(self.labels) or self.count

    def item(self, index: int) -> str:
        """What a message calls one item, counted from 0."""
        if self.labels:
            return f"{self.name} {self.labels[index]}"
        return self.name if self.count == 1 else f"{self.name}({index + 1})"

    def is_implausible(self, value: float) -> bool:
        """Whether a value lies outside the plausible range."""
        return (self.low is not None and value < self.low) or (self.high is not None and value > self.high)

    def implausible_warning(self, value: float) -> str:
        """The warning for an implausible value."""
        if self.low is not None and self.high is not None:
            expected = f"{self.low:g} to {self.high:g}"
        elif self.low is not None:
            expected = f"{self.low:g} or more"
        else:
            expected = f"{self.high:g} or less"
        unit = f"; the unit is {self.unit}" if self.unit else ""
        return f"{self.name} is {value:g}, where {expected} is expected ({self.meaning or self.name}{unit})"

    def check(self, value: float, log: Log, place: Callable[[], Place] | None = None) -> None:
        """Warn if a value is implausible. ``place`` is called only then."""
        if self.is_implausible(value):
            log.warn(self.implausible_warning(value), place() if place else None, kind=f"implausible {self.name}")

    def check_sum(self, shares: ArrayLike, log: Log, place: Place | None = None, whole: float = 1) -> None:
        """Warn if shares are more than a tenth away from summing to the ``whole``."""
        total = float(np.sum(np.asarray(shares)))
        if abs(total - whole) > whole / 10:
            log.warn(
                f"{self.name} sums to {total:g}, where {whole:g} is expected ({self.meaning}; the unit is {self.unit})",
                place,
                kind=f"sum of {self.name}",
            )


@dataclass(frozen=True, eq=False)
class Layout:
    """A kind of card: its FORMAT, and the fields that make up its list, in order.

    The list may be shorter than the FORMAT, or longer and so run on to further cards.
    """

    name: str
    format: str
    fields: tuple[Field, ...]
    note: str = ""

    @cached_property
    def items(self) -> tuple[tuple[Field, int], ...]:
        """The field, and the index within it, of each item of the list."""
        return tuple((field, index) for field in self.fields for index in range(field.size))

    def item_name(self, item: int) -> str:
        """What a message calls an item of the list, counted from 0."""
        field, index = self.items[item]
        return field.item(index)

    @cached_property
    def spans(self) -> dict[str, slice]:
        """Which items of the list each field takes."""
        spans = {}
        start = 0
        for field in self.fields:
            spans[field.name] = slice(start, start + field.size)
            start += field.size
        return spans

    def text_of(self, name: str, card: str) -> str:
        """What a card has in the columns of a field's first item, for a look at it before it is read."""
        _, slot = self.slots[self.spans[name].start]
        return card[slot.span]

    @cached_property
    def slots(self) -> tuple[tuple[int, Slot], ...]:
        """The card (from 0) and slot of each item of the list."""
        cards = plan(self.format, len(self.items))
        return tuple((card, slot) for card, slots in enumerate(cards) for slot in slots if slot.kind != "H")
