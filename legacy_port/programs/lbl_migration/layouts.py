"""The kinds of card. The report has no card layout, so this one is ours."""

from legacy_port.cardio.layout import Field, Layout
from legacy_port.programs.lbl_migration.series import CONTROL, PATTERN, SERIES, TARGET
from legacy_port.programs.lbl_migration.variables import SEXES

PER_CARD = 8
KIND_WIDTH = 8
SEX_SPELLINGS = {spelling: sex for sex, name in enumerate(SEXES) for spelling in (name.upper(), name[0].upper())}

AREA_CARD = Layout(
    "AREA",
    "(A8,A64)",
    (Field("KIND", "AREA, or MILAREA for an area with a large military population"), Field("NAME", "the area's name")),
    "The cards down to the next such card are this area's.",
)
GROUP_CARD = Layout(
    "GROUP",
    "(A8,A8,A56)",
    (Field("KIND", "GROUP"), Field("SEX", "MALE or FEMALE"), Field("RACE", "any name, such as WHITE or NONWHITE")),
    "The cards down to the next such card are this group's. Ahead of the first area, a group's SR and FR cards "
    "serve every area that has none of its own.",
)
TARGET_CARD = Layout(
    "TARGET",
    "(A8,I4,5F12.0)",
    (Field("KIND", "TARGET"), Field("YEAR", "the end of the interval, such as 1975"), *TARGET),
    "One for each group and interval.",
)
SERIES_CARD = Layout(
    "series",
    "(A8,2I4,8F8.0)",
    (
        Field("KIND", ", ".join(SERIES)),
        Field("YEAR", "for SP and OBS; for SR and FR, blank means every interval; blank for the rest"),
        Field("AGE", "first age of the first value's cohort: 0, 5 ... 75", "years"),
        Field("VALUE", "for that cohort and the next ones; a blank field is not given", count=PER_CARD),
    ),
    "Sixteen cohorts take two cards, from ages 0 and 40.",
)
CONTROL_CARD = Layout(
    "CONTROL",
    "(A8,I4,F12.0)",
    (Field("KIND", "CONTROL"), Field("YEAR", "the end of an interval, or up to four years after the last"), CONTROL),
    "It may stand anywhere among an area's cards, and may be left out.",
)
PATTERN_CARD = Layout(
    "PATTERN",
    "(A8,A3,F4.2,13F5.4)",
    (Field("KIND", "PATTERN"), Field("NAME", "CS, CT ... LX"), Field("SLOPE", ".09, .12 or .15"), PATTERN),
    "It replaces cells of Table 1 for the whole run. A blank field leaves its cell as it is.",
)
LAYOUTS = (AREA_CARD, GROUP_CARD, TARGET_CARD, SERIES_CARD, CONTROL_CARD, PATTERN_CARD)
AREA_KINDS = ("AREA", "MILAREA")
KINDS = (*AREA_KINDS, "GROUP", "TARGET", *SERIES, "CONTROL", "PATTERN")


def _columns(layout: Layout, name: str) -> slice:
    """Where in a card's text a field lies."""
    _, slot = layout.slots[layout.spans[name].start]
    return slice(slot.start, slot.start + slot.width)


SEX_COLUMNS = _columns(GROUP_CARD, "SEX")
RACE_COLUMNS = _columns(GROUP_CARD, "RACE")
YEAR_COLUMNS = _columns(TARGET_CARD, "YEAR")
NAME_END = RACE_COLUMNS.stop
