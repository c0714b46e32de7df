"""A value of the wrong type, for any argument of any public function, is an InputError that names the argument."""

import inspect

import numpy as np
import pytest

import legacy_port
from legacy_port import InputError
from legacy_port.programs import REGISTRY, get_program

WRONG = [object(), b"bytes", 1j, [object()], {1: object()}, np.zeros((2, 2), complex), int]
NEEDED = {"program": "scimp", "name": "tennessee", "path": "x.png", "vary": "P1", "cards": [], "run": 0}
NEEDED |= {"a": "a.csv", "b": "b.csv", "values": [1.0], "coords": {"year": [1]}, "of": "TOTPOP"}
NEEDED |= {"files": "a.csv", "out": "tables", "population": "tables", "launch": 2010}


@pytest.fixture(scope="module")
def callables():
    result = legacy_port.run("scimp")
    swept = legacy_port.sweep("scimp", vary={"E1": [0, 1]})
    found = {name: getattr(legacy_port, name) for name in legacy_port.__all__}
    found = {name: f for name, f in found.items() if inspect.isfunction(f) or name in ("Deck", "LabelledArray")}
    methods = [result.to_csv, swept.to_csv, swept.settings, swept.replay]
    return [*found.values(), *methods, legacy_port.prepare("scimp", vary="P1", jit=False)], NEEDED | {"result": result}


@pytest.mark.parametrize("wrong", WRONG, ids=lambda wrong: type(wrong).__name__)
@pytest.mark.filterwarnings("ignore::numpy.exceptions.ComplexWarning")
def test_every_argument(callables, wrong):
    functions, needed = callables
    for function in functions:
        parameters = [p for p in inspect.signature(function).parameters.values() if p.kind != p.VAR_KEYWORD]
        good = {p.name: needed.get(p.name, 1.0) for p in parameters if p.default is p.empty}
        for parameter in parameters:
            with pytest.raises(InputError, match=rf"^{parameter.name}\b"):
                function(**good | {parameter.name: wrong})


@pytest.mark.parametrize("program", REGISTRY)
def test_every_option(program):
    for option in get_program(program).options:
        for wrong in (object(), b"bytes", 2.5):
            with pytest.raises(InputError, match=f"^{option.name} must be"):
                legacy_port.run(program, **{option.name: wrong})


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        ("run", {"keep_going": "no"}),
        ("run", {"jit": "False"}),
        ("run", {"base_year": True}),
        ("run", {"base_year": "1980"}),
        ("run", {"deck": {"A", "B"}}),
        ("run", {"params": {"P1": 0}}),
        ("run", {"params": 0}),
        ("run", {"fix": {"cohort-total": False}}),
        ("sweep", {"runs": True}),
        ("sweep", {"runs": 1e3}),
        ("sweep", {"quantiles": "0.5"}),
        ("sweep", {"seed": None}),
        ("sweep", {"vary": {"P1": {0: 1}}}),
        ("sweep", {"save_history": "h"}),
        ("prepare", {"vary": {"P1", "P2"}}),
    ],
)
def test_values_that_could_be_misread(function, arguments):
    with pytest.raises(InputError, match=rf"^{next(iter(arguments))}\b"):
        getattr(legacy_port, function)("scimp", **arguments)


@pytest.mark.parametrize(
    "value",
    [None, b"1", np.array([1j]), np.ma.array([0.1], mask=True), np.datetime64("1980"), {0.1}, [], [[1], [1, 2]]],
)
def test_a_value_in_set_that_is_no_number(value):
    with pytest.raises(InputError, match=r"^set P1: .* is not a number"):
        legacy_port.run("scimp", set={"P1": value})


def test_numpy_numbers_and_iterators_serve():
    plain = legacy_port.sweep("scimp", vary="E1=uniform:0:1", runs=2, seed=3, fix=["cohort-total"], quantiles=[0.5])
    how = {"runs": np.int32(2), "seed": np.int64(3), "fix": iter(["cohort-total"]), "quantiles": np.array([0.5])}
    other = legacy_port.sweep("scimp", vary=iter(["E1=uniform:0:1"]), jit=np.False_, keep=None, **how)
    assert other.quantiles["TOTPOP"].tolist() == plain.quantiles["TOTPOP"].tolist()


def test_a_warning_points_at_the_callers_line():
    with pytest.warns(legacy_port.LegacyPortWarning) as caught:
        legacy_port.run("scimp", set={"P1": 2})
    assert {warning.filename for warning in caught} == {__file__}


def test_the_jobs_folder_is_tried_before_the_job(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot be written"):
        legacy_port.job("tennessee", population="no-such.deck", out=tmp_path / "file/out")
