"""The ``legacy-port`` command: picks a subcommand, and turns every failure into a message and a status.

Until ``main`` has begun, Ctrl-C is a traceback. So nothing that takes time to load is imported at the top.
"""

import gc
import io
import os
import signal
import sys

from legacy_port.cli import streams

# Each is a module of this package with configure(parser, argv) and main(args).
COMMANDS = {
    "list": "name the programs, or describe one",
    "run": "run a program on a deck, on tables or on its bundled study",
    "job": "run the Tennessee programs as one job, sorting the cards between them",
    "worksheets": "project a county by the Tennessee report's hand method",
    "verify": "hold the programs against the published tables and other golden values",
    "compare": "line two results up, cell by cell",
    "explain": "show where one result came from, back to the cards",
    "diagnose": "find why someone else's output differs from ours",
    "faults": "list a program's faults and what each does to its result",
    "deck": "check, show, export, build or convert a deck",
    "sweep": "make many runs with varied parameters",
    "calibrate": "estimate a program's parameters from a census, or from observed figures",
    "backtest": "project from an earlier year, and score the result against later counts",
}
_BAD_INPUT = 2
_UNFINISHED = 3
_INTERRUPTED = 130  # as a shell reports SIGINT
_PIPE_CLOSED = 141  # and SIGPIPE


class _Interruption:
    """What Ctrl-C does, and a request to terminate or a lost terminal."""

    def __init__(self) -> None:
        self.working = False
        """Whether there may be temporary files to remove or workers to stop."""
        self.happened = False

    def listen(self) -> None:
        """Take over the signals, except any that the process was told to ignore."""
        for name in ("SIGINT", "SIGTERM", "SIGHUP"):
            number = getattr(signal, name, None)
            if number and signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, self._stop)

    def _stop(self, *_: object) -> None:
        if not self.working:  # an exception in the middle of an import may be swallowed, or become another
            streams.complain("interrupted")
            os._exit(_INTERRUPTED)
        self.happened = True
        raise KeyboardInterrupt


def main(argv: list[str] | None = None) -> int:
    """Run the command line, and return its exit status. Without ``argv``, the process is taken to be its own."""
    interruption = _Interruption()
    if argv is not None:
        return _status_of(argv, interruption)
    try:
        interruption.listen()
    except ValueError:  # only the main thread can listen
        return _status_of(sys.argv[1:], interruption)
    streams.open_streams()
    # Nothing here multiplies large matrices, and numpy would start a thread for it on each core as it loads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)  # at Python's 700, a tenth of a replay goes in looking for garbage
    try:
        return _status_of(sys.argv[1:], interruption)
    finally:
        interruption.working = False
        streams.close_streams()
        gc.freeze()  # nor need it be looked for on the way out


def _status_of(argv: list[str], interruption: _Interruption) -> int:
    """Run a command. Each failure that a user can cause becomes a message and a status."""
    from legacy_port.errors import LegacyPortError

    try:
        return _run(argv, interruption)
    except (KeyboardInterrupt, Exception) as error:
        # A library that is interrupted while it loads may raise an error of its own.
        if isinstance(error, KeyboardInterrupt) or interruption.happened:
            streams.complain("interrupted; no file was left half written")
            return _INTERRUPTED
        if isinstance(error, BrokenPipeError):
            return _PIPE_CLOSED
        if isinstance(error, LegacyPortError):
            streams.complain(f"error: {error}")
            return error.status
        if isinstance(error, MemoryError):
            streams.complain("error: there is not enough memory for this run")
            return _UNFINISHED
        if isinstance(error, OSError):
            streams.complain(f"error: {error}")
            return _BAD_INPUT
        raise


def _run(argv: list[str], interruption: _Interruption) -> int:
    from legacy_port.cli.parsing import parse

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        command, args = parse(argv, COMMANDS)
    except SystemExit:  # after --help, which may have gone to a closed pipe or a full disk
        sys.stdout.flush()
        raise
    interruption.working = True
    status: int = command.main(args)
    sys.stdout.flush()
    return status
