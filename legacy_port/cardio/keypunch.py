"""The keypunch: makes input cards that read back as the values given.

A FORMAT that writes is not enough for this. F3.3 writes .987 as asterisks, but reads it from ``987``.
"""

import math
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.formats import Slot, plan
from legacy_port.cardio.layout import Layout
from legacy_port.cardio.writer import flatten


def _spellings(number: Decimal, decimals: int) -> list[str]:
    """The ways to punch a number, the most usual first: with its point implied, then with it punched."""
    sign = "-" if number < 0 else ""
    spellings = []
    scaled = abs(number).scaleb(decimals)
    if scaled == scaled.to_integral_value():
        spellings.append(f"{sign}{int(scaled)}")
    whole, _, fraction = f"{abs(number).normalize():f}".partition(".")
    if fraction:
        whole = whole.lstrip("0")
    spellings.append(f"{sign}{whole}.{fraction}")
    return spellings


def fit_real(value: float, width: int, decimals: int) -> tuple[str, float] | None:
    """The text of an F field that holds as much of ``value`` as it can, and the number that this reads as.

    None if the whole part does not fit.
    """
    if not math.isfinite(value) or abs(value) >= 10.0**width:
        return None
    exact = Decimal(repr(float(value)))
    places_given = max(-int(exact.as_tuple().exponent), 0)
    most = min(places_given, max(width, decimals))
    # A number that the field is wide enough for is never rounded to fewer places than the FORMAT has.
    fewest = min(decimals, most) if abs(exact) < Decimal(10) ** (width - decimals - 1) else 0
    for places in range(most, fewest - 1, -1):
        number = exact.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)
        for text in _spellings(number, decimals):
            if len(text) <= width:
                return text.rjust(width), float(number)
    return None


class Keypunch:
    """Collects input cards. A value that does not fit is an error of the log; lost digits are a warning."""

    def __init__(self, log: Log) -> None:
        self.log = log
        self.cards: list[str] = []

    def punch(self, layout: Layout, *values: Any, subject: str = "") -> None:
        """Punch a list under a layout. ``subject`` says in messages whose values these are.

        A string stands for a whole field, even one read as several items (5A2). None leaves a field blank.
        """
        items = self._items(layout, flatten(values), subject)
        card_name = f"{subject}, {layout.name} card" if subject else f"{layout.name} card"
        index = 0
        for slots in plan(layout.format, len(items)):
            card = ""
            for slot in slots:
                text = slot.text
                if slot.kind != "H":
                    text = self._field(items[index], slot, f"{card_name}: {layout.item_name(index)}")
                    index += 1
                card = card.ljust(slot.start) + text
            self.cards.append(card.rstrip())

    def _items(self, layout: Layout, values: list[Any], subject: str) -> list[Any]:
        """The list with each string cut into the items of its field."""
        items: list[Any] = []
        for value in values:
            if not isinstance(value, str):
                items.append(value)
                continue
            field = layout.items[len(items)][0]
            rest = value.upper()
            for _, slot in layout.slots[layout.spans[field.name]]:
                items.append(rest[: slot.width])
                rest = rest[slot.width :]
            if rest.strip():
                kept = value.upper()[: -len(rest)]
                self.log.warn(f"{subject or layout.name}: {field.name} {value!r} is cut to {kept!r}", kind="cut")
            if not value.isprintable():
                self.log.error(f"{subject or layout.name}: {field.name} {value!r} cannot be punched")
        return items

    def _field(self, value: Any, slot: Slot, name: str) -> str:
        if value is None or slot.kind == "A":
            return str(value or "").ljust(slot.width)
        where = f"{slot.descriptor}, columns {slot.columns[0]}-{slot.columns[1]}"
        fitted = fit_real(value, slot.width, slot.decimals)
        if fitted is None or (slot.kind == "I" and value != int(value)):
            self.log.error(
                f"{name} is {value:.12g}, which does not fit its field ({where}); "
                "a run straight from the tables has no such limit"
            )
            return " " * slot.width
        text, kept = fitted
        if kept != value:
            self.log.warn(f"{name} is {value:.15g}, but its field ({where}) holds only {kept:.15g}: digits dropped")
        return text
