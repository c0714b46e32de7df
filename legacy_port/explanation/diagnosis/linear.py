"""How their figures would move with every input at once, from one recorded run.

The chain rule is taken backwards once, for a sample of the figures together.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from legacy_port.arrays import Floats, Integers
from legacy_port.cardio.diagnostics import Log
from legacy_port.explanation.diagnosis.bench import Bench
from legacy_port.explanation.diagnosis.hypotheses import Hypothesis
from legacy_port.explanation.formulas import pass_back
from legacy_port.explanation.numbers import Case, Given, Step
from legacy_port.explanation.slopes import as_double
from legacy_port.explanation.trace import Trace
from legacy_port.programs.core.labelled import recorded_of
from legacy_port.verification.pairing import NO_ROW

_MOST_ROWS, _FEWEST_ROWS = 1200, 120
_MOST_SLOPES = 3_000_000
_FIRST_FEW = 6

Element = tuple[str, int]
"""A parameter's name, and a storage place in it."""


def _spread(rows: Integers, count: int) -> Integers:
    """Some of the rows, from all over. A regular stride could fall on one variable every year."""
    if len(rows) <= count:
        return rows
    return rows[np.sort(np.random.default_rng(0).choice(len(rows), count, replace=False))]


class Linear:
    """The recorded run of a hypothesis, beside their output."""

    def __init__(self, bench: Bench, hypothesis: Hypothesis) -> None:
        self.bench = bench
        self.hypothesis = hypothesis
        request = bench.options.request(hypothesis)
        self.trace = Trace(bench.program, request, Log(request.new_log().errors))
        self.outcome = bench.judge(self.trace.result)

        everything: list[Any] = []
        for array in self.trace.result.values():
            recorded = recorded_of(array)
            everything += np.asarray(array if recorded is None else recorded)[array.present].tolist()
        places = bench.yardstick.places(self.trace.result).tolist()
        self.numbers = [None if place == NO_ROW else everything[place] for place in places]
        """Our recorded number for each of their figures."""
        self._orders = np.array(list(map(self._order, self.numbers)), np.int64)

    def _order(self, number: Any) -> int:
        """Inputs come first. A number that no statement set has no place of its own, and comes last."""
        if isinstance(number, Step):
            return number.order
        if isinstance(number, Given):
            return -1
        if number is None:  # our run has no such result at all
            return len(self.trace.steps) + 1
        return len(self.trace.steps)

    def in_order(self, rows: Integers) -> Integers:
        """Rows in order of calculation."""
        return rows[np.argsort(self._orders[rows], kind="stable")]

    @cached_property
    def givens(self) -> dict[Element, Given]:
        """Each input that ``--set`` can reach, and that has a value."""
        found: dict[Element, Given] = {}
        for parameter in self.trace.parameters.values():
            givens: list[Any] = parameter.values.ravel(order="F").tolist()
            found |= {(given.parameter, given.position): given for given in givens if isinstance(given, Given)}
        if any(math.isnan(given) for given in found.values()):  # the run may have put defaults in their place
            for step in self.trace.steps:
                for operand in step.operands:
                    if isinstance(operand, Given) and operand.parameter:
                        found[operand.parameter, operand.position] = operand
        return {element: given for element, given in found.items() if math.isfinite(given)}

    @cached_property
    def rows(self) -> Integers:
        """The sample: the first figures to differ, others that do, and some that agree."""
        gaps = self.bench.gaps(self.outcome.values)
        room = min(_MOST_ROWS, max(_FEWEST_ROWS, _MOST_SLOPES // max(len(self.givens), 1)))
        differing = self.in_order(np.flatnonzero(gaps.are_open))
        first = differing[: room // 4]
        later = _spread(differing[room // 4 :], room // 4)

        # Agreement tells most where it is near a difference, and is not a mere 0.
        agreeing = self.in_order(np.flatnonzero(~gaps.are_open & np.isfinite(gaps.slack)))
        room -= len(first) + len(later)
        if len(agreeing) <= room:
            return np.concatenate([first, later, agreeing])
        middle = int(np.searchsorted(self._orders[agreeing], self._orders[first[0]])) if len(first) else 0
        near = agreeing[max(0, middle - room // 6) : middle + room // 6]
        rest = np.setdiff1d(agreeing[self.outcome.values[agreeing] != 0], near)
        return np.concatenate([first, later, near, _spread(rest, room - len(near))])

    @cached_property
    def slopes(self) -> dict[Element, Floats]:
        """For each input that moves any of ``rows``, the slope of each."""
        by_step: dict[int, Floats] = {}
        by_input: dict[Element, Floats] = {}

        def add(number: Any, slopes: Floats) -> None:
            # The arrays are shared, so none is added to in place.
            if isinstance(number, Step):
                so_far = by_step.get(number.order)
                by_step[number.order] = slopes if so_far is None else so_far + slopes
            elif number.parameter:
                so_far = by_input.get((number.parameter, number.position))
                by_input[number.parameter, number.position] = slopes if so_far is None else so_far + slopes

        for row, own in zip(self.rows.tolist(), np.eye(len(self.rows)), strict=True):
            if isinstance(self.numbers[row], Step | Given):
                add(self.numbers[row], own)
        with np.errstate(all="ignore"):
            for step in reversed(self.trace.steps):
                if (slopes := by_step.pop(step.order, None)) is None:
                    continue
                rates = [0.0] * len(step.operands)
                pass_back(step.statement.formula, list(map(as_double, step.operands)), 1.0, rates)
                for operand, rate in zip(step.operands, rates, strict=True):
                    if rate and isinstance(operand, Step | Given) and math.isfinite(rate):
                        add(operand, slopes if rate == 1 else slopes * rate)
        return {element: np.nan_to_num(each, posinf=0, neginf=0) for element, each in by_input.items() if each.any()}

    def behind_first_differences(self) -> Iterator[tuple[Given, Case | None]]:
        """The inputs that the first differences rest on, nearest first, each with the test that reads it, if any."""
        first = self.in_order(self.outcome.differing)[:_FIRST_FEW].tolist()
        queue: list[tuple[Any, Case | None]] = [(self.numbers[row], None) for row in first]
        seen = set()
        for item, test in queue:  # it grows as operands are met
            if isinstance(item, Given) and item.parameter:
                yield item, test
            elif isinstance(item, Step | Case) and id(item) not in seen:
                seen.add(id(item))
                if isinstance(item, Step):
                    queue += [(operand, None) for operand in (*item.operands, item.case)]
                else:
                    queue += [(operand, item) for operand in (*item.operands, item.outer)]
