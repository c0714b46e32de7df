"""The parts of the search, against values that were worked out by hand."""

import numpy as np
import pytest

from legacy_port.cardio.formats import Slot
from legacy_port.cardio.layout import Field
from legacy_port.explanation.diagnosis.bench import Gaps
from legacy_port.explanation.diagnosis.hypotheses import settings_for
from legacy_port.explanation.diagnosis.screening import best_steps
from legacy_port.explanation.diagnosis.slips import decimals_between, digits_in, slips_by_value
from legacy_port.machines.ibm1620 import IBM1620
from legacy_port.programs.core.parameters import Parameter


@pytest.mark.parametrize(
    ("text", "value", "punched", "words"),
    [
        ("  865", 86.5, " 865 ", "the field shifted a column to the left"),
        ("  865", 0.86, "   86", "the field shifted a column to the right"),
        ("  865", 6.85, "  685", "two digits swapped"),
        ("  865", 8.35, "  835", "a wrong digit"),
        ("  865", 0.85, "   85", "a digit left out"),
        ("  865", 86.65, " 8665", "a digit punched twice"),
        (" 8.65", 86.5, " 86.5", "the decimal point a column out"),
        (" -865", 8.65, "  865", "the minus sign left out"),
    ],
)
def test_slips_in_an_f5_2_field(text, value, punched, words):
    slip = slips_by_value(text, Slot("F", 0, 5, 2), IBM1620())[value]
    assert slip.text == punched
    assert slip.words == words


def test_the_shortest_decimal_comes_first():
    assert next(decimals_between(0.4793, 0.4811, 0.4802)) == 0.48
    assert next(decimals_between(1793.2, 1794.9, 1794.1)) == 1794
    assert next(decimals_between(-0.1, 7, 5)) == 0
    assert [digits_in(value) for value in (0, 4000, 0.048, 1794.1)] == [0, 1, 2, 5]


def test_settings_run_on_in_storage_order():
    parameter = Parameter(Field("MR"), np.zeros((3, 2)))
    assert settings_for(parameter, [1, 2, 3, 5], [0.5, 0.5, 2, -0.0]) == ("MR(2,1)=2*0.5, 2", "MR(3,2)=0")
    assert settings_for(parameter, range(6), [1] * 6) == ("MR=6*1",)


def test_screening_finds_the_step_and_shrugs_off_one_wild_figure():
    gaps = Gaps(np.array([2.0, 4.0, 6.0, 0.0]), np.full(4, 0.5))
    steps = best_steps(np.array([[1.0, 2, 3, 0], [1, 2, 3, 1000], [0, 0, 0, 1]]), gaps)
    assert (steps.low[0], steps.high[0]) == pytest.approx((5.5 / 3, 6.5 / 3))
    assert steps.step[:2] == pytest.approx([2, 2])
    assert steps.left[0] == 0
    assert 1 / 3 < steps.left[1] < 0.4  # one figure is spoilt, where three were mended
    assert steps.left[2] == pytest.approx(1)
