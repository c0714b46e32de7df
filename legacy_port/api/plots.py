"""Drawing a result or a sweep."""

from legacy_port.arguments import ArgumentKind, checked, require
from legacy_port.cardio.files import FilePath, guard, write_files
from legacy_port.programs.core.result import Result, inputs_of
from legacy_port.report.figure import result_figure
from legacy_port.sweeps.outcome import Sweep, plan_of

_DRAWABLE = ArgumentKind("what run or sweep returns", lambda result: isinstance(result, Result | Sweep))


@checked
def plot(result: Result | Sweep, path: FilePath) -> None:
    """Draw what ``--plot`` draws. It needs the ``plot`` extra.

    Parameters
    ----------
    result
        A ``Result`` or a ``Sweep``.
    path
        The file to write. Its extension is ``.png``, ``.svg`` or ``.pdf``.

    Examples
    --------
    >>> legacy_port.plot(legacy_port.run("scimp"), "nome.svg")
    """
    require("result", result, _DRAWABLE)
    if isinstance(result, Sweep):
        guard([path], plan_of(result).files)
    else:
        guard([path], inputs_of(result))
    write_files({path: result_figure(result, path)})
