"""``explain``: one result, the equations behind it, and the inputs that it rests on."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from legacy_port.cardio.diagnostics import Log, suggestion
from legacy_port.errors import InputError
from legacy_port.explanation.accounts import Account, Accounts
from legacy_port.explanation.equations import Operand
from legacy_port.explanation.slopes import slopes
from legacy_port.explanation.trace import Name, Trace, settled
from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.result import Result, output_of
from legacy_port.programs.core.runner import Request, run_program
from legacy_port.verification.matching import label_key

_NOISE = 1e-12
"""A change of less than this part of a number is rounding."""


class Influence(NamedTuple):
    """An input, and how the explained number moves with it while every case stays as it is."""

    account: Account
    slope: float
    elasticity: float | None
    """The percentage change for a change of 1% in the input. None if the explained number is 0, or no number."""

    @property
    def name(self) -> str:
        """The input's name for ``--set``, if it has one."""
        return self.account.setting or self.account.short_name({})


class FaultEffect(NamedTuple):
    """What the number would be if one fault went the other way. None if the run then has no such number."""

    name: str
    is_mended: bool
    value: float | None


def parse_labels(text: str) -> dict[str, str]:
    """``year=20,sex=male``. A comma that no ``NAME=`` follows is part of the label before it."""
    labels: dict[str, str] = {}
    dim = ""
    for part in filter(str.strip, text.split(",")):
        name, equals, label = part.partition("=")
        if equals:
            dim = name.strip().lower()
            if dim in labels:
                raise InputError(f"--at gives {dim} twice")
            labels[dim] = label
        elif dim:
            labels[dim] += "," + part
        else:
            raise InputError(f"--at takes labels such as year=20,sex=male, and not {text!r}")
    return labels


def _variable(result: Result, wanted: str) -> str:
    """The result that is meant: the one of just that name, or else the first that differs only in case."""
    for name in [wanted, *result]:
        if name in result and name.casefold() == wanted.casefold():
            return name
    raise InputError(f"{result.program} has no result called {wanted!r}{suggestion(wanted.upper(), result)}")


def _first_and_last(labels: tuple[Label, ...]) -> str:
    """The labels of an axis, or only the ends of a long one."""
    shown = list(map(str, labels))
    if len(shown) > 10:
        shown[4:-1] = ["..."]
    return ", ".join(shown)


def _index(variable: str, array: LabelledArray, at: Mapping[str, object]) -> tuple[int, ...]:
    """Where some labels lie in a result. A dimension that has one label needs none."""
    for dim in at:
        if dim not in array.coords:
            raise InputError(f"{variable} has no {dim}; its labels are: {', '.join(array.dims) or 'none'}")
    if not array.size:
        raise InputError(f"the run gives no value of {variable}")
    if missing := [dim for dim, labels in array.coords.items() if dim not in at and len(labels) > 1]:
        choices = "; ".join(f"{dim} is one of {_first_and_last(array.coords[dim])}" for dim in missing)
        example = ",".join(f"{dim}={at.get(dim, labels[-1])}" for dim, labels in array.coords.items())
        raise InputError(f"say which {variable}, as in --at {example} ({choices})")
    index = []
    for dim, labels in array.coords.items():
        keys = list(map(label_key, labels))
        wanted = label_key(at.get(dim, labels[0]))
        if wanted not in keys:
            raise InputError(f"{variable} has no {dim} {at[dim]}; its {dim} is one of {_first_and_last(labels)}")
        index.append(keys.index(wanted))
    if not array.present[tuple(index)]:
        raise InputError(f"the run gives {variable} no value there")
    return tuple(index)


@dataclass(repr=False)
class Explained:
    """Everything that is known of one result. Each part is worked out when it is first asked for."""

    trace: Trace
    account: Account
    depth: int

    def levels(self) -> Iterator[list[Account]]:
        """The result, then its operands, then theirs, as deep as was asked. Each number comes once."""
        level = [self.account]
        seen = {self.account}
        for _ in range(self.depth):
            if not level:
                return
            yield level
            found = dict.fromkeys(other for account in level for other in account.leads_to() if other not in seen)
            seen.update(found)
            level = [account for account in found if account.equation]

    @cached_property
    def influences(self) -> list[Influence]:
        """The inputs that it rests on, those that move it most first."""
        value = self.account.value
        found = []
        for given, slope in slopes(self.account.number, self.trace.steps):
            if math.isnan(given):  # it was not given, which chose a case
                continue
            account = self.account.book.of(Operand(given, given.parameter))
            elasticity = math.nan
            if value and math.isfinite(value):
                elasticity = slope * float(given) / value + 0.0  # adding 0.0 turns -0.0 into 0.0
            found.append(Influence(account, slope, elasticity if math.isfinite(elasticity) else None))

        def size(influence: Influence) -> tuple[float, float]:
            """How much 1% of an input moves the number; and, to rank inputs that are 0, how much a unit does."""
            in_proportion = abs(influence.slope * influence.account.value)
            if math.isnan(in_proportion):
                return 0.0, 0.0
            return in_proportion, abs(influence.slope)

        return sorted(found, key=size, reverse=True)

    @cached_property
    def fault_effects(self) -> list[FaultEffect]:
        """The faults that change it, here or on the way, found by running again with each the other way."""
        effects = []
        for fault in self.trace.program.faults:
            value = self._value_in(replace(self.trace.request, fix=sorted(self.trace.fixes ^ {fault.name})))
            if not self._is_same(value):
                effects.append(FaultEffect(fault.name, fault.name in self.trace.fixes, value))
        return sorted(effects, key=lambda effect: -abs((effect.value or 0) - self.account.value))

    @cached_property
    def in_doubles(self) -> float | None:
        """For a run on the IBM 1620: the same result in double precision."""
        if self.trace.machine.binary:
            return None
        return self._value_in(replace(self.trace.request, machine="modern"))

    def _is_same(self, value: float | None) -> bool:
        """Whether another run's value is ours but for rounding."""
        ours = self.account.value
        if value is None:
            return False
        if math.isnan(value) and math.isnan(ours):
            return True
        return math.isclose(value, ours, rel_tol=_NOISE, abs_tol=_NOISE)

    def _value_in(self, request: Request) -> float | None:
        """The same result in another run, or None if that run has none."""
        try:
            array = run_program(self.trace.program, request)[self.account.variable]
            return float(array[_index(self.account.variable, array, self.account.at)])
        except (InputError, KeyError):
            return None


def _in_the_runs_count(at: Mapping[str, object], result: Result) -> Mapping[str, object]:
    """The same labels, with a calendar year as the run counts it, if that is from 0 or 1."""
    calendar = output_of(result).calendar
    wanted = label_key(at.get("year", ""))
    if wanted not in map(label_key, calendar):
        for year, date in calendar.items():
            if label_key(date) == wanted:
                return {**at, "year": year}
    return at


def explain_result(
    program: Program[Any], request: Request, log: Log, of: str, at: Mapping[str, object], depth: int = 1
) -> Explained:
    """Make a run on numbers that record, and take one of its results."""
    if depth < 1:
        raise InputError(f"the depth is how many equations to go back, 1 or more, and not {depth}")
    trace = Trace(program, settled(program, request, log), log)
    if of.upper() in trace.parameters and of.casefold() not in map(str.casefold, trace.result):
        raise InputError(f"{of} is an input and no result; explain a result, and see how much it rests on {of}")
    variable = _variable(trace.result, of)
    array = trace.result[variable]
    index = _index(variable, array, _in_the_runs_count(at, trace.result))
    labels = {dim: array.coords[dim][place] for dim, place in zip(array.dims, index, strict=True)}
    name = Name(variable, {dim: labels[dim] for dim in program.dims if dim in labels})
    return Explained(trace, Accounts(trace).of_result(name, trace.number(variable, index)), depth)
