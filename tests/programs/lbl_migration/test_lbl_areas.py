"""The arithmetic of whole areas: civilians, totals, control totals and errors, worked out by hand."""

import math

import numpy as np
import pytest

import legacy_port
from legacy_port.programs.lbl_migration import areas
from legacy_port.programs.lbl_migration.variables import AREA
from tests.programs.lbl_migration.lbl_decks import given, heading, series, target

COHORTS = np.arange(1.0, 17)
"""They sum to 136."""


def run(*cards, **how):
    return legacy_port.run("lbl-migration", ["AREA    A", *cards], machine="modern", **how)


def summed_up(POP, area_of, OBS=None, controls=None):
    totals = np.zeros((max(area_of) + 1, AREA.size))
    AREA.view(totals, "CONTROL")[:] = controls or math.nan
    with np.errstate(all="ignore"):
        rows = AREA.named(totals, jit=False)
        areas.sum_up(POP, OBS, np.array(area_of), rows, np.zeros(16), controls is not None, OBS is not None)
    return {name: AREA.view(totals, name).tolist() for name in AREA.shapes}


@pytest.mark.parametrize(("base", "civilians"), [(7, -1), (8, 0), (8.5, 0), (10, 0), (10.5, 2.5)])
def test_civilians_within_the_margin_of_the_armed_forces_are_nobody(base, civilians):
    # A margin of a quarter of 8 soldiers is 2 people.
    POP = np.zeros((1, 16))
    areas.civilians(POP, np.full((1, 16), base), np.full((1, 16), 8), 0.25)
    assert POP.tolist() == [[civilians] * 16]


def test_an_areas_total_counts_each_cohort_of_each_of_its_groups_once():
    POP = np.array([2**COHORTS, COHORTS, 10 * COHORTS])
    assert summed_up(POP, [0, 1, 1])["TOTPOP"] == [2**17 - 2, 11 * 136]


def test_only_an_area_with_a_control_total_and_people_is_forced():
    POP = np.array([COHORTS, COHORTS, 0 * COHORTS])
    totals = summed_up(POP, [0, 1, 2], controls=[272, math.nan, 100])
    assert totals["TOTPOP"] == [272, 136, 0]
    assert POP[:, 15].tolist() == [32, 16, 0]


def test_the_error_is_a_mean_over_the_observed_cohorts_of_all_an_areas_groups():
    OBS = np.full((2, 16), math.nan)
    OBS[0, :3] = 0.5, 0, 4  # 1 is 100% over .5, and 3 is 25% under 4
    OBS[1, 15] = 16
    totals = summed_up(np.array([COHORTS, COHORTS]), [0, 0], OBS)
    assert totals["COMPARED"] == [3]
    assert totals["MAPE"] == [125 / 3]


def test_a_control_total_scales_its_own_interval_and_a_later_year_scales_that():
    # The target is 16,080, with 1,010 in the oldest cohort.
    result = run(*given(), "CONTROL 1975       32160", "CONTROL 1977       48240")
    assert result["FORCE"].tolist() == [[pytest.approx(2), pytest.approx(1.5)]]
    assert result["POP"].coords["year"] == (1975, 1977)
    assert result["POP"][0, 0, 0, :, 15].tolist() == pytest.approx([2020, 3030])


@pytest.mark.parametrize(
    ("fix", "armed", "is_empty"), [((), 1 - 1e-12, False), ("ties", 1 - 1e-12, True), ("ties", 0.9, False)]
)
def test_a_base_that_ties_with_the_armed_forces_is_empty_only_when_that_is_mended(fix, armed, is_empty):
    result = run(*given(), set={"BASE": 1, "ARMED": armed}, fix=fix)
    assert (result["POP"][0, 0, 0, 0, 0] == 0) == is_empty


def test_each_error_of_table_8_has_its_own_dates():
    observed = [*series("BASE", 1000), *series("OBS", 800, 1970), *series("OBS", 0.5, 1975)]
    result = run(*given(years=(1975, 1980)), *observed)
    assert result["MAPE1"].present.tolist() == [[True, False, False]]
    assert result["MAPE1"][0, 0] == 25
    assert result["MAPE2"].present.tolist() == result["MAPE3"].present.tolist() == [[False, True, False]]
    assert result["COMPARED"].present.tolist() == [[True, True, False]]


def test_observed_zeros_are_nothing_to_measure_against():
    assert "MAPE3" not in run(*given(), *series("OBS", 0, 1975))
    assert "MAPE3" in run(*given(), *series("OBS", 0.5, 1975))


def test_a_control_total_for_no_people_has_no_factor():
    nobody = [*heading(), target(1975, 0, (0, 0, 0)), *series("SP", 0, 1975), "CONTROL 1975         100"]
    assert not run(*nobody)["FORCE"].present.any()


def test_a_later_year_has_no_errors_though_the_others_have():
    result = run(*given(), *series("OBS", 1000, 1975), "CONTROL 1977       16080")
    assert result["MAPE3"].coords["year"] == (1975, 1977)
    assert result["MAPE3"].present.tolist() == [[True, False]]
