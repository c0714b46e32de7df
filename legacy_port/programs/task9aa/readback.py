"""Reading the numbers back from a printout."""

import re
from collections.abc import Iterator, Sequence

from legacy_port.programs.core.cohorts import AGES, RACES, SEXES
from legacy_port.programs.core.labelled import Label
from legacy_port.programs.core.program import Reading
from legacy_port.programs.task9aa.printout import PARTS

_BY_HEADING = {part.heading.strip(): part for part in PARTS}
_FIGURE = r"-?\d+\.?\d*|\*+|NaN|[-+]?Inf[a-z]*"
_HEADING = re.compile(rf"(?:[01] ?)?({'|'.join(_BY_HEADING)}) ?- ?TIME PERIOD ?(\d{{1,3}})")
_LABELLED = re.compile(rf"(?:0 ?)?([A-Z][A-Z ]*?) ?({_FIGURE})")
_CELL = re.compile(_FIGURE)
_ROWS = {str(row): age for row, age in enumerate(AGES, 1)}


def read_printout(lines: Sequence[str]) -> Iterator[Reading]:
    """The numbers of a printout, with or without carriage control and boxes, however it is spaced."""
    part, period = None, 0
    for number, line in enumerate(lines, 1):
        words = line.replace(":", " ").replace("|", " ").split()
        text = " ".join(words)
        if heading := _HEADING.fullmatch(text):
            part, period = _BY_HEADING[heading[1]], int(heading[2])
        elif part and (labelled := _LABELLED.fullmatch(text)):
            if name := {**part.figures, part.total_label: part.total}.get(labelled[1]):
                yield Reading(name, {"year": period}, labelled[2], number)
        elif part and len(words) == 5 and words[0] in _ROWS and all(map(_CELL.fullmatch, words[1:])):
            for column, cell in enumerate(words[1:]):
                cohort: dict[str, Label] = {
                    "age": _ROWS[words[0]],
                    "sex": SEXES[column % 2],
                    "race": RACES[column // 2],
                }
                yield Reading(part.box, {"year": period, **cohort}, cell, number)
