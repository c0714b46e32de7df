"""What is said of Berkeley's results, on groups of 1,000 survivors at each age."""

import re

import pytest

from legacy_port.programs.lbl_migration import patterns
from tests.programs.lbl_migration.lbl_decks import given, heading, series, target, told

MEN = given()
FIRST = "A, white males, 1970-1975"
BY_BIRTHS = [*heading(), target(1975, births=2000), *series("SP", ["", *[1000] * 15], 1975), *series("SR", 0.5)]


def about(words, cards=MEN, setting="", **options):
    return [line for line in told(cards, setting, **options) if words in line]


@pytest.mark.parametrize(
    ("cards", "wrong", "right", "words"),
    [
        (MEN, "TOTP=32001", "TOTP=32000", "far from the 16,000 who survive, a net migration of 100%"),
        (MEN, "TOTP=7999", "TOTP=8000", "far from the 16,000 who survive, a net migration of -50%"),
        (MEN, "P=2000,2000,2001", "P=3*2000", "P is 6,001 over 65, far from the 3,000 who survive"),
        (MEN, "P=500,500,499", "P=3*500", "P is 1,499 over 65, far from the 3,000 who survive"),
        (MEN, "P=3*9000 TOTP=32000", "P=3*9000 TOTP=32001", "over 65, far from"),  # the target's warning says it
        (MEN, "SP(14:16,1,1,1,1)=1,0,0", "SP(14:16,1,1,1,1)=3*0", "over 65, far from"),
        (MEN, "M67(4:8,1,1,1)=5*.1", "M67(4:8,1,1,1)=4*.1,.101", "M67 is the same at all ages"),
        (MEN, "M67=16*0", "M67=16*0 SP=16*0 P=3*0 TOTP=0", "M67 is the same at all ages"),
        (MEN, "SP(2:3,1,1,1,1)=2*0", "SP(2:3,1,1,1,1)=0,1", "no survivors at ages 5-9, 10-14,"),
        (MEN, "SP=16*0 P=3*0 TOTP=0", "SP=16*0", "no survivors at any age"),  # the other has no result
        # The survivors aged 0-4 are half of the births.
        (BY_BIRTHS, "BIRTHS=6002", "BIRTHS=6000", "births leave 3,001 survivors aged 0-4, beside 1,000 aged 5-9"),
        (BY_BIRTHS, "BIRTHS=600 SP(2,1,1,1,1)=901", "BIRTHS=600 SP(2,1,1,1,1)=900", "births leave 300"),
        (BY_BIRTHS, "BIRTHS=402 SP(2,1,1,1,1)=1", "BIRTHS=400 SP(2,1,1,1,1)=1", "births leave"),
        (BY_BIRTHS, "BIRTHS=10", "BIRTHS=10 TOTP=40000", "births leave"),
        (MEN, "SP(1,1,1,1,1)=5 BIRTHS=10", "SP(1,1,1,1,1)=5", "births leave"),
        # A tenth of the target is 1,608.
        (
            MEN,
            "CONTROL=17689",
            "CONTROL=17687",
            "the control total of 17,689 multiplies every cohort by 1.1",
        ),
        (MEN, "CONTROL=14471", "CONTROL=14473", "multiplies every cohort by"),
        (MEN, "CONTROL=16080 SP=16*0", "SP=16*0", "the control total of 16,080 is not applied"),
        (MEN, "OBS(:,2,1,1,1)=0,-1,14*1000", "OBS(:,2,1,1,1)=2*.5,14*1000", "left out for that: 2"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_remark_begins_just_past_its_edge(cards, wrong, right, words):
    assert len(about(words, cards, wrong)) == 1
    with_any_figures = re.sub(r"\d[\d,.]*", r"[\\d,.]+", words)
    assert not re.search(with_any_figures, "\n".join(told(cards, right)))


def test_past_rates_that_say_nothing_are_reported_for_the_first_interval_only():
    (warning,) = about("M67 is the same", given(years=[1975, 1980]), "M67=16*0")
    assert FIRST in warning


LEVEL = "PATTERN=468*.1 INRATE=42*.1 RRF=8*0 P=3*1000"
"""A tenth of each age under 65 come, as at ages 40-44."""


@pytest.mark.parametrize(("old", "said"), [(2300, []), (2430, ["F is -0.1000"])])
def test_in_migration_is_negative_when_the_old_gain_more_than_all_the_young_who_would_come(old, said):
    # The net rate is 0, so 1,300 under 65 would come and 1,300 leave. F is 1 less the old's gain over 1,300.
    found = about("negative in-migration", setting=f"{LEVEL} TOTP=16000 P(1,1,1,1,1)={old - 0.01}")
    assert [line.split(": ")[2].partition(";")[0] for line in found] == said


@pytest.mark.parametrize(
    ("rates", "total", "said"),
    [
        ("8*.2,8*-.2", 17600, []),  # the trial moves 800 each way, so a gain of 1,600 takes FMINUS to 0
        ("8*.2,8*-.2", 18400, ["FMINUS is -0.5000, so the negative rates change sign"]),
        ("8*.2,8*-.2", 13600, ["FPLUS is -0.5000, so the positive rates change sign"]),
        ("8*.2,8*0", 18400, []),  # there is no negative rate
        ("8*0,8*-.2", 13600, []),
        (".001,15*0", 15999, ["FPLUS is -2.0000, so the positive rates change sign"]),  # half a migrant becomes -1
        ("-.001,15*0", 16001, ["FMINUS is -2.0000, so the negative rates change sign"]),
    ],
)
def test_plus_minus_breaks_down_when_a_factor_that_is_used_is_negative(rates, total, said):
    found = about("breaks down", setting=f"M67={rates} TOTP={total}", plus_minus=True)
    assert [line.rpartition(": ")[2] for line in found] == said


def test_plus_minus_says_what_it_assumes_and_nothing_of_the_patterns():
    assert told(MEN, plus_minus=True) == [
        "note: The report gives no Plus-Minus formulas; M67 is taken to five years by HALF=0.5."
    ]


def test_a_cohort_is_negative_once_it_is_more_than_a_millionth_below_zero():
    # Ages 0-4 alone move, so they bear the whole loss.
    def negative(total):
        return about("POP is negative", setting=f"M67=-.2,15*0 TOTP={total}", plus_minus=True)

    assert negative(14999.9999991) == []
    assert len(negative(14999.9999989)) == 1
    assert negative(14750) == [
        f"warning: {FIRST}: POP is negative at ages 0-4, down to -250 persons; --fix negative-cohorts stops at zero"
    ]


def test_the_fix_for_negative_cohorts_is_not_advised_when_it_is_on():
    (warning,) = about("POP is negative", setting="P(1,1,1,1,1)=-5", fix=["negative-cohorts"])
    assert warning.endswith("at ages 65-69, down to -5 persons")


def test_the_old_peoples_rates_that_are_carried_on_are_noted_by_the_first_group_and_a_count():
    def later(sex):
        return [*given(sex), target(1980, older=("", "", "")), *series("SP", 1000, 1980)]

    said = "note: With no estimates over 65, the last interval's rates are kept for A, white males, 1975-1980"
    assert about("are kept", later("MALE")) == [f"{said}."]
    assert about("are kept", [*later("MALE"), *later("FEMALE")]) == [f"{said} (and 1 more)."]
    assert about("are kept", later("MALE"), "SP(:,2,1,1,1)=16*0") == []  # it has no result


def test_the_share_of_boys_and_student_mothers_are_noted_only_where_births_come_from_rates():
    rates = [*series("BASE", 1000), *series("SR", 0.8), "FR            10" + "    .063" * 8]
    women = [*heading("FEMALE"), target(1975), *rates]
    assert len(about("BOYS=0.512", women)) == 1
    assert about("BOYS", women, "BIRTHS(1,2,1,1)=1000") == []
    assert about("BOYS", MEN) == []
    students = "ST(5,2,1,1)=100"
    assert len(about("Students bear", women, students)) == 1
    assert about("Students bear", women) == []
    assert about("Students bear", women, f"{students} BIRTHS(1,2,1,1)=1000") == []
    assert about("Students bear", women, students, fix=["student-mothers"]) == []


def damaged(rates, inward, setting="", cards=MEN):
    """What is said of Table 1. The net rate is .005, so the rate of out-migration is that much below ``inward``."""
    return about("Table 1", cards, f"M67(4:8,1,1,1)={rates} INRATE=42*{inward} {setting}")


def test_the_damaged_cells_of_the_two_patterns_that_are_used_are_named_by_kind():
    # A short college peak takes the patterns CS and ET, and rates near .1 take the slope .12.
    assert damaged(".1,0,0,0,-.1", 0.1) == [
        f"warning: {FIRST} use cells of Table 1 that {patterns.ESTIMATED}: CS slope 0.12 ages 15-19 (0.357). "
        "--patterns replaces them.",
        f"warning: {FIRST} use cells of Table 1 that {patterns.DOUBTFUL}: ET slope 0.12 ages 15-19 (0.175). "
        "--patterns replaces them.",
    ]
    assert damaged(".1,0,0,0,-.1", 0.1, "PATTERN(4,1,2)=.35 PATTERN(4,5,2)=.17") == []


def test_every_doubtful_cell_is_named_however_many():
    # With the slope .12, the men take IT and LS, and the women's two races ES and LS, and ET and LT.
    cards = [*MEN, *given("FEMALE"), *given("FEMALE", "OTHER")]
    women = "M67(4:8,2,1,1)=0,.05,0,0,-.05 M67(4:8,2,2,1)=0,.2,0,0,-.2"
    (warning,) = damaged("0,0,.1,0,-.1", 0.11, women, cards)
    assert re.findall(r"(\w\w) slope 0.12", warning) == ["ES", "ET", "IT", "LS", "LT"]


def test_more_than_four_restored_cells_are_cut_to_three_and_a_count():
    # With the slope .15, CS has two restored cells and ET two. The women's early peak adds the three of ES.
    (four,) = damaged(".1,0,0,0,-.1", 0.05)
    assert four.startswith("note: ")
    assert four.count("slope 0.15") == 4
    assert "others" not in four
    women = "M67(4:8,2,1,1)=0,.05,0,0,-.05 PATTERN(6:7,4,3)=2*.1"  # two of which are replaced
    (five,) = damaged(".1,0,0,0,-.1", 0.05, women, [*MEN, *given("FEMALE")])
    assert five.count("slope 0.15") == 3
    assert ", and 2 others." in five


MENDED_PLUS_MINUS = {"plus_minus": True, "fix": ["negative-cohorts"]}


def reasons(setting, cards=MEN, **options):
    return [line.partition("no result: ")[2] for line in about("no result: ", cards, setting, **options)]


@pytest.mark.parametrize(
    ("setting", "options", "reason"),
    [
        ("SP(1:13,1,1,1,1)=13*0", {}, "3,000 survivors into the target of 16,080, since too few are under 65"),
        ("TOTP=3000", {"fix": ["negative-cohorts"]}, "since those over 65 and the students are more"),
        ("SP=16*0", {"plus_minus": True}, "0 survivors into the target of 16,080, since there are none"),
        ("M67=16*0", {"plus_minus": True}, "since M67 is zero or missing wherever there are survivors"),
        ("M67=.1,15*0 SP(1,1,1,1,1)=0", {"plus_minus": True}, "since M67 is zero or missing wherever"),
        ("M67=-.2,15*0 TOTP=9000", MENDED_PLUS_MINUS, "too many are at ages where"),
        ("M67=-.2,15*0 TOTP=9000 SP(2,1,1,1,1)=0", MENDED_PLUS_MINUS, "too many are at ages where M67 is zero"),
        ("SP=16*1e308", {}, "an input is missing, or too large to compute with"),
    ],
)
def test_a_group_without_a_result_is_told_why(setting, options, reason):
    (found,) = reasons(setting, **options)
    assert reason in found


def test_a_missing_past_rate_is_the_reason_for_no_result():
    cards = [card for card in MEN if not card.startswith("M67")]
    assert reasons("M67(4:7,1,1,1)=4*.1", cards) == ["an input is missing, or too large to compute with"]


def test_plus_minus_has_no_result_with_a_rate_missing_at_any_age():
    cards = [card for card in MEN if not card.startswith("M67")]
    (reason,) = reasons("M67(1:15,1,1,1)=15*.1", cards, plus_minus=True)
    assert "since M67 is zero or missing" in reason


def test_missing_survivors_in_the_first_interval_are_not_put_down_to_an_interval_before():
    assert reasons("", [*heading(), target(1975)]) == ["an input is missing, or too large to compute with"]


def test_an_interval_with_its_own_survivors_has_its_own_reason():
    _, second = reasons("SP=32*0", given(years=[1975, 1980]))
    assert "since too few are under 65" in second


def test_boys_have_no_mothers_to_be_born_to_though_the_women_start_afresh():
    women = [*given("FEMALE", years=[1975, 1980]), "FR            10" + "    .063" * 8]
    men, _ = reasons("SP(:,1,2,1,1)=16*0", [*MEN, target(1980), *series("SR", 0.8), *women])
    assert men.startswith("their mothers have no result for the interval before")


def test_a_later_interval_has_no_result_if_the_group_or_its_mothers_had_none_before():
    rates = [target(1980), *series("SR", 0.8)]
    cards = [*MEN, *rates, *given("FEMALE"), *rates, "FR            10" + "    .063" * 8]
    men, _, women = reasons("SP(:,1,2,1,1)=16*0", cards)
    assert men.startswith("their mothers have no result for the interval before")
    assert women.startswith("they have no result for the interval before")


@pytest.mark.parametrize(("groups", "more"), [(20, []), (21, ["1 more have no result; the printout marks each"])])
def test_twenty_groups_without_a_result_are_named_and_the_rest_counted(groups, more):
    cards = [card for race in range(groups) for card in given(race=race)]
    said = told(cards, f"SP={16 * groups}*0", plus_minus=True)
    assert len([line for line in said if "no result: " in line]) == 20
    assert [line for line in said if "more have" in line] == more


def test_a_gap_in_table_8_is_put_down_to_the_method_that_has_no_result():
    observed = series("OBS", 1000, 1975)
    assert about("is lacking", [*MEN, *observed]) == []
    (note,) = about("is lacking", [*MEN, *observed], "M67=16*0")
    assert note.startswith("note: MAPE2 is lacking in 1 of the areas")
    without_old = [*heading(), target(1975, older=("", "", "")), *series("SP", 1000, 1975), *observed]
    (note,) = about("is lacking", without_old, plus_minus=True)
    assert note.startswith("note: MAPE3 is lacking in 1 of the areas")


def test_an_area_without_observed_figures_leaves_no_gap_in_table_8():
    assert about("is lacking", [*MEN, *series("OBS", 1000, 1975), "AREA    B", *MEN]) == []


def test_the_base_year_leaves_no_gap_in_table_8():
    assert about("is lacking", [*MEN, *series("BASE", 1000), *series("OBS", 1000, 1970)]) == []
