"""The cards that several programs share, and where a field lies on a card."""

from collections.abc import Sequence

from legacy_port.cardio.diagnostics import COLUMNS
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field, Layout
from legacy_port.programs.tennessee.common.study import STATE_COUNTIES, Study
from legacy_port.programs.tennessee.common.variables import EMPLOYMENT

END = 99
WHOLE_STATE = 96
SORT_COLUMN = 79
"""Column 80, counted from 0. A 9 in it marks a card for the next program."""

COUNTY = Field("ICTYNR", "county number")
NAME = Field("NAME", "county name", count=5)
EMPLOYED = tuple(Field(v.field.name, v.field.meaning, "persons", low=0) for v in EMPLOYMENT)

NAME_CARD = Layout("county name", "(I2,5A2)", (COUNTY, NAME), "County 99 ends the deck.")
EMPLOYMENT_CARD = Layout(
    "employment",
    "(I2,4F8.0,45X,1H9)",
    (COUNTY, *EMPLOYED),
    "The employment program punches it, with a 9 in column 80 to sort it by.",
)
PRINT_CARD = Layout(
    "print",
    "(A1,A79)",
    (Field("control", "1 for a new page, 0 for an empty line first"), Field("text", "a line of a table")),
    "The office had no printer on line, so tables were punched and listed on another machine.",
)
REGION_CARD = Layout(
    "region",
    "(40I2)",
    (Field("N", "how many counties"), Field("LIST", "their numbers", count=WHOLE_STATE)),
    "Only N numbers are read, on as many cards as they need. The whole State is N = 96 and two blank cards; "
    "for the industry accumulation it is the list ` 196`.",
)


def columns(layout: Layout, field: str | None = None, item: int | None = None) -> slice:
    """The columns of a one-card layout's whole list, of one field, or of one item of that field (from 0)."""
    slots = [slot for _, slot in layout.slots]
    if field is not None:
        slots = slots[layout.spans[field]]
    if item is not None:
        slots = [slots[item]]
    return slice(slots[0].start, slots[-1].start + slots[-1].width)


_EE1 = columns(EMPLOYMENT_CARD, "EE1")
_EE2 = columns(EMPLOYMENT_CARD, "EE2")


def region_cards(numbers: Sequence[int]) -> list[str]:
    """The cards that list a region's counties."""
    text = "".join(f"{n:2}" for n in [len(numbers), *numbers])
    return [text[start : start + COLUMNS] for start in range(0, len(text), COLUMNS)]


def is_employment_card(card: str) -> bool:
    """Whether a card is blank after 1980's employment, and has the 9 or the points that the program punches."""
    if card[_EE2.stop : SORT_COLUMN].strip():
        return False
    return card[SORT_COLUMN] == "9" or (card[_EE1].endswith(".") and card[_EE2].endswith("."))


def punch_region(study: Study, keypunch: Keypunch) -> None:
    """List the study's region."""
    numbers = study.numbers if study.region is None else study.region
    if len(numbers) > STATE_COUNTIES or WHOLE_STATE in numbers[:1]:
        keypunch.log.error(
            "a region card lists at most 95 counties, and not county 96 first; tables have no such limit"
        )
    else:
        keypunch.punch(REGION_CARD, len(numbers), numbers)
