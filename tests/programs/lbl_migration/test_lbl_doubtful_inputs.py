"""Each warning of Berkeley's inputs at its very edge, on groups in round figures."""

import pytest

from tests.programs.lbl_migration.lbl_decks import checked, given, heading, series, target

MEN = given()
WITH_BASE = [*MEN, *series("BASE", 1000)]
PAIR = [*MEN, *given("FEMALE")]


def warnings(cards, setting=""):
    return "\n".join(message.cause for message in checked(cards, setting) if message.severity == "warning")


@pytest.mark.parametrize(
    ("cards", "wrong", "right", "words"),
    [
        (WITH_BASE, "ST(5,1,1,1)=901 ARMED(5,1,1,1)=100", "ST(5,1,1,1)=900 ARMED(5,1,1,1)=100", "than the civilians"),
        (WITH_BASE, "BASE(5,1,1,1)=0 ST(5,1,1,1)=1", "BASE(5,1,1,1)=-1", "ages 20-24: ST is more than the civilians"),
        # 95% of 2,000 students are 1,900.
        (MEN, "ST(5,1,1,1)=2000 SP(6,1,1,1,1)=1899", "ST(5,1,1,1)=2000 SP(6,1,1,1,1)=1900", "20-24: ST is more than"),
        (MEN, "ST(5,1,1,1)=1 SP(6,1,1,1,1)=0", "SP(6,1,1,1,1)=-1", "SP five years older"),
        (MEN, "ST(5,1,1,1)=2000", "ST(5,1,1,1)=2000 BASE=16*3000", "SP five years older"),
        (MEN, "ARMED(5,1,1,1)=1", "ARMED(5,1,1,1)=1 BASE=16*1000", "white males: ARMED is not used"),
        # A twentieth of 16,000 is 800.
        (WITH_BASE, "ARMED(5:6,1,1,1)=400,401", "ARMED(5:6,1,1,1)=400,400", "over 5% are in the armed forces"),
        (PAIR, "BASE=32*1000 ARMED(5,1,1,1)=900", "BASE=32*1000 ARMED(5,2,1,1)=900", "in the armed forces"),
        (MEN, "TOTP=9999.5", "TOTP=10000.5", "TOTP is small and has fractions"),
        (MEN, "TOTP=5000.00011", "TOTP=5000.00009", "TOTP is small and has fractions"),
        (WITH_BASE, "BASE(1:2,1,1,1)=.5,9999", "BASE(1:2,1,1,1)=.5,10000", "BASE is small and has fractions"),
        (MEN, "SR(16,1,1,1,1)=.901", "SR(15:16,1,1,1,1)=.99,.9", "SR is over 0.9 at ages 75+"),
        # Five years at each of two ages, at .9 a year, make 9 children.
        (PAIR, "FR(4:5,1,2,1,1)=.9,.901", "FR(4:5,1,2,1,1)=.9,.9", "females in 1975: FR comes to over 9 children"),
        (PAIR, "FR(4,1,1,1,1)=.1", "FR(4,1,2,1,1)=.1", "FR is set for males"),
        (MEN, "OBS(1:15,2,1,1,1)=15*1000", "OBS(:,2,1,1,1)=16*1000", "in 1975, ages 75+: OBS is given at other ages"),
        # The target is 16,080, and the base 16,000.
        (MEN, "OBS(:,2,1,1,1)=15*3015,3016", "OBS(:,2,1,1,1)=16*3015", "in 1975: OBS sums to under a third"),
        (MEN, "OBS(:,2,1,1,1)=15*335,334", "OBS(:,2,1,1,1)=16*335", "in 1975: OBS sums to under a third"),
        (WITH_BASE, "OBS(:,1,1,1,1)=15*3000,3001", "OBS(:,1,1,1,1)=16*3000", "in 1970: OBS sums to under a third"),
        (MEN, "P=3*0 TOTP=101 OBS(:,2,1,1,1)=16*1", "P=3*0 TOTP=100 OBS(:,2,1,1,1)=16*1", "under a third"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_warning_begins_just_past_its_edge(cards, wrong, right, words):
    assert words in warnings(cards, wrong)
    assert words not in warnings(cards, right)


def test_round_figures_draw_no_warning():
    assert warnings([*PAIR, *series("BASE", 1000)]) == ""


def test_a_military_area_may_have_many_in_the_forces():
    assert warnings(["MILAREA A", *WITH_BASE, *given("FEMALE")], "ARMED(5,1,1,1)=900") == ""


def test_students_are_held_to_the_survivors_of_the_first_interval_only():
    cards = given(years=[1975, 1980])
    assert "SP five years older" in warnings(cards, "ST(5,1,1,1)=500 SP(6,1,1,1,1)=100")
    assert warnings(cards, "ST(5,1,1,1)=500 SP(6,2,1,1,1)=100") == ""


def test_too_many_children_are_told_for_their_own_interval():
    cards = given("FEMALE", years=[1975, 1980])
    assert "females in 1980: FR comes to over 9" in warnings(cards, "FR(4:5,2,2,1,1)=1,1")


def test_rates_are_unused_only_if_no_group_needs_them():
    def women(infants, births):
        survivors = series("SP", [infants, *[1000] * 15], 1975)
        return [*heading("FEMALE"), target(1975, births=births), *survivors, *series("BASE", 1000)]

    def unused(cards):
        said = warnings(cards, "SR(1,1,2,1,1)=.8 FR(5,1,2,1,1)=.1")
        return [name for name in ("SR", "FR") if f"{name} is not used" in said]

    assert unused(women(1000, "")) == ["SR", "FR"]
    assert unused(women("", 1000)) == ["FR"]
    assert unused(women("", "")) == []


def test_a_sex_is_alone_only_where_some_other_group_has_both():
    other = given(race="OTHER")
    assert warnings([*PAIR, *other]).startswith("A, other males in 1975: the other sex has no target")
    assert warnings([*PAIR, "AREA    B", *given("FEMALE")]).startswith("B, white females in 1975: the other sex")
    assert warnings([*MEN, *other]) == ""
    assert warnings([*given("FEMALE"), *other]) == ""


def area(name, **sizes):
    return [f"AREA    {name}", *(card for race, size in sizes.items() for card in given(race=race, size=size))]


def totals(*areas):
    said = warnings([card for cards in areas for card in cards])
    return [line.partition(" seems to be the sum")[0] for line in said.splitlines()]


def test_an_area_is_a_total_by_its_figures_in_each_race_or_in_all_races_together():
    counties = area("A", WHITE=1000, OTHER=200), area("B", WHITE=2000, OTHER=500)
    assert totals(*counties, area("C", WHITE=3000, OTHER=700)) == ["the area C"]
    assert totals(*counties, area("C", ANY=3700)) == ["the area C"]
    assert totals(*counties, area("C", ANY=3900)) == []


def test_an_area_is_a_total_by_its_name_unless_it_is_the_only_one():
    assert totals(area("A", WHITE=1000), area("TOTAL", WHITE=5000)) == ["the area TOTAL"]
    assert totals(area("TOTAL", WHITE=5000)) == []


def test_a_race_is_a_total_by_its_figures_or_by_its_name_beside_another():
    assert totals(area("A", WHITE=1000, OTHER=200, ANY=1200)) == ["the race any"]
    assert totals(area("A", WHITE=1000, ALL=1200)) == ["the race all"]
    assert totals(area("A", WHITE=1000, OTHER=200), area("B", ALL=5000)) == []
