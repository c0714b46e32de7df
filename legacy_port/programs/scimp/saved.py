"""A saved history: every word at full precision, with the coefficients and fixes behind it.

It is itself a deck, so it opens wherever a deck does. The first card gives the format's version. In version 2 the END
card counts the cards before it and gives their checksum, so any damage shows. Version 1 has a bare END, and is held to
what every saved history must be like.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

import numpy as np

from legacy_port import limits
from legacy_port.arrays import Flags, Floats
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.reader import CardReader, Record
from legacy_port.errors import InputError
from legacy_port.programs.core.context import fix_name
from legacy_port.programs.scimp.coefficients import COEFFICIENTS, RATES
from legacy_port.programs.scimp.history import next_year
from legacy_port.programs.scimp.inputs import Inputs, runs, years_in_words
from legacy_port.programs.scimp.kernel import Fix
from legacy_port.programs.scimp.variables import EXOGENOUS, LAGGED, NAMES, XMISS, YEAR

MARK = "SCIMP HISTORY"
VERSION = 2

_HEAD = Layout("history heading", "(A13,2I4)", (Field("MARK"), Field("VERSION"), Field("HORIZON")))
_FIX = Layout("history fix", "(A1,1X,A40)", (Field("KIND"), Field("NAME")))
_WORDS = Layout(
    "history words",
    "(A1,1X,A6,2I4,2A25)",
    (Field("KIND"), Field("NAME"), Field("YEAR"), Field("LOCATION"), Field("FIRST"), Field("SECOND")),
)
_DAMAGED = "the saved history is damaged"
_COMPUTED = tuple(name for name in NAMES if name not in EXOGENOUS)


def save(rates: Floats, words: Floats, fixes: Iterable[str]) -> str:
    """The text of a saved history."""
    cards = [f"{MARK}{VERSION:4}{len(words) - 1:4}", *_body(rates, words, fixes)]
    cards.append(_end_card(cards))
    return "".join(card + "\n" for card in cards)


def _body(rates: Floats, words: Floats, fixes: Iterable[str]) -> Iterator[str]:
    """The cards between the heading and END, which are the same in both versions."""
    for name in sorted(fixes):
        yield f"F {name.upper()}"
    for name in COEFFICIENTS:
        yield from _cards("K", name, 0, rates[RATES.locations(name)])
    for name in NAMES:
        for year, values in enumerate(words[:, YEAR.locations(name)]):
            yield from _cards("W", name, year, values)


def _cards(kind: str, name: str, year: int, values: Floats) -> Iterator[str]:
    """Two values to a card. One that is unset is blank, and a card with nothing set is left out."""
    numbers = values.tolist()
    for start in range(0, len(numbers), 2):
        pair = "".join(_spell(number).rjust(25) for number in numbers[start : start + 2])
        if pair.strip():
            yield f"{kind} {name:6}{year:4}{start + 1:4}{pair}".rstrip()


def _spell(number: float) -> str:
    if number == XMISS:
        return ""
    return repr(number).upper()


def _end_card(cards: Sequence[str]) -> str:
    import hashlib

    checksum = hashlib.sha256("\n".join(cards).encode()).hexdigest()[:32].upper()
    return f"END{len(cards):9} {checksum}"


def is_history(reader: CardReader) -> bool:
    """Whether a deck is a saved history, even one whose first cards are lost or spoilt."""
    return reader.peek().startswith(MARK) or any(reader.peek(ahead).startswith("K C1 ") for ahead in range(30))


def reopen(reader: CardReader) -> Inputs:
    """Read a saved history, or refuse it if it is damaged."""
    version, horizon = _read_heading(reader)
    cards = _cards_to_the_end(reader, version)
    inputs = Inputs.blank(horizon, Place(reader.deck.name))
    inputs.vector[:] = XMISS  # a lost coefficient must not fall back on the listing's
    fixes = set()
    for _ in cards[1:]:
        if reader.peek().startswith("F"):
            fixes.add(_read_fix(reader.read(_FIX)))
        elif reader.peek().startswith(("K ", "W ")):
            _store(reader.read(_WORDS), inputs)
        else:
            raise _damage("this card is no part of one", reader.place())
    reader.skip()
    while not reader.at_end:
        if reader.peek().strip():
            raise _damage("there are cards after END", reader.place())
        reader.skip()

    inputs.saved_fixes = frozenset(fixes)
    inputs.saved_vector = inputs.vector.copy()
    if version == 1:
        _check_form(cards, inputs, fixes)
        _check_nothing_is_lost(inputs, reader.log)
        _check_results(inputs, fixes, reader.log)
    else:
        _warn_if_out_of_date(inputs, fixes, reader.log)
    return inputs


def _damage(cause: str, place: Place) -> InputError:
    return refusal(f"{_DAMAGED}: {cause}", place)


def _read_heading(reader: CardReader) -> tuple[int, int]:
    """The version, and the last year."""
    if not reader.peek().startswith(MARK):
        raise _damage(f"it does not begin with {MARK}", reader.place())
    head = reader.read(_HEAD)
    version, horizon = head.integer("VERSION"), head.integer("HORIZON")
    if not 1 <= version <= VERSION:
        cause = f"this release reads histories of versions 1 to {VERSION}; upgrade it, unless the card is damaged"
        raise refusal(cause, head.place("VERSION"))
    if not 1 <= horizon <= limits.YEARS:
        raise _damage(f"the last year must be 1 to {limits.YEARS}", head.place("HORIZON"))
    return version, horizon


def _cards_to_the_end(reader: CardReader, version: int) -> list[str]:
    """The heading, which has been read, and the cards from there to END, which must vouch for them."""
    name = reader.deck.name
    cards = [card.upper() for card in reader.deck.cards[reader.position - 1 :]]
    ends = [number for number, card in enumerate(cards) if card.startswith("END")]
    if not ends:
        raise _damage("it is cut short, and has no END card", Place(name, len(reader.deck)))
    end = cards[ends[0]]
    place = Place(name, ends[0] + 1, text=cards[ends[0]])
    cards = cards[: ends[0]]
    if version == 1:
        if end != "END":
            raise _damage("the heading says version 1, but this is not that version's END card", place)
    elif end != _end_card(cards):
        counted = end[3:12].strip()
        if counted.isdecimal() and int(counted) != len(cards):
            raise _damage(f"{counted} cards were saved before END, and there are {len(cards)}", place)
        raise _damage("a card has been altered, so the checksum is wrong; to change a value, use --set", place)
    return cards


def _read_fix(card: Record) -> str:
    name = card.text("NAME").lower()
    if name not in map(fix_name, Fix):
        raise refusal("SCIMP has no such fault in this release; the card is damaged, or newer", card.place("NAME"))
    return name


def _store(card: Record, inputs: Inputs) -> None:
    """Put a saved card's two numbers in their places: a K card's among the rates, a W card's in its year."""
    kind = card.text("KIND")
    name = card.text("NAME")
    year = card.integer("YEAR")
    if kind == "K" and name in COEFFICIENTS:
        row = inputs.rates
        places = RATES.locations(name)
    elif kind == "W" and name in NAMES and 0 <= year <= inputs.horizon:
        row = inputs.words[year]
        places = YEAR.locations(name)
    else:
        raise _damage("this card is no part of one", card.place())
    for location, field in enumerate(("FIRST", "SECOND"), card.integer("LOCATION")):
        if text := card.text(field):
            if not 1 <= location <= len(places):
                raise _damage(f"{name} has no location {location}", card.place(field))
            try:
                row[places[location - 1]] = float(text)
            except ValueError:
                raise _damage("this is not a number", card.place(field)) from None


def _years_that_differ(inputs: Inputs, fixes: set[str]) -> Iterator[tuple[int, Floats, Flags]]:
    """Simulate each saved year again from the year before. For any that differs: the new words, and which they are."""
    flags = np.array([fix_name(fix) in fixes for fix in Fix])
    for year in inputs.simulated_years():
        saved = inputs.words[year]
        again = next_year(inputs.rates, inputs.words[year - 1], saved, flags)
        differs = (saved != again) & ~(np.isnan(saved) & np.isnan(again))
        if differs.any():
            yield year, again, differs


def _warn_if_out_of_date(inputs: Inputs, fixes: set[str], log: Log) -> None:
    """The checksum rules out damage, so only the menu can have parted a result from its inputs."""
    if years := [year for year, _, _ in _years_that_differ(inputs, fixes)]:
        log.warn(
            f"the saved results of {years_in_words(years)} are out of date, as are any that follow: an input was "
            "changed after they were simulated. Any --set or --fix simulates them again, and so seems to move them",
            inputs.source,
        )


# Version 1 has no checksum.


def _check_form(cards: Sequence[str], inputs: Inputs, fixes: Iterable[str]) -> None:
    """Saving what was read must give the same cards, which it does not if one is doubled, moved or cut short."""
    again = [f"{MARK}{1:4}{inputs.horizon:4}", *_body(inputs.rates, inputs.words, fixes)]
    for number, (found, wanted) in enumerate(zip_longest(cards, again), 1):
        if found != wanted:
            place = Place(inputs.source.file, number, text=found)
            raise _damage("this card is repeated, out of order, cut short or altered", place)


def _check_nothing_is_lost(inputs: Inputs, log: Log) -> None:
    """Every coefficient was saved, and every word of a year that was simulated."""

    def lost(name: str, values: Floats, when: str = "") -> str:
        text = f"{_DAMAGED}: {name}{when} is lost"
        if len(values) > 1:
            text += f", at locations {runs((np.flatnonzero(values == XMISS) + 1).tolist())}"
        return text

    for name in COEFFICIENTS:
        values = inputs.rates[RATES.locations(name)]
        if XMISS in values:
            raise refusal(lost(name, values), inputs.source)
    for year in inputs.simulated_years():
        for name in _COMPUTED:
            values = inputs.words[year, YEAR.locations(name)]
            if XMISS in values:
                raise refusal(lost(name, values, f" of year {year}"), inputs.source)
    # A deck may leave starting values out, but hardly just the two that one saved card holds.
    for name in LAGGED:
        values = inputs.words[0, YEAR.locations(name)]
        if len(values) > 1 and 0 < np.count_nonzero(values == XMISS) <= 2:
            log.error(lost(name, values, " of year 0") + ". If the deck never gave it, use --keep-going", inputs.source)


def _check_results(inputs: Inputs, fixes: set[str], log: Log) -> None:
    """Tell damage from results that are out of date, as far as that can be done.

    A changed input changes many words, and the menu can change one after simulating, so that draws only a warning.
    But no input changes one word alone, unless it is X2 and the word is in TOTPP.
    """
    doubtful = []
    for year, again, differs in _years_that_differ(inputs, fixes):
        saved = inputs.words[year]
        names = [name for name in _COMPUTED if differs[YEAR.spans[name]].any()]
        if np.count_nonzero(differs) == 1 and names != ["TOTPP"]:
            cause = f"{names[0]} of year {year} is {saved[differs][0]}, but the rest gives {again[differs][0]}"
            log.error(f"{_DAMAGED}: {cause}", inputs.source)
        elif names:
            doubtful.append(year)
    if doubtful:
        log.warn(
            f"the saved results of {years_in_words(doubtful)} are not what the saved inputs and fixes give: either an "
            "input was changed after they were simulated, or the file is damaged. The menu's S simulates them again",
            inputs.source,
        )
