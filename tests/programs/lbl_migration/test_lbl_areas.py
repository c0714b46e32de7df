"""The arithmetic of whole areas, and which results have a value, on figures that can be worked out by hand."""

import math

import numpy as np
import pytest

import legacy_port
from legacy_port.programs.lbl_migration import areas, projection
from legacy_port.programs.lbl_migration.variables import AREA
from tests.programs.lbl_migration.lbl_decks import PROGRAM, given, heading, prepared, series, target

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


@pytest.mark.parametrize(("sexes", "totals"), [(["FEMALE"], [1608]), (["FEMALE", "MALE"], [3216, 1608])])
def test_results_have_the_sexes_that_are_given_with_the_males_first(sexes, totals):
    result = run(*(card for n, sex in enumerate(sexes, 1) for card in given(sex, size=100 * n)))
    assert result["TOTP"].coords["sex"] == tuple(sex.lower() for sex in reversed(sexes))
    assert result["TOTP"].ravel().tolist() == totals


def test_each_method_has_only_its_own_variables():
    submodel, plus_minus = run(*given()), run(*given(), plus_minus=True)
    assert set(plus_minus) - set(submodel) == {"FPLUS", "FMINUS"}
    assert {"IP", "LOST", "F"} <= set(submodel) - set(plus_minus)


def test_a_rate_has_no_value_where_migrants_have_no_survivors_but_is_zero_where_there_are_neither():
    survivors = [1000] * 13 + [0, 0, 1000]
    result = run(*heading(), target(1975, 14_100, (50, 0, 1010)), *series("SP", survivors, 1975))
    for rate in ("RMR", "TNMR", "NMR"):
        np.testing.assert_allclose(result[rate][0, 0, 0, 0, -3:], [math.nan, 0, 0.01])


def test_a_group_with_no_survivors_has_no_rate_and_one_with_no_result_keeps_only_what_it_was_given():
    result = run(*heading(), target(1975), *series("SP", 0, 1975), keep_going=True)
    assert {name for name in result if result[name].present.any()} == {"SP", "M67", "TOTP", "TOTSP", "TOTNM"}


def test_an_empty_group_has_no_net_rate_and_finds_its_slopes_in_the_next_interval():
    empty = [target(1975, 0, (0, 0, 0)), *series("SP", 0, 1975)]
    result = run(*given(years=[1980]), *empty)
    assert result["TOTNMR"].present.ravel().tolist() == [False, True]
    assert result["SI"][0, 0, 0, 1] == 0.12  # Table 3, for the .13 that Table 2 gives a net rate of half a percent


@pytest.mark.parametrize(("fix", "has_value"), [((), False), ("first-students", True)])
def test_the_student_adjustment_has_a_value_at_15_only_when_that_is_mended(fix, has_value):
    result = run(*given(), fix=fix)
    assert result["SA"].present.ravel().tolist() == [has_value, True, True, True, True]


@pytest.mark.parametrize(
    ("sexes", "plus_minus", "rates"),
    [(["FEMALE", "MALE"], False, [1, 1]), (["FEMALE", "MALE"], True, [1, 2]), (["MALE"], False, [1])],
)
def test_only_the_submodel_gives_a_military_areas_men_the_womens_rates(sexes, plus_minus, rates):
    cards = ["MILAREA A"]
    for rate, sex in enumerate(sexes, 1):
        cards += [f"GROUP   {sex:8}ALL", target(1975), *series("M67", rate)]
    inputs, _ = prepared([*cards, "AREA    B", *given()])
    assert projection.past_rates(inputs, plus_minus=plus_minus)[:-1, 0].tolist() == rates


def test_the_headline_sums_the_groups_in_the_last_interval():
    result = run(
        *given(years=(1975, 1980)), *given("FEMALE", years=(1975, 1980), size=2000), set={"TOTP(2,1,1,1)": 16100}
    )
    assert PROGRAM.headline(result) == pytest.approx(
        {
            "net migrants, 1975-1980": 100 + 160,
            "net migrants aged 20-24": result["NM"][0, 0, :, 1, 4].sum(),
            "POP aged 15-19 in 1980": result["POP"][0, 0, :, 1, 3].sum(),
        }
    )


def test_a_damaged_cell_of_table_1_is_a_guess_until_it_is_given():
    # The pattern CT of slope .12 has lost its rate at ages 15-19.
    guessed = {guess[0] for guess in PROGRAM.guesses(prepared(given())[0])}
    still_guessed = {guess[0] for guess in PROGRAM.guesses(prepared(given(), "PATTERN(4,2,2)=.48")[0])}
    assert guessed - still_guessed == {"PATTERN(4,2,2)"}
