"""A numpy array that knows what its axes mean."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import compress, product
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from legacy_port.arguments import ArgumentKind, is_number, is_several, is_text, require
from legacy_port.arrays import Flags
from legacy_port.cardio.diagnostics import suggestion
from legacy_port.cardio.layout import Field
from legacy_port.errors import InputError
from legacy_port.programs.core.display import GAP, as_html, as_text, axis_line, ends
from legacy_port.programs.core.summary import Figures, Part

Label: TypeAlias = int | str

_MOST_ROWS = 24
_MOST_COLUMNS = 6
_LABEL = ArgumentKind("one label: a number or text", lambda label: is_number(label) or is_text(label))
_COORDS = ArgumentKind(
    "a dict of each axis's labels", lambda coords: isinstance(coords, Mapping) and all(map(is_several, coords.values()))
)
_FIELD = ArgumentKind("None", lambda field: field is None or isinstance(field, Field))


class LabelledArray(np.ndarray[Any, np.dtype[np.float64]]):
    """A variable of a result: a numpy array of doubles that knows what its axes mean.

    Copies and pickles keep the labels. Indexing, reshaping and arithmetic drop them, so that a label is never wrong.

    Attributes
    ----------
    dims, coords
        The name of each axis, and each one's labels by name. An age is the first of its group.
    meaning, unit
        What the numbers are.
    present
        False where the program has no value. The element is then NaN.

    Examples
    --------
    >>> legacy_port.run("scimp")["BPOP"].sel(year=0, age=5)
    <LabelledArray: ... (persons)>
    sex (2): male, female
    race (2): non-native, native
      sex     non-native  native
      male    ...
      female  ...            363
    """

    coords: dict[str, tuple[Label, ...]]
    present: Flags
    meaning: str
    unit: str
    _recorded: Any = None

    def __new__(
        cls,
        values: ArrayLike,
        coords: Mapping[str, Sequence[Label]],
        field: Field | None = None,
        present: ArrayLike = True,
    ) -> Self:
        require("coords", coords, _COORDS)
        require("field", field, _FIELD)
        shape = tuple(len(labels) for labels in coords.values())
        try:
            data = np.array(values, dtype=np.float64, order="C")
        except (TypeError, ValueError):
            raise InputError(f"values must be numbers, not {values!r:.60}") from None
        if data.shape != shape and (data.size or 0 not in shape):
            raise InputError(f"values of shape {data.shape} do not suit labels of shape {shape}")
        mask = np.asarray(present)
        if mask.dtype.kind not in "biuf":
            raise InputError(f"present must be True, False or an array of them, not {present!r:.60}")
        mask = np.broadcast_to(mask.astype(bool, copy=False), shape)
        self = np.where(mask, data.reshape(shape), np.nan).view(cls)
        self.coords = {dim: tuple(labels) for dim, labels in coords.items()}
        self.present = mask
        if getattr(values, "records", False):
            self._recorded = np.asarray(values).reshape(shape)
        if field:
            self.meaning = field.meaning
            self.unit = field.unit
        return self

    @property
    def dims(self) -> tuple[str, ...]:
        """The name of each axis."""
        return tuple(self.coords)

    def sel(self, **labels: Label) -> Any:
        """The part that has some labels.

        Parameters
        ----------
        labels
            One label for each of some axes, by name.

        Returns
        -------
        float or LabelledArray
            A number if every axis is named, and otherwise an array of the other axes.

        Examples
        --------
        >>> legacy_port.run("scimp")["BPOP"].sel(year=0, age=5, sex="female", race="native")
        363.0
        """
        index: dict[str, int | slice] = dict.fromkeys(self.coords, slice(None))
        for dim, label in labels.items():
            if dim not in self.coords:
                raise KeyError(f"there is no axis {dim!r}{suggestion(dim, self.dims)}")
            require(dim, label, _LABEL)
            if label not in self.coords[dim]:
                hint = suggestion(str(label), map(str, self.coords[dim])) or f"; {axis_line(dim, self.coords[dim])}"
                raise KeyError(f"{dim} has no label {label!r}{hint}")
            index[dim] = self.coords[dim].index(label)
        at = tuple(index.values())
        rest = {dim: known for dim, known in self.coords.items() if dim not in labels}
        if not rest:
            return float(self[at])
        return type(self)(self[at], rest, Field("", self.meaning, self.unit), self.present[at])

    def cells(self) -> Iterator[tuple[tuple[Label, ...], float]]:
        """Every element that is present.

        Returns
        -------
        iterator
            Each one's labels and value.

        Examples
        --------
        >>> next(legacy_port.run("scimp")["EMG"].cells())
        ((0,), 480.0)
        """
        every = zip(product(*self.coords.values()), np.asarray(self).ravel().tolist(), strict=True)
        return compress(every, self.present.ravel().tolist())

    # What numpy makes from an array has no labels, unless it is a copy.

    def __array_finalize__(self, source: Any) -> None:
        self.coords = {}
        self.present = np.asarray(True)
        self.meaning = ""
        self.unit = ""

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        if return_scalar:
            return array[()]
        return np.asarray(array)

    def __getitem__(self, index: Any) -> Any:
        return np.asarray(self)[index]

    def copy(self, order: Any = "C") -> Self:
        labelled: Self = self._label(super().copy(order))
        return labelled

    def astype(self, *args: Any, **kwargs: Any) -> Any:
        return self._label(super().astype(*args, **kwargs))

    def sort(self, *args: Any, **kwargs: Any) -> None:
        super().sort(*args, **kwargs)
        self.__array_finalize__(None)  # numpy.sort sorts a copy, whose labels would now be wrong

    def partition(self, *args: Any, **kwargs: Any) -> None:
        super().partition(*args, **kwargs)
        self.__array_finalize__(None)

    def __copy__(self) -> Self:
        return self.copy("K")

    def __deepcopy__(self, memo: Any) -> Self:
        return self.copy("K")

    def __reduce__(self) -> Any:
        return _unpickle, (np.asarray(self), vars(self))

    def _label(self, copy: Any) -> Any:
        if isinstance(copy, LabelledArray):
            vars(copy).update(vars(self), coords=dict(self.coords))
        return copy

    def __repr__(self) -> str:
        if not self._has_labels():
            return repr(np.asarray(self))
        return as_text(self._heading(), self._parts())

    def __str__(self) -> str:
        if not self._has_labels():
            return str(np.asarray(self))
        return repr(self)

    def _repr_html_(self) -> str | None:
        if not self._has_labels():
            return None
        return as_html(self._heading(), self._parts())

    def _has_labels(self) -> bool:
        return self.ndim > 0 and self.shape == tuple(map(len, self.coords.values()))

    def _heading(self) -> str:
        heading = "LabelledArray"
        if self.meaning:
            heading += f": {self.meaning}"
        if self.unit:
            heading += f" ({self.unit})"
        return heading

    def _parts(self) -> list[Part]:
        """The axes, and a table with the last axis across it. One axis alone goes down."""
        down = list(self.dims)
        across: Sequence[Label] = ["value"]
        if self.ndim > 1:
            across = self.coords[down.pop()]
        columns = ends(len(across), _MOST_COLUMNS)
        shape = self.shape[: len(down)]
        rows = []
        for row in ends(math.prod(shape), _MOST_ROWS):
            if row is None:
                rows.append([GAP] * (len(down) + len(columns)))
                continue
            index = np.unravel_index(row, shape)
            labels = [str(self.coords[dim][at]) for dim, at in zip(down, index, strict=True)]
            values = np.ravel(self[index])
            rows.append(labels + [GAP if at is None else f"{values[at]:.8g}" for at in columns])
        headings = down + [GAP if at is None else str(across[at]) for at in columns]
        return [*(axis_line(dim, labels) for dim, labels in self.coords.items()), Figures(headings, rows, len(down))]


def _unpickle(values: Any, labels: Mapping[str, Any]) -> LabelledArray:
    array: LabelledArray = values.view(LabelledArray)
    vars(array).update(labels)
    return array


def recorded_of(array: LabelledArray) -> Any:
    """The numbers that an array was made from, if they record where they came from. Otherwise None."""
    return array._recorded
