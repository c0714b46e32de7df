"""``legacy-port run``."""

import argparse
from collections.abc import Sequence
from typing import Any

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import STANDARD, Content, FilePath, guard, refuse_workbook_names, write_files
from legacy_port.cli import common
from legacy_port.errors import InputError
from legacy_port.programs import get_program
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.result import Result, output_of, printout_in_pieces, tidy_csv
from legacy_port.programs.core.runner import Request, run_program


def configure(parser: argparse.ArgumentParser, argv: Sequence[str]) -> None:
    """Declare the arguments."""
    common.add_program(parser)
    common.add_deck(parser)
    common.add_settings(parser)
    common.add_machine(parser)
    group = parser.add_argument_group("outputs", "The printout goes to standard output, unless one of these is '-'.")
    group.add_argument("--summary", action="store_true", help="a screenful in plain words, in place of the printout")
    group.add_argument("--punch", metavar="FILE", help="every card punched, in order")
    group.add_argument("--csv", metavar="FILE", help="every result, tidy and at full precision")
    group.add_argument("--plot", metavar="FILE", help="charts, as .png, .svg or .pdf")
    common.add_own_options(parser, argv)


def main(args: argparse.Namespace) -> int:
    """Check the outputs that are asked for, then run."""
    program = get_program(args.program)
    request = common.request_from(args)
    outputs = [args.punch, args.csv, args.plot, *request.outputs(program).values()]
    if args.summary:
        outputs.append(STANDARD)
    check_outputs(outputs, request.files(program), args.plot)
    if args.punch and not program.punches:
        raise InputError(f"{program.name} prints and punches no cards; --csv writes its results")
    if args.punch and request.from_tables:
        raise InputError("a run from tables is not held to any card's fields; use --csv, or 'deck build' first")
    log = common.console_log(request)
    return run_and_write(program, request, log, args.punch, args.csv, args.plot, summary=args.summary)


def check_outputs(outputs: Sequence[FilePath | None], inputs: Sequence[FilePath | None], plot: str | None) -> None:
    """Refuse, before any work is done, text files and a plot that could not be written after it."""
    guard(outputs, inputs)
    refuse_workbook_names(outputs)
    if plot:
        from legacy_port.report.plots import image_format

        image_format(plot)


def run_and_write(
    program: Program[Any],
    request: Request,
    log: Log,
    punch: str | None = None,
    csv: str | None = None,
    plot: str | None = None,
    *,
    summary: bool = False,
) -> int:
    """Run, write every output or none, and give the exit status."""
    result = run_program(program, request, log, common.keyboard())
    output = output_of(result)
    own = request.outputs(program)
    files = {own[name]: content for name, content in output.files.items()} | result_files(result, log, punch, csv, plot)
    if summary:
        files[STANDARD] = result.summary()
    elif not output.shown and STANDARD not in files:
        files[STANDARD] = printout_in_pieces(result)
    write_files(files)
    return common.unfinished_status(output.unfinished)


def result_files(
    result: Result, log: Log, punch: str | None, csv: str | None, plot: str | None
) -> dict[FilePath, Content]:
    """What ``--punch``, ``--csv`` and ``--plot`` write."""
    files: dict[FilePath, Content] = {}
    if punch:
        files[punch] = (card + "\n" for card in result.punched)
    if csv:
        files[csv] = tidy_csv(result)
    if plot and output_of(result).charts:
        from legacy_port.report.figure import result_figure

        files[plot] = result_figure(result, plot)
    elif plot:
        log.warn(f"{plot} is not written: the run computed nothing to plot")
    return files
