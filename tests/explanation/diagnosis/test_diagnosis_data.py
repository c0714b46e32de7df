"""A diagnosis as data: its first difference, its causes, and the options that repeat their run."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from legacy_port import Deck, LabelledArray
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.namelist import parse_setting, python_setting
from legacy_port.explanation.diagnosis.as_data import as_data
from legacy_port.explanation.diagnosis.diagnose import Candidate, diagnose_output
from legacy_port.explanation.diagnosis.hypotheses import MODERN, Change, Hypothesis, Options, Switch, settings_for
from legacy_port.machines.ibm1620 import IBM1620
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.core.program import Option
from legacy_port.programs.core.result import Output
from legacy_port.programs.core.runner import Request, run_program
from tests.explanation.test_toy_diagnoses import DOUBLED, FLOOR, IDLE, table
from tests.explanation.toy import PEOPLE, TOY, A, B, Toy, request


@pytest.fixture(autouse=True)
def _no_printouts(monkeypatch):
    monkeypatch.setattr("legacy_port.verification.sides.readers", lambda *_: [None])


def data_of(theirs, program=TOY):
    return json.loads(json.dumps(as_data(diagnose_output(program, request(), theirs, Log()))))


def test_the_first_difference_and_the_counts(tmp_path):
    data = data_of(table(tmp_path, "SUM,1,220", "MEAN,1,7.5", "PLAIN,2"))
    assert data["first_difference"] == {
        "variable": "MEAN",
        "at": {"year": 1},
        "ours": 2 * 220 - 42,
        "theirs": 7.5,
        "text": "7.5",
        "line": 3,
        "equation": "MEAN = 2 * SUM - MORE (section 1)",
        "operands": [
            {"variable": "SUM", "at": {"year": 1}, "ours": 220, "theirs": 220},
            {"variable": "MORE", "at": {"year": 1}, "ours": 42, "theirs": None},
        ],
    }
    assert data["figures"] == 2
    assert data["differing"] == 2  # with the line that cannot be read


def test_a_first_difference_that_our_run_lacks(tmp_path):
    first = data_of(table(tmp_path, "SUM,1,220", "SUM,2,5"))["first_difference"]
    assert first["at"] == {"year": "2"}
    assert first["theirs"] == 5
    assert first["ours"] is None
    assert first["equation"] is None
    assert first["operands"] == []


def test_a_run_in_memory_has_no_lines_and_one_that_agrees_has_no_first_difference():
    assert data_of(run_program(TOY, request("B=3")))["first_difference"]["line"] is None
    assert data_of(run_program(TOY, request()))["first_difference"] is None


@pytest.mark.parametrize(
    ("rows", "variable", "value"),
    [
        (["X,1,1", "Y,1,1"], "Y", 20),
        (["Y,1,1", "X,1,1"], "Y", 20),
        (["X,1,1", "Y,1,20"], "X", 20),
        (["X,1,1", "T,1,1"], "X", 20),
    ],
)
def test_a_number_with_several_names_first_differs_under_its_own(sketch, tmp_path, rows, variable, value):
    program = sketch("Y[0] = A[0] * B\nX[0] = Y[0]\nT[0] = A[1] * B")
    first = data_of(table(tmp_path, *rows), program)["first_difference"]
    assert first["variable"] == variable
    assert first["ours"] == value


def test_another_cell_of_that_name_does_not_take_its_place(sketch, tmp_path):
    program = sketch("T[0] = A[0] * B\nX[0] = T[0]\nT[1] = A[1] * B")
    assert data_of(table(tmp_path, "X,1,1", "T,2,1"), program)["first_difference"]["variable"] == "X"


def test_a_result_that_no_kernel_worked_out_can_differ(tmp_path):
    class Counting(Toy):
        def execute(self, inputs, context):
            return Output({"CARDS": LabelledArray([1], {"year": [1]})}, "")

    first = data_of(table(tmp_path, "CARDS,1,2"), Counting())["first_difference"]
    assert first["ours"] == 1
    assert first["equation"].startswith("The port sets it itself")


def change_data(change):
    findings = diagnose_output(TOY, request(), run_program(TOY, request()), Log())
    findings.causes = [Candidate(["--set", "B=3"], 1, [FLOOR], [IDLE], False, change)]
    return as_data(findings)["causes"][0]


def test_a_cause_of_switches_alone():
    assert change_data(None) == {
        "options": ["--set", "B=3"],
        "differing": 1,
        "switched_on": ["floor"],
        "switched_off": ["idle"],
        "change": None,
    }


@pytest.mark.parametrize(
    ("place", "card", "columns"),
    [
        (Place("deck", 4, (7, 12)), 4, [7, 12]),
        (Place("deck", 4), 4, None),
        (Place("table", 4, (7, 12), unit="row"), None, None),
        (None, None, None),
    ],
)
def test_a_change_has_a_card_and_columns_only_if_it_is_on_a_card(place, card, columns):
    change = Change(("B=3",), "mispunch", "a slip", 1.0, place, " 3.", (2.5, 3.5))
    assert change_data(change)["change"] == {
        "kind": "mispunch",
        "description": "a slip",
        "card": card,
        "columns": columns,
        "punched": " 3.",
        "bounds": [2.5, 3.5],
    }


def test_two_changes_are_the_same_if_their_settings_are():
    plain = Change(settings_for(Parameter(B, np.array(2.0)), [0], [3]))
    described = Change(("B=3",), "mispunch", "a slip", 1.0, Place("deck"), " 3.", (2.5, 3.5))
    assert len({Hypothesis(frozenset(), plain), Hypothesis(frozenset(), described)}) == 1
    assert plain != Change(("B=4",))
    assert change_data(plain)["change"]["bounds"] is None


def test_a_setting_names_the_array_only_if_it_fills_one_of_several_elements():
    assert settings_for(Parameter(A, np.zeros(1)), [0], [5]) == ("A(1)=5",)
    assert settings_for(Parameter(A, np.zeros(2)), [0, 1], [5, 6]) == ("A=5, 6",)


class Optional(Toy):
    options = (
        Option("quick", "flag", ""),
        Option("area", "list", ""),
        Option("base_year", "year", ""),
        Option("history", "input", ""),
    )


def words(asked, program=None):
    options = Options(program or Optional(), asked, asked)
    return " ".join(options.words(Hypothesis(options.given)))


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"quick": True}, "--quick"),
        ({"quick": False}, ""),
        ({"area": ["north", "south"]}, "--area north --area south"),
        ({"area": "north"}, "--area north"),
        ({"base_year": 0}, "--base-year 0"),
        ({"history": Path("kept")}, "--history kept"),
        ({"history": ["some", "lines"]}, ""),  # the command line has no way to say it
    ],
)
def test_a_programs_own_options_are_repeated(options, expected):
    assert words(request(options=options)) == expected


def test_a_setting_from_python_is_repeated_as_all_that_the_parameter_then_holds():
    class WithBlank(Toy):
        def mend(self, inputs, context):
            inputs["A"][1] = np.nan

    asked = Request(Deck([PEOPLE]), [*parse_setting("B=4"), *python_setting("A(3)", 5)])
    assert words(asked) == "--set B=4 --set A=10, 30, 5"
    assert words(asked, WithBlank()) == "--set B=4 --set A(1)=10 --set A(3)=5"


def test_a_hypothesis_adds_to_the_users_settings_and_replaces_their_switches():
    asked = request("B=4", fix=["idle"], options={"base_year": 1990})
    hypothesis = Hypothesis(frozenset({FLOOR, Switch("flag", "quick")}), Change(("A(1)=1", "A(3)=3")))
    made = Options(Optional(), asked, asked).request(hypothesis)
    assert [setting.text for setting in made.settings] == ["4", "1", "3"]
    assert made.fix == ["floor"]
    assert made.options == {"base_year": 1990, "quick": True}


@pytest.mark.parametrize(("count", "expected"), [(1, "--fix doubled"), (2, "--fix all")])
def test_all_stands_for_two_fixes_or_more(count, expected):
    program = Toy()
    program.faults = Toy.faults[:count]
    assert words(request(fix=["all"]), program) == expected


def test_an_alternative_is_named_beside_all():
    program = Toy()
    program.faults = (*Toy.faults[:2], replace(Toy.faults[2], in_all=False))
    assert words(request(fix=["all", "idle"]), program) == "--fix all --fix idle"


def test_the_machine_is_a_switch_only_for_a_deck_of_a_decimal_machine(tmp_path):
    class Decimal(Toy):
        def original_machine(self):
            return IBM1620()

    fixes = [DOUBLED, FLOOR, IDLE]
    assert Options(TOY, request(), request()).switches == fixes
    assert Options(Decimal(), Request(tmp_path), Request(tmp_path)).switches == fixes
    options = Options(Decimal(), request(), request())
    assert options.switches == [*fixes, MODERN]
    assert options.given == set()
    assert options.switch_words(frozenset({MODERN})) == ["--machine", "modern"]


def test_a_first_difference_has_only_the_labels_of_its_own_variable(sketch, tmp_path):
    program = sketch("X[0] = A[0] * B")
    program.dims = ("area", "year")
    assert data_of(table(tmp_path, "X,1,1"), program)["first_difference"]["at"] == {"year": 1}


def test_a_fix_is_not_switched_on_by_an_option_of_the_same_name():
    asked = request(options={"floor": "yes"})
    assert Options(TOY, asked, asked).given == set()
