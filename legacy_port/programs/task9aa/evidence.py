"""Figures that the report works out from its runs, in Table 10 and in its prose, worked out from ours."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from legacy_port.arrays import Floats
from legacy_port.cardio.layout import Field
from legacy_port.programs.core.cohorts import AGES, SEXES
from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.core.result import Result
from legacy_port.programs.task9aa import rates
from legacy_port.programs.task9aa.inputs import Inputs

Variables = dict[str, LabelledArray]

_IN_1970 = 1
"""The place of 1970 among the cycles."""

# What the report sets its projection beside. They are no results of the model.
_ESTIMATES = (8446, 14250, 15621)  # Table 9: the people of Kenai in 1965, 1970 and 1975
_CENSUS_PERCENT = {  # Table 10: the census of 1970 by age, and the total
    "male": (5.4, 6.8, 6.9, 4.6, 3.8, 4.3, 3.9, 4.2, 4.1, 3.2, 2.5, 1.8, 1.1, 1.4, 53.8),
    "female": (4.9, 6.2, 6.2, 4.4, 3.1, 4.3, 3.9, 3.4, 2.9, 2.3, 1.9, 1.2, 0.7, 0.8, 46.2),
}
_PROJECT_JOBS_1970 = 1354 + 237  # Table 11


def _figures(values: Mapping[str, ArrayLike], coords: Mapping[str, Sequence[Label]]) -> Variables:
    return {name: LabelledArray(np.asarray(value, dtype=float), coords, Field(name)) for name, value in values.items()}


def _percent_by_age_and_sex(result: Result) -> Floats:
    """By cycle, age and sex, with the total after the oldest age."""
    people = result["TPOP"][...].sum(axis=-1)
    with_totals = np.concatenate([people, people.sum(axis=1, keepdims=True)], axis=1)
    percent: Floats = 100 * with_totals / result["TTPOP"][...][:, None, None]
    return percent


def age_sex_distribution(result: Result) -> Variables:
    """Table 10."""
    ages: list[Label] = [*AGES, "total"]
    coords: dict[str, Sequence[Label]] = {**result["TTPOP"].coords, "age": ages, "sex": SEXES}
    field = Field("TPOP_PCT", "each age and sex in the total population", "percent")
    return {field.name: LabelledArray(_percent_by_age_and_sex(result), coords, field)}


def base_case_prose(result: Result) -> Variables:
    """What the text says of Tables 9, 10 and 11."""
    whole = {name: result[name][...].round() for name in ("TTPOP", "TC", "TTIMG", "IMGW", "SIMGW", "OIMT", "SOIMT")}
    total = whole["TTPOP"]
    errors = 100 * np.abs(total / np.resize(_ESTIMATES, len(total)) - 1)
    census = np.transpose([_CENSUS_PERCENT[sex] for sex in SEXES])
    shortfall = census - _percent_by_age_and_sex(result)[_IN_1970]
    local_jobs = _PROJECT_JOBS_1970 - whole["IMGW"][_IN_1970] - whole["OIMT"][_IN_1970]
    with np.errstate(all="ignore"):  # a phase without workers has no ratio
        development = whole["TC"] / (whole["IMGW"] + whole["SIMGW"])
        operations = whole["TTIMG"] / (whole["OIMT"] + whole["SOIMT"])

    by_year = {"error_percent": errors, "migrants_percent": 100 * (whole["TC"] + whole["TTIMG"]) / total}
    single = {
        "largest_error_percent": errors.max(),
        "rises_in_error": np.count_nonzero(np.diff(errors) > 0),
        "male_share_error": abs(shortfall[-1, 0]),
        "age_of_largest_error": AGES[np.abs(shortfall[:-1]).sum(axis=1).argmax()],
        "boys_5_to_9_shortfall": shortfall[1, 0],
        "girls_5_to_9_shortfall": shortfall[1, 1],
        "local_jobs": local_jobs,
        "local_jobs_percent": 100 * local_jobs / _PROJECT_JOBS_1970,
        "least_development_ratio": np.fmin.reduce(development),
        "greatest_development_ratio": np.fmax.reduce(development),
        "least_operations_ratio": np.fmin.reduce(operations),
        "greatest_operations_ratio": np.fmax.reduce(operations),
    }
    return _figures(by_year, result["TTPOP"].coords) | _figures(single, {})


def sensitivity_prose(test: Result, base: Result) -> Variables:
    """How a column of Table 12 differs from the base case. Like the authors, we start from whole people."""

    def in_1970(result: Result, names: Sequence[str]) -> float:
        return float(sum(result[name][_IN_1970].round() for name in names))

    sums = {
        "population": ["TTPOP"],
        "baseline": ["TPOP1"],
        "migrants": ["TC", "TTIMG"],
        "secondary_workers": ["SIMGW", "SOIMT"],
        "development_secondary_workers": ["SIMGW"],
        "operations_secondary_workers": ["SOIMT"],
    }
    changes = {}
    for what, names in sums.items():
        before, after = in_1970(base, names), in_1970(test, names)
        changes[f"{what}_rise"] = after - before
        changes[f"{what}_fall"] = before - after
        changes[f"{what}_rise_percent"] = 100 * (after - before) / before
        changes[f"{what}_fall_percent"] = 100 * (before - after) / before
    return _figures(changes, {})


def family_response(kenai: Inputs) -> Variables:
    """The four rates of Table 5 that the report's method and its own Tables 4, 7 and 8 should give."""
    profiles = {
        "development_spouses": "CSPAS",
        "development_dependents": "CDPAS",
        "operations_spouses": "OSPAS",
        "operations_dependents": "ODPAS",
    }
    return _figures({who: rates.family_response(kenai[name], kenai["LFPR"]) for who, name in profiles.items()}, {})
