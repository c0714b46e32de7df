"""Values for Python's ``set=`` that carry labels: pandas', xarray's and our own. They go by label, not by place."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from legacy_port.arguments import is_number, real_array
from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.namelist import Assignment, python_setting
from legacy_port.programs.core.display import axis_line
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.parameters import Axes, Parameter

_BY_POSITION = "give numpy.asarray(value) to set it by position"


@dataclass(frozen=True)
class Labelled:
    """Numbers, each under a label for every axis."""

    dims: Sequence[str | None]
    """None for an axis with no name. Its labels must then show which it is."""
    labels: Sequence[tuple[Any, ...]]
    numbers: Sequence[float]
    unlabelled: Mapping[str | None, int]
    """The length of each axis that has only a name. Its labels here are positions, from 0."""


def python_assignments(target: str, value: Any) -> list[Assignment]:
    """The assignment for one entry of ``set=``. A labelled value is left for ``align``, which knows the parameter."""
    if isinstance(value, str):
        return python_setting(target, value)
    place = Place(f"set {target}")
    if isinstance(value, list | tuple) and any(_labelled(part, place) for part in value):
        raise refusal(f"a list of labelled values would lose their labels; join them, or {_BY_POSITION}", place)
    labelled = _labelled(value, place)
    if labelled is None:
        return python_setting(target, _numbers(value, place))
    (assignment,) = python_setting(target, labelled.numbers)
    return [replace(assignment, values=labelled)]


def _numbers(value: Any, place: Place) -> Floats:
    numbers = real_array(value)
    if numbers is None or not numbers.size or not np.isfinite(numbers).all():
        raise refusal(f"{' '.join(repr(value).split()):.60} is not a number or an array of numbers", place)
    return numbers


def _labelled(value: Any, place: Place) -> Labelled | None:
    """A value with its labels, or None if it has none. Neither pandas nor xarray is imported."""
    if isinstance(value, LabelledArray):
        if not value.dims:
            return None
        cells = dict(value.cells())
        return Labelled(value.dims, list(cells), list(cells.values()), {})
    if hasattr(value, "coords") and hasattr(value, "dims") and np.ndim(value) > 0:
        return _from_xarray(value, place)
    if hasattr(value, "axes") and hasattr(value, "iloc"):
        return _from_pandas(value, place)
    return None


def _from_xarray(array: Any, place: Place) -> Labelled | None:
    """A DataArray with its labels, or None if nobody named its axes."""
    unlabelled = {dim: size for dim, size in array.sizes.items() if dim not in array.coords}
    if list(unlabelled) == [f"dim_{axis}" for axis in range(array.ndim)]:  # the names that xarray makes up
        return None
    labels = [array[dim].to_numpy().tolist() for dim in array.dims]
    return Labelled(array.dims, list(product(*labels)), _numbers(array, place).ravel().tolist(), unlabelled)


def _from_pandas(frame: Any, place: Place) -> Labelled | None:
    """A Series or a DataFrame with its labels, or None if nobody gave it any."""
    if all(index.names == [None] and list(index) == list(range(len(index))) for index in frame.axes):
        return None  # the numbering that pandas makes up
    dims = []
    entries = []
    for index in frame.axes:
        dims += index.names
        entries.append([label if isinstance(label, tuple) else (label,) for label in index])
    labels = [sum(parts, ()) for parts in product(*entries)]
    return Labelled(dims, labels, _numbers(frame, place).ravel().tolist(), {})


def align(assignment: Assignment, parameter: Parameter, axes: Axes, log: Log) -> Assignment:
    """A labelled value as a plain assignment. Along an axis that it lacks, it is repeated."""
    value = assignment.values
    place = assignment.place
    if not axes:
        raise refusal(f"the value has labels, and {parameter.declaration} has only subscripts; {_BY_POSITION}", place)
    matched = [_matching_axis(value, own, axes, place) for own in range(len(value.dims))]
    if len(set(matched)) < len(matched):
        raise refusal(f"two axes of the value are the same axis of {parameter.declaration}", place)

    positions = {dim: {_key(label): at for at, label in enumerate(labels)} for dim, labels in axes.items()}
    chosen = np.isin(parameter.order(), parameter.select(assignment.subscripts, place))
    aligned = np.full(parameter.values.shape, np.nan)
    for labels, number in zip(value.labels, value.numbers, strict=True):
        index: dict[str, int | slice] = dict.fromkeys(axes, slice(None))
        for own, dim, label in zip(value.dims, matched, labels, strict=True):
            if own in value.unlabelled:
                index[dim] = label
            elif _key(label) in positions[dim]:
                index[dim] = positions[dim][_key(label)]
            else:
                raise refusal(f"{label!r} is no label of {axis_line(dim, axes[dim])}; {_BY_POSITION}", place)
        at = tuple(index.values())
        if not np.isnan(aligned[at]).all():
            raise refusal(f"the value has {_spelled(matched, labels)} twice", place)
        if not chosen[at].any():
            raise refusal(f"the value has {_spelled(matched, labels)}, which the subscripts leave out", place)
        aligned[at] = number

    given = chosen & ~np.isnan(aligned)
    if given.sum() < chosen.sum():
        log.warn(f"its labels reach {given.sum()} of {chosen.sum()} elements; the others are left as they were", place)
    values = np.where(given, aligned, np.array(None)).ravel(order="F").tolist()
    return replace(assignment, subscripts=None, values=values)


def _matching_axis(value: Labelled, own: int, axes: Axes, place: Place) -> str:
    """The parameter's axis that one of the value's axes is: by its name, or if it has none by its labels."""
    name = value.dims[own]
    if name is None:
        keys = {_key(labels[own]) for labels in value.labels}
        found = [dim for dim, labels in axes.items() if keys <= set(map(_key, labels))]
    else:
        found = [dim for dim in axes if dim == _key(name)]
    if len(found) != 1:
        known = "; ".join(axis_line(dim, labels) for dim, labels in axes.items())
        which = "an axis with no name" if name is None else f"the axis {name!r}"
        raise refusal(f"{which} does not match one of the parameter's, which are {known}. Or {_BY_POSITION}", place)
    if name in value.unlabelled and value.unlabelled[name] != len(axes[found[0]]):
        raise refusal(
            f"the axis {name!r} has no labels, and is not as long as {axis_line(found[0], axes[found[0]])}", place
        )
    return found[0]


def _key(label: Any) -> str:
    """A label by its value: 5, 5.0 and "5" are one."""
    if is_number(label):
        return f"{float(label):.15g}"
    return str(label).strip().casefold()


def _spelled(dims: Sequence[str], labels: Sequence[Any]) -> str:
    return ", ".join(f"{dim} {label}" for dim, label in zip(dims, labels, strict=True))
