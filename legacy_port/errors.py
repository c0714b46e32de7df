"""What can go wrong, each with the exit status that the command line gives it."""

from typing import Any


class LegacyPortError(Exception):
    """Base of every error that this package raises on purpose. Its text is meant for the user.

    Attributes
    ----------
    status
        The exit status that the command line gives it.

    Examples
    --------
    >>> try:
    ...     legacy_port.run("scimp", "no-such.deck")
    ... except legacy_port.LegacyPortError as error:
    ...     print(error.status, error)
    2 no-such.deck: cannot be read: No such file or directory
    """

    status = 2


class InputError(LegacyPortError, ValueError):
    """A deck, table, option or argument cannot be used. It is also a ``ValueError``.

    Examples
    --------
    >>> legacy_port.run("scimp", jit="no")
    Traceback (most recent call last):
    legacy_port.errors.InputError: jit must be True or False, not 'no' (str)
    """


class UnfinishedError(LegacyPortError):
    """The program could not finish.

    Attributes
    ----------
    result
        What it did compute, or None.

    Examples
    --------
    >>> try:
    ...     legacy_port.run("scimp", set={"U0": 1})
    ... except legacy_port.UnfinishedError as error:
    ...     print(error.status, error.result["BPOPP"].sel(year=0))
    3 ...
    """

    status = 3

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result


class LegacyPortWarning(UserWarning):
    """The run went on, but something in it deserves a look.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(action="error", category=legacy_port.LegacyPortWarning):
    ...     legacy_port.run("scimp", set={"P1": 3})
    Traceback (most recent call last):
    legacy_port.errors.LegacyPortWarning: set P1: P1 is 3, where 0 to 1 is expected ...
    """
