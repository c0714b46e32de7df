"""The results as CSV, which is written a block of lines at a time."""

import numpy as np
import pytest

from legacy_port import LabelledArray, Result
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.core.result import Output, tidy_csv


@pytest.mark.parametrize(("areas", "ages"), [(2, 3), (3, 4000), (2, 10_001)])
def test_every_value_that_is_present_has_its_own_labels(areas, ages):
    names = [f"{n}% rural" for n in range(areas)]
    values = np.arange(ages * areas).reshape(ages, areas) / 7
    present = np.arange(ages * areas).reshape(ages, areas) % 5 != 0
    present[:, 0] = False
    array = LabelledArray(values, {"age": range(ages), "area": names}, present=present)
    result = Result("test", "", ("area", "year", "age"), Output({"X": array}, ""), Log())
    expected = ["variable,area,year,age,value"]
    for area, name in enumerate(names):
        expected += [f"X,{name},,{age},{float(values[age, area])!r}" for age in range(ages) if present[age, area]]
    assert "".join(tidy_csv(result)).splitlines() == expected
