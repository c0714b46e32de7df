"""From a request to a result: the one path that every command and the Python interface take."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from legacy_port.arguments import FLAG, PATH, TEXTS, ArgumentKind, is_path, is_several, is_text, is_whole, require
from legacy_port.arrays import Floats
from legacy_port.cardio.deck import Deck, SizeCheck, load_deck
from legacy_port.cardio.diagnostics import Log, suggestion
from legacy_port.cardio.files import FilePath
from legacy_port.cardio.namelist import REPLACES, Assignment, read_namelist
from legacy_port.cardio.reader import CardReader
from legacy_port.cardio.tables import Table, Workbook, are_tables
from legacy_port.errors import InputError
from legacy_port.machines.base import Machine
from legacy_port.machines.modern import Modern
from legacy_port.programs.core.context import Context, Terminal
from legacy_port.programs.core.parameters import Parameter, assign, find_parameter
from legacy_port.programs.core.program import Inputs, Option, Program
from legacy_port.programs.core.result import Result
from legacy_port.resources import CARDS

Source: TypeAlias = Deck | FilePath | None
"""A deck, a file that holds one, a folder or workbook of tables, or None for the bundled study."""

_BUNDLED: dict[tuple[str, str], Any] = {}
"""Bundled inputs that have been read, by program and machine. Only copies of them are handed out."""


def _is_input(value: Any) -> bool:
    """Whether a value is a file, a mapping, lines or rows. The program that reads it says which it can use."""
    if is_path(value) or hasattr(value, "keys"):
        return True
    return np.iterable(value) and all(is_text(part) or is_several(part) for part in value)


_OPTION_KINDS = {
    "flag": FLAG,
    "year": ArgumentKind("a year from 0 to 9999", is_whole),
    "output": PATH,
    "text": ArgumentKind("text", lambda value: is_text(value) or is_whole(value)),
    "list": TEXTS,
}


@dataclass(frozen=True)
class Request:
    """A run, as the user asked for it."""

    source: Source = None
    settings: Sequence[Assignment] = ()
    params: Sequence[FilePath] = ()
    """Namelist files. They are applied before ``settings``."""
    fix: Sequence[str] = ()
    machine: str | None = None
    """``original`` or ``modern``. None is the original for a deck, and the modern one for tables."""
    jit: bool = False
    keep_going: bool = False
    encoding: str | None = None
    code: str | None = None
    """The punch code of a deck in a binary container."""
    decimal: str | None = None
    """The decimal mark of tables: ``point`` or ``comma``."""
    options: Mapping[str, Any] = field(default_factory=dict)

    @property
    def from_tables(self) -> bool:
        """Whether the source is tables."""
        if self.source is None or isinstance(self.source, Deck):
            return False
        return are_tables(self.source)

    def files(self, program: Program[Any]) -> list[FilePath]:
        """Every file that the run reads."""
        given = [self.options.get(option.name) for option in program.options if option.kind == "input"]
        return [path for path in (self.source, *self.params, *given) if isinstance(path, str | os.PathLike)]

    def outputs(self, program: Program[Any]) -> dict[str, FilePath]:
        """The files that the program's own options name for writing, by option."""
        names = [option.name for option in program.options if option.kind == "output"]
        return {name: self.options[name] for name in names if self.options.get(name) is not None}

    def assignments(self, log: Log) -> list[Assignment]:
        """Those of the namelist files, and then the settings."""
        assignments = []
        for path in self.params:
            assignments += read_namelist(path, log)
        return [*assignments, *self.settings]

    def new_log(self) -> Log:
        """A log that treats errors as this request asks."""
        return Log("warn" if self.keep_going else "raise")


def fix_names(given: Iterable[str]) -> list[str]:
    """The names in some ``--fix`` arguments, each of which may hold several."""
    return [part.strip().lower() for text in given for part in text.split(",")]


def choose_fixes(program: Program[Any], names: Iterable[str]) -> frozenset[str]:
    """The faults that ``--fix`` names. ``all`` leaves out those that are mere alternatives."""
    known = [fault.name for fault in program.faults]
    chosen = set()
    for name in fix_names(names):
        if name == "all":
            chosen |= {fault.name for fault in program.faults if fault.in_all}
        elif name in known:
            chosen.add(name)
        else:
            raise InputError(f"{program.name} has no fault called {name!r}{suggestion(name, [*known, 'all'])}")
    return frozenset(chosen)


def choose_machine(program: Program[Any], request: Request) -> Machine:
    """The machine that a request runs on."""
    original = program.original_machine()
    if request.machine not in (None, "original", "modern", original.name):
        raise InputError(f"{program.name} runs on the 'original' or the 'modern' machine, not {request.machine!r}")
    if request.from_tables:
        if request.machine not in (None, "modern"):
            raise InputError("tables run on the modern machine; for the original, make cards with 'deck build'")
        return Modern(stretch=True)
    machine = Modern() if request.machine == "modern" else original
    if request.jit and not machine.binary:
        raise InputError(f"{machine.name} arithmetic is decimal and cannot be jitted; add --machine modern")
    return machine


def open_deck(program: Program[Any], request: Request, log: Log, check_size: SizeCheck | None = None) -> Deck:
    """The deck of a request whose source is not tables."""
    if isinstance(request.source, Deck):
        return request.source
    path = CARDS / program.study if request.source is None else request.source
    if str(path).lower().endswith((".csv", ".xls", ".ods")):
        raise InputError(f"{path}: is no deck; for tables, name their folder or an .xlsx workbook")
    return load_deck(path, log, code=request.code, encoding=request.encoding, check_size=check_size)


def decimal_mark(request: Request) -> str | None:
    """The decimal mark that a request gives for its tables, if it gives one."""
    marks = {None: None, "point": ".", "comma": ","}
    if request.decimal not in marks:
        raise InputError(f"the decimal mark is 'point' or 'comma', not {request.decimal!r}")
    return marks[request.decimal]


def open_tables(path: FilePath, request: Request, log: Log, tables: Iterable[Table]) -> Workbook:
    """The tables at ``path``, read as a request asks. ``tables`` are those that may be there."""
    book = Workbook(path, log, decimal_mark(request), request.encoding)
    book.expect(tables)
    return book


def read_inputs(program: Program[Inputs], request: Request, machine: Machine, log: Log) -> tuple[Inputs, bool]:
    """A program's inputs as they stand in the deck or tables, and whether they are the bundled study."""
    if request.from_tables and isinstance(request.source, str | os.PathLike):
        return program.from_tables(open_tables(request.source, request, log, program.tables)), False
    if request.source is None and request.code is None and request.encoding is None:
        return _bundled_inputs(program, machine, log), True
    deck = open_deck(program, request, log, program.check_size)
    bundled = request.source is None or deck.cards == load_deck(CARDS / program.study, log).cards
    if bundled:
        log.note(program.study_note)
    return _read_cards(program, deck, machine, log), bundled


def _read_cards(program: Program[Inputs], deck: Deck, machine: Machine, log: Log) -> Inputs:
    reader = CardReader(deck, machine, log)
    inputs = program.read(reader)
    reader.finish()
    return inputs


def _bundled_inputs(program: Program[Inputs], machine: Machine, log: Log) -> Inputs:
    """The bundled study's inputs. A process reads them once, if the program can copy them and they draw no message."""
    log.note(program.study_note)
    key = (program.name, machine.name)
    inputs: Inputs | None = None
    if key in _BUNDLED:
        inputs = program.copy_of(_BUNDLED[key])
    if inputs is None:
        said = len(log.messages)
        inputs = _read_cards(program, load_deck(CARDS / program.study, log), machine, log)
        if len(log.messages) == said and (copy := program.copy_of(inputs)) is not None:
            _BUNDLED[key] = copy
    return inputs


def check_options(owner: str, options: Iterable[Option], given: Mapping[str, Any]) -> None:
    """Refuse an option that a program or job does not have, or a value of the wrong kind for one."""
    known = {option.name: option for option in options}
    for name, value in given.items():
        if name not in known:
            raise InputError(f"{owner} has no option {name!r}{suggestion(name, known)}")
        if value is None:
            continue
        option = known[name]
        if option.kind != "input":
            require(name, value, _OPTION_KINDS[option.kind])
        elif not isinstance(value, Iterator):  # looking at one would use it up
            choices = (option.metavar or "FILE").replace("|", ", ").replace("FILE", "a file name")
            require(name, value, ArgumentKind(f"{choices}, or what such a file holds", _is_input))
        if option.kind == "year" and not 0 <= value <= 9999:
            raise InputError(f"{name.replace('_', ' ')}: {value!r} is not a year from 0 to 9999")


def make_context(
    program: Program[Any],
    request: Request,
    log: Log,
    terminal: Terminal | None = None,
    *,
    bundled: bool = False,
) -> Context:
    """The context of a request, with its fixes, machine and options checked."""
    check_options(program.name, program.options, request.options)
    return Context(
        machine=choose_machine(program, request),
        log=log,
        fixes=choose_fixes(program, request.fix),
        jit=request.jit,
        options={name: value for name, value in request.options.items() if value is not None},
        terminal=terminal,
        from_tables=request.from_tables,
        bundled=bundled,
        decimal=decimal_mark(request),
        encoding=request.encoding,
    )


def apply_settings(program: Program[Inputs], inputs: Inputs, request: Request, context: Context) -> None:
    """Make a request's assignments to the inputs."""
    if assignments := request.assignments(context.log):
        from legacy_port.programs.core.alignment import Labelled, align

        parameters = program.parameters(inputs)

        def plain(assignment: Assignment) -> Assignment:
            if not isinstance(assignment.values, Labelled):
                return assignment
            parameter = find_parameter(parameters, assignment.name, assignment.place)
            return align(assignment, parameter, program.parameter_axes(inputs, parameter), context.log)

        _warn_of_hidden_edits(parameters, assignments, context.log)
        # One at a time, since an assignment may change the length of a later one's series.
        assign(parameters, map(plain, assignments), context.log)
        _warn_of_other_fixes(program, assignments, context)


def series_sum(values: Floats) -> str:
    """What a calibrated namelist records of a series that it replaces. Years that are not given are left out."""
    return f"{values[values > 0].sum():.10g}"


def _warn_of_hidden_edits(parameters: Mapping[str, Parameter], assignments: Iterable[Assignment], log: Log) -> None:
    """A calibrated namelist would undo, unseen, any later edit of a series that it replaces."""
    for assignment in assignments:
        recorded = assignment.how.partition(REPLACES)[2].removesuffix(".")
        if recorded and assignment.name in parameters and recorded != series_sum(parameters[assignment.name].values):
            log.warn(
                f"{assignment.name} has been edited in the deck or tables since {assignment.place.file} was made, but "
                "that file's values replace it; calibrate again"
            )


def _warn_of_other_fixes(program: Program[Any], assignments: Iterable[Assignment], context: Context) -> None:
    """Estimates hold only for the fixes with which they were made."""
    known = {"all", *(fault.name for fault in program.faults)}
    for file, fixes in {assignment.place.file: assignment.made_with for assignment in assignments}.items():
        if fixes is None or choose_fixes(program, known.intersection(fix_names([fixes]))) == context.fixes:
            continue
        made = f"with --fix {fixes}" if fixes else "without --fix"
        context.log.warn(f"{file} was calibrated {made}, and this run's fixes differ, so it may not match the data")


def adjust(program: Program[Inputs], inputs: Inputs, request: Request, context: Context) -> None:
    """Apply a request's fixes and settings to the inputs, and check the outcome."""
    program.mend(inputs, context)
    apply_settings(program, inputs, request, context)
    program.check(inputs, context.log)


def prepare(
    program: Program[Inputs], request: Request, log: Log, terminal: Terminal | None = None
) -> tuple[Inputs, Context]:
    """Everything short of running."""
    inputs, bundled = read_inputs(program, request, choose_machine(program, request), log)
    context = make_context(program, request, log, terminal, bundled=bundled)
    adjust(program, inputs, request, context)
    return inputs, context


def finish(program: Program[Inputs], inputs: Inputs, context: Context, files: Sequence[FilePath] = ()) -> Result:
    """Run prepared inputs. Kernels report their own divisions by zero, so numpy is kept quiet."""
    with np.errstate(all="ignore"):
        output = program.execute(inputs, context)
    return Result(program.name, program.title, program.dims, output, context.log, files, program.summary, context.fixes)


def run_program(
    program: Program[Any], request: Request, log: Log | None = None, terminal: Terminal | None = None
) -> Result:
    """Make a run. One that could not finish is still returned, with its reasons in ``Output.unfinished``."""
    inputs, context = prepare(program, request, log or request.new_log(), terminal)
    return finish(program, inputs, context, request.files(program))
