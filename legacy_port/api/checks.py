"""Holding results against golden values, and against each other."""

from collections.abc import Iterable

from legacy_port.api.requests import DeckLike, Namelists, Settings, issue_warnings, make_request
from legacy_port.arguments import ArgumentKind, checked, is_path, require
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import FilePath
from legacy_port.programs.core.result import Result
from legacy_port.verification.compare import TOLERANCE, compare_results
from legacy_port.verification.findings import Report
from legacy_port.verification.subjects import verify_programs

RESULT_OR_FILE = ArgumentKind("a Result or a file name", lambda side: isinstance(side, Result) or is_path(side))


@checked
def verify(
    program: str | None = None,
    *,
    set: Settings = None,
    params: Namelists = None,
    fix: str | Iterable[str] = (),
    jit: bool = False,
    golden: FilePath | None = None,
    deck: DeckLike = None,
    tolerance: float = 0.0,
) -> Report:
    """Hold a program against the published tables and other golden values, as ``legacy-port verify`` does.

    Parameters
    ----------
    program
        Its name. None is every program.
    set, params, fix, jit
        As for ``run``. They apply to every run that is made.
    golden
        A file of your own values, in place of the bundled ones.
    deck
        The inputs that ``golden`` came from.
    tolerance
        The relative difference to allow from ``golden``. At 0, every digit that it shows must match.

    Returns
    -------
    Report
        True if nothing failed.

    Examples
    --------
    >>> legacy_port.verify("task9aa").ok
    True
    """
    return verify_programs(program, make_request(deck, set, params, fix, jit=jit), golden, tolerance)


@checked
def compare(
    a: Result | FilePath,
    b: Result | FilePath,
    *,
    rtol: float = TOLERANCE,
    atol: float = TOLERANCE,
    common: bool = False,
    program: str | None = None,
) -> Report:
    """Line two results up, cell by cell, as ``legacy-port compare`` does.

    Parameters
    ----------
    a, b
        Each is a ``Result``, or a file: a CSV, a printout or a punched deck.
    rtol, atol
        The relative and the absolute difference to allow.
    common
        Compare only the numbers that both have.
    program
        Whose printouts or cards they are, if that cannot be told from them.

    Returns
    -------
    Report
        True if the two agree.

    Examples
    --------
    >>> legacy_port.compare(legacy_port.run("scimp"), legacy_port.run("scimp", set="P1=0")).ok
    False
    """
    require("a", a, RESULT_OR_FILE)
    require("b", b, RESULT_OR_FILE)
    log = Log()
    report = compare_results(a, b, log, rtol=float(rtol), atol=float(atol), common=common, program=program)
    issue_warnings(log.texts("warning"))
    return report
