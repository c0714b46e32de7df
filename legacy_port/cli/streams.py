"""The standard streams of the command's own process, made safe to write to."""

import contextlib
import io
import os
import sys


def open_streams() -> None:
    """See that nothing written to standard output can be lost without an error."""
    # Python gives None for a stream that the shell closed, and print() then drops its text or sends it elsewhere.
    if sys.stdin is None:
        sys.stdin = os.fdopen(os.open(os.devnull, os.O_RDONLY))
    if sys.stdout is None:
        sys.stdout = os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")  # so that every write fails
    if sys.stderr is None:
        sys.stderr = os.fdopen(os.open(os.devnull, os.O_WRONLY), "w")
    # With PYTHONUNBUFFERED, print() does not notice when a full disk takes only part of its text.
    if isinstance(getattr(sys.stdout, "buffer", None), io.RawIOBase):
        sys.stdout = os.fdopen(sys.stdout.fileno(), "w", buffering=1, encoding=sys.stdout.encoding, closefd=False)


def close_streams() -> None:
    """Drop what a broken stream still holds. Python would try it again on its way out, and change the exit status."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def complain(text: str) -> None:
    """A last word on standard error, if that still works."""
    with contextlib.suppress(OSError):
        print(text, file=sys.stderr, flush=True)
