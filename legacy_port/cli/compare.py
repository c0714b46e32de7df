"""``legacy-port compare``."""

import argparse
from collections.abc import Sequence

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import guard
from legacy_port.cli import common
from legacy_port.cli.verify import add_report_options, present
from legacy_port.verification.compare import TOLERANCE, compare_results


def configure(parser: argparse.ArgumentParser, argv: Sequence[str]) -> None:
    """Declare the arguments."""
    parser.add_argument("a", metavar="A", help="a CSV, a punched deck or a printout")
    parser.add_argument("b", metavar="B", help="another, of the same kind or not")
    parser.add_argument("--rtol", type=float, default=TOLERANCE, metavar="X", help="relative tolerance (default: 1e-9)")
    parser.add_argument("--atol", type=float, default=TOLERANCE, metavar="X", help="absolute tolerance (default: 1e-9)")
    parser.add_argument("--common", action="store_true", help="compare only the numbers that both have")
    parser.add_argument("--program", metavar="NAME", help="whose printouts or cards they are (default: recognised)")
    add_report_options(parser)


def main(args: argparse.Namespace) -> int:
    """Compare, and exit 1 if the two differ."""
    guard([args.json, args.html], [args.a, args.b])
    how = {"rtol": args.rtol, "atol": args.atol, "common": args.common, "program": args.program}
    return present(compare_results(args.a, args.b, Log(listener=common.tell), **how), args)
