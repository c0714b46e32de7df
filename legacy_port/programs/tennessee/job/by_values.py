"""What ``by_cards`` does with cards, done with values: each program's inputs, from the results before it."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import refusal
from legacy_port.programs.core.result import Result
from legacy_port.programs.tennessee.common.study import Employed, Study
from legacy_port.programs.tennessee.common.variables import EMPLOYMENT
from legacy_port.programs.tennessee.industry.inputs import Combined, Jobs, JobsAndRatios, Workers
from legacy_port.programs.tennessee.population.inputs import Counts, Inputs1970, Inputs1980


def counties_of(result: Result) -> list[int]:
    """The counties that a run finished."""
    return [int(number) for number in next(iter(result.values())).coords["county"]]


def _take(result: Result, name: str, numbers: Sequence[int]) -> Floats:
    positions = {number: index for index, number in enumerate(counties_of(result))}
    return np.array(result[name][[positions[number] for number in numbers]])


def _finished(study: Study, result: Result) -> Study:
    """A study without the counties that a run left out."""
    names = dict(zip(study.numbers, study.names, strict=True))
    numbers = counties_of(result)
    return replace(study, numbers=numbers, names=[names[number] for number in numbers])


def employment(study: Study, projected: Result) -> Floats:
    """CE1, CE2, EE1 and EE2 of a study's counties."""
    if absent := sorted(set(study.numbers) - set(counties_of(projected))):
        raise refusal(f"county {absent[0]} is not in the employment deck or tables", study.source)
    return np.concatenate([_take(projected, one.field.name, study.numbers) for one in EMPLOYMENT], axis=1)


def population_1980(inputs: Inputs1970, first: Result) -> Inputs1980:
    """From the 1970 program's inputs and result."""
    study = _finished(inputs.study, first)
    return Inputs1980(
        study,
        employment=employment(study, first),
        header=deepcopy(inputs.header),
        people=np.concatenate([first["AGE"][:, 1:], first["POP"][...]], axis=1),
        labour=np.array(first["XLF"]),
        PR=np.array(first["PR"]),
        RATE0=np.array(first["RATE"][:, 0]),
        estimated=inputs.estimated,
    )


def population_accumulation(study: Study, region: list[int], first: Result, second: Result) -> Counts:
    """From the results for 1970 and 1980."""
    numbers = counties_of(second)
    people = np.concatenate([_take(first, "AGE", numbers), _take(first, "POP", numbers), second["POP"][...]], axis=1)
    return Counts(replace(_finished(study, second), region=region), people, np.array(second["XLF"]))


def industry_projection(inputs: Employed, combined: Result) -> Combined:
    """From the combination's inputs and result."""
    census = np.concatenate([combined["EMP1"][...], combined["EMP2"][...]], axis=1)
    return Combined(replace(inputs.study), inputs.employment.copy(), census)


def industry_accumulation(study: Study, region: list[int], projected: Result) -> Jobs:
    """From the industry projection's result."""
    return Jobs(replace(study, region=region), np.array(projected["EMP"]))


def occupation_projection(study: Study, ratios: Floats, projected: Result) -> JobsAndRatios:
    """From the industry projection's result."""
    return JobsAndRatios(replace(study), np.array(projected["EMP"][:, 2:]), ratios)


def occupation_accumulation(study: Study, region: list[int], projected: Result) -> Workers:
    """From the occupation projection's result."""
    return Workers(replace(study, region=region), np.array(projected["OCC"]))
