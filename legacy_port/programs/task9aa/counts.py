"""``--derive-rates``: tables of counts, from which the report's methods (rates.py) make the program's rates."""

from collections.abc import Sequence

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Place, refusal
from legacy_port.cardio.files import FilePath
from legacy_port.cardio.layout import Field
from legacy_port.cardio.tables import Row, Table, Workbook
from legacy_port.programs.core.cohorts import AGE, AGES, GROUP_COLUMNS, RACES, SEXES
from legacy_port.programs.core.context import Context
from legacy_port.programs.task9aa import rates
from legacy_port.programs.task9aa.coefficients import FIELDS
from legacy_port.programs.task9aa.inputs import Inputs
from legacy_port.programs.task9aa.kernel import DEPENDENTS, SPOUSES
from legacy_port.programs.task9aa.variables import CYCLE_YEARS, RESIDENTS, SKILLS


def _counts(name: str, meaning: str, groups: Sequence[str] = GROUP_COLUMNS) -> Field:
    return Field(name, meaning, "persons", labels=[f"{name}_{group}" for group in groups])


_PEOPLE = _counts("people", "the people of the area that the deaths and births are from")
_DEATHS = _counts("deaths", "deaths in one year")
_BIRTHS = _counts("births", "births in one year, by the mother's age", ("non_native", "native"))
VITAL = Table("vital_statistics", "for SR and FR", (AGE, _PEOPLE, _DEATHS, _BIRTHS), keys=1, optional=True)

_EARLIER = _counts("earlier", "the earlier census")
_LATER = _counts("later", "the later census")
CENSUSES = Table("censuses", "for MIGR", (AGE, _EARLIER, _LATER), keys=1, optional=True)

OCCUPATIONS = Table(
    "occupations",
    "for the response rates",
    (
        Field("occupation"),
        Field("skill", "skilled or unskilled"),
        Field("employed", "employed residents", "persons"),
        Field("outside", "residents outside the labour force, by last occupation", "persons"),
        Field("unemployed", "unemployed residents, by last occupation", "persons"),
        Field("development", "jobs in development's industry, such as construction", "jobs"),
        Field("operations", "jobs in operations' industry, such as mining", "jobs"),
    ),
    keys=1,
    optional=True,
)
INDUSTRIES = Table(
    "industries",
    "for the response rates",
    (Field("industry"), Field("workers", "employed residents", "persons"), Field("income", "per worker")),
    keys=1,
    optional=True,
)
_STATE_LFPR = Field("participation", "the state's labour force participation", "a share of 1", labels=SEXES)
PARTICIPATION = Table("state_participation", "for the response rates", (AGE, _STATE_LFPR), keys=1, optional=True)

_FACTS = ("census_years_apart", "total_five_years_on", "development_income", "operations_income")
FACTS = Table("facts", "single numbers", (Field("name", ", ".join(_FACTS)), Field("value")), keys=1, optional=True)

TABLES = (VITAL, CENSUSES, OCCUPATIONS, INDUSTRIES, PARTICIPATION, FACTS)


def derive(path: FilePath, inputs: Inputs, context: Context) -> list[str]:
    """Replace whichever rates the tables at ``path`` can give, and return their names."""
    book = Workbook(path, context.log, context.decimal, context.encoding)
    book.expect(TABLES)
    facts = {_FACTS[row.choice("name", _FACTS)]: row for row in book.rows(FACTS)}
    derived = []
    if book.has(VITAL):
        derived += _derive_vital_rates(book, inputs)
    if book.has(CENSUSES):
        derived += _derive_migration(book, facts, inputs)
    if book.has(OCCUPATIONS) or book.has(INDUSTRIES) or book.has(PARTICIPATION):
        derived += _derive_response(book, facts, inputs)
    if not derived:
        raise refusal("there is no table vital_statistics, censuses or occupations", Place(str(path)))
    for name, row in facts.items():  # those that were used have been taken out
        context.log.warn(f"{name} is not used, since the table that needs it is not there", row.place("name"))
    for name in derived:
        doubtful = [value for value in inputs[name].flat if FIELDS[name].is_implausible(value)]
        if doubtful:
            context.log.warn(f"as derived, {FIELDS[name].implausible_warning(doubtful[0])}", Place(str(path)))
    context.log.note(f"{', '.join(derived)}: estimated from the counts in {path}, by the report's methods.")
    return derived


def _rows(book: Workbook, table: Table) -> list[Row]:
    if not book.rows(table):
        raise refusal(f"the table {table.name} is needed {table.title}, and is missing or empty", book.place(table))
    return book.rows(table)


def _amount(row: Row, column: str) -> float:
    value = row.real(column)
    if value < 0:
        raise refusal(f"{row.text(column)} is below zero", row.place(column))
    return value


def _fact(facts: dict[str, Row], name: str, book: Workbook) -> float:
    if name not in facts:
        raise refusal(f"the table facts has no row for {name}", book.place(FACTS))
    return _amount(facts.pop(name), "value")


def _by_age(rows: Sequence[Row], field: Field) -> Floats:
    """By (age, column)."""
    return np.array([[_amount(row, column) for column in field.labels] for row in rows])


def _by_cohort(rows: Sequence[Row], field: Field) -> Floats:
    """By (age, sex, race), from columns in which the sexes of a race stand together."""
    return _by_age(rows, field).reshape(len(AGES), len(RACES), len(SEXES)).transpose(0, 2, 1)


def _derive_vital_rates(book: Workbook, inputs: Inputs) -> list[str]:
    """Work out survival and fertility from a year's deaths and births. Gives the names that it sets."""
    from legacy_port.cardio.age_rows import rows_by_age

    rows = rows_by_age(_rows(book, VITAL), AGES)
    people = _by_cohort(rows, _PEOPLE)
    deaths = _by_cohort(rows, _DEATHS)
    births = _by_age(rows, _BIRTHS)
    for age, sex, race in np.ndindex(people.shape):
        column = len(SEXES) * race + sex
        if people[age, sex, race] == 0 and (people[..., race].any() or inputs["POP"][..., race].any()):
            cause = "there are no people here to take a rate from; use a larger area, as the report does"
            raise refusal(cause, rows[age].place(_PEOPLE.labels[column]))
        if CYCLE_YEARS * deaths[age, sex, race] > people[age, sex, race]:
            cause = "at this rate more would die in five years than there are; give one year's deaths"
            raise refusal(cause, rows[age].place(_DEATHS.labels[column]))
    inputs["SR"][...] = rates.survival_rates(deaths, people)
    inputs["FR"][...] = rates.fertility_rates(births, people)
    return ["SR", "FR"]


def _derive_migration(book: Workbook, facts: dict[str, Row], inputs: Inputs) -> list[str]:
    """Work out MIGR from two censuses, as the later over the earlier's survivors. Gives its name."""
    from legacy_port.cardio.age_rows import rows_by_age

    rows = rows_by_age(_rows(book, CENSUSES), AGES)
    earlier, later = _by_cohort(rows, _EARLIER), _by_cohort(rows, _LATER)
    years = _fact(facts, "census_years_apart", book)
    if years not in (5, 10):
        raise refusal(f"census_years_apart is {years:g}, and must be 5 or 10", book.place(FACTS))
    cycles = int(years) // CYCLE_YEARS

    five_years_on = rates.survived(earlier, inputs["SR"], inputs["FR"], inputs["SXR"])
    expected = five_years_on
    if cycles == 2:
        expected = rates.survived(five_years_on, inputs["SR"], inputs["FR"], inputs["SXR"])
    if not expected.any():
        raise refusal("the earlier census has no people", book.place(CENSUSES))
    unexpected = later[expected == 0].sum()
    if unexpected:
        cause = f"{unexpected:g} people of the later census are in cohorts that were empty, whose MIGR is taken as 1"
        book.log.warn(cause, book.place(CENSUSES))
    factors = rates.migration_factors(later, expected, cycles)
    if "total_five_years_on" in facts:  # the report's way of leaving out a boom in the decade's second half
        total = _fact(facts, "total_five_years_on", book)
        factors *= rates.ratio(np.array(total), (five_years_on * factors).sum())
    inputs["MIGR"][...] = factors
    return ["MIGR"]


def _column(book: Workbook, table: Table, column: str) -> Floats:
    values = np.array([_amount(row, column) for row in _rows(book, table)])
    if not values.any():
        raise refusal(f"the column {column} is all zeros, and so gives no shares", book.place(table))
    return values


def _derive_response(book: Workbook, facts: dict[str, Row], inputs: Inputs) -> list[str]:
    """Work out the shares of each kind of resident who would take a new job. Gives the names that it sets."""
    from legacy_port.cardio.age_rows import rows_by_age

    skills = [row.choice("skill", SKILLS) for row in _rows(book, OCCUPATIONS)]
    groups = {name: _column(book, OCCUPATIONS, name) for name in rates.Occupations._fields[1:]}
    occupations = rates.Occupations(skill=np.eye(len(SKILLS))[skills], **groups)
    workers = _column(book, INDUSTRIES, "workers")
    incomes = _column(book, INDUSTRIES, "income")
    state = _by_age(rows_by_age(_rows(book, PARTICIPATION), AGES), _STATE_LFPR)
    if state.max() > 1:
        raise refusal(f"participation is a share of 1, and cannot be {state.max():g}", book.place(PARTICIPATION))

    people, LFPR = inputs["POP"], inputs["LFPR"]
    young = rates.share_under_50(people, LFPR, inputs["UR"])
    entering = rates.share_entering(people, LFPR, state[..., np.newaxis])
    residents = slice(len(RESIDENTS))
    for name, phase in (("CONSLB", "development"), ("OPLBR", "operations")):
        worse_paid = workers[incomes < _fact(facts, f"{phase}_income", book)].sum() / workers.sum()
        inputs[name][residents] = rates.response_rates(occupations, groups[phase], worse_paid * young, entering)

    # Secondary jobs have the occupations of the whole economy, and draw none of the employed.
    secondary = rates.response_rates(occupations, occupations.employed, 0, entering).sum(axis=1)
    inputs["SCONL"][residents] = secondary
    inputs["SOPLBR"][residents] = secondary
    inputs["SCONL"][SPOUSES] = rates.family_response(inputs["CSPAS"], LFPR)
    inputs["SCONL"][DEPENDENTS] = rates.family_response(inputs["CDPAS"], LFPR)
    # In SOPLBR each of the two stands in the other's place.
    inputs["SOPLBR"][DEPENDENTS] = rates.family_response(inputs["OSPAS"], LFPR)
    inputs["SOPLBR"][SPOUSES] = rates.family_response(inputs["ODPAS"], LFPR)
    return ["CONSLB", "OPLBR", "SCONL", "SOPLBR"]


def namelist(inputs: Inputs, names: Sequence[str]) -> str:
    """Some rates as a file for ``--params``, with a line for each column and every digit."""
    lines = ["! Estimated by --derive-rates, with the methods of Huskey, Serow and Volin (1979).", "&DECK"]
    for name in names:
        lines.append(f"! {FIELDS[name].meaning}")
        values = inputs[name]
        for others in np.ndindex(values.shape[1:]):
            subscripts = ",".join([":", *(str(n + 1) for n in others)])
            column = values[(slice(None), *others)].tolist()
            lines.append(f" {name}({subscripts}) = {', '.join(map(repr, column))}")
    return "\n".join([*lines, "/", ""])
