"""From a file's own age groups and races to a program's."""

from collections.abc import Collection as Several
from collections.abc import Mapping, Sequence

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.ages import AgeMisfitError, Ages, age_group, tile
from legacy_port.cardio.diagnostics import Place, refusal
from legacy_port.places.importing.collection import Collection
from legacy_port.places.published import advice
from legacy_port.places.published.figures import ALL, SEXES, Measure


def _regrouped(by_age: Mapping[str, float], firsts: Sequence[int], files: Collection, place: Place) -> list[float]:
    """People by a file's own age labels, added up into the groups that begin at ``firsts``."""
    labels = list(by_age)
    tiling = tile(labels, Ages(firsts))
    for doubt in tiling.doubts.values():
        files.log.warn(doubt, place)
    if any(by_age[labels[position]] for position in tiling.outside):
        raise AgeMisfitError(f"those aged {labels[tiling.outside[0]]} are younger than the program's groups")
    return [sum(by_age[labels[position]] for position in part) for part in tiling.parts]


def people(files: Collection, area: str, year: int, firsts: Sequence[int]) -> dict[str, Floats]:
    """Each race of an area, by sex and by the age groups that begin at ``firsts``."""
    place = Place(files.best(Measure.PEOPLE, area, year).download.file)
    races: dict[str, Floats] = {}
    for (race, sex), by_age in files.cells(Measure.PEOPLE, area, year).items():
        try:
            if sex == ALL or ALL in by_age:
                raise AgeMisfitError("there are only totals")
            groups = _regrouped(by_age, firsts, files, place)
        except AgeMisfitError as misfit:
            cause = f"for {files.subject(area)} in {year}, {misfit}"
            raise refusal(f"{cause}; five-year groups by sex are in {advice.for_people_in(year)}", place) from None
        races.setdefault(race, np.zeros((len(SEXES), len(firsts))))[SEXES.index(sex)] = groups
    if len(races) == 1 and ALL not in races:
        files.log.warn(f"the only race is {next(iter(races))}, which is taken to be everyone", place)
    return races


def of_races(races: Mapping[str, Floats], wanted: Several[str]) -> Floats:
    """The sum of some races, which may be none."""
    nobody = np.zeros_like(next(iter(races.values())))
    return sum((figures for race, figures in races.items() if race in wanted), nobody)


def workers(files: Collection, area: str, year: int, firsts: Sequence[int], by_five: Floats | None) -> Floats:
    """An area's labour force by sex and by the age groups that begin at ``firsts``.

    A group that straddles two of those is shared as its people are, who are ``by_five`` (sex, five-year group), or
    evenly if they are not known. That gives both parts the same rate. Nobody works below the file's youngest age.
    """
    place = Place(files.best(Measure.LABOUR_BY_AGE, area, year).download.file)
    labour = np.zeros((len(SEXES), len(firsts)))
    for (_, sex), by_age in files.cells(Measure.LABOUR_BY_AGE, area, year).items():
        groups = {}
        for label in by_age:
            if group := age_group(label):
                groups[label] = group
        try:
            if sex == ALL or len(groups) < len(by_age):
                raise AgeMisfitError("the labour force is not by sex and age")
            # Nobody works at the ages below the file's first.
            parts = {f"{age}-{age}": 0.0 for age in range(firsts[0], min(group.first for group in groups.values()))}
            for label, (first, last, _) in groups.items():
                if last is None or not any(first < boundary <= last for boundary in firsts):
                    parts[label] = by_age[label]
                    continue
                files.log.note(
                    f"The labour force aged {first}-{last} is shared among those ages in proportion to people."
                )
                weights = _people_at(range(first, last + 1), None if by_five is None else by_five[SEXES.index(sex)])
                for age, weight in enumerate(weights, first):
                    if f"{age}-{age}" in parts:
                        raise AgeMisfitError(f"{label!r} overlaps another age group")
                    parts[f"{age}-{age}"] = by_age[label] * weight / sum(weights)
            labour[SEXES.index(sex)] += _regrouped(parts, firsts, files, place)
        except AgeMisfitError as misfit:
            raise refusal(f"for the labour force of {files.subject(area)} in {year}, {misfit}", place) from None
    return labour


def _people_at(ages: range, by_five: Floats | None) -> list[float]:
    """Weights for single years of age. The open group's size says nothing of any one year's."""
    if by_five is not None and ages[-1] // 5 < len(by_five) - 1:
        weights = [float(by_five[age // 5]) for age in ages]
        if any(weights):
            return weights
    return [1.0] * len(ages)
