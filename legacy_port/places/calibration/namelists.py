"""The commented namelist that a calibration writes. It holds all that the run needs, and gfortran can read it."""

import itertools
import os
import shlex
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from legacy_port.arrays import Flags
from legacy_port.cardio.diagnostics import Log, printable
from legacy_port.cardio.files import FilePath
from legacy_port.cardio.namelist import ESTIMATES, FIXES, parse_namelist
from legacy_port.cardio.numerals import spell
from legacy_port.phrases import flag_of, wrapped
from legacy_port.programs.core.alignment import Labelled, align
from legacy_port.programs.core.parameters import Parameter, assign
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.result import Result
from legacy_port.programs.core.runner import Request, fix_names, run_program

ESTIMATED = "Estimated"
ASSUMED = "Assumed"
GIVEN = "Given"
_WIDTH = 100


class Paragraph(NamedTuple):
    """A paragraph of the namelist: some elements of one parameter, and where they come from."""

    parameter: Parameter
    chosen: Flags
    """Which elements, in the parameter's shape."""
    basis: str
    how: str


def given_entries(program: Program[Any], inputs: Any, request: Request, log: Log) -> list[Paragraph]:
    """The elements that a request's namelists and settings assign to. Earlier estimates stay marked as such."""
    parameters = program.parameters(inputs)
    entries: list[Paragraph] = []
    for assignment in request.assignments(log):
        name = assignment.name.upper()
        parameter = parameters[name]
        if isinstance(assignment.values, Labelled):
            assignment = align(assignment, parameter, program.parameter_axes(inputs, parameter), log)
        empty = replace(parameter, values=np.full(parameter.values.shape, np.nan))
        assign({name: empty}, [assignment], log)
        chosen = np.asarray(~np.isnan(empty.values))
        if assignment.basis:
            entry = Paragraph(parameter, chosen, assignment.basis.capitalize(), assignment.how)
        elif assignment.from_file:
            entry = Paragraph(parameter, chosen, GIVEN, f"in {assignment.place.file}.")
        else:
            entry = Paragraph(parameter, chosen, GIVEN, "as a setting.")
        entries.append(entry)
    return entries


def _without_overlaps(entries: Sequence[Paragraph]) -> list[Paragraph]:
    """Each element in the last entry that has it. Single numbers go first, since one may set a series' length."""
    kept: list[Paragraph] = []
    taken: dict[str, Flags] = {}
    for entry in reversed(entries):
        name = entry.parameter.field.name
        later = taken.get(name, np.zeros_like(entry.chosen))
        taken[name] = later | entry.chosen
        if (entry.chosen & ~later).any():
            kept.insert(0, entry._replace(chosen=entry.chosen & ~later))
    return sorted(kept, key=lambda entry: entry.parameter.values.ndim > 0)


def _listed(values: Iterable[float]) -> str:
    """Numbers as a namelist has them, with a repeat count for three or more that are the same."""
    items = []
    for text, same in itertools.groupby(map(spell, values)):
        count = len(list(same))
        if count > 2:
            items.append(f"{count}*{text}")
        else:
            items += [text] * count
    return ", ".join(items)


def _assignments(entry: Paragraph) -> Iterator[str]:
    """An assignment for each unbroken stretch of a column. A list that ran on would be misread by gfortran 12."""
    parameter = entry.parameter
    name = parameter.field.name
    first = parameter.first
    if not parameter.values.ndim:
        yield f"{name} = {spell(float(parameter.values))}"
        return
    # A column is all of the first subscript. The others count on as in Fortran, the second fastest.
    for backwards in np.ndindex(parameter.values.shape[:0:-1]):
        column = backwards[::-1]
        values = parameter.values[:, *column]
        chosen = entry.chosen[:, *column]
        for is_chosen, stretch in itertools.groupby(range(len(values)), key=chosen.tolist().__getitem__):
            if not is_chosen:
                continue
            rows = list(stretch)
            subscripts = [str(index + first) for index in (rows[0], *column)]
            if len(rows) > 1:
                subscripts[0] += f":{rows[-1] + first}"
            yield f"{name}({','.join(subscripts)}) = {_listed(values[rows])}"


def _wrapped(text: str, first: str, later: str) -> list[str]:
    return wrapped(printable(text), _WIDTH, first, later)


def run_command(program: Program[Any], request: Request, out: FilePath | None) -> str:
    """The command that makes the calibrated run."""
    words = ["legacy-port", "run", program.name]
    if request.source is not None:
        words.append(_as_argument(request.source, "DECK"))
    if out is None or out == "-":
        out = "FILE.nml"
    words += ["--params", os.fspath(out)]
    options: dict[str, Any] = {"fix": ",".join(fix_names(request.fix)) or None}
    for name in ("machine", "keep_going", "encoding", "code", "decimal"):
        options[name] = getattr(request, name)
    for name, value in (options | dict(request.options)).items():
        flag = flag_of(name)
        if value is True:
            words.append(flag)
        elif value is not None and value is not False:
            words += [flag, _as_argument(value, "FILE")]
    return shlex.join(words)


def _as_argument(value: Any, stand_in: str) -> str:
    """A value as it would be typed. What only Python can give has a word in its place."""
    if isinstance(value, str | os.PathLike | int | np.integer):
        return str(value)
    return stand_in


def namelist_text(request: Request, command: str, remarks: Iterable[str], entries: Sequence[Paragraph]) -> str:
    """The file: what it is and how to use it, and then a paragraph for each entry, with its present values."""
    fixes = "no --fix"
    if request.fix:
        fixes = f"--fix {','.join(fix_names(request.fix))}"
    lines = [ESTIMATES, FIXES + fixes, f"! Run it as: {printable(command)}"]
    for remark in remarks:
        lines += ["!", *_wrapped(remark, "! ", "! ")]
    lines.append("&calibrated")
    heading = None
    for entry in _without_overlaps(entries):
        field = entry.parameter.field
        if heading != (field.name, entry.basis, entry.how):
            heading = (field.name, entry.basis, entry.how)
            lines += ["", *_wrapped(f"{field.name}: {field.meaning}", " ! ", " ! ")]
            lines += _wrapped(f"{entry.basis}: {entry.how}", " ! ", " !   ")
        for assignment in _assignments(entry):
            lines += _wrapped(assignment, " ", "     ")
    return "\n".join([*lines, "/"]) + "\n"


def run_with(program: Program[Any], request: Request, entries: Sequence[Paragraph]) -> Result:
    """The run that the user will make: the request's deck and fixes, with nothing set but what the namelist says."""
    lines = namelist_text(request, "", [], entries).splitlines()
    log = request.new_log()
    settings = parse_namelist(lines, "the namelist", log)
    return run_program(program, replace(request, params=(), settings=settings), log)


def new_warnings(result: Result, log: Log) -> list[str]:
    """The warnings of that run, less any that a log has already, perhaps for another place in another file."""
    known = log.texts("warning")
    return [warning for warning in result.warnings if not any(warning.rpartition(": ")[2] in old for old in known)]


def values_of(entries: Iterable[Paragraph]) -> Mapping[str, Any]:
    """Each entry's parameter by name: a number, or the whole array."""
    return {entry.parameter.field.name: entry.parameter.values.copy()[()] for entry in entries}
