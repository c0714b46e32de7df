"""Cohorts with next to nobody left: what ``--fix negative-cohorts`` and ``--fix student-mothers`` make of them."""

import numpy as np
import pytest

from legacy_port.programs.lbl_migration import kernel
from legacy_port.programs.lbl_migration.kernel import AGE_15, Fix
from legacy_port.programs.lbl_migration.variables import GROUP
from tests.programs.kernel_rows import mending, named

AGE_20 = AGE_15 + 1
TABLES = kernel.Constants(np.full((3, 12, 13), 0.1), np.full((2, 21), 0.1), 0.15, np.zeros((2, 4)), BOYS=0.5, HALF=0.5)


def after_an_interval(fix, plus_minus=False, tables=TABLES, **given):
    """Women with 1,000 survivors in each of 16 cohorts, unless they are given."""
    g = named(GROUP, **{"SEX": kernel.FEMALE, "SP": 1000, "TOTP": 16000, "P": 1000, "SI": np.nan} | given)
    kernel.interval([g], np.array([0]), tables, np.zeros(16, dtype=bool), plus_minus, mending(fix), False)
    return g


@pytest.mark.parametrize(("loss", "left", "rate"), [(1999, 0.5, -0.9995), (1800, 100, -0.9)])
def test_a_cohort_that_is_nearly_empty_keeps_what_is_left(loss, left, rate):
    # Two cohorts share the loss equally.
    g = after_an_interval(Fix.NEGATIVE_COHORTS, True, M67={0: -0.2, 1: -0.2}, TOTP=16000 - loss)
    assert g.POP[0] == pytest.approx(left)
    assert g.NMR[0] == pytest.approx(rate)


def test_the_rate_of_an_emptied_cohort_takes_its_survivors_and_the_students_who_are_added_back():
    # 100 students are taken from the survivors at 20-24 and put back at 15-19, where 1,100 can then leave.
    # Level past rates choose the pattern ET for out-migration, which here would take 5,000 of that age.
    outward = TABLES.PATTERN.copy()
    outward[:, kernel.ET - 1, AGE_15] = 5
    g = after_an_interval(Fix.NEGATIVE_COHORTS, tables=TABLES._replace(PATTERN=outward), ST={AGE_15: 100})
    assert g.POP[AGE_15] == 0
    assert g.NMR[AGE_15] == pytest.approx(-1.1)
    assert g.POP.sum() == pytest.approx(16000)


@pytest.mark.parametrize(("women", "students", "girls"), [(10, 1, 112.5), (10, 10, 0), (0, 0, 125)])
def test_survivors_are_mothers_but_for_the_share_of_their_cohort_that_was_at_college(women, students, girls):
    # Ages 20-24 go from nobody to 1,000, so 500 women bear .1 a year for five years, and half of the 250 are girls.
    survivors = [np.nan, *[1000] * 15]
    before = {"START": {AGE_15: women}, "ST": {AGE_15: students}}
    g = after_an_interval(Fix.STUDENT_MOTHERS, SP=survivors, BIRTHS=np.nan, SR=1, FR={AGE_20: 0.1}, **before)
    assert g.BIRTHS == pytest.approx(girls)
