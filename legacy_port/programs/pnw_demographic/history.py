"""A run's history, quarter by quarter, and the same run made many times."""

import functools
from collections.abc import Mapping, Sequence

import numpy as np

from legacy_port.arrays import Flags, Floats, Integers
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.core.batch import DIVIDED, NEGATIVE, Batch
from legacy_port.programs.core.charts import age_names
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.jit import jitted
from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.pnw_demographic import kernel
from legacy_port.programs.pnw_demographic.faults import FAULTS
from legacy_port.programs.pnw_demographic.inputs import Inputs, split
from legacy_port.programs.pnw_demographic.kernel import DT, QUARTERS, Series
from legacy_port.programs.pnw_demographic.variables import ADULT_AGES, CONSTANTS, FIELDS, FLOWS, SIZES, STATE


def _series(values: Floats, dates: Sequence[float], times: Floats) -> Series:
    """A table, with each of ``times`` placed among its dates."""
    known = np.array(dates or [0], dtype=float)
    after = np.searchsorted(known, times, side="right")
    before, after = np.maximum(after - 1, 0), np.minimum(after, len(known) - 1)
    span = known[after] - known[before]
    return Series(values, before, after, np.divide(times - known[before], span, np.zeros_like(span), where=span > 0))


def _tables(vector: Floats, dates: Mapping[str, Sequence[float]], years: range) -> tuple[Series, Series, Series]:
    """Jobs, female participation and the target, as views of ``vector``."""
    values, times = split(vector, dates), years[0] + DT * np.arange(QUARTERS * (len(years) - 1) + 1)
    jobs, women = (_series(values[name], dates[name], times) for name in ("JOBS", "DLFLP"))
    # The starting population stands in for the target up to the start, as row -1.
    later = [date for date in dates["TARGET"] if date > years[0]]
    target = _series(values["TARGET"][len(dates["TARGET"]) - len(later) :], [years[0], *later], times + DT)
    return jobs, women, target._replace(before=target.before - 1, after=target.after - 1)


class History:
    """One run. ``rows`` holds the state at the start and after each quarter."""

    def __init__(self, inputs: Inputs, context: Context) -> None:
        self.years = range(inputs.start, inputs.end + 1)
        row, steps = np.zeros(STATE.size), QUARTERS * (len(self.years) - 1) + 1
        out = np.empty((STATE.size, steps))
        context.kernel(kernel.simulate)(
            STATE.named(row, jit=context.jit),
            row,
            CONSTANTS.named(inputs.vector[: CONSTANTS.size], jit=context.jit),
            *_tables(inputs.vector, inputs.dates, self.years),
            context.flags(FAULTS),
            np.arange(STATE.size),
            np.arange(steps),
            out,
        )
        self.rows = out.T.copy()
        self._solved = bool(inputs.dates["TARGET"])

    def __getitem__(self, name: str) -> Floats:
        return STATE.view(self.rows, name)

    def yearly(self, name: str) -> Floats:
        """A variable at each whole year. A flow is summed over the year before, and is NaN at the start."""
        if name not in FLOWS:
            return self[name][::QUARTERS]
        quarters = self[name][1:].reshape(-1, QUARTERS)
        return np.concatenate([[np.nan], np.cumsum(quarters, axis=1)[:, -1]])  # in the order that a sweep adds

    def variables(self, *, quarterly: bool) -> dict[str, LabelledArray]:
        """Every variable of the state, by year, or by year and quarter."""
        found = {}
        for name, shape in STATE.shapes.items():
            coords: dict[str, Sequence[Label]] = {"year": self.years}
            values = self.yearly(name)
            steps = QUARTERS * np.arange(len(self.years))
            if quarterly:
                coords["quarter"] = range(1, QUARTERS + 1)
                steps = steps[:, None] + np.arange(QUARTERS)
                values = self[name][np.minimum(steps, len(self.rows) - 1)]
            coords |= dict(zip(("age", "size"), (ADULT_AGES, SIZES)[: len(shape)], strict=False))
            present = (steps >= (name in FLOWS)) & (steps < len(self.rows))
            found[name] = LabelledArray(values, coords, FIELDS[name], present.reshape(steps.shape + (1,) * len(shape)))
        return found

    def warn(self, log: Log) -> None:
        """Report the first negative cell, and the first time that the target takes negative jobs."""
        cells = np.column_stack([self["DC"], self["DLH"].reshape(len(self.rows), -1)])
        if (steps := np.flatnonzero((cells < kernel.RESIDUE).any(axis=1))).size:
            cell = int(np.nanargmin(cells[steps[0]]))
            age, size = divmod(cell - 1, len(SIZES))
            name = f"DLH({age + 1},{size + 1}), {SIZES[size]} aged {age_names(ADULT_AGES)[age]}," if cell else "DC"
            log.warn(
                f"negative cohort in {self._date(steps[0])}: {name} is {cells[steps[0], cell]:.4g}; "
                "more people left it in a quarter than it held"
            )
        if self._solved and (steps := np.flatnonzero(self["JOBS"] < 0)).size:
            log.warn(f"in {self._date(steps[0])} the target falls faster than the loss of every job could make it")

    def failure(self) -> str | None:
        """Where and why the run first gave no number, if it did."""
        for step in np.flatnonzero(~np.isfinite(self.rows).all(axis=1))[:1]:
            when = self._date(step)
            if self["DTL"][step] == 0:
                return f"division by zero in {when}: DTL is 0, so there is no unemployment rate"
            name = next(name for name in STATE.shapes if not np.isfinite(self[name][step]).all())
            return f"division by zero or overflow in {when}: {name} is no number"
        return None

    def _date(self, step: int) -> str:
        return f"{self.years[step // QUARTERS]}, quarter {step % QUARTERS + 1}"


def batch(inputs: Inputs, context: Context) -> Batch:
    """Get ready to make the run many times."""
    years = range(inputs.start, inputs.end + 1)
    return Batch(
        vector=inputs.vector,
        years=years[1:],
        calendar=years[1:],
        outputs={name: FIELDS[name] for name, shape in STATE.shapes.items() if not shape},
        default="POP",
        run=functools.partial(_run_many, inputs.dates, years, context.flags(FAULTS)),
    )


def _run_many(
    dates: Mapping[str, Sequence[float]],
    years: range,
    flags: Flags,
    vector: Floats,
    places: Integers,
    values: Floats,
    keep: Sequence[str],
    jit: bool,
) -> tuple[Floats, Integers]:
    vector, row, count = vector.copy(), np.zeros(STATE.size), len(years) - 1
    slots = np.full(QUARTERS * count + 1, -1)
    slots[QUARTERS::QUARTERS] = np.arange(count)
    kept = np.array([STATE.spans[name].start for name in keep], dtype=np.int64)
    out, trouble = np.empty((len(values), len(keep), count)), np.empty(len(values), dtype=np.int64)
    now, c = STATE.named(row, jit=jit), CONSTANTS.named(vector[: CONSTANTS.size], jit=jit)
    simulate_many = jitted(kernel.simulate_many) if jit else kernel.simulate_many
    with np.errstate(all="ignore"):
        simulate_many(
            vector, places, values, now, row, c, *_tables(vector, dates, years), flags, kept, slots, out, trouble
        )
    return out, DIVIDED * (trouble & kernel.NOT_FINITE > 0) + NEGATIVE * (trouble & kernel.BELOW_ZERO > 0)
