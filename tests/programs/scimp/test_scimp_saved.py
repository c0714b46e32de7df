"""Saved histories open whole, or not at all."""

from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port import Deck, InputError

VERSION_1 = Path(__file__).with_name("version1.history")


def reopen(cards, **how):
    return legacy_port.run("scimp", Deck(cards, "my.history"), **how)


@pytest.fixture(scope="module")
def version_2(tmp_path_factory):
    """Years 0 and 1, with year 1 simulated."""
    path = tmp_path_factory.mktemp("saved") / "one.history"
    legacy_port.run("scimp", VERSION_1, menu=["S,1,1"], save_history=path)
    return path.read_text().splitlines()


@pytest.fixture(scope="module")
def version_1(version_2):
    """The same as version 1 wrote it, which differs only in the first and last cards."""
    return ["SCIMP HISTORY   1   1", *version_2[1:-1], "END"]


def find(cards, start):
    return next(number for number, card in enumerate(cards) if card.startswith(start))


def lose(cards, n):
    return cards[:n] + cards[n + 1 :]


def double(cards, n):
    return cards[: n + 1] + cards[n:]


def cut_short(cards, n):
    return [*cards[:n], cards[n][:-1], *cards[n + 1 :]]


def swap(cards, n):
    return [*cards[: n - 1], cards[n], cards[n - 1], *cards[n + 1 :]]


def end_early(cards, n):
    return cards[: max(n, 1)]


def alter(cards, n):
    """Change the card's first digit after column 16, or else its last character."""
    card = cards[n]
    column = next((i for i in range(16, len(card)) if card[i].isdigit()), len(card) - 1)
    digit = "8" if card[column] == "7" else "7"
    return [*cards[:n], card[:column] + digit + card[column + 1 :], *cards[n + 1 :]]


def test_a_history_reopens_whole_and_goes_on(tmp_path):
    saved = tmp_path / "half.history"
    how = {"set": "P1=.05, MR(4,2,1)=.9", "fix": "all"}
    half = legacy_port.run("scimp", menu=["C,EMG,600,5,20", "S,1,10"], save_history=saved, **how)
    whole = legacy_port.run("scimp", menu=["C,EMG,600,5,20", "S,1,20"], **how)
    for reopened, expected in (
        (legacy_port.run("scimp", saved, menu=["Q"]), half),
        (legacy_port.run("scimp", saved, menu=["S,11,10", "L", "S,11,10"], fix="all"), whole),
    ):
        assert reopened.warnings == ()
        for name in expected:
            np.testing.assert_array_equal(reopened[name], expected[name])


def test_a_history_of_version_1_opens(version_1):
    expected = legacy_port.run("scimp", set="P1=.05", fix="double-reduction")["TOTPOP"][1]
    for result in (legacy_port.run("scimp", VERSION_1, menu=["S,1,1"]), reopen(version_1)):
        assert result["TOTPOP"][1] == expected
        assert result.warnings == ()
        assert "saved with --fix double-reduction" in result.notes[0]


@pytest.mark.parametrize("damage", [lose, double, cut_short, swap, end_early, alter])
@pytest.mark.parametrize("start", ["SCIMP", "F ", "K E1", "K C1", "W OEM      0", "W DDL", "W TOTPOP", "END"])
def test_any_damage_to_version_2_is_refused(version_2, damage, start):
    with pytest.raises(InputError, match=r"my\.history.*damaged"):
        reopen(damage(version_2, find(version_2, start)), keep_going=True)


def test_version_2_cannot_pass_for_version_1(version_2):
    with pytest.raises(InputError, match="heading says version 1"):
        reopen(["SCIMP HISTORY   1   1", *version_2[1:]])


def test_a_later_version_is_refused(version_2):
    with pytest.raises(InputError, match="upgrade"):
        reopen(["SCIMP HISTORY   3   1", *version_2[1:]])


@pytest.mark.parametrize("damage", [lose, double, cut_short, swap, end_early])
@pytest.mark.parametrize("start", ["SCIMP", "K E1", "K C1", "W OEM      0", "W BASP     1", "W TOTPOP", "END"])
def test_damage_to_the_form_of_version_1_is_refused(version_1, damage, start):
    with pytest.raises(InputError, match=r"my\.history.*damaged"):
        reopen(damage(version_1, find(version_1, start)))


def test_an_altered_result_of_version_1_is_refused(version_1):
    with pytest.raises(InputError, match=r"damaged: TOTPOP of year 1 is 7891\..*gives 6891\."):
        reopen(alter(version_1, find(version_1, "W TOTPOP")))


def test_an_altered_input_of_version_1_draws_a_warning_since_the_menu_can_do_that(version_1):
    result = reopen(alter(version_1, find(version_1, "W EMG      1")))
    assert "results of year 1 are not what the saved inputs and fixes give" in result.warnings[0]


def test_a_setting_that_the_menu_never_simulates_draws_a_warning(version_2):
    assert "year 1 are out of date" in reopen(version_2, set="L1=.051", menu=["P,TE,1"]).warnings[0]
    assert reopen(version_2, set="L1=.051", menu=["S,1,1"]).warnings == ()


def test_what_went_wrong_in_a_saved_run_is_said_again(tmp_path):
    legacy_port.run("scimp", VERSION_1, set="U0=1", keep_going=True, save_history=tmp_path / "failed")
    warnings = legacy_port.run("scimp", tmp_path / "failed").warnings
    assert warnings[0] == "in the saved history: division by zero in equation 1.12, year 1: U0 is 1"


def test_results_that_were_saved_out_of_date_are_warned_of_when_reopened(cli):
    cli("run", "scimp", "--menu", "-", "--save-history", "stale", stdin="S,1,3\nC,EMG,900,2,2\n")
    cli("run", "scimp", "--menu", "-", "--save-history", "sound", stdin="C,EMG,900,2,2\nS,1,3\n")
    for command in ("run", "faults"):
        assert "the saved results of year 2 are out of date" in cli(command, "scimp", "stale").err
    assert "out of date" not in cli("run", "scimp", "sound").err
