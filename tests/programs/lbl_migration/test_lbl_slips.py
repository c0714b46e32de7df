"""Inputs that cannot be right, and their near neighbours that can."""

from pathlib import Path

import numpy as np
import pytest

import legacy_port

NAME = "lbl-migration"
SYNTHETIC = "cards:lbl-migration/synthetic.deck"
VIRGINIA = [card for card in legacy_port.read_deck("cards:lbl-migration/west_virginia.deck") if card[0] != "*"]


def warnings(deck, **how):
    return "\n".join(legacy_port.run(NAME, deck, keep_going=True, **how).warnings)


def group(race, times, sex="MALE"):
    """West Virginia's white males, some times over."""
    target = "".join(f"{times * count:12}" for count in (838760, 32436, 22196, 29680))
    survivors = [card[:16] + "".join(f"{times * int(n):8}" for n in card[16:].split()) for card in VIRGINIA[4:6]]
    return [f"GROUP   {sex:8}{race}", f"TARGET  1975{target}", VIRGINIA[3], *survivors]


def test_the_bundled_decks_draw_no_false_alarm():
    assert warnings(None) == ""
    assert all("Table 1" in line for line in warnings(SYNTHETIC).splitlines())


@pytest.mark.parametrize(
    ("name", "wrong", "right", "message"),
    [
        ("TOTP(1,1,2,1)", 3690.5, 3690, "TOTP is small and has fractions; the unit is persons, not thousands"),
        ("TOTP(:,1,1,1)", [9999.5, 9999], [10000.5, 9999], "TOTP is small and has fractions"),
        ("BASE(1,1,1,1)", 2.523, 2523, "BASE is small and has fractions"),
        ("ST(4,1,1,1)", 1.5, 1500, "ST is small and has fractions"),
        ("ARMED(5,1,1,2)", 2.4, 2400, "ARMED is small and has fractions"),
        ("ST(4,1,1,1)", 4239, 4238, "ages 15-19: ST is more than the civilians in BASE"),
        ("ST(5,1,1,2)", 1539, 1538, "ages 20-24: ST is more than the civilians in BASE"),
        ("ST(4,1,1,3)", 4290, 4280, "ST is more than the SP five years older"),
        ("ARMED(5,1,1,1)", 1660, 1655, "over 5% are in the armed forces"),
        ("ARMED(5,1,1,3)", 1, 0, "ARMED is not used"),
        ("SR(16,2,1,1,1)", 0.91, 0.9, "males in 1980: SR is over 0.9 at ages 75+"),
        ("FR(3:10,1,2,1,1)", 0.23, 0.22, "FR comes to over 9 children a woman"),
        ("OBS(:,1,1,1,1)", 690, 695, "males in 1970: OBS sums to under a third"),
        ("OBS(:,2,1,1,1)", 6730, 6725, "males in 1975: OBS sums to under a third"),
        ("BIRTHS(1,1,1,4)", 255, 260, "births leave 250 survivors aged 0-4, beside 755 aged 5-9"),
        ("TOTP(1,1,1,3)", 87220, 87210, "COAST, white males, 1970-1975: the target of"),
        ("TOTP(1,1,1,3)", 21800, 21810, "COAST, white males, 1970-1975: the target of"),
    ],
)
def test_each_warning_begins_at_its_threshold(name, wrong, right, message):
    assert message in warnings(SYNTHETIC, set={name: wrong})
    assert message not in warnings(SYNTHETIC, set={name: right})


def test_rates_that_nothing_uses_are_reported():
    assert "SR is not used" in warnings(None, set={"SR": 0.8})
    assert "SR is not used" not in warnings(SYNTHETIC, set={"BIRTHS": 1000})
    assert "FR is not used" in warnings(SYNTHETIC, set={"BIRTHS": 1000})


def test_a_whole_run_in_thousands_is_reported():
    result = legacy_port.run(NAME)
    settings = {name: np.asarray(result[name]).ravel() / 1000 for name in ("TOTP", "P", "SP")}
    assert "not thousands" in warnings(None, set=settings | {"ST": 0})


def test_half_of_a_pair_of_observed_cards_is_reported():
    cards = list(legacy_port.read_deck(SYNTHETIC))
    cards.remove(next(card for card in cards if card.startswith("OBS     1975  40")))
    assert "white males in 1975, ages 40+: OBS is given at other ages but not at these" in warnings(cards)


def test_one_sex_alone_is_reported_only_among_pairs():
    pair = ["AREA    A", *group("WHITE", 1), *group("WHITE", 1, "FEMALE")]
    assert "A, other males in 1975: the other sex has no target" in warnings([*pair, *group("OTHER", 1)])
    assert "other sex" not in warnings(["AREA    A", *group("WHITE", 1, "FEMALE"), *group("OTHER", 1, "FEMALE")])


@pytest.mark.parametrize(("third", "reported"), [(3, True), (4, False)])
def test_an_area_that_is_the_sum_of_the_others(cli, third, reported):
    cards = [card for name, n in (("A", 1), ("B", 2), ("STATE", third)) for card in (f"AREA    {name}", *group("W", n))]
    Path("mine.deck").write_text("\n".join(cards))
    cli("deck", "export", NAME, "mine.deck", "--out", "tables")
    for source in ("mine.deck", "tables"):
        assert ("the area STATE seems to be the sum of the others" in warnings(source)) == reported


def test_a_race_that_includes_the_others():
    parts = ["AREA    A", *group("WHITE", 2), *group("OTHER", 1)]
    assert "the race everyone seems to be the sum of the others" in warnings([*parts, *group("EVERYONE", 3)])
    assert "the race total seems to be the sum of the others" in warnings([*parts, *group("TOTAL", 4)])
    assert "the race" not in warnings([*parts, "AREA    B", *group("ALL", 4)])


def test_a_huge_deck_is_refused_before_its_numbers_are_read():
    cards = [card for n in range(400) for card in (f"AREA    {n}", f"GROUP   FEMALE  {n}", "TARGET  1975   NO NUMBER")]
    with pytest.raises(legacy_port.InputError, match="320,000 is over the limit"):
        legacy_port.run(NAME, cards)


def test_huge_tables_are_refused_before_their_numbers_are_read(cli):
    Path("tables").mkdir()
    rows = "".join(f"area {n},race {n},female,1975,many,1,1,1\n" for n in range(400))
    Path("tables/targets.csv").write_text("area,race,sex,year,total,age_65,age_70,age_75\n" + rows)
    with pytest.raises(legacy_port.InputError, match="320,000 is over the limit"):
        legacy_port.run(NAME, "tables")
