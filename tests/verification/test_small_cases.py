"""Pairing, reading and reporting, on outputs of a few lines whose every verdict is worked out by hand."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from legacy_port import InputError, LabelledArray
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.numerals import Kind
from legacy_port.cardio.sheets import parse_csv
from legacy_port.programs.core.program import Reading
from legacy_port.programs.core.result import Output, Result
from legacy_port.verification import dumps, effects, tabular, tidy, wording
from legacy_port.verification.compare import compare_results
from legacy_port.verification.figures import Column, kinds_of
from legacy_port.verification.findings import Cell, CheckedTable, Counts, Report, Section
from legacy_port.verification.hindsight import Hindsight
from legacy_port.verification.matching import matches, shown_like
from legacy_port.verification.pairing import Criteria, Verdict, identities, judge, pair_up
from legacy_port.verification.printed import Reader, read_printed, recognise

HEADER = "variable,year,value"


def toy_readings(lines):
    """A toy printout has lines such as ``X 1 =2.5``. A ! marks a flaw, and ~ a figure that is always rounded."""
    for number, line in enumerate(lines, 1):
        if line.startswith("!"):
            yield Reading("", {}, "", number, flaw=line)
        elif "=" in line:
            label, _, text = line.partition("=")
            variable, year = label.split()[-2:]
            yield Reading(variable, {"year": year}, text.strip("~"), number, rounded="~" in text)


TOY = Reader("toy", toy_readings, given=("GIVEN",), printed_for_every=("year",))


def side(text, reader=TOY):
    """A toy printout, or a table if it has commas. A bar ends a line."""
    if "," in text and "=" not in text:
        return tabular.read_table([HEADER, *text.split("|")], "table")
    return read_printed(reader, text.split("|"), "printout")


def verdicts(a, b, common=False, reader=TOY):
    first, second = side(a), side(b)
    found = judge(first, second, pair_up(first, second), Criteria(0, 0, common, reader))
    return sorted(Verdict(verdict).name for verdict in found)


@pytest.mark.parametrize(
    ("a", "b", "usually", "in_common"),
    [
        ("X,1,5|X,1,5", "X,1,5", "REPEATED SAME", "NOTHING SAME"),
        ("X,1,5|X,1,5", "X,1,5|X,1,5", "NOTHING SAME", None),
        ("X,1,5|X,1,6|X,1,6", "X,1,5|X,1,6", "NOTHING REPEATED SAME", "NOTHING NOTHING SAME"),
        ("X,1,5|X,1,5", "X 1 =5", "REPEATED SAME", "NOTHING SAME"),
        ("X,1,5|X,1,5", "X 1 =5|X 1 =5", "REPEATED SAME", "NOTHING SAME"),
        ("X,1,5", "X 1 =5|X 1 =5", "NOTHING SAME", None),
        ("X 1 =5", "X 1 =5|X 1 =5", "NOTHING SAME", None),
        ("X,1,", "X,1,", "NO_NUMBER", None),
        ("X,1,", "X,1,5", "DIFFERENT", None),
        ("X,1,nan", "X 1 =", "NO_NUMBER", None),
        ("X 1 =nan", "X 1 =", "DIFFERENT", "LEFT_OUT"),
        ("X 1 =", "X 1 =", "NOTHING", None),
        ("X,1,5", "X 1 =5|Y 1 =", "NOTHING SAME", None),
        ("X,1,5", "X 1 =5|Y 1 =***", "NO_NUMBER SAME", None),
        ("X,1,5", "X 1 =***", "DIFFERENT", None),
        ("X,1,5", "X 1 =5|Y 1 =7", "ONE_SIDED SAME", "LEFT_OUT SAME"),
        ("X,1,5", "X 1 =5|GIVEN 1 =7", "GIVEN SAME", None),
        ("X,1,5", "X 1 =5|GIVEN 1 =?", "ONE_SIDED SAME", "LEFT_OUT SAME"),
        ("GIVEN,1,5", "GIVEN 1 =7", "DIFFERENT", None),
        ("X,1,5|Y,1,5", "X 1 =5", "LEFT_OUT SAME", None),  # a printout need not show Y
        ("X,1,5|X,2,5", "X 1 =5", "ONE_SIDED SAME", "LEFT_OUT SAME"),  # but it owes X for later years
        ("X,1,5|X,0,5", "X 1 =5", "LEFT_OUT SAME", None),
        ("X,1,5|X,2,nan", "X 1 =5", "LEFT_OUT SAME", None),
        ("X,1,5|X,2,5", "X 1 =5|Y 2 =", "LEFT_OUT NOTHING SAME", None),  # its page for year 2 has no result
        ("X,1,9.9", "X 1 =10", "SAME", None),
        ("X 1 =2.50", "X 1 =2", "SAME", None),
        ("X 1 =2.51", "X 1 =2", "DIFFERENT", None),
    ],
)
def test_the_verdicts_are_the_same_either_way_round(a, b, usually, in_common):
    assert verdicts(a, b) == verdicts(b, a) == usually.split()
    assert verdicts(a, b, common=True) == verdicts(b, a, common=True) == (in_common or usually).split()


@pytest.mark.parametrize(
    ("value", "printed", "agrees"),
    [
        ("2.99", "2", True),
        ("3.0", "2", False),
        ("-2.99", "-2", True),
        ("-0.99", "0", True),
        ("2.99", "2~", False),
        ("2.4", "2~", True),
        ("1.4", "2", False),
        ("0.3", "0.2", False),  # 0.3 less 0.2 is a hair under 0.1 in doubles
        ("2.0", "2", True),
    ],
)
def test_a_machine_that_cuts_figures_off(value, printed, agrees):
    cutting = Reader("toy", toy_readings, may_truncate=True)
    table, printout = f"X,1,{value}", f"X 1 ={printed}"
    expected = ["SAME" if agrees else "DIFFERENT"]
    assert verdicts(table, printout, reader=cutting) == verdicts(printout, table, reader=cutting) == expected


def test_so_many_labels_that_their_numbers_would_overflow():
    first, second = side("X,1,5|X,1,5"), side("X,1,5|X,1,5")
    for one in (first, second):
        one.columns = {str(dim): Column(["a", "b", "c"], np.array([0, 0])) for dim in range(40)}
        one.columns["0"] = Column(["a", "b", "c"], np.array([0, 1]))
    ours, theirs = identities(first, second, first.columns)
    assert ours[0] == theirs[0] != ours[1] == theirs[1]


@pytest.mark.parametrize(
    ("a", "b", "differences", "passed"),
    [
        ("HEAD 1,200|X 1 =5", "1head: 1200.0|0||X 1 = 5.0", [], 0),
        ("HEAD|X 1 =5", "0HEAD|X 1 =5", [], 0),
        ("TITLE|X 1 =5|END", "X 1 =5", [], 2),
        ("1TITLE|X 1 =5", "X 1 =5", [], 1),
        ("TITLE 2|X 1 =5|TITLE 2", "X 1 =5", [(1, 0, "only in A")], 0),
        ("X 1 =5|ASIDE|X 2 =5", "X 1 =5|X 2 =5", [(2, 0, "only in A")], 0),
        ("X 1 =5|X 2 =5", "TITLE|X 1 =5|ASIDE|X 2 =5", [(0, 3, "only in B")], 1),
        ("HEAD|ASIDE|X 1 =5", "HEAD|X 1 =5", [(2, 0, "only in A")], 0),
        ("X 1 =5|ASK|X 2 =5|ASK", "X 1 =5|X 2 =5", [], 2),
        ("THIS|X 1 =5", "X 1 =5|THAT", [(1, 2, "each has a line that the other has not")], 0),
        ("HEAD|X 1 =5", "HEAD|X 1 =5|HEAD", [(1, 3, "A has 1 such lines, and B has 2")], 0),
        ("HEAD|X 1 =5|X 2 =5", "|HEAD|X 2 =5|X 1 =5", [(2, 3, "from here the lines are in another order")], 0),
        ("MEN X 1 =5", "|WOMEN X 1 =5", [(1, 2, "the same row is labelled differently")], 0),
        ("X 1 =5|AGAIN X 1 =5", "X 1 =5", [(2, 0, "only in A")], 0),
        ("X 1 =5", "X 1 =5|AGAIN X 1 =5", [(0, 2, "only in B")], 0),
        ("DATA X 1 =5|X 1 =5", "X 1 =5", [], 0),  # a deck and its printout
        ("X 1 =5|X 2 =5", "X 1 =5", [], 0),  # a cell that one lacks is not a matter of wording
        ("X 1 =1", "X 1 =2", [], 0),
        ("", "TITLE", [], 1),
    ],
)
def test_how_lines_differ(a, b, differences, passed):
    found, let_pass = wording.line_differences(side(a), side(b))
    assert [(one.a.number, one.b.number, one.cause) for one in found] == differences
    assert let_pass == passed


def test_figures_that_belong_to_no_cell():
    printout = side("X 1 =1.5|a rate of 1.5|men 1.5|a b 1.5|in 1960.|the end of 1960.|No. 1|! 1.5|Y 1 =")
    found = [(line.number, is_row) for line, is_row in wording.unread_figures(printout)]
    assert found == [(2, False), (3, True), (4, False), (5, True)]
    assert [flaw.line for flaw in wording.unshared_flaws(printout, side("X,1,5"))] == [3, 5, 8]
    assert [flaw.line for flaw in wording.unshared_flaws(side("!a|!b"), side("!a"))] == [2]


def test_the_reader_that_finds_most_figures_and_fewest_flaws_is_taken():
    def finding(figures, flaws, blanks=0):
        readings = [Reading("X", {}, "1", 1)] * figures + [Reading("", {}, "", 1, flaw="bad")] * flaws
        return Reader("", lambda lines: readings + [Reading("X", {}, "", 1)] * blanks)

    candidates = [finding(3, 2), finding(2, 0), finding(1, 0, blanks=5)]
    assert recognise([[""]], candidates) is candidates[1]
    assert recognise([[""] * 5999 + ["X 1 =5"]], [finding(0, 0), TOY]) is TOY
    assert recognise([[""] * 6000 + ["X 1 =5"]], [finding(0, 0), TOY]) is None
    assert recognise([[""]], [TOY]) is TOY


def test_a_tables_rows_and_flaws_keep_their_line_numbers(monkeypatch):
    monkeypatch.setattr(tabular, "_AT_A_TIME", 2)
    lines = ['"a variable', "variable;year;value;note", "'=X;1;1,5;", "X;2;2;", ";;;", "X;3;1e999;", '"X";4;4']
    lines += ["X;5", "X;6;6;;7", 'X;7;"7', "X;8;1_0;;"]
    table = tabular.read_table(lines, "f")
    assert [(one.variable, one.line, one.kind.name) for one in table] == [
        *[("=X", 3, "NUMBER"), ("X", 4, "NUMBER"), ("X", 6, "UNREADABLE")],
        *[("X", 7, "NUMBER"), ("X", 11, "UNREADABLE")],
    ]
    assert table.values[[0, 1, 3]].tolist() == [1.5, 2, 4]
    assert [(flaw.line, flaw.cause[:11]) for flaw in table.flaws] == [
        (8, "has only 2 "),
        (9, "has 5 cells"),
        (10, "has a quote"),
    ]
    assert [side(f"X,1,{text}").kinds[0] for text in ("1e999", "1_0")] == [Kind.UNREADABLE] * 2
    assert [tabular.read_table([""] * count + [HEADER], "f") is None for count in (49, 50)] == [False, True]
    assert kinds_of(np.array([1, np.nan, np.inf, -np.inf])).tolist() == [0, 1, 2, 3]


def entries(text):
    return list(tidy.entries(parse_csv(text.split("|"), "f")))


def test_a_golden_files_numbers_and_labels():
    found = entries(";Variable;year;printed;note|0;X;1;(1.234,50);see|1;X;;0,5|2;X;3;a,b")
    assert [(one.labels, one.text, one.place.number) for one in found] == [
        ({"year": "1"}, "-1234.50", 2),
        ({}, "0.5", 3),
        ({"year": "3"}, "a,b", 4),
    ]
    assert entries('variable,value|X,"1,234"|X,1.5D2')[0].text == "1234"
    assert entries(",,variable,value|,,X,")[0].text == ""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("variable,year|X,1", "f: has no header"),
        ("year,value|1,1", "f: has no header"),
        ("variable,value|X,1,5", "f, row 2: 3 cells under 2 headings"),
        ("variable,year,value|X,1", "f, row 2: the row is short"),
        ("variable;value|X;1,234|X;2,345", "f: '1,234' may have a decimal mark"),
        ("variable;value|X;0.5|X;0.25|X;0,5", r"f, row 4 \(column of values\): '0,5' needs a decimal comma"),
    ],
)
def test_a_golden_file_that_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        entries(text)


def test_a_dump_is_mostly_rows():
    row = "X,1,2,2,15,5"
    assert dumps.read_headless_dump([row, "", "prompt"], "f") is None
    dump = dumps.read_headless_dump([row] * 5 + ["a,b,c,1", "a,b,c,d,e", "1.5", "end."], "f")
    assert [flaw.line for flaw in dump.flaws] == [7, 8]
    assert dumps.relabelled(dump).address(4) == (
        "X",
        {"year": "1", "age": "5", "sex": "female", "race": "subscript 15"},
    )


@pytest.mark.parametrize(
    ("text", "is_dump"),
    [
        ("period,age,sex,race|X,1,14,1,2|X,1,,,|X,1,,,", True),
        ("sex,county|X,1,", True),
        ("sex,county|X,1,53", False),
        ("age|X,1", False),
        ("sex|X,1|X,male", False),
        ("sex|X,1|X,2|X,male", True),
    ],
)
def test_a_table_is_a_dump_if_most_of_its_cohorts_are_subscripts(text, is_dump):
    header, *rows = text.split("|")
    table = tabular.read_table([f"variable,{header},value", *(f"{row},5" for row in rows)], "f")
    assert dumps.is_dump(table) == is_dump


def test_a_dumps_period_is_its_year_and_unset_words_are_left_out():
    rows = ["variable,period,value", "X,1,-1.234501E34", "X,2,-1.234502E34"]
    assert [one.labels for one in dumps.relabelled(tabular.read_table(rows, "f"))] == [{"year": "2"}]


@pytest.mark.parametrize(
    ("value", "text", "shown"),
    [
        (-0.04, "1.0", "0.0"),
        (1234.5, "1.2E+03", "1.2E+3"),
        (1 / 3, "1.000000000000", "0.333333333333"),
        (1 / 3, "10.000000000000", repr(1 / 3)),
        (1 / 30, "-0.01000000000000", "0.03333333333333"),
        (1 / 3, "0." + "0" * 13, "0.3333333333333"),
        (1 / 3, "0." + "0" * 14, repr(1 / 3)),
        (-1.5e50, "-1.0E+00", "-1.5e+50"),
        (math.inf, "1", "inf"),
        (2.5, "many", "3"),
    ],
)
def test_our_figure_is_shown_to_the_digits_of_theirs(value, text, shown):
    assert shown_like(value, text) == shown


def test_a_half_on_paper_and_the_edge_of_a_tolerance():
    assert [matches(2.675, "2.68", **how) for how in ({}, {"on_paper": False})] == [True, False]  # the double is below
    assert [matches(value, "-8", 0.25) for value in (-10, -10.1, -6, math.inf)] == [True, False, True, False]
    assert not matches(math.inf, "1")


def cell(status="failed", difference=None, cause="", **labels):
    return Cell("X", labels, "1", "2", status, difference, cause)


def test_cells_in_order_of_time():
    times = [cell(**labels).time for labels in ({"period": "1970-75"}, {"year": "1.5"}, {"year": "1.2.3"}, {})]
    assert times == [1970, 1.5, math.inf, math.inf]


def test_a_reports_counts_and_failures():
    listed = [cell("explained", 99, "probable a", year="0"), cell("explained", 0, "b"), cell("explained", 0, "b")]
    failed = [cell(difference=1, year="3"), cell(year="2"), cell(difference=-5, year="4")]
    tables = [CheckedTable("t", "", "printed", listed), CheckedTable("u", "", "printed", listed + failed)]
    section = Section("s", "", "", [*tables, CheckedTable("v", "", "prose", [cell("exact")])])
    assert section.evidence["printed"] == Counts(9, 0, 6, 3, 3, 0, {"b": 4, "probable a": 2}, 2)
    assert section.evidence["printed"].differing == 9
    assert section.failed == 3
    assert [one for _, one in section.failures()] == failed
    assert [one.difference for _, one in section.largest_failures(2)] == [-5, 1]
    report = Report([Section("r", "", "", tables[:1]), section])
    lines = repr(report).splitlines()
    assert lines[0] == "<Report on r, s: FAILED>"
    assert lines[3] == "  s  printed       9      0       0          6            3       3"
    assert lines[-1] == "First failure in u: X year 2, 1 against 2."
    assert [found["ok"] for found in report.to_dict()["programs"].values()] == [True, False]
    assert Cell("X", {}, "", "", "exact", says="It grows.").name == "It grows."


@pytest.fixture
def compared(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("legacy_port.verification.sides.readers", lambda *_: [TOY])

    def compare(a, b, rtol=0, atol=0, **how):
        """Each failure, the note on the method, and the warnings."""
        for name, text in (("a", a), ("b", b)):
            (tmp_path / name).write_text(("" if "=" in text else HEADER + "\n") + text.replace("|", "\n") + "\n")
        log = Log()
        (section,) = compare_results("a", "b", log, rtol=rtol, atol=atol, **how).sections
        failures = [(one.name, one.expected, one.computed, one.note) for _, one in section.failures()]
        return SimpleNamespace(
            failures=failures, note=section.note, warnings=log.texts("warning"), tables=section.tables
        )

    return compare


def test_what_a_failure_says(compared):
    found = compared("X,1,5|X,1,5|X,2,inf|X,3,1|X,9", "X,1,5|X,2,1|X,4,2|X,5,1,1")
    assert found.failures == [
        ("X year 1, showing 2", "5", "5", "the row is given again"),
        ("X year 2", "inf", "1", "A has infinity at line 4"),
        ("X year 3", "1", "", "only in A"),
        ("X year 4", "", "2", "only in B"),
        ("line 6 of A", "X,9", "", "the line has only 2 of 3 cells"),
        ("line 5 of B", "", "X,5,1,1", "the line has 4 cells under 3 headings; is a comma in a number?"),
    ]
    assert found.tables[0].counts == Counts(5, 1, 0, 4, 4, 0, {})
    assert [one.labels["year"] for one in found.tables[0].cells[2:4]] == ["2", "3"]


@pytest.mark.parametrize(
    ("a", "b", "common", "sentence"),
    [
        ("X,1,5", "X,1,5", False, ""),
        ("X,1,-1000|X,2,1", "X,1,-1000.09|X,2,1.00001", False, "No number differs by more than 9.0e-05 of itself"),
        ("X,1,1000|X,2,1", "X,1,999.89|X,2,1.00001", False, ""),
        ("X,1,5", "X,1,5|X,2,5", False, "What only one result has counts as a difference"),
        ("X,1,5", "X,1,5|X,2,5", True, "1 cells that only one result has are left out"),
        ("X,1,5", "X 1 =5", False, "A printed or punched figure is held to the digits that it shows."),
    ],
)
def test_the_note_on_the_method(compared, a, b, common, sentence):
    note = compared(a, b, common=common).note.removeprefix("Tolerance: 0 relative or 0 absolute.").strip()
    assert note.startswith(sentence)
    assert bool(note) == bool(sentence)


def test_what_is_let_pass_is_said(compared):
    assert "1 lines that only one has" in compared("TITLE|X 1 =5", "X 1 =5").note
    assert "lines that only one has" not in compared("X,1,5", "TITLE|X 1 =5").note
    assert compared("X,1,5", "X 1 =5|GIVEN 1 =7").warnings[0].startswith("1 printed figures are inputs")
    aside = "X 1 =5|a rate of 1.5"
    warning = "b, line 2: a figure here belongs to no cell, and is not compared"
    assert compared("X,1,5", aside).warnings == compared("X 1 =5", aside, common=True).warnings == (warning,)
    assert compared(aside, aside).warnings == ()
    spoilt = compared("X 1 =5", "X 1 =5|!bad", common=True)
    assert spoilt.failures == []
    assert spoilt.warnings == ("b, line 2: the line !bad",)
    assert compared("X 1 =5|!bad", "X 1 =5|!bad").warnings == ("a, line 2: the line !bad", "b, line 2: the line !bad")


def test_comparisons_that_are_refused(compared):
    for how in ({"rtol": -1}, {"atol": -1}, {"rtol": math.inf}, {"atol": math.inf}):
        with pytest.raises(InputError, match="a tolerance must be"):
            compared("X,1,5", "X,1,5", **how)
    with pytest.raises(InputError, match=r"a and b have no cell in common$"):
        compared("X,1,5", "X,2,5", common=True)
    with pytest.raises(InputError, match="b: there are no rows under the header"):
        compared("X,1,5", "")
    with pytest.raises(InputError, match="not a int"):
        compare_results(1, 2, Log(), rtol=0, atol=0)


def result_of(**variables):
    arrays = {name: LabelledArray(list(cells.values()), {"year": list(cells)}) for name, cells in variables.items()}
    return Result("toy", "", ("year",), Output(arrays, ""), Log())


def test_how_many_values_a_fix_changes():
    first = result_of(A={1: 1e6, 2: 1e6, 3: 0, 4: 0, 5: math.nan}, B={1: 1, 2: 2}, C={1: 1})
    second = result_of(A={1: 1e6 + 9e-7, 2: 1e6 + 1.5e-6, 3: 9e-13, 4: 1.5e-12, 5: math.nan}, B={2: 2, 3: 1}, D={1: 1})
    assert effects.values_changed(first, second) == effects.values_changed(second, first) == 2 + 2 + 1 + 1


def test_two_runs_differ_without_line_numbers():
    report = compare_results(result_of(A={1: math.nan}), result_of(A={1: 2}), Log(), rtol=0, atol=0)
    ((_, failure),) = report.sections[0].failures()
    assert (failure.expected, failure.computed, failure.note, failure.difference) == ("nan", "2.0", "A has NaN", None)


def test_a_projections_error_is_in_percent_of_the_count():
    area = Hindsight("", [], "", "", {1970: 200, 1960: 1}, {}, {"ours": {1970: 150, 1980: 1}})
    assert [area.error("ours", year) for year in area.years] == [None, -25, None]


def test_beside_a_decimal_comma_a_point_separates_thousands(monkeypatch):
    monkeypatch.setattr(tabular, "_AT_A_TIME", 1)
    assert tabular.read_table(["variable;value", "X;0,5", "X;1.234"], "f").values.tolist() == [0.5, 1234]
