"""What a run gives back."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress, islice, product
from typing import Any

import numpy as np

from legacy_port.cardio.diagnostics import Log, suggestion
from legacy_port.cardio.files import Content, FilePath, guard, write_files
from legacy_port.cardio.sheets import csv_cell
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.summary import Part, lay_out
from legacy_port.resources import optional


@dataclass
class Output:
    """What a program hands back to the runner."""

    variables: dict[str, LabelledArray]
    printout: str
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


class Result(Mapping[str, LabelledArray]):
    """A run's variables, by the listing's own names, and everything else that the run produced.

    ``printout`` is what the printer showed, ``punched`` the cards, ``console`` what the typewriter typed.
    ``warnings`` deserve a look; ``notes`` say which inputs are inferred, estimated or synthetic.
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
        self.printout = output.printout
        self.punched = tuple(output.punched)
        self.console = log.texts("console")
        self.warnings = log.texts("warning")
        self.notes = log.texts("note")
        self._dims = tuple(dims)
        self._output = output
        self._inputs = tuple(inputs)
        self._summarise = summarise
        self._fixes = sorted(fixes)

    def __getitem__(self, name: str) -> LabelledArray:
        if name not in self._output.variables:
            raise KeyError(f"{self.program} has no variable {name!r}{suggestion(str(name), self)}")
        return self._output.variables[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._output.variables)

    def __len__(self) -> int:
        return len(self._output.variables)

    def __repr__(self) -> str:
        return f"<Result of {self.program}: {len(self)} variables, {len(self.warnings)} warnings>"

    def summary(self) -> str:
        """The run in a screenful of plain words, as ``run --summary`` prints it."""
        parts: list[Part] = [f"{self.program}: {self.title}"]
        if self._summarise:
            parts += self._summarise(self)
        for reason in self._output.unfinished:
            parts.append(f"The run did not finish: {reason}")
        if self._fixes:
            parts.append(f"Run with these fixes: {', '.join(self._fixes)}.")
        if len(self.warnings) == 1:
            parts.append("The run gave a warning. Read it before you rely on these figures.")
        elif self.warnings:
            parts.append(f"The run gave {len(self.warnings):,} warnings. Read them before you rely on these figures.")
        return lay_out(parts)

    def to_csv(self, path: FilePath) -> None:
        """Write the tidy table that ``--csv`` writes."""
        guard([path], self._inputs)
        write_files({path: tidy_csv(self)})

    def to_pandas(self) -> Any:
        """The tidy table as a ``pandas.DataFrame``."""
        pandas = optional("pandas", "frames")
        rows = [(*labels, value) for labels, value in _tidy(self, lambda label: label)]
        frame = pandas.DataFrame(rows, columns=["variable", *self._dims, "value"], dtype=object)
        return frame.convert_dtypes().astype({"value": float})

    def to_xarray(self) -> Any:
        """The variables as an ``xarray.Dataset``. Where two have different labels on an axis, it has both."""
        xarray = optional("xarray", "frames")
        arrays = [
            xarray.DataArray(
                array[...],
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


def output_of(result: Result) -> Output:
    """The parts of a result that are the package's own business."""
    return result._output


def year_name(result: Result, year: int) -> str:
    """A year of a run that counts from 0 or 1, for a summary: ``1985``, or ``year 5`` if no date is known."""
    return str(result._output.calendar.get(year, f"year {year}"))


def inputs_of(result: Result) -> tuple[FilePath, ...]:
    """The files that a result was made from."""
    return result._inputs


def _tidy(result: Result, spell: Callable[[Any], Any]) -> Iterator[tuple[tuple[Any, ...], float]]:
    """Every value, under its variable and a label for each of the program's dimensions, None where it has none."""
    for name, array in result.items():
        order = [array.dims.index(dim) for dim in result._dims if dim in array.coords]
        axes = [[spell(label) for label in array.coords.get(dim, [None])] for dim in result._dims]
        values, present = (np.transpose(part, order).ravel().tolist() for part in (array[...], array.present))
        yield from compress(zip(product([spell(name)], *axes), values, strict=True), present)


def tidy_csv(result: Result) -> Iterator[str]:
    """The text of ``--csv``, some thousands of lines at a time."""
    yield ",".join(["variable", *result._dims, "value"]) + "\n"
    rows = _tidy(result, csv_cell)
    while text := "".join([f"{','.join(labels)},{value!r}\n" for labels, value in islice(rows, 10_000)]):
        yield text
