"""The file formats that hold a deck."""

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.text import decode, split_lines


def unpack(
    data: bytes, name: str, log: Log, container: str | None, code: str | None, encoding: str | None
) -> list[str]:
    """The cards in a file."""
    return split_lines(decode(data, name, log, encoding))
