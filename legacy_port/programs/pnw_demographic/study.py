"""How the bundled deck is made. The report prints no parameters, so they come from its other tables, or are assumed.

No rule here looks at Figure 12. The figures are model-labelled from a scan. Tables D-1 to D-4 are national and
D-6 is the Susquehanna basin's; Appendix B reprints them from Hamilton and others (1966).
"""

import math
from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.programs.pnw_demographic import forecasts
from legacy_port.programs.pnw_demographic.inputs import ASSUMED, DERIVED, PRINTED, Entry
from legacy_port.programs.pnw_demographic.variables import AGES, SIZES

TITLE = "PACIFIC NORTHWEST. A RECONSTRUCTION, NOT BATTELLE'S RUN OF 1976"

# Each table by age gives a figure under the first age of its group. All are for 1960 unless they say otherwise.
BIRTHS = {0: 0, 10: 0.8, 15: 89.1, 20: 258.1, 25: 197.4, 30: 112.7, 35: 56.2, 40: 15.5, 45: 0.9, 50: 0}
"""Table D-1, per 1,000 women."""
DEATHS = {0: 27.0, 1: 1.1, 5: 0.5, 15: 1.1, 25: 1.5, 35: 3.0, 45: 7.6, 55: 17.4, 65: 38.2, 75: 87.5, 85: 198.6}
"""Table D-2, per 1,000."""
MEN_AT_WORK = {0: 0, 14: 34.4, 18: 73.1, 20: 88.9, 25: 95.0, 55: 85.2, 65: 32.2}
WOMEN_AT_WORK = {
    1960: {0: 0, 14: 20.8, 18: 51.0, 20: 44.6, 25: 35.8, 35: 44.6, 45: 49.3, 55: 36.7, 65: 10.5},
    1975: {0: 0, 14: 20.2, 18: 49.7, 20: 47.2, 25: 38.0, 35: 47.2, 45: 56.0, 55: 42.5, 65: 10.5},
}
"""Table D-3, percent."""
MOVERS = {0: 0, 18: 4.8, 20: 9.0, 25: 6.1, 30: 3.6, 35: 2.8, 45: 1.3}
"""Table D-4, percent. It says that the rate falls slowly after 45 but not how, so it is held."""
PEOPLE = {0: 1_481_511, 14: 462_996, 20: 307_862, 25: 1_384_962, 45: 1_084_041, 65: 499_480}
"""Table D-6, the report's only count by age."""
EMPLOYED = {1960: 2_289_208, 1970: 2_765_645}
"""Table 4."""

# Assumed: round figures of the order usual in the United States about 1960, from no source.
SIZE_SHARES = (
    (0.55, 0.20, 0.15, 0.20, 0.50),
    (0.14, 0.11, 0.10, 0.52, 0.49),
    (0.16, 0.16, 0.15, 0.14, 0.01),
    (0.10, 0.26, 0.24, 0.08, 0),
    (0.04, 0.16, 0.18, 0.03, 0),
    (0.01, 0.11, 0.18, 0.03, 0),
)
MARRIAGES = (0.15, 0.15, 0.06, 0.02, 0)
SURROUNDING_UNEMPLOYMENT = 0.05
MIGRATION_DELAY = 1

_YEARS_OF_AGE = 110


def _by_year_of_age(table: Mapping[int, float], per: float) -> Floats:
    """A table's rate at each single year of age."""
    return np.repeat(np.array([*table.values()], dtype=np.float64) / per, np.diff([*table, _YEARS_OF_AGE]))


def _people() -> Floats:
    """Table D-6 by single years: even within each group, and thinning by Table D-2's death rates from 65."""
    people = _by_year_of_age(PEOPLE, 1) / _by_year_of_age({a: b - a for a, b in pairwise([*PEOPLE, _YEARS_OF_AGE])}, 1)
    alive = np.cumprod([1, *(1 - _by_year_of_age(DEATHS, 1000)[65:-1])])
    people[65:] = PEOPLE[65] * alive / alive.sum()
    return people


def _grouped(values: Floats) -> Floats:
    """Sums over the model's six age groups."""
    return np.add.reduceat(values, AGES)


def _mean(table: Mapping[int, float], per: float) -> Floats:
    """A table's rate in each of the model's six age groups."""
    return _grouped(_people() * _by_year_of_age(table, per)) / _grouped(_people())


def _row(name: str, values: Floats | tuple[float, ...], mark: str, source: str, key: float = 0) -> Entry:
    return Entry(name, key, [round(float(value), 6) for value in values], mark, source)


def _value(name: str, value: float, mark: str, source: str, key: float = 0) -> Entry:
    return Entry(name, key, [round(float(value), 9)], mark, source)


def _households(shares: Floats) -> Iterator[Entry]:
    yield _value("YSHARE", round(shares[0], 6), DERIVED, "Table D-6, the Susquehanna basin")
    yield _row("ASHARE", shares[1:] / shares[1:].sum(), DERIVED, "Table D-6")
    for size, row in enumerate(SIZE_SHARES, 1):
        yield _row("HSHARE", row, ASSUMED, "not in the report", size)
    yield _row("DLHAM", 1 / np.diff([*AGES[1:], math.inf]), DERIVED, "Figure 9")
    yield _value("DLCMRM", 1 / 18, PRINTED, "1/18, under the equation for DLHMR")


def _vital_rates() -> Iterator[Entry]:
    yield _row("DLHMBM", MARRIAGES, ASSUMED, "not in the report", 1)
    per_wife = _mean(BIRTHS, 1000)[1:] / (1 - np.array(SIZE_SHARES[0]))
    for size in range(2, len(SIZES) + 1):
        yield _row("DLHMBM", per_wife, DERIVED, "Table D-1, HSHARE", size)
    deaths = _mean(DEATHS, 1000)
    yield _value("DCDM", round(deaths[0], 6), DERIVED, "Table D-2")
    yield _row("DLHDM", deaths[1:], DERIVED, "Table D-2")


def _labour(shares: Floats, population: float) -> Iterator[Entry]:
    """Table D-3's national rates, all scaled by the one factor that starts the region with no net migration."""
    men = _mean(MEN_AT_WORK, 100)
    women = {year: _mean(table, 100) for year, table in WOMEN_AT_WORK.items()}
    working_age = (18 - 14) / 18
    youths = (MEN_AT_WORK[14] + WOMEN_AT_WORK[1960][14]) / 200
    national = shares[0] * working_age * youths + shares[1:] @ (men + women[1960])[1:] / 2
    scale = EMPLOYED[1960] * (1 + SURROUNDING_UNEMPLOYMENT) / (population * national)
    source = "Table D-3, scaled"
    yield _value("DCLFD", working_age, PRINTED, "(18-14)/18, under the equation for DTL")
    yield _value("DCLFPR", round(scale * youths, 6), DERIVED, f"{source} to Table 4 and SRUNE")
    yield _row("DLMLP", scale * men[1:], DERIVED, source)
    for year, rates in women.items():
        yield _row("DLFLP", scale * rates[1:], DERIVED, source, year)


def _migration(shares: Floats, people: Mapping[float, float]) -> Iterator[Entry]:
    yield _value("SRUNE", SURROUNDING_UNEMPLOYMENT, ASSUMED, "not in the report")
    yield _value("MDT", MIGRATION_DELAY, ASSUMED, "not in the report")
    movers = (shares * _mean(MOVERS, 100))[1:]
    yield _row("DLNMAF", movers / movers.sum(), DERIVED, "Tables D-4, D-6")
    for year, jobs in EMPLOYED.items():
        yield _value("JOBS", jobs, PRINTED, "Table 4", year)
    for year in forecasts.YEARS[2:]:
        jobs = round(people[year] * EMPLOYED[1970] / people[1970])
        yield _value("JOBS", jobs, DERIVED, "Appendix A's average at 1970's jobs per head", year)


def entries() -> Iterator[Entry]:
    """Every value of the bundled deck."""
    shares = _grouped(_people()) / sum(PEOPLE.values())
    people = forecasts.region("average")
    yield _value("START", 1960, PRINTED, "Figure 13")
    yield _value("END", 2020, PRINTED, "Figure 13")
    yield _value("POP0", people[1960], PRINTED, "Table A1")
    yield from _households(shares)
    yield from _vital_rates()
    yield from _labour(shares, people[1960])
    yield from _migration(shares, people)
