"""The band of employment rates that ends the search, as the user sets it."""

import re
from collections.abc import Mapping
from typing import Any

from legacy_port.errors import InputError
from legacy_port.programs.core.program import Option
from legacy_port.programs.tennessee.population.kernel import BAND, Band

EMPLOYMENT_BAND = Option(
    "employment_band",
    "text",
    "the percent of the labour force that must be in work for a migration factor to be accepted (90:96)",
    "LOW:HIGH",
)
_EDGE = r"([0-9]{1,3}(?:\.[0-9]{0,9})?|\.[0-9]{1,9})%?"
_BAND = re.compile(f"{_EDGE}[-:,]{_EDGE}")
_LEAST, _MOST = 50, 100
"""In percent. Nothing outside these is an employment rate: 4:10 is a band of unemployment."""


def band_of(options: Mapping[str, Any]) -> Band:
    """The band that some options give, in percent or in fractions of 1; or the report's."""
    given = options.get(EMPLOYMENT_BAND.name)
    if given is None:
        return BAND
    if found := _BAND.fullmatch(str(given).replace(" ", "")):
        lowest, highest = map(float, found.groups())
        if highest > 1:
            lowest, highest = round(lowest / 100, 12), round(highest / 100, 12)
        if _LEAST / 100 <= lowest < highest <= _MOST / 100:
            return Band(lowest, highest)
    raise InputError(
        f"--employment-band takes the lowest and the highest percent of the labour force that may be in work, from "
        f"{_LEAST} to {_MOST}, such as 92:97, and not {given!r}"
    )


def in_percent(band: Band) -> str:
    """``90% to 96%``."""
    return f"{100 * band.lowest:.10g}% to {100 * band.highest:.10g}%"
