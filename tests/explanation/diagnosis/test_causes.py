"""Each kind of cause is found, in every program. Their output is a real run with the change in it."""

import pytest

import legacy_port
from legacy_port.programs import REGISTRY, get_program
from legacy_port.resources import CARDS

pytestmark = pytest.mark.filterwarnings("ignore::legacy_port.LegacyPortWarning")

SETTINGS = {
    "scimp": "N15=0.48",
    "task9aa": "BETA2=0.097",
    "lbl-migration": "TOTP(1,1,1,1)=752418",  # so large a change that another pattern is chosen
    "pnw-demographic": "MDT=3",
    "tn-employment": "AG4(1)=832",
    "tn-population-1970": "XMLF1(3,1)=1900",  # the rate of 1970 stops at its cap on the way
    "tn-population-1980": "AGE4(2,1)=0.05313",  # it was 0
    "tn-population-accumulation": "XLF(2,1,1,1)=594",
    "tn-industry-combination": "A(4,1,1)=50 --set A(5,1,1)=776",  # one input reaches only one figure, so two swap
    "tn-industry-projection": "EMP2(3,1,2)=777",
    "tn-industry-accumulation": "EMP(1,1,1,1)=4680",
    "tn-occupation-projection": "AOCC3(1,2,3)=0.125",
    "tn-occupation-accumulation": "OCC3(1,1,2)=1525",
}


def options(diagnosis):
    return [" ".join(cause["options"]) for cause in diagnosis.causes]


def printout(tmp_path, program, deck=None, **how):
    path = tmp_path / "theirs.txt"
    path.write_text(legacy_port.run(program, deck, **how).printout)
    return path


def repunched(program, old, new):
    text = (CARDS / get_program(program).study).read_text()
    assert text.count(old) == 1
    return legacy_port.Deck(text.replace(old, new))


@pytest.mark.parametrize("program", REGISTRY)
def test_one_changed_input(program):
    diagnosis = legacy_port.diagnose(program, legacy_port.run(program, set=SETTINGS[program].split(" --set ")))
    assert options(diagnosis)[0] == f"--set {SETTINGS[program]}"
    assert {cause["differing"] for cause in diagnosis.causes} == {0}


def test_the_first_difference_is_where_the_change_first_acts(tmp_path):
    diagnosis = legacy_port.diagnose("scimp", printout(tmp_path, "scimp", set="N15=.48"))
    first = diagnosis.first_difference
    assert first["variable"] == "SEMS"
    assert first["at"] == {"year": 3}
    assert first["text"] == "171."
    assert first["ours"] == pytest.approx(0.47 * (116 - 20.5) + 0.81 * (247 - 100) + 0.05 * (20.5 + 100))
    operands = {each["variable"]: (each["ours"], each["theirs"]) for each in first["operands"]}
    assert operands["OEMP"] == (116, 116)
    assert operands["N15"] == (0.47, None)
    assert options(diagnosis) == ["--set N15=0.48"]
    low, high = diagnosis.causes[0]["change"]["bounds"]
    assert 0.479 < low <= 0.48 <= high < 0.481


@pytest.mark.parametrize(
    ("program", "how", "expected"),
    [
        ("task9aa", {"fix": "oldest-survivors"}, "--fix oldest-survivors"),
        ("task9aa", {"fix": "all"}, "--fix all"),
        ("task9aa", {"fix": "oldest-survivors,turnover-age"}, "--fix turnover-age --fix oldest-survivors"),
        ("tn-population-1980", {"machine": "modern"}, "--machine modern"),
        ("tn-population-1980", {"fix": "all", "set": "RM1(5)=.56"}, "--fix all --set RM1(5)=0.56"),
        ("lbl-migration", {"desk_rounding": True}, "--desk-rounding"),
        ("tn-population-1970", {"machine": "modern", "set": "FPF(5)=.091"}, "--machine modern --set FPF(5)=0.091"),
        (
            "lbl-migration",
            {"fix": "slope-scaling", "set": "TOTP=84e4"},
            "--fix slope-scaling --set TOTP(1,1,1,1)=840000",
        ),
    ],
)
def test_switches(program, how, expected):
    assert options(legacy_port.diagnose(program, legacy_port.run(program, **how)))[0] == expected


def test_the_options_keep_the_users_own_and_drop_a_fix_that_they_did_not_make():
    theirs = legacy_port.run("lbl-migration", set={"TOTP": 840000})
    diagnosis = legacy_port.diagnose("lbl-migration", theirs, set={"TOTP": 840000}, fix="slope-scaling")
    assert options(diagnosis) == ["--set TOTP(1,1,1,1)=840000"]
    assert diagnosis.causes[0]["switched_off"] == ["slope-scaling"]


@pytest.mark.parametrize(
    ("program", "old", "new", "columns", "words"),
    [
        ("lbl-migration", "   41767", "   41776", [73, 80], "two digits swapped"),
        ("lbl-migration", "   41767", "   47767", [73, 80], "a wrong digit"),
        ("tn-employment", "534   865", "534  865 ", [4, 9], "shifted a column to the left"),
        ("lbl-migration", "   46080   41767", "   41767   46080", [65, 80], "two neighbouring fields swapped"),
        ("scimp", "V 111  0 20  1 1    480.", "V 111  0 20  1 1    840.", [17, 24], "each of EMG(0) to EMG(20)"),
        ("tn-employment", "  2896  3297", "   2896 3297", [40, 46], "to the right, into the next"),
    ],
)
def test_a_mispunch(program, old, new, columns, words):
    deck = repunched(program, old, new)
    change = legacy_port.diagnose(program, legacy_port.run(program, deck)).causes[0]["change"]
    assert change["kind"] == "mispunch"
    assert words in change["description"]
    first, last = change["columns"]
    assert deck[change["card"] - 1].ljust(80)[first - 1 : last] == change["punched"]
    assert [first, last] == columns


def test_an_array_that_is_scaled():
    theirs = legacy_port.run("lbl-migration", set={"ST(4,1,1,1)": [17150 * 1.5, 11614 * 1.5]})
    assert "1.5 times ours" in legacy_port.diagnose("lbl-migration", theirs).causes[0]["change"]["description"]


@pytest.mark.parametrize("setting", ["EE1(1)=9900", "RM1(3)=0.6"])
def test_a_change_that_makes_the_search_take_another_factor(tmp_path, setting):
    program = "tn-population-1970"
    assert legacy_port.run(program, set=setting)["X"].sum() != legacy_port.run(program)["X"].sum()
    assert options(legacy_port.diagnose(program, printout(tmp_path, program, set=setting)))[0] == f"--set {setting}"


def test_causes_that_fit_equally_are_all_listed():
    """Any of the twelve counties could have added 270 to the state's total. In one, two digits change places."""
    program = "tn-occupation-accumulation"
    diagnosis = legacy_port.diagnose(program, legacy_port.run(program, set=SETTINGS[program]))
    assert len(diagnosis.causes) == 12
    assert "two digits swapped" in diagnosis.causes[0]["change"]["description"]
    assert "cannot tell these causes apart" in repr(diagnosis)


def test_two_changes_have_no_culprit():
    theirs = legacy_port.run("tn-employment", set=["COE(9,1)=3555", "AG1=1804"])
    diagnosis = legacy_port.diagnose("tn-employment", theirs)
    assert diagnosis.causes == []
    assert diagnosis.first_difference
    assert "no cause was found" in repr(diagnosis)


def test_a_value_that_is_fitted_to_one_figure_is_no_cause(tmp_path):
    (tmp_path / "theirs.csv").write_text(
        "variable,county,year,value\nAG70,53,1970,430\n"
    )  # ours is 428.5, and AG4 moves much else
    found = legacy_port.diagnose("tn-employment", tmp_path / "theirs.csv").to_dict()
    assert found["differing"] == 1
    assert found["causes"] == []
    assert found["near_misses"][0]["differing"] == 0


def test_an_input_that_reaches_only_one_result_is_named_with_a_caution():
    theirs = legacy_port.run("lbl-migration", set="M67(2,1,1,1)=-.069")
    diagnosis = legacy_port.diagnose("lbl-migration", theirs)
    assert diagnosis.causes[0]["options"] == ["--set", "M67(2,1,1,1)=-0.069"]
    assert "weak evidence" in repr(diagnosis)


def test_one_figure_is_evidence_if_a_slip_gives_all_its_digits():
    theirs = legacy_port.run("tn-employment", repunched("tn-employment", "  5703  6104", "  5703  6704"))
    diagnosis = legacy_port.diagnose("tn-employment", theirs)
    assert diagnosis.differing == 1
    assert options(diagnosis) == ["--set COE(15,1)=6704"]
