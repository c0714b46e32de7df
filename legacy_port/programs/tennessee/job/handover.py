"""What ``sorter`` does with cards, done with values: each program's study, from the results before it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import refusal
from legacy_port.programs.core.result import Result
from legacy_port.programs.tennessee.common.study import Study
from legacy_port.programs.tennessee.common.variables import EMPLOYMENT


def counties_of(result: Result) -> list[int]:
    """The counties that a run finished."""
    return [int(number) for number in next(iter(result.values())).coords["county"]]


def _take(result: Result, name: str, numbers: Sequence[int]) -> Floats:
    positions = {number: index for index, number in enumerate(counties_of(result))}
    return np.array(result[name][[positions[number] for number in numbers]])


def _following(study: Study, numbers: list[int], **data: Floats) -> Study:
    names = dict(zip(study.numbers, study.names, strict=True))
    return replace(study, numbers=numbers, names=[names[number] for number in numbers], data=data, constants={})


def employment(study: Study, projected: Result) -> Floats:
    """CE1, CE2, EE1 and EE2 of a study's counties."""
    if absent := sorted(set(study.numbers) - set(counties_of(projected))):
        raise refusal(f"county {absent[0]} is not in the employment deck or tables", study.source)
    return np.concatenate([_take(projected, one.field.name, study.numbers) for one in EMPLOYMENT], axis=1)


def population_1980(study: Study, first: Result) -> Study:
    """From the 1970 program's study and result."""
    people = np.concatenate([first["AGE"][:, 1:], first["POP"][...]], axis=1)
    rest = {key: np.array(first[name]) for key, name in (("labour", "XLF"), ("PR", "PR"), ("RATE0", "RATE"))}
    following = _following(study, counties_of(first), people=people, **rest)
    following.data["employment"] = employment(following, first)
    following.constants = {key: values.copy() for key, values in study.constants.items() if key != "change"}
    return following


def population_accumulation(study: Study, region: list[int], first: Result, second: Result) -> Study:
    """From the results for 1970 and 1980."""
    numbers = counties_of(second)
    people = np.concatenate([_take(first, "AGE", numbers), _take(first, "POP", numbers), second["POP"][...]], axis=1)
    return replace(_following(study, numbers, people=people, labour=np.array(second["XLF"])), region=region)


def industry_projection(study: Study, combined: Result) -> Study:
    """From the combination's study and result."""
    census = np.concatenate([combined["EMP1"][...], combined["EMP2"][...]], axis=1)
    return _following(study, study.numbers, census=census, employment=study.data["employment"].copy())


def industry_accumulation(study: Study, region: list[int], projected: Result) -> Study:
    """From the industry projection's study and result."""
    return replace(_following(study, study.numbers, jobs=np.array(projected["EMP"])), region=region)


def occupation_projection(study: Study, titles: list[str], ratios: Floats, projected: Result) -> Study:
    """From the industry projection's study and result."""
    following = _following(study, study.numbers, jobs=np.array(projected["EMP"][:, 2:]))
    return replace(following, titles=titles, constants={"AOCC": ratios})


def occupation_accumulation(study: Study, region: list[int], projected: Result) -> Study:
    """From the occupation projection's study and result."""
    return replace(_following(study, study.numbers, workers=np.array(projected["OCC"])), region=region)
