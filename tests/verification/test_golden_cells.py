"""Golden values, cards and statements for a made-up town, which has 110, 120 and 130 people in years 1 to 3."""

import math
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from legacy_port import InputError, LabelledArray
from legacy_port.programs.core.program import Reading
from legacy_port.verification import runs, subjects
from legacy_port.verification.manifest import read_manifest
from legacy_port.verification.matching import matches, shown_like
from legacy_port.verification.runs import Values
from tests.programs.core.town import CARD, Town, request

TABLE = '[[table]]\nvalues = "v.csv"\n'
SAYS = '[[statement]]\nsays = "So."\nvariable = "PEOPLE"\n'
EXPLAIN = "legacy-port explain town YOUR-DECK --of"


class PunchingTown(Town):
    """It punches a card for each year: the year, the people and the area."""

    punches = (CARD,)

    def execute(self, inputs, context):
        output = super().execute(inputs, context)
        return replace(
            output, punched=[f"{year} {people:g} 5" for (year,), people in output.variables["PEOPLE"].cells()]
        )

    def read_results(self, lines):
        for number, line in enumerate(lines, 1):
            words = line.split()
            if len(words) == 3:
                yield Reading("", {}, "", number, flaw=line)
                yield Reading("PEOPLE", {"year": number}, words[1], number)
                yield Reading("AREA", {"year": number}, words[2], number)

    def calculate(self, name, run):
        return {}


@pytest.fixture(autouse=True)
def town(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for module in (runs, subjects):
        monkeypatch.setattr(module, "get_program", lambda name: PunchingTown())


def verified(file, setting=""):
    return subjects.verify_programs("town", request(setting), file).sections[0].tables[0]


def by_manifest(manifest, rows="PEOPLE,1,110", setting="", header="variable,year,expected"):
    Path("m.toml").write_text(manifest)
    Path("v.csv").write_text(f"{header}\n{rows}\n")
    return verified("m.toml", setting)


def statement(keys, setting="", year=1):
    return by_manifest(f"{SAYS}at = {{ year = {year} }}\n{keys}", setting=setting).cells[0]


def cards(*lines):
    Path("cards").write_text("\n".join(lines))
    return verified("cards").cells


def test_a_card_that_differs_gets_the_command_for_its_first_figure_that_does():
    cells = cards("1 110 5", "2 120 6", "3 131 6")
    assert [cell.computed for cell in cells] == ["1 110 5", "2 120 5", "3 130 5"]
    assert [cell.explain for cell in cells] == ["", f"{EXPLAIN} AREA --at year=2", f"{EXPLAIN} PEOPLE --at year=3"]


def test_a_card_that_differs_in_no_figure_gets_the_command_for_the_whole_deck():
    assert cards("9 110 5")[0].explain == "legacy-port run town YOUR-DECK --punch -"


def test_a_card_too_many_is_explained_from_its_first_figure():
    assert cards("1 110 5", "2 120 5")[2].explain == f"{EXPLAIN} PEOPLE --at year=3"


def test_a_manifests_files_include_its_cards():
    Path("m.toml").write_text('[[table]]\ncards = "punched"\n')
    assert read_manifest(Path("m.toml")).files() == [Path("punched")]


def test_an_infinite_figure_fails_and_has_no_difference():
    (cell,) = by_manifest(TABLE, setting="HOMES=0").cells
    assert cell.status == "failed"
    assert cell.computed == "inf"
    assert cell.difference is None


def test_a_calculation_that_gives_nothing_fails_its_cells_and_is_not_refused():
    (cell,) = by_manifest('[case.none]\ncalculation = "none"\n' + TABLE + 'case = "none"').cells
    assert cell.status == "failed"
    assert cell.note == "the run has no value here"


@pytest.mark.parametrize(("evidence", "status"), [("supplied", "exact"), ("printed", "failed")])
def test_only_a_users_own_table_may_have_columns_that_are_no_labels(evidence, status):
    manifest = f'{TABLE}evidence = "{evidence}"'
    assert by_manifest(manifest, "PEOPLE,1,110,me", header="variable,year,expected,by").cells[0].status == status


def test_a_label_of_the_runs_own_is_no_remark(monkeypatch):
    monkeypatch.setattr(PunchingTown, "calculate", lambda *_: {"X": LabelledArray([7], {"trial": [1]})})
    manifest = '[case.tried]\ncalculation = "any"\n' + TABLE + 'case = "tried"'
    assert by_manifest(manifest, "X,1,7", header="variable,trial,expected").cells[0].status == "exact"


def test_columns_side_by_side_are_headed_by_their_titles_where_they_have_them():
    table = by_manifest('[case.more]\ntitle = "More"\n' + TABLE + 'beside = "more"')
    assert table.ours == "computed"
    assert table.beside == "More"


def test_golden_values_come_from_the_sheet_that_has_their_header():
    book = openpyxl.Workbook()
    book.active.append(["Figures from the town hall"])
    figures = book.create_sheet("figures")
    figures.append(["variable", "year", "expected"])
    figures.append(["PEOPLE", 2, 120.5])
    book.save("v.xlsx")
    (cell,) = verified("v.xlsx").cells
    assert cell.computed == "120.0"
    assert cell.difference == -0.5


def test_golden_values_with_semicolons_may_be_in_doubt_over_their_decimal_mark():
    with pytest.raises(InputError, match="may have a decimal mark or a thousands separator"):
        by_manifest(TABLE, "PEOPLE;1;110,000", header="variable;year;expected")


@pytest.mark.parametrize(
    ("start", "shown"), [(2.3456, "12.35"), (989.44, "999.4"), (990, "1000"), (12335.6, "12346"), (-12355.6, "-12346")]
)
def test_beside_a_range_our_figure_has_four_digits_or_is_whole(start, shown):
    assert statement('printed = "some"\nlow = -1e9', f"START={start}").computed == shown


@pytest.mark.parametrize(
    ("keys", "shown", "difference"),
    [
        ('printed = "100.0"', "110.3", 10.25),
        ('printed = "100.0"\npinned = "110.250"\ncause = "slip"', "110.250", 10.25),
        ('printed = "100.0"\nhigh = 100\npinned = "110.250"\ncause = "slip"', "110.250", None),
    ],
)
def test_beside_a_statement_our_figure_has_the_digits_of_the_pinned_value_or_else_the_printed(keys, shown, difference):
    cell = statement(keys, "START=100.25")
    assert cell.computed == shown
    assert cell.difference == difference


def test_a_range_with_only_a_top_has_no_bottom():
    assert statement('printed = "at most 0"\nhigh = 0', "START=-1e300").status == "exact"


def test_a_listed_statement_about_a_year_that_the_run_lacks_fails_for_that_reason():
    cell = statement('printed = "100"\npinned = "110"\ncause = "slip"', year=9)
    assert cell.status == "failed"
    assert cell.note == "the run has no value here"


def test_a_statement_may_be_unexplained():
    assert statement('printed = "100"\npinned = "110"\ncause = "unexplained"').status == "unexplained"


def test_a_refused_statement_is_counted_from_1():
    with pytest.raises(InputError, match=r"^statement 1: 'many' is not a number"):
        statement('printed = "many"')


def test_looking_a_value_up():
    def series(*values, **how):
        return LabelledArray(values, {"year": [1, 2]}, **how)

    values = Values({"A": series(0, 2), "B": series(3, 4, present=[True, False]), "A+A": series(9, 9)})
    assert values.get("a+b", {"year": "1.0"}) == 3
    assert values.get("A+B", {"year": "2"}) is None  # B has no such year
    assert values.get("A+A", {"year": "2"}) == 9  # a name that has a plus in it is no sum
    assert values.get("A+C", {"year": "1"}) is None


def test_a_half_is_rounded_as_on_paper_unless_a_machine_printed_it():
    assert shown_like(2.675, "1.00") == "2.68"
    assert shown_like(2.675, "1.00", on_paper=False) == "2.67"  # the double is a hair below


@pytest.mark.parametrize(
    ("value", "text", "shown"), [(2.5, "-1.0E+00", "2.5E+0"), (3e48, "1E+03", "3." + "0" * 45 + "E+48")]
)
def test_a_figure_is_written_out_up_to_1e50_times_the_other(value, text, shown):
    assert shown_like(value, text) == shown


@pytest.mark.parametrize(("value", "agrees"), [(0.75, True), (0.76, False), (math.nan, False)])
def test_below_1_a_tolerance_is_absolute(value, agrees):
    assert matches(value, "0.5", 0.25) == agrees
