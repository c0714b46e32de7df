"""What the user chooses for the population chain, beyond the report's method: participation, and the tables used."""

from collections.abc import Mapping
from typing import Any

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.tables import Workbook
from legacy_port.errors import InputError
from legacy_port.programs.tennessee.common.study import Study
from legacy_port.programs.tennessee.job.steps import EMPLOYMENT, TO_1970
from legacy_port.programs.tennessee.population import participation
from legacy_port.programs.tennessee.population import tables as sheets
from legacy_port.programs.tennessee.population.inputs import Inputs1970


def choose_participation(inputs: Inputs1970, book: Workbook | None, options: Mapping[str, Any], log: Log) -> None:
    """Carry out ``--participation``."""
    choice = participation.choice_of(options)
    study = inputs.study
    if choice == participation.STEADY:
        inputs.change = participation.no_change()
        log.note(f"Participation is taken to stay as it was in {study.year(1960)}.")
    elif choice == participation.MEASURED:
        if book is None:
            raise InputError("--participation measured needs tables: cards have only one census's labour force")
        inputs.change = participation.measured_change(book.whole(), inputs, TO_1970.usual_rates())
        log.note(
            f"Participation's change is estimated: it is that of all these counties together from "
            f"{study.year(1950)} to {study.year(1960)}."
        )


def tables_used(book: Workbook, study: Study) -> dict[str, str]:
    """Where each table of the population chain lies, of those that have rows for this study."""
    used = {}
    for table in (*TO_1970.tables, *EMPLOYMENT.tables):
        if table in sheets.DATED and (book.is_unread(table) or not sheets.known_at(book, table, study.year(1960))):
            continue
        if book.has(table):
            used[table.name] = str(book.place(table))
    return used
