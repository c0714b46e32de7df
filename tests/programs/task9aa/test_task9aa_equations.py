"""Each equation that a fix changes, by itself: as it ran, mended, and where the fix has nothing to mend."""

import pytest

from legacy_port.programs.task9aa import kernel
from legacy_port.programs.task9aa.coefficients import CYCLE, RATES
from legacy_port.programs.task9aa.kernel import EVERYONE, Fix
from legacy_port.programs.task9aa.variables import STATE
from tests.programs.kernel_rows import filled, mending, named

AS_IT_RAN = mending()
# Cohorts of non-Native men. A cohort's place is 4 * age + 2 * sex + race.
AGE_0, AGE_5, AGE_25, AGE_30, AGE_60, AGE_65 = 0, 4, 20, 24, 48, 52


@pytest.mark.parametrize(("fixes", "oldest"), [(AS_IT_RAN, 70), (mending(Fix.OLDEST_SURVIVORS), 50)])
def test_oldest_survivors_drops_the_oldest_groups_own(fixes, oldest):
    now = named(STATE, POP={AGE_60: 100, AGE_65: 40})
    kernel.baseline_survivors(now, named(RATES, SR=0.5), EVERYONE, fixes)
    assert filled(now.SPOP) == {AGE_65: oldest}


@pytest.mark.parametrize(("enclave", "as_it_ran", "mended"), [(0.3, [30, -10], [10, 0]), (0.04, [4, 3], [4, 3])])
def test_enclave_excess_holds_the_enclave_to_the_migrants(enclave, as_it_ran, mended):
    # Of 100 jobs, residents fill all but the 10 that are kept for outsiders. Half of those not in camp live in town.
    c = named(RATES, BETA2=0.1, CONSLB=1, ENCLV=enclave, GRV=0.5)
    for fixes, in_camp_and_town in ((AS_IT_RAN, as_it_ran), (mending(Fix.ENCLAVE_EXCESS), mended)):
        now = named(STATE, PSUP=1000)
        kernel.development_migrants(now, c, named(CYCLE, CONDEM=[0, 100]), fixes)
        assert [now.EIMGW, now.RIMGW] == pytest.approx(in_camp_and_town)


@pytest.mark.parametrize(("fixes", "hired"), [(AS_IT_RAN, [20, 20]), (mending(Fix.UNSKILLED_DEMAND), [20, 50])])
def test_the_unemployed_fill_the_last_jobs_of_their_own_skill_only_when_mended(fixes, hired):
    # 10 of the employed and 100 of the unemployed would take either 30 skilled jobs or 60 unskilled ones.
    now = named(STATE, PSUP={kernel.EMPLOYED: 100, kernel.UNEMPLOYED: 1000})
    kernel.development_hiring(now, named(RATES, CONSLB=0.1), named(CYCLE, CONDEM=[30, 60]), fixes)
    assert now.Y == pytest.approx(hired)


@pytest.mark.parametrize(("fixes", "jobs"), [(AS_IT_RAN, -150), (mending(Fix.ENCLAVE_TWICE), 150)])
def test_the_enclave_is_taken_from_the_jobs_in_town_twice_unless_mended(fixes, jobs):
    # Of 1,000 migrants 600 are in camp, 300 in town and 100 commute. Two jobs in town make one more.
    now = named(STATE, IMGW=1000, EIMGW=600, RIMGW=300)
    kernel.development_secondary(now, named(RATES, CNMLTI=0.5), named(CYCLE, CONDEM=[400, 600]), EVERYONE, fixes)
    assert now.SCOND == jobs


@pytest.mark.parametrize(
    ("fixes", "infants"),
    [
        (AS_IT_RAN, [7.2, 7.2, 4.8, 4.8]),  # each race has all 30, and .8 * .5 of them are left
        (mending(Fix.BIRTHS_TWICE), [4.8, 2.4, 3.2, 1.6]),
        (mending(Fix.DEPENDENTS_SURVIVAL), [12, 6, 8, 4]),
    ],
)
def test_migrants_infants(fixes, infants):
    # 20 non-Natives and 10 Natives are born, and three in five are boys.
    now = named(STATE, SXR=[0.6, 0.4])
    c = named(RATES, SR=0.8, OMR=0.5)
    kernel.staying_dependents(now.SRDPIM, now.ODPIMG, kernel.Births(30, 10), c.OMR, now, c, EVERYONE, fixes)
    assert now.SRDPIM[:4] == pytest.approx(infants)


def stayers(fixes, **people):
    """From 25-29 and 30-34, .9 and .8 survive. OMR is .5 and .25 at those ages, and SOMR .2 and .1."""
    now = named(STATE, **people)
    c = named(RATES, SR={AGE_25: 0.9, AGE_30: 0.8}, OMR={AGE_25: 0.5, AGE_30: 0.25}, SOMR={AGE_25: 0.2, AGE_30: 0.1})
    kernel.operations_stayers(now, c, EVERYONE, fixes)
    kernel.secondary_stayers(now, c, EVERYONE, fixes)
    return now


@pytest.mark.parametrize(("fixes", "left"), [(AS_IT_RAN, 20), (mending(Fix.DEPENDENTS_SURVIVAL), 22.5)])
def test_dependents_survive_by_the_age_that_they_leave_only_when_mended(fixes, left):
    assert filled(stayers(fixes, ODPIMG={AGE_25: 100}).SRDPIM) == pytest.approx({AGE_30: left})  # 80 or 90, times .25


@pytest.mark.parametrize(
    ("fixes", "operations", "secondary"),
    [
        (AS_IT_RAN, 45, 45),  # of 90 survivors
        (mending(Fix.TURNOVER_AGE), 22.5, 22.5),
        (mending(Fix.SECONDARY_TURNOVER), 45, 18),
        (mending(Fix.TURNOVER_AGE, Fix.SECONDARY_TURNOVER), 22.5, 9),
    ],
)
def test_the_rate_at_which_100_workers_and_200_spouses_stay(fixes, operations, secondary):
    workers, spouses = {AGE_25: 100}, {AGE_25: 200}
    now = stayers(fixes, OIMGW=workers, OSPIMG=spouses, SOIMGW=workers, SOSPIM=spouses)
    assert filled(now.SRO) == pytest.approx({AGE_30: operations})
    assert filled(now.SRS) == pytest.approx({AGE_30: 2 * operations})
    assert filled(now.SRSO) == pytest.approx({AGE_30: secondary})
    assert filled(now.SRSS) == pytest.approx({AGE_30: 2 * secondary})


@pytest.mark.parametrize(("fixes", "oldest", "girls"), [(AS_IT_RAN, 1, 0.6), (mending(Fix.MEMORY_OVERWRITE), 30, 0.4)])
def test_the_overwrite_copies_ages_60_to_64_over_the_oldest_and_the_boys_share_over_the_girls(fixes, oldest, girls):
    people = {AGE_60 - 4: 1, AGE_60: 10, AGE_65: 20}
    now = named(STATE, SOIMGW=people, SOSPIM=people, SXR=[0.6, 0.4])
    kernel.secondary_stayers(now, named(RATES, SR=1, OMR=1), EVERYONE, fixes)
    assert filled(now.SRSO) == {AGE_60: 1, AGE_65: oldest}
    assert filled(now.SRSS) == {AGE_60: 1, AGE_65: oldest}
    assert now.SXR[kernel.GIRLS] == girls


def operations_movers(jobs, fixes, *, first=False, opening=False):
    """50 residents and 20 stayers would take skilled jobs, of which a fifth are kept for outsiders."""
    now = named(STATE, POSUP={kernel.EMPLOYED: 50}, TSRO=20, ALPHA=1)
    c = named(RATES, OPLBR={0: 1}, ALPHA1=0.2)
    kernel.operations_migrants(now, c, named(CYCLE, OPDEM=[jobs, 0]), first, opening, fixes)
    return now.NOIMGW


def test_a_shortage_of_local_workers_is_ignored_in_the_first_cycle_unless_mended():
    # Of 200 jobs 40 are kept for outsiders, and 70 local people leave 90 of the others.
    assert operations_movers(200, AS_IT_RAN, first=True, opening=True) == pytest.approx(40)
    assert operations_movers(200, mending(Fix.FIRST_CYCLE_HIRING), first=True, opening=True) == pytest.approx(130)
    assert operations_movers(200, AS_IT_RAN, opening=True) == pytest.approx(130)


def test_a_surplus_of_local_workers_is_ignored_while_operations_are_new():
    # Of 75 jobs 15 are kept for outsiders, and the others are 10 too few for the local people.
    assert operations_movers(75, AS_IT_RAN, opening=True) == pytest.approx(15)
    assert operations_movers(75, mending(Fix.OPENING_FLOOR), opening=True) == pytest.approx(5)
    assert operations_movers(75, AS_IT_RAN) == pytest.approx(5)


def test_no_more_than_the_stayers_leave_unless_the_departure_floor_is_dropped():
    # Of 25 jobs 5 are kept for outsiders, and the others are 50 too few.
    assert operations_movers(25, AS_IT_RAN) == pytest.approx(5 - 20)
    assert operations_movers(25, mending(Fix.DEPARTURE_FLOOR)) == pytest.approx(5 - 50)


@pytest.mark.parametrize(("fixes", "hired"), [(AS_IT_RAN, 30), (mending(Fix.OPERATIONS_ENTRANTS), 10)])
def test_more_entrants_are_hired_than_apply_unless_mended(fixes, hired):
    # Of 100 outside the labour force, 10 would take one of 30 operations jobs, and 50 a development job.
    now = named(STATE, POSUP={kernel.OUTSIDE: 100})
    kernel.operations_hiring(now, named(RATES, OPLBR=0.1, CONSLB=0.5), named(CYCLE, OPDEM=[30, 0]), fixes)
    assert now.ZH[kernel.SKILLED] == pytest.approx(hired)


def operations_families(movers, fixes):
    """40 workers aged 30-34 have stayed, with 20 spouses and 80 children. One who comes is 25-29, with .5 and 3."""
    stayed = {"SRO": {AGE_30: 40}, "SRS": {AGE_30: 20}, "SRDPIM": {AGE_5: 80}}
    last_cycles = {"NOIM": 7, "NOSPI": 7, "NODPI": 7}
    now = named(STATE, NOIMGW=movers, NOR=movers, **stayed, **last_cycles)
    c = named(RATES, OIMGWS={AGE_25: 1}, OSPAS={AGE_25: 0.5}, ODPAS={AGE_0: 3})
    kernel.operations_families(now, c, EVERYONE, fixes)
    return now


def secondary_families(movers, fixes):
    """The same people, in the secondary sector."""
    stayed = {"SRSO": {AGE_30: 40}, "SRSS": {AGE_30: 20}, "SRD": {AGE_5: 80}}
    last_cycles = {"NSOIM": 7, "NSOSPI": 7, "NSODPI": 7}
    now = named(STATE, NSOI=movers, **stayed, **last_cycles)
    c = named(RATES, SOMGWS={AGE_25: 1}, SOSPAS={AGE_25: 0.5}, SODPAS={AGE_0: 3})
    kernel.secondary_families(now, c, EVERYONE, fixes)
    return now


ARRIVED = ({AGE_25: 0.5, AGE_30: 40}, {AGE_25: 0.25, AGE_30: 20}, {AGE_0: 1.5, AGE_5: 80})


@pytest.mark.parametrize(
    ("movers", "fixes", "people"),
    [
        (0.5, AS_IT_RAN, ARRIVED),
        (0.5, mending(Fix.ABSENT_LEAVERS), ARRIVED),
        # Leavers are a group older than they came, but for the youngest, who need not be there.
        (-10, AS_IT_RAN, ({AGE_30: 30}, {AGE_30: 15}, {AGE_0: -30, AGE_5: 50})),
        (-10, mending(Fix.ABSENT_LEAVERS), ({AGE_30: 30}, {AGE_30: 15}, {AGE_5: 60})),
        (-50, mending(Fix.ABSENT_LEAVERS), ({}, {}, {})),
    ],
)
def test_workers_spouses_and_dependents_after_the_movers(movers, fixes, people):
    now = operations_families(movers, fixes)
    assert (filled(now.OIMGW), filled(now.OSPIMG), filled(now.ODPIMG)) == people
    now = secondary_families(movers, fixes)
    assert (filled(now.SOIMGW), filled(now.SOSPIM), filled(now.SODPIM)) == people


def test_absent_leavers_sends_nobody_away_when_nobody_is_to_move():
    # Spouses have outlived the last of the workers.
    now = named(STATE, SRS={AGE_65: 5}, SRSS={AGE_65: 3})
    kernel.operations_families(now, named(RATES), EVERYONE, mending(Fix.ABSENT_LEAVERS))
    kernel.secondary_families(now, named(RATES), EVERYONE, mending(Fix.ABSENT_LEAVERS))
    assert filled(now.OSPIMG) == {AGE_65: 5}
    assert filled(now.SOSPIM) == {AGE_65: 3}


@pytest.mark.parametrize(("fixes", "pool"), [(AS_IT_RAN, [80, 20]), (mending(Fix.FAMILY_ORDER), [20, 80])])
def test_family_order_puts_the_spouses_before_the_dependents(fixes, pool):
    assert operations_families(0, fixes).PSOUP[3:5].tolist() == pool


def secondary_movers(fixes, *, opening):
    """100 operations jobs make 50 more, and revenue would pay for 20. For them there are 80 local people."""
    now = named(STATE, PSOUP={kernel.UNEMPLOYED: 80})
    c = named(RATES, SOPLBR=1, NUMLTI=0.5, EMPCT=0.01)
    kernel.secondary_migrants(now, c, named(CYCLE, OPDEM=[40, 60], REV=2000), opening, fixes)
    return now.NSOI


def test_revenue_makes_secondary_jobs_in_operations_only_when_mended():
    assert secondary_movers(AS_IT_RAN, opening=False) == pytest.approx(-30)
    assert secondary_movers(mending(Fix.GOVERNMENT_JOBS), opening=False) == pytest.approx(-10)


def test_no_secondary_worker_leaves_while_operations_are_new_unless_the_floor_is_dropped():
    assert secondary_movers(AS_IT_RAN, opening=True) == 0
    assert secondary_movers(mending(Fix.OPENING_FLOOR), opening=True) == pytest.approx(-30)


@pytest.mark.parametrize(
    ("fixes", "shares"),
    [
        (AS_IT_RAN, [0.7, 0.3]),
        (mending(Fix.SKILL_SHARES), [0.3, 0.7]),  # 20 + 10 of the 100 who come
        (mending(Fix.SKILL_SHARES, Fix.STAYERS_SKILLS), [0.525, 0.475]),  # and 75 of the 100 who stayed
    ],
)
def test_the_skills_in_which_migrants_are_offered_in_the_next_cycle(fixes, shares):
    # 20 skilled and 30 unskilled jobs are kept for outsiders, and local people leave 10 and 40 more.
    now = named(STATE, OLOCAL=[10, 40], NOIMGW=100, TSRO=100, ALPHA=0.75, BETA=0.25)
    kernel.skill_shares(now, named(RATES, ALPHA1=0.2, ALPHA2=0.1), named(CYCLE, OPDEM=[100, 300]), fixes)
    assert [now.ALPHA, now.BETA] == pytest.approx(shares)
