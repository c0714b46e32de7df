"""``--fix ties`` takes rates that agree to nine decimals as equal, and no others."""

import numpy as np
import pytest

from legacy_port.programs.lbl_migration import kernel
from legacy_port.programs.lbl_migration.kernel import Fix
from legacy_port.programs.lbl_migration.variables import GROUP
from tests.programs.kernel_rows import mending, named

AS_IT_RAN, MENDED = mending(), mending(Fix.TIES)
TABLES = kernel.Constants(
    PATTERN=np.full((3, 12, 13), 0.1),
    INRATE=np.tile(np.arange(21) / 100, (2, 1)),  # so that the rate in percent is the row
    INPLUS=0.15,
    RRF=np.full((2, 4), 0.5),
    BOYS=0.5,
    HALF=0.5,
)


def group(fixes, **given):
    """Men with 1,000 survivors in each of 16 cohorts, after one interval."""
    g = named(GROUP, **{"SP": 1000, "TOTP": 16000, "P": 1000, "SI": np.nan} | given)
    kernel.interval([g], np.array([-1]), TABLES, np.zeros(16, dtype=bool), False, fixes, False)
    return g


@pytest.mark.parametrize(("short", "mended"), [(0.4e-9, 0.09), (0.6e-9, 0.08)])
def test_a_net_rate_that_rounds_to_a_boundary_takes_the_row_that_begins_there(short, mended):
    # Row 0 is below -4%, so row 9 begins at 4%.
    target = 16000 * (1.04 - short)
    assert group(AS_IT_RAN, TOTP=target).IMR == 0.08
    assert group(MENDED, TOTP=target).IMR == mended


@pytest.mark.parametrize(("apart", "mended"), [(0.9e-9, 48), (1.1e-9, 57)])
def test_of_past_rates_that_nearly_tie_the_youngest_is_highest_and_the_oldest_lowest(apart, mended):
    # Ages 15-19 are cohort 4, and 35-39 cohort 8.
    rates = {3: 0.1, 4: 0.1 + apart, 6: -0.1 - apart, 7: -0.1}
    assert group(AS_IT_RAN, M67=rates).HL == 57
    assert group(MENDED, M67=rates).HL == mended


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("migrants", "mended"), [(0.0009, 0), (0.0011, 100)])
def test_a_cohort_over_65_whose_rate_is_under_a_thousand_millionth_neither_gains_nor_loses(sign, migrants, mended):
    # Two cohorts of a million move by 100 each. Half as many of each age from 45 follow, if the third moves too.
    people = {"SP": 1e6, "TOTP": 16e6, "P": {13: 1e6 + sign * 100, 14: 1e6 + sign * 100, 15: 1e6 + sign * migrants}}
    assert group(AS_IT_RAN, **people).RRM[kernel.AGE_45] == pytest.approx(sign * 100, abs=0.001)
    assert group(MENDED, **people).RRM[kernel.AGE_45] == pytest.approx(sign * mended, abs=0.001)
