"""What is in each report, and what became of it. ``golden/NAME/contents.csv`` lists it."""

import csv
from typing import NamedTuple

from legacy_port.resources import GOLDEN


class Item(NamedTuple):
    """A table, figure, worksheet or listing of a report."""

    item: str
    title: str
    status: str
    """``checked``, ``input`` or ``not computable``."""
    reason: str


def contents(name: str) -> list[Item]:
    """The items of the report that is listed under a subject's name, or none."""
    path = GOLDEN / name / "contents.csv"
    if not path.exists():
        return []
    with path.open(encoding="utf-8", newline="") as file:
        return [Item(**row) for row in csv.DictReader(file)]
