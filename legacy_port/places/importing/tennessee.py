"""The tables of the Tennessee job, and of the two programs with which its population chain begins."""

import os
from collections.abc import Mapping, Sequence
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.files import write_files
from legacy_port.cardio.tables import Table, table_files
from legacy_port.errors import InputError
from legacy_port.places.importing import counties, employment, regrouping
from legacy_port.places.importing.account import ImportAccount
from legacy_port.places.importing.collection import Collection
from legacy_port.places.importing.counties import DECADE
from legacy_port.places.importing.mortality import has_life_tables, life_table
from legacy_port.places.published import advice
from legacy_port.places.published.figures import ALL, BASIS_WORDS, SEXES, Basis, Hints, Measure
from legacy_port.programs import get_program
from legacy_port.programs.core.runner import Request, run_program
from legacy_port.programs.tennessee.common.tables import COUNTIES, EMPLOYMENT
from legacy_port.programs.tennessee.common.variables import AGES, RACES, WORKING_AGES
from legacy_port.programs.tennessee.employment.program import FARMS
from legacy_port.programs.tennessee.population.tables import DATED, LABOUR_FORCE, LABOUR_TOTALS, POPULATION, SURVIVAL

Tables: TypeAlias = dict[Table, list[list[Any]]]

_ALL_YEARS = 100
_OLDEST_COHORT = 65
_EMPLOYMENT = (Measure.EMPLOYED, Measure.JOBS)


def for_the_job(files: Collection, hints: Hints, account: ImportAccount) -> Tables:
    """People, employment and the labour force at each census, and survival if there is a life table."""
    account.command = "legacy-port job tennessee --population {tables} --fix all --out projected"
    return _of_population(files, hints, account)


def _of_population(files: Collection, hints: Hints, account: ImportAccount, most_years: int = _ALL_YEARS) -> Tables:
    """The population chain's tables, for as many censuses as the files have, up to ``most_years``."""
    if not files.areas_with(Measure.PEOPLE):
        raise InputError(f"no file has the population by age and sex; give with them {advice.PEOPLE}")
    chosen = files.choose([Measure.PEOPLE], hints.areas, by_county=True)
    years = counties.choose_years(files, chosen, hints.years, [Measure.PEOPLE], most_years)
    chosen = counties.with_people(files, chosen, years, hints.areas)
    for year in years:
        files.check_states(chosen, year)
    needed = years if hints.years else years[-2:]  # no county is lost for a census that only a back-test would use
    chosen = counties.with_employment(files, chosen, needed, hints.areas)
    numbers = counties.numbers_of(files, chosen)
    account.areas = chosen
    account.years = years

    tables = _names(files, numbers) | _population(files, numbers, years)
    if len(years) == 1:
        earlier = years[0] - DECADE
        account.missing.append(f"The population in {earlier}: download {advice.for_people_in(earlier)}.")
    tables |= _employment(files, numbers, years, account)
    tables |= _labour(files, numbers, years, account)
    has_races = any(race != ALL for _county, _year, race, *_ in tables[POPULATION])
    tables |= _survival(files, years, account, has_races=has_races)
    return tables


def for_employment(files: Collection, hints: Hints, account: ImportAccount) -> Tables:
    """Employment in two years that are ten apart."""
    account.command = "legacy-port run tn-employment {tables} --fix all --summary"
    if not any(map(files.areas_with, _EMPLOYMENT)):
        raise InputError(f"no file has employment; download {advice.EMPLOYMENT}")
    _refuse_more_than_two(hints.years)
    chosen = files.choose(_EMPLOYMENT, hints.areas, by_county=True)
    years = counties.choose_years(files, chosen, hints.years, _EMPLOYMENT, 2)
    chosen = counties.with_employment(files, chosen, years, hints.areas)
    numbers = counties.numbers_of(files, chosen)
    account.areas = chosen
    account.years = years
    return _names(files, numbers) | _employment(files, numbers, years, account)


def for_the_first_projection(files: Collection, hints: Hints, account: ImportAccount) -> Tables:
    """The job's tables for two censuses, with the projected employment that the 1970 program reads."""
    _refuse_more_than_two(hints.years)
    tables = _of_population(files, hints, account, most_years=2)
    if account.missing:
        return tables
    with TemporaryDirectory() as folder:
        write_files(table_files(folder, {table: tables[table] for table in (EMPLOYMENT, FARMS) if table in tables}, ""))
        projected = run_program(get_program("tn-employment"), Request(folder, fix=["all"]))
    for warning in projected.warnings:
        files.log.warn(warning.replace(folder + os.sep, ""))
    for decades, name in enumerate(("EE1", "EE2"), 1):
        year = account.years[-1] + decades * DECADE
        for number, _ in tables[COUNTIES]:
            tables[EMPLOYMENT].append([number, year, float(np.sum(projected[name].sel(county=number)))])
    files.log.note("Employment ten and twenty years on is projected, by tn-employment with --fix all.")
    account.command = "legacy-port run tn-population-1970 {tables} --fix all --summary"
    tables.pop(FARMS, None)
    for table in (LABOUR_FORCE, LABOUR_TOTALS):  # this program reads only the second census's
        rows = [[county, year, *rest] for county, year, *rest in tables.pop(table, ()) if year == account.years[-1]]
        if rows:
            tables[table] = rows
    return tables


def _refuse_more_than_two(years: Sequence[int]) -> None:
    if len(years) > 2:
        raise InputError(
            "this program reads two years; 'deck import tennessee' keeps more, for the job and a back-test"
        )


def _names(files: Collection, numbers: Mapping[str, int]) -> Tables:
    return {COUNTIES: [[number, files.name(county)] for county, number in numbers.items()]}


def _population(files: Collection, numbers: Mapping[str, int], years: Sequence[int]) -> Tables:
    """Whites and nonwhites if every county has them in every year, and otherwise everyone together."""
    people = {(county, year): regrouping.people(files, county, year, AGES) for county in numbers for year in years}
    by_race = [bool({"white", "nonwhite"} & set(races)) for races in people.values()]
    if any(by_race) and not all(by_race):
        files.log.note("Not every file has whites apart, so all races are taken together in every year.")
    elif all(by_race) and any(set(races) - set(RACES) for races in people.values()):
        files.log.note("Nonwhite is everyone who is not white alone. Hispanics may be of either race.")
    rows: list[list[Any]] = []
    for (county, year), races in people.items():
        groups: dict[str, Floats] = {ALL: regrouping.of_races(races, races)}
        if all(by_race):
            groups = {
                "white": regrouping.of_races(races, ["white"]),
                "nonwhite": regrouping.of_races(races, set(races) - {"white"}),
            }
        for race, by_sex in groups.items():
            rows += [[numbers[county], year, race, sex, by_age] for sex, by_age in zip(SEXES, by_sex, strict=True)]
    _warn_of_mixed_sources(files, Measure.PEOPLE, next(iter(numbers)), years)
    return {POPULATION: rows}


def _warn_of_mixed_sources(files: Collection, measure: Measure, county: str, years: Sequence[int]) -> None:
    """The method carries on the change between two years, and a survey's error is then part of that change."""
    bases = [
        files.best(measure, county, year).figures.date.basis for year in years[-2:] if files.has(measure, county, year)
    ]
    if surveys := [basis for basis in bases if basis >= Basis.SURVEY]:
        cause = f"the {measure.value} is in part a {BASIS_WORDS[surveys[0]].split(' of ')[0]}"
        files.log.warn(f"{cause}, whose sampling error the method takes for real change")


def _years_with_employment(files: Collection, numbers: Mapping[str, int], years: Sequence[int]) -> list[int]:
    return [year for year in years if all(employment.has_employment(files, county, year) for county in numbers)]


def _employment(files: Collection, numbers: Mapping[str, int], years: Sequence[int], account: ImportAccount) -> Tables:
    """Employment in each year in which every county has it, and farm jobs where they are a part of it."""
    base_years = (years[-1] - DECADE, years[-1])
    known = _years_with_employment(files, numbers, years)
    for year in base_years:
        if year not in known and not (year not in years and _years_with_employment(files, numbers, [year])):
            account.missing.append(f"Employment in {year}: download {advice.for_employment_in(year)}.")
    if without := [str(year) for year in years[:-2] if year not in known]:
        files.log.note(f"Employment in {' and '.join(without)} is not there for every county, and is not written.")
    if not known:
        return {}

    rows, farms = [], []
    for county, number in numbers.items():
        by_residence = [files.has(Measure.EMPLOYED, county, year) for year in known]
        if any(by_residence) and not employment.is_by_residence(files, county, known):
            raise InputError(
                f"{files.subject(county)} has employed residents in one year and jobs by place of work in another, "
                "and no year with both to join them by; give one kind of file for all the years"
            )
        rows += [[number, year, employment.employed(files, county, year)] for year in known]
        is_by_workplace = not files.years(Measure.EMPLOYED, county)  # only then are farm jobs a part of the total
        if is_by_workplace and all(files.has(Measure.FARM_JOBS, county, year) for year in known):
            farms += [[number, year, files.total(Measure.FARM_JOBS, county, year)] for year in known]
    _warn_of_mixed_sources(files, Measure.EMPLOYED, next(iter(numbers)), known)
    if farms:
        return {EMPLOYMENT: rows, FARMS: farms}
    account.defaults.append("Farm jobs are not apart, so all employment follows one trend.")
    return {EMPLOYMENT: rows}


def _labour(files: Collection, numbers: Mapping[str, int], years: Sequence[int], account: ImportAccount) -> Tables:
    """Each year's labour force: by age if every county has it so, and otherwise its total."""
    tables: Tables = {}
    with_employment = _years_with_employment(files, numbers, years)
    by_age = [year for year in years if all(files.has(Measure.LABOUR_BY_AGE, county, year) for county in numbers)]
    for county, number in numbers.items():
        for year in years:
            if year in by_age:
                races = regrouping.people(files, county, year, AGES)
                labour = regrouping.workers(files, county, year, WORKING_AGES, regrouping.of_races(races, races))
                rows = [[number, year, sex, ages.round(2)] for sex, ages in zip(SEXES, labour, strict=True)]
                tables.setdefault(LABOUR_FORCE, []).extend(rows)
            elif year in with_employment:
                tables.setdefault(LABOUR_TOTALS, []).extend(_totals(files, county, number, year))
    if years[-1] not in by_age:
        account.defaults.append(
            "Participation by age and sex: each county's labour force is spread by Loudon County's rates of 1960. "
            f"For your own, add {advice.LABOUR_BY_AGE}."
        )
    account.defaults.append(
        "The change in participation over ten years is Tennessee's of the 1950s, unless the job is given "
        "--participation measured (between your two censuses) or steady."
    )
    account.defaults.append("Employment is held to 90-96% of the labour force, as in the report (--employment-band).")
    if years[-1] in by_age and years[-1] - DECADE in by_age:
        account.command += " --participation measured"
    return tables


def _totals(files: Collection, county: str, number: int, year: int) -> list[list[Any]]:
    """A county's labour force, for each sex if the file has it so."""
    if not files.has(Measure.LABOUR_FORCE, county, year):
        return [[number, year, ALL, employment.labour_force(files, county, year)]]
    by_sex: dict[str, float] = {}
    for (_, sex), by_age in files.cells(Measure.LABOUR_FORCE, county, year).items():
        by_sex[sex] = by_sex.get(sex, 0) + sum(by_age.values())
    return [[number, year, sex, workers] for sex, workers in by_sex.items()]


def _survival(files: Collection, years: Sequence[int], account: ImportAccount, *, has_races: bool) -> Tables:
    """Ten-year survival by race and sex, from the life table that suits each launch year."""
    if not has_life_tables(files):
        account.defaults.append(
            f"Survival is that of Tennessee's whites in the 1950s, for everyone. For your own, add {advice.LIFE_TABLE}."
        )
        return {}
    groups = [(race, sex) for race in RACES for sex in SEXES]
    by_date: dict[int | None, list[list[Any]]] = {}
    for launch in years[1:] or years:
        chosen = [
            life_table(files, account, sex, race if has_races else ALL, launch, _OLDEST_COHORT + DECADE)
            for race, sex in groups
        ]
        dates = [table.year for table in chosen if table.year is not None]
        date = min(max(dates), years[-1]) if len(dates) == len(groups) else None
        by_date[date] = [
            [race, sex, np.round(table.ratios(DECADE, _OLDEST_COHORT), 6)]
            for (race, sex), table in zip(groups, chosen, strict=True)
        ]
    if len(years) <= 2 or None in by_date:
        return {SURVIVAL: by_date[date]}
    # With their dates, a back-test can keep a later life table from an earlier launch.
    return {DATED[SURVIVAL]: [[date, *row] for date, rows in by_date.items() for row in rows]}
