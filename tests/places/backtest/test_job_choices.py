"""The job's rule, band, participation and decade, and what it says of counties."""

from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port import InputError
from legacy_port.programs.tennessee.population.band import band_of
from legacy_port.programs.tennessee.population.participation import within_cap
from tests.places.backtest.level_counties import drop, edit, level, write

pytestmark = pytest.mark.usefixtures("cli")

WORKING = "age_14,age_18,age_25,age_35,age_45,age_65"
JOB = ("job", "tennessee", "--population", "t", "--participation", "steady")


def job(**options):
    return legacy_port.job("tennessee", **{"population": "t", "fix": "all"} | options)


@pytest.mark.parametrize("how", [{}, {"machine": "modern"}, {"machine": "modern", "jit": True}])
def test_equal_steps_are_for_jobs_off_the_farm(how):
    figures = {"CE1": 1400, "AG1": 400, "AG2": 0, "CE2": 1300, "AG4": 200}
    result = legacy_port.run("tn-employment", set=figures, employment_rule="arithmetic", **how)
    assert result["EE1"].item() == pytest.approx(100 + 1200)
    assert result["EE2"].item() == pytest.approx(50 + 1300)
    assert "equal steps" in result.notes[-1]
    assert legacy_port.run("tn-employment", set=figures, employment_rule="original", **how)["EE1"].item() == 1310


def test_the_worksheets_take_the_rule_too(cli):
    """Loudon's other jobs went from 5,886 to 7,251, and its farm jobs end at 429."""
    ran = cli("worksheets", "--employment-rule", "arithmetic")
    assert f"Employment in 1970 is {429 + 2 * 7251 - 5886:,}, by method 1: it was asked for" in " ".join(
        ran.out.split()
    )
    assert "by method 1" in legacy_port.worksheets(employment_rule="arithmetic").printout


def test_explain_follows_the_rule():
    why = legacy_port.explain("tn-employment", of="EE1", employment_rule="arithmetic")
    assert [operand["variable"] for operand in why.operands] == ["CTA"]
    assert "--employment-rule arithmetic" in str(why)


def test_the_band_in_both_projections():
    """Loudon's trials for 1970 give 104.1%, 99.3% and 95.0%."""
    result = legacy_port.run("tn-population-1970", employment_band="95.5:100")
    assert result["X"].item() == 0.75
    assert "until 0% to 4.5% of the labour force is out of work" in " ".join(result.summary().split())
    assert "95.5% to 100%, and not the report's 90% to 96%" in result.notes[-1]
    later = legacy_port.run("tn-population-1980", employment_band="80:85", fix="all")
    assert 0.8 <= later["RATE"].sel(year=1980).item() <= 0.85


@pytest.mark.parametrize("text", ["92:97", ".92:.97", "92%-97%", "0.92, 0.97"])
def test_spellings_of_a_band(text):
    assert band_of({"employment_band": text}) == (0.92, 0.97)


@pytest.mark.parametrize("text", ["4:10", "96:90", "93:93", "90:101", "49:96", ".9:96", "93", "a:b", ""])
def test_what_is_no_band(text):
    with pytest.raises(InputError, match="--employment-band takes"):
        band_of({"employment_band": text})


def test_a_job_starts_from_the_latest_census_or_the_one_that_is_named():
    level({1: (100, 110, 125, 130)})
    assert job(employment_rule="arithmetic")["tn-employment"]["EE1"].sel(county=1, year=2030) == 2 * 1209 - 1162
    assert job(base_year=2000)["tn-employment"]["EE1"].sel(county=1, year=2010) == pytest.approx(1023**2 / 930)
    with pytest.raises(InputError, match="can start from 2000, 2010, 2020"):
        job(base_year=1990)


def test_ten_years_alone_need_only_ten_years_of_employment(cli):
    level({1: (100, 110, 120), 2: (100, 100, 100)})
    write("t/employment.csv", Path("t/employment.csv").read_text().strip(), "1,2020,1220", "2,2020,930")
    ran = cli(*JOB, "--years", 10, "--counties", 1, "--out", "o")
    assert sorted(path.name for path in Path("o").iterdir()) == ["tn-population-1970.csv", "tn-population-1970.txt"]
    assert ran.out.endswith(f"{'the region':27} population in 2010 3,840; population in 2020 4,189\n")
    assert "no row for county 1 (Place 1), 2030" in cli(*JOB, "--out", "o").err
    assert "has nothing to act on" in cli(*JOB, "--years", 10, "--employment-rule", "original", "--out", "o").err


def by_age(*rows):
    write(
        "t/labour_force.csv", f"county,year,sex,{WORKING}", *(f"{n},{y},{sex},0,0,{x},0,0,0" for n, y, sex, x in rows)
    )


def test_participation_is_measured_over_all_the_counties():
    """Of 800 men aged 25-34, 720 and then 648 worked; of 800 women, 400 and then 480."""
    level({1: (100, 100), 2: (300, 300)})
    Path("t/labour_force_totals.csv").unlink()
    by_age(
        *((1, 1990, "male", 160), (2, 1990, "male", 560), (1, 1990, "female", 50), (2, 1990, "female", 350)),
        *((1, 2000, "male", 100), (2, 2000, "male", 548), (1, 2000, "female", 120), (2, 2000, "female", 360)),
    )
    write("t/employment.csv", "county,year,employed", "1,1990,210", "1,2000,210", "2,1990,850", "2,2000,850")
    rates = job(participation="measured", years=10)["tn-population-1970"]["PR"]
    assert rates.sel(county=1, year=2010, age=25) == pytest.approx([0.5 * 0.9, 0.6 + 0.1])
    rates = job(participation="steady", years=10)["tn-population-1970"]["PR"]
    assert rates.sel(county=1, year=2010, age=25) == pytest.approx([0.5, 0.6])

    drop("t/labour_force.csv", ("1,1990", "2,1990"))
    with pytest.raises(InputError, match="needs the labour force of 1990 too"):
        job(participation="measured")
    write("t/labour_force_totals.csv", "county,year,sex,workers", "1,1990,all,210", "2,1990,all,910")
    with pytest.raises(InputError, match="in one form"):
        job(participation="measured")


def test_participation_is_measured_from_totals():
    level({1: (100, 100)})
    edit("t/labour_force_totals.csv", "1990,all,1000", "1990,all,1020")
    before, after = job(participation="measured", years=10)["tn-population-1970"]["PR"].sel(county=1)
    assert after[0] == pytest.approx(before[0] / 1.02)
    assert after[1] == pytest.approx(before[1] * 0.98)


def test_workers_above_the_cap_go_to_other_groups():
    people = np.full((3, 2, 3), 100.0)
    workers = np.array([[[150, 80, 10], [30, 20, 10]]] * 2 + [[[150, 80, 50], [30, 20, 10]]], dtype=float)
    spread = within_cap(workers, people, 0.9, both_sexes=np.array([True, False, False]))
    assert spread[0] == pytest.approx(np.array([[90, 90, 120 / 7], [360 / 7, 240 / 7, 120 / 7]]))
    assert spread[1] == pytest.approx(np.array([[90, 90, 60], [30, 20, 10]]))
    assert np.array_equal(spread[2], workers[2])  # 280 men cannot be found among 270


def test_capping_an_estimate_loses_no_workers():
    level({1: (100, 100)})
    edit("t/labour_force_totals.csv", "all,1000", "all,1600")
    edit("t/employment.csv", ",930", ",1488")
    result = job(participation="steady", years=10)["tn-population-1970"]
    assert result["TPLF"].item() == pytest.approx(1600)
    assert result["PR"].max() == pytest.approx(0.98)
    assert "estimated participation of males from age 35 in 2000" in result.warnings[0]


def test_a_total_says_which_counties_it_lacks(cli):
    level({1: (100, 110), 5: (100, 100)})
    edit("t/employment.csv", "5,1990,930", "5,1990,460")
    ran = cli(*JOB, "--fix", "all", "--out", "o")
    assert ran.status == 3
    lacks = "without county 5, whose search never ends"
    assert [lacks in line for line in ran.out.splitlines()] == [False, True, True, True]
    for step in ("1970", "accumulation"):
        assert Path(f"o/tn-population-{step}.txt").read_text().endswith(f"These totals are {lacks}.\n")
    ran = cli(*JOB, "--fix", "all", "--counties", 1, "--out", "o")
    assert lacks not in ran.out.splitlines()[-1]


def test_typewriter_lines_name_their_county_on_the_terminal_only(cli):
    assert (
        "   1.041   0   1.000   0   [county 53 (LOUDON), 1970]\n"
        in cli("run", "tn-population-1970", "--switches", 1, "--fix", "switch-skips").err
    )
    assert (
        legacy_port.run("tn-population-1970", switches=1, fix="switch-skips").console[0] == "   1.041   0   1.000   0"
    )
    alarms = [line for line in cli("run", "tn-employment", "--set", "AG1=0").err.splitlines() if line.startswith("ER")]
    assert alarms
    assert all(line.endswith("   [county 53 (LOUDON)]") for line in alarms)


def test_employment_can_follow_the_labour_force_through_a_slump():
    level({1: (1000, 1100), 2: (1000, 400)})
    edit("t/employment.csv", "1,2000,10230", "1,2000,9350")
    with pytest.raises(legacy_port.UnfinishedError) as failure:  # nobody is left to work in county 2
        job(employment_rule="labour-force", employment_band="90:98", participation="steady")
    result = failure.value.result["tn-population-1970"]
    assert result["EE1"].sel(county=1).item() == pytest.approx(0.94 * 12_000)
    assert result["EE2"].sel(county=1).item() == pytest.approx(0.94 * 13_000)
    assert result["TPOP"].sel(county=1).item() == pytest.approx(32 * 1210)
    assert "its employment in 2010 is 0)" in str(failure.value)
    assert not [warning for warning in result.warnings if "swing" in warning]


def test_the_employment_program_cannot_follow_the_labour_force():
    with pytest.raises(InputError, match="has no labour force to go by"):
        legacy_port.job("tennessee", employment_rule="labour-force")


@pytest.mark.parametrize(("employed", "warned"), [(8990, "10.1"), (9010, None), (9590, None), (9610, "3.9")])
def test_a_swing_of_over_three_points_in_unemployment_draws_a_warning(cli, employed, warned):
    level({1: (1000, 1000)})
    edit("t/employment.csv", "1,2000,9300", f"1,2000,{employed}")
    edit("t/labour_force_totals.csv", "1990,all,10000", "1990,all,10000.0")
    told = cli(*JOB, "--years", 10, "--out", "o").err
    assert ("unemployment was" in told) == bool(warned)
    if warned:
        assert f"unemployment was 7.0% in 1990 and {warned}% in 2000" in told
