"""From a request to a sweep that is ready to run, and from any one of its runs back to an ordinary run."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from legacy_port import limits
from legacy_port.arguments import is_whole
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import FilePath
from legacy_port.cardio.namelist import python_setting
from legacy_port.errors import InputError
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.runner import Request, decimal_mark
from legacy_port.resources import CARDS
from legacy_port.sweeps import DEFAULT_QUANTILES
from legacy_port.sweeps.design import BLOCK, Design, parse_variation
from legacy_port.sweeps.scenarios import Scenario, read_scenarios
from legacy_port.sweeps.subject import Subject

DEFAULT_DRAWS = 1000


@dataclass(frozen=True)
class SweepRequest:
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
    if not is_whole(value) or value < low:
        raise InputError(f"{what} must be a whole number, {low} or more, not {value!r:.60}")
    return int(value)


class Plan:
    """A program with its inputs, a design, and what to keep."""

    def __init__(self, program: Program[Any], request: Request, asked: SweepRequest, log: Log) -> None:
        self.program = program
        self.log = log
        self.files = request.files(program)
        """Every file that the sweep reads."""
        if asked.scenarios is not None:
            self.files.append(asked.scenarios)
        self.subject = Subject(program, request, log)
        self.batch = self.subject.batch
        self.design = self._design(asked)
        self.keep = self.subject.kept(asked.keep)
        self.quantiles = sorted(set(map(float, asked.quantiles)))
        if not (self.quantiles and all(0 <= level <= 1 for level in self.quantiles)):
            raise InputError("quantiles are shares from 0 to 1, such as 0.05")
        self.rank_year = self._rank_year(asked.rank_year)
        held = 8 * self.design.runs * (len(self.keep) * len(self.batch.years) + len(self.design.variations))
        limits.enforce(held, limits.SWEEP_BYTES, "bytes to hold every run's kept variables")

    def _design(self, asked: SweepRequest) -> Design:
        """Which runs to make: what varies, in which scenarios, and how many draws of it."""
        variations = [parse_variation(text, self.subject.targets) for text in asked.vary]
        names = [variation.name for variation in variations]
        for name in names:
            if names.count(name) > 1:
                raise InputError(f"{name} is varied twice")
        scenarios = self._scenarios(asked.scenarios)
        if not (variations or scenarios):
            tables = "".join(f", or --scenarios {name}" for name in self.program.scenarios)
            raise InputError(f"nothing varies; give --vary NAME=uniform:LOW:HIGH{tables}")

        seed = whole_number(asked.seed, 0, "the seed")
        draws = DEFAULT_DRAWS
        if asked.runs is not None:
            draws = whole_number(asked.runs, 1, "the number of runs")
        if not any(variation.random for variation in variations):
            draws = 1
        design = Design(self.batch.vector, variations, scenarios, draws, seed)
        if not design.random and asked.runs not in (None, design.runs):
            self.log.warn(f"nothing is drawn at random, so there are {design.runs:,} runs and not {asked.runs:,}")
        design.warn_of_idle_parts(self.log)
        return design

    def _scenarios(self, path: FilePath | None) -> list[Scenario]:
        if path is None:
            return []
        if str(path) in self.program.scenarios:
            path = CARDS / self.program.scenarios[str(path)]
        return read_scenarios(path, self.subject.targets, self.log, decimal_mark(self.subject.request))

    def _rank_year(self, year: int | None) -> int:
        years = self.batch.years
        if year is None:
            return years[-1]
        if year not in years:
            raise InputError(f"the year to rank by must be one of the run's, {years[0]} to {years[-1]}")
        return year

    def settings(self, run: int) -> dict[str, float]:
        """What a run sets, element by element."""
        if whole_number(run, 0, "run") >= self.design.runs:
            raise InputError(f"there is no run {run}; they are numbered 0 to {self.design.runs - 1}")
        _, values = self.design.block(run // BLOCK)
        settings = {}
        for place, value in zip(self.design.places.tolist(), values[run % BLOCK].tolist(), strict=True):
            parameter, index = self.subject.targets.elements[place]
            settings[parameter.element(index)] = value
        return settings

    def request_for(self, run: int) -> Request:
        """An ordinary run that is this one of the sweep."""
        settings = list(self.subject.request.settings)
        for name, value in self.settings(run).items():
            settings += python_setting(name, value)
        return replace(self.subject.request, settings=settings)
