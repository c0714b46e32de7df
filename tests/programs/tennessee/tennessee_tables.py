"""Small tables for the Tennessee tests, in round figures."""

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.tables import Workbook

SEXES = ("male", "female")
AGES = ",".join(f"age_{age}" for age in range(0, 80, 5))
COHORTS = ",".join(f"age_{age}" for age in range(0, 70, 5))
WORKING_AGES = "age_14,age_18,age_25,age_35,age_45,age_65"
HEADERS = {
    "counties": "county,name",
    "region": "county",
    "employment": "county,year,employed",
    "farm_employment": "county,year,employed",
    "covered_employment": "county,year,employed",
    "employment_rate": "county,year,rate",
    "population": f"county,year,race,sex,{AGES}",
    "labour_force": f"county,year,sex,{WORKING_AGES}",
    "working_ages": f"county,year,sex,{WORKING_AGES}",
    "participation": f"county,year,sex,{WORKING_AGES}",
    "labour_force_totals": "county,year,sex,workers",
    "survival": f"race,sex,{COHORTS}",
    "participation_change": f"sex,{WORKING_AGES}",
    "cap": "XMAXM",
    "sprague": "age," + ",".join(f"multiplier_{n}" for n in range(1, 6)),
}


def write_tables(folder, **tables):
    """A folder of CSV files. A table whose first row is text has that for its header."""
    folder.mkdir(exist_ok=True)
    for name, rows in tables.items():
        header = HEADERS.get(name)
        if isinstance(rows[0], str):
            header, *rows = rows
        lines = [header, *(",".join(map(str, row)) for row in rows)]
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")
    return folder


def workbook(folder, **tables):
    """The same, opened with a log that collects its errors."""
    return Workbook(write_tables(folder, **tables), Log("collect"))


def causes(log, severity):
    return [message.cause for message in log.messages if message.severity == severity]


def people(county, each, race="all", years=(2000, 2010)):
    """Rows of the population table, with the same number in every age group of both sexes."""
    return [(county, year, race, sex, *[each] * 16) for year in years for sex in SEXES]


def by_age(county, year, men, women):
    """Rows of a table of working ages, with the same number in each of a sex's six groups."""
    return [(county, year, "male", *[men] * 6), (county, year, "female", *[women] * 6)]


def by_year(county, *figures, first=2000):
    """Rows of a table with one figure in each decade."""
    return [(county, first + 10 * decade, figure) for decade, figure in enumerate(figures)]
