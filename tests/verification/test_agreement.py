"""The rules of agreement, each on both sides of its threshold, with values worked out by hand."""

from pathlib import Path

import pytest

import legacy_port
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.core.result import tidy_csv
from legacy_port.resources import GOLDEN
from legacy_port.verification.compare import compare_results
from legacy_port.verification.matching import label_key, matches
from legacy_port.verification.yardstick import Yardstick

HEADER = "variable,year,value\n"


@pytest.fixture
def compared(tmp_path):
    def compare(a, b, rtol=1e-9, atol=1e-9, **options):
        for name, text in (("a", a), ("b", b)):
            (tmp_path / name).write_text(text)
        return compare_results(tmp_path / "a", tmp_path / "b", Log(), rtol=rtol, atol=atol, **options)

    return compare


def failures(report):
    return [(cell.name, cell.expected, cell.computed, cell.note) for _, cell in report.sections[0].failures()]


@pytest.mark.parametrize(
    ("a", "b", "rtol", "atol", "agree"),
    [
        ("1000", "1001", 0.001, 0, True),
        ("1000", "1001", 0.0009, 0, False),
        ("1000", "1001", 0, 0.001, False),
        ("1000", "1001", 0, 1, True),
        ("0.001", "0.002", 0, 0.01, True),
        ("0.001", "0.002", 0.01, 0, False),
        ("1", "2", 0.5, 0, True),  # relative to the larger
        ("2", "1", 0.5, 0, True),
        ("1000", "1002", 0.0015, 1.5, False),  # the two are not added
        ("1e308", "-1e308", 1e-9, 1e-9, False),
        ("0.1509938D+05", "15099.38", 0, 0, True),
        ("1.5E+04", "15099.38", 1e-9, 1e-9, False),  # a table is at full precision
    ],
)
def test_tolerances(compared, a, b, rtol, atol, agree):
    assert compared(f"{HEADER}X,1,{a}\n", f"{HEADER}X,1,{b}\n", rtol, atol).ok is agree


def test_the_command_and_the_function_pass_each_tolerance_on(cli):
    for name, value in (("a", 1000), ("b", 1001), ("c", 1000.0000009), ("d", 1000.0000011)):
        Path(name).write_text(f"{HEADER}X,1,{value}\n")
    assert [cli("compare", "a", "b", flag, 0.01).status for flag in ("--rtol", "--atol")] == [0, 1]
    assert [legacy_port.compare("a", "b", **{name: 0.01}).ok for name in ("rtol", "atol")] == [True, False]
    assert [legacy_port.compare("a", other).ok for other in "cd"] == [True, False]


@pytest.mark.parametrize(
    ("printed", "value", "agree"),
    [
        ("6892.", 6891.5, True),
        ("6892.", 6891.499, False),
        ("6891.", 6891.69, False),  # SCIMP's machine rounded
        ("6.89E+03", 6894.9, True),
        ("6.89E+03", 6895.1, False),
        ("0.E+09", 6891.69, False),
        ("nan", 6891.69, False),
        ("", 6891.69, False),
        ("********", 6891.69, False),
    ],
)
def test_a_printed_figure_is_held_to_its_digits(compared, printed, value, agree):
    assert compared(f"YEAR  1 TOTPOP= {printed}\n", f"{HEADER}TOTPOP,1,{value}\n", program="scimp").ok is agree


@pytest.mark.parametrize(
    ("values", "agree"),
    [
        ((9361.9, 10615.9), True),  # both cut off
        ((9360.6, 10614.6), True),  # both rounded
        ((9361.9, 10614.6), False),  # one of each
        ((9362.0, 10615.9), False),
    ],
)
def test_the_1620_cuts_every_figure_off_or_a_modern_machine_rounds_every_one(compared, values, agree):
    rows = ["CE1,53,1950,7632", "CE2,53,1960,8116", f"EE1,53,1970,{values[0]}", f"EE2,53,1980,{values[1]}"]
    table = "\n".join(["variable,county,year,value", *rows])
    assert compared(legacy_port.run("tn-employment").printout, table, program="tn-employment").ok is agree


def test_dropping_decimals_buys_no_slack(tmp_path):
    result = legacy_port.run("lbl-migration")
    (tmp_path / "page").write_text(result.printout.replace("F = 1.0987", "F = 1.1"))
    [(name, *_)] = failures(legacy_port.compare(tmp_path / "page", result, program="lbl-migration"))
    assert name.startswith("F ")


def test_a_figure_that_overflowed_is_read_from_its_error_card():
    stem = GOLDEN / "tn-industry-combination/field-overflow"
    result = legacy_port.run("tn-industry-combination", stem.with_suffix(".deck"))
    output = Yardstick(stem.with_suffix(".punch"), result.program, Log())
    assert 123513 in output.side.values
    assert output.differing(result).size == 0


def test_no_number_on_both_sides_is_said(cli):
    for name in "ab":
        Path(name).write_text(f"{HEADER}X,1,5\nX,2,NaN\n")
    ran = cli("compare", "a", "b")
    assert ran.status == 0
    assert "neither side has a number; the first is X year 2 (A has NaN at line 3" in ran.err


def test_what_cannot_be_read_does_not_agree_even_with_itself(compared):
    for row in ("X,2,#REF!", "X,2", "X,2,1,5", 'X,2,"1'):
        assert not compared(f"{HEADER}X,1,5\n{row}\n", f"{HEADER}X,1,5\n{row}\n", common=True), row


def test_a_second_value_for_a_cell_is_compared_even_under_common(compared):
    report = compared(f"{HEADER}X,1,5\n", f"{HEADER}X,1,5\nX,1.0,6\n", common=True)
    assert failures(report) == [("X year 1, showing 2", "5", "6", "")]


def test_labels_go_by_value_and_remarks_are_no_labels(compared):
    assert compared(f"{HEADER}X,20,5\n", "Remarks,Year,Variable,Value\nlooks fine,020.00,x,5\n")
    assert len({label_key(label) for label in ("100", "1", "10.0", "0.1", "1-4", "-1")}) == 6


def test_a_header_with_two_meanings_is_refused(compared):
    for header in ("variable,year,year,value", "variable,year,expected,value"):
        with pytest.raises(legacy_port.InputError, match="row 1"):
            compared(f"{header}\nX,1,1,1\n", f"{HEADER}X,1,1\n")


def test_counts_and_ranking(compared):
    report = compared(f"{HEADER}X,3,1\nX,2,1\nX,1,1\nY,1,1\n", f"{HEADER}Y,1,3\nX,1,1\nX,2,0\nX,3,9\nZ,1,1\n")
    (section,) = report.sections
    assert [(table.name, table.counts.cells, table.counts.failed) for table in section.tables] == [
        ("X", 3, 2),
        ("Y", 1, 1),
        ("Z", 1, 1),
    ]
    assert section.first_failure()[1].name == "X year 2"
    assert [cell.difference for _, cell in section.largest_failures()] == [8, 2, -1, None]


def test_only_the_listings_own_mark_is_an_unset_word(compared):
    table = f"{HEADER}TOTPOP,1,5\nTOTPOP,2,6\n"
    statuses = [compared(f"TOTPOP,1,,,,5\nTOTPOP,2,,,,{x}\n", table, common=True).ok for x in ("-1.2345D+34", "-2E34")]
    assert statuses == [True, False]
    assert not compared("TOTPOP,1,,,,5\nTOTPOP,2,,,,6\nTOTPOP,*,,,,7\n", table, common=True)


@pytest.mark.parametrize(
    ("name", "start", "stop"),
    [
        ("scimp", "YEAR  7 TEMX", "YEAR  8 TEMX"),
        ("task9aa", "BASELINE PHASE - TIME PERIOD 3", None),
        ("pnw-demographic", "HOUSEHOLDS", "45-64"),
        ("lbl-migration", "25-29  .", "30-34  ."),
        ("tn-occupation-projection", "SYNTH 12", None),
    ],
)
def test_a_printout_that_has_lost_lines_differs_from_its_run(tmp_path, name, start, stop):
    result = legacy_port.run(name)
    before, _, rest = result.printout.partition(start)
    (tmp_path / "short").write_text(before + (rest[rest.index(stop) :] if stop else ""))
    assert not legacy_port.compare(tmp_path / "short", result, program=name)


def test_scimps_dump_command_is_read(tmp_path):
    result = legacy_port.run("scimp", menu=["S,1,1", "D,1"])
    (tmp_path / "dump").write_text(result.printout)
    counts = legacy_port.compare(tmp_path / "dump", result, program="scimp").sections[0].evidence["compared"]
    assert counts.failed == 0
    assert counts.exact == sum(array.sel(year=1).size if array.ndim > 1 else 1 for array in result.values())


@pytest.mark.parametrize(
    ("value", "text", "tolerance", "agree"),
    [
        (6891.69, "6.89E+03", 0, True),
        (6895.0, "6.89E+03", 0, False),
        (6891.69, "0.689169D+04", 0, True),
        (6891.69, "6.89000E+03", 0, False),
        (0.4, "0.0E+00", 0, False),
        (1e-7, "1.4E-07", 0, False),
        (2.5, "3", 0, True),
        (1 + 5e-13, "1.000000000000000", 0, True),
        (1 + 2e-12, "1.000000000000000", 0, False),
        (1009, "1000", 0.01, True),
        (1011, "1000", 0.01, False),
        (0.109, "0.1", 0.01, True),  # absolute below 1
        (float("nan"), "NaN", 0, False),
    ],
)
def test_a_golden_value(value, text, tolerance, agree):
    assert matches(value, text, tolerance) is agree


def test_a_golden_file_as_a_spreadsheet_saves_it(cli):
    Path("g.csv").write_text("variable,year,expected,remarks,checked by\nTOTPOP,20.0,1.51E+04,page 9,me\n")
    ran = cli("verify", "scimp", "--golden", "g.csv")
    assert ran.status == 0
    assert "are not read: checked by." in ran.out
    Path("g.csv").write_text("variable,year,county,expected\nTOTPOP,20,53,15099.38\n")
    assert cli("verify", "scimp", "--golden", "g.csv").status == 1


def test_a_yardstick_finds_the_figures_that_differ_from_each_run(tmp_path):
    (tmp_path / "theirs").write_text("YEAR  1 TOTPOP=   6892.\nYEAR 20 TOTPOP=  15099.\n")
    theirs = Yardstick(tmp_path / "theirs", "scimp", Log())
    assert [(one.labels, one.value, one.unit, one.line) for one in theirs.side][1] == ({"year": "20"}, 15099, 1, 2)
    usual = legacy_port.run("scimp")
    runs = [usual, legacy_port.run("scimp", fix="dependents-ageing"), legacy_port.run("scimp", menu=["S,1,5"])]
    assert [theirs.differing(run).tolist() for run in runs] == [[], [1], [1]]
    assert theirs.values(usual).round(2).tolist() == [6891.69, 15099.38]


def test_counties_that_a_printout_only_names_are_taken_in_order(compared):
    result = legacy_port.run("tn-employment")
    table = "".join(tidy_csv(result))
    assert compared(result.printout.replace("LOUDON", "ALACHUA"), table, program=result.program)
    assert not compared(result.printout.replace("LOUDON", "KNOX"), table, program=result.program)


def test_a_year_lost_from_one_command_is_noticed(compared):
    table = f"{HEADER}TOTPOP,1,5\nTOTPOP,2,6\nTOTPOP,3,7\n"
    first, third, prompt = "YEAR  1 TOTPOP= 5.\n", "YEAR  3 TOTPOP= 7.\n", "L/S/C/Q/P\n"
    assert compared(prompt + first + prompt + third, table, program="scimp")
    assert not compared(prompt + first + third, table, program="scimp")


@pytest.mark.parametrize("fix", ["all", "two-decimal-rates"])
def test_cards_whose_layout_a_fix_changes_agree_with_their_run(tmp_path, fix):
    result = legacy_port.run("tn-population-1970", fix=fix)
    (tmp_path / "cards").write_text("\n".join(result.punched))
    assert legacy_port.compare(tmp_path / "cards", result, program=result.program)


def test_a_page_with_no_result_agrees_only_with_a_run_that_has_none(cli):
    run = ("run", "lbl-migration", "cards:lbl-migration/synthetic.deck")
    Path("pages").write_text(cli(*run, "--set", "SP(1:13,1,2,1,3)=13*0", "--csv", "same.csv").out)
    assert cli("compare", "pages", "same.csv", "--program", "lbl-migration").status == 0
    whole = cli(*run, "--csv", "whole.csv").out
    Path("pages").write_text(whole[: whole.index("(1)")] + "NO RESULT\n" + whole[whole.index("\f") :])
    assert cli("compare", "pages", "whole.csv", "--program", "lbl-migration").status == 1


def test_a_deck_may_have_more_than_its_printout_but_not_than_another_deck(compared):
    result = legacy_port.run("tn-employment")
    assert compared("\n".join(result.punched), result.printout, program=result.program)
    assert not compared("\n".join(result.punched), "\n".join(result.punched[:-1]), program=result.program)
