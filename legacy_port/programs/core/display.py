"""How arrays, results and sweeps show themselves: as text at a prompt, and as HTML in a notebook."""

from collections.abc import Iterable, Sequence
from typing import Any

from legacy_port.programs.core.summary import Figures, Part, cell_text, lay_out

GAP = "..."


def as_text(heading: str, parts: Iterable[Part]) -> str:
    """A heading in angle brackets, and under it paragraphs and tables."""
    return f"<{heading}>\n{lay_out(parts, spaced=False)}".rstrip()


def as_html(heading: str, parts: Iterable[Part]) -> str:
    """The same for a notebook, which styles it."""
    lines = [f"<p><strong>{_escaped(heading)}</strong></p>"]
    for part in parts:
        if isinstance(part, Figures):
            lines.append(f"<table><thead>{_row('th', part.headings, part.labels)}</thead><tbody>")
            lines += [_row("td", row, part.labels) for row in part.rows]
            lines.append("</tbody></table>")
        else:
            lines.append(f"<p>{_escaped(part)}</p>")
    return "<div>" + "\n".join(lines) + "</div>"


def _escaped(text: str) -> str:
    import html

    return html.escape(text)


def _row(tag: str, cells: Sequence[str | float], labels: int) -> str:
    row = ""
    for column, cell in enumerate(cells):
        side = "left" if column < labels else "right"
        row += f'<{tag} style="text-align: {side}">{_escaped(cell_text(cell))}</{tag}>'
    return f"<tr>{row}</tr>"


def ends(count: int, most: int) -> list[int | None]:
    """The places to show of ``count`` things: all of them, or the first and last few with None between."""
    if count <= most:
        return list(range(count))
    few = most // 2
    return [*range(few), None, *range(count - few, count)]


def axis_line(dim: str, labels: Sequence[Any]) -> str:
    """An axis and its labels: ``year (21): 0, 1, 2, ..., 18, 19, 20``."""
    shown = [GAP if place is None else str(labels[place]) for place in ends(len(labels), 6)]
    return f"{dim} ({len(labels):,}): {', '.join(shown)}"
