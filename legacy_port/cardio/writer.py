"""What a program writes: records under a FORMAT, for the card punch or the line printer."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.formats import Slot
from legacy_port.cardio.layout import Layout
from legacy_port.cardio.records import write_list
from legacy_port.machines.base import Machine, Overflow

_ADVANCE = {"0": "\n", "-": "\n\n", "1": "\f"}


def flatten(values: Iterable[Any]) -> list[Any]:
    """An output list: lists, tuples and arrays among the values give their items in turn."""
    items: list[Any] = []
    for value in values:
        if isinstance(value, np.ndarray):
            items += value.ravel().tolist()
        elif isinstance(value, list | tuple):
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

        def overflowed(item: int, slot: Slot, overflow: Overflow) -> None:
            if overflow.message:
                self.log.type(overflow.message)
            name = "the value" if isinstance(form, str) else form.items[item][0].item(form.items[item][1])
            shown = "shows asterisks" if overflow.field.strip() else "is left blank"
            self.log.warn(
                f"{subject + ': ' if subject else ''}{name} {float(items[item]):.9g} overflows its "
                f"{slot.descriptor} field, which {shown}",
                kind="field overflow",
            )

        format = form if isinstance(form, str) else form.format
        self.records += [record.rstrip(" ") for record in write_list(format, items, self.machine, overflowed)]


def line_printer(records: Iterable[str]) -> str:
    """Records as the printer shows them. Column 1 is carriage control and is not printed.

    Blank is a new line, ``0`` leaves one line empty, ``-`` two, ``1`` is a new page (a form feed), and
    ``+`` prints over the line before.
    """
    lines: list[str] = []
    for record in records:
        control, text = record[:1], record[1:].rstrip()
        if control == "+" and lines:
            head = lines[-1][: len(lines[-1]) - len(lines[-1].lstrip("\n\f"))]
            under = lines[-1][len(head) :].ljust(len(text))
            over = text.ljust(len(under))
            lines[-1] = head + "".join(old if new == " " else new for old, new in zip(under, over, strict=True))
        else:
            lines.append(_ADVANCE.get(control, "") + text)
    return "".join(line + "\n" for line in lines)
