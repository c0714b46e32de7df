"""Age groups as census tables spell them."""

import re
from typing import NamedTuple

_GROUP = re.compile(
    r"(?:ages?[ _]*)?(?:(?:under|<) *(?P<under>\d{1,2})"
    r"|(?P<first>\d{1,3})(?:(?: *- *|_| to )(?P<last>\d{1,3}))?)(?: years)?"
    r"(?P<open> *\+| and (?:over|older)| or (?:more|older))?",
    re.ASCII,
)
_DATE = re.compile(
    r".*(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec).*\d.*|\d+.(may|sep|oct).*|\d+[-/.]\d+[-/.]\d+.*"
)

DATE_HINT = "a spreadsheet may have turned an age group such as 5-9 into a date; type its first age instead"


class AgeGroup(NamedTuple):
    """``last`` is None if the text does not give it."""

    first: int
    last: int | None
    open: bool


def age_group(text: str) -> AgeGroup | None:
    """The group that ``5``, ``5-9``, ``5 to 9 years``, ``Under 5`` or ``85+`` names."""
    found = _GROUP.fullmatch(text.strip().casefold())
    if not found:
        return None
    if found["under"]:
        return AgeGroup(0, int(found["under"]) - 1, open=False)
    return AgeGroup(int(found["first"]), int(found["last"]) if found["last"] else None, bool(found["open"]))


def looks_like_a_date(text: str) -> bool:
    """Whether a cell may be an age group that a spreadsheet took for a date."""
    return bool(_DATE.fullmatch(text.casefold()[:40]))
