"""SCIMP's inputs while they are being estimated: what is the user's own, what is left from Nome, and year 1."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.namelist import REPLACES
from legacy_port.places.calibration.namelists import ESTIMATED, Paragraph, given_entries
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.runner import Request, prepare, series_sum
from legacy_port.programs.scimp.history import next_year
from legacy_port.programs.scimp.inputs import Inputs
from legacy_port.programs.scimp.kernel import Fix
from legacy_port.programs.scimp.variables import EXOGENOUS, XMISS, YEAR

_DIGITS = 6


class Town:
    """The inputs of a run, and the namelist's entries so far. ``town["MR"]`` is a parameter's present values."""

    def __init__(self, program: Program[Any], inputs: Inputs, request: Request, context: Context, log: Log) -> None:
        self._inputs = inputs
        self._flags = context.flags(Fix)
        self._parameters = inputs.parameters()
        self.nome: Mapping[str, Floats] = {
            name: parameter.values for name, parameter in prepare(program, Request(), Log())[0].parameters().items()
        }
        """The bundled study's values."""
        as_read = inputs.vector if inputs.before_settings is None else inputs.before_settings
        self._as_read = Inputs(as_read.copy(), inputs.source).parameters()
        self.is_nome = np.array_equal(self["BPOP"], self.nome["BPOP"])
        self.given = given_entries(program, inputs, request, log)
        self.estimates: list[Paragraph] = []
        self.free = {name: np.full(parameter.values.shape, True) for name, parameter in self._parameters.items()}
        """For each element, whether it may be estimated. What the user set stays as it is."""
        for entry in self.given:
            self.free[entry.parameter.field.name][entry.chosen] = False

    def __getitem__(self, name: str) -> Floats:
        return self._parameters[name].values

    def is_left_from_nome(self, name: str) -> bool:
        """Whether another place's tables still have Nome's figures for one of the ten series."""
        years = slice(1, min(len(self[name]), len(self.nome[name])))
        ours = self[name][years]
        theirs = self.nome[name][years]
        free = self.free[name][years]
        return not self.is_nome and bool(theirs[free].any()) and np.array_equal(ours[free], theirs[free])

    def try_out(self, name: str, values: ArrayLike) -> None:
        """Put values in the elements of a parameter that the user has not set."""
        np.copyto(self[name], values, where=self.free[name] & (self[name] != XMISS))

    def settle(self, name: str, values: ArrayLike, how: str, basis: str = ESTIMATED) -> None:
        """The same for good, to six digits, with an entry in the namelist."""
        rounded = np.vectorize(lambda value: float(f"{value:.{_DIGITS}g}"))(values)
        self.try_out(name, rounded)
        self.estimates = [entry for entry in self.estimates if entry.parameter is not self._parameters[name]]
        chosen = np.asarray(self.free[name] & (self[name] != XMISS))
        if name in EXOGENOUS:
            how += f" {REPLACES}{series_sum(self._as_read[name].values)}."
        if chosen.any():
            self.estimates.append(Paragraph(self._parameters[name], chosen, basis, how))

    def first_year(self, name: str) -> Floats:
        """A variable in year 1, from the kernel itself, with the inputs as they now are."""
        words = self._inputs.words
        return YEAR.view(next_year(self._inputs.rates, words[0], words[1], self._flags), name)

    def factor_for(
        self, patterns: Mapping[str, Floats], variable: str, wanted: float, cells: Any = ...
    ) -> float | None:
        """The factor on some parameters' patterns that brings a variable's sum in year 1 to what is wanted.

        The variable must be linear in them, so that two trials give the answer. None, if they do not move it.
        """
        before = {name: self[name].copy() for name in patterns}
        sums = []
        for factor in (0, 1):
            for name, pattern in patterns.items():
                self.try_out(name, factor * pattern)
            sums.append(float(self.first_year(variable)[cells].sum()))
        for name, values in before.items():
            self[name][...] = values
        if sums[0] == sums[1]:
            return None
        return (wanted - sums[0]) / (sums[1] - sums[0])

    def present(self, names: Sequence[str]) -> dict[str, Floats]:
        """A copy of some parameters' values."""
        return {name: self[name].copy() for name in names}
