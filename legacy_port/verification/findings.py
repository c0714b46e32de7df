"""What a verification or a comparison finds: cells, in tables, in sections."""

import heapq
import json
import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, fields
from functools import cached_property
from itertools import islice
from typing import Any, Literal, TypeAlias

from legacy_port.programs.core.display import as_html, as_text
from legacy_port.programs.core.summary import Figures, Part

Status: TypeAlias = Literal["exact", "explained", "unexplained", "failed"]

FITTED = "fitted"
"""The cause given to a cell that an input was chosen to match. It is no evidence."""
UNEXPLAINED = "unexplained"
PROBABLE = "probable "
"""How a cause begins that is a guess."""
PROSE = "prose"
"""The kind of evidence that a figure in a report's words is."""
TIME_DIMS = ("year", "period", "interval", "card")


@dataclass(frozen=True)
class Cell:
    """One expected number or card beside ours.

    ``explained`` and ``unexplained`` are listed mismatches that still give their pinned value.
    Any other mismatch has ``failed``.
    """

    variable: str
    labels: Mapping[str, str]
    expected: str
    computed: str
    status: Status
    difference: float | None = None
    """Computed less expected, where both are numbers."""
    cause: str = ""
    note: str = ""
    beside: str = ""
    """The same cell by another method, if the table shows one."""
    says: str = ""
    where: str = ""
    """For a figure in a report's prose: what the report says, in our words, and where."""
    explain: str = ""
    """For a cell that differs: the command that shows where our figure came from."""

    @property
    def name(self) -> str:
        """The variable and its labels, in words."""
        if self.says:
            return self.says
        return " ".join(filter(None, [self.variable, ", ".join(f"{k} {v}" for k, v in self.labels.items())]))

    @property
    def time(self) -> float:
        """The cell's year, period or card number, for putting cells in order."""
        first = next((self.labels[dim] for dim in TIME_DIMS if dim in self.labels), "").partition("-")[0]
        return float(first) if first.replace(".", "", 1).isdecimal() else math.inf


@dataclass(frozen=True)
class Counts:
    """``exact``, ``fitted``, ``explained`` and ``unexplained`` sum to ``cells``.

    ``fitted`` cells agree, but are no evidence. ``probable`` are those of the explained whose cause is a guess,
    and ``failed`` those of the unexplained that are not listed as such.
    """

    cells: int
    exact: int
    explained: int
    unexplained: int
    failed: int
    fitted: int
    causes: Mapping[str, int]
    probable: int = 0

    @classmethod
    def of(cls, cells: Iterable[Cell]) -> "Counts":
        """Count some cells."""
        pairs = Counter((cell.status, cell.cause) for cell in cells)

        def having(*statuses: str) -> int:
            return sum(count for (status, _), count in pairs.items() if status in statuses)

        causes = {cause: count for (status, cause), count in pairs.most_common() if status == "explained"}
        return cls(
            cells=pairs.total(),
            exact=having("exact") - pairs["exact", FITTED],
            explained=having("explained"),
            unexplained=having("unexplained", "failed"),
            failed=having("failed"),
            fitted=pairs["exact", FITTED],
            causes=causes,
            probable=sum(count for cause, count in causes.items() if cause.startswith(PROBABLE)),
        )

    @classmethod
    def total(cls, parts: Sequence["Counts"]) -> "Counts":
        """Add counts up."""
        causes: Counter[str] = Counter()
        for part in parts:
            causes.update(part.causes)
        names = [field.name for field in fields(cls) if field.name != "causes"]
        sums = {name: sum(getattr(part, name) for part in parts) for name in names}
        return cls(**sums, causes=dict(causes.most_common()))

    @property
    def differing(self) -> int:
        """How many cells do not agree."""
        return self.explained + self.unexplained


@dataclass(frozen=True)
class CheckedTable:
    """A published table, a punched deck or a computed run, cell by cell."""

    name: str
    title: str
    evidence: str
    """``printed``, ``prose``, ``punched`` or ``computed``; ``supplied`` by a user; ``compared`` for two results."""
    cells: Sequence[Cell]
    note: str = ""
    rows: Sequence[str] = ()
    """The dimensions that run down the page, where ``variable`` and ``case`` count as dimensions."""
    panels: Sequence[str] = ()
    """Those that split the table into separate grids. The rest run across."""
    beside: str = ""
    """What the cells' ``beside`` values are."""
    ours: str = "computed"
    """What their ``computed`` values are."""
    cards: bool = False
    """Each cell is a whole card."""

    @cached_property
    def counts(self) -> Counts:
        """Its cells, counted."""
        return Counts.of(self.cells)

    def mismatches(self) -> Iterator[Cell]:
        """The cells that are not exact."""
        return (cell for cell in self.cells if cell.status != "exact")

    def earliest_failure(self) -> Cell:
        """The failure that comes first in time. There must be one."""
        return min((cell for cell in self.mismatches() if cell.status == "failed"), key=lambda cell: cell.time)

    def largest_failures(self, count: int) -> list[Cell]:
        """The failures that differ most."""
        return heapq.nlargest(count, (cell for cell in self.mismatches() if cell.status == "failed"), key=_size)


def _size(cell: Cell) -> float:
    return abs(cell.difference or 0)


@dataclass(frozen=True)
class Section:
    """The tables of one program, or of another subject such as the hand method."""

    name: str
    title: str
    source: str
    tables: Sequence[CheckedTable]
    note: str = ""

    @cached_property
    def evidence(self) -> dict[str, Counts]:
        """Counts for each kind of evidence, the main kind first. Kinds are never added together."""
        by_kind: dict[str, list[Counts]] = {}
        for table in self.tables:
            by_kind.setdefault(table.evidence, []).append(table.counts)
        return {kind: Counts.total(counts) for kind, counts in by_kind.items()}

    @property
    def failed(self) -> int:
        """How many cells failed."""
        return sum(counts.failed for counts in self.evidence.values())

    def failures(self) -> Iterator[tuple[CheckedTable, Cell]]:
        """Every cell that failed, with its table."""
        return ((table, cell) for table in self.tables for cell in table.mismatches() if cell.status == "failed")

    def first_failure(self) -> tuple[CheckedTable, Cell] | None:
        """The failure that comes earliest in time, within the first table that has one."""
        for table in self.tables:
            if table.counts.failed:
                return table, table.earliest_failure()
        return None

    def largest_failures(self, count: int = 10) -> list[tuple[CheckedTable, Cell]]:
        """The failures that differ most. Those that have no numeric difference come last."""
        found = [(table, cell) for table in self.tables for cell in table.largest_failures(count)]
        return heapq.nlargest(count, found, key=lambda failure: _size(failure[1]))


@dataclass(frozen=True)
class Report:
    """The outcome of ``verify`` or ``compare``. It is true if nothing failed, and prints as a table of counts.

    Attributes
    ----------
    ok
        Whether every cell matches, or is a listed mismatch that still has its listed value.

    Examples
    --------
    >>> legacy_port.verify("task9aa")
    <Report on task9aa, task9aa-rates: passed>
    ...
    """

    sections: Sequence[Section]
    sides: tuple[str, str] | None = None
    """The names of the two results, for a comparison."""
    changes: str = ""
    """The settings and fixes that every run was given, if any were."""

    @property
    def ok(self) -> bool:
        """Whether every cell matches, or is a listed mismatch with its pinned value."""
        return not any(section.failed for section in self.sections)

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return as_text(self._heading(), self._parts())

    def _repr_html_(self) -> str:
        return as_html(self._heading(), self._parts())

    def _heading(self) -> str:
        verdict = "passed" if self.ok else "FAILED"
        return f"Report on {', '.join(section.name for section in self.sections)}: {verdict}"

    def _parts(self) -> list[Part]:
        """The counts of each kind of evidence, and each section's first failure."""
        counted = ["cells", "exact", "fitted", "explained", "unexplained", "failed"]
        rows = []
        failures = []
        for section in self.sections:
            for kind, counts in section.evidence.items():
                rows.append([section.name, kind, *(getattr(counts, name) for name in counted)])
            if first := section.first_failure():
                table, cell = first
                failures.append(f"First failure in {table.name}: {cell.name}, {cell.expected} against {cell.computed}.")
        return [Figures(["", "evidence", *counted], rows, 2), *failures]

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` writes.

        Returns
        -------
        dict
            The counts and mismatches of each table. A program's own counts are those of its main kind of evidence.

        Examples
        --------
        >>> legacy_port.verify("task9aa").to_dict()["programs"]["task9aa"]["ok"]
        True
        """
        return _outline(self, _mismatches)


def json_text(report: Report) -> Iterator[str]:
    """``to_dict()`` as JSON, piece by piece, so that only one table's mismatches are held at a time."""
    encoder = json.JSONEncoder(indent=1, default=_mismatches)
    pieces = encoder.iterencode(_outline(report, lambda table: table))
    while text := "".join(islice(pieces, 100_000)):
        yield text
    yield "\n"


def _mismatches(table: CheckedTable) -> list[dict[str, Any]]:
    return [vars(cell) | {"labels": dict(cell.labels)} for cell in table.mismatches()]


def _outline(report: Report, listed: Callable[[CheckedTable], Any]) -> dict[str, Any]:
    """A report as ``--json`` has it. ``listed`` gives what stands for a table's mismatches."""
    return {"ok": report.ok, "programs": {section.name: _section(section, listed) for section in report.sections}}


def _section(section: Section, listed: Callable[[CheckedTable], Any]) -> dict[str, Any]:
    """A section as ``--json`` has it, under the counts of its main kind of evidence."""
    kinds = section.evidence
    main = next(iter(kinds))
    tables = {}
    for table in section.tables:
        tables[table.name] = asdict(table.counts) | {"evidence": table.evidence, "mismatches": listed(table)}
    return asdict(kinds[main]) | {
        "evidence": main,
        "ok": not section.failed,
        "note": section.note,
        "by_evidence": {kind: asdict(counts) for kind, counts in kinds.items()},
        "tables": tables,
    }
