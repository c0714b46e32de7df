"""A recorded step as a reader wants it: one equation, whose operands are results, inputs or sums.

A kernel reaches a result through local names, arguments and returned values. Those are written into the equation,
so that ``AG70 = quotient(squared(AG60), AG50)`` reads ``AG70 = AG60 ** 2 / AG50``.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from legacy_port.explanation.formulas import Constant, Formula, OperandSlot, Operation, add, slots, substituted
from legacy_port.explanation.numbers import SKIPPED, Case, Given, Recorded, Step, value_of
from legacy_port.explanation.recorder import CHOICE
from legacy_port.explanation.trace import Trace

_MOST_WRITTEN_IN = 12
"""Beyond this many steps, a local name stays an operand with an equation of its own."""


class Operand(NamedTuple):
    """A number with a history, and what the statement called it."""

    number: Recorded
    called: str


@dataclass
class Expression:
    """A formula and the numbers in its slots."""

    formula: Formula
    operands: list[Operand]

    @property
    def values(self) -> list[Any]:
        """The operands, as the machine's own numbers."""
        return [operand.number.value for operand in self.operands]


@dataclass
class Reason:
    """One test on the way to a statement, and how it came out."""

    test: Expression
    holds: bool
    words: str
    """The case that this led to, if the kernel names it."""
    faults: tuple[str, ...]

    @property
    def is_choice(self) -> bool:
        """Whether it was settled outside the kernel, so that the words are all there is to say."""
        return _is_choice_test(self.test.formula)


@dataclass
class Equation:
    """How a number was worked out. It is either a ``right_side``, or the ``terms`` of a sum, added in their order."""

    step: Step
    right_side: Expression | None = None
    terms: list[Expression] = field(default_factory=list)
    reasons: list[Reason] = field(default_factory=list)
    citation: str = ""
    remark: str = ""
    purpose: str = ""

    @property
    def whole(self) -> Expression:
        """The right side, or all the terms with the signs between them."""
        if self.right_side:
            return self.right_side
        operands: list[Operand] = []
        formulas = []
        for term in self.terms:
            formulas.append(substituted(term.formula, functools.partial(_shifted, len(operands))))
            operands += term.operands
        return Expression(functools.reduce(add, formulas), operands)


def _shifted(by: int, index: int) -> Formula:
    """An operand's slot when ``by`` other operands are put ahead of it."""
    return OperandSlot(by + index)


def _total_so_far(step: Step) -> Any:
    """What a step of the form ``X = X + term`` added its term to."""
    assert step.statement.running_total is not None
    return step.operands[step.statement.running_total]


def _is_copy(step: Step) -> bool:
    """Whether a step only passes its one operand on."""
    return isinstance(step.statement.formula, OperandSlot)


def _is_addition(number: Any) -> bool:
    """Whether a number comes from a statement of the form ``X = X + term``."""
    return isinstance(number, Step) and number.statement.running_total is not None


def _total_slot(addition: Step) -> OperandSlot:
    """The first X on the right of ``X = X + term``."""
    return OperandSlot(addition.statement.running_total or 0)


def _term(addition: Step) -> Formula:
    """The term of ``X = X + term``, or of ``X = term + X``."""
    formula = addition.statement.formula
    assert isinstance(formula, Operation)
    first, second = formula.parts
    return second if first == _total_slot(addition) else first


def _is_sum(step: Step) -> bool:
    """Whether a step ends a loop of additions to one total."""
    return _is_addition(step) and _is_addition(_total_so_far(step))


class _Builder:
    """Writes one equation."""

    def __init__(self, trace: Trace, step: Step) -> None:
        self._trace = trace
        self.equation = Equation(step)
        self._cases: dict[int, Case] = {}
        """The cases that led to its steps, from the outermost in, each under its identity."""
        self._steps: list[Step] = []
        """The steps that make up the equation."""
        self._room = _MOST_WRITTEN_IN
        """How many more steps may be written into the expression at hand."""

    def build(self) -> Equation:
        """Follow the step back through mere copies, then write its right side, its citation and its cases."""
        equation = self.equation
        step = equation.step
        self._take(step)
        while _is_copy(step) and self._is_unnamed(step.operands[0]):
            step = step.operands[0]
            self._take(step)
        cited = [taken.statement for taken in self._steps if taken.statement.citation]
        if _is_sum(step) and not self._trace.is_result(_total_so_far(step)):
            self._add_terms(step)
        else:
            equation.right_side = self._expression(step.statement.formula, step)

        first = cited[0] if cited else equation.step.statement
        equation.citation = first.citation or first.function_citation
        equation.remark = first.remark
        equation.purpose = equation.step.statement.purpose
        for case in list(self._cases.values()):
            self._room = _MOST_WRITTEN_IN
            if reason := self._reason(case):
                equation.reasons.append(reason)
        return equation

    def _is_unnamed(self, number: Any) -> bool:
        """Whether a number was worked out on the way, and is none of the run's results."""
        return isinstance(number, Step) and not self._trace.is_result(number)

    def _take(self, step: Step) -> None:
        """Count a step as part of this equation, with the cases that led to it."""
        self._steps.append(step)
        for case in reversed(_outwards(step.case)):
            self._cases.setdefault(id(case), case)

    def _add_terms(self, last: Step) -> None:
        """Write a sum as its terms, going back from its ``last`` addition to the number that it started from."""
        additions = [last]
        before = _total_so_far(last)
        while self._is_unnamed(before) and _is_addition(before):
            additions.append(before)
            before = _total_so_far(before)
        first = additions[-1]
        shared = dict(self._cases)
        terms = self.equation.terms
        start = self._expression(_total_slot(first), first)
        if start.operands or float(value_of(before)) != 0:  # a plain zero to start from needs no mention
            terms.append(start)
        for addition in reversed(additions):
            self._room = _MOST_WRITTEN_IN
            terms.append(self._expression(_term(addition), addition))
        # A case that chose only some terms is no case of the sum.
        common = {id(case) for case in _outwards(first.case)}
        own = {id(case) for case in _outwards(last.case)}
        self._cases = {key: case for key, case in shared.items() if key in common or key not in own}

    def _expression(self, formula: Formula, holder: Step | Case, faults: list[str] | None = None) -> Expression:
        """A formula of a step or a test, with its unnamed operands written in. ``faults`` gathers their flags."""
        operands: list[Operand] = []
        is_choice = _is_choice_test(formula)

        def slot_of(number: Recorded, called: str) -> OperandSlot:
            """A number's place among the operands, where each stands once."""
            for place, operand in enumerate(operands):
                if operand.number is number:
                    return OperandSlot(place)
            operands.append(Operand(number, called))
            return OperandSlot(len(operands) - 1)

        def replacement(holder: Step | Case, index: int) -> Formula:
            """What stands for one operand: its own formula, a slot, or a constant."""
            number = holder.operands[index]
            called = holder.statement.operands[index]
            if not is_choice and self._is_unnamed(number) and self._has_room(number):
                if faults is None:
                    self._take(number)
                else:
                    faults.extend(number.statement.faults)
                return written_in(number.statement.formula, number)
            if isinstance(number, Step | Given):
                return slot_of(number, called)
            if called.startswith("--fix") or number is SKIPPED:  # its name says more than its value
                return Constant(number, called)
            return Constant(number)

        def written_in(formula: Formula, holder: Step | Case) -> Formula:
            return substituted(formula, functools.partial(replacement, holder))

        return Expression(written_in(formula, holder), operands)

    def _has_room(self, step: Step) -> bool:
        """Whether a step is to be written in. A copy is; a sum and an earlier value of a stored result are not."""
        if _is_sum(step) or _is_choice(step):
            return False
        source = step  # where its number was worked out
        while _is_copy(source) and self._is_unnamed(source.operands[0]):
            source = source.operands[0]
        if source is not step and step.statement.target and (step.statement.is_stored or _is_sum(source)):
            return False  # it is known best by this name
        if not isinstance(step.statement.formula, Operation):
            return True
        if step.statement.is_stored and len(list(slots(step.statement.formula))) > 1:
            return False
        self._room -= 1
        return self._room >= 0

    def _reason(self, case: Case) -> Reason | None:
        """A case, unless it is only the kernel's own housekeeping."""
        statement = case.statement
        faults = list(statement.faults)
        test = self._expression(statement.formula, case, faults)
        words = statement.if_true if case.holds else statement.if_false
        if _asks_for_a_type(test.formula) or not (test.operands or faults or words):
            return None
        if statement.if_true and not (words or faults):  # a case that was passed over
            words = f'not "{statement.if_true}"'
        return Reason(test, case.holds, words, tuple(dict.fromkeys(faults)))


def _is_choice(step: Step) -> bool:
    """Whether a number was settled outside the kernel."""
    return step.case is not None and _is_choice_test(step.case.statement.formula)


def _is_choice_test(test: Formula) -> bool:
    return isinstance(test, Operation) and test.symbol == CHOICE


def _outwards(case: Case | None) -> Sequence[Case]:
    """A case and those around it."""
    cases = []
    while case:
        cases.append(case)
        case = case.outer
    return cases


def _asks_for_a_type(test: Formula) -> bool:
    """Whether a test only asks which machine's numbers the kernel is running on."""
    return isinstance(test, Operation) and test.symbol == "isinstance"


def equation_of(trace: Trace, step: Step) -> Equation:
    """How a step's number was worked out."""
    return _Builder(trace, step).build()
