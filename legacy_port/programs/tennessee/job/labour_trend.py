"""Employment that follows the labour force, so that a slump at one census is not carried on. This is not the report's.

Its figures enter the population chain as any employment that is given does.
"""

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.headers import is_number
from legacy_port.cardio.tables import Workbook
from legacy_port.programs.tennessee.common import tables
from legacy_port.programs.tennessee.common.variables import YEARS
from legacy_port.programs.tennessee.employment.rule import LABOUR_FORCE_RULE
from legacy_port.programs.tennessee.population.inputs import Inputs1970
from legacy_port.programs.tennessee.population.kernel import Band
from legacy_port.programs.tennessee.population.participation import first_labour_force
from legacy_port.programs.tennessee.population.tables import LABOUR_FORCE, LABOUR_TOTALS

SWING = 3.0
"""Unemployment that moves by more points than this, half the width of the report's band, draws a warning."""


def employment_by_labour_force(book: Workbook, inputs: Inputs1970, usual_rates: Floats, band: Band) -> Floats:
    """Each county's employment in all four years: its labour force changes by equal steps, at the band's middle."""
    option = f"--employment-rule {LABOUR_FORCE_RULE}"
    before = first_labour_force(book.whole(), inputs, usual_rates, option).workers.sum(axis=(1, 2))
    now = inputs.labour[:, 0].sum(axis=(1, 2))
    in_work = (band.lowest + band.highest) / 2
    employment = tables.read_employment(book, inputs.study, YEARS[:2])
    for decades in (1, 2):
        employment[:, 1 + decades] = in_work * np.maximum(now + decades * (now - before), 0)
    book.log.note(
        f"Employment is projected by a rule that is not the report's: the labour force changes by equal steps, and "
        f"{100 * in_work:.6g}% of it is in work."
    )
    return employment


def warn_of_a_swing(book: Workbook, inputs: Inputs1970) -> None:
    """Warn if a trend of employment would take a boom or a slump at one of the two censuses for lasting change."""
    study = inputs.study
    before = _first_total(book.whole(), inputs)
    now = float(inputs.labour.sum())
    if not (before and now):
        return
    first, second = 100 * (1 - inputs.employment[:, :2].sum(axis=0) / [before, now])
    if abs(second - first) > SWING:
        cause = (
            f"unemployment was {first:.1f}% in {study.year(1950)} and {second:.1f}% in {study.year(1960)}. The trend "
            f"of employment carries that swing on, and population follows it; --employment-rule {LABOUR_FORCE_RULE} "
            "does not"
        )
        book.log.warn(cause, book.place(tables.EMPLOYMENT))


def _first_total(book: Workbook, inputs: Inputs1970) -> float | None:
    """The labour force at the first census, if every county has it. The job can do without it."""
    year = inputs.study.year(1950)
    counties = set(inputs.study.numbers)
    for table in filter(book.has, (LABOUR_FORCE, LABOUR_TOTALS)):
        rows = [row for row in book.rows(table) if row.integer("year") == year and row.integer("county") in counties]
        columns = table.fields[-1].labels or [table.fields[-1].name]
        cells = [(row, column) for row in rows for column in columns]
        is_whole = {row.integer("county") for row in rows} == counties
        if is_whole and all(is_number(row.cells[column]) for row, column in cells):
            return sum(row.real(column) for row, column in cells)
    return None
