"""A Fortran dump of one of the Alaska models: subscripts for labels, perhaps no header, and unset words too."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from legacy_port.cardio.numerals import Kind, read_numeral
from legacy_port.programs.core.cohorts import AGES, RACES, SEXES
from legacy_port.verification.figures import VARIABLE, Column, Flaw, Side
from legacy_port.verification.matching import label_key
from legacy_port.verification.tabular import read_rows
from legacy_port.verification.tidy import TidyHeader

_HEADER = TidyHeader(row=0, width=6, variable=0, value=5, labels={"year": 1, "age": 2, "sex": 3, "race": 4}, remarks={})
_ROW = re.compile(r" *[A-Za-z]\w* *, *[0-9]+ *,[0-9 ]*,[0-9 ]*,[0-9 ]*,")
_SUBSCRIPTS = {
    dim: {str(subscript): str(label) for subscript, label in enumerate(labels, 1)}
    for dim, labels in (("age", AGES), ("sex", SEXES), ("race", RACES))
}
_TIME = ("year", "period")
_UNSET = -1.2345e34
"""What SCIMP's listing keeps in a word until it is calculated."""
_SINGLE_PRECISION = 1e-6


def read_headless_dump(lines: Sequence[str], name: str) -> Side | None:
    """The figures of lines that are mostly a dump's rows, or else None. A menu's prompts may stand among them."""
    written = sum(1 for line in lines if line.strip())
    if sum(1 for line in lines if _ROW.match(line)) <= written / 2:
        return None
    rows, flaws = [], []
    for number, line in enumerate(lines, 1):
        if _ROW.match(line):
            rows.append(line)
            continue
        rows.append("")
        if _is_spoilt_row(line):
            flaws.append(Flaw(number, line, "is no row of the dump"))
    side = read_rows(rows, 0, _HEADER, ",", name)
    side.flaws += flaws
    return side


def _is_spoilt_row(line: str) -> bool:
    """Whether a line has most of a row's commas, or ends as a row does. A prompt does neither."""
    last = line.rpartition(",")[2]
    return line.count(",") >= _HEADER.width - 2 or ("." in last and read_numeral(last).kind is Kind.NUMBER)


def is_dump(side: Side) -> bool:
    """Whether a table has cohorts and no other labels but the time, and most of the cohorts' are subscripts."""
    used = {dim for dim, column in side.columns.items() if any(column.spellings)}
    if "sex" not in used or not used <= {VARIABLE, *_TIME, *_SUBSCRIPTS}:
        return False
    for dim in used & _SUBSCRIPTS.keys():
        spellings, codes = side.columns[dim]
        labelled = np.array([bool(label) for label in spellings])[codes]
        subscripted = np.array([label_key(label) in _SUBSCRIPTS[dim] for label in spellings])[codes]
        if subscripted.sum() <= labelled.sum() / 2:
            return False
    return True


def relabelled(dump: Side) -> Side:
    """The words that are set, under the labels of ``--csv``."""
    is_set = ~np.isclose(dump.values, _UNSET, rtol=_SINGLE_PRECISION)
    columns = {}
    for dim, (spellings, codes) in dump.columns.items():
        if dim in _SUBSCRIPTS:
            known = _SUBSCRIPTS[dim] | {"": ""}
            spellings = [known.get(label_key(label), f"subscript {label}") for label in spellings]
        if dim == "period" and "year" not in dump.columns:
            dim = "year"
        columns[dim] = Column(spellings, codes)
    return replace(dump, columns=columns).part(np.flatnonzero(is_set))
