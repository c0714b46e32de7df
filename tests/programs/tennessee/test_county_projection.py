"""What the population programs keep of each county, and what they say of one that they leave out."""

import pytest

import legacy_port
from legacy_port import InputError
from legacy_port.programs.tennessee.job.steps import TO_1970
from tests.programs.tennessee.tennessee_decks import LOUDON, cards, loudon, population_deck

NAME = "tn-population-1970"
DECK = population_deck(loudon())


def run(deck=DECK, **options):
    return legacy_port.run(NAME, deck, machine="modern", **options)


def unfinished(deck=DECK, **options):
    with pytest.raises(legacy_port.UnfinishedError) as caught:
        run(deck, **options)
    return caught.value


def test_only_another_band_than_the_reports_draws_a_note():
    assert not [note for note in run(employment_band="90:96").notes if "band" in note]
    assert "The employment band is 91% to 96%, and not the report's 90% to 96%." in run(employment_band="91:96").notes


def test_factors_for_one_county_are_typed_in_turn_and_for_it_alone():
    result = run(population_deck(loudon(1), loudon(2)), factor=["2=.3", "1970:2=.4"])
    assert result["X"].ravel().tolist() == [0.5, 0.4]
    assert [float(line.split()[2]) for line in result.console] == [1, 0.3, 0.4]


def test_a_factors_year_is_the_studys_own():
    assert run(factor="2030:53=.4", base_year=2020)["X"].item() == 0.4
    with pytest.raises(InputError, match="names 1970, but this program projects 2030"):
        run(factor="1970:53=.4", base_year=2020)


def test_a_slip_in_the_switches_is_refused_without_a_county():
    with pytest.raises(InputError, match="--switches takes"):
        run(population_deck(), switches="4")


def test_the_band_is_given_with_at_least_two_decimals():
    assert "must be .90 to .965, but" in str(unfinished(set={"EE1": 5000}, employment_band="90:96.5"))


def test_an_empty_cohort_is_named():
    failure = unfinished(set={"AGE7(3,1)": 0})
    assert "division by zero in DR (white female, age 10)" in " ".join(failure.result.warnings)
    assert str(failure).endswith("give --fix zero-divisors, since no factor can mend a division by zero")


@pytest.mark.parametrize("more", [{}, {"set": {"EE1": 0, "AGE7(3,1)": 0}, "fix": "zero-divisors"}])
def test_that_fix_is_not_advised_if_it_is_on_or_there_was_no_such_division(more):
    message = str(unfinished(**{"set": {"EE1": 0}, **more}))
    assert message.endswith("no factor will do (its employment in 1970 is 0)")


def test_a_county_that_is_left_out_passes_no_trouble_to_the_next():
    deck = population_deck(loudon(1), loudon(2))
    failure = unfinished(deck, set={f"XMLP1({age},1)": 0 for age in range(1, 7)})
    assert [warning[:8] for warning in failure.result.warnings if "division by zero" in warning] == ["county 1"]
    assert failure.result["TPOP"].coords["county"] == (2,)


def test_the_states_totals_are_those_of_the_finished_counties():
    result = unfinished(population_deck(loudon(1), loudon(2, ee1=5000), loudon(3))).result
    assert result["TPP"].sum() == pytest.approx(2 * result["TPOP"].sel(county=1).item())
    assert not [warning for warning in result.warnings if "solved for" in warning]


def test_the_1980_program_gives_back_the_rates_and_workers_that_it_read():
    result = legacy_port.run("tn-population-1980", machine="modern")
    assert result["RATE"].sel(county=53, year=1970) == 0.94  # 9,361 / 9,858, cut to two decimals on its card
    assert result["XLF"].sel(county=53, year=1960, sex="male", age=14) == 155
    assert result["PR"].sel(county=53, year=1960, sex="male", age=14) == 0.16  # 155 / 949


def test_an_endless_county_is_told_the_factor_that_the_fix_would_take():
    """Loudon's labour force is a straight line in the factor: 8,992 at 1, and 9,858 at .5."""
    advice = str(unfinished(set={"EE1": 7000})).split("To go on, give ")[1]
    assert advice == "--factor 1970:53=1.71 or --fix endless-search"  # 7,000 / .9 = 7,778 at 1.701
    assert "1.71 for county 53" in " ".join(run(set={"EE1": 7000}, fix="endless-search").warnings)


def test_switch_1_is_blamed_and_an_unused_factor_is_named():
    assert "Switch 1 made it skip" in str(unfinished(switches="1"))
    assert run(switches="2", factor="53=3,4").warnings == (
        "county 53 (LOUDON): the search never asked for the factor 3",
    )


def test_a_tie_and_a_negative_cohort_draw_their_warnings():
    assert "nonwhites are a tenth of one sex" in " ".join(run(set={"TOTAL1": 9000, "TOTAL2": 1000}, fix="all").warnings)
    assert "POP is negative for some cohorts" in " ".join(run(set={"EE1": 4000}, fix="endless-search").warnings)


def test_the_machines_messages_come_before_the_trial_that_they_are_of():
    with pytest.raises(legacy_port.UnfinishedError) as caught:
        legacy_port.run(NAME, DECK, set={"AGE5(3,1)": 0}, switches="1")
    assert caught.value.result.console[0].startswith("ER E")


def test_the_headline_is_the_population_and_the_labour_force():
    figures = TO_1970.headline(run())
    assert list(figures) == ["population in 1970 (TPOP)", "labour force in 1970 (TPLF)"]


def test_each_county_of_1980_has_its_own_arrays():
    *deck, end = cards(LOUDON / "population_1980.deck")
    again = [f"{card[0]} 7{card[3:]}" for card in deck[9:]]
    first, second = legacy_port.run("tn-population-1980", [*deck, *again, end], machine="modern")["TPOP"].ravel()
    assert first == second


def test_explain_says_how_the_search_came_to_its_factor():
    why = " ".join(str(legacy_port.explain(NAME, DECK, of="X", machine="modern")).split())
    assert "went on to 0.5, since the factor 1 gives 1.041; 0.75 gives 0.993" in why  # 9,361 / 8,992 and / 9,425
