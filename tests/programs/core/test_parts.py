"""The parts that every program shares, each on a small case that is worked out by hand."""

import math
from enum import IntEnum
from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port import InputError, LabelledArray
from legacy_port.cardio.deck import Deck
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.layout import Field
from legacy_port.cardio.namelist import parse_namelist, parse_setting
from legacy_port.machines.modern import Modern
from legacy_port.programs import get_program
from legacy_port.programs.core import decks, readback, result
from legacy_port.programs.core.block import Block, aligned_zeros
from legacy_port.programs.core.charts import age_names
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.display import as_html, axis_line, ends
from legacy_port.programs.core.parameters import Parameter, assign, find_parameter
from legacy_port.programs.core.program import Option, Reading
from legacy_port.programs.core.runner import Request, check_options, choose_machine, decimal_mark, open_deck
from legacy_port.programs.core.summary import Figures, amount, change, lay_out, milestones
from legacy_port.resources import CARDS

SERIES = Parameter(Field("S"), np.zeros(5), first=0)
CUBE = Parameter(Field("C", high=9), np.zeros((2, 3, 2)))


@pytest.mark.parametrize(
    ("subscript", "places"),
    [("4", 4), (":", [0, 1, 2, 3, 4]), ("2:2", [2]), ("1::2", [1, 3]), ("4:0:-2", [4, 2, 0]), ("3:1:-1", [3, 2, 1])],
)
def test_a_range_of_subscripts(subscript, places):
    assert SERIES.select(subscript, Place("f")).tolist() == places


@pytest.mark.parametrize(
    ("subscript", "message"),
    [
        ("", "not a whole number"),
        ("x", "not a whole number"),
        ("5:4", r"outside S\(0:4\)"),
        ("1:5", "outside"),
        ("-1", "outside"),
        ("1:-1:-1", "outside"),
        ("2:1", "holds no element"),
        ("1:2:-2", "holds no element"),
    ],
)
def test_a_subscript_that_is_refused(subscript, message):
    with pytest.raises(InputError, match=message):
        SERIES.select(subscript, Place("f"))


def test_the_name_of_an_element():
    assert [CUBE.element(7), SERIES.element(0), Parameter(Field("P"), np.zeros(())).element(0)] == [
        "C(2,1,2)",
        "S(0)",
        "P",
    ]
    with pytest.raises(InputError, match="this program has none"):
        find_parameter({}, "P", Place("f"))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("C(1,1,1)=1, 2, 3", None),
        ("C(2,1,1)=1", None),
        ("C(2,2,1)=1, 2, 3", "runs on to C(1,3,1) in storage order"),
        ("C(2,3,1)=1, 2", "runs on to C(1,1,2)"),
        ("C(1,2,1)=4*1", None),
        ("C(1,2,1)=5*1", "runs on to C(1,1,2)"),
        ("C(1,1,1)=1,5", "a comma separates values, so 1,5 sets more than one"),
        ("C(1,1,1)=1 005", "a blank separates values, so 1 005"),
        ("C(:,1,1)=1,5", None),
        ("C(:,1,1)=1", "sets only the first 1 of 2"),
        ("C(:,1,1)=10, 11", "C is 10, where 9 or less"),
    ],
)
def test_what_is_said_of_an_assignment(text, warning):
    log = Log()
    assign({"C": CUBE}, parse_namelist([text], "f", log), log)
    assert [warning in said for said in log.texts("warning")] == ([True] if warning else [])


def test_only_a_file_is_held_to_gfortran_and_only_a_split_number_gets_the_hint():
    log = Log()
    assign({"C": CUBE}, parse_setting("C(2,2,1)=1, 2, 3"), log)
    assert not log.messages
    assign({"C": CUBE}, parse_setting("C=1,5"), log)
    assert len(log.messages) == 2
    for text, hinted in (("1, 2", True), ("1, 2, 3", False), ("1,200,300", True)):
        with pytest.raises(InputError, match="has room for 1") as refused:
            assign({"C": CUBE}, parse_setting(f"C(2,3,2)={text}"), log)
        assert ("the decimal mark is a point" in str(refused.value)) == hinted


def test_a_block_puts_whole_cache_lines_first_only_if_it_is_aligned():
    shapes = {"A": (), "B": (2, 4), "C": (2,)}
    plain, aligned = Block(shapes), Block(shapes, aligned=True)
    assert plain.spans == {"A": slice(0, 1), "B": slice(1, 9), "C": slice(9, 11)}
    assert plain.size == 11
    assert aligned.spans == {"B": slice(0, 8), "A": slice(8, 9), "C": slice(9, 11)}
    assert aligned.size == 16
    assert Block({"B": (8,)}, aligned=True).size == 8
    for block in (plain, aligned):
        rows = np.arange(2.0 * block.size).reshape(2, -1)
        for jit in (False, True):
            second = block.named(rows, jit=jit)[1]
            parts = [second["A"], second["C"].tolist()] if jit else [second.A, second.C.tolist()]
            assert parts == [rows[1, block.spans["A"].start], rows[1, 9:11].tolist()]
    assert {aligned_zeros(count).ctypes.data % 64 for count in range(1, 20)} == {0}


def test_a_contexts_flags_and_failures():
    Fix = IntEnum("Fix", {"FIRST_ONE": 0, "SECOND": 2})
    stopping, going = (Context(Modern(), Log(errors), frozenset({"first-one"})) for errors in ("raise", "warn"))
    assert stopping.flags(Fix).tolist() == [True, False, False]
    assert [stopping.unfinished(["a"], aftermath) for aftermath in ("", "b")] == [["a"], ["a. b"]]
    assert going.unfinished(["a"], "b") == []
    assert going.log.texts("warning") == ("a",)


def test_a_page_with_lines_repeated_moved_and_lost():
    expected = [(name, {}) for name in "ABCD"]
    found = [Reading(name, {}, "1", line) for line, name in enumerate("BAXAC", 2)] + [readback.flaw(7, "bad")] * 2
    rest = [one for one in readback.whole_page(found, expected, 1) if not one.text]
    assert [(one.line, one.variable or one.flaw) for one in rest] == [
        (3, "is out of order"),
        (5, "repeats an earlier line"),
        *[(7, "bad")] * 2,
        (1, "D"),
    ]


def test_a_row_of_a_box():
    row = readback.box_row("X", 3, ["14", "a", "b", "c", "d"], 9)
    assert row[1] == Reading("X", {"year": 3, "age": 65, "sex": "female", "race": "non-native"}, "b", 9)
    assert readback.box_row("X", 3, list("0abcd"), 9) == readback.box_row("X", 3, list("1abc"), 9) == []


def test_figures_for_reading():
    values = (1e-6, 9e-7, -1e15, 1e15 - 1, -1234.5678, 1000, 99.99, 12.34)
    assert list(map(amount, values)) == [
        "1e-06",
        "0",
        "-1e+15",
        "999,999,999,999,999",
        "-1,235",
        "1,000",
        "100",
        "12.3",
    ]
    assert [change(0.5, 1), change(math.nan, 1)] == ["up 100.0%", "no result"]
    steps = [milestones(count)[1] for count in (7, 8, 14, 32, 62, 122, 302, 602, 1202, 3002, 6002)]
    assert steps == [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 6001]
    assert milestones(6002) == [0, 6001]
    assert age_names([0, 1, 5]) == ["0-0", "1-4", "5+"]


def test_paragraphs_and_tables():
    assert lay_out(["a" * 77 + " bc d", "a" * 77 + " b-c", "a" * 81], spaced=False).split() == [
        *["a" * 77, "bc", "d"],
        *["a" * 77, "b-c"],
        "a" * 81,
    ]
    assert lay_out(["a" * 77 + " bc d"]).endswith(" bc\nd\n")
    assert lay_out([Figures(["", ""], [["a", 1]]), Figures(["", "b"], [["a", 1]])]) == "  a  1\n\n     b\n  a  1\n"
    cells = '<tr><{0} style="text-align: left">{1}</{0}><{0} style="text-align: right">{2}</{0}></tr>'
    assert as_html("H", [Figures(["a", "b"], [["c", 1000]]), "<"]).splitlines() == [
        "<div><p><strong>H</strong></p>",
        f"<table><thead>{cells.format('th', 'a', 'b')}</thead><tbody>",
        cells.format("td", "c", "1,000"),
        "</tbody></table>",
        "<p>&lt;</p></div>",
    ]
    assert [ends(4, 4), ends(5, 4)] == [[0, 1, 2, 3], [0, 1, None, 3, 4]]
    assert axis_line("a", range(7)) == "a (7): 0, 1, 2, ..., 4, 5, 6"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1], {"a": 1}), "coords"),
        (([1], [[1]]), "coords"),
        (([1], {"a": [1]}, "a"), "field"),
        ((["x"], {"a": [1]}), "must be numbers"),
        (([1, 2], {"a": [1]}), "do not suit"),
        (([], {"a": [1]}), "do not suit"),
        (([1], {"a": []}), "do not suit"),
        (([1], {"a": [1]}, None, "yes"), "present must be"),
    ],
)
def test_an_array_that_cannot_be_labelled(arguments, message):
    with pytest.raises(InputError, match=message):
        LabelledArray(*arguments)


def test_choosing_from_an_array_and_showing_it():
    array = LabelledArray(np.arange(25), {"age": range(25)}, Field("", "people", "persons"), np.arange(25) != 1)
    lines = str(array).splitlines()
    assert lines[0] == "<LabelledArray: people (persons)>"
    assert [line.split() for line in lines[2:5] + lines[15:17]] == [
        *[["age", "value"], ["0", "0"], ["1", "nan"]],
        *[["...", "..."], ["13", "13"]],
    ]
    assert LabelledArray([], {"a": [], "b": [1]}).shape == (0, 1)
    assert type(array.sum()) is np.float64
    assert array.T._repr_html_() is None
    assert str(array.reshape(5, 5))[:2] == "[["
    assert repr(LabelledArray(1, {})) == "array(1.)"
    for labels, error, message in (
        ({"sex": 1}, KeyError, "no axis 'sex'; choose from age"),
        ({"age": 999}, KeyError, r"no label 999; age \(25\)"),
        ({"age": [1]}, InputError, "one label"),
    ):
        with pytest.raises(error, match=message):
            array.sel(**labels)


def toy_result(warnings=0, **how):
    log = Log()
    for number in range(warnings):
        log.warn(str(number))
    variables = {
        "B": LabelledArray([[1, 2], [3, 4]], {"sex": ["m%", "f"], "year": [2, 3]}, present=[[1, 0], [1, 1]]),
        "A": LabelledArray([5], {"year": [1]}, Field("", "a count", "persons")),
        "NONE": LabelledArray([5], {"year": [1]}, present=False),
    }
    return result.Result("toy", "Title", ("year", "sex", "race"), result.Output(variables, ""), log, **how)


@pytest.mark.parametrize("lines_at_a_time", [1, 2, 100])
def test_a_results_rows_go_by_its_programs_axes(monkeypatch, lines_at_a_time):
    monkeypatch.setattr(result, "_LINES_AT_A_TIME", lines_at_a_time)
    rows = ["variable,year,sex,race,value", "B,2,m%,,1.0", "B,2,f,,3.0", "B,3,f,,4.0", "A,1,,,5.0"]
    assert "".join(result.tidy_csv(toy_result())).splitlines() == rows
    assert toy_result().to_pandas()["value"].tolist() == [1, 3, 4, 5]


def test_a_result_shows_its_axes_and_counts_its_warnings(tmp_path):
    assert repr(toy_result()).splitlines()[1:] == ["year (3): 1, 2, 3", "sex (2): m%, f", "variables: B, A, NONE"]
    assert "  A         year       persons  a count\n" in str(toy_result(1))
    assert str(toy_result(1)).endswith("Warning: 0")
    assert toy_result().summary() == "toy: Title\n"
    assert [toy_result(count).summary().split("gave ")[1][:9] for count in (1, 2)] == ["a warning", "2 warning"]
    with pytest.raises(KeyError, match=r"no variable \[\]"):
        toy_result()[[]]
    with pytest.raises(InputError, match="is an input"):
        toy_result(inputs=[tmp_path / "deck"]).to_csv(tmp_path / "deck")


@pytest.mark.parametrize(
    ("kind", "good", "bad"),
    [
        ("year", [0, 9999, None], [-1, 10000, "1960"]),
        ("text", ["a", 5], [1.5]),
        ("flag", [True], ["yes"]),
        ("input", ["file", {1: 2}, ["line"], [[1, 2]], iter([1])], [5, ["line", 1]]),
    ],
)
def test_the_values_that_an_option_takes(kind, good, bad):
    options = [Option("x", kind, "")]
    for value in good:
        check_options("toy", options, {"x": value})
    for value in bad:
        with pytest.raises(InputError, match=r"^x"):
            check_options("toy", options, {"x": value})
    with pytest.raises(InputError, match="toy has no option 'y'; choose from x"):
        check_options("toy", options, {"y": None})


def test_which_machine_a_request_gets(tmp_path):
    program = get_program("tn-employment")
    for request, message in (
        (Request(machine="cray"), "not 'cray'"),
        (Request(tmp_path, machine="original"), "tables run on the modern machine"),
        (Request(jit=True), "cannot be jitted"),
    ):
        with pytest.raises(InputError, match=message):
            choose_machine(program, request)
    assert choose_machine(program, Request(tmp_path, machine="modern")).write_integer(123, 2).strip() == "123"
    with pytest.raises(InputError, match="is no deck"):
        open_deck(program, Request("a.CSV"), Log())
    with pytest.raises(InputError, match="'point' or 'comma'"):
        decimal_mark(Request(decimal="."))


def test_a_copy_of_the_bundled_deck_is_known_and_unread_cards_are_named():
    program = get_program("tn-employment")
    cards = list(legacy_port.read_deck(CARDS / program.study))
    assert program.study_note in legacy_port.run(program.name, cards).notes
    retitled = legacy_port.run(program.name, [card.replace("LOUDON", "LONDON") for card in cards])
    assert program.study_note not in retitled.notes


def test_records_are_read_only_as_far_as_they_are_wanted():
    program, log = get_program("scimp"), Log("collect")
    cards = [*legacy_port.read_deck(CARDS / program.study)]
    deck = Deck([*cards, cards[-1][:20] + "NO NUMBER"])
    assert [record.number for record in decks.read_records(program, deck, Modern(), log, {len(cards)})] == [len(cards)]
    assert not log.texts("error")
    decks.read_records(program, deck, Modern(), log, {len(deck)})
    assert log.texts("error")


@pytest.mark.parametrize(("misfits", "lines"), [(1, 1), (20, 20), (21, 21), (30, 21)])
def test_twenty_values_that_do_not_fit_are_listed(monkeypatch, misfits, lines):
    program = get_program("tn-employment")
    monkeypatch.setattr(type(program), "punch", lambda _, __, to: [to.log.error(f"<{n}>") for n in range(misfits)])
    with pytest.raises(InputError) as refused:
        decks.build_deck(program, Request(), Log())
    listed = [line.strip() for line in str(refused.value).splitlines()]
    assert len(listed) == lines
    assert listed[0].endswith("<0>")
    assert listed[1:20] == [f"<{n}>" for n in range(1, min(misfits, 20))]
    assert listed[20:] == ([f"and {misfits - 20} more"] if misfits > 20 else [])


def test_digits_that_a_built_deck_drops_are_named(cli):
    cli("deck", "export", "scimp", "--out", "t")
    assert "Exported from the bundled study" in Path("t/README.txt").read_text()
    table = Path("t/population.csv")
    table.write_text(table.read_text().replace("363", "363.123456789"))
    assert "digits dropped" in cli("deck", "build", "scimp", "t", "--out", "deck").err
