"""The Python interface. It mirrors the command line, and keeps no state between calls."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from legacy_port.cardio.deck import Deck, load_deck
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import FilePath, guard, write_files
from legacy_port.cardio.namelist import parse_setting, python_setting
from legacy_port.errors import LegacyPortWarning, UnfinishedError
from legacy_port.programs import get_program
from legacy_port.programs.core.result import Result, inputs_of, output_of
from legacy_port.programs.core.runner import Request, run_program
from legacy_port.report.figure import result_figure
from legacy_port.sweep.outcome import Sweep, plan_of
from legacy_port.sweep.plan import DEFAULT_QUANTILES, Plan, Wishes
from legacy_port.verify.compare import TOLERANCE, compare_results
from legacy_port.verify.findings import Report
from legacy_port.verify.golden import verify_programs

DeckLike: TypeAlias = Deck | FilePath | Sequence[str] | None
Settings: TypeAlias = Mapping[str, Any] | Iterable[str] | None


def _listed(value: Any) -> list[Any]:
    return [] if value is None else [value] if isinstance(value, str | os.PathLike) else list(value)


def _request(deck: DeckLike, set: Settings, params: Any, fix: Any, **rest: Any) -> Request:
    if isinstance(set, Mapping):
        settings = [a for target, value in set.items() for a in python_setting(target, value)]
    else:
        settings = [a for text in _listed(set) for a in parse_setting(text)]
    source = deck if deck is None or isinstance(deck, Deck | str | os.PathLike) else Deck(deck)
    return Request(source, settings, _listed(params), _listed(fix), **rest)


def _warn(texts: Iterable[str]) -> None:
    for text in texts:
        warnings.warn(text, LegacyPortWarning, stacklevel=3)


def read_deck(
    path: FilePath, *, container: str | None = None, code: str | None = None, encoding: str | None = None
) -> Deck:
    """Read a deck from a file. Its container and encoding are detected unless they are given."""
    log = Log()
    deck = load_deck(path, log, container=container, code=code, encoding=encoding)
    _warn(log.texts("warning"))
    return deck


def run(
    program: str,
    deck: DeckLike = None,
    *,
    set: Settings = None,
    params: FilePath | Iterable[FilePath] | None = None,
    fix: str | Iterable[str] = (),
    jit: bool = False,
    machine: str | None = None,
    keep_going: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    **options: Any,
) -> Result:
    """Run a program, as ``legacy-port run`` does.

    ``deck`` is a file, a folder or workbook of tables, a ``Deck`` or a list of cards; None is the bundled
    study. ``set`` maps names to numbers, arrays or Fortran text: ``{"P1": 0, "MR": "56*1.0"}``. A single
    number fills a whole array. ``options`` are the program's own, such as ``menu`` for SCIMP.

    Raises ``InputError`` for bad input, and ``UnfinishedError``, which holds the partial result, if the
    program could not finish. Each of the result's warnings is also issued as a ``LegacyPortWarning``.
    """
    ported = get_program(program)
    how = {"jit": jit, "machine": machine, "keep_going": keep_going, "encoding": encoding, "decimal": decimal}
    request = _request(deck, set, params, fix, options=options, **how)
    outputs = request.outputs(ported)
    guard(outputs.values(), request.files(ported))
    result = run_program(ported, request)
    output = output_of(result)
    write_files({outputs[name]: content for name, content in output.files.items()})
    _warn(result.warnings)
    if output.unfinished:
        raise UnfinishedError("\n".join(output.unfinished), result)
    return result


def plot(result: Result | Sweep, path: FilePath) -> None:
    """Draw what ``--plot`` draws: PNG, SVG or PDF, by the extension of ``path``."""
    guard([path], plan_of(result).files if isinstance(result, Sweep) else inputs_of(result))
    write_files({path: result_figure(result, path)})


def verify(
    program: str | None = None,
    *,
    set: Settings = None,
    params: FilePath | Iterable[FilePath] | None = None,
    fix: str | Iterable[str] = (),
    jit: bool = False,
    golden: FilePath | None = None,
    deck: DeckLike = None,
    tolerance: float = 0.0,
) -> Report:
    """Hold one program, or all of them, against the golden values, as ``legacy-port verify`` does.

    ``golden`` is a file of your own values, to be held against a run of ``deck``.
    """
    return verify_programs(program, _request(deck, set, params, fix, jit=jit), golden, tolerance)


def compare(
    a: Result | FilePath,
    b: Result | FilePath,
    *,
    rtol: float = TOLERANCE,
    atol: float = TOLERANCE,
    common: bool = False,
    program: str | None = None,
) -> Report:
    """Line up two results, CSV files, printouts or punched decks, as ``legacy-port compare`` does."""
    log = Log()
    report = compare_results(a, b, log, rtol=rtol, atol=atol, common=common, program=program)
    _warn(log.texts("warning"))
    return report


def sweep(
    program: str,
    deck: DeckLike = None,
    *,
    vary: Mapping[str, str | Iterable[float]] | Iterable[str] = (),
    scenarios: FilePath | None = None,
    runs: int | None = None,
    seed: int = 0,
    keep: str | Iterable[str] = (),
    quantiles: Iterable[float] = DEFAULT_QUANTILES,
    rank_year: int | None = None,
    set: Settings = None,
    params: FilePath | Iterable[FilePath] | None = None,
    fix: str | Iterable[str] = (),
    threads: int | None = None,
    scheduler: str | None = None,
    jit: bool | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    **options: Any,
) -> Sweep:
    """Make many runs, as ``legacy-port sweep`` does.

    ``vary`` maps names to laws or to lists of values: ``{"P1": "uniform:0:.06", "E1": [0, .5, 1]}``.
    """
    if isinstance(vary, Mapping):
        laws = {k: law if isinstance(law, str) else "values:" + ",".join(map(str, law)) for k, law in vary.items()}
        vary = [f"{name}={law}" for name, law in laws.items()]
    request = _request(deck, set, params, fix, encoding=encoding, decimal=decimal, options=options)
    wishes = Wishes(_listed(vary), scenarios, runs, seed, _listed(keep), list(quantiles), rank_year)
    outcome = Sweep(Plan(get_program(program), request, wishes, Log()), threads=threads, scheduler=scheduler, jit=jit)
    _warn(outcome.warnings)
    return outcome
