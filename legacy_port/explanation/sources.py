"""Where each input came from: a card and its columns, a table's cell, a setting, or the program itself.

No reader keeps such a record, so that ordinary runs pay nothing for it. In its place the input is read a second time,
with a dye in every number (``dyes.py``).
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.deck import Deck
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.files import display_name
from legacy_port.cardio.namelist import REPLACES, Assignment
from legacy_port.explanation.dyes import DyedContext, Dyes, read_dyed
from legacy_port.explanation.numbers import Given
from legacy_port.explanation.recorder import arrays_in
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.program import Guess, Program
from legacy_port.programs.core.runner import Request, apply_settings, make_context


class Provenance(NamedTuple):
    """Where an input came from. ``place`` is given if it is one field of a file, just as it was read."""

    words: str
    file: str = ""
    place: Place | None = None
    is_default: bool = False
    is_setting: bool = False
    guess: Guess | None = None
    """For a setting whose namelist says that it is estimated."""


class Sources:
    """The sources of one run's inputs. ``values`` are its arrays of inputs, as ``arrays_in`` finds them."""

    def __init__(self, program: Program[Any], request: Request, bundled: bool, values: Sequence[Floats]) -> None:
        self._program = program
        self._values = values
        self._file = request.source.name if isinstance(request.source, Deck) else display_name(request.source or "")
        self._dyes = Dyes()
        self._settings: dict[tuple[str, int], Assignment] = {}
        """The last assignment to each parameter and position."""
        self._before_mending: list[Floats] = []
        self._dyed: list[Floats] = []
        """The arrays of ``values`` again, flat and dyed: as they were read, and after the fixes and options."""
        context = make_context(program, request, Log("collect"), bundled=bundled)
        inputs = read_dyed(program, request, context, self._dyes)
        if inputs is None:  # only the file can be named
            return
        self._before_mending = [array.flatten() for array, _ in arrays_in(inputs)]
        program.mend(inputs, DyedContext(**vars(context), dyes=self._dyes))
        self._dyed = [array.flatten() for array, _ in arrays_in(inputs)]
        self._find_settings(inputs, request, context)

    def _find_settings(self, inputs: Any, request: Request, context: Context) -> None:
        """Make each assignment on an array that holds nothing, and see which elements it fills."""
        parameters = self._program.parameters(inputs)
        for assignment in request.settings:
            name = assignment.name.upper()
            values = parameters[name].values
            before = values.copy()
            values[...] = np.nan
            apply_settings(self._program, inputs, replace(request, settings=[assignment]), context)
            for position in np.flatnonzero(~np.isnan(values.ravel(order="F"))).tolist():
                self._settings[name, position] = assignment
            values[...] = before

    def of(self, given: Given) -> Provenance:
        """Where an input came from."""
        if setting := self._settings.get((given.parameter, given.position)):
            guess = None
            if setting.basis:  # it is from calibrate
                guess = Guess(setting.name, setting.basis, setting.how.partition(REPLACES)[0].rstrip(". "))
            return Provenance(str(setting.place), setting.place.file, is_setting=True, guess=guess)
        same_shape = [len(dyed) for dyed in self._dyed] == [values.size for values in self._values]
        if not (same_shape and self._dyes.read):  # the second reading failed, so only the file can be named
            return Provenance(self._file, self._file)
        value = self._values[given.array].flat[given.index]
        dyed = self._dyed[given.array][given.index]
        if place := self._field_of(given.parameter, value, dyed):
            return Provenance(str(place), place.file, place)
        if dyed != value and not math.isnan(value):  # it has some dye in it, but is no one field
            return Provenance(f"other figures in {self._file}", self._file)
        if self._was_mended(given):
            return Provenance(f"{self._program.defaults_from}, as a fix or an option changes it")
        return Provenance(self._program.defaults_from, is_default=True)

    def _field_of(self, parameter: str, value: float, dyed: float) -> Place | None:
        """The field that an input is, just as it was read, if there is one."""
        if dyed in self._dyes.read:
            read, place = self._dyes.read[dyed]
            if math.isclose(read, value, rel_tol=1e-6, abs_tol=1e-20):  # a sum of rows holds their dyes too
                return place
        # A field that took no dye is known by its value, and by the parameter's name on its card or row.
        for place, (read, line) in self._dyes.spared.items():
            if read == value and parameter in line.upper().split():
                return place
        return None

    def _was_mended(self, given: Given) -> bool:
        """Whether a fix or an option changed an input after it was read."""
        before = self._before_mending[given.array]
        after = self._dyed[given.array]
        if len(before) != len(after):
            return True
        return bool(before[given.index] != after[given.index]) and not math.isnan(after[given.index])
