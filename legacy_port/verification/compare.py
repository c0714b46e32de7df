"""``compare``: two outputs, as a report with a table for each variable."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import overload

import numpy as np

from legacy_port.arrays import Integers
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.files import FilePath
from legacy_port.cardio.numerals import Kind
from legacy_port.errors import InputError
from legacy_port.programs.core.result import Result
from legacy_port.verification.figures import VARIABLE, Side
from legacy_port.verification.findings import Cell, CheckedTable, Counts, Report, Section
from legacy_port.verification.pairing import NO_ROW, Criteria, Verdict, identities, judge, pair_up
from legacy_port.verification.printed import TABLES_ONLY
from legacy_port.verification.sides import load_sides
from legacy_port.verification.wording import Difference, TextLine, line_differences, unread_figures, unshared_flaws

TOLERANCE = 1e-9

_LOST_DIGITS = 1e-4
"""If no two numbers differ by more than this share, one table was probably written with few digits."""
_IN_WORDS = {
    Kind.NAN: "NaN",
    Kind.PLUS_INFINITY: "infinity",
    Kind.MINUS_INFINITY: "minus infinity",
    Kind.ASTERISKS: "asterisks",
    Kind.BLANK: "nothing",
    Kind.UNREADABLE: "text that is no number",
}


class _Comparison:
    """Two sides, paired and judged. A ``Cell`` is made only for a pair that someone looks at."""

    def __init__(self, first: Side, second: Side, rules: Criteria) -> None:
        self.first = first
        self.second = second
        self.pairs = pair_up(first, second)
        self.verdicts = judge(first, second, self.pairs, rules)
        # NO_ROW is -1, so it picks the NaN that is put at the end.
        with np.errstate(all="ignore"):
            self.gaps = np.append(second.values, np.nan)[self.pairs.second]
            self.gaps -= np.append(first.values, np.nan)[self.pairs.first]

    def having(self, verdict: Verdict) -> Integers:
        """The pairs with one verdict."""
        return np.flatnonzero(self.verdicts == verdict)

    def cell(self, pair: int) -> Cell:
        """One pair, for the report."""
        rows = {"A": (self.first, int(self.pairs.first[pair])), "B": (self.second, int(self.pairs.second[pair]))}
        present = {letter: (side, row) for letter, (side, row) in rows.items() if row != NO_ROW}
        side, row = next(iter(present.values()))
        variable, labels = side.address(row)
        if self.pairs.showing[pair]:
            labels["showing"] = str(self.pairs.showing[pair] + 1)
        texts = {letter: side.text(row) for letter, (side, row) in present.items()}

        verdict = self.verdicts[pair]
        remarks = []
        if verdict == Verdict.ONE_SIDED:
            remarks.append(f"only in {next(iter(present))}")
        elif verdict == Verdict.REPEATED:
            remarks.append("the row is given again")
        for letter, (side, row) in present.items():
            if side.kinds[row] != Kind.NUMBER:
                where = f" at line {side.lines[row]}" if side.lines[row] else ""
                remarks.append(f"{letter} has {_IN_WORDS[Kind(int(side.kinds[row]))]}{where}")

        gap = float(self.gaps[pair])
        return Cell(
            variable,
            labels,
            texts.get("A", ""),
            texts.get("B", ""),
            "failed" if verdict >= Verdict.DIFFERENT else "exact",
            gap if math.isfinite(gap) else None,
            note="; ".join(remarks),
        )


@dataclass(frozen=True, eq=False)
class _Cells(Sequence[Cell]):
    """Some pairs of a comparison, as cells."""

    comparison: _Comparison
    pairs: Integers

    def __len__(self) -> int:
        return len(self.pairs)

    @overload
    def __getitem__(self, index: int) -> Cell: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Cell]: ...
    def __getitem__(self, index: int | slice) -> Cell | Sequence[Cell]:
        if isinstance(index, slice):
            return [self.comparison.cell(pair) for pair in self.pairs[index]]
        return self.comparison.cell(self.pairs[index])


@dataclass(frozen=True)
class _ComparedTable(CheckedTable):
    """One variable. It is counted and ranked from the arrays, and not cell by cell."""

    failures: _Cells = field(kw_only=True)

    @cached_property
    def counts(self) -> Counts:
        cells, failed = len(self.cells), len(self.failures)
        return Counts(cells, exact=cells - failed, explained=0, unexplained=failed, failed=failed, fitted=0, causes={})

    def mismatches(self) -> Iterator[Cell]:
        return iter(self.failures)

    def largest_failures(self, count: int) -> list[Cell]:
        sizes = np.nan_to_num(np.abs(self.failures.comparison.gaps[self.failures.pairs]), posinf=0)
        return [self.failures[int(index)] for index in np.argsort(-sizes, kind="stable")[:count]]


def check_tolerances(rtol: float, atol: float) -> None:
    """Refuse a tolerance that is none."""
    if not (0 <= rtol < math.inf and 0 <= atol < math.inf):
        raise InputError("a tolerance must be a number, 0 or more")


def compare_results(
    a: Result | FilePath,
    b: Result | FilePath,
    log: Log,
    *,
    rtol: float,
    atol: float,
    common: bool = False,
    program: str | None = None,
) -> Report:
    """Compare two results. ``common`` leaves out what only one of them has."""
    check_tolerances(rtol, atol)
    (first, second), reader = load_sides([a, b], program, log)
    rules = Criteria(rtol, atol, common, reader or TABLES_ONLY)
    comparison = _Comparison(first, second, rules)

    tables = _variable_tables(comparison)
    differences, passed = _other_differences(first, second, common, log)
    if not (tables or differences):
        raise InputError(f"{first.name} and {second.name} have no cell in common{_unshared_labels(first, second)}")
    if differences:
        cells = [_line_cell(difference) for difference in differences]
        tables.append(CheckedTable("other text", "names, labels and headings", "compared", cells, rows=["line"]))

    doubts = list(_doubts(comparison))
    for doubt in doubts:
        log.warn(doubt)
    sentences = [*_method(comparison, rules), *(f"Of note: {doubt}." for doubt in doubts)]
    if passed:
        sentences.append(f"{passed:,} lines that only one has, such as a title or a prompt, are left out.")
    section = Section(rules.reader.name, "", f"A is {first.name}; B is {second.name}", tables, " ".join(sentences))
    return Report([section], (first.name, second.name))


def _variable_tables(comparison: _Comparison) -> list[CheckedTable]:
    """A table for each variable, in the order in which they first appear."""
    counted = np.flatnonzero(comparison.verdicts >= Verdict.SAME)
    if not len(counted):
        return []
    in_first, in_second = identities(comparison.first, comparison.second, [VARIABLE])
    variables = np.maximum(
        np.append(in_first, 0)[comparison.pairs.first[counted]],
        np.append(in_second, 0)[comparison.pairs.second[counted]],
    )
    order = np.argsort(variables, kind="stable")
    tables: list[CheckedTable] = []
    for pairs in np.split(counted[order], np.flatnonzero(np.diff(variables[order])) + 1):
        cells = _Cells(comparison, pairs)
        failures = _Cells(comparison, pairs[comparison.verdicts[pairs] >= Verdict.DIFFERENT])
        rows = list(cells[0].labels)[:2]
        tables.append(_ComparedTable(cells[0].variable, "", "compared", cells, rows=rows, failures=failures))
    return tables


def _other_differences(first: Side, second: Side, common: bool, log: Log) -> tuple[list[Difference], int]:
    """The lines that differ, and how many were let pass. A flaw that is no difference is a warning."""
    differences: list[Difference] = []
    for side, other in ((first, second), (second, first)):
        unshared = unshared_flaws(side, other)
        # A row that cannot be read may be one that both have, so --common does not excuse it.
        counted = unshared if side.exact or not common else []
        for flaw in counted:
            line = TextLine(flaw.line, flaw.text)
            a, b = (line, TextLine()) if side is first else (TextLine(), line)
            differences.append(Difference(a, b, f"the line {flaw.cause}"))
        for flaw in sorted({*side.flaws, *unshared} - set(counted)):
            log.warn(f"the line {flaw.cause}", Place(side.name, flaw.line, unit="line"), kind="spoilt line")
        if other.exact or common:
            for line in (line for line, is_row in unread_figures(side) if not is_row):
                place = Place(side.name, line.number, unit="line")
                log.warn("a figure here belongs to no cell, and is not compared", place, kind="figure in words")
    if common or first.exact or second.exact:
        return differences, 0
    reworded, passed = line_differences(first, second)
    return [*differences, *reworded], passed


def _line_cell(difference: Difference) -> Cell:
    a, b, cause = difference
    numbers = [f"{line.number} of {letter}" for letter, line in (("A", a), ("B", b)) if line.number]
    shown_a, shown_b = (" ".join(line.text[:200].split()) for line in (a, b))
    return Cell("", {"line": " and ".join(numbers)}, shown_a, shown_b, "failed", note=cause)


def _unshared_labels(first: Side, second: Side) -> str:
    """The end of a message: which columns of labels only one side has, if any."""
    dims = sorted(first.columns.keys() ^ second.columns.keys())
    if not dims:
        return ""
    return f"; only one of them has the labels {', '.join(dims)}"


def _doubts(comparison: _Comparison) -> Iterator[str]:
    """What an agreement must not hide."""
    if len(pairs := comparison.having(Verdict.NO_NUMBER)):
        cell = comparison.cell(pairs[0])
        yield (
            f"{len(pairs):,} cells count as agreeing although neither side has a number; "
            f"the first is {cell.name} ({cell.note})"
        )
    if len(pairs := comparison.having(Verdict.GIVEN)):
        yield f"{len(pairs):,} printed figures are inputs or sums that no table of results has, and are not compared"


def _method(comparison: _Comparison, rules: Criteria) -> Iterator[str]:
    """Sentences on how the two were compared."""
    yield f"Tolerance: {rules.rtol:g} relative or {rules.atol:g} absolute."
    if not (comparison.first.exact and comparison.second.exact):
        yield "A printed or punched figure is held to the digits that it shows."
    elif len(different := comparison.having(Verdict.DIFFERENT)):
        sizes = np.abs(comparison.first.values[comparison.pairs.first[different]])
        if np.isfinite(sizes).all() and (np.abs(comparison.gaps[different]) <= _LOST_DIGITS * sizes).all():
            largest = (np.abs(comparison.gaps[different]) / sizes).max()
            yield f"No number differs by more than {largest:.1e} of itself; for a table with few digits, give --rtol."
    if len(comparison.having(Verdict.ONE_SIDED)):
        yield "What only one result has counts as a difference; --common leaves it out."
    if left_out := len(comparison.having(Verdict.LEFT_OUT)):
        yield f"{left_out:,} cells that only one result has are left out."
