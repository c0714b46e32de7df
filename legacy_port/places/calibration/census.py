"""Starting SCIMP from a place's census, employment and labour force.

Nothing here is fitted. Each value solves one of the model's equations for year 1, and a run then checks the whole.
"""

import math
import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import locate
from legacy_port.errors import InputError, UnfinishedError
from legacy_port.phrases import in_words
from legacy_port.places.calibration import jobs, namelists, people
from legacy_port.places.calibration.outcome import Calibration, Compared, percent_off
from legacy_port.places.calibration.town import Town
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.result import Result, output_of
from legacy_port.programs.core.runner import Request, open_tables, prepare, run_program
from legacy_port.programs.core.summary import Figures, Part
from legacy_port.programs.scimp.tables import read_area

NEAR = 0.02
"""Year 1 is to be within this share of the census."""
_IMPORTED_RATES = "rates.nml"
_STILL_NOMES = (
    "The baseline is a steady one, and no forecast: one census shows no trend. Whatever is not named here or in your "
    "settings is still Nome's of 1980, such as survival and all that concerns a project's workers."
)


def with_imported_rates(request: Request) -> Request:
    """A request that begins with the rates that ``deck import`` left beside the tables, if it left any."""
    if not isinstance(request.source, str | os.PathLike):
        return request
    rates = locate(request.source) / _IMPORTED_RATES
    if not rates.is_file() or rates.resolve() in [locate(path).resolve() for path in request.params]:
        return request
    return replace(request, params=[rates, *request.params])


def start_from_census(
    program: Program[Any],
    request: Request,
    employed: float | None,
    labour_force: float | None,
    command: str,
    log: Log,
) -> Calibration:
    """Estimate what makes year 1 agree with the census in ``request``, and run to see that it does."""
    if "menu" in request.options:
        raise InputError("a calibration simulates every year, and takes no --menu")
    inputs, context = prepare(program, request, request.new_log())  # the check repeats any warning that still holds
    if inputs.saved_fixes is not None:
        raise InputError(f"{inputs.source}: is a saved history; calibrate the deck or tables that it was made from")
    town = Town(program, inputs, request, context, log)
    census = _count(town)
    employed, labour_force = _workers(program, request, employed, labour_force, log)
    for note in context.log.texts("note"):
        log.note(note)
    if town.is_nome:
        log.note("The census is Nome's of 1980, from the bundled study, so its project and its jobs are kept.")

    jobs.clear_what_is_nomes(town, log)
    people.take_out_the_military(town, log)
    _check_workers(town, employed, labour_force, log)
    people.estimate_fertility(town)
    people.estimate_migration(town)
    people.estimate_participation(town, labour_force, log)
    people.estimate_movers(town)
    jobs.estimate_unemployment(town, employed, labour_force, log)
    jobs.estimate_jobs(town, employed, log)

    entries = [*town.given, *town.estimates]
    before = run_program(program, request)
    after = namelists.run_with(program, request, entries)
    for reason in output_of(after).unfinished:
        raise UnfinishedError(f"the calibrated run did not finish: {reason}", after)
    for warning in namelists.new_warnings(after, log):
        log.warn(warning)
    wanted = {"TOTPOP": census, "BASPP": census, "TE": employed, "LF": labour_force}
    comparison = []
    for name, figure in wanted.items():
        comparison.append(Compared(name, 1, figure, before[name].sel(year=1), after[name].sel(year=1)))
    verdict = _verdict(comparison, after, town, log)

    what = (
        f"SCIMP, started from a census of {census:,.0f}, with {employed:,.0f} employed of {labour_force:,.0f} workers."
    )
    values = namelists.values_of(town.estimates)
    parts: list[Part] = [what, _table(comparison), verdict, f"Set: {', '.join(values)}. {_STILL_NOMES}"]
    text = namelists.namelist_text(request, command, [what, verdict, _STILL_NOMES], entries)
    return Calibration(values, text, command, comparison, after, parts, log)


def _count(town: Town) -> float:
    """The census's total."""
    if (town["BPOP"] < 0).any():
        raise InputError("the census has a cohort of fewer than no people")
    if any(entry.basis == namelists.ESTIMATED and people.OF_THE_LABOUR_FORCE in entry.how for entry in town.given):
        raise InputError("--params holds an earlier calibration from a census; give only your own settings")
    return float(town["BPOP"].sum())


def _workers(
    program: Program[Any], request: Request, employed: float | None, labour_force: float | None, log: Log
) -> tuple[float, float]:
    """The employed and the labour force: as given, or else from the table ``area``."""
    figures = {"--employed": employed, "--labour-force": labour_force}
    if None in figures.values() and request.from_tables and isinstance(request.source, str | os.PathLike):
        area = read_area(open_tables(request.source, request, request.new_log(), program.tables))
        if area:
            for flag, figure in zip(figures, (area.employed, area.labour_force), strict=True):
                if figures[flag] is None and figure is not None:
                    figures[flag] = figure
                    log.note(f"{flag} is {figure:,.0f}, from the table area.")
    found = []
    for flag, figure in figures.items():
        if figure is None:
            missing = in_words([flag for flag, figure in figures.items() if figure is None])
            raise InputError(
                f"give {missing}, for the area's residents in the census year. The Bureau of Labor Statistics has "
                "both (LAUS), and 'deck import' takes them from its file"
            )
        if not (math.isfinite(figure) and figure >= 1):
            raise InputError(f"{flag} is {figure:g}; it is a number of persons, 1 or more")
        found.append(float(figure))
    employed, labour_force = found
    return employed, labour_force


def _check_workers(town: Town, employed: float, labour_force: float, log: Log) -> None:
    """Refuse figures for workers that cannot be this census's, and warn of unlikely ones."""
    adults = float(town["BPOP"][people.ADULTS].sum())
    if employed > labour_force:
        raise InputError(
            f"{employed:,.0f} are employed, which is more than the labour force of {labour_force:,.0f}. Count employed "
            "residents, and not jobs by place of work"
        )
    if labour_force > adults:
        raise InputError(
            f"the labour force of {labour_force:,.0f} is more than the census's {adults:,.0f} civilians aged 15 and "
            "over. Are they for the same area and year?"
        )
    if not 0.2 <= labour_force / adults <= 0.95:
        log.warn(
            f"the labour force is {labour_force / adults:.1%} of the civilians aged 15 and over; check that both are "
            "for the same area, and in persons"
        )
    if employed < labour_force / 2:
        log.warn(f"{1 - employed / labour_force:.0%} of the labour force are unemployed; check both figures")


def _verdict(comparison: Sequence[Compared], after: Result, town: Town, log: Log) -> str:
    """How near year 1 came and how the baseline goes on, in words. It warns if that is not near enough."""
    _with_the_project, *held_to = comparison  # TOTPOP need not agree, since a project may bring people at once
    census = held_to[0].observed
    baseline = after["BASPP"][1:]
    verdict = f"In year 1 the baseline is {percent_off(baseline[0], census)} from the census."
    if abs(project := after["TOCSP"].sel(year=1)) >= 0.5:
        verdict += f" TOTPOP also has {project:,.0f} people whom the project brings."
    if len(baseline) > 1:
        steps = np.abs(np.diff(baseline) / baseline[:-1])
        verdict += (
            f" It then moves by at most {steps.max():.1%} a year, and is {percent_off(baseline[-1], census)} from the "
            f"census in year {len(baseline)}."
        )
    advice = "the census is too small or uneven for the model's rates"
    if town.given:
        names = list(dict.fromkeys(entry.parameter.field.name for entry in town.given))
        advice = f"what you gave ({in_words(names)}) is kept as it is, and may be the cause"
    for name, _, wanted, _, reached in held_to:
        if not abs(reached - wanted) <= NEAR * wanted:
            log.warn(
                f"{name} in year 1 is {percent_off(reached, wanted)} from {wanted:,.0f}, "
                f"and not within {NEAR:.0%}; {advice}"
            )
    return verdict


def _table(comparison: Sequence[Compared]) -> Figures:
    meanings = {"TOTPOP": "population", "BASPP": "without the project", "TE": "employed", "LF": "labour force"}
    rows: list[Sequence[str | float]] = []
    for name, _, wanted, old, new in comparison:
        rows.append([name, meanings[name], wanted, old, percent_off(old, wanted), new, percent_off(new, wanted)])
    return Figures(["year 1", "", "observed", "before", "error", "after", "error"], rows, labels=2)
