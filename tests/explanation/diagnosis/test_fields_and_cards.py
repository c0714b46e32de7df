"""Changes that are looked for on cards, in a made-up deck whose fields may serve several years."""

import numpy as np
import pytest

from legacy_port import Deck, InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field, Layout
from legacy_port.explanation.diagnosis import repunching
from legacy_port.explanation.diagnosis.bench import Bench
from legacy_port.explanation.diagnosis.changes import ChangeSearch, Lead
from legacy_port.explanation.diagnosis.hypotheses import Hypothesis, Options
from legacy_port.explanation.diagnosis.linear import Linear
from legacy_port.explanation.diagnosis.repunching import Repunching
from legacy_port.explanation.diagnosis.slips import Slip
from legacy_port.explanation.diagnosis.unknowns import Scale, WholeArray
from legacy_port.programs.core.runner import Request, run_program
from legacy_port.verification.yardstick import Yardstick

NONE = frozenset()
YEARS = Layout("years", "(A1,2I2,F5.0,1X,F5.0)", tuple(map(Field, ["MARK", "FIRST", "LAST", "PEOPLE", "FACTOR"])))
KERNEL = "for i in range(3):\n    T[i] = A[i] + 1\nX[0] = 3 * B"
TWO_CARDS = ["V 1 2  10.", "V 3 3  70.*   2."]
"""A is 10 in years 1 and 2, and 70 in year 3. B is 2."""


def read(reader):
    """Each card gives A for some years, and B unless its factor is blank."""
    inputs = {"A": np.zeros(3), "B": np.array(1.0)}
    while not reader.at_end:
        record = reader.read(YEARS)
        first, last = record.integer("FIRST"), record.integer("LAST")
        if not 1 <= first <= last <= 3:
            raise InputError("no such years")
        inputs["A"][first - 1 : last] = record.real("PEOPLE")
        if not record.blank("FACTOR"):
            inputs["B"][()] = record.real("FACTOR")
    return inputs


def change_search(program, ours, theirs):
    yardstick = Yardstick(run_program(program, theirs), None, Log())
    bench = Bench(program, Options(program, ours, ours), yardstick, (1e-9, 1e-9), lambda runs: None)
    return ChangeSearch(Linear(bench, Hypothesis(NONE)))


@pytest.fixture
def search_for(sketch):
    """The search for what turned our cards into theirs."""

    def search(theirs, ours=TWO_CARDS, kernel=KERNEL, read=read):
        program = sketch(kernel)
        program.read = read
        return change_search(program, Request(Deck(ours, "ours")), Request(Deck(theirs)))

    return search


def settings(hypotheses):
    return [" ".join(hypothesis.change.settings) for hypothesis in hypotheses]


def test_a_field_that_serves_several_years_is_an_unknown_beside_each_of_them(search_for):
    unknowns = search_for(TWO_CARDS).unknowns
    assert [(type(unknown).__name__, unknown.name) for unknown in unknowns] == [
        ("Unknown", "A(1)"),
        ("Unknown", "A(2)"),
        ("PunchedField", "A(3)"),
        ("PunchedField", "B"),
        ("PunchedField", "each of A(1) to A(2)"),
        ("WholeArray", "each of A(1) to A(3)"),
        ("Scale", "each of A(1) to A(3)"),
    ]
    assert unknowns.singles["A", 1].place.columns == (6, 10)
    assert [field.text for field in unknowns.cards[1]] == [" 1", " 2", "  10.", "     "]  # the mark is no number


def test_an_array_of_equal_values_is_not_scaled_as_well_as_set(search_for):
    kinds = {type(unknown) for unknown in search_for(["V 1 3  10."], ["V 1 3  10."]).unknowns}
    assert WholeArray in kinds
    assert Scale not in kinds


def test_an_array_with_a_blank_in_it_is_not_changed_as_a_whole(search_for):
    def with_blank(reader):
        inputs = read(reader)
        inputs["A"][0] = np.nan
        return inputs

    assert not any(isinstance(unknown, WholeArray) for unknown in search_for(TWO_CARDS, read=with_blank).unknowns)


def test_a_field_that_goes_to_two_parameters_stands_for_the_first(search_for):
    def sharing(reader):
        inputs = read(reader)
        inputs["B"][()] = inputs["A"][2]
        return inputs

    assert search_for(TWO_CARDS, read=sharing).unknowns.punched[2, 6].elements == [("A", 2)]


def test_a_change_of_such_a_field_is_found(search_for):
    assert settings(search_for(["V 1 2  16.", TWO_CARDS[1]]).search(NONE, 0)) == ["A(1)=2*16"]


def test_only_fields_of_one_card_are_swapped_and_what_lies_between_them_stays(search_for):
    ((change, _),) = search_for(TWO_CARDS).unknowns.swaps()
    assert change.settings == ("A(3)=2", "B=70")
    assert change.punched == "   2.*  70."
    assert change.place.columns == (6, 16)
    assert "not '  70.*   2.'" in change.words


def test_a_swap_moves_every_year_that_its_fields_serve(search_for):
    search = search_for(["V 1 2   2.   10."], ["V 1 2  10.    2."])
    ((_, moves),) = search.unknowns.swaps()
    assert sorted(moves) == [-8, -8, 0, 0, 3 * 8]
    assert search.least_misfit(search.linear.outcome) == pytest.approx(0.01 * search.linear.outcome.distance)


@pytest.mark.parametrize(("card", "kernel"), [("V 1 1   2.    2.", KERNEL), ("V 1 1  10.    2.", "X[0] = A[2] + 1")])
def test_a_swap_that_moves_no_figure_is_not_offered(search_for, card, kernel):
    assert list(search_for([card], [card], kernel).unknowns.swaps()) == []


def test_if_no_input_moves_a_figure_there_is_no_lead(search_for):
    search = search_for(["V 1 1  10."], ["V 1 1   1."], "if A[0] > 5:\n    X[0] = 1.0")
    assert search.leads(search.linear.outcome) == []
    assert search.least_misfit(search.linear.outcome) == np.inf


@pytest.mark.parametrize(("people", "runs"), [(10, 1), (25, 2)])
def test_one_value_for_a_whole_array_starts_from_a_run_with_its_first(search_for, people, runs):
    search = search_for([f"V 1 3  {people}.    2."])
    (lead,) = [lead for lead in search.leads(search.linear.outcome) if type(lead.what) is WholeArray]
    assert lead.step == pytest.approx(people - 10)
    assert search._follow(NONE, lead, search.linear.outcome, 0).settings == (f"A=3*{people}",)
    assert search.linear.bench.runs == runs


def test_a_lead_is_followed_again_only_with_another_first_step(search_for):
    search = search_for([TWO_CARDS[0], "V 3 3  70.    9."])
    factor = search.unknowns.singles["B", 0]
    followed = [search._follow(NONE, Lead(0, factor, step), search.linear.outcome, 2) for step in (7, 7.01, 6)]
    assert [change is not None for change in followed] == [True, False, True]


THREE_CARDS = ["V 1 1  10.", "V 2 2  30.", "V 3 3  70."]


def test_the_suspects_are_the_card_behind_the_difference_and_the_next_of_its_parameter(search_for):
    def suspects(theirs, ours):
        return list(dict.fromkeys(search_for(theirs, ours).suspect_cards()))

    assert suspects(["V 1 1  11.", *THREE_CARDS[1:]], THREE_CARDS) == [1, 2]
    assert suspects(["V 1 1  11.", THREE_CARDS[1]], THREE_CARDS[:2]) == [1, 2]
    assert suspects([*THREE_CARDS[:2], "V 3 3  71."], THREE_CARDS) == [3]
    assert suspects(["V 1 3  11.", "V 1 1  10.    2."], ["V 1 3  10.", "V 1 1  10.    2."]) == [1]


def test_a_card_that_only_chooses_a_case_is_a_suspect_and_a_built_in_value_has_none(search_for):
    search = search_for(["V 1 1  10."], ["V 1 1   1."], "if A[0] > 5 * B:\n    X[0] = 1.0\nelse:\n    X[0] = 2.0")
    assert list(search.suspect_cards()) == [1]


def test_a_wrong_year_is_found_by_punching_the_card_again(search_for):
    search = search_for(["V 1 1  10.", "V 1 2  30.", "V 3 3  70."], THREE_CARDS)
    (found,) = Repunching(search).search()
    assert found.change.settings == ("A(1)=30",)
    assert found.change.punched == " 1"
    assert found.change.place.number == 2
    assert found.change.place.columns == (2, 3)
    assert found.change.place.text == "V 2 2  30."
    assert found.change.words.endswith("punched ' 1', and not ' 2': a wrong digit")


@pytest.mark.parametrize(("theirs", "setting"), [("V 1 1  10.", "A(2)=0"), ("V 1 3  10.", "A(3)=10")])
def test_the_slip_that_the_slopes_favour_is_run_first(search_for, monkeypatch, theirs, setting):
    monkeypatch.setattr(repunching, "_MOST_RUNS", 1)
    search = search_for([theirs], ["V 1 2  10."], "X[0] = A[0] + 2 * A[1] - 4 * A[2]")
    assert settings(Repunching(search).search()) == [setting]


@pytest.fixture
def repunched(search_for):
    """What one slip in the second of three cards amounts to."""

    def repunch(start, text, read=read):
        search = search_for(THREE_CARDS, THREE_CARDS, read=read)
        deck = Deck(THREE_CARDS, "ours")
        cards = Repunching(search)
        return cards._repunch(deck, cards._read(deck), 2, start, Slip(text, "a slip", 1))

    return repunch


def test_a_slip_is_the_settings_and_the_moves_that_it_amounts_to(repunched):
    change, moves = repunched(1, " 1")
    assert change.settings == ("A(1)=30",)
    assert change.words.endswith("punched ' 1', and not ' 2': a slip")
    assert moves[moves != 0].tolist() == [30 - 10]


@pytest.mark.parametrize(("start", "text"), [(0, "W"), (1, " 9")])
def test_a_slip_that_changes_nothing_or_is_refused_is_none(repunched, start, text):
    assert repunched(start, text) is None


@pytest.mark.parametrize("people", [[30, 30, 70, 0], [np.nan, 30, 70]])
def test_no_setting_can_add_a_year_or_make_a_blank(repunched, people):
    def reading(reader):
        inputs = read(reader)
        if inputs["A"][0] == 30:
            inputs["A"] = np.array(people, dtype=float)
        return inputs

    assert repunched(1, " 1", reading) is None


def test_a_slip_within_a_field_that_was_searched_already_is_not_punched_again(search_for, monkeypatch):
    punched = []
    monkeypatch.setattr(Repunching, "_repunch", lambda self, *slip: punched.append(slip[2:]))
    Repunching(search_for(["V 1 3  10.", "V 3 3  70.    5."], ["V 1 3  10.", "V 3 3  70.    2."])).search()
    wrong_digits = {(card, start + 1) for card, start, slip in punched if slip.words == "a wrong digit"}
    assert wrong_digits == {(2, 2), (2, 4)}  # the years, and neither the people nor the factor
    assert (2, 5, "  70.    2.") in {(card, start, slip.text[1:]) for card, start, slip in punched}


def test_a_slip_that_gives_other_parameters_is_none(search_for):
    search = search_for(THREE_CARDS, THREE_CARDS)
    deck = Deck(THREE_CARDS)
    cards = Repunching(search)
    assert cards._repunch(deck, {"A": cards._read(deck)["A"]}, 2, 1, Slip(" 1", "a slip", 1)) is None


def test_only_the_three_likeliest_cards_are_punched_again(search_for, monkeypatch):
    search = search_for(THREE_CARDS, [*THREE_CARDS, "V 3 3  70."])
    search.suspect_cards = lambda: [4, 4, 2, 1, 3]
    punched = []
    monkeypatch.setattr(Repunching, "_repunch", lambda self, deck, ours, card, *slip: punched.append(card))
    Repunching(search).search()
    assert list(dict.fromkeys(punched)) == [4, 2, 1]


def test_a_field_that_a_later_card_overwrites_is_punched_again_in_full(search_for, monkeypatch):
    search = search_for(THREE_CARDS, ["V 1 1  99.", *THREE_CARDS])
    search.suspect_cards = lambda: [1]
    punched = []
    monkeypatch.setattr(Repunching, "_repunch", lambda self, *slip: punched.append(slip[-1].text))
    Repunching(search).search()
    assert "  98." in punched


def test_tables_have_no_cards(sketch, tmp_path):
    program = sketch(KERNEL)
    program.tables = ()
    program.from_tables = lambda book: {"A": np.ones(3), "B": np.array(2.0)}
    (tmp_path / "town").mkdir()
    theirs = Request(Deck(THREE_CARDS))
    program.read = read
    search = change_search(program, Request(tmp_path / "town"), theirs)
    assert search.unknowns.cards == {}
    assert Repunching(search).search() == []
