"""What the nine programs have in common, and the state of one run."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from legacy_port.arrays import Numbers
from legacy_port.cardio.diagnostics import Place
from legacy_port.cardio.reader import CardReader
from legacy_port.cardio.tables import Workbook
from legacy_port.cardio.writer import line_printer
from legacy_port.errors import InputError
from legacy_port.machines.base import Machine
from legacy_port.machines.ibm1620 import IBM1620
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.core.program import Option, Program, Reading
from legacy_port.programs.core.result import Output, Result
from legacy_port.programs.tennessee.common import faults, kernel
from legacy_port.programs.tennessee.common.cards import Hopper
from legacy_port.programs.tennessee.common.printout import Key, Pages, Punch
from legacy_port.programs.tennessee.common.readback import read_back
from legacy_port.programs.tennessee.common.study import Setting, Study
from legacy_port.programs.tennessee.common.variables import AGES, RACES, SEXES, Variable

BASE_YEAR = Option("base_year", "year", "the date of the second census, to label results with (1960)", "YEAR")

_COHORTS = [f"DR ({race} {sex}, age {age})" for race in RACES for sex in SEXES for age in AGES[:14]]
_QUOTIENTS = (*kernel.QUOTIENTS[: kernel.DR], *_COHORTS)


class Headline(NamedTuple):
    """A figure that a run is known by: a variable's sum in one of its years, given by position, and at some labels."""

    what: str
    variable: str
    year: int = -1
    labels: Sequence[tuple[str, str]] = ()


class TennesseeProgram(Program[Study]):
    """One of the nine. A subclass declares its results, settings and pages, reads a hopper and computes a run."""

    report = "Tennessee State Planning Office (1967)"
    options: Sequence[Option] = (BASE_YEAR,)
    results: Sequence[Variable]
    settings: Sequence[Setting]
    headlines: Sequence[Headline]
    name_width = 10
    carriage_control = True

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if hasattr(cls, "results"):
            cls.variables = tuple(result.field for result in cls.results)
            used = {dim for result in cls.results for dim in (*result.axes, "" if result.regional else "county")}
            cls.dims = tuple(d for d in ("county", "year", "race", "sex", "age", "industry", "occupation") if d in used)

    @abstractmethod
    def load(self, hopper: Hopper) -> None:
        """Read a deck into the hopper's study."""

    @abstractmethod
    def pages(self, study: Study, fixes: frozenset[str]) -> Pages:
        """The lines that the program punches."""

    @abstractmethod
    def compute(self, run: "Run") -> None:
        """Run the kernel, and hand each county's or the region's values to ``run``."""

    @abstractmethod
    def charts(self, variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
        """What ``--plot`` draws."""

    def census_from_tables(self, book: Workbook) -> Study:
        """What ``from_tables`` reads, less any projected employment, which a job may be about to supply."""
        return self.from_tables(book)

    def original_machine(self) -> Machine:
        return IBM1620()

    def read(self, reader: CardReader) -> Study:
        hopper = Hopper(reader)
        self.load(hopper)
        return hopper.study

    def mend(self, inputs: Study, context: Context) -> None:
        if (year := context.options.get(BASE_YEAR.name)) is not None:
            if not (isinstance(year, int) and 1010 <= year <= 9970):
                raise InputError(f"the base year is the four-digit date of the second census, not {year!r}")
            inputs.first_year = year - 10

    def parameters(self, inputs: Study) -> Mapping[str, Parameter]:
        return {setting.field.name: Parameter(setting.field, setting.view(inputs)) for setting in self.settings}

    def execute(self, inputs: Study, context: Context) -> Output:
        run = Run(self, inputs, context)
        self.compute(run)
        variables, printed = run.variables(), run.punch.printed
        return Output(
            variables,
            line_printer(printed if self.carriage_control else (" " + card for card in printed)),
            () if context.from_tables else run.punch.cards,
            self.charts(variables) if all(array.size for array in variables.values()) else (),
            run.unfinished,
        )

    def headline(self, result: Result) -> Mapping[str, float]:
        figures = {}
        for what, name, position, labels in self.headlines:
            year = result[name].coords["year"][position]
            figures[f"{what} in {year} ({name})"] = float(np.sum(result[name].sel(year=year, **dict(labels))))
        return figures

    def read_results(self, lines: Sequence[str]) -> Iterable[Reading]:
        study = Study(Place(""), region=[])
        versions = [self.pages(study, fixes) for fixes in (frozenset[str](), frozenset(f.name for f in self.faults))]
        return read_back(versions[: 1 + (versions[0] != versions[1])], lines)

    def calculate(self, name: str, run: Callable[[], Result]) -> Mapping[str, LabelledArray]:
        from legacy_port.programs.tennessee.worksheets.evidence import calculate

        return calculate(name, run)


class Run:
    """One run: the machine's numbers, the punch, the console and the results so far."""

    def __init__(self, program: TennesseeProgram, study: Study, context: Context) -> None:
        self.study, self.context = study, context
        self.data = {name: context.machine.array(values) for name, values in study.data.items()}
        self.constants = {name: context.machine.array(values) for name, values in study.constants.items()}
        self.rules = kernel.Rules(self.real(0), context.flags(faults.IN_KERNEL), np.zeros(len(_QUOTIENTS), np.int64))
        self.alarms = context.machine.alarms if isinstance(context.machine, IBM1620) else []
        self.unfinished: list[str] = []
        self.punch = Punch(study, context)
        self._program = program
        head, self._county, self._tail = map(self.punch.prepare, program.pages(study, context.fixes))
        self._numbers: list[int] = []
        self._values: dict[str, list[Any]] = {result.field.name: [] for result in program.results}
        self.punch.run(head, {}, "")

    def real(self, value: float) -> kernel.Real:
        """One of the machine's reals."""
        return self.context.machine.array(value)[()]

    def zeros(self, *shape: int) -> Numbers:
        """A new array of the machine's zeros."""
        return np.full(shape, self.rules.zero)

    def sum_rows(self, rows: Numbers) -> Numbers:
        """The sum over the first axis, from first to last."""
        totals = self.zeros(*rows.shape[1:])
        flat = np.ascontiguousarray(rows).reshape(len(rows), totals.size)
        self.context.kernel(kernel.add_rows)(flat, totals.reshape(-1))
        return totals

    def type_alarms(self, subject: str) -> None:
        """Put the machine's messages on the console."""
        for alarm in self.alarms:
            self.context.log.type(alarm)
        if {"ER E1", "ER E3", "ER E5"}.intersection(self.alarms):
            cause = f"{subject}: a result passes the 1620's largest number, and stays at .99999999E+99"
            self.context.log.warn(cause, kind="arithmetic overflow")
        self.alarms.clear()

    def report(self, subject: str) -> list[str]:
        """Type the machine's messages, and warn of each quotient that met a zero divisor. Gives their names."""
        names = [_QUOTIENTS[place] for place in np.flatnonzero(self.rules.zeros)]
        self.rules.zeros[:] = 0
        if names:
            if self.rules.mend[kernel.ZERO_DIVISORS]:
                outcome = f"--fix {faults.ZERO_DIVISORS.name} stands in for it"
            else:
                value = "infinite or NaN" if self.context.machine.binary else ".99999999E+99"
                outcome = f"the quotient is {value} (see --fix {faults.ZERO_DIVISORS.name})"
            self.context.log.warn(f"{subject}: division by zero in {', '.join(names)}; {outcome}", kind="zero divisor")
        self.type_alarms(subject)
        return names

    def county(self, index: int, values: Mapping[str, Any], *, card_number: int | None = None) -> None:
        """Keep and punch one county's values."""
        number, subject = self.study.numbers[index], self.study.subject(index)
        self.report(subject)
        self._numbers.append(number)
        name = self.study.names[index] or (str(number) if self.context.from_tables else "")
        keys: dict[Key, list[Any]] = {
            Key.COUNTY: [number],
            Key.CARD_COUNTY: [number if card_number is None else card_number],
            Key.NAME: [self.punch.pad(name, self._program.name_width)],
        }
        self.punch.run(self._county, {**self._keep(values), **keys}, subject)

    def region(self, values: Mapping[str, Any]) -> None:
        """Keep and punch the values of the whole region."""
        self.report("the region")
        self.punch.run(self._tail, self._keep(values), "the region")

    def variables(self) -> dict[str, LabelledArray]:
        """The results, as doubles under the study's own years."""
        variables = {}
        for result in self._program.results:
            coords: dict[str, Sequence[Any]] = {} if result.regional else {"county": self._numbers}
            coords |= result.axes
            if "year" in coords:
                coords["year"] = [self.study.year(year) for year in coords["year"]]
            doubles = np.array(list(map(float, self._values[result.field.name])))
            shape = [len(labels) for labels in coords.values()]
            variables[result.field.name] = LabelledArray(doubles.reshape(shape), coords, result.field)
        return variables

    def _keep(self, values: Mapping[str, Any]) -> dict[Any, list[Any]]:
        flat = {name: x.ravel().tolist() if isinstance(x, np.ndarray) else [x] for name, x in values.items()}
        for name, elements in flat.items():
            self._values[name] += elements
        return flat
