"""What a sweep varies, and the values that each run takes.

A run's values depend only on the seed and on its number, never on who computes it or on how many runs there are.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from legacy_port import limits
from legacy_port.arrays import Flags, Floats, Integers
from legacy_port.cardio.diagnostics import Log, Place, refusal, suggestion
from legacy_port.cardio.numerals import parse_number
from legacy_port.sweeps.scenarios import Scenario
from legacy_port.sweeps.targets import Targets

BLOCK = 2048
"""Runs to a block. Each block has its own random stream, so changing this would change every seed's draws."""

_FORMS = {
    "uniform": "uniform:LOW:HIGH",
    "normal": "normal:MEAN:SD",
    "triangular": "triangular:LOW:MODE:HIGH",
    "grid": "grid:LOW:HIGH:COUNT",
    "values": "values:A,B,C",
}


@dataclass(frozen=True)
class Variation:
    """One ``--vary``. Its draw replaces every element of the target, or multiplies it if ``scale``."""

    name: str
    places: Integers
    scale: bool
    law: str
    numbers: tuple[float, ...]
    """A random law's arguments, or a grid's points."""

    @property
    def random(self) -> bool:
        """Whether it is drawn, and not stepped through."""
        return self.law not in ("grid", "values")


def parse_variation(text: str, targets: Targets) -> Variation:
    """Read ``NAME=LAW:NUMBERS`` or ``NAME=scale:LAW:NUMBERS``."""
    place = Place(f"--vary {text[:80]}")
    target, equals, rest = text.partition("=")
    rest = rest.strip().lower()
    scale = rest.startswith("scale:")
    law, _, numbers = rest.removeprefix("scale:").partition(":")
    if not equals or law not in _FORMS:
        raise refusal(f"expected NAME=LAW or NAME=scale:LAW{suggestion(law, _FORMS.values())}", place)
    name = "".join(target.upper().split())
    if scale:
        name += " scale"
    return Variation(name, targets.places(target, place), scale, law, _law_numbers(law, numbers, place))


def _law_numbers(law: str, text: str, place: Place) -> tuple[float, ...]:
    """The arguments of a random law, or the points of a grid or a list."""
    if law == "values":
        if re.search(r"(?<![0-9.])[0-9]+,0[0-9]", text):
            raise refusal("a comma separates values; write a number without commas, and with a decimal point", place)
        return _read_numbers(re.split("[:,]", text), text, law, place)

    numbers = _read_numbers(text.split(":"), text, law, place)
    if len(numbers) != _FORMS[law].count(":"):
        raise refusal(f"the form is {_FORMS[law]}", place)
    if law == "grid":
        return _grid_points(numbers, place)
    if law == "normal":
        if numbers[1] < 0:
            raise refusal("the standard deviation is negative", place)
    elif list(numbers) != sorted(numbers) or not math.isfinite(numbers[-1] - numbers[0]):
        raise refusal(f"the numbers of {_FORMS[law]} must rise", place)
    elif law == "triangular" and numbers[0] == numbers[-1]:
        raise refusal("LOW and HIGH are the same", place)
    return numbers


def _read_numbers(parts: Sequence[str], text: str, law: str, place: Place) -> tuple[float, ...]:
    numbers = []
    for part in parts:
        number = parse_number(part.strip(), ".")
        if number is None or "," in part or not math.isfinite(number):
            raise refusal(f"{text!r} is not numbers; the form is {_FORMS[law]}", place)
        numbers.append(number)
    return tuple(numbers)


def _grid_points(numbers: Sequence[float], place: Place) -> tuple[float, ...]:
    low, high, count = numbers
    if count != int(count) or count < 2:
        raise refusal("COUNT must be a whole number, 2 or more", place)
    limits.enforce(int(count), limits.REPEAT_COUNT, f"{place}: grid points")
    # Rounded, so that a point is the .3 that one would type, and not .30000000000000004.
    return tuple(float(f"{point:.15g}") for point in np.linspace(low, high, int(count)))


class Design:
    """Every scenario with every grid point, ``draws`` times over. Runs count from 0.

    The scenario changes fastest, then each grid in the order given. Variations apply after the scenario, in order.
    """

    def __init__(
        self, base: Floats, variations: Sequence[Variation], scenarios: Sequence[Scenario], draws: int, seed: int
    ) -> None:
        self.variations = variations
        self.seed = seed
        self.scenarios = [scenario.name for scenario in scenarios]
        touched: set[int] = set()
        for variation in variations:
            touched.update(variation.places.tolist())
        for scenario in scenarios:
            touched.update(scenario.values)
        self.places: Integers = np.array(sorted(touched), dtype=np.int64)

        # What each scenario has at those places before anything is drawn. With none, the study is the only one.
        self._starts = np.tile(base[self.places], (max(len(scenarios), 1), 1))
        for start, scenario in zip(self._starts, scenarios, strict=False):
            start[np.searchsorted(self.places, list(scenario.values))] = list(scenario.values.values())

        grid_points = math.prod(len(variation.numbers) for variation in variations if not variation.random)
        self.runs = draws * len(self._starts) * grid_points
        limits.enforce(self.runs, limits.RUNS, "runs")

    @property
    def random(self) -> bool:
        """Whether anything is drawn at random."""
        return any(variation.random for variation in self.variations)

    @property
    def blocks(self) -> int:
        """How many blocks the runs make."""
        return math.ceil(self.runs / BLOCK)

    def block(self, block: int) -> tuple[Floats, Floats]:
        """For each run of a block: each variation's draw, and the value at each of ``places``."""
        runs = np.arange(block * BLOCK, min((block + 1) * BLOCK, self.runs))
        point, scenario = np.divmod(runs, len(self._starts))
        draws = np.empty((len(runs), len(self.variations)), order="F")
        for index, variation in enumerate(self.variations):
            if variation.random:
                stream = np.random.Generator(np.random.PCG64([self.seed, block, index]))
                draws[:, index] = getattr(stream, variation.law)(*variation.numbers, size=len(runs))
            else:
                point, step = np.divmod(point, len(variation.numbers))
                draws[:, index] = np.array(variation.numbers)[step]
        return draws, self.values(scenario, draws)

    def values(self, scenarios: Integers, draws: Floats) -> Floats:
        """The value at each of ``places``, as an array (run, place), for runs of these scenarios and these draws."""
        values = np.take(self._starts, scenarios, axis=0)
        for index, variation in enumerate(self.variations):
            columns = self._columns(variation)
            if variation.scale:
                values[:, columns] *= draws[:, [index]]
            else:
                values[:, columns] = draws[:, [index]]
        return values

    def warn_of_idle_parts(self, log: Log) -> None:
        """Warn of a variation, or a difference between scenarios, that can never reach a run."""
        replaced = np.zeros(len(self.places), dtype=np.bool_)  # by a variation that comes later
        for index, variation in reversed(list(enumerate(self.variations))):
            columns = self._columns(variation)
            if replaced[columns].all():
                log.warn(f"varying {variation.name} does nothing: a later one replaces every value that it sets")
            elif variation.scale and not self._may_be_other_than_zero(index)[columns].any():
                log.warn(f"varying {variation.name} does nothing: every value that it multiplies is 0")
            if not variation.scale:
                replaced[columns] = True
        if (self._starts[:, replaced] != self._starts[0, replaced]).any():
            log.warn("the scenarios differ in values that --vary replaces; NAME=scale:LAW would multiply them")

    def _columns(self, variation: Variation) -> Integers | slice:
        """Where a variation's places are among all of them. Numpy is much quicker with a slice, if one will do."""
        columns = np.searchsorted(self.places, np.sort(variation.places))
        if len(columns) and columns[-1] - columns[0] + 1 == len(columns):
            return slice(columns[0], columns[-1] + 1)
        return columns

    def _may_be_other_than_zero(self, before: int) -> Flags:
        """For each place, whether it can hold anything but 0 when a variation's turn comes."""
        found: Flags = np.asarray(self._starts.any(axis=0))
        for variation in self.variations[:before]:
            if not variation.scale:
                found[self._columns(variation)] = True
        return found
