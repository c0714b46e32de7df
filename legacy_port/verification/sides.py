"""Loading whatever ``compare`` reads: a run, a CSV, a Fortran dump, a printout or a punched deck."""

import os
from collections.abc import Sequence
from typing import NamedTuple

from legacy_port.cardio.containers import unpack
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.files import FilePath, display_name, read_bytes
from legacy_port.errors import InputError
from legacy_port.programs.core.result import Result
from legacy_port.verification.dumps import is_dump, read_headless_dump, relabelled
from legacy_port.verification.figures import Column, Side, side_of
from legacy_port.verification.printed import Reader, read_printed, readers, recognise
from legacy_port.verification.tabular import read_table


class _Text(NamedTuple):
    """A printout or a deck whose program is not known yet."""

    name: str
    lines: Sequence[str]


def load_sides(sources: Sequence[Result | FilePath], program: str | None, log: Log) -> tuple[list[Side], Reader | None]:
    """A side for each source, and the reader of their program if it was named or had to be recognised."""
    loaded = [_load(source, log) for source in sources]
    tables = [one for one in loaded if isinstance(one, Side)]
    texts = [one for one in loaded if isinstance(one, _Text)]

    reader = None
    if texts or program:
        reader = recognise([text.lines for text in texts], readers(program or None, tables))
    sides = []
    for one in loaded:
        if isinstance(one, Side):
            sides.append(one)
            continue
        side = read_printed(reader, one.lines, one.name) if reader else None
        if side is None or not (len(side) or side.flaws):
            whose = program or "any program"
            if reader and not program:
                whose = f"{reader.name}, as the other file is"
            cause = f"is neither a CSV with variable and value, nor a printout or punch of {whose}"
            raise refusal(cause, Place(one.name))
        for table in tables:
            _number_counties(side, table, log)
        sides.append(side)
    return sides, reader


def _number_counties(printout: Side, table: Side, log: Log) -> None:
    """Three Tennessee printouts only name a county. If a name gives no number, go by the order of a table's."""
    if "county" not in printout.columns or "county" not in table.columns:
        return
    spellings, codes = printout.columns["county"]
    names = [name for name in spellings if name]
    numbers = [county for county in table.columns["county"].spellings if county]
    if len(names) == len(numbers) and not all(name.isdecimal() or name in numbers for name in names):
        log.warn(
            f"has names and no numbers for its counties, so they are taken in the order of {table.name}",
            Place(printout.name),
        )
        renamed = dict(zip(names, numbers, strict=True))
        printout.columns["county"] = Column([renamed.get(name, "") for name in spellings], codes)


def _load(source: Result | FilePath, log: Log) -> Side | _Text:
    """A result or a table as figures. A printout or a deck stays text until its program is known."""
    if isinstance(source, Result):
        return side_of(source)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"compare takes results and file names, not a {type(source).__name__}")
    name = display_name(source)
    lines = unpack(read_bytes(source), name, log, None, None, None)
    table = read_table(lines, name)
    if table is None:
        table = read_headless_dump(lines, name)
        if table is None:
            return _Text(name, lines)
        return relabelled(table)
    if not (len(table) or table.flaws):
        raise refusal("there are no rows under the header", Place(name))
    if is_dump(table):
        return relabelled(table)
    return table
