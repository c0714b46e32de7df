"""Slips that change several inputs at once: a wrong year or location, or a shift that spills into the next field.

A suspect card is punched again with each such slip, and the deck is read, to see which inputs that changes.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.deck import Deck
from legacy_port.cardio.diagnostics import COLUMNS, Place
from legacy_port.errors import InputError
from legacy_port.explanation.diagnosis.changes import ChangeSearch
from legacy_port.explanation.diagnosis.hypotheses import Change, Hypothesis, settings_for
from legacy_port.explanation.diagnosis.screening import left_after
from legacy_port.explanation.diagnosis.slips import Slip, slips_of
from legacy_port.explanation.diagnosis.unknowns import CardField
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.core.runner import prepare

_MOST_CARDS = 3
_MOST_READINGS = 160
_MOST_RUNS = 4
"""Both for each card."""


def _card_slips(card: str, fields: list[CardField], settable: set[int]) -> Iterator[tuple[int, Slip]]:
    """Each slip, with the column at which its text begins, from 0. ``settable`` fields have had their own tried."""
    end = len(card.rstrip())
    used = [field for field in fields if field.text.strip()]
    for field in used:
        start = field.slot.start
        text = field.text
        if start + len(text) < COLUMNS:
            yield start, Slip(" " + text, "the field shifted a column to the right, into the next", 5)
        if start and text[0] != " ":
            yield start - 1, Slip(text + " ", "the field shifted a column to the left, into the one before", 5)
        if field is not used[-1]:
            yield start, Slip(card[start + 1 : end] + " ", "the rest of the card shifted a column to the left", 5)
            yield start, Slip(" " + card[start:end], "the rest of the card shifted a column to the right", 5)
    for field in used:
        if field.slot.start + 1 not in settable:
            for slip in slips_of(field.text):
                if slip.text != field.text and slip.oddness < 7:
                    yield field.slot.start, slip


class Repunching:
    """Looks for such a slip under the switches of a recorded run."""

    def __init__(self, changes: ChangeSearch) -> None:
        self._changes = changes
        self._linear = changes.linear
        self._bench = changes.linear.bench
        self._setup = changes.linear.hypothesis.setup
        self._request = self._bench.options.request(Hypothesis(self._setup))

    def search(self) -> list[Hypothesis]:
        """The slips that fit."""
        deck = self._request.source
        unknowns = self._changes.unknowns
        if not isinstance(deck, Deck) or (ours := self._read(deck)) is None:
            return []
        gaps = self._bench.gaps(self._linear.outcome.values).at(self._linear.rows)
        for number in islice(dict.fromkeys(self._changes.suspect_cards()), _MOST_CARDS):
            settable = {column for card, column in unknowns.punched if card == number}
            slips = _card_slips(deck[number - 1].ljust(COLUMNS), unknowns.cards[number], settable)
            leads: dict[Change, float] = {}
            for start, slip in islice(slips, _MOST_READINGS):
                if found := self._repunch(deck, ours, number, start, slip):
                    change, moves = found
                    leads.setdefault(change, float(left_after(moves, gaps)))
            likeliest = [Hypothesis(self._setup, change) for change in sorted(leads, key=leads.__getitem__)]
            if fits := list(filter(self._fits, likeliest[:_MOST_RUNS])):
                return fits
        return []

    def _fits(self, hypothesis: Hypothesis) -> bool:
        outcome = self._bench.run(hypothesis)
        return outcome is not None and outcome.fits

    def _read(self, deck: Deck) -> dict[str, Parameter] | None:
        """The parameters that a deck gives, or None if the program refuses it."""
        try:
            inputs, _ = prepare(self._bench.program, replace(self._request, source=deck), self._request.new_log())
        except InputError:
            return None
        return dict(self._bench.program.parameters(inputs))

    def _repunch(
        self, deck: Deck, ours: dict[str, Parameter], number: int, start: int, slip: Slip
    ) -> tuple[Change, Floats] | None:
        """The change that a slip amounts to, and how it moves the figures. None if no ``--set`` can say it."""
        cards = list(deck)
        end = start + len(slip.text)
        card = cards[number - 1].ljust(COLUMNS)
        cards[number - 1] = card[:start] + slip.text + card[end:]
        theirs = self._read(Deck(cards, deck.name))
        if theirs is None or theirs.keys() != ours.keys():
            return None

        settings: list[str] = []
        moves = np.zeros(len(self._linear.rows))
        for name, parameter in ours.items():
            if theirs[name].values.shape != parameter.values.shape:
                return None
            old = parameter.values.ravel(order="F")
            new = theirs[name].values.ravel(order="F")
            if positions := np.flatnonzero((old != new) & np.isfinite(new)).tolist():
                settings += settings_for(parameter, positions, new[positions].tolist())
                amounts = np.nan_to_num(new - old)[positions].tolist()
                moves += self._changes.unknowns.moves([(name, position) for position in positions], amounts)
        if not settings:
            return None
        place = Place(deck.name, number, (start + 1, end), deck[number - 1])
        words = f"{place} were probably punched {slip.text!r}, and not {card[start:end]!r}: {slip.words}"
        return Change(tuple(settings), "mispunch", words, 4 + slip.oddness, place, slip.text), moves
