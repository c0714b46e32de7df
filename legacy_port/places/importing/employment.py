"""A county's employment and labour force, from the best that the files have. The programs count residents in both."""

from collections.abc import Sequence

from legacy_port.places.importing.collection import Collection
from legacy_port.places.published.figures import Measure

USUAL_EMPLOYMENT_RATE = 0.93
"""The middle of the Tennessee report's band of .90 to .96."""


def has_employment(files: Collection, area: str, year: int) -> bool:
    """Whether there are employed residents, or jobs to stand in for them."""
    return files.has(Measure.EMPLOYED, area, year) or files.has(Measure.JOBS, area, year)


def is_by_residence(files: Collection, area: str, years: Sequence[int]) -> bool:
    """Whether employed residents can be had for every one of the years, if need be by way of jobs."""
    return all(files.has(Measure.EMPLOYED, area, year) or _link(files, area, year) for year in years)


def _link(files: Collection, area: str, year: int) -> int | None:
    """The nearest year that has both residents and jobs, if this one has jobs."""
    both = files.years(Measure.EMPLOYED, area) & files.years(Measure.JOBS, area)
    if not both or not files.has(Measure.JOBS, area, year):
        return None
    return min(both, key=lambda other: (abs(other - year), other))


def employed(files: Collection, area: str, year: int) -> float:
    """Employed residents; or jobs, scaled to residents by a year that has both; or jobs as they stand."""
    if files.has(Measure.EMPLOYED, area, year):
        return files.total(Measure.EMPLOYED, area, year)
    jobs = files.total(Measure.JOBS, area, year)
    link = _link(files, area, year)
    if link and (jobs_then := files.total(Measure.JOBS, area, link)):
        files.log.note(
            f"Employed residents in {year} are estimated: jobs in {year}, times residents per job in {link}."
        )
        return round(jobs * files.total(Measure.EMPLOYED, area, link) / jobs_then)
    files.log.warn(
        f"jobs by place of work stand in for employed residents in {year}; they count commuters where they work, "
        "and someone with two jobs twice"
    )
    return jobs


def labour_force(files: Collection, area: str, year: int) -> float:
    """An estimate from employment, for a year whose labour force no file has."""
    files.log.note(
        f"The labour force in {year} is estimated, as employment over {USUAL_EMPLOYMENT_RATE}, "
        "the middle of the report's band of employment rates."
    )
    return round(employed(files, area, year) / USUAL_EMPLOYMENT_RATE)
