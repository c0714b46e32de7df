"""Appendix A: the forecasts that the report collected, and its rule for a low, a high and an average.

The figures are model-labelled from a scan.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from legacy_port.programs.core.context import Context, Recorder
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.pnw_demographic.variables import FIELDS

STATES = ("Alaska", "Idaho", "Montana", "Oregon", "Washington", "Wyoming")
TOTAL = "Total"
KINDS = ("low", "high", "average")

COUNTS = {
    1960: (226_167, 667_191, 674_767, 1_768_675, 2_853_214, 330_066),
    1970: (300_382, 712_567, 694_409, 2_091_385, 3_409_169, 332_416),
    1975: (352_000, 820_000, 748_000, 2_288_000, 3_544_000, 374_000),
}
"""Tables A1 to A3: two censuses and an estimate, by state."""
FORECAST_YEARS = range(1980, 2021, 5)
"""Tables A11 to A19."""
YEARS = (*COUNTS, *FORECAST_YEARS)
EXTRAPOLATED = "extrapolated"


class Curve(NamedTuple):
    """One forecast for one state."""

    state: str
    source: str
    people: dict[int, int]


def _every_five(first: int, *people: int) -> dict[int, int]:
    return {first + 5 * index: count for index, count in enumerate(people)}


def _extended(state: str, first: int, *thousands: int) -> Curve:
    return Curve(state, EXTRAPOLATED, _every_five(first, *(1000 * count for count in thousands)))


CURVES = (
    Curve("Alaska", "Table A4", {1980: 471_300, 1983: 542_600}),
    Curve("Idaho", "Table A5", _every_five(1980, 970_700, 1_119_320, 1_256_200, 1_362_780, 1_467_270)),
    Curve("Montana", "Table A6", _every_five(1980, 816_060, 893_624, 970_770)),
    Curve("Washington", "Table A7", _every_five(1980, 3_672_100, 3_915_100, 4_168_600, 4_372_800, 4_571_900)),
    Curve("Wyoming", "Table A8", {1980: 443_411, 1985: 474_694, 1986: 472_045}),
    Curve("Oregon", "Table A9", _every_five(1980, 2_496_982, 2_679_602, 2_835_968, 2_952_949, 3_020_208)),
    Curve("Oregon", "Table A9", _every_five(1980, 2_517_372, 2_738_583, 2_951_277, 3_141_962, 3_301_361)),
    Curve("Oregon", "Table A9", _every_five(1980, 2_543_523, 2_822_586, 3_126_367, 3_442_042, 3_761_465)),
    Curve("Idaho", "Table A10", _every_five(1980, 911_900, 1_003_000, 1_088_800, 1_163_200)),
    Curve("Oregon", "Table A10", _every_five(1980, 2_465_700, 2_633_500, 2_795_900, 2_942_500)),
    Curve("Washington", "Table A10", _every_five(1980, 3_776_500, 4_054_800, 4_333_700, 4_583_200)),
    # The report extended each forecast as a drawn curve on Figures A1 to A6. No rule gives these, and their only record
    # is Tables A12 to A19, so the cells that repeat them are no evidence.
    _extended("Alaska", 1985, 580, 670, 750, 800, 840, 870, 890, 900),
    _extended("Idaho", 2000, 1230, 1280, 1320, 1360, 1400),
    _extended("Idaho", 2005, 1540, 1600, 1650, 1720),
    _extended("Montana", 1995, 1025, 1150, 1260, 1350, 1420, 1480),
    _extended("Oregon", 2005, 3010, 3050, 3080, 3100),
    _extended("Oregon", 2005, 4070, 4350, 4550, 4750),
    _extended("Washington", 2005, 4750, 4900, 5000, 5050),
    _extended("Washington", 2000, 4800, 4970, 5150, 5250, 5360),
    Curve("Wyoming", EXTRAPOLATED, _every_five(1990, 472_045, *[472_000] * 6)),
)


class Forecast(NamedTuple):
    """A row of Tables A11 to A19."""

    low: int
    high: int
    average: int
    low_source: str = ""
    high_source: str = ""


def of_a_state(figures: Sequence[int]) -> Forecast:
    """A state's row, from all its forecasts for one year (Appendix A)."""
    LOW = figures[0]
    HIGH = figures[0]
    for figure in figures[1:]:
        LOW = min(LOW, figure)  # Tables A11-A19: the lowest forecast
        HIGH = max(HIGH, figure)  # Tables A11-A19: the highest forecast
    AVERAGE = (LOW + HIGH) // 2  # Tables A11-A19: the report drops half a person
    return Forecast(LOW, HIGH, AVERAGE)


def of_the_region(states: Sequence[Forecast]) -> Forecast:
    """The row of totals (Appendix A)."""
    LOW = 0
    HIGH = 0
    for state in states:
        LOW += state.low  # Tables A11-A19
        HIGH += state.high  # Tables A11-A19
    AVERAGE = (LOW + HIGH) // 2  # Tables A11-A19: the report drops half a person
    return Forecast(LOW, HIGH, AVERAGE)


def _figures(state: str, year: int) -> list[tuple[int, str]]:
    """A state's figures for one year, each with its source."""
    if year in COUNTS:
        return [(COUNTS[year][STATES.index(state)], f"Table A{YEARS.index(year) + 1}")]
    return [(curve.people[year], curve.source) for curve in CURVES if curve.state == state and year in curve.people]


def _recorded(recorder: Recorder, people: int, source: str) -> Any:
    """A figure that can tell ``explain`` where it is from."""
    if source == EXTRAPOLATED:
        why = "the report drew this forecast on by hand, and our only record of it is the table that it is copied from"
        return recorder.choice(people, "forecast", "Figures A1-A6", why, [])
    return recorder.choice(people, "figure", source, "the report prints it", [])


def forecast(year: int, recorder: Recorder | None = None) -> dict[str, Forecast]:
    """Each state's lowest and highest figure for one of ``YEARS``, and their totals."""
    state_row = recorder.kernel(of_a_state) if recorder else of_a_state
    region_row = recorder.kernel(of_the_region) if recorder else of_the_region
    rows = {}
    for state in STATES:
        figures = _figures(state, year)
        people = [_recorded(recorder, count, source) if recorder else count for count, source in figures]
        rows[state] = state_row(people)._replace(low_source=min(figures)[1], high_source=max(figures)[1])
    return rows | {TOTAL: region_row(list(rows.values()))}


def region(kind: str) -> dict[float, float]:
    """One of Figure 2's three curves, by year: the counts, and then the forecast of one of ``KINDS``."""
    return {year: getattr(forecast(year)[TOTAL], kind) for year in YEARS}


def variables(context: Context) -> dict[str, LabelledArray]:
    """LOW, HIGH and AVERAGE by year and state. Up to 1975 all three are the counts."""
    tables = [forecast(year, context.recorder).values() for year in YEARS]
    found = {}
    for kind in KINDS:
        people = context.array([[getattr(row, kind) for row in rows] for rows in tables])
        found[kind.upper()] = LabelledArray(people, {"year": YEARS, "state": (*STATES, TOTAL)}, FIELDS[kind.upper()])
    return found
