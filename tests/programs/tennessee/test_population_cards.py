"""The cards that the population programs punch, and what each does to its inputs before it runs."""

import pytest

import legacy_port
from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.machines.modern import Modern
from legacy_port.programs.core.context import Context
from legacy_port.programs.tennessee.common.hopper import open_bundled
from legacy_port.programs.tennessee.job.steps import POPULATION_SUMS, PROGRAMS, TO_1970, TO_1980
from legacy_port.resources import CARDS
from tests.programs.tennessee.tennessee_decks import LOUDON, cards, loudon, population_deck
from tests.programs.tennessee.tennessee_tables import by_age, people, workbook


def result(program, *fixes):
    return legacy_port.run(program.name, fix=fixes, machine="modern")


def mended(program, inputs, *fixes, **options):
    program.mend(inputs, Context(Modern(), Log(), frozenset(fixes), options=options))
    return inputs


def test_the_1970_program_punches_the_cards_of_the_1980_deck_in_order():
    for_1980 = [card[:8] for card in result(TO_1970).punched[:-8] if card[0] != "9"]
    expected = [card[:8].ljust(8) for card in cards(LOUDON / "population_1980.deck")[9:-1]]
    assert for_1980[:-3] == expected[:-3]
    assert [card[:6] for card in for_1980[-3:]] == [" 534 2", " 534 3", " 535 3"]
    assert "\n533 000" in result(TO_1970).printout  # the employment card


def test_the_1970_program_ends_with_the_states_totals_six_ages_to_a_card():
    alone = result(TO_1970)
    totals = alone["POPS"].sel(county=53, year=1970, sex="male")
    firsts = [float(card[:12]) for card in alone.punched[-8:-2:2]]
    assert firsts == [round(totals[group]) for group in (0, 6, 12)]


@pytest.mark.parametrize(("fixes", "rate"), [((), " 0.16"), (("two-decimal-rates",), "0.163")])  # 155 / 949
def test_participation_is_punched_with_two_decimals_or_three(fixes, rate):
    assert result(TO_1970, *fixes).punched[-11][6:11] == rate


@pytest.mark.parametrize(("fixes", "lines"), [((), "111111111111"), (("line-numbers",), "111122223333")])
def test_the_line_numbers_of_1980(fixes, lines):
    assert "".join(card[7] for card in result(TO_1980, *fixes).punched[-14:-2]) == lines


@pytest.mark.parametrize(("fixes", "column"), [((), 60), (("female-totals",), 50)])
def test_the_column_of_the_female_labour_force_of_1960(fixes, column):
    assert [card.index("2766.") + 5 for card in result(TO_1980, *fixes).punched if "2766." in card] == [column]


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda program: program.name)
def test_a_base_year_dates_any_program(program):
    assert mended(program, program.load(open_bundled(program.study)), base_year=2020).study.first_year == 2010


@pytest.mark.parametrize("program", [TO_1980, POPULATION_SUMS])
@pytest.mark.parametrize(("fixes", "left"), [((), 5), (("nonwhites-twice",), 0)])
def test_nonwhites_that_are_already_among_the_whites_are_dropped_by_the_fix(program, fixes, left):
    inputs = program.load(open_bundled(program.study))
    inputs.people[0, 0, 1, 0, 0] = 5
    assert mended(program, inputs, *fixes).people[0, :, 1].sum() == left


@pytest.mark.parametrize(("fixes", "is_held"), [((), False), (("uncapped-rates",), True)])
def test_an_estimated_labour_force_is_held_to_the_cap_only_by_the_fix(tmp_path, fixes, is_held):
    book = workbook(tmp_path, population=people(1, 100), labour_force_totals=[(1, 2010, "all", 1500)])
    inputs = mended(TO_1970, TO_1970.census_from_tables(book), *fixes)
    assert inputs.estimated
    assert inputs.labour.sum() == pytest.approx(1500)
    assert (inputs.labour[0, 0, 0, 3] == pytest.approx(0.98 * 200)) == is_held


@pytest.mark.parametrize(("card", "code"), [(11, "19"), (27, "9")])
def test_the_census_and_the_working_ages_may_have_codes_of_ones_own(card, code):
    deck = population_deck(loudon())
    count = 1 if card == 11 else 4
    deck[card : card + count] = [text[:2] + code + text[2 + len(code) :] for text in deck[card : card + count]]
    assert legacy_port.run(TO_1970.name, deck, machine="modern")["TPOP"].item() == result(TO_1970)["TPOP"].item()


def test_an_accumulation_of_the_state_needs_one_end_card():
    deck = cards(CARDS / POPULATION_SUMS.study)
    state = [*deck[:2], "96", "", "", *deck[3:]]
    assert legacy_port.run(POPULATION_SUMS.name, state, machine="modern").warnings == ()
    with pytest.raises(InputError, match="without its end card, which has 99 in columns 2-3"):
        legacy_port.run(POPULATION_SUMS.name, state[:-1])


def test_an_accumulation_from_tables_adds_up_their_region(tmp_path):
    years = (2000, 2010, 2020, 2030)
    book = workbook(
        tmp_path,
        population=[*people(1, 100, years=years), *people(2, 10, years=years)],
        labour_force=[row for county in (1, 2) for year in years[1:] for row in by_age(county, year, 5, 5)],
        region=[(2,)],
    )
    assert legacy_port.run(POPULATION_SUMS.name, book.path)["TPOP"].tolist() == [320] * 4


def test_the_accumulations_summary_starts_from_the_second_census():
    assert "Population of the region: 23,575 in 1960 and " in result(POPULATION_SUMS).summary()
    *_, censuses, ahead = POPULATION_SUMS.charts(result(POPULATION_SUMS))
    assert "1960" in censuses.title
    assert "1980" in ahead.title
