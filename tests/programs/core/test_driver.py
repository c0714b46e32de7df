"""The driver of many runs: which kernel it calls, and the troubles that it reports."""

from types import SimpleNamespace

import numpy as np
import pytest

from legacy_port.cardio.diagnostics import Log
from legacy_port.machines.ibm1620 import IBM1620
from legacy_port.machines.modern import Modern
from legacy_port.programs.core import batch, context
from legacy_port.programs.core.batch import DIVIDED, NEGATIVE, RESIDUE, Driver
from legacy_port.programs.core.context import Context
from tests.programs.core.town import TOWN


def driver(**how):
    """It varies START, in a town that gains 10 a year."""
    return Driver(TOWN.batch(np.array([100.0, 10, 1, 0, 0]), None), np.array([0]), ["PEOPLE"], **how)


@pytest.fixture
def calls(monkeypatch):
    """Stands in for the compiler, and notes what it is asked for and which of its kernels is called."""
    noted = []

    def compiler(name):
        def compiled(kernel, *arguments):
            noted.append(f"make {name}")
            return lambda *arguments: noted.append(name) or kernel(*arguments)

        return compiled

    monkeypatch.setattr(batch, "jitted", compiler("general"))
    monkeypatch.setattr(batch, "jitted_for", compiler("quick"))
    return noted


@pytest.mark.parametrize(
    ("jit", "expected"), [(False, []), (True, ["make general", "general", "make quick", "quick", "quick"])]
)
def test_a_compiled_driver_that_is_called_again_makes_a_quicker_call_once(calls, jit, expected):
    runs = driver(jit=jit)
    for start in (0, 100, 200):
        out, _ = runs.run(np.array([[start]]))
        assert out.tolist() == [[[start + 10, start + 20, start + 30]]]
    assert calls == expected


def test_a_recorder_gives_the_driver_its_inputs_and_its_kernel():
    recorded = []
    recorder = SimpleNamespace(array=lambda vector: vector * 2, kernel=lambda kernel: recorded.append(kernel) or kernel)
    out, _ = driver(jit=False, recorder=recorder).run(np.array([[100]]))
    assert out.tolist() == [[[60, 70, 80]]]  # (100 + 20 x year) / 2
    assert len(recorded) == 1


def test_no_trouble_can_be_taken_for_another():
    town = TOWN.batch(np.array([100.0, 10, 1, 0, 0]), None)
    runs = Driver(town, np.array([3]), ["PEOPLE"], jit=False)  # it varies TROUBLE
    _, troubles = runs.run(np.array([[DIVIDED], [NEGATIVE], [RESIDUE]]))
    assert np.flatnonzero(troubles & DIVIDED).tolist() == [0]
    assert np.flatnonzero(troubles & NEGATIVE).tolist() == [1]
    assert np.flatnonzero(troubles & RESIDUE).tolist() == [2]


def test_a_single_run_is_compiled_only_if_it_asks(monkeypatch):
    monkeypatch.setattr(context, "jitted", lambda kernel: "compiled")
    assert Context(Modern(), Log(), jit=True).kernel(sum) == "compiled"
    assert Context(Modern(), Log()).kernel(sum) is sum


def test_working_arrays_hold_the_machines_own_numbers():
    assert Context(Modern(), Log()).zeros(2, 3).dtype == np.float64
    zeros = Context(IBM1620(), Log()).zeros(2, 3)
    assert zeros.shape == (2, 3)
    assert float((zeros[1, 2] + 1) / 3) == 0.33333333  # the 1620 keeps eight digits
