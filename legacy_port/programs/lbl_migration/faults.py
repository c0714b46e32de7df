"""The model's faults, in the order of the kernel's flags."""

from legacy_port.programs.core.context import Fault

FIRST_STUDENTS = Fault(
    "first-students",
    "equation 10",
    "Another reading. The report leaves ages 15-19 out of the student adjustment on purpose, to suit a student "
    "submodel that it only outlines. With ours, which is inferred from section E.2, students of that age arrive "
    "twice: through the pattern, and again when the student body is added back. This adjusts ages 15-19 too.",
    in_all=False,
)
FAULTS = (
    Fault(
        "college-footnote",
        "Table 5, footnote",
        "A college pattern is to give way to rank pattern 86 if the ratio at ages 15-19 is under .875 of that at "
        "35-39. In a college pattern it is the highest ratio, so this never happens. The fix gives way when the "
        "ratio at 35-39 is over .875 of that at 15-19, which is inferred from the footnote's stated purpose.",
    ),
    FIRST_STUDENTS,
    Fault(
        "negative-cohorts",
        "equation 17",
        "Nothing stops more people leaving a cohort than it has, which happens in groups that shrink fast. The "
        "fix empties such a cohort and finds F from the others, so that the total still holds.",
    ),
    Fault(
        "slope-scaling",
        "equations 8 and 9",
        "Another reading. As printed, the equations scale each pattern by its slope. Section F and Appendix B "
        "scale it by IMR and OMR, and so does the default. This follows the equations.",
        in_all=False,
    ),
)
