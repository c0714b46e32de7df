"""Small Berkeley decks in round figures, and what is said of them."""

import legacy_port
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.namelist import parse_setting
from legacy_port.programs import get_program
from legacy_port.programs.core.result import output_of
from legacy_port.programs.core.runner import Request, finish, prepare

PROGRAM = get_program("lbl-migration")
PAST_RATES = [0.01, 0.01, 0.01, -0.1, -0.42, -0.3, -0.2, 0.01, *[0.01] * 8]


def series(name, values, year=""):
    """The two cards of a series. One value stands for all 16 ages, and "" is a blank."""
    if not isinstance(values, list):
        values = [values] * 16
    cards = []
    for first in (0, 8):
        cards.append(f"{name:8}{year:4}{5 * first:4}" + "".join(f"{value:>8}" for value in values[first : first + 8]))
    return cards


def target(year, total=16080, older=(1010, 1010, 1010), births=""):
    return f"TARGET  {year}" + "".join(f"{value:>12}" for value in (total, *older, births))


def heading(sex="MALE", race="WHITE"):
    return [f"GROUP   {sex:8}{race}", *series("M67", PAST_RATES)]


def given(sex="MALE", race="WHITE", years=(1975,), size=1000):
    """A group with ``size`` survivors at each age, which gains one in 200, and one in 100 of those over 65."""
    cards = heading(sex, race)
    for year in years:
        cards += [target(year, size * 1608 // 100, [size * 101 // 100] * 3), *series("SP", size, year)]
    return cards


def prepared(cards, setting="", fix=(), **options):
    """The inputs and context of a deck, with every message kept. One that begins with a group is of the area A."""
    if cards[0].startswith("GROUP"):
        cards = ["AREA    A", *cards]
    settings = parse_setting(setting) if setting else ()
    request = Request(legacy_port.Deck(cards, "deck"), settings, fix=fix, machine="modern", options=options)
    return prepare(PROGRAM, request, Log("collect"))


def checked(cards, setting="", **options):
    """The messages of reading and checking a deck."""
    _, context = prepared(cards, setting, **options)
    return context.log.messages


def told(cards, setting="", **options):
    """All that a run says, a line to a message, and then why any group has no result."""
    inputs, context = prepared(cards, setting, **options)
    unfinished = output_of(finish(PROGRAM, inputs, context)).unfinished
    return [f"{message.severity}: {message.cause}" for message in context.log.messages] + list(unfinished)
