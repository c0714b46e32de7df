"""Cards, tables and targets as people get them wrong."""

from pathlib import Path

import pytest

import legacy_port
from legacy_port.programs import get_program
from legacy_port.resources import CARDS

NAME = "pnw-demographic"
STUDY = [
    "END                   1965" if card.startswith("END") else card
    for card in (CARDS / get_program(NAME).study).read_text().splitlines()
]


def deck(*added, without=()):
    return legacy_port.Deck([*added, *(card for card in STUDY if not card.startswith(without))], "my.deck")


def edit(path, old, new):
    text = Path(path).read_text()
    assert old in text
    Path(path).write_text(text.replace(old, new))


@pytest.mark.parametrize(
    ("card", "without", "message"),
    [
        ("SRUNF                  .05", (), "card 1, columns 1-6: there is no input called 'SRUNF'; did you mean SRUNE"),
        (" SRUNE                 .05", "SRUNE", "card 1, columns 1-6: the name belongs in columns 1-6"),
        ("SRUNE .05", "SRUNE", r"columns 7-14 \(KEY, F8.0\): SRUNE has neither date nor size"),
        ("SRUNE                  .O5", "SRUNE", "columns 15-26 .*the letter O"),
        ("SRUNE                  .05 GUESSED", "SRUNE", "columns 28-34 .*'GUESSED' is no mark"),
        ("SRUNE                  .06", (), "card 27.*SRUNE is already given, in card 1"),
        ("JOBS               2289208", (), "JOBS needs a date"),
        ("HSHARE       7     .55", (), "HSHARE needs a size of household here, 1 to 6"),
        ("*", "DLHMBM       4", r"DLHMBM for size 4 \(two-children\) is missing"),
        ("*", "START", "START is missing"),
        ("*", "DLFLP", "DLFLP .* is missing"),
        ("*", "JOBS", "there are no JOBS"),
        ("END                   1960", "END", "a run lasts from 1 to 999 years"),
        ("END                   9999", "END", "a run lasts from 1 to 999 years"),
        ("END                 1970.5", "END", "it must be a whole year"),
        ("MDT                      0", "MDT", "MDT is 0"),
        ("DLNMAF", "DLNMAF", "DLNMAF sums to 0"),
        ("TARGET    1950     6000000", (), "the target ends in 1950, but the run starts in 1960"),
    ],
)
def test_refusals(card, without, message):
    with pytest.raises(legacy_port.InputError, match=f"my.deck.*{message}"):
        legacy_port.run(NAME, deck(card, without=without))


@pytest.mark.parametrize(
    ("card", "columns"), [("SRUNE", "15-26"), ("DLHDM            .0011   .0015   .0025   .0125", "47-54")]
)
def test_a_blank_value_is_not_taken_for_zero_in_silence(card, columns):
    (warning,) = legacy_port.run(NAME, deck(card, without=card[:5])).warnings
    assert f"card 1, columns {columns}" in warning
    assert f"{card[:5]} is blank here, and is read as 0" in warning


def test_order_case_and_comments_do_not_matter():
    changed = legacy_port.run(NAME, ["* a remark", *(card.lower() for card in reversed(STUDY))])
    assert changed.printout == legacy_port.run(NAME, STUDY).printout
    assert changed.warnings == ()


def test_deck_check_finds_many_problems_in_one_pass(cli):
    cards = ("SRUNF", "", "DCDM                   2.3", "MDT                    1.O", "JOBS        70     2765645")
    Path("my.deck").write_text(str(deck(*cards, without=("DCDM", "MDT", "DLMLP"))))
    ran = cli("deck", "check", NAME, "my.deck")
    assert ran.status == 2
    for problem in ("'SRUNF'", "blank card", "DCDM is 2.3", "letter O", "year is 70", "DLMLP is missing", "MDT is 0"):
        assert problem in ran.out + ran.err


@pytest.mark.parametrize(
    ("setting", "file", "old", "new", "message"),
    [
        ("DLHMBM(1,2)=80", "by_size", "married,0.448153", "married,80", "or per wife, a year"),
        ("POP0=-5", "constants", "6520080", "-5", "POP0 is -5, where 0 or more is expected"),
        ("ASHARE(1)=.9", "by_age", "0.134724", "0.9", "ASHARE sums to 1.76528"),
        ("HSHARE(1,1)=.05", "by_size", "single,0.55", "single,0.05", "HSHARE from age 18 sums to 0.5"),
        ("DLFLP(1,1)=41", "female_participation", "0.413517", "41", "the unit is share"),
        ("JOBS(1)=2289", "jobs", "2289208", "2289", "not thousands"),
        ("JOBS(12)=4967", "jobs", "4966941", "4967", "to 4,967 in 2020; the unit is jobs, not thousands"),
        ("DLHAM(5)=.1", "by_age", "0.05,0,", "0.05,0.1,", "nobody ages out"),
    ],
)
def test_slips_draw_a_warning_from_every_source(setting, file, old, new, message, cli):
    Path("my.deck").write_text(str(deck()))
    cli("deck", "export", NAME, "my.deck", "--out", "tables")
    edit(f"tables/{file}.csv", old, new)
    cli("deck", "build", NAME, "tables", "--out", "built.deck")
    for source in (["tables"], ["built.deck"], ["my.deck", "--set", setting]):
        assert message in cli("run", NAME, *source).err


def test_misplaced_row_of_a_table_is_named(cli):
    cli("deck", "export", NAME, "--out", "tables")
    edit("tables/by_age.csv", "DLHDM", "DCDM")
    ran = cli("run", NAME, "tables")
    assert ran.status == 2
    assert "by_age.csv, row 4 (column name): 'DCDM' does not belong in this table" in ran.err


def test_a_target_is_the_same_from_cards_tables_a_file_and_python(cli):
    Path("my.deck").write_text(str(deck("TARGET  1962.5     6700000", "TARGET    1965     7000000", without="JOBS")))
    Path("goal.csv").write_text("My target\nYear;Population\n1965;7.000.000\n1962,5;6.700.000\n")
    cli("deck", "export", NAME, "my.deck", "--out", "tables")
    cli("deck", "build", NAME, "tables", "--out", "built.deck")
    expected = legacy_port.run(NAME, deck(), target={1962.5: 6.7e6, 1965: 7e6})
    assert expected["POP"][-1] == pytest.approx(7e6)
    for source in (["my.deck"], ["tables"], ["built.deck"]):
        assert cli("run", NAME, *source).out == expected.printout
    assert legacy_port.run(NAME, deck("TARGET    1963     1000000"), target="goal.csv").printout == expected.printout
    assert "will not be overwritten" in cli("run", NAME, "--target", "goal.csv", "--csv", "goal.csv").err


def test_target_from_standard_input_obeys_the_decimal_mark(cli):
    command, table = ("run", NAME, "--target", "-"), "year;population\n2020;999.999\n"
    assert "give --decimal" in cli(*command, stdin=table).err
    assert cli(*command, "--decimal", "comma", stdin=table).out.splitlines()[-1].split()[:2] == ["2020", "1000.0"]


@pytest.mark.parametrize("target", ["medium", {}, {1970: "many"}, {1970: float("nan")}])
def test_bad_target_says_what_is_wanted(target):
    with pytest.raises(legacy_port.InputError, match="low, high, average"):
        legacy_port.run(NAME, target=target)


@pytest.mark.parametrize(
    ("target", "message"),
    [
        ({1960: 7e6, 1965: 7e6}, "it must set out from POP0"),
        ({1965: 7030.2}, "the unit is persons, not thousands"),
        ({1963: 7e6, 1965: 7030.2}, "to 7,030 in 1965; the unit is persons, not thousands"),
        ({1963: 7e6}, "TARGET ends in 1963, and is held level from there to 1965"),
    ],
)
def test_doubtful_target(target, message):
    assert any(message in warning for warning in legacy_port.run(NAME, deck(), target=target).warnings)


def test_jobs_cannot_be_set_while_they_are_solved_for():
    with pytest.raises(legacy_port.InputError, match="no parameter called JOBS"):
        legacy_port.run(NAME, target="low", set={"JOBS": 3e6})
