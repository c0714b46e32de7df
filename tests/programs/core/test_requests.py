"""From a request to a result, for a made-up town whose one card gives its 100 people."""

from pathlib import Path

import numpy as np
import pytest

from legacy_port import Deck, InputError
from legacy_port.cardio.diagnostics import Log, Message
from legacy_port.cardio.namelist import ESTIMATES, FIXES, REPLACES
from legacy_port.cardio.tables import Table
from legacy_port.machines.modern import Modern
from legacy_port.programs.core import decks, runner
from legacy_port.programs.core.context import Fault
from legacy_port.programs.core.program import Option
from legacy_port.programs.core.runner import Request, check_options, make_context, prepare, read_inputs, run_program
from tests.programs.core.town import CARD, START, Town, request

TABLE = Table("people", "", (START,))


class FullTown(Town):
    """It has options, faults and a table, and counts how often it reads a deck."""

    options = (Option("history", "input", "", "FILE|none"), Option("save", "output", ""), Option("label", "text", ""))
    faults = (Fault("one", "", ""), Fault("other", "", ""), Fault("alternative", "", "", in_all=False))
    tables = (TABLE,)
    readings = 0

    def read(self, reader):
        self.readings += 1
        return super().read(reader)

    def copy_of(self, inputs):
        return inputs.copy()

    def from_tables(self, book):
        return np.array([book.rows(TABLE)[0].real("START"), 10, 1, 0, 0])

    def punch(self, inputs, keypunch):
        keypunch.punch(CARD, inputs[0])


@pytest.fixture
def town(tmp_path, monkeypatch):
    """Its bundled study is the file ``study``, and has 500 people."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(runner, "_BUNDLED", {})
    program = FullTown()
    program.study = tmp_path / "study"
    program.study.write_text("  500.\n")
    return program


def test_a_result_bears_its_programs_name_and_title_and_sums_up_with_its_headline(town):
    assert run_program(town, request()).summary() == "town: A town\n\n  people in year 3  130\n"


def test_a_program_has_no_calculations_unless_it_says(town):
    with pytest.raises(InputError, match="town has no calculation called 'shares'"):
        town.calculate("shares", None)


def test_the_callers_log_hears_a_runs_warnings(town):
    log = Log()
    run_program(town, request("GROWTH=-1"), log)
    assert log.texts("warning") == ("the town loses 1 a year",)


def test_a_bad_card_stops_a_run_unless_it_is_to_keep_going(town):
    deck = Deck(["  100." + " " * 80 + "X"])
    with pytest.raises(InputError, match="a card has 80 columns"):
        run_program(town, Request(deck))
    assert "a card has 80 columns" in run_program(town, Request(deck, keep_going=True)).warnings[0]


def test_cards_that_are_never_read_are_counted(town):
    (warning,) = run_program(town, Request(Deck(["  100.", "A", "B"]))).warnings
    assert "2 left unread" in warning


def test_a_runs_files_are_its_deck_its_namelists_and_its_input_options(town):
    asked = Request("deck", params=["p"], options={"history": "h", "save": "s", "label": "l"})
    assert asked.files(town) == ["deck", "p", "h"]
    assert asked.outputs(town) == {"save": "s"}


def test_a_plain_request_has_a_plain_context(town):
    context = make_context(town, request(options={"label": "l", "save": None}), Log())
    assert context.options == {"label": "l"}
    assert not context.jit
    assert not context.bundled


def test_an_option_that_the_program_lacks_is_refused_before_the_run(town):
    with pytest.raises(InputError, match="town has no option 'menu'"):
        run_program(town, request(options={"menu": "x"}))


def test_an_input_option_takes_a_path_and_says_what_else(town):
    check_options("town", town.options, {"history": Path("h")})
    with pytest.raises(InputError, match="a file name, none, or what such a file holds"):
        check_options("town", town.options, {"history": 5})


def test_all_is_every_fix_but_the_alternatives(town):
    assert make_context(town, request(fix=["all"]), Log()).fixes == {"one", "other"}


def test_tables_are_never_the_bundled_study_and_a_stray_one_is_named(town):
    Path("t").mkdir()
    Path("t/people.csv").write_text("START\n500\n")
    Path("t/peple.csv").write_text("START\n1\n")
    log = Log()
    inputs, context = prepare(town, Request("t"), log)
    assert inputs[0] == 500
    assert not context.bundled
    assert "peple.csv: is not one of the tables" in log.texts("warning")[0]


def test_the_bundled_study_is_read_once_and_each_run_gets_its_own_copy_and_the_note(town):
    for setting, people in (("START=1", 11), ("START=2", 12), ("", 510)):
        log = Log()
        inputs, context = prepare(town, request(setting, None), log)
        assert inputs[0] + inputs[1] == people
        assert context.bundled
        assert log.texts("note") == ("The town is made up.",)
    assert town.readings == 1


def test_a_bundled_study_that_draws_a_warning_draws_it_in_every_run(town):
    town.study.write_text(" 5000.\n")
    for _ in range(2):
        assert "START is 5000" in run_program(town, Request()).warnings[0]


@pytest.mark.parametrize(("how", "message"), [({"encoding": "no-such"}, "no-such"), ({"code": "no-such"}, "no-such")])
def test_the_bundled_study_is_read_with_the_encoding_or_code_that_is_given(town, how, message):
    with pytest.raises(InputError, match=message):
        read_inputs(town, Request(**how), Modern(), Log())


def test_the_bundled_study_is_still_known_under_another_encoding(town):
    town.study.write_text("  500.é\n", encoding="utf-8")
    _, bundled = read_inputs(town, Request(encoding="latin-1"), Modern(), Log())
    assert bundled


def calibrated(town, *lines, **how):
    """The warnings of a run with a namelist such as ``calibrate`` writes."""
    Path("fit.nml").write_text("\n".join([ESTIMATES, *lines]))
    return run_program(town, request(params=["fit.nml"], **how)).warnings


@pytest.mark.parametrize(("recorded", "warned"), [("100", False), ("101", True)])
def test_a_calibrated_namelist_warns_if_what_it_replaces_has_been_edited(town, recorded, warned):
    warnings = calibrated(town, "", f"! Estimated: By a fit. {REPLACES}{recorded}.", "START=7")
    assert [text.startswith("START has been edited") for text in warnings] == ([True] if warned else [])


def test_a_calibrated_namelist_for_another_program_is_refused_plainly(town):
    with pytest.raises(InputError, match="there is no parameter called JOBS; choose from START, GROWTH"):
        calibrated(town, "", f"! Estimated: By a fit. {REPLACES}5.", "JOBS=7")


@pytest.mark.parametrize(
    ("made", "fix", "warning"),
    [
        ("--fix all", ["one,other"], None),
        ("--fix one,withdrawn", ["one"], None),  # a fix that the program no longer has does not count
        ("none", [], None),
        ("--fix one", [], "fit.nml was calibrated with --fix one"),
        ("none", ["one"], "fit.nml was calibrated without --fix"),
    ],
)
def test_a_calibrated_namelist_warns_under_other_fixes(town, made, fix, warning):
    warnings = calibrated(town, FIXES + made, "START=7", fix=fix)
    assert [text.startswith(warning) for text in warnings] == ([True] if warning else [])


def test_a_check_ends_with_the_error_that_hides_the_rest(town):
    (message,) = decks.check_deck(town, Request(Deck([], "empty")))
    assert message == Message("error", "empty: the deck is empty, but the start card is still to come")


def test_showing_the_last_card_reads_to_the_end_and_tells_what_is_wrong_there(town, monkeypatch):
    monkeypatch.setattr(town, "read", lambda reader: [reader.read(CARD), reader.read(CARD)])
    short, long = Log("collect"), Log("collect")
    decks.read_records(town, Deck(["  100."]), Modern(), short, {1})
    decks.read_records(town, Deck(["  100.", "  200.", "EXTRA"]), Modern(), long, {3})
    assert "is still to come" in short.texts("error")[0]
    assert "1 left unread" in long.texts("warning")[0]


def test_a_deck_is_checked_as_it_is_built(town, monkeypatch):
    monkeypatch.setattr(town, "check", lambda inputs, log: log.warn("doubtful"))
    log = Log()
    assert decks.build_deck(town, request(), log).cards == ("   100",)
    assert log.texts("warning") == ("doubtful",)
