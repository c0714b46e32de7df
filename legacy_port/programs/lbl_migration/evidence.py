"""The report's figures that are no variable of a run, for ``verify``. The printed ones are model-labelled."""

import statistics
from collections.abc import Callable

import numpy as np

from legacy_port.cardio.layout import Field
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.result import Result
from legacy_port.programs.lbl_migration.variables import FIELDS, TOTALS

_OBSERVED_RATE = -0.2
"""Section E.2's supposed net migration rate at ages 20-24, students included."""
_TABLE_8 = (
    (6.0, 3.5), (15.5, 8.2), (10.8, 5.1), (8.5, 4.0), (6.8, 3.1), (10.3, 4.7), (9.8, 4.1), (5.8, 3.4),
    (16.1, 7.9), (9.8, 4.8), (6.5, 2.3), (16.0, 9.0), (13.3, 7.5), (4.6, 2.8), (4.7, 2.9), (6.1, 4.0),
    (7.2, 4.3), (6.7, 4.0), (6.1, 2.5), (18.7, 10.4), (8.4, 2.8), (5.8, 2.8), (4.8, 3.2), (7.6, 4.4),
    (6.5, 3.7), (5.7, 3.2), (9.7, 5.0), (8.3, 4.0), (8.8, 6.4), (19.5, 10.9), (7.0, 3.5), (9.2, 4.8),
    (4.7, 2.7), (7.6, 3.1), (12.7, 8.6), (4.2, 3.0), (7.7, 3.3), (8.0, 4.2), (5.1, 2.7), (9.4, 5.6),
    (9.3, 3.6), (9.0, 6.6), (5.8, 6.3), (6.8, 2.3), (11.3, 6.3), (20.1, 15.2), (8.0, 3.5), (7.7, 4.3),
    (9.7, 3.8), (12.4, 3.7), (14.7, 8.1),
)  # fmt: skip
"""The percent errors of the Plus-Minus technique and of the submodel, from Alabama to Wyoming."""


def _scalars(**figures: float) -> dict[str, LabelledArray]:
    return {name: LabelledArray(value, {}, Field(name)) for name, value in figures.items()}


def _worked_example(run: Callable[[], Result]) -> dict[str, LabelledArray]:
    """The first group and interval alone, with each total at the foot of its column."""
    result = run()
    page = {}
    for name, array in result.items():
        if "age" not in array.dims:
            values = array[(0,) * array.ndim]
            coords = {}
        else:
            values = array[(0,) * (array.ndim - 1)]
            coords = {"age": array.coords["age"]}
        if name in TOTALS:
            values = np.append(values, result[TOTALS[name]].flat[0])
            coords = {"age": (*coords["age"], "total")}
        page[name] = LabelledArray(values, coords, FIELDS[name], ~np.isnan(values))
    return page


def _double_counting(run: Callable[[], Result]) -> dict[str, LabelledArray]:
    """Section E.2's example of why the students' implied migration is cancelled."""
    page = _worked_example(run)
    return _scalars(
        other_people=_OBSERVED_RATE + page["SA"].sel(age=20),
        counted_twice=_OBSERVED_RATE + page["SMR"].sel(age=20),
    )


def _table_8(_: Callable[[], Result]) -> dict[str, LabelledArray]:
    """What section III says of Table 8, worked out from that table."""
    return _scalars(
        states_no_better=sum(submodel >= plus_minus for plus_minus, submodel in _TABLE_8),
        median_factor=statistics.median(plus_minus / submodel for plus_minus, submodel in _TABLE_8),
    )


CALCULATIONS = {"worked-example": _worked_example, "double-counting": _double_counting, "table-8": _table_8}
