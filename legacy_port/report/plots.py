"""Drawing a program's charts with matplotlib, which is imported only here and only when needed."""

import io
import math
from collections.abc import Sequence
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
_UNDATED: dict[str, dict[str, None]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


def image_format(path: FilePath) -> str:
    """The format that a file's extension asks for. It also checks that matplotlib is there."""
    extension = Path(path).suffix.lower().lstrip(".")
    if extension not in _UNDATED:
        raise InputError(f"{path}: a plot's name must end in .png, .svg or .pdf")
    optional("matplotlib", "plot")
    return extension


def _numbers(values: Any) -> Any:
    array = np.asarray(values, dtype=float)
    return np.where(np.abs(array) < 1e90, array, np.nan)  # the 1620's x/0 is .99999999E+99


def _tick(value: float, _: Any = None) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def _over_x(axes: Any, chart: Chart) -> None:
    series = {name: _numbers(values) for name, values in chart.series.items()}
    if chart.kind == "stack":
        above, below = np.zeros(len(chart.x)), np.zeros(len(chart.x))
        for index, (name, values) in enumerate(series.items()):
            up, down, colour = np.fmax(values, 0), np.fmin(values, 0), COLOURS[index % len(COLOURS)]
            axes.fill_between(chart.x, above, above + up, label=name, color=colour, linewidth=0)
            axes.fill_between(chart.x, below, below + down, color=colour, linewidth=0)
            above, below = above + up, below + down
    elif chart.kind == "fan":
        bands = list(series.items())
        for (low_name, low), (high_name, high) in zip(bands[: len(bands) // 2], bands[::-1], strict=False):
            label, shade = f"{low_name} to {high_name}", 0.2 + 0.15 * len(axes.collections)
            axes.fill_between(chart.x, low, high, color=COLOURS[0], alpha=min(shade, 1), linewidth=0, label=label)
        if len(bands) % 2:
            axes.plot(chart.x, bands[len(bands) // 2][1], color=COLOURS[0], label=bands[len(bands) // 2][0])
    else:
        for index, (name, values) in enumerate(series.items()):
            marker = "o" if len(chart.x) <= 8 else None
            known = np.isfinite(values)
            x, colour = np.asarray(chart.x)[known], COLOURS[index % len(COLOURS)]
            axes.plot(x, values[known], label=name, color=colour, marker=marker, markersize=3)
    for index, (name, values) in enumerate(chart.overlay.items()):
        look = {"linestyle": "none", "marker": "Dos^"[index % 4], "markersize": 4.5} if chart.kind == "lines" else {}
        dashes = {"linestyle": "--"} if chart.kind == "fan" else {}
        axes.plot(chart.x, _numbers(values), label=name, color="black", linewidth=1, **look, **dashes)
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


def _sideways(axes: Any, chart: Chart) -> None:
    places = np.arange(len(chart.x))
    if chart.kind == "pyramid":
        for side, colour, (name, values) in zip((-1, 1), COLOURS, chart.series.items(), strict=False):
            axes.barh(places, side * _numbers(values), 0.9, label=name, color=colour)
        for side, (name, values) in zip((-1, 1), chart.overlay.items(), strict=False):
            edges, label = np.arange(len(places) + 1) - 0.5, name if side < 0 else None
            axes.stairs(side * _numbers(values), edges, orientation="horizontal", color="black", label=label)
        reach = max(map(abs, axes.get_xlim()))
        axes.set_xlim(-reach, reach)
        axes.xaxis.set_major_formatter(lambda value, _: _tick(abs(value)))
    else:
        height = 0.8 / len(chart.series)
        for index, (name, values) in enumerate(chart.series.items()):
            middle = places - 0.4 + height * (index + 0.5)
            axes.barh(middle, _numbers(values), height, label=name, color=COLOURS[index % len(COLOURS)])
        axes.invert_yaxis()
        axes.xaxis.set_major_formatter(_tick)
    axes.set_yticks(places, [str(name) for name in chart.x])
    axes.locator_params(axis="x", nbins=6)
    axes.margins(y=0.01)
    axes.set(xlabel=chart.y_label, ylabel=chart.x_label)
    axes.grid(axis="x")


def draw(charts: Sequence[Chart], format: str, title: str = "", footnote: str = "") -> bytes:
    """A figure with a panel for each chart, as PNG, SVG or PDF."""
    if not charts:
        raise InputError("there is nothing to plot: this result has no charts")
    matplotlib, figures = optional("matplotlib", "plot"), optional("matplotlib.figure", "plot")
    across = min(len(charts), 2)
    down = math.ceil(len(charts) / across)
    height = max(3.7, *(0.24 * len(chart.x) + 1.2 for chart in charts if chart.kind == "bars"), 0)
    with matplotlib.rc_context(_STYLE):
        figure = figures.Figure(figsize=(6.0 * across, min(height, 12) * down + 0.3), layout="constrained")
        for index, chart in enumerate(charts, 1):
            axes = figure.add_subplot(down, across, index)
            (_sideways if chart.kind in ("pyramid", "bars") else _over_x)(axes, chart)
            axes.set_title(chart.title, wrap=True)
            entries = len(chart.series) + len(chart.overlay)
            if entries > 1:
                axes.legend(loc="upper left", bbox_to_anchor=(0, -0.16 * 3.7 / height), ncols=3, borderaxespad=0)
        if title:
            figure.suptitle(title, fontsize=11, wrap=True)
        if footnote:
            figure.supxlabel(footnote, fontsize=7.5, color="#555555", wrap=True)
        image = io.BytesIO()
        figure.savefig(image, format=format, dpi=120, metadata=_UNDATED[format])
    return image.getvalue()
