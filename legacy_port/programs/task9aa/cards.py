"""TASK9AA's deck. The 1979 program had its inputs compiled in, so this layout is ours."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log, Place, refusal, suggestion
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.reader import CardReader, Record
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.task9aa.coefficients import COEFFICIENTS, FIELDS, SERIES
from legacy_port.programs.task9aa.inputs import WHOLE_NUMBERS, Inputs, misfit

_PER_CARD = 7
_SUBSCRIPTS = 3

VALUE_CARD = Layout(
    "value",
    "(A6,I4,3I2,7F8.0)",
    (
        Field("NAME", "the parameter, as --set spells it"),
        Field("AT", "subscripts of the first value; blank where the parameter has none", count=_SUBSCRIPTS),
        Field("COUNT", f"how many values follow, 1 to {_PER_CARD}"),
        Field("VALUE", "the values, along the first subscript: age, cycle or status", count=_PER_CARD),
    ),
    "The cards may come in any order. Columns 73-80 are not read.",
)
COMMENT_CARD = Layout("comment", "(A1,A79)", (Field("MARK", "an asterisk"), Field("TEXT", "anything")))


class _Given(NamedTuple):
    name: str
    card: Record

    @property
    def values(self) -> list[float]:
        return self.card.reals("VALUE")[: self.card.integer("COUNT")]


def _column(values: Floats, others: Sequence[int]) -> Floats:
    """A view along the first subscript, at these later ones from 0. A single number is a column of one."""
    return np.asarray(np.atleast_1d(values).T[tuple(reversed(others))])


def _sound_cards(reader: CardReader) -> Iterator[_Given]:
    """The value cards that name a parameter and have a possible count."""
    log = reader.log
    while not reader.at_end:
        text = reader.peek()
        name = VALUE_CARD.text_of("NAME", text).rstrip()
        if text.startswith("*"):
            reader.read(COMMENT_CARD)
        elif name not in FIELDS:
            _report_stray(text, log, reader.place(1, 6))
            reader.skip()
        else:
            card = reader.read(VALUE_CARD)
            count = card.integer("COUNT")
            if not 1 <= count <= _PER_CARD:
                log.error(f"COUNT is {count}, where 1 to {_PER_CARD} is needed", card.place("COUNT"))
            elif cause := misfit(name, card.real("VALUE")):
                log.error(cause, card.place("VALUE"))
            else:
                _check_values(name, card, log)
                yield _Given(name, card)


def _report_stray(text: str, log: Log, place: Place) -> None:
    name = VALUE_CARD.text_of("NAME", text).strip()
    if not text.strip():
        log.warn("this card is blank, and is passed over", place, kind="blank card")
    elif "\t" in text:
        log.error("a tab has no fixed width; use blanks", place)
    elif text.startswith(" "):
        log.error("the name belongs in column 1; this card has been shifted", place)
    elif "=" in text or text.startswith("&"):
        log.error("this looks like a namelist, which is not a deck; give it with --params", place)
    else:
        log.error(f"there is no parameter called {name!r}{suggestion(name, FIELDS)}", place)


def _check_values(name: str, card: Record, log: Log) -> None:
    count = card.integer("COUNT")
    for index, value in enumerate(card.reals("VALUE")):
        blank = card.blank("VALUE", index)
        if index >= count and not blank:
            log.warn(f"COUNT is {count}, so this value is not read", card.place("VALUE", index), kind="unread value")
        elif index < count and blank:
            log.warn(f"COUNT is {count}, so this blank is read as 0", card.place("VALUE", index), kind="blank value")
        elif index < count and FIELDS[name].is_implausible(value):
            log.warn(FIELDS[name].implausible_warning(value), card.place("VALUE", index), kind=f"implausible {name}")


def _store(given: _Given, inputs: Inputs, log: Log) -> None:
    """Put a card's values into the inputs, from the subscripts that it gives on down the first axis."""
    name, card = given
    target = inputs[name]
    values = given.values
    subscripts = card.integers("AT")
    declared = Parameter(FIELDS[name], target).declaration
    for index, subscript in enumerate(subscripts):
        if index >= target.ndim and subscript:
            log.error(f"{declared} takes {target.ndim or 'no'} subscripts", card.place("AT", index))
            return
        endless = name in SERIES and index == 0
        if index < target.ndim and (subscript < 1 or (subscript > target.shape[index] and not endless)):
            log.error(f"the subscript {subscript} is outside {declared}", card.place("AT", index))
            return
    start = max(subscripts[0] - 1, 0)
    column = _column(target, [n - 1 for n in subscripts[1 : target.ndim]])
    room = column[start : start + len(values)]
    if len(room) < len(values) and name in SERIES:
        log.warn(f"TL is {len(column)}, so later cycles are not read", card.place("COUNT"), kind="unread cycle")
    elif len(room) < len(values):
        log.error(f"{len(values)} values from here run past the end of {declared}", card.place("COUNT"))
        return
    if name != "TL" and not np.isnan(room).all():
        log.warn(f"this replaces what an earlier card gave for {name}", card.place("NAME"), kind="repeated card")
    room[...] = values[: len(room)]


def read_deck(reader: CardReader) -> Inputs:
    """Read value cards to the end of the deck. Every element of an array must be given, zeros too."""
    log = reader.log
    deck = Place(reader.deck.name)
    cards = list(_sound_cards(reader))
    lengths = [given for given in cards if given.name == "TL"]
    if not lengths:
        raise refusal("there is no usable TL card, which gives the number of cycles", deck)
    if len(lengths) > 1:
        log.warn("this replaces what an earlier card gave for TL", lengths[-1].card.place("NAME"))
    inputs = Inputs.blank(int(lengths[-1].values[0]))
    for given in cards:
        _store(given, inputs, log)
    last_cards = dict(cards)
    for name in FIELDS:
        gaps = inputs.gaps(name)
        if gaps and name in last_cards:
            missing = gaps[0]
            if len(gaps) > 1:
                missing += f" and {len(gaps) - 1} more of its values"
            log.error(f"no card gives {missing}; this is the last card of {name}", last_cards[name].place("NAME"))
        elif gaps:
            log.error(f"no card gives {name} ({FIELDS[name].meaning})", deck)
    return inputs


def punch_deck(inputs: Inputs, keypunch: Keypunch) -> None:
    """A card for every seven values, leaving out the parameters that are at their defaults."""
    for name in dict.fromkeys([*WHOLE_NUMBERS, *FIELDS]):
        values = inputs[name]
        if name in COEFFICIENTS and np.all(values == COEFFICIENTS[name].default):
            continue
        later_axes = values.shape[1:]
        for backwards in np.ndindex(*reversed(later_axes)):  # in Fortran's order: sex changes faster than race
            others = backwards[::-1]
            column = _column(values, others)
            for start in range(0, len(column), _PER_CARD):
                subscripts = [n + 1 for n in (start, *others)][: values.ndim]
                _punch_card(name, subscripts, column[start : start + _PER_CARD], keypunch)


def _punch_card(name: str, subscripts: Sequence[int], values: Floats, keypunch: Keypunch) -> None:
    subject = name
    if subscripts:
        subject += f" from ({','.join(map(str, subscripts))})"
    blanks = [None] * (_SUBSCRIPTS - len(subscripts))
    keypunch.punch(VALUE_CARD, name, subscripts, blanks, len(values), values, subject=subject)
