"""Which inputs are inferred, assumed or synthetic. Each folder of ``cards/`` lists its own in ``guesses.csv``."""

import csv
import functools
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from legacy_port.cardio.deck import Deck, load_deck
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.errors import InputError
from legacy_port.explanation.numbers import Given
from legacy_port.explanation.sources import Provenance
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.core.program import Guess, Program
from legacy_port.programs.core.runner import Request, prepare
from legacy_port.resources import CARDS

DEFAULT = "default"
"""In place of a file: a value that is built into the program."""
EVERYTHING = "*"


@functools.cache
def listed_guesses(folder: str) -> dict[str, list[Guess]]:
    """The guesses of one folder of ``cards/``, by the file that holds them."""
    by_file: dict[str, list[Guess]] = {}
    if (path := CARDS / folder / "guesses.csv").exists():
        with path.open(encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                by_file.setdefault(row["file"], []).append(Guess(row["input"], row["kind"], row["why"]))
    return by_file


class Guesses:
    """The guesses among one run's inputs. ``own`` are those that the inputs themselves tell of.

    A copy of a bundled deck has that deck's guesses, whatever it is called. So has a parameter in any other deck or
    table that is still the bundled study's in every element, as it is after ``deck export``.
    """

    def __init__(
        self, program: Program[Any], deck: Deck | None, parameters: Mapping[str, Parameter], own: Iterable[Guess]
    ) -> None:
        self._program = program
        self._parameters = parameters
        self._own = list(own)
        self._listed = listed_guesses(program.study.partition("/")[0])
        self._copies: dict[str, str] = {}
        self._positions: dict[str, frozenset[int]] = {}
        for file in self._listed:
            if deck and file.endswith(".deck") and load_deck(CARDS / file, Log()).cards == deck.cards:
                self._copies[deck.name] = file

    def of(self, given: Given, source: Provenance) -> Guess | None:
        """What is guessed about an input, if anything."""
        if source.is_setting:
            return source.guess
        file = DEFAULT if source.is_default else self._copies.get(source.file, "")
        guess = self._first(given, [*self._own, *self._listed.get(file, [])])
        if guess or file or given.parameter not in self._as_in_study:
            return guess
        if guess := self._first(given, self._listed.get(self._program.study, [])):
            return guess._replace(why=f"still the bundled study's: {guess.why}")
        return None

    @functools.cached_property
    def _as_in_study(self) -> set[str]:
        """The parameters that are the bundled study's. One that is all zeros counts only if most others are too."""
        study = self._program.parameters(prepare(self._program, Request(), Log())[0])
        same = {}
        for name, parameter in study.items():
            ours = self._parameters.get(name)
            if ours is not None and np.array_equal(ours.values, parameter.values, equal_nan=True):
                same[name] = parameter.values
        is_that_study = len(same) >= 0.95 * len(study)
        return {name for name, values in same.items() if is_that_study or np.nansum(abs(values))}

    def _first(self, given: Given, guesses: Iterable[Guess]) -> Guess | None:
        """The first of some guesses that covers an input."""
        for guess in guesses:
            name, _, subscripts = guess.inputs.removesuffix(")").partition("(")
            if name == EVERYTHING or (name == given.parameter and not subscripts):
                return guess
            if name == given.parameter and given.position in self._selected(guess.inputs, name, subscripts):
                return guess
        return None

    def _selected(self, inputs: str, name: str, subscripts: str) -> frozenset[int]:
        """The positions in a parameter that a guess's subscripts cover."""
        if inputs not in self._positions:
            try:
                positions = self._parameters[name].select(subscripts, Place("guesses.csv")).ravel().tolist()
            except InputError:  # this run has fewer years or areas
                positions = []
            self._positions[inputs] = frozenset(positions)
        return self._positions[inputs]
