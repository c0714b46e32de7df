"""Running a manifest's cases and holding them against its tables."""

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path
from typing import Any

from legacy_port.cardio.diagnostics import Log, refusal, suggestion
from legacy_port.cardio.files import FilePath
from legacy_port.cardio.namelist import parse_setting
from legacy_port.cardio.sheets import read_csv
from legacy_port.cardio.text import read_lines
from legacy_port.errors import InputError
from legacy_port.programs import REGISTRY, get_program
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.result import Result
from legacy_port.programs.core.runner import Request, choose_machine, run_program
from legacy_port.verification.findings import FITTED, UNEXPLAINED, Cell, Report, Section, Status, Table
from legacy_port.verification.manifest import BASE, Case, Golden, Manifest, bundled_manifests, read_manifest
from legacy_port.verification.matching import matches, number, shown_like
from legacy_port.verification.tidy import Entry, entries


class Values:
    """A case's variables, looked up by labels that are text. ``A+B`` is the sum of two variables."""

    def __init__(self, variables: Mapping[str, LabelledArray]) -> None:
        self.variables = variables
        self._names = {name.casefold(): name for name in variables}
        self._cells: dict[str, dict[tuple[str, ...], float]] = {}

    def knows(self, variable: str) -> bool:
        """Whether every term of ``variable`` exists."""
        return all(term in self._names for term in self._terms(variable))

    def get(self, variable: str, labels: Mapping[str, str]) -> float | None:
        """The value at exactly these labels, or None if there is none."""
        if not self.knows(variable):
            return None
        terms = [self._one(self._names[term], labels) for term in self._terms(variable)]
        return None if None in terms else sum(term or 0.0 for term in terms)

    def _terms(self, variable: str) -> list[str]:
        name = variable.casefold()
        return [name] if name in self._names else name.split("+")

    def _one(self, name: str, labels: Mapping[str, str]) -> float | None:
        array = self.variables[name]
        if name not in self._cells:
            self._cells[name] = {tuple(str(x).casefold() for x in key): value for key, value in array.cells()}
        if labels.keys() != set(array.dims):
            return None
        return self._cells[name].get(tuple(labels[dim].casefold() for dim in array.dims))


class Runs:
    """A manifest's cases, each run at most once. ``extra`` is what the user asks for on top of every case."""

    def __init__(self, program: Program[Any], manifest: Manifest, extra: Request) -> None:
        self._program, self._manifest, self._extra = program, manifest, extra
        self.on_paper = not program.original_machine().printed_the_report
        """Whether the published figures were rounded at a desk, and not by a binary machine as it printed them."""
        self.result: Callable[[str], Result] = functools.cache(self._result)
        self.values: Callable[[str], Values] = functools.cache(self._values)

    def _request(self, case: Case) -> Request:
        extra, path = self._extra, self._manifest.path
        request = replace(
            extra,
            source=path(case.deck) if case.deck else extra.source,
            params=[*([path(case.params)] if case.params else []), *extra.params],
            settings=[*(a for text in case.set for a in parse_setting(text)), *extra.settings],
            fix=[*case.fix, *extra.fix],
            machine=case.machine or extra.machine,
            keep_going=case.keep_going or extra.keep_going,
            options={**case.options, **extra.options},
            jit=False,
        )
        return replace(request, jit=extra.jit and choose_machine(self._program, request).binary)

    def _result(self, name: str) -> Result:
        return run_program(self._program, self._request(self._manifest.cases[name]))

    def _values(self, name: str) -> Values:
        if calculation := self._manifest.cases[name].calculation:
            return Values(self._program.calculate(calculation, lambda: self.result(name)))
        return Values(self.result(name))


def _judge(entry: Entry, value: float | None, tolerance: float, on_paper: bool) -> tuple[Status, str]:
    """A cell's status, and its note."""
    cause, pinned, note = (entry.remarks[name] for name in ("cause", "pinned", "note"))
    if bool(pinned) != (cause not in ("", FITTED)):
        raise refusal("a listed mismatch needs both a cause and a pinned value", entry.place)
    if not pinned and number(entry.text) is None:
        raise refusal(f"{entry.text!r} is not a number", entry.place)
    if value is None:
        return "failed", "the run has no value here"
    if not pinned:
        return "exact" if matches(value, entry.text, tolerance, on_paper=on_paper) else "failed", note
    if not matches(value, pinned, tolerance, on_paper=on_paper):
        return "failed", f"a listed mismatch, but pinned to {pinned}"
    return "unexplained" if cause == UNEXPLAINED else "explained", note


def _value_cells(golden: Golden, manifest: Manifest, runs: Runs) -> list[Cell]:
    cells = []
    for entry in entries(read_csv(manifest.path(golden.values), Log())):
        labels = dict(entry.labels)
        case = labels.pop("case", golden.case)
        if case not in manifest.cases:
            raise refusal(f"there is no case {case!r}{suggestion(case, manifest.cases)}", entry.place)
        values = runs.values(case)
        if not values.knows(entry.variable):
            hint = suggestion(entry.variable, values.variables)
            raise refusal(f"there is no variable {entry.variable!r}{hint}", entry.place)
        value, expected = values.get(entry.variable, labels), number(entry.text)
        status, note = _judge(entry, value, golden.tolerance, runs.on_paper)
        like = entry.remarks["pinned"] or entry.text
        other = runs.values(golden.beside).get(entry.variable, labels) if golden.beside else None
        shown = (
            ""
            if value is None
            else repr(value)
            if golden.tolerance
            else shown_like(value, like, on_paper=runs.on_paper)
        )
        cells.append(
            Cell(
                entry.variable,
                entry.labels | ({"case": manifest.cases[case].title or case} if "case" in entry.labels else {}),
                entry.text,
                shown,
                status,
                None if value is None or expected is None or number(shown) is None else value - expected,
                "" if status == "failed" else entry.remarks["cause"],
                note,
                "" if other is None else shown_like(other, like),
            )
        )
    if not cells:
        raise InputError(f"{manifest.path(golden.values)}: there are no values under the header")
    return cells


def _card_cells(expected: Sequence[str], punched: Sequence[str]) -> list[Cell]:
    cells = []
    for position, (wanted, ours) in enumerate(zip_longest(map(str.rstrip, expected), punched), 1):
        note = "we punch no such card" if ours is None else "a card too many" if wanted is None else ""
        status: Status = "exact" if wanted == ours else "failed"
        cells.append(Cell("", {"card": str(position)}, wanted or "", ours or "", status, note=note))
    return cells


def _check(program: Program[Any], manifest: Manifest, extra: Request) -> list[Table]:
    """Check every table of a manifest."""
    runs = Runs(program, manifest, extra)
    tables = []
    for golden in manifest.tables:
        if golden.cards and not program.punches:
            raise InputError(f"{golden.cards}: {program.name} punches no cards; give a .csv, or use 'compare'")
        if golden.cards:
            cells = _card_cells(read_lines(manifest.path(golden.cards), Log()), runs.result(golden.case).punched)
        else:
            cells = _value_cells(golden, manifest, runs)
        beside = golden.beside and (manifest.cases[golden.beside].title or golden.beside)
        tables.append(
            Table(
                golden.name,
                golden.title,
                golden.evidence,
                cells,
                golden.note,
                golden.rows,
                golden.panels,
                beside,
                ours=(beside and manifest.cases[golden.case].title) or "computed",
                cards=bool(golden.cards),
            )
        )
    return tables


def own_manifest(path: Path, tolerance: float = 0.0) -> Manifest:
    """The manifest for a user's file: a manifest itself, a CSV of values, or punched cards."""
    if path.suffix.lower() == ".toml":
        return read_manifest(path)
    golden = Golden(path.name, tolerance=tolerance)
    kind = (
        replace(golden, values=path.name)
        if path.suffix.lower() in (".csv", ".tsv")
        else replace(golden, cards=path.name)
    )
    return Manifest(path.parent, {BASE: Case()}, [kind])


def verify_programs(name: str | None, extra: Request, golden: FilePath | None = None, tolerance: float = 0.0) -> Report:
    """Verify one program, or all of them, against the bundled golden values or against the user's own."""
    if name is None and (extra.settings or extra.params or extra.fix or golden):
        raise InputError("name the program that the settings, fixes or golden values are for")
    if golden is None and (extra.source is not None or tolerance):
        raise InputError("a deck or a tolerance goes with golden values of your own; give --golden")
    if not 0 <= tolerance < 1:
        raise InputError(f"the tolerance is relative, from 0 to below 1, not {tolerance}")
    sections = []
    for program in map(get_program, [name] if name else REGISTRY):
        if golden:
            manifests = [own_manifest(Path(golden), tolerance)]
        else:
            manifests = [read_manifest(path) for path in bundled_manifests(program.name)]
        tables = [table for manifest in manifests for table in _check(program, manifest, extra)]
        note = program.study_note if extra.source is None else ""
        sections.append(Section(program.name, program.title, program.report, tables, note))
    asked = [*(a.place.file for a in extra.settings), *(f"--params {p}" for p in extra.params)]
    return Report(sections, changes=" ".join(dict.fromkeys([*asked, *(f"--fix {name}" for name in extra.fix)])))
