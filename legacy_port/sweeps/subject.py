"""A program with its inputs read, ready for many runs: what a sweep and a prepared model have in common."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from legacy_port.arrays import Floats, Integers
from legacy_port.cardio.diagnostics import Log, suggestion
from legacy_port.cardio.files import STANDARD
from legacy_port.errors import InputError
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.runner import Request, open_deck, prepare
from legacy_port.sweeps.targets import Targets


class Subject:
    """What is to be run many times. ``request`` asks for its ordinary run."""

    def __init__(self, program: Program[Any], request: Request, log: Log) -> None:
        for name in request.outputs(program):
            raise InputError(f"{name} writes a file of one run, and cannot be given for many")
        if request.source == STANDARD:  # it can be read only once
            request = replace(request, source=open_deck(program, request, log))
        self.program = program
        self.request = request
        self.inputs, context = prepare(program, request, log)
        self.batch = program.batch(self.inputs, context)
        self.targets = Targets(program.parameters(self.inputs), self.batch.vector, self.batch.fixed)

    def kept(self, names: Sequence[str]) -> list[str]:
        """The variables that ``--keep`` names, as the program spells them."""
        known = {name.casefold(): name for name in self.batch.outputs}
        kept = []
        for text in names or [self.batch.default]:
            for name in map(str.strip, text.split(",")):
                if name.casefold() not in known:
                    hint = suggestion(name, self.batch.outputs)
                    raise InputError(f"only variables that have one number a year are kept, and {name} is none{hint}")
                kept.append(known[name.casefold()])
        return list(dict.fromkeys(kept))

    def objections(self, places: Integers, values: Floats) -> list[str]:
        """What the program's own check of its inputs says of a run that has these values, such as a wrong sum."""
        vector = self.batch.vector
        log = Log("warn")
        saved = vector[places]
        vector[places] = values
        try:
            with np.errstate(all="ignore"):
                self.program.check(self.inputs, log)
        except InputError as refusal:
            log.warn(str(refusal))
        finally:
            vector[places] = saved
        return list(log.texts("warning"))

    def refuse_if_changed(self) -> None:
        """Read the request's files again, and refuse if they no longer hold what they did."""
        again = Subject(self.program, self.request, Log())
        if not np.array_equal(again.batch.vector, self.batch.vector, equal_nan=True):
            raise InputError("the deck, tables or namelists have changed since the sweep, so no run can be replayed")
