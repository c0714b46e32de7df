"""The faults of the published equations, in the order of the kernel's flags. Persons are conserved with or without."""

from legacy_port.programs.core.context import Fault

FAULTS = (
    Fault(
        "unemployment-balance",
        "equation for DLTMR",
        "Migration stops when the labour force is JOBS (1 + SRUNE), at an unemployment rate of SRUNE / (1 + SRUNE), "
        "though the text says that it stops at SRUNE. The fix uses JOBS / (1 - SRUNE).",
    ),
    Fault(
        "migrant-workers",
        "equation for DLHNMR",
        "DLTMR counts workers, but that many adults are moved, and not all of them work. A gap in the labour "
        "force therefore closes more slowly than MDT says. The fix moves as many people as bring DLTMR workers.",
    ),
    Fault(
        "maturation",
        "equation for DLHMR",
        "One household in 18 moves down a size each year, however many children it has, so large families stay "
        "large long after their children have left. The fix multiplies the rate by the number of children.",
    ),
)
