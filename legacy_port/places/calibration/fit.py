"""Fitting chosen parameters of a program to observed figures."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log
from legacy_port.errors import InputError, UnfinishedError
from legacy_port.phrases import in_words
from legacy_port.places.calibration import namelists
from legacy_port.places.calibration.doubts import WITHOUT_EFFECT, FitChecks, relative_errors
from legacy_port.places.calibration.misfit import FAILED, Misfit, parse_ranges
from legacy_port.places.calibration.namelists import Paragraph
from legacy_port.places.calibration.observed import read_observed, source_name
from legacy_port.places.calibration.outcome import Calibration, Compared, percent_off
from legacy_port.places.calibration.search import fewest_digits, search
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.runner import Request
from legacy_port.programs.core.summary import Figures, Part
from legacy_port.sweeps.design import Variation
from legacy_port.sweeps.subject import Subject

_MOST_ROWS = 60
_MOST_VARIABLES = 12


class FitRequest(NamedTuple):
    """What is to be fitted to what."""

    to: Any
    """A file, or ``{variable: {year: value}}``."""
    vary: Sequence[str]
    keep: Sequence[str] = ()
    """The observed variables to use. All of them, if none is named."""
    seed: int = 0
    jit: bool = True


def fit(program: Program[Any], request: Request, asked: FitRequest, command: str, log: Log) -> Calibration:
    """Find the values within their ranges that bring a run nearest to the observations."""
    if asked.seed < 0:
        raise InputError("seed must be 0 or more")
    subject = Subject(program, request, log)
    ranges = parse_ranges(asked.vary, subject, log)
    observations = read_observed(asked.to, subject, asked.keep, log)
    misfit = Misfit(subject, ranges, observations, jit=asked.jit)

    best, *others = search(misfit, asked.seed)
    if np.abs(misfit.errors_at(best)).max() >= FAILED:
        raise UnfinishedError("every run within the ranges divides by zero or overflows; 'run' says where")
    values = fewest_digits(misfit, best)
    doubts = FitChecks(misfit, [best, *others])
    subject.batch.vector[misfit.design.places] = misfit.elements(values[np.newaxis])[0]

    entries = namelists.given_entries(program, subject.inputs, request, log)
    for variation, value in zip(ranges, values.tolist(), strict=True):
        entries.append(_entry(subject, variation, value, source_name(asked.to), doubts.remarks.get(variation.name)))
    result = namelists.run_with(program, request, entries)
    after = np.array([result[variable].sel(year=year) for variable, year, _ in observations])
    comparison = []
    for observation, old, new in zip(observations, misfit.before.tolist(), after.tolist(), strict=True):
        comparison.append(Compared(*observation, old, new))

    for warning in doubts.warnings:
        log.warn(warning)
    for warning in namelists.new_warnings(result, log):
        log.warn(f"with the fitted values: {warning}")

    what = (
        f"{in_words(misfit.names)} of {program.name}, fitted by least squares to {source_name(asked.to)} "
        f"({len(observations):,} of its figures; seed {asked.seed})."
    )
    remarks = [what, *(f"Warning: {warning}." for warning in doubts.warnings)]
    parts = [what, _parameter_table(misfit, values, doubts), *_comparison_tables(misfit, subject, comparison)]
    return Calibration(
        dict(zip(misfit.names, values.tolist(), strict=True)),
        namelists.namelist_text(request, command, remarks, entries),
        command,
        comparison,
        result,
        parts,
        log,
        doubts.undetermined,
    )


def _entry(subject: Subject, variation: Variation, value: float, source: str, remark: str | None) -> Paragraph:
    """The namelist's paragraph for a fitted parameter."""
    elements = [subject.targets.elements[place] for place in variation.places.tolist()]
    parameter, _ = elements[0]
    chosen = np.isin(parameter.order(), [position for _, position in elements])
    if remark == WITHOUT_EFFECT:
        return Paragraph(
            parameter, chosen, namelists.ASSUMED, f"it was varied, but has no effect on what {source} holds."
        )
    low, high = variation.numbers
    how = f"fitted to {source}, between {low:g} and {high:g}"
    if variation.scale:
        how = f"the earlier values times {value:.6g}, a factor {how}"
    if remark:
        how += f"; in doubt ({remark})"
    return Paragraph(parameter, chosen, namelists.ESTIMATED, how + ".")


def _parameter_table(misfit: Misfit, values: Floats, doubts: FitChecks) -> Figures:
    rows = []
    for index, name in enumerate(misfit.names):
        before = f"{misfit.own_values[index]:.6g}"
        if math.isnan(misfit.own_values[index]):
            before = "several"
        bounds = f"{misfit.low[index]:g} to {misfit.high[index]:g}"
        rows.append([name, bounds, before, f"{values[index]:.6g}", doubts.remarks.get(name, "")])
    return Figures(["parameter", "range", "before", "estimated", "doubt" if doubts.remarks else ""], rows)


def _comparison_tables(misfit: Misfit, subject: Subject, comparison: Sequence[Compared]) -> list[Part]:
    """Observed beside fitted, and each variable's usual error. Long tables are cut short."""
    dates = dict(zip(subject.batch.years, subject.batch.calendar or subject.batch.years, strict=True))
    figures: list[Sequence[str | float]] = []
    for name, year, observed, old, new in comparison[:_MOST_ROWS]:
        figures.append(
            [name, str(dates[year]), observed, old, percent_off(old, observed), new, percent_off(new, observed)]
        )
    parts: list[Part] = [Figures(["variable", "year", "observed", "before", "error", "fitted", "error"], figures)]
    if len(comparison) > _MOST_ROWS:
        parts.append(f"These are the first {_MOST_ROWS} of {len(comparison):,} figures.")

    before = relative_errors(misfit, misfit.before)
    after = relative_errors(misfit, np.array([compared.after for compared in comparison]))
    worst_first = sorted(after, key=lambda name: (-round(after[name], 4), -before[name]))
    errors = [[name, _percent(before[name]), _percent(after[name])] for name in worst_first[:_MOST_VARIABLES]]
    heading = "Root mean square error, as a share of the variable's size"
    if len(after) > _MOST_VARIABLES:
        heading += f", for the worst {_MOST_VARIABLES} of {len(after)} variables"
    return [*parts, f"{heading}:", Figures(["variable", "before", "fitted"], errors)]


def _percent(share: float) -> str:
    if math.isfinite(share):
        return f"{share:,.2%}"
    return "no result"
