"""Which decimal mark a table uses. Its own figures decide, but never one odd cell."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.numerals import parse_number

_NAMES = {".": "point", ",": "comma"}
_SETTLED_BY_EACH = 4
"""How many cells such as 1,234 are taken as settled by each cell that shows the mark."""
SHOWS_A_POINT = re.compile(r"-?(?:0?\.[0-9]+|[0-9]{1,99}\.(?:[0-9]{1,2}|[0-9]{4,}))")
"""Most cells of a large table of rates are such: their point cannot be one that separates thousands."""


class MarkedCell(NamedTuple):
    """A cell with a point or a comma in it, in a column of figures that is read."""

    text: str
    row: int
    heading: str
    counts_people: bool = False

    def place(self, file: str) -> Place:
        """Where it lies."""
        return Place(file, self.row, field=f"column {self.heading}", unit="row")


def choose_marks(figures: Iterable[MarkedCell], delimiter: str, file: str, log: Log) -> str:
    """The decimal mark that a table uses, or both if nothing settles it. A cell that is out of step is an error."""
    shown: dict[str, list[MarkedCell]] = {".": [], ",": []}
    ambiguous = []
    for figure in figures:
        if SHOWS_A_POINT.fullmatch(figure.text):
            shown["."].append(figure)
            continue
        possible = [mark for mark in ".," if parse_number(figure.text, mark) is not None]
        if len(possible) == 1:
            shown[possible[0]].append(figure)
        elif possible:
            ambiguous.append(figure)

    mark, other = sorted(".,", key=lambda mark: -len(shown[mark]))
    if shown[other]:
        odd = shown[other][0]
        usual = shown[mark][0]
        cause = f"{odd.text!r} needs a decimal {_NAMES[other]}, but {usual.text!r} in row {usual.row} a {_NAMES[mark]}"
        log.error(f"{cause}; a table has one decimal mark", odd.place(file))
        return ".,"
    if not shown[mark]:
        if delimiter != ",":
            return ".,"
        _warn_of_points_in_counts(ambiguous, file, log)
        return "."
    if not _is_believable(mark, shown[mark], ambiguous, delimiter):
        odd = shown[mark][0]
        cause = f"{odd.text!r} is out of step with the other cells: it would make the decimal mark a {_NAMES[mark]}"
        if ambiguous:
            cause += f", and {ambiguous[0].text!r} would be {parse_number(ambiguous[0].text, mark):g}"
        log.error(f"{cause}; correct it, or give --decimal {_NAMES[mark]}", odd.place(file))
    return mark


def _is_believable(mark: str, witnesses: list[MarkedCell], ambiguous: list[MarkedCell], delimiter: str) -> bool:
    """Whether the cells that show a mark are enough to say how the others are read."""
    if mark == "." and delimiter == ",":  # as is assumed without any witness
        return True
    if len(witnesses) > 1:
        return len(ambiguous) <= _SETTLED_BY_EACH * len(witnesses)
    if mark == "," and delimiter in (",", ""):  # between commas, or as text in a workbook
        return False
    if len(ambiguous) == 1:
        return ambiguous[0].heading != witnesses[0].heading
    return not ambiguous


def _warn_of_points_in_counts(ambiguous: list[MarkedCell], file: str, log: Log) -> None:
    """Counts of people that all have just three digits after a point are more likely to be in thousands."""
    counts = [figure for figure in ambiguous if figure.counts_people and "." in figure.text]
    if counts:
        cause = f"{counts[0].text!r} is read as {float(parse_number(counts[0].text, '.') or 0):g} people"
        log.warn(f"{cause}; if the point separates thousands, give --decimal comma", counts[0].place(file))
