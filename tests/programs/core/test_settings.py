"""Assignments to parameters, by Fortran's rules and from Python."""

import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field
from legacy_port.cardio.namelist import parse_setting, python_setting, read_namelist
from legacy_port.programs.core.parameters import Parameter, assign


def after(assignments, log=None):
    arrays = {"P": np.zeros(()), "M": np.zeros((3, 2)), "S": np.zeros(3)}
    parameters = {n: Parameter(Field(n, unit="share", high=9), a, first=int(n != "S")) for n, a in arrays.items()}
    assign(parameters, assignments, log or Log())
    return {name: array.tolist() for name, array in arrays.items() if array.any()}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("p = .5", {"P": 0.5}),
        ("P=1.5d-1", {"P": 0.15}),
        ("P=-2", {"P": -2}),
        ("M=6*1.0", {"M": [[1, 1]] * 3}),
        ("M=1,2,3 4,2*5", {"M": [[1, 4], [2, 5], [3, 5]]}),
        ("M(3,1)=7,8", {"M": [[0, 8], [0, 0], [7, 0]]}),
        ("M(2:3,2)=7,8", {"M": [[0, 0], [0, 7], [0, 8]]}),
        ("M(1,:)=2*4", {"M": [[4, 4], [0, 0], [0, 0]]}),
        ("M=6*1, M(2,2)=3, P=1,", {"P": 1, "M": [[1, 1], [1, 3], [1, 1]]}),
        ("S=3*1, S=,2,1*", {"S": [1, 2, 1]}),
        ("S(0)=4", {"S": [4, 0, 0]}),
    ],
)
def test_fortran_assignment(text, expected):
    assert after(parse_setting(text)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("P", "expected NAME=VALUE"),
        ("P=", "no value"),
        ("Q=1", "no parameter called Q"),
        ("P=abc", "not a number"),
        ("P=nan", "not a number"),
        ("P=1e999", "not a number"),
        ("P=1_0", "not a number"),
        ("P=1.2.3", "not a number"),
        ("P=1-2", "not a number"),
        ("P=0,5", "the decimal mark is a point"),
        ("P(1)=1", "takes no subscripts"),
        ("M(4,1)=1", r"outside M\(3,2\)"),
        ("M(0,1)=1", "outside"),
        ("M=7*1", "room for 6"),
        ("M=999999999999*1", "over the limit"),
    ],
)
def test_bad_assignment(text, message):
    with pytest.raises(InputError, match=message):
        after(parse_setting(text))


def test_a_short_list_and_an_implausible_value_draw_warnings():
    log = Log()
    assert after(parse_setting("M=80"), log) == {"M": [[80, 0], [0, 0], [0, 0]]}
    short, large = log.texts("warning")
    assert "6*VALUE sets them all" in short
    assert "the unit is share" in large


def test_python_values():
    assert after(python_setting("m", 2)) == {"M": [[2, 2]] * 3}
    assert after(python_setting("M", np.arange(6).reshape(3, 2))) == {"M": [[0, 1], [2, 3], [4, 5]]}
    assert after(python_setting("M(:,2)", [1, 2, 3])) == {"M": [[0, 1], [0, 2], [0, 3]]}
    with pytest.raises(InputError, match="shape"):
        after(python_setting("M", np.ones((2, 3))))


def test_a_namelist_file_under_any_group_name(tmp_path):
    path = tmp_path / "my.nml"
    path.write_text("! a comment, P=9\n&anything\n P = .25 ! another\n M = 1, 2,\n 3, 3*4\n/\n$two S(1)=5 $end\n")
    assert after(read_namelist(path, Log())) == {"P": 0.25, "M": [[1, 4], [2, 4], [3, 4]], "S": [0, 5, 0]}
    path.write_text("&x\n P=1\n Q=2 /")
    with pytest.raises(InputError, match=r"my.nml, line 3 \(Q\)"):
        after(read_namelist(path, Log()))


@given(st.text("PM=()1290:,.*-+eEd &/'\n", max_size=16))
def test_any_text_gives_numbers_or_a_clear_error(text):
    values = {}
    with contextlib.suppress(InputError):
        values = after(parse_setting("M=" + text))
    assert all(np.isfinite(array).all() for array in values.values())


def test_an_empty_group_sets_nothing_but_an_empty_file_is_refused(tmp_path):
    path = tmp_path / "my.nml"
    path.write_text("&coef /\n")
    assert read_namelist(path, Log()) == []
    path.write_text("! to do\n")
    with pytest.raises(InputError, match=r"my\.nml: is empty, or has only comments"):
        read_namelist(path, Log())
