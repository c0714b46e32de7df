"""Where each figure of the programs' decks, tables and settings goes, and the checks that the programs make of it."""

from copy import deepcopy
from functools import cache

import numpy as np
import pytest

from legacy_port import Deck, InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.reader import CardReader
from legacy_port.machines.modern import Modern
from legacy_port.programs.core.context import Context
from legacy_port.programs.tennessee.common.cards import is_employment_card, punch_region, region_cards
from legacy_port.programs.tennessee.common.hopper import open_bundled
from legacy_port.programs.tennessee.common.variables import OCCUPATIONS
from legacy_port.programs.tennessee.industry.industries import INDUSTRY_NAMES
from legacy_port.programs.tennessee.job import steps
from legacy_port.programs.tennessee.population import cards as population_cards
from legacy_port.resources import CARDS
from tests.programs.tennessee.tennessee_decks import cards
from tests.programs.tennessee.tennessee_tables import causes, workbook


@cache
def read_once(program):
    return program.load(open_bundled(program.study))


def bundled(program):
    return deepcopy(read_once(program))


def load(program, deck, errors="raise"):
    log = Log(errors)
    return program.read(CardReader(Deck(deck, "mine"), Modern(), log)), log


def checked(program, inputs, severity="warning"):
    log = Log()
    program.check(inputs, log)
    return " | ".join(log.texts(severity))


@pytest.mark.parametrize(
    ("program", "name", "subscripts", "array", "index"),
    [
        (steps.EMPLOYMENT, "AG1", (0,), "farm", (0, 0)),
        (steps.EMPLOYMENT, "AG2", (0,), "farm", (0, 1)),
        (steps.TO_1970, "AGE2", (3, 0), "people", (0, 1, 1, 0, 3)),  # nonwhite males at the second census
        (steps.TO_1970, "AGE7", (3, 0), "people", (0, 0, 0, 1, 3)),  # white females at the first
        (steps.TO_1970, "TOTAL3", (0,), "TOTAL", (0, 0, 1)),
        (steps.TO_1970, "FPF", (2,), "change", (1, 2)),
        (steps.TO_1970, "FLP1", (2, 0), "LP", (0, 1, 2)),
        (steps.TO_1970, "FLF1", (2, 0), "labour", (0, 0, 1, 2)),
        (steps.TO_1980, "XMPR2", (4, 0), "PR", (0, 1, 0, 4)),
        (steps.TO_1980, "FPR1", (4, 0), "PR", (0, 0, 1, 4)),
        (steps.POPULATION_SUMS, "XLF", (5, 1, 2, 0), "labour", (0, 2, 1, 5)),
        (steps.INDUSTRIES, "EMP1", (5, 1, 2), "census", (2, 0, 1, 5)),
        (steps.INDUSTRIES, "EMP2", (5, 0, 2), "census", (2, 1, 0, 5)),
        (steps.OCCUPATIONS, "EMP4", (5, 0, 2), "jobs", (2, 1, 0, 5)),
        (steps.OCCUPATIONS, "AOCC4", (0, 5, 2), "AOCC", (1, 0, 5, 2)),
        (steps.OCCUPATION_SUMS, "OCC3", (5, 1, 2), "workers", (2, 0, 1, 5)),
    ],
)
def test_a_setting_reaches_its_own_figure(program, name, subscripts, array, index):
    inputs = bundled(program)
    (setting,) = [one for one in program.settings if one.field.name == name]
    setting.view(inputs)[subscripts] = -7
    assert np.argwhere(getattr(inputs, array) == -7).tolist() == [list(index)]


def keypunched(program, inputs):
    keypunch = Keypunch(Log())
    program.punch(inputs, keypunch)
    return [card.rstrip() for card in keypunch.cards]


def test_a_census_is_punched_with_its_codes_and_totals():
    inputs = bundled(steps.TO_1970)
    inputs.TOTAL[0, 0, 0] = 12000  # as stated, and not the sum
    deck = keypunched(steps.TO_1970, inputs)
    assert [card[2:4] for card in deck[11:27]] == [f"{group}{half}" for group in range(1, 9) for half in (1, 2)]
    assert float(deck[12][19:25]) == 12000
    assert float(deck[20][19:25]) == 11678  # the men of 1950, on Worksheet IIa
    assert [(card[2], float(card[33:40])) for card in deck[27:31]] == [
        ("1", 8139),
        ("2", 8740),
        ("1", 5891),
        ("2", 2766),
    ]


@pytest.mark.parametrize(("card", "is_read"), [(22, True), (24, False), (26, False)])
def test_the_listing_reads_no_total_from_the_women_of_1950(card, is_read):
    deck = cards(CARDS / steps.TO_1970.study)
    deck[card] = deck[card][:19] + "LETTER"
    assert bool(load(steps.TO_1970, deck, "collect")[1].messages) == is_read


@pytest.mark.parametrize("program", [steps.EMPLOYMENT, steps.COMBINATION, steps.INDUSTRIES])
def test_employment_that_a_program_does_not_read_is_zero(program):
    unread = slice(2, None) if program is steps.EMPLOYMENT else slice(2)
    assert not program.load(open_bundled(program.study)).employment[:, unread].any()


@pytest.mark.parametrize("program", steps.PROGRAMS, ids=lambda program: program.name)
def test_a_deck_that_holds_the_sum_of_its_counties_draws_a_warning(program):
    inputs = bundled(program)
    for name, array in vars(inputs).items():
        if isinstance(array, np.ndarray) and name not in ("change", "AOCC"):
            sizes = [1, 1, 1] if name in ("PR", "RATE0") else [1, 1, 2]
            setattr(inputs, name, np.array([array[0] * size for size in sizes]))
    inputs.study.numbers = [1, 2, 3]
    inputs.study.names = ["A", "B", "C"]
    inputs.study.region = [1, 2, 3]
    _, log = load(program, keypunched(program, inputs))
    assert [text[:14] for text in log.texts("warning") if "sum of the other" in text] == ["mine: county 3"]


@pytest.mark.parametrize(
    ("program", "card", "what"),
    [
        (steps.TO_1970, 7, "survival card of nonwhite males"),
        (steps.TO_1970, 22, "second card of nonwhite males in 1950"),
        (steps.TO_1970, 30, "card of the female labour force"),
        (steps.TO_1980, 16, "card of white females from age 30 in 1970"),
        (steps.TO_1980, 35, "card of the female labour force in 1960"),
        (steps.COMBINATION, 6, "card 2 of women in 1950"),
    ],
)
def test_a_missing_card_is_named_for_what_it_holds(program, card, what):
    deck = cards(CARDS / program.study)
    deck[card] = deck[card + 1] if card < 10 and program is steps.TO_1970 else "    "
    with pytest.raises(InputError, match=f"{what} should be here"):
        load(program, deck)


@pytest.mark.parametrize(
    ("card", "is_one"),
    [
        (" 7    100.    110.    120.    130.", True),
        (" 7     100     110     120     130".ljust(79) + "9", True),
        (" 7     100     110     120    130.", False),
        (" 7     100     110    120.     130", False),
        (" 7    100.    110.    120.    130.1", False),
    ],
)
def test_an_employment_card_is_known_by_its_points_or_its_9(card, is_one):
    assert is_employment_card(card.ljust(80)) == is_one


def test_a_region_of_forty_counties_runs_on_to_a_second_card():
    assert region_cards([7, 12]) == [" 2 712"]
    assert region_cards(range(1, 41))[1:] == ["40"]


@pytest.mark.parametrize(
    ("region", "fits"), [(range(1, 96), True), (range(1, 97), False), ([7, 96], True), ([96, 7], False)]
)
def test_a_region_that_would_be_read_as_the_state_is_not_punched(region, fits):
    study = bundled(steps.POPULATION_SUMS).study
    study.region = list(region)
    keypunch = Keypunch(Log("collect"))
    punch_region(study, keypunch)
    assert bool(keypunch.cards) == fits
    assert bool(keypunch.log.messages) != fits


def test_nonwhites_are_dropped_only_from_the_censuses_of_a_county_that_has_none_in_1970():
    people = np.ones((2, 4, 2, 2, 16))
    people[0, 2, 1] = 0
    people[1, 2, 1, :, 1:] = 0
    population_cards.drop_counted_twice(people, 2)
    assert people.any(axis=(3, 4)).tolist() == [[[True, False]] * 3 + [[True, True]], [[True, True]] * 4]


@pytest.mark.parametrize(("years", "noted"), [([], False), ([0], True), ([1], True), ([0, 2], False), ([3], False)])
def test_the_accumulation_says_how_many_counties_it_counts_twice(years, noted):
    inputs = bundled(steps.POPULATION_SUMS)
    inputs.people[0, years, 1, 0, 0] = 5
    context = Context(Modern(), Log())
    steps.POPULATION_SUMS.execute(inputs, context)
    assert ["nonwhites of 1 of the 1 counties" in note for note in context.log.texts("note")] == [True] * noted


@pytest.mark.parametrize(
    ("total", "warned"), [(4100, False), (4100.5, False), (4100.6, True), (4099, True), (0, False)]
)
def test_the_industries_of_a_census_are_held_to_their_total_if_it_is_given(total, warned):
    inputs = bundled(steps.COMBINATION)
    inputs.A[1, 1] = [100] * 41 + [total]
    said = "county 2 (SYNTH 02): the jobs of women in 1950 sum to 4100 persons, but their total is"
    assert (said in checked(steps.COMBINATION, inputs)) == warned


def test_a_blank_card_of_women_in_1960_is_noticed():
    inputs = bundled(steps.COMBINATION)
    inputs.A[0, 3, :24] = [100] * 12 + [0] * 12
    assert "1200 women at work in 1960, but none in the last 12 industries" in checked(steps.COMBINATION, inputs)


@pytest.mark.parametrize(
    ("year", "sex", "who"),
    [
        (0, 0, "men at work in 1950"),
        (0, 1, "women at work in 1950"),
        (1, 0, "persons at work in 1960"),
        (1, 1, "women at work in 1960"),
    ],
)
def test_a_blank_combined_card_is_noticed(year, sex, who):
    inputs = bundled(steps.INDUSTRIES)
    inputs.census[0, year, sex] = [0] * 9 + [100] * 9
    assert f"900 {who}, but none in the first 9 industries" in checked(steps.INDUSTRIES, inputs)


@pytest.mark.parametrize(("women", "warned"), [(50, False), (51, True)])
def test_more_women_than_persons_in_an_industry(women, warned):
    inputs = bundled(steps.INDUSTRIES)
    inputs.census[0, 1, :, 2] = 50, women
    assert (f"construction has {women} women among 50 persons in 1960" in checked(steps.INDUSTRIES, inputs)) == warned


def test_an_industry_accumulation_that_runs_out_is_refused_or_mended():
    inputs = bundled(steps.INDUSTRY_SUMS)
    inputs.study.region = [1, 30, 20]
    said = "the cards run out after 1 of the region's 3 counties; county 20 has none"
    with pytest.raises(InputError, match=f"{said}. The original then punches nothing"):
        checked(steps.INDUSTRY_SUMS, inputs)
    steps.INDUSTRY_SUMS.mend(inputs, Context(Modern(), Log(), frozenset(["no-end-test"])))
    assert checked(steps.INDUSTRY_SUMS, inputs).endswith(said)
    inputs.study.region = None
    assert checked(steps.INDUSTRY_SUMS, inputs).endswith("after 12 of the region's 95 counties")


@pytest.mark.parametrize(
    ("first", "second", "noted"),
    [
        ((1, 2, 3), (5, 5, 5), True),
        ((1, 2), (5, 6), False),
        ((1, 2, 2), (5, 6, 6), False),
        ((1, 2, 3), (5, 6, 5), False),
    ],
)
def test_three_counties_that_only_ever_grow_look_like_running_totals(first, second, noted):
    inputs = bundled(steps.OCCUPATION_SUMS)
    inputs.workers = np.full((len(first), 2, 2, 9), 100.0)
    inputs.workers[:, 0, 0, :2] = np.transpose([first, second])
    assert ("look like running totals" in checked(steps.OCCUPATION_SUMS, inputs, "note")) == noted


@pytest.mark.parametrize(("counties", "fix", "noted"), [(1, (), False), (2, (), True), (2, ["running-totals"], False)])
def test_running_totals_are_told_of_from_the_second_county(counties, fix, noted):
    inputs = bundled(steps.OCCUPATIONS)
    inputs.jobs = inputs.jobs[:counties]
    context = Context(Modern(), Log(), frozenset(fix))
    steps.OCCUPATIONS.execute(inputs, context)
    assert bool(context.log.texts("note")) == noted


def test_ratios_that_do_not_sum_to_one_are_named():
    inputs = bundled(steps.OCCUPATIONS)
    assert "ratios are a stand-in" in checked(steps.OCCUPATIONS, inputs, "note")
    inputs.AOCC[1, 1, 2] = 0.2
    assert "(1980, female, construction): AOCC sums to 1.8" in checked(steps.OCCUPATIONS, inputs)
    assert checked(steps.OCCUPATIONS, inputs, "note") == ""


@pytest.mark.parametrize(("start", "typed"), [(" 2 3", "ERROR IN COUNTY 1 2"), (" 1 5", "ERROR IN INDUSTRY 1 5 3")])
def test_the_occupation_program_types_what_is_out_of_sequence(start, typed):
    deck = cards(CARDS / steps.OCCUPATIONS.study)
    inputs, log = load(steps.OCCUPATIONS, [*deck[:42], start + deck[42][4:], *deck[39:57], "99"], "warn")
    assert log.texts("console") == (typed,)
    assert causes(log, "warning") == ["county 1's card of industry 3 should be here; the county is dropped"]
    assert inputs.study.numbers == [1]  # from its second set of cards


def test_a_county_that_the_deck_cuts_short_is_dropped():
    inputs, _ = load(steps.OCCUPATIONS, cards(CARDS / steps.OCCUPATIONS.study)[:56], "warn")
    assert inputs.study.numbers == []


@pytest.mark.parametrize(
    ("first", "second", "title", "is_cut"),
    [
        ("PITS", "_AND QUARRIES", "PITS             AND QUARRIES", False),
        ("A" * 16, "B", "A" * 16 + "B", False),
        ("A" * 17, "B", "A" * 16 + "B", True),
    ],
)
def test_a_name_in_a_table_has_two_lines_of_16_letters(tmp_path, first, second, title, is_cut):
    book = workbook(tmp_path, industry_names=["industry,line_1,line_2", ("mining", first, second)])
    assert INDUSTRY_NAMES.from_table(book)[1:3] == [title, "CONSTRUCTION"]
    assert causes(book.log, "warning") == ["a line of a name is cut to 16 letters"] * is_cut


def test_a_name_is_exported_in_two_lines_with_an_underscore_for_a_leading_blank():
    (rows,) = INDUSTRY_NAMES.to_table(bundled(steps.INDUSTRIES).study).values()
    assert rows[0] == ["agriculture", "AG.,FORESTRY, +", "FISHERIES"]
    study = bundled(steps.INDUSTRIES).study
    study.titles[0] = "  FARMS"
    assert INDUSTRY_NAMES.to_table(study)[INDUSTRY_NAMES.table][0] == ["agriculture", "__FARMS", ""]


def test_occupations_from_tables_are_added_up_over_their_region(tmp_path):
    rows = [(n, year, sex, *[n] * 9) for n in (1, 2) for year in (2020, 2030) for sex in ("male", "female")]
    book = workbook(tmp_path, occupation_employment=[f"county,year,sex,{','.join(OCCUPATIONS)}", *rows], region=[(2,)])
    assert steps.OCCUPATION_SUMS.from_tables(book).study.members() == [1]
