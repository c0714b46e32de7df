"""A run of doubles whose parts have names, like a COMMON block.

A kernel writes ``now.LF`` and ``now.BPOP[i]``. Jitted, ``now`` is a numpy record, so that every offset is
a constant; plain, it is a light object over the same memory.
"""

import math
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np

from legacy_port.arrays import Floats, Integers

Named: TypeAlias = Any
"""One row of a block, as a kernel sees it."""

_LINE = 8
"""Doubles in a line of the processor's cache. A vector that straddles two lines is slower to load and store."""


def aligned_zeros(count: int) -> Floats:
    """Zeros that start where a cache line does."""
    room = np.zeros(count + _LINE)
    start = -(room.ctypes.data // room.itemsize) % _LINE
    return room[start : start + count]


def _scalar(offset: int) -> property:
    """The attribute by which a plain kernel reads and writes one place of its row."""
    return property(lambda self: self._row[offset], lambda self, value: self._row.__setitem__(offset, value))


class Block:
    """Names and shapes, laid end to end. A scalar has the shape (). A kernel sees each array flat, in C order.

    In an ``aligned`` block the arrays that fill whole cache lines come first, and a row is padded to whole lines.
    """

    def __init__(self, shapes: Mapping[str, tuple[int, ...]], *, aligned: bool = False) -> None:
        self.shapes = dict(shapes)
        self.spans: dict[str, slice] = {}
        self.size = 0
        names = list(shapes)
        if aligned:
            names.sort(key=lambda name: math.prod(shapes[name]) % _LINE > 0)
        fields: list[tuple[str, str, tuple[int, ...]]] = []
        for name in names:
            count = math.prod(shapes[name])
            self.spans[name] = slice(self.size, self.size + count)
            self.size += count
            if shapes[name]:
                fields.append((name, "f8", (count,)))
            else:
                fields.append((name, "f8", ()))
        if aligned and self.size % _LINE:
            padding = _LINE - self.size % _LINE
            self.size += padding
            fields.append(("_padding", "f8", (padding,)))
        self.dtype = np.dtype(fields, align=True)
        scalars = {name: _scalar(self.spans[name].start) for name, shape in shapes.items() if not shape}
        self._plain = type("Named", (), scalars)

    def view(self, rows: Floats, name: str) -> Floats:
        """One name's part of a row, or of each of many rows, in its own shape. Writing to it writes to them."""
        return rows[..., self.spans[name]].reshape(rows.shape[:-1] + self.shapes[name])

    def locations(self, name: str) -> Integers:
        """Where in a row each of a name's elements lies, in Fortran's order: the first subscript fastest."""
        span = self.spans[name]
        return np.arange(span.start, span.stop).reshape(self.shapes[name]).ravel(order="F")

    def named(self, rows: Floats, *, jit: bool) -> Named:
        """A contiguous row, or a sequence of such rows, in the form that a kernel takes."""
        if jit:
            return rows.view(self.dtype)[..., 0][()]
        if rows.ndim > 1:
            return [self.named(row, jit=False) for row in rows]
        named = self._plain()
        named._row = rows
        vars(named).update({name: rows[self.spans[name]] for name, shape in self.shapes.items() if shape})
        return named
