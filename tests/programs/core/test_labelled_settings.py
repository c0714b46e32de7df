"""Values for ``set=`` that carry labels, on one parameter: RATE, by two ages and two sexes, which is 9 at first."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from legacy_port import InputError, LabelledArray
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field
from legacy_port.programs.core.alignment import Labelled, align, python_assignments
from legacy_port.programs.core.parameters import Parameter, assign

AXES = {"age": (0, 1), "sex": ("male", "female")}


def after(value, target="RATE", log=None):
    log = log or Log()
    rate = Parameter(Field("RATE"), np.full((2, 2), 9.0))
    (assignment,) = python_assignments(target, value)
    if isinstance(assignment.values, Labelled):
        assignment = align(assignment, rate, AXES, log)
    assign({"RATE": rate}, [assignment], log)
    return rate.values.tolist()


def test_text_is_read_as_fortran_reads_it():
    assert after("1, 2, 2*3") == [[1, 3], [2, 3]]


def test_our_own_array_goes_by_its_labels():
    assert after(LabelledArray([1, 2], {"sex": ["female", "male"]})) == [[2, 1], [2, 1]]


@pytest.mark.parametrize(
    "value",
    [
        LabelledArray([[1, 3], [2, 4]], AXES).T,  # moving the elements drops the labels
        xr.DataArray([[1, 2], [3, 4]]),
        pd.DataFrame([[1, 2], [3, 4]]),
    ],
    ids=["ours", "xarray", "pandas"],
)
def test_an_array_that_nobody_labelled_goes_by_position(value):
    assert after(value) == [[1, 2], [3, 4]]


def test_one_number_chosen_from_an_xarray_is_a_plain_number():
    chosen = xr.DataArray([1, 2], {"age": [0, 1]}).sel(age=1)
    assert after(chosen, "RATE(1,1)") == [[2, 9], [9, 9]]


def test_an_axis_with_a_name_and_no_labels_goes_by_position_along_that_axis():
    assert after(xr.DataArray([1, 2], dims="age")) == [[1, 1], [2, 2]]


def test_pandas_numbering_is_labels_once_it_has_a_name():
    assert after(pd.Series([1, 2]).rename_axis("age")) == [[1, 1], [2, 2]]


def test_pandas_numbering_is_labels_beside_an_axis_that_has_its_own():
    assert after(pd.DataFrame({"female": [1, 2], "male": [3, 4]})) == [[3, 1], [4, 2]]


def test_subscripts_limit_an_axis_that_the_value_lacks():
    log = Log()
    assert after(pd.Series({"female": 1, "male": 2}), "RATE(2,:)", log) == [[9, 9], [2, 1]]
    assert log.texts("warning") == ()


def test_elements_that_no_label_reaches_are_counted_and_left():
    log = Log()
    assert after(pd.Series({"female": 1}), log=log) == [[9, 1], [9, 1]]
    assert log.texts("warning") == ("set RATE: its labels reach 2 of 4 elements; the others are left as they were",)


def test_an_unknown_axis_is_refused_with_the_parameters_own():
    with pytest.raises(InputError, match=r"which are age \(2\): 0, 1; sex \(2\): male, female\."):
        after(LabelledArray([1], {"race": ["white"]}))


@pytest.mark.parametrize(
    "value",
    [pd.Series({"male": "many"}), pd.Series({"male": np.inf}), pd.Series([], dtype=float).rename_axis("age")],
    ids=["text", "infinite", "empty"],
)
def test_labelled_values_that_are_no_numbers_are_refused_and_shown_on_one_line(value):
    with pytest.raises(InputError, match=r"^set RATE: (male|Series).* is not a number or an array of numbers$"):
        after(value)
