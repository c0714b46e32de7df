"""What a run gives back."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress, product
from typing import Any

import numpy as np

from legacy_port.arguments import checked
from legacy_port.arrays import Flags, Floats
from legacy_port.cardio.cells import csv_cell
from legacy_port.cardio.diagnostics import Log, suggestion
from legacy_port.cardio.files import Content, FilePath, guard, write_files
from legacy_port.cardio.shortest import reprs
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.display import GAP, as_html, as_text, axis_line, ends
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.summary import Figures, Part, lay_out
from legacy_port.resources import optional

_MOST_NAMES = 20
_LINES_AT_A_TIME = 10_000


@dataclass
class Output:
    """What a program hands back to the runner."""

    variables: dict[str, LabelledArray]
    printout: str | Callable[[], Iterable[str]]
    """The text, or a function that gives it in pieces and is called only if it is wanted. It must warn of nothing."""
    punched: Sequence[str] = ()
    charts: Sequence[Chart] = ()
    unfinished: Sequence[str] = ()
    """Why part of the work has no result, and how to go on. It makes the exit status 3."""
    files: Mapping[str, Content] = field(default_factory=dict)
    """The content for each of the program's own output options that was given."""
    shown: bool = False
    """The printout has already appeared, at the terminal."""
    calendar: Mapping[int, int] = field(default_factory=dict)
    """The date of each year, where the program counts its years from 0 or 1 and the dates are known."""
    options: Mapping[str, Any] = field(default_factory=dict)
    """The program's own options, if its summary depends on them."""


class Result(Mapping[str, LabelledArray]):
    """A run's variables, by the listing's own names, and everything else that the run produced.

    It is a mapping from each name to a ``LabelledArray``. ``print(result)`` lists them with their meanings.
    ``a == b`` is true if two runs have exactly the same values; ``compare`` allows a tolerance, and says what differs.

    Attributes
    ----------
    program, title
        The program's name, and what it projects.
    printout
        What the printer showed.
    punched, console
        The cards that were punched, and the lines that the console typewriter typed.
    warnings
        What deserves a look.
    notes
        Which inputs are inferred, estimated or synthetic.

    Examples
    --------
    >>> result = legacy_port.run("scimp")
    >>> result["TOTPOP"].meaning, result["TOTPOP"].dims
    ('total population', ('year',))
    """

    def __init__(
        self,
        program: str,
        title: str,
        dims: Sequence[str],
        output: Output,
        log: Log,
        inputs: Sequence[FilePath] = (),
        summarise: Callable[["Result"], Sequence[Part]] | None = None,
        fixes: Collection[str] = (),
    ) -> None:
        self.program = program
        self.title = title
        self.punched = tuple(output.punched)
        self.console = log.texts("console")
        self.warnings = log.texts("warning")
        self.notes = log.texts("note")
        self._dims = tuple(dims)
        self._output = output
        self._inputs = tuple(inputs)
        self._summarise = summarise
        self._fixes = sorted(fixes)

    @cached_property
    def printout(self) -> str:
        """What the printer showed."""
        return "".join(printout_in_pieces(self))

    def __getitem__(self, name: str) -> LabelledArray:
        if not isinstance(name, str) or name not in self._output.variables:
            raise KeyError(f"{self.program} has no variable {name!r}{suggestion(str(name), self)}")
        return self._output.variables[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._output.variables)

    def __len__(self) -> int:
        return len(self._output.variables)

    def __eq__(self, other: object) -> bool:
        """Whether two runs of one program have the same labels and exactly the same values. NaN is equal to NaN."""
        if not isinstance(other, Result):
            return NotImplemented
        if self.program != other.program or set(self) != set(other):
            return False
        return all(_are_the_same(array, other[name]) for name, array in self.items())

    def __repr__(self) -> str:
        names = list(self)
        shown = [GAP if place is None else names[place] for place in ends(len(names), _MOST_NAMES)]
        return as_text(self._heading(), [*self._axes(), f"variables: {', '.join(shown)}"])

    def __str__(self) -> str:
        return as_text(self._heading(), self._contents())

    def _repr_html_(self) -> str:
        return as_html(self._heading(), self._contents())

    def _heading(self) -> str:
        return f"Result of {self.program}: {len(self)} variables, {len(self.warnings)} warnings"

    def _axes(self) -> list[str]:
        """A line for each axis, with every label that any variable has on it."""
        lines = []
        for dim in self._dims:
            labels = list({label: None for array in self.values() for label in array.coords.get(dim, ())})
            if all(isinstance(label, int) for label in labels):
                labels.sort()
            if labels:
                lines.append(axis_line(dim, labels))
        return lines

    def _contents(self) -> list[Part]:
        rows = [[name, ", ".join(array.dims), array.unit, array.meaning] for name, array in self.items()]
        parts: list[Part] = [self.title, *self._axes(), Figures(["variable", "axes", "unit", "meaning"], rows, 4)]
        parts += [f"Note: {note}" for note in self.notes]
        parts += [f"Warning: {warning}" for warning in self.warnings]
        return parts

    def summary(self) -> str:
        """The run in a screenful of plain words, as ``run --summary`` prints it.

        Returns
        -------
        str
            Lines to print.

        Examples
        --------
        >>> print(legacy_port.run("scimp").summary())
        scimp: ...15,099...
        """
        parts: list[Part] = [f"{self.program}: {self.title}"]
        if self._summarise:
            parts += self._summarise(self)
        for reason in self._output.unfinished:
            parts.append(f"The run did not finish: {reason}")
        if self._fixes:
            parts.append(f"Run with these fixes: {', '.join(self._fixes)}.")
        if self.notes:
            parts.append("Some inputs are inferred, estimated or synthetic. The run's notes say which.")
        if len(self.warnings) == 1:
            parts.append("The run gave a warning. Read it before you rely on these figures.")
        elif self.warnings:
            parts.append(f"The run gave {len(self.warnings):,} warnings. Read them before you rely on these figures.")
        return lay_out(parts)

    @checked
    def to_csv(self, path: FilePath) -> None:
        """Write every result at full precision, as ``--csv`` does.

        Parameters
        ----------
        path
            A file, or ``"-"`` for standard output.

        Examples
        --------
        >>> legacy_port.run("scimp").to_csv("nome.csv")
        """
        guard([path], self._inputs)
        write_files({path: tidy_csv(self)})

    def to_pandas(self) -> Any:
        """The table that ``to_csv`` writes. It needs the ``frames`` extra.

        Returns
        -------
        pandas.DataFrame
            A row for each value.

        Examples
        --------
        >>> list(legacy_port.run("scimp").to_pandas().columns)
        ['variable', 'year', 'age', 'sex', 'race', 'value']
        """
        pandas = optional("pandas", "frames")
        rows = []
        for axes, values, present in _tidy(self):
            cells = compress(zip(product(*axes), values.tolist(), strict=True), present.tolist())
            rows += [(*labels, value) for labels, value in cells]
        frame = pandas.DataFrame(rows, columns=["variable", *self._dims, "value"], dtype=object)
        return frame.convert_dtypes().astype({"value": float})

    def to_xarray(self) -> Any:
        """The variables for xarray. It needs the ``frames`` extra.

        Returns
        -------
        xarray.Dataset
            Where two variables have different labels on an axis, it has both.

        Examples
        --------
        >>> int(legacy_port.run("scimp").to_xarray()["BPOP"].sel(year=0).sum())
        6961
        """
        xarray = optional("xarray", "frames")
        arrays = [
            xarray.DataArray(
                np.array(array),
                coords={dim: list(labels) for dim, labels in array.coords.items()},
                dims=array.dims,
                name=name,
                attrs={"long_name": array.meaning, "units": array.unit},
            )
            for name, array in self.items()
        ]
        dataset = xarray.merge(arrays, join="outer", compat="no_conflicts")
        dataset.attrs = {"program": self.program, "notes": " ".join(self.notes)}
        return dataset


def _are_the_same(first: LabelledArray, second: LabelledArray) -> bool:
    if list(first.coords.items()) != list(second.coords.items()):
        return False
    return np.array_equal(first.present, second.present) and np.array_equal(first, second, equal_nan=True)


def output_of(result: Result) -> Output:
    """The parts of a result that are the package's own business."""
    return result._output


def printout_in_pieces(result: Result) -> Iterable[str]:
    """The printout, for writing without holding all of it."""
    printout = result._output.printout
    if isinstance(printout, str):
        return [printout]
    return printout()


def year_name(result: Result, year: int) -> str:
    """A year of a run that counts from 0 or 1, for a summary: ``1985``, or ``year 5`` if no date is known."""
    return str(result._output.calendar.get(year, f"year {year}"))


def inputs_of(result: Result) -> tuple[FilePath, ...]:
    """The files that a result was made from."""
    return result._inputs


def _tidy(result: Result) -> Iterator[tuple[list[Sequence[Any]], Floats, Flags]]:
    """For each variable: the labels of each column, then its values and whether each is present, in the rows' order.

    The first column is the variable's name. A dimension that it lacks has the one label None.
    """
    for name, array in result.items():
        order = [array.dims.index(dim) for dim in result._dims if dim in array.coords]
        axes: list[Sequence[Any]] = [[name], *(array.coords.get(dim, [None]) for dim in result._dims)]
        yield axes, np.transpose(array[...], order).ravel(), np.transpose(array.present, order).ravel()


def tidy_csv(result: Result) -> Iterator[str]:
    """The text of ``--csv``, some thousands of lines at a time."""
    yield ",".join(["variable", *result._dims, "value"]) + "\n"
    for axes, values, present in _tidy(result):
        if present.any():
            yield from _csv_blocks(axes, values, present)


def _csv_blocks(axes: Sequence[Sequence[Any]], values: Floats, present: Flags) -> Iterator[str]:
    """One variable's lines. The last columns repeat from block to block, so their text is made only once."""
    columns = [[csv_cell(label) + "," for label in labels] for labels in axes]
    endings = [""]
    while columns and len(columns[-1]) * len(endings) <= _LINES_AT_A_TIME:
        endings = [label + ending for label in columns.pop() for ending in endings]
    blocks = present.reshape(-1, len(endings))
    texts = reprs(values[present])
    done = 0
    for labels, wanted, count in zip(product(*columns), blocks, blocks.sum(axis=1).tolist(), strict=True):
        pieces = ["".join(labels), "", "", "\n"] * count  # a line's first labels, its last ones, and its value
        if count == len(endings):
            pieces[1::4] = endings
        else:
            pieces[1::4] = compress(endings, wanted.tolist())
        pieces[2::4] = texts[done : done + count]
        done += count
        yield "".join(pieces)
