"""Each of TASK9AA's fixes, against a value worked out apart from the kernel."""

import pytest

import legacy_port
from legacy_port.programs import get_program
from legacy_port.programs.task9aa.coefficients import STARTING_MIGRANTS
from legacy_port.programs.task9aa.kernel import Fix
from legacy_port.resources import CARDS, GOLDEN

PROGRAM = get_program("task9aa")
BUST = GOLDEN / "task9aa/synthetic/bust.nml"


def run(*settings, **how):
    return legacy_port.run("task9aa", set=settings, **how)


# Found apart from this port, by mending the restored listing one item at a time.
@pytest.mark.parametrize(
    ("fix", "period", "effect"),
    [
        ("memory-overwrite", 3, -14.8),
        ("operations-response", 3, 308.25),
        ("development-response", 2, 298.2),
        ("development-multiplier", 2, -77.5),
        ("unemployment-rate", 3, 3.9),
        ("young-husbands", 3, -2.7),
        ("development-wives", 2, -0.8),
        ("turnover-age", 3, -1.8),
        ("dependents-survival", 3, 10.4),
        ("oldest-survivors", 3, -227.5),
        ("opening-floor", 3, -99.0),
        ("family-order", 3, 0),
    ],
)
def test_effect_on_kenai(fix, period, effect):
    assert (run(fix=fix)["TTPOP"] - run()["TTPOP"])[period - 1] == pytest.approx(effect, abs=0.051)


def both(fix, *settings, **how):
    return run(*settings, **how), run(*settings, fix=fix, **how)


def test_births_twice():
    listed, mended = both("births-twice", "OMR(1,1,2)=.784")
    assert listed["ODPIMG"][2, 0, 0, 1] == pytest.approx(listed["BB"][2] * 0.503 * 0.972 * 0.784)
    assert mended["ODPIMG"][2, 0, 0, 1] == 0


def test_first_cycle_hiring():
    listed, mended = both("first-cycle-hiring", "OPDEM(1,1)=1000")
    assert listed["NOIMGW"][0] == 250
    assert mended["NOIMGW"][0] == pytest.approx(1000 - mended["OPSUPP(1)"][0])


def test_unskilled_demand():
    listed, mended = both("unskilled-demand", "CONDEM(1,2)=60")
    assert listed["X(2)"][0] + listed["Y(2)"][0] == pytest.approx(119)
    assert mended["X(2)"][0] + mended["Y(2)"][0] == pytest.approx(60)


def test_operations_entrants():
    listed, mended = both("operations-entrants", "CONSLB(2,1)=.5")
    assert sum(listed[name][2] for name in ("XH(1)", "YH(1)", "ZH(1)")) == pytest.approx(282)
    assert mended["ZH(1)"][2] == 0.005 * mended["POSUP(2)"][2]


def test_skill_shares():
    listed, mended = both("skill-shares", "OPDEM(2,2)=0")
    assert listed["ALPHA"][1] == 0
    assert mended["ALPHA"][1] == 1


def test_government_jobs():
    listed, mended = both("government-jobs", "EMPCT=.0001", "REV(2)=500000")
    assert mended["SOPD"][1] - listed["SOPD"][1] == pytest.approx(50)


def test_secondary_turnover():
    listed, mended = both("secondary-turnover", "SOMR=56*0")
    assert listed["PSOUP(6)"][2] > 80
    assert mended["PSOUP(6)"][2] == 0


def test_departure_floor():
    listed, mended = both("departure-floor", "OPDEM(3,:)=0,0")
    assert listed["NOIMGW"][2] == -listed["TSRO"][2] > mended["NOIMGW"][2]


def test_absent_leavers():
    listed, mended = both("absent-leavers", params=BUST)
    assert min(listed[name].min() for name in STARTING_MIGRANTS) < -1
    assert min(mended[name].min() for name in STARTING_MIGRANTS) == 0
    assert mended["OIMT"][2] == pytest.approx(mended["TSRO"][2] + mended["NOIMGW"][2])
    assert mended.warnings == ()


def test_a_fix_leaves_the_users_own_value():
    deck = (CARDS / PROGRAM.study).read_text().replace("    .490", "    .600").splitlines()
    listed, mended = both("development-multiplier", deck=deck)
    assert listed.printout == mended.printout != run().printout


def test_every_fix_is_described_once():
    assert sorted(fault.fix for fault in PROGRAM.faults) == list(Fix)


def test_each_race_has_its_own_births():
    # 10 Native wives and 20 others, all aged 20-24, bear 14.08 and 17.88 children (Table 2).
    families = "OIMGW(5,1,1)=30 ALPHA=1 OSPIMG(5,2,2)=10 OSPIMG(5,2,1)=20 OMR=56*1 SR=56*1 ALPHA1=0 ALPHA2=0"
    listed, mended = both("births-twice", families)
    assert listed["ODPIMG"][0, 0, 0].tolist() == pytest.approx([31.96 * 0.503, 31.96 * 0.503])
    assert mended["ODPIMG"][0, 0, 0].tolist() == pytest.approx([17.88 * 0.503, 14.08 * 0.503])
    assert mended["ODPIMG"][0, 0, 1].tolist() == pytest.approx([17.88 * 0.497, 14.08 * 0.497])


def test_turnover_age():
    listed, mended = both("turnover-age", "OIMGW(13:14,1,1)=100,50 ALPHA=1 OMR(14,1,1)=.2")
    assert listed["TSRO"][0] == pytest.approx(100 * 0.794 * 0.9 + 50 * 0.723 * 0.2)
    assert mended["TSRO"][0] == pytest.approx(100 * 0.794 * 0.2 + 50 * 0.723 * 0.2)


def test_family_order():
    listed, mended = both("family-order")
    assert listed["PSOUP(4)"][1] == pytest.approx(listed["NOR"][1] * 1.7)  # Table 8: 1.7 dependents a worker
    assert mended["PSOUP(4)"][1] == listed["PSOUP(5)"][1]
    assert mended["PSOUP(5)"][1] == listed["PSOUP(4)"][1]


def test_absent_leavers_take_their_share_of_the_families():
    # 30 of 100 workers lose their jobs in cycle 2, in a town where nothing else happens.
    still = "SR=56*1 OMR=56*1 FR=28*0 OPLBR=8*0 ALPHA1=1 ALPHA2=1 GRAVO=1 OPDEM=100,70,70,0,0,0"
    result = run(still, fix="absent-leavers")
    assert result["OIMT"][:2].tolist() == pytest.approx([100, 70])
    assert result["ODPIMG"][1].sum() == pytest.approx(70 * 1.7)
    assert result["OSPIMG"][1].sum() == pytest.approx(0.7 * result["OSPIMG"][0].sum())


def test_absent_leavers_count_the_secondary_workers_who_go():
    result = run("OPDEM(3,:)=0,0", fix="absent-leavers")
    assert result["NSOIMT"][2] == pytest.approx(-result["PSOUP(6)"][2])
    assert result["NSOIMT"][2] < -80


# 1,000 jobs: 100 are kept for outsiders, and residents fill the others.
FEW_MIGRANTS = "CONDEM(1,:)=0,1000 CONSLB(:,2)=0,.5,0"


def test_enclave_excess():
    listed, mended = both("enclave-excess", FEW_MIGRANTS, "ENCLV=.3")
    assert (listed["EIMGW"][0], listed["RIMGW"][0]) == pytest.approx((300, -200 * 0.732))
    assert (mended["EIMGW"][0], mended["RIMGW"][0]) == pytest.approx((100, 0))
    assert any("RIMGW" in text and "is -146.4" in text and "--fix enclave-excess" in text for text in listed.warnings)
    assert run(FEW_MIGRANTS, "ENCLV=.05", fix="enclave-excess")["EIMGW"][0] == 50


def test_enclave_twice():
    # All of 1,000 jobs go to migrants: 600 in the enclave, 300 in town and 100 who commute.
    listed, mended = both("enclave-twice", "CONDEM(1,:)=0,1000 CONSLB=6*0 ENCLV=.6 GRV=.75 CNMLTI=.5 CEMLTI=.1")
    assert mended["SCOND"][0] == pytest.approx(0.5 * 300 + 0.1 * 600)
    assert listed["SCOND"][0] == pytest.approx(0.5 * (300 - 600) + 0.1 * 600)
    assert any("SCOND" in text and "is -90" in text and "--fix enclave-twice" in text for text in listed.warnings)


def test_stayers_skills():
    # Migrants hold every job. The skilled ones stay at 100, and the others rise from 300 to 400.
    growth = "SR=56*1 OMR=56*1 OPLBR=8*0 OPDEM=100,100,100,300,400,400"
    listed = run(growth, fix="first-cycle-hiring,skill-shares")
    mended = run(growth, fix="first-cycle-hiring,skill-shares,stayers-skills")
    assert listed["ALPHA"][:2].tolist() == pytest.approx([100 / 400, 0 / 100], abs=1e-9)
    assert mended["ALPHA"][...].tolist() == pytest.approx([100 / 400, 100 / 500, 100 / 500])
    assert mended["BETA"][1] == pytest.approx(400 / 500)


def test_stayers_skills_when_residents_can_fill_one_skill():
    # Only the 25 skilled jobs that are kept for outsiders are migrants'.
    result = run("OPLBR=1,0,0,0,0,0,0,0 OPDEM=100,100,100,300,300,300", fix="all")
    assert result["ALPHA"][:2].tolist() == pytest.approx([25 / 325, 25 / 325])
    result = run("OPLBR=0,0,0,0,1,0,0,0 OPDEM=100,100,100,300,300,300", fix="all")
    assert result["ALPHA"][1] == pytest.approx(100 / 130)
