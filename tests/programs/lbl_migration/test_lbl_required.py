"""What each group must be given, what it may do without, and which card a refusal points to."""

import pytest

from tests.programs.lbl_migration.lbl_decks import checked, given, heading, series, target

NONE = ("", "", "")
MEN, WOMEN = "A, white males", "A, white females"


def errors(cards, setting="", **options):
    return [message.cause for message in checked(cards, setting, **options) if message.severity == "error"]


def lacking(cards, setting="", **options):
    """The errors, without their advice."""
    return [cause.partition(";")[0] for cause in errors(cards, setting, **options)]


def two_intervals(first, second):
    survivors = [*series("SP", 1000, 1975), *series("SP", 1000, 1980)]
    return [*heading(), target(1975, older=first), target(1980, older=second), *survivors]


def test_those_over_65_may_be_left_out_only_all_together_and_after_the_first_interval():
    assert errors(two_intervals((1, 1, 1), NONE)) == []
    assert lacking(two_intervals(NONE, (1, 1, 1))) == [f"{MEN} in 1975: P is missing"]
    assert lacking(two_intervals((1, 1, 1), (1, "", 1))) == [f"{MEN} in 1980: P is missing"]
    assert errors(two_intervals(NONE, NONE), plus_minus=True) == []


def test_a_missing_target_is_not_also_missing_its_old_people_and_survivors():
    cards = [*given(years=[1980]), *given("FEMALE", years=[1975, 1980])]
    assert lacking(cards) == [f"{MEN} in 1975: there is no target (TOTP)"]


@pytest.mark.parametrize(
    ("setting", "refused"),
    [
        ("TOTP=3030", False),
        ("TOTP=3029.99999999", True),
        ("TOTP=.6 P=.1,.2,.3", False),  # which sum to .6000000000000001
        ("TOTP=0 P=3*0", False),
        ("TOTP=0", True),
        ("TOTP=-1", False),  # a negative target has a warning of its own
    ],
)
def test_those_over_65_may_be_the_whole_target_and_no_more(setting, refused):
    expected = [f"{MEN} in 1975: the three cohorts over 65 (P) are more than the whole target (TOTP)"]
    assert errors(given(), setting) == (expected if refused else [])


def without_past_rates(cards):
    return [card for card in cards if not card.startswith("M67")]


def test_past_rates_are_needed_at_ages_15_to_39_or_for_plus_minus_at_all():
    missing = f"M67 (table past_migration) is missing for {MEN}"
    assert lacking(without_past_rates(given())) == [f"{missing}, ages 15-39"]
    assert lacking(without_past_rates(given()), plus_minus=True) == [f"{missing}, ages 0+"]


def test_the_men_of_a_military_area_need_its_women_and_no_rates_of_their_own():
    assert errors(["MILAREA A", *given("FEMALE"), *without_past_rates(given())]) == []
    assert errors(["MILAREA A", *given()]) == [
        f"{MEN}: a military area takes their M67 from the females, who are not in the run"
    ]


def by_rates(sex, *names, births=""):
    """A group with only the series that are named."""
    cards = {"SR": series("SR", 0.8), "BASE": series("BASE", 1000), "FR": ["FR            10" + "     .05" * 8]}
    return [*heading(sex), target(1975, births=births), *(card for name in names for card in cards[name])]


@pytest.mark.parametrize(("cohort", "ages"), [(1, "5-9"), (15, "75+")])
def test_survivors_with_one_age_left_out_are_refused_for_that_alone(cohort, ages):
    survivors = [1000] * 16
    survivors[cohort] = ""
    assert errors([*by_rates("MALE"), *series("SP", survivors, 1975)]) == [
        f"SP (table survived) is missing for {MEN} in 1975, ages {ages}; give every age from 5 up, or none"
    ]


def test_survivors_at_ages_5_to_9_alone_are_refused():
    cards = [*by_rates("MALE"), *series("SP", [1000, 1000, *[""] * 14], 1975)]
    assert lacking(cards) == [f"SP (table survived) is missing for {MEN} in 1975, ages 10+"]


def test_without_survivors_a_group_needs_rates_and_a_base():
    assert lacking(by_rates("MALE", births=1000)) == [
        f"SR (table survival) is missing for {MEN} in 1975, ages 0+",
        f"BASE (table population) is missing for {MEN}, ages 0+",
    ]
    assert errors(by_rates("MALE", "SR", "BASE", births=1000)) == []


def test_given_births_need_a_survival_rate_but_no_base():
    cards = [*by_rates("MALE", births=1000), *series("SP", ["", *[1000] * 15], 1975)]
    assert lacking(cards) == [f"SR (table survival) is missing for {MEN} in 1975, ages 0-4"]


def test_boys_births_need_the_womens_rates_and_base_though_the_womens_own_survivors_are_given():
    assert lacking([*given("FEMALE"), *by_rates("MALE", "SR", "BASE")]) == [
        f"FR (table fertility) is missing for {WOMEN} in 1975, ages 10-49",
        f"BASE (table population) is missing for {WOMEN}, ages 0+",
    ]
    assert errors([*by_rates("FEMALE", "SR", "BASE", "FR"), *by_rates("MALE", "SR", "BASE")]) == []
    assert lacking(by_rates("MALE", "SR", "BASE")) == [
        f"{MEN} in 1975: their births come from the females, who are not in the run"
    ]


def test_a_later_interval_by_rates_starts_from_the_one_before_and_needs_no_base():
    cards = [*given("FEMALE"), target(1980), *series("SR", 0.8), "FR            10" + "     .05" * 8]
    assert errors(cards) == []


def test_a_base_that_is_not_needed_must_still_be_whole():
    assert lacking([*given(), *given("FEMALE"), *series("BASE", [*[1000] * 15, ""])]) == [
        f"BASE (table population) is missing for {WOMEN}, ages 75+"
    ]


def test_a_whole_cohort_may_be_in_the_forces():
    cards = [*given(), *series("BASE", 1000)]
    assert errors(cards, "ARMED(5,1,1,1)=1000") == []
    assert errors(cards, "ARMED(5,1,1,1)=1001") == [
        f"{MEN}, ages 20-24: ARMED is more than the population BASE that includes it"
    ]


def test_a_control_total_is_any_number_above_zero():
    assert errors(given(), "CONTROL=.5") == []
    assert lacking(given(), "CONTROL=0") == ["A in 1975: the control total must be above 0"]


def test_a_control_total_of_zero_is_refused_at_its_card():
    cards = ["AREA    A", "CONTROL 1975           0", *given()]
    (error,) = checked(cards)
    assert error.place.number == 2


@pytest.mark.parametrize(("rate", "refused"), [(0, True), (0.001, False)])
def test_a_pattern_needs_a_rate_at_40_to_44_to_be_scaled_by(rate, refused):
    expected = ["pattern CT with slope 0.15 is scaled by its rate at 40-44, which must be over 0"]
    assert errors(given(), f"PATTERN(9,2,3)={rate}") == (expected if refused else [])


def card_of(cards, setting, words):
    """The text of the card that a message with these words points to."""
    (message,) = [message for message in checked(cards, setting) if words in message.cause]
    return cards[message.place.number - 1]


def test_a_message_points_to_its_series_for_that_year_or_for_every_year_or_for_every_area():
    shared = ["GROUP   MALE    WHITE", *series("SR", 0.7)]
    area = ["AREA    A", *given(years=[1975, 1980])]
    own = [*series("SR", 0.8), *series("SR", 0.85, 1980)]
    assert card_of([*area, *own], "SR(16,2,1,1,1)=.95", "SR is over") == own[2]
    assert card_of([*area, *own], "SR(16,1,1,1,1)=.95", "SR is over") == own[0]
    assert card_of(["* RATES", *shared, *area], "SR(16,1,1,1,1)=.95", "SR is over") == shared[1]


def test_a_message_about_a_series_that_has_no_card_points_to_the_target_of_its_year():
    cards = ["AREA    A", *given(years=[1975, 1980])]
    assert card_of(cards, "SR(16,2,1,1,1)=.95", "SR is over") == target(1980)
