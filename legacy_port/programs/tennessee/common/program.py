"""What each of the nine programs declares, and the parts of a Program that follow from that."""

import re
from abc import abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from legacy_port.cardio.diagnostics import Place
from legacy_port.cardio.layout import Field
from legacy_port.cardio.reader import CardReader
from legacy_port.cardio.tables import Workbook
from legacy_port.errors import InputError
from legacy_port.machines.base import Machine
from legacy_port.machines.ibm1620 import IBM1620
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.parameters import Axes, Parameter
from legacy_port.programs.core.program import Option, Program, Reading
from legacy_port.programs.core.result import Result
from legacy_port.programs.tennessee.common.hopper import Hopper
from legacy_port.programs.tennessee.common.printout import Pages
from legacy_port.programs.tennessee.common.study import Own, Setting, Study
from legacy_port.programs.tennessee.common.variables import Variable

BASE_YEAR = Option("base_year", "year", "the date of the second census, to label results with (1960)", "YEAR")

_DIMS = ("county", "year", "race", "sex", "age", "industry", "occupation")


class Headline(NamedTuple):
    """A figure that a run is known by: a variable's sum in one of its years, given by position, and at some labels."""

    what: str
    variable: str
    year: int = -1
    labels: Sequence[tuple[str, str]] = ()


class TennesseeProgram(Program[Own]):
    """One of the nine. A subclass declares its results, settings and pages, and has ``load`` and ``execute``."""

    report = "Tennessee State Planning Office (1967)"
    defaults_from = "the report's example"
    options: Sequence[Option] = (BASE_YEAR,)
    results: Sequence[Variable]
    settings: Sequence[Setting[Own]]
    headlines: Sequence[Headline]
    name_width = 10
    carriage_control = True

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if hasattr(cls, "results"):
            cls.variables = tuple(result.field for result in cls.results)
            used = {dim for result in cls.results for dim in result.axes}
            if not all(result.regional for result in cls.results):
                used.add("county")
            cls.dims = tuple(dim for dim in _DIMS if dim in used)

    @abstractmethod
    def load(self, hopper: Hopper) -> Own:
        """Read a deck."""

    @abstractmethod
    def pages(self, study: Study, fixes: frozenset[str]) -> Pages:
        """The lines that the program punches."""

    @abstractmethod
    def charts(self, variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
        """What ``--plot`` draws."""

    def census_from_tables(self, book: Workbook) -> Own:
        """What ``from_tables`` reads, less any projected employment, which a job may be about to supply."""
        return self.from_tables(book)

    def original_machine(self) -> Machine:
        return IBM1620()

    def read(self, reader: CardReader) -> Own:
        return self.load(Hopper(reader))

    def mend(self, inputs: Own, context: Context) -> None:
        if (year := context.options.get(BASE_YEAR.name)) is not None:
            if not (isinstance(year, int) and 1010 <= year <= 9970):
                raise InputError(f"the base year is the four-digit date of the second census, not {year!r}")
            inputs.study.first_year = year - 10

    def parameters(self, inputs: Own) -> Mapping[str, Parameter]:
        return {
            setting.field.name: Parameter(_dated(setting.field, inputs.study), setting.view(inputs))
            for setting in self.settings
        }

    def parameter_axes(self, inputs: Own, parameter: Parameter) -> Axes:
        setting = next(setting for setting in self.settings if setting.field.name == parameter.field.name)
        axes = dict(setting.axes)
        if "year" in axes:
            axes["year"] = [inputs.study.year(int(year)) for year in axes["year"]]
        if not setting.constant:
            axes["county"] = inputs.study.numbers
        return axes

    def headline(self, result: Result) -> Mapping[str, float]:
        figures = {}
        for what, name, position, labels in self.headlines:
            year = result[name].coords["year"][position]
            figures[f"{what} in {year} ({name})"] = float(np.sum(result[name].sel(year=year, **dict(labels))))
        return figures

    def read_results(self, lines: Sequence[str]) -> Iterable[Reading]:
        from legacy_port.programs.tennessee.common.readback import read_back  # a run has no need of it

        study = Study(Place(""), region=[])
        as_it_ran = self.pages(study, frozenset())
        mended = self.pages(study, frozenset(fault.name for fault in self.faults))
        if mended == as_it_ran:
            return read_back([as_it_ran], lines)
        return read_back([as_it_ran, mended], lines)  # some fixes change the layout


def _dated(field: Field, study: Study) -> Field:
    """A field whose meaning has the study's own years in place of the report's, in 1960 and in 1950-64 alike."""
    if study.year(1950) == 1950:
        return field
    in_full = re.sub(r"\b(19\d\d)-(\d\d)\b", r"\1-19\2", field.meaning)
    return replace(field, meaning=re.sub(r"\b19\d\d\b", lambda year: str(study.year(int(year[0]))), in_full))
