"""Namelist files, against cases observed in gfortran 12.2 by tools/observe_namelists.py."""

import csv
import json

import numpy as np
import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field
from legacy_port.cardio.namelist import parse_setting, read_namelist
from legacy_port.programs.core.parameters import Parameter, assign
from legacy_port.resources import GOLDEN

with (GOLDEN / "machines/namelist_cases.csv").open(newline="") as file:
    CASES = list(csv.DictReader(file))
SHAPES = {"X": (), "Y": (), "V": (5,), "M": (3, 2), "Z": (3,)}


def elements_set(assignments, log):
    parameters = {
        name: Parameter(Field(name), np.full(shape, np.nan), first=0 if name == "Z" else 1)
        for name, shape in SHAPES.items()
    }
    assign(parameters, assignments, log)
    return {
        parameter.element(position): value
        for parameter in parameters.values()
        for position, value in enumerate(parameter.values.ravel(order="F").tolist())
        if not np.isnan(value)
    }


def read(text, folder):
    """What a file sets, or ERROR, and everything that is said about it."""
    (folder / "my.nml").write_bytes(text.encode())
    log = Log()
    try:
        return json.dumps(elements_set(read_namelist(folder / "my.nml", log), log)), "\n".join(log.texts("warning"))
    except InputError as error:
        return "ERROR", str(error)


@pytest.mark.parametrize("case", CASES, ids=range(2, len(CASES) + 2))
def test_case(case, tmp_path):
    outcome, said = read(json.loads(case["input"]), tmp_path)
    assert outcome == (case["ours"] or case["gfortran"])
    if outcome == "ERROR":
        assert "my.nml, line " in said
    else:
        assert case["warning"] in said
        assert bool(said) == bool(case["warning"]), said


def test_every_departure_has_a_reason():
    for case in CASES:
        assert bool(case["ours"]) == bool(case["reason"])
        assert case["ours"] != case["gfortran"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("&g\n V(3)=$12.50\n/\n", "line 2: a stray $"),
        ("&g\n V=1, &\n 2\n/\n", "line 2: a stray &"),
        ("&g\n X=1\n/\n\n Y=.9\n", "line 5: 'Y=.9' is not read"),
        ("Title\n\n&g\n\n X .3 /\n", "line 5: expected NAME=VALUE"),
        ("&g\n X=1\n&h Y=2 /\n", "line 3: &h begins before"),
        ("&g\n X=1\n\n X=2 /\n", "line 4 (X): this replaces what line 2 gives"),
    ],
)
def test_a_message_names_the_line(text, message, tmp_path):
    assert message in read(text, tmp_path)[1]


@pytest.mark.parametrize(
    "text",
    ["V(2)=0,1", "V(2)=12,5,", "V(1)=1,200", "V(1)=1,234,567.5", "V(1)=1.234,5", "V(1)=0,1 0,2", "V(1)=3*0,5", "V=0,5"],
)
def test_a_comma_inside_a_number_draws_a_warning(text):
    log = Log()
    elements_set(parse_setting(text), log)
    assert "a comma separates values" in log.texts("warning")[-1]


@pytest.mark.parametrize("text", ["V(2)=0, 1", "V(2)=.1,.2", "V(1)=10,20,30", "V(1:2)=0,1", "V(1)=100, 200"])
def test_a_plain_list_draws_none(text):
    log = Log()
    elements_set(parse_setting(text), log)
    assert log.messages == []
