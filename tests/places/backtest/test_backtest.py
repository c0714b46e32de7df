"""``backtest``, on counties whose forecasts can be worked by hand."""

import csv
import re
from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port import InputError
from tests.places.backtest.level_counties import COHORTS, SURVIVAL, drop, edit, level, survival_rows, write

pytestmark = pytest.mark.usefixtures("cli")

COMMAND = ("backtest", "tennessee", "--population", "t", "--launch", 2000, "--participation", "steady")
METHODS = ["tennessee", "no-change", "linear", "hamilton-perry", "hamilton-perry-controlled"]
THREE = {1: (100, 110, 125, 130), 2: (1000, 1500, 2000, 2400), 3: (200, 200, 190, 180)}


def backtest(**options):
    return legacy_port.backtest("tennessee", **{"population": "t", "launch": 2000, "participation": "steady"} | options)


def forecast(record, county, year=2010, method="tennessee"):
    cells = record.forecasts.sel(method=method, county=county, year=year)
    assert np.ptp(cells) < 1e-6
    return pytest.approx(cells[0, 0])


def test_the_csv(cli):
    level({1: THREE[1]})
    ran = cli(*COMMAND, "--csv", "e.csv", "--sizes", "s.csv")
    assert ran.status == 0
    assert "no part of the Tennessee report" in " ".join(ran.out.split())
    header, *rows = csv.reader(Path("e.csv").read_text().splitlines())
    assert header == ["method", "year", "of", "median_ape", "mean_ape", "bias"]
    assert [row[:3] for row in rows] == [
        [method, year, of] for year in ("2010", "2020") for method in METHODS for of in ("totals", "cells")
    ]
    bias = {(method, year): float(row[-1]) for method, year, *row in rows}
    assert [bias[method, "2010"] for method in METHODS] == pytest.approx([-3.2, -12, -4, -3.2, -4])
    assert [bias[method, "2020"] * 1.3 for method in METHODS[1:]] == pytest.approx([-20, 0, 3.1, 0], abs=1e-9)
    sizes = Path("s.csv").read_text().splitlines()
    assert sizes[0] == "size,counties,method,year,of,median_ape,mean_ape,bias"
    assert sizes[1].startswith("under 10k,1,tennessee,2010,totals,")

    backtest().to_csv("twin.csv")
    assert Path("twin.csv").read_text() == Path("e.csv").read_text()
    assert cli(*COMMAND, "--csv", "-").out == Path("e.csv").read_text()


def test_the_verdict():
    level({n: (100, 100, size) for n, size in enumerate([100] * 10 + [125] * 8 + [200, 200, 400], 1)})
    text = " ".join(str(backtest()).split())
    assert "within 20.0% of the count for half of the counties, and 50.0% for nine in ten" in text
    assert "For totals its mean error was 16.0%" in text


def test_the_best_simple_method_is_named():
    level({1: (100, 110, 110)})
    text = " ".join(str(backtest()).split())
    assert (
        "by at most 10.0%. For totals its mean error was 10.0%, against 0.0% for the best simple method (no-c" in text
    )


def test_the_rule_and_the_band():
    """By the same ratio, jobs suit 2,250 a cell. By equal steps they suit 2,000, and 93% of 2000/2062.5 is 90.2%."""
    level(THREE)
    assert forecast(backtest(), 2) == 2250
    assert forecast(backtest(employment_rule="arithmetic"), 2) == 1500 * (1 + 0.75 * 0.5)
    assert forecast(backtest(employment_rule="arithmetic", employment_band="82:96"), 2) == 2250
    assert forecast(backtest(employment_rule="arithmetic", employment_band="91:96"), 2) == 1500 * (1 + 0.72 * 0.5)


def test_the_arrays():
    level(THREE)
    record = backtest()
    assert record.errors.sel(method="no-change", year=2010, of="totals", measure="median_ape") == pytest.approx(12)
    assert record.errors.sel(method="no-change", year=2020, of="cells", measure="bias") == pytest.approx(
        (-200 / 13 - 37.5 + 100 / 9) / 3
    )
    assert record.by_size.sel(size="25k-100k", method="linear", year=2010, of="cells", measure="bias") == 0
    assert np.isnan(record.by_size.sel(size="100k+")).all()
    assert record.counts.sel(county=3, year=2020, sex="male", age=75) == 180


@pytest.mark.parametrize("participation", [None, "measured"])
@pytest.mark.parametrize("rule", ["original", "arithmetic", "labour-force"])
def test_nothing_after_the_launch_reaches_a_forecast(rule, participation):
    level(THREE)
    write("t/farm_employment.csv", "county,year,employed", "2,1990,900", "2,2000,700", "2,2010,600")
    clean = backtest(employment_rule=rule, participation=participation)

    level({n: (*sizes[:2], 77, 9000) for n, sizes in THREE.items()})
    edit("t/farm_employment.csv", "2010,600", "2010,5")
    write(
        "t/survival.csv", f"year,race,sex,{COHORTS}", *survival_rows(SURVIVAL, 2000), *survival_rows([0.7] * 14, 2001)
    )
    working = "age_14,age_18,age_25,age_35,age_45,age_65"
    write("t/participation_change.csv", f"year,sex,{working}", "2010,male" + ",.5" * 6, "2010,female" + ",.3" * 6)
    for table in ("labour_force", "working_ages"):
        rows = [f"{n},2010,{sex}{',9' * 6}" for n in THREE for sex in ("male", "female")]
        write(f"t/{table}.csv", f"county,year,sex,{working}", *rows)
    covered = [f"2,{year},{9000 - 1000 * max(year - 2000, 0)}" for year in range(1996, 2005)]
    write("t/covered_employment.csv", "county,year,employed", *covered)
    spoilt = backtest(employment_rule=rule, participation=participation)

    assert np.array_equal(spoilt.forecasts, clean.forecasts)
    assert not np.array_equal(spoilt.errors, clean.errors)
    assert any("covered_employment table is set aside" in note for note in spoilt.notes)


def test_a_later_count_that_is_missing_does_not_change_the_other_forecasts():
    level({1: THREE[1], 2: THREE[2]})
    edit("t/labour_force_totals.csv", "2,1990,all,10000", "2,1990,all,9400")
    whole = backtest(participation="measured")
    drop("t/population.csv", "2,2010")
    record = backtest(participation="measured")
    assert np.array_equal(record.forecasts.sel(county=1), whole.forecasts.sel(county=1))
    assert record.left_out == {2010: {2: "the tables give no people in 2010"}, 2020: {}}


def test_survival_is_the_latest_that_was_known():
    level(THREE)
    lower = [0.9] * 13 + [0.3]
    write("t/survival.csv", f"year,race,sex,{COHORTS}", *survival_rows([0.7] * 14, 1990), *survival_rows(lower, 2000))
    record = backtest(employment_rule="arithmetic", employment_band="89:96")
    assert forecast(record, 2) == 1500 * (0.9 + 0.75 * 0.6)
    assert not [warning for warning in record.warnings if "no column for the year" in warning]

    write("t/survival.csv", f"race,sex,{COHORTS}", *survival_rows(lower))
    undated = backtest(employment_rule="arithmetic", employment_band="89:96")
    assert np.array_equal(undated.forecasts, record.forecasts)
    assert any("survival.csv: has no column for the year" in warning for warning in undated.warnings)


def test_actual_employment_is_called_hindsight(cli):
    level({2: (1000, 1500, 1750, 1750)})
    drop("t/employment.csv", "2,2020")
    record = backtest(actual_employment=True)
    assert forecast(record, 2, method="tennessee-hindsight") == 1500 * (1 + 0.41 * 0.5)  # 90.04% are then in work
    assert "2020 is not scored" in record.warnings[0]
    ran = cli(*COMMAND, "--actual-employment", "--csv", "e.csv")
    assert "With hindsight" in ran.out
    assert "\ntennessee," not in Path("e.csv").read_text()


def test_every_method_leaves_out_the_same_counties_and_says_so(cli):
    level({1: THREE[1], 2: (None, 50, 900, 900), **dict.fromkeys((3, 4, 5, 6), (100, 100, 900, 900))})
    edit("t/employment.csv", "3,1990,930", "3,1990,N.A.")
    drop("t/labour_force_totals.csv", "4,2000")
    edit("t/employment.csv", "5,1990,930", "5,1990,460")  # no factor can double a county that nobody moves to
    drop("t/population.csv", ("6,2010", "6,2020"))
    record = backtest()
    assert record.left_out[2010] == {
        2: "the tables give no people in 1990 and no employment in 1990",
        3: "the tables give no employment in 1990",
        4: "the tables give no labour force in 2000",
        5: "the search for a migration factor never ends",
        6: "the tables give no people in 2010",
    }
    assert record.errors.sel(year=2010, of="totals", measure="bias") == pytest.approx([-3.2, -12, -4, -3.2, -4])
    ran = cli(*COMMAND)
    assert "2010, 10 years on: 1 county, without 5 more" in ran.out
    assert "every method's scores for 2010 leave out county 5 (Place 5): the search" in ran.err


def test_faults_are_mended_unless_none_is_asked_for():
    level(THREE)
    options = {"employment_rule": "arithmetic", "employment_band": "91:96"}
    assert backtest(**options).left_out[2010] == {}
    assert list(backtest(**options, fix="none").left_out[2010]) == [2]


def test_the_method_is_the_job():
    folder = "cards:tennessee/three_censuses"
    record = legacy_port.backtest("tennessee", population=folder, launch=2010)
    job = legacy_port.job("tennessee", population=folder, base_year=2010, fix="all")
    assert np.array_equal(record.forecasts.sel(method="tennessee"), job["tn-population-1970"]["POPS"])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"launch": 1990}, "needs the censuses of 1980 and 1990, .* allow --launch 2000 or 2010$"),
        ({"launch": 2020}, "one of 2030 or 2040 to score"),
        ({"population": "cards:scimp/nome.deck"}, "is no folder"),
        ({"actual_employment": True, "employment_rule": "original"}, "--actual-employment or --employment-rule"),
        ({"fix": ["none", "zero-totals"]}, "cannot go with other fixes"),
        ({"employment_rule": "linear"}, "original or arithmetic"),
        ({"years": 10}, "no option 'years'"),
    ],
)
def test_refusals(options, cause):
    level(THREE)
    with pytest.raises(InputError, match=cause):
        backtest(**options)


def test_a_launch_without_employment_says_which_would_do(cli):
    level(THREE)
    drop("t/employment.csv", ("1,1990", "2,1990", "3,1990"))
    ran = cli(*COMMAND, "--csv", "e.csv")
    assert ran.status == 2
    assert re.search("no employment in 1990, .*LAUS.* allow --launch 2010$", ran.err)
    assert not Path("e.csv").exists()


def test_an_input_is_not_overwritten(cli):
    level(THREE)
    ran = cli(*COMMAND, "--csv", "t/population.csv")
    assert ran.status == 2
    assert "is an input" in ran.err
