"""Characters as holes: the codes of IBM's 026 and 029 keypunches, and of the 1620.

A column is 12 bits, rows 12, 11, 0, 1 ... 9 from the high bit down. Holes that are no character in the code
travel as a private-use character, so that a conversion loses nothing.
"""

import string
from collections.abc import Iterable, Sequence
from functools import cache

from legacy_port.cardio.diagnostics import Place, refusal, suggestion

ROWS = ("12", "11", "0", "1", "2", "3", "4", "5", "6", "7", "8", "9")
DEFAULT = "026"

_RAW = 0xE000


def holes(rows: str) -> int:
    """The column that has these rows punched, as in ``12-3-8``."""
    return sum(0x800 >> ROWS.index(row) for row in rows.split("-") if row)


def rows_of(column: int) -> str:
    """The rows that a column has punched, as in ``12-3-8``."""
    return "-".join(row for index, row in enumerate(ROWS) if column & (0x800 >> index))


def _code(signs: str) -> dict[str, int]:
    """The letters and digits, the signs that every code has, and these signs, each followed by its rows."""
    code = {" ": 0} | {digit: holes(digit) for digit in string.digits}
    zones = (("ABCDEFGHI", "12", "12-0"), ("JKLMNOPQR", "11", "12-11"), ("/STUVWXYZ", "0", "11-0"))
    for letters, zone, small_zone in zones:
        for digit, letter in enumerate(letters, 1):
            code[letter.lower()] = holes(f"{small_zone}-{digit}")
            code[letter] = holes(f"{zone}-{digit}")
    return code | {sign[0]: holes(sign[1:]) for sign in f"-11 .12-3-8 ,0-3-8 $11-3-8 *11-4-8 {signs}".split()}


_IBM_1620 = "|0-2-8 ]11-0 }0-7-8"  # the record mark, minus zero and the group mark
CODES = {
    "026": _code(f"+12 =3-8 '4-8 (0-4-8 )12-4-8 {_IBM_1620}"),
    "1620": _code(f'+12 =3-8 @4-8 (0-4-8 )12-4-8 {_IBM_1620} !11-2-8 "12-7-8'),  # with the two marks flagged
    "026-commercial": _code(f"&12 #3-8 @4-8 %0-4-8 <12-4-8 {_IBM_1620}"),
    "029": _code(
        "&12 #3-8 @4-8 %0-4-8 <12-4-8 +12-6-8 =6-8 '5-8 (12-5-8 )11-5-8 :2-8 \"7-8 ¢12-2-8 |12-7-8 !11-2-8 "
        ";11-6-8 ¬11-7-8 \\0-2-8 _0-5-8 >0-6-8 ?0-7-8 `1-8 {12-0 }11-0 ~11-0-1"
    ),
}
_CHARACTERS = {name: {column: character for character, column in code.items()} for name, code in CODES.items()}
DISPUTED = [
    column
    for column in sorted({column for characters in _CHARACTERS.values() for column in characters})
    if len({characters.get(column) for characters in _CHARACTERS.values()}) > 1
]
"""The patterns of holes whose character depends on the code."""


def keypunch(code: str) -> str:
    """The keypunch that makes a code. The 1620's cards were punched on an 026."""
    return "026" if code == "1620" else code


def best_code(columns: Sequence[int], codes: Sequence[str]) -> str:
    """The first of the codes in which the most of these patterns are characters."""
    return max(codes, key=lambda code: sum(is_character(column, code) for column in columns))


def code_of_text(cards: Iterable[str]) -> str:
    """The code for text that is given none: 026, or the 1620's if only that has all its characters."""
    used = {character for character in set("".join(cards)) if character.isascii()}
    return "1620" if used <= CODES["1620"].keys() and not used <= CODES[DEFAULT].keys() else DEFAULT


def differences(columns: Iterable[int], code: str, other: str) -> str:
    """What these patterns are in one code and not in another, as in ``+ and not &``. Empty if they agree."""
    ours, theirs = _CHARACTERS[code], _CHARACTERS[other]
    shared = [column for column in columns if column in ours and column in theirs]
    return ", ".join(f"{ours[column]} and not {theirs[column]}" for column in shared if ours[column] != theirs[column])


def check_code(code: str | None) -> None:
    """Refuse a punch code that does not exist."""
    if code is not None and code not in CODES:
        raise refusal(f"there is no punch code {code!r}{suggestion(code, CODES)}")


def raw_character(rows: str) -> str:
    """The private-use character for holes that are no character."""
    return chr(_RAW + holes(rows))


def raw_column(character: str) -> int | None:
    """The holes that a private-use character stands for, or None for any other character."""
    return ord(character) - _RAW if _RAW <= ord(character) < _RAW + 0x1000 else None


@cache
def alphabet(code: str) -> tuple[str, ...]:
    """The character for each of the 4,096 columns."""
    return tuple(_CHARACTERS[code].get(column) or chr(_RAW + column) for column in range(0x1000))


def is_character(column: int, code: str | None = None) -> bool:
    """Whether a column is a character in a code, or in any."""
    return any(column in _CHARACTERS[name] for name in ([code] if code else CODES))


def to_columns(card: str, code: str, name: str, number: int) -> list[int]:
    """The holes of a card. ``name`` and ``number`` say in a refusal which card it is."""
    columns = [CODES[code].get(character, raw_column(character)) for character in card]
    if None in columns:
        at = columns.index(None)
        others = [other for other in CODES if card[at] in CODES[other]]
        hint = f"; --code {others[-1]} has it" if others else ""
        raise refusal(
            f"{card[at]!r} is not in the {code} punch code{hint}", Place(name, number, (at + 1, at + 1), card)
        )
    return [column or 0 for column in columns]
