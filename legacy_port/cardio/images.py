"""Card images: files that hold every hole of every column. Each is an array (card, column) of 12-bit numbers."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from legacy_port import limits
from legacy_port.cardio.diagnostics import COLUMNS, Log, Place, refusal

Holes: TypeAlias = NDArray[np.integer]

_H80_PREFIX = (0x82, 0xA1, 0x80)  # a cream card with round corners, the left one cut
_ODD_PARITY = np.array([0x40 * (bits.bit_count() % 2 == 0) for bits in range(64)], dtype=np.uint16)


def cut(data: bytes, size: int, name: str) -> NDArray[np.uint8]:
    """A file as rows of ``size`` bytes, one for each card."""
    whole, left = divmod(len(data), size)
    limits.enforce(whole, limits.CARDS, f"{name}: cards")
    if left:
        raise refusal(f"is cut short: it has {left} of a card's {size} bytes", Place(name, whole + 1))
    return np.frombuffer(data, np.uint8).reshape(-1, size)


def _pairs(data: bytes, name: str) -> tuple[Holes, Holes]:
    cards = cut(data, 2 * COLUMNS, name).astype(np.uint16)
    return cards[:, 0::2], cards[:, 1::2]


def _interleave(*parts: NDArray[np.integer]) -> NDArray[np.uint8]:
    return np.stack(parts, axis=-1).astype(np.uint8).reshape(len(parts[0]), parts[0].shape[1] * len(parts))


def _require(good: NDArray[np.bool_], cause: str, name: str) -> None:
    if not good.all():
        card, column = np.argwhere(~good)[0].tolist()
        raise refusal(cause, Place(name, card + 1, (column + 1, column + 1)))


def _read_bin(data: bytes, name: str, log: Log) -> Holes:
    low, high = _pairs(data, name)
    _require(low & 0x0F == 0, "is not SIMH's binary form: bits are set that belong to no row", name)
    return high << 4 | low >> 4


def _write_bin(holes: Holes) -> bytes:
    return _interleave((holes & 0x0F) << 4, holes >> 4).tobytes()


def _write_cbn(holes: Holes) -> bytes:
    data = _interleave(*(half | _ODD_PARITY[half] for half in (holes >> 6, holes & 0x3F)))
    data[:, 0] |= 0x80
    return data.tobytes()


def _read_cbn(data: bytes, name: str, log: Log) -> Holes:
    top, bottom = _pairs(data, name)
    holes = (top & 0x3F) << 6 | bottom & 0x3F
    again = _pairs(_write_cbn(holes), name)
    _require((again[0] == top) & (again[1] == bottom), "a parity bit or the start-of-card bit is wrong", name)
    return holes


def _read_pdp11(data: bytes, name: str, log: Log) -> Holes:
    bottom, top = _pairs(data, name)
    return (top & 0x3F) << 6 | bottom & 0x3F


def _write_pdp11(holes: Holes) -> bytes:
    return _interleave(holes & 0x3F, holes >> 6).tobytes()


def _read_jones(data: bytes, name: str, log: Log) -> Holes:
    """H80, and H82, which also has a column outside each edge of the card."""
    if data[:3] not in (b"H80", b"H82"):
        raise refusal("does not start with H80", Place(name))
    margin = int(data[:3] == b"H82")
    cards = cut(data[3:], 123 + 3 * margin, name)
    _require(cards[:, :3].min(axis=1, keepdims=True, initial=255) >= 0x80, "its three prefix bytes are wrong", name)
    first, middle, last = (cards[:, start::3].astype(np.uint16) for start in (3, 4, 5))
    holes = np.stack([first << 4 | middle >> 4, (middle & 0x0F) << 8 | last], axis=-1).reshape(-1, COLUMNS + 2 * margin)
    if margin and holes[:, [0, -1]].any():
        log.warn("holes in columns 0 and 81 are not read, as by any card reader", Place(name))
    if (cards[:, :3] != _H80_PREFIX).any():
        log.note(f"{name}: the colour, cut and printing of its cards are not kept")
    return holes[:, margin : margin + COLUMNS]


def _write_h80(holes: Holes) -> bytes:
    left, right = holes[:, 0::2], holes[:, 1::2]
    body = _interleave(left >> 4, (left & 0x0F) << 4 | right >> 8, right & 0xFF)
    return b"H80" + np.hstack([np.tile(np.array(_H80_PREFIX, np.uint8), (len(body), 1)), body]).tobytes()


class Image(NamedTuple):
    """How to read and write one format."""

    read: Callable[[bytes, str, Log], Holes]
    write: Callable[[Holes], bytes]


IMAGES = {
    "simh-bin": Image(_read_bin, _write_bin),
    "simh-cbn": Image(_read_cbn, _write_cbn),
    "pdp11-cbn": Image(_read_pdp11, _write_pdp11),
    "h80": Image(_read_jones, _write_h80),
}
