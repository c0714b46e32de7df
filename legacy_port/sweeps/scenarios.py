"""A table of scenarios: a row for each, and a column for each thing that is set."""

from collections.abc import Mapping
from dataclasses import dataclass

from legacy_port.cardio.body import read_rows
from legacy_port.cardio.cells import CellValue, cell_text, plain_name
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.files import FilePath
from legacy_port.cardio.layout import Field
from legacy_port.cardio.sheets import Sheet, read_sheet
from legacy_port.cardio.tables import Table
from legacy_port.sweeps.targets import Targets

_NAME = Field("scenario")
_NOTE = Field("note")


@dataclass(frozen=True)
class Scenario:
    """A row of a table of scenarios: a value for each of some places."""

    name: str
    values: Mapping[int, float]


def _header(sheet: Sheet) -> tuple[int, list[CellValue]] | None:
    """The number and cells of the row that has the heading ``scenario``."""
    for number, cells in sheet.rows:
        if _NAME.name in map(plain_name, cells):
            return number, cells
    return None


def read_scenarios(path: FilePath, targets: Targets, log: Log, mark: str | None = None) -> list[Scenario]:
    """Read a table with a column ``scenario``, perhaps a ``note``, and a column for each thing that is set.

    An empty cell leaves its thing as it is.
    """
    sheet = read_sheet(path, log, title="scenarios", fits=lambda sheet: _header(sheet) is not None)
    header = _header(sheet)
    if header is None or header == sheet.rows[-1]:
        raise refusal("needs a header with the column 'scenario', and a row for each", Place(sheet.name))
    number, cells = header
    headings = [cell_text(cell) for cell in cells if plain_name(cell) not in ("", _NAME.name, _NOTE.name)]
    header_place = Place(sheet.name, number, unit="row")
    if len(set(map(plain_name, headings))) < len(headings):
        raise refusal("two columns have the same heading", header_place)
    places = {heading: targets.places(heading, header_place).tolist() for heading in headings}

    table = Table("scenarios", "", (_NAME, *map(Field, headings)), extras=(_NOTE,))
    scenarios: dict[str, Scenario] = {}
    for row in read_rows(sheet, table, log, mark):
        name = row.text(_NAME.name) or f"row {row.number}"
        if name in scenarios:
            raise refusal(f"an earlier scenario is also called {name!r}", row.place())
        values: dict[int, float] = {}
        for heading in headings:
            if not row.blank(heading):
                values |= dict.fromkeys(places[heading], row.real(heading))
        scenarios[name] = Scenario(name, values)
        if not row.blank(_NOTE.name):
            log.note(f"scenario {name}: {row.text(_NOTE.name)}")
    return list(scenarios.values())
