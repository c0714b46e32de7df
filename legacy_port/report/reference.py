"""Reference tables made from a program's own declarations, for ``list`` and for the manual."""

from collections.abc import Iterable
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.tables import Table
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.runner import Request, prepare


class Listing(NamedTuple):
    """Headings, rows, and a letter for each column as ``Screen.table`` takes them."""

    headings: list[str]
    rows: list[list[str]]
    align: str


def variables(fields: Iterable[Field]) -> Listing:
    """The glossary of results."""
    rows = [[str(n), field.name, field.meaning, field.unit] for n, field in enumerate(fields, 1)]
    return Listing(["no.", "variable", "meaning", "unit"], rows, "rlww")


def parameters(program: Program[Any]) -> Listing:
    """What ``--set`` can change, with its value or range in the bundled study."""
    inputs, _ = prepare(program, Request(), Log())
    rows = []
    for parameter in program.parameters(inputs).values():
        given = parameter.values[np.isfinite(parameter.values)]
        if given.size:
            least, greatest = f"{given.min():.7g}", f"{given.max():.7g}"
            value = least if least == greatest else f"{least} to {greatest}"
        else:
            value = "not given"
        rows.append([parameter.declaration, value, parameter.field.meaning, parameter.field.unit])
    return Listing(["parameter", "bundled value", "meaning", "unit"], rows, "lrww")


def faults(program: Program[Any]) -> Listing:
    """The faults, without their effects."""
    rows = []
    for fault in program.faults:
        what = fault.what
        if not fault.in_all:
            what += " Not part of --fix all."
        rows.append([fault.name, fault.where, what])
    return Listing(["--fix", "where", "what"], rows, "lww")


def layout(card: Layout) -> Listing:
    """A card's fields and their columns."""
    rows = []
    for field in card.fields:
        slots = card.slots[card.spans[field.name]]
        first_card, first = slots[0]
        last_card, last = slots[-1]
        start = first.columns[0]
        end = last.columns[1]
        columns = f"{start}" if start == end else f"{start}-{end}"
        if last_card:
            columns = f"card {first_card + 1} column {start} to card {last_card + 1} column {end}"
        kinds = [(kind, len(list(run))) for kind, run in groupby(slot.descriptor for _, slot in slots)]
        descriptor = ",".join(f"{count if count > 1 else ''}{kind}" for kind, count in kinds)
        rows.append([columns, descriptor, field.name, field.meaning, field.unit])
    return Listing(["columns", "FORMAT", "field", "meaning", "unit"], rows, "lllww")


def _column_names(field: Field) -> str:
    """The columns that a field takes in a table. Of many, only the first and the last are named."""
    if len(field.labels) > 4:
        return f"{field.labels[0]} ... {field.labels[-1]}"
    return ", ".join(field.labels) or field.name


def tables(kinds: Iterable[Table]) -> Listing:
    """A program's input tables and their columns."""
    rows = []
    for table in kinds:
        title = f"{table.title} (optional)" if table.optional else table.title
        rows.append([table.name, title, ", ".join(map(_column_names, table.fields))])
    return Listing(["table", "holds", "columns"], rows, "lww")
