"""SCIMP's deck: N cards, which name variables, and V cards, which give them values."""

import math
from itertools import groupby
from typing import NamedTuple

from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.reader import CardReader, Record
from legacy_port.programs.scimp.inputs import ORIGINAL_HORIZON, Inputs
from legacy_port.programs.scimp.variables import EXOGENOUS, FIELDS, NAMES, XMISS, YEAR

_NUMBER = Field("NUMBER", "the variable's number in the glossary, 1 to 119")
_PER_CARD = 7

N_CARD = Layout(
    "N",
    "(A1,I4,1X,A6,3I3)",
    (
        Field("KIND", "the letter N"),
        _NUMBER,
        Field("NAME", "the name that the menu knows it by"),
        Field("SHAPE", "its ages, sexes and races; 0 0 0 for a single number", labels=("ages", "sexes", "races")),
    ),
    "N cards may be left out. Those that are there must agree with the glossary.",
)
V_CARD = Layout(
    "V",
    "(A1,I4,3I3,I2,7F8.0)",
    (
        Field("KIND", "the letter V"),
        _NUMBER,
        Field("FIRST", "first year, from 0"),
        Field("LAST", "last year"),
        Field("LOCATION", "first location: age + 14 (sex - 1) + 28 (race - 1), or 1 for a single number"),
        Field("COUNT", "how many values follow, 1 to 7"),
        Field("VALUE", "the values, for that location and the next ones", count=_PER_CARD),
    ),
    "A later card overwrites an earlier one.",
)


class _Given(NamedTuple):
    name: str
    first: int
    last: int
    location: int
    values: list[float]
    place: Place


def _variable(card: Record, log: Log) -> str | None:
    number = card.integer("NUMBER")
    if not 1 <= number <= len(NAMES):
        log.error(f"there is no variable {number}; they run from 1 to {len(NAMES)}", card.place("NUMBER"))
        return None
    return NAMES[number - 1]


def _read_name(card: Record, log: Log, aliases: dict[str, str], places: dict[str, Place]) -> None:
    """Hold an N card against the listing's own name and shape for that variable."""
    name = _variable(card, log)
    if name is None:
        return
    given = card.text("NAME").strip()
    shape = list(YEAR.shapes[name] or (0, 0, 0))
    places[f"N {name}"] = card.place("NAME")
    if given != name and given in NAMES:
        cause = f"variable {card.integer('NUMBER')} is {name}; {given} is variable {NAMES.index(given) + 1}"
        log.error(cause, card.place("NAME"))
    elif given != name:
        log.warn(f"the listing calls this variable {name}; the menu will take either name", card.place("NAME"))
        aliases[given] = name
    for index, (found, wanted) in enumerate(zip(card.integers("SHAPE"), shape, strict=True)):
        if found != wanted:
            log.error(f"{name} has the shape {' '.join(map(str, shape))}", card.place("SHAPE", index))
            break


def _read_values(card: Record, log: Log) -> _Given | None:
    """What a V card gives, or None if its years or locations cannot be."""
    name = _variable(card, log)
    if name is None:
        return None
    first, last, location, count = (card.integer(field) for field in ("FIRST", "LAST", "LOCATION", "COUNT"))
    size = math.prod(YEAR.shapes[name])
    if first < 0:
        log.error(f"the first year is {first}; years count from 0", card.place("FIRST"))
    elif last < first:
        log.error(f"the last year, {last}, is before the first, {first}", card.place("LAST"))
    elif not 1 <= count <= _PER_CARD:
        log.error(f"the count is {count}; a card holds 1 to {_PER_CARD} values", card.place("COUNT"))
    elif not 1 <= location <= size - count + 1:
        asked = f"locations {location}-{location + count - 1} run"
        if count == 1:
            asked = f"location {location} is"
        log.error(f"{asked} outside {name}, which has {size}", card.place("LOCATION"))
    else:
        values = card.reals("VALUE")
        for index, value in enumerate(values):
            if index >= count and value:
                log.warn(f"this value is not used, since the count is {count}", card.place("VALUE", index))
            elif index == count - 1 and card.blank("VALUE", index):
                cause = f"the count is {count}, but this field is blank, so it is read as 0"
                log.warn(cause, card.place("VALUE", index), kind="blank value")
            elif FIELDS[name].is_implausible(value):
                log.warn(FIELDS[name].implausible_warning(value), card.place("VALUE", index), kind="negative input")
        if name not in EXOGENOUS and first > 0:
            log.warn(f"{name} is computed, so simulating year {first} replaces this", card.place("FIRST"))
        return _Given(name, first, last, location, values[:count], card.place("LAST"))
    return None


def _horizon(given: list[_Given], log: Log) -> int:
    """The last year of the run. Past the original's 20 years, it is as far as all ten series go."""
    ends = {card.name: card for card in sorted(given, key=lambda card: card.last) if card.name in EXOGENOUS}
    if not ends:
        return ORIGINAL_HORIZON
    shortest = min(ends.values(), key=lambda card: card.last)
    longest = max(ends.values(), key=lambda card: card.last)
    horizon = max(1, min(longest.last, max(ORIGINAL_HORIZON, shortest.last)))
    if longest.last > horizon:
        cause = f"{shortest.name} ends here, so the run ends in year {horizon}; {longest.name} runs to {longest.last}"
        log.warn(cause, shortest.place)
    return horizon


def read_deck(reader: CardReader) -> Inputs:
    """Read N and V cards, in any order. Columns 73-80 are not read."""
    log = reader.log
    if reader.at_end:
        raise refusal("the deck is empty", reader.place())
    given: list[_Given] = []
    aliases: dict[str, str] = {}
    places: dict[str, Place] = {}
    while not reader.at_end:
        kind = reader.peek()[0]
        if kind == "N":
            _read_name(reader.read(N_CARD), log, aliases, places)
        elif kind == "V":
            if values := _read_values(reader.read(V_CARD), log):
                given.append(values)
        else:
            if reader.peek().lstrip()[:2] in ("N ", "V ", "V\t", "N\t"):
                log.error("the N or V belongs in column 1; this card has been shifted", reader.place(1))
            else:
                log.warn("IGNORED: column 1 is neither N nor V", reader.place(1), kind="ignored card")
            reader.skip()
    inputs = Inputs.blank(_horizon(given, log), Place(reader.deck.name))
    for card in given:
        words = YEAR.locations(card.name)[card.location - 1 :][: len(card.values)]
        inputs.words[card.first : card.last + 1, words] = card.values
        places[card.name] = card.place
    inputs.aliases = aliases
    inputs.last_cards = places
    return inputs


def punch_deck(inputs: Inputs, keypunch: Keypunch) -> None:
    """All the N cards, then V cards for every word that is set, with like years on one card."""
    for number, name in enumerate(NAMES, 1):
        keypunch.punch(N_CARD, "N", number, name, YEAR.shapes[name] or (0, 0, 0))
    for number, name in enumerate(NAMES, 1):
        by_year = inputs.words[:, YEAR.locations(name)].tolist()
        for values, alike in groupby(range(len(by_year)), key=by_year.__getitem__):
            years = list(alike)
            for location, on_card in _cardfuls(values):
                head = ["V", number, years[0], years[-1], location, len(on_card)]
                keypunch.punch(V_CARD, head, on_card, subject=f"{name}, year {years[0]}")


def _cardfuls(values: list[float]) -> list[tuple[int, list[float]]]:
    """The values that are set, in runs that fit a card, each with its first location."""
    cardfuls: list[tuple[int, list[float]]] = []
    on_card: list[float] = []
    for location, value in enumerate(values, 1):
        if value == XMISS or len(on_card) == _PER_CARD:
            on_card = []
        if value != XMISS:
            if not on_card:
                cardfuls.append((location, on_card))
            on_card.append(value)
    return cardfuls
