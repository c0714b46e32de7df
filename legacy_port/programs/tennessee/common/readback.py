"""Numbers back out of punched cards or a printout, by matching the lines that a program punches.

Spacing is free. A county's lines must all be there, in order, or none of them is read.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from legacy_port.cardio.formats import Slot, plan
from legacy_port.programs.core.labelled import Label
from legacy_port.programs.core.program import Reading
from legacy_port.programs.tennessee.common.printout import YEAR_IN_TEXT, Age, Key, Line, Pages
from legacy_port.programs.tennessee.common.variables import Cell

_COUNTIES = """
    Anderson Bedford Benton Bledsoe Blount Bradley Campbell Cannon Carroll Carter Cheatham Chester Claiborne Clay
    Cocke Coffee Crockett Cumberland Davidson Decatur DeKalb Dickson Dyer Fayette Fentress Franklin Gibson Giles
    Grainger Greene Grundy Hamblen Hamilton Hancock Hardeman Hardin Hawkins Haywood Henderson Henry Hickman Houston
    Humphreys Jackson Jefferson Johnson Knox Lake Lauderdale Lawrence Lewis Lincoln Loudon McMinn McNairy Macon
    Madison Marion Marshall Maury Meigs Monroe Montgomery Moore Morgan Obion Overton Perry Pickett Polk Putnam Rhea
    Roane Robertson Rutherford Scott Sequatchie Sevier Shelby Smith Stewart Sullivan Sumner Tipton Trousdale Unicoi
    Union VanBuren Warren Washington Wayne Weakley White Williamson Wilson
"""
_NUMBERS = {name.upper(): number for number, name in enumerate(_COUNTIES.split(), 1)}
_ERROR_CARD = re.compile(r"E?R F8 ")
_LONGEST_LINE = 250


class _Pattern(NamedTuple):
    regex: re.Pattern[str]
    captured: list[Any]
    """What each group is: a cell, a key, or a year of the report."""
    fields: list[slice]
    """The columns of the F fields."""
    optional: bool
    """It holds only text from the deck, which may be blank."""


class _Text(NamedTuple):
    number: int
    text: str
    overflowed: bool


def _item_pattern(slot: Slot, item: Any, named: bool) -> str:
    if isinstance(item, Cell):
        number = rf"-?\d*\.\d{{{slot.decimals}}}" if slot.decimals else r"-?\d+\."
        return rf"({number}|\*{{{slot.width}}}|NaN|[-+]?Inf(?:inity)?)"
    if isinstance(item, Key):
        # A county's number runs up to its name, but stops short of the code digits that follow it on a data card.
        return "(.*?)" if item is Key.NAME else r"(\d+)" if named else r"(\d+?)"
    if isinstance(item, str):
        return f".{{0,{slot.width}}}?" if slot.width > 1 else re.escape(item.strip())
    return r"\d+" if isinstance(item, Age) else str(item)


def _patterns(lines: Sequence[Line], *, data: bool, control: bool) -> list[_Pattern]:
    """A pattern for each record that is not blank, with or without the data cards and the first column."""
    patterns = []
    for one in lines if data else [one for one in lines if one.printed]:
        items = iter(one.items)
        for slots in plan(one.format, len(one.items)):
            parts, captured, firm = [], list[Any](), False
            for slot in slots:
                if slot.kind == "H":
                    text = slot.text[not control and slot.start == 0 :]
                    captured += map(int, YEAR_IN_TEXT.findall(text))
                    parts += [YEAR_IN_TEXT.sub(r"(\\d{4})", re.escape(word)) for word in text.split()]
                    firm |= bool(slot.text[slot.start == 0 :].strip())
                else:
                    item = next(items)
                    parts.append(_item_pattern(slot, item, Key.NAME in one.items))
                    captured += [item] * isinstance(item, Cell | Key)
                    firm |= not isinstance(item, str)
            if firm or any(slot.kind == "A" for slot in slots):
                shift = 0 if control else 1
                fields = [slice(s.start - shift, s.start + s.width - shift) for s in slots if s.kind == "F"]
                regex = re.compile(r"\s*+".join(["", *filter(None, parts), ""]))
                patterns.append(_Pattern(regex, captured, fields, not firm))
    return patterns


def _match(pattern: _Pattern, line: _Text) -> re.Match[str] | None:
    text = line.text
    for field in pattern.fields if line.overflowed else ():
        if field.start >= 0 and not text[field].strip():
            text = text[: field.start].ljust(field.start) + "*" * (field.stop - field.start) + text[field.stop :]
    return pattern.regex.fullmatch(text)


def _block(patterns: Sequence[_Pattern], lines: Sequence[_Text], at: int) -> tuple[int, list[tuple[Any, str, int]]]:
    """Where a block that starts at line ``at`` ends, and what it holds. If none starts there, it ends there too."""
    found, position, may_skip = list[tuple[Any, str, int]](), at, False
    for pattern in patterns:
        if pattern.optional:
            may_skip = True
            continue
        for line in lines[position : position + 1 + may_skip]:
            position += 1
            if match := _match(pattern, line):
                found += [
                    (item, text, line.number) for item, text in zip(pattern.captured, match.groups(), strict=True)
                ]
                break
        else:
            return at, []
        may_skip = False
    return position, found


def _county_of(name: str) -> Label:
    """Three printouts name a county and do not number it. The name gives the number where it can."""
    if numbered := re.search(r"\d+$", name):
        return int(numbered[0])
    return _NUMBERS.get(name.replace(" ", "").upper(), name)


def _read(head: list[_Pattern], county: list[_Pattern], tail: list[_Pattern], lines: list[_Text]) -> Iterator[Reading]:
    at, shift = 0, 0
    expected = [head] if head else [county] if county else [tail]
    while at < len(lines):
        for patterns in expected:
            end, found = _block(patterns, lines, at)
            numbers = {int(text) for item, text, _ in found if item is Key.COUNTY}
            if end > at and len(numbers) <= 1:
                break
        else:
            at += 1
            continue
        at, expected = end, [county, tail]
        shift = next((int(text) - item for item, text, _ in found if isinstance(item, int)), shift)
        names = [_county_of(text.strip()) for item, text, _ in found if item is Key.NAME]
        owner = {"county": [*numbers, *names][0]} if patterns is county else {}
        for item, text, number in found:
            if isinstance(item, Cell) and "*" not in text:
                labels = {dim: int(x) + shift if dim == "year" else x for dim, x in item.labels.items()}
                yield Reading(item.variable, owner | labels, text, number)


def read_back(versions: Sequence[Pages], text: Sequence[str]) -> list[Reading]:
    """The readings under whichever version of the pages, as cards or as print, gives most."""
    lines, overflowed = [], False
    for number, whole in enumerate(text, 1):
        line = whole.lstrip("\f").rstrip()[:_LONGEST_LINE]
        if _ERROR_CARD.match(line):
            overflowed = True
        elif line not in ("", "0", "1"):
            lines.append(_Text(number, line, overflowed))
            overflowed = False
    best: list[Reading] = []
    for pages in versions:
        for data, control in ((True, True), (False, True), (False, False)):
            head, county, tail = (_patterns(part, data=data, control=control) for part in pages)
            best = max(best, list(_read(head, county, tail, lines)), key=len)
    return best
