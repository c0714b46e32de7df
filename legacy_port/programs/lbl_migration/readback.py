"""Reading the numbers back from a printout."""

import re
from collections.abc import Iterator, Mapping, Sequence

from legacy_port.programs.core.labelled import Label
from legacy_port.programs.core.program import Reading
from legacy_port.programs.lbl_migration.printout import SUMMARY, TITLES
from legacy_port.programs.lbl_migration.variables import (
    AGE_NAMES,
    AGES,
    PER_AREA,
    PER_GROUP,
    TOTALS,
)

_NUMBER = r"-?(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
_TITLE = re.compile(rf"(?:{'|'.join(TITLES.values())}), [0-9]+-([0-9]{{4}})\b")
_GROUP = re.compile(r"(.+) (MALE|FEMALE)S")
_WORD = re.compile(r"\S+")
_STEP = re.compile(rf"\b(\w{{1,8}}) = ({_NUMBER})")


def _read_row(line: str, headings: Mapping[int, str], labels: dict[str, Label], number: int) -> Iterator[Reading]:
    """A row of the grid. Each number ends in the same column as its heading."""
    stub, *words = _WORD.finditer(line)
    for word in words:
        name = headings.get(word.end())
        if name and re.fullmatch(_NUMBER, word[0]):
            if stub[0] != "TOTAL":
                yield Reading(name, labels | {"age": AGES[AGE_NAMES.index(stub[0])]}, word[0], number)
            elif name in TOTALS:
                yield Reading(TOTALS[name], labels, word[0], number)


def _read_summary(line: str, names: Sequence[str], number: int) -> Iterator[Reading]:
    year, *cells = line.split(maxsplit=len(names) + 1)
    if re.fullmatch("[0-9]{1,4}", year) and len(cells) > len(names):
        for name, cell in zip(names, cells, strict=False):
            if re.fullmatch(_NUMBER, cell):
                yield Reading(name, {"area": cells[-1], "year": int(year)}, cell, number)


def read_printout(lines: Sequence[str]) -> Iterator[Reading]:
    """The numbers of a printout, with or without a column of carriage control."""
    labels: dict[str, Label] = {}
    headings: dict[int, str] = {}
    summary: list[str] | None = None
    margin = 0
    for number, whole in enumerate(lines, 1):
        whole = whole.lstrip("\f").rstrip()
        if title := _TITLE.search(whole):
            labels, headings, summary, margin = {"year": int(title[1])}, {}, None, title.start()
        elif whole.endswith(SUMMARY) and labels:
            summary = []
        line = whole[margin:]
        words = line.split()
        if title or not (words and labels):
            continue
        if summary is not None:
            if words[0] == "YEAR" and set(words[1:-1]) <= PER_AREA.keys():
                summary = words[1:-1]
            else:
                yield from _read_summary(line, summary, number)
        elif "race" not in labels:
            if group := _GROUP.fullmatch(line):
                labels |= {"race": group[1].lower(), "sex": group[2].lower()}
        elif "area" not in labels:
            labels["area"] = line.removeprefix("IN ")
        elif words[0] == "AGE":
            headings = {word.end(): word[0] for word in _WORD.finditer(line) if word[0] in PER_GROUP}
        elif words[0] == "POP" and len(words) == len(AGES) + 1:
            cells = [(age, word) for age, word in zip(AGES, words[1:], strict=True) if re.fullmatch(_NUMBER, word)]
            yield from (Reading("POP", labels | {"age": age}, word, number) for age, word in cells)
        elif words[0] in AGE_NAMES or words[0] == "TOTAL":
            yield from _read_row(line, headings, labels, number)
        else:
            yield from (Reading(name, labels, text, number) for name, text in _STEP.findall(line) if name in PER_GROUP)
