"""The account of one number, in words and figures. The terminal, the page and ``--json`` all show these."""

import contextlib
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from legacy_port.explanation.equations import Equation, Expression, Operand, Reason, equation_of
from legacy_port.explanation.formulas import Constant, OperandSlot, evaluate, figure, written
from legacy_port.explanation.numbers import Given, Step, value_of
from legacy_port.explanation.trace import Name, Trace
from legacy_port.machines.ibm1620_numbers import Number
from legacy_port.programs.core.labelled import Label
from legacy_port.programs.core.program import Guess


@dataclass
class NamedExpression:
    """An expression, with the accounts of its operands."""

    expression: Expression
    operands: list["Account"]

    def in_names(self, beside: Mapping[str, Label]) -> str:
        """In names. A label is left out if it is the same as in ``beside``."""
        return written(self.expression.formula, [operand.short_name(beside) for operand in self.operands])

    def in_values(self) -> str:
        """With each operand's value in its place."""
        return written(self.expression.formula, list(map(figure, self.expression.values)), names=False)

    @property
    def value(self) -> Any:
        """What it comes to, in the run's arithmetic."""
        return evaluate(self.expression.formula, self.expression.values)


@dataclass
class Why:
    """A test that led to a number's equation."""

    reason: Reason
    line: NamedExpression

    def in_words(self, beside: Mapping[str, Label]) -> str:
        """The case, and the test that chose it."""
        reason = self.reason
        if reason.is_choice or not (self.line.operands or reason.faults):
            return reason.words
        test = self.line.in_names(beside)
        if " and " in test or " or " in test:  # or "is false" would seem to speak of the last part alone
            test = f"({test})"
        if self.line.operands:
            test += f" is {figure(reason.holds)} ({self.line.in_values()})"
        elif test.startswith("--fix") and test.count(" ") == 1:
            test += " is given" if reason.holds else " is not given"
        else:
            test += f" is {figure(reason.holds)}"
        return f"{reason.words}: {test}" if reason.words else test


@dataclass(eq=False)
class Account:
    """A result, an input, or a sum that a kernel keeps under a name of its own."""

    book: "Accounts" = field(repr=False)
    number: Any
    variable: str
    at: Mapping[str, Label]
    meaning: str = ""
    unit: str = ""

    @property
    def value(self) -> float:
        """The number, as the run's results hold it."""
        return float(self.number)

    @property
    def title(self) -> str:
        """Its name and labels."""
        return str(Name(self.variable, self.at))

    def short_name(self, beside: Mapping[str, Label]) -> str:
        """Its name, with those of its labels that are not in ``beside``."""
        others = [f"{dim}={label}" for dim, label in self.at.items() if beside.get(dim) != label]
        return f"{self.variable}[{','.join(others)}]" if others else self.variable

    # An input

    @property
    def source(self) -> str:
        """Where an input came from. Empty for any other number."""
        return self.book.trace.source(self.number).words if isinstance(self.number, Given) else ""

    @property
    def setting(self) -> str:
        """What ``--set`` calls an input, if it can be set."""
        return self.book.trace.setting_name(self.number) if isinstance(self.number, Given) else ""

    @property
    def guess(self) -> Guess | None:
        """Why an input is inferred, assumed or synthetic, if it is."""
        return self.book.trace.guess(self.number) if isinstance(self.number, Given) else None

    @property
    def without_equation(self) -> str:
        """What there is to say of a number that is neither an input nor worked out by the kernel."""
        if self.value == 0:
            return "No statement changes it in this run, so it stays 0."
        return "The port sets it itself, and not by any of the report's equations."

    # A number that was worked out

    @cached_property
    def equation(self) -> Equation | None:
        """How it was worked out, if it was."""
        return equation_of(self.book.trace, self.number) if isinstance(self.number, Step) else None

    @cached_property
    def right_side(self) -> NamedExpression | None:
        """What it equals. For a sum, that is all the terms together."""
        return self._line(self.equation.whole) if self.equation else None

    @cached_property
    def terms(self) -> list[NamedExpression]:
        """The terms of a sum, in the order in which they were added."""
        return list(map(self._line, self.equation.terms)) if self.equation else []

    @cached_property
    def cases(self) -> list[Why]:
        """The tests that led to its equation, from the outermost in."""
        return [Why(reason, self._line(reason.test)) for reason in self.equation.reasons] if self.equation else []

    def _line(self, expression: Expression) -> NamedExpression:
        return NamedExpression(expression, list(map(self.book.of, expression.operands)))

    @property
    def operands(self) -> list["Account"]:
        """The numbers on its right side, each once."""
        return list(dict.fromkeys(self.right_side.operands)) if self.right_side else []

    def leads_to(self) -> Iterator["Account"]:
        """Its operands, and then the numbers that chose its case."""
        yield from self.operands
        for why in self.cases:
            yield from why.line.operands

    def in_names(self) -> str:
        """Its right side in names. A sum is one line, with each different kind of term once."""
        if not self.terms:
            return self.right_side.in_names(self.at) if self.right_side else ""
        kinds: dict[str, int] = {}
        for term in self.terms:
            bare = [operand.variable.partition("(")[0] for operand in term.operands]
            kind = written(term.expression.formula, bare)
            kinds[kind] = kinds.get(kind, 0) + 1
        return " + ".join(f"sum of {count} terms {kind}" if count > 1 else kind for kind, count in kinds.items())

    def in_values(self) -> str:
        """Its right side in values. Empty where that would say nothing new, or for a sum."""
        if self.terms or not self.right_side or isinstance(self.right_side.expression.formula, OperandSlot | Constant):
            return ""
        return self.right_side.in_values()

    @property
    def faults(self) -> dict[str, bool]:
        """The faults whose flags chose its equation, and whether this run mends each."""
        names = [name for why in self.cases for name in why.reason.faults]
        return {name: name in self.book.trace.fixes for name in names}

    @property
    def truncation(self) -> float | None:
        """On the IBM 1620: what exact arithmetic gives from the same operands, less what the machine gave."""
        if not (isinstance(value_of(self.number), Number) and self.right_side):
            return None
        expression = self.right_side.expression
        with contextlib.suppress(ArithmeticError, TypeError, ValueError):
            exact = evaluate(expression.formula, list(map(_exactly, expression.values)), _exactly)
            return float(exact - _exactly(self.number.value))
        return None


def _exactly(value: Any) -> Any:
    """A number as a fraction: a decimal of the 1620's as it is, and a double as it would be typed."""
    if isinstance(value, Number):
        return value.mantissa * Fraction(10) ** value.exponent if value else Fraction(0)
    if isinstance(value, float) and math.isfinite(value):
        return Fraction(repr(float(value)))
    return value


class Accounts:
    """The accounts of a recorded run. Each is made when it is first asked for."""

    def __init__(self, trace: Trace) -> None:
        self.trace = trace
        self._made: dict[tuple[int, str], Account] = {}

    def of_result(self, name: Name, number: Any) -> Account:
        """The account of a result."""
        array = self.trace.result[name.variable]
        key = id(number), str(name)
        if key not in self._made:
            self._made[key] = Account(self, number, name.variable, name.at, array.meaning, array.unit)
        return self._made[key]

    def of(self, operand: Operand) -> Account:
        """The account of an operand, under the best name that it has."""
        number = operand.number
        if name := self.trace.name(number, operand.called):
            return self.of_result(name, number)
        key = id(number), ""
        if key in self._made:
            return self._made[key]
        if isinstance(number, Given) and number.parameter:
            about = self.trace.parameters[number.parameter].field
            account = Account(self, number, self.trace.setting_name(number), {}, about.meaning, about.unit)
        elif isinstance(number, Step):
            called = number.statement.target or operand.called
            account = Account(self, number, called, {}, "a figure on the way, which the results do not keep")
            if called in self.trace.result and number.statement.is_stored:
                array = self.trace.result[called]
                account.variable = f"{called}(earlier)"
                account.meaning = f"{array.meaning}, at a step that the results do not keep"
                account.unit = array.unit
        else:
            account = Account(self, number, operand.called, {}, "an input")
        self._made[key] = account
        return account
