"""The model's faults, and the other readings of its report."""

from legacy_port.programs.core.context import Fault
from legacy_port.programs.lbl_migration.kernel import Fix

FAULTS = (
    Fault(
        Fix.COLLEGE_FOOTNOTE,
        "Table 5, footnote",
        "A college pattern is to give way to rank pattern 86 if the ratio at ages 15-19 is under .875 of that at "
        "35-39. In a college pattern it is the highest ratio, so this never happens. The fix gives way when the "
        "ratio at 35-39 is over .875 of that at 15-19, which is inferred from the footnote's stated purpose.",
    ),
    Fault(
        Fix.FIRST_STUDENTS,
        "equation 10",
        "Another reading. The report leaves ages 15-19 out of the student adjustment on purpose, to suit a student "
        "submodel that it only outlines. With ours, which is inferred from section E.2, students of that age arrive "
        "twice: through the pattern, and again when the student body is added back. This adjusts ages 15-19 too.",
        in_all=False,
    ),
    Fault(
        Fix.NEGATIVE_COHORTS,
        "equation 17",
        "Nothing stops more people leaving a cohort than it has, which happens in groups that shrink fast. The "
        "fix empties such a cohort and finds F, or the Plus-Minus factors, from the others, so that the total "
        "still holds.",
    ),
    Fault(
        Fix.SLOPE_SCALING,
        "equations 8 and 9",
        "Another reading. As printed, the equations scale each pattern by its slope. Section F and Appendix B "
        "scale it by IMR and OMR, and so does the default. This follows the equations.",
        in_all=False,
    ),
    Fault(
        Fix.STUDENT_MOTHERS,
        "section E.2",
        "Another reading. By default students bear children like other women of their age, since Table 7's "
        "survivors include them. Section E.2 takes them out before the projection. This follows it, so that "
        "births come from the other women only.",
        in_all=False,
    ),
    Fault(
        Fix.TIES,
        "equations 3 to 7, and 13",
        "When two past rates tie for highest or lowest, or a cohort over 65 has no net migration, or a rate lies on "
        "a table's boundary, the last digit of an input chooses the patterns or the retirement adjustment. The fix "
        "treats rates that agree to nine decimals as equal.",
    ),
)
