"""Each fix against a value worked out by hand, and each threshold of the kernel from both sides."""

import numpy as np
import pytest

import legacy_port
from legacy_port.resources import CARDS

NOME = (CARDS / "scimp/nome.deck").read_text().splitlines()
NUMBERS = {card[6:12].strip(): int(card[1:5]) for card in NOME if card.startswith("N")}
MEN_25 = 6  # the location of non-Native men aged 25-29

# Nobody dies, is born, ages or leaves unasked.
STILL = "SR=56*1, FR=56*0, F=14*1, TO=56*1, TD=56*1, MR=56*1"


def year_one(settings="", fix=(), **starting):
    """Year 1 of Nome, with these values in year 0. A cohort variable has only men aged 25-29."""
    cards = []
    for name, value in starting.items():
        location = MEN_25 if name in ("OEM", "ODM", "SEM", "SDM") else 1
        cards.append(f"V{NUMBERS[name]:4}  0  0{location:3} 1{value:8.1f}")
    deck = legacy_port.Deck(NOME + cards)
    result = legacy_port.run("scimp", deck, set=settings or None, fix=fix, menu=["S,1,1"])
    return {name: result[name][1] for name in result} | {"warnings": " ".join(result.warnings)}


def test_dependents_leave_with_their_workers():
    # 25 of 100 workers lose their jobs. Half lived in camp, and as it ran only the other 12.5 take dependents.
    start = {"OEM": 100, "TOEM": 100, "ODM": 120, "OPOPP": 220}
    assert year_one(f"{STILL}, ODL(1)=75", **start)["ODM"].sum() == pytest.approx(105)
    assert year_one(f"{STILL}, ODL(1)=75", "stranded-dependents", **start)["ODM"].sum() == pytest.approx(90)
    assert year_one(STILL, "stranded-dependents", **start)["ODM"].sum() == 0


def test_commuters_count_among_the_workers_whom_dependents_follow():
    # 80 workers live here and 20 commute. A quarter of all of them leave.
    start = {"OEM": 80, "TOEM": 80, "OENR": 20, "ODM": 120, "OPOPP": 200}
    assert year_one(f"{STILL}, G2=.6, ODL(1)=75", "stranded-dependents", **start)["ODM"].sum() == pytest.approx(90)


def test_no_more_commuters_leave_than_there_are():
    # G2 says that a fifth of the 50 leavers commuted, but only 4 of the 100 did.
    start = {"OEM": 96, "TOEM": 96, "OENR": 4, "OPOPP": 96}
    as_it_ran = year_one(f"{STILL}, G2=.6, ODL(1)=50", **start)
    assert as_it_ran["OENR"] == pytest.approx(-6)
    assert "negative people in equation 3.31, year 1: OENR" in as_it_ran["warnings"]
    mended = year_one(f"{STILL}, G2=.6, ODL(1)=50", "overdrawn-workers", **start)
    assert [mended[name] for name in ("TOEM", "OENR", "NOEME", "NOEMR", "NOENR")] == pytest.approx(
        [48, 2, -25, -23, -2]
    )


def test_no_more_operations_workers_leave_than_there_are():
    # 30 imported jobs end, but only 10 migrants are here.
    start = {"OEM": 10, "TOEM": 10, "OIMPT": 30, "OPOPP": 10}
    assert year_one(f"{STILL}, ODL(1)=5", **start)["TOEM"] == pytest.approx(-20)
    mended = year_one(f"{STILL}, ODL(1)=5", "overdrawn-workers", **start)
    assert (mended["NOEMG"], mended["TOEM"]) == (-10, 0)


def test_secondary_workers_leave_in_proportion_and_leave_no_residue():
    # 1,000 people support 50 jobs. With 10 residents to fill them, 40 of the 100 migrants are needed.
    start = {"SEM": 100, "SDM": 900, "SPOPP": 1000}
    unemployed = year_one(STILL)["U"]
    some = year_one(f"{STILL}, P7={10 / unemployed}, P8=0", "overdrawn-workers,dependents-ageing", **start)
    assert [some["SEMM"], some["SDM"].sum()] == pytest.approx([40, 360])
    assert not year_one(f"{STILL}, P8=1", "overdrawn-workers,dependents-ageing", **start)["SPOP"].any()


# A town of men aged 25-29, who all work, and boys under 5. It has L0 jobs, and each leaver takes two boys.
def town(men, boys, jobs, more="", fix=()):
    none = ", ".join(f"{name}=21*0" for name in ("EMA", "EMG", "EMM", "EMX"))
    people = f"BPOP=56*0, BPOP(1,1,1)={boys}, BPOP(6,1,1)={men}, BPOPP={men + boys}, LFPR(6,1,1)=1"
    movers = "C1=56*0, C1(1,1,1)=2, C1(6,1,1)=1"
    return year_one(f"{STILL}, {none}, {people}, {movers}, L0={jobs}, L1=0, M20=0, U0=.2 {more}", fix)


def test_a_cohort_stops_at_zero():
    # 48 jobs keep 60 men. The other 40 would take 80 boys, of 50.
    as_it_ran = town(100, 50, 48)
    assert as_it_ran["BPOP"][[0, 5], 0, 0] == pytest.approx([-30, 60])
    assert "negative cohort in equation 1.13, year 1: BPOP(1,1,1)" in as_it_ran["warnings"]
    assert "Try --fix overdrawn-cohorts" in as_it_ran["warnings"]
    mended = town(100, 50, 48, ", EMM(1)=10", "overdrawn-cohorts")
    assert mended["BPOP"][0, 0, 0] == 0
    assert mended["BASP"][0, 0, 0] == 0
    assert mended["BASPP"] == pytest.approx(mended["BPOPP"] + 10)
    assert town(100, 50, 48, fix="overdrawn-cohorts")["BPOP"][[0, 5], 0, 0] == pytest.approx([0, 60])


def test_the_population_stops_at_its_labour_force():
    # C1 would take 80 men and 20 boys of 120, but 60 workers stay: so 60 go, and not 100.
    mended = town(100, 20, 48, ", C1(6,1,1)=2, C1(1,1,1)=.5", "overdrawn-cohorts")
    assert mended["BPOP"][[0, 5], 0, 0] == pytest.approx([20 - 12, 100 - 48])
    assert [mended["BASPP"], mended["NLF"]] == pytest.approx([60, 0])


def test_every_job_has_a_worker():
    # 160 jobs call for a labour force of 200, and B2 brings a quarter of the 100 who are wanted.
    as_it_ran = town(100, 500, 160, ", B2=.25")
    assert as_it_ran["U"] == pytest.approx(-35)
    assert "negative people in equation 1.18" in as_it_ran["warnings"]
    assert town(100, 500, 160, ", B2=.25", "unfilled-jobs")["BEMG"] == pytest.approx(60)
    assert town(100, 500, 160, ", B2=.75", "unfilled-jobs")["BEMG"] == pytest.approx(75)


def test_jobless_migrants_are_never_negative():
    # Half of the 40 spare men leave, so 32 of 80 are unemployed, where U0 allows 16.
    as_it_ran = town(100, 500, 48, ", B1=.5")
    assert [as_it_ran["UMG"], as_it_ran["UM"]] == pytest.approx([-16, -48])
    assert "negative people in equation 5.7" in as_it_ran["warnings"]
    assert town(100, 500, 48, ", B1=.5", "negative-jobless")["TOCSP"] == 0
    nome = [legacy_port.run("scimp", fix=fix)["UM"][10] for fix in ((), "negative-jobless")]
    assert nome[0] == nome[1] > 900


@pytest.mark.parametrize(("jobs", "migrants"), [(99, 0.9 * (99 / 0.8 - 100)), (100, 0.9 * 25), (101, 0.7 * 26.25)])
def test_b1_applies_until_jobs_outnumber_workers(jobs, migrants):
    assert town(100, 500, jobs, ", B1=.9, B2=.7")["BEMG"] == pytest.approx(migrants)


def test_secondary_dependents_age_from_dependents():
    start = {"SEM": 100, "SDM": 10, "SPOPP": 110}
    assert year_one(f"{STILL}, F=14*.8", **start)["SSDP"][5:7, 0, 0] == pytest.approx([80, 2])
    assert year_one(f"{STILL}, F=14*.8", "dependents-ageing", **start)["SSDP"][5:7, 0, 0] == pytest.approx([8, 2])


def test_the_oldest_workers_land_on_the_next_columns_infants():
    cards = [f"V{NUMBERS['OEM']:4}  0  0{14 * (column + 1):3} 1{10.0 * (column + 1):8}" for column in range(4)]

    def workers(fix):
        result = legacy_port.run("scimp", legacy_port.Deck(NOME + cards), set=f"{STILL}, F=14*.8", fix=fix)
        return result["OSEP"][1, [0, 13]].transpose(0, 2, 1).reshape(2, 4)

    np.testing.assert_allclose(workers(()), [[0, 10, 20, 30], [8, 16, 24, 32]])
    np.testing.assert_allclose(workers("oldest-workers"), [[0, 0, 0, 0], [10, 20, 30, 40]])


def test_fertility_moves_up_one_age_group():
    # Table 5's non-Native women, times the listing's rates.
    women = [75, 49, 69, 86, 40, 37, 31, 40]
    rates = [0.038, 0.118, 0.144, 0.093, 0.039, 0.014, 0.004]
    assert year_one()["BBTH"][..., 0].sum() == pytest.approx(np.dot(women[:-1], rates))
    assert year_one(fix="fertility-ages")["BBTH"][..., 0].sum() == pytest.approx(np.dot(women[1:], rates))


def test_the_construction_constant():
    assert year_one(fix="construction-constant")["EMC"] == pytest.approx(0.81 * (480 + 57) + 0.47 * (101 + 136))


@pytest.mark.parametrize(
    ("settings", "fix", "equation"),
    [
        ("U0=1", (), "1.12"),
        ("P1=0, P2=0, P3=0, DDL(1)=-1", (), "2.12"),
        ("OIMPT(1)=-1", (), "3.25"),
        ("X2=56*0", "cohort-total", "6.3"),
    ],
)
def test_each_division_by_zero_is_named(settings, fix, equation):
    with pytest.raises(legacy_port.UnfinishedError, match=f"division by zero in equation {equation}, year 1:"):
        year_one(settings, fix)


def test_overflow_is_named():
    with pytest.raises(legacy_port.UnfinishedError, match=r"overflow before equation 6\.2, year 1"):
        year_one("EMG(1)=1e308")


def test_when_all_leave_the_commuters_go_too():
    mended = year_one(STILL, "overdrawn-workers", OEM=80, TOEM=80, OENR=20, OPOPP=80)
    assert (mended["NOEMG"], mended["TOEM"], mended["OENR"]) == (-100, 0, 0)


def test_mended_dependents_need_no_division_by_the_workers():
    assert year_one("OIMPT(1)=-1", "stranded-dependents")["TOEM"] == 0


@pytest.mark.parametrize(
    ("coefficient", "cohort", "equation"),
    [
        ("DD", "DPOP", "2.10"),
        ("OE", "OEM", "3.26"),
        ("OD", "ODM", "3.27"),
        ("SE", "SEM", "4.26"),
        ("SD", "SDM", "4.27"),
        ("X2", "TOTPP", "6.3"),
    ],
)
def test_a_negative_cohort_of_any_one_sector_is_named(coefficient, cohort, equation):
    share = -5 if coefficient == "X2" else -0.001
    warnings = year_one(f"DIMPT(1)=900, OIMPT(1)=900, {coefficient}(14,2,2)={share}")["warnings"]
    assert f"negative cohort in equation {equation}, year 1: {cohort}(14,2,2), native females from age 65" in warnings
    assert warnings.count("negative cohort") == 1


def test_new_operations_workers_are_divided_among_camp_town_and_commuters():
    # Of 100 who come, a fifth live in camp, and three quarters of the rest in town (equations 3.18-3.20).
    found = year_one("ODL(1)=0, OIMPT(1)=100, E2=.2, G2=.75")
    assert [found[name] for name in ("NOEME", "NOEMR", "NOENR")] == pytest.approx([20, 60, 20])
