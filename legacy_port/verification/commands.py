"""For a cell that differs, the command that shows where our figure came from."""

import functools
import os
import shlex
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from legacy_port.cardio.files import BUNDLED, FilePath, locate
from legacy_port.phrases import flag_of
from legacy_port.programs.core.labelled import Label
from legacy_port.resources import CARDS, GOLDEN
from legacy_port.verification.matching import label_key
from legacy_port.verification.runs import Runs

_Where = tuple[str, Mapping[str, Label]]
"""A variable of a run, and labels in it."""


def _file(path: FilePath) -> str:
    """A file's name. A bundled one gets a name that works wherever the package is installed."""
    if locate(path).is_relative_to(CARDS) or locate(path).is_relative_to(GOLDEN):
        return BUNDLED + Path(os.path.relpath(locate(path), CARDS)).as_posix()
    return os.fspath(path)


class Commands:
    """The commands for the cases of one manifest."""

    def __init__(self, runs: Runs) -> None:
        self._runs = runs
        self._arguments: Callable[[str], str] = functools.cache(lambda case: shlex.join(self._words(case)))

    def for_value(self, case: str, variable: str, labels: Mapping[str, str], value: float | None) -> str:
        """``explain`` for a figure, or for each term of a sum.

        A figure that a calculation takes from a run under another name is found by its value. One that it derives
        from a few results gets a command for each, and one from a whole run gets the command for all its results.
        """
        runs = self._runs
        if runs.by_hand(case):
            return "legacy-port worksheets"
        if not runs.is_calculation(case):
            terms = variable.split("+")
            return "; ".join(self._explain(case, (term, labels)) for term in terms)
        wanted = set(map(label_key, labels.values()))

        def likeness(where: _Where) -> tuple[bool, int]:
            name, at = where
            return name == variable, len(wanted.intersection(map(label_key, at.values())))

        if value is not None and (same := self._having(case, value)):
            name, at = max(same, key=likeness)
            may_be_chance = value == round(value) and abs(value) <= 1000  # small counts agree by chance
            if name == variable or not may_be_chance:
                return self._explain(case, (name, at))
        if sources := runs.derived_from(case, variable, labels):
            return "; ".join(self._explain(case, where) for where in sources)
        return f"legacy-port run {self._arguments(case)} --csv -"

    def for_card(self, case: str, position: int, expected: str) -> str:
        """``explain`` for the first figure in which one of our cards differs."""
        program = self._runs.program(case)
        our_cards = list(self._runs.result(case).punched)
        their_cards = [*our_cards[: position - 1], expected, *our_cards[position:]]
        theirs = [reading for reading in program.read_results(their_cards) if reading.line == position]
        for reading in program.read_results(our_cards):
            if reading.line == position and reading.variable and reading not in theirs:
                return self._explain(case, (reading.variable, reading.labels))
        return f"legacy-port run {self._arguments(case)} --punch -"

    def _explain(self, case: str, where: _Where) -> str:
        variable, labels = where
        words = ["--of", variable]
        if labels:
            words += ["--at", ",".join(f"{dim}={label}" for dim, label in labels.items())]
        return f"legacy-port explain {self._arguments(case)} {shlex.join(words)}"

    def _having(self, case: str, value: float) -> list[_Where]:
        """The results of a case's run that have just this value."""
        found: list[_Where] = []
        for name, array in self._runs.result(case).items():
            if value in array[...]:
                for labels, other in array.cells():
                    if other == value:
                        found.append((name, dict(zip(array.dims, labels, strict=True))))
        return found

    def _words(self, case: str) -> Iterator[str]:
        """The arguments that make a case's run."""
        request = self._runs.request(case)
        yield self._runs.program(case).name
        if isinstance(request.source, str | os.PathLike):
            yield _file(request.source)
        elif request.source is not None:
            yield "YOUR-DECK"
        for path in request.params:
            yield from ("--params", _file(path))
        for setting in request.settings:
            target = f"{setting.name}({setting.subscripts})" if setting.subscripts else setting.name
            values = setting.text.strip(" ,") or "YOUR-VALUES"
            yield from ("--set", f"{target}={values}")
        for fix in request.fix:
            yield from ("--fix", fix)
        if request.keep_going:
            yield "--keep-going"
        reading = {name: getattr(request, name) for name in ("machine", "encoding", "code", "decimal")}
        for name, value in {**reading, **request.options}.items():
            flag = flag_of(name)
            for each in value if isinstance(value, list) else [value]:
                if each is True:
                    yield flag
                elif each is not None and each is not False:
                    yield from (flag, str(each))
