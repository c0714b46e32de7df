"""A table's cells in the shape in which they were published, and what the terminal shows of a mismatch."""

import pytest

from legacy_port.report import page
from legacy_port.report.findings import show_report, show_table
from legacy_port.report.grids import grids
from legacy_port.verification.findings import FITTED, Cell, CheckedTable, Report, Section


def cell(status="exact", cause="", note="", variable="POP", **labels):
    return Cell(variable, {dim: str(label) for dim, label in labels.items()}, "10", "11", status, 1, cause, note)


def table(*cells, evidence="printed", **shape):
    return CheckedTable("Table 1", "People", evidence, cells, **shape)


def report_of(one):
    return Report([Section("town", "A town", "A report", [one], "")])


def lines(capsys):
    return [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]


def test_without_a_shape_each_cell_has_a_row():
    (grid,) = grids(table(cell(age=5), cell(variable="TOTAL")))
    assert grid.row_dims == ["variable", "age"]
    assert list(grid.rows) == [("POP", "5"), ("TOTAL", "")]


def test_a_bare_small_number_is_headed_by_its_dimension():
    (grid,) = grids(table(cell(age=5, year=999), cell(age=5, year=1980), cell(age=5, year="all"), rows=["age"]))
    assert list(grid.columns) == [("POP", "year 999"), ("POP", "1980"), ("POP", "all")]


def test_totals_have_a_grid_of_their_own_down_which_the_panels_run():
    cells = [cell(age=5, year=1), cell(age=5, year=2), cell(variable="TOTAL", year=1), cell(variable="TOTAL", year=2)]
    found = grids(table(*cells, rows=["age"], panels=["year"]))
    assert [(grid.title, grid.row_dims) for grid in found] == [("year 1", ["age"]), ("year 2", ["age"]), ("", ["year"])]
    assert list(found[-1].rows) == [("1",), ("2",)]


def test_one_mismatch_marks_its_row_and_its_grid():
    cells = [cell(age=0, sex="male"), cell("explained", "scan", age=0, sex="female"), cell(age=5, sex="male")]
    (grid,) = grids(table(*cells, rows=["age"]))
    assert grid.differs(("0",))
    assert not grid.differs(("5",))
    assert not grid.clean
    assert grids(table(cells[0]))[0].clean


def test_remarks_are_grouped_and_a_bare_failure_has_none():
    garbled = [cell("explained", "scan", age=0), cell("explained", "scan", age=5)]
    lost = cell("failed", note="no value", age=10)
    (grid,) = grids(table(*garbled, lost, cell("failed", age=15), cell(note="a remark", age=20)))
    assert grid.remarked == {("explained", "scan", ""): garbled, ("failed", "", "no value"): [lost]}


def test_a_shown_table_marks_each_kind_of_cell(capsys):
    kinds = [("exact", ""), ("exact", FITTED), ("explained", "scan"), ("unexplained", "unexplained"), ("failed", "")]
    one = table(*(cell(status, cause, age=age) for age, (status, cause) in enumerate(kinds)), rows=["age"])
    show_table(report_of(one), one)
    shown = lines(capsys)
    assert "Table 1: People" in shown
    for row in ("0 10 / 11", "1 10 / 11~", "2 10 / 11*", "3 10 / 11?", "4 10 / 11!"):
        assert row in shown
    assert "Table 1 POP age 2 10 11 +1 scan" in shown


def test_a_differing_card_is_marked_at_its_columns(capsys):
    card = Cell("", {"card": "1"}, "ABCD", "AXCDE", "failed")
    show_report(report_of(table(card, evidence="punched", cards=True)))
    shown = capsys.readouterr().out.splitlines()
    ours = next(number for number, line in enumerate(shown) if line.endswith("AXCDE"))
    assert shown[ours - 1].endswith("ABCD")
    assert shown[ours + 1] == " " * shown[ours].index("AXCDE") + " ^  ^"


@pytest.mark.parametrize("asked", [True, False])
def test_listed_mismatches_are_shown_on_request(capsys, asked):
    show_report(report_of(table(cell("explained", "scan", age=5))), mismatches=asked)
    shown = lines(capsys)
    assert ("Table 1 POP age 5 10 11 +1 scan" in shown) == asked
    assert "PASSED: every cell matches or is a listed mismatch." in shown


@pytest.mark.parametrize(
    ("evidence", "size", "shown"), [("printed", 6000, 6000), ("compared", 400, 400), ("compared", 401, 1)]
)
def test_a_page_shows_a_large_unpublished_table_by_its_mismatches(evidence, size, shown):
    cells = [cell("failed"), *[cell()] * (size - 1)]
    assert len(page._abridged(table(*cells, evidence=evidence)).cells) == shown
