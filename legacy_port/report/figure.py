"""The figure of a run or of a sweep."""

from legacy_port.cardio.files import FilePath
from legacy_port.programs.core.result import Result, output_of
from legacy_port.report.plots import draw, image_format
from legacy_port.report.sweeps import sweep_charts
from legacy_port.sweeps.outcome import Sweep


def result_figure(result: Result | Sweep, path: FilePath) -> bytes:
    """The charts in the format that ``path`` asks for, with the notes on the inputs underneath."""
    if isinstance(result, Sweep):
        charts = sweep_charts(result)
        title = f"{result.runs:,} runs"
    else:
        charts = list(output_of(result).charts)
        title = result.title
    return draw(charts, image_format(path), f"{result.program}: {title}", " ".join(result.notes[:3]))
