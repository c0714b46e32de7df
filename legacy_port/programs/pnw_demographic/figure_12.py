"""The arithmetic of the five-year summary (Figure 12), in its units.

This is a kernel too. ``now`` is the state at a summary's date, and ``s`` is a row of ``variables.SUMMARY``.
"""

from legacy_port.arrays import Floats
from legacy_port.programs.core.block import Named
from legacy_port.programs.pnw_demographic.kernel import AGES, QUARTERS, total


def add_quarters(quarterly: Floats, yearly: Floats) -> None:
    """A flow in the year up to each date but the first (Model Output). It is added in the order of a sweep's."""
    for year in range(1, len(yearly)):
        yearly[year] = total(quarterly, QUARTERS * (year - 1) + 1, QUARTERS)  # figure 12: the four quarters together


def statistics(s: Named, now: Named) -> None:
    """The population, its work and its ages at one date (Figures 12 and 13)."""
    s.POP_K = now.POP / 1000
    s.DTL_K = now.DTL / 1000
    s.JOBS_K = now.JOBS / 1000
    s.JOB_RATIO = now.DTL / now.JOBS
    s.UNEMP_PCT = 100 * now.UNEMP
    s.HOUSEHOLDS_K = now.HOUSEHOLDS / 1000
    s.AGE_K[0] = now.DC / 1000
    s.AGE_PCT[0] = 100 * now.DC / now.POP
    for age in range(AGES):
        s.AGE_K[age + 1] = now.DLHAT[age] / 1000
        s.AGE_PCT[age + 1] = 100 * now.DLHAT[age] / now.POP


def components(s: Named, then: Named, now: Named, BIRTHS: Floats, DEATHS: Floats, MIGRATION: Floats) -> None:
    """The components of change since the last summary (Figure 12). The flows are given for each year between."""
    years = len(BIRTHS)
    births = total(BIRTHS, 0, years)
    deaths = total(DEATHS, 0, years)
    migration = total(MIGRATION, 0, years)
    change = now.POP - then.POP
    person_years = years * (then.POP + now.POP) / 2
    s.CHANGE_K = change / 1000
    s.CHANGE_PCT = 100 * change / then.POP
    s.BIRTHS_K = births / 1000
    s.BIRTH_RATE = 1000 * births / person_years
    s.DEATHS_K = deaths / 1000
    s.DEATH_RATE = 1000 * deaths / person_years
    s.NATURAL_K = (births - deaths) / 1000
    s.MIGRATION_K = migration / 1000
