"""Each program's checks of its inputs, exactly at their thresholds. Nothing is run, so that many cases are quick."""

import numpy as np
import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.namelist import parse_setting
from legacy_port.programs import REGISTRY, get_program
from legacy_port.programs.core.runner import Request, prepare
from legacy_port.programs.scimp.checks import check_first_year
from legacy_port.programs.scimp.variables import YEAR


def said(name, setting, source=None):
    log = Log("collect")
    try:
        prepare(get_program(name), Request(source, parse_setting(setting), machine="modern"), log)
    except InputError as refused:
        log.error(str(refused))
    return "\n".join(str(message) for message in log.messages)


def check(name, words, wrong, right, source=None):
    assert words in said(name, wrong, source)
    assert words not in said(name, right, source)


@pytest.mark.parametrize(
    ("words", "wrong", "right"),
    [
        ("BPOP (variable ", "BPOP(2,1,1)=-1.2345e34", "BPOP(2,1,1)=0"),
        ("missing for year 0, locations 2", "BPOP(2,1,1)=-1.2345e34", "BPOP(1,1,1)=-1.2345e34"),
        ("is missing for year 0; this is where it is last given", "BPOPP=-1.2345e34", "BPOPP=1"),
        ("is missing for year 3", "EMG(3)=-1.2345e34", "EMG(2)=-1.2345e34"),
        ("in all; the unit is persons", "BPOP=55*1,0", "BPOP=56*1"),
        ("in all; the unit is persons", "BPOP=40*12.25,9,15*0", "BPOP=40*12.25,10,15*0"),
        ("in all; the unit is persons", "BPOP=21*2.5,19*2,16*0", "BPOP=20*2.5,20*2,16*0"),
        ("all of one sex", "BPOP(:,1,:)=28*0", "BPOP(:,1,1)=14*0"),
        ("the cohorts of BPOP sum to", "BPOP=55*100,801 BPOPP=6000", "BPOP=55*100,800 BPOPP=6000"),
        ("the cohorts of BPOP sum to", "BPOP=55*100,199 BPOPP=6000", "BPOP=55*100,200 BPOPP=6000"),
        ("SXR(1,:,1) sums to", "SXR(1,:,1)=.5,.521", "SXR(1,:,1)=.5,.519"),
        ("DE sums to", "DE=.979,55*0", "DE=.981,55*0"),
        ("X2 sums to", "X2=.979,55*0", "X2=.98,55*0"),
        ("not the death rate", "SR(12,1,1)=.49", "SR(12,1,1)=.5 SR(13,1,1)=.1"),
        ("not the death rate", "SR(1,1,1)=0 BPOP(1,1,1)=1", "SR(1,1,1)=0 BPOP(1,1,1)=0"),
        ("1 plus the rate", "MR(1,1,1)=.49", "MR(1,1,1)=.5"),
        ("share who stay in their age group", "F(3)=.49", "F(3)=.5"),
        ("TD is at most", "TD=56*.29", "TD=.3,55*0"),
        ("TO is at most", "TO=.01,55*0", "TO=56*0"),
        ("dependents; it is persons", "SD=10.5,55*0", "SD=10,55*0"),
        ("children in her life", "FR=56*0 FR(4:5,2,1)=1,1.1", "FR=56*0 FR(4:5,2,:)=4*1"),
        ("children under 10", "LFPR(1,1,1)=.1", "LFPR(1,1,1)=0"),
        ("L1 is", "C2=2,55*0 L1=.5", "C2=2,55*0 L1=.49"),
        ("N14 is", "SE=1,55*0 SD=3,55*0 N14=.25", "SE=1,55*0 SD=3,55*0 N14=.24"),
        ("XREV reaches", "N13=.5 XREV(1)=13923", "N13=.5 XREV(1)=13922"),  # Nome has 6,961 people
        ("XREV reaches", "BPOP=1,55*0", "BPOP=56*0"),
        ("has no effect", "EMG(0)=1", "EMG(1)=1"),
        ("has no effect", "EMG(0)=1", "OIMPT(0)=1"),
    ],
)
def test_scimp(words, wrong, right):
    check("scimp", words, wrong, right)


@pytest.mark.parametrize(
    ("people", "jobs", "words"),
    [
        (1100, 110, ""),
        (900, 50, ""),
        (1101, 111, "the baseline goes from 1,000 to 1,101"),
        (899, 100, "the baseline goes"),
        (1000, 111, "year 1 has 111 jobs"),
        (1000, 49, "year 1 has 49 jobs"),
    ],
)
def test_scimps_first_year_from_a_thousand_people_and_a_hundred_workers(people, jobs, words):
    years, log = np.zeros((2, YEAR.size)), Log()
    for name, values in (("BPOPP", [1000, people]), ("TE", jobs), ("LF", 100)):
        YEAR.view(years, name)[:] = values
    check_first_year(*years, log)
    assert [text.startswith(words) for text in log.texts("warning")] == ([True] if words else [])


@pytest.mark.parametrize(
    ("words", "wrong", "right"),
    [
        ("POP sums to only", "POP=40*49.5,19,15*0", "POP=40*49.5,20,15*0"),
        ("POP has no males", "POP(:,1,:)=28*0", "POP(:,2,:)=28*0"),
        ("POP has no females", "POP(:,2,:)=28*0", "POP(:,2,:)=28*0 SL=1"),
        ("is it a total?", "POP(:,1,1)=50,20,20,10,10*0", "POP(:,1,1)=49,20,20,9,10*0"),
        ("is it a total?", "POP(:,1,1)=60,20,20,19,10*0", "POP(:,1,1)=60,30,30,11*0"),
        ("give the whole year", "BASEYR=999", "BASEYR=1000"),
        ("give the whole year", "BASEYR=1", "BASEYR=0"),
        ("MIGR sends away", "MIGR=56*.499", "MIGR=56*.5"),
        ("still Kenai's", "POP=55*100,1207", "POP=55*100,1206"),  # Kenai has 6,097, and a tenth more is 6,706.7
        ("still Kenai's", "POP=54*100,87,0", "POP=54*100,88,0"),
        ("still Kenai's", "POP=56*10 MIGR(4,1,1)=1", "POP=56*10 MIGR(3,1,1)=1"),
        ("are in no total", "AL=13 POP(14,:,:)=.5,3*0", "AL=13 POP(14,:,:)=.25,3*0"),
        ("children each", "FR(:,1)=3*0,.5,.49,9*0", "FR(:,1)=3*0,.5,.5,9*0"),
        ("children each", "FR(:,2)=14*0 POP(:,:,1)=28*0", "FR(:,2)=14*0 RL=1"),
        ("not the share who die", "SR(2:8,:,1)=14*.81 SR(2,1,1)=.6", "SR(:,:,1)=28*.81 SR(1,1,1)=0 SR(9,1,1)=0"),
        ("not the share who die", "SR(2:8,:,1)=14*.81 SR(8,1,1)=.6", "SR(2:8,:,1)=14*.81"),
        ("not for one", "SR(14,:,1)=2*.931", "SR(14,:,1)=2*.93"),
        ("not for one", "SR(14,:,1)=2*1", "SR(14,:,1)=2*1 AL=13"),
        ("children under 10", "LFPR(1,1,1)=.1", "LFPR(1,1,1)=0"),
        ("nobody in the labour force", "LFPR=56*0", "LFPR=56*0 POP=56*0"),
        ("of the labour force unemployed", "POP=56*1 LFPR=.5,55*0 UR=.71", "POP=56*1 LFPR=.5,55*0 UR=.7"),
        ("more jobs than there are", "CONSLB(1,:)=.5,.5000000015", "CONSLB(1,:)=.5,.5000000005"),
        ("OPDEM is at most", "OPDEM=9.5,5*0", "OPDEM=9.5,2*0,.5,2*0"),
        ("OPDEM is at most", "OPDEM=.5,5*0", "OPDEM=9,5*0"),
        ("counted singly", "POP=50,55*0 CONDEM=6*0 OPDEM=2501,5*0", "POP=50,55*0 CONDEM=6*0 OPDEM=2500,5*0"),
        ("counted singly", "POP=50,55*0 OPDEM=9999", "POP=49,55*0 OPDEM=9999"),
        ("the jobs end with cycle 3", "TL=4", "TL=4 CONDEM(4,1)=1"),
        ("jobs end with cycle", "TL=4 OPDEM(4,1)=1", "TL=4 OPDEM(4,1)=1 OPDEM(3,2)=0"),
        ("SXR sums to", "SXR=.5,.479", "SXR=.5,.481"),
        ("more than one spouse", "CSPAS=1.021,55*0", "CSPAS=1.02,55*0"),
        ("ALPHA and BETA sum", "OIMGW=1 ALPHA=.5 BETA=.521", "ALPHA=.5 BETA=.521"),
        ("OIMGW has no workers", "ODPIMG=1", "ODPIMG=1 OIMGW=1"),
    ],
)
def test_task9aa(words, wrong, right):
    check("task9aa", words, wrong, right)


@pytest.mark.parametrize(
    ("words", "wrong", "right"),
    [
        ("its shares should sum to 1", "ASHARE=5*0", "ASHARE=.5,4*0"),
        ("must be above 0 years", "MDT=0", "MDT=.5"),
        ("part of a person", "POP0=.5", "POP0=-.5"),
        ("part of a person", "POP0=10.00015", "POP0=10.00005"),
        ("part of a person", "POP0=9.5", "POP0=10"),
        ("DLHAM(5) is not used", "DLHAM(5)=.1", "DLHAM(4)=.1"),
        ("DLHDM is higher", "DLHDM(1)=.2 DLHDM(5)=.1", "DLHDM(1)=.1 DLHDM(5)=.1"),
        ("DLHDM is higher", "DLHDM(1)=.2 DLHDM(5)=.1", "DLHDM(1)=.2 DLHDM(5)=0"),
        ("no household any children", "HSHARE=10*.5,20*0", "HSHARE=10*.5,20*0 YSHARE=0"),
        ("the units are jobs and persons", "POP0=1000 JOBS(1)=99", "POP0=1000 JOBS(1)=100"),
        ("the units are jobs and persons", "POP0=1000 JOBS(1)=1001", "POP0=1000 JOBS(1)=1000"),
        ("is a digit lost", "JOBS=11*100,501", "JOBS=11*100,500"),
        ("is a digit lost", "JOBS=11*100,10000", "JOBS=11*100,10001"),
        ("JOBS goes from", "JOBS=11*100,1", "JOBS=11*100,0"),
        ("in 2020", "JOBS=11*100,1", "JOBS=1,10*100,1"),  # only the first leap is reported
    ],
)
def test_battelle(words, wrong, right):
    check("pnw-demographic", words, wrong, right)


@pytest.mark.parametrize(
    ("words", "wrong", "right"),
    [
        ("more than the whole target", "TOTP(1,1,1,1)=2662.99999999", "TOTP(1,1,1,1)=2663"),  # 963 + 690 + 1,010
        ("more than the whole target", "TOTP(1,1,1,1)=0", "TOTP(1,1,1,1)=-1"),
        ("males, ages 0-4: ARMED is more", "BASE(1,1,1,1)=0 ARMED(1,1,1,1)=1", "BASE(1,1,1,1)=1 ARMED(1,1,1,1)=1"),
        ("ARMED is more", "BASE(1,1,1,1)=0 ARMED(1,1,1,1)=1", "BASE(1,1,1,1)=-1"),
        ("ages 10-14, 75+: ST is for ages 15-34", "ST(3,1,1,1)=1 ST(16,1,1,1)=1", "ST(4,1,1,1)=1"),
        ("TOWN in 1980: the control total must be above 0", "CONTROL(2,1)=0", "CONTROL(2,1)=1"),
    ],
)
def test_berkeley(words, wrong, right):
    check("lbl-migration", words, wrong, right, "cards:lbl-migration/synthetic.deck")


@pytest.mark.parametrize(
    ("name", "words", "wrong", "right"),
    [
        ("employment", "1950 is only", "CE1=1 AG1=0", "CE1=0 AG1=0"),
        ("employment", "1960 is only", "CE2=19", "CE1=19"),
        ("employment", "has fractions", "CE1=20.00015", "CE1=20.00005"),
        ("employment", "has fractions", "CE1=20.5", "CE1=19.5"),
        ("employment", "both must be persons", "CE1=1", "CE1=0"),
        ("employment", "employment goes from", "CE1=0", "CE1=-1"),
        ("population-1970", "employment goes from", "EE2=1", "EE2=0"),
        ("population-1970", "1950 is only", "AGE5=49,15*0 AGE7=16*0", "AGE5=50,15*0 AGE7=16*0"),
        ("population-1970", "more than the labour force", "CE2=8657.6", "CE2=8657.5"),
        ("population-1970", "under half of", "CE2=4328.4", "CE2=4328.5"),
        ("population-1970", "but their TOTAL", "AGE3=16*100 TOTAL3=1600.6", "AGE3=16*100 TOTAL3=1600.5"),
        ("population-1970", "Sprague multipliers for age 14", "SPRM=.194,4*0", "SPRM=.196,4*0"),
        ("population-1970", "Sprague multipliers for age 19", "SPRM(11:15)=5*0", "SPRM(6:10)=5*0"),
        (
            "population-1970",
            "is larger than",
            "XMLF1=6*10 FLF1=5*10,11 XMLP1=6*10 FLP1=6*10",
            "XMLF1=6*10 FLF1=6*10 XMLP1=6*10 FLP1=6*10",
        ),
        ("population-1970", "is above 1", "FLP1(1,1)=1 FLF1(1,1)=2", "FLP1(1,1)=0 FLF1(1,1)=2"),
        (
            "industry-combination",
            "women are at work",
            "A(:,3,1)=42*0 A(:,4,1)=1,41*0",
            "A(:,3,1)=1,41*0 A(:,4,1)=1,41*0",
        ),
    ],
)
def test_tennessee(name, words, wrong, right):
    check(f"tn-{name}", words, wrong, right)


@pytest.mark.parametrize("name", REGISTRY)
def test_no_bundled_study_draws_a_false_alarm(name):
    log = Log("collect")
    prepare(get_program(name), Request(), log)
    assert log.texts("warning") + log.texts("error") == ()
