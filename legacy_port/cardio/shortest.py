"""Many numbers as the text that ``repr`` gives them, which is most of the work of a large CSV."""

import numpy as np

from legacy_port.arrays import Floats

_MANY = 1000
_WITHOUT_EXPONENT = (1e-4, 1e16)
"""Within this range ``repr`` writes no exponent, and orjson writes the same text several times sooner."""


def reprs(numbers: Floats) -> list[str]:
    """The shortest text that reads back as each of a row of numbers."""
    if len(numbers) < _MANY or numbers.dtype != np.float64:
        return list(map(repr, numbers.tolist()))
    import orjson

    listed = orjson.dumps(np.ascontiguousarray(numbers), option=orjson.OPT_SERIALIZE_NUMPY)
    texts = listed[1:-1].decode().split(",")
    low, high = _WITHOUT_EXPONENT
    sizes = np.abs(numbers)
    alike = (sizes == 0) | ((sizes >= low) & (sizes < high))
    for index in np.flatnonzero(~alike).tolist():
        texts[index] = repr(float(numbers[index]))
    return texts
