"""The search for one change of input: every unknown is screened by its slopes, and the likeliest are run."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import islice, zip_longest
from typing import NamedTuple

import numpy as np

from legacy_port.arrays import Floats, Integers
from legacy_port.explanation.diagnosis.bench import Outcome
from legacy_port.explanation.diagnosis.fitting import Fit, Point
from legacy_port.explanation.diagnosis.hypotheses import Change, Hypothesis, Setup
from legacy_port.explanation.diagnosis.linear import Linear
from legacy_port.explanation.diagnosis.screening import best_steps, left_after
from legacy_port.explanation.diagnosis.unknowns import Unknown, Unknowns

MOST_CAUSES = 15
_PROMISING = 0.1
"""A change that would leave less than this share of the misfit is always worth a run."""
_PLAUSIBLE = 0.8
"""One that leaves less than this of the first differences may be tried as a long shot."""
_USELESS = 0.99
"""One that leaves more than this is never tried."""
_MOST_PROMISING = 40
_FIRST_FEW = 4
_MOST_PATIENT = 6
_EVERY = 4
"""To rank setups, one row in so many of the sample will do."""


class Lead(NamedTuple):
    """A change that is worth a run, or an unknown with the step to take."""

    left: float
    """The share of the misfit that it would leave."""
    what: Unknown | Change
    step: float = 0.0
    doubt: float = 0.0
    moves: Floats | None = None
    """How the sample of figures moves before any step, if it does."""
    put_off: Integers | None = None
    """The rows to which it pays no heed at first."""

    @property
    def oddness(self) -> float:
        """How odd the change would be."""
        if isinstance(self.what, Change):
            return self.what.oddness
        middle = self.what.start + self.step
        doubt = max(self.doubt, abs(self.step) / 1000)
        return min(map(self.what.oddness, self.what.likeliest(middle - doubt, middle + doubt, middle)), default=99)


def _is_rival(lead: Lead, left_by_a_cause: float) -> bool:
    """Whether a lead looks about as good as one that turned out to fit."""
    return lead.left <= 1.2 * left_by_a_cause + 0.01


class ChangeSearch:
    """Looks for one change that, with the switches of a recorded run, reproduces their output."""

    def __init__(self, linear: Linear) -> None:
        self.linear = linear
        self.unknowns = Unknowns(linear)
        self._bench = linear.bench
        self._followed: set[tuple[Setup, Unknown | Change, str]] = set()
        self.cut_short = False
        """Whether promising changes were left untried, because so many fit."""

    @cached_property
    def _moving(self) -> tuple[list[Unknown], Floats, Floats]:
        """The unknowns that move any figure, their slopes, and how they move the figures at their start."""
        unknowns, slopes, moves = [], [], []
        for unknown in self.unknowns:
            if (own := self.unknowns.moves(unknown.elements, unknown.weights)).any():
                unknowns.append(unknown)
                slopes.append(own)
                amounts = np.subtract(unknown.values(unknown.start), unknown.now).tolist()
                moves.append(self.unknowns.moves(unknown.elements, amounts))
        return unknowns, np.array(slopes), np.array(moves)

    @cached_property
    def _swaps(self) -> list[tuple[Change, Floats]]:
        return list(self.unknowns.swaps())

    def leads(self, outcome: Outcome, put_off: Integers | None = None) -> list[Lead]:
        """Every change, those that would bring a run nearest to their output first."""
        gaps = self._bench.gaps(outcome.values)
        if put_off is not None:
            gaps = gaps.without(put_off)
        gaps = gaps.at(self.linear.rows)
        if not gaps.are_open.any():
            return []
        leads = [Lead(float(left_after(moves, gaps)), change) for change, moves in self._swaps]
        unknowns, slopes, moves = self._moving
        if unknowns:
            steps = zip(*(part.tolist() for part in best_steps(slopes, gaps, moves)), strict=True)
            for unknown, its_moves, (step, left, low, high) in zip(unknowns, moves, steps, strict=True):
                doubt = (high - low) / 2 if 0 < high - low < math.inf else 0.0
                leads.append(Lead(left, unknown, step, doubt, its_moves, put_off))
        return sorted((lead for lead in leads if lead.left < _USELESS), key=lambda lead: lead.left)

    def _long_shots(self, outcome: Outcome, leads: list[Lead]) -> Iterator[Lead]:
        """In turn: the best of some leads, and the best by the first differences alone.

        A large change bends the lines, and least where it first acts.
        """
        differing = self.linear.in_order(np.flatnonzero(self._bench.gaps(outcome.values).are_open))
        overall = {lead.what: lead.left for lead in leads}
        rankings = [leads]
        for count in (_FIRST_FEW, 1):
            if len(differing) > count:
                early = [lead for lead in self.leads(outcome, differing[count:]) if lead.left < _PLAUSIBLE]
                rankings.insert(0, sorted(early, key=lambda lead: lead.left + overall.get(lead.what, 1) / 10))
        for equals in zip_longest(*rankings):
            yield from filter(None, equals)

    def least_misfit(self, outcome: Outcome) -> float:
        """How far another run would still be from their output after the best change, by these slopes."""
        _, slopes, moves = self._moving
        some = slice(None, None, _EVERY if slopes.size > 300_000 else 1)
        gaps = self._bench.gaps(outcome.values).at(self.linear.rows[some])
        if not len(slopes):
            return math.inf
        left = best_steps(slopes[:, some], gaps, moves[:, some]).left.min()
        for _, swapped in self._swaps:
            left = min(left, left_after(swapped[some], gaps))
        return float((left + 0.01) * outcome.distance)

    def search(self, setup: Setup, long_shots: int) -> list[Hypothesis]:
        """Follow the promising leads, and then, while nothing fits, so many others."""
        outcome = self.linear.outcome if setup == self.linear.hypothesis.setup else self._bench.of(setup)
        if outcome is None:
            return []
        leads = self.leads(outcome)
        promising = [lead for lead in leads if lead.left < _PROMISING][: 10 * _MOST_PROMISING]
        promising.sort(key=lambda lead: lead.oddness + 1000 * lead.left)

        found: list[Hypothesis] = []
        left_by_a_cause = math.inf
        for rank, lead in enumerate(promising):
            if not _is_rival(lead, left_by_a_cause):
                continue
            if len(found) == MOST_CAUSES or rank >= _MOST_PROMISING:
                self.cut_short = bool(found)
                break
            patience = 3 if rank < _FIRST_FEW and long_shots else 1  # how many poor trials its fit may have
            if change := self._follow(setup, lead, outcome, patience):
                found.append(Hypothesis(setup, change))
                left_by_a_cause = min(left_by_a_cause, lead.left)
        if found or not long_shots:
            return found

        for rank, lead in enumerate(islice(self._long_shots(outcome, leads), long_shots)):
            if not _is_rival(lead, left_by_a_cause):
                continue
            if change := self._follow(setup, lead, outcome, patience=2 if rank < _MOST_PATIENT else 0):
                found.append(Hypothesis(setup, change))
                left_by_a_cause = min(left_by_a_cause, lead.left)
        return found

    def _follow(self, setup: Setup, lead: Lead, outcome: Outcome, patience: int) -> Change | None:
        """Run a lead, and fit its value if it has one. Gives the change if it then reproduces their output."""
        key = setup, lead.what, f"{lead.step:.1e}"  # the same first step would go the same way
        if key in self._followed:
            return None
        self._followed.add(key)
        if isinstance(lead.what, Change):
            swapped = self._bench.run(Hypothesis(setup, lead.what))
            return lead.what if swapped and swapped.fits else None
        fit = Fit(self._bench, setup, lead.what, lead.put_off)
        start = outcome.values
        if lead.moves is not None and lead.moves.any():  # our run is not on this unknown's line, so make one that is
            if (on_line := fit.run(lead.what.start)) is None:
                return None
            if on_line.fits:
                return lead.what.change(lead.what.start)
            start = on_line.values
        return fit.search(Point(lead.what.start, start), lead.step, lead.doubt, patience)

    def suspect_cards(self) -> Iterator[int]:
        """The cards that give the inputs behind the first differences, the likeliest first.

        After each comes the next card of the same parameter, since a wrong year or location there overwrites it.
        """
        outcome = self.linear.outcome
        leads = islice(self._long_shots(outcome, self.leads(outcome)), 2 * _FIRST_FEW)
        places = [lead.what.place for lead in leads]
        behind = islice(self.linear.behind_first_differences(), _MOST_PROMISING)
        places += [self.linear.trace.source(given).place for given, _ in behind]
        names = {card: punched.parameter.field.name for (card, _), punched in self.unknowns.punched.items()}
        for place in places:
            if place and place.number and place.number in names:
                yield place.number
                if names.get(place.number + 1) == names[place.number]:
                    yield place.number + 1
