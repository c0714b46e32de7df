"""One side of a comparison: every figure of an output, held column by column so that millions fit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from legacy_port.arrays import Flags, Floats, Integers
from legacy_port.cardio.numerals import Kind
from legacy_port.programs.core.result import Result

Small: TypeAlias = NDArray[np.int32]
Kinds: TypeAlias = NDArray[np.int8]

VARIABLE = "variable"


class Figure(NamedTuple):
    """What an output shows for one cell."""

    variable: str
    labels: dict[str, str]
    text: str
    kind: Kind
    value: float
    unit: float
    """The worth of the last digit shown, such as 0.01. It is 0 for a number at full precision."""
    line: int
    """From 1; 0 for a run in memory."""


class Flaw(NamedTuple):
    """A line that cannot be read, or that is out of place."""

    line: int
    text: str
    cause: str


class Column(NamedTuple):
    """A label for each figure: figure ``n`` has ``spellings[codes[n]]``, which is empty if it has none."""

    spellings: list[str]
    codes: Small


class ColumnBuilder:
    """Gathers a column, some labels at a time."""

    def __init__(self) -> None:
        self._codes: dict[str, int] = {}
        self._parts = [np.zeros(0, np.int32)]

    def codes(self, labels: Sequence[str]) -> Small:
        """The codes of some labels. A new label gets the next."""
        for label in dict.fromkeys(labels):
            self._codes.setdefault(label, len(self._codes))
        return np.fromiter(map(self._codes.__getitem__, labels), np.int32, len(labels))

    def extend(self, codes: Small) -> None:
        """Add figures whose labels have these codes."""
        self._parts.append(codes)

    def finish(self) -> Column:
        """The column."""
        return Column([label.strip() for label in self._codes], np.concatenate(self._parts))


def column_of(labels: Sequence[str]) -> Column:
    """A column, from all its labels at once."""
    builder = ColumnBuilder()
    builder.extend(builder.codes(labels))
    return builder.finish()


@dataclass(eq=False)
class Side:
    """An output's figures, in the order in which it shows them. Each array has an element for each figure."""

    name: str
    columns: dict[str, Column]
    """``variable``, and then each dimension."""
    values: Floats
    kinds: Kinds
    lines: Small
    texts: NDArray[Any] | None
    """Each figure as it was written, or None for a run in memory."""
    units: Floats
    rounded: Flags
    """Figures that even a machine that cuts digits off has rounded."""
    printed: Sequence[str] | None = None
    """The lines of a printout or the cards of a deck. None for a table."""
    flaws: list[Flaw] = field(default_factory=list)

    @property
    def exact(self) -> bool:
        """Whether the figures are at full precision, and were not cut to fit a field."""
        return self.printed is None

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[Figure]:
        return map(self.figure, range(len(self)))

    def part(self, rows: Integers) -> "Side":
        """The side with some of its figures only."""
        return replace(
            self,
            columns={dim: Column(spellings, codes[rows]) for dim, (spellings, codes) in self.columns.items()},
            values=self.values[rows],
            kinds=self.kinds[rows],
            lines=self.lines[rows],
            texts=None if self.texts is None else self.texts[rows],
            units=self.units[rows],
            rounded=self.rounded[rows],
        )

    def text(self, row: int) -> str:
        """A figure as it was written."""
        if self.texts is None:
            return repr(float(self.values[row]))
        return str(self.texts[row])

    def address(self, row: int) -> tuple[str, dict[str, str]]:
        """A figure's variable and labels."""
        labels = {}
        for dim, (spellings, codes) in self.columns.items():
            if label := spellings[codes[row]]:
                labels[dim] = label
        return labels.pop(VARIABLE, ""), labels

    def figure(self, row: int) -> Figure:
        """All that is known of one figure."""
        kind = Kind(int(self.kinds[row]))
        value = float(self.values[row])
        unit = float(self.units[row])
        return Figure(*self.address(row), self.text(row), kind, value, unit, int(self.lines[row]))


def exact_side(
    name: str, columns: dict[str, Column], values: Floats, kinds: Kinds, lines: Small, texts: NDArray[Any] | None
) -> Side:
    """A side whose figures are all at full precision."""
    units = np.broadcast_to(0.0, len(values))
    rounded = np.broadcast_to(False, len(values))
    return Side(name, columns, values, kinds, lines, texts, units, rounded)


def kinds_of(values: Floats) -> Kinds:
    """Which of some doubles are numbers, NaN and infinite."""
    kinds = np.full(len(values), Kind.NUMBER, np.int8)
    kinds[np.isnan(values)] = Kind.NAN
    kinds[values == np.inf] = Kind.PLUS_INFINITY
    kinds[values == -np.inf] = Kind.MINUS_INFINITY
    return kinds


def values_of(result: Result) -> Floats:
    """A run's values, in the order that ``side_of`` gives them."""
    return np.concatenate([np.zeros(0), *(np.asarray(array)[array.present] for array in result.values())])


def side_of(result: Result) -> Side:
    """A run's figures."""
    dims = dict.fromkeys(dim for array in result.values() for dim in array.dims)
    builders = {dim: ColumnBuilder() for dim in (VARIABLE, *dims)}
    for name, array in result.items():
        subscripts = np.argwhere(array.present)
        for dim, builder in builders.items():
            if dim in array.coords:
                codes = builder.codes([str(label) for label in array.coords[dim]])
                builder.extend(codes[subscripts[:, array.dims.index(dim)]])
            else:
                label = name if dim == VARIABLE else ""
                builder.extend(builder.codes([label]).repeat(len(subscripts)))
    columns = {dim: builder.finish() for dim, builder in builders.items()}
    values = values_of(result)
    lines = np.zeros(len(values), np.int32)
    return exact_side(f"a run of {result.program}", columns, values, kinds_of(values), lines, None)
