"""Running every group through every interval: the arrays that the kernels work in, and what is laid into them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from legacy_port.arrays import Flags, Floats
from legacy_port.programs.core.context import Context, Recorder
from legacy_port.programs.core.jit import compiling_pays
from legacy_port.programs.lbl_migration import areas, kernel, patterns
from legacy_port.programs.lbl_migration.inputs import Inputs
from legacy_port.programs.lbl_migration.kernel import AGE_15, AGE_35, COHORTS, SLOPES, UNDER_65, Constants, Fix
from legacy_port.programs.lbl_migration.variables import AREA, BOTH_METHODS, GROUP, PER_GROUP, PLUS_MINUS_ONLY, STEP

_MIGRANTS_OF = {"RMR": "RM", "SMR": "SM", "SA": "SM", "TNMR": "TNM", "NMR": "NM"}
_BEFORE_CALIBRATION = ("SP", "M67", "BIRTHS", "TOTP", "TOTSP", "TOTNM")
# Rough seconds: for one group and interval in the plain kernels, by each method, and to compile the kernels.
_BY_SUBMODEL = 0.0004
_BY_PLUS_MINUS = 0.00015
_TO_COMPILE = 12.0


@dataclass(frozen=True)
class Projection:
    """One method's results, with NaN where there is no value."""

    inputs: Inputs
    plus_minus: bool
    rows: Floats
    """(interval, group, word of ``GROUP``)."""
    population: Floats
    """Civilians as (date, group, age), at each of ``inputs.all_dates``."""
    totals: Floats
    """(date, area, word of ``AREA``)."""

    def __getitem__(self, name: str) -> Floats:
        """A view of one variable, as (interval, group) or (interval, group, age)."""
        return GROUP.view(self.rows, name)

    def of_areas(self, name: str) -> Floats:
        """A view of one of the areas' figures, as (date, area)."""
        return AREA.view(self.totals, name)

    @property
    def names(self) -> list[str]:
        """The variables that this method has."""
        if self.plus_minus:
            return [name for name in PER_GROUP if name in BOTH_METHODS or name in PLUS_MINUS_ONLY]
        return [name for name in PER_GROUP if name not in PLUS_MINUS_ONLY]

    @property
    def solved(self) -> Flags:
        """Whether each (interval, group) has a result."""
        return np.isfinite(self["SUMNM"])

    def each(self, flags: Flags) -> Iterator[tuple[str, tuple[int, int]]]:
        """The name and subscripts of each flagged (interval, group), in the order of the groups."""
        groups = list(self.inputs.groups)
        for n, t in np.argwhere(flags.T).tolist():
            year = self.inputs.years[t]
            yield f"{groups[n]}, {year - STEP}-{year}", (t, n)

    def patterns_used(self) -> list[tuple[Floats, Floats]]:
        """Slope and pattern, from 0, of each (interval, group): for in-migration, and for out-migration."""
        used = []
        for slope, pattern in (("SI", "IPAT"), ("SO", "OPAT")):
            slopes = np.where(self.solved, np.searchsorted(SLOPES, self[slope]), np.nan)
            used.append((slopes, self[pattern] - 1))
        return used


def constants(inputs: Inputs, recorder: Recorder | None = None) -> Constants:
    """The report's tables and our two assumed ratios, as the kernel takes them."""
    complete_patterns = patterns.completed(inputs.given.patterns)
    if recorder:  # our reading of a damaged cell is still that cell of PATTERN
        complete_patterns = recorder.with_defaults(inputs.given.patterns, patterns.TABLE_1)
    return Constants(
        PATTERN=complete_patterns,
        INRATE=inputs.inrate,
        INPLUS=inputs.inplus.item(),
        RRF=inputs.rrf,
        BOYS=inputs.boys.item(),
        HALF=inputs.half.item(),
    )


def past_rates(inputs: Inputs, *, plus_minus: bool) -> Floats:
    """M67 of each group. Section E.1: in a military area the submodel takes the females' rates for the males."""
    rates = inputs.of_groups("M67")
    if not plus_minus:
        swapped = inputs.military & (inputs.women >= 0)
        rates[swapped] = rates[inputs.women[swapped]]
    return rates


def with_quicker_kernel(inputs: Inputs, context: Context) -> Context:
    """The context, with the jitted kernels if the run is large enough for them to pay. The bits are the same."""
    if context.jit or context.recorder:
        return context
    if inputs.has_observed:  # Table 8 takes both methods
        each = _BY_SUBMODEL + _BY_PLUS_MINUS
    elif inputs.plus_minus:
        each = _BY_PLUS_MINUS
    else:
        each = _BY_SUBMODEL
    plain_seconds = each * len(inputs.groups) * len(inputs.years)
    return replace(context, jit=compiling_pays(kernel.interval, plain_seconds, _TO_COMPILE))


def _lay_out(inputs: Inputs, context: Context, plus_minus: bool) -> Projection:
    """A run's working arrays, with the inputs in their places."""
    dates, groups = len(inputs.all_dates), len(inputs.groups)
    run = Projection(
        inputs,
        plus_minus,
        rows=context.zeros(len(inputs.years), groups, GROUP.size),
        population=context.zeros(dates, groups, COHORTS),
        totals=context.zeros(dates, len(inputs.areas), AREA.size),
    )
    for name in ("SP", "SR", "FR", "TOTP", "BIRTHS"):
        run[name][...] = inputs.of_groups(name).swapaxes(0, 1)
    run["P"][..., UNDER_65:] = inputs.of_groups("P").swapaxes(0, 1)
    run["M67"][...] = past_rates(inputs, plus_minus=plus_minus)
    run["ST"][..., AGE_15:AGE_35] = inputs.of_groups("ST")[:, AGE_15:AGE_35]
    run["SEX"][...] = inputs.index[2]
    run["RMR"][0, :, UNDER_65:] = np.nan
    run["SI"][0] = np.nan
    run["SO"][0] = np.nan
    for name in ("CONTROL", "FORCE", "MAPE"):
        run.of_areas(name)[...] = np.nan
    run.of_areas("CONTROL")[1:] = inputs.arrays["CONTROL"].T
    return run


def _carry_over(run: Projection, t: int) -> None:
    """Give an interval the rates over 65 and the slopes of the one before."""
    run["RMR"][t] = run["RMR"][t - 1]
    calibrated = run.solved[t - 1] & (run["TOTSP"][t - 1] != 0)
    for slope in ("SI", "SO"):
        run[slope][t] = np.where(calibrated, run[slope][t - 1], np.nan)


def _sum_up(run: Projection, date: int, context: Context) -> None:
    """Work out the areas' figures at one date, and force their cohorts to any control totals."""
    inputs = run.inputs
    if date < len(inputs.dates):
        observed = inputs.arrays["OBS"][..., date, :][inputs.index]
    else:
        observed = np.full_like(run.population[date], np.nan)
    context.kernel(areas.sum_up)(
        run.population[date],
        observed,
        inputs.index[0],
        AREA.named(run.totals[date], jit=context.jit),
        context.zeros(COHORTS),
        not np.isnan(run.of_areas("CONTROL")[date]).all(),
        bool((observed > 0).any()),
    )


def project(inputs: Inputs, context: Context, *, plus_minus: bool) -> Projection:
    """Run the intervals in turn, each from the population that the last one ended with."""
    run = _lay_out(inputs, context, plus_minus)
    margin = 0.0
    if context.mends(Fix.TIES):
        margin = kernel.TIE
    context.kernel(areas.civilians)(run.population[0], inputs.of_groups("BASE"), inputs.of_groups("ARMED"), margin)
    _sum_up(run, 0, context)

    for t in range(len(inputs.years)):
        run["START"][t] = run.population[t]
        if t > 0:
            _carry_over(run, t)
        context.kernel(kernel.interval)(
            GROUP.named(run.rows[t], jit=context.jit),
            inputs.women,
            constants(inputs, context.recorder),
            np.zeros(COHORTS, dtype=np.bool_),
            plus_minus,
            context.flags(Fix),
            bool(context.options.get("desk_rounding")),
        )
        run.population[t + 1] = np.where(run.solved[t, :, None], run["POP"][t], np.nan)
        _sum_up(run, t + 1, context)
        run["POP"][t] = run.population[t + 1]

    # Section I: a control total for a later year is applied to the last interval's distribution.
    for date in range(len(inputs.dates), len(inputs.all_dates)):
        run.population[date] = run["POP"][-1]
        _sum_up(run, date, context)
        unforced = ~np.isfinite(run.of_areas("FORCE")[date])
        run.population[date, unforced[inputs.index[0]]] = np.nan
        run.of_areas("TOTPOP")[date, unforced] = np.nan

    _blank_out(run, context.mends(Fix.FIRST_STUDENTS))
    if not plus_minus:
        _count_lost_cells(run)
    return run


def _blank_out(run: Projection, first_students: bool) -> None:
    """Put NaN wherever a variable has no value: at other ages, in an empty cohort, or for want of a solution."""
    failed = ~run.solved
    for rate, migrants in _MIGRANTS_OF.items():
        run[rate][(run["SP"] == 0) & (run[migrants] != 0)] = np.nan
    run["TOTNMR"][run["TOTSP"] == 0] = np.nan
    for name, variable in PER_GROUP.items():
        values = run[name]
        if variable.cohorts:
            start = variable.cohorts.start
            if name == "SA" and first_students:
                start = AGE_15
            values[..., :start] = np.nan
            values[..., variable.cohorts.stop :] = np.nan
        if name not in _BEFORE_CALIBRATION:
            values[failed] = np.nan


def _count_lost_cells(run: Projection) -> None:
    lost = np.isnan(run.inputs.given.patterns).sum(axis=-1)
    solved = run.solved
    for slopes, names in run.patterns_used():
        run["LOST"][solved] += lost[slopes[solved].astype(int), names[solved].astype(int)]
