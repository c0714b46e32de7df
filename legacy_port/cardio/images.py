"""Card images: files that hold every hole of every column. Each is an array (card, column) of 12-bit numbers."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from legacy_port import limits
from legacy_port.cardio import punchcodes
from legacy_port.cardio.diagnostics import COLUMNS, Log, Place, refusal

Holes: TypeAlias = NDArray[np.integer]

TAPE_MARK_BYTE = b"\x8f"
"""In SIMH's column binary, a record of this byte alone is the end of a file."""
_TAPE_MARK = re.compile(TAPE_MARK_BYTE + rb"(?![\0-\x7f])")
_ODD_PARITY = np.array([0 if bits.bit_count() % 2 else 0x40 for bits in range(64)], dtype=np.uint16)
"""For each pattern of six rows, the seventh bit that makes the count of bits odd."""

# An H80 card has three bytes ahead of its holes: its colour and corners; its keypunch and printed form; its logo.
_H80_DEFAULT = (0x82, 0xA1, 0x80)  # a cream card, its left corner cut; an 029, on the usual form; no logo
_H80_KEYPUNCHES = {1: "026-commercial", 2: "026", 4: "029"}  # bits 3 to 5 of the second byte
# An 029 card is written on a blank form, so that the choice can be told from the default.
_H80_SECOND_BYTE = {"026-commercial": 0x89, "026": 0x91, "029": 0xA0}
_H80_METACARD = 0x3F  # in place of a logo


class Punched(NamedTuple):
    """What a file of card images holds."""

    holes: Holes
    codes: Sequence[str | None] = ()
    """The keypunch that each card declares, in a format that has room for one."""
    tape_marks: Sequence[int] = ()
    """Where tape marks stand, from 0, if they are counted among the cards."""
    default_prefix: bool = False
    """It is H80, and every card has the prefix that is written when nobody chooses one."""


def has_odd_parity(byte: int) -> bool:
    """Whether a byte of column binary has an odd number of bits set, its start-of-card bit apart."""
    return (byte & 0x7F).bit_count() % 2 == 1


def cut(data: bytes, size: int, name: str) -> NDArray[np.uint8]:
    """A file as rows of ``size`` bytes, one for each card."""
    whole, left = divmod(len(data), size)
    limits.enforce(whole, limits.CARDS, f"{name}: cards")
    if left:
        raise refusal(f"is cut short: it has {left} of a card's {size} bytes", Place(name, whole + 1))
    return np.frombuffer(data, np.uint8).reshape(-1, size)


def _pairs(data: bytes, name: str) -> tuple[Holes, Holes]:
    """The first and the second byte of each column, in a format that has two for each."""
    cards = cut(data, 2 * COLUMNS, name).astype(np.uint16)
    return cards[:, 0::2], cards[:, 1::2]


def _interleave(*parts: NDArray[np.integer]) -> NDArray[np.uint8]:
    return np.stack(parts, axis=-1).astype(np.uint8).reshape(len(parts[0]), parts[0].shape[1] * len(parts))


def _require(good: NDArray[np.bool_], cause: str, name: str) -> None:
    """Refuse a file at the first card and column that is not ``good``."""
    if not good.all():
        card, column = np.argwhere(~good)[0].tolist()
        raise refusal(cause, Place(name, card + 1, (column + 1, column + 1)))


def _read_bin(data: bytes, name: str, log: Log) -> Punched:
    low, high = _pairs(data, name)
    _require(low & 0x0F == 0, "is not SIMH's binary form: bits are set that belong to no row", name)
    return Punched(high << 4 | low >> 4)


def _write_bin(punched: Punched) -> bytes:
    return _interleave((punched.holes & 0x0F) << 4, punched.holes >> 4).tobytes()


def _write_cbn(punched: Punched) -> bytes:
    top, bottom = punched.holes >> 6, punched.holes & 0x3F
    data = _interleave(top | _ODD_PARITY[top], bottom | _ODD_PARITY[bottom])
    data[:, 0] |= 0x80  # the start of a card
    records = [card.tobytes() for card in data]
    for index in punched.tape_marks:
        records.insert(index, TAPE_MARK_BYTE)
    return b"".join(records)


def _read_cbn(data: bytes, name: str, log: Log) -> Punched:
    """SIMH's column binary. Its parity is checked by writing the holes again."""
    tape_marks: list[int] = []
    for mark in _TAPE_MARK.finditer(data):
        cards, left = divmod(mark.start() - len(tape_marks), 2 * COLUMNS)
        if left:
            raise refusal("is cut short by a tape mark", Place(name, cards + len(tape_marks) + 1))
        tape_marks.append(cards + len(tape_marks))
    top, bottom = _pairs(_TAPE_MARK.sub(b"", data), name)
    holes = (top & 0x3F) << 6 | bottom & 0x3F
    right_top, right_bottom = _pairs(_write_cbn(Punched(holes)), name)
    _require((right_top == top) & (right_bottom == bottom), "a parity bit or the start-of-card bit is wrong", name)
    return Punched(holes, tape_marks=tape_marks)


def _read_pdp11(data: bytes, name: str, log: Log) -> Punched:
    bottom, top = _pairs(data, name)
    return Punched((top & 0x3F) << 6 | bottom & 0x3F)


def _write_pdp11(punched: Punched) -> bytes:
    return _interleave(punched.holes & 0x3F, punched.holes >> 6).tobytes()


def _without_metacards(cards: NDArray[np.uint8], name: str, log: Log) -> NDArray[np.uint8]:
    """A metacard is a remark about the deck, which no card reader sees."""
    is_metacard = cards[:, 2] & _H80_METACARD == _H80_METACARD
    if is_metacard.any():
        count = int(is_metacard.sum())
        log.warn(f"metacards are remarks and not cards, and are left out; it has {count}", Place(name))
    kept: NDArray[np.uint8] = cards[~is_metacard]
    return kept


def _read_jones(data: bytes, name: str, log: Log) -> Punched:
    """H80, and H82, which also has a column outside each edge of the card."""
    if not data.startswith((b"H80", b"H82")):
        raise refusal("does not start with H80", Place(name))
    margin = 1 if data.startswith(b"H82") else 0
    size = len(_H80_DEFAULT) + (COLUMNS + 2 * margin) * 3 // 2  # the prefix, and three bytes for each two columns
    cards = cut(data[len(b"H80") :], size, name)
    _require(cards[:, :3].min(axis=1, keepdims=True, initial=255) >= 0x80, "its three prefix bytes are wrong", name)
    cards = _without_metacards(cards, name, log)

    # After the prefix, each three bytes hold two columns of twelve bits. The middle byte has a part of both.
    first, middle, last = (cards[:, start::3].astype(np.uint16) for start in (3, 4, 5))
    holes = np.stack([first << 4 | middle >> 4, (middle & 0x0F) << 8 | last], axis=-1).reshape(-1, COLUMNS + 2 * margin)
    if margin and holes[:, [0, -1]].any():
        log.warn("holes in columns 0 and 81 are not read, as by any card reader", Place(name))
    holes = holes[:, margin : margin + COLUMNS]

    if not margin and (cards[:, :3] == _H80_DEFAULT).all():
        return Punched(holes, default_prefix=True)
    if (cards[:, 0] != _H80_DEFAULT[0]).any() or (cards[:, 2] != _H80_DEFAULT[2]).any():
        log.note(f"{name}: the colour, cut and printing of its cards are not kept")
    return Punched(holes, [_H80_KEYPUNCHES.get(byte >> 3 & 7) for byte in cards[:, 1].tolist()])


def _write_h80(punched: Punched) -> bytes:
    left, right = punched.holes[:, 0::2], punched.holes[:, 1::2]
    body = _interleave(left >> 4, (left & 0x0F) << 4 | right >> 8, right & 0xFF)
    prefixes = np.tile(np.array(_H80_DEFAULT, np.uint8), (len(body), 1))
    if np.isin(punched.holes, punchcodes.DISPUTED).any():  # otherwise every keypunch makes these holes
        prefixes[:, 1] = [_H80_SECOND_BYTE[code or punchcodes.DEFAULT] for code in punched.codes]
    return b"H80" + np.hstack([prefixes, body]).tobytes()


class Image(NamedTuple):
    """How to read and write one format."""

    read: Callable[[bytes, str, Log], Punched]
    write: Callable[[Punched], bytes]


IMAGES = {
    "simh-bin": Image(_read_bin, _write_bin),
    "simh-cbn": Image(_read_cbn, _write_cbn),
    "pdp11-cbn": Image(_read_pdp11, _write_pdp11),
    "h80": Image(_read_jones, _write_h80),
}
