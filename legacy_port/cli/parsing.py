"""Reading the command line: which subcommand, and its arguments."""

import argparse
import importlib
import sys
from collections.abc import Mapping, Sequence
from types import ModuleType
from typing import Any

from legacy_port.cardio.files import STANDARD, descriptor
from legacy_port.phrases import capitalised
from legacy_port.release import VERSION


class _StoreOne(argparse.Action):
    """An option that takes one value. Given twice it takes the last, as is usual, but does not do so in silence."""

    given: Any = None

    def __call__(self, parser: Any, namespace: Any, value: Any, flag: str | None = None) -> None:
        if flag and self.given not in (None, value):
            print(f"warning: {flag} is given twice, so {self.given} is ignored and {value} is used", file=sys.stderr)
        self.given = value
        setattr(namespace, self.dest, value)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **how: Any) -> None:
        super().__init__(**how)
        self.register("action", None, _StoreOne)


def parse(argv: Sequence[str], commands: Mapping[str, str]) -> tuple[ModuleType, argparse.Namespace]:
    """The module of the command that ``argv`` names, and its arguments."""
    parser = _Parser(
        prog="legacy-port",
        description="Population and employment projection programs from US government reports, as they ran.",
        epilog="Exit status: 0 done; 1 a comparison failed; 2 bad input or usage; 3 the program could not finish.",
    )
    version = f"legacy-port {VERSION}"
    parser.add_argument("--version", action="version", version=version, help="show the version and exit")
    choices = parser.add_subparsers(metavar="COMMAND", required=True)
    parsers = {
        name: choices.add_parser(name, help=text, description=capitalised(text) + ".", allow_abbrev=False)
        for name, text in commands.items()
    }
    if not argv or argv[0] not in commands:
        parser.parse_args(argv or ["--help"])
        parser.error("the command comes first")

    # Only the chosen command is imported, so that a replay starts at once.
    name, *rest = argv
    command = importlib.import_module(f"{__package__}.{name}")
    command.configure(parsers[name], rest)
    if getattr(command, "HAS_SUBCOMMANDS", False):
        args = parsers[name].parse_args(rest)
    else:
        args = parsers[name].parse_intermixed_args(rest)

    for option, value in vars(args).items():
        if isinstance(value, str) and value.startswith(("/dev/", "/proc/")) and descriptor(value) == 1:
            setattr(args, option, STANDARD)
    return command, args
