"""``legacy-port deck``."""

import argparse
from collections.abc import Sequence

from legacy_port.cardio.files import STANDARD, guard, write_files
from legacy_port.cli import common
from legacy_port.errors import InputError
from legacy_port.programs import get_program
from legacy_port.programs.core import decks

HAS_SUBCOMMANDS = True


def configure(parser: argparse.ArgumentParser, argv: Sequence[str]) -> None:
    """Declare the arguments."""
    actions = parser.add_subparsers(metavar="ACTION", required=True)

    def action(name: str, text: str) -> argparse.ArgumentParser:
        sub = actions.add_parser(name, help=text, description=text[0].upper() + text[1:] + ".")
        sub.set_defaults(action=globals()["_" + name])
        common.add_program(sub)
        common.add_deck(sub)
        return sub

    action("check", "report every problem in a deck or in tables, without running")
    action("export", "turn a deck into labelled tables").add_argument("--out", required=True)
    action("build", "punch a deck from tables").add_argument("--out", default=STANDARD)


def main(args: argparse.Namespace) -> int:
    """Carry out the chosen action."""
    status: int = args.action(args)
    return status


def _check(args: argparse.Namespace) -> int:
    messages = decks.check_deck(get_program(args.program), common.request_from(args))
    problems = [message for message in messages if message.severity in ("error", "warning")]
    for message in problems:
        print(f"{message.severity}: {message}")
    errors = sum(message.severity == "error" for message in problems)
    print(f"{errors} errors, {len(problems) - errors} warnings")
    return 2 if errors else 0


def _export(args: argparse.Namespace) -> int:
    request = common.request_from(args)
    files = decks.export_deck(get_program(args.program), request, args.out, common.console_log(request))
    guard(files, [args.deck])
    write_files(files)
    return 0


def _build(args: argparse.Namespace) -> int:
    request = common.request_from(args)
    if not request.from_tables:
        raise InputError("name a folder of CSV tables, or an .xlsx workbook")
    guard([args.out], [args.deck])
    write_files({args.out: str(decks.build_deck(get_program(args.program), request, common.console_log(request)))})
    return 0
