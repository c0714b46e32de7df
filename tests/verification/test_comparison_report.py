"""What a comparison reports: its tables, the order of its failures, its notes and the lines that differ."""

import json

import pytest

from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.core.program import Reading
from legacy_port.programs.core.runner import run_program
from legacy_port.verification import sides, wording
from legacy_port.verification.findings import Cell, CheckedTable, Report, Section, json_text
from legacy_port.verification.printed import Reader, read_printed
from legacy_port.verification.yardstick import Yardstick
from tests.programs.core.town import TOWN, request
from tests.verification.toy_outputs import TOY, compared, printout, saved, table

HEADER = "variable,year,value|"


@pytest.fixture(autouse=True)
def toy_program(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sides, "readers", lambda name, tables: [TOY])


def test_a_comparison_is_named_for_its_program_or_else_for_results():
    assert compared("X =1", "X =1").name == "toy"
    assert compared(HEADER + "X,1,1", HEADER + "X,1,1").name == "results"


def test_each_cell_is_in_the_table_of_its_own_variable_whichever_side_has_it():
    section = compared(HEADER + "X,1,1|Y,1,1|,1,1|Z,1,1", HEADER + "Y,1,1|Y,2,1|,2,1")
    found = {one.name: [cell.name for cell in one.cells] for one in section.tables}
    assert found == {"X": ["X year 1"], "Y": ["Y year 1", "Y year 2"], "Z": ["Z year 1"], "": ["year 1", "year 2"]}


def test_the_first_two_labels_run_down_a_variables_table():
    rows = "variable,year,age,sex,value|X,1,5,male,1"
    assert compared(rows, rows).tables[0].rows == ["year", "age"]


def test_the_largest_failures_come_first_and_those_with_no_difference_last():
    (one,) = compared(HEADER + "X,1,inf|X,2,1|X,3,1|X,4,1", HEADER + "X,1,1|X,2,1.25|X,3,0.5|X,4,1.125").tables
    assert [cell.difference for cell in one.largest_failures(2)] == [-0.5, 0.25]
    assert [cell.difference for cell in one.largest_failures(4)] == [-0.5, 0.25, 0.125, None]


@pytest.mark.parametrize(("value", "agrees"), [("1000.0000009", True), ("1000.0000011", False)])
def test_the_usual_tolerance_is_a_billionth(value, agrees):
    theirs = Yardstick(saved("a", f"{HEADER}PEOPLE,1,{value}"), "", Log())
    assert (theirs.differing(run_program(TOWN, request("START=990"))).size == 0) == agrees


def test_spoilt_rows_are_a_difference_even_with_no_cell_to_compare():
    (text,) = compared(HEADER + "X,1", HEADER + "X,1").tables
    assert text.name == "other text"
    assert [cell.name for cell in text.cells] == ["line 2 of A", "line 2 of B"]


def test_a_line_that_differs_is_shown_under_its_own_side_and_cut_at_200_characters():
    ((_, cell),) = compared("X =1|" + "w" * 201 + "|Y =1", "X =1|Y =1").failures()
    assert cell.name == "line 2 of A"
    assert cell.expected == "w" * 200
    assert cell.computed == ""


def test_common_leaves_the_wording_out():
    assert compared("MEN X =1", "WOMEN X =1").failed == 1
    assert compared("MEN X =1", "WOMEN X =1", common=True).failed == 0


def test_a_row_that_belongs_to_no_cell_fails_and_is_not_also_a_warning():
    log = Log()
    ((_, cell),) = compared("X year:1 =1|men 1.5", HEADER + "X,1,1", log).failures()
    assert cell.note == "the line has figures that belong to no cell"
    assert log.texts("warning") == ()


def test_the_note_says_that_a_printout_is_held_to_its_digits_on_either_side():
    assert "held to the digits" in compared("X year:1 =1", HEADER + "X,1,1").note


@pytest.mark.parametrize(("a", "b", "hinted"), [(10000, 10001, True), (10000, 10001.01, False), ("inf", 1, False)])
def test_rtol_is_suggested_if_no_number_is_out_by_more_than_a_ten_thousandth(a, b, hinted):
    assert ("give --rtol" in compared(f"{HEADER}X,1,{a}", f"{HEADER}X,1,{b}").note) == hinted


@pytest.mark.parametrize(
    ("line", "is_row"),
    [
        ("in all 12 were 1.5 times", False),  # 2 figures in 6 words
        ("men aged 12 1.5", True),  # 2 in 4
        ("men aged just 12 1.5", False),  # 2 in 5
        ("a b c 1 2 1.5", True),  # 3 in 6
        ("ended in 1960.", None),  # a full stop is no decimal point
        ("one more ended in 1960 or 1961.", None),
    ],
)
def test_a_line_looks_like_a_row_if_half_its_words_are_figures(line, is_row):
    found = [looks for _, looks in wording.unread_figures(printout(line))]
    assert found == ([] if is_row is None else [is_row])


def test_a_tables_spoilt_row_is_not_excused_by_a_printouts():
    rows, lines = table(HEADER + "X,1"), printout("X =1")
    lines.flaws = rows.flaws
    assert wording.unshared_flaws(rows, lines) == rows.flaws


def differences(a, b):
    found, passed = wording.line_differences(printout(a), printout(b))
    return [(one.a.number, one.b.number, one.cause) for one in found], passed


def test_a_relabelled_row_is_one_difference_and_not_three():
    assert differences("HEAD|MEN X =1", "HEAD|WOMEN X =1") == ([(2, 2, "the same row is labelled differently")], 0)


def test_a_title_beside_an_empty_file_is_let_pass():
    assert differences("TITLE", "") == ([], 1)


def test_two_lines_of_title_and_two_of_closing_words_are_let_pass():
    assert differences("OUR|TITLE|X =1|THE|END", "X =1") == ([], 4)


def test_an_aside_between_rows_matters_though_the_other_side_lacks_those_rows():
    assert differences("X =1|ASIDE|Y =1", "X =1") == ([(2, 0, "only in A")], 0)


def test_a_number_that_the_wording_begins_with_is_carriage_control_only_in_column_1():
    assert differences("1HEAD|X =1", "HEAD|X =1") == ([], 0)
    assert differences("A1HEAD|X =1", "HEAD|X =1") == ([(1, 1, "each has a line that the other has not")], 0)


def test_a_figure_at_the_start_of_its_line_is_no_part_of_the_wording():
    def read(lines):
        return [Reading("X", {}, lines[0].split()[0], 1)]

    first, second = (read_printed(Reader("", read), [line], "") for line in ("5 PEOPLE", "6 PEOPLE"))
    assert wording.line_differences(first, second) == ([], 0)


def failure(difference):
    return Cell("X", {"year": "1"}, "1", "2", "failed", difference)


def test_a_section_lists_its_ten_largest_failures():
    cells = [failure(None), *(failure(size / 16) for size in range(1, 11))]
    section = Section("s", "", "", [CheckedTable("t", "", "printed", cells)])
    assert [cell.difference * 16 for _, cell in section.largest_failures()] == [10, 9, 8, 7, 6, 5, 4, 3, 2, 1]


def test_the_json_has_each_tables_counts_and_mismatches():
    cells = [failure(1.0), Cell("Y", {}, "1", "1", "exact")]
    report = Report([Section("s", "", "", [CheckedTable("t", "", "printed", cells)])])
    written = json.loads("".join(json_text(report)))
    assert written == report.to_dict()
    found = written["programs"]["s"]["tables"]["t"]
    assert found["cells"] == 2
    assert found["evidence"] == "printed"
    assert [(cell["variable"], cell["labels"]) for cell in found["mismatches"]] == [("X", {"year": "1"})]


def test_a_comparison_has_no_guessed_causes_and_no_cards():
    (one,) = compared(HEADER + "X,1,1", HEADER + "X,1,2").tables
    assert one.counts.probable == 0
    assert not one.cards
