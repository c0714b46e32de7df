"""Labels survive copying, are shown, and decide where a value in ``set`` goes."""

import copy
import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import legacy_port
from legacy_port import InputError, LabelledArray

COPIES = [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x)), lambda x: pickle.loads(pickle.dumps(x, 5))]


@pytest.fixture(scope="module")
def nome():
    return legacy_port.run("scimp")


@pytest.mark.parametrize("duplicate", [*COPIES, lambda x: x.copy(), lambda x: x.astype(float)])
def test_a_copy_of_an_array_keeps_its_labels(nome, duplicate):
    total = nome["TOTPOP"]
    twin = duplicate(total)
    assert twin.coords == total.coords
    assert twin.unit == "persons"
    assert twin.meaning == total.meaning
    assert list(twin.cells()) == list(total.cells())
    twin[20] = 1
    assert twin.sel(year=20) == 1 != total.sel(year=20)


@pytest.mark.parametrize("duplicate", COPIES)
def test_copies_of_results_sweeps_and_reports_work(nome, duplicate, tmp_path):
    swept = legacy_port.sweep("scimp", vary={"E1": [0, 1]})
    for original in (nome, swept):
        original.to_csv(tmp_path / "a.csv")
        duplicate(original).to_csv(tmp_path / "b.csv")
        assert (tmp_path / "a.csv").read_bytes() == (tmp_path / "b.csv").read_bytes()
    assert duplicate(nome).summary() == nome.summary()
    assert duplicate(swept).replay(1)["TOTPOP"][20] == swept.values["TOTPOP"][1, -1]
    report = legacy_port.compare(legacy_port.run("tn-employment"), legacy_port.run("tn-employment", machine="modern"))
    assert duplicate(report).to_dict() == report.to_dict()


def test_what_moves_elements_has_no_labels(nome):
    people = nome["BPOP"].sel(year=0, age=5)
    for moved in (
        people.T,
        people.reshape(4),
        people.T.copy(),
        np.sort(people),
        np.partition(people, 1),
        copy.deepcopy(people.T),
    ):
        assert moved.dims == ()
        assert repr(moved).startswith("array(")


def test_an_array_prints_each_value_under_its_labels():
    array = LabelledArray([[1, 2.5], [3, 4]], {"age": [0, 5], "sex": ["<m>", "f"]})
    assert str(array).splitlines() == [
        "<LabelledArray>",
        "age (2): 0, 5",
        "sex (2): <m>, f",
        "  age  <m>    f",
        "  0      1  2.5",
        "  5      3    4",
    ]
    assert "&lt;m&gt;</th>" in array._repr_html_()
    assert "<m>" not in array._repr_html_()


def test_a_large_array_shows_its_corners():
    lines = repr(LabelledArray(np.arange(10_000).reshape(100, 100), {"a": range(100), "b": range(100)})).splitlines()
    assert len(lines) < 30
    assert lines[-1].split() == ["99", "9900", "9901", "9902", "...", "9997", "9998", "9999"]


def test_results_sweeps_and_reports_show_their_labels(nome):
    swept = legacy_port.sweep("scimp", vary={"E1": [0, 0.5, 1]})
    for thing, words in (
        (nome, ["sex (2): male, female", "TOTPOP", "total population", "REV assumed"]),
        (swept, ["median", "15,099", "what matters in year 20"]),
        (legacy_port.verify("tn-employment"), ["passed", "punched", "exact"]),
    ):
        for shown in (str(thing), thing._repr_html_()):
            assert [word for word in words if word not in shown] == []


def test_labelled_values_go_by_label(nome):
    later = nome["BPOP"].sel(year=20)
    array = nome.to_xarray()["BPOP"].sel(year=20)
    for value in (
        later,
        array.transpose("race", "sex", "age").sortby("sex").isel(age=slice(None, None, -1)),
        array.drop_vars(["race", "sex"]).transpose("age", "race", "sex"),
        array.to_series().sample(frac=1, random_state=1),
        array.to_series().unstack("sex"),
        array.to_series().unstack("sex").rename_axis(index=[None, None], columns=None),
    ):
        assert legacy_port.run("scimp", set={"BPOP": value})["BPOP"][0].tolist() == later.tolist()


def test_an_axis_that_the_value_lacks_is_filled():
    people = legacy_port.run("scimp", set={"BPOP": pd.Series({"female": 120, "male": 130})})["BPOP"]
    assert set(people.sel(year=0, sex="female").flat) == {120}
    assert set(people.sel(year=0, sex="male").flat) == {130}


def test_some_labels_set_some_elements(nome):
    jobs = pd.Series({7: 470, 5.0: 490, 6: 485})
    within, whole = (legacy_port.run("scimp", set={name: jobs}) for name in ("EMG(5:7)", "EMG"))
    for result in (within, whole):
        assert result["EMG"][4:9].tolist() == [nome["EMG"][4], 490, 485, 470, nome["EMG"][8]]
    assert within.warnings == ()
    assert "reach 3 of 21 elements" in whole.warnings[0]


def test_pandas_own_numbering_is_no_label():
    assert legacy_port.run("scimp", set={"EMG(5:7)": pd.Series([490, 485, 470])})["EMG"][5:8].tolist() == [
        490,
        485,
        470,
    ]


def test_the_other_programs_axes():
    def same(program, name, labelled, plain):
        return legacy_port.compare(
            *(legacy_port.run(program, set={name: x}) for x in (labelled, plain)), rtol=0, atol=0
        )

    assert same("task9aa", "REV", pd.Series({3: 30, 1: 10, 2: 20}), [10, 20, 30])
    assert same("task9aa", "FR(4,:)", pd.Series({"native": 0.2, "non-native": 0.1}), [0.1, 0.2])
    assert same("task9aa", "SR(2,:,1)", pd.Series({"female": 0.9, "male": 0.8}), [0.8, 0.9])
    assert same("pnw-demographic", "DLMLP(2:3)", pd.Series({30: 0.8, 25: 0.9}), [0.9, 0.8])


@pytest.mark.parametrize(
    ("program", "name", "value", "message"),
    [
        ("scimp", "EMG", pd.Series({1985: 1.0}).rename_axis("year"), "1985 is no label of year"),
        ("scimp", "EMG", pd.Series({1985: 1.0}), "an axis with no name does not match"),
        ("scimp", "EMG", pd.Series({5: 1.0}).rename_axis("county"), "the axis 'county' does not match"),
        ("scimp", "EMG", pd.Series([1.0, 2.0], index=[5, 5]), "year 5 twice"),
        ("scimp", "EMG(6:7)", pd.Series({5: 1.0, 6: 2.0}), "year 5, which the subscripts leave out"),
        ("scimp", "EMG", pd.Series({5: np.nan}), "is not a number"),
        ("scimp", "MR", xr.DataArray([1.0, 1.0], dims="age"), "has no labels, and is not as long"),
        ("scimp", "MR", pd.DataFrame(1.0, index=["male"], columns=["female"]), "the same axis"),
        ("scimp", "MR", [pd.Series({"male": 1.0})], "would lose their labels"),
        ("scimp", "P1", pd.Series({"a": 1.0}), "has only subscripts"),
        ("tn-population-1970", "FPF", pd.Series({13: 0.5}), "an axis with no name"),
    ],
)
def test_labels_that_are_not_the_parameters_are_refused(program, name, value, message):
    with pytest.raises(InputError, match=message):
        legacy_port.run(program, set={name: value})
