"""A choice that a last digit decides is reported for each group in which it moves half a person, and for no other."""

import re

import pytest

from tests.programs.lbl_migration.lbl_decks import given, told

MEN = given()
LEVEL = "PATTERN=468*.1"
"""With every pattern the same at all ages, the choice of one moves nobody."""


def close_calls(setting, cards=MEN, **options):
    return [line for line in told(cards, setting, **options) if "residue" in line or "boundary" in line]


def people(line):
    return int(re.search(r"up to ([\d,]+) people", line)[1].replace(",", ""))


def test_round_figures_that_are_on_no_edge_are_no_close_call():
    assert close_calls("") == []


@pytest.mark.parametrize("rates", ["-.5,-.82,-.7,-.6,{}", "-.5,{},-.45,-.42,-.1"], ids=["highest", "lowest"])
def test_past_rates_tie_when_they_are_within_a_ten_thousand_millionth(rates):
    (warning,) = close_calls("M67(4:8,1,1,1)=" + rates.format(-0.5 + 0.9e-10))
    assert warning.startswith("warning: A, white males, 1970-1975: ")
    assert "two past rates tie for highest or lowest in equation 6, so the last digit of M67" in warning
    assert close_calls("M67(4:8,1,1,1)=" + rates.format(-0.5 + 1.1e-10)) == []


@pytest.mark.parametrize("how", [{"plus_minus": True}, {"fix": ["ties"]}], ids=str)
def test_there_is_no_close_call_by_plus_minus_or_with_the_fix(how):
    assert close_calls("M67(4:8,1,1,1)=-.1,-.42,-.3,-.2,-.1", **how) == []


def test_rates_that_all_tie_are_left_to_their_own_warning():
    assert close_calls("M67=16*.1") == []


def retiring(gain, third=1000, share=0.5):
    """Two cohorts over 65 gain, and ``share`` of their gain would follow at ages 60-64 if the third gained too."""
    return f"{LEVEL} RRF=8*0 RRF(4,1)={share} P={1000 + gain / 2},{1000 + gain / 2},{third}"


def test_the_people_at_stake_are_those_who_would_follow_the_retired():
    # 130 would come at 60-64. F takes a thirteenth of them back from each age, which leaves 120.
    (warning,) = close_calls(retiring(259.9))
    assert "a cohort over 65 has no net migration, and equation 13 goes by its sign" in warning
    assert people(warning) == 120


def test_under_half_a_person_is_not_worth_a_warning():
    # Twelve thirteenths of .55 are .508, and of .54 they are .498.
    assert [people(line) for line in close_calls(retiring(1.1))] == [1]
    assert close_calls(retiring(1.08)) == []


@pytest.mark.parametrize("sign", [1, -1])
def test_a_cohort_over_65_has_no_sign_within_about_a_millionth_of_a_person(sign):
    assert len(close_calls(retiring(260, third=1000 + sign * 0.55e-6))) == 1
    assert close_calls(retiring(260, third=1000 + sign * 1.2e-6)) == []


def test_a_large_cohort_over_65_has_no_sign_within_a_ten_thousand_millionth_of_itself():
    large = "SP(16,1,1,1,1)=1e6 TOTP=1015080"
    assert len(close_calls(f"{retiring(260, third=1e6 + 0.9e-4)} {large}")) == 1
    assert close_calls(f"{retiring(260, third=1e6 + 1.1e-4)} {large}") == []


def test_one_survivor_over_65_can_decide_who_follows_the_retired():
    assert len(close_calls(f"{retiring(260, third=1)} SP(16,1,1,1,1)=1")) == 1


def test_an_empty_cohort_over_65_is_no_close_call():
    assert close_calls(f"{retiring(260, third=0)} SP(16,1,1,1,1)=0") == []


@pytest.mark.parametrize(
    "setting",
    [
        "TOTP=16640 INRATE(9:10,1)=.155,.195",  # a net rate of 4%, between two rows of Table 2
        "INRATE=42*.125",  # a net rate of .005 leaves .12 for out-migration, between two slopes of Table 3
    ],
)
def test_a_rate_on_a_boundary_of_table_2_or_3_is_noted(setting):
    (note,) = close_calls(setting)
    assert note.startswith("note: A, white males, 1970-1975: a rate lies on a boundary of Table 2 or 3.")


def test_a_later_interval_keeps_its_slopes_so_that_table_3_is_no_close_call_there():
    cards = given(years=[1975, 1980])
    assert close_calls("INRATE=42*.125 TOTP=16088,16080", cards) == []
    assert len(close_calls("INRATE=42*.125 TOTP=16080,16088", cards)) == 1


@pytest.mark.parametrize(
    ("rates", "amplitude"),
    [
        ("{},.01,.02,.03,0", 0.3),
        ("{},.01,.02,.03,0", 0.65),
        (".01,{},.02,.03,0", 0.2),
        (".01,{},.02,.03,0", 0.6),
        (".01,.02,{},.03,0", 0.35),
    ],
)
def test_each_boundary_of_table_5_is_noted(rates, amplitude):
    (note,) = close_calls("M67(4:8,1,1,1)=" + rates.format(amplitude))
    assert "the past rates lie on a boundary of Table 5" in note
    assert close_calls("M67(4:8,1,1,1)=" + rates.format(amplitude + 1e-9)) == []


def test_the_boundary_of_the_college_footnote_is_noted_when_the_fix_makes_it_count():
    rates = "M67(4:8,1,1,1)=.2,-.21,-.1,0,.05"  # 1.05 is .875 of 1.2
    assert len(close_calls(rates, fix=["college-footnote"])) == 1
    assert close_calls(rates) == []


def test_a_group_is_named_once_however_many_intervals_tie():
    assert len(close_calls(retiring(260) + " P(:,2,1,1,1)=1130,1130,1000", given(years=[1975, 1980]))) == 1


@pytest.mark.parametrize(("groups", "last"), [(5, "A, 4 males"), (6, "In further groups"), (7, "In further groups")])
def test_five_groups_on_a_boundary_are_named_and_then_the_rest_together(groups, last):
    notes = close_calls("INRATE=42*.125", [card for race in range(groups) for card in given(race=race)])
    assert len(notes) == min(groups, 6)
    assert notes[-1].startswith(f"note: {last}")
