"""Boom and bust: a result that hangs on rounding residue says so, and the fixes steady it.

BUSTS=2000 pytest -s tests/programs/scimp/test_scimp_busts.py -k random prints the figures that the manual gives.
"""

import os
import re
from collections import Counter

import numpy as np
import pytest

import legacy_port
from legacy_port.programs import get_program
from legacy_port.programs.core.batch import NEGATIVE, RESIDUE, Driver
from legacy_port.programs.core.runner import Request, prepare
from legacy_port.programs.scimp.variables import FIELDS, XMISS, YEAR

BUSTS = int(os.environ.get("BUSTS", "150"))
PEOPLE = [name for name, field in FIELDS.items() if field.unit in ("persons", "workers", "jobs")]
TOTALS = [name for name in PEOPLE if not YEAR.shapes[name]]
HEADCOUNTS = "BPOPP BASPP DPOPP OPOPP SPOPP TOEM OENR SEMM U U3 NLF NLF3 UM ENCL TOCSP TOTPOP".split()  # noqa: SIM905


def series(value, first, last):
    values = np.zeros(21)
    values[first : last + 1] = value
    return values


BUST = {"ODL": series(500, 3, 9), "OIMPT": series(150, 3, 9), "DDL": series(400, 1, 5), "DIMPT": series(200, 1, 5)}


def run(fix=(), *cards, **settings):
    deck = None
    if cards:
        deck = legacy_port.Deck([*(legacy_port.resources.CARDS / "scimp/nome.deck").read_text().splitlines(), *cards])
    return legacy_port.run("scimp", deck, set=settings, fix=fix, keep_going=True)


def residue_warnings(result):
    return [warning for warning in result.warnings if "turns on rounding residue" in warning]


def at_stake(result, equation, year):
    (warning,) = [w for w in residue_warnings(result) if f"equation {equation}, year {year}, " in w]
    return float(re.search(r"with ([\d,.]+) ", warning)[1].replace(",", ""))


def test_as_it_ran_a_bust_turns_on_the_13th_digit_and_says_so():
    one, other = run(**BUST, P1=0.03), run(**BUST, P1=0.0300000000003)
    assert sorted(round(result["TOCSP"][11]) for result in (one, other)) == [159, 287]
    for result in (one, other):
        assert at_stake(result, "3.25", 11) == round(result["OSDPP"][11]) == 256


@pytest.mark.parametrize("fix", ["stranded-dependents", "overdrawn-workers", "all"])
def test_a_fix_steadies_it(fix):
    one, other = run(fix, **BUST, P1=0.03), run(fix, **BUST, P1=0.0300000000003)
    np.testing.assert_allclose(one["TOTPOP"][1:], other["TOTPOP"][1:], atol=1e-6, rtol=0)
    assert one.warnings == ()


def test_nome_and_the_reports_tests_do_not_warn():
    assert run().warnings == ()
    assert not legacy_port.sweep("scimp", scenarios="table10", jit=False).residue.any()


def test_with_no_dependents_in_town_nothing_is_at_stake():
    assert residue_warnings(run(**BUST, E2=1)) == []


def test_a_sweep_counts_the_runs_that_turn_on_residue():
    settings = BUST | {"P1": 0.03}
    how = {"vary": ["P7=uniform:.4:.6"], "runs": 3, "seed": 1, "set": settings, "jit": False}
    assert legacy_port.sweep("scimp", **how).residue.sum() == 3
    assert legacy_port.sweep("scimp", **how, fix="all").residue.sum() == 0


def test_as_many_workers_as_jobs_is_at_the_mercy_of_b1_and_b2():
    nome = run()
    level = nome["UNE"][1]  # so many more jobs in year 1 leave no worker over
    either = [run(L0=level + nudge, B2=0.5) for nudge in (-1e-9, 1e-9)]
    jump = either[0]["BEMG"][1] - either[1]["BEMG"][1]
    assert jump > 100
    assert [at_stake(result, "1.12", 1) for result in either] == [round(jump)] * 2
    assert residue_warnings(run(L0=level)) == []
    assert residue_warnings(run(L0=level + 0.001, B2=0.5)) == []


@pytest.mark.parametrize("fix", [(), "double-reduction"])
def test_residents_who_can_just_fill_the_secondary_jobs(fix):
    nome = run(fix)
    revenue = np.array(nome["XREV"])
    revenue[9] -= nome["S1"][10] / 0.02  # N13 turns it into jobs in year 10
    either = [run(fix, XREV=revenue + nudge) for nudge in (-1e-6, 1e-6)]
    jump = either[0]["SPOPP"][10] - either[1]["SPOPP"][10] + either[1]["UM"][10] - either[0]["UM"][10]
    assert jump > 1000
    assert [at_stake(result, "4.19", 10) for result in either] == [round(jump)] * 2


def test_commuters_who_stay_on_by_the_ratio_of_two_residues():
    result = run((), "V  95  0  0  1 1   1.E-9", "V  51  0  0  1 1     40.")  # TOEM and OENR
    assert at_stake(result, "3.9", 1) == 40


def test_secondary_dependents_who_follow_a_residue():
    result = run("dependents-ageing", "V  71  0  0  6 1   1.E-9", "V  69  0  0  6 1    300.")  # SEM and SDM
    assert at_stake(result, "4.25", 1) == round(result["SSDPP"][1])
    assert result["SPOPP"][1] == pytest.approx(0, abs=1e-6)


def random_bust(seed, parameters):
    """Nome with one or two booms that end, and now and then other enclaves, commuters, speeds and basic jobs."""
    random = np.random.default_rng(seed)

    def booms(most):
        jobs = np.zeros(21)
        for _ in range(random.integers(1, 3)):
            first = random.integers(1, 10)
            years = jobs[first : first + random.integers(1, 9)]
            years[:] = random.integers(0, most, random.choice([1, len(years)]))
        return jobs

    for name, most in {"ODL": 900, "OIMPT": 400, "DDL": 900, "DIMPT": 1500, "XREV": 1000}.items():
        parameters[name].values[:] = booms(most)
    if random.random() < 0.7:
        parameters["OIMPT"].values[parameters["ODL"].values == 0] = 0
    for name in ("E1", "E2", "G1", "G2", "B1", "B2", "Y1"):
        if random.random() < 0.5:
            parameters[name].values[...] = random.choice([0, 1, *random.random(4)])
    parameters["P1"].values[...] = random.uniform(0, 0.1)
    parameters["P7"].values[...] = random.uniform(0, 1)
    if random.random() < 0.3:
        parameters["EMG"].values[random.integers(1, 15) :] = random.integers(0, 1200)
    if random.random() < 0.2:
        parameters["TO"].values[13] = 0.6
    if random.random() < 0.2:
        parameters["OE"].values[5, 0, 0] += random.uniform(-0.015, 0.015)


def random_busts(fix):
    """For each bust, 17 runs: as drawn, and 16 in which a third of all inputs differ in the 13th digit."""
    program, request = get_program("scimp"), Request(fix=fix)
    inputs, context = prepare(program, request, request.new_log())
    nome = inputs.vector.copy()
    places = np.flatnonzero(nome != XMISS)
    driver = Driver(program.batch(inputs, context), places, TOTALS, jit=True)
    random = np.random.default_rng(0)
    for seed in range(BUSTS):
        inputs.vector[:] = nome
        random_bust(seed, inputs.parameters())
        nudges = 1e-13 * random.integers(-9, 10, (17, len(places))) * (random.random((17, len(places))) < 1 / 3)
        nudges[0] = 0
        yield seed, *driver.run(inputs.vector[places] * (1 + nudges))


def test_every_random_bust_that_moves_by_half_a_person_warns():
    counts = Counter()
    for _, results, troubles in random_busts(fix=()):
        moves = not np.abs(results - results[0]).max() < 0.5
        warns = bool(troubles[0] & RESIDUE)
        counts[f"moves {moves}, warns {warns}"] += 1
    print(counts)
    assert counts["moves True, warns False"] == 0
    assert counts["moves True, warns True"] > BUSTS / 3
    assert counts["moves False, warns True"] < counts["moves True, warns True"] / 4


def test_mended_no_random_bust_moves_or_has_negative_people():
    headcounts = [TOTALS.index(name) for name in HEADCOUNTS]
    for seed, results, troubles in random_busts(fix=["all"]):
        assert np.abs(results - results[0]).max() < 1e-6, seed
        assert results[0, headcounts].min() > -1e-9, seed
        assert not (troubles & (NEGATIVE | RESIDUE)).any(), seed


@pytest.mark.parametrize(("commuters", "warns"), [("0.09", False), ("0.11", True)])
def test_a_tenth_of_a_person_is_worth_a_warning(commuters, warns):
    result = run((), "V  95  0  0  1 1   1.E-9", f"V  51  0  0  1 1{commuters:>8}")
    assert bool(residue_warnings(result)) == warns


@pytest.mark.parametrize(("workers", "warns"), [("9.E-7", True), ("1.1E-6", False), ("0.", False)])
def test_a_millionth_of_a_person_is_residue(workers, warns):
    result = run((), f"V  95  0  0  1 1{workers:>8}", "V 115  0  0  1 1     40.")  # TOEM and OIMPT
    assert bool(residue_warnings(result)) == warns


def test_dependents_are_safe_while_there_are_jobs_that_their_workers_could_hold():
    residue = run(**BUST | {"ODL": series(20, 3, 20)})  # the imported workers go, and residents hold the other jobs
    assert abs(residue["TOEM"][10]) < 1e-9 < residue["OSDPP"][11]
    assert residue_warnings(residue) == []
    assert residue_warnings(run(**BUST, G2=0)) == []


def test_secondary_dependents_are_safe_while_more_workers_are_needed():
    result = run("dependents-ageing", SPOPP=20000, **{"SEM(6,1,1)": 1e-9, "SDM(6,1,1)": 300})
    assert result["S2"][1] > 0
    assert residue_warnings(result) == []
