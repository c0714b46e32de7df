"""The one area and year of a program that projects a single place. Several areas are added up."""

from typing import NamedTuple

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log
from legacy_port.errors import InputError
from legacy_port.places.importing import employment, regrouping
from legacy_port.places.importing.account import ImportAccount
from legacy_port.places.importing.collection import Collection, named, span_of
from legacy_port.places.published import advice
from legacy_port.places.published.figures import Hints, Measure
from legacy_port.programs.core.program import Inputs, Program
from legacy_port.programs.core.runner import Request, read_inputs


class Region(NamedTuple):
    """Some areas in one year."""

    files: Collection
    areas: list[str]
    year: int

    @property
    def name(self) -> str:
        """The areas' names, or their codes."""
        return named(self.files.name(area) or area for area in self.areas)

    def people(self, firsts: tuple[int, ...]) -> list[dict[str, Floats]]:
        """Each area's races, by sex and by the age groups that begin at ``firsts``."""
        return [regrouping.people(self.files, area, self.year, firsts) for area in self.areas]

    def everyone(self, firsts: tuple[int, ...]) -> Floats:
        """All their people, by sex and age."""
        return np.asarray(np.sum([regrouping.of_races(races, races) for races in self.people(firsts)], axis=0))

    def has(self, measure: Measure) -> bool:
        """Whether every area has a measure."""
        return all(self.files.has(measure, area, self.year) for area in self.areas)

    def employed(self) -> float | None:
        """Residents in work, if the files have them or jobs to stand in."""
        if not all(employment.has_employment(self.files, area, self.year) for area in self.areas):
            return None
        return sum(employment.employed(self.files, area, self.year) for area in self.areas)

    def labour_force(self) -> float | None:
        """The labour force, if the files have it."""
        if not self.has(Measure.LABOUR_FORCE):
            return None
        return sum(self.files.total(Measure.LABOUR_FORCE, area, self.year) for area in self.areas)

    def workers(self, firsts: tuple[int, ...], five_years: tuple[int, ...]) -> Floats | None:
        """The labour force by sex and age, if the files have it. ``five_years`` are groups that the people fit."""
        if not self.has(Measure.LABOUR_BY_AGE):
            return None
        by_area = [
            regrouping.workers(self.files, area, self.year, firsts, regrouping.of_races(races, races))
            for area, races in zip(self.areas, self.people(five_years), strict=True)
        ]
        return np.asarray(np.sum(by_area, axis=0))


def choose_region(files: Collection, hints: Hints, account: ImportAccount) -> Region:
    """What was asked for, or the only area and year that there are."""
    if not files.areas_with(Measure.PEOPLE):
        raise InputError(f"no file has the population by age and sex; give with them {advice.PEOPLE}")
    areas = files.choose([Measure.PEOPLE], hints.areas, by_county=False)
    if len(areas) > 1 and not hints.areas:
        have = named(map(files.subject, files.areas_with(Measure.PEOPLE)))
        raise InputError(f"this program projects one area; choose with --area among {have} (several are added up)")
    years = set.intersection(*(files.years(Measure.PEOPLE, area) for area in areas))
    have = f"the files have the population of {named(map(files.subject, areas))} in {span_of(years) or 'no one year'}"
    if len(hints.years or years) != 1:
        raise InputError(f"this program starts from one year, and {have}; choose one with --year")
    (year,) = hints.years or years
    if year not in years:
        raise InputError(f"--year {year}: {have}; download {advice.for_people_in(year)}")
    if len(areas) > 1:
        files.log.note(f"The {len(areas)} areas are added up into one.")
    account.areas = areas
    account.years = [year]
    return Region(files, areas, year)


def bundled(program: Program[Inputs]) -> Inputs:
    """A program's bundled study, which supplies all that the files do not."""
    return read_inputs(program, Request(), program.original_machine(), Log())[0]
