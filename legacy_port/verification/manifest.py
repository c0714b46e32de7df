"""A golden manifest: the runs to make, and the tables to hold them against. ``docs/verification.md`` has the format."""

import math
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from legacy_port.cardio.diagnostics import Log, Place, refusal, suggestion
from legacy_port.cardio.files import display_name, locate
from legacy_port.cardio.text import read_lines
from legacy_port.resources import GOLDEN

BASE = "base"
"""The case that needs no declaring: the bundled study as it stands."""


@dataclass(frozen=True)
class Case:
    """A run, or a calculation that may use one."""

    title: str = ""
    deck: str = ""
    params: str = ""
    set: Sequence[str] = ()
    fix: Sequence[str] = ()
    machine: str = ""
    keep_going: bool = False
    options: Mapping[str, Any] = field(default_factory=dict)
    calculation: str = ""
    program: str = ""
    """The program that makes the run, if it is not the one being verified."""


@dataclass(frozen=True)
class Golden:
    """A file of expected ``values`` or ``cards``."""

    name: str
    title: str = ""
    evidence: str = "supplied"
    values: str = ""
    cards: str = ""
    case: str = BASE
    tolerance: float = 0.0
    """Relative, or absolute below 1. Without one, a value must match in every digit that it shows."""
    rows: Sequence[str] = ()
    panels: Sequence[str] = ()
    beside: str = ""
    note: str = ""


@dataclass(frozen=True)
class Statement:
    """A figure in a report's prose. ``printed`` is held to its digits, unless ``low`` or ``high`` bounds it."""

    where: str = ""
    says: str = ""
    printed: str = ""
    low: float = -math.inf
    high: float = math.inf
    case: str = BASE
    variable: str = ""
    at: Mapping[str, Any] = field(default_factory=dict)
    pinned: str = ""
    """Our value, if the statement does not hold."""
    cause: str = ""
    note: str = ""

    @property
    def bounded(self) -> bool:
        """Whether the words give a range, and not a number to its last digit."""
        return math.isfinite(self.low) or math.isfinite(self.high)


@dataclass(frozen=True)
class OtherSubject:
    """What a manifest tests, where that is not a program's model. Its counts stand under a name of their own."""

    title: str = ""
    program: str = ""
    """The program that makes its runs, and with which ``verify`` shows it."""
    report: str = ""
    note: str = ""


@dataclass(frozen=True)
class Manifest:
    """Cases, tables and statements, with the folder that their files are in."""

    folder: Path
    cases: Mapping[str, Case]
    tables: Sequence[Golden]
    statements: Sequence[Statement] = ()
    subject: OtherSubject | None = None

    def files(self) -> list[Path]:
        """Every file that the manifest names."""
        names = [name for case in self.cases.values() for name in (case.deck, case.params)]
        names += [table.values or table.cards for table in self.tables]
        return [self.path(name) for name in names if name]

    def path(self, name: str) -> Path:
        """A file that the manifest names. ``cards:`` marks a bundled deck."""
        return self.folder / locate(name)


def bundled_manifests(name: str) -> list[Path]:
    """The manifests of a program or another subject. The first table of the first is its main evidence."""
    return sorted((GOLDEN / name).glob("*.toml"))


def _build(kind: type[Any], entry: Any, place: Place, **defaults: Any) -> Any:
    """A case or table from its TOML, with each key checked against the type of its default."""
    if not isinstance(entry, dict):
        raise refusal("expected a table of keys and values", place)
    example = vars(kind(**defaults))
    for key, value in entry.items():
        if key not in example:
            raise refusal(f"there is no key {key!r}{suggestion(key, example)}", place)
        # TOML has a list for a tuple, and may have a whole number for a float.
        wanted: Any = {tuple: list, float: int | float}.get(type(example[key]), type(example[key]))
        if not isinstance(value, wanted) or (isinstance(value, list) and not all(isinstance(x, str) for x in value)):
            raise refusal(f"{key} has the wrong type of value", place)
    return kind(**(defaults | entry))


def read_manifest(path: Path) -> Manifest:
    """Read and check a manifest."""
    place = Place(display_name(path))
    try:
        content = tomllib.loads("\n".join(read_lines(path, Log())))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise refusal(f"is not valid TOML: {error}", place) from None
    cases = content.pop("case", {})
    subject = content.pop("entry", None)
    tables = content.pop("table", [])
    statements = content.pop("statement", [])
    well_formed = isinstance(cases, dict) and isinstance(tables, list) and isinstance(statements, list)
    if content or not well_formed or not (tables or statements):
        cause = "a manifest holds [case.NAME] entries and at least one [[table]] or [[statement]], and nothing else"
        raise refusal(cause, place)
    manifest = Manifest(
        folder=path.parent,
        cases={BASE: Case()} | {name: _build(Case, entry, place) for name, entry in cases.items()},
        tables=[_build(Golden, entry, place, name=f"table {n}") for n, entry in enumerate(tables, 1)],
        statements=[_build(Statement, entry, place) for entry in statements],
        subject=None if subject is None else _build(OtherSubject, subject, place),
    )
    _check(manifest, place)
    return manifest


def _check(manifest: Manifest, place: Place) -> None:
    """Refuse tables and statements that are incomplete, or that name no case of the manifest."""

    def check_case(name: str, user: str) -> None:
        if name not in manifest.cases:
            raise refusal(f"{user}: there is no case {name!r}{suggestion(name, manifest.cases)}", place)

    names = [table.name for table in manifest.tables]
    for table in manifest.tables:
        if names.count(table.name) > 1:
            raise refusal(f"two tables are called {table.name}", place)
        if bool(table.values) == bool(table.cards):
            raise refusal(f"{table.name} needs either values or cards", place)
        if not 0 <= table.tolerance < 1:
            raise refusal(f"{table.name}: the tolerance is relative, from 0 to below 1, not {table.tolerance}", place)
        check_case(table.case, table.name)
        if table.beside:
            check_case(table.beside, table.name)
    for number, statement in enumerate(manifest.statements, 1):
        for key in ("says", "printed", "variable"):
            if not getattr(statement, key):
                raise refusal(f"statement {number} needs the key {key}", place)
        check_case(statement.case, f"statement {number}")
