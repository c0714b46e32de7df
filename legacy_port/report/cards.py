"""Cards for the eye: under a ruler with their fields, and drawn with their holes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from legacy_port.cardio import controlcards, punchcodes
from legacy_port.cardio.deck import Deck
from legacy_port.cardio.diagnostics import COLUMNS, RULER, printable
from legacy_port.cardio.numerals import spell
from legacy_port.cardio.reader import Record


def drawing(card: str, code: str, name: str, number: int) -> Iterator[str]:
    """A card as it lay in the hand: its text along the top, then twelve rows of digits and holes."""
    columns = punchcodes.to_columns(card[:COLUMNS].ljust(COLUMNS), code, name, number)
    yield f"    {'_' * (COLUMNS + 1)}"
    yield f"   /{printable(card[:COLUMNS]):{COLUMNS}} |"
    for row in punchcodes.ROWS:
        unpunched = row if len(row) == 1 else " "
        holes = "".join("█" if column & punchcodes.holes(row) else unpunched for column in columns)
        yield f"{row:>2}| {holes} |"
    yield f"  |{'_' * (COLUMNS + 2)}|"


def _fields(records: Iterable[Record]) -> dict[int, tuple[str, list[str]]]:
    """For each card that was read: its layout, and a line for each field."""
    names: dict[int, str] = {}
    lines: dict[int, list[str]] = defaultdict(list)
    for record in records:
        for value, (field, index), (card, slot) in zip(
            record.values, record.layout.items, record.layout.slots, strict=False
        ):
            first, last = slot.columns
            shown = repr(value) if isinstance(value, str) else spell(value)
            about = ""
            if index == 0:  # an array is described at its first element only
                about = f"{field.meaning} ({field.unit})" if field.unit else field.meaning
            names[record.number + card] = record.layout.name
            columns = f"{first}-{last}" if last > first else f"{first}"
            lines[record.number + card].append(
                f"{columns:>9} {slot.descriptor:6} {field.item(index):18} {shown:>12}  {about}"
            )
    return {number: (name, lines[number]) for number, name in names.items()}


def show_cards(deck: Deck, records: Sequence[Record] | None, numbers: Iterable[int], code: str | None) -> Iterator[str]:
    """The lines of ``deck show``. ``records`` is None if no program is named; ``code`` asks for holes."""
    fields = _fields(records or ())
    for number in numbers:
        card = deck[number - 1]
        name, lines = fields.get(number, ("", []))
        if card in controlcards.END_OF_FILE_CARDS:
            name = "end of file"
        elif records is not None and not name:
            name = "not read"
        yield f"card {number}: {name}" if name else f"card {number}"
        yield f"    {RULER}"
        if code and card != controlcards.TAPE_MARK:
            yield from drawing(card, code, deck.name, number)
        else:
            yield f"    {printable(card)}".rstrip()
        yield from (line.rstrip() for line in lines)
        yield ""
