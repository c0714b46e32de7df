"""Settable parameters, and Fortran's rules for assigning to them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from legacy_port.arrays import Floats, Integers
from legacy_port.cardio.diagnostics import Log, Place, refusal, suggestion
from legacy_port.cardio.layout import Field
from legacy_port.cardio.namelist import Assignment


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
        return self.field.name + (f"({','.join(bounds)})" if bounds else "")

    def order(self) -> Integers:
        """Each element's place in Fortran's storage order, in which the first subscript runs fastest."""
        return np.arange(self.values.size).reshape(self.values.shape, order="F")

    def select(self, subscripts: str | None, place: Place) -> Integers:
        """The storage places of ``NAME(subscripts)``, in its shape. A subscript may be a range: 4:6, or ``:``."""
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
        return self.field.name + (f"({','.join(str(i + self.first) for i in subscripts)})" if subscripts else "")

    def _subscript(self, text: str, size: int, place: Place) -> int | slice:
        low, colon, high = (part.strip() for part in text.partition(":"))
        try:
            start = int(low) - self.first if low or not colon else 0
            stop = int(high) - self.first if high else size - 1 if colon else start
        except ValueError:
            raise refusal(f"the subscript {text.strip()!r} is not a whole number or a range", place) from None
        if not 0 <= start <= stop < size:
            raise refusal(f"the subscript {text.strip()} is outside {self.declaration}", place)
        return slice(start, stop + 1) if colon else start


def find_parameter(parameters: Mapping[str, Parameter], name: str, place: Place) -> Parameter:
    """The parameter of this name, or a refusal that offers the nearest."""
    if name.upper() not in parameters:
        hint = suggestion(name, parameters) if parameters else "; this program has none"
        raise refusal(f"there is no parameter called {name}{hint}", place)
    return parameters[name.upper()]


def _pairs(parameter: Parameter, assignment: Assignment, log: Log) -> list[tuple[int, float | None]]:
    """The storage place and value of each element that an assignment sets."""
    chosen = parameter.select(assignment.subscripts, assignment.place)
    places = chosen.ravel(order="F").tolist()
    values = assignment.values
    if isinstance(values, np.ndarray):
        try:
            values = np.broadcast_to(values, chosen.shape).ravel(order="F").tolist()
        except ValueError:
            cause = f"an array of shape {values.shape} does not suit one of shape {chosen.shape}"
            raise refusal(cause, assignment.place) from None
    elif not chosen.ndim:  # as in a namelist, a list runs on from the element that is named
        places = list(range(places[0], parameter.values.size))
        if 1 < len(values) <= len(places) and all(x in range(1000) for x in values) and min(values[1:]) >= 100:
            first, second = (parameter.element(place) for place in places[:2])
            cause = f"a comma separates values, so {first} is {values[0]:g} and {second} is {values[1]:g}"
            log.warn(cause, assignment.place)
    elif len(values) < len(places):
        log.warn(
            f"sets only the first {len(values)} of {len(places)} elements of {parameter.declaration}, as in "
            f"Fortran; {len(places)}*VALUE sets them all",
            assignment.place,
        )
    if len(values) > len(places):
        hint = " (a comma separates values; the decimal mark is a point)" if len(values) == 2 else ""
        cause = f"{len(values)} values are given, and {parameter.declaration} has room for {len(places)}{hint}"
        raise refusal(cause, assignment.place)
    return list(zip(places, values, strict=False))


def assign(parameters: Mapping[str, Parameter], assignments: Iterable[Assignment], log: Log) -> None:
    """Carry out assignments in order, warning of values outside a parameter's plausible range."""
    for assignment in assignments:
        parameter = find_parameter(parameters, assignment.name, assignment.place)
        given = [(place, value) for place, value in _pairs(parameter, assignment, log) if value is not None]
        for place, value in given:
            parameter.values.T.flat[place] = value
        if doubtful := [value for _, value in given if parameter.field.doubts(value)]:
            log.warn(parameter.field.doubt(doubtful[0]), assignment.place)
