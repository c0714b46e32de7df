"""The tables and cards that a job reads, and what it says of them."""

from pathlib import Path

import pytest

from legacy_port import Deck, InputError
from legacy_port.programs.core.runner import Request
from legacy_port.programs.tennessee.common.variables import OCCUPATIONS
from legacy_port.programs.tennessee.industry.occupation_projection import BROAD_INDUSTRIES
from legacy_port.programs.tennessee.job import by_cards
from legacy_port.programs.tennessee.job.decades import Launch
from legacy_port.programs.tennessee.job.run import run_job
from legacy_port.resources import CARDS
from tests.programs.tennessee.tennessee_decks import LOUDON, SYNTHETIC, cards, loudon, population_deck
from tests.programs.tennessee.tennessee_jobs import EMPLOYMENT, FIRST, LEVEL, SECOND, industries, job, level
from tests.programs.tennessee.tennessee_tables import SEXES, people


def test_the_industry_chain_adds_up_its_region_by_the_tables_names_and_ratios(tmp_path):
    everyone_manages = [(n, sex, name, 0, 1, *[0] * 7) for n in (1, 2) for sex in SEXES for name in BROAD_INDUSTRIES]
    folder = industries(
        tmp_path,
        counties=(1, 2),
        region=[(2,)],
        industry_names=["industry,line_1,line_2", ("mining", "PITS", "")],
        occupation_names=["occupation,line_1,line_2", ("managers", "BOSSES", "")],
        occupation_ratios=[f"decade,sex,industry,{','.join(OCCUPATIONS)}", *everyone_manages],
    )
    done = job(None, None, folder, fix=["running-totals"])
    assert done["tn-industry-accumulation"]["TEMPT"].tolist() == pytest.approx([3400, 3400, 6800, 10200])
    assert done["tn-occupation-accumulation"]["TOCCT"].sel(occupation="managers") == pytest.approx([6800, 10200])
    assert "PITS" in done["tn-industry-accumulation"].printout
    assert "BOSSES" in done["tn-occupation-accumulation"].printout

    decks = {name: CARDS / f"tennessee/{name}.deck" for name in ("industry_names", "occupation_names")}
    done = job(None, None, folder, ratios=CARDS / "tennessee/occupation_ratios.deck", **decks)
    assert "PITS" not in done["tn-industry-accumulation"].printout
    assert "BOSSES" not in done["tn-occupation-accumulation"].printout
    assert any("stand-in" in note for note in done["tn-occupation-projection"].notes)


def test_names_and_ratios_are_cards_and_not_tables(tmp_path):
    with pytest.raises(InputError, match="name a deck; as tables, names and ratios go among the industry tables"):
        job(None, None, industries(tmp_path), ratios=tmp_path)


def test_cards_after_the_names_are_left_out_with_a_warning():
    county = [*cards(SYNTHETIC / "industry_combination.deck")[:16], "99"]
    names = Deck([*cards(CARDS / "tennessee/industry_names.deck"), "18SPARE"], "names")
    done = job(None, None, Deck(county), industry_names=names, machine="modern")
    assert done["tn-industry-projection"].warnings[0].startswith("names, card 18: the program stops reading")
    assert "18SPARE" not in done.decks["tn-industry-projection"].cards


def test_only_a_bundled_deck_draws_its_note_and_spare_cards_a_warning():
    deck = cards(LOUDON / "employment.deck")
    assert job(LOUDON / "employment.deck")[EMPLOYMENT].notes[0].startswith("Loudon County, from the report")
    result = job(Deck([*deck, "SPARE"]))[EMPLOYMENT]
    assert result.notes == ()
    assert "1 left unread" in result.warnings[0]


def test_a_countys_doubtful_figure_is_told_once_though_each_step_keeps_it(tmp_path):
    heard = []
    done = job(None, level(tmp_path, {1: (5, 550, 550, 550)}), listener=heard.append)
    warnings = [message.cause for message in heard if message.severity == "warning"]
    assert len(warnings) == len(set(warnings)) > 0
    assert done[SECOND].warnings


def test_marks_of_an_overflow_are_taken_off_the_cards():
    assert by_cards.legible(["ER F8 1.0E+09", " 1   12."]) == [" 1   12."]
    assert by_cards.legible([" 1*****  3."]) == [" 1       3."]
    assert by_cards.legible([" 1  NaN 3.", " 2 -Inf 3."]) == [" 1      3.", " 2      3."]
    assert by_cards.legible([" 1****"]) == [" 1****"]  # a name may have a few


def test_a_misspelt_table_is_told_once_and_so_is_a_table_of_no_use(tmp_path):
    heard = []
    folder = level(tmp_path, survivl=["race", ("white",)], employment_rate=[(1, 2020, 0.9)])
    job(folder, folder, options={"years": 10}, listener=heard.append)
    assert sum("is not one of the tables" in message.cause for message in heard) == 1
    assert heard[-1].cause == f"This job has no use for these tables in {folder}: employment_rate."


def test_a_launch_that_is_given_outranks_the_latest_and_keeps_only_its_counties(tmp_path):
    censuses = (2000, 2010, 2020)
    population = [row for county in (1, 2) for row in people(county, 100, years=censuses)]
    folder = level(tmp_path, {1: LEVEL, 2: LEVEL}, population=population)
    done = job(None, folder, options={"years": 10}, launch=Launch(2010, censuses, [2], hindsight=(2020,)))
    assert done[FIRST]["TPOP"].coords == {"county": (2,), "year": (2020,)}
    assert any("starts from those of 2000 and 2010" in note for note in done[FIRST].notes)


def test_the_industry_chain_needs_the_employment_of_both_decades(tmp_path):
    with pytest.raises(InputError, match="there is no row for county 1, 2020"):
        job(None, None, industries(tmp_path, employment=[(1, 2030, 3400)]))


def test_a_county_of_the_region_without_figures_is_left_out_on_keeping_going(tmp_path):
    request = Request(keep_going=True, options={"years": 10})
    assert run_job(None, level(tmp_path, region=[(1,), (9,)]), request=request).region == [1]


def test_an_export_holds_each_steps_inputs_after_the_settings(tmp_path):
    done = job(None, level(tmp_path), settings=["EE1=555"], options={"years": 10}, export=True)
    assert "1,2020,555" in "".join(done.exported("out")[Path("out", FIRST, "employment.csv")])


def test_cards_in_memory_are_no_file_and_a_machine_is_checked_before_any_is_read():
    assert job(Deck(cards(LOUDON / "employment.deck"))).inputs == ()
    with pytest.raises(InputError, match="abacus"):
        job("nowhere.deck", machine="abacus")


@pytest.mark.parametrize(("machine", "has_error_cards"), [("original", True), ("modern", False)])
def test_an_overflow_is_passed_on_as_zero_with_a_warning(machine, has_error_cards):
    deck = Deck(population_deck(loudon()))
    done = job(LOUDON / "employment.deck", deck, settings=["CE2=1e7"], options={"years": 10}, machine=machine)
    assert "the steps after it read them as 0" in done[FIRST].warnings[0]
    assert ("ER F8" in done[FIRST].warnings[0]) == has_error_cards


def test_cards_of_print_do_not_go_to_the_accumulation():
    stack = by_cards.population_accumulation(
        ["A", "B"], [7], ["9 71 3", "9 81 3", "  71 3"], ["9 72 4", "  71", "9 71 4"]
    )
    assert stack == ["A", "B", " 1 7", "9 71 4", "9 71 3", "9 72 4", " 99"]
