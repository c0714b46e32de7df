"""Tables for the terminal. Nothing in them is taken as markup."""

import sys
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from legacy_port.cardio.diagnostics import printable

_PROSE_WIDTH = 110


class Screen:
    """Standard output. Tables fit a terminal, and are never squeezed when they go to a file or a pipe."""

    def __init__(self) -> None:
        self._console = Console(highlight=False, markup=False, emoji=False)
        self._prose = min(self._console.width, _PROSE_WIDTH) if sys.stdout.isatty() else _PROSE_WIDTH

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
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
        for heading, kind in zip(headings, align.ljust(len(headings), "l"), strict=False):
            table.add_column(
                Text(heading),
                justify="right" if kind == "r" else "left",
                no_wrap=kind != "w",
                max_width=70 if kind == "w" else None,
                overflow="fold",
            )
        for row in rows:
            table.add_row(*(cell if isinstance(cell, Text) else Text(printable(cell)) for cell in row))
        wide = self._console.options.update(width=10_000)
        natural = self._console.measure(table, options=wide).maximum
        # A number is never cut short: a table that its prose cannot shrink to fit runs past the edge.
        fixed = sum(self._console.measure(c.header, options=wide).maximum for c in table.columns)
        fixed += sum(max((len(str(x)) for x in c.cells), default=0) for c in table.columns if c.no_wrap)
        width = min(natural, max(self._console.width, fixed + 24)) if sys.stdout.isatty() else natural
        for line in self._console.render_lines(table, self._console.options.update(width=width), pad=False):
            text = Text.assemble(*((segment.text, segment.style or "") for segment in line))
            text.rstrip()
            self._console.print(text, soft_wrap=True)
