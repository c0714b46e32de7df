"""What a Berkeley run lays out for each group, carries between intervals, and leaves without a value."""

import math
from dataclasses import replace

import numpy as np
import pytest

import legacy_port
from legacy_port.programs.lbl_migration import patterns, projection, tables
from legacy_port.programs.lbl_migration.kernel import SLOPES
from tests.programs.lbl_migration.lbl_decks import PROGRAM, given, heading, prepared, series, target


def run(*cards, **how):
    return legacy_port.run("lbl-migration", ["AREA    A", *cards], machine="modern", **how)


def test_births_are_shared_between_the_sexes():
    # 1,000 women at each of 8 ages have .05 births a year for 5 years, which are 2,000.
    women = [*series("BASE", 1000), *series("SR", 1), "FR            10" + "     .05" * 8]
    men = [*series("BASE", 1000), *series("SR", 1)]
    result = run(*heading(), target(1975), *men, *heading("FEMALE"), target(1975), *women)
    assert result["BIRTHS"].ravel().tolist() == pytest.approx([0.512 * 2000, 0.488 * 2000])


def test_in_the_first_interval_there_are_no_earlier_rates_over_65_to_fall_back_on():
    result = run(*heading(), target(1975, older=("", "", "")), *series("SP", 1000, 1975), keep_going=True)
    assert not result["NM"].present.any()


def test_slopes_are_kept_from_the_interval_before():
    # Tables 2 and 3: men who gain half a percent have slopes of .12 and .09; a gain of 4% would give .09 in.
    result = run(*given(years=(1975, 1980, 1985)), set={"TOTP(2:3,1,1,1)": 16_700})
    assert result["SI"].ravel().tolist() == [0.12] * 3
    assert result["SO"].ravel().tolist() == [0.09] * 3


def test_patterns_may_come_from_a_file(tmp_path):
    rows = [f"{slope},{name},.5" + "," * 12 for slope in SLOPES for name in patterns.NAMES]
    (tmp_path / "mine.csv").write_text("\n".join([",".join(tables.PATTERNS.columns), *rows]))
    assert run(*given(), patterns=tmp_path / "mine.csv")["IP"][0, 0, 0, 0, 0] == 0.5


def test_the_time_that_compiling_would_save_goes_by_groups_intervals_and_methods(monkeypatch):
    asked = []
    monkeypatch.setattr(projection, "compiling_pays", lambda _kernel, seconds, _cost: asked.append(seconds))
    six = [card for race in "ABC" for card in given(race=race, years=(1975, 1980))]
    for cards, options in (
        (given(), {}),
        (given(), {"plus_minus": True}),
        (six, {}),
        (given() + series("OBS", 5, 1975), {}),
    ):
        projection.with_quicker_kernel(*prepared(cards, **options))
    submodel, plus_minus, by_six, by_both = asked
    assert by_six == pytest.approx(6 * submodel)
    assert by_both == pytest.approx(submodel + plus_minus)


@pytest.mark.parametrize("choice", [{"jit": True}, {"recorder": "explain's"}])
def test_a_run_that_is_jitted_or_recorded_keeps_its_kernel(choice):
    inputs, context = prepared(given())
    chosen = replace(context, **choice)
    assert projection.with_quicker_kernel(inputs, chosen) is chosen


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
        *given(years=(1975, 1980, 1985)),
        *given("FEMALE", years=(1975, 1980, 1985), size=2000),
        set={"TOTP(3,1,1,1)": 16100},
    )
    assert PROGRAM.headline(result) == pytest.approx(
        {
            "net migrants, 1980-1985": 100 + 160,
            "net migrants aged 20-24": result["NM"][0, 0, :, 2, 4].sum(),
            "POP aged 15-19 in 1985": result["POP"][0, 0, :, 2, 3].sum(),
        }
    )


def test_a_damaged_cell_of_table_1_is_a_guess_until_it_is_given():
    # The pattern CT of slope .12 has lost its rate at ages 15-19.
    guessed = {guess[0] for guess in PROGRAM.guesses(prepared(given())[0])}
    still_guessed = {guess[0] for guess in PROGRAM.guesses(prepared(given(), "PATTERN(4,2,2)=.48")[0])}
    assert guessed - still_guessed == {"PATTERN(4,2,2)"}


def test_a_group_that_follows_an_empty_interval_finds_its_own_slopes():
    # Tables 2 and 3: a gain of 4% has an in-migration slope of .09, and one of half a percent .12.
    cards = [*given(years=(1975, 1985)), target(1980, 0, (0, 0, 0)), *series("SP", 0, 1980)]
    result = run(*cards, set={"TOTP(3,1,1,1)": 16_700})
    assert result["SI"][0, 0, 0, ::2].tolist() == [0.12, 0.09]
