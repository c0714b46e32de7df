"""The kinds of input. Each has one name on cards and in ``--set``, and one table."""

from dataclasses import dataclass

from legacy_port.cardio.layout import Field
from legacy_port.programs.lbl_migration.kernel import AGE_10, AGE_15, AGE_35, AGE_50
from legacy_port.programs.lbl_migration.variables import AGES, ALL, OLDER, YOUNGER


def headings(cohorts: range) -> tuple[str, ...]:
    """A table's heading for each of some cohorts."""
    return tuple(f"age_{AGES[i]}" for i in cohorts)


@dataclass(frozen=True, eq=False)
class Series:
    """Numbers by age for one group. ``dated`` ones belong to a year.

    A ``shared`` one may be given for every area, or every interval, at once. In a ``sparse`` one, whatever is
    not given is zero.
    """

    field: Field
    table: str
    cohorts: range
    dated: bool = False
    shared: bool = False
    sparse: bool = False

    @property
    def name(self) -> str:
        """Its name on cards and in ``--set``."""
        return self.field.name


def _series(
    name: str, table: str, meaning: str, unit: str, low: float, high: float | None, cohorts: range = ALL, **kind: bool
) -> Series:
    return Series(Field(name, meaning, unit, low, high, labels=headings(cohorts)), table, cohorts, **kind)


M67 = _series(
    "M67",
    "past_migration",
    "net migration rates of the past decade, by age at its end",
    "migrants per survivor, so that 14% out is -.14",
    -1,
    5,
)
BASE = _series(
    "BASE", "population", "residents in the base year, students and armed forces included", "persons", 0, None
)
SR = _series(
    "SR",
    "survival",
    "survival rates, by age at the end of the interval; the first is for births",
    "share that survives, such as .995",
    0.2,
    1.1,  # a census survival ratio can pass 1
    dated=True,
    shared=True,
)
FR = _series(
    "FR",
    "fertility",
    "fertility rates at ages 10-49",
    "births per woman per year, such as .08",
    0,
    0.5,
    range(AGE_10, AGE_50),
    dated=True,
    shared=True,
)
SP = _series(
    "SP", "survived", "survived population and survived births, in place of rates", "persons", 0, None, dated=True
)
ST = _series("ST", "students", "college students aged 15-34", "persons", 0, None, range(AGE_15, AGE_35), sparse=True)
ARMED = _series("ARMED", "armed_forces", "armed forces, to be taken out of BASE", "persons", 0, None, sparse=True)
OBS = _series("OBS", "observed", "population to measure the error against", "persons", 0, None, dated=True)
SERIES = {series.name: series for series in (M67, BASE, SR, FR, SP, ST, ARMED, OBS)}

TOTP = Field("TOTP", "the target: the group's civilian population at the end of the interval", "persons", low=0)
P = Field("P", "of those, the ones aged 65-69, 70-74 and 75 or more", "persons", low=0, labels=headings(OLDER))
BIRTHS = Field("BIRTHS", "births of the group's sex in the five years, in place of FR", "persons", low=0)
TARGET = (TOTP, P, BIRTHS)
CONTROL = Field("CONTROL", "the control total: what all the cohorts of an area are forced to sum to", "persons", low=0)

PATTERN = Field(
    "PATTERN",
    "Table 1's directional migration rates",
    "migrants per survivor, such as .175",
    0,
    1,
    labels=headings(YOUNGER),
)
INRATE = Field(
    "INRATE",
    "Table 2: in-migration at ages 40-44, for each of its 21 rows; not given where it is the net rate plus INPLUS",
    "migrants per survivor, such as .19",
    0,
    1,
)
INPLUS = Field("INPLUS", "Table 2: what its last rows add to the net rate", "migrants per survivor, such as .15", 0, 1)
RRF = Field("RRF", "Table 6: retirement-related migration at ages 45-64", "share of that over 65, such as .225", 0, 1)
BOYS = Field("BOYS", "boys among births; assumed", "share, such as .512", 0.4, 0.6)
HALF = Field("HALF", "Plus-Minus: five-year rate per unit of a ten-year rate; assumed", "ratio, such as .5", 0.1, 1)
