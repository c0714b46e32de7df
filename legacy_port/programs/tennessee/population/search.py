"""The search for a migration factor that gives an acceptable employment rate: statements 7099-7102 and 310-323."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from legacy_port.errors import InputError
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.program import Option
from legacy_port.programs.tennessee.common import faults
from legacy_port.programs.tennessee.common.kernel import Real
from legacy_port.programs.tennessee.common.program import Run

LOWEST_RATE, HIGHEST_RATE = 0.90, 0.96
# The factors tried for K = 1 to 9. From the fourth on, migration is reversed (NG = 1).
_LADDER = (0.5, 0.25, 0.0, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5)
_REVERSAL = 3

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

    @property
    def accepted(self) -> bool:
        """7100-310."""
        return bool(self.rate <= HIGHEST_RATE and self.rate >= LOWEST_RATE)

    def __str__(self) -> str:
        return f"{self.factor:g}{' reversed' * self.reverse} gives {float(self.rate):.4g}"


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
    """One county's search. ``project`` makes a trial, whose figures stand until the next.

    The operator types ``factors`` in turn, or types at the terminal if there are none, and turns both switches
    off on running out. Factors alone, with no switch named, throw both switches for this county.
    """

    def __init__(
        self,
        run: Run,
        subject: str,
        year: int,
        project: Callable[[float, bool], Trial],
        inward: bool,
        factors: Sequence[float],
    ) -> None:
        self.trials: list[Trial] = []
        self.unused = list(factors)
        """The factors still to be typed."""
        self.cut_short = False
        """Whether the search ran out only after switch 1 had made it skip rungs."""
        self._run, self._subject, self._year, self._project, self._inward = run, subject, year, project, inward
        self._skipped = False
        self._terminal = None if factors else run.context.terminal
        self._switches = sense_switches(run.context) or ({"1", "2"} if factors else set())
        self._reverse = False
        self._rung = 0

    def find(self) -> Trial | None:
        """The accepted trial, or None where the original would go on for ever."""
        previous = self._try(1.0)
        latest = previous if previous.accepted else self._try(0.75)
        while not latest.accepted:
            too_low = latest.rate <= HIGHEST_RATE
            if latest.rate < previous.rate if too_low else previous.rate < latest.rate:
                return next((trial for trial in map(self._try, (1.25, 1.5)) if trial.accepted), None)  # IND = 1
            previous = latest
            if self._rung < len(_LADDER):
                self._reverse |= self._rung == _REVERSAL
                self._rung += 1
                latest = self._try(_LADDER[self._rung - 1])
            elif (factor := self._console(latest)) is not None:
                latest = self._try(factor)
            else:
                self.cut_short = self._skipped
                return None
        return latest

    def solve(self) -> Trial | None:
        """The factor nearest to 1 that is accepted, in as few decimals as will do, with migration not reversed.

        The labour force is a straight line in the factor, and so is the reciprocal of the rate.
        """
        rates = [float(self._project(factor, False).rate) for factor in (0.0, 1.0)]
        if not all(math.isfinite(rate) and rate for rate in rates) or 1 / rates[0] == 1 / rates[1]:
            return None
        at_zero, at_one = (1 / rate for rate in rates)
        low, high = sorted((1 / rate - at_zero) / (at_one - at_zero) for rate in (LOWEST_RATE, HIGHEST_RATE))
        if not -1e9 < low <= high < 1e9:
            return None
        nearest = min(max(1.0, low), high)
        for scale in (100, 10_000, 1_000_000):
            steps = round(nearest * scale)
            for step in (steps, steps + 1, steps - 1):
                if (trial := self._project(step / scale, False)).accepted:
                    return trial
        return None

    def _try(self, factor: float) -> Trial:
        """A trial, and under switch 1 any that the operator then asks for. Only the last is judged."""
        while True:
            self.trials.append(self._project(factor, self._reverse))
            self._run.type_alarms(self._subject)
            typed = self._console(self.trials[-1]) if "1" in self._switches else None
            if typed is None:
                return self.trials[-1]
            factor = typed

    def _console(self, trial: Trial) -> float | None:
        """7099-7102: type a trial and, under switch 2, accept a factor."""
        context = self._run.context
        writer = context.writer()
        items: list[Any] = [trial.rate, int(self._inward), trial.x, int(trial.reverse)]
        writer.write("(F8.3,I4,F8.3,I4)", items, subject=f"{self._subject}, typing RATE and X")
        context.log.type(writer.records[-1])
        if faults.SWITCH_SKIPS.name not in context.fixes:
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
