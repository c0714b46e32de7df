"""The report's rules, one at a time, on the worked example and the synthetic deck."""

from itertools import permutations

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import legacy_port
from legacy_port.programs.lbl_migration import patterns

SYNTHETIC = "cards:lbl-migration/synthetic.deck"
SURVIVORS = 801548


def run(deck=None, **options):
    return legacy_port.run("lbl-migration", deck, **options)


def only(result, name):
    """A variable of the worked example's one group."""
    return result[name][0, 0, 0, -1]


def at_net_rate(sex, net):
    """A group of 10,000 survivors, whose target gives this net rate."""
    cards = ["AREA    A", f"GROUP   {sex:8}ALL", f"TARGET  1975{10000 * (1 + net):12.0f}" + f"{625:12}" * 3]
    cards += ["M67           15     -.1     -.4     -.3     -.1      0."]
    return run([*cards, *(f"SP      1975{age:4}" + f"{625:8}" * 8 for age in (0, 40))])


def chosen(rates, **options):
    result = run(set={"M67(4:8,1,1,1)": rates}, **options)
    return "-".join(patterns.NAMES[int(only(result, name)) - 1] for name in ("IPAT", "OPAT"))


def ranked(rank, amplitude):
    rates = np.full(5, -0.01)
    rates[rank // 10 - 4], rates[rank % 10 - 4] = 0, -amplitude
    return rates


def test_full_precision_stays_close_to_appendix_b():
    result = run()
    rates = [556, 913, 737, 342, -660, 2273, 782, 801, 652, 529, 420, 313, 158, -151, -240, -381]
    counts = [3325, 6168, 5759, 2927, -4814, 9961, 3603, 3346, 2611, 2490, 2060, 1361, 627, -496, -545, -1174]
    assert np.abs(np.round(only(result, "NMR") * 1e4) - rates).max() == 1
    assert np.abs(np.round(only(result, "NM")) - counts).max() <= 6
    assert only(result, "SUMNM") == pytest.approx(37212, abs=1e-9)
    assert round(only(result, "F"), 4) == 1.0987
    assert result.warnings == ()


@pytest.mark.parametrize("nudge", ["TOTP=838860", "RRF(4,1)=.23", "PATTERN(5,10,1)=.281", "M67(5,1,1,1)=-.39"])
def test_a_nudge_fails_verification(cli, nudge):
    assert cli("verify", "lbl-migration", "--set", nudge).status == 1


@pytest.mark.parametrize(
    ("sex", "inward"),
    [
        ("MALE", [10, 10, 10.5, 11, 12, 13, 14, 15, 17.5, 19, *np.arange(20.5, 31)]),
        ("FEMALE", [7, 7.5, 8, 8.5, 9.5, 10.5, 11.5, 12.5, 13.5, 14.5, 15.5, 16.5, 17.5, 18.5,
                    20, 22, 24, 26, 27.5, 29, 30.5]),
    ],
)  # fmt: skip
def test_every_row_of_table_2(sex, inward):
    found = [100 * only(at_net_rate(sex, net / 100), "IMR") for net in np.arange(-4.5, 16)]
    assert found == pytest.approx(inward)


@pytest.mark.parametrize(
    ("sex", "net", "imr", "si", "so"),
    [
        ("MALE", 0.01, 0.14, 0.12, 0.09),  # a boundary belongs to the row that it begins
        ("MALE", 0.04, 0.19, 0.09, 0.09),
        ("MALE", -0.02, 0.11, 0.12, 0.09),
        ("MALE", -0.005, 0.12, 0.12, 0.09),
        ("MALE", 0.0, 0.13, 0.12, 0.09),
        ("MALE", -0.01, 0.12, 0.12, 0.09),
        ("MALE", -0.011, 0.11, 0.12, 0.09),
        ("FEMALE", -0.04, 0.075, 0.15, 0.12),
        ("FEMALE", -0.06, 0.07, 0.15, 0.12),  # OMR is .13, which is not over .13
        ("FEMALE", -0.061, 0.07, 0.15, 0.09),
        ("FEMALE", 0.005, 0.105, 0.12, 0.12),  # OMR is .10, which is not under .10
        ("FEMALE", 0.006, 0.105, 0.12, 0.15),
        ("FEMALE", 0.09, 0.20, 0.09, 0.12),
        ("FEMALE", 0.15, 0.29, 0.09, 0.09),  # the last row is "over 15%"
    ],
)
def test_boundaries_of_tables_2_and_3(sex, net, imr, si, so):
    result = at_net_rate(sex, net)
    assert [only(result, name) for name in ("IMR", "SI", "SO")] == [imr, si, so]


def test_table_5_has_every_rank_pattern():
    expected = {4: "CS-ET", 5: "ES-LS", 6: "IT-LS", 7: "LS-ES", 8: "LS-IT", 54: "IT-LS", 78: "IT-LS", 84: "LS-ES"}
    for high, low in permutations(range(4, 9), 2):
        rank = 10 * high + low
        assert chosen(ranked(rank, 0.1)) == expected.get(rank, expected[high]), rank


@pytest.mark.parametrize(
    ("rank", "boundary", "below", "from_there"),
    [
        (46, 0.30, "CS-ET", "CT-ET"),
        (46, 0.65, "CT-ET", "CX-IX"),
        (57, 0.20, "ES-LS", "ET-LT"),
        (57, 0.60, "ET-LT", "EX-LT"),
        (64, 0.35, "IT-LS", "IX-LS"),
        (75, 0.20, "LS-ES", "LT-ET"),
        (75, 0.60, "LT-ET", "LX-ET"),
        (85, 0.30, "LS-IT", "LS-IX"),
    ],
)
def test_amplitudes_of_table_5(rank, boundary, below, from_there):
    assert chosen(ranked(rank, boundary - 0.001)) == below
    assert chosen(ranked(rank, boundary)) == from_there


def test_the_college_footnote_acts_only_when_mended():
    symmetrical, college = [-0.05, -0.4, -0.3, -0.1, -0.06], [0.4, 0.3, 0.0, -0.1, 0.0]
    assert chosen(symmetrical) == chosen(college) == chosen(college, fix="college-footnote") == "CT-ET"
    assert chosen(symmetrical, fix="college-footnote") == "LS-IX"


def test_slope_scaling_follows_the_printed_equations():
    result = run(fix="slope-scaling")
    assert only(result, "AIP")[8] == only(result, "AOP")[8] == pytest.approx(0.09)


@pytest.mark.parametrize("oldest", [31000, 30854], ids=["mixed", "zero"])
def test_no_retirement_adjustment_without_one_sign(oldest):
    assert not only(run(set={"P(3,1,1,1,1)": oldest}), "RRM").any()


def test_females_retire_by_their_own_column_of_table_6():
    result = run(SYNTHETIC)
    where = {"area": "SYNTHETIC COAST", "race": "white", "sex": "female", "year": 1975}
    shares = result["RRM"].sel(**where) / result["TOTRM"].sel(**where)
    assert shares.tolist() == pytest.approx([0.025, 0.07, 0.17, 0.325])


def test_the_student_adjustment_cancels_the_implied_migration():
    def from_patterns(result):
        return (only(result, "SP")[:13] * (1 + only(result, "RIP") - only(result, "AOP")))[3:8]

    faulty, mended = run(), run(fix="first-students")
    assert only(faulty, "POP")[3:8] - from_patterns(faulty) == pytest.approx([17150, 0, 0, 0, 0], abs=1e-8)
    assert only(mended, "POP")[3:8] == pytest.approx(from_patterns(mended))


def test_what_the_report_does_on_purpose_is_not_mended_by_fix_all():
    np.testing.assert_array_equal(run(fix="all")["NM"], run()["NM"])


def test_a_military_area_loses_its_armed_forces_and_takes_the_females_rates():
    result = run(SYNTHETIC, set={"BASE(5,1,1,2)": 4000})
    fort = {"area": "SYNTHETIC FORT", "race": "white"}
    assert result["POP"].sel(**fort, sex="male", year=1970, age=20) == 4000 - 2400
    males, females = result["M67"].sel(**fort, year=1975)
    assert males.tolist() == females.tolist()
    males, females = result["M67"].sel(area="SYNTHETIC COAST", race="white", year=1975)
    assert males.tolist() != females.tolist()


def test_survivors_and_births_from_rates():
    settings = {"BASE(:,:,1,1)": 1000, "SR(:,:,:,1,1)": 0.9, "FR(:,:,2,1,1)": 0.05, "BOYS": 0.52, "ST": 0}
    result = run(SYNTHETIC, set=settings)
    males, females = result["SP"].sel(area="SYNTHETIC COLLEGE TOWN", race="white", year=1975)
    births = 5 * 8 * 0.05 * (1000 + 900) / 2
    assert males.tolist() == pytest.approx([0.9 * 0.52 * births, *[900] * 14, 1800])
    assert females[0] == pytest.approx(0.9 * 0.48 * births)


def test_given_births_and_survivors_go_before_rates():
    result = run(SYNTHETIC, set={"BIRTHS(1,1,1,1)": 1000, "SP(1,1,2,1,1)": 777})
    assert result["SP"][0, 0, :, 0, 0].tolist() == [980, 777]


def test_the_second_interval_starts_from_the_first():
    result = run(SYNTHETIC, set={"SR(:,2,:,:,:)": 0.95})
    np.testing.assert_allclose(result["SP"].sel(year=1980)[..., 1:15], 0.95 * result["POP"].sel(year=1975)[..., :14])
    np.testing.assert_array_equal(*(result["IPAT"].sel(year=year) for year in (1975, 1980)))
    np.testing.assert_allclose(result["POP"][:, :, :, 1:].sum(axis=-1), result["TOTP"])


def test_the_second_interval_scales_the_same_patterns():
    result = run(SYNTHETIC)
    coal = {"area": "SYNTHETIC COAL COUNTY", "race": "white", "sex": "male"}
    assert result["IMR"].sel(**coal, year=1975) < 0.18 < result["IMR"].sel(**coal, year=1980)  # across Table 3's bound
    for name in ("SI", "SO", "IP", "OP"):
        np.testing.assert_array_equal(*(result[name].sel(year=year) for year in (1975, 1980)), err_msg=name)
    assert result["AIP"].sel(**coal, year=1980, age=40) == pytest.approx(result["IMR"].sel(**coal, year=1980))


def test_a_group_that_starts_afresh_finds_its_own_slopes():
    settings = {"SP(1:13,1,1,1,3)": 0, "SP(:,2,1,1,3)": 3000, "TOTP(2,1,1,3)": 48000, "P(:,2,1,1,3)": 3000}
    result = run(SYNTHETIC, set=settings, keep_going=True)
    first, second = result["SI"].sel(area="SYNTHETIC COAST", race="white", sex="male")
    assert np.isnan(first)
    assert second == 0.12


def test_rates_over_65_are_kept_when_there_are_no_estimates():
    result = run(SYNTHETIC)
    first, second = result["RMR"].sel(area="SYNTHETIC COAST", race="white", sex="male")
    np.testing.assert_allclose(second, first)
    assert any("last interval's rates are kept for SYNTHETIC COAST" in note for note in result.notes)


PEOPLE = st.one_of(st.just(0), st.integers(1, 30), st.integers(1, 10**7))
INPUTS = st.fixed_dictionaries(
    {
        "SP": st.tuples(st.lists(PEOPLE, min_size=16, max_size=16), st.sampled_from([0, 0, 0, 12, 13])).map(
            lambda drawn: [0] * drawn[1] + drawn[0][drawn[1] :]
        ),
        "P": st.lists(PEOPLE, min_size=3, max_size=3),
        "ST(4:7,1,1,1)": st.lists(PEOPLE, min_size=4, max_size=4),
        "M67": st.lists(st.integers(-99, 300).map(lambda n: n / 100), min_size=16, max_size=16),
    }
)


@pytest.mark.parametrize("options", [{}, {"fix": "slope-scaling,college-footnote"}, {"plus_minus": True}], ids=str)
@given(inputs=INPUTS, under_65=PEOPLE)
def test_full_precision_hits_the_target_for_any_input(options, inputs, under_65):
    target = under_65 + sum(inputs["P"])
    movable = np.multiply(inputs["SP"], inputs["M67"]) if "plus_minus" in options else inputs["SP"][:13]
    try:
        result = run(set=inputs | {"TOTP": target}, **options)
    except legacy_port.UnfinishedError:
        assert not any(movable)
        return
    assert only(result, "NM").sum() == pytest.approx(target - sum(inputs["SP"]), abs=1e-6, rel=1e-12)
    assert only(result, "POP").sum() == pytest.approx(target, abs=1e-6, rel=1e-12)


@pytest.mark.parametrize("fix", ["all", "all,first-students"])
@given(inputs=INPUTS, under_65=PEOPLE)
def test_mended_it_hits_the_target_with_no_negative_cohort(fix, inputs, under_65):
    assume(any(inputs["SP"][:13]))
    assume(inputs["SP"][3] or "first-students" in fix)  # or nothing can remove students who outnumber the target
    target = under_65 + sum(inputs["P"])
    result = run(set=inputs | {"TOTP": target}, fix=fix)
    assert only(result, "POP").min() >= 0
    assert only(result, "POP").sum() == pytest.approx(target, abs=1e-6, rel=1e-12)


@pytest.mark.parametrize("options", [{}, {"plus_minus": True}, {"desk_rounding": True}, {"fix": "all"}], ids=str)
def test_jitted_gives_the_same_bits_on_every_path(options):
    plain, jitted = (run(SYNTHETIC, set={"TOTP(1,1,1,4)": 2500}, jit=jit, **options) for jit in (False, True))
    for name in plain:
        np.testing.assert_array_equal(plain[name], jitted[name], err_msg=name)


def test_a_negative_cohort_is_reported():
    warnings = run(set={"TOTP": 300000}).warnings
    assert any("POP is negative at ages 20-24, 25-29" in w and "--fix negative-cohorts" in w for w in warnings)
    assert any("far from the 801,548 who survive" in w for w in warnings)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"P": [32.4, 22.2, 29.7]}, "P is 84 over 65, far from the 86,527 who survive; the unit is persons"),
        ({"ST(4,1,1,1)": 171500}, "ages 15-19: ST is more than the SP five years older"),
    ],
)
def test_a_slip_in_the_old_or_the_students_is_reported(settings, message):
    assert any(message in warning for warning in run(set=settings).warnings)


def test_plus_minus_stretches_gains_and_compresses_losses():
    settings = {"SP": 1000, "M67": [0.2] * 8 + [-0.1] * 8, "TOTP": 16700, "ST": 0}
    result = run(set=settings, plus_minus=True)  # halved, they give 800 in and 400 out, and 700 net are wanted
    assert (only(result, "FPLUS"), only(result, "FMINUS")) == pytest.approx((1.25, 0.75))
    assert only(result, "NMR").tolist() == pytest.approx([0.125] * 8 + [-0.0375] * 8)
    assert result.warnings == ()
    (warning,) = run(set=settings | {"TOTP": 18200}, plus_minus=True).warnings
    assert "breaks down: FMINUS is -0.5000, so the negative rates change sign" in warning


def test_table_8_measures_both_methods_whichever_is_run():
    first, second = run(SYNTHETIC), run(SYNTHETIC, plus_minus=True)
    for name in ("MAPE1", "MAPE2", "MAPE3"):
        np.testing.assert_array_equal(first[name], second[name])
    exact = run(SYNTHETIC, set={"OBS(:,2,:,:,1)": second["POP"][0, :, :, 1].T})
    assert exact["MAPE2"][0, 1] == 0 < exact["MAPE3"][0, 1]


def test_the_error_is_the_reports_for_wyoming_and_skips_empty_cohorts():
    result = run(set={"BASE": 85, "ST": 0, "OBS(:,1,1,1,1)": [0] * 14 + [59, 0]})
    assert round(result["MAPE1"].sel(area="WEST VIRGINIA", year=1970), 2) == 44.07
    assert result["COMPARED"][0, 0] == 1
    assert any("left out for that: 15" in note for note in result.notes)


def test_a_method_that_cannot_be_measured_is_named():
    assert any("MAPE2 is lacking" in note for note in run(set={"OBS(:,2,1,1,1)": 50000}).notes)


def test_an_empty_cohort_has_no_rate_and_keeps_its_estimate():
    result = run(set={"SP(15,1,1,1,1)": 0})
    assert only(result, "POP")[14] == 22196
    assert np.isnan(only(result, "NMR")[14])
    assert any("no survivors at ages 70-74" in warning for warning in result.warnings)


def test_an_empty_group_stays_empty():
    result = run(set={"SP": 0, "P": 0, "TOTP": 0, "ST": 0})
    assert not only(result, "POP").any()
    assert any("no survivors at any age" in warning for warning in result.warnings)


def test_flat_past_rates_are_reported():
    assert any("M67 is the same at all ages" in warning for warning in run(set={"M67": 0}).warnings)
    with pytest.raises(legacy_port.UnfinishedError, match="M67 is zero or missing wherever there are survivors"):
        run(set={"M67": 0}, plus_minus=True)


def test_a_group_with_no_solution_leaves_the_others_standing(cli):
    nobody = ["--set", "SP(1:13,1,2,1,3)=13*0"]
    ran = cli("run", "lbl-migration", SYNTHETIC, *nobody)
    assert ran.status == 3
    assert "COAST, white females, 1970-1975: no result: no rates can make" in ran.err
    assert "COAST, white females, 1975-1980: no result: they have no result for the interval before" in ran.err
    assert "COAST, white males, 1975-1980: no result: their mothers have" in ran.err
    assert ran.out.count("NO RESULT") == 3
    assert ran.out.count("PATTERNS") == 21
    assert cli("run", "lbl-migration", SYNTHETIC, *nobody, "--keep-going").status == 0


def test_table_1_falls_by_its_slope_after_35():
    for rows, slope in zip(patterns.TABLE_1, (0.09, 0.12, 0.15), strict=True):
        np.testing.assert_allclose(np.log10(rows[:, 7:-1] / rows[:, 8:]), slope, atol=0.003)  # 3 digits


def test_a_later_peak_has_fewer_migrants_at_15_in_every_slope():
    college, early, intermediate, late = patterns.TABLE_1[:, ::3, 3].T
    assert ((college > early) & (early > intermediate) & (intermediate > late)).all()


def test_the_college_estimates_follow_their_stated_rule():
    flat, middle, steep = patterns.TABLE_1[:, :3]
    share = (middle[:, 4] - steep[:, 4]) / (flat[:, 4] - steep[:, 4])
    assert middle[:, 3].tolist() == np.round(steep[:, 3] + share * (flat[:, 3] - steep[:, 3]), 3).tolist()


COLLEGE = {"M67(4:8,1,1,1)": [0.3, 0.2, -0.1, 0, 0], "TOTP": SURVIVORS}


def test_a_lost_cell_is_owned_up_to():
    result = run(set=COLLEGE)
    (warning,) = result.warnings
    assert "lost in the scan and estimated: CT slope 0.12 ages 15-19 (0.471)" in warning
    assert any("restored" in note and "ET slope 0.09 ages 30-34" in note for note in result.notes)
    assert only(result, "LOST") == 2
    assert "LOST OR DOUBTFUL IN THE SCAN OF TABLE 1: 2" in result.printout


def test_a_lost_cell_can_be_supplied(tmp_path):
    file = tmp_path / "from paper.csv"
    file.write_text(f"slope,pattern,{','.join(f'age_{age}' for age in range(0, 65, 5))}\n.12,ct,,,,.48{',' * 9}\n")
    deck = [*legacy_port.read_deck("cards:lbl-migration/west_virginia.deck"), "PATTERN CT  .12" + ".48".rjust(20)]
    for result in (
        run(set=COLLEGE, patterns=file),
        run(deck, set=COLLEGE),
        run(set=COLLEGE | {"PATTERN(4,2,2)": 0.48}),
    ):
        assert only(result, "IP")[2:5].tolist() == [0.144, 0.48, 0.377]
        assert result.warnings == ()
        assert only(result, "LOST") == 1
