"""Choosing among the life tables that were given."""

from legacy_port.cardio.diagnostics import Place
from legacy_port.errors import InputError
from legacy_port.places.importing.account import ImportAccount
from legacy_port.places.importing.collection import Collection
from legacy_port.places.published import advice
from legacy_port.places.published.figures import ALL
from legacy_port.places.published.survivors import LifeTable

_STALE = 15
"""A life table that is more years than this from the census draws a warning."""


def has_life_tables(files: Collection) -> bool:
    """Whether any was given."""
    return any(download.life_tables for download in files.downloads)


def life_table(files: Collection, account: ImportAccount, sex: str, race: str, year: int, needed_age: int) -> LifeTable:
    """The table of this sex and race, or else everyone's. Of several, the latest up to ``year``, or the first."""
    offers = [(table, download) for download in files.downloads for table in download.life_tables]
    for whose in ((sex, race), (sex, ALL), (ALL, race), (ALL, ALL)):
        fitting = [(table, download) for table, download in offers if (table.sex, table.race) == whose]
        if fitting:
            break
    if not fitting:
        whom = f"{sex}s"
        if race != ALL and any(table.sex == sex for table, _ in offers):
            whom = f"{race} {sex}s"
        raise InputError(f"no life table is for {whom}, or for everyone; download {advice.LIFE_TABLE}")

    years = [table.year for table, _ in fitting if table.year is not None]
    nearest = max((one for one in years if one <= year), default=min(years, default=None))
    (table, download), *rivals = [(table, download) for table, download in fitting if table.year in (nearest, None)]
    if rivals:
        _, rival = rivals[0]
        raise InputError(f"{download.file} and {rival.file} both have a life table for {sex}s; give only one")
    place = Place(download.file)
    if 5 * (len(table.years_ahead) - 1) < needed_age:
        raise InputError(f"{place}: the life table must reach age {needed_age}")
    if table.sex == ALL:
        files.log.warn("this life table is for both sexes together, and serves for each", place)
    if table.year and abs(table.year - year) > _STALE and account.years[-1] == year:
        files.log.warn(f"this life table is of {table.year}, and the population of {year}", place)
    if table.estimated:
        files.log.note(f"{download.file}: {table.estimated}.")
    whom = " ".join(word for word in (table.race, table.sex) if word != ALL)
    gave = f"survival of {whom}s" if whom else "survival of everyone"
    if table.year:
        gave += f", {table.year}"
    account.life_tables.setdefault(download, {})[gave] = None
    return table
