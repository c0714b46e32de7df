"""Running a manifest's cases, and looking their values up by label."""

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Protocol

from legacy_port.cardio.deck import Deck
from legacy_port.cardio.namelist import parse_setting
from legacy_port.errors import InputError
from legacy_port.programs import get_program
from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.result import Result
from legacy_port.programs.core.runner import Request, choose_machine, run_program
from legacy_port.verification.manifest import Manifest
from legacy_port.verification.matching import label_key


class Values:
    """A case's variables, looked up by labels that are text. ``A+B`` is the sum of two variables."""

    def __init__(self, variables: Mapping[str, LabelledArray]) -> None:
        self.variables = variables
        self._names = {name.casefold(): name for name in variables}
        self._positions: dict[str, dict[str, dict[str, int]]] = {}
        """For each variable and dimension, where each label stands."""

    def knows(self, variable: str) -> bool:
        """Whether every term of ``variable`` exists."""
        return all(term in self._names for term in self._terms(variable))

    def get(self, variable: str, labels: Mapping[str, str]) -> float | None:
        """The value at exactly these labels, or None if there is none."""
        if not self.knows(variable):
            return None
        terms = [self._one(self._names[term], labels) for term in self._terms(variable)]
        if None in terms:
            return None
        return sum(term or 0.0 for term in terms)

    def _terms(self, variable: str) -> list[str]:
        name = variable.casefold()
        return [name] if name in self._names else name.split("+")

    def _one(self, name: str, labels: Mapping[str, str]) -> float | None:
        array = self.variables[name]
        if labels.keys() != array.coords.keys():
            return None
        if name not in self._positions:
            self._positions[name] = {
                dim: {label_key(label): at for at, label in enumerate(known)} for dim, known in array.coords.items()
            }
        index = []
        for dim, positions in self._positions[name].items():
            key = label_key(labels[dim])
            if key not in positions:
                return None
            index.append(positions[key])
        if not array.present[tuple(index)]:
            return None
        return float(array[tuple(index)])


class _Calculator(Protocol):
    """What derives published figures from a run. ``Program`` describes both methods."""

    def calculate(self, name: str, run: Callable[[], Result]) -> Mapping[str, LabelledArray]: ...

    def derived_from(self, variable: str, labels: Mapping[str, str]) -> Sequence[tuple[str, Mapping[str, Label]]]: ...


class Runs:
    """A manifest's cases, each run at most once.

    ``program`` makes the runs of cases that name none; if it is empty too, the Tennessee hand method does.
    ``extra`` is what the user asks for on top of every case.
    """

    def __init__(self, program: str, manifest: Manifest, extra: Request) -> None:
        self._program = program
        self._manifest = manifest
        self._extra = extra
        self.result: Callable[[str], Result] = functools.cache(self._result)
        self.values: Callable[[str], Values] = functools.cache(self._values)
        self.on_paper: Callable[[str], bool] = functools.cache(self._on_paper)

    def by_hand(self, name: str) -> bool:
        """Whether a case is the hand method's."""
        case = self._manifest.cases[name]
        return case.calculation.startswith("hand") or not (case.program or self._program)

    def is_calculation(self, name: str) -> bool:
        """Whether a case's figures are derived, and are not simply its run's variables."""
        return bool(self._manifest.cases[name].calculation)

    def program(self, name: str) -> Program[Any]:
        """The program that makes a case's run."""
        if self.by_hand(name):
            raise InputError("the hand method's golden values are numbers; give a .csv")
        return get_program(self._manifest.cases[name].program or self._program)

    def _on_paper(self, name: str) -> bool:
        """Whether a case's published figures were rounded at a desk, and not by a binary machine as it printed them."""
        return self.by_hand(name) or not self.program(name).original_machine().printed_the_report

    def request(self, name: str) -> Request:
        """A case's run, with what the user asks for on top."""
        case = self._manifest.cases[name]
        extra = self._extra
        path = self._manifest.path
        params = [path(case.params)] if case.params else []
        settings = [assignment for text in case.set for assignment in parse_setting(text)]
        request = replace(
            extra,
            source=path(case.deck) if case.deck else extra.source,
            params=[*params, *extra.params],
            settings=[*settings, *extra.settings],
            fix=[*case.fix, *extra.fix],
            machine=case.machine or extra.machine,
            keep_going=case.keep_going or extra.keep_going,
            options={**case.options, **extra.options},
            jit=False,
        )
        return replace(request, jit=extra.jit and choose_machine(self.program(name), request).binary)

    def derived_from(
        self, name: str, variable: str, labels: Mapping[str, str]
    ) -> Sequence[tuple[str, Mapping[str, Label]]]:
        """The results of a case's run from which its calculation derives a figure, if they are few."""
        return self._calculator(name).derived_from(variable, labels)

    def _calculator(self, name: str) -> _Calculator:
        """A case's program. But Tennessee's published figures are the hand method's, which no program imports."""
        if self.by_hand(name) or self.program(name).name.startswith("tn-"):
            from legacy_port.programs.tennessee.worksheets import evidence

            return evidence
        return self.program(name)

    def _result(self, name: str) -> Result:
        if self.by_hand(name):
            from legacy_port.programs.tennessee.worksheets.run import run_worksheets

            if isinstance(self._extra.source, Deck):
                raise InputError("the hand method reads tables, and not a deck")
            return run_worksheets(self._extra.source, encoding=self._extra.encoding, decimal=self._extra.decimal)
        return run_program(self.program(name), self.request(name))

    def _values(self, name: str) -> Values:
        calculation = self._manifest.cases[name].calculation
        if not calculation:
            return Values(self.result(name))
        return Values(self._calculator(name).calculate(calculation, lambda: self.result(name)))
