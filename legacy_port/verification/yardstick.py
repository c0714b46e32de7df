"""Someone's output, ready to be held against many runs, as a search for the cause of a difference needs."""

from dataclasses import replace

import numpy as np

from legacy_port.arrays import Floats, Integers
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import FilePath
from legacy_port.programs.core.result import Result
from legacy_port.verification.compare import TOLERANCE
from legacy_port.verification.figures import Side, kinds_of, side_of, values_of
from legacy_port.verification.pairing import NO_ROW, Criteria, Pairs, Verdict, judge, pair_up
from legacy_port.verification.printed import TABLES_ONLY
from legacy_port.verification.sides import load_sides


class Yardstick:
    """An output of one program, judged by ``compare``'s rules. What only the run has is left out.

    ``side`` holds its figures: ``for figure in yardstick.side`` gives each with its labels, digits and line.
    They are lined up with a run once, and again only for a run that has other cells.
    """

    def __init__(
        self, source: Result | FilePath, program: str, log: Log, *, rtol: float = TOLERANCE, atol: float = TOLERANCE
    ) -> None:
        (self.side,), reader = load_sides([source], program, log)
        self._rules = Criteria(rtol, atol, False, reader or TABLES_ONLY)
        self._lined_up: tuple[object, Side, Integers, Pairs] | None = None

    def differing(self, result: Result) -> Integers:
        """The rows of ``side`` that differ from a run, or that the run does not have."""
        run, pairs = self._beside(result)
        verdicts = judge(self.side, run, pairs, self._rules)
        return np.flatnonzero(np.isin(verdicts, (Verdict.DIFFERENT, Verdict.ONE_SIDED)))

    def values(self, result: Result) -> Floats:
        """A run's value for each row of ``side``; NaN where it has none."""
        run, pairs = self._beside(result)
        return np.append(run.values, np.nan)[pairs.second]

    def places(self, result: Result) -> Integers:
        """For each row of ``side``, its place in ``values_of(result)``; ``NO_ROW`` where the run has none."""
        _, pairs = self._beside(result)
        assert self._lined_up
        return np.append(self._lined_up[2], NO_ROW)[pairs.second]

    def _beside(self, result: Result) -> tuple[Side, Pairs]:
        """The part of a run that the output shows, and a pair for each of the output's rows."""
        layout = [(name, array.coords, array.present.tobytes()) for name, array in result.items()]
        if self._lined_up is None or self._lined_up[0] != layout:
            self._lined_up = layout, *self._line_up(side_of(result))
        _, shown, rows, pairs = self._lined_up
        values = values_of(result)[rows]
        return replace(shown, values=values, kinds=kinds_of(values)), pairs

    def _line_up(self, run: Side) -> tuple[Side, Integers, Pairs]:
        """The run's part, its rows in the whole run, and the pairs."""
        pairs = pair_up(self.side, run)
        own = slice(len(self.side))  # the pairs that follow are of what only the run has
        found = pairs.second[own] != NO_ROW
        rows = pairs.second[own][found]
        partners = np.where(found, np.cumsum(found) - 1, NO_ROW)
        return run.part(rows), rows, Pairs(pairs.first[own], partners, pairs.showing[own], pairs.surplus[own])
