"""A run's figure."""

from legacy_port.cardio.files import FilePath
from legacy_port.programs import get_program
from legacy_port.programs.core.result import Result, output_of
from legacy_port.report.plots import draw, image_format


def result_figure(result: Result, path: FilePath) -> bytes:
    """The charts of a result in the format that ``path`` asks for, with its notes underneath."""
    title = f"{result.program}: {get_program(result.program).title}"
    return draw(output_of(result).charts, image_format(path), title, " ".join(result.notes[:3]))
