"""Table 1: the 36 directional migration patterns, and which of their cells the scan has damaged."""

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.programs.lbl_migration.kernel import AGE_15, AGE_35, SLOPES, UNDER_65

NAMES = ("CS", "CT", "CX", "ES", "ET", "EX", "IS", "IT", "IX", "LS", "LT", "LX")
"""A peak at college, early, intermediate or late ages, which is short, tall or extreme."""

ESTIMATED = "are lost in the scan and estimated"
DOUBTFUL = "are doubtful in the scan"
RESTORED = "may be lost in the scan and are restored from equal neighbours"
_MARKS = {"r": RESTORED, "d": DOUBTFUL, "e": ESTIMATED}

# For each slope, ages 0-14 and 35-64, which its twelve patterns share. Model-labelled from the scan.
_SHARED = (
    ((0.1490, 0.2450, 0.1980), (0.2150, 0.1750, 0.1420, 0.1160, 0.0940, 0.0764)),
    ((0.1250, 0.1900, 0.1440), (0.1650, 0.1250, 0.0948, 0.0719, 0.0546, 0.0414)),
    ((0.0715, 0.1040, 0.0722), (0.0848, 0.0600, 0.0425, 0.0301, 0.0213, 0.0151)),
)
# For each slope, ages 15-34. The three college cells of slope .12 lie between those of the other slopes in the
# proportion in which the same pattern does at ages 20-24. The other two estimates follow the other slopes' shape.
# The scan has the rest of that row back to front (.125, .160, .175); turned round, it has the other slopes' order.
_PEAKS = """
    .380  .493  .620  .235  .235  .235  .220  .220  .220  .180  .180  .180
    .400  .400  .450  .400  .500  .620  .330  .475  .580  .280  .280  .280
    .326  .326  .326  .326  .385  .385  .330  .420  .520  .326  .450  .550
    .265r .265r .265r .265r .265r .265r .265r .290  .290  .265  .330  .330

    .357e .471e .591e .175d .175d .175d .160d .160d .160d .125d .125d .125d
    .377  .377  .425  .377  .450  .550  .290  .420  .520  .240  .240  .240
    .286  .286  .286  .286  .330  .330  .290  .370  .470  .286  .390  .480
    .217  .217  .217  .217  .217  .217  .215d .235  .235  .217  .255  .255

    .220  .337  .425  .090r .090r .090r .080  .080  .080  .060  .060  .060
    .239  .239  .280  .239  .300  .540d .180  .275  .350  .120  .120  .120
    .169r .169r .169r .169r .200  .200  .180e .240  .310  .169  .250  .325
    .120r .120r .120r .120r .120r .120r .120r .130  .130  .120  .150  .150e
"""


def _table() -> tuple[Floats, dict[tuple[int, int, int], str]]:
    table = np.empty((len(SLOPES), len(NAMES), UNDER_65))
    damage = {}
    for slope, rows in enumerate(_PEAKS.strip().split("\n\n")):
        table[slope, :, :AGE_15], table[slope, :, AGE_35:] = _SHARED[slope]
        for age, row in enumerate(rows.splitlines(), AGE_15):
            for pattern, cell in enumerate(row.split()):
                figure = cell.rstrip("".join(_MARKS))
                table[slope, pattern, age] = float(figure)
                if figure != cell:
                    damage[slope, pattern, age] = _MARKS[cell[-1]]
    table.flags.writeable = False
    return table, damage


TABLE_1, DAMAGE = _table()
"""Rates by (slope, pattern, age), and what is wrong with each damaged cell."""


def legible() -> Floats:
    """Table 1 with NaN in each damaged cell, for a user to fill."""
    table = TABLE_1.copy()
    for cell in DAMAGE:
        table[cell] = np.nan
    return table


def completed(table: Floats) -> Floats:
    """A table with our reading or estimate in each cell that is still NaN."""
    return np.where(np.isnan(table), TABLE_1, table)


def title(slope: int, pattern: int) -> str:
    """What messages call a pattern."""
    return f"pattern {NAMES[pattern]} with slope {SLOPES[slope]}"
