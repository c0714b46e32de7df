"""What a prepared model does with its arguments. A series that it is given comes back as it went in."""

import pickle
import warnings

import numpy as np
import pandas as pd
import pytest

import legacy_port
from legacy_port import InputError, LegacyPortWarning
from legacy_port.api import model as module

ONE_CYCLE = {"TL": 1}


def employment(vary, **how):
    """The kept variable is the series of state and federal jobs itself."""
    return legacy_port.prepare("scimp", vary=vary, keep="EMG", jit=False, **how)


def kenai(vary, **how):
    return legacy_port.prepare("task9aa", vary=vary, set=ONE_CYCLE, jit=False, **how)


@pytest.fixture(scope="module")
def two_years():
    return employment(["EMG(1)", "EMG(2)"])


def test_the_start_is_the_studys_value_or_1_for_a_scale():
    model = employment(["EMG(1:2)=scale", "EMG(3:4)", "EMG(5:6)"], set="EMG(1:6)=400,500,450,450,450,460")
    np.testing.assert_array_equal(model.start, [1, 450, np.nan])
    assert model([1.5, 470, 480])[:6].tolist() == [600, 750, 470, 470, 480, 480]


def test_a_models_years_and_how_it_shows_itself(two_years):
    assert two_years.years == tuple(range(1, 21))
    assert two_years.calendar == tuple(range(1981, 2001))
    assert "Model of scimp: EMG from EMG(1), EMG(2)" in repr(two_years)
    assert "Model of scimp" in two_years._repr_html_()


@pytest.mark.parametrize(
    ("keep", "shape"),
    [(None, (1,)), ("TC", (1,)), (["TC"], (1, 1)), (["TC", "TTPOP"], (2, 1)), ("TC,TTPOP", (2, 1))],
)
def test_only_a_single_name_has_no_axis_of_variables(keep, shape):
    model = kenai("GRV", keep=keep)
    assert model([1]).shape == shape
    assert model([[1], [1], [1]]).shape == (3, *shape)


def test_rows_are_run_in_blocks_and_keep_their_order(monkeypatch):
    monkeypatch.setattr(module, "BLOCK", 2)
    model = kenai("CONDEM(1,1)", keep="X(1)")
    # So few skilled jobs all go to employed residents.
    assert model([[0.1], [0.2], [0.3], [0.4], [0.5]]).ravel().tolist() == [0.1, 0.2, 0.3, 0.4, 0.5]


@pytest.mark.parametrize(
    "values",
    [
        {"EMG(2)": 500, "EMG(1)": 400},
        pd.Series({"EMG(2)": 500, "EMG(1)": 400}),
        pd.Series({"EMG(2)": 500, "EMG(1)": 400}).to_xarray(),
        pd.Series([400, 500]),
        range(400, 501, 100),
    ],
)
def test_values_go_by_name_if_they_have_names(two_years, values):
    assert two_years(values)[:2].tolist() == [400, 500]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({0: 400, 1: 500}, "must have the names"),
        ({"EMG(1)": [1, 2], "EMG(2)": [1]}, "as many for one name as for another"),
        (["many", "more"], "must be numbers"),
    ],
)
def test_values_that_cannot_be_placed(two_years, values, message):
    with pytest.raises(InputError, match=message):
        two_years(values)


@pytest.mark.parametrize(("share", "is_plausible"), [(-0.01, False), (0, True), (1, True), (1.01, False)])
def test_only_the_name_that_leaves_its_range_is_warned_of(share, is_plausible):
    model = kenai(["GRV", "GRAVO"])
    with warnings.catch_warnings(record=True, action="always") as said:
        model([[0, 1], [share, 0]])
    about_ranges = [str(one.message) for one in said if "plausible range" in str(one.message)]
    if is_plausible:
        assert about_ranges == []
    else:
        assert about_ranges == ["a run of the prepared model has GRV outside its plausible range"]


def test_a_run_that_overflows_is_nan_and_is_reported_as_that_alone():
    model = kenai(["POP(5,1,1)", "MIGR(6,1,1)"], keep="TC")
    with pytest.warns(LegacyPortWarning) as said:
        out = model([[-1e308, 10], [300, 1]])
    assert np.isnan(out).ravel().tolist() == [True, False]
    troubles = [str(one.message) for one in said if "says where" in str(one.message)]
    assert len(troubles) == 1
    assert "overflowed" in troubles[0]


def test_a_model_that_has_been_called_can_be_pickled():
    model = kenai("CONDEM(1,1)", keep="X(1)")
    model([0.1])
    assert pickle.loads(pickle.dumps(model))([0.2]).tolist() == [0.2]
