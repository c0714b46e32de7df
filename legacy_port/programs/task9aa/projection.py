"""Running the kernel, once or many times, and saying what went wrong."""

import functools
from collections.abc import Mapping, Sequence

import numpy as np

from legacy_port.arrays import Flags, Floats, Integers
from legacy_port.cardio.diagnostics import Log
from legacy_port.errors import InputError
from legacy_port.programs.core.batch import DIVIDED, NEGATIVE, Batch
from legacy_port.programs.core.cohorts import AGES, COHORTS, RACES, SEXES
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.jit import jitted
from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.task9aa import kernel
from legacy_port.programs.task9aa.coefficients import CYCLE, RATES, STARTING_MIGRANTS
from legacy_port.programs.task9aa.faults import IN_KERNEL
from legacy_port.programs.task9aa.inputs import WHOLE_NUMBERS, Inputs, split
from legacy_port.programs.task9aa.variables import BY_COHORT, SINGLE, STATE

# The cohorts that can go below zero, and where. Every other one is a sum of these.
_EQUATIONS = {
    "POP": "B.4",
    "CIMG": "D.17",
    "OIMGW": "O.12",
    "OSPIMG": "O.14",
    "ODPIMG": "O.18",
    "SOIMGW": "O.30",
    "SOSPIM": "O.29-O.35",
    "SODPIM": "O.29-O.35",
}
_WORDS = {name: word for word, name in enumerate(SINGLE)}


def _run(
    fixes: Flags, vector: Floats, places: Integers, values: Floats, kept: Integers, jit: bool
) -> tuple[Floats, Flags]:
    vector = vector.copy()
    rates, schedule = split(vector)
    cycles, ages, sexes, races = (int(RATES.view(rates, name)) for name in ("TL", "AL", "SL", "RL"))
    cells = np.arange(np.prod(COHORTS)).reshape(COHORTS)[:ages, :sexes, :races].flatten()
    words = np.zeros(STATE.size)
    out, troubles = np.empty((len(values), len(kept), cycles)), np.empty((len(values), 2), dtype=np.bool_)
    named = RATES.named(rates, jit=jit), CYCLE.named(schedule, jit=jit), STATE.named(words, jit=jit)
    run_many = jitted(kernel.run_many) if jit else kernel.run_many
    run_many(vector, places, values, *named, words, cells, kept, fixes, out, troubles)
    return out, troubles


def project(inputs: Inputs, context: Context) -> dict[str, LabelledArray]:
    """Every variable at the end of each cycle."""
    nowhere, once, every = np.empty(0, dtype=np.int64), np.empty((1, 0)), np.arange(STATE.size)
    out, _ = _run(context.flags(IN_KERNEL), inputs.vector, nowhere, once, every, context.jit)
    history = out[0].T
    cycles: dict[str, Sequence[Label]] = {"year": range(1, len(history) + 1)}
    cohorts: dict[str, Sequence[Label]] = {**cycles, "age": AGES, "sex": SEXES, "race": RACES}
    found = {name: LabelledArray(history[:, _WORDS[name]], cycles, field) for name, field in SINGLE.items()}
    return found | {name: LabelledArray(STATE.view(history, name), cohorts, f) for name, f in BY_COHORT.items()}


def warn_of_negatives(variables: Mapping[str, LabelledArray], fixes: frozenset[str], log: Log) -> None:
    """One warning for each kind of people that has a cohort below zero, naming the worst in the first such cycle."""
    for name, equation in _EQUATIONS.items():
        cycles = np.flatnonzero((variables[name] < kernel.RESIDUE).any(axis=(1, 2, 3)))
        if cycles.size:
            cohorts = variables[name][cycles[0]]
            age, sex, race = np.unravel_index(np.nanargmin(cohorts), COHORTS)
            later = f"; again in {cycles.size - 1} later period{'s' * (cycles.size > 2)}" * (cycles.size > 1)
            cohort = f"{name}({age + 1},{sex + 1},{race + 1}), {RACES[race]} {SEXES[sex]}s from age {AGES[age]}"
            size = cohorts[age, sex, race]
            cause = f"negative cohort in equation {equation}, period {cycles[0] + 1}: {cohort}, is {size:.4g}{later}"
            mendable = name in STARTING_MIGRANTS and "absent-leavers" not in fixes
            log.warn(cause + "; see --fix absent-leavers" * mendable)


def overflow(variables: Mapping[str, LabelledArray]) -> list[str]:
    """Why the run has no total from some cycle on, if it has none."""
    lost = np.flatnonzero(~np.isfinite(variables["TTPOP"]))
    return [f"overflow before equation T.3, period {cycle + 1}: TTPOP is no number" for cycle in lost[:1]]


def batch(inputs: Inputs, context: Context) -> Batch:
    """Get ready to run all the cycles many times."""
    calendar = inputs.calendar
    return Batch(
        vector=inputs.vector,
        years=range(1, inputs.whole("TL") + 1),
        calendar=calendar and calendar[1:],
        outputs=SINGLE,
        default="TTPOP",
        run=functools.partial(_run_variants, context.flags(IN_KERNEL)),
    )


def _run_variants(
    fixes: Flags, vector: Floats, places: Integers, values: Floats, keep: Sequence[str], jit: bool
) -> tuple[Floats, Integers]:
    for name in WHOLE_NUMBERS:
        if RATES.spans[name].start in places:
            raise InputError(f"{name} must be the same in every run of a sweep; give it with --set")
    with np.errstate(all="ignore"):
        out, troubles = _run(fixes, vector, places, values, np.array([_WORDS[name] for name in keep]), jit)
    return out, DIVIDED * troubles[:, 0] + NEGATIVE * troubles[:, 1]
