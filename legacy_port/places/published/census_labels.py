"""What the labels of a data.census.gov or American FactFinder table say.

A label is a path, such as ``Estimate!!Total:!!Male:!!5 to 9 years`` or ``Male; Estimate; AGE - 5 to 9 years``.
The order and the separators have changed over the years, so the steps are recognised one by one.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from legacy_port.cardio.ages import age_group
from legacy_port.places.published.figures import ALL, SEXES

IN_LABOUR_FORCE = "in labor force"
ARMED_FORCES = "in armed forces"
EMPLOYED = "employed"
UNEMPLOYED = "unemployed"
_STATUSES = (IN_LABOUR_FORCE, ARMED_FORCES, "civilian", EMPLOYED, UNEMPLOYED, "not in labor force")
_SEPARATOR = re.compile(r"!!|; | - ")
_SAYS_NOTHING = ("", "estimate", "number", "count", "total", "total population", "age", "sex and age")


class Whom(NamedTuple):
    """Whom a figure counts."""

    sex: str = ALL
    age: str = ALL
    status: str = ""
    """Their place in the labour force, in table B23001."""


def _steps(text: str) -> list[str]:
    return [step.strip(": ").lower() for step in _SEPARATOR.split(text)]


def read_label(text: str) -> Whom | None:
    """Whom a path counts, or None if it is anything else: a margin of error, a percentage, a median, a race."""
    label = Whom()
    for step in _steps(text):
        if step.removesuffix(" population") in SEXES:
            label = label._replace(sex=step.removesuffix(" population"))
        elif "year" in step and age_group(step) and label.age == ALL:
            label = label._replace(age=step)
        elif step in _STATUSES:
            label = label._replace(status=step)
        elif step not in _SAYS_NOTHING:
            return None
    return label


def read_grouped(texts: Sequence[str]) -> Iterator[Whom | None]:
    """The labels of a table that has one step in each row, under the sex and the age that came before it."""
    above = Whom()
    for text in texts:
        own = read_label(text)
        if own is None:
            yield None
        elif own.status:
            yield above._replace(status=own.status)
        elif own.age != ALL:
            above = above._replace(age=own.age)
            yield above
        elif _steps(text) in (["age"], ["sex and age"]):  # a heading without figures
            yield None
        else:
            above = own
            yield above


def in_succession(ages: Sequence[str], first: int) -> list[str]:
    """The age groups that follow one another from ``first`` to an open one, or none if there are no such.

    The tables go on to wider groups, such as "18 years and over", which would count people twice.
    """
    chain = []
    expected = first
    for age in ages:
        group = age_group(age)
        if group and group.first == expected:
            chain.append(age)
            if group.last is None:
                return chain
            expected = group.last + 1
    return []
