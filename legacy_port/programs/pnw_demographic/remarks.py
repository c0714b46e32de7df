"""What a user must be told about a run: negative people, more jobs than workers, a target that is missed."""

import numpy as np

from legacy_port.arrays import Flags
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.core.charts import age_names
from legacy_port.programs.pnw_demographic.history import History
from legacy_port.programs.pnw_demographic.kernel import RESIDUE
from legacy_port.programs.pnw_demographic.variables import ADULT_AGES, SIZES, STATE

_UNFILLED = 0.02
"""Migrants lag behind growing jobs, so a sound run may have this many more jobs than workers, as a share."""


def _first(flags: Flags) -> int | None:
    """The first step that has a flag."""
    if flags.any():
        return int(flags.argmax())
    return None


def _negative_cohort(history: History, log: Log, *, mended: bool) -> None:
    """Warn of the first quarter in which a cohort is below zero, and name the lowest."""
    adults = history["DLH"].reshape(len(history.rows), -1)
    cells = np.column_stack([history["DC"], adults])
    step = _first(np.asarray((cells < RESIDUE).any(axis=1)))
    if step is None:
        return
    cell = int(np.nanargmin(cells[step]))
    name = "DC"
    if cell > 0:
        age, size = divmod(cell - 1, len(SIZES))
        name = f"DLH({age + 1},{size + 1}), {SIZES[size]} aged {age_names(ADULT_AGES)[age]},"
    cause = f"negative cohort in {history.date(step)}: {name} is {cells[step, cell]:.4g}"
    cause += "; more people left it in a quarter than it held"
    if not mended:
        cause += "; --fix negative-cohorts stops at zero"
    log.warn(cause)


def _residue(history: History, log: Log) -> None:
    adults = history["DLH"].reshape(len(history.rows), -1)
    overdrawn = np.where(adults < RESIDUE, -adults, 0).sum(axis=1)
    if (step := _first(overdrawn > 0)) is not None:
        log.warn(
            f"from {history.date(step)} the result can turn on rounding residue: the equation for DLHNMR divides by "
            f"an age group's total, in which negative cells of up to {overdrawn.max():,.0f} people cancel the others"
        )


def _jobs(history: History, log: Log) -> None:
    solved = history.target is not None
    if solved and (step := _first(history["JOBS"] < 0)) is not None:
        log.warn(f"in {history.date(step)} the target falls faster than the loss of every job could make it")
    step = _first(history["UNEMP"] < -_UNFILLED)
    if step is not None and (solved or step > 0):  # given jobs at the start are checked with the inputs
        log.warn(
            f"in {history.date(step)} there are more jobs than workers: {history['JOBS'][step]:,.0f} JOBS for a "
            f"labour force of {history['DTL'][step]:,.0f}, so unemployment is below zero"
        )


def _missed_target(history: History, log: Log) -> None:
    if history.target is None:
        return
    excess = history["POP"] - history.target
    if (step := _first(excess > 0.5 + 1e-9 * np.abs(history.target))) is not None:
        log.warn(
            f"from {history.date(step)} the population is above its target, by up to {np.nanmax(excess):,.0f}: "
            "the ages that must leave have too few people, and --fix negative-cohorts stops them at zero"
        )


def remark(history: History, log: Log, *, stops_at_zero: bool) -> None:
    """Report the first time that each thing goes wrong. ``stops_at_zero`` is ``--fix negative-cohorts``."""
    _negative_cohort(history, log, mended=stops_at_zero)
    _residue(history, log)
    _jobs(history, log)
    if stops_at_zero:
        _missed_target(history, log)


def failure(history: History) -> str | None:
    """Where and why the run first gave no number, if it did."""
    step = _first(np.asarray(~np.isfinite(history.rows).all(axis=1)))
    if step is None:
        return None
    if history["DTL"][step] == 0:
        return f"division by zero in {history.date(step)}: DTL is 0, so there is no unemployment rate"
    name = next(name for name in STATE.shapes if not np.isfinite(history[name][step]).all())
    return f"division by zero or overflow in {history.date(step)}: {name} is no number"
