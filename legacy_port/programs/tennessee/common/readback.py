"""Numbers back out of punched cards or a printout, by matching the lines that a program punches.

Spacing is free. A block is what is punched at the start, for one county, or at the end. It may have a few lines
that are spoilt, missing or out of place, and each of those is reported.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from legacy_port.programs.core.labelled import Label
from legacy_port.programs.core.program import Reading
from legacy_port.programs.core.readback import flaw
from legacy_port.programs.tennessee.common.printout import Key, Pages
from legacy_port.programs.tennessee.common.records import Item, PunchedRecord, Text, records_of, texts_of
from legacy_port.programs.tennessee.common.variables import Element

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
_FIGURE = re.compile(r"[0-9]\.(?!\S)|(?<!\w)\.[0-9]")
_MOST_FAULTY_LINES = 4
"""A block with more, besides one for every four sound lines, is taken to be another program's."""


@dataclass
class _Block:
    end: int
    """The index of the line after it."""
    items: list[Item] = field(default_factory=list)
    flaws: list[Reading] = field(default_factory=list)
    sound: int = 0
    """How many lines are just as the program punches them, of those that tell it from another."""
    faulty: int = 0


def read_back(versions: Sequence[Pages], text: Sequence[str]) -> list[Reading]:
    """The readings under whichever version of the pages, as cards or as print, fits best."""
    lines = texts_of(text)
    attempts = []
    for pages in versions:
        # As cards, as print with its column of carriage control, and as print without.
        for data, control in ((True, True), (False, True), (False, False)):
            head, county, tail = (records_of(part, data=data, control=control) for part in pages)
            readings = list(_read(head, county, tail, lines))
            figures = sum(1 for reading in readings if reading.text)
            flaws = sum(1 for reading in readings if reading.flaw)
            if readings and _fit(readings) == len(readings):  # no version can fit better
                return readings
            has_its_head = bool(head) and any(_reach(head, 0, lines, at) == len(head) for at in range(len(lines)))
            if figures > flaws or (readings and has_its_head):
                attempts.append(readings)
    return max(attempts, key=_fit, default=[])


def _fit(readings: Sequence[Reading]) -> int:
    """The figures that have the decimals that they should, less those that are missing, and less the flaws."""
    fit = 0
    for reading in readings:
        if not reading.text:
            fit -= 1
        elif len(reading.text.partition(".")[2]) == reading.decimals:
            fit += 1
    return fit


def _read(
    head: list[PunchedRecord], county: list[PunchedRecord], tail: list[PunchedRecord], lines: list[Text]
) -> Iterator[Reading]:
    """The readings of an output that has a ``head``, a block for each ``county``, and a ``tail``."""
    expected = [head or county or tail]
    at = 0
    shift = 0  # from the report's years to this study's
    last_end = None
    counties_seen = set()
    while at < len(lines):
        found = _next_block(expected, lines, at, follows=at == last_end)
        if found is None:
            if last_end is not None and _FIGURE.search(lines[at].text):
                yield flaw(lines[at].number, "has figures that belong to no cell")
            at += 1
            continue
        records, block = found
        yield from block.flaws

        # A study with other censuses prints other years, all moved alike.
        if years := [(int(item.text) - item.what, item) for item in block.items if isinstance(item.what, int)]:
            shift = Counter(moved for moved, _ in years).most_common(1)[0][0]
            yield from (flaw(item.line, "has a year out of step") for moved, item in years if moved != shift)

        owner: dict[str, Label] = {}
        if records is county:
            owner["county"] = _county_of(block)
            for item in block.items:
                if item.what is Key.COUNTY and int(item.text) != owner["county"]:
                    yield flaw(item.line, "has the number of another county")
            if owner["county"] in counties_seen:
                yield flaw(lines[at].number, "begins a county that has been shown before")
            counties_seen.add(owner["county"])

        for item in block.items:
            if isinstance(item.what, Element):
                labels = {**owner, **item.what.labels}
                if "year" in labels:
                    labels["year"] = int(labels["year"]) + shift
                yield Reading(item.what.variable, labels, item.text, item.line, item.decimals, item.rounded)
        at = last_end = block.end
        expected = [records for records in (county, tail) if records]


def _county_of(block: _Block) -> Label:
    """A block's county. Three printouts name it and do not number it; the name gives the number where it can."""
    if numbers := Counter(int(item.text) for item in block.items if item.what is Key.COUNTY):
        return numbers.most_common(1)[0][0]
    name = next((item.text.strip() for item in block.items if item.what is Key.NAME), "unnamed")
    if numbered := re.search(r"[0-9]+$", name):
        return int(numbered[0])
    return _NUMBERS.get(name.replace(" ", "").upper(), name)


def _next_block(
    expected: Sequence[list[PunchedRecord]], lines: Sequence[Text], at: int, *, follows: bool
) -> tuple[list[PunchedRecord], _Block] | None:
    """The block that starts at a line, if one does, and which of the expected it is. It may follow another."""
    candidates = []
    for records in expected:
        # Except just after another, a block begins only with one of its first lines.
        if not follows and not any(record.strict.fullmatch(lines[at].text) for record in records[:3]):
            continue
        block = _block(records, lines, at)
        if block is None or block.end == at:
            continue
        if not block.faulty:
            return records, block
        has_figures = any(item.text and isinstance(item.what, Element) for item in block.items)
        if block.sound >= block.faulty or (follows and has_figures):
            candidates.append((records, block))
    if not candidates:
        return None
    # A title may pass for a county's name, but then a whole block starts just after it.
    if any(_reach(records, 0, lines, at + 1) == len(records) for records in expected):
        return None
    return min(candidates, key=lambda candidate: candidate[1].faulty)


def _find(
    record: PunchedRecord, lines: Sequence[Text], at: int, *, loosely: bool = False
) -> tuple[int, list[Item]] | None:
    """If a record stands at a line, or just after its stub: the index of the next line, and what it holds."""
    reach = 2 if record.after_stub else 1
    for after, line in enumerate(lines[at : at + reach], at + 1):
        items = record.read(line, loosely=loosely)
        if items is not None:
            return after, items
    return None


def _reach(records: Sequence[PunchedRecord], index: int, lines: Sequence[Text], at: int) -> int:
    """How far through a block's records the lines go without fault, from one record and one line."""
    while index < len(records) and (found := _find(records[index], lines, at)):
        at, _items = found
        index += 1
    return index


def _block(records: Sequence[PunchedRecord], lines: Sequence[Text], at: int) -> _Block | None:
    """Read a block from a line on. None if too much of it is faulty."""
    block = _Block(at)
    index = 0
    while index < len(records):
        record = records[index]
        sound = _find(record, lines, block.end)
        if found := sound or _find(record, lines, block.end, loosely=True):
            block.end, items = found
            block.items += items
            if not sound:
                block.faulty += 1
            elif record.is_telling:
                block.sound += 1
            index += 1
        else:
            block.faulty += 1
            index = _get_past(block, records, index, lines)
        if block.faulty > _MOST_FAULTY_LINES + block.sound // 4:
            return None
    return block


def _get_past(block: _Block, records: Sequence[PunchedRecord], index: int, lines: Sequence[Text]) -> int:
    """Note a line that is not the record due, in the way that lets most of the rest be read. Gives the next record."""
    if block.end >= len(lines):
        following = len(records)
        skipped = 0
        cause = "is the last, but more belong after it"
    else:
        # Each way is the record to go on with, how many lines to pass over, and what to say.
        ways = [
            (index, 1, "does not belong here"),
            (index + 1, 0, "stands where another line belongs"),
            (index + 1, 1, "is not what the program punches here"),
        ]
        if records[index].after_stub:
            ways.append((index + 1, 2, "is not what the program punches here"))
        ways.append((index, 2, "does not belong here"))  # a row and its stub
        following, skipped, cause = max(ways, key=lambda way: _reach(records, way[0], lines, block.end + way[1]))

    number = lines[min(block.end + max(skipped - 1, 0), len(lines) - 1)].number
    block.flaws.append(flaw(number, cause))
    for record in records[index:following]:
        block.items += [Item(what, "", number) for what, _ in record.captured if isinstance(what, Element)]
    block.end = min(block.end + skipped, len(lines))
    return following
