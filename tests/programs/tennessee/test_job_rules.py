"""How a job deals out its request among the steps, and what it refuses."""

from pathlib import Path

import pytest

from legacy_port import Deck, InputError
from legacy_port.programs.tennessee.job import gaps
from legacy_port.programs.tennessee.job.decades import Launch
from legacy_port.programs.tennessee.job.steps import years_ahead
from tests.programs.tennessee.tennessee_decks import LOUDON, loudon, population_deck
from tests.programs.tennessee.tennessee_jobs import EMPLOYMENT, FIRST, LEVEL, SECOND, SUMS, industries, job, level
from tests.programs.tennessee.tennessee_tables import HEADERS, SEXES, by_age, by_year, write_tables


def test_projected_employment_in_the_tables_is_used_as_it_stands(tmp_path):
    done = job(None, level(tmp_path, {1: (500, 550, 560, 570)}))
    assert list(done) == [FIRST, SECOND, SUMS]
    assert done[SECOND]["RATE"].ravel().tolist() == pytest.approx([560 / 600, 570 / 600])
    assert done[SUMS]["TPOP"].tolist() == pytest.approx([3200] * 4)
    assert not done.projects_employment
    assert done.launch == Launch(2010, (2000, 2010))
    assert done.region == [1]
    assert done.left_out == {}
    assert done.inputs == (tmp_path,)
    assert sorted(done.tables) == ["employment", "labour_force", "participation_change", "population"]
    assert {Path(path).suffix for path in done.files("out")} == {".txt", ".csv"}
    assert done.exported("out") == {}


def test_employment_that_is_named_is_projected_anew_even_so(tmp_path):
    folder = level(tmp_path, {1: (550, 550, 560, 570)})
    done = job(folder, folder)
    assert done[SECOND]["EE2"].item() == pytest.approx(550)
    assert done.projects_employment


def test_employment_is_projected_once_for_both_chains(tmp_path):
    industries(tmp_path)
    folder = level(tmp_path, {1: (550, 550)})
    done = job(None, folder, folder, settings=["CE1=555", "CE2=555"], options={"years": 10})
    assert list(done)[:3] == [EMPLOYMENT, FIRST, "tn-industry-projection"]
    assert done[FIRST]["EE1"].item() == pytest.approx(555)
    assert done["tn-industry-projection"]["TEMP"].sel(year=2020).sum() == pytest.approx(555)


def test_a_figure_is_set_where_it_enters_each_chain_and_not_again(tmp_path):
    industries(tmp_path)
    folder = level(tmp_path)
    done = job(None, folder, folder, settings=["ee2=570", "AGE1(16,1)=130"])
    assert done[SECOND]["EE2"].item() == 570
    assert done["tn-industry-projection"]["TEMP"].sel(year=2030).sum() == pytest.approx(570)
    # The 330 men of 65 and over in 2010 are carried on by 130 / 300.
    assert done[SECOND]["AGE"].sel(county=1, race="white", sex="male", age=75).tolist() == pytest.approx([130, 143])


def test_a_setting_that_no_step_took_is_refused_unless_the_job_was_cut_short(tmp_path):
    with pytest.raises(InputError, match="XMPR1 belongs to a program that this job does not run"):
        job(None, level(tmp_path), settings=["XMPR1=.5"], options={"years": 10})
    assert list(job(None, level(tmp_path, {1: (550, 550, 0, 0)}), settings=["XMPR1=.5"])) == [FIRST]


def test_a_deck_among_tables_takes_their_employment_and_their_years(tmp_path):
    tables = write_tables(tmp_path, employment=by_year(53, 9361, 9361))
    deck = Deck(population_deck(loudon(ee1=1)))
    with pytest.raises(InputError, match="the first census is of 1950, but that of employment is of 2000"):
        job(tables, deck)
    done = job(tables, deck, options={"base_year": 2010, "years": 10})
    assert done[FIRST]["EE1"].sel(county=53, year=2020) == pytest.approx(9361)
    assert done.decks == {}
    assert done.launch is None


def test_a_county_must_be_in_the_employment_tables(tmp_path):
    tables = write_tables(tmp_path / "jobs", employment=by_year(2, 550, 550))
    with pytest.raises(InputError, match=r"population\.csv: county 1 is not in the employment deck or tables"):
        job(tables, level(tmp_path / "people", {3: LEVEL, 1: LEVEL, 2: LEVEL}))


def test_counties_take_their_own_employment_in_whatever_order(tmp_path):
    tables = write_tables(tmp_path / "jobs", employment=[*by_year(2, 550, 550), *by_year(1, 560, 560)])
    done = job(tables, level(tmp_path / "people", {1: LEVEL, 2: LEVEL}), options={"years": 10})
    assert done[FIRST]["EE1"].ravel().tolist() == pytest.approx([560, 550])


def test_each_total_knows_which_counties_it_lacks(tmp_path):
    jobs = {1: (550, 550, 0, 550), 2: (550, 550, 550, 0), 3: LEVEL}
    done = job(None, level(tmp_path, jobs), counties=[2, 3], options={"factor": ["2030:1=.5"]})
    assert done.left_out == {FIRST: [1], SECOND: [1, 2], SUMS: [2]}
    assert len(done.unfinished) == 2
    assert done[FIRST].printout.endswith("\nThese totals are without county 1, whose search never ends.\n")
    assert "These totals" not in done[SECOND].printout
    assert done[SUMS].printout.endswith("\nThese totals are without county 2, whose search never ends.\n")
    assert done[SUMS].warnings == ("the region's sums leave out county 2, where the search never ends",)
    assert done[SUMS]["TPOP"].tolist() == pytest.approx([3200] * 4)


def test_a_region_with_no_county_left_is_not_added_up(tmp_path):
    assert list(job(None, level(tmp_path, {1: (550, 550, 550, 0)}))) == [FIRST, SECOND]


def test_the_machines_own_printout_does_not_say_what_it_lacks():
    done = job(None, Deck(population_deck(loudon(ee1=0))), machine="modern")
    assert done.left_out == {FIRST: [53]}
    assert "These totals" not in done[FIRST].printout


def test_no_more_than_five_lacking_counties_are_named():
    assert gaps.lacking([1, 2]) == "without 2 counties whose search never ends: 1, 2"
    assert "5" in gaps.named(range(1, 20))
    assert "6" not in gaps.named(range(1, 20))


def test_each_factor_goes_to_the_step_of_its_year(tmp_path):
    done = job(None, level(tmp_path), options={"factor": ["2020:1=.99", "2030:1=1.01"]})
    assert [done[name]["X"].item() for name in (FIRST, SECOND)] == [0.99, 1.01]


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ({"options": {"factor": "1970:1=.5"}}, "starts with its year, 2020 or 2030: 2020:1=.6"),
        ({"options": {"factor": "2030:1=.5", "years": 10}}, "names 2030, but this job ends in 2020"),
        ({"options": {"factor": "2020:2=.5"}}, "names county 2, which is not in"),
        ({"options": {"employment_rule": "original"}}, "has nothing to act on"),
        ({"counties": [1, 1]}, "names a county twice"),
        ({"counties": []}, r"population\.csv: there are no counties"),
        ({"counties": [1, 5, 6]}, r"population\.csv: --counties names county 5, which is not here"),
        ({"ratios": "any.deck"}, "belong to the industry chain"),
    ],
)
def test_what_a_population_job_refuses(tmp_path, more, cause):
    with pytest.raises(InputError, match=cause):
        job(None, level(tmp_path), **more)


def test_a_job_of_ten_years_takes_a_factor_for_them(tmp_path):
    assert job(None, level(tmp_path), options={"factor": "2020:1=.99", "years": "10"})[FIRST]["X"].item() == 0.99


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ({"options": {"factor": "1970:53=.5"}}, "--factor belongs to the population programs"),
        ({"options": {"employment_band": "91:95"}}, "--employment-band belongs to the population programs"),
        ({"options": {"participation": "steady"}}, "--participation belongs to the population programs"),
        ({"options": {"years": 10}}, "--years belongs to the population programs"),
        ({"options": {"years": 30}}, "--years is 10 or 20, and not 30"),
        ({"options": {"yeers": 10}}, "the job has no option called 'yeers'"),
        ({"fix": ["nothing"]}, "the job has no fault called 'nothing'"),
        ({"settings": ["CE3=1"]}, "no program has a parameter called CE3"),
        ({"counties": [53]}, "--counties names the region of the accumulations"),
        ({"export": True}, "--export is for a job from tables"),
    ],
)
def test_what_a_job_of_employment_alone_refuses(more, cause):
    with pytest.raises(InputError, match=cause):
        job(LOUDON / "employment.deck", **more)


def test_a_job_looks_twenty_years_ahead_unless_told_ten():
    assert [years_ahead({"years": years}) for years in (None, "10", 20)] == [20, 10, 20]


def test_a_change_in_participation_is_not_measured_from_cards():
    with pytest.raises(InputError, match="--participation measured needs tables"):
        job(None, LOUDON / "population_1970.deck", options={"participation": "measured"})


def test_steady_participation_sets_aside_the_card_or_the_table(tmp_path):
    options = {"participation": "steady", "years": 10}
    rates = job(None, LOUDON / "population_1970.deck", options=options, machine="modern")[FIRST]["PR"]
    assert rates.sel(county=53, year=1970, age=14) == pytest.approx([155 / 949, 62 / 912])
    done = job(None, level(tmp_path), options=options)
    assert "Participation is taken to stay as it was in 2010." in done[FIRST].notes
    assert done[FIRST].notes[-1] == f"This job has no use for these tables in {tmp_path}: participation_change."
    assert "participation_change" not in done.tables


@pytest.mark.parametrize(("year", "is_used"), [(2010, True), (2011, False)])
def test_a_dated_table_counts_as_used_only_if_it_has_rows_of_the_time(tmp_path, year, is_used):
    rows = [(year, race, sex, *[0.9] * 14) for race in ("white", "nonwhite") for sex in SEXES]
    done = job(None, level(tmp_path, survival=[f"year,{HEADERS['survival']}", *rows]), options={"years": 10})
    assert ("survival" in done.tables) == is_used


def test_the_region_is_that_of_the_option_or_else_of_the_table(tmp_path):
    folder = level(tmp_path, {1: LEVEL, 2: LEVEL}, region=[(2,)])
    assert job(None, folder, options={"years": 10}).region == [2]
    assert job(None, folder, options={"years": 10}, counties=[1]).region == [1]


def test_county_96_may_not_stand_first_or_alone_on_a_region_card():
    on_cards = {"options": {"years": 10}, "machine": "modern"}
    assert job(None, Deck(population_deck(loudon(96), loudon(7))), **on_cards).region == [7, 96]
    with pytest.raises(InputError, match="not 96 alone"):
        job(None, Deck(population_deck(loudon(96))), **on_cards)


def test_county_96_is_like_any_other_in_tables(tmp_path):
    assert job(None, level(tmp_path, {96: LEVEL}), options={"years": 10}).region == [96]


def test_the_labour_force_rule_carries_each_county_on_by_its_own_steps(tmp_path):
    counts = [*by_age(1, 2000, 45, 45), *by_age(1, 2010, 50, 50), *by_age(2, 2000, 80, 80), *by_age(2, 2010, 50, 50)]
    folder = level(tmp_path, {1: (500, 550), 2: (900, 550)}, labour_force=counts)
    done = job(None, folder, options={"employment_rule": "labour-force", "years": 10})
    # 93% of 540, 600, 660, 720; and of 960, 600, 240, and none rather than -120.
    assert done.census.employment.ravel().tolist() == pytest.approx([500, 550, 613.8, 669.6, 900, 550, 223.2, 0])
    assert done.projects_employment
    assert any("93% of it is in work" in note for note in done[FIRST].notes)


@pytest.mark.parametrize(
    ("jobs", "named", "warned"), [((500, 550), False, True), ((500, 550), True, False), ((500, 550, 550), False, False)]
)
def test_a_swing_is_told_only_if_the_job_chose_to_carry_it_on(tmp_path, jobs, named, warned):
    folder = level(tmp_path, {1: jobs}, labour_force=[*by_age(1, 2000, 50, 50), *by_age(1, 2010, 50, 50)])
    done = job(folder if named else None, folder, options={"years": 10})
    assert ("was 16.7% in 2000 and 8.3% in 2010" in " ".join(done[FIRST].warnings)) == warned


def test_a_constant_is_set_again_in_the_second_decade_from_cards():
    deck = Deck(population_deck(loudon()))
    done = job(None, deck, settings=["XMAXM=.9"], machine="modern")
    assert done[SECOND]["PR"].sel(county=53, year=1980, sex="male", age=25) == 0.9  # and not .9 x .9 / .89


def test_employment_that_is_set_for_its_own_program_is_only_passed_on(tmp_path):
    """The first county of the employment tables is the second of the population's."""
    tables = write_tables(tmp_path / "jobs", employment=[*by_year(2, 550, 550), *by_year(1, 560, 560)])
    done = job(tables, level(tmp_path / "people", {1: LEVEL, 2: LEVEL}), settings=["CE1(1)=551"], options={"years": 10})
    assert done[FIRST]["CE1"].ravel().tolist() == [560, 551]


def test_a_factor_for_the_second_decade_holds_though_another_county_is_left_out(tmp_path):
    done = job(None, level(tmp_path, {1: (550, 550, 0, 0), 2: LEVEL}), options={"factor": "2030:2=.99"})
    assert done[SECOND]["X"].item() == 0.99


def test_the_populations_options_leave_the_industry_chain_alone(tmp_path):
    counts = [*by_age(1, 2000, 50, 50), *by_age(1, 2010, 50, 50)]
    people = level(tmp_path / "people", {1: (550, 550)}, labour_force=counts)
    options = {"employment_rule": "labour-force", "participation": "steady", "years": 10}
    with pytest.raises(InputError, match="the employment program has no labour force to go by"):
        job(None, people, industries(tmp_path / "jobs", employment=by_year(1, 3400, 3400)), options=options)


def test_a_countys_figure_is_not_set_again_where_its_place_has_changed(tmp_path):
    """County 1 is left out of the first decade, and so county 2 is the first of the second."""
    done = job(None, level(tmp_path, {1: (550, 550, 0, 0), 2: LEVEL}), settings=["EE2(1)=570"])
    assert done[SECOND]["EE2"].item() == 550
