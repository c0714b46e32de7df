"""Cards that are no text: those that end a file, and the lines that SIMH spells them with."""

import re

from legacy_port.cardio import punchcodes
from legacy_port.cardio.diagnostics import COLUMNS, Place, refusal

TAPE_MARK = "\uf000"
"""SIMH's end of file, which is no card and has no holes. It stands in a deck as this private-use character."""

_CARDS = {
    "~": TAPE_MARK,
    "~eor": punchcodes.raw_character("7-8-9"),
    "~eof": punchcodes.raw_character("6-7-9"),
    "~eoi": punchcodes.raw_character("6-7-8-9"),
}
_LINES = {card: line for line, card in _CARDS.items()}
_DEC_END_OF_FILE = punchcodes.raw_character("12-11-0-1-6-7-8-9")
_RAW_LINE = re.compile(rf"~raw((?:[0-7]{{4}}){{0,{COLUMNS}}})")

END_OF_FILE_CARDS = frozenset([*_CARDS, *_LINES, _DEC_END_OF_FILE, _DEC_END_OF_FILE * 8])
"""A program's input ends at any of these."""


def from_line(line: str, code: str, place: Place) -> str:
    """The card that a line of a text file stands for, if it begins with a tilde."""
    spelling = line.rstrip().lower()
    if spelling in _CARDS:
        return _CARDS[spelling]
    if not spelling.startswith("~raw"):
        return line
    raw = _RAW_LINE.fullmatch(spelling)
    if not raw:
        raise refusal("~raw takes four octal digits for each of at most 80 columns", place)
    characters = punchcodes.alphabet(code)
    return "".join(characters[int(digits, 8)] for digits in re.findall("....", raw[1]))


def to_line(card: str, code: str, name: str, number: int) -> str:
    """The line of a text file that stands for a card."""
    if card in _LINES:
        return _LINES[card]
    looks_spelled = card[:1] == "~" and (card.lower() in _CARDS or card.lower().startswith("~raw"))
    has_raw_holes = not card.isascii() and any(punchcodes.raw_column(character) is not None for character in card)
    if not (looks_spelled or has_raw_holes):
        return card
    return "~raw" + "".join(f"{column:04o}" for column in punchcodes.to_columns(card, code, name, number))
