"""The quick way to write a list of reals, against each machine's own conversion of one field."""

import math

import numpy as np
import pytest

from legacy_port.cardio.formats import FormatError
from legacy_port.cardio.records import write_list
from legacy_port.machines.base import RealFields
from legacy_port.machines.honeywell import Honeywell
from legacy_port.machines.ibm1620 import IBM1620
from legacy_port.machines.modern import Modern

SIZES = [(width, decimals) for width in range(1, 14) for decimals in range(11)]
FIGURES = (0.0, 1.0, 2.5, 1.2345678912, 9.9999999999)
VALUES = [sign * figures * 10.0**power for sign in (1, -1) for figures in FIGURES for power in range(-11, 12)]


@pytest.mark.parametrize(
    "machine",
    [Modern(), Modern(stretch=True), Honeywell(), IBM1620(), IBM1620(digits=5)],
    ids=["modern", "stretched", "honeywell", "1620", "1620 with 5 digits"],
)
def test_reals_are_written_the_same_together_as_one_by_one(machine):
    fields = RealFields(SIZES)
    for value in machine.array(VALUES):
        one_by_one = [machine.write_real(value, *size) for size in SIZES]
        assert machine.write_reals([value] * len(SIZES), fields) == one_by_one, value


def test_what_is_no_number_is_spelt_as_gfortran_spells_it():
    assert write_list("(F5.1,F9.1,F5.1,F4.1)", [math.nan, math.inf, -math.inf, 1.5], Modern()) == [
        "  NaN Infinity -Inf 1.5"
    ]


def test_items_of_every_kind_keep_their_order():
    values = [1, 2.0, "ab", 3.0, 4, 5.0]
    assert write_list("(I2,F4.1,A3/F4.0,I2,F5.2)", values, Modern()) == [" 1 2.0 ab", "  3. 4 5.00"]


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ([1, np.int64(2), "a"], "2.* under F4.1"),
        ([1, "x", "a"], "'x' cannot be written under F4.1"),
        ([1.0, 2, "a"], "1.0 cannot be written under I2"),
        ([1, 2.0, 3], "3 cannot be written under A3"),
    ],
)
def test_the_first_item_of_the_wrong_kind_is_named(values, cause):
    with pytest.raises(FormatError, match=cause):
        write_list("(I2,F4.1,A3)", values, Modern())
