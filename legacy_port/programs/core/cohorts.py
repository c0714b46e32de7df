"""The cohorts of the two Alaska models, and their starting population as a table."""

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.layout import Field
from legacy_port.cardio.tables import Table, Workbook

AGES = tuple(range(0, 70, 5))
SEXES = ("male", "female")
RACES = ("non-native", "native")
COHORTS = (len(AGES), len(SEXES), len(RACES))

AGE = Field("age", "first age of the group: 0, 5 ... 65", "years")
AGE_NAMES = tuple(map(str, AGES))
GROUP_COLUMNS = tuple(f"{race}_{sex}".replace("-", "_") for race in RACES for sex in SEXES)

_BY_SEX = Table("population", "", (AGE, Field("population", "residents", "persons", low=0, labels=SEXES)), keys=1)


def read_population(book: Workbook, table: Table) -> Floats:
    """Cohorts (age, sex, race) from a table of ``AGE`` and ``GROUP_COLUMNS``, or from a census's own table.

    That may have only ``male`` and ``female``, and any age groups that make up ours.
    """
    from legacy_port.cardio.age_rows import rows_by_age

    if not book.fits(table) and book.fits(_BY_SEX):
        table = _BY_SEX
        book.log.note(f"{book.place(table)} gives no race, so everyone takes the rates for non-Natives.")
    people = np.zeros(COHORTS)
    for age, row in enumerate(rows_by_age(book.rows(table), AGES)):
        by_sex_and_race = np.reshape(row.reals(table.fields[1]), (-1, len(SEXES))).T
        people[age, :, : by_sex_and_race.shape[1]] = by_sex_and_race
    return people
