"""Which inputs are inferred, assumed or synthetic. Each folder of ``cards/`` lists its own in ``guesses.csv``."""

import csv
import functools
from collections.abc import Mapping
from typing import NamedTuple

from legacy_port.cardio.deck import Deck, load_deck
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.errors import InputError
from legacy_port.explanation.numbers import Given
from legacy_port.explanation.sources import Source
from legacy_port.programs.core.parameters import Parameter
from legacy_port.resources import CARDS

KINDS = ("inferred", "assumed", "synthetic")
DEFAULT = "default"
"""In place of a file: a value that is built into the program."""
EVERYTHING = "*"


class Guess(NamedTuple):
    """A row of ``guesses.csv``: some inputs of a bundled file that were not simply read from a report."""

    file: str
    input: str
    kind: str
    why: str


@functools.cache
def listed_guesses(folder: str) -> list[Guess]:
    """The guesses of one folder of ``cards/``."""
    path = CARDS / folder / "guesses.csv"
    if not path.exists():
        return []
    with path.open(encoding="utf-8", newline="") as file:
        return [Guess(**row) for row in csv.DictReader(file)]


class Guesses:
    """The guesses among one run's inputs. A copy of a bundled deck has that deck's, whatever it is called."""

    def __init__(self, study: str, deck: Deck | None, parameters: Mapping[str, Parameter]) -> None:
        self._listed = listed_guesses(study.partition("/")[0])
        self._parameters = parameters
        self._copies: dict[str, str] = {}
        for file in dict.fromkeys(guess.file for guess in self._listed):
            if deck and file.endswith(".deck") and load_deck(CARDS / file, Log()).cards == deck.cards:
                self._copies[deck.name] = file

    def of(self, given: Given, name: str, source: Source) -> Guess | None:
        """What is guessed about an input, if anything. ``name`` is its variable's."""
        file = self._copies.get(source.file, source.file.removeprefix("bundled cards/"))
        for guess in self._listed:
            is_from_there = source.is_default if guess.file == DEFAULT else guess.file == file
            if is_from_there and self._covers(guess.input, given, name):
                return guess
        return None

    def _covers(self, inputs: str, given: Given, name: str) -> bool:
        listed, _, subscripts = inputs.removesuffix(")").partition("(")
        if listed not in (name, EVERYTHING):
            return False
        return not (subscripts and given.parameter) or given.position in self._positions(name, subscripts)

    @functools.cache  # noqa: B019
    def _positions(self, name: str, subscripts: str) -> frozenset[int]:
        try:
            return frozenset(self._parameters[name].select(subscripts, Place("guesses.csv")).ravel().tolist())
        except InputError:  # this run has fewer years or areas
            return frozenset()
