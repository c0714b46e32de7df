"""What the model is given and what it computes, under the report's names where it has them."""

from dataclasses import replace

from legacy_port.cardio.layout import Field
from legacy_port.programs.core.block import Block

ADULT_AGES = (18, 25, 30, 45, 65)
AGES = (0, *ADULT_AGES)
SIZES = ("single", "married", "one-child", "two-children", "three-children", "four-or-more")
YEARS_BETWEEN_SUMMARIES = 5

ONE: tuple[int, ...] = ()
BY_AGE = (len(ADULT_AGES),)
BY_SIZE = (len(ADULT_AGES), len(SIZES))

_YEARLY = "share a year"
_DEATHS = "deaths per person a year"

_CONSTANTS = (
    (ONE, Field("POP0", "population at the start", "persons", 0)),
    (ONE, Field("YSHARE", "youths (0-17) in the starting population", "share", 0, 1)),
    (BY_AGE, Field("ASHARE", "starting adults in each age group", "share of adults", 0, 1)),
    (BY_SIZE, Field("HSHARE", "starting adults in each size of household", "share of the age group", 0, 1)),
    (BY_AGE, Field("DLHAM", "ageing: 1 / the years in the group; the oldest is not used", _YEARLY, 0, 1)),
    (BY_SIZE, Field("DLHMBM", "marriages (size 1) and births (2-6)", "per single adult, or per wife, a year", 0, 1)),
    (BY_AGE, Field("DLHDM", "death rate of adults", _DEATHS, 0, 0.25)),
    (ONE, Field("DCDM", "death rate of youths", _DEATHS, 0, 0.25)),
    (ONE, Field("DLCMRM", "youths who turn 18: 1/18", _YEARLY, 0, 0.25)),
    (ONE, Field("DCLFD", "youths old enough to work: (18 - 14)/18", "share", 0, 1)),
    (ONE, Field("DCLFPR", "labour force participation at 14-17", "share", 0, 1)),
    (BY_AGE, Field("DLMLP", "male labour force participation", "share", 0, 1)),
    (ONE, Field("SRUNE", "unemployment in the surrounding regions", "share of the labour force", 0, 0.5)),
    (ONE, Field("MDT", "migration delay time", "years", 0.25, 100)),
    (BY_AGE, Field("DLNMAF", "net migration age factor", "share of adult migrants", 0, 1)),
)
CONSTANTS = Block({field.name: shape for shape, field in _CONSTANTS})

JOBS = Field("JOBS", "jobs available in the region", "jobs", 0)
DLFLP = Field("DLFLP", "female labour force participation", "share", 0, 1)
TARGET = Field("TARGET", "population that the jobs are solved for", "persons", 0)
SERIES = {"JOBS": ONE, "DLFLP": BY_AGE, "TARGET": ONE}
"""The time-dependent tables, and the shape of each at one date."""

DATE = Field("year", "a date in a time-dependent table", "calendar year", 1700, 3000)
DATES = (replace(DATE, name="START", meaning="first year"), Field("END", "last year", DATE.unit))
GIVEN = {field.name: field for field in (*DATES, *(field for _, field in _CONSTANTS), JOBS, DLFLP, TARGET)}

_FLOW = "adults a year"
_STATE = (
    (ONE, Field("POP", "population", "persons")),
    (ONE, Field("DC", "youths, 0-17", "persons")),
    (BY_AGE, Field("DLHAT", "adults by age", "persons")),
    (BY_SIZE, Field("DLH", "adults by age and size of household", "persons")),
    (ONE, Field("HOUSEHOLDS", "single adults and couples", "households")),
    (ONE, Field("BIRTHS", "births in the year (or quarter) up to this date", "persons")),
    (ONE, Field("DEATHS", "deaths in the same", "persons")),
    (ONE, Field("MIGRATION", "net migration in the same, youths included", "persons")),
    (ONE, Field("DTL", "labour force", "persons")),
    (ONE, Field("JOBS", "jobs, from the table or solved for", "jobs")),
    (ONE, Field("UNEMP", "unemployment, 1 - JOBS/DTL; below 0 if jobs go unfilled", "share of the labour force")),
    (ONE, Field("DLTMR", "total net migration rate", "workers a year")),
    (BY_SIZE, Field("DLHNMR", "net migration into a cell", _FLOW)),
    (BY_SIZE, Field("DLHAR", "ageing out of a cell", _FLOW)),
    (BY_SIZE, Field("DLHMBR", "marrying, or having a child; a birth counts both parents", _FLOW)),
    (BY_SIZE, Field("DLHDR", "dying", _FLOW)),
    (BY_SIZE, Field("DLHMR", "moving down a size as a child turns 18", _FLOW)),
    (ONE, Field("DCNMR", "net migration of youths", "youths a year")),
    (BY_AGE, Field("DLFLP", DLFLP.meaning, DLFLP.unit)),
)
STATE = Block({field.name: shape for shape, field in _STATE})
"""Everything about one date."""
FLOWS = ("BIRTHS", "DEATHS", "MIGRATION")
"""These add up from one recorded date to the next."""

_THOUSANDS = "thousands"
_RATE = "a year per 1,000 of the mean of the first and last populations"
_SUMMARY = (
    Field("POP_K", "summary: population", _THOUSANDS),
    Field("CHANGE_K", "summary: change since the last summary", _THOUSANDS),
    Field("CHANGE_PCT", "summary: the same", "percent of the earlier population"),
    Field("BIRTHS_K", "summary: births since the last summary", _THOUSANDS),
    Field("BIRTH_RATE", "summary: birth rate", _RATE),
    Field("DEATHS_K", "summary: deaths since the last summary", _THOUSANDS),
    Field("DEATH_RATE", "summary: death rate", _RATE),
    Field("NATURAL_K", "summary: births less deaths", _THOUSANDS),
    Field("MIGRATION_K", "summary: net migration since the last summary", _THOUSANDS),
    Field("DTL_K", "summary: labour force", _THOUSANDS),
    Field("JOBS_K", "summary: jobs", _THOUSANDS),
    Field("JOB_RATIO", "summary: labour force to jobs", "persons per job"),
    Field("UNEMP_PCT", "summary: unemployment", "percent of the labour force"),
    Field("HOUSEHOLDS_K", "summary: households", _THOUSANDS),
    Field("AGE_K", "summary: population by age", _THOUSANDS),
    Field("AGE_PCT", "summary: the same", "percent of the population"),
)
SUMMARY = Block({field.name: ONE for field in _SUMMARY} | {"AGE_K": (len(AGES),), "AGE_PCT": (len(AGES),)})
"""One five-year summary."""
COMPONENTS = (
    "CHANGE_K", "CHANGE_PCT", "BIRTHS_K", "BIRTH_RATE", "DEATHS_K", "DEATH_RATE", "NATURAL_K", "MIGRATION_K",
)  # fmt: skip
"""These cover the years since the last summary, and so have no value at the start."""

_FORECASTS = (
    Field("LOW", "with --forecasts: Appendix A's lowest forecast, by state", "persons"),
    Field("HIGH", "with --forecasts: its highest", "persons"),
    Field("AVERAGE", "with --forecasts: the mean of the two", "persons"),
)
FIELDS = {field.name: field for field in (*(field for _, field in _STATE), *_SUMMARY, *_FORECASTS)}
