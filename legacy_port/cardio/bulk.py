"""Many cards of one layout at once, for decks of a whole nation.

Only plain cards are converted here, a column of digits at a time. The rest are left to ``CardReader.read``, which
gives the same values for a plain card and knows what to say about any other.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from legacy_port.arrays import Flags, Floats
from legacy_port.cardio.diagnostics import COLUMNS
from legacy_port.cardio.fields import read_statement
from legacy_port.cardio.layout import Layout
from legacy_port.cardio.reader import CardReader

_EXACT_DIGITS = 15
"""A whole number of so many digits is exact in a double, so dividing it by a power of ten rounds as ``float`` does."""
_POWERS = np.array([float(10**n) for n in range(23)])
_BLANK, _MINUS, _POINT, _ZERO = b" -.0"


def _columns(cards: Sequence[str]) -> NDArray[np.uint8]:
    """Cards as bytes (column, card). One that is too long or is not ASCII is all NULs, and so is not plain."""
    unfit = "\0" * COLUMNS
    text = "".join([card.ljust(COLUMNS) if len(card) <= COLUMNS and card.isascii() else unfit for card in cards])
    return np.ascontiguousarray(np.frombuffer(text.encode(), np.uint8).reshape(-1, COLUMNS).T)


def _is_digit(column: NDArray[np.uint8]) -> Flags:
    return (column >= _ZERO) & (column <= _ZERO + 9)


def _numbers(columns: NDArray[np.uint8], decimals: int, most_digits: int, *, integer: bool) -> tuple[Floats, Flags]:
    """One field of every card: its value, or NaN if it is blank, and whether it is plain."""
    count = columns.shape[1]
    figures = np.zeros(count)
    digits, places = np.zeros((2, count), np.uint8)
    begun, ended, has_point, negative, odd = np.zeros((5, count), bool)
    # All the cards go from left to right together. A card is odd once it shows what a plain number cannot.
    for column in columns:
        digit = _is_digit(column)
        blank = column == _BLANK
        point = column == _POINT
        minus = column == _MINUS
        odd |= ~(digit | blank | point | minus) | (ended & ~blank) | (minus & begun) | (point & has_point)
        figures = np.where(digit, figures * 10 + (column - _ZERO), figures)
        digits += digit
        places += digit & has_point
        ended |= blank & begun
        begun |= ~blank
        has_point |= point
        negative |= minus
    odd |= ended & ~has_point  # old machines read the blanks after it as zeros
    odd |= (begun & (digits == 0)) | (digits > min(most_digits, _EXACT_DIGITS)) | (negative & (figures == 0))
    if integer:
        odd |= has_point
    values = figures / _POWERS[np.where(has_point, np.minimum(places, _EXACT_DIGITS), decimals)]
    return np.where(begun, np.where(negative, -values, values), np.nan), ~odd


def read_many(reader: CardReader, layout: Layout, indices: Sequence[int]) -> tuple[Floats, Flags]:
    """The numbers (card, item) on some of a deck's cards, counted from 0, and whether each card is plain.

    A blank field and an A field are NaN. The row of a card that is not plain means nothing: ``reader.read`` must
    take that card. The layout is of one card, and the reader is not moved.
    No card is plain to a reader that is watched.
    """
    (card,) = read_statement(layout, len(layout.items), reader.machine)
    if reader.is_watched:
        return np.broadcast_to(np.nan, (len(indices), len(card.slots))), np.zeros(len(indices), bool)
    deck = reader.deck.cards
    machine = reader.machine
    columns = _columns([deck[index] for index in indices])
    plain: Flags = np.asarray(((columns >= _BLANK) & (columns <= ord("~"))).all(axis=0))
    values = np.full((len(indices), len(card.slots)), np.nan)
    for item, (slot, field) in enumerate(zip(card.slots, card.fields, strict=True)):
        if slot.kind == "A":
            continue
        most_digits = machine.integer_digits if slot.kind == "I" else machine.digits
        numbers, well_punched = _numbers(columns[slot.span], slot.decimals, most_digits, integer=slot.kind == "I")
        values[:, item] = numbers
        plain &= well_punched
        if field.low is not None:
            plain &= np.nan_to_num(numbers) >= field.low
        if field.high is not None:
            plain &= np.nan_to_num(numbers) <= field.high
    for edge in card.right_edges:
        plain &= (columns[edge - 1] == _BLANK) | ~(_is_digit(columns[edge]) | (columns[edge] == _POINT))
    for edge in card.left_edges:
        plain &= columns[edge] != _MINUS
    return values, plain
