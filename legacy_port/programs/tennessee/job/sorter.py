"""The operator's work between programs: sorting one program's cards and stacking them into the next one's deck."""

import re
from collections.abc import Sequence

from legacy_port.machines.ibm1620 import ERROR_CARD
from legacy_port.programs.tennessee.common.cards import END, region_cards
from legacy_port.programs.tennessee.industry.occupation_accumulation import END_CARDS

Cards = Sequence[str]

_FACTOR_CARD, _HEADER_CARDS, _STATE_TOTALS = 3, 10, 8
_NO_NUMBER = re.compile(r"\*{5,}|NaN|[-+]?Inf(?:inity)?")


def legible(punched: Cards) -> list[str]:
    """The cards without the marks of an overflow, which the next program could not read. Its field is left blank.

    The 1620 marks one with an extra card, and the modern machine with asterisks, Inf or NaN.
    """
    kept = [card for card in punched if not card.startswith(ERROR_CARD)]
    text = "\n".join(kept)
    if any(mark in text for mark in ("*", "NaN", "Inf")):
        return [_NO_NUMBER.sub(lambda found: " " * len(found[0]), card) for card in kept]
    return kept


def _nines(punched: Cards) -> list[str]:
    return [card for card in punched if card[79:] == "9" and card[78] != "9"]


def employment_cards(punched: Cards) -> dict[int, str]:
    """The employment program's cards with 9 in column 80, by county."""
    return {int(card[:2]): card for card in _nines(punched)}


def population_1980(deck_1970: Cards, punched_1970: Cards) -> list[str]:
    """The header less its factor card, then the cards without 9 in column 1, less the State totals."""
    header = [card for n, card in enumerate(deck_1970[:_HEADER_CARDS]) if n != _FACTOR_CARD]
    return [*header, *(card for card in punched_1970[:-_STATE_TOTALS] if card[:1] != "9"), f" {END}"]


def population_accumulation(deck_1970: Cards, region: Sequence[int], from_1970: Cards, from_1980: Cards) -> list[str]:
    """The 9-cards of 1980's population, of 1970 and of 1980's labour force, sorted on the county alone."""
    later = [card for card in from_1980 if card[:1] == "9"]
    finished = {card[1:3] for card in later}
    stack = [
        *(card for card in later if card[3] == "1"),
        *(card for card in from_1970 if card[:1] == "9" and card[1:3] in finished),
        *(card for card in later if card[3] == "2"),
    ]
    return [*deck_1970[:2], *region_cards(region), *sorted(stack, key=lambda card: card[1:3]), f" {END}"]


def industry_projection(names: Cards, combined: Cards) -> list[str]:
    """All of the combination's cards, unsorted."""
    return [*names, *combined, str(END)]


def industry_accumulation(names: Cards, region: Sequence[int], projected: Cards) -> list[str]:
    """The industry projection's cards with 99 in columns 79-80. This program knows no end card."""
    return [*names, *region_cards(region), *(card for card in projected if card[78:] == "99")]


def occupation_projection(names: Cards, ratios: Cards, projected: Cards) -> list[str]:
    """The industry projection's cards with 9 in column 80 alone."""
    return [*names, *ratios, *_nines(projected), str(END)]


def occupation_accumulation(names: Cards, region: Sequence[int], projected: Cards) -> list[str]:
    """The occupation projection's 9-cards."""
    return [*names, *region_cards(region), *_nines(projected), *[str(END)] * END_CARDS]
