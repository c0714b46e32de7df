"""What a damaged saved history is refused for, and at which card. Version 1 has no checksum to catch it first."""

import hashlib
from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port import Deck, InputError
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.reader import CardReader
from legacy_port.machines.honeywell import Honeywell
from legacy_port.programs.scimp import saved
from legacy_port.programs.scimp.history import next_year
from legacy_port.programs.scimp.inputs import Inputs
from legacy_port.programs.scimp.kernel import Fix
from legacy_port.programs.scimp.variables import XMISS, YEAR
from tests.programs.kernel_rows import mending

UNSIMULATED = Path(__file__).with_name("version1.history").read_text().splitlines()
END = len(UNSIMULATED)


def reader(cards, log=None):
    return CardReader(Deck(cards, "my.history"), Honeywell(), log or Log())


def reopen(cards, log=None):
    return saved.reopen(reader(cards, log))


def words_card(kind, name, year, location, *values):
    return f"{kind} {name:6}{year:4}{location:4}" + "".join(f"{value:>25}" for value in values)


def with_third_card(card):
    return [*UNSIMULATED[:2], card, *UNSIMULATED[2:]]


def as_version_1(inputs):
    _, *body, _ = saved.save(inputs.rates, inputs.words, inputs.saved_fixes).splitlines()
    return [UNSIMULATED[0], *body, "END"]


@pytest.fixture(scope="module")
def one_year():
    inputs = reopen(UNSIMULATED)
    inputs.words[1] = next_year(inputs.rates, inputs.words[0], inputs.words[1], mending(Fix.DOUBLE_REDUCTION))
    return inputs


@pytest.fixture
def simulated(one_year):
    """The inputs of a history whose year 1 has been simulated."""
    return Inputs(one_year.vector.copy(), one_year.source, saved_fixes=one_year.saved_fixes)


def test_the_end_card_counts_the_cards_before_it_and_has_half_of_their_sha256():
    inputs = reopen(UNSIMULATED)
    *cards, end = saved.save(inputs.rates, inputs.words, []).splitlines()
    assert cards[0] == "SCIMP HISTORY   2   1"
    assert end == f"END{END - 2:9} " + hashlib.sha256("\n".join(cards).encode()).hexdigest()[:32].upper()


def test_version_2_tells_a_lost_card_from_an_altered_one():
    blank = Inputs.blank(1, Place("blank"))
    head, first, *rest, end = saved.save(blank.rates, blank.words, []).splitlines()
    count = len(rest) + 2
    with pytest.raises(
        InputError, match=f"card {count}: .*{count} cards were saved before END, and there are {count - 1}"
    ):
        reopen([head, *rest, end])
    with pytest.raises(InputError, match=f"card {count + 1}: .*a card has been altered"):
        reopen([head, first + "1", *rest, end])
    with pytest.raises(InputError, match="a card has been altered"):
        reopen([head, first, *rest, "END"])


def test_a_history_is_known_by_its_heading_or_by_its_first_coefficients():
    assert saved.is_history(reader(UNSIMULATED[:1]))
    assert saved.is_history(reader([*(f"F {fix.name}" for fix in Fix), *UNSIMULATED[2:]]))
    assert not saved.is_history(reader(["V   6  0  0  1 1   6961."]))


@pytest.mark.parametrize(
    ("heading", "message"),
    [
        ("SCIMP HISTORI   1   1", "card 1: .*it does not begin with SCIMP HISTORY"),
        ("SCIMP HISTORY   0   1", "columns 14-17.*reads histories of versions 1 to 2"),
        ("SCIMP HISTORY   1   0", "columns 18-21.*the last year must be 1 to 999"),
        ("SCIMP HISTORY   11000", "columns 18-21.*the last year must be 1 to 999"),
    ],
)
def test_a_bad_heading_is_refused(heading, message):
    with pytest.raises(InputError, match=message):
        reopen([heading, *UNSIMULATED[1:]])


def test_the_last_year_may_be_999():
    with pytest.raises(InputError, match=r"card 1: .*it is cut short"):
        reopen(["SCIMP HISTORY   2 999"])


@pytest.mark.parametrize(
    ("card", "message"),
    [
        ("X", ": .*this card is no part of one"),
        (words_card("K", "EMG", 0, 1, 1.0), " .*this card is no part of one"),
        (words_card("W", "B1", 0, 1, 1.0), " .*this card is no part of one"),
        (words_card("W", "EMG", 2, 1, 1.0), " .*this card is no part of one"),
        (words_card("W", "EMG", -1, 1, 1.0), " .*this card is no part of one"),
        (words_card("W", "EMG", 0, 0, 1.0), ", columns 17-41.*EMG has no location 0"),
        (words_card("W", "EMG", 0, 1, 1.0, 2.0), ", columns 42-66.*EMG has no location 2"),
        (words_card("W", "EMG", 0, 1, "ONE"), ", columns 17-41.*this is not a number"),
        ("F NO-SUCH-FIX", ", columns 3-42.*SCIMP has no such fault"),
        (UNSIMULATED[1], ": .*this card is repeated, out of order.*\n.*\n *F DOUBLE"),
    ],
)
def test_a_bad_card_is_refused_where_it_stands(card, message):
    with pytest.raises(InputError, match=rf"^my\.history, card 3{message}"):
        reopen(with_third_card(card))


def test_only_blank_cards_may_follow_end():
    assert reopen([*UNSIMULATED, "", " "]).horizon == 1
    with pytest.raises(InputError, match=f"card {END + 2}: .*there are cards after END"):
        reopen([*UNSIMULATED, "", "END"])


@pytest.mark.parametrize(
    ("card", "message"),
    [
        ("K B1 ", "B1 is lost$"),
        ("K C1       0   3", "C1 is lost, at locations 3-4$"),
        ("W BPOP     0  55", "BPOP of year 0 is lost, at locations 55-56. If the deck never gave it"),
    ],
)
def test_a_lost_card_is_named(card, message):
    with pytest.raises(InputError, match=message):
        reopen([kept for kept in UNSIMULATED if not kept.startswith(card)])


def test_a_lost_result_is_named_with_its_year(simulated):
    YEAR.view(simulated.words, "TOTPOP")[1] = XMISS
    with pytest.raises(InputError, match=r"TOTPOP of year 1 is lost$"):
        reopen(as_version_1(simulated))


@pytest.mark.parametrize(("name", "unset", "is_lost"), [("OEM", 1, True), ("OEM", 3, False), ("TOEM", 1, False)])
def test_starting_values_are_lost_only_if_no_more_than_one_cards_cohorts_are_missing(name, unset, is_lost):
    inputs = reopen(UNSIMULATED)
    inputs.words[0, YEAR.locations(name)[:unset]] = XMISS
    log = Log("collect")
    reopen(as_version_1(inputs), log)
    assert len(log.texts("error")) == is_lost


@pytest.mark.parametrize(
    ("changed", "severities"),
    [([], []), (["TE"], ["error"]), (["TE", "U"], ["warning"]), (["TOTPP"], ["warning"])],
)
def test_one_wrong_result_is_damage_but_more_may_come_from_a_changed_input(simulated, changed, severities):
    for name in changed:
        simulated.words[1, YEAR.locations(name)[0]] += 1
    log = Log("collect")
    reopen(as_version_1(simulated), log)
    assert [message.severity for message in log.messages] == severities


def test_a_result_that_is_no_number_is_damage_only_if_it_should_be_one(simulated):
    YEAR.view(simulated.words, "TE")[1] = np.nan
    with pytest.raises(InputError, match="TE of year 1 is nan"):
        reopen(as_version_1(simulated))

    YEAR.view(simulated.words, "EMG")[1] = np.nan
    simulated.words[1] = next_year(simulated.rates, *simulated.words, mending(Fix.DOUBLE_REDUCTION))
    log = Log()
    reopen(as_version_1(simulated), log)
    assert log.messages == []


def test_a_fix_of_the_coefficients_is_not_applied_twice(tmp_path):
    how = {"fix": "fertility-ages,construction-constant"}
    first = legacy_port.run("scimp", UNSIMULATED, set="M20=5", save_history=tmp_path / "saved", **how)
    again = legacy_port.run("scimp", tmp_path / "saved", menu=["S,1,1"], **how)
    assert again["TOTPOP"][1] == first["TOTPOP"][1]
    assert again["EMC"][1] == first["EMC"][1]
