"""Single runs: of a program, of the Tennessee job and of its hand method."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any, TypeVar

from legacy_port.api.requests import (
    DeckLike,
    Namelists,
    Settings,
    issue_warnings,
    make_request,
    program_with,
    source_of,
)
from legacy_port.arguments import DECK, checked, listed, require
from legacy_port.cardio.deck import Deck, load_deck
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import FilePath, guard, guard_folder, write_files
from legacy_port.errors import InputError, UnfinishedError
from legacy_port.programs.core.result import Result, output_of
from legacy_port.programs.core.runner import check_options, run_program

Outcome = TypeVar("Outcome")


@checked
def run(
    program: str,
    deck: DeckLike = None,
    *,
    set: Settings = None,
    params: Namelists = None,
    fix: str | Iterable[str] = (),
    jit: bool = False,
    machine: str | None = None,
    keep_going: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    **options: Any,
) -> Result:
    """Run a program, as ``legacy-port run`` does.

    Parameters
    ----------
    program
        Its name, as ``legacy-port list`` gives it.
    deck
        A file of cards, a folder or workbook of tables, a ``Deck`` or a list of cards. None is the bundled study.
    set
        Values by name, such as ``{"P1": 0, "MR": "56*1.0"}``, or text such as ``"P1=0"``. One number fills a whole
        array. A flat list goes in Fortran's order, the first subscript fastest. A pandas, xarray or labelled array
        is aligned by its labels, and refused if they are not the parameter's.
    params
        Namelist files. They are applied before ``set``.
    fix
        The faults of the original to mend, or ``"all"``.
    jit
        Compile the kernel. The results are the same to the bit. A large Berkeley run compiles it unasked.
    machine
        ``"original"`` or ``"modern"``: whose arithmetic. None is the original for cards, and modern for tables.
    keep_going
        Go on past bad input as the original did, with warnings.
    encoding
        Of text that is not UTF-8 or UTF-16.
    decimal
        The decimal mark of tables, ``"point"`` or ``"comma"``, if it cannot be told from them.
    options
        The program's own, such as ``base_year`` for SCIMP.

    Returns
    -------
    Result
        Every variable, and the printout. Each of its warnings is also issued as a ``LegacyPortWarning``.

    Raises
    ------
    InputError
        For bad input.
    UnfinishedError
        If the program could not finish. It holds the partial result.

    Examples
    --------
    >>> nome = legacy_port.run("scimp")
    >>> round(nome["TOTPOP"].sel(year=20))
    15099
    >>> round(legacy_port.run("scimp", set={"E1": 1, "E2": 1})["TOCSP"].sel(year=20))
    3366
    """
    ported = program_with(program, options)
    how = {"jit": jit, "machine": machine, "keep_going": keep_going, "encoding": encoding, "decimal": decimal}
    request = make_request(deck, set, params, fix, options=options, **how)
    outputs = request.outputs(ported)
    guard(outputs.values(), request.files(ported))
    result = run_program(ported, request)
    write_files({outputs[name]: content for name, content in output_of(result).files.items()})
    return _conclude(result, [result])


@checked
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
    plot: FilePath | None = None,
    html: FilePath | None = None,
    backtest: int | FilePath | None = None,
    set: Settings = None,
    params: Namelists = None,
    fix: str | Iterable[str] = (),
    jit: bool = False,
    machine: str | None = None,
    keep_going: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    **options: Any,
) -> dict[str, Result]:
    """Run the Tennessee programs as one job, as ``legacy-port job`` does.

    Parameters
    ----------
    name
        ``"tennessee"``, the only job.
    employment, population, industry
        The deck or tables of each chain of programs. With none of them, the bundled study is run.
    counties
        The region to add up. None is every county.
    industry_names, occupation_names, ratios
        Cards in place of the bundled names and occupation ratios.
    out
        A folder for every step's printout, cards and CSV. With None, none is written.
    plot, html
        A figure of the region, and one offline page with its counties, assumptions and track record.
    backtest
        For the page: a launch year, a file that ``backtest --csv`` wrote, or ``"none"``. With None, the latest
        back-tests that the tables allow are made.
    set, params, fix, jit, machine, keep_going, encoding, decimal
        As for ``run``. Each step takes those that it knows.
    options
        The programs' own: ``employment_rule``, ``employment_band``, ``participation``, ``years``, ``base_year``,
        ``switches`` and ``factor``.

    Returns
    -------
    dict
        Each step's ``Result``, by program.

    Raises
    ------
    UnfinishedError
        If some county's search never ends. It holds the results of the others.

    Examples
    --------
    >>> steps = legacy_port.job("tennessee")
    >>> steps["tn-population-1980"]["TPOP"].dims
    ('county', 'year')
    """
    from legacy_port.programs.tennessee.job.run import run_job
    from legacy_port.programs.tennessee.job.steps import OPTIONS

    if name != "tennessee":
        raise InputError(f"there is no job called {name!r}; the only one is 'tennessee'")
    if population is not None:
        population = require("population", population, DECK)
    check_options("the job", OPTIONS, options)
    if out is not None:
        guard_folder(out)
    if counties is not None:
        counties = listed(counties)
    how = {"jit": jit, "machine": machine, "keep_going": keep_going, "encoding": encoding, "decimal": decimal}
    request = make_request(None, set, params, fix, options=options, **how)
    handout = None
    if (plot, html, backtest) != (None, None, None):
        from legacy_port.report.handout import Handout

        handout = Handout(plot, html, backtest)
        handout.check([employment, population, industry, industry_names, occupation_names, ratios, *request.params])
    done = run_job(
        source_of(employment),
        source_of(population),
        source_of(industry),
        counties=counties,
        industry_names=source_of(industry_names),
        occupation_names=source_of(occupation_names),
        ratios=source_of(ratios),
        request=request,
    )
    files = {}
    if out is not None:
        files = done.files(out)
    if handout:
        log = request.new_log()
        files = handout.beside(files, done, source_of(population), request, log)
        issue_warnings(log.texts("warning"))
    guard(files, done.inputs)
    write_files(files)
    return _conclude(dict(done), done.values())


@checked
def worksheets(
    tables: FilePath | None = None,
    *,
    factor: float | None = None,
    employment_rule: str = "original",
    industry_rule: str = "ratio",
    punch: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Result:
    """Project a county by the Tennessee report's hand method, as ``legacy-port worksheets`` does.

    Parameters
    ----------
    tables
        A folder or workbook of the county's tables. None is the report's example.
    factor
        The migration factor to use. With None it is searched for.
    employment_rule
        ``"arithmetic"`` always takes method 1 of Worksheet I.
    industry_rule
        How Worksheet V projects industries, as for ``--industry-rule``.
    punch
        Make the ratio cards that tn-occupation-projection reads, in the result's ``punched``.
    encoding, decimal
        As for ``run``.

    Returns
    -------
    Result
        Every cell of the worksheets, which are its printout.

    Examples
    --------
    >>> len(legacy_port.worksheets(punch=True).punched)
    30
    """
    from legacy_port.programs.tennessee.worksheets.run import run_worksheets

    result = run_worksheets(
        tables,
        factor=factor,
        employment_rule=employment_rule,
        industry_rule=industry_rule,
        punch=punch,
        encoding=encoding,
        decimal=decimal,
    )
    return _conclude(result, [result])


@checked
def read_deck(
    path: FilePath, *, container: str | None = None, code: str | None = None, encoding: str | None = None
) -> Deck:
    """Read a deck of cards from a file.

    Parameters
    ----------
    path
        The file. ``"cards:scimp/nome.deck"`` is a bundled one.
    container
        How the file holds its cards, as for ``deck convert --from``. With None it is found from the content.
    code
        The punch code of a binary container: ``"026"``, ``"026-commercial"`` or ``"029"``.
    encoding
        Of text that is not UTF-8 or UTF-16.

    Returns
    -------
    Deck
        The cards as text.

    Examples
    --------
    >>> deck = legacy_port.read_deck("cards:scimp/nome.deck")
    >>> round(legacy_port.run("scimp", deck)["TOTPOP"].sel(year=20))
    15099
    """
    log = Log()
    deck = load_deck(path, log, container=container, code=code, encoding=encoding)
    issue_warnings(log.texts("warning"))
    return deck


def _conclude(outcome: Outcome, results: Collection[Result]) -> Outcome:
    """Issue the results' warnings, and give the outcome, or raise it if any of them is unfinished."""
    reasons: list[str] = []
    for result in results:
        issue_warnings(result.warnings)
        reasons += output_of(result).unfinished
    if reasons:
        raise UnfinishedError("\n".join(reasons), outcome)
    return outcome
