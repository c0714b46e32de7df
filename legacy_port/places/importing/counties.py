"""Which counties and censuses the Tennessee programs are given."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

from legacy_port.errors import InputError
from legacy_port.places.importing.collection import Collection, named, span_of
from legacy_port.places.importing.employment import has_employment
from legacy_port.places.published import advice
from legacy_port.places.published.areas import area_code, digits_of
from legacy_port.places.published.figures import Measure

DECADE = 10
Has = Callable[[str, int], bool]
"""Whether the files have something for a county in a year."""


def choose_years(
    files: Collection, counties: Sequence[str], asked: Sequence[int], measures: Sequence[Measure], most: int
) -> list[int]:
    """The years that were asked for, or else the latest two that will do and earlier decades, up to the ``most``."""
    there: set[int] = set()
    for measure in measures:
        for county in counties:
            there |= files.years(measure, county)
    download = advice.for_people_in if measures[0] is Measure.PEOPLE else advice.for_employment_in
    have = f"the files have the {measures[0].value} in {span_of(there)}"
    for year in asked:
        if year not in there:
            raise InputError(f"--year {year}: {have}; download {download(year)}")
    if any(later - year != DECADE for year, later in pairwise(asked)):
        raise InputError(
            f"--year {span_of(asked)}: the method needs years that are ten apart; for {asked[-1] - DECADE}, "
            f"download {download(asked[-1] - DECADE)}"
        )
    if len(asked) == 1 and asked[0] - DECADE in there:
        files.log.note(f"The method needs two years that are ten apart, so {asked[0] - DECADE} is taken too.")
        return [asked[0] - DECADE, asked[0]]
    if asked:
        return list(asked)

    launches = [year for year in there if year - DECADE in there]
    if not launches:
        raise InputError(
            f"{have}, and the method needs two years that are ten apart; for {max(there) - DECADE}, download "
            f"{download(max(there) - DECADE)}, or give --year to take one year alone"
        )

    def has_both_employments(launch: int) -> bool:
        return any(
            has_employment(files, one, launch) and has_employment(files, one, launch - DECADE) for one in counties
        )

    last = max(launches, key=lambda launch: (has_both_employments(launch), launch))
    years = [last - DECADE, last]
    kept = [county for county in counties if all(year in files.years(Measure.PEOPLE, county) for year in years)]
    while kept and len(years) < most and all(files.has(Measure.PEOPLE, county, years[0] - DECADE) for county in kept):
        years.insert(0, years[0] - DECADE)
    if len(there) > len(years):
        files.log.note(f"Of {span_of(there)}, the years {span_of(years)} are taken; --year chooses others.")
    return years


def with_people(files: Collection, counties: Sequence[str], years: Sequence[int], asked: Sequence[str]) -> list[str]:
    """The counties that have people in every year."""
    has = partial(files.has, Measure.PEOPLE)
    return _complete(files, counties, years, asked, has, "population", advice.for_people_in)


def with_employment(
    files: Collection, counties: Sequence[str], years: Sequence[int], asked: Sequence[str]
) -> list[str]:
    """The counties that have employment in each of the years in which any has."""
    has = partial(has_employment, files)
    known = [year for year in years if any(has(county, year) for county in counties)]
    return _complete(files, counties, known, asked, has, "employment", advice.for_employment_in)


def _complete(
    files: Collection,
    counties: Sequence[str],
    years: Sequence[int],
    asked: Sequence[str],
    has: Has,
    what: str,
    download: Callable[[int], str],
) -> list[str]:
    """The counties that lack no year. One that does is left out with a warning, unless it was asked for by its code."""
    kept = list(counties)
    for year in years:
        lacking = [county for county in kept if not has(county, year)]
        kept = [county for county in kept if has(county, year)]
        asked_for = [county for county in lacking if county in map(area_code, asked)]
        cause = f"no file has the {what} in {year} of {named(map(files.subject, asked_for or lacking))}"
        if asked_for or not kept:
            raise InputError(f"{cause}; download {download(year)}")
        if lacking:
            files.log.warn(f"{cause}; left out, so sums over the region lack {len(lacking):,} of its areas")
    return kept


def numbers_of(files: Collection, counties: Sequence[str]) -> dict[str, int]:
    """Each county's number in the tables: its FIPS code, or its place in the list if there are no such codes."""
    codes = [int(digits_of(county) or 0) for county in counties]
    if all(digits_of(county) for county in counties) and len(set(codes)) == len(codes) and max(codes) < 2**53:
        return dict(zip(counties, codes, strict=True))
    files.log.note("Not every area has a FIPS code, so they are numbered from 1.")
    return {county: number for number, county in enumerate(counties, 1)}
