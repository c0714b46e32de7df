"""What the readers of printouts share. A reader passes over nothing that stands where a number belongs."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias

from legacy_port.programs.core.cohorts import AGES, RACES, SEXES
from legacy_port.programs.core.labelled import Label
from legacy_port.programs.core.program import Reading

Address: TypeAlias = tuple[str, Mapping[str, Label]]
"""A variable, and the labels of one of its values."""

_WORD = re.compile(r"\*+|[^\s:|*]+")
_BOX_ROWS = {str(row): age for row, age in enumerate(AGES, 1)}
_BOX_COLUMNS = [(sex, race) for race in RACES for sex in SEXES]


def words_of(line: str) -> list[str]:
    """A line's words and figures, without the sides of a box. Asterisks fill a field, so may touch a neighbour."""
    return _WORD.findall(line)


def flaw(line: int, cause: str) -> Reading:
    """The reading for a line that is not what the program prints there."""
    return Reading("", {}, "", line, flaw=cause)


def whole_page(found: Iterable[Reading], expected: Sequence[Address], heading: int) -> Iterator[Reading]:
    """A page's readings, with a flaw for a line that is repeated or out of order, and a blank for what is missing.

    ``expected`` is what the page must show, in order, and ``heading`` is the line on which the page begins.
    """
    places = {_key(*address): place for place, address in enumerate(expected)}
    seen = set()
    last_place = -1
    for reading in found:
        yield reading
        if reading.flaw:
            continue
        key = _key(reading.variable, reading.labels)
        if key in seen:
            yield flaw(reading.line, "repeats an earlier line")
        elif key in places:
            if places[key] < last_place:
                yield flaw(reading.line, "is out of order")
            last_place = places[key]
        seen.add(key)
    for variable, labels in expected:
        if _key(variable, labels) not in seen:
            yield Reading(variable, labels, "", heading)


def _key(variable: str, labels: Mapping[str, Label]) -> tuple[str, frozenset[tuple[str, Label]]]:
    return variable, frozenset(labels.items())


def box_addresses(variable: str, year: int, ages: Sequence[int] = AGES) -> list[Address]:
    """The cells of an Alaska model's box of cohorts, row by row."""
    return [
        (variable, {"year": year, "age": age, "sex": sex, "race": race}) for age in ages for sex, race in _BOX_COLUMNS
    ]


def box_row(variable: str, year: int, words: Sequence[str], line: int) -> list[Reading]:
    """The four figures of a row of such a box, or nothing if the words are no row."""
    if len(words) != 1 + len(_BOX_COLUMNS) or words[0] not in _BOX_ROWS:
        return []
    addresses = box_addresses(variable, year, [_BOX_ROWS[words[0]]])
    return [Reading(*address, text, line) for address, text in zip(addresses, words[1:], strict=True)]
