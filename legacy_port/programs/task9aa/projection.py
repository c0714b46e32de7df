"""Running the kernel, once or many times, and saying what went wrong."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from legacy_port.arrays import Flags, Floats
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.core.batch import DIVIDED, NEGATIVE, RESIDUE, Batch, Driver
from legacy_port.programs.core.block import aligned_zeros
from legacy_port.programs.core.cohorts import AGES, COHORTS, RACES, SEXES
from legacy_port.programs.core.context import Context, fix_name
from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.task9aa import kernel
from legacy_port.programs.task9aa.coefficients import CYCLE, RATES
from legacy_port.programs.task9aa.inputs import WHOLE_NUMBERS, Inputs, split
from legacy_port.programs.task9aa.kernel import Fix
from legacy_port.programs.task9aa.variables import BY_COHORT, SINGLE, STATE, WORDS

Variables = Mapping[str, LabelledArray]

_WHOLE_STATE = ("*",) * STATE.size
"""In place of the names of variables to keep: every word of ``STATE``."""


class _WayBelowZero(NamedTuple):
    """The equation in which a kind of people can go below zero, and the fix that prevents it."""

    equation: str
    fix: Fix | None


# Every other cohort is a sum of these.
_CAN_BE_NEGATIVE = {
    "POP": _WayBelowZero("B.4", None),
    "CIMG": _WayBelowZero("D.17", Fix.ENCLAVE_EXCESS),
    "OIMGW": _WayBelowZero("O.12", Fix.ABSENT_LEAVERS),
    "OSPIMG": _WayBelowZero("O.14", Fix.ABSENT_LEAVERS),
    "ODPIMG": _WayBelowZero("O.18", Fix.ABSENT_LEAVERS),
    "SOIMGW": _WayBelowZero("O.30", Fix.ABSENT_LEAVERS),
    "SOSPIM": _WayBelowZero("O.29-O.35", Fix.ABSENT_LEAVERS),
    "SODPIM": _WayBelowZero("O.29-O.35", Fix.ABSENT_LEAVERS),
}


def _arguments(fixes: Flags, shape: kernel.Shape, vector: Floats, keep: Sequence[str], jit: bool) -> tuple[Any, ...]:
    """What the kernel works on: views of the inputs, and a run's working arrays, which are all allocated here."""
    rates, schedule = split(vector)
    words = aligned_zeros(STATE.size) if jit else np.full_like(vector, 0.0, shape=STATE.size)
    if keep is _WHOLE_STATE:
        kept = np.arange(STATE.size)
    else:
        kept = np.array([WORDS[name] for name in keep], dtype=np.int64)
    memory = kernel.Memory(
        c=RATES.named(rates, jit=jit),
        schedule=CYCLE.named(schedule, jit=jit),
        now=STATE.named(words, jit=jit),
        words=words,
        kept=kept,
        fixes=fixes,
    )
    return memory, shape


def _shape(inputs: Inputs) -> kernel.Shape:
    """The cohorts that AL, SL and RL leave in."""
    ages = inputs.whole("AL")
    sexes = inputs.whole("SL")
    races = inputs.whole("RL")
    if (ages, sexes, races) == COHORTS:
        return kernel.EVERYONE
    cohorts = np.arange(np.prod(COHORTS)).reshape(COHORTS)[:ages, :sexes, :races]
    return kernel.Included(ages, sexes, races, groups=cohorts[0].flatten(), cohorts=cohorts.flatten())


def batch(inputs: Inputs, context: Context) -> Batch:
    """Get ready to run all the cycles, once or many times."""
    shape = _shape(inputs)
    calendar = inputs.calendar
    return Batch(
        vector=inputs.vector,
        years=range(1, inputs.whole("TL") + 1),
        calendar=calendar[1:] if calendar else None,
        outputs=SINGLE,
        default="TTPOP",
        kernel=kernel.run_many,
        arguments=functools.partial(_arguments, context.flags(Fix), shape),
        troubles={DIVIDED: kernel.OVERFLOWED, NEGATIVE: kernel.BELOW_ZERO, RESIDUE: kernel.ON_RESIDUE},
        fixed=tuple(WHOLE_NUMBERS),
    )


def project(inputs: Inputs, context: Context) -> dict[str, LabelledArray]:
    """Every variable at the end of each cycle. It warns of negative people, and of results that turn on rounding."""
    nowhere = np.empty(0, dtype=np.int64)
    driver = Driver(batch(inputs, context), nowhere, _WHOLE_STATE, jit=context.jit, recorder=context.recorder)
    out, _ = driver.run(np.empty((1, 0)))
    history = out[0].T

    cycles: dict[str, Sequence[Label]] = {"year": range(1, len(history) + 1)}
    cohorts: dict[str, Sequence[Label]] = {**cycles, "age": AGES, "sex": SEXES, "race": RACES}
    variables = {}
    for name, field in SINGLE.items():
        variables[name] = LabelledArray(history[:, WORDS[name]], cycles, field)
    for name, field in BY_COHORT.items():
        variables[name] = LabelledArray(STATE.view(history, name), cohorts, field)

    _warn_of_negative_cohorts(variables, context)
    _warn_of_negative_totals(variables, context)
    _warn_of_residue(STATE.view(history, "AT_STAKE"), variables, context.log)
    return variables


def _again(periods: Sequence[int]) -> str:
    """The end of a warning that has named the first of these periods."""
    later = len(periods) - 1
    if later == 0:
        return ""
    if later == 1:
        return "; again in 1 later period"
    return f"; again in {later} later periods"


def _advice(fix: Fix | None, context: Context) -> str:
    if fix is None or context.mends(fix):
        return ""
    return f"; see --fix {fix_name(fix)}"


def _warn_of_negative_cohorts(variables: Variables, context: Context) -> None:
    """One warning for each kind of people that has a cohort below zero, naming the worst in the first such cycle."""
    for name, source in _CAN_BE_NEGATIVE.items():
        cycles = np.flatnonzero((variables[name] < -kernel.ROUNDING).any(axis=(1, 2, 3))).tolist()
        if not cycles:
            continue
        cohorts = variables[name][cycles[0]]
        age, sex, race = np.unravel_index(np.nanargmin(cohorts), COHORTS)
        cohort = f"{name}({age + 1},{sex + 1},{race + 1}), {RACES[race]} {SEXES[sex]}s from age {AGES[age]}"
        context.log.warn(
            f"negative cohort in equation {source.equation}, period {cycles[0] + 1}: {cohort}, "
            f"is {cohorts[age, sex, race]:.4g}{_again(cycles)}{_advice(source.fix, context)}"
        )


def _warn_of_negative_totals(variables: Variables, context: Context) -> None:
    """An enclave can take these below zero while every cohort stays above it."""
    sources = {"RIMGW": _WayBelowZero("D.5", Fix.ENCLAVE_EXCESS), "SCOND": _WayBelowZero("D.12", Fix.ENCLAVE_TWICE)}
    for name, source in sources.items():
        cycles = np.flatnonzero(variables[name] < -kernel.ROUNDING).tolist()
        if cycles:
            context.log.warn(
                f"negative total in equation {source.equation}, period {cycles[0] + 1}: {name}, "
                f"{SINGLE[name].meaning}, is {variables[name][cycles[0]]:.4g}"
                f"{_again(cycles)}{_advice(source.fix, context)}"
            )


def _warn_of_residue(at_stake: Floats, variables: Variables, log: Log) -> None:
    cycles = np.flatnonzero(at_stake > 0).tolist()
    if cycles:
        first = cycles[0]
        log.warn(
            f"the result can turn on rounding residue in equation O.4 (lines 5280-5300), after period {first + 1}: "
            f"the shares ALPHA and BETA are {variables['ALPHA'][first]:.4g} and {variables['BETA'][first]:.4g}, "
            f"for a change NOIMGW of {variables['NOIMGW'][first]:.4g}, so the jobs of {at_stake[first]:,.0f} migrant "
            f"workers are at stake{_again(cycles)}; see --fix {fix_name(Fix.STAYERS_SKILLS)}"
        )


def overflow(variables: Variables) -> list[str]:
    """Why the run has no total from some cycle on, if it has none."""
    lost = np.flatnonzero(~np.isfinite(variables["TTPOP"]))
    if lost.size == 0:
        return []
    return [f"overflow before equation T.3, period {lost[0] + 1}: TTPOP is no number"]
