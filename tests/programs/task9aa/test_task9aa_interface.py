"""What TASK9AA tells the rest of the package about its inputs and results."""

import pytest

import legacy_port
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs import get_program
from legacy_port.programs.core.result import output_of
from legacy_port.programs.core.runner import Request, prepare

PROGRAM = get_program("task9aa")
AGES = list(range(0, 70, 5))
RACES = ["non-native", "native"]


@pytest.mark.parametrize(
    ("name", "axes"),
    [
        ("REV", {"year": [1, 2, 3]}),
        ("OPDEM", {"year": [1, 2, 3], "skill": [1, 2]}),
        ("FR", {"age": AGES, "race": RACES}),
        ("SR", {"age": AGES, "sex": ["male", "female"], "race": RACES}),
        ("CONSLB", {}),
        ("SXR", {}),
        ("GRV", {}),
    ],
)
def test_the_axes_of_an_input(name, axes):
    inputs, _ = prepare(PROGRAM, Request(), Log())
    found = PROGRAM.parameter_axes(inputs, PROGRAM.parameters(inputs)[name])
    assert {dim: list(labels) for dim, labels in found.items()} == axes


def test_the_headline_is_the_last_three_totals_and_the_latest_comes_first():
    headline = PROGRAM.headline(legacy_port.run("task9aa", set="TL=4"))
    assert list(headline) == ["TTPOP in period 4", "TTPOP in period 3", "TTPOP in period 2"]
    assert round(headline["TTPOP in period 2"]) == 13763  # Table 9


def test_a_percentage_comes_from_both_races_of_its_cohort_and_from_the_total():
    labels = {"year": "2", "age": "5", "sex": "male"}
    assert PROGRAM.derived_from("TPOP_PCT", labels) == [
        ("TPOP", labels | {"race": "non-native"}),
        ("TPOP", labels | {"race": "native"}),
        ("TTPOP", {"year": "2"}),
    ]
    assert PROGRAM.derived_from("TPOP_PCT", labels | {"age": "total"}) == [("TTPOP", {"year": "2"})]
    assert not PROGRAM.derived_from("TPOP", labels)


def test_a_batch_has_every_cycle_and_the_date_of_its_end():
    batch = PROGRAM.batch(*prepare(PROGRAM, Request(), Log()))
    assert list(batch.years) == [1, 2, 3]
    assert list(batch.calendar) == [1965, 1970, 1975]


def test_a_run_without_a_base_year_has_no_dates():
    assert output_of(legacy_port.run("task9aa", set="TL=1 BASEYR=0")).calendar == {}


def test_only_the_ages_that_are_projected_are_printed_and_the_last_is_open_ended():
    result = legacy_port.run("task9aa", set="TL=1 AL=2 POP=56*10 SR=56*1 MIGR=56*1")
    assert result["POP"][0, 1:3, 0, 0].tolist() == [10 + 10, 10]
    assert result.printout.count(":   2 :") == 4
    assert ":   3 :" not in result.printout


def test_rates_cannot_be_saved_unless_they_are_derived():
    with pytest.raises(legacy_port.InputError, match="needs that option too"):
        prepare(PROGRAM, Request(options={"save_rates": "rates.nml"}), Log())


@pytest.mark.parametrize(("name", "low", "high"), [("BASEYR", 0, 9999), ("AL", 2, 14), ("SL", 1, 2), ("RL", 1, 2)])
def test_the_bounds_of_a_runs_shape_are_allowed_and_nothing_beyond_them(name, low, high):
    inputs, _ = prepare(PROGRAM, Request(), Log())
    for value in (low, high):
        inputs[name][...] = value
        assert inputs.whole(name) == value
    for value in (low - 1, low + 0.5, high + 1):
        inputs[name][...] = value
        with pytest.raises(legacy_port.InputError, match=f"{name} is {value}, and must be a whole number"):
            inputs.settle()


def test_settled_inputs_keep_their_length_whatever_tl_becomes():
    inputs, _ = prepare(PROGRAM, Request(), Log())
    inputs["TL"][...] = 5
    assert len(PROGRAM.parameters(inputs)["REV"].values) == 3
