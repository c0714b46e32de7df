"""The command that shows where our figure came from, and who makes the run of a manifest's case."""

from pathlib import Path

import pytest

from legacy_port import InputError, LabelledArray
from legacy_port.cardio.namelist import python_setting
from legacy_port.programs.core.result import Output
from legacy_port.programs.core.runner import Request
from legacy_port.resources import CARDS, GOLDEN
from legacy_port.verification import runs as runs_module
from legacy_port.verification.commands import Commands
from legacy_port.verification.manifest import Case, Manifest
from legacy_port.verification.runs import Runs
from tests.programs.core.town import DECK, Town, request

EXPLAIN = "legacy-port explain town YOUR-DECK --of"
RUN = "legacy-port run town YOUR-DECK --csv -"
CASES = {
    "base": Case(),
    "derived": Case(calculation="shares"),
    "hand": Case(calculation="hand-example"),
    "nome": Case(program="scimp"),
}


class Repeating(Town):
    """Its results have some values more than once."""

    def execute(self, inputs, context):
        years = {"year": [1, 2, 3]}
        arrays = {"A": LabelledArray([2.5, 2.5, 1000], years), "B": LabelledArray([2.5, 2.5, 1001], years)}
        return Output(arrays, "")

    def derived_from(self, variable, labels):
        if variable == "share":
            return [("A", labels), ("B", labels)]
        return ()


def runs_of(program, extra=None):
    return Runs(program, Manifest(Path(), CASES, []), extra or Request())


@pytest.fixture
def town(monkeypatch):
    monkeypatch.setattr(runs_module, "get_program", lambda name: Repeating())


@pytest.mark.parametrize(
    ("variable", "year", "value", "command"),
    [
        ("B", "2", 2.5, f"{EXPLAIN} B --at year=2"),
        ("B", "9", 2.5, f"{EXPLAIN} B --at year=1"),
        ("theirs", "2.0", 2.5, f"{EXPLAIN} A --at year=2"),
        ("theirs", "3", 1000, RUN),  # a whole number up to 1,000 may agree by chance
        ("theirs", "3", 1001, f"{EXPLAIN} B --at year=3"),
        ("theirs", "3", None, RUN),
        ("share", "3", 0.5, f"{EXPLAIN} A --at year=3; {EXPLAIN} B --at year=3"),
    ],
)
def test_a_derived_figure_is_found_by_its_value_then_its_name_then_its_labels(town, variable, year, value, command):
    assert Commands(runs_of("town", request())).for_value("derived", variable, {"year": year}, value) == command


@pytest.mark.parametrize(
    ("source", "shown"),
    [(CARDS / "scimp/nome.deck", "cards:scimp/nome.deck"), (GOLDEN / "scimp/x.deck", "cards:../golden/scimp/x.deck")],
)
def test_a_bundled_file_is_named_so_that_any_install_finds_it(town, source, shown):
    command = Commands(runs_of("town", Request(source))).for_value("base", "A", {}, None)
    assert command == f"legacy-port explain town {shown} --of A"


def test_values_that_were_never_typed_are_left_for_the_user_to_fill_in(town):
    command = Commands(runs_of("town", Request(DECK, python_setting("START", 5)))).for_value("base", "A", {}, None)
    assert command == "legacy-port explain town YOUR-DECK --set START=YOUR-VALUES --of A"


def test_the_hand_methods_figures_have_one_command():
    assert Commands(runs_of("tn-employment")).for_value("hand", "X", {}, 1) == "legacy-port worksheets"


@pytest.mark.parametrize(
    ("program", "case", "by_hand"),
    [("scimp", "base", False), ("scimp", "hand", True), ("", "base", True), ("", "nome", False)],
)
def test_a_case_is_the_hand_methods_if_it_says_so_or_has_no_program(program, case, by_hand):
    assert runs_of(program).by_hand(case) == by_hand


def test_a_case_may_name_another_program_and_the_hand_method_has_none():
    runs = runs_of("tn-employment")
    assert runs.program("base").name == "tn-employment"
    assert runs.program("nome").name == "scimp"
    with pytest.raises(InputError, match="the hand method's golden values are numbers"):
        runs.program("hand")


def test_only_figures_that_a_binary_machine_printed_were_not_rounded_on_paper():
    runs = runs_of("tn-employment")
    assert runs.on_paper("hand")
    assert runs.on_paper("base")
    assert not runs.on_paper("nome")


def test_a_run_keeps_going_only_if_its_case_or_the_user_says_so():
    assert not runs_of("scimp").request("base").keep_going
    assert runs_of("scimp", Request(keep_going=True)).request("base").keep_going


def test_the_hand_method_makes_its_own_calculations():
    # Farm jobs of 100 and 50 and others of 200 and 250 are 300 in both years, so together they stay at 300.
    assert runs_of("scimp").values("hand").get("projected_together", {"industry": "total"}) == 300


def test_the_hand_method_makes_the_calculations_of_tennessees_programs():
    with pytest.raises(InputError, match="there is no calculation called 'shares'; choose from hand"):
        runs_of("tn-employment").values("derived")
