"""Each equation that a fix changes, by itself: as it ran, mended, and where the fix has nothing to mend."""

import pytest

from legacy_port.programs.scimp import kernel
from legacy_port.programs.scimp.coefficients import RATES
from legacy_port.programs.scimp.kernel import Fix
from legacy_port.programs.scimp.variables import YEAR
from tests.programs.kernel_rows import filled, mending, named

AS_IT_RAN = mending()
# Cohorts of non-Natives. A cohort's place is 4 * age + 2 * sex + race.
BOYS, MEN_25, MEN_30 = 0, 20, 24


def aged(fixes, **survivors):
    """A fifth of each age group move up, and half of the migrants stay on."""
    now = named(YEAR, **survivors)
    kernel.ageing(now, named(RATES, STAY=0.8, RISE=0.2, TO=0.5, TD=0.5), fixes)
    return now


def test_secondary_dependents_who_keep_their_age_group_are_counted_from_dependents_only_when_mended():
    people = {"SEP": {MEN_30: 100}, "SDP": {MEN_25: 50, MEN_30: 10}}
    assert aged(AS_IT_RAN, **people).SSDP[MEN_30] == pytest.approx(45)  # (10 + 80) / 2
    assert aged(mending(Fix.DEPENDENTS_AGEING), **people).SSDP[MEN_30] == pytest.approx(9)  # (10 + 8) / 2


# Each group has 100 workers aged 60-64. Over 65 are 10 non-Native men, 20 Native men, and 30 and 40 women.
OLD_WORKERS = {48: 100, 49: 100, 50: 100, 51: 100, 52: 10, 53: 20, 54: 30, 55: 40}


def test_mended_the_oldest_workers_stay_in_the_oldest_group():
    stayers = aged(mending(Fix.OLDEST_WORKERS), OEP=OLD_WORKERS).OSEP
    assert stayers[52:] == pytest.approx([15, 20, 25, 30])  # (20 + 10) / 2, and so on
    assert not stayers[:48].any()


def test_as_it_ran_the_oldest_workers_become_the_next_columns_infants():
    # The listing's columns are non-Native men, non-Native women, Native men and Native women.
    stayers = aged(AS_IT_RAN, OEP=OLD_WORKERS).OSEP
    assert filled(stayers[:48]) == pytest.approx({2: 15, 1: 25, 3: 20})
    assert stayers[52:] == pytest.approx([14, 18, 22, 26])  # (20 + .8 * 10) / 2, and so on


def baseline(jobs, fixes, boys=500, **rates):
    """100 men are the labour force, and a fifth of it is to be out of work. Each mover has two boys."""
    now = named(YEAR, TE=jobs, LF=100, UNE=100 - jobs, BSPP={BOYS: boys, MEN_25: 100})
    family = {BOYS: 2, MEN_25: 1}
    kernel.baseline_migration(
        now, named(RATES, **{"U0": 0.2, "B1": 1, "B2": 1, "C1": family, "C2": family} | rates), fixes
    )
    return now


@pytest.mark.parametrize(
    ("jobs", "speed", "as_it_ran", "mended"),
    [
        (160, {"B2": 0.25}, 25, 60),  # 200 workers are wanted, and 60 more would just fill the jobs
        (160, {"B2": 0.75}, 75, 75),
        (48, {"B1": 1.5}, -60, -52),  # 60 are wanted, and no more than 52 can be spared
        (48, {"B1": 1.25}, -50, -50),
    ],
)
def test_unfilled_jobs_keeps_a_worker_for_every_job_and_does_no_more(jobs, speed, as_it_ran, mended):
    migrants = [baseline(jobs, fixes, **speed).BEMG for fixes in (AS_IT_RAN, mending(Fix.UNFILLED_JOBS))]
    assert migrants == pytest.approx([as_it_ran, mended])


@pytest.mark.parametrize(("jobs", "boys", "as_it_ran"), [(48, 50, -30), (79.6, 0.25, -0.75)])
def test_overdrawn_cohorts_stops_a_cohort_at_zero(jobs, boys, as_it_ran):
    # 40 men leave with 80 boys, or half a man with one boy.
    assert baseline(jobs, AS_IT_RAN, boys).BPOP[BOYS] == pytest.approx(as_it_ran)
    assert baseline(jobs, mending(Fix.OVERDRAWN_COHORTS), boys).BPOP[BOYS] == 0


@pytest.mark.parametrize(("jobs", "boys"), [(80, -5), (80.4, -4), (88, 15)])
def test_overdrawn_cohorts_does_not_act_unless_workers_leave(jobs, boys):
    # Nobody moves, or half a worker comes, or 10 do. The boys were -5 already.
    assert baseline(jobs, mending(Fix.OVERDRAWN_COHORTS), boys=-5).BPOP[BOYS] == pytest.approx(boys)


def operations(fixes, stayers, commuters, jobs):
    """Last year's migrants all stay on, and no resident applies. Of movers, half are in camp and 3 in 10 in town."""
    now = named(YEAR, OSEPP=stayers, ODL=jobs)
    kernel.operations_jobs(now, named(YEAR, TOEM=stayers, OENR=commuters), named(RATES, E2=0.5, G2=0.6), fixes)
    return [now.NOEMG, now.NOEME, now.NOEMR, now.NOENR]


@pytest.mark.parametrize("leavers", [50, 0.5])
def test_mended_commuters_leave_in_proportion_to_their_number(leavers):
    # 4 in 100 commute, where G2 would make it 20.
    assert operations(AS_IT_RAN, 96, 4, 100 - leavers) == pytest.approx(
        [-leavers * share for share in (1, 0.5, 0.3, 0.2)]
    )
    mended = operations(mending(Fix.OVERDRAWN_WORKERS), 96, 4, 100 - leavers)
    assert mended == pytest.approx([-leavers * share for share in (1, 0.5, 0.46, 0.04)])


@pytest.mark.parametrize("arrivals", [10, 0.5, 1e-7])
def test_overdrawn_workers_leaves_arrivals_alone_however_few(arrivals):
    mended = operations(mending(Fix.OVERDRAWN_WORKERS), 0, 0, arrivals)
    assert mended == pytest.approx([arrivals * share for share in (1, 0.5, 0.3, 0.2)])


def test_mended_a_residue_of_operations_workers_leaves_with_the_rest():
    assert operations(mending(Fix.OVERDRAWN_WORKERS), 100, 0, 0.9e-6)[0] == -100
    assert operations(mending(Fix.OVERDRAWN_WORKERS), 100, 0, 1.1e-6)[0] > -100
    assert operations(AS_IT_RAN, 100, 0, 0.9e-6)[0] > -100


def secondary(fixes, migrants, workers=(30, 10)):
    """Workers aged 25 and 30 have stayed on, with 80 boys. A newcomer is a man of 25 with one boy."""
    young, older = workers
    now = named(
        YEAR, NSEMG=migrants, SSEP={MEN_25: young, MEN_30: older}, SSEPP=young + older, SSDP={BOYS: 80}, SSDPP=80
    )
    kernel.secondary_shares(now)
    kernel.secondary_migration(now, named(RATES, SE={MEN_25: 1}, SD={BOYS: 1}), fixes)
    return now


@pytest.mark.parametrize("fixes", [AS_IT_RAN, mending(Fix.OVERDRAWN_WORKERS)], ids=["as it ran", "mended"])
@pytest.mark.parametrize(
    ("migrants", "people"),
    [
        (-10, {BOYS: 60, MEN_25: 22.5, MEN_30: 7.5}),  # a quarter of everyone leaves
        (0.5, {BOYS: 80.5, MEN_25: 30.5, MEN_30: 10}),
        (10, {BOYS: 90, MEN_25: 40, MEN_30: 10}),
    ],
)
def test_secondary_workers_leave_as_they_are_and_arrive_by_se_and_sd(fixes, migrants, people):
    assert filled(secondary(fixes, migrants).SPOP) == pytest.approx(people)


def test_only_as_it_ran_does_an_emptied_secondary_sector_keep_a_residue():
    # In doubles 49 * (1 / 49) is not 1.
    assert 0 < secondary(AS_IT_RAN, -49, workers=(48, 1)).SEM[MEN_30] < 1e-15
    assert not secondary(mending(Fix.OVERDRAWN_WORKERS), -49, workers=(48, 1)).SPOP.any()


@pytest.mark.parametrize(("fixes", "left"), [(AS_IT_RAN, 720), (mending(Fix.DOUBLE_REDUCTION), 900)])
def test_those_outside_the_labour_force_are_hired_twice_unless_mended(fixes, left):
    # A tenth of 1,000 apply for 200 jobs. As it ran two tenths go first, and then a tenth of the 800.
    now = named(YEAR, NLF2=1000, LS3=100, STE=200, S1=100)
    kernel.residents_employed(now, named(RATES, P8=0.1), fixes)
    assert now.NLF3 == pytest.approx(left)


@pytest.mark.parametrize(("unemployed", "as_it_ran", "mended"), [(32, -36, 0), (19.5, 1.5, 1.5), (10, 30, 30)])
def test_negative_jobless_stops_the_jobless_migrants_at_zero(unemployed, as_it_ran, mended):
    # U0 allows 20 of 100 to be out of work, and each who comes to make that up has two dependents.
    people = []
    for fixes in (AS_IT_RAN, mending(Fix.NEGATIVE_JOBLESS)):
        now = named(YEAR, LF=100, U3=unemployed)
        kernel.unemployed_migrants(now, named(RATES, Y1=1, U0=0.2, UDEP=2), fixes)
        people.append(now.UM)
    assert people == pytest.approx([as_it_ran, mended])


@pytest.mark.parametrize(
    ("fixes", "cohorts"), [(AS_IT_RAN, {BOYS: 175, MEN_25: 70}), (mending(Fix.COHORT_TOTAL), {BOYS: 50, MEN_25: 20})]
)
def test_the_cohorts_of_70_jobless_migrants_sum_to_70_only_when_mended(fixes, cohorts):
    now, c = named(YEAR, UM=70), named(RATES, X2={BOYS: 2.5, MEN_25: 1})
    kernel.prepare(c)
    kernel.summation(now, c, fixes)
    assert filled(now.TOTPP) == pytest.approx(cohorts)
    assert now.TOTPOP == 70


def test_overdrawn_cohorts_leaves_part_of_a_person_in_a_cohort():
    assert baseline(48, mending(Fix.OVERDRAWN_COHORTS), boys=80.5).BPOP[BOYS] == pytest.approx(0.5)


def test_the_military_are_added_to_the_cohorts_that_are_held_back():
    # 80 of 100 men would leave, but 60 are needed. There are 10 soldiers besides.
    now = named(YEAR, LF=100, BEMG=-40, EMM=10, BSPP={MEN_25: 100}, BPOP={MEN_25: 20})
    kernel.limit_leavers(now, named(RATES, C3={MEN_25: 1}))
    assert filled(now.BASP) == pytest.approx({MEN_25: 70})


@pytest.mark.parametrize(
    ("migration", "stayers", "share"), [(5, 10, 0), (0, 0, 0), (-0.5, 10, 0.05), (-9.5, 10, 0.95), (-11, 10, 1)]
)
def test_the_share_of_the_stayers_who_leave_is_from_none_to_all(migration, stayers, share):
    assert kernel.share_leaving(migration, stayers) == share
