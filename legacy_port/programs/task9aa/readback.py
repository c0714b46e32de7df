"""Reading the numbers back from TASK9AA's printout."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from legacy_port.programs.core.cohorts import AGES
from legacy_port.programs.core.program import Reading
from legacy_port.programs.core.readback import Address, box_addresses, box_row, flaw, whole_page, words_of
from legacy_port.programs.task9aa.printout import PARTS, Quarter

_BY_HEADING = {part.heading.strip(): part for part in PARTS}
_HEADING = re.compile(rf"(?:[01] ?)?({'|'.join(_BY_HEADING)}) ?- ?TIME PERIOD ?([0-9]{{1,3}}|\*\*)")


class _Quarter(NamedTuple):
    """One of the four parts of a cycle, as far as it has been read."""

    part: Quarter
    period: int
    line: int
    found: list[Reading]


def read_printout(lines: Sequence[str]) -> Iterator[Reading]:
    """The numbers of a printout, with or without carriage control and boxes, however it is spaced."""
    quarters: list[_Quarter] = []
    for number, line in enumerate(lines, 1):
        text = " ".join(line.split())
        if heading := _HEADING.fullmatch(text):
            part = _BY_HEADING[heading[1]]
            due = _due_after(quarters)
            if heading[2].isdecimal():
                period = int(heading[2])
            else:  # from period 100 the number overflows its field
                period = due[1]
            if (part, period) != due:
                yield flaw(number, f"stands where {due[0].heading.strip()} of period {due[1]} belongs")
            quarters.append(_Quarter(part, period, number, []))
        elif quarters:
            quarters[-1].found.extend(_read_line(quarters[-1], text, number))

    # The deck sets how many rows a box has, so the longest box is the measure of the rest.
    shown = {reading.labels.get("age") for quarter in quarters for reading in quarter.found}
    rows = max((row for row, age in enumerate(AGES, 1) if age in shown), default=0)
    for quarter in quarters:
        yield from whole_page(quarter.found, _addresses(quarter, AGES[:rows]), quarter.line)
    if quarters and quarters[-1].part is not PARTS[-1]:
        yield flaw(quarters[-1].line, "begins the last part, but the cycle is not finished")


def _due_after(quarters: Sequence[_Quarter]) -> tuple[Quarter, int]:
    """The part and period that come next."""
    if not quarters:
        return PARTS[0], 1
    last = quarters[-1]
    if last.part is PARTS[-1]:
        return PARTS[0], last.period + 1
    return PARTS[PARTS.index(last.part) + 1], last.period


def _read_line(quarter: _Quarter, text: str, number: int) -> list[Reading]:
    part = quarter.part
    if row := box_row(part.box, quarter.period, words_of(text), number):
        return row
    text = text.removeprefix("0").lstrip()  # carriage control
    if text.startswith(part.box_title):
        return []
    for label, name in {**part.figures, part.total_label: part.total}.items():
        if text.startswith(label):
            return [Reading(name, {"year": quarter.period}, text.removeprefix(label).strip(" :|"), number)]
    return []


def _addresses(quarter: _Quarter, ages: Sequence[int]) -> list[Address]:
    """What a part shows, in order."""
    part = quarter.part
    when = {"year": quarter.period}
    figures: list[Address] = [(name, when) for name in part.figures.values()]
    return [*figures, *box_addresses(part.box, quarter.period, ages), (part.total, when)]
