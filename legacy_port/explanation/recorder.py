"""What a run is given in order to record: numbers that do, and kernels that note each step."""

import functools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from legacy_port import limits
from legacy_port.arrays import Floats, Numbers
from legacy_port.errors import InputError
from legacy_port.explanation.formulas import Constant, OperandSlot, Operation
from legacy_port.explanation.numbers import Case, Given, Recorded, RecordedArray, Step, value_of
from legacy_port.explanation.rewriting import recording
from legacy_port.explanation.statements import Statement
from legacy_port.machines.base import Machine
from legacy_port.machines.ibm1620_numbers import Number
from legacy_port.programs.core.jit import Kernel

_REALS = (float, Number)
_WHOLE = (int, np.integer, np.bool_)

CHOICE = "choice"
"""The symbol of a case that was settled outside the kernel."""


def _any_recorded(operands: Sequence[Any]) -> bool:
    return any(isinstance(operand, Recorded) for operand in operands)


class Recorder:
    """One run's ``steps``, in order of calculation."""

    def __init__(self, machine: Machine) -> None:
        self.steps: list[Step] = []
        self._machine = machine

    # What a recording kernel calls

    def step(self, statement: Statement, value: Any, operands: tuple[Any, ...], case: Case | None) -> Any:
        """Note what a statement gave. An array, and a mere count or subscript, are handed back as they are."""
        if statement.is_mere_copy and isinstance(operands[0], Recorded) and (case is None or case.is_housekeeping):
            return operands[0]
        if not isinstance(value, _REALS):
            matters = statement.is_stored or statement.faults or _any_recorded(operands)
            if not (matters and isinstance(value, _WHOLE)):
                return value
        return self._note(statement, value, operands, case)

    def answer(self, statement: Statement, value: Any, operands: tuple[Any, ...], case: Case | None) -> Any:
        """Note what a function returns. Even a whole number is noted, since a case may have chosen it."""
        if isinstance(value, _REALS + _WHOLE):
            return self._note(statement, value, operands, case)
        return value

    def _note(self, statement: Statement, value: Any, operands: tuple[Any, ...], case: Case | None) -> Step:
        order = len(self.steps)
        if order == limits.STEPS:
            raise InputError(
                f"this run takes more than {limits.STEPS:,} steps, which is the most that are recorded; "
                "give a deck with fewer years, or with just the county or area in question"
            )
        step = Step(value, statement, operands, case, order)
        self.steps.append(step)
        return step

    # What a program calls, through its context

    def kernel(self, function: Kernel) -> Kernel:
        """A kernel that records."""

        @functools.wraps(function)
        def run(*arguments: Any, **keywords: Any) -> Any:
            answer = recording(function)(*arguments, **keywords, _recorder=self, _case=None)
            if isinstance(value_of(answer), _WHOLE):  # the program wants its flags and counts bare
                return value_of(answer)
            return answer

        return cast(Kernel, run)

    def array(self, values: ArrayLike) -> Numbers:
        """A new array of the machine's reals, in which numbers keep their histories."""
        copy = np.array(values, dtype=object)
        if not self._machine.binary:
            flat = copy.reshape(-1)
            for index, value in enumerate(flat):
                if not isinstance(value, Recorded | Number):
                    flat[index] = self._machine.array(value)[()]
        return copy.view(RecordedArray)

    def with_defaults(self, values: Numbers, defaults: Floats) -> Numbers:
        """Inputs, with a default in each that is NaN. It is still that input."""
        completed = values.copy()
        for index in zip(*np.nonzero(np.isnan(values)), strict=True):
            missing = values[index]
            given = Given(float(defaults[index]), missing.array, missing.index)
            given.parameter = missing.parameter
            given.position = missing.position
            completed[index] = given
        return completed

    def choice(self, value: Any, name: str, citation: str, why: str, because: Sequence[Any]) -> Any:
        """A number that the program chose outside its kernel, going by the numbers ``because``."""
        test = Operation(CHOICE, lambda *_: True, tuple(map(OperandSlot, range(len(because)))))
        case = Case(Statement(test, ("",) * len(because), if_true=why), True, tuple(because), None)
        return self._note(Statement(Constant(value), (), target=name, citation=citation), value, (), case)

    def give(self, inputs: object) -> None:
        """Put an input that records in place of every double in a program's inputs."""
        for number, (values, replace) in enumerate(list(arrays_in(inputs))):
            givens = np.empty(values.size, dtype=object)
            for index, value in enumerate(values.ravel().tolist()):
                if not self._machine.binary and np.isfinite(value):
                    givens[index] = Given(self._machine.array(value)[()], number, index)  # as the machine holds it
                else:
                    givens[index] = Given(value, number, index)
            replace(givens.reshape(values.shape).view(RecordedArray))


def arrays_in(holder: object) -> Iterator[tuple[Floats, Callable[[Numbers], None]]]:
    """Each array of doubles within a program's inputs, and a way to put another in its place."""
    if isinstance(holder, dict):
        parts = holder
    elif type(holder).__module__.startswith("legacy_port.programs.") and hasattr(holder, "__dict__"):
        parts = vars(holder)
    else:
        return
    for name, part in parts.items():
        if isinstance(part, np.ndarray) and part.dtype == np.float64:
            yield part, functools.partial(parts.__setitem__, name)
        else:
            yield from arrays_in(part)
