"""What TASK9AA says of results that are below zero, turn on rounding or overflow, when the figures are made up."""

import numpy as np
import pytest

import legacy_port
from legacy_port.cardio.diagnostics import Log
from legacy_port.machines.honeywell import Honeywell
from legacy_port.programs.core.context import Context
from legacy_port.programs.task9aa import projection
from legacy_port.programs.task9aa.variables import BY_COHORT, SINGLE

CYCLES = 4


def results(**cells):
    """Four cycles in which everything is 0, but for some cells: ``NAME={index: value}``."""
    variables = {name: np.zeros(CYCLES) for name in SINGLE} | {name: np.zeros((CYCLES, 14, 2, 2)) for name in BY_COHORT}
    for name, values in cells.items():
        for index, value in values.items():
            variables[name][index] = value
    return variables


def warnings_of(variables, fixes=()):
    context = Context(Honeywell(), Log(), frozenset(fixes))
    projection._warn_of_negative_cohorts(variables, context)
    projection._warn_of_negative_totals(variables, context)
    return context.log.texts("warning")


def test_the_worst_cohort_of_the_first_bad_cycle_is_named():
    (warning,) = warnings_of(results(OSPIMG={(1, 2, 0, 0): -1, (1, 4, 1, 0): -2.5, (3, 0, 0, 1): -90}))
    assert warning == (
        "negative cohort in equation O.14, period 2: OSPIMG(5,2,1), non-native females from age 20, is -2.5; "
        "again in 1 later period; see --fix absent-leavers"
    )


def test_the_first_negative_total_is_named():
    (warning,) = warnings_of(results(SCOND={1: -3, 2: -40, 3: -5}))
    assert warning.startswith("negative total in equation D.12, period 2: SCOND, ")
    assert warning.endswith("is -3; again in 2 later periods; see --fix enclave-twice")


@pytest.mark.parametrize(("name", "index"), [("POP", (0, 0, 0, 0)), ("SODPIM", (3, 13, 1, 1)), ("RIMGW", 0)])
def test_a_millionth_below_zero_is_rounding(name, index):
    assert warnings_of(results(**{name: {index: -1e-6}})) == ()
    assert len(warnings_of(results(**{name: {index: -1.1e-6}}))) == 1


def test_a_fix_is_advised_only_if_there_is_one_that_is_not_in_use():
    (baseline,) = warnings_of(results(POP={(0, 0, 0, 0): -7}))
    assert baseline.endswith("is -7")
    (mended,) = warnings_of(results(RIMGW={0: -7}), fixes=["enclave-excess"])
    assert mended.endswith("is -7")


def test_any_workers_at_stake_draw_a_warning_for_the_first_such_cycle():
    log = Log()
    projection._warn_of_residue(np.array([0, 0.6, 0, 30]), results(ALPHA={1: 7}, BETA={1: -6}, NOIMGW={1: 2}), log)
    (warning,) = log.texts("warning")
    assert "after period 2: the shares ALPHA and BETA are 7 and -6, for a change NOIMGW of 2," in warning
    assert "the jobs of 1 migrant workers are at stake; again in 1 later period;" in warning


def test_an_overflow_is_dated_by_the_first_cycle_without_a_total():
    assert projection.overflow(results()) == []
    (failure,) = projection.overflow(results(TTPOP={2: np.inf}))
    assert "period 3: TTPOP is no number" in failure


def test_a_run_warns_of_workers_who_hang_on_rounding():
    # Migrants hold all of 400 jobs and nobody leaves, so in cycle 3 their net change is 0.
    result = legacy_port.run("task9aa", set="SR=56*1 OMR=56*1 OPLBR=8*0 TL=4 OPDEM=0,100,100,100,0,300,300,300")
    assert any("after period 3" in text and "the jobs of 400 migrant" in text for text in result.warnings)


def test_a_run_warns_of_its_own_results():
    # 300 of 1,000 jobs are in the enclave, but migrants hold only the 100 that are kept for outsiders.
    result = legacy_port.run("task9aa", set="CONDEM(1,:)=0,1000 CONSLB(:,2)=0,.5,0 ENCLV=.3")
    assert any(text.startswith("negative cohort in equation D.17, period 1") for text in result.warnings)
    assert any(text.startswith("negative total in equation D.5, period 1") for text in result.warnings)
