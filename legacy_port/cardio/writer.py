"""What a program writes: records under a FORMAT, for the card punch or the line printer."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.formats import Slot
from legacy_port.cardio.layout import Layout
from legacy_port.cardio.records import WriteStatement, write_statement
from legacy_port.machines.base import Machine, Overflow

_ADVANCE = {"0": "\n", "-": "\n\n", "1": "\f"}


def flatten(values: Iterable[Any]) -> list[Any]:
    """An output list: lists, tuples and arrays among the values give their items in turn."""
    items: list[Any] = []
    for value in values:
        if isinstance(value, np.ndarray):
            items += value.ravel().tolist()
        elif isinstance(value, (list, tuple)):
            items += flatten(value)
        else:
            items.append(value)
    return items


class Writer:
    """Collects the records that a program writes, as its machine would have made them."""

    def __init__(self, machine: Machine, log: Log) -> None:
        self.machine = machine
        self.log = log
        self.records: list[str] = []

    def write(self, form: Layout | str, *values: Any, subject: str = "") -> None:
        """WRITE or PUNCH under a layout or a bare FORMAT.

        A number too wide for its field draws a warning, which names the ``subject`` and the layout's field.
        """
        items = flatten(values)
        if isinstance(form, str):
            self.write_items(write_statement(form, len(items)), items, subject)
        else:
            self.write_items(write_statement(form.format, len(items)), items, subject, form.item_name)

    def write_items(
        self, statement: WriteStatement, items: Sequence[Any], subject: str, name: Callable[[int], str] | None = None
    ) -> None:
        """As ``write``, for a flat list and a statement that is laid out already. ``name`` names an item by index."""

        def overflowed(index: int, slot: Slot, overflow: Overflow) -> None:
            if overflow.message:
                self.log.type(overflow.message, subject)
            what = name(index) if name else "the value"
            if subject:
                what = f"{subject}: {what}"
            shown = "shows asterisks" if overflow.field.strip() else "is left blank"
            cause = f"{what} {float(items[index]):.9g} overflows its {slot.descriptor} field, which {shown}"
            self.log.warn(cause, kind="field overflow")

        for record in statement.write(items, self.machine, overflowed):
            self.records.append(record.rstrip(" "))


def _overprinted(line: str, text: str) -> str:
    """A line with other text printed over it. The paper's movement ahead of the line stays."""
    under = line.lstrip("\n\f")
    movement = line.removesuffix(under)
    columns = zip(under.ljust(len(text)), text.ljust(len(under)), strict=True)
    return movement + "".join(old if new == " " else new for old, new in columns)


def line_printer(records: Iterable[str]) -> str:
    """Records as the printer shows them. Column 1 is carriage control and is not printed.

    Blank is a new line, ``0`` leaves one line empty, ``-`` two, ``1`` is a new page (a form feed), and
    ``+`` prints over the line before.
    """
    lines: list[str] = []
    for record in records:
        control = record[:1]
        text = record[1:].rstrip()
        if control == "+" and lines:
            lines[-1] = _overprinted(lines[-1], text)
        else:
            lines.append(_ADVANCE.get(control, "") + text)
    return "".join(line + "\n" for line in lines)
