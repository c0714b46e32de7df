"""SCIMP's checks on a town in round figures, where each slip must draw its own message and no other.

The town has 100 people in each of the 56 cohorts, no jobs and no project, and the listing's coefficients.
"""

import pytest

from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.namelist import parse_setting
from legacy_port.programs.core.parameters import assign
from legacy_port.programs.scimp.checks import check, check_first_year
from legacy_port.programs.scimp.inputs import Inputs
from legacy_port.programs.scimp.variables import EXOGENOUS, YEAR
from tests.programs.kernel_rows import words


def town():
    inputs = Inputs.blank(2, Place("deck"))
    for name in EXOGENOUS:
        YEAR.view(inputs.words, name)[:] = 0
    YEAR.view(inputs.words[0], "BPOP")[...] = 100
    YEAR.view(inputs.words, "BPOPP")[0] = 5600
    return inputs


def said(setting):
    inputs = town()
    inputs.before_settings = inputs.vector.copy()
    assign(inputs.parameters(), parse_setting(setting), Log())
    log = Log()
    check(inputs, log)
    return [message.cause for message in log.messages]


CASES = [
    # People
    ("is 55 in all", "BPOP=55*1,0 BPOPP=55", "BPOP=56*1 BPOPP=56"),
    ("is 499 in all", "BPOP=40*12.25,9,15*0 BPOPP=499", "BPOP=40*12.25,10,15*0 BPOPP=500"),
    ("is 90.5 in all", "BPOP=21*2.5,19*2,16*0 BPOPP=90", "BPOP=20*2.5,20*2,16*0 BPOPP=90"),
    ("all of one sex", "BPOP(:,2,:)=28*0 BPOPP=2800", "BPOP(:,2,1)=14*0 BPOPP=4200"),
    ("no Natives in year 0", "BPOP(:,:,2)=28*0 BPOPP=2800", "BPOP(:,:,2)=28*0 BPOPP=2800 C1=1,55*0"),
    # A twentieth more than 200 is 210, and a millionth of a person is only rounding.
    ("DEME (", "DPOPP=200 DEME=210.01", "DPOPP=200 DEME=210"),
    ("DEME (", "DEME=1.1e-6", "DEME=1e-6"),
    ("part of TOEM + OENR, which is 200", "OEM=150 TOEM=150 OPOPP=150 OENR=50 OEME=211", "OENR=200 OEME=210"),
    ("SPOPP is 0 in year 0", "SEM=1.1e-6", "SEM=1e-6"),
    # Rates
    ("SXR(1,:,2) sums to 1.021", "SXR(1,:,2)=.5,.521", "SXR(1,:,2)=.5,.519"),
    ("MR is 0.49 below age 60", "MR(12,2,2)=.49", "MR(12:13,2,2)=.5,.1"),
    ("F is 0.49;", "F(14)=.49", "F(14)=.5"),
    # Five years at each of two ages, at a birth a year, make ten children.
    ("FR gives a woman 10.5 children", "FR=56*0 FR(4:5,2,2)=1,1.1", "FR=56*0 FR(4:5,2,:)=4*1"),
    ("children under 10", "LFPR(2,2,2)=.1", "LFPR(3,2,2)=.1"),
    ("jobs that bring 1 more", "SE=1,55*0 SD=3,55*0 N14=.25", "SE=1,55*0 SD=3,55*0 N14=.24"),
    ("XREV reaches 11201", "N13=.5 XREV(2)=11201", "N13=.5 XREV(2)=11200"),
    # What is never read
    ("the change to FR has no effect", "FR(5,1,1)=.2", "FR(5,:,1)=.2,.2"),
    ("the change to MR has no effect", "MR(14,1,1)=.9", "MR(13:14,1,1)=.9,.9"),
    ("the change to EMG has no effect", "EMG(0)=5", "EMG(0:1)=5,5"),
]


@pytest.mark.parametrize(("text", "wrong", "right"), CASES, ids=[case[1] for case in CASES])
def test_a_slip_draws_one_message_and_its_neighbour_none(text, wrong, right):
    (message,) = said(wrong)
    assert text in message
    assert said(right) == []


def test_inputs_that_have_had_no_settings_can_be_checked():
    log = Log()
    check(town(), log)
    assert log.messages == []


@pytest.mark.parametrize(("people", "told"), [(1, True), (0, False)])
def test_revenue_is_compared_with_the_town_if_it_has_anyone(people, told):
    messages = said(f"BPOP={people},55*0 XREV(1)=1000")
    assert any("XREV reaches" in message for message in messages) == told


@pytest.mark.parametrize(("jobs", "count"), [(11, 0), (11.1, 1)])
def test_the_first_year_may_have_a_tenth_more_jobs_than_workers(jobs, count):
    log = Log()
    check_first_year(words(YEAR, BPOPP=30), words(YEAR, BPOPP=30, TE=jobs, LF=10), log)
    assert len(log.messages) == count
