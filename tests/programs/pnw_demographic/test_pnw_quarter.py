"""One quarter of the kernel: where migration stops, and what is left of a cell that is emptied."""

import pytest

from legacy_port.programs.pnw_demographic import kernel
from legacy_port.programs.pnw_demographic.kernel import Fix
from legacy_port.programs.pnw_demographic.variables import CONSTANTS, STATE
from tests.programs.kernel_rows import mending, named


@pytest.mark.parametrize(("fixes", "migrants"), [(mending(), -20), (mending(Fix.UNEMPLOYMENT_BALANCE), 0)])
def test_migration_stops_at_an_unemployment_of_srune_only_when_mended(fixes, migrants):
    # A fifth of 1,000 workers have no job. As it ran 800 jobs keep 960, and 40 leave over two years.
    now = named(STATE, DTL=1000, JOBS=800)
    c = named(CONSTANTS, SRUNE=0.2, MDT=2, DLNMAF=1)
    now.DLH[:] = 100
    now.DLHAT[:] = 600
    assert kernel.migrate(now, c, fixes, False, 0) == pytest.approx(migrants)


def left_of_a_thousand(remainder, fixes):
    """A cell of adults, and the youths, when all but ``remainder`` leave in a quarter."""
    leaving = 4 * (remainder - 1000)
    now = named(STATE, DLH={7: 1000}, DLHNMR={7: leaving}, DC=1000, DCNMR=leaving)
    kernel.advance(now, named(CONSTANTS), fixes, births=0)
    return [now.DLH[7], now.DC]


@pytest.mark.parametrize("remainder", [0.9e-6, -0.9e-6])
def test_a_thousand_millionth_of_a_cell_is_residue_and_is_cleared_only_when_mended(remainder):
    assert left_of_a_thousand(remainder, mending()) == pytest.approx([remainder] * 2)
    assert left_of_a_thousand(remainder, mending(Fix.NEGATIVE_COHORTS)) == [0, 0]


@pytest.mark.parametrize("remainder", [1.1e-6, -1.1e-6, -5])
def test_more_than_that_is_kept_whatever_its_sign(remainder):
    assert left_of_a_thousand(remainder, mending(Fix.NEGATIVE_COHORTS)) == pytest.approx([remainder] * 2)


def test_a_residue_is_measured_against_the_size_of_a_negative_cell():
    assert kernel.is_residue(0.9e-6, -1000)


@pytest.mark.parametrize(("cell", "may_leave"), [(6, 360), (10, 360), (11, 390), (29, 390)])
def test_no_more_leave_a_cell_than_its_other_flows_leave_in_it(cell, may_leave):
    # 100 people could go at 400 a year, but 10 a year die and 30 move up a size, unless theirs is the largest.
    for wanted, leaving in ((500, may_leave), (may_leave - 0.5, may_leave - 0.5)):
        now = named(STATE, DLH={cell: 100}, DLHDR={cell: 10}, DLHMBR={cell: 30}, DLHNMR={cell: -wanted})
        assert kernel.stop_at_zero(now, named(CONSTANTS), -wanted) == -leaving
        assert now.DLHNMR[cell] == -leaving


@pytest.mark.parametrize(("wanted", "leaving"), [(400, 325), (324.5, 324.5)])
def test_youths_who_die_or_come_of_age_cannot_also_leave(wanted, leaving):
    # 100 could go at 400 a year, but 25 a year die and 50 come of age.
    now = named(STATE, DC=100, DCNMR=-wanted)
    assert kernel.stop_at_zero(now, named(CONSTANTS, DCDM=0.25, DLCMRM=0.5), -wanted) == -leaving
