"""Booms and busts in TASK9AA: a mended run is steady and has no negative people, and any other says if it is not."""

import numpy as np
import pytest

import legacy_port
from legacy_port.programs.task9aa.variables import BY_COHORT, SINGLE

NET_CHANGES = {"NOIMGW", "NOR", "NSOI", "NSOIMT", "OLOCAL(1)", "OLOCAL(2)"}
NUDGE = 1 + 1e-13

STEADY_JOBS = "TL=40 MIGR=56*.9 OPDEM(:,1)=40*900 OPDEM(:,2)=40*300"
NOBODY_LEAVES = "SR=56*1 OMR=56*1 OPLBR=8*0 OPDEM=0,100,100,0,300,300 TL=4 OPDEM(4,:)=100,300"


def random_project(seed):
    """Jobs that start, hold steady, slump and stop, with enclaves and turnover of any size."""
    draw = np.random.default_rng(seed)
    cycles = int(draw.choice([4, 8, 30]))
    settings = {"TL": cycles, "MIGR": draw.uniform(0.85, 1)}
    for name in ("CONDEM", "OPDEM"):
        levels = (10 ** draw.uniform(1, 3.5, (4, 2))).round() * (draw.random((4, 1)) < 0.7)
        settings[name] = levels[np.sort(draw.integers(0, 4, cycles))]
    for name in ("ENCLV", "OENCLV", "ALPHA1", "ALPHA2", "BETA1", "BETA2", "GRV", "GRAVO", "CEMLTI", "EMULTI"):
        settings[name] = draw.choice([0, 1, round(draw.random(), 2), round(draw.random(), 2)])
    if draw.random() < 0.3:
        settings |= {"SR": 1, "OMR": 1, "SOMR": 1, "OPLBR": 0, "FR": 0}
    return settings


def largest_move(settings, fix):
    """A run, and how far any result moves when the jobs, or the rates, change in their 13th digit."""
    result = legacy_port.run("task9aa", set=settings, fix=fix)
    moves = []
    uneven = np.where(np.arange(settings["TL"])[:, None] % 2, NUDGE, 1 / NUDGE)
    jobs = {"OPDEM": settings["OPDEM"] * uneven, "CONDEM": settings["CONDEM"] * uneven}
    rates = {"MIGR": settings["MIGR"] * NUDGE, "SR(7,1,1)": settings.get("SR", 0.984) / NUDGE}
    for nudged in (jobs, rates):
        other = legacy_port.run("task9aa", set=settings | nudged, fix=fix)
        moves += [np.abs(result[name] - other[name]).max() for name in result]
    return result, max(moves)


def warns_of_residue(result):
    return any("rounding residue" in warning for warning in result.warnings)


@pytest.mark.parametrize("seed", range(12))
def test_a_mended_run_is_steady_and_has_no_negative_people(seed):
    result, move = largest_move(random_project(seed), "all")
    assert move < 0.5
    assert not warns_of_residue(result)
    for name in {*SINGLE, *BY_COHORT} - NET_CHANGES:
        assert result[name].min() > -1e-6, name


@pytest.mark.parametrize("seed", range(12))
def test_as_it_ran_a_run_is_steady_or_warns(seed):
    result, move = largest_move(random_project(seed), ())
    assert move < 0.5 or warns_of_residue(result)


def test_steady_jobs_make_the_shares_run_away():
    listed = legacy_port.run("task9aa", set=STEADY_JOBS)
    first = int(np.argmax(np.abs(listed["ALPHA"][...] * listed["OIMT"][...]) > 1e10))
    (warning,) = [text for text in listed.warnings if "residue" in text]
    assert f"equation O.4 (lines 5280-5300), after period {first + 1}:" in warning
    assert f"the jobs of {listed['OIMT'][first]:,.0f} migrant workers" in warning
    assert "--fix stayers-skills" in warning
    assert not warns_of_residue(legacy_port.run("task9aa", set=[STEADY_JOBS, f"TL={first}"]))

    # Whoever is not a willing resident must be a migrant.
    mended = legacy_port.run("task9aa", set=STEADY_JOBS, fix="stayers-skills")
    residents = mended["OPSUPP(1)"][-1] + mended["OPSUPP(2)"][-1] - mended["TSRO"][-1]
    assert mended["OIMT"][-1] == pytest.approx(1200 - residents)


def test_with_no_change_the_stayers_are_forgotten():
    listed = legacy_port.run("task9aa", set=NOBODY_LEAVES)
    assert any("after period 3" in text and "the jobs of 400 migrant" in text for text in listed.warnings)
    assert legacy_port.run("task9aa", set=NOBODY_LEAVES, fix="stayers-skills")["OIMT"][3] == pytest.approx(400)


def test_a_plain_bust_does_not_warn_of_residue():
    assert not warns_of_residue(legacy_port.run("task9aa", set="TL=6"))


def test_a_sweep_counts_the_runs_that_turn_on_residue():
    sweep = legacy_port.sweep("task9aa", set=NOBODY_LEAVES, vary=["OPDEM(3,1)=values:100,150,200"], jit=False)
    assert sweep.residue.tolist() == [0]
