"""The operator's work between programs: sorting one program's cards and stacking them into the next one's deck."""

import re
from collections.abc import Sequence

from legacy_port.machines.ibm1620 import ERROR_CARD
from legacy_port.programs.tennessee.common.cards import COUNTY, EMPLOYMENT_CARD, END, SORT_COLUMN, columns, region_cards
from legacy_port.programs.tennessee.industry.occupation_accumulation import END_CARDS
from legacy_port.programs.tennessee.population.cards import DATA_CARD, LABOUR_FORCE, MARK, POPULATION

Cards = Sequence[str]

_AGE_CARDS = 2
_HEADER_CARDS = 10
_STATE_TOTALS = 8
_FACTOR_CARD = 3
"""Its place in the 1970 deck, from 0."""
_MARK = columns(DATA_CARD, MARK.name)
_COUNTY = columns(DATA_CARD, COUNTY.name)
_CATEGORY = columns(DATA_CARD, "ICATG")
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


def _has_99(card: str) -> bool:
    return card[SORT_COLUMN - 1 :] == "99"


def _nines(punched: Cards) -> list[str]:
    """The cards with 9 in column 80 alone."""
    return [card for card in punched if card[SORT_COLUMN:] == "9" and not _has_99(card)]


def employment_cards(punched: Cards) -> dict[int, str]:
    """The employment program's cards with 9 in column 80, by county."""
    county = columns(EMPLOYMENT_CARD, COUNTY.name)
    return {int(card[county]): card for card in _nines(punched)}


def population_1980(deck_1970: Cards, punched_1970: Cards) -> list[str]:
    """The header less its factor card, then the cards without 9 in column 1, less the State totals."""
    header = [card for n, card in enumerate(deck_1970[:_HEADER_CARDS]) if n != _FACTOR_CARD]
    return [*header, *(card for card in punched_1970[:-_STATE_TOTALS] if card[_MARK] != "9"), f" {END}"]


def population_accumulation(deck_1970: Cards, region: Sequence[int], from_1970: Cards, from_1980: Cards) -> list[str]:
    """The 9-cards of 1980's population, of 1970 and of 1980's labour force, sorted on the county alone."""
    later = [card for card in from_1980 if card[_MARK] == "9"]
    finished = {card[_COUNTY] for card in later}
    stack = [
        *(card for card in later if card[_CATEGORY] == str(POPULATION)),
        *(card for card in from_1970 if card[_MARK] == "9" and card[_COUNTY] in finished),
        *(card for card in later if card[_CATEGORY] == str(LABOUR_FORCE)),
    ]
    return [*deck_1970[:_AGE_CARDS], *region_cards(region), *sorted(stack, key=lambda card: card[_COUNTY]), f" {END}"]


def industry_projection(names: Cards, combined: Cards) -> list[str]:
    """All of the combination's cards, unsorted."""
    return [*names, *combined, str(END)]


def industry_accumulation(names: Cards, region: Sequence[int], projected: Cards) -> list[str]:
    """The industry projection's cards with 99 in columns 79-80. This program knows no end card."""
    return [*names, *region_cards(region), *(card for card in projected if _has_99(card))]


def occupation_projection(names: Cards, ratios: Cards, projected: Cards) -> list[str]:
    """The industry projection's cards with 9 in column 80 alone."""
    return [*names, *ratios, *_nines(projected), str(END)]


def occupation_accumulation(names: Cards, region: Sequence[int], projected: Cards) -> list[str]:
    """The occupation projection's 9-cards."""
    return [*names, *region_cards(region), *_nines(projected), *[str(END)] * END_CARDS]
