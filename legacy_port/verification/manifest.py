"""A golden manifest: the runs to make, and the tables to hold them against. ``docs/verification.md`` has the format."""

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
class Manifest:
    """Cases and tables, with the folder that their files are in."""

    folder: Path
    cases: Mapping[str, Case]
    tables: Sequence[Golden]

    def files(self) -> list[Path]:
        """Every file that the manifest names."""
        names = [name for case in self.cases.values() for name in (case.deck, case.params)]
        return [self.path(name) for name in [*names, *(t.values or t.cards for t in self.tables)] if name]

    def path(self, name: str) -> Path:
        """A file that the manifest names. ``cards:`` marks a bundled deck."""
        return self.folder / locate(name)


def bundled_manifests(program: str) -> list[Path]:
    """A program's own manifests. The first table of the first is its main evidence."""
    return sorted((GOLDEN / program).glob("*.toml"))


def _build(kind: type[Any], entry: Any, place: Place, **defaults: Any) -> Any:
    """A case or table from its TOML, with each key checked against the type of its default."""
    if not isinstance(entry, dict):
        raise refusal("expected a table of keys and values", place)
    example = vars(kind(**defaults))
    for key, value in entry.items():
        if key not in example:
            raise refusal(f"there is no key {key!r}{suggestion(key, example)}", place)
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
    entries, listed = content.pop("case", {}), content.pop("table", [])
    if content or not isinstance(entries, dict) or not isinstance(listed, list) or not listed:
        raise refusal("a manifest holds [case.NAME] entries and at least one [[table]], and nothing else", place)
    cases = {BASE: Case()} | {name: _build(Case, entry, place) for name, entry in entries.items()}
    tables = [_build(Golden, entry, place, name=f"table {n}") for n, entry in enumerate(listed, 1)]
    for table in tables:
        if bool(table.values) == bool(table.cards):
            raise refusal(f"{table.name} needs either values or cards", place)
        for name in filter(None, (table.case, table.beside)):
            if name not in cases:
                raise refusal(f"{table.name}: there is no case {name!r}{suggestion(name, cases)}", place)
    return Manifest(path.parent, cases, tables)
