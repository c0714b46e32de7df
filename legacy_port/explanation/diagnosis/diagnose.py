"""``diagnose``: their output and ours, where the two part, and what accounts for it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.files import FilePath
from legacy_port.errors import InputError
from legacy_port.explanation.diagnosis.bench import Bench
from legacy_port.explanation.diagnosis.changes import MOST_CAUSES
from legacy_port.explanation.diagnosis.evidence import has_evidence
from legacy_port.explanation.diagnosis.first_difference import FirstDifference, first_difference
from legacy_port.explanation.diagnosis.hypotheses import Change, Hypothesis, Options, Switch
from legacy_port.explanation.diagnosis.linear import Linear
from legacy_port.explanation.diagnosis.search import Search
from legacy_port.explanation.trace import settled
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.result import Result
from legacy_port.programs.core.runner import Request, run_program
from legacy_port.verification.compare import TOLERANCE, check_tolerances
from legacy_port.verification.pairing import NO_ROW
from legacy_port.verification.yardstick import Yardstick

_ODDNESS_OF_A_SWITCH = 2.0
_MOST_NEAR_MISSES = 3


class Candidate(NamedTuple):
    """A run that was really made, and how it came out."""

    options: list[str]
    """What ``run`` needs, besides the deck, to make it."""
    differing: int
    switched_on: list[Switch]
    switched_off: list[Switch]
    """Against the user's own run."""
    is_all: bool
    """What is switched on is ``--fix all``."""
    change: Change | None


@dataclass
class Findings:
    """All that a diagnosis found. Counts are of their figures."""

    program: Program[Any]
    theirs: str
    ours: Result
    figures: int
    not_shown: int
    """Our results that their output does not have."""
    differing: int
    spoilt_lines: int
    """Lines of theirs that cannot be read. No run mends them, so they count as differing under every cause."""
    is_rounded: bool
    first: FirstDifference | None = None
    causes: list[Candidate] = field(default_factory=list)
    """Each makes every figure agree. The most natural comes first."""
    near_misses: list[Candidate] = field(default_factory=list)
    """No causes: they leave some figures differing, or fit a value to a single one."""
    idle: list[Switch] = field(default_factory=list)
    """Switches that could be either way under the first cause."""
    more_may_fit: bool = False
    inputs_searched: bool = True
    runs: int = 1

    @property
    def agrees(self) -> bool:
        """Whether there is no difference to account for."""
        return not (self.differing or self.spoilt_lines)


def diagnose_output(
    program: Program[Any],
    request: Request,
    theirs: Result | FilePath,
    log: Log,
    *,
    rtol: float = TOLERANCE,
    atol: float = TOLERANCE,
    progress: Callable[[str, int], None] = lambda stage, runs: None,
) -> Findings:
    """Hold an output against a request's run. ``progress`` is told the stage of the search, and the runs so far."""
    check_tolerances(rtol, atol)
    again = settled(program, request, log)
    ours = run_program(program, again, log)
    yardstick = Yardstick(theirs, program.name, log, rtol=rtol, atol=atol)
    side = yardstick.side
    places = yardstick.places(ours)
    if (places == NO_ROW).all():
        raise InputError(f"{side.name} has no cell in common with this run of {program.name}; are both the right ones?")
    for flaw in side.flaws:
        log.warn(f"the line {flaw.cause}", Place(side.name, flaw.line, unit="line"), kind="spoilt line")

    shown = len(np.unique(places[places != NO_ROW]))
    differing = yardstick.differing(ours)
    findings = Findings(
        program,
        side.name,
        ours,
        figures=max(shown + int((places[differing] == NO_ROW).sum()), len(differing)),
        not_shown=sum(int(array.present.sum()) for array in ours.values()) - shown,
        differing=len(differing),
        spoilt_lines=len(side.flaws),
        is_rounded=not side.exact,
    )
    if not findings.differing:
        return findings

    stages = ["the first difference"]
    bench = Bench(program, Options(program, request, again), yardstick, (rtol, atol), lambda n: progress(stages[-1], n))
    linear = None
    try:
        linear = Linear(bench, Hypothesis(bench.options.given))
        findings.first = first_difference(linear)
    except InputError as error:
        log.warn(f"only fixes and the machine are tried, since {error}")
        findings.inputs_searched = False
    _weigh(findings, bench, Search(bench, linear, stages.append))
    return findings


def _weigh(findings: Findings, bench: Bench, search: Search) -> None:
    """Search, and sort what fits into causes and mere fits."""
    options = bench.options

    def oddness(hypothesis: Hypothesis) -> float:
        thrown = hypothesis.setup ^ options.given
        count: float = len(thrown)
        if options.is_all(hypothesis.setup):  # it is likelier than any two fixes, and less likely than one
            count = min(count, len(thrown - options.all_fixes) + 1.5)
        return _ODDNESS_OF_A_SWITCH * count + (hypothesis.change.oddness if hypothesis.change else 0)

    def candidate(hypothesis: Hypothesis) -> Candidate:
        setup = hypothesis.setup
        given = options.given
        return Candidate(
            options.words(hypothesis),
            bench.counts[hypothesis] + findings.spoilt_lines,
            [switch for switch in options.switches if switch in setup - given],
            [switch for switch in options.switches if switch in given - setup],
            options.is_all(setup) and not options.is_all(given),
            hypothesis.change,
        )

    fitting = list(dict.fromkeys(sorted(search.fitting(), key=oddness)))
    causes = [hypothesis for hypothesis in fitting if has_evidence(bench, hypothesis)]
    if not causes:  # an input that reaches only one result could leave no more evidence than that
        causes = [hypothesis for hypothesis in fitting if bench.values_moved(hypothesis) == 1]
    findings.causes = list(map(candidate, causes[:MOST_CAUSES]))
    findings.more_may_fit = bool(causes) and (search.cut_short or len(causes) > MOST_CAUSES)
    if causes and not causes[0].change:
        findings.idle = [switch for switch in search.switches.idle(causes[0].setup) if switch not in causes[0].setup]
    if not causes:
        near = [hypothesis for hypothesis, count in bench.counts.items() if 0 < count <= findings.differing / 2]
        near.sort(key=lambda hypothesis: (bench.counts[hypothesis], oddness(hypothesis)))
        by_subject: dict[object, Hypothesis] = {}
        for hypothesis in [*fitting, *near]:
            by_subject.setdefault(_subject(hypothesis), hypothesis)
        findings.near_misses = list(map(candidate, list(by_subject.values())[:_MOST_NEAR_MISSES]))
    findings.runs += bench.runs


def _subject(hypothesis: Hypothesis) -> object:
    """What a hypothesis changes, whatever the value."""
    if hypothesis.change is None:
        return None
    return tuple(setting.partition("=")[0] for setting in hypothesis.change.settings)
