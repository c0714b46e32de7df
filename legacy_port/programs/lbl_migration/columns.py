"""Columns of numbers for many pages at once, a place of digits at a time. A national run prints millions of cells.

Text is held here as bytes (character, page, row). Where one page's column is narrower than another's, the
characters that it lacks are NULs, which ``as_lines`` drops.
"""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from legacy_port.arrays import Floats, Integers

Characters: TypeAlias = NDArray[np.uint8]

_BLANK, _MINUS, _POINT, _ZERO, _LINE_END = np.frombuffer(b" -.0\n", np.uint8)
_TOO_LONG = 1e9
"""A number with more than nine digits does not fit 32 bits, and is left to Python."""


def numbers(values: Floats, decimals: int, widths: Integers) -> Characters:
    """Values (page, row), already rounded to ``decimals``, set to the right of each page's width.

    As in the report there is no zero ahead of a point, and a blank where there is no value.
    """
    width = int(widths.max())
    sizes = np.rint(np.abs(values) * 10.0**decimals)
    is_short = sizes < _TOO_LONG
    left = np.where(is_short, sizes, 0).astype(np.uint32)  # the digits still to be written
    needs_minus = is_short & (values < 0)
    text = np.full((width, *values.shape), _BLANK)
    for place in range(width):  # from the right
        character = text[width - 1 - place]
        if decimals and place == decimals:
            np.copyto(character, _POINT, where=is_short)
            continue
        if place < max(decimals, 1):  # here even a zero is written
            has_digit = is_short
        else:
            has_digit = left > 0
        tens = left // 10
        digit = (left - 10 * tens).astype(np.uint8)
        character += has_digit * (digit + (_ZERO - _BLANK))
        character += (needs_minus & ~has_digit) * (_MINUS - _BLANK)
        needs_minus &= has_digit
        left = tens
    for page, row in np.argwhere(sizes >= _TOO_LONG):
        text[:, page, row] = list(f"{values[page, row]:{width}.{decimals}f}".encode())
    for surplus in range(width - int(widths.min())):
        text[surplus, widths < width - surplus] = 0
    return text


def labels(names: Sequence[str], width: int, pages: int) -> Characters:
    """A name for each row, set to the left, and the same on every page."""
    text = np.array([list(name.ljust(width).encode()) for name in names], np.uint8)
    return np.broadcast_to(text.T[:, None], (width, pages, len(names)))


def as_lines(columns: Sequence[Characters]) -> list[str]:
    """Columns side by side: each row of the first page without its last blanks, then each of the next page's."""
    line_ends = np.full((1, *columns[0].shape[1:]), _LINE_END)
    text = np.concatenate([*columns, line_ends]).transpose(1, 2, 0).tobytes()
    return [line.rstrip() for line in text.replace(b"\0", b"").decode().splitlines()]
