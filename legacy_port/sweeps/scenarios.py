"""A table of scenarios: a row for each, and a column for each thing that is set."""

from collections.abc import Mapping
from dataclasses import dataclass

from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.files import FilePath
from legacy_port.cardio.numerals import decimal_marks, readings
from legacy_port.cardio.sheets import read_sheet
from legacy_port.sweeps.targets import Targets


@dataclass(frozen=True)
class Scenario:
    """A row of a table of scenarios: a value for each of some places."""

    name: str
    values: Mapping[int, float]


def read_scenarios(path: FilePath, targets: Targets, log: Log, mark: str | None = None) -> list[Scenario]:
    """Read a table with a column ``scenario``, perhaps a ``note``, and a column for each thing that is set."""
    sheet = read_sheet(path, log)
    start = next((i for i, (_, cells) in enumerate(sheet.rows) if "scenario" in map(str.lower, map(str, cells))), None)
    if start is None or start + 1 == len(sheet.rows):
        raise refusal("needs a header with the column 'scenario', and a row for each", Place(sheet.name))
    header = [str(cell) for cell in sheet.rows[start][1]]
    head = Place(sheet.name, sheet.rows[start][0], unit="row")
    if len(set(map(str.lower, header))) < len(header):
        raise refusal("two columns have the same heading", head)
    columns = {name: targets.places(name, head) for name in header if name.lower() not in ("scenario", "note")}
    body = sheet.rows[start + 1 :]
    marks = mark or decimal_marks((str(c) for _, cells in body for c in cells if isinstance(c, str)), sheet.delimiter)
    scenarios = []
    for number, cells in body:
        if len(cells) > len(header):
            raise refusal(f"{len(cells)} cells under {len(header)} headings", Place(sheet.name, number, unit="row"))
        row = dict(zip(header, cells, strict=False))
        text = {name.lower(): str(cell) for name, cell in row.items()}
        values: dict[int, float] = {}
        for name, places in columns.items():
            if (cell := row.get(name, "")) != "":
                found = readings(cell, marks) if isinstance(cell, str) else [cell]
                if len(found) != 1:
                    cause = f"{cell!r} is {'ambiguous; give --decimal' if found else 'not a number'}"
                    raise refusal(cause, Place(sheet.name, number, field=f"column {name}", unit="row"))
                values |= dict.fromkeys(places.tolist(), found[0])
        scenarios.append(Scenario(text.get("scenario") or f"row {number}", values))
        if text.get("note"):
            log.note(f"scenario {scenarios[-1].name}: {text['note']}")
    return scenarios
