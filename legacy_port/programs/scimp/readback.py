"""Reading the numbers back from a printout."""

import re
from collections.abc import Iterator, Sequence

from legacy_port.programs.core.cohorts import AGES, RACES, SEXES
from legacy_port.programs.core.labelled import Label
from legacy_port.programs.core.program import Reading
from legacy_port.programs.scimp.variables import NAMES

_NUMBER = r"(-?\d+\.?\d*|\*+|NaN|-?Inf\w*)"
_HEADING = re.compile(rf"[ 01\f]?\s*YEAR\s*(\d{{1,3}})\s+([A-Z][A-Z0-9]*)\s*(?:=?\s*{_NUMBER})?\s*")
_ROW = re.compile(r"[\s:|]*(\d{1,2})" + rf"[\s:|]+{_NUMBER}" * 4 + r"[\s:|]*")


def read_printout(lines: Sequence[str]) -> Iterator[Reading]:
    """The numbers that the command P printed, with or without carriage control and boxes."""
    name, year = "", 0
    for number, line in enumerate(lines, 1):
        if heading := _HEADING.fullmatch(line):
            year, name = int(heading[1]), heading[2] if heading[2] in NAMES else ""
            if name and heading[3]:
                yield Reading(name, {"year": year}, heading[3], number)
                name = ""
        elif name and (row := _ROW.fullmatch(line)) and 1 <= int(row[1]) <= len(AGES):
            for column, text in enumerate(row.groups()[1:]):
                cohort: dict[str, Label] = {
                    "age": AGES[int(row[1]) - 1],
                    "sex": SEXES[column % 2],
                    "race": RACES[column // 2],
                }
                yield Reading(name, {"year": year, **cohort}, text, number)
