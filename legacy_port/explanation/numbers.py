"""Numbers that record where they came from, and arrays of them.

Such a number holds one of the machine's own, and all arithmetic is done on that. So it has the run's very bits.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from legacy_port.explanation.statements import Statement


def _on_values(function: Callable[[Any, Any], Any], *, reflected: bool = False) -> Callable[[Any, Any], Any]:
    """The method of an operator, which works on bare values and gives one."""

    def method(self: "Recorded", other: Any) -> Any:
        return function(value_of(other), self.value) if reflected else function(self.value, value_of(other))

    return method


class Recorded:
    """A number with a history. Outside a kernel it is copied with its history, and otherwise acts as its value."""

    __slots__ = ("value",)
    value: Any

    def __float__(self) -> float:
        return float(self.value)

    def __int__(self) -> int:
        return int(float(self.value))

    def __index__(self) -> int:
        return operator.index(self.value)

    def __bool__(self) -> bool:
        return bool(self.value)

    def __hash__(self) -> int:
        return hash(float(self.value))

    def __format__(self, specification: str) -> str:
        return format(float(self.value), specification)

    def __round__(self, places: int | None = None) -> Any:
        return round(float(self.value), places)

    def __neg__(self) -> Any:
        return -self.value

    def __abs__(self) -> Any:
        return abs(self.value)

    def __array_ufunc__(self, ufunc: np.ufunc, method: Any, *inputs: Any, **options: Any) -> Any:
        return getattr(ufunc, method)(*map(_doubles, inputs), **options)

    # A kernel never comes here. These serve the warnings and checks around it.
    __lt__, __le__ = _on_values(operator.lt), _on_values(operator.le)
    __gt__, __ge__ = _on_values(operator.gt), _on_values(operator.ge)
    __eq__, __ne__ = _on_values(operator.eq), _on_values(operator.ne)
    __add__ = _on_values(operator.add)
    __radd__ = _on_values(operator.add, reflected=True)
    __sub__ = _on_values(operator.sub)
    __rsub__ = _on_values(operator.sub, reflected=True)
    __mul__ = _on_values(operator.mul)
    __rmul__ = _on_values(operator.mul, reflected=True)
    __truediv__ = _on_values(operator.truediv)
    __rtruediv__ = _on_values(operator.truediv, reflected=True)


class Given(Recorded):
    """One of a run's inputs.

    It is at ``index`` of the inputs' ``array``-th array and, if ``--set`` can reach it, at ``position`` of a
    ``parameter``, in Fortran's order.
    """

    __slots__ = ("array", "index", "parameter", "position")

    def __init__(self, value: Any, array: int, index: int) -> None:
        self.value = value
        self.array = array
        self.index = index
        self.parameter = ""
        self.position = 0


class Step(Recorded):
    """What a statement gave, once. ``order`` counts the steps of a run from 0."""

    __slots__ = ("case", "operands", "order", "statement")

    def __init__(
        self, value: Any, statement: Statement, operands: tuple[Any, ...], case: "Case | None", order: int
    ) -> None:
        self.value = value
        self.statement = statement
        self.operands = operands
        self.case = case
        self.order = order


class Case:
    """What the test of an ``if`` gave, once, within the case before it."""

    __slots__ = ("holds", "operands", "outer", "statement")

    def __init__(self, statement: Statement, value: Any, operands: tuple[Any, ...], outer: "Case | None") -> None:
        self.statement = statement
        self.holds = bool(value)
        self.operands = operands
        self.outer = outer

    @property
    def is_housekeeping(self) -> bool:
        """Whether it, and every case around it, turns on mere counts and options."""
        if self.statement.faults or any(isinstance(operand, Recorded) for operand in self.operands):
            return False
        return self.outer is None or self.outer.is_housekeeping


class _Skipped:
    def __repr__(self) -> str:
        return "..."


SKIPPED = _Skipped()
"""An operand that ``and`` or ``or`` did not need."""


def value_of(number: Any) -> Any:
    """The machine's own number within one that records. Anything else as it is."""
    return number.value if isinstance(number, Recorded) else number


class RecordedArray(np.ndarray[Any, np.dtype[np.object_]]):
    """An array of numbers that record. Copying keeps their histories; numpy's tests and sums see their values."""

    records = True

    def __array_ufunc__(self, ufunc: np.ufunc, method: Any, *inputs: Any, **options: Any) -> Any:
        if "out" in options:
            (target,) = options.pop("out")
            target[...] = self.__array_ufunc__(ufunc, method, *inputs, **options)
            return target
        return getattr(ufunc, method)(*map(_doubles, inputs), **options)

    def __array_function__(self, function: Callable[..., Any], types: Any, args: Any, kwargs: Any) -> Any:
        if function.__name__ not in _COPYING:
            return function(*map(_doubles, args), **{name: _doubles(value) for name, value in kwargs.items()})
        result = super().__array_function__(function, types, args, kwargs)
        if isinstance(result, np.ndarray) and result.dtype == object:
            return result.view(RecordedArray)
        return result


_COPYING = frozenset(
    {"where", "stack", "concatenate", "roll", "moveaxis", "swapaxes", "transpose", "reshape", "ravel", "squeeze"}
    | {"broadcast_to", "take", "repeat", "tile", "copy", "copyto", "zeros_like", "full_like", "empty_like"}
    | {"expand_dims", "shape", "ndim", "size", "append", "insert", "delete", "flip", "vstack", "hstack"}
)
"""The functions of numpy that only move numbers about."""


def _doubles(value: Any) -> Any:
    """An argument for numpy, with plain doubles in place of the numbers that record."""
    if isinstance(value, RecordedArray):
        return np.asarray(value).astype(np.float64)
    if isinstance(value, Recorded):
        return float(value)
    if isinstance(value, list | tuple):
        return type(value)(map(_doubles, value))
    return value
