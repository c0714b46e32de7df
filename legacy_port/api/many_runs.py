"""Many runs: a sweep, or a model that is prepared once and called as a function."""

from collections.abc import Iterable, Mapping
from typing import Any

from legacy_port.api.model import Model
from legacy_port.api.requests import DeckLike, Namelists, Settings, issue_warnings, make_request, program_with
from legacy_port.arguments import ArgumentKind, checked, is_number, is_text, listed, require
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import FilePath
from legacy_port.errors import InputError
from legacy_port.sweeps import DEFAULT_QUANTILES
from legacy_port.sweeps.outcome import Sweep
from legacy_port.sweeps.plan import Plan, SweepRequest
from legacy_port.sweeps.subject import Subject

_NAMES = ArgumentKind(
    "a name or a list of names, in order", lambda vary: not isinstance(vary, Mapping | set | frozenset)
)


@checked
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
    params: Namelists = None,
    fix: str | Iterable[str] = (),
    threads: int | None = None,
    scheduler: str | None = None,
    jit: bool | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    **options: Any,
) -> Sweep:
    """Make many runs with varied parameters, as ``legacy-port sweep`` does.

    Parameters
    ----------
    program, deck
        As for ``run``. The program is scimp, task9aa or pnw-demographic.
    vary
        A law or a list of values for each name: ``{"P1": "uniform:0:.06", "E1": [0, .5, 1]}``. Or the texts that
        ``--vary`` takes.
    scenarios
        A table with a row for each scenario, or the name of a bundled one.
    runs
        Random draws, for each scenario and grid point. None is 1,000.
    seed
        It alone decides the draws.
    keep
        The variables to keep, which have one number a year. The default is the total population.
    quantiles
        Shares from 0 to 1.
    rank_year
        The year by which parameters are ranked, as the program counts it. None is the last.
    threads
        How many to run on. None is one for each core.
    scheduler
        The address of a Dask scheduler, to run on its cluster.
    jit
        Whether to compile the kernel. None compiles it for more than ten runs.
    set, params, fix, encoding, decimal, options
        As for ``run``. They apply before anything is varied.

    Returns
    -------
    Sweep
        Every run's kept variables, their quantiles, and which parameters matter.

    Examples
    --------
    >>> swept = legacy_port.sweep("scimp", vary={"E1": [0, 0.5, 1], "P1": [0.02, 0.04]})
    >>> swept.runs, swept.ranking["TOTPOP"][0].parameter
    (6, 'E1')
    """
    ported = program_with(program, options)
    if isinstance(vary, Mapping):
        vary = [f"{name}={_law(name, law)}" for name, law in vary.items()]
    request = make_request(deck, set, params, fix, encoding=encoding, decimal=decimal, options=options)
    asked = SweepRequest(listed(vary), scenarios, runs, seed, listed(keep), listed(quantiles), rank_year)
    outcome = Sweep(Plan(ported, request, asked, Log()), threads=threads, scheduler=scheduler, jit=jit)
    issue_warnings(outcome.warnings)
    return outcome


def _law(name: str, law: Any) -> str:
    """An entry of ``vary`` as the command line spells it."""
    if isinstance(law, str):
        return law
    values = listed(law)
    if not (values and all(is_number(value) or is_text(value) for value in values)):
        raise InputError(f"vary: {name} takes a law such as 'uniform:0:1' or a list of numbers, not {law!r:.60}")
    return "values:" + ":".join(map(str, values))


@checked
def prepare(
    program: str,
    deck: DeckLike = None,
    *,
    vary: str | Iterable[str],
    keep: str | Iterable[str] | None = None,
    set: Settings = None,
    params: Namelists = None,
    fix: str | Iterable[str] = (),
    jit: bool = True,
    encoding: str | None = None,
    decimal: str | None = None,
    **options: Any,
) -> Model:
    """Read a program's inputs once, and give a quick function of some of them, for scipy, SALib and the like.

    Parameters
    ----------
    program, deck
        As for ``run``. The program is scimp, task9aa or pnw-demographic.
    vary
        The function's arguments, in order: any names that ``set`` takes, such as ``"P1"`` or ``"DDL(5:12)"``.
        One value goes to all of a name's elements. With ``"DDL=scale"`` it multiplies them.
    keep
        The variable that the function gives, which has one number a year. None is the total population.
        A list of names adds an axis for them, before the years.
    jit
        Compile the kernel. Without that, a call gives the same bits some hundreds of times more slowly.
    set, params, fix, encoding, decimal, options
        As for ``run``. They apply before anything is varied.

    Returns
    -------
    Model
        The function. It is safe across threads, and can be pickled.

    Examples
    --------
    >>> model = legacy_port.prepare("scimp", vary=["E1", "E2"], keep="TOCSP")
    >>> round(model([1, 1])[-1])
    3366
    >>> model([[0, 0], [0.5, 0.5], [1, 1]]).shape
    (3, 20)
    """
    require("vary", vary, _NAMES)
    ported = program_with(program, options)
    request = make_request(deck, set, params, fix, encoding=encoding, decimal=decimal, options=options)
    log = Log()
    model = Model(Subject(ported, request, log), listed(vary), keep, log, jit=bool(jit))
    issue_warnings(model.warnings)
    return model
