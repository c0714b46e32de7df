"""How a file is taken for a table, a dump or some program's printout, and how its counties are numbered."""

import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs import REGISTRY
from legacy_port.programs.core.runner import run_program
from legacy_port.programs.tennessee.worksheets import readback
from legacy_port.verification import dumps, printed, sides, tidy, yardstick
from legacy_port.verification.figures import side_of
from legacy_port.verification.printed import Reader
from legacy_port.verification.yardstick import Yardstick
from tests.programs.core.town import TOWN, request
from tests.verification.toy_outputs import TOY, readings, saved, table

SILENT = Reader("silent", lambda lines: ())
CUTTING = Reader("cutting", readings, may_truncate=True)


@pytest.fixture(autouse=True)
def toy_programs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    known = {None: [SILENT, TOY], "toy": [TOY], "silent": [SILENT], "cutting": [CUTTING]}
    monkeypatch.setattr(sides, "readers", lambda name, tables: known[name])


def loaded(*texts, program=None, log=None):
    files = [saved(name, text) for name, text in zip("ab", texts, strict=False)]
    return sides.load_sides(files, program, log or Log())


@pytest.mark.parametrize(
    ("text", "program", "reader"),
    [
        ("variable,value|X,1", None, None),
        ("variable,value|X,1", "silent", SILENT),
        ("X =1", None, TOY),
        ("X =1", "", TOY),
        ("X =1", "cutting", CUTTING),
    ],
)
def test_the_program_is_the_one_that_is_named_or_else_the_one_that_can_read_the_printout(text, program, reader):
    assert loaded(text, program=program)[1] is reader


@pytest.mark.parametrize(
    ("texts", "program", "message"),
    [
        (["Dear Sir"], None, "a: is neither a CSV .* of any program$"),
        (["X =1"], "silent", "a: is neither a CSV .* of silent$"),
        (["X =1", "Dear Sir"], None, "b: is neither a CSV .* of toy, as the other file is$"),
    ],
)
def test_a_file_without_figures_is_refused_with_the_program_that_was_tried(texts, program, message):
    with pytest.raises(InputError, match=message):
        loaded(*texts, program=program)


@pytest.mark.parametrize(("text", "line"), [("TITLE|!bad|END", "!bad"), ("variable,year,value|X,1|", "X,1")])
def test_a_file_with_nothing_but_a_spoilt_line_is_still_read(text, line):
    (side,), _ = loaded(text)
    assert len(side) == 0
    assert [(flaw.line, flaw.text) for flaw in side.flaws] == [(2, line)]


@pytest.mark.parametrize(
    ("names", "numbers", "taken_as"),
    [
        (["ASH", "ELM"], ["7", "3"], ["7", "3"]),
        (["ASH", "9"], ["7", "3"], ["7", "3"]),  # one name is enough to show that they are no numbers
        (["9", "8"], ["7", "3"], ["9", "8"]),
        (["ELM", "ASH"], ["ASH", "ELM"], ["ELM", "ASH"]),
        (["ASH", "ELM"], ["7"], ["ASH", "ELM"]),
    ],
)
def test_counties_that_only_have_names_take_the_numbers_of_a_table_with_as_many(names, numbers, taken_as):
    log = Log()
    lines = [f"X county:{name} =1" for name in names] + ["STATE =1"]
    rows = ["variable,county,value", "STATE,,1"] + [f"X,{number},1" for number in numbers]
    (side, _), _ = loaded("|".join(lines), "|".join(rows), log=log)
    assert [figure.labels.get("county") for figure in side] == [*taken_as, None]
    warning = "a: has names and no numbers for its counties, so they are taken in the order of b"
    assert log.texts("warning") == (() if taken_as == names else (warning,))


def test_counties_are_left_alone_if_only_one_side_has_any():
    (named, _), _ = loaded("X county:ASH =1", "variable,value|X,1")
    (unnamed, _), _ = loaded("X =1", "variable,county,value|X,7,1")
    assert named.address(0) == ("X", {"county": "ASH"})
    assert unnamed.address(0) == ("X", {})


def test_a_dump_with_a_header_gets_labels_for_its_subscripts():
    (side,), _ = loaded("variable,period,age,sex,race,value|X,3,4,2,1,5")
    assert side.address(0) == ("X", {"year": "3", "age": "15", "sex": "female", "race": "non-native"})


def test_a_dump_with_years_keeps_its_periods():
    (side,), _ = loaded("variable,year,period,age,sex,race,value|X,1970,2,1,1,2,5")
    assert side.address(0) == ("X", {"year": "1970", "period": "2", "age": "0", "sex": "male", "race": "native"})


def test_a_dump_without_a_header_keeps_its_line_numbers_among_prompts_and_empty_lines():
    side = dumps.read_headless_dump(["PROMPT", "", "X,1,4,2,1,5", "", " ", "X,2,,,,6"], "f")
    assert side.lines.tolist() == [3, 6]
    assert side.address(0) == ("X", {"year": "1", "age": "4", "sex": "2", "race": "1"})


def test_quotes_and_blanks_round_a_tables_cells_are_not_part_of_them():
    assert table('variable,county,value|"X","ASH",1').address(0) == ("X", {"county": "ASH"})
    assert table('variable,county,value|X, "ASH, ELM", 1').address(0) == ("X", {"county": "ASH, ELM"})


def test_a_bad_header_is_refused_at_its_own_line():
    with pytest.raises(InputError, match=r"^table, row 3: the header has year more than once"):
        table("Title||variable,year,year,value|X,1,1,1")


@pytest.mark.parametrize("row", ["X,1", "X,1,2,3", "X,1,2,3,4"])
def test_rows_that_are_all_of_the_wrong_length_are_all_flaws(row):
    side = table(f"variable,year,value|{row}|{row}")
    assert [flaw.line for flaw in side.flaws] == [2, 3]


@pytest.mark.parametrize(
    ("texts", "mark"), [(["0,5", "0.5"], "."), (["0.5", "0,5"], "."), (["0,5", "1,234"], ","), (["12", "none"], ".")]
)
def test_the_decimal_mark_is_a_comma_only_if_some_number_shows_one_and_none_a_point(texts, mark):
    assert tidy.decimal_mark(texts, ";", "f") == mark


def test_a_number_that_fortran_wrote_stays_as_it_is():
    assert tidy.plain_number("1.5D+02", ".") == "1.5D+02"


def test_each_flaw_counts_as_much_against_a_reader_as_a_figure_counts_for_it():
    def reading(text):
        return Reader(text, lambda lines: readings(text.split("|")))

    few, many = reading("X =1"), reading("X =1|X =1|X =1|X =1|!|!")  # 1 against 4 less 2
    assert printed.recognise([[""]], [few, many]) is many


def test_with_no_program_named_every_reader_is_tried():
    assert {reader.name for reader in printed.readers(None, [])} == {*REGISTRY, "worksheets"}


def test_only_the_1620_cuts_figures_off():
    assert [reader.may_truncate for reader in printed.readers("tn-employment", [])] == [True]
    assert [reader.may_truncate for reader in printed.readers("scimp", [])] == [False]
    assert [reader.may_truncate for reader in printed.readers("worksheets", [])] == [False, False]


def test_ratio_cards_are_read_by_the_rows_that_the_tables_have_occupations_for(monkeypatch):
    monkeypatch.setattr(readback, "read_ratio_cards", lambda lines, worked_rows: worked_rows())
    rows = table("variable,sex,industry,occupation,value|X,Male,mining,clerks,1|X,female,trade,,1")
    _, cards = printed.readers("worksheets", [table("variable,value|X,1"), rows])
    assert cards.read([]) == {("male", "mining")}


def test_a_yardstick_holds_a_run_to_the_rules_of_its_program():
    run = run_program(TOWN, request("START=100.9"))  # 110.9 people in year 1
    saved("a", "PEOPLE year:1 =110")
    assert Yardstick("a", "cutting", Log()).differing(run).tolist() == []
    assert Yardstick("a", "toy", Log()).differing(run).tolist() == [0]


def test_a_yardstick_lines_up_again_only_for_a_run_with_other_cells(monkeypatch):
    lined_up = []
    monkeypatch.setattr(yardstick, "side_of", lambda run: lined_up.append(run) or side_of(run))
    theirs = Yardstick(saved("a", "variable,year,value|PEOPLE,2,120"), "", Log())
    assert theirs.values(run_program(TOWN, request())).tolist() == [120]
    assert theirs.values(run_program(TOWN, request("START=200"))).tolist() == [220]
    assert len(lined_up) == 1
