"""From a request to a sweep that is ready to run, and from any one of its runs back to an ordinary run."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any

from legacy_port import limits
from legacy_port.cardio.diagnostics import Log, suggestion
from legacy_port.cardio.files import STANDARD, FilePath
from legacy_port.cardio.namelist import python_setting
from legacy_port.errors import InputError
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.runner import Request, decimal_mark, open_deck, prepare
from legacy_port.resources import CARDS
from legacy_port.sweeps.design import BLOCK, Design, Targets, parse_variation, read_scenarios

DEFAULT_DRAWS = 1000
DEFAULT_QUANTILES = (0.0, 0.05, 0.25, 0.5, 0.75, 0.95, 1.0)


@dataclass(frozen=True)
class Wishes:
    """A sweep, as the user asked for it."""

    vary: Sequence[str] = ()
    scenarios: FilePath | None = None
    """A file, or the name of one of the program's bundled tables."""
    runs: int | None = None
    seed: int = 0
    keep: Sequence[str] = ()
    quantiles: Sequence[float] = DEFAULT_QUANTILES
    rank_year: int | None = None


def whole_number(value: Any, low: int, what: str) -> int:
    """A count or seed, checked."""
    if not isinstance(value, Integral) or int(value) < low:
        raise InputError(f"{what} must be a whole number, {low} or more, not {value!r}")
    return int(value)


class Plan:
    """A program with its inputs, a design, and what to keep."""

    def __init__(self, program: Program[Any], request: Request, wishes: Wishes, log: Log) -> None:
        self.files = [*request.files(program), *filter(None, [wishes.scenarios])]
        if request.source == STANDARD:
            request = replace(request, source=open_deck(program, request, log))
        self.program, self.request, self.log = program, request, log
        inputs, context = prepare(program, request, log)
        self.batch = program.batch(inputs, context)
        self.targets = Targets(program.parameters(inputs), self.batch.vector, self.batch.fixed)
        self.design = self._design(wishes)
        self.keep = self._kept(wishes.keep)
        self.quantiles = sorted(set(map(float, wishes.quantiles)))
        if not (self.quantiles and all(0 <= level <= 1 for level in self.quantiles)):
            raise InputError("quantiles are shares from 0 to 1, such as 0.05")
        years = self.batch.years
        self.rank_year = years[-1] if wishes.rank_year is None else wishes.rank_year
        if self.rank_year not in years:
            raise InputError(f"the year to rank by must be one of the run's, {years[0]} to {years[-1]}")
        held = 8 * self.design.runs * (len(self.keep) * len(years) + len(self.design.variations))
        limits.enforce(held, limits.SWEEP_BYTES, "bytes to hold every run's kept variables")

    def _design(self, wishes: Wishes) -> Design:
        variations = [parse_variation(text, self.targets) for text in wishes.vary]
        names = [variation.name for variation in variations]
        if twice := [name for name in names if names.count(name) > 1]:
            raise InputError(f"{twice[0]} is varied twice")
        scenarios = []
        if wishes.scenarios is not None:
            bundled = self.program.scenarios.get(str(wishes.scenarios))
            path = CARDS / bundled if bundled else wishes.scenarios
            scenarios = read_scenarios(path, self.targets, self.log, decimal_mark(self.request))
        if not (variations or scenarios):
            tables = "".join(f", or --scenarios {name}" for name in self.program.scenarios)
            raise InputError(f"nothing varies; give --vary NAME=uniform:LOW:HIGH{tables}")
        seed = whole_number(wishes.seed, 0, "the seed")
        runs = DEFAULT_DRAWS if wishes.runs is None else whole_number(wishes.runs, 1, "the number of runs")
        random = any(variation.random for variation in variations)
        design = Design(self.batch.vector, variations, scenarios, runs if random else 1, seed)
        if not random and wishes.runs not in (None, design.runs):
            self.log.warn(f"nothing is drawn at random, so there are {design.runs:,} runs and not {runs:,}")
        return design

    def _kept(self, names: Sequence[str]) -> list[str]:
        known = {name.casefold(): name for name in self.batch.outputs}
        wanted = [part.strip() for name in names for part in name.split(",")] or [self.batch.default]
        for name in wanted:
            if name.casefold() not in known:
                hint = suggestion(name, self.batch.outputs)
                raise InputError(f"a sweep keeps variables that have one number a year, and {name} is none{hint}")
        return list(dict.fromkeys(known[name.casefold()] for name in wanted))

    def settings(self, run: int) -> dict[str, float]:
        """What a run sets, element by element."""
        if whole_number(run, 0, "a run") >= self.design.runs:
            raise InputError(f"there is no run {run}; they are numbered 0 to {self.design.runs - 1}")
        values = self.design.block(run // BLOCK)[1][run % BLOCK]
        elements = (self.targets.elements[place] for place in self.design.places.tolist())
        return {p.element(index): value for (p, index), value in zip(elements, values.tolist(), strict=True)}

    def request_for(self, run: int) -> Request:
        """An ordinary run that is this one of the sweep."""
        own = [a for name, value in self.settings(run).items() for a in python_setting(name, value)]
        return replace(self.request, settings=[*self.request.settings, *own])
