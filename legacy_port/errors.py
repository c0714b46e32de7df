"""What can go wrong, each with the exit status that the command line gives it."""

from typing import Any


class LegacyPortError(Exception):
    """Base of every error that this package raises on purpose. Its text is meant for the user."""

    status = 2


class InputError(LegacyPortError, ValueError):
    """A deck, table, option or argument cannot be used."""


class UnfinishedError(LegacyPortError):
    """The program could not finish. ``result`` holds what it did compute, if anything."""

    status = 3

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result


class LegacyPortWarning(UserWarning):
    """The run went on, but something in it deserves a look."""
