"""The first value, in order of calculation, that differs. All that their output shows before it agrees."""

from typing import NamedTuple

from legacy_port.explanation.accounts import Account, Accounts
from legacy_port.explanation.diagnosis.linear import Linear
from legacy_port.explanation.trace import Name
from legacy_port.verification.figures import Figure
from legacy_port.verification.matching import label_key


class Beside(NamedTuple):
    """One of our numbers, and their figure for it if they show one."""

    ours: Account
    theirs: Figure | None


class FirstDifference(NamedTuple):
    """``ours`` is None if our run has no such result."""

    theirs: Figure
    ours: Account | None
    operands: list[Beside]
    """The numbers in its equation, and those that chose its case."""


def first_difference(linear: Linear) -> FirstDifference:
    """Where a recorded run and their output part."""
    side = linear.bench.theirs
    trace = linear.trace
    row, *later = linear.in_order(linear.outcome.differing).tolist()
    number = linear.numbers[row]
    if number is None:
        return FirstDifference(side.figure(row), None, [])
    if own := trace.name(number):  # one number may be shown under several names
        rows = (other for other in (row, *later) if linear.numbers[other] is number)
        row = next((other for other in rows if side.address(other)[0] == own.variable), row)

    figure = side.figure(row)
    variable = next(name for name in trace.result if label_key(name) == label_key(figure.variable))
    at = {}
    for dim, labels in trace.result[variable].coords.items():
        at[dim] = next(label for label in labels if label_key(label) == label_key(figure.labels.get(dim, "")))
    account = Accounts(trace).of_result(
        Name(variable, {dim: at[dim] for dim in trace.program.dims if dim in at}), number
    )

    shown = {id(each): its_row for its_row, each in enumerate(linear.numbers)}
    operands = []
    for operand in dict.fromkeys(account.leads_to()):
        its_row = shown.get(id(operand.number))
        operands.append(Beside(operand, None if its_row is None else side.figure(its_row)))
    return FirstDifference(figure, account, operands)
