"""When TASK9AA's kernel says that workers hang on rounding, or that a cohort is below zero."""

import pytest

from legacy_port.programs.task9aa import kernel
from legacy_port.programs.task9aa.coefficients import CYCLE, STARTING_MIGRANTS
from legacy_port.programs.task9aa.kernel import Fix
from legacy_port.programs.task9aa.variables import STATE
from tests.programs.kernel_rows import mending, named


def at_stake(workers=400, movers=0, jobs=(100, 100), share=0.5, fixes=()):
    now = named(STATE, OIMT=workers, NOIMGW=movers, ALPHA=share)
    return kernel.hanging_on_residue(now, named(CYCLE, OPDEM=jobs), mending(*fixes))


@pytest.mark.parametrize("sign", [1, -1])
def test_all_the_workers_hang_on_a_net_change_of_under_a_millionth(sign):
    assert at_stake(movers=sign * 0.9e-6) == 400
    assert at_stake(movers=sign * 1e-6) == 0


@pytest.mark.parametrize(("jobs", "workers"), [((0.5, 0), 400), ((0, 0.5), 400), ((0, 0), 0)])
def test_no_change_is_no_doubt_when_there_are_no_jobs_of_either_skill(jobs, workers):
    assert at_stake(jobs=jobs) == workers


@pytest.mark.parametrize("sign", [1, -1])
def test_shares_have_run_away_when_they_offer_over_ten_thousand_million_workers(sign):
    assert at_stake(movers=5, share=sign * 2.6e7) == 400
    assert at_stake(movers=5, share=sign * 2.5e7) == 0  # times 400 is just 1e10


@pytest.mark.parametrize(("workers", "counted"), [(0.5, 0.5), (-0.5, 0.5), (0.49, 0)])
def test_under_half_a_worker_is_nobody(workers, counted):
    assert at_stake(workers) == counted


def test_nobody_hangs_on_rounding_once_the_shares_are_those_of_all_the_migrants():
    assert at_stake(fixes=[Fix.STAYERS_SKILLS]) == 0


@pytest.mark.parametrize("name", ["POP", "CIMG", *STARTING_MIGRANTS])
def test_a_cohort_is_negative_once_it_is_more_than_a_millionth_below_zero(name):
    assert kernel.has_negative_cohort(named(STATE, **{name: {55: -1.1e-6}}), kernel.EVERYONE)
    assert not kernel.has_negative_cohort(named(STATE, **{name: {55: -1e-6}}), kernel.EVERYONE)
