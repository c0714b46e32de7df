"""The Python interface. It mirrors the command line, and keeps no state between calls."""

import os
import warnings
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

from legacy_port.cardio.deck import Deck, load_deck
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import FilePath, guard, write_files
from legacy_port.cardio.namelist import parse_setting, python_setting
from legacy_port.errors import InputError, LegacyPortWarning, UnfinishedError
from legacy_port.programs import get_program
from legacy_port.programs.core.result import Result, inputs_of, output_of
from legacy_port.programs.core.runner import Request, Source, run_program
from legacy_port.report.figure import result_figure
from legacy_port.sweeps import DEFAULT_QUANTILES
from legacy_port.sweeps.outcome import Sweep, plan_of
from legacy_port.sweeps.plan import Plan, SweepRequest
from legacy_port.verification.compare import TOLERANCE, compare_results
from legacy_port.verification.findings import Report
from legacy_port.verification.subjects import verify_programs

Outcome = TypeVar("Outcome")
DeckLike: TypeAlias = Deck | FilePath | Sequence[str] | None
Settings: TypeAlias = Mapping[str, Any] | Iterable[str] | None


def _listed(value: Any) -> list[Any]:
    """One thing or several, as a list."""
    several = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    return [] if value is None else list(value) if several else [value]


def _texts(value: Any, what: str) -> list[str]:
    texts = _listed(value)
    if not all(isinstance(text, str) for text in texts):
        raise InputError(f"{what} takes text or a list of texts, not {value!r:.60}")
    return texts


def _request(deck: DeckLike, set: Settings, params: Any, fix: Any, **rest: Any) -> Request:
    if isinstance(set, Mapping):
        settings = [a for target, value in set.items() for a in python_setting(target, value)]
    else:
        settings = [a for text in _texts(set, "set") for a in parse_setting(text)]
    if isinstance(params, Mapping):
        raise InputError("params names namelist files; give values with set=")
    return Request(_source(deck), settings, _listed(params), _texts(fix, "fix"), **rest)


def _source(deck: DeckLike) -> Source:
    return deck if deck is None or isinstance(deck, Deck | str | os.PathLike) else Deck(_texts(deck, "a deck"))


def _warn(texts: Iterable[str], depth: int = 3) -> None:
    for text in texts:
        warnings.warn(text, LegacyPortWarning, stacklevel=depth)


def _conclude(outcome: Outcome, results: Collection[Result]) -> Outcome:
    """Issue the results' warnings, and give the outcome, or raise it if any of them is unfinished."""
    _warn([text for result in results for text in result.warnings], depth=4)
    if reasons := [reason for result in results for reason in output_of(result).unfinished]:
        raise UnfinishedError("\n".join(reasons), outcome)
    return outcome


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
    write_files({outputs[name]: content for name, content in output_of(result).files.items()})
    return _conclude(result, [result])


def job(
    name: str,
    *,
    employment: DeckLike = None,
    population: DeckLike = None,
    industry: DeckLike = None,
    counties: Sequence[int] | None = None,
    industry_names: DeckLike = None,
    occupation_names: DeckLike = None,
    ratios: DeckLike = None,
    out: FilePath | None = None,
    set: Settings = None,
    params: FilePath | Iterable[FilePath] | None = None,
    fix: str | Iterable[str] = (),
    jit: bool = False,
    machine: str | None = None,
    keep_going: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    **options: Any,
) -> dict[str, Result]:
    """Run the job ``"tennessee"``, as ``legacy-port job`` does, and give each step's result by program.

    Files are written only if ``out`` names a folder. If some county's search never ends, the ``UnfinishedError``
    holds the results of the others.
    """
    from legacy_port.programs.tennessee.job.run import run_job

    if name != "tennessee":
        raise InputError(f"there is no job called {name!r}; the only one is 'tennessee'")
    how = {"jit": jit, "machine": machine, "keep_going": keep_going, "encoding": encoding, "decimal": decimal}
    done = run_job(
        *map(_source, (employment, population, industry)),
        counties=None if counties is None else _listed(counties),
        industry_names=_source(industry_names),
        occupation_names=_source(occupation_names),
        ratios=_source(ratios),
        request=_request(None, set, params, fix, options=options, **how),
    )
    if out is not None:
        files = done.files(out)
        guard(files, done.inputs)
        write_files(files)
    return _conclude(dict(done), done.values())


def worksheets(
    tables: FilePath | None = None,
    *,
    factor: float | None = None,
    industry_rule: str = "ratio",
    punch: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Result:
    """Work the Tennessee hand method, as ``legacy-port worksheets`` does. ``punch`` makes the ratio cards."""
    from legacy_port.programs.tennessee.worksheets.run import run_worksheets

    result = run_worksheets(
        tables, factor=factor, industry_rule=industry_rule, punch=punch, encoding=encoding, decimal=decimal
    )
    return _conclude(result, [result])


def plot(result: Result | Sweep, path: FilePath) -> None:
    """Draw what ``--plot`` draws: PNG, SVG or PDF, by the extension of ``path``."""
    if not isinstance(result, Result | Sweep):
        raise InputError(f"plot takes what run or sweep returns, not {result!r:.60}")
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
        laws = {
            k: law if isinstance(law, str) else "values:" + ",".join(map(str, _listed(law))) for k, law in vary.items()
        }
        vary = [f"{name}={law}" for name, law in laws.items()]
    request = _request(deck, set, params, fix, encoding=encoding, decimal=decimal, options=options)
    asked = SweepRequest(
        _texts(vary, "vary"), scenarios, runs, seed, _texts(keep, "keep"), _listed(quantiles), rank_year
    )
    outcome = Sweep(Plan(get_program(program), request, asked, Log()), threads=threads, scheduler=scheduler, jit=jit)
    _warn(outcome.warnings)
    return outcome
