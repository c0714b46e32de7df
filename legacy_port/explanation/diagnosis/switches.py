"""The search among fixes, the machine and flags. There are too many subsets to run, so it goes downhill."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from legacy_port.explanation.diagnosis.bench import Bench
from legacy_port.explanation.diagnosis.hypotheses import MODERN, Setup, Switch

_MOST_FOR_EVERY_SUBSET = 5
_MOST_PAIRS = 70
_MOST_ROUNDS = 12


class SwitchSearch:
    """Looks for switches that reproduce their output with no other change."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._given = bench.options.given
        self._switches = bench.options.switches
        self.nearest = self._given
        """The nearest to their output of all that have been tried."""
        self._fitting: dict[Setup, None] = {}

    def simplest(self) -> list[Setup]:
        """Each switch alone, and no fix or all of them on either machine."""
        setups = [self._given ^ {switch} for switch in self._switches]
        others = frozenset(switch for switch in self._given if switch.kind != "fix")
        for setup in (others, others | self._bench.options.all_fixes, self._given | self._bench.options.all_fixes):
            setups.append(setup)
            if MODERN in self._switches:
                setups.append(setup ^ {MODERN})
        for setup in setups:
            self._distance(setup)
        return list(dict.fromkeys(setups))

    def search(self) -> None:
        """Try subsets, until one fits or none comes nearer."""
        if len(self._switches) <= _MOST_FOR_EVERY_SUBSET:
            for count in range(len(self._switches) + 1):
                for chosen in combinations(self._switches, count):
                    self._distance(frozenset(chosen))
            return
        if not self._reach_every_difference():  # none will fit, but the nearest may with one change more
            self._distance(min(self._moves(self._given), key=self._distance))
            return
        for start in (self._given, self._given | self._bench.options.all_fixes):
            self._descend(start)
        if self._fitting:
            return
        for pair in list(combinations(self._acting(self.nearest), 2))[:_MOST_PAIRS]:
            start = self.nearest
            self._distance(start ^ set(pair))
            if self.nearest != start:
                self._descend(self.nearest)
            if self._fitting:
                return

    def _reach_every_difference(self) -> bool:
        """Whether each figure that differs is moved by some switch, or by all the fixes together."""
        ours = self._bench.of(self._given)
        assert ours
        unmoved = ours.differing
        for outcome in filter(None, map(self._bench.of, self.simplest())):
            unmoved = unmoved[outcome.values[unmoved] == ours.values[unmoved]]
        return not len(unmoved)

    def fitting(self) -> list[Setup]:
        """The setups that fit, each without the switches that it does not need; and ``--fix all``, if that fits."""
        found: list[Setup] = []
        for setup in sorted(self._fitting, key=lambda setup: len(setup ^ self._given)):
            if not any(other ^ self._given <= setup ^ self._given for other in found):
                found.append(self._without_spare(setup))
        all_fixes = self._bench.options.all_fixes
        for setup in list(found):
            if not setup <= self._given | {MODERN} and not self._distance(setup | all_fixes):
                found.append(setup | all_fixes)
        return list(dict.fromkeys(found))

    def idle(self, setup: Setup) -> list[Switch]:
        """The switches of which their output says nothing, since it fits with each either way."""
        return [switch for switch in self._switches if not self._distance(setup ^ {switch})]

    def _without_spare(self, setup: Setup) -> Setup:
        for switch in self._switches:
            if switch in setup ^ self._given and not self._distance(setup ^ {switch}):
                setup ^= {switch}
        return setup

    def _distance(self, setup: Setup) -> float:
        """How far a setup's run is from their output. It notes the nearest setup so far, and each that fits."""
        outcome, nearest = self._bench.of(setup), self._bench.of(self.nearest)
        if outcome is None:
            return math.inf
        if outcome.fits:
            self._fitting[setup] = None
        if nearest is None or outcome.distance < nearest.distance:
            self.nearest = setup
        return outcome.distance

    def _descend(self, setup: Setup) -> None:
        """Take the best move, again and again, while that comes nearer and nothing fits."""
        for _ in range(_MOST_ROUNDS):
            if self._fitting:
                return
            here = self._distance(setup)
            best = min([setup, *self._moves(setup)], key=self._distance)
            if not self._distance(best) < here:
                return
            setup = best

    def _acting(self, setup: Setup) -> list[Switch]:
        """The switches that change a run, those that leave it nearest first."""
        acting = [switch for switch in self._switches if self._distance(setup ^ {switch}) != self._distance(setup)]
        return sorted(acting, key=lambda switch: self._distance(setup ^ {switch}))

    def _moves(self, setup: Setup) -> Iterator[Setup]:
        """One switch thrown; all that help, thrown together; and those whose effects add up to the difference."""
        acting = self._acting(setup)
        yield from (setup ^ {switch} for switch in acting)
        yield setup ^ {switch for switch in acting if self._distance(setup ^ {switch}) < self._distance(setup)}

        here = self._bench.of(setup)
        outcomes = {}
        for switch in acting:
            if outcome := self._bench.of(setup ^ {switch}):
                outcomes[switch] = outcome
        if here is None or not outcomes:
            return
        gaps = self._bench.gaps(here.values)
        with np.errstate(all="ignore"):
            effects = np.array([outcome.values - here.values for outcome in outcomes.values()])
            effects = np.nan_to_num(effects, posinf=0, neginf=0)
            scale = gaps.slack + np.abs(gaps.middle) + np.abs(effects).max(axis=0)
        shares = np.linalg.lstsq((effects / scale).T, gaps.middle / scale, rcond=1e-6)[0]
        for least in (0.3, 0.6):
            yield setup ^ {switch for switch, share in zip(outcomes, shares, strict=True) if share > least}
