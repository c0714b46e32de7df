"""Running every group through every interval, and the labelled results."""

from dataclasses import dataclass

import numpy as np

from legacy_port.arrays import Flags, Floats
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.lbl_migration import kernel, patterns
from legacy_port.programs.lbl_migration.checks import past_rates
from legacy_port.programs.lbl_migration.faults import FAULTS, FIRST_STUDENTS
from legacy_port.programs.lbl_migration.inputs import Inputs
from legacy_port.programs.lbl_migration.kernel import AGE_15, SLOPES, UNDER_65
from legacy_port.programs.lbl_migration.variables import (
    AGES,
    BOTH_METHODS,
    FIELDS,
    GROUP,
    MOBILE,
    PER_GROUP,
    PLUS_MINUS_ONLY,
    SEXES,
)

_MIGRANTS_OF = {"RMR": "RM", "SMR": "SM", "SA": "SM", "TNMR": "TNM", "NMR": "NM"}
_BEFORE_CALIBRATION = ("SP", "M67", "BIRTHS", "TOTP", "TOTSP", "TOTNM")


@dataclass(frozen=True)
class Projection:
    """One method's results: ``rows`` is (interval, group, word of ``GROUP``), with NaN where there is no value."""

    inputs: Inputs
    plus_minus: bool
    rows: Floats

    def __getitem__(self, name: str) -> Floats:
        """A view of one variable, as (interval, group) or (interval, group, age)."""
        return GROUP.view(self.rows, name)

    @property
    def names(self) -> list[str]:
        """The variables that this method has."""
        return [n for n in PER_GROUP if n in BOTH_METHODS or (n in PLUS_MINUS_ONLY) == self.plus_minus]

    @property
    def solved(self) -> Flags:
        """Whether each (interval, group) has a result."""
        return np.isfinite(self["SUMNM"])

    @property
    def population(self) -> Floats:
        """Civilians as (date, group, age), from the base year on."""
        return np.concatenate([self["BASE"][:1], self["POP"]])

    def patterns_used(self) -> list[tuple[Floats, Floats]]:
        """Slope and pattern, from 0, of each (interval, group): for in-migration, and for out-migration."""
        pairs = (("SI", "IPAT"), ("SO", "OPAT"))
        return [(np.where(self.solved, np.searchsorted(SLOPES, self[s]), np.nan), self[p] - 1) for s, p in pairs]


def project(inputs: Inputs, context: Context, *, plus_minus: bool) -> Projection:
    """Run the intervals in turn, each from the population that the last one ended with."""
    run = Projection(inputs, plus_minus, np.zeros((len(inputs.years), len(inputs.groups), GROUP.size)))
    for name in ("SP", "SR", "FR", "TOTP", "BIRTHS"):
        run[name][...] = inputs.of_groups(name).swapaxes(0, 1)
    run["P"][..., UNDER_65:] = inputs.of_groups("P").swapaxes(0, 1)
    run["M67"][...] = past_rates(inputs, plus_minus=plus_minus)
    run["ST"][..., MOBILE[:-1]] = inputs.of_groups("ST")[:, MOBILE[:-1]]
    run["SEX"][...] = inputs.index[2]
    run["BASE"][0] = inputs.of_groups("BASE") - inputs.of_groups("ARMED")
    run["RMR"][0, :, UNDER_65:] = run["SI"][0] = run["SO"][0] = np.nan

    step = context.kernel(kernel.interval)
    constants = (patterns.completed(inputs.given.patterns), inputs.rrf, float(inputs.boys), float(inputs.half))
    how = (plus_minus, context.flags(FAULTS), bool(context.options.get("desk_rounding")))
    for t, rows in enumerate(run.rows):
        if t:
            run["BASE"][t] = np.where(run.solved[t - 1, :, None], run["POP"][t - 1], np.nan)
            run["RMR"][t] = run["RMR"][t - 1]
            calibrated = run.solved[t - 1] & (run["TOTSP"][t - 1] != 0)
            for slope in ("SI", "SO"):
                run[slope][t] = np.where(calibrated, run[slope][t - 1], np.nan)
        step(GROUP.named(rows, jit=context.jit), inputs.women, *constants, *how)
    _blank_out(run, FIRST_STUDENTS.name in context.fixes)
    if not plus_minus:
        _count_lost_cells(run)
    return run


def _blank_out(run: Projection, first_students: bool) -> None:
    """Put NaN wherever a variable has no value: at other ages, in an empty cohort, or for want of a solution."""
    run["SUMNM"][np.isnan(run["M67"][..., MOBILE]).any(axis=-1)] = np.nan
    failed = ~run.solved
    for rate, migrants in _MIGRANTS_OF.items():
        run[rate][(run["SP"] == 0) & (run[migrants] != 0)] = np.nan
    run["TOTNMR"][run["TOTSP"] == 0] = np.nan
    for name, variable in PER_GROUP.items():
        values = run[name]
        if variable.cohorts:
            start = AGE_15 if name == "SA" and first_students else variable.cohorts.start
            values[..., :start] = values[..., variable.cohorts.stop :] = np.nan
        if name not in _BEFORE_CALIBRATION:
            values[failed] = np.nan


def _count_lost_cells(run: Projection) -> None:
    lost, solved = np.isnan(run.inputs.given.patterns).sum(axis=-1), run.solved
    for slopes, names in run.patterns_used():
        run["LOST"][solved] += lost[slopes[solved].astype(int), names[solved].astype(int)]


def _by_area(inputs: Inputs, values: Floats) -> Floats:
    """The sum of (date, group) values over each area's groups, as (area, date)."""
    return np.array([np.bincount(inputs.index[0], row, len(inputs.areas)) for row in values], dtype=float).T


def _errors(run: Projection) -> tuple[Floats, Floats]:
    """Table 8: the mean absolute percent error of each (area, date), and the number of cohorts in it."""
    observed = run.inputs.of_groups("OBS").swapaxes(0, 1)
    counted = observed > 0
    percents = np.where(counted, 100 * np.abs(run.population - observed) / observed, 0)
    compared = _by_area(run.inputs, counted.sum(axis=-1))
    return _by_area(run.inputs, percents.sum(axis=-1)) / compared, compared


def _labelled(name: str, values: Floats, coords: dict[str, list[Label]]) -> LabelledArray:
    return LabelledArray(values, coords, FIELDS[name], ~np.isnan(values))


def _per_group(run: Projection, name: str) -> LabelledArray:
    inputs = run.inputs
    values, years = run[name], inputs.years
    if name == "POP" and _has_base(run):
        values, years = run.population, inputs.dates
    sexes = sorted(set(inputs.index[2].tolist()))
    coords: dict[str, list[Label]] = {"area": [*inputs.areas], "race": [*inputs.races]}
    coords |= {"sex": [SEXES[sex] for sex in sexes], "year": [*years]}
    if cohorts := PER_GROUP[name].cohorts:
        start = AGE_15 if name == "SA" else cohorts.start
        values, coords["age"] = values[..., start : cohorts.stop], [*AGES[start : cohorts.stop]]
    dense = np.full([len(labels) for labels in coords.values()], np.nan)
    dense[inputs.index[0], inputs.index[1], inputs.index[2] - sexes[0]] = values.swapaxes(0, 1)
    return _labelled(name, dense, coords)


def _has_base(run: Projection) -> bool:
    return not np.isnan(run["BASE"][0]).all()


def variables(run: Projection, context: Context) -> dict[str, LabelledArray]:
    """A run's results. If there are observed figures, the other method is run too, for Table 8."""
    inputs = run.inputs
    found = {name: _per_group(run, name) for name in run.names}
    first = 0 if _has_base(run) else 1
    per_area = {"TOTPOP": _by_area(inputs, run.population.sum(axis=-1))}
    if (inputs.arrays["OBS"] > 0).any():
        other = project(inputs, context, plus_minus=not run.plus_minus)
        (ours, compared), (theirs, _) = _errors(run), _errors(other)
        base = np.arange(len(inputs.dates)) == 0
        per_area["MAPE1"] = np.where(base, ours, np.nan)
        for name, errors in zip(("MAPE2", "MAPE3"), (ours, theirs) if run.plus_minus else (theirs, ours), strict=True):
            per_area[name] = np.where(base, np.nan, errors)
        per_area["COMPARED"] = np.where(compared > 0, compared, np.nan)
    coords: dict[str, list[Label]] = {"area": [*inputs.areas], "year": [*inputs.dates[first:]]}
    return found | {name: _labelled(name, values[:, first:], coords) for name, values in per_area.items()}
