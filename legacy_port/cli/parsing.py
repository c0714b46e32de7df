"""Reading the command line: which subcommand, and its arguments."""

import argparse
import importlib
from collections.abc import Mapping, Sequence
from types import ModuleType

from legacy_port.cardio.files import STANDARD, descriptor
from legacy_port.release import VERSION


def parse(argv: Sequence[str], commands: Mapping[str, str]) -> tuple[ModuleType, argparse.Namespace]:
    """The module of the command that ``argv`` names, and its arguments."""
    parser = argparse.ArgumentParser(
        prog="legacy-port",
        description="Population and employment projection programs from US government reports, as they ran.",
        epilog="Exit status: 0 done; 1 a comparison failed; 2 bad input or usage; 3 the program could not finish.",
    )
    version = f"legacy-port {VERSION}"
    parser.add_argument("--version", action="version", version=version, help="show the version and exit")
    choices = parser.add_subparsers(metavar="COMMAND", required=True)
    parsers = {
        name: choices.add_parser(name, help=text, description=text[0].upper() + text[1:] + ".", allow_abbrev=False)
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
