"""The deck. No layout of Battelle's survives, so these three are ours."""

from functools import partial

from legacy_port.cardio.diagnostics import Log, Place, suggestion
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.reader import CardReader, Record
from legacy_port.programs.pnw_demographic.inputs import MARKS, SHAPES, Entries, Entry, Inputs
from legacy_port.programs.pnw_demographic.variables import ADULT_AGES, BY_SIZE, SERIES, SIZES

AGE_COLUMNS = tuple(f"age_{age}" for age in ADULT_AGES)
_TITLE = "TITLE"
_PROVENANCE = (Field("MARK", "PRINTED, DERIVED, ASSUMED or blank"), Field("SOURCE", "where the value comes from"))

TITLE_CARD = Layout(
    "title",
    "(A6,A74)",
    (Field("NAME", "the word TITLE"), Field("TEXT", "printed at the head of each page")),
    "It may be left out.",
)
VALUE_CARD = Layout(
    "value",
    "(A6,F8.0,F12.0,1X,A7,1X,A45)",
    (
        Field("NAME", ", ".join(name for name, shape in SHAPES.items() if not shape)),
        Field("KEY", "the date, for JOBS and TARGET; otherwise blank", "calendar year"),
        Field("VALUE", "in the unit of that name"),
        *_PROVENANCE,
    ),
    "One for each constant, and one for each date of JOBS and TARGET.",
)
AGES_CARD = Layout(
    "ages",
    "(A6,F8.0,5F8.0,1X,A7,1X,A17)",
    (
        Field("NAME", ", ".join(name for name, shape in SHAPES.items() if shape)),
        Field("KEY", "the date, for DLFLP; the size, 1 to 6, for HSHARE and DLHMBM; otherwise blank"),
        Field("VALUE", "for ages 18-24, 25-29, 30-44, 45-64 and 65+", labels=AGE_COLUMNS),
        *_PROVENANCE,
    ),
    "One for each constant by age, for each size, and for each date of DLFLP.",
)


def _wrong_key(name: str, key: float) -> str | None:
    """What is wrong with a card's KEY, if anything is."""
    if name in SERIES:
        if not key:
            return f"{name} needs a date here"
    elif SHAPES[name] == BY_SIZE:
        if key not in range(1, len(SIZES) + 1):
            return f"{name} needs a size of household here, 1 to 6"
    elif key:
        return f"{name} has neither date nor size; its value starts in column 15"
    return None


def _layout(name: str) -> Layout:
    if SHAPES[name]:
        return AGES_CARD
    return VALUE_CARD


def _entry(name: str, card: Record, log: Log) -> Entry | None:
    key = card.real("KEY")
    mark = card.text("MARK").strip().lower()
    if mark not in ("", *MARKS):
        log.error(f"{mark.upper()!r} is no mark{suggestion(mark, map(str.upper, MARKS))}", card.place("MARK"))
        mark = ""
    if wrong := _wrong_key(name, key):
        log.error(wrong, card.place("KEY"))
        return None
    for index in range(len(card.reals("VALUE"))):
        if card.blank("VALUE", index):
            place = card.place("VALUE", index)
            log.warn(f"{name} is blank here, and is read as 0; punch a 0 if that is meant", place, kind="blank value")
            break
    return Entry(name, key, card.reals("VALUE"), mark, card.text("SOURCE").strip())


def read_deck(reader: CardReader) -> Inputs:
    """Read the cards, in any order. One with * in column 1 is a comment."""
    log = reader.log
    entries = Entries(Place(reader.deck.name), log)
    while not reader.at_end:
        name = VALUE_CARD.text_of("NAME", reader.peek()).rstrip()
        if name == _TITLE:
            if entries.title:
                log.warn("a second TITLE card, which takes the place of the first", reader.place(1, 6))
            entries.title = reader.read(TITLE_CARD).text("TEXT").strip()
        elif name in SHAPES:
            card = reader.read(_layout(name))
            if entry := _entry(name, card, log):
                entries.add(entry, partial(card.place, "VALUE"))
        else:
            words = reader.peek().split()
            if not words:
                log.warn("a blank card, which is passed over", reader.place(), kind="blank card")
            elif words[0] in (_TITLE, *SHAPES):
                log.error("the name belongs in columns 1-6, padded with blanks and not tabs", reader.place(1, 6))
            elif not name.startswith("*"):
                log.error(f"there is no input called {name!r}{suggestion(name, SHAPES)}", reader.place(1, 6))
            reader.skip()
    return entries.inputs()


def punch_deck(inputs: Inputs, keypunch: Keypunch) -> None:
    """The title, the constants and then the time-dependent tables."""
    if inputs.title:
        keypunch.punch(TITLE_CARD, _TITLE, inputs.title)
    for entry in inputs.entries():
        layout = _layout(entry.name)
        key = entry.key or None
        keypunch.punch(layout, entry.name, key, entry.values, entry.mark, entry.source, subject=entry.label)
