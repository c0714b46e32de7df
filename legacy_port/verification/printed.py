"""A printout or a punched deck as a side of a comparison, and how its program is recognised."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from legacy_port.cardio.numerals import Numeral, read_numeral
from legacy_port.programs import REGISTRY, get_program
from legacy_port.programs.core.program import Reading
from legacy_port.verification.figures import VARIABLE, Flaw, Side, column_of
from legacy_port.verification.matching import label_key

HAND_METHOD = "worksheets"

_SAMPLES = (600, 6000)
"""How many lines are tried to recognise a program, and how many if those show none."""


@dataclass(frozen=True)
class Reader:
    """How one program's printouts and cards are read, and what they may be held to."""

    name: str
    read: Callable[[Sequence[str]], Iterable[Reading]]
    may_truncate: bool = False
    """Its own machine cut figures off, where a modern one rounds them."""
    printed_for_every: tuple[str, ...] = ()
    """As ``Program.printed_for_every``."""
    given: tuple[str, ...] = ()
    """Figures that it prints, and that are no results."""


TABLES_ONLY = Reader("results", lambda lines: ())
"""Stands for the reader where there is no printout, and no program was named."""


def readers(name: str | None, tables: Sequence[Side]) -> list[Reader]:
    """The readers for one program, or for all. ``tables`` are the sides that the printouts will be set beside."""
    if name is None:
        return [reader for each in (*REGISTRY, HAND_METHOD) for reader in readers(each, tables)]
    if name in (HAND_METHOD, "tn-worksheets"):
        return _hand_method(tables)
    program = get_program(name)
    may_truncate = not program.original_machine().binary
    return [Reader(program.name, program.read_results, may_truncate, program.printed_for_every)]


def _hand_method(tables: Sequence[Side]) -> list[Reader]:
    from legacy_port.programs.tennessee.worksheets import readback

    def read_cards(lines: Sequence[str]) -> Iterable[Reading]:
        return readback.read_ratio_cards(lines, partial(_rows_of_worksheet_vi, tables))

    worksheets = Reader(HAND_METHOD, readback.read_printout, False, readback.PRINTED_FOR_EVERY, readback.GIVEN)
    return [worksheets, Reader(HAND_METHOD, read_cards)]


def _rows_of_worksheet_vi(tables: Sequence[Side]) -> set[tuple[str, str]]:
    """Each sex and industry that the tables have occupations for."""
    addresses = [
        table.address(row)[1] for table in tables if "occupation" in table.columns for row in range(len(table))
    ]
    return {
        (label_key(labels["sex"]), label_key(labels["industry"]))
        for labels in addresses
        if {"sex", "industry", "occupation"} <= labels.keys()
    }


def recognise(texts: Sequence[Sequence[str]], candidates: Sequence[Reader]) -> Reader | None:
    """The reader that makes most of some printouts or decks, if any makes something of them."""
    if len(candidates) == 1:
        return candidates[0]
    for size in _SAMPLES:
        scores = {}
        for reader in candidates:
            if readings := [reading for lines in texts for reading in reader.read(lines[:size])]:
                figures = sum(1 for reading in readings if reading.text)
                flaws = sum(1 for reading in readings if reading.flaw)
                scores[reader] = figures - flaws
        if scores:
            return max(scores, key=scores.__getitem__)
    return None


def read_printed(reader: Reader, lines: Sequence[str], name: str) -> Side:
    """The figures of a printout or a punched deck."""
    readings, flaws = [], []
    for reading in reader.read(lines):
        if reading.flaw:
            flaws.append(Flaw(reading.line, lines[reading.line - 1], reading.flaw))
        else:
            readings.append(reading)

    columns = {VARIABLE: column_of([reading.variable for reading in readings])}
    for dim in dict.fromkeys(dim for reading in readings for dim in reading.labels):
        columns[dim] = column_of([str(reading.labels.get(dim, "")) for reading in readings])
    numerals = [read_numeral(reading.text) for reading in readings]
    return Side(
        name,
        columns,
        values=np.array([numeral.value for numeral in numerals]),
        kinds=np.array([numeral.kind for numeral in numerals], np.int8),
        lines=np.array([reading.line for reading in readings], np.int32),
        texts=np.array([reading.text.strip() for reading in readings], "T"),
        units=np.array([_unit(*pair) for pair in zip(numerals, readings, strict=True)]),
        rounded=np.array([reading.rounded for reading in readings], bool),
        printed=lines,
        flaws=list(dict.fromkeys(flaws)),
    )


def _unit(numeral: Numeral, reading: Reading) -> float:
    """The worth of a figure's last digit. Dropping decimals that the program prints buys no slack."""
    if numeral.scientific:
        return 10.0**-numeral.decimals
    return 10.0 ** -max(numeral.decimals, reading.decimals)
