"""The quick ways through large tables and texts, held to the ordinary ones."""

import itertools
import math

import numpy as np
import pytest

from legacy_port.cardio import decimal_marks, text
from legacy_port.cardio.bulk_tables import Columns
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field
from legacy_port.cardio.numerals import parse_number
from legacy_port.cardio.rows import Origin, Table

CELLS = ["".join(signs) for length in range(6) for signs in itertools.product("01.,-", repeat=length)]
CELLS += ["1234.567", "12.345", "12.3456", "1\n2", "1e3", "nan", "1_0", "٣", "9" * 400 + ".5"]


def test_a_cell_that_is_taken_to_show_a_point_can_be_read_in_no_other_way():
    cells = [cell for cell in CELLS if decimal_marks.SHOWS_A_POINT.fullmatch(cell)]
    assert {"0.001", "-.1", "12.3456"} < set(cells)
    for cell in cells:
        assert parse_number(cell, ".") is not None, cell
        assert parse_number(cell, ",") is None, cell


@pytest.mark.parametrize("marks", [".", ",", ".,"])
def test_a_cell_that_is_plain_in_its_column_reads_the_same_in_its_row(marks):
    table = Table("test", "", (Field("X", low=-1, high=100),))
    log = Log("collect")
    columns = Columns(table, {"X": CELLS}, range(len(CELLS)), Origin("file", {}, marks, log))
    values, plain = columns.numbers(["X"])
    assert plain.sum() > 20
    for index in np.flatnonzero(plain):
        assert repr(values[index].item()) == repr(columns.row(index).real("X", math.nan)), CELLS[index]
    assert not log.messages


def test_lines_end_in_the_same_places_whatever_else_the_text_holds():
    for characters in itertools.product("A\r\n\f", repeat=5):
        plain = "A" + "".join(characters)
        assert text.split_lines(plain) == [line.replace("É", "A") for line in text.split_lines("É" + plain[1:])]
