"""Drawing a program's charts with matplotlib, which is imported only here and only when needed."""

import io
import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from legacy_port.cardio.files import FilePath
from legacy_port.errors import InputError
from legacy_port.programs.core.charts import Chart
from legacy_port.resources import optional

# Okabe and Ito's palette, which stays distinct with colour blindness, and then two more.
COLOURS = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#cc79a7",
    "#56b4e9",
    "#d55e00",
    "#f0e442",
    "#777777",
    "#332288",
    "#882255",
)
_STYLE = {
    "font.size": 9,
    "text.parse_math": False,  # a $ in a name from a deck is a dollar sign
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.titlelocation": "left",
    "axes.titleweight": "bold",
    "axes.titlesize": 10,
    "grid.color": "#e3e3e3",
    "legend.frameon": False,
    "legend.fontsize": 8,
    "svg.fonttype": "none",
    "svg.hashsalt": "legacy-port",
}
_PAGE_WIDTH, _LINE, _LETTER = 6.0, 0.2, 0.08
"""In inches: a chart on a page, a line of its text, and a letter."""
_UNDATED: dict[str, dict[str, None]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
_MARKERS = ("D", "o", "s", "^")  # a diamond, a circle, a square and a triangle


def image_format(path: FilePath) -> str:
    """The format that a file's extension asks for. It also checks that matplotlib is there."""
    extension = Path(path).suffix.lower().lstrip(".")
    if extension not in _UNDATED:
        raise InputError(f"{path}: a plot's name must end in .png, .svg or .pdf")
    optional("matplotlib", "plot")
    return extension


def _numbers(values: Any) -> Any:
    """A series as doubles, with NaN for what cannot be drawn."""
    array = np.asarray(values, dtype=float)
    return np.where(np.abs(array) < 1e90, array, np.nan)  # the 1620's x/0 is .99999999E+99


def _tick(value: float, _: Any = None) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def _colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def _stack(axes: Any, chart: Chart) -> None:
    """Each series on top of those before it. What is below zero is stacked downwards."""
    above = below = np.zeros(len(chart.x))
    for index, (name, values) in enumerate(chart.series.items()):
        top = above + np.fmax(_numbers(values), 0)
        bottom = below + np.fmin(_numbers(values), 0)
        axes.fill_between(chart.x, above, top, label=name, color=_colour(index), linewidth=0)
        axes.fill_between(chart.x, below, bottom, color=_colour(index), linewidth=0)
        above, below = top, bottom


def _fan(axes: Any, chart: Chart) -> None:
    """A band between each pair of quantiles, darker towards the middle, and a line for one that is left over."""
    quantiles = [(name, _numbers(values)) for name, values in chart.series.items()]
    while len(quantiles) > 1:
        low_name, low = quantiles.pop(0)
        high_name, high = quantiles.pop()
        shade = min(0.2 + 0.15 * len(axes.collections), 1)
        label = f"{low_name} to {high_name}"
        axes.fill_between(chart.x, low, high, color=COLOURS[0], alpha=shade, linewidth=0, label=label)
    if quantiles:
        name, middle = quantiles[0]
        axes.plot(chart.x, middle, color=COLOURS[0], label=name)


def _lines(axes: Any, chart: Chart) -> None:
    """A line for each series, drawn straight across any gap in it."""
    marker = "o" if len(chart.x) <= 8 else None
    for index, (name, values) in enumerate(chart.series.items()):
        y = _numbers(values)
        known = np.isfinite(y)
        axes.plot(np.asarray(chart.x)[known], y[known], label=name, color=_colour(index), marker=marker, markersize=3)


def _over_x(axes: Any, chart: Chart) -> None:
    """Draw a chart whose ``x`` runs across the page."""
    if chart.kind == "stack":
        _stack(axes, chart)
    elif chart.kind == "fan":
        _fan(axes, chart)
    else:
        _lines(axes, chart)
    for index, (name, values) in enumerate(chart.overlay.items()):
        look: dict[str, Any] = {}
        if chart.kind == "lines":
            look = {"linestyle": "none", "marker": _MARKERS[index % len(_MARKERS)], "markersize": 4.5}
        elif chart.kind == "fan":
            look = {"linestyle": "--"}
        axes.plot(chart.x, _numbers(values), label=name, color="black", linewidth=1, **look)
    if len(chart.x) and isinstance(chart.x[0], str):
        axes.tick_params(axis="x", labelrotation=60 if len(chart.x) > 8 else 0)
    elif len(chart.x) <= 8:
        axes.set_xticks(chart.x)
    else:
        axes.locator_params(axis="x", integer=True, steps=[1, 2, 5, 10])
    if chart.kind != "lines":
        axes.margins(x=0)
    axes.set(xlabel=chart.x_label, ylabel=chart.y_label)
    axes.yaxis.set_major_formatter(_tick)
    axes.grid(axis="y")


def _bars(axes: Any, middles: Any, lengths: Any, thickness: float, name: str, colour: str) -> None:
    """Level bars, as one collection. ``barh`` makes an object of each, which takes as long as the rest of the chart."""
    corners = []
    for middle, length in zip(middles, lengths, strict=True):
        if math.isfinite(length):
            low, high = middle - thickness / 2, middle + thickness / 2
            corners.append([(0, low), (length, low), (length, high), (0, high)])
    collections = optional("matplotlib.collections", "plot")
    bars = collections.PolyCollection(corners, label=name, facecolor=colour, linewidth=0)
    bars.sticky_edges.x.append(0)
    axes.add_collection(bars)
    axes.autoscale_view()


def _sideways(axes: Any, chart: Chart) -> None:
    """Draw a pyramid or bars, whose ``x`` runs up or down the page."""
    places = np.arange(len(chart.x))
    if chart.kind == "pyramid":
        for side, colour, (name, values) in zip((-1, 1), COLOURS, chart.series.items(), strict=False):
            _bars(axes, places, side * _numbers(values), 0.9, name, colour)
        for side, (name, values) in zip((-1, 1), chart.overlay.items(), strict=False):
            edges = np.arange(len(places) + 1) - 0.5
            label = name if side < 0 else None  # the two sides share one entry in the legend
            axes.stairs(side * _numbers(values), edges, orientation="horizontal", color="black", label=label)
        reach = max(map(abs, axes.get_xlim()))
        axes.set_xlim(-reach, reach)
        axes.xaxis.set_major_formatter(lambda value, _: _tick(abs(value)))
    else:
        height = 0.8 / len(chart.series)
        for index, (name, values) in enumerate(chart.series.items()):
            middle = places - 0.4 + height * (index + 0.5)
            _bars(axes, middle, _numbers(values), height, name, _colour(index))
        axes.invert_yaxis()
        axes.xaxis.set_major_formatter(_tick)
    axes.set_yticks(places, [str(name) for name in chart.x])
    axes.locator_params(axis="x", nbins=6)
    axes.margins(y=0.01)
    axes.set(xlabel=chart.y_label, ylabel=chart.x_label)
    axes.grid(axis="x")


def _height(charts: Sequence[Chart]) -> float:
    """Of a panel, in inches."""
    return max(3.7, *(0.24 * len(chart.x) + 1.2 for chart in charts if chart.kind == "bars"), 0)


def _fill(axes: Any, chart: Chart) -> None:
    if chart.kind in ("pyramid", "bars"):
        _sideways(axes, chart)
    else:
        _over_x(axes, chart)
    axes.set_title(chart.title, wrap=True, y=1)  # given its height, it is not measured against every tick


def _widest(texts: Iterable[object]) -> float:
    """About how many inches the longest of some labels takes."""
    return _LETTER * max((len(str(text)) for text in texts), default=0)


def draw_for_page(chart: Chart) -> bytes:
    """One chart as SVG, with margins that are reckoned from the length of its labels.

    A page has dozens of charts, and measuring every label, as ``draw`` does, would double their time.
    """
    matplotlib = optional("matplotlib", "plot")
    figures = optional("matplotlib.figure", "plot")
    with matplotlib.rc_context(_STYLE):
        figure = figures.Figure()
        axes = figure.add_axes((0, 0, 1, 1))
        _fill(axes, chart)

        # All in inches: the room for each axis's numbers or names, then for its label, and for the legend below.
        y_ticks = _widest(map(_tick, axes.yaxis.get_majorticklocs()))
        x_ticks = _LINE
        if chart.kind in ("pyramid", "bars"):
            y_ticks = _widest(chart.x)
        elif len(chart.x) > 8 and isinstance(chart.x[0], str):  # they are slanted
            x_ticks = _widest(chart.x)
        left = y_ticks + 2 * _LINE
        width = max(_PAGE_WIDTH - left - 2 * _LINE, _PAGE_WIDTH / 2)
        height = min(_height([chart]), 12) - 1
        bottom = x_ticks + 2 * _LINE
        top = _LINE * (1 + math.ceil(1.2 * _widest([chart.title]) / width))  # the title's letters are larger
        _, names = axes.get_legend_handles_labels()
        if len(chart.series) + len(chart.overlay) > 1:
            columns = min(max(int(_PAGE_WIDTH / (_widest(names) + 3 * _LINE)), 1), 3)
            bottom += _LINE * math.ceil(len(names) / columns)
            figure.legend(loc="lower center", ncols=columns, borderaxespad=0)

        across = left + width + 2 * _LINE
        down = bottom + height + top
        figure.set_size_inches(across, down)
        axes.set_position((left / across, bottom / down, width / across, height / down))
        axes.xaxis.set_label_coords(0.5, -(x_ticks + _LINE / 2) / height)
        axes.yaxis.set_label_coords(-(y_ticks + _LINE * 2 / 3) / width, 0.5)
        image = io.BytesIO()
        figure.savefig(image, format="svg", metadata=_UNDATED["svg"])
    return image.getvalue()


def draw(charts: Sequence[Chart], format: str, title: str = "", footnote: str = "") -> bytes:
    """A figure with a panel for each chart, as PNG, SVG or PDF."""
    if not charts:
        raise InputError("there is nothing to plot: this result has no charts")
    matplotlib = optional("matplotlib", "plot")
    figures = optional("matplotlib.figure", "plot")
    across = min(len(charts), 2)
    down = math.ceil(len(charts) / across)
    height = _height(charts)
    with matplotlib.rc_context(_STYLE):
        figure = figures.Figure(figsize=(6.0 * across, min(height, 12) * down + 0.3), layout="constrained")
        for index, chart in enumerate(charts, 1):
            axes = figure.add_subplot(down, across, index)
            _fill(axes, chart)
            if len(chart.series) + len(chart.overlay) > 1:
                axes.legend(loc="upper left", bbox_to_anchor=(0, -0.16 * 3.7 / height), ncols=3, borderaxespad=0)
        if title:
            figure.suptitle(title, fontsize=11, wrap=True)
        if footnote:
            figure.supxlabel(footnote, fontsize=7.5, color="#555555", wrap=True)
        image = io.BytesIO()
        figure.savefig(image, format=format, dpi=120, metadata=_UNDATED[format])
    return image.getvalue()
