"""``legacy-port run``."""

import argparse
from collections.abc import Sequence

from legacy_port.cardio.files import STANDARD, Content, FilePath, guard, write_files
from legacy_port.cli import common
from legacy_port.errors import InputError
from legacy_port.programs import get_program
from legacy_port.programs.core.result import output_of, tidy_csv
from legacy_port.programs.core.runner import run_program
from legacy_port.report.figure import result_figure
from legacy_port.report.plots import image_format


def configure(parser: argparse.ArgumentParser, argv: Sequence[str]) -> None:
    """Declare the arguments."""
    common.add_program(parser)
    common.add_deck(parser)
    common.add_settings(parser)
    common.add_machine(parser)
    group = parser.add_argument_group("outputs", "The printout goes to standard output, unless one of these is '-'.")
    group.add_argument("--punch", metavar="FILE", help="every card punched, in order")
    group.add_argument("--csv", metavar="FILE", help="every result, tidy and at full precision")
    group.add_argument("--plot", metavar="FILE", help="charts, as .png, .svg or .pdf")
    common.add_own_options(parser, argv)


def main(args: argparse.Namespace) -> int:
    """Run, then write every output or none."""
    program, request = get_program(args.program), common.request_from(args)
    own = request.outputs(program)
    guard([args.punch, args.csv, args.plot, *own.values()], request.files(program))
    if args.plot:
        image_format(args.plot)
    if args.punch and not program.punches:
        raise InputError(f"{program.name} prints and punches no cards; --csv writes its results")
    if args.punch and request.from_tables:
        raise InputError("a run from tables is not held to any card's fields; use --csv, or 'deck build' first")

    log = common.console_log(request)
    result = run_program(program, request, log, common.keyboard())
    output = output_of(result)
    files: dict[FilePath, Content] = {own[name]: content for name, content in output.files.items()}
    if args.punch:
        files[args.punch] = (card + "\n" for card in result.punched)
    if args.csv:
        files[args.csv] = tidy_csv(result)
    if args.plot and output.charts:
        files[args.plot] = result_figure(result, args.plot)
    elif args.plot:
        log.warn(f"{args.plot} is not written: the run computed nothing to plot")
    if not output.shown:
        files.setdefault(STANDARD, result.printout)
    write_files(files)
    return common.unfinished_status(output.unfinished)
