"""Each fix, table and threshold, against values that are worked out here and not by the kernel."""

import csv

import numpy as np
import pytest

import legacy_port
from legacy_port.programs.lbl_migration import patterns
from legacy_port.resources import GOLDEN

SYNTHETIC = "cards:lbl-migration/synthetic.deck"
TOWN = {"area": "SYNTHETIC COLLEGE TOWN", "race": "white", "year": 1975}


def run(deck=None, **options):
    return legacy_port.run("lbl-migration", deck, **options)


def only(result, name):
    return result[name][0, 0, 0, -1]


def chosen(result):
    return "-".join(patterns.NAMES[int(only(result, name)) - 1] for name in ("IPAT", "OPAT"))


@pytest.mark.parametrize(("at_35", "expected"), [(0.049, "CT-ET"), (0.05, "CT-ET"), (0.051, "LS-IX")])
def test_the_college_footnote_turns_at_seven_eighths(at_35, expected):
    """The ratio at 15-19 is 1.2, and .875 of that is 1.05."""
    assert chosen(run(set={"M67(4:8,1,1,1)": [0.2, -0.2, -0.1, 0, at_35]}, fix="college-footnote")) == expected


@pytest.mark.parametrize(
    ("sex", "imr", "omr", "slopes"),
    [
        ("MALE", 0.181, 0.121, (0.09, 0.09)),
        ("MALE", 0.18, 0.12, (0.12, 0.12)),
        ("MALE", 0.09, 0.09, (0.12, 0.12)),
        ("MALE", 0.089, 0.089, (0.15, 0.15)),
        ("FEMALE", 0.191, 0.131, (0.09, 0.09)),
        ("FEMALE", 0.19, 0.13, (0.12, 0.12)),
        ("FEMALE", 0.10, 0.10, (0.12, 0.12)),
        ("FEMALE", 0.099, 0.099, (0.15, 0.15)),
    ],
)
def test_every_bound_of_table_3(sex, imr, omr, slopes):
    cards = str(legacy_port.read_deck("cards:lbl-migration/west_virginia.deck")).replace("MALE    ", f"{sex:8}")
    sexes = 2 if sex == "FEMALE" else 1
    result = run(cards.splitlines(), set={"INRATE": imr, f"TOTP(1,{sexes},1,1)": 801548 * (1 + imr - omr)})
    assert (only(result, "SI"), only(result, "SO")) == slopes


def test_table_2s_last_rows_add_to_the_net_rate():
    assert only(run(set={"TOTP": 801548 * 1.25, "INPLUS": 0.2}), "IMR") == pytest.approx(0.45)


def test_of_tied_cohorts_the_youngest_is_highest_and_the_oldest_lowest():
    assert only(run(set={"M67(4:8,1,1,1)": [-0.2, 0.1, -0.2, 0.1, 0]}), "HL") == 56


@pytest.mark.parametrize("sign", [1, -1])
def test_retirement_migration_runs_either_way(sign):
    result = run(set={"P": np.array([32932, 22741, 30854]) + sign * np.array([1000, 600, 400])})
    assert only(result, "RRM").tolist() == pytest.approx([0, sign * 50, sign * 150, sign * 450])


def test_desk_rounding_takes_a_half_away_from_zero():
    """7.5% of 1,020 is 76.5, and 2.5% is 25.5."""
    result = run(set={"P": [32932 - 1000, 22741 - 10, 30854 - 10]}, desk_rounding=True)
    assert only(result, "RRM").tolist() == [0, -26, -77, -230]


def test_students_are_mothers_unless_the_other_reading_is_asked_for():
    women = np.array([3124, 4108, 4658, 2561, 1903, 1767, 1914, 1964])
    survival = np.array([0.9988, 0.9971, 0.9948, 0.9948, 0.9948, 0.9936, 0.9901, 0.9843])
    fertility = np.array([0.001, 0.055, 0.125, 0.115, 0.055, 0.021, 0.005, 0])
    students = np.array([0, 1200, 2160, 480, 120, 0, 0, 0])
    for fix, mothers in (((), women), ("all", women), ("student-mothers", women - students)):
        five_years_on = survival * np.array([2972, *mothers[:-1]])
        boys = 0.512 * 5 * fertility @ (mothers + five_years_on) / 2
        result = run(SYNTHETIC, fix=fix)
        assert result["BIRTHS"].sel(**TOWN, sex="male") == pytest.approx(boys)
        assert any("Students bear children" in note for note in result.notes) == (fix != "student-mothers")


def test_more_students_than_women_leave_no_mothers():
    settings = {"ST(4:7,2,1,1)": 9000, "FR(:,1,2,1,1)": [0, 0, 0, 0, 0.1, 0.1, 0.1, *[0] * 9]}
    assert run(SYNTHETIC, set=settings, fix="student-mothers")["BIRTHS"].sel(**TOWN, sex="male") == 0


def test_mended_cohorts_stop_at_zero_and_the_rest_share_one_factor():
    result = run(set={"TOTP": 300000, "ST": 0}, fix="negative-cohorts")
    survivors, inward, outward = (only(result, name)[:13] for name in ("SP", "AIP", "AOP"))
    retiring = np.array([*[0] * 9, *only(result, "RRM")])
    unstopped = survivors * (1 + only(result, "F") * inward - outward) + retiring
    assert (unstopped < 0).any()
    assert only(result, "POP")[:13] == pytest.approx(np.maximum(unstopped, 0))
    assert only(result, "POP").sum() == pytest.approx(300000)


def test_mended_plus_minus_stops_at_zero():
    """The trial is -400 and 15 x -100. To lose 7,600, all would be scaled by 4; mended, the 15 give 6,600."""
    settings = {"SP": 1000, "M67": [-0.8] + [-0.2] * 15, "TOTP": 8400, "ST": 0}
    assert only(run(set=settings, plus_minus=True), "POP").tolist() == pytest.approx([-600] + [600] * 15)
    mended = run(set=settings, plus_minus=True, fix="negative-cohorts")
    assert only(mended, "POP").tolist() == pytest.approx([0] + [560] * 15)
    assert only(mended, "FMINUS") == pytest.approx(4.4)


def test_a_target_that_only_negative_people_can_meet_has_no_mended_result():
    with pytest.raises(legacy_port.UnfinishedError, match="too many are at ages where M67 is zero"):
        run(set={"SP": 1000, "M67": [-0.8] + [0] * 15, "TOTP": 8400, "ST": 0}, plus_minus=True, fix="all")


def test_an_empty_cohort_has_its_student_adjustment_as_a_count():
    """The students go from 17,150 at ages 15-19 to 11,614 at 20-24, and the adjustment cancels that."""
    result = run(set={"SP(5,1,1,1,1)": 0})
    assert only(result, "NM")[4] == 17150 - 11614
    assert only(result, "POP")[4] == 0


def test_an_areas_total_and_error_are_over_all_its_groups():
    result = run(SYNTHETIC, set={"BASE(:,:,:,1)": 110, "ST": 0, "OBS(:,1,:,1,1)": 100, "OBS(:,1,:,2,1)": 220})
    assert result["TOTPOP"][0].tolist() == pytest.approx([64 * 110, 82420, 37860 + 41120 + 3980 + 4290])
    assert result["MAPE1"][0, 0] == pytest.approx((10 + 50) / 2)
    assert result["COMPARED"][0, 0] == 64


def test_given_column_5_as_printed_all_that_follows_from_it_matches():
    (section, _) = legacy_port.verify("lbl-migration").sections
    cells = [cell for table in section.tables for cell in table.cells if cell.cause == "follows from column 5"]
    assert len(cells) == 24
    assert [float(cell.beside) for cell in cells] == [float(cell.expected) for cell in cells]


def test_a_printed_cell_counts_once():
    (section, _) = legacy_port.verify("lbl-migration").sections
    assert sum(len(table.cells) for table in section.tables if table.evidence == "printed") == 214


def test_the_patterns_with_a_repaired_cell_are_counted_rightly():
    repaired = {(slope, pattern) for slope, pattern, _ in patterns.DAMAGE}
    rows = csv.DictReader((GOLDEN / "lbl-migration/contents.csv").read_text().splitlines())
    assert f"{len(repaired)} of the patterns" in next(rows)["reason"]


def test_the_summary_gives_the_migrants_by_age():
    text = " ".join(run(desk_rounding=True).summary().split())
    assert "there would be 801,548 people in 1975. The target is 838,760" in text
    assert "largest loss is 4,806, at ages 20-24" in text
    assert "largest gain is 9,957, at ages 25-29" in text
    assert f"0-14 {3319 + 6168 + 5766:,} 15-19 2,927" in text
    assert "65+ -2,215 all ages 37,224" in text


def test_the_summary_owns_up_to_groups_without_a_result():
    text = " ".join(run(SYNTHETIC, set="SP(1:13,1,2,1,3)=13*0", keep_going=True).summary().split())
    assert "12 race-sex groups in 4 areas" in text
    assert "left out of it: 2." in text
