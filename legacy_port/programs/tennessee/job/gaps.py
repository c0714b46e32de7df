"""Words for the counties that a total lacks."""

from collections.abc import Sequence

from legacy_port.phrases import some_of

_NAMED = 5


def named(counties: Sequence[object]) -> str:
    """The first few of some counties, and how many more there are."""
    return some_of(counties, _NAMED)


def lacking(counties: Sequence[int]) -> str:
    """What to print beside a total that these counties are not in."""
    if len(counties) == 1:
        return f"without county {counties[0]}, whose search never ends"
    return f"without {len(counties):,} counties whose search never ends: {named(counties)}"
