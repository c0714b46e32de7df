"""Measure ``diagnose`` on seeded hidden changes: python tools/measure_diagnose.py [PROGRAM...] [--rounds N] [--seed N]

Each round hides one change of each kind in a run of the bundled study, and diagnoses the run's CSV and its printout.
A mispunch is made in the deck itself. A change that alters no result, or that the program refuses, is drawn again.
"""

import argparse
import random
import re
import statistics
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from legacy_port.cardio.deck import Deck
from legacy_port.cardio.diagnostics import COLUMNS, Log, Place
from legacy_port.cardio.namelist import parse_setting
from legacy_port.errors import InputError
from legacy_port.explanation.diagnosis.diagnose import Findings, diagnose_output
from legacy_port.programs import REGISTRY, get_program
from legacy_port.programs.core.decks import read_records
from legacy_port.programs.core.result import Result, output_of, tidy_csv
from legacy_port.programs.core.runner import Request, open_deck, prepare, run_program
from legacy_port.verification.yardstick import Yardstick

SINGLE = ("fixes", "machine", "coefficient", "mispunch", "fix and change")
NO_SINGLE_CAUSE = ("two changes", "garbled")
SCORES = ("first", "listed", "another", "alone", "none")
"""The true cause comes first, or later; only others are named; or none is, where one figure differs or more do."""
_MOST_DRAWS = 60


class Hidden(NamedTuple):
    """Their run, and what was done to it."""

    request: Request
    words: str


class Hider:
    """Draws changes to one program's bundled study."""

    def __init__(self, name: str, seed: str) -> None:
        self.program = get_program(name)
        self.random = random.Random(seed)
        self.deck = open_deck(self.program, Request(), Log())
        self.ours = Hidden(Request(self.deck), "")
        self.result = run_program(self.program, self.ours.request)
        self.parameters = self.program.parameters(prepare(self.program, self.ours.request, Log())[0])
        everything = set(range(1, len(self.deck) + 1))
        self.rows_of_fields: list[list[Place]] = []
        for record in read_records(self.program, self.deck, self.program.original_machine(), Log(), everything):
            places = [place for name in record.layout.spans for place in record.places(name)]
            if reals := [place for place, value in zip(places, record.values, strict=True) if isinstance(value, float)]:
                self.rows_of_fields.append(reals)

    def draw(self, kind: str) -> Hidden | None:
        """A change of some kind. None if the program has no such change."""
        steps: dict[str, list[Callable[[Hidden], Hidden]]] = {
            "fixes": [self._fixes],
            "machine": [self._machine],
            "coefficient": [self._coefficient],
            "mispunch": [self._mispunch],
            "fix and change": [self._fix_or_machine, self.random.choice([self._coefficient, self._mispunch])],
            "two changes": [self._coefficient, self._coefficient],
            "garbled": [],
        }
        hidden = self.ours
        for step in steps[kind]:
            before = run_program(self.program, hidden.request)
            drawn = (step(hidden) for _ in range(_MOST_DRAWS))
            if (changed := next((each for each in drawn if self._acts(each, before)), None)) is None:
                return None
            hidden = changed
        return hidden

    def _acts(self, hidden: Hidden, before: Result) -> bool:
        try:
            result = run_program(self.program, hidden.request)
        except InputError:
            return False
        return not output_of(result).unfinished and not self.are_alike(result, before)

    def are_alike(self, one: Result, other: Result) -> bool:
        """Whether two runs agree at full precision."""
        return not len(Yardstick(one, self.program.name, Log()).differing(other))

    def _fixes(self, hidden: Hidden) -> Hidden:
        names = [fault.name for fault in self.program.faults]
        count = self.random.choice([1, 1, 2, 3, len(names) // 2, 0])
        chosen = self.random.sample(names, min(count, len(names))) or ["all"]
        return Hidden(replace(hidden.request, fix=chosen), f"--fix {','.join(chosen)}")

    def _machine(self, hidden: Hidden) -> Hidden:
        return Hidden(replace(hidden.request, machine="modern"), "--machine modern")

    def _fix_or_machine(self, hidden: Hidden) -> Hidden:
        name = self.random.choice([*(fault.name for fault in self.program.faults), "all", ""])
        return Hidden(replace(hidden.request, fix=[name]), f"--fix {name}") if name else self._machine(hidden)

    def _coefficient(self, hidden: Hidden) -> Hidden:
        """Move one input by 1% to 60%, or give one that is zero a value."""
        parameter = self.random.choice(list(self.parameters.values()))
        position = self.random.randrange(parameter.values.size)
        value = float(parameter.values.ravel(order="F")[position])
        if not abs(value) < 1e30:
            return hidden
        if value:
            new = value * (1 + self.random.choice([-1, 1]) * 10 ** self.random.uniform(-2, -0.2))
        else:
            new = self.random.uniform(0.05, 0.5) * (float(np.nanmax(np.abs(parameter.values))) or 1)
        if value.is_integer() and value > 1:
            new = round(new)
        else:
            new = float(f"{new:.{self.random.randint(2, 4)}g}")
        setting = f"{parameter.element(position)}={new}"
        request = replace(hidden.request, settings=[*hidden.request.settings, *parse_setting(setting)])
        return Hidden(request, f"{hidden.words} --set {setting}")

    def _mispunch(self, hidden: Hidden) -> Hidden:
        """Make one slip in one field of the deck. One that does not suit the field changes nothing."""
        fields = self.random.choice(self.rows_of_fields)
        index = self.random.randrange(len(fields))
        place, neighbour = fields[index], fields[min(index + 1, len(fields) - 1)]
        assert place.number
        assert place.columns
        assert neighbour.columns
        card = list(self.deck[place.number - 1].ljust(COLUMNS))
        span, next_span = (slice(first - 1, last) for first, last in (place.columns, neighbour.columns))
        digits = [column for column in range(span.start, span.stop) if card[column].isdigit()]
        how = self.random.choice(["digit", "digit", "swap", "left", "right", "fields"])
        if not digits:
            return hidden
        at = self.random.choice(digits)
        if how == "digit":
            card[at] = self.random.choice("0123456789")
        elif how == "swap" and at + 1 in digits:
            card[at], card[at + 1] = card[at + 1], card[at]
        elif how == "left":
            card[span] = [*card[span][1:], " "]
        elif how == "right":
            card[span] = [" ", *card[span][:-1]]
        elif how == "fields" and neighbour.number == place.number and len(card[span]) == len(card[next_span]):
            card[span], card[next_span] = card[next_span], card[span]
        cards = list(self.deck)
        cards[place.number - 1] = "".join(card)
        words = f"{hidden.words} card {place.number} {place.columns} {how}: {cards[place.number - 1].rstrip()}"
        return Hidden(replace(hidden.request, source=Deck(cards, self.deck.name)), words)

    def garble(self, path: Path) -> None:
        """Change the first digit of one figure of an output."""
        figures = [figure for figure in Yardstick(path, self.program.name, Log()).side if figure.value >= 1]
        figure = self.random.choice(figures)
        lines = path.read_text().split("\n")
        wrong = re.sub("[1-9]", lambda digit: str(int(digit[0]) % 9 + 1), figure.text, count=1)
        lines[figure.line - 1] = wrong.join(lines[figure.line - 1].rsplit(figure.text, 1))
        path.write_text("\n".join(lines))

    def is_true(self, options: Sequence[str], hidden: Hidden) -> bool:
        """Whether options change the very inputs that were changed, and their switches act as the hidden ones do."""
        given = list(pairwise(options))
        found = Request(
            self.deck,
            [assignment for flag, text in given if flag == "--set" for assignment in parse_setting(text)],
            fix=[name for flag, name in given if flag == "--fix"],
            machine="modern" if "--machine" in options else None,
        )
        with_their_switches = replace(hidden.request, fix=found.fix, machine=found.machine)
        runs = (run_program(self.program, request) for request in (hidden.request, with_their_switches))
        return self._changed(found) == self._changed(hidden.request) and self.are_alike(*runs)

    def _changed(self, request: Request) -> set[tuple[str, int]]:
        theirs, ours = (
            self.program.parameters(prepare(self.program, each, Log())[0])
            for each in (request, replace(request, source=self.deck, settings=()))
        )
        changed = set()
        for name in ours:
            new, old = (np.nan_to_num(side[name].values).ravel(order="F") for side in (theirs, ours))
            if len(new) == len(old):
                changed |= {(name, int(at)) for at in np.flatnonzero(new != old)}
        return changed


class Trial(NamedTuple):
    """One diagnosis, scored."""

    program: str
    kind: str
    form: str
    score: str
    seconds: float


def _score(hider: Hider, kind: str, hidden: Hidden, findings: Findings) -> str:
    """One of ``SCORES``; or ``unseen``, if the change does not show in this output."""
    if findings.agrees:
        return "unseen"
    if not findings.causes:
        return "alone" if findings.differing == 1 else "none"
    if kind in NO_SINGLE_CAUSE:
        return "another"
    truths = [hider.is_true(cause.options, hidden) for cause in findings.causes]
    if truths[0]:
        return "first"
    return "listed" if any(truths) else "another"


def trials(name: str, kinds: Sequence[str], rounds: int, seed: int, folder: Path) -> Iterator[Trial]:
    """Hide changes in one program, and print how each diagnosis came out."""
    for turn in range(rounds):
        for kind in kinds:
            hider = Hider(name, f"{seed} {name} {kind} {turn}")
            if (kind == "machine" and turn) or (hidden := hider.draw(kind)) is None:
                continue
            result = run_program(hider.program, hidden.request)
            for form, text in (("dump", "".join(tidy_csv(result))), ("printout", result.printout)):
                path = folder / "theirs"
                path.write_text(text)
                if kind == "garbled":
                    hider.garble(path)
                start = time.process_time()
                findings = diagnose_output(hider.program, hider.ours.request, path, Log())
                seconds = time.process_time() - start
                score = _score(hider, kind, hidden, findings)
                said = " ".join(findings.causes[0].options)[:60] if findings.causes else ""
                counts = f"{seconds:.1f}s, {findings.runs} runs, {findings.differing} differ"
                print(f"{score:8}{name} {form} {kind} {turn}, {counts}: {hidden.words} => {said}", flush=True)
                yield Trial(name, kind, form, score, seconds)


def _row(label: str, done: Sequence[Trial]) -> list[Any]:
    row: list[Any] = [label]
    for form in ("dump", "printout"):
        scores = Counter(trial.score for trial in done if trial.form == form and trial.score != "unseen")
        row += [scores.total(), *(scores[score] for score in SCORES)]
    seconds = [trial.seconds for trial in done]
    return [*row, f"{statistics.median(seconds):.1f}", f"{max(seconds):.0f}"]


def main() -> None:
    """Print each trial, and then the counts by program and by kind."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", nargs="*", default=list(REGISTRY))
    parser.add_argument("--kind", action="append", choices=SINGLE + NO_SINGLE_CAUSE)
    parser.add_argument("--rounds", type=int, default=4)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    kinds = args.kind or SINGLE + NO_SINGLE_CAUSE
    with tempfile.TemporaryDirectory() as folder:
        done = [trial for name in args.programs for trial in trials(name, kinds, args.rounds, args.seed, Path(folder))]

    single = [trial for trial in done if trial.kind in SINGLE]
    groups = {name: [trial for trial in single if trial.program == name] for name in args.programs} | {"all": single}
    groups |= {kind: [trial for trial in done if trial.kind == kind] for kind in kinds}
    print("|", " | ".join(["", "dumps", *SCORES, "printouts", *SCORES, "median seconds", "most"]), "|")
    for label, group in groups.items():
        if group:
            print("|", " | ".join(map(str, _row(label, group))), "|")


if __name__ == "__main__":
    main()
