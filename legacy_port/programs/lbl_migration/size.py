"""Refusing a deck that is over the limit, before the work of reading it."""

from collections.abc import Sequence

from legacy_port import limits
from legacy_port.cardio.deck import Deck
from legacy_port.cardio.diagnostics import Place
from legacy_port.programs.lbl_migration.inputs import SIZE, enforce_size
from legacy_port.programs.lbl_migration.kernel import FEMALE
from legacy_port.programs.lbl_migration.layouts import (
    AREA_KINDS,
    RACE_COLUMNS,
    SEX_COLUMNS,
    SEX_SPELLINGS,
    YEAR_COLUMNS,
)


def refuse_too_many_targets(data: bytes, name: str) -> None:
    """Each TARGET card of a text file is one group and interval, and they are counted in no time."""
    limits.enforce(data.count(b"\nTARGET  "), limits.GROUP_INTERVALS, f"{name}: {SIZE}")


def refuse_if_too_large(deck: Deck, kinds: Sequence[str]) -> None:
    """Count the areas, races, sexes and years that have targets, from the cards' text alone."""
    areas, groups, years = set(), set(), set()
    area = group = ""
    for card, kind in zip(deck.cards, kinds, strict=True):
        if kind == "TARGET":
            areas.add(area)
            groups.add(group)
            years.add(card[YEAR_COLUMNS])
        elif kind == "GROUP":
            group = card
        elif kind in AREA_KINDS:
            area = card
    races = {" ".join(card[RACE_COLUMNS].upper().split()) for card in groups}
    sexes = 1
    if any(SEX_SPELLINGS.get(card[SEX_COLUMNS].strip().upper()) == FEMALE for card in groups):
        sexes = 2
    enforce_size(len(areas), len(races), sexes, len(years), Place(deck.name))
