"""Decks for the Tennessee tests."""

from legacy_port.resources import CARDS

LOUDON, SYNTHETIC = CARDS / "tennessee/loudon", CARDS / "tennessee/synthetic"


def cards(path):
    return [card.rstrip() for card in path.read_text().splitlines()]


def loudon(number=53, ee1=9361, ee2=10615):
    """Loudon's 22 cards under another number, with other employment."""
    deck = [f"{number:2}{card[2:]}" for card in cards(LOUDON / "population_1970.deck")[10:-1]]
    return [*deck[:-1], f"{deck[-1][:18]}{ee1:7}.{ee2:7}.{deck[-1][34:]}"]


def population_deck(*counties):
    return [*cards(LOUDON / "population_1970.deck")[:10], *(card for county in counties for card in county), "99"]
