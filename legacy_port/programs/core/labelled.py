"""A numpy array that knows what its axes mean."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress, product
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from legacy_port.arrays import Flags
from legacy_port.cardio.diagnostics import suggestion
from legacy_port.cardio.layout import Field

Label: TypeAlias = int | str


class LabelledArray(np.ndarray[Any, np.dtype[np.float64]]):
    """A variable of a result: doubles, with ``dims``, ``coords``, ``meaning`` and ``unit``.

    ``sel`` picks by label. Indexing and arithmetic give plain arrays, so that a label is never wrong.
    Where the program has no value the element is NaN and ``present`` is false.
    """

    coords: dict[str, tuple[Label, ...]]
    present: Flags
    meaning: str
    unit: str

    def __new__(
        cls,
        values: ArrayLike,
        coords: Mapping[str, Sequence[Label]],
        field: Field | None = None,
        present: ArrayLike = True,
    ) -> Self:
        shape = tuple(len(labels) for labels in coords.values())
        data = np.array(values, dtype=np.float64, order="C")
        if data.shape != shape and (data.size or 0 not in shape):
            raise ValueError(f"values of shape {data.shape} do not suit labels of shape {shape}")
        mask = np.broadcast_to(np.asarray(present, dtype=bool), shape)
        self = np.where(mask, data.reshape(shape), np.nan).view(cls)
        self.coords = {dim: tuple(labels) for dim, labels in coords.items()}
        self.present = mask
        self.meaning, self.unit = (field.meaning, field.unit) if field else ("", "")
        return self

    def __array_finalize__(self, source: Any) -> None:
        self.coords, self.present, self.meaning, self.unit = {}, np.asarray(True), "", ""

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if return_scalar else np.asarray(array)

    def __getitem__(self, index: Any) -> Any:
        return np.asarray(self)[index]

    def __reduce__(self) -> Any:
        if len(self.coords) != self.ndim:
            return np.asarray(self).__reduce__()
        return type(self), (np.asarray(self), self.coords, Field("", self.meaning, self.unit), self.present)

    @property
    def dims(self) -> tuple[str, ...]:
        """The name of each axis."""
        return tuple(self.coords)

    def sel(self, **labels: Label) -> Any:
        """The part that has these labels, as in ``sel(year=20, sex="male")``: a number, or a labelled array."""
        for dim, label in labels.items():
            if dim not in self.coords:
                raise KeyError(f"there is no axis {dim!r}{suggestion(dim, self.dims)}")
            if label not in self.coords[dim]:
                raise KeyError(f"{dim} has no label {label!r}{suggestion(str(label), map(str, self.coords[dim]))}")
        index = tuple(known.index(labels[d]) if d in labels else slice(None) for d, known in self.coords.items())
        rest = {dim: known for dim, known in self.coords.items() if dim not in labels}
        if not rest:
            return float(self[index])
        return type(self)(self[index], rest, Field("", self.meaning, self.unit), self.present[index])

    def cells(self) -> Iterator[tuple[tuple[Label, ...], float]]:
        """The labels and value of every element that is present."""
        every = zip(product(*self.coords.values()), np.asarray(self).ravel().tolist(), strict=True)
        return compress(every, self.present.ravel().tolist())
