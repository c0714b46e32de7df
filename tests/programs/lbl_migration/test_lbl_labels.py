"""Labelled values in ``set``, which go by area, race, sex, year and age."""

import numpy as np
import pytest

import legacy_port
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs import get_program
from legacy_port.programs.core.runner import Request, prepare

NAME = "lbl-migration"
SYNTHETIC = "cards:lbl-migration/synthetic.deck"


def test_each_subscript_has_a_label():
    program = get_program(NAME)
    inputs, _ = prepare(program, Request(SYNTHETIC), Log())
    for name, parameter in program.parameters(inputs).items():
        if name != "INRATE":  # its rows are ranges of the net rate
            assert tuple(map(len, program.parameter_axes(inputs, parameter).values())) == parameter.values.shape, name


@pytest.mark.parametrize(
    ("name", "labels", "element", "value"),
    [
        ("TOTP", {"area": "Synthetic Fort", "year": 1980, "race": "white", "sex": "female"}, "(2,2,1,2)", 21000),
        ("P", {"sex": "male", "age": 70, "year": 1975, "race": "white", "area": "synthetic fort"}, "(2,1,1,1,2)", 400),
        ("M67", {"age": 25, "race": "nonwhite"}, "(6,:,2,:)", 2),
        ("OBS", {"year": 1970, "age": 5}, "(2,1,:,:,:)", 900),
        ("SR", {"year": 1980, "age": 75}, "(16,2,:,:,:)", 0.5),
        ("CONTROL", {"year": 1980, "area": "synthetic college town"}, "(2,1)", 90000),
        ("PATTERN", {"pattern": "EX", "age": 20}, "(5,6,:)", 0.7),
        ("PATTERN", {"slope": 0.09, "age": 5}, "(2,:,1)", 0.7),
        ("RRF", {"sex": "female", "age": 60}, "(4,2)", 0.5),
    ],
)
def test_a_labelled_value_goes_where_its_subscripts_would_put_it(name, labels, element, value):
    pandas = pytest.importorskip("pandas")
    series = pandas.Series([value], pandas.MultiIndex.from_tuples([tuple(labels.values())], names=list(labels)))
    by_label = legacy_port.run(NAME, SYNTHETIC, set={name: series}).printout
    assert by_label == legacy_port.run(NAME, SYNTHETIC, set={name + element: value}).printout
    assert by_label != legacy_port.run(NAME, SYNTHETIC).printout


def test_a_result_can_be_given_back_as_an_input():
    changed = legacy_port.run(NAME, SYNTHETIC, set={"TOTP(2,2,1,2)": 21000})
    again = legacy_port.run(NAME, SYNTHETIC, set={"TOTP": changed["TOTP"]})
    np.testing.assert_array_equal(again["NM"], changed["NM"])
