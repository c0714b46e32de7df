"""Busts: no mended run has negative people or hangs on a last digit, and as it ran such a run says so."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import legacy_port
from legacy_port.resources import CARDS

NAME = "pnw-demographic"
STILL = {"DLHAM": 0, "DLHMBM": 0, "DLHDM": 0, "DCDM": 0, "DLCMRM": 0}


def run(end, **how):
    cards = (CARDS / "pnw-demographic/northwest.deck").read_text().splitlines()
    return legacy_port.run(NAME, [f"END{end:23}" if card.startswith("END") else card for card in cards], **how)


def bust_and_its_neighbour(seed):
    rng = np.random.default_rng(seed)
    inputs = {
        "JOBS": np.array([2.29e6, *10 ** rng.uniform(4.5, 6.6, 11)]),
        "MDT": np.array(rng.uniform(0.25, 2)),
        "DLNMAF": rng.dirichlet(np.ones(5)).round(2),
        "SRUNE": np.array(0.05),
    }
    return inputs, {name: value * (1 + rng.choice([-1e-11, 1e-11], value.shape)) for name, value in inputs.items()}


def moved(first, second):
    return max(np.abs(first[name][...] - second[name][...]).max() for name in ("POP", "DC", "DLH", "DTL"))


@pytest.mark.parametrize("seed", range(10))
def test_mended_a_last_digit_moves_nobody_and_nobody_is_negative(seed):
    first, second = (run(1990, set=inputs, fix="all") for inputs in bust_and_its_neighbour(seed))
    assert moved(first, second) < 0.5
    assert first["DLH"].min() >= 0
    assert first["DC"].min() >= 0
    flows = first["BIRTHS"][1:] - first["DEATHS"][1:] + first["MIGRATION"][1:]
    assert_allclose(np.diff(first["POP"][...]), flows, atol=1e-6)


def test_as_it_ran_a_bust_that_hangs_on_a_last_digit_says_so():
    unsteady = 0
    for seed in range(7):
        first, second = (run(1990, set=inputs) for inputs in bust_and_its_neighbour(seed))
        if moved(first, second) >= 0.5:
            assert any("can turn on rounding residue: the equation for DLHNMR" in w for w in first.warnings)
            unsteady += 1
    assert unsteady >= 2


TOWN = STILL | {
    "POP0": 1000,
    "YSHARE": 0.2,
    "ASHARE": [0.125, 0, 0.875, 0, 0],
    "HSHARE": np.array([[0, 0, 1, 0, 0, 0]] * 5),
    "DLMLP": 1,
    "DLFLP": 1,
    "DCLFPR": 0,
    "DLNMAF": [0.5, 0, 0.5, 0, 0],
    "SRUNE": 0,
    "MDT": 0.25,
    "JOBS": 400,
}
"""100 and 700 adults with 200 youths. In the first quarter 400 adults are to leave, half from each age."""


def after_a_quarter(result, name):
    return np.asarray(result[name])[0, 1].tolist()


def test_an_age_group_is_overdrawn_unless_fixed():
    faulty, fixed = (run(1961, set=TOWN, fix=fix, quarterly=True) for fix in ((), "negative-cohorts"))
    assert after_a_quarter(faulty, "DLHAT") == pytest.approx([-100, 0, 500, 0, 0])
    assert any("from 1960, quarter 2 the result can turn" in w and "up to 100 people" in w for w in faulty.warnings)
    assert after_a_quarter(fixed, "DLHAT") == [0, 0, pytest.approx(500), 0, 0]
    assert after_a_quarter(fixed, "DC") == pytest.approx(200 * 500 / 800)
    assert after_a_quarter(fixed, "MIGRATION") == pytest.approx(-375)


def test_those_who_die_age_or_marry_cannot_also_leave():
    rates = {"DLHDM": 0.04, "DLHAM(1)": 0.2, "DLHMBM(1,3)": 0.4, "DLCMRM": 0.08}
    cells = after_a_quarter(run(1961, set=TOWN | rates, fix="negative-cohorts", quarterly=True), "DLH")
    assert cells[0] == [pytest.approx(4), pytest.approx(2), 0, pytest.approx(10), 0, 0]
    assert cells[1][2] == pytest.approx(5)


def test_youths_stop_at_zero_too():
    """The only parents all leave, and youths who have died cannot go with them."""
    sizes = np.array([[0, 0, 1, 0, 0, 0], *[[1, 0, 0, 0, 0, 0]] * 4])
    result = run(1961, set=TOWN | {"HSHARE": sizes, "DCDM": 0.2}, fix="negative-cohorts", quarterly=True)
    assert after_a_quarter(result, "DC") == 0
    assert after_a_quarter(result, "MIGRATION") == pytest.approx(-300 - 190)


def test_the_fix_leaves_the_bundled_run_alone():
    assert_array_equal(run(2020, fix="negative-cohorts")["DLH"], run(2020)["DLH"])


def test_a_target_that_the_fix_cannot_reach_is_reported():
    settings = {name: value for name, value in TOWN.items() if name != "JOBS"} | {"YSHARE": 0}
    warnings = run(1961, set=settings, target={1960.25: 600, 1961: 600}, fix="negative-cohorts").warnings
    assert any("from 1960, quarter 2 the population is above its target, by up to 75" in w for w in warnings)


def test_a_sweep_counts_the_runs_that_can_turn_on_residue():
    swept = legacy_port.sweep(NAME, set={"DLNMAF": [1, 0, 0, 0, 0]}, vary={"JOBS(2)": [2765645, 100000]}, jit=False)
    assert swept.residue.tolist() == [1]
