"""The quick ways through large tables and texts, held to the ordinary ones."""

import itertools
import re

import pytest

from legacy_port.cardio import decimal_marks, text
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field
from legacy_port.cardio.numerals import parse_number
from legacy_port.cardio.rows import Origin, Row, Table

CELLS = ["".join(signs) for length in range(6) for signs in itertools.product("01.,-", repeat=length)]
CELLS += ["1234.567", "12.345", "12.3456", "1\n2", "1e3", "nan", "1_0", "٣", "9" * 400 + ".5", 0.25]


def test_a_cell_that_is_taken_to_show_a_point_can_be_read_in_no_other_way():
    cells = [cell for cell in CELLS if decimal_marks._SHOWS_A_POINT.fullmatch(str(cell))]
    assert {"0.001", "-.1", "12.3456"} < set(cells)
    for cell in map(str, cells):
        assert parse_number(cell, ".") is not None, cell
        assert parse_number(cell, ",") is None, cell


@pytest.mark.parametrize("marks", [".", ",", ".,"])
def test_a_row_of_decimals_reads_as_its_cells_do_one_by_one(marks):
    field = Field("X", low=-1, high=100, labels=("a", "b"))
    table = Table("test", "", (field,))
    for cell in CELLS:
        together, singly = (
            Row(table, {"a": "0.5", "b": cell}, 2, Origin("f", {}, marks, Log("collect"))) for _ in "ab"
        )
        assert repr(together.reals(field)) == repr([singly.real("a"), singly.real("b")]), cell
        assert together.log.messages == singly.log.messages, cell


def test_lines_end_in_the_same_places_whatever_else_the_text_holds():
    for characters in itertools.product("A\r\n\f", repeat=5):
        plain = "A" + "".join(characters)
        assert text.split_lines(plain) == [re.sub("É", "A", line) for line in text.split_lines("É" + plain[1:])]
