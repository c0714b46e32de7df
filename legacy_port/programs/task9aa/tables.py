"""TASK9AA's inputs as tables, in the shapes of the report's Tables 1 to 8."""

from dataclasses import replace
from typing import Any

import numpy as np

from legacy_port.cardio.layout import Field
from legacy_port.cardio.tables import Contents, Table, Workbook
from legacy_port.programs.core.cohorts import AGE, AGES, GROUP_COLUMNS, read_population
from legacy_port.programs.task9aa.coefficients import COEFFICIENTS, FIELDS, NEVER_READ, SERIES, STARTING_MIGRANTS
from legacy_port.programs.task9aa.inputs import Inputs, misfit
from legacy_port.programs.task9aa.variables import RESIDENTS, SKILLS

_RACES = ("non_native", "native")

_OF_KENAI = {
    "POP": "six of Kenai's cohorts are inferred from the printout",
    "UR": "Kenai's .266 for non-Native men aged 55 is inferred from the printout",
    "OMR": "three of Kenai's female rates are doubtful readings",
}


def _columns(name: str, labels: tuple[str, ...], *, alone: bool = False) -> Field:
    """A parameter as a column for each label. Unless it is ``alone`` in its table, they carry its name."""
    field = FIELDS[name]
    meaning = f"{field.meaning}; {_OF_KENAI[name]}" if name in _OF_KENAI else field.meaning
    return replace(field, meaning=meaning, labels=[label if alone else f"{name}_{label}" for label in labels])


def _by_age(table: str, title: str, *names: str, optional: bool = False) -> Table:
    fields = (_columns(name, _RACES if name == "FR" else GROUP_COLUMNS, alone=len(names) == 1) for name in names)
    return Table(table, title, (AGE, *fields), keys=1, optional=optional)


_BY_AGE = (
    _by_age("population", "the starting population", "POP"),
    _by_age("survival", "survival over five years (Table 1)", "SR"),
    _by_age("fertility", "births per woman in five years (Table 2)", "FR"),
    _by_age("migration", "migration without the project, 1 for none (Table 3)", "MIGR"),
    _by_age("labour_force", "participation and unemployment (Table 4)", "LFPR", "UR"),
    _by_age("development_migrants", "who comes with a development job (Table 7)", "IMGWAS", "CSPAS", "CDPAS"),
    _by_age("development_secondary", "who comes with its secondary jobs (Table 8)", "SIMGWS", "SCSPAS", "SCDPAS"),
    _by_age("operations_migrants", "who comes with an operations job (Table 8)", "OIMGWS", "OSPAS", "ODPAS"),
    _by_age("operations_secondary", "who comes with its secondary jobs (Table 8)", "SOMGWS", "SOSPAS", "SODPAS"),
    _by_age("staying", "the share of migrants who stay another cycle", "OMR", "SOMR"),
    _by_age("starting_migrants", "operations migrants who are there at the start", *STARTING_MIGRANTS, optional=True),
)

CYCLES = Table(
    "cycles",
    "the project's jobs (Table 6); the last row ends the run",
    (
        Field("cycle", "1 is the first five years"),
        _columns("CONDEM", SKILLS),
        _columns("OPDEM", SKILLS),
        SERIES["REV"],
    ),
    keys=1,
)

_STATUSES = (*RESIDENTS, "spouses", "dependents", "staying workers")
_STATUS_OF_ELEMENTS = {
    "CONSLB": RESIDENTS,
    "SCONL": (*RESIDENTS, "spouses", "dependents"),
    "OPLBR": RESIDENTS,
    "SOPLBR": (*RESIDENTS, "dependents", "spouses", "staying workers"),
}
RESPONSE = Table(
    "response_rates",
    "who would take a job (Table 5); a cell that does not apply is empty",
    (
        Field("status", ", ".join(_STATUSES)),
        _columns("CONSLB", SKILLS),
        FIELDS["SCONL"],
        _columns("OPLBR", SKILLS),
        FIELDS["SOPLBR"],
    ),
    keys=1,
)

# Row name: the parameter, and the element of it.
_CONSTANTS: dict[str, tuple[str, tuple[int, ...]]] = {
    name: (name, ()) for name, c in COEFFICIENTS.items() if not c.shape and name not in ("TL", *NEVER_READ)
} | {"SXR(1)": ("SXR", (0,)), "SXR(2)": ("SXR", (1,))}
CONSTANTS = Table(
    "constants",
    "the single numbers",
    (Field("name", "as --set spells it"), Field("value", "in the unit given beside it"), Field("meaning", "not read")),
    keys=1,
)

TABLES = (_BY_AGE[0], CYCLES, *_BY_AGE[1:-1], RESPONSE, CONSTANTS, _BY_AGE[-1])


def _read_cycles(book: Workbook) -> Inputs:
    """New inputs, as long as the table of cycles and filled in from it."""
    rows = {}
    for row in book.rows(CYCLES):
        cycle = row.integer("cycle")
        if cause := misfit("TL", cycle):
            book.log.error(cause.replace("TL", "the cycle"), row.place("cycle"))
        else:
            rows[cycle] = row
    inputs = Inputs.blank(max(rows, default=1))
    for cycle, row in rows.items():
        for field in CYCLES.fields[1:]:
            inputs[field.name][cycle - 1] = row.reals(field) if field.labels else row.real(field.name)
    if absent := [cycle for cycle in range(1, inputs.supplied + 1) if cycle not in rows]:
        cause = f"there is no row for cycle {absent[0]}"
        if len(absent) > 1:
            cause += f" or {len(absent) - 1} more"
        book.log.error(cause, book.place(CYCLES))
    return inputs


def _read_by_age(book: Workbook, table: Table, inputs: Inputs) -> None:
    from legacy_port.cardio.age_rows import rows_by_age

    for age, row in enumerate(rows_by_age(book.rows(table), AGES)):
        for field in table.fields[1:]:
            inputs[field.name][age].T.flat = row.reals(field)


def _read_response(book: Workbook, inputs: Inputs) -> None:
    rows = {_STATUSES[row.choice("status", _STATUSES)]: row for row in book.rows(RESPONSE)}
    if absent := [status for status in _STATUSES if status not in rows]:
        book.log.error(f"there is no row for {', '.join(absent)}", book.place(RESPONSE))
    for status, row in rows.items():
        for field in RESPONSE.fields[1:]:
            statuses = _STATUS_OF_ELEMENTS[field.name]
            columns = field.labels or [field.name]
            if status in statuses:
                inputs[field.name][statuses.index(status)] = np.squeeze([row.real(column) for column in columns])
            elif filled := [column for column in columns if row.real(column, 0)]:
                book.log.warn(f"{field.name} has no rate for {status}, so this is not read", row.place(filled[0]))


def _read_constants(book: Workbook, inputs: Inputs) -> None:
    known = list(_CONSTANTS)
    for row in book.rows(CONSTANTS):
        (name, index) = _CONSTANTS[known[row.choice("name", known)]]
        value = row.real("value")
        if cause := misfit(name, value):
            book.log.error(cause, row.place("value"))
        else:
            inputs[name][index] = value
            if FIELDS[name].is_implausible(value):
                book.log.warn(FIELDS[name].implausible_warning(value), row.place("value"))
    names = dict.fromkeys(name for name, _ in _CONSTANTS.values())
    if absent := [gap for name in names for gap in inputs.gaps(name)]:
        book.log.error(f"there is no row for {', '.join(absent)}", book.place(CONSTANTS))


def from_tables(book: Workbook) -> Inputs:
    """Read the tables."""
    inputs = _read_cycles(book)
    inputs["POP"][...] = read_population(book, _BY_AGE[0])
    for table in _BY_AGE[1:]:
        _read_by_age(book, table, inputs)
    _read_response(book, inputs)
    _read_constants(book, inputs)
    np.nan_to_num(inputs.vector, copy=False)  # what no table holds is 0, as is what has been reported missing
    return inputs


def _response_row(status: str, inputs: Inputs) -> list[Any]:
    row: list[Any] = [status]
    for field in RESPONSE.fields[1:]:
        statuses = _STATUS_OF_ELEMENTS[field.name]
        if status in statuses:
            row.append(inputs[field.name][statuses.index(status)].tolist())
        else:
            row.append([None] * field.size)
    return row


def to_tables(inputs: Inputs) -> Contents:
    """Make the tables."""
    rows: dict[Table, list[list[Any]]] = {}
    for table in _BY_AGE:
        _age, *fields = table.fields
        rows[table] = [[age, *(inputs[field.name][i].T for field in fields)] for i, age in enumerate(AGES)]
    rows[CYCLES] = [[i + 1, *(inputs[name][i].tolist() for name in SERIES)] for i in range(inputs.whole("TL"))]
    rows[RESPONSE] = [_response_row(status, inputs) for status in _STATUSES]
    rows[CONSTANTS] = [
        [label, float(inputs[name][index]), f"{FIELDS[name].meaning} ({FIELDS[name].unit})"]
        for label, (name, index) in _CONSTANTS.items()
    ]
    return {table: rows[table] for table in TABLES}
