"""SCIMP's menu: the form and bounds of each command, what it prints, and which results it leaves out of date."""

import pytest

import legacy_port
from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.namelist import parse_setting
from legacy_port.programs import get_program
from legacy_port.programs.core.result import output_of
from legacy_port.programs.core.runner import Request, run_program
from legacy_port.programs.scimp.menu import HELP, PROMPT
from legacy_port.programs.scimp.variables import NAMES
from legacy_port.resources import CARDS

NOME = (CARDS / "scimp/nome.deck").read_text().splitlines()


def obey(*commands, **how):
    return legacy_port.run("scimp", menu=list(commands), **how)


def printed(*commands, **how):
    return [line.strip() for line in obey(*commands, **how).printout.splitlines()]


class Keyboard:
    def __init__(self, *lines):
        self.lines = list(lines)
        self.shown = []

    def show(self, text):
        if text:
            self.shown.append(text)

    def ask(self, prompt):
        return self.lines.pop(0) if self.lines else None


def converse(keyboard, settings=()):
    return run_program(get_program("scimp"), Request(None, settings, options={"menu": "-"}), Log(), keyboard)


@pytest.mark.parametrize(
    ("command", "columns", "cause"),
    [
        ("X,1", "column 1", "INVALID COMMAND"),
        ("L,1", "column 3", "the form is L"),
        ("Q,1", "column 3", "the form is Q"),
        ("S,1", "column 3", "the form is S,first,count"),
        ("S,1,2,3", "column 7", "the form is S,first,count"),
        ("C,EMG,5", "column 7", "the form is C,name"),
        ("C,EMG,5,1,2,3", "column 13", "the form is C,name"),
        ("P,TE", "columns 3-4", "the form is P,name"),
        ("P,TE,1,2,3", "column 10", "the form is P,name"),
        ("D", "column 1", "the form is D,first"),
        ("D,1,2,3", "column 7", "the form is D,first"),
        ("S,0,1", "column 3", "the first year must be a whole number from 1 to 20"),
        ("S,21,1", "columns 3-4", "the first year must be a whole number from 1 to 20"),
        ("S,1.5,1", "columns 3-5", "the first year must be a whole number from 1 to 20"),
        ("S,19,3", "column 6", "the count must be a whole number from 1 to 2"),
        ("S,19,0", "column 6", "the count must be a whole number from 1 to 2"),
        ("C,EMG,many,1", "columns 7-10", "the value is not a number"),
        ("C,EMG,5,21", "columns 9-10", "the first year must be a whole number from 0 to 20"),
        ("C,EMG,5,4,3", "column 11", "the last year must be a whole number from 4 to 20"),
    ],
)
def test_a_bad_command_is_refused_at_the_word_that_is_wrong(command, columns, cause):
    with pytest.raises(InputError, match=f"^menu, line 1, {columns}: .*{cause}"):
        obey(command)


def test_a_prompt_stands_before_each_command_and_at_the_end_but_not_after_q():
    loading = "LOADING HISTORY FILES$$$PLEASE WAIT"
    assert printed("L", "", " , ") == [PROMPT, loading, PROMPT, PROMPT]
    assert printed("L", "Q") == [PROMPT, loading, PROMPT]


def test_a_bad_command_ends_the_menu_when_the_run_keeps_going():
    assert printed("X", "L", keep_going=True) == [PROMPT, "INVALID COMMAND"]
    assert "INVALID COMMAND" in obey("X", keep_going=True).warnings[0]


def test_commands_after_q_draw_one_warning_at_the_first():
    assert obey("S,1,1", "Q", " ", "L", "L").warnings == ("menu, line 4: the commands after Q are not obeyed",)
    assert obey("S,1,1", "Q", " ").warnings == ()


@pytest.mark.parametrize("commands", [["L"], ["Q"], ["S,1,1", "L"]])
def test_a_menu_that_simulates_nothing_says_how_to(commands):
    assert obey(*commands).warnings == ("no year was simulated; the command S,1,20 simulates them all",)


def test_a_total_for_year_0_is_no_simulation():
    deck = [*NOME, f"V{NAMES.index('TOTPOP') + 1:4}  0  0  1 1      1."]
    assert "no year was simulated" in legacy_port.run("scimp", deck, menu=["Q"]).warnings[-1]


def test_p_and_d_show_one_year_from_0_unless_they_are_given_a_count():
    assert [line.split()[1] for line in printed("P,EMG,0", "P,EMG,19,2", "D,20") if "YEAR" in line] == [
        "0",
        "19",
        "20",
        "20",
    ]


@pytest.mark.parametrize(("command", "name"), [("P,NOPE,1", "NOPE"), ("C,TOTPOP,5,1", "TOTPOP")])
def test_an_unknown_name_is_not_found_and_the_menu_goes_on(command, name):
    result = obey(command, "S,1,1")
    (warning,) = result.warnings
    assert warning.startswith(f"menu, line 1, columns 3-{2 + len(name)}: {command[0]} does not know {name}")
    assert f"{name:6} NOT FOUND" in result.printout


def test_a_name_from_an_n_card_serves_in_any_case_and_in_quotes():
    result = legacy_port.run("scimp", [*NOME, "N 111 GOVT    0  0  0"], menu=["c 'govt' 7 0"])
    assert result["EMG"][:2].tolist() == [7, 480]


def test_c_changes_every_year_from_the_first_to_the_last():
    assert obey("C,EMG,7,19,20")["EMG"][18:].tolist() == [480, 7, 7]
    assert obey("C,EMG,7,19,19")["EMG"][18:].tolist() == [480, 7, 480]


def test_an_implausible_change_is_warned_of_at_its_value():
    assert obey("C,EMG,-5,3").warnings[0].startswith("menu, line 1, columns 7-8: EMG is -5")


def test_a_value_that_was_unset_is_shown_as_such():
    deck = [card.replace("V 111  0", "V 111  1") for card in NOME]
    assert "CHANGED N/A" in legacy_port.run("scimp", deck, menu=["C,EMG,7,0"]).printout


@pytest.mark.parametrize(
    ("commands", "years", "cure"),
    [
        (["S,1,5", "C,EMG,7,3"], "years 3-5", "S,3,3"),
        (["S,1,2", "C,EMG,7,0"], "years 1-2", "S,1,2"),
        (["S,1,5", "C,EMG,7,3", "S,3,2"], "year 5", "S,5,1"),
        (["S,1,3", "C,EMG,7,3", "S,4,2"], "years 3-5", "S,3,3"),  # what is built on an old year is old
    ],
)
def test_a_change_leaves_later_results_out_of_date(commands, years, cure):
    warning = obey(*commands).warnings[-1]
    assert warning.startswith(f"the results of {years} are out of date")
    assert warning.endswith(f"{cure} simulates them again")


@pytest.mark.parametrize(
    "commands",
    [
        ["S,1,3", "C,EMG,480,2"],  # the value that it had
        ["S,1,3", "C,EMG,481,4"],
        ["S,1,3", "C,EMG,481,2", "S,2,2"],
        ["S,1,3", "C,EMG,481,2", "L", "S,1,1"],
    ],
)
def test_results_that_belong_to_their_inputs_draw_no_warning(commands):
    assert obey(*commands).warnings == ()


def test_commands_may_come_from_a_file(tmp_path):
    (tmp_path / "my.menu").write_text("S,1,1\nZ\n")
    with pytest.raises(InputError, match=r"my\.menu, line 2"):
        legacy_port.run("scimp", menu=tmp_path / "my.menu")


def test_a_terminal_is_shown_the_help_each_answer_once_and_what_was_mistyped():
    keyboard = Keyboard("?", "P,EMG,1", "X", "P,EMG,2", "Q", "L")
    result = converse(keyboard)
    first, again, year_1, mistake, year_2 = keyboard.shown
    assert first == again == HELP
    assert year_1.split() == ["YEAR", "1", "EMG", "=", "480."]
    assert mistake.startswith("terminal, line 3, column 1: INVALID COMMAND")
    assert year_2.split() == ["YEAR", "2", "EMG", "=", "480."]
    assert keyboard.lines == ["L"]
    assert output_of(result).shown


def test_a_terminal_is_not_asked_when_the_commands_are_given():
    keyboard = Keyboard("Q")
    run_program(get_program("scimp"), Request(options={"menu": ["Q"]}), Log(), keyboard)
    assert keyboard.lines == ["Q"]


def test_without_a_terminal_the_commands_are_read_from_standard_input(cli):
    assert "YEAR  1 EMG" in cli("run", "scimp", "--menu", "-", stdin="P,EMG,1\n").out


def test_what_a_file_of_commands_prints_has_not_been_shown():
    assert not output_of(obey("Q")).shown
    assert not output_of(legacy_port.run("scimp")).shown


def test_a_terminal_hears_of_a_failure_once_and_l_forgets_it():
    keyboard = Keyboard("S,1,1", "P,EMG,1", "L")
    result = converse(keyboard, parse_setting("U0=1"))
    _help, failure, *later = keyboard.shown
    assert failure == "division by zero in equation 1.12, year 1: U0 is 1\n"
    assert "division" not in "".join(later)
    assert not output_of(result).unfinished
