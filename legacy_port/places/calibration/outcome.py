"""What a calibration gives back."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.core.display import as_html, as_text
from legacy_port.programs.core.result import Result
from legacy_port.programs.core.summary import Part, lay_out

OURS = "This calibration is ours and not the report's. Its values are estimates."


class Compared(NamedTuple):
    """An observed figure, beside the run's without the estimates and with them."""

    variable: str
    year: int
    observed: float
    before: float
    after: float


class Calibration:
    """Estimated parameters, and how near they bring a run. ``legacy_port.calibrate`` makes one.

    ``print`` shows it as the command does.

    Attributes
    ----------
    values
        The estimates by name. A fit has a number for each entry of ``vary``; one that multiplies is ``NAME scale``.
    namelist, command
        The text of the namelist, and the command line that runs it.
    comparison
        Named tuples ``(variable, year, observed, before, after)``, with years as ``--csv`` counts them.
    result
        The run that the namelist gives.
    undetermined
        Tuples of the names that the observations do not settle: one alone, or several that they cannot tell apart.
    warnings, notes
        As for a ``Result``.

    Examples
    --------
    >>> started = legacy_port.calibrate("scimp", employed=1800, labour_force=2000)
    >>> started.values["U0"].item(), round(started.result["TE"].sel(year=1))
    (0.1, 1800)
    """

    def __init__(
        self,
        values: Mapping[str, Any],
        namelist: str,
        command: str,
        comparison: Sequence[Compared],
        result: Result,
        parts: Sequence[Part],
        log: Log,
        undetermined: Sequence[tuple[str, ...]] = (),
    ) -> None:
        self.values = dict(values)
        self.namelist = namelist
        self.command = command
        self.comparison = tuple(comparison)
        self.result = result
        self.undetermined = tuple(undetermined)
        self.warnings = log.texts("warning")
        self.notes = log.texts("note")
        self._parts = [OURS, *parts]

    def __str__(self) -> str:
        return lay_out(self._parts)

    def __repr__(self) -> str:
        return as_text(self._heading(), [f"estimated: {', '.join(self.values)}"])

    def _repr_html_(self) -> str:
        return as_html(self._heading(), [*self._parts, *(f"Warning: {warning}" for warning in self.warnings)])

    def _heading(self) -> str:
        return f"Calibration of {self.result.program}: {len(self.warnings)} warnings"


def percent_off(value: float, wanted: float) -> str:
    """How far a figure is from the one that is wanted: ``+1.2%``. Nothing, if that is 0."""
    if abs(wanted) < 1e-6:
        return ""
    share = (value - wanted) / abs(wanted)
    if not abs(share) < 1e3:
        return "far"
    return f"{share:+z.1%}"
