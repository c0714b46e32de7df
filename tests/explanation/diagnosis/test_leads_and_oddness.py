"""How leads are measured and ranked, and how odd a value is at the edges of the rules."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from legacy_port.cardio.diagnostics import Place
from legacy_port.cardio.formats import Slot
from legacy_port.cardio.layout import Field
from legacy_port.explanation.diagnosis import repunching
from legacy_port.explanation.diagnosis.bench import Gaps
from legacy_port.explanation.diagnosis.changes import ChangeSearch, Lead
from legacy_port.explanation.diagnosis.unknowns import CardField, PunchedField, Scale, Unknown
from legacy_port.machines.modern import Modern
from legacy_port.programs.core.parameters import Parameter
from tests.explanation.diagnosis.test_order_of_search import made

DIGIT = math.log2(10)
SHARES = Parameter(Field("P", low=0, high=1), np.zeros(4))


def search_of(slopes):
    """One unknown has these slopes. A run's values are its gaps, each with a slack of 1."""
    slopes = np.array([slopes], dtype=float)
    return made(
        ChangeSearch,
        linear=SimpleNamespace(rows=np.arange(slopes.size), in_order=lambda rows: rows),
        _bench=SimpleNamespace(gaps=lambda values: Gaps(values, np.ones(len(values)))),
        _moving=(["the unknown"], slopes, np.zeros_like(slopes)),
        _swaps=[],
    )


def run_with(gaps):
    return SimpleNamespace(values=np.array(gaps, dtype=float), distance=100)


@pytest.mark.parametrize(("gaps", "doubt"), [([-20, -20], 0.5), ([20, 21], 0.25), ([20, 25], 0)])
def test_a_leads_doubt_is_half_the_range_of_the_steps_that_close_every_gap(gaps, doubt):
    (lead,) = search_of([2, 2]).leads(run_with(gaps))
    assert lead.doubt == doubt


@pytest.mark.parametrize(("figures", "leads"), [(99, 1), (101, 0)])
def test_a_change_that_mends_under_one_figure_in_a_hundred_is_no_lead(figures, leads):
    assert len(search_of([1] + [0] * (figures - 1)).leads(run_with([9] * figures))) == leads


def test_the_misfit_that_a_change_leaves_is_a_share_of_the_distance():
    # It mends one figure of four, and a hundredth is added.
    assert search_of([0, 1, 0, 0]).least_misfit(run_with([9] * 4)) == pytest.approx(75 + 1)


def test_a_very_large_sample_is_judged_by_one_row_in_four():
    slopes = np.tile([1, 0, 0, 0], 75_001)
    assert search_of(slopes).least_misfit(run_with(np.full(len(slopes), 9))) == pytest.approx(1)


@pytest.mark.parametrize(("left", "order"), [(0.579, "ba"), (0.581, "ab")])
def test_a_long_shot_that_is_no_lead_overall_counts_as_leaving_everything(left, order):
    # a has 0.5 + 1 / 10, and b its own share + 0.2 / 10.
    search = search_of([1, 1])
    search.leads = lambda outcome, put_off: [Lead(0.5, "a"), Lead(left, "b")]
    first, _, second = search._long_shots(run_with([9, 9]), [Lead(0.2, "b")])
    assert first.what + second.what == order


def test_a_change_of_sign_costs_three_bits_however_small_the_numbers():
    unknown = Unknown(Parameter(Field("P"), np.zeros(1)), [0], [0.1])
    assert unknown.oddness(0.2) == pytest.approx(3 + DIGIT + 1)  # one digit, and one doubling
    assert unknown.oddness(-0.2) == pytest.approx(3 + DIGIT + 1 + 3)


@pytest.mark.parametrize(("now", "extra"), [([0.1, 0.4], 0), ([0.1, 0.6], 6), ([0.6, 1.1], 0)])
def test_an_array_is_implausible_if_any_element_is_and_none_of_ours_was(now, extra):
    assert Scale(SHARES, [0, 1], now).oddness(2) == pytest.approx(6 + DIGIT + extra)


def punched(text):
    field = CardField(Place("f", 1, (1, len(text)), text), Slot("F", 0, len(text), 0), Modern())
    return PunchedField(Parameter(Field("P"), np.zeros(1)), [0], [float(text)], field=field)


def test_of_slips_that_are_equally_likely_the_nearest_comes_first():
    # Each of 861 to 864 is 865 with a wrong last digit.
    assert punched("865").likeliest(861, 864, 863.1)[:4] == [863, 864, 862, 861]


def test_the_rarer_slips_are_not_tried_in_a_year_or_a_location():
    def kinds(text):
        field = punched(text).field
        return {slip.words for _, slip in repunching._card_slips(text.ljust(80), [field], set())}

    assert "a stray punch ahead of the number" not in kinds(" 12")  # 8 bits
    assert "a wrong digit" in kinds("123456")  # 1 + log2(6) + 3.32 is under 7 bits
    assert "a wrong digit" not in kinds("1234567")
