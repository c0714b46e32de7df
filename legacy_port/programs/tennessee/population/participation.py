"""Estimates of participation from the user's own figures. They make a projection's inputs, and are not the report's."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from legacy_port.arrays import Flags, Floats
from legacy_port.cardio.diagnostics import Log, refusal
from legacy_port.cardio.tables import Workbook
from legacy_port.errors import InputError
from legacy_port.programs.core.program import Option
from legacy_port.programs.tennessee.common.variables import SEXES, WORKING_AGES
from legacy_port.programs.tennessee.population import tables as sheets
from legacy_port.programs.tennessee.population.inputs import Inputs1970
from legacy_port.programs.tennessee.population.kernel import EARLIER, FEMALE, MALE

MEASURED, STEADY = "measured", "steady"
PARTICIPATION = Option(
    "participation",
    "text",
    "measured changes as it did between your two censuses, and steady does not change (default: as the "
    "participation_change table or card says, or else as in the 1950s)",
    f"{MEASURED}|{STEADY}",
)


def choice_of(options: Mapping[str, Any]) -> str | None:
    """What some options say of participation, if anything."""
    choice: str | None = options.get(PARTICIPATION.name)
    if choice not in (None, MEASURED, STEADY):
        raise InputError(f"--participation is {MEASURED} or {STEADY}, and not {choice!r}")
    return choice


def no_change() -> Floats:
    """XMPF and FPF under which every rate stays as it is."""
    return np.array([np.ones(len(WORKING_AGES)), np.zeros(len(WORKING_AGES))])


class LabourForce(NamedTuple):
    """A census's people of working age and its labour force, by county, sex and age."""

    people: Floats
    workers: Floats
    both_sexes: Flags | None
    """As in ``Inputs1970``."""


def first_labour_force(book: Workbook, inputs: Inputs1970, usual_rates: Floats, option: str) -> LabourForce:
    """That of the first census, which only an ``option`` needs.

    ``book`` has the rows of every year. A labour force that is only a total is spread by ``usual_rates``.
    """
    study = inputs.study
    first = study.year(1950)
    counties = set(study.numbers)
    earlier = book.keeping(
        {
            table: [r for r in book.rows(table) if r.integer("year") == first and r.integer("county") in counties]
            for table in (sheets.LABOUR_FORCE, sheets.LABOUR_TOTALS, sheets.WORKING_POPULATION)
            if book.has(table)
        }
    )
    if not (earlier.has(sheets.LABOUR_FORCE) or earlier.has(sheets.LABOUR_TOTALS)):
        cause = f"{option} needs the labour force of {first} too, in labour_force or its totals"
        raise refusal(cause, book.place(sheets.LABOUR_TOTALS))
    people = sheets.read_working_population(earlier, study, inputs.people[:, EARLIER], inputs.header.SPRM, 1950)
    return LabourForce(people, *sheets.read_labour_force(earlier, study, people, usual_rates, 1950))


def measured_change(book: Workbook, inputs: Inputs1970, usual_rates: Floats) -> Floats:
    """XMPF and FPF, found as the report found the State's: from all counties' rates at the two censuses."""
    option = f"--participation {MEASURED}"
    people, workers, both_sexes = first_labour_force(book, inputs, usual_rates, option)
    if (both_sexes is None) != (inputs.both_sexes is None):
        cause = (
            f"{option} needs the labour force of both censuses in one form: "
            "a change from counts by age to an estimate from totals would be that of the estimate"
        )
        raise refusal(cause, book.place(sheets.LABOUR_FORCE))
    workers_now = inputs.labour[:, 0]
    if both_sexes is not None and inputs.both_sexes is not None:
        cap = float(inputs.header.XMAXM)
        workers = within_cap(workers, people, cap, both_sexes)
        workers_now = within_cap(workers_now, inputs.LP, cap, inputs.both_sexes)

    before = _share(workers.sum(axis=0), people.sum(axis=0))
    now = _share(workers_now.sum(axis=0), inputs.LP.sum(axis=0))
    change = no_change()
    np.divide(now[MALE], before[MALE], out=change[MALE], where=before[MALE] > 0)
    change[FEMALE] = now[FEMALE] - before[FEMALE]
    return change


def within_cap(workers: Floats, people: Floats, cap: float, both_sexes: Flags) -> Floats:
    """A spread labour force in which no rate passes the cap. Other groups take up the rest, so each total stands.

    The arrays are by county, sex and age. ``both_sexes`` marks the counties that have one total and not two.
    A total that is more than the cap allows is left as it was spread.
    """

    def totals(values: Floats) -> Floats:
        by_sex: Floats = values.sum(axis=2, keepdims=True)
        return np.where(both_sexes[:, None, None], by_sex.sum(axis=1, keepdims=True), by_sex)

    most = cap * people
    can_fit = totals(workers) <= totals(most)
    held = np.zeros(workers.shape, dtype=bool)
    spread = workers
    while (over := (spread > most) & can_fit & ~held).any():
        held |= over
        free = np.where(held, 0.0, workers)
        scale = _share(totals(workers) - totals(np.where(held, most, 0.0)), totals(free))
        spread = np.where(held, most, free * scale)
    return spread


def hold_estimate_to_cap(inputs: Inputs1970, log: Log) -> None:
    """For a run that caps every rate, which would otherwise lose the workers that an estimate puts above the cap."""
    if inputs.both_sexes is None:
        return
    workers = inputs.labour[:, 0]
    rates = _share(workers, inputs.LP)
    spread = within_cap(workers, inputs.LP, float(inputs.header.XMAXM), inputs.both_sexes)
    moved = np.asarray((spread != workers).any(axis=(1, 2)))
    impossible = rates * moved[:, None, None]
    if impossible.max(initial=0) > 1:
        county, sex, age = np.unravel_index(impossible.argmax(), rates.shape)
        others = np.count_nonzero(impossible.max(axis=(1, 2)) > 1) - 1
        cause = (
            f"{inputs.study.subject(county)}: the estimated participation of {SEXES[sex]}s from age "
            f"{WORKING_AGES[age]} in {inputs.study.year(1960)} is {rates[county, sex, age]:.3f}, which is above 1"
        )
        if others:
            cause += f", as in {others:,} more of the counties"
        advice = "check the total, or give the labour force by sex and age"
        log.warn(f"{cause}. Workers above the cap are moved to other ages; {advice}", inputs.study.source)
    elif moved.any():
        log.note("Where the estimated labour force would pass the cap, workers are moved to other ages.")
    workers[...] = spread


def _share(part: Floats, whole: Floats) -> Floats:
    """A quotient, which is 0 for a share of nothing."""
    return np.asarray(part / np.where(whole == 0, np.inf, whole))
