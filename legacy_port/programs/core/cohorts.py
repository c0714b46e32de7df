"""The cohorts of the two Alaska models, and their starting population as a table."""

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.ages import DATE_HINT, AgeGroup, age_group, looks_like_a_date
from legacy_port.cardio.layout import Field
from legacy_port.cardio.tables import Row, Table, Workbook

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

    That may have only ``male`` and ``female``, ages such as ``5-9``, and groups past 65, which are added together.
    """
    if not book.fits(table) and book.fits(_BY_SEX):
        table = _BY_SEX
        book.log.note(f"{book.place(table)} gives no race, so everyone takes the rates for non-Natives.")
    people = np.zeros(COHORTS)
    rows: dict[int, tuple[AgeGroup, Row]] = {}
    for row in book.rows(table):
        group, text = age_group(row.text("age")), row.text("age")
        if group is None or group.first % 5 or group.last not in (None, group.first + 4):
            cause = DATE_HINT if looks_like_a_date(text) else "groups are five years wide, as in 5 or 5-9"
            book.log.error(f"{text!r} is not an age group; {cause}", row.place("age"))
        elif group.first in rows:
            book.log.error(f"repeats the age of row {rows[group.first][1].number}", row.place("age"))
        else:
            rows[group.first] = group, row
            counts = np.reshape(row.reals(table.fields[1]), (-1, len(SEXES))).T
            people[min(group.first // 5, len(AGES) - 1), :, : counts.shape[1]] += counts
    oldest = max([AGES[-1], *rows])
    if absent := [str(age) for age in range(0, oldest + 1, 5) if age not in rows]:
        book.log.error(f"the row for age {', '.join(absent)} is missing", book.place(table))
    for group, row in rows.values():
        if group.open and group.first < oldest:
            book.log.error("this group is open, and so takes in the older ones that follow", row.place("age"))
        elif group.first == oldest and group.last is not None:
            book.log.warn(f"the table has nobody over {group.last}", row.place("age"))
    return people
