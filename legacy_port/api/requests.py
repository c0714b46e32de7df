"""From Python's arguments to a request, and from a run's log to Python's warnings."""

import os
import sys
import warnings
from collections.abc import Iterable, Mapping, Sequence
from types import FrameType
from typing import Any, TypeAlias

from legacy_port.arguments import listed
from legacy_port.cardio.deck import Deck
from legacy_port.cardio.files import FilePath
from legacy_port.cardio.namelist import parse_setting
from legacy_port.errors import LegacyPortWarning
from legacy_port.programs import get_program
from legacy_port.programs.core.alignment import python_assignments
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.runner import Request, Source, check_options

DeckLike: TypeAlias = Deck | FilePath | Sequence[str] | None
Settings: TypeAlias = Mapping[str, Any] | Iterable[str] | None
Namelists: TypeAlias = FilePath | Iterable[FilePath] | None


def program_with(name: str, options: Mapping[str, Any]) -> Program[Any]:
    """The program of a name, which must take these options of its own."""
    program = get_program(name)
    check_options(program.name, program.options, options)
    return program


def make_request(deck: DeckLike, set: Settings, params: Namelists, fix: Any, **rest: Any) -> Request:
    """The run that some arguments ask for. ``rest`` are fields of ``Request``."""
    settings = []
    if isinstance(set, Mapping):
        for target, value in set.items():
            settings += python_assignments(target, value)
    else:
        for text in listed(set):
            settings += parse_setting(text)
    return Request(source_of(deck), settings, listed(params), listed(fix), **rest)


def source_of(deck: DeckLike) -> Source:
    """A deck argument as a request takes it."""
    if deck is None or isinstance(deck, Deck | str | os.PathLike):
        return deck
    return Deck(deck)


def issue_warnings(texts: Iterable[str]) -> None:
    """Issue warnings as from the user's own line, which is the first outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith("legacy_port."):
        frame = frame.f_back
        level += 1
    for text in texts:
        warnings.warn(text, LegacyPortWarning, stacklevel=level)
