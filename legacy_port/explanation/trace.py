"""A run that was recorded: its results, the steps that gave them, and the names of both."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from legacy_port.cardio.deck import Deck
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import STANDARD
from legacy_port.errors import InputError
from legacy_port.explanation.guesses import Guesses
from legacy_port.explanation.numbers import Given, Recorded, Step
from legacy_port.explanation.recorder import Recorder, arrays_in
from legacy_port.explanation.sources import Provenance, Sources
from legacy_port.phrases import flag_of
from legacy_port.programs.core.labelled import Label, recorded_of
from legacy_port.programs.core.program import Guess, Program
from legacy_port.programs.core.runner import Request, finish, open_deck, prepare


class Name(NamedTuple):
    """One cell of a run's results."""

    variable: str
    at: Mapping[str, Label]

    def __str__(self) -> str:
        labels = ", ".join(f"{dim} {label}" for dim, label in self.at.items())
        return f"{self.variable} ({labels})" if labels else self.variable


def settled(program: Program[Any], request: Request, log: Log) -> Request:
    """A request that can be run again and again: its deck and its namelists are read, and it writes nothing."""
    inputs = [option.name for option in program.options if option.kind == "input"]
    for name in inputs:
        if request.options.get(name) == STANDARD:
            raise InputError(f"the run is made more than once, so {flag_of(name)} must name a file")
    for name in request.outputs(program):
        raise InputError(f"this command does not write {flag_of(name)}; use 'run' for that")
    source = request.source
    if not request.from_tables:
        source = open_deck(program, request, log)
    return replace(request, source=source, settings=request.assignments(log), params=(), jit=False)


class Trace:
    """Makes the run of a ``settled`` request on numbers that record. Its messages go to ``log``."""

    def __init__(self, program: Program[Any], request: Request, log: Log) -> None:
        self.program = program
        self.request = request
        inputs, context = prepare(program, request, log)
        self.machine = context.machine
        self.fixes = context.fixes
        self._bundled = context.bundled
        self._values = [array.copy() for array, _ in arrays_in(inputs)]
        self._own_guesses = list(program.guesses(inputs))

        recorder = Recorder(context.machine)
        recorder.give(inputs)
        self.parameters = program.parameters(inputs)
        # Backwards, so that an input that two parameters share keeps the name of the first.
        for name, parameter in reversed(list(self.parameters.items())):
            givens: list[Any] = parameter.values.ravel(order="F").tolist()
            for position, given in enumerate(givens):
                given.parameter = name
                given.position = position
        self.result = finish(program, inputs, replace(context, recorder=recorder))
        self.steps = recorder.steps
        """In order of calculation."""

    def number(self, variable: str, index: tuple[Any, ...]) -> Any:
        """A result as it was recorded. One that no statement ever set is a bare number, such as an array's zero."""
        array = self.result[variable]
        recorded = recorded_of(array)
        return array[index] if recorded is None else recorded[index]

    def cells(self) -> Iterator[tuple[Name, Any]]:
        """Every result, with its recorded number."""
        for variable, array in self.result.items():
            for flat in np.flatnonzero(array.present).tolist():
                yield self._name(variable, flat), self.number(variable, np.unravel_index(flat, array.shape))

    @cached_property
    def _cells_of(self) -> dict[int, list[tuple[str, int]]]:
        """For the identity of each recorded number, the results that are that very number."""
        cells: dict[int, list[tuple[str, int]]] = {}
        for variable, array in self.result.items():
            if (recorded := recorded_of(array)) is not None:
                numbers = recorded.ravel().tolist()
                for flat in np.flatnonzero(array.present).tolist():
                    if isinstance(numbers[flat], Recorded):
                        cells.setdefault(id(numbers[flat]), []).append((variable, flat))
        return cells

    def _name(self, variable: str, flat: int) -> Name:
        """The name of a result's cell, given by its place in the flattened array."""
        at = {}
        for dim, labels in reversed(self.result[variable].coords.items()):
            flat, index = divmod(flat, len(labels))
            at[dim] = labels[index]
        return Name(variable, {dim: at[dim] for dim in self.program.dims if dim in at})

    def is_result(self, number: Any) -> bool:
        """Whether a number is among the run's results."""
        return id(number) in self._cells_of

    def name(self, number: Any, called: str = "") -> Name | None:
        """The result that a number is. If it is several, the one that a statement ``called`` it, or else its own."""
        cells = self._cells_of.get(id(number))
        if not cells:
            return None
        own = number.statement.target if isinstance(number, Step) else number.parameter
        return self._name(*min(cells, key=lambda cell: (cell[0] != called, cell[0] != own)))

    def setting_name(self, given: Given) -> str:
        """What ``--set`` calls an input. Empty if it cannot be set."""
        return self.parameters[given.parameter].element(given.position) if given.parameter else ""

    @cached_property
    def _sources(self) -> Sources:
        return Sources(self.program, self.request, self._bundled, self._values)

    @cached_property
    def _guesses(self) -> Guesses:
        deck = self.request.source if isinstance(self.request.source, Deck) else None
        return Guesses(self.program, deck, self.parameters, self._own_guesses)

    def source(self, given: Given) -> Provenance:
        """Where an input came from."""
        return self._sources.of(given)

    def guess(self, given: Given) -> Guess | None:
        """Why an input is inferred, assumed or synthetic, if it is."""
        return self._guesses.of(given, self.source(given))
