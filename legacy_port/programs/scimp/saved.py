"""A saved history: every word at full precision, with the coefficients and fixes behind it.

It is itself a deck, so it opens wherever a deck does. The first card gives the format's version.
"""

from collections.abc import Iterable, Iterator

from legacy_port import limits
from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Place, refusal
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.reader import CardReader, Record
from legacy_port.programs.scimp.coefficients import COEFFICIENTS, RATES
from legacy_port.programs.scimp.faults import FAULTS
from legacy_port.programs.scimp.inputs import Inputs
from legacy_port.programs.scimp.variables import NAMES, XMISS, YEAR

MARK = "SCIMP HISTORY"
VERSION = 1

_HEAD = Layout("history heading", "(A13,2I4)", (Field("MARK"), Field("VERSION"), Field("HORIZON")))
_FIX = Layout("history fix", "(A1,1X,A40)", (Field("KIND"), Field("NAME")))
_WORDS = Layout(
    "history words",
    "(A1,1X,A6,2I4,2A25)",
    (Field("KIND"), Field("NAME"), Field("YEAR"), Field("LOCATION"), Field("FIRST"), Field("SECOND")),
)


def _cards(kind: str, name: str, year: int, values: Floats) -> Iterator[str]:
    numbers = values.tolist()
    for start in range(0, len(numbers), 2):
        pair = "".join(f"{'' if x == XMISS else repr(x).upper():>25}" for x in numbers[start : start + 2])
        if pair.strip():
            yield f"{kind} {name:6}{year:4}{start + 1:4}{pair}".rstrip() + "\n"


def save(rates: Floats, words: Floats, fixes: Iterable[str]) -> str:
    """The text of a saved history."""
    lines = [f"{MARK}{VERSION:4}{len(words) - 1:4}\n", *(f"F {name.upper()}\n" for name in sorted(fixes))]
    for name in COEFFICIENTS:
        lines += _cards("K", name, 0, rates[RATES.locations(name)])
    for name in NAMES:
        for year, values in enumerate(words[:, YEAR.locations(name)]):
            lines += _cards("W", name, year, values)
    return "".join(lines) + "END\n"


def _store(card: Record, inputs: Inputs) -> None:
    kind, name, year, start = (
        card.text("KIND"),
        card.text("NAME"),
        card.integer("YEAR"),
        card.integer("LOCATION"),
    )
    if name not in {"K": COEFFICIENTS, "W": NAMES}.get(kind, ()) or not 0 <= year <= inputs.horizon:
        raise refusal("this is no part of a saved history", card.place())
    row, words = (inputs.rates, RATES.locations(name)) if kind == "K" else (inputs.words[year], YEAR.locations(name))
    for location, field in enumerate(("FIRST", "SECOND"), start):
        if text := card.text(field):
            try:
                if location < 1 or "_" in text:
                    raise IndexError
                row[words[location - 1]] = float(text)
            except (ValueError, IndexError):
                raise refusal(f"this is not a value of {name}", card.place(field)) from None


def reopen(reader: CardReader) -> Inputs:
    """Read a saved history."""
    head = reader.read(_HEAD)
    if head.integer("VERSION") != VERSION:
        raise refusal(f"this release reads histories of version {VERSION}; upgrade it", head.place("VERSION"))
    if not 1 <= head.integer("HORIZON") <= limits.YEARS:
        raise refusal(f"the last year must be 1 to {limits.YEARS}", head.place("HORIZON"))
    inputs = Inputs.blank(head.integer("HORIZON"), Place(reader.deck.name))
    fixes = set()
    while reader.peek().rstrip() != "END":
        if reader.at_end:
            raise refusal("the saved history is cut short: it has no END card", reader.place())
        if reader.peek()[0] == "F":
            card = reader.read(_FIX)
            if card.text("NAME").lower() not in (fault.name for fault in FAULTS):
                raise refusal("SCIMP has no such fault", card.place("NAME"))
            fixes.add(card.text("NAME").lower())
        else:
            _store(reader.read(_WORDS), inputs)
    reader.skip()
    inputs.saved_fixes, inputs.saved_vector = frozenset(fixes), inputs.vector.copy()
    return inputs
