"""Finding a parameter's elements in a batch's vector of inputs."""

from collections.abc import Mapping, Sequence

import numpy as np

from legacy_port.arrays import Floats, Integers
from legacy_port.cardio.diagnostics import Place, refusal
from legacy_port.cardio.namelist import TARGET
from legacy_port.programs.core.parameters import Parameter, find_parameter


class Targets:
    """Where in a batch's vector each parameter's elements are."""

    def __init__(self, parameters: Mapping[str, Parameter], vector: Floats, fixed: Sequence[str] = ()) -> None:
        self.parameters = parameters
        saved = vector.copy()
        vector[:] = np.arange(len(vector))  # the parameters are views, so each now shows its own places
        self._places = {
            name: parameter.values.ravel(order="F").astype(np.int64)
            for name, parameter in parameters.items()
            if name not in fixed and np.shares_memory(parameter.values, vector)
        }
        vector[:] = saved
        self.elements: dict[int, tuple[Parameter, int]] = {}
        """The parameter and storage place behind each place that has been asked for."""

    def places(self, target: str, place: Place) -> Integers:
        """The places of ``NAME`` or ``NAME(subscripts)``."""
        found = TARGET.fullmatch(target.strip())
        if not found:
            raise refusal(f"{target!r} is not a name, such as P1 or MR(4,1,1)", place)
        parameter = find_parameter(self.parameters, found[1], place)
        if found[1].upper() not in self._places:
            raise refusal(f"{found[1]} cannot change from run to run; give it with --set", place)
        chosen = parameter.select(found[2], place).ravel(order="F")
        places: Integers = self._places[found[1].upper()][chosen]
        for at, index in zip(places.tolist(), chosen.tolist(), strict=True):
            self.elements[at] = parameter, index
        return places
