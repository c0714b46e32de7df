"""The report's methods of deriving TASK9AA's rates, against figures worked out by hand."""

import shutil
from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs import get_program
from legacy_port.programs.core.runner import Request, prepare
from legacy_port.programs.task9aa import rates
from legacy_port.resources import CARDS

PROGRAM = get_program("task9aa")
KENAI, _ = prepare(PROGRAM, Request(), Log())


@pytest.fixture
def counts(cli):
    return Path(shutil.copytree(CARDS / "task9aa/counts", "counts"))


def derived():
    inputs, _ = prepare(PROGRAM, Request(options={"derive_rates": "counts"}), Log())
    return inputs


def keep_only(counts, *tables):
    for file in counts.glob("*.csv"):
        if file.stem not in tables:
            file.unlink()


def edit(file, old, new):
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new, 1))


def write_censuses(counts, earlier, later, facts):
    keep_only(counts, "censuses")
    header = (counts / "censuses.csv").read_text().splitlines()[0]
    rows = [",".join(map(str, [5 * age, *earlier[age].T.flat, *later[age].T.flat])) for age in range(14)]
    (counts / "censuses.csv").write_text("\n".join([header, *rows]))
    (counts / "facts.csv").write_text("name,value\n" + facts)


def test_survival_and_fertility(counts):
    keep_only(counts, "vital_statistics")
    inputs = derived()
    assert inputs["SR"][0, 0, 0] == pytest.approx(1 - 2.5 * (40 / 10000 + 6 / 10500))
    assert inputs["SR"][13, 1, 0] == pytest.approx(1 - 5 * 89 / 2700)
    assert inputs["SR"][13, 0, 1] == pytest.approx(1 - 5 * 62 / 750)
    assert inputs["FR"][2, 0] == pytest.approx(2.5 * 729 / 8100)
    assert inputs["FR"][3, 1] == pytest.approx(2.5 * (304 / 2250 + 677 / 2375))
    np.testing.assert_array_equal(inputs["MIGR"], KENAI["MIGR"])


def test_table_2_has_the_form_that_the_averaging_gives():
    """Averages of neighbours that begin and end at 0 have an alternating sum of 0. Table 2's nearly do."""
    alternating = (KENAI["FR"].T * (-1) ** np.arange(14)).sum(axis=1)
    assert alternating.tolist() == pytest.approx([-0.006, -0.001])


def test_migration_recovers_table_3_from_the_baseline_that_it_gave(counts):
    later = np.asarray(legacy_port.run("task9aa")["POP"][0])
    write_censuses(counts, KENAI["POP"], later, "census_years_apart,5")
    np.testing.assert_allclose(derived()["MIGR"], KENAI["MIGR"])


def test_ten_years_of_migration_are_two_equal_cycles(counts):
    later = np.asarray(legacy_port.run("task9aa", set={"MIGR": 1.1}, fix="memory-overwrite")["POP"][1])
    write_censuses(counts, KENAI["POP"], later, "census_years_apart,10")
    np.testing.assert_allclose(derived()["MIGR"], 1.1)


def test_migration_is_scaled_to_a_total_before_the_boom(counts):
    write_censuses(counts, KENAI["POP"], 2 * KENAI["POP"], "census_years_apart,10\ntotal_five_years_on,7000")
    assert legacy_port.run("task9aa", derive_rates="counts")["TPOP1"][0] == pytest.approx(7000)


def test_a_cohort_that_nobody_is_expected_in_has_no_migration(counts):
    write_censuses(counts, KENAI["POP"] * [1, 0], KENAI["POP"], "census_years_apart,5")
    assert (derived()["MIGR"][..., 1] == 1).all()
    assert "895 people of the later census" in legacy_port.run("task9aa", derive_rates="counts").warnings[0]


def test_who_is_willing():
    people, LFPR = np.zeros((14, 2, 2)), np.full((14, 2, 2), 0.5)
    people[9, 0, 0], people[10, 1, 0] = 300, 100
    UR, state = np.zeros((14, 2, 2)), np.zeros((14, 2, 1))
    UR[9], state[9], state[10] = 0.5, 0.6, 0.4
    assert rates.share_under_50(people, LFPR, UR) == pytest.approx(75 / (75 + 50))
    assert rates.share_entering(people, LFPR, state) == pytest.approx(30 / 200)


def test_response_rates(counts):
    inputs = derived()
    young = rates.share_under_50(KENAI["POP"], KENAI["LFPR"], KENAI["UR"])
    state = np.loadtxt(counts / "state_participation.csv", delimiter=",", skiprows=1)[:, 1:, None]
    entering = rates.share_entering(KENAI["POP"], KENAI["LFPR"], state)
    assert inputs["CONSLB"][:, 0].tolist() == pytest.approx(
        [
            1400 / 1700 * young * (400 * 0.15 + 300 * 0.5) / 1700,
            entering * (20 * 0.15 + 30 * 0.5) / 400,
            (10 * 0.15 + 70 * 0.5) / 300,
        ]
    )
    unskilled_match = (300 * 0.1 + 250 * 0.4 + 250 * 0.03 + 200 * 0.02) / 1700
    assert inputs["OPLBR"][0, 1] == pytest.approx(1600 / 1700 * young * unskilled_match)

    unemployed = (10 * 400 + 70 * 300 + 30 * 300 + 60 * 250 + 80 * 250 + 50 * 200) / (300 * 1700)
    assert inputs["SCONL"][[0, 2]].tolist() == pytest.approx([0, unemployed])
    assert inputs["SOPLBR"][:3].tolist() == inputs["SCONL"][:3].tolist()
    assert inputs["SCONL"][4] == pytest.approx((0.058 * 0.419 + 0.007 * 1.081 + 0.002 * 1.036) / 0.79)  # Tables 4, 7
    assert inputs["SOPLBR"][3] == pytest.approx((0.102 * 0.419 + 0.006 * 1.081) / 1.7)  # Tables 4 and 8
    assert (inputs["SCONL"][3], inputs["SOPLBR"][4]) == pytest.approx((0.285, 0.319), abs=0.0005)


def test_saved_rates_give_the_same_run(cli, counts):
    ran = cli("run", "task9aa", "--derive-rates", counts, "--save-rates", "rates.nml")
    assert "SR, FR, MIGR, CONSLB, OPLBR, SCONL, SOPLBR: estimated from" in ran.err
    assert cli("run", "task9aa", "--params", "rates.nml").out == ran.out != cli("run", "task9aa").out
    assert "needs that option too" in cli("run", "task9aa", "--save-rates", "none.nml").err


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("vital_statistics", ",40,", ",2001,", "(column deaths_non_native_male): at this rate more would die"),
        ("vital_statistics", ",40,", ",-40,", "-40 is below zero"),
        ("vital_statistics", "\n0,10000,", "\n0,0,", "no people here"),
        ("vital_statistics", ",729,", ",72900,", "as derived, FR is 22.5"),
        ("facts", "apart,10", "apart,7", "must be 5 or 10"),
        ("facts", "development_income,8000\n", "", "no row for development_income"),
        ("occupations", "crafts,skilled", "crafts,semi", "'semi' is not known"),
        ("state_participation", "0.95", "95", "cannot be 95"),
    ],
)
def test_bad_counts_are_named(cli, counts, table, old, new, message):
    edit(counts / f"{table}.csv", old, new)
    assert message in cli("run", "task9aa", "--derive-rates", counts).err


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (["facts"], "error: counts: there is no table"),
        (["occupations", "facts"], "the table industries is needed"),
        (["vital_statistics", "facts"], "census_years_apart is not used"),
    ],
)
def test_a_missing_table_is_named(cli, counts, tables, message):
    keep_only(counts, *tables)
    assert message in cli("run", "task9aa", "--derive-rates", counts).err
