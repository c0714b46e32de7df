"""Jobs on level counties, in which nothing changes, so that every figure is known."""

from legacy_port.cardio.namelist import parse_setting
from legacy_port.programs.core.runner import Request
from legacy_port.programs.tennessee.common.variables import INDUSTRIES
from legacy_port.programs.tennessee.job.run import run_job
from tests.programs.tennessee.tennessee_tables import SEXES, by_age, by_year, people, write_tables

EMPLOYMENT, FIRST, SECOND, SUMS = (
    f"tn-{name}" for name in ("employment", "population-1970", "population-1980", "population-accumulation")
)
LEVEL = (550, 550, 550, 550)


def level(folder, jobs=None, **more):
    """Counties of 3,200 people, of whom 600 are in the labour force. ``jobs`` has each one's employment by decade."""
    jobs = jobs or {1: LEVEL}
    tables = {
        "population": [row for county in jobs for row in people(county, 100)],
        "labour_force": [row for county in jobs for row in by_age(county, 2010, 50, 50)],
        "participation_change": [("male", *[1] * 6), ("female", *[0] * 6)],
        "employment": [row for county, figures in jobs.items() for row in by_year(county, *figures)],
    }
    return write_tables(folder, **(tables | more))


def industries(folder, counties=(1,), projected=(6800, 10200), **more):
    """Counties with 100 men and 100 women in each of the 17 industries at both censuses."""
    header = f"county,year,sex,{','.join(INDUSTRIES)},not_reported"
    rows = [(n, year, sex, *[100] * 17, 0) for n in counties for year in (2000, 2010) for sex in SEXES]
    employment = [row for n in counties for row in by_year(n, *projected, first=2020)]
    return write_tables(folder, **{"industries": [header, *rows], "employment": employment, **more})


def job(*sources, settings=(), fix=(), options=None, machine=None, **more):
    assignments = [one for text in settings for one in parse_setting(text)]
    return run_job(
        *sources, request=Request(settings=assignments, fix=fix, options=options or {}, machine=machine), **more
    )
