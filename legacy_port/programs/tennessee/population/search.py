"""The search for a migration factor that gives an acceptable employment rate: statements 7099-7102 and 310-323."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from legacy_port.errors import InputError
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.program import Option
from legacy_port.programs.tennessee.common.rules import Real
from legacy_port.programs.tennessee.common.run import Run
from legacy_port.programs.tennessee.population import kernel
from legacy_port.programs.tennessee.population.kernel import PROJECTED, Band, County, Fix, Migration

_FIRST, _SECOND = 1.0, 0.75
_LADDER = (0.5, 0.25, 0.0, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5)
"""The factors that follow those two, for K = 1 to 9."""
_REVERSAL = 3
"""From this place in the ladder on, migration is reversed (NG = 1)."""
_AFTER_A_TURN = (1.25, 1.5)
"""The factors that are tried after a turn for the worse (IND = 1)."""
_LARGEST_FACTOR = 1e9
_MOST_BENDS = 60

SWITCHES = Option(
    "switches", "text", "sense switches that are on: 1 types each trial, 2 takes a typed factor, 12 is both", "1|2|12"
)
FACTOR = Option(
    "factor",
    "list",
    "type in a county's migration factor, or several in turn, as in 1970:53=.6; only a job needs the year",
    "[YEAR:]COUNTY=X[,X...]",
)
_NUMBER = r"[-+]?(?:\d{1,9}\.?\d{0,20}|\.\d{1,20})"
_TYPED = re.compile(rf"(?:(\d{{4}}):)?(\d{{1,15}})=({_NUMBER}(?:,{_NUMBER})*)", re.ASCII)


class Typed(NamedTuple):
    """One ``--factor``."""

    year: int | None
    county: int
    factors: list[float]


class Trial(NamedTuple):
    """A factor as it was set and as it then stood, NG, and the employment rate that they gave."""

    factor: float
    x: Real
    reverse: bool
    rate: Real
    accepted: bool
    NG: Any = False
    """``reverse`` as a result of the run."""

    def __str__(self) -> str:
        if self.reverse:
            return f"{self.factor:g} reversed gives {float(self.rate):.4g}"
        return f"{self.factor:g} gives {float(self.rate):.4g}"


def typed_factors(given: str | Iterable[str | Typed]) -> list[Typed]:
    """Parse the ``--factor`` options."""
    typed = []
    for text in given if isinstance(given, list | tuple) else [given]:
        if isinstance(text, Typed):
            typed.append(text)
            continue
        found = _TYPED.fullmatch(str(text).replace(" ", ""))
        if not found:
            raise InputError(f"--factor takes {FACTOR.metavar}, such as 1970:53=.6, and not {text!r}")
        year, county, factors = found.groups()
        typed.append(Typed(int(year) if year else None, int(county), [float(x) for x in factors.split(",")]))
    return typed


def sense_switches(context: Context) -> set[str]:
    """The switches that ``--switches`` turns on."""
    given = str(context.options.get(SWITCHES.name, ""))
    switches = set(given) - set(", ")
    if not switches <= {"1", "2"}:
        raise InputError(f"--switches takes 1, 2 or 12, and not {given!r}")
    return switches


class Search:
    """One county's search. The county's arrays hold the figures of the last trial.

    The operator types ``factors`` in turn, or types at the terminal if there are none, and turns both switches
    off on running out. Factors alone, with no switch named, throw both switches for this county.
    """

    def __init__(
        self,
        run: Run,
        subject: str,
        year: int,
        county: County,
        migration: Migration,
        band: Band,
        factors: Sequence[float],
    ) -> None:
        self.trials: list[Trial] = []
        self.unused = list(factors)
        """The factors still to be typed."""
        self.cut_short = False
        """Whether the search ran out only after switch 1 had made it skip rungs."""
        self.ties: list[tuple[Trial, str]] = []
        """The trials that were judged by their last digit, each with what its rate equalled."""
        self.band = band
        self._run = run
        self._subject = subject
        self._year = year
        self._county = county
        self._migration = migration
        self._switches = sense_switches(run.context)
        self._terminal = run.context.terminal
        if factors:
            self._switches = self._switches or {"1", "2"}
            self._terminal = None
        self._skipped = False
        self._reverse = False  # NG
        self._rung = 0  # K

    def find(self) -> Trial | None:
        """The accepted trial, or None where the original would go on for ever."""
        previous = self._try(_FIRST)
        if previous.accepted:
            return previous
        latest = self._try(_SECOND)
        while not latest.accepted:
            if self._run.is_tie(latest.rate, previous.rate, scale=min(float(latest.rate), 1)):
                self.ties.append((latest, "the rate before it (statement 315)"))
            if kernel.is_worse(latest.rate, previous.rate, self.band):
                return self._after_a_turn()
            previous = latest
            if self._rung < len(_LADDER):
                if self._rung == _REVERSAL:
                    self._reverse = True
                self._rung += 1
                latest = self._try(_LADDER[self._rung - 1])
            elif (factor := self._console(latest)) is not None:  # K = 10: only the operator can go on
                latest = self._try(factor)
            else:
                self.cut_short = self._skipped
                return None
        return latest

    def solve(self) -> Trial | None:
        """The factor nearest to 1 that is accepted, in as few decimals as will do, with migration not reversed."""
        nearest = self._estimate(0.0, 1.0)
        if self._run.context.mends(Fix.NEGATIVE_COHORTS) or self._run.context.mends(Fix.NEGATIVE_AGES):
            nearest = self._follow_bends(nearest)
        if nearest is None:
            return None
        for scale in (100, 10_000, 1_000_000):
            steps = round(nearest * scale)
            for step in (steps, steps + 1, steps - 1):
                trial = self._project(step / scale, reverse=False)
                self._note_tie_with_band(trial)
                if trial.accepted:
                    return trial
        return None

    def _estimate(self, one: float, other: float) -> float | None:
        """The accepted factor nearest to 1, on the straight line through the trials of two factors."""
        first = float(self._project(one, reverse=False).rate)
        second = float(self._project(other, reverse=False).rate)
        if not (math.isfinite(first) and math.isfinite(second) and first and second) or 1 / first == 1 / second:
            return None
        nearest = kernel.nearest_factor(one, first, other, second, self.band)
        if not abs(nearest) < _LARGEST_FACTOR:
            return None
        return nearest

    def _follow_bends(self, factor: float | None) -> float | None:
        """The line bends wherever a cohort runs out. Estimate again from near the last estimate, until it settles."""
        for _ in range(_MOST_BENDS):
            if factor is None:
                break
            last = factor
            towards_one = math.copysign(max(abs(last), 1) / 100, 1 - last)
            factor = self._estimate(last, last + towards_one)
            if factor is not None and math.isclose(factor, last, rel_tol=1e-7):
                break
        return factor

    def _after_a_turn(self) -> Trial | None:
        """Statement 323. The original then tries the last factor for ever."""
        for factor in _AFTER_A_TURN:
            trial = self._try(factor)
            if trial.accepted:
                return trial
        return None

    def _project(self, factor: float, reverse: bool) -> Trial:
        run, county = self._run, self._county
        X = run.real(factor)
        NG = reverse
        if recorder := run.context.recorder:
            because = [county.EE, *(trial.rate for trial in self.trials)]
            X = recorder.choice(X, "X", "statements 310-323", self._so_far(factor), because)
            NG = recorder.choice(NG, "NG", "statements 310-323", self._so_far(factor), because)
        run.context.kernel(kernel.trial)(county, self._migration, X, reverse, run.rules)
        rate = county.RATE[PROJECTED]
        return Trial(factor, county.X[PROJECTED], reverse, rate, kernel.is_accepted(rate, self.band), NG)

    def _so_far(self, factor: float) -> str:
        """How the search came to a factor, for ``explain``."""
        wanted = f"an employment rate of {self.band[0]:g} to {self.band[1]:g}"
        if not self.trials:
            return f"the search for {wanted} starts at the factor {factor:g}"
        return f"the search for {wanted} went on to {factor:g}, since the factor {'; '.join(map(str, self.trials))}"

    def _note_tie_with_band(self, trial: Trial) -> None:
        for edge in self.band:
            if self._run.is_tie(trial.rate, edge, scale=1):
                self.ties.append((trial, f"{edge:g} (statement 310)"))

    def _try(self, factor: float) -> Trial:
        """A trial, and under switch 1 any that the operator then asks for. Only the last is judged."""
        while True:
            trial = self._project(factor, self._reverse)
            self.trials.append(trial)
            self._run.type_alarms(self._subject)
            typed = None
            if "1" in self._switches:
                typed = self._console(trial)
            if typed is None:
                self._note_tie_with_band(trial)
                return trial
            factor = typed

    def _console(self, trial: Trial) -> float | None:
        """Statements 7099-7102: type a trial and, under switch 2, accept a factor."""
        context = self._run.context
        writer = context.writer()
        items: list[Any] = [trial.rate, int(self._migration.JT), trial.x, int(trial.reverse)]
        writer.write("(F8.3,I4,F8.3,I4)", items, subject=f"{self._subject}, typing RATE and X")
        context.log.type(writer.records[-1], f"{self._subject}, {self._year}")
        if not context.mends(Fix.SWITCH_SKIPS):  # typing sets K to 9
            self._skipped |= self._rung < len(_LADDER)
            self._rung = len(_LADDER)
        if "2" not in self._switches:
            return None
        factor = self._accept()
        if factor is None:
            self._switches = set()
        return factor

    def _accept(self) -> float | None:
        if self._terminal is None:
            return self.unused.pop(0) if self.unused else None
        prompt = f"{self._subject}: a factor for {self._year}, or Enter to turn the switches off: "
        while answer := (self._terminal.ask(prompt) or "").strip():
            if re.fullmatch(_NUMBER, answer, re.ASCII):
                return float(answer)
            prompt = f"{answer[:20]!r} is not a number; type one such as .6, or Enter: "
        return None
