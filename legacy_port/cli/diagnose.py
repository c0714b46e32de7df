"""``legacy-port diagnose``."""

import argparse
import contextlib
import json
import sys
from collections.abc import Callable, Iterator, Sequence

from legacy_port.cardio.files import STANDARD, Content, FilePath, guard, write_files
from legacy_port.cli import common
from legacy_port.explanation.diagnosis.as_data import as_data
from legacy_port.explanation.diagnosis.diagnose import diagnose_output
from legacy_port.programs import get_program
from legacy_port.report.diagnosis import as_page, as_text
from legacy_port.verification.compare import TOLERANCE


def configure(parser: argparse.ArgumentParser, argv: Sequence[str]) -> None:
    """Declare the arguments."""
    common.add_program(parser)
    add = parser.add_argument
    add("theirs", metavar="THEIRS", help="their output: a printout, punched cards, a CSV or a Fortran dump")
    common.add_deck(parser, "--deck")
    add("--rtol", type=float, default=TOLERANCE, metavar="X", help="relative tolerance (default: 1e-9)")
    add("--atol", type=float, default=TOLERANCE, metavar="X", help="absolute tolerance (default: 1e-9)")
    common.add_settings(parser)
    common.add_machine(parser)
    group = parser.add_argument_group("outputs", "The text goes to standard output, unless one of these is '-'.")
    group.add_argument("--json", metavar="FILE", help="the first difference, and each cause with its options")
    group.add_argument("--html", metavar="FILE", help="one offline page")
    common.add_own_options(parser, argv, files=False)


@contextlib.contextmanager
def _status_line() -> Iterator[Callable[[str, int], None]]:
    """A function to tell of the search's progress. At a terminal it keeps one line up to date, and then clears it."""
    width = 0

    def show(stage: str, runs: int) -> None:
        nonlocal width
        if sys.stderr.isatty():
            line = f"run {runs:,}: trying {stage}".ljust(width)
            width = len(line)
            print(line, end="\r", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if width:
            print(" " * width, end="\r", file=sys.stderr, flush=True)


def main(args: argparse.Namespace) -> int:
    """Diagnose, and exit 1 if the two differ, whether or not a cause is found."""
    program = get_program(args.program)
    request = common.request_from(args)
    guard([args.json, args.html], [args.theirs, *request.files(program)])
    with _status_line() as progress:
        log = common.console_log(request)
        findings = diagnose_output(
            program, request, args.theirs, log, rtol=args.rtol, atol=args.atol, progress=progress
        )
    files: dict[FilePath, Content] = {}
    if args.json:
        files[args.json] = json.dumps(as_data(findings), indent=1) + "\n"
    if args.html:
        files[args.html] = as_page(findings)
    if STANDARD not in files:
        files[STANDARD] = as_text(findings)
    write_files(files)
    return 0 if findings.agrees else 1
