"""What may have been different about their run, and the options of ``run`` that say so."""

import math
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.namelist import parse_setting
from legacy_port.cardio.numerals import spell
from legacy_port.machines.modern import Modern
from legacy_port.phrases import flag_of
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.runner import Request, choose_fixes, choose_machine, prepare


class Switch(NamedTuple):
    """Something that is on or off: a fix, the modern machine, or a flag of the program's own."""

    kind: Literal["fix", "machine", "flag"]
    name: str

    @property
    def words(self) -> list[str]:
        """What turns it on, on the command line."""
        if self.kind == "flag":
            return [flag_of(self.name)]
        return [f"--{self.kind}", self.name]


MODERN = Switch("machine", "modern")

Setup: TypeAlias = frozenset[Switch]
"""The switches that are on."""


@dataclass(frozen=True)
class Change:
    """One change of input. Two are the same if their ``settings`` are."""

    settings: tuple[str, ...]
    """Arguments of ``--set``."""
    kind: Literal["coefficient", "array", "mispunch", "field"] = field(default="coefficient", compare=False)
    words: str = field(default="", compare=False)
    oddness: float = field(default=0.0, compare=False)
    """Roughly the bits that it takes to describe. The more natural a change, the fewer."""
    place: Place | None = field(default=None, compare=False)
    """The field of our deck, or the cell of our table, that it changes."""
    punched: str | None = field(default=None, compare=False)
    """What probably stood in those columns of their card."""
    bounds: tuple[float, float] | None = field(default=None, compare=False)
    """Roughly the least and greatest value that their digits allow, if one was fitted."""


@dataclass(frozen=True)
class Hypothesis:
    """A run that they may have made."""

    setup: Setup
    change: Change | None = None


def decimal_text(value: float) -> str:
    """A number in as few digits as give it back."""
    return spell(value + 0.0)  # adding 0.0 turns -0.0 into 0.0


def settings_for(parameter: Parameter, positions: Sequence[int], values: Sequence[float]) -> tuple[str, ...]:
    """The arguments of ``--set`` that put values at some rising storage places. Neighbours share one."""
    settings = []
    stretches: list[list[tuple[int, float]]] = []
    for position, value in zip(positions, values, strict=True):
        if not stretches or stretches[-1][-1][0] != position - 1:
            stretches.append([])
        stretches[-1].append((position, value))
    for neighbours in stretches:
        texts = []
        for text, alike in groupby(decimal_text(value) for _, value in neighbours):
            count = len(list(alike))
            texts.append(f"{count}*{text}" if count > 1 else text)
        target = parameter.element(neighbours[0][0])
        if len(neighbours) == parameter.values.size > 1:
            target = parameter.field.name
        settings.append(f"{target}={', '.join(texts)}")
    return tuple(settings)


def _each(flag: str, values: Iterable[object]) -> Iterator[str]:
    for value in values:
        yield from (flag, str(value))


class Options:
    """Turns hypotheses into requests and into words. ``asked`` is the user's request, and ``settled`` its rerun."""

    def __init__(self, program: Program[Any], asked: Request, settled: Request) -> None:
        self._program = program
        self._asked = asked
        self._settled = settled
        self.switches = [Switch("fix", fault.name) for fault in program.faults]
        self.switches += [Switch("flag", option.name) for option in program.options if option.kind == "flag"]
        self.all_fixes = frozenset(Switch("fix", name) for name in choose_fixes(program, ["all"]))

        given = {Switch("fix", name) for name in choose_fixes(program, asked.fix)}
        given |= {switch for switch in self.switches if switch.kind == "flag" and asked.options.get(switch.name)}
        if not asked.from_tables and program.original_machine().name != Modern().name:
            self.switches.append(MODERN)
            if choose_machine(program, asked).name == Modern().name:
                given.add(MODERN)
        self.given: Setup = frozenset(given)
        """The switches of the user's own run."""

    def request(self, hypothesis: Hypothesis) -> Request:
        """The run of a hypothesis."""
        settings = list(self._settled.settings)
        if hypothesis.change:
            for text in hypothesis.change.settings:
                settings += parse_setting(text)
        options = dict(self._settled.options)
        for switch in self.switches:
            if switch.kind == "flag":
                options[switch.name] = True if switch in hypothesis.setup else None
        return replace(
            self._settled,
            settings=settings,
            fix=sorted(switch.name for switch in hypothesis.setup if switch.kind == "fix"),
            machine="modern" if MODERN in hypothesis.setup else None,
            options=options,
        )

    def switch_words(self, setup: Setup) -> list[str]:
        """The options that turn some switches on."""
        words = []
        if self.is_all(setup):
            words += ["--fix", "all"]
            setup -= self.all_fixes
        for switch in self.switches:
            if switch in setup:
                words += switch.words
        return words

    def is_all(self, setup: Setup) -> bool:
        """Whether ``--fix all`` is a shorter way to name the fixes among some switches."""
        return len(self.all_fixes) > 1 and self.all_fixes <= setup

    def words(self, hypothesis: Hypothesis) -> list[str]:
        """Every option that ``run`` needs besides the deck: the user's own too, where they still hold."""
        words = [*self._own_words(), *self.switch_words(hypothesis.setup)]
        if hypothesis.change:
            words += _each("--set", hypothesis.change.settings)
        return words

    def _own_words(self) -> Iterator[str]:
        asked = self._asked
        for name in ("encoding", "code", "decimal"):
            if value := getattr(asked, name):
                yield from (flag_of(name), value)
        if asked.keep_going:
            yield "--keep-going"
        for option in self._program.options:
            value = asked.options.get(option.name)
            if option.kind == "list" and isinstance(value, list | tuple):
                yield from _each(flag_of(option.name), value)
            elif option.kind != "flag" and isinstance(value, str | int | os.PathLike):
                yield from (flag_of(option.name), str(value))
        yield from _each("--params", asked.params)
        yield from _each("--set", self._own_settings())

    def _own_settings(self) -> Iterator[str]:
        for assignment in self._asked.settings:
            if assignment.text:
                subscripts = "" if assignment.subscripts is None else f"({assignment.subscripts})"
                yield f"{assignment.name}{subscripts}={assignment.text.strip()}"
                continue
            # It came from Python, perhaps by labels. So say what the parameter holds in the end.
            inputs, _ = prepare(self._program, self._settled, Log("collect"))
            parameter = self._program.parameters(inputs)[assignment.name.upper()]
            values = np.ravel(parameter.values, order="F").tolist()
            positions = [position for position, value in enumerate(values) if math.isfinite(value)]
            yield from settings_for(parameter, positions, [values[position] for position in positions])
