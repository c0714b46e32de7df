"""Where each value of a TASK9AA card goes, the columns that its messages point to, and the cards that are punched."""

from pathlib import Path

import numpy as np
import pytest

from legacy_port import Deck
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.reader import CardReader
from legacy_port.machines.honeywell import Honeywell
from legacy_port.programs import get_program
from legacy_port.programs.task9aa import cards
from legacy_port.resources import CARDS

KENAI = (CARDS / "task9aa/kenai.deck").read_text().splitlines()


def card(name, at, *values, count=None):
    subscripts = "".join(f"{subscript:{width}}" for subscript, width in zip(at, (4, 2, 2), strict=False))
    return f"{name:6}{subscripts:8}{len(values) if count is None else count:2}" + "".join(f"{v:>8}" for v in values)


def read(*extra, without=()):
    """Kenai's deck less some parameters and with more cards: the inputs, and each message's columns and cause."""
    kept = [text for text in KENAI if text[:6].strip() not in without]
    log = Log("collect")
    inputs = cards.read_deck(CardReader(Deck([*kept, *extra], "my.deck"), Honeywell(), log))
    return inputs, [(said.severity, said.place.columns, said.cause) for said in log.messages]


def test_values_run_down_the_first_subscript():
    inputs, _ = read(card("OIMGW", (13, 1, 2), 5, 6))
    assert np.argwhere(inputs["OIMGW"]).tolist() == [[12, 0, 1], [13, 0, 1]]
    assert inputs["OIMGW"][12:, 0, 1].tolist() == [5, 6]


@pytest.mark.parametrize(
    ("bad", "columns", "cause"),
    [
        (card("GRV", (), 0.5, count=0), (15, 16), "COUNT is 0, where 1 to 7 is needed"),
        (card("SR", (1, 1, 1), 0.5, count=8), (15, 16), "COUNT is 8, where 1 to 7 is needed"),
        (card("AL", (), 15), (17, 24), "AL is 15, and must be a whole number from 2 to 14"),
        (card("SR", (15, 1, 1), 0.5), (7, 10), "the subscript 15 is outside SR(14,2,2)"),
        (card("SR", (0, 1, 1), 0.5), (7, 10), "the subscript 0 is outside SR(14,2,2)"),
        (card("OPDEM", (0, 1), 5), (7, 10), "the subscript 0 is outside OPDEM(3,2)"),
        (card("OPDEM", (1, 3), 5), (11, 12), "the subscript 3 is outside OPDEM(3,2)"),
        (card("FR", (1, 1, 1), 0.5), (13, 14), "FR(14,2) takes 2 subscripts"),
        (card("SR", (14, 1, 1), 0.5, 0.5), (15, 16), "2 values from here run past the end of SR(14,2,2)"),
        ("&DECK", (1, 6), "this looks like a namelist, which is not a deck; give it with --params"),
    ],
)
def test_a_bad_card_is_an_error_at_its_columns_and_changes_nothing(bad, columns, cause):
    inputs, said = read(bad)
    assert said == [("error", columns, cause)]
    np.testing.assert_array_equal(inputs.vector, read()[0].vector)


def test_the_last_element_may_be_given_alone():
    inputs, said = read(card("SR", (14, 2, 2), 0.5))
    assert inputs["SR"][13, 1, 1] == 0.5
    assert said == [("warning", (1, 6), "this replaces what an earlier card gave for SR")]


@pytest.mark.parametrize(("first", "revenue"), [(3, [0, 0, 7]), (4, [0, 0, 0]), (9, [0, 0, 0])])
def test_cycles_after_tl_are_not_read(first, revenue):
    inputs, said = read(card("REV", (first,), 7, 8))
    assert inputs["REV"].tolist() == revenue
    assert said[0] == ("warning", (15, 16), "TL is 3, so later cycles are not read")


@pytest.mark.parametrize(
    ("values", "columns", "cause"),
    [
        ((0.5, 0.5, 9), (33, 40), "COUNT is 2, so this value is not read"),
        ((0.5, ""), (25, 32), "COUNT is 2, so this blank is read as 0"),
        ((0.5, 9), (25, 32), "SXR is 9"),
    ],
)
def test_a_doubtful_value_draws_one_warning_at_its_field(values, columns, cause):
    _, [(severity, where, text)] = read(card("SXR", (1,), *values, count=2), without=["SXR"])
    assert (severity, where) == ("warning", columns)
    assert text.startswith(cause)


def test_the_last_tl_card_counts_and_is_the_one_warned_of():
    deck = [card("TL", (), 1), card("TL", (), 2), *(text for text in KENAI if not text.startswith("TL"))]
    deck.insert(2, card("TL", (), 3))
    log = Log()
    inputs = cards.read_deck(CardReader(Deck(deck, "my.deck"), Honeywell(), log))
    (warning,) = log.messages
    assert (warning.place.number, warning.cause) == (3, "this replaces what an earlier card gave for TL")
    assert len(inputs["REV"]) == 3


def test_a_second_tl_card_draws_a_warning():
    _, said = read(card("TL", (), 3))
    assert said == [("warning", (1, 6), "this replaces what an earlier card gave for TL")]


@pytest.mark.parametrize(
    ("given", "missing"),
    [(4, "SCONL(5)"), (3, "SCONL(4) and 1 more of its values"), (1, "SCONL(2) and 3 more of its values")],
)
def test_missing_elements_are_counted_and_are_zero(given, missing):
    inputs, said = read(card("SCONL", (1,), *[0.5] * given), without=["SCONL"])
    assert said == [("error", (1, 6), f"no card gives {missing}; this is the last card of SCONL")]
    assert inputs["SCONL"].tolist() == [0.5] * given + [0] * (5 - given)


def test_a_default_is_for_a_whole_array_and_not_for_the_rest_of_one():
    _, [(severity, _, cause)] = read(card("OIMGW", (1, 1, 1), 5))
    assert severity == "error"
    assert cause.startswith("no card gives OIMGW(2,1,1) and 54 more")


def test_punched_cards_hold_seven_values_in_fortrans_order_and_leave_out_defaults(cli):
    cli("deck", "export", "task9aa", "--out", "tables")
    cli("deck", "build", "task9aa", "tables", "--out", "built.deck")
    heads = [text[:16] for text in Path("built.deck").read_text().splitlines()]
    assert heads[:2] == ["TL             1", "BASEYR         1"]
    assert [head for head in heads if head.startswith("POP")] == [
        f"POP   {age:4}{sex:2}{race:2} 7" for race in (1, 2) for sex in (1, 2) for age in (1, 8)
    ]
    assert "SXR      1     2" in heads
    assert not {"AL", "OIMGW", "ALPHA"} & {head.split()[0] for head in heads}


def test_a_copy_of_the_inputs_is_its_own():
    inputs, _ = read()
    copy = get_program("task9aa").copy_of(inputs)
    copy["GRV"][...] = 0
    assert inputs["GRV"] == 0.732
