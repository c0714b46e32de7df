"""The faults of the published equations. Persons are conserved with or without their fixes."""

from legacy_port.programs.core.context import Fault
from legacy_port.programs.pnw_demographic.kernel import Fix

FAULTS = (
    Fault(
        Fix.UNEMPLOYMENT_BALANCE,
        "equation for DLTMR",
        "Migration stops when the labour force is JOBS (1 + SRUNE), at an unemployment rate of SRUNE / (1 + SRUNE), "
        "though the text says that it stops at SRUNE. The fix uses JOBS / (1 - SRUNE).",
    ),
    Fault(
        Fix.MIGRANT_WORKERS,
        "equation for DLHNMR",
        "DLTMR counts workers, but that many adults are moved, and not all of them work. A gap in the labour "
        "force therefore closes more slowly than MDT says. The fix moves as many people as bring DLTMR workers.",
    ),
    Fault(
        Fix.MATURATION,
        "equation for DLHMR",
        "One household in 18 moves down a size each year, however many children it has, so large families stay "
        "large long after their children have left. The fix multiplies the rate by the number of children.",
    ),
    Fault(
        Fix.NEGATIVE_COHORTS,
        "equation for DLHNMR",
        "Each age group gives a fixed share of the migrants however few it has, so a heavy loss of jobs takes more "
        "people from it than there are. The fix stops each cell at zero. The workers who could not leave stay in "
        "the labour force, and others leave in later quarters.",
    ),
)
