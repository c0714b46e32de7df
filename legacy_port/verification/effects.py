"""What each fault of a program does to its headline figures, found by running it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.core.context import Fault
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.result import Result, output_of
from legacy_port.programs.core.runner import Request, run_program

ALL = Fault("all", "", "Every fix together, except any that is marked as not part of it.")


@dataclass(frozen=True)
class Effect:
    """A fault, and the run with that one fault mended."""

    fault: Fault
    headline: Mapping[str, float]
    changed: int
    """How many values of the whole result change."""
    printout_changes: bool
    """No value changes, but what is printed or punched does."""
    unfinished: bool


def values_changed(first: Result, second: Result) -> int:
    """How many values differ by more than rounding, or are in only one of two results."""
    count = 0
    for name in {*first, *second}:
        if name in first and name in second and first[name].coords == second[name].coords:
            ours = first[name][...]
            theirs = second[name][...]
            if ours.tobytes() == theirs.tobytes():  # as most variables are, and much sooner seen
                continue
        else:
            cells = [dict(result[name].cells()) if name in result else {} for result in (first, second)]
            keys = list(cells[0] | cells[1])
            ours, theirs = ([side.get(key, np.nan) for key in keys] for side in cells)
        count += int(np.count_nonzero(~np.isclose(ours, theirs, rtol=1e-12, atol=1e-12, equal_nan=True)))
    return count


def fault_effects(program: Program[Any], request: Request, log: Log) -> tuple[Result, list[Effect]]:
    """The run that a request asks for, and the effect of each fix on it."""
    base = run_program(program, request, log)
    effects = []
    faults = list(program.faults)
    if len(faults) > 1:
        faults.append(ALL)
    for fault in faults:
        mended = run_program(program, replace(request, fix=[*request.fix, fault.name]))
        changed = values_changed(base, mended)
        printed = not changed and (mended.printout, mended.punched) != (base.printout, base.punched)
        unfinished = bool(output_of(mended).unfinished)
        effects.append(Effect(fault, program.headline(mended), changed, printed, unfinished))
    return base, effects
