"""Age groups as censuses spell them, and how a table's groups make up a program's own."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from legacy_port.phrases import quoted

OLDEST = 125
"""No label names an age above this. A group that runs to 110 or beyond leaves nobody out, and counts as open."""
_AS_GOOD_AS_OPEN = 110
_USUAL_WIDTH = 5

DATE_HINT = "a spreadsheet may have turned an age group such as 5-9 into a date; type its first age instead"

_PREFIX = re.compile(r"^(?:(?:population|pop|persons|people|aged?|ages|group|from|[axy])(?![a-z]) ?)+")
_YEARS = re.compile(r"(?<![a-z])(?:years?|yrs?|y)(?![a-z])\.?(?: old| of age)?")
_BARE = re.compile(r"(\d{1,3})(?:\.0+)?", re.ASCII)
_RANGE = re.compile(r"(\d{1,3})(?: ?(?:-+|to|through|thru|\.\.) ?| )(\d{1,3})", re.ASCII)
_PAIR = re.compile(r"(\d{1,3}) ?(?:and|&) ?(\d{1,3})", re.ASCII)
_UNDER = re.compile(r"(?:under|below|less than|younger than|lt|<) ?(?:age )?(\d{1,3})", re.ASCII)
_UP_TO = re.compile(r"(?:<=|\u2264|le) ?(\d{1,3})|(\d{1,3}) ?(?:and|or|&) ?(?:under|younger|less|below)", re.ASCII)
_OVER = re.compile(r"(?:over|above|older than|more than|gt|>) ?(?:age )?(\d{1,3})", re.ASCII)
_AND_OVER = re.compile(
    r"(?:>=|\u2265|ge) ?(\d{1,3})"
    r"|(\d{1,3})[ -]*(?:\+|p|plus|(?:and|or|&)?[ -]?(?:over|older|above|more|up|upwards?))",
    re.ASCII,
)
_RUN_TOGETHER = re.compile(r"age_?(\d\d)(\d\d)(?:_tot)?", re.ASCII | re.IGNORECASE)
_RUN_TOGETHER_YOUNG = re.compile(r"age_?(\d)(\d\d?)(?:_tot)?", re.ASCII | re.IGNORECASE)
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mai|okt|abr)[a-z]{0,6}\.?"
_DATE = re.compile(
    rf"\d\d?[-/. ]+{_MONTH}([-/. ]+\d+)?|{_MONTH}[-/. ]+\d\d?([-/., ]+\d+)?"
    r"|\d+[-/.]\d+[-/.]\d+.*|\d\d?/\d\d?"
    r"|4\d{4}"  # a date as the spreadsheet's count of days
)


class AgeGroup(NamedTuple):
    """What a label says. ``last`` is None if the group is open, or if the label gives only its first age."""

    first: int
    last: int | None
    open: bool


@lru_cache(maxsize=1024)
def age_group(label: str) -> AgeGroup | None:
    """The group that a label such as ``5``, ``5 to 9 years``, ``AGE0509``, ``<1`` or ``85+`` names, if any."""
    group = _spelled_group(label[:80].strip(" .:'\"="))
    if group is None or group.first > OLDEST:
        return None
    if group.last is not None and group.last < group.first:
        return None
    if group.last is not None and group.last >= _AS_GOOD_AS_OPEN and group.last > group.first + _USUAL_WIDTH:
        return AgeGroup(group.first, None, open=True)
    return group


def _spelled_group(label: str) -> AgeGroup | None:
    """The group that a label spells, before any check that its ages can be."""
    if found := _RUN_TOGETHER.fullmatch(label):
        return AgeGroup(int(found[1]), int(found[2]), open=False)
    words = " ".join(label.casefold().removesuffix("_tot").replace("_", " ").split())
    words, says_years = _YEARS.subn(" ", _PREFIX.sub("", words))
    words = " ".join(words.split())

    if found := _BARE.fullmatch(words):
        age = int(found[1])
        return AgeGroup(age, age if says_years else None, open=False)
    if found := _RANGE.fullmatch(words):
        return AgeGroup(int(found[1]), int(found[2]), open=False)
    if (found := _PAIR.fullmatch(words)) and int(found[2]) == int(found[1]) + 1:
        return AgeGroup(int(found[1]), int(found[2]), open=False)
    if found := _UNDER.fullmatch(words):
        return AgeGroup(0, int(found[1]) - 1, open=False)
    if found := _UP_TO.fullmatch(words):
        return AgeGroup(0, int(found[1] or found[2]), open=False)
    if found := _AND_OVER.fullmatch(words):
        return AgeGroup(int(found[1] or found[2]), None, open=True)
    if found := _OVER.fullmatch(words):
        # "Over 84" and "over 85" are both written for 85+. If 86+ was meant, the group before it will overlap.
        age = int(found[1])
        return AgeGroup(age if age % _USUAL_WIDTH == 0 else age + 1, None, open=True)
    return None


def looks_like_a_date(text: str) -> bool:
    """Whether a cell may be an age group that a spreadsheet took for a date."""
    return bool(_DATE.fullmatch(text.casefold()[:40]))


@dataclass(frozen=True)
class Ages:
    """A program's own age groups, by their first ages. The last is open, unless it ends at ``oldest``."""

    firsts: Sequence[int]
    oldest: int | None = None

    def last(self, index: int) -> int | None:
        """The last age of one group, or None if it is open."""
        if index + 1 < len(self.firsts):
            return self.firsts[index + 1] - 1
        return self.oldest

    def name(self, index: int) -> str:
        """One group, as ``5-9`` or ``75+``."""
        return _span_name(self.firsts[index], self.last(index))

    def __str__(self) -> str:
        names = [self.name(index) for index in range(len(self.firsts))]
        if len(names) > 6:
            return f"{names[0]}, {names[1]} ... {names[-1]}"
        return ", ".join(names)


class AgeMisfitError(Exception):
    """Labels do not make up a program's groups. ``position`` is that of the label to blame, if there is one."""

    def __init__(self, cause: str, position: int | None = None) -> None:
        super().__init__(cause)
        self.position = position


class Tiling(NamedTuple):
    """How labels make up a program's groups. A label is given by its position."""

    parts: list[list[int]]
    """The labels within each of the program's groups, youngest first."""
    outside: list[int]
    """The labels that are wholly younger or older than all of those groups."""
    doubts: dict[int, str]
    """A warning for each label that may not mean what it is taken to."""


class _Span(NamedTuple):
    """A label whose end is settled: ``last`` is None only if it is open."""

    first: int
    last: int | None
    position: int


def tile(labels: Sequence[str], ages: Ages, kind: str = "row") -> Tiling:
    """Fit labels, in any order, to a program's groups. A gap, an overlap or a straddle is an ``AgeMisfitError``.

    ``kind`` is what a label stands for in the table: a row or a column.
    """
    parts: list[list[int]] = [[] for _ in ages.firsts]
    outside = []
    previous: _Span | None = None
    expected = ages.firsts[0]
    spans = _spans(labels, ages)
    for span in spans:
        label = labels[span.position]
        too_young = span.last is not None and span.last < ages.firsts[0]
        too_old = ages.oldest is not None and span.first > ages.oldest
        if too_young or too_old:
            outside.append(span.position)
            continue
        if previous and (previous.last is None or previous.last >= span.first):
            cause = f"the age groups {labels[previous.position]!r} and {label!r} overlap"
            if previous.last is None:
                raise AgeMisfitError(f"{cause}: the first is open, and takes in all that follow", previous.position)
            raise AgeMisfitError(f"{cause}; keep one or the other", span.position)
        if previous and span.first > expected and _is_stray(label, ages):
            cause = f"{label!r} is not an age group that follows on from age {expected - 1}; the groups are {ages}"
            raise AgeMisfitError(cause, span.position)
        if span.first > expected:
            raise AgeMisfitError(_missing(expected, span.first - 1, ages, kind))
        index = bisect_right(ages.firsts, span.first) - 1
        if index < 0 or _runs_into_the_next(span, ages, index):
            cause = f"{label!r} straddles the program's age groups, which are {ages}, and cannot be shared among them"
            raise AgeMisfitError(cause, span.position)
        parts[index].append(span.position)
        previous = span
        expected = OLDEST + 1 if span.last is None else span.last + 1
    if previous is None or not parts[-1] or (ages.oldest is not None and expected <= ages.oldest):
        raise AgeMisfitError(_missing(expected, ages.oldest, ages, kind))
    doubts = _lone_numbers(labels, spans)
    if previous.last != ages.oldest:
        doubts[previous.position] = _end_warning(labels[previous.position], previous.last, ages)
    return Tiling(parts, outside, doubts)


def _lone_numbers(labels: Sequence[str], spans: Sequence[_Span]) -> dict[int, str]:
    """Among ranges, a lone number may be a single year whose neighbour was lost. Say what each is taken to be."""
    lone = [span for span in spans if labels[span.position].isdecimal()]
    if 2 * len(lone) >= len(spans):
        return {}
    return {
        span.position: f"the age {labels[span.position]} is taken as {_span_name(span.first, span.last)}"
        for span in lone
        if span.last != span.first
    }


def _is_stray(label: str, ages: Ages) -> bool:
    """Whether a label is a lone number at which no usual group begins, and so is more likely a slip than a gap."""
    return label.isdecimal() and int(label) % _USUAL_WIDTH != 0 and int(label) not in ages.firsts


def _runs_into_the_next(span: _Span, ages: Ages, index: int) -> bool:
    if index + 1 == len(ages.firsts):
        return False
    return span.last is None or span.last >= ages.firsts[index + 1]


def _span_name(first: int, last: int | None) -> str:
    if last is None:
        return f"{first}+"
    return str(first) if first == last else f"{first}-{last}"


def _missing(first: int, last: int | None, ages: Ages, kind: str) -> str:
    gap = _span_name(first, last)
    cause = f"the {kind} for age {first} is missing: nothing covers {gap}, and the groups must make up {ages}"
    if first == ages.firsts[0] and gap in ("14", "14-15"):  # today's labour force begins at 15 or 16
        cause += (
            f". If the labour force is not counted at those ages, add a {kind} '{first}-{last}' with no workers. "
            "'deck import tennessee' does that, and also shares out a group such as 16-19"
        )
    return cause


def _end_warning(label: str, last: int | None, ages: Ages) -> str:
    if ages.oldest is None:
        return f"the last age group, {label!r}, is closed: the table has nobody over {last}"
    return f"the last age group, {label!r}, is taken as ending at {ages.oldest}"


def _groups(labels: Sequence[str]) -> list[AgeGroup]:
    """What each label says. Beside AGE1014, the Census Bureau's AGE59 is 5-9."""
    run_together = any(_RUN_TOGETHER.fullmatch(label) for label in labels)
    groups = []
    for position, label in enumerate(labels):
        group = age_group(label)
        if run_together and (found := _RUN_TOGETHER_YOUNG.fullmatch(label)) and int(found[1]) < int(found[2]):
            group = AgeGroup(int(found[1]), int(found[2]), open=False)
        if group is None:
            hint = DATE_HINT if looks_like_a_date(label) else "write 5, 5-9 or 85+, or leave it out"
            raise AgeMisfitError(f"{quoted(label)} is not an age group; {hint}", position)
        groups.append(group)
    return groups


def _spans(labels: Sequence[str], ages: Ages) -> list[_Span]:
    """The labels from youngest to oldest, with an end for each that gives only its first age.

    Such a label never stretches to cover a group that is missing. Among single years it is a single year. If all
    such labels begin the program's groups, it is at most one of those. Otherwise it is five years wide at most.
    """
    groups = _groups(labels)
    firsts = sorted({group.first for group in groups})
    bare = [group.first for group in groups if group.last is None and not group.open]
    single_years = sum(age + 1 in firsts for age in bare) >= _USUAL_WIDTH
    just_ours = all(age in ages.firsts for age in bare if ages.firsts[0] < age < ages.firsts[-1])
    spans = []
    for position, group in enumerate(groups):
        older = [age for age in firsts if age > group.first]
        if group.open or group.last is not None:
            last = group.last
        elif single_years:
            last = group.first
        elif not older and group.first >= ages.firsts[-1] and ages.oldest is None:
            last = None
        elif just_ours and group.first in ages.firsts[:-1]:
            our_next = ages.firsts[ages.firsts.index(group.first) + 1]
            last = min([our_next, *older]) - 1
        else:
            last = min([group.first + _USUAL_WIDTH, *older]) - 1
        spans.append(_Span(group.first, last, position))
    return sorted(spans, key=lambda span: (span.first, span.position))
