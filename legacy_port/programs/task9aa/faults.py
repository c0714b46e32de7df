"""TASK9AA's faults: slips in its code, and places where it departs from its own report."""

from typing import NamedTuple

from legacy_port.programs.core.context import Context, Fault
from legacy_port.programs.task9aa.inputs import Inputs
from legacy_port.programs.task9aa.kernel import DEPENDENTS, SPOUSES, Fix

_IN_KERNEL = (
    Fault(
        Fix.MEMORY_OVERWRITE,
        "line 4380",
        "A loop that ages secondary migrants makes one pass too many and writes before each column. The oldest "
        "group of the column before becomes a copy of ages 60-64, and the girls' share of births, SXR(2), becomes "
        "the boys', so that Kenai's later births are 0.6 percent too many. That SXR lay there is inferred from "
        "the printout. The fix stops the loop in time.",
    ),
    Fault(
        Fix.TURNOVER_AGE,
        "equations O.1 and O.13, lines 2960-2980, 4320-4330",
        "Workers and spouses stay at the rate of the age group that they leave. The fix takes that of the group "
        "they enter, as the report does.",
    ),
    Fault(
        Fix.DEPENDENTS_SURVIVAL,
        "equations O.16 and O.17, line 4040",
        "Dependents survive at the rate of the age group that they enter, and the newborn face a whole cycle's "
        "deaths and turnover. The fix follows the report: the rate of the group they leave, and every birth "
        "counted, once.",
    ),
    Fault(
        Fix.BIRTHS_TWICE,
        "line 4000",
        "Each race is given all the births to migrants. Kenai's Native OMR of 0 hides the copy. The fix gives "
        "each race its own.",
    ),
    Fault(
        Fix.FIRST_CYCLE_HIRING,
        "line 3285",
        "A bracket is misplaced, so that in cycle 1 nobody moves in for operations jobs that residents cannot "
        "fill. The fix sets aside only a surplus of residents, as in later cycles.",
    ),
    Fault(
        Fix.UNSKILLED_DEMAND,
        "equation D.9, line 2270",
        "When the unemployed fill the last unskilled development jobs, their number is worked out from the "
        "skilled jobs. The fix uses the unskilled ones.",
    ),
    Fault(
        Fix.OPERATIONS_ENTRANTS,
        "equation O.22, line 3650",
        "Whether people outside the labour force can fill the remaining operations jobs is tested with "
        "development's rate, CONSLB. The fix tests with OPLBR.",
    ),
    Fault(
        Fix.SKILL_SHARES,
        "lines 3170 and 5290",
        "The skilled share of the last cycle's migrant operations workers is offered for unskilled jobs, and the "
        "reverse. Mostly only the sum counts. The fix offers each for its own.",
    ),
    Fault(
        Fix.STAYERS_SKILLS,
        "lines 5280-5300",
        "The skills of all staying workers are taken from the last cycle's net change. With steady jobs these "
        "shares grow severalfold each cycle, one above 1 and one below 0, until rounding decides how many workers "
        "come; with no change, no stayer is offered a job. The fix, which is ours, takes the skills of all the "
        "migrants who hold jobs.",
    ),
    Fault(
        Fix.GOVERNMENT_JOBS,
        "equation O.24, line 4580",
        "Operations' secondary jobs lack the report's term for local government. The fix adds EMPCT times REV, "
        "which development counts as well.",
    ),
    Fault(
        Fix.SECONDARY_TURNOVER,
        "lines 4320-4330",
        "Secondary migrants stay at the rates OMR, and their own rates, SOMR, are never read. Kenai's are the "
        "same. The fix reads SOMR.",
    ),
    Fault(
        Fix.ABSENT_LEAVERS,
        "equations O.8-O.10 and O.26-O.28, lines 4660-4720",
        "When jobs are lost, people leave in fixed proportions by age whether or not they are there, so cohorts go "
        "below zero. The fix, which is ours and not the report's, takes the same share from every cohort of the "
        "workers and their families, and at most all of them.",
    ),
    Fault(
        Fix.ENCLAVE_EXCESS,
        "equations D.4 and D.5, line 2110",
        "Every enclave job is taken to be a migrant's. When there are fewer migrants than that, a negative number "
        "live in town, with negative families. The fix, which is ours, puts at most all the migrants in the enclave.",
    ),
    Fault(
        Fix.ENCLAVE_TWICE,
        "equation D.12, line 2510",
        "In the report as in the listing, development's enclave workers are taken from the jobs in town twice: "
        "as the enclave, and again as migrants who live elsewhere. Secondary jobs are too few, or below zero. "
        "The fix takes them once, as equation O.24 does for operations.",
    ),
    Fault(
        Fix.OLDEST_SURVIVORS,
        "equation B.3, line 1690",
        "The baseline's oldest group keeps its own survivors. The report has no such term, and the fix drops it, "
        "though the listing is the sounder of the two.",
        in_all=False,
    ),
    Fault(
        Fix.OPENING_FLOOR,
        "equations O.5 and O.25, lines 3285 and 4620",
        "Until operations have run for a cycle, a surplus of local labour is ignored. The report has no such "
        "floor, and the fix drops it, which sends away migrants who never came.",
        in_all=False,
    ),
    Fault(
        Fix.DEPARTURE_FLOOR,
        "equation O.5",
        "No more operations workers leave than have stayed. The report has no such floor, and the fix drops it.",
        in_all=False,
    ),
    Fault(
        Fix.FAMILY_ORDER,
        "equation O.22, lines 4150-4160",
        "PSOUP has dependents 4th and spouses 5th, the reverse of the report. SOPLBR is reversed too, so no total "
        "suffers. The fix turns both round, which changes what SOPLBR(4) and SOPLBR(5) mean to --set.",
        in_all=False,
    ),
)


class Misprint(NamedTuple):
    """An element, with subscripts from 1, whose value in the listing is not the report's."""

    name: str
    subscripts: tuple[int, ...]
    listing: float
    report: float


_MISPRINTS = {
    Fix.OPERATIONS_RESPONSE: (Misprint("OPLBR", (1, 1), 0.015, 0.029), Misprint("OPLBR", (1, 2), 0.013, 0.025)),
    Fix.DEVELOPMENT_RESPONSE: (Misprint("CONSLB", (1, 1), 0.015, 0.031), Misprint("CONSLB", (1, 2), 0.017, 0.034)),
    Fix.DEVELOPMENT_MULTIPLIER: (Misprint("CNMLTI", (), 0.49, 0.47),),
    Fix.UNEMPLOYMENT_RATE: (Misprint("UR", (12, 1, 1), 0.266, 0.226),),
    Fix.YOUNG_HUSBANDS: (
        Misprint("OSPAS", (4, 1, 1), 0.019, 0.010),
        Misprint("SCSPAS", (4, 1, 1), 0.019, 0.010),
        Misprint("SOSPAS", (4, 1, 1), 0.019, 0.010),
    ),
    Fix.DEVELOPMENT_WIVES: (Misprint("CSPAS", (10, 2, 1), 0.032, 0.036),),
}


def _misprint(fix: Fix, where: str, what: str) -> Fault:
    return Fault(fix, where, f"{what} The fix takes the report's, and leaves any other value alone.")


_IN_INPUTS = (
    _misprint(
        Fix.OPERATIONS_RESPONSE,
        "OPLBR(1,:), Table 5",
        "The employed take operations jobs at the rates .015 and .013; the table has .029 and .025.",
    ),
    _misprint(
        Fix.DEVELOPMENT_RESPONSE,
        "CONSLB(1,:), Table 5",
        "The employed take development jobs at the rates .015 and .017; the table has .031 and .034.",
    ),
    _misprint(
        Fix.DEVELOPMENT_MULTIPLIER,
        "CNMLTI, chapter IV",
        "The multiplier is .49; the text has .47, with which the sensitivity tests seem to have been run.",
    ),
    _misprint(
        Fix.UNEMPLOYMENT_RATE,
        "UR(12,1,1), Table 4",
        "Unemployment of non-Native men aged 55-59 is .266 (its first digit is inferred); the table has .226.",
    ),
    _misprint(
        Fix.YOUNG_HUSBANDS,
        "OSPAS, SCSPAS and SOSPAS(4,1,1), Table 8",
        "A worker brings .019 husbands aged 15-19; the table has .010.",
    ),
    _misprint(
        Fix.DEVELOPMENT_WIVES,
        "CSPAS(10,2,1), Table 7",
        "A development worker brings .032 wives aged 45-49; the table has .036.",
    ),
)

FAULTS = (_IN_KERNEL[0], *_IN_INPUTS, *_IN_KERNEL[1:])


def mend(inputs: Inputs, context: Context) -> None:
    """Apply the fixes that change inputs. A value that is not the listing's is the user's own, and stays."""
    for fix, misprints in _MISPRINTS.items():
        if not context.mends(fix):
            continue
        for misprint in misprints:
            index = tuple(subscript - 1 for subscript in misprint.subscripts)
            if inputs[misprint.name][index] == misprint.listing:
                inputs[misprint.name][index] = misprint.report
    if context.mends(Fix.FAMILY_ORDER):
        rates = inputs["SOPLBR"]
        rates[SPOUSES], rates[DEPENDENTS] = rates[DEPENDENTS], rates[SPOUSES]
