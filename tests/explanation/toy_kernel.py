"""A made-up kernel with one statement of each kind. ``toy.py`` loads it as if it were one of the package's."""

from enum import IntEnum

SHARE = 0.5


class Fix(IntEnum):
    DOUBLED = 0
    FLOOR = 1
    IDLE = 2


def whole(x):
    return round(x, 0)


ROUNDINGS = (whole,)


def part(x):
    """A share of something (equation 9)."""
    return x * SHARE


def floored(x, fixes):
    """Nothing below zero, if mended."""
    if fixes[Fix.FLOOR] and x < 0:  # it has run out
        return 0.0
    return x


def run(A, B, out, fixes):
    """The toy (section 1)."""
    out["PLAIN"][0] = A[0] * B[()] + A[0]  # eq 2, line 20: a remark
    gap = A[0] - A[1]
    out["THROUGH"][0] = part(x=gap) / B[()]  # only a remark
    out["COPY"][0] = A[2]
    out["ROUND"][0] = whole(A[0] / B[()]) + out["PLAIN"][0]  # statement 7

    total = 0.0
    for i in range(len(A)):
        if A[i] > 0:  # there are some
            total += A[i] * B[()]  # eq 3
    out["SUM"][0] = total
    more = B[()]
    for i in range(2):
        more = abs(A[i]) + more  # eq 4
    out["MORE"][0] = more
    out["MEAN"][0] = 2 * out["SUM"][0] - more

    chain: float = A[0]
    for _ in range(13):
        chain = chain * B[()]
    out["CHAIN"][0] = -chain

    if 0 < A[1] < A[0]:  # they fall
        out["CASE"][0] = 1.0
    elif A[0] < 20 or A[2] < 0:  # they are few
        if B[()] > 1:
            out["CASE"][0] = A[1] ** 2
    else:  # they rise
        # not the case's own words
        out["CASE"][0] = 3.0

    if fixes[Fix.DOUBLED]:  # counted once
        out["FAULT"][0] = A[1] + A[2]
    else:  # counted twice
        out["FAULT"][0] = 2 * A[1] + A[2]
    out["LEFT"][0] = floored(gap, fixes)
    for i in range(len(A)):
        out["EACH"][i] = A[i] * B[()]
