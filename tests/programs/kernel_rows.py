"""What it takes to call one function of a kernel on a few figures."""

import numpy as np


def words(block, **values):
    """A row of a block: 0 but for these. An array is given whole, as one number, or as ``{place: value}``."""
    row = np.zeros(block.size)
    for name, value in values.items():
        part = row[block.spans[name]]
        if isinstance(value, dict):
            part[list(value)] = list(value.values())
        else:
            part[:] = value
    return row


def named(block, **values):
    """Such a row, as a kernel takes it."""
    return block.named(words(block, **values), jit=False)


def mending(*fixes):
    """A kernel's flags, with these members of its ``Fix`` mended and no others."""
    return np.isin(np.arange(32), fixes)


def filled(values):
    """The places of an array that are not 0, and what they hold."""
    return {int(place): float(values[place]) for place in np.flatnonzero(values)}
