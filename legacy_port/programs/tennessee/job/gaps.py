"""Words for the counties that a total lacks."""

from collections.abc import Sequence

_NAMED = 5


def some_of(counties: Sequence[object]) -> str:
    """The first few of some counties, and how many more there are."""
    named = ", ".join(map(str, counties[:_NAMED]))
    if len(counties) > _NAMED:
        named += f" and {len(counties) - _NAMED:,} more"
    return named


def lacking(counties: Sequence[int]) -> str:
    """What to print beside a total that these counties are not in."""
    if len(counties) == 1:
        return f"without county {counties[0]}, whose search never ends"
    return f"without {len(counties):,} counties whose search never ends: {some_of(counties)}"
