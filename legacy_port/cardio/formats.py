"""FORMAT statements: parsed by fortranformat, then laid out as positions on records.

This is the only module that imports fortranformat. Its parser is sound and its number conversion is not
(F5.0 of 99.7 gives `` 10 .``), so fields are converted by ``legacy_port.machines``.
"""

import importlib
import importlib.util
import sys
from collections.abc import Iterator
from functools import lru_cache
from types import ModuleType
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias


def _part_of_fortranformat(name: str) -> Any:
    """One module of fortranformat, without the rest. A plain import looks up its version, in a tenth of a replay.

    The modules go under a package name of our own, so that anyone else still gets the whole library.
    """
    package = "_legacy_port_fortranformat"
    if package not in sys.modules:
        found = importlib.util.find_spec("fortranformat")
        if found is None:
            raise ModuleNotFoundError("No module named 'fortranformat'", name="fortranformat")
        bare = ModuleType(package)
        bare.__path__ = list(found.submodule_search_locations or ())
        sys.modules[package] = bare
    return importlib.import_module(f"{package}.{name}")


if TYPE_CHECKING:
    from fortranformat import _exceptions, _lexer, _parser
else:
    _exceptions = _part_of_fortranformat("_exceptions")
    _lexer = _part_of_fortranformat("_lexer")
    _parser = _part_of_fortranformat("_parser")

# fortranformat's names for kinds of token.
_NUMBERS = ("UINT", "NZUINT", "INT")
_X, _SLASH = "ED2", "ED10"
_BEFORE_A_WIDTH = ("ED3", "ED4", "ED5", "ED6", "ED7", "DOT")  # T, A, I, F and their like, and the point of F8.2
_BREAKS = ("COMMA", "LEFT_PARENS", _SLASH)
_COMMA = _lexer.Token("COMMA", None)


class FormatError(ValueError):
    """A FORMAT is malformed, or does not suit its list."""


class Slot(NamedTuple):
    """A field on a record. ``kind`` is I, F or A for an item of the list, or H for the FORMAT's own text."""

    kind: str
    start: int
    """The first column, from 0."""
    width: int
    decimals: int = 0
    text: str = ""
    blanks: str = ""
    """BN or BZ, if the FORMAT has said which."""

    @property
    def descriptor(self) -> str:
        """The field as a FORMAT spells it."""
        return f"{self.kind}{self.width}" + (f".{self.decimals}" if self.kind == "F" else "")

    @property
    def span(self) -> slice:
        """The field within the text of a record."""
        return slice(self.start, self.start + self.width)

    @property
    def columns(self) -> tuple[int, int]:
        """The first and last column, from 1."""
        return self.start + 1, self.start + self.width


Plan: TypeAlias = tuple[tuple[Slot, ...], ...]


def _punctuated(tokens: list[Any]) -> list[Any]:
    """Put in the commas and counts that old compilers let a programmer leave out."""
    out: list[Any] = []
    for token in tokens:
        last = out[-1].type if out else "COMMA"
        if token.type in _NUMBERS and last in _NUMBERS:
            raise FormatError("a blank splits a number")
        is_width = last in _BEFORE_A_WIDTH
        is_count = last in _NUMBERS and (len(out) < 2 or out[-2].type in _BREAKS)
        if is_count and token.type == _SLASH:  # 2/ is //
            out[-1:] = [token] * out[-1].value
            continue
        if token.type in ("COMMA", "RIGHT_PARENS"):
            if is_count:
                raise FormatError(f"the number {out[-1].value} stands alone, with no letter")
        elif not (last in _BREAKS or is_count or token.type == "DOT" or (is_width and token.type in _NUMBERS)):
            out.append(_COMMA)
        if token.type == _X and not is_count:  # X is 1X
            out.append(_lexer.Token("NZUINT", 1))
        out.append(token)
    return out


@lru_cache(maxsize=1024)
def _parse(text: str) -> tuple[list[Any], list[Any]]:
    """The descriptors of the first pass and of each reversion, with repeat counts written out."""
    try:
        passes = _parser.parser(_punctuated(_lexer.lexer(text)))
    except (_exceptions.InvalidFormat, _lexer.InvalidFormat, FormatError, IndexError) as error:
        raise FormatError(f"bad FORMAT {text}: {error}") from error
    first, again = passes
    return _written_out(first), _written_out(again)


def _written_out(edits: list[Any]) -> list[Any]:
    """Descriptors with 3I2 as I2, I2, I2."""
    out = []
    for edit in edits:
        out += [edit] * (getattr(edit, "repeat", None) or 1)
    return out


def _edits(text: str) -> Iterator[Any]:
    """The descriptors without end, with None wherever the closing parenthesis is reached."""
    first, again = _parse(text)
    yield from first
    while True:
        yield None
        if not any(type(edit).__name__ in ("I", "F", "A") for edit in again):
            raise FormatError(f"FORMAT {text} has no field for the rest of the list")
        yield from again


@lru_cache(maxsize=4096)
def plan(text: str, count: int) -> Plan:
    """Where a list of ``count`` items and the FORMAT's own text fall, record by record.

    A short list stops at the first unused field. A long one reverts to the last group, on a new record.
    """
    records: list[list[Slot]] = [[]]
    column, blanks = 0, ""
    for edit in _edits(text):
        kind = type(edit).__name__
        if count == 0 and (edit is None or kind in ("I", "F", "A", "Colon")):
            break
        if edit is None or kind == "Slash":
            records.append([])
            column = 0
        elif kind in ("I", "F", "A") and edit.width:
            decimals = edit.decimal_places if kind == "F" else 0
            records[-1].append(Slot(kind, column, edit.width, decimals, blanks=blanks))
            column += edit.width
            count -= 1
        elif kind == "QuotedString":
            records[-1].append(Slot("H", column, len(edit.char_string), text=edit.char_string))
            column += len(edit.char_string)
        elif kind == "X":
            column += edit.num_chars
        elif kind == "T":
            column = edit.num_chars - 1
        elif kind in ("BN", "BZ"):
            blanks = kind
        elif kind != "Colon":
            raise FormatError(f"FORMAT {text} uses {kind} in a way that none of the ported programs does")
    return tuple(tuple(record) for record in records)
