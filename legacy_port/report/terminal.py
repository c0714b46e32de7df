"""Tables for the terminal. Nothing in them is taken as markup."""

import sys
import textwrap
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from legacy_port.cardio.diagnostics import printable

_PROSE_WIDTH = 110
_LEAST_PROSE = 14


def _lines(cells: Sequence[Sequence[Text]], column: int) -> list[str]:
    """Every line of text in one column."""
    return [line for row in cells for line in row[column].plain.splitlines()]


def _build(headings: Sequence[str], cells: Iterable[Sequence[Text]], kinds: str) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for heading, kind in zip(headings, kinds, strict=False):
        table.add_column(
            Text(heading),
            justify="right" if kind == "r" else "left",
            no_wrap=kind != "w",
            max_width=70 if kind == "w" else None,
            overflow="fold",
        )
    for row in cells:
        table.add_row(*row)
    return table


def _as_text(cell: str | Text) -> Text:
    return cell if isinstance(cell, Text) else Text(printable(cell))


def _least_width(heading: str, kind: str, lines: Sequence[str]) -> int:
    """How narrow a column can be: prose wraps, and otherwise only the heading does, between its words."""
    if kind == "w":
        return _LEAST_PROSE
    return max(map(len, [*heading.split(), *lines]), default=0)


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """Leave a closed pipe to the caller. Rich would exit with status 1, which here means a failed comparison."""
        raise BrokenPipeError


class Screen:
    """Standard output. Tables fit a terminal, and are never squeezed when they go to a file or a pipe."""

    def __init__(self) -> None:
        self._console = _Console(highlight=False, markup=False, emoji=False)
        self._prose = min(self._console.width, _PROSE_WIDTH) if sys.stdout.isatty() else _PROSE_WIDTH

    @property
    def is_narrow(self) -> bool:
        """Whether it is a terminal with no room for prose beside many columns of figures."""
        return sys.stdout.isatty() and self._console.width < _PROSE_WIDTH

    def say(self, text: str = "", style: str = "") -> None:
        """A paragraph, wrapped."""
        for line in Text(printable(text), style=style).wrap(self._console, self._prose):
            line.rstrip()
            self._console.print(line, soft_wrap=True)

    def verbatim(self, text: str, style: str = "") -> None:
        """Lines whose columns matter."""
        self._console.print(Text(text, style=style), soft_wrap=True)

    def table(self, headings: Sequence[str], rows: Iterable[Sequence[str | Text]], align: str = "") -> None:
        """A table. ``align`` has a letter for each column: ``r`` for numbers, ``w`` for prose that may wrap."""
        cells = [[_as_text(cell) for cell in row] for row in rows]
        kinds = align.ljust(len(headings), "l")
        table = _build(headings, cells, kinds)
        width = self._console.measure(table, options=self._console.options.update(width=10_000)).maximum
        if sys.stdout.isatty() and width > self._console.width:
            # Headings and prose fold. A number is never cut short: what still does not fit runs past the edge.
            least = [_least_width(heading, kinds[at], _lines(cells, at)) for at, heading in enumerate(headings)]
            folded = [textwrap.fill(heading, max(size, 1)) for heading, size in zip(headings, least, strict=True)]
            table = _build(folded, cells, kinds)
            width = max(self._console.width, sum(least) + 2 * len(least))
        for line in self._console.render_lines(table, self._console.options.update(width=width), pad=False):
            text = Text.assemble(*((segment.text, segment.style or "") for segment in line))
            text.rstrip()
            self._console.print(text, soft_wrap=True)
