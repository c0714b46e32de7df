"""SCIMP's faults. The first four are flags of the kernel, in its order."""

from legacy_port.programs.core.context import Fault

IN_KERNEL = (
    Fault(
        "dependents-ageing",
        "equation 4.6, line 9770",
        "Secondary dependents aged 5-64 who stay in their age group are counted from the workers (SEP) and not "
        "from the dependents (SDP), so most children vanish. The report has the same slip. The fix follows "
        "equation 3.6.",
    ),
    Fault(
        "double-reduction",
        "equation 5.4.5, line 11735",
        "When every applicant is hired, those outside the labour force are reduced twice, which draws too many "
        "migrants without work. The fix reduces them once, as the report does.",
    ),
    Fault(
        "oldest-workers",
        "equation 3.4, line 7105",
        "Operations workers over 65 are stored one place past the last age, on the children of the next column. "
        "It is harmless while TO(14,S,R) is 0. The fix stores them at age 14.",
    ),
    Fault(
        "cohort-total",
        "equation 6.3, line 12050",
        "UM already counts dependents, yet it is multiplied by X2, which sums to 3.5, so TOTPP adds up to more "
        "than TOTPOP. The fix spreads UM in the proportions of X2.",
    ),
)
FERTILITY_AGES = Fault(
    "fertility-ages",
    "FR, line 2070",
    "The seven fertility rates fall on ages 10-44. Their shape is that of ages 15-49, where the fix puts them. "
    "That this is a slip is inferred: the report prints no rates.",
)
CONSTRUCTION_CONSTANT = Fault(
    "construction-constant",
    "M20, line 2250",
    "The constant in equation 1.9 is .81, the value of the multipliers beside it, while its twin M10 is 0. "
    "The fix makes it 0. That this is a slip is inferred.",
)
CHANGE_YEAR = Fault(
    "change-year",
    "command C, line 12700",
    "The menu changes the right years and reports each one too high. The fix reports the year that it changed.",
)
FAULTS = (*IN_KERNEL, FERTILITY_AGES, CONSTRUCTION_CONSTANT, CHANGE_YEAR)
