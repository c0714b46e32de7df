"""Settable parameters, and Fortran's rules for assigning to them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from legacy_port.arrays import Floats, Integers
from legacy_port.cardio.diagnostics import Log, Place, refusal, suggestion
from legacy_port.cardio.layout import Field
from legacy_port.cardio.namelist import Assignment
from legacy_port.cardio.valuelists import split_number

Axes: TypeAlias = Mapping[str, Sequence[float | str]]
"""The name and the labels of each axis of a parameter, in the order of its subscripts."""

_WHOLE = r" *([-+]?[0-9]{1,9})? *"
_SUBSCRIPT = re.compile(rf"{_WHOLE}(?:(:){_WHOLE}(?:: *([-+]?0*[1-9][0-9]{{0,8}}) *)?)?")


@dataclass(frozen=True)
class Parameter:
    """A name that ``--set`` can assign to.

    ``values`` is a view into the run's inputs, with axes in the order of the listing's subscripts and no
    axis for a scalar. ``first`` is the subscript of its first element.
    """

    field: Field
    values: Floats
    first: int = 1

    @property
    def declaration(self) -> str:
        """The name with its bounds, as Fortran declares it."""
        bounds = [str(n) if self.first == 1 else f"{self.first}:{self.first + n - 1}" for n in self.values.shape]
        return self._with_subscripts(bounds)

    def order(self) -> Integers:
        """Each element's place in Fortran's storage order, in which the first subscript runs fastest."""
        return np.arange(self.values.size).reshape(self.values.shape, order="F")

    def select(self, subscripts: str | None, place: Place) -> Integers:
        """The storage places of ``NAME(subscripts)``, in its shape. A subscript may be a range: 4:6, 1:9:2, ``:``."""
        if subscripts is None:
            return self.order()
        parts = subscripts.split(",")
        if len(parts) != self.values.ndim:
            raise refusal(f"{self.declaration} takes {self.values.ndim or 'no'} subscripts", place)
        index = tuple(self._subscript(text, n, place) for text, n in zip(parts, self.values.shape, strict=True))
        return np.asarray(self.order()[index])

    def element(self, position: int) -> str:
        """The name of the element at a storage place."""
        subscripts = np.unravel_index(position, self.values.shape, order="F") if self.values.ndim else ()
        return self._with_subscripts([str(index + self.first) for index in subscripts])

    def _with_subscripts(self, subscripts: list[str]) -> str:
        if not subscripts:
            return self.field.name
        return f"{self.field.name}({','.join(subscripts)})"

    def _subscript(self, text: str, size: int, place: Place) -> int | slice:
        """One subscript as an index from 0."""
        text = " ".join(text.split())
        found = _SUBSCRIPT.fullmatch(text)
        if not (found and text):
            raise refusal(f"the subscript {text!r} is not a whole number or a range, such as 4:6 or 1:9:2", place)
        low, colon, high, stride = found.groups()
        start = int(low) - self.first if low else 0
        stop = int(high) - self.first if high else size - 1
        step = int(stride or 1)
        if not (0 <= start < size and 0 <= stop < size):
            raise refusal(f"the subscript {text} is outside {self.declaration}", place)
        if not colon:
            return start
        if (stop - start) * step < 0:
            raise refusal(f"the range {text} holds no element of {self.declaration}", place)
        if step > 0:
            return slice(start, stop + 1, step)
        return slice(start, stop - 1 if stop else None, step)  # backwards; an end of -1 would mean the last


def find_parameter(parameters: Mapping[str, Parameter], name: str, place: Place) -> Parameter:
    """The parameter of this name, or a refusal that offers the nearest."""
    if name.upper() not in parameters:
        hint = suggestion(name, parameters) if parameters else "; this program has none"
        raise refusal(f"there is no parameter called {name}{hint}", place)
    return parameters[name.upper()]


def _broadcast(values: Floats, chosen: Integers, place: Place) -> list[float | None]:
    """An array from Python, spread over its target and listed in storage order."""
    try:
        return list(np.broadcast_to(values, chosen.shape).ravel(order="F").tolist())
    except ValueError:
        raise refusal(f"an array of shape {values.shape} does not suit one of shape {chosen.shape}", place) from None


def _check_split_number(parameter: Parameter, assignment: Assignment, log: Log) -> None:
    """Warn of a number such as 0,1 or 1,200, which Fortran takes for two."""
    if number := split_number(assignment.text):
        mark = "a comma" if "," in number else "a blank"
        name = parameter.field.name
        log.warn(
            f"{mark} separates values, so {number} sets more than one element of {name}. If it is one number, write it "
            "with a decimal point and no other mark; if not, put a comma and a blank between the values",
            assignment.place,
        )


def _check_run_on(parameter: Parameter, assignment: Assignment, start: int, log: Log) -> None:
    """Warn of a list that runs on past the end of a column, where gfortran leaves storage order."""
    stride = 1
    for size in parameter.values.shape[:-1]:
        stride *= size
        if start % stride and start % stride + len(assignment.values) > stride:
            following = parameter.element(start - start % stride + stride)
            cause = f"the list runs on to {following} in storage order; gfortran 12 would skip that element"
            log.warn(cause, assignment.place)
            return


def _pairs(parameter: Parameter, assignment: Assignment, log: Log) -> list[tuple[int, float | None]]:
    """The storage place and value of each element that an assignment sets."""
    chosen = parameter.select(assignment.subscripts, assignment.place)
    places = chosen.ravel(order="F").tolist()
    values = assignment.values
    if isinstance(values, np.ndarray):
        return list(zip(places, _broadcast(values, chosen, assignment.place), strict=True))
    if not chosen.ndim:  # as in a namelist, a list runs on from the element that is named
        places = list(range(places[0], parameter.values.size))
    if len(values) > len(places):
        cause = f"{len(values)} values are given, and {parameter.declaration} has room for {len(places)}"
        if len(values) == 2 or split_number(assignment.text):
            cause += " (a comma separates values; the decimal mark is a point)"
        raise refusal(cause, assignment.place)

    if not chosen.ndim:
        _check_split_number(parameter, assignment, log)
        if assignment.from_file:
            _check_run_on(parameter, assignment, places[0], log)
    elif 0 < len(values) < len(places):
        log.warn(
            f"sets only the first {len(values)} of {len(places)} elements of {parameter.declaration}, as in "
            f"Fortran; {len(places)}*VALUE sets them all",
            assignment.place,
        )
        _check_split_number(parameter, assignment, log)
    return list(zip(places, values, strict=False))


def assign(parameters: Mapping[str, Parameter], assignments: Iterable[Assignment], log: Log) -> None:
    """Carry out assignments in order, warning of values outside a parameter's plausible range."""
    for assignment in assignments:
        parameter = find_parameter(parameters, assignment.name, assignment.place)
        given = [(place, value) for place, value in _pairs(parameter, assignment, log) if value is not None]
        for place, value in given:
            parameter.values.T.flat[place] = value
        if implausible := [value for _, value in given if parameter.field.is_implausible(value)]:
            log.warn(parameter.field.implausible_warning(implausible[0]), assignment.place)
