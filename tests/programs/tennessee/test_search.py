"""The migration factor search, its switches and its endless cases."""

import re

import pytest

import legacy_port
from legacy_port.programs import get_program
from legacy_port.programs.core.runner import Request, run_program
from tests.programs.tennessee.tennessee_decks import SYNTHETIC, loudon, population_deck

NAME = "tn-population-1970"


def unfinished(*args, **options):
    with pytest.raises(legacy_port.UnfinishedError) as caught:
        legacy_port.run(NAME, *args, **options)
    return str(caught.value), caught.value.result


def test_the_synthetic_counties_end_on_every_rung():
    result = legacy_port.run(NAME, SYNTHETIC / "population_1970.deck")
    assert abs(result["X"]).ravel().tolist() == [1, 0.75, 0.5, 0.25, 1.25, 1.5, 0.25, 0, 0.5, 0.75, 1, 1.25]
    assert result["NG"].tolist() == [0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 1, 1]


@pytest.mark.parametrize(
    ("employed", "trials"), [(15000, 11), (5000, 4)], ids=["ladder runs out", "turn for the worse"]
)
def test_an_endless_county_is_named_and_the_others_are_kept(employed, trials):
    deck = population_deck(loudon(1), loudon(2, ee1=employed), loudon(3))
    message, result = unfinished(deck)
    assert message.startswith("county 2 (LOUDON): the search for a migration factor for 1970 never ends")
    assert message.count(" gives ") == trials
    assert result.punched == legacy_port.run(NAME, population_deck(loudon(1), loudon(3))).punched

    advised = legacy_port.run(NAME, deck, factor=re.search(r"--factor (\S+)", message)[1])
    assert 0.9 <= advised["RATE"].sel(county=2, year=1970) <= 0.96
    assert legacy_port.run(NAME, deck, fix="endless-search").punched == advised.punched


def test_the_solved_factor_is_the_nearest_to_one():
    factor = legacy_port.run(NAME, set={"EE1": 5000}, fix="endless-search")["X"].item()
    assert factor > 1.5
    assert "never ends" in unfinished(set={"EE1": 5000}, factor=f"53={factor - 0.01:.2f}")[0]


def test_one_warning_names_the_solved_factors_furthest_from_one():
    deck = population_deck(loudon(1), *(loudon(number, ee1=7100 - 50 * number) for number in range(2, 16)))
    result = legacy_port.run(NAME, deck, fix="endless-search", machine="modern")
    (warning,) = [text for text in result.warnings if "solved for" in text]
    assert f"solved for: {result['X'].sel(county=15, year=1970):g} for county 15 (LOUDON), " in warning
    assert re.findall(r"county (\d+)", warning) == [str(number) for number in range(15, 3, -1)]
    assert "others for 2 more" in warning


def test_the_fix_leaves_a_search_that_ends_alone():
    assert legacy_port.run(NAME, fix="endless-search").punched == legacy_port.run(NAME).punched


@pytest.mark.parametrize("machine", ["original", "modern"])
def test_an_empty_cohort_needs_its_own_fix(machine):
    empty = {"set": {"AGE5(3,1)": 0}, "machine": machine}
    assert "--fix zero-divisors" in unfinished(**empty, fix="endless-search")[0]
    mended = legacy_port.run(NAME, **empty, fix="zero-divisors")
    assert mended["RMIG"].sel(county=53, race="white", sex="male", age=10) == 0


def test_no_factor_helps_without_employment():
    assert "no factor will do" in unfinished(set={"EE1": 0}, fix="all")[0]


def test_switch_1_types_each_trial_and_skips_the_ladder():
    typed = ("   1.041   0   1.000   0", "    .993   0    .750   0")
    assert unfinished(switches="1")[1].console == (*typed, typed[1])
    mended = legacy_port.run(NAME, switches="1", fix="switch-skips")
    assert mended.console == (*typed, "    .949   0    .500   0")


def test_switch_1_is_blamed_only_for_a_search_that_it_cut_short():
    assert "--fix switch-skips" in unfinished(switches="1")[0]
    assert "switch-skips" not in unfinished(set={"EE1": 15000})[0]
    assert "switch-skips" not in unfinished(set={"EE1": 5000}, switches="1")[0]


def test_only_the_last_typed_factor_is_judged():
    result = legacy_port.run(NAME, factor=["53=.5,2,.4"])
    assert [line.split()[2] for line in result.console] == ["1.000", ".500", "2.000", ".400"]
    assert result["X"].item() == 0.4


def test_switch_2_alone_waits_for_the_ladder_to_run_out():
    result = legacy_port.run(NAME, set={"EE1": 15000}, switches="2", factor=["53=3.4"])
    assert result["X"].item() == 3.4
    assert result["NG"].item() == 1
    assert len(result.console) == 1
    assert "never asked for the factor 3.4" in legacy_port.run(NAME, switches="2", factor=["53=3.4"]).warnings[0]


def test_a_slip_at_the_terminal_is_asked_again():
    class Operator:
        def __init__(self):
            self.answers, self.prompts = ["half", ".45", ""], []

        def ask(self, prompt):
            self.prompts.append(prompt)
            return self.answers.pop(0)

    operator = Operator()
    result = run_program(get_program(NAME), Request(options={"switches": "12"}), terminal=operator)
    assert result["X"].item() == 0.45
    assert operator.prompts[0].startswith("county 53 (LOUDON): a factor for 1970,")
    assert "'half' is not a number" in operator.prompts[1]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"switches": "3"}, "takes 1, 2 or 12"),
        ({"factor": "53=nan"}, "--factor takes"),
        ({"factor": "7=.5"}, "county 7, which is not in"),
        ({"factor": "1980:53=.5"}, "this program projects 1970"),
        ({"base_year": 60}, "four-digit"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(legacy_port.InputError, match=cause):
        legacy_port.run(NAME, **options)
