"""``legacy-port explain``."""

import argparse
import json
from collections.abc import Sequence

from legacy_port.cardio.files import STANDARD, Content, FilePath, guard, write_files
from legacy_port.cli import common
from legacy_port.errors import InputError
from legacy_port.explanation.as_data import as_data
from legacy_port.explanation.explain import explain_result, parse_labels
from legacy_port.programs import get_program
from legacy_port.programs.core.result import output_of
from legacy_port.report.explanation import INPUTS_SHOWN, as_text


def configure(parser: argparse.ArgumentParser, argv: Sequence[str]) -> None:
    """Declare the arguments."""
    common.add_program(parser)
    common.add_deck(parser)
    add = parser.add_argument
    add("--of", required=True, metavar="NAME", help="the result; 'legacy-port list PROGRAM' names them")
    add("--at", action="append", default=[], metavar="LABELS", help="as --csv writes them: year=20,age=25,sex=male")
    add("--depth", type=int, default=1, metavar="N", help="how many equations to go back (1); a sum opens at the next")
    add("--inputs", type=int, default=INPUTS_SHOWN, metavar="N", help="how many inputs to show (%(default)s)")
    common.add_settings(parser)
    common.add_machine(parser)
    group = parser.add_argument_group("outputs", "The text goes to standard output, unless one of these is '-'.")
    group.add_argument("--json", metavar="FILE", help="the equations, and every input")
    group.add_argument("--html", metavar="FILE", help="one offline page, on which operands open")
    common.add_own_options(parser, argv, files=False)


def main(args: argparse.Namespace) -> int:
    """Explain one result. The status is 3 if the run could not finish, as for ``run``."""
    program = get_program(args.program)
    request = common.request_from(args)
    guard([args.json, args.html], request.files(program))
    if args.inputs < 0:
        raise InputError(f"--inputs is how many to show, and cannot be {args.inputs}")
    at = parse_labels(",".join(args.at))
    explained = explain_result(program, request, common.console_log(request), args.of, at, args.depth)
    files: dict[FilePath, Content] = {}
    if args.json:
        files[args.json] = json.dumps(as_data(explained), indent=1) + "\n"
    if args.html:
        from legacy_port.report.explanation_page import render

        files[args.html] = render(explained)
    if STANDARD not in files:
        files[STANDARD] = as_text(explained, args.inputs)
    write_files(files)
    return common.unfinished_status(output_of(explained.trace.result).unfinished)
