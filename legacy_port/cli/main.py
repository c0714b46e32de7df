"""The ``legacy-port`` command: picks a subcommand, and turns every failure into a message and a status."""

import argparse
import importlib
import io
import os
import signal
import sys
import threading
from collections.abc import Sequence
from typing import Any

from legacy_port.errors import LegacyPortError

# Each is a module of this package with configure(parser, argv) and main(args).
COMMANDS = {
    "list": "name the programs, or describe one",
    "run": "run a program on a deck, on tables or on its bundled study",
    "job": "run the Tennessee programs as one job, sorting the cards between them",
    "worksheets": "project a county by the Tennessee report's hand method",
    "verify": "hold the programs against the published tables and other golden values",
    "compare": "line two results up, cell by cell",
    "faults": "list a program's faults and what each does to its result",
    "deck": "check, show, export, build or convert a deck",
    "sweep": "make many runs with varied parameters",
}
_INTERRUPTED, _PIPE_CLOSED = 130, 141


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(f"legacy-port {version('legacy-port')}")
        parser.exit()


def _parse(argv: Sequence[str]) -> tuple[Any, argparse.Namespace]:
    parser = argparse.ArgumentParser(
        prog="legacy-port",
        description="Population and employment projection programs from US government reports, as they ran.",
        epilog="Exit status: 0 done; 1 a comparison failed; 2 bad input or usage; 3 the program could not finish.",
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    parsers = {
        name: commands.add_parser(name, help=text, description=text[0].upper() + text[1:] + ".", allow_abbrev=False)
        for name, text in COMMANDS.items()
    }
    if not argv or argv[0] not in COMMANDS:
        parser.parse_args(argv or ["--help"])
        parser.error("the command comes first")
    # Only the chosen command is imported, so that a replay starts at once.
    command = importlib.import_module(f"{__package__}.{argv[0]}")
    command.configure(parsers[argv[0]], argv[1:])
    nested = getattr(command, "HAS_SUBCOMMANDS", False)
    return command, (parsers[argv[0]].parse_args if nested else parsers[argv[0]].parse_intermixed_args)(argv[1:])


def _interrupt(*_: Any) -> None:
    raise KeyboardInterrupt


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    if argv is None and threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, _interrupt)  # so that temporary files are removed
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        command, args = _parse(sys.argv[1:] if argv is None else argv)
        status: int = command.main(args)
        sys.stdout.flush()
    except LegacyPortError as error:
        print(f"error: {error}", file=sys.stderr)
        return error.status
    except MemoryError:
        print("error: there is not enough memory for this run", file=sys.stderr)
        return 3
    except KeyboardInterrupt:
        print("interrupted; no file was left half written", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except OSError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return status
