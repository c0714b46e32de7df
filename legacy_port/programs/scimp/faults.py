"""SCIMP's faults."""

from legacy_port.programs.core.context import Fault
from legacy_port.programs.scimp.kernel import Fix

FAULTS = (
    Fault(
        Fix.DEPENDENTS_AGEING,
        "equation 4.6, line 9770",
        "Secondary dependents aged 5-64 who stay in their age group are counted from the workers (SEP) and not "
        "from the dependents (SDP), so most children vanish. The report has the same slip. The fix follows "
        "equation 3.6.",
    ),
    Fault(
        Fix.DOUBLE_REDUCTION,
        "equation 5.4.5, line 11735",
        "When every applicant is hired, those outside the labour force are reduced twice, which draws too many "
        "migrants without work. The fix reduces them once, as the report does.",
    ),
    Fault(
        Fix.OLDEST_WORKERS,
        "equation 3.4, line 7105",
        "Operations workers over 65 are stored one place past the last age, on the children of the next column. "
        "It is harmless while TO(14,S,R) is 0. The fix stores them at age 14.",
    ),
    Fault(
        Fix.COHORT_TOTAL,
        "equation 6.3, line 12050",
        "UM already counts dependents, yet it is multiplied by X2, which sums to 3.5, so TOTPP adds up to more "
        "than TOTPOP. The fix spreads UM in the proportions of X2.",
    ),
    Fault(
        Fix.FERTILITY_AGES,
        "FR, line 2070",
        "The seven fertility rates fall on ages 10-44. Their shape is that of ages 15-49, where the fix puts them. "
        "That this is a slip is inferred: the report prints no rates.",
    ),
    Fault(
        Fix.CONSTRUCTION_CONSTANT,
        "M20, line 2250",
        "The constant in equation 1.9 is .81, the value of the multipliers beside it, while its twin M10 is 0. "
        "The fix makes it 0. That this is a slip is inferred.",
    ),
    Fault(
        Fix.CHANGE_YEAR,
        "command C, line 12700",
        "The menu changes the right years and reports each one too high. The fix reports the year that it changed.",
    ),
    Fault(
        Fix.STRANDED_DEPENDENTS,
        "equation 3.25, line 8540",
        "When operations workers leave, only those who lived in town are counted against the dependents, so some "
        "dependents stay although every worker has gone. Whether they follow later turns on rounding residue. "
        "The report has the same equation. The fix sends away the same share of the dependents as of the workers.",
    ),
    Fault(
        Fix.OVERDRAWN_WORKERS,
        "equations 3.17-3.24 and 4.24, lines 7800-8420 and 10940",
        "Nothing stops more operations workers, or commuters, from leaving than there are, and a sector that empties "
        "keeps a residue of rounding. The fix takes the same share of every group, at most all, and leaves exactly 0.",
    ),
    Fault(
        Fix.OVERDRAWN_COHORTS,
        "equation 1.13, line 5590",
        "Baseline leavers are taken from each cohort by C1, whether or not it holds so many, so cohorts go below "
        "zero when basic jobs fall. The fix stops a cohort at 0, and the population at its labour force.",
    ),
    Fault(
        Fix.UNFILLED_JOBS,
        "equation 1.12, lines 5420-5450",
        "With B2 below 1, or B1 above it, jobs can outnumber the labour force, and the unemployed are then negative. "
        "The report's text has migration clear the labour market, so the fix keeps a worker for every job.",
    ),
    Fault(
        Fix.NEGATIVE_JOBLESS,
        "equation 5.5, line 11770",
        "When unemployment is above U0, as it can be with B1 below 1, a negative number of migrants come and find no "
        "work, even with no project. The report has the same equation. The fix makes it 0.",
    ),
)
