"""Which inputs are marked as guesses, for a made-up bundled study with its own ``guesses.csv``."""

import numpy as np
import pytest

from legacy_port import Deck
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field
from legacy_port.explanation import guesses
from legacy_port.explanation.as_data import as_data
from legacy_port.explanation.explain import explain_result
from legacy_port.explanation.trace import Trace, settled
from legacy_port.programs.core import runner
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.core.program import Guess
from legacy_port.programs.core.result import Output
from legacy_port.programs.core.runner import Request
from tests.explanation.toy import PEOPLE, Toy, request

OTHER_PEOPLE = "   11.   30.   70."
SAME_PEOPLE = "    10    30    70"
"""The study's figures, on a card that is no copy of its card."""


class Studied(Toy):
    study = "toy/study.deck"

    def execute(self, inputs, context):
        return Output({}, "")


@pytest.fixture
def bundle(tmp_path, monkeypatch):
    """Bundles two decks, and some rows of ``guesses.csv``."""
    monkeypatch.setattr(guesses, "CARDS", tmp_path)
    monkeypatch.setattr(runner, "CARDS", tmp_path)
    (tmp_path / "toy").mkdir()
    (tmp_path / "toy/other.deck").write_text(OTHER_PEOPLE)

    def write(*rows, study=PEOPLE):
        (tmp_path / "toy/study.deck").write_text(study)
        if rows:
            (tmp_path / "toy/guesses.csv").write_text("\n".join(["file,input,kind,why", *rows]))

    guesses.listed_guesses.cache_clear()
    yield write
    guesses.listed_guesses.cache_clear()


def marked(asked, program=None):
    """Why each input that is a guess is one."""
    program = program or Studied()
    trace = Trace(program, settled(program, asked, Log()), Log())
    found = {}
    for parameter in trace.parameters.values():
        for given in parameter.values.ravel().tolist():
            if guess := trace.guess(given):
                found[trace.setting_name(given)] = guess.why
    return found


def test_a_folder_need_not_list_any(bundle):
    bundle()
    assert marked(Request()) == {}


@pytest.mark.parametrize(
    ("inputs", "names"),
    [
        ("A", ["A(1)", "A(2)", "A(3)"]),
        ("A(2)", ["A(2)"]),
        ("A(2:3)", ["A(2)", "A(3)"]),
        ("A(4)", []),  # this run has fewer
        ("*", ["A(1)", "A(2)", "A(3)"]),  # B is not from the deck
        ("C(1)", []),
        ("C", []),
    ],
)
def test_a_guess_covers_the_elements_that_it_names(bundle, inputs, names):
    bundle(f"toy/study.deck,{inputs},assumed,why")
    assert list(marked(Request())) == names


def test_the_first_guess_that_covers_an_input_is_its_own(bundle):
    bundle("toy/study.deck,A(3),assumed,third", "toy/study.deck,A(2:3),assumed,later", "toy/study.deck,*,assumed,any")
    assert marked(Request()) == {"A(1)": "any", "A(2)": "later", "A(3)": "third"}


def test_what_the_inputs_tell_of_themselves_comes_before_the_list(bundle):
    class Telling(Studied):
        def guesses(self, inputs):
            return [Guess("A(1)", "inferred", "own")]

    bundle("toy/study.deck,A(1:2),assumed,listed")
    assert marked(Request(), Telling()) == {"A(1)": "own", "A(2)": "listed"}
    assert marked(request(card=SAME_PEOPLE), Telling())["A(1)"] == "own"


def test_a_built_in_value_is_a_guess_with_any_deck_until_it_is_set(bundle):
    bundle("default,B,assumed,built in")
    assert marked(request(card="    1.")) == {"B": "built in"}
    assert marked(request("B=2")) == {}


def test_a_copy_of_a_bundled_deck_has_that_decks_guesses_and_no_others(bundle):
    bundle("toy/study.deck,A(1),assumed,of the study", "toy/other.deck,A(2),synthetic,of the other")
    assert marked(request(card=PEOPLE)) == {"A(1)": "of the study"}
    assert marked(request(card=OTHER_PEOPLE)) == {"A(2)": "of the other"}


def test_another_deck_has_the_studys_guesses_while_every_element_is_the_same(bundle):
    bundle("toy/study.deck,A(2),assumed,a round number")
    assert marked(request(card=SAME_PEOPLE)) == {"A(2)": "still the bundled study's: a round number"}
    assert marked(request(card=OTHER_PEOPLE)) == {}


def test_a_value_that_is_set_is_no_guess_even_if_it_is_the_studys(bundle):
    bundle("toy/study.deck,A,assumed,why")
    assert list(marked(request("A(2)=30"))) == ["A(1)", "A(3)"]


def test_figures_that_add_up_to_zero_are_not_all_zeros(bundle):
    bundle("toy/study.deck,A(2),assumed,why", study="   10.  -10.")
    assert list(marked(request("B=3", card="    10   -10"))) == ["A(2)"]


class Wide(Studied):
    """Twenty parameters. Those after A and B are blank, and a deck of two cards lacks the last."""

    def read(self, reader):
        others = {f"P{number}": np.array(np.nan) for number in range(18 if len(reader.deck) == 1 else 17)}
        return super().read(reader) | others

    def parameters(self, inputs):
        return {name: Parameter(Field(name), values) for name, values in inputs.items()}


@pytest.mark.parametrize(
    ("asked", "names"),
    [
        (request("B=3", card="     0"), ["A(1)"]),
        (request("B=3 P0=1", card="     0"), []),
        (Request(Deck(["", ""])), ["A(1)"]),
    ],
)
def test_zeros_are_the_studys_only_if_nineteen_in_twenty_parameters_are(bundle, asked, names):
    bundle("toy/study.deck,A(1),assumed,why", study="    0.")
    assert list(marked(asked, Wide())) == names


def test_tables_have_the_studys_guesses_too(bundle, tmp_path):
    class FromTables(Studied):
        tables = ()

        def from_tables(self, book):
            return {"A": np.array([10.0, 30, 70]), "B": np.array(3.0)}

    bundle("toy/study.deck,A(2),assumed,a round number")
    (tmp_path / "town").mkdir()
    assert list(marked(Request(tmp_path / "town"), FromTables())) == ["A(2)"]


def test_the_json_says_what_kind_of_guess_an_input_is_and_why(bundle, sketch):
    bundle("default,B,assumed,built in")
    program = sketch("X[0] = B * B")
    program.study = Studied.study
    (given,) = as_data(explain_result(program, request(), Log(), "X", {}))["inputs"]
    assert given["guess"] == "assumed"
    assert given["why"] == "built in"
