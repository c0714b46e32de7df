"""What a sweep varies, and the values that each run takes.

A run's values depend only on the seed and on its number, never on who computes it or on how many runs there are.
"""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from legacy_port import limits
from legacy_port.arrays import Floats, Integers
from legacy_port.cardio.diagnostics import Log, Place, refusal, suggestion
from legacy_port.cardio.files import FilePath
from legacy_port.cardio.namelist import TARGET
from legacy_port.cardio.numerals import decimal_marks, parse_number, readings
from legacy_port.cardio.sheets import read_sheet
from legacy_port.programs.core.parameters import Parameter, find_parameter

BLOCK = 2048
"""Runs to a block. Each block has its own random stream, so changing this would change every seed's draws."""

_FORMS = {
    "uniform": "uniform:LOW:HIGH",
    "normal": "normal:MEAN:SD",
    "triangular": "triangular:LOW:MODE:HIGH",
    "grid": "grid:LOW:HIGH:COUNT",
    "values": "values:A,B,C",
}


class Targets:
    """Where in a batch's vector each parameter's elements are."""

    def __init__(self, parameters: Mapping[str, Parameter], vector: Floats, fixed: Sequence[str] = ()) -> None:
        self.parameters = parameters
        saved = vector.copy()
        vector[:] = np.arange(len(vector))  # the parameters are views, so each now shows its own places
        self._places = {
            name: parameter.values.ravel(order="F").astype(np.int64)
            for name, parameter in parameters.items()
            if name not in fixed and np.shares_memory(parameter.values, vector)
        }
        vector[:] = saved
        self.elements: dict[int, tuple[Parameter, int]] = {}
        """The parameter and storage place behind each place that has been asked for."""

    def places(self, target: str, place: Place) -> Integers:
        """The places of ``NAME`` or ``NAME(subscripts)``."""
        found = TARGET.fullmatch(target.strip())
        if not found:
            raise refusal(f"{target!r} is not a name, such as P1 or MR(4,1,1)", place)
        parameter = find_parameter(self.parameters, found[1], place)
        if found[1].upper() not in self._places:
            raise refusal(f"{found[1]} cannot change from run to run; give it with --set", place)
        chosen = parameter.select(found[2], place).ravel(order="F")
        places: Integers = self._places[found[1].upper()][chosen]
        self.elements |= {at: (parameter, index) for at, index in zip(places.tolist(), chosen.tolist(), strict=True)}
        return places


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


def _numbers(law: str, text: str, place: Place) -> tuple[float, ...]:
    given = [parse_number(part.strip(), ".") for part in re.split("[:,]" if law == "values" else ":", text)]
    numbers = tuple(value for value in given if value is not None)
    if len(numbers) < len(given) or "," in text * (law != "values"):
        raise refusal(f"{text!r} is not numbers; the form is {_FORMS[law]}", place)
    if law != "values" and len(numbers) != _FORMS[law].count(":"):
        raise refusal(f"the form is {_FORMS[law]}", place)
    if law == "normal" and numbers[1] < 0:
        raise refusal("the standard deviation is negative", place)
    if law in ("uniform", "triangular") and (list(numbers) != sorted(numbers) or not math.isfinite(np.ptp(numbers))):
        raise refusal(f"the numbers of {_FORMS[law]} must rise", place)
    if law == "triangular" and numbers[0] == numbers[2]:
        raise refusal("LOW and HIGH are the same", place)
    if law == "grid":
        low, high, count = numbers
        if count != int(count) or count < 2:
            raise refusal("COUNT must be a whole number, 2 or more", place)
        limits.enforce(int(count), limits.REPEAT_COUNT, f"{place}: grid points")
        return tuple(float(f"{point:.15g}") for point in np.linspace(low, high, int(count)))
    return numbers


def parse_variation(text: str, targets: Targets) -> Variation:
    """Read ``NAME=LAW:NUMBERS`` or ``NAME=scale:LAW:NUMBERS``."""
    place = Place(f"--vary {text[:80]}")
    target, equals, rest = text.partition("=")
    scale = rest.strip().lower().startswith("scale:")
    law, _, numbers = rest.strip().lower().removeprefix("scale:").partition(":")
    if not equals or law not in _FORMS:
        raise refusal(f"expected NAME=LAW or NAME=scale:LAW{suggestion(law, _FORMS.values())}", place)
    name = "".join(target.upper().split()) + (" scale" if scale else "")
    return Variation(name, targets.places(target, place), scale, law, _numbers(law, numbers, place))


@dataclass(frozen=True)
class Scenario:
    """A row of a table of scenarios: a value for each of some places."""

    name: str
    values: Mapping[int, float]


def read_scenarios(path: FilePath, targets: Targets, log: Log, mark: str | None = None) -> list[Scenario]:
    """Read a table with a column ``scenario``, perhaps a ``note``, and a column for each thing that is set."""
    sheet = read_sheet(path, log)
    start = next((i for i, (_, cells) in enumerate(sheet.rows) if "scenario" in map(str.lower, map(str, cells))), None)
    if start is None or start + 1 == len(sheet.rows):
        raise refusal("needs a header with the column 'scenario', and a row for each", Place(sheet.name))
    header = [str(cell) for cell in sheet.rows[start][1]]
    head = Place(sheet.name, sheet.rows[start][0], unit="row")
    if len(set(map(str.lower, header))) < len(header):
        raise refusal("two columns have the same heading", head)
    columns = {name: targets.places(name, head) for name in header if name.lower() not in ("scenario", "note")}
    body = sheet.rows[start + 1 :]
    marks = mark or decimal_marks((str(c) for _, cells in body for c in cells if isinstance(c, str)), sheet.delimiter)
    scenarios = []
    for number, cells in body:
        if len(cells) > len(header):
            raise refusal(f"{len(cells)} cells under {len(header)} headings", Place(sheet.name, number, unit="row"))
        row = dict(zip(header, cells, strict=False))
        text = {name.lower(): str(cell) for name, cell in row.items()}
        values: dict[int, float] = {}
        for name, places in columns.items():
            if (cell := row.get(name, "")) != "":
                found = readings(cell, marks) if isinstance(cell, str) else [cell]
                if len(found) != 1:
                    cause = f"{cell!r} is {'ambiguous; give --decimal' if found else 'not a number'}"
                    raise refusal(cause, Place(sheet.name, number, field=f"column {name}", unit="row"))
                values |= dict.fromkeys(places.tolist(), found[0])
        scenarios.append(Scenario(text.get("scenario") or f"row {number}", values))
        if text.get("note"):
            log.note(f"scenario {scenarios[-1].name}: {text['note']}")
    return scenarios


class Design:
    """Every scenario with every grid point, ``draws`` times over. Runs count from 0.

    The scenario changes fastest, then each grid in the order given. Variations apply after the scenario, in order.
    """

    def __init__(
        self, base: Floats, variations: Sequence[Variation], scenarios: Sequence[Scenario], draws: int, seed: int
    ) -> None:
        self.variations, self.seed = variations, seed
        self.scenarios = [scenario.name for scenario in scenarios]
        touched = {at for v in variations for at in v.places.tolist()} | {at for s in scenarios for at in s.values}
        self.places: Integers = np.array(sorted(touched), dtype=np.int64)
        self._starts = np.array(
            [[s.values.get(at, base[at]) for at in self.places.tolist()] for s in scenarios or [Scenario("", {})]]
        )
        self.runs = draws * len(self._starts) * math.prod(len(v.numbers) for v in variations if not v.random)
        limits.enforce(self.runs, limits.RUNS, "runs")

    @property
    def blocks(self) -> int:
        """How many blocks the runs make."""
        return -(-self.runs // BLOCK)

    def block(self, block: int) -> tuple[Floats, Floats]:
        """For each run of a block: each variation's draw, and the value at each of ``places``."""
        runs = np.arange(block * BLOCK, min((block + 1) * BLOCK, self.runs))
        point, scenario = np.divmod(runs, len(self._starts))
        values = self._starts[scenario]
        draws = np.empty((len(runs), len(self.variations)))
        for index, variation in enumerate(self.variations):
            if variation.random:
                stream = np.random.Generator(np.random.PCG64([self.seed, block, index]))
                draws[:, index] = getattr(stream, variation.law)(*variation.numbers, size=len(runs))
            else:
                point, step = np.divmod(point, len(variation.numbers))
                draws[:, index] = np.array(variation.numbers)[step]
            columns = np.searchsorted(self.places, variation.places)
            values[:, columns] = draws[:, [index]] * (values[:, columns] if variation.scale else 1)
        return draws, np.ascontiguousarray(values)
