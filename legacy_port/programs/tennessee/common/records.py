"""What each card or printed line of a program looks like, so that ``readback`` can know it again."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from legacy_port.cardio.formats import Slot, plan
from legacy_port.cardio.numerals import Kind, read_numeral
from legacy_port.programs.tennessee.common.printout import YEAR_IN_TEXT, Age, Key, Line
from legacy_port.programs.tennessee.common.variables import Element

_ERROR_CARD = re.compile(r"E?R F8 +([^|]*)")
_LONGEST_LINE = 250


class Text(NamedTuple):
    """A line that is not empty."""

    number: int
    text: str
    overflows: list[tuple[int, str]]
    """The line and the figure of each ER F8 card just before it."""


class Item(NamedTuple):
    """A cell, a key or a year of the report, as it was found."""

    what: Any
    text: str
    line: int
    decimals: int = 0
    rounded: bool = False


class PunchedRecord(NamedTuple):
    """One record of a PUNCH statement."""

    strict: re.Pattern[str]
    loose: str
    """The same, with anything in place of a figure. It is seldom needed, and is not compiled until then."""
    captured: list[tuple[Any, int]]
    """What each group is, and how many decimals it has."""
    fields: list[slice]
    """The columns of the F fields."""
    after_stub: bool
    """A line may come first that holds only text from the deck, which may be blank."""
    rounded: bool

    @property
    def is_telling(self) -> bool:
        """Whether it has figures or words. A name alone could be any line, and most programs have a line of years."""
        return bool(self.fields) or bool(re.search("[A-Z]{3}", self.strict.pattern))

    def read(self, line: Text, *, loosely: bool = False) -> list[Item] | None:
        """What a line holds, if it is this record."""
        # The 1620 leaves a field blank that is too narrow, and punches its figure on an ER F8 card ahead of the record.
        text = line.text
        blanks = 0
        for columns in self.fields if line.overflows else ():
            if columns.start >= 0 and not text[columns].strip():
                asterisks = "*" * (columns.stop - columns.start)
                text = text[: columns.start].ljust(columns.start) + asterisks + text[columns.stop :]
                blanks += 1
        found = re.fullmatch(self.loose, text) if loosely else self.strict.fullmatch(text)
        if not found:
            return None

        overflows = line.overflows[-blanks:] if 0 < blanks <= len(line.overflows) else []
        items = []
        for (what, decimals), figure in zip(self.captured, found.groups(), strict=True):
            number = line.number
            if overflows and figure.startswith("*"):
                number, figure = overflows.pop(0)
            items.append(Item(what, figure, number, decimals, self.rounded))
        # Words and years stand in headings, so a row may have one of them at most.
        if loosely and sum(_is_word_or_year(item.text) for item in items if isinstance(item.what, Element)) > 1:
            return None
        return items


def _is_word_or_year(text: str) -> bool:
    return text.isdecimal() or read_numeral(text).kind is Kind.UNREADABLE


def texts_of(lines: Sequence[str]) -> list[Text]:
    """The lines that say something, each with the ER F8 cards ahead of it."""
    texts = []
    overflows: list[tuple[int, str]] = []
    for number, whole in enumerate(lines, 1):
        line = whole.lstrip("\f").rstrip()[:_LONGEST_LINE]
        if error := _ERROR_CARD.match(line):
            overflows.append((number, error[1].strip()))
        elif line not in ("", "0", "1"):
            texts.append(Text(number, line, overflows))
            overflows = []
    return texts


def records_of(lines: Sequence[Line], *, data: bool, control: bool) -> list[PunchedRecord]:
    """The records that are not blank, with or without the data cards and the column of carriage control."""
    records = []
    after_stub = False
    for line in lines:
        if not (data or line.printed):
            continue
        items = iter(line.items)
        for slots in plan(line.format, len(line.items)):
            filled = [(slot, None if slot.kind == "H" else next(items)) for slot in slots]
            if any(_is_fixed(slot, item) for slot, item in filled):
                records.append(_record(line, filled, control, after_stub))
                after_stub = False
            elif any(slot.kind == "A" for slot in slots):
                after_stub = True
    return records


def _words(slot: Slot, control: bool) -> list[str]:
    """The words that a FORMAT spells out."""
    if slot.start == 0 and not control:
        return slot.text[1:].split()
    return slot.text.split()


def _is_fixed(slot: Slot, item: Any) -> bool:
    """Whether a field shows something, whatever text the deck has."""
    if slot.kind == "H":
        return bool(_words(slot, control=False))
    return not isinstance(item, str)


def _record(line: Line, filled: Sequence[tuple[Slot, Any]], control: bool, after_stub: bool) -> PunchedRecord:
    """The patterns that match one record: a strict one for figures alone, and a loose one for any text."""
    strict: list[str] = []
    loose: list[str] = []
    captured: list[tuple[Any, int]] = []
    for slot, item in filled:
        if slot.kind == "H":
            for word in _words(slot, control):
                captured += [(int(year), 0) for year in YEAR_IN_TEXT.findall(word)]
                strict.append(YEAR_IN_TEXT.sub("([0-9]{4})", re.escape(word)))
                loose.append(strict[-1])
        elif isinstance(item, Element):
            captured.append((item, slot.decimals))
            strict.append(f"({_figure_pattern(slot)})")
            loose.append(rf"({_figure_pattern(slot)}|\S++)")
        else:
            if isinstance(item, Key):
                captured.append((item, 0))
            strict.append(_label_pattern(slot, item, named=Key.NAME in line.items))
            loose.append(strict[-1])
    margin = 0 if control else 1
    fields = [slice(slot.start - margin, slot.start + slot.width - margin) for slot, _ in filled if slot.kind == "F"]
    return PunchedRecord(re.compile(_spaced(strict)), _spaced(loose), captured, fields, after_stub, line.rounded)


def _spaced(parts: Sequence[str]) -> str:
    return r"\s*+".join(["", *filter(None, parts), ""])


def _figure_pattern(slot: Slot) -> str:
    number = rf"-?[0-9]*\.[0-9]{{{slot.decimals}}}" if slot.decimals else r"-?[0-9]+\."
    return rf"{number}|\*{{{slot.width}}}|NaN|[-+]?Inf(?:inity)?"


def _label_pattern(slot: Slot, item: Any, named: bool) -> str:
    if item is Key.NAME:
        return "(.*?)"
    if isinstance(item, Key):
        # A county's number runs up to its name, but stops short of the code digits that follow it on a data card.
        return "([0-9]+)" if named else "([0-9]+?)"
    if isinstance(item, str) and slot.width > 1:
        return f".{{0,{slot.width}}}?"
    if isinstance(item, str):
        return re.escape(item.strip())
    if isinstance(item, Age):
        return "[0-9]+"
    return str(item)
