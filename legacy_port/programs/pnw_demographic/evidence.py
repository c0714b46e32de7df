"""The report's figures that are no variable of a run, for ``verify``. The printed ones are model-labelled."""

from collections.abc import Callable, Mapping

from legacy_port.cardio.layout import Field
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.result import Result
from legacy_port.programs.pnw_demographic.forecasts import STATES, TOTAL

_TABLE_1 = {
    "Alaska": (303_000, 352_000),
    "Idaho": (713_000, 820_000),
    "Montana": (694_000, 748_000),
    "Oregon": (2_092_000, 2_288_000),
    "Washington": (3_413_000, 3_544_000),
    "Wyoming": (332_000, 374_000),
    "U.S.": (203_304_000, 213_121_000),
}
"""The population in 1970 and in 1975."""
_TABLE_4 = {
    "Alaska": (58_243, 90_723),
    "Idaho": (232_858, 262_277),
    "Montana": (236_562, 248_342),
    "Oregon": (638_824, 788_475),
    "Washington": (1_001_909, 1_250_270),
    "Wyoming": (120_812, 125_558),
}
"""Employed civilians in 1960 and in 1970."""


def _percent_changes(name: str, table: Mapping[str, tuple[int, int]]) -> LabelledArray:
    changes = [100 * (last - first) / first for first, last in table.values()]
    return LabelledArray(changes, {"state": list(table)}, Field(name, "change", "percent"))


def _background(_: Callable[[], Result]) -> dict[str, LabelledArray]:
    """The sums and percent changes of Tables 1 and 4."""
    in_1960 = sum(_TABLE_4[state][0] for state in STATES)
    in_1970 = sum(_TABLE_4[state][1] for state in STATES)
    return {
        "GROWTH": _percent_changes("GROWTH", _TABLE_1),
        "JOB_GROWTH": _percent_changes("JOB_GROWTH", _TABLE_4 | {TOTAL: (in_1960, in_1970)}),
        "JOBS_1960": LabelledArray([in_1960], {"state": [TOTAL]}, Field("JOBS_1960", "employed", "persons")),
        "JOBS_1970": LabelledArray([in_1970], {"state": [TOTAL]}, Field("JOBS_1970", "employed", "persons")),
    }


def _growth(run: Callable[[], Result]) -> dict[str, LabelledArray]:
    """What the report's words say of the growth from 1975 to 2020, and of the labour force and jobs."""
    result = run()
    people = result["POP_K"]
    ends = range(1980, 2021, 5)
    natural = sum(result["NATURAL_K"].sel(year=year) for year in ends)
    migration = sum(result["MIGRATION_K"].sel(year=year) for year in ends)
    person_years = sum(5 * (people.sel(year=year - 5) + people.sel(year=year)) / 2 for year in ends)
    ratios = result["JOB_RATIO"][...]
    figures = {
        "natural_increase": 100 * natural / person_years,
        "migration_share": 100 * migration / (natural + migration),
        "ratio_spread": 100 * (ratios.max() / ratios.min() - 1),
    }
    return {name: LabelledArray(value, {}, Field(name, unit="percent")) for name, value in figures.items()}


CALCULATIONS = {"background": _background, "growth": _growth}
