"""The Census Bureau's intercensal county estimates for the 1990s: stch-icen1990.txt to stch-icen1999.txt.

A line has six numbers: the year's two digits, the county, the age group, race and sex, Hispanic origin, and people.
"""

import re
from collections.abc import Sequence
from functools import partial

from legacy_port.cardio.diagnostics import Place, refusal
from legacy_port.places.published.areas import area_code
from legacy_port.places.published.figures import (
    FIVE_YEAR_LABELS,
    SEXES,
    Basis,
    Cells,
    Dated,
    Download,
    Measure,
    Measured,
)

_LINE = re.compile(r" *(9\d) +(\d{4,5}) +(1[0-8]|0?\d) +([1-8]) +([12]) +(\d{1,9})\s*", re.ASCII)
_AGES = ("0-0", "1-4", *FIVE_YEAR_LABELS[1:])
_GROUPS = [(race, sex) for race in ("white", "black", "native", "other") for sex in SEXES]
_LINES_OF_A_COUNTY = len(_AGES) * len(_GROUPS) * 2


def read_lines(lines: Sequence[str], file: str) -> Download | None:
    """The file, if it is one of these."""
    if not any(map(_LINE.fullmatch, lines[:3])):
        return None
    blocks: dict[tuple[str, str], list[int]] = {}
    for number, line in enumerate(lines, 1):
        if found := _LINE.fullmatch(line):
            blocks.setdefault((found[1], found[2]), []).append(number)
        elif line.strip():
            cause = "is not a year, a county, an age (0-18), a race and sex (1-8), an origin (1 or 2) and a count"
            raise refusal(cause, Place(file, number, unit="line"))
    download = Download(file, "Census Bureau county estimates (stch-icen)")
    for (year, county), numbers in blocks.items():
        date = Dated(1900 + int(year), Basis.JULY)
        download.figures.append(
            Measured(Measure.PEOPLE, area_code(county), date, partial(_cells, lines, numbers, file))
        )
    return download


def _cells(lines: Sequence[str], numbers: Sequence[int], file: str) -> Cells:
    cells: Cells = {group: dict.fromkeys(_AGES, 0.0) for group in _GROUPS}
    seen: dict[tuple[int, int, int], int] = {}
    for number in numbers:
        age, group, origin, persons = map(int, lines[number - 1].split()[2:])
        if seen.setdefault((age, group, origin), number) != number:
            raise refusal(f"repeats line {seen[age, group, origin]}", Place(file, number, unit="line"))
        cells[_GROUPS[group - 1]][_AGES[age]] += persons
    if len(numbers) < _LINES_OF_A_COUNTY:
        cause = f"this county has {len(numbers)} of its {_LINES_OF_A_COUNTY} lines; is the file cut short?"
        raise refusal(cause, Place(file, numbers[0], unit="line"))
    return cells
