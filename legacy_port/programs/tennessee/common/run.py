"""The state of one run: the machine's numbers, the punch, the console and the results so far."""

from array import array
from collections.abc import Mapping, MutableSequence, Sequence
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from legacy_port.arrays import Numbers
from legacy_port.cardio.writer import line_printer
from legacy_port.machines.ibm1620 import IBM1620
from legacy_port.programs.core.context import Context, fix_name
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.result import Output
from legacy_port.programs.tennessee.common.printout import Key, Punch
from legacy_port.programs.tennessee.common.program import TennesseeProgram
from legacy_port.programs.tennessee.common.rules import Real, Rules
from legacy_port.programs.tennessee.common.study import Study

_OVERFLOWS = {"ER E1", "ER E3", "ER E5"}
_DOUBLE_RESIDUE = 1e-11


class Run:
    """A program's ``execute`` makes one, runs its kernel, hands over each county's values and takes the ``output``.

    ``fixes`` and ``sites`` are the kernel's ``Fix`` and ``Site``.
    """

    def __init__(
        self, program: TennesseeProgram[Any], study: Study, context: Context, fixes: type[IntEnum], sites: type[IntEnum]
    ) -> None:
        self.study = study
        self.context = context
        self.rules = Rules(self.real(0), context.flags(fixes), np.zeros(len(sites), np.int64))
        self._zeros: dict[tuple[int, ...], Numbers] = {}
        self.unfinished: list[str] = []
        self._alarms: list[str] = []
        self._residue = _DOUBLE_RESIDUE
        if isinstance(context.machine, IBM1620):
            self._alarms = context.machine.alarms
            self._residue = max(_DOUBLE_RESIDUE, 10.0 ** (2 - context.machine.number.digits))
        self._program = program
        self._sites = [(site.name, site.value) for site in sites]
        self._zero_divisors = fixes["ZERO_DIVISORS"]
        self._finished: list[int] = []
        self._values: dict[str, MutableSequence[Any]] = {}
        for result in program.results:  # as bare doubles they take a quarter of the memory
            self._values[result.field.name] = array("d") if context.machine.binary and not context.recorder else []
        self._punch = Punch(study, context)
        head, self._county, self._tail = map(self._punch.prepare, program.pages(study, context.fixes))
        self._punch.run(head, {}, "")

    def real(self, value: float) -> Real:
        """One of the machine's reals."""
        return self.context.machine.array(value)[()]

    def reals(self, values: ArrayLike) -> Numbers:
        """A new array of the machine's reals."""
        return self.context.array(values)

    def zeros(self, *shape: int) -> Numbers:
        """A new array of the machine's zeros."""
        if shape not in self._zeros:
            self._zeros[shape] = np.full_like(self.context.array(0.0), self.rules.zero, shape=shape)
        return self._zeros[shape].copy()

    def is_tie(self, one: Real, other: Real, scale: Real) -> bool:
        """Whether two figures differ by no more than rounding can, in sums whose terms are as large as ``scale``."""
        return abs(float(one) - float(other)) < self._residue * abs(float(scale))

    def warn_of_tie(self, subject: str, tie: str, at_stake: str) -> None:
        """Say that a choice which the listing makes turns on the last digit."""
        cause = f"{subject}: {tie} to within rounding, so the last digit of an input can decide {at_stake}"
        self.context.log.warn(cause, kind="rounding residue")

    def type_alarms(self, subject: str) -> None:
        """Put the machine's messages on the console."""
        for alarm in self._alarms:
            self.context.log.type(alarm, subject)
        if _OVERFLOWS.intersection(self._alarms):
            cause = f"{subject}: a result passes the 1620's largest number, and stays at .99999999E+99"
            self.context.log.warn(cause, kind="arithmetic overflow")
        self._alarms.clear()

    def forget_troubles(self) -> None:
        """Drop the messages and zero divisors of calculations that the original did not make."""
        self._alarms.clear()
        self.rules.zero_divisions[:] = 0

    def report(self, subject: str, others: Sequence[str] = ()) -> list[str]:
        """Type the machine's messages, and warn of each quotient that met a zero divisor. Gives their names."""
        counts = self.rules.zero_divisions.tolist()
        names = [name for name, site in self._sites if counts[site]] + list(others)
        self.rules.zero_divisions[:] = 0
        if names:
            fix = f"--fix {fix_name(self._zero_divisors)}"
            if self.rules.fixes[self._zero_divisors]:
                outcome = f"{fix} stands in for it"
            elif self.context.machine.binary:
                outcome = f"the quotient is infinite or NaN (see {fix})"
            else:
                outcome = f"the quotient is .99999999E+99 (see {fix})"
            self.context.log.warn(f"{subject}: division by zero in {', '.join(names)}; {outcome}", kind="zero divisor")
        self.type_alarms(subject)
        return names

    def county(self, index: int, values: Mapping[str, Any], *, card_number: int | None = None) -> None:
        """Keep and punch one county's values. Those that are not among the program's results are passed over."""
        number = self.study.numbers[index]
        subject = self.study.subject(index)
        name = self.study.names[index]
        if not name and self.context.from_tables:
            name = str(number)
        self.report(subject)
        self._finished.append(number)
        keys: dict[Key, list[Any]] = {
            Key.COUNTY: [number],
            Key.CARD_COUNTY: [number if card_number is None else card_number],
            Key.NAME: [self._punch.pad(name, self._program.name_width)],
        }
        self._punch.run(self._county, {**self._keep(values), **keys}, subject)
        if self.context.progress:
            self.context.progress(f"{self._program.name}, counties", index + 1, len(self.study.numbers))

    def region(self, values: Mapping[str, Any]) -> None:
        """Keep and punch the values of the whole region."""
        self.report("the region")
        self._punch.run(self._tail, self._keep(values), "the region")

    def output(self) -> Output:
        """Everything that the run gave."""
        variables = self._variables()
        printed = self._punch.printed
        if not self._program.carriage_control:
            printed = [" " + card for card in printed]
        output = Output(variables, line_printer(printed), unfinished=self.unfinished, options=self.context.options)
        if not self.context.from_tables:
            output.punched = self._punch.cards
        if all(values.size for values in variables.values()):
            output.charts = self._program.charts(variables)
        return output

    def _variables(self) -> dict[str, LabelledArray]:
        """The results, as doubles under the study's own years."""
        variables = {}
        for result in self._program.results:
            coords: dict[str, Sequence[Any]] = dict(result.axes)
            if not result.regional:
                coords = {"county": self._finished, **coords}
            if "year" in coords:
                coords["year"] = [self.study.year(year) for year in coords["year"]]
            numbers = self._numbers(self._values[result.field.name])
            shape = [len(labels) for labels in coords.values()]
            variables[result.field.name] = LabelledArray(numbers.reshape(shape), coords, result.field)
        return variables

    def _numbers(self, values: Sequence[Any]) -> Numbers:
        """One result's values as doubles, unless they record."""
        machine = self.context.machine
        if self.context.recorder:
            return self.context.array(values)
        if isinstance(machine, IBM1620) and set(map(type, values)) == {machine.number}:  # a flag is Python's own
            return machine.doubles(values)
        return np.asarray(values, dtype=np.float64)

    def _keep(self, values: Mapping[str, Any]) -> dict[Any, list[Any]]:
        """Add values to the results. Gives the elements of each."""
        kept = {}
        for name, value in values.items():
            if name in self._values:
                kept[name] = value.ravel().tolist() if isinstance(value, np.ndarray) else [value]
                self._values[name].extend(kept[name])
        return kept
