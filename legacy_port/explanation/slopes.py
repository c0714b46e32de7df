"""How much a result moves with each input: the chain rule, taken backwards through the recorded steps."""

from collections.abc import Sequence
from typing import Any

from legacy_port.explanation.formulas import pass_back
from legacy_port.explanation.numbers import Case, Given, Step, value_of


def as_double(operand: Any) -> Any:
    """An operand as ``pass_back`` takes it."""
    value = value_of(operand)
    return float(value) if hasattr(value, "__float__") else value


def slopes(number: Any, steps: Sequence[Step]) -> list[tuple[Given, float]]:
    """Each input that a number rests on, and the number's slope with respect to it while every case stays as it is.

    An input that only chose a case is among them, with a slope of 0.
    """
    by_step: dict[int, float] = {}
    by_input: dict[tuple[int, int], tuple[Given, float]] = {}
    seen: set[int] = set()

    def add(operand: Any, slope: float) -> None:
        if isinstance(operand, Step):
            by_step[operand.order] = by_step.get(operand.order, 0.0) + slope
        elif isinstance(operand, Given):
            _, so_far = by_input.get((operand.array, operand.index), (operand, 0.0))
            by_input[operand.array, operand.index] = operand, so_far + slope

    def add_cases(case: Case | None) -> None:
        while case and id(case) not in seen:
            seen.add(id(case))
            for operand in case.operands:
                add(operand, 0.0)
            case = case.outer

    add(number, 1.0)
    for order in range(max(by_step, default=-1), -1, -1):
        if order not in by_step:
            continue
        step = steps[order]
        slope = by_step.pop(order)
        passed = [0.0] * len(step.operands)
        if slope:
            pass_back(step.statement.formula, list(map(as_double, step.operands)), slope, passed)
        for operand, its_slope in zip(step.operands, passed, strict=True):
            add(operand, its_slope)
        add_cases(step.case)
    return list(by_input.values())
