"""A prepared model gives what single runs give."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import legacy_port
from legacy_port import InputError, LegacyPortWarning
from legacy_port.sweeps.design import BLOCK


@pytest.fixture(scope="module")
def model():
    return legacy_port.prepare("scimp", vary=["P7", "E1"], keep="TOTPOP")


@pytest.mark.parametrize("jit", [False, True])
@pytest.mark.parametrize(
    ("program", "keep", "values"),
    [
        ("scimp", "TOCSP", {"P7": 0.4, "DDL(5:7)": 100, "E1": 0.3}),
        ("task9aa", "TTPOP", {"SR(14,:,:)": 0.7, "OPDEM(2,1)": 900}),
        ("pnw-demographic", "POP", {"JOBS(5)": 3.1e6, "DLMLP(2)": 0.9}),
    ],
)
def test_a_call_is_a_run_to_the_bit(program, keep, values, jit):
    model = legacy_port.prepare(program, vary=list(values), keep=keep, fix="all", jit=jit)
    alone = legacy_port.run(program, set=values, fix="all")[keep]
    model(0.9 * np.array(list(values.values())))  # an earlier call leaves nothing behind
    found = dict(zip(model.years, model(list(values.values())).tolist(), strict=True))
    expected = {year: value for (year,), value in alone.cells() if year in found}
    assert len(expected) >= 3
    assert {year: found[year] for year in expected} == expected


def test_a_scale_multiplies_the_studys_values():
    model = legacy_port.prepare("scimp", vary=["EMG(1:20)=scale", "SR"], keep="EMG")
    study = legacy_port.run("scimp")["EMG"][1:]
    assert [model([scale, 0.99]).tolist() for scale in (2, 3)] == [(2 * study).tolist(), (3 * study).tolist()]
    np.testing.assert_array_equal(model.start, [1, np.nan])


def test_rows_threads_and_pickles_give_the_same(model):
    rows = np.random.default_rng(1).uniform(0.2, 0.8, (BLOCK + 3, 2))
    together = model(rows)
    assert together.shape == (BLOCK + 3, 20)
    with ThreadPoolExecutor(4) as pool:
        np.testing.assert_array_equal(list(pool.map(model, rows)), together)
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(model))(np.asfortranarray(rows[-3:])), together[-3:])


def test_named_values_go_by_name(model):
    expected = model([0.4, 0.3]).tolist()
    assert expected != model([0.3, 0.4]).tolist()
    series = pd.Series({"E1": 0.3, "P7": 0.4})
    for values in (series.to_dict(), series, series.to_xarray(), pd.Series([0.4, 0.3])):
        assert model(values).tolist() == expected
    assert model(series.to_frame().T).tolist() == [expected]


def test_several_variables_add_an_axis():
    both = legacy_port.prepare("scimp", vary="E1", keep=["TLE", "TOTPOP"])
    total = legacy_port.prepare("scimp", vary="E1")
    assert both([[0.1], [0.2], [0.3]])[:, 1].tolist() == [total(x).tolist() for x in (0.1, 0.2, 0.3)]


def test_troubles_are_not_silent():
    model = legacy_port.prepare("scimp", vary=["P7", "EMG"], set="P8=0")
    with pytest.warns(LegacyPortWarning, match="divided by zero"):
        out = model([[0, 480], [0.5, 480]])
    assert np.isnan(out).sum(axis=1).tolist() == [20, 0]
    with pytest.warns(LegacyPortWarning, match="negative cohort"):
        model([0.5, 0])
    with pytest.warns(LegacyPortWarning, match="P7 outside its plausible range"):
        model([1.01, 480])


@pytest.mark.parametrize("values", [[0.3], [0.3, 0.4, 0.5, 0.6], 0.3, [0.3, np.nan], np.zeros((1, 1, 2)), {"E1": 1}])
def test_bad_values(model, values):
    with pytest.raises(InputError, match=r"^values must"):
        model(values)


@pytest.mark.parametrize(
    ("program", "how", "message"),
    [
        ("scimp", {"vary": []}, "at least one"),
        ("scimp", {"vary": ["DDL", "DDL(3)"]}, "some of the same elements"),
        ("scimp", {"vary": "P1=uniform:0:1"}, "NAME or NAME=scale"),
        ("scimp", {"vary": "P1=scale", "set": "P1=0"}, "multiply is 0"),
        ("scimp", {"vary": "P1", "keep": "BPOP"}, "one number a year"),
        ("scimp", {"vary": "P1", "keep": ["TLE", "tle"]}, "twice"),
        ("task9aa", {"vary": "TL"}, "cannot change from run to run"),
        ("tn-employment", {"vary": "X"}, "cannot be swept"),
    ],
)
def test_bad_requests(program, how, message):
    with pytest.raises(InputError, match=message):
        legacy_port.prepare(program, **how)
