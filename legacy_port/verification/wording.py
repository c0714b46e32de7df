"""How two outputs differ other than in their figures: in lines that are spoilt, lost, repeated, moved or reworded."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

from legacy_port.arrays import Integers
from legacy_port.cardio.numerals import Kind, read_numeral
from legacy_port.programs.core.readback import words_of
from legacy_port.verification.figures import Flaw, Side
from legacy_port.verification.pairing import identities

_Wording: TypeAlias = tuple[str | float, ...]
_Content: TypeAlias = tuple[tuple[int, ...], _Wording]
"""The cells that a line shows, and what else it says."""

_TOKEN = re.compile(r"(?P<figure>(?:(?<![\w-])-)?(?:[0-9]+\.?[0-9]*|\.[0-9]+))|[^\W\d_]+|[^\s\w:|+=*.,-]")
_THOUSANDS = re.compile(r"(?<=[0-9]),(?=[0-9]{3})")


class TextLine(NamedTuple):
    """A line of one side. The number is 0 where the side has none to show."""

    number: int = 0
    text: str = ""


class Difference(NamedTuple):
    """A line of A, of B or of each, and what is wrong."""

    a: TextLine
    b: TextLine
    cause: str


class _Said(NamedTuple):
    line: TextLine
    cells: tuple[int, ...]
    wording: _Wording
    without_control: _Wording
    """The wording if a 0 or a 1 in the first column is carriage control."""


def unread_figures(side: Side) -> Iterator[tuple[TextLine, bool]]:
    """The lines that have a figure with a decimal point but gave no cell; and whether each looks like a row."""
    accounted = {*side.lines[side.kinds != Kind.BLANK].tolist(), *(flaw.line for flaw in side.flaws)}
    for number, text in enumerate(side.printed or (), 1):
        if number in accounted or "." not in text:
            continue
        words = words_of(text)
        figures = [word for word in words if read_numeral(word).kind is Kind.NUMBER]
        if any("." in figure.rstrip(".") for figure in figures) and 2 * len(figures) < len(words):
            yield TextLine(number, text), False
        elif any("." in figure for figure in figures) and 2 * len(figures) >= len(words):
            yield TextLine(number, text), True


def unshared_flaws(side: Side, other: Side) -> list[Flaw]:
    """The lines of one side that are wrong in themselves. Two printouts may be wrong alike, and so not differ."""
    if not (side.exact or other.exact):
        shared = {flaw.cause for flaw in other.flaws}
        return [flaw for flaw in side.flaws if flaw.cause not in shared]
    rows = [Flaw(*line, "has figures that belong to no cell") for line, is_row in unread_figures(side) if is_row]
    return sorted([*side.flaws, *rows])


def line_differences(first: Side, second: Side) -> tuple[list[Difference], int]:
    """How the lines of two printouts or decks differ, and how many lines of one alone were let pass."""
    ours, theirs = identities(first, second, first.columns | second.columns)
    said_a, said_b = _lines(first, ours), _lines(second, theirs)
    wordings = {said.wording for said in (*said_a, *said_b)} | {()}
    a, b = _contents(said_a, wordings), _contents(said_b, wordings)
    counts_a, counts_b = Counter(a.values()), Counter(b.values())

    differences = list(_relabelled(a, b))
    # A deck has its data cards beyond what its printout has. But two that begin alike are of one kind.
    if not differences and a and b and next(iter(a)).text == next(iter(b)).text:
        differences += [Difference(line, TextLine(), "only in A") for line in _further_showings(a, b)]
        differences += [Difference(TextLine(), line, "only in B") for line in _further_showings(b, a)]

    # Lines without cells that the other side has nowhere
    only_a = [line for line, content in a.items() if not content[0] and content not in counts_b]
    only_b = [line for line, content in b.items() if not content[0] and content not in counts_a]
    passed = 0
    if not (only_a and only_b):
        passed = len(only_a) + len(only_b)
        only_a, only_b = _that_matter(only_a, a, counts_b), _that_matter(only_b, b, counts_a)
        passed -= len(only_a) + len(only_b)
    for line_a, line_b in zip_longest(_distinct(only_a, a), _distinct(only_b, b), fillvalue=TextLine()):
        cause = "each has a line that the other has not"
        if not (line_a.number and line_b.number):
            cause = f"only in {'A' if line_a.number else 'B'}"
        differences.append(Difference(line_a, line_b, cause))

    # Lines that both have: as often, and in the same order?
    last_a, last_b = ({content: line for line, content in side.items()} for side in (a, b))
    for content, count in counts_a.items():
        if counts_b[content] not in (0, count):
            cause = f"A has {count} such lines, and B has {counts_b[content]}"
            differences.append(Difference(last_a[content], last_b[content], cause))
    order_a, order_b = ([line for line, c in side.items() if counts_a[c] == counts_b[c]] for side in (a, b))
    for line_a, line_b in zip(order_a, order_b, strict=True):
        if a[line_a] != b[line_b]:
            differences.append(Difference(line_a, line_b, "from here the lines are in another order"))
            break
    return differences, passed


def _wording(text: str) -> _Wording:
    """A line's words and numbers. Spacing, case, punctuation and rules do not count."""
    return tuple(float(token[0]) if token["figure"] else token[0] for token in _TOKEN.finditer(text.upper()))


def _lines(side: Side, cells: Integers) -> list[_Said]:
    rows_on: dict[int, list[int]] = defaultdict(list)
    for row, number in enumerate(side.lines.tolist()):
        if side.text(row):
            rows_on[number].append(row)
    lines = []
    for number, text in enumerate(side.printed or (), 1):
        rows = rows_on[number]
        rest = _without(text, [side.text(row) for row in rows])
        wording = _wording(rest)
        without_control = _wording(rest[1:]) if rest.startswith(("0", "1")) else wording
        lines.append(_Said(TextLine(number, text), tuple(cells[rows].tolist()), wording, without_control))
    return lines


def _without(line: str, figures: Sequence[str]) -> str:
    """A line with the figures that were read from it taken out, from the right."""
    line = _THOUSANDS.sub("", line)
    end = len(line)
    for figure in reversed(figures):
        start = line.rfind(figure, 0, end)
        if start >= 0:
            line = f"{line[:start]} {line[start + len(figure) :]}"
            end = start
    return line


def _contents(lines: Sequence[_Said], wordings: set[_Wording]) -> dict[TextLine, _Content]:
    """What each line that is not empty holds. Column 1 is carriage control if some line is the same without it."""
    contents = {}
    for said in lines:
        wording = said.without_control if said.without_control in wordings else said.wording
        if said.cells or wording:
            contents[said.line] = said.cells, wording
    return contents


def _relabelled(a: dict[TextLine, _Content], b: dict[TextLine, _Content]) -> Iterator[Difference]:
    """Rows that show the same cells on both sides, beside other words. A deck may have the row once more, as data."""
    in_a, in_b = set(a.values()), set(b.values())
    unmatched_b = {content[0]: line for line, content in b.items() if content[0] and content not in in_a}
    for line, content in a.items():
        if content not in in_b and content[0] in unmatched_b:
            yield Difference(line, unmatched_b[content[0]], "the same row is labelled differently")


def _further_showings(side: dict[TextLine, _Content], other: dict[TextLine, _Content]) -> list[TextLine]:
    """Rows that show once more, in another form, cells that the other side has."""
    contents = set(other.values())
    rows = {cells for cells, _ in contents if cells}
    return [line for line, content in side.items() if content not in contents and content[0] in rows]


def _that_matter(
    lines: Sequence[TextLine], side: dict[TextLine, _Content], in_other: Counter[_Content]
) -> list[TextLine]:
    """Of the lines that only one side has, all but a title, a closing line, and a prompt or heading that recurs."""
    shared = [line.number for line, content in side.items() if content[0] or content in in_other]
    first = min(shared, default=0)
    last = max(shared, default=0)
    counts = Counter(side.values())
    kept = []
    for line in lines:
        has_figures = re.search("[0-9]", line.text.removeprefix("0").removeprefix("1"))
        if has_figures or (first < line.number < last and counts[side[line]] == 1):
            kept.append(line)
    return kept


def _distinct(lines: Sequence[TextLine], side: dict[TextLine, _Content]) -> list[TextLine]:
    """The first line of each wording."""
    firsts: dict[_Content, TextLine] = {}
    for line in lines:
        firsts.setdefault(side[line], line)
    return list(firsts.values())
