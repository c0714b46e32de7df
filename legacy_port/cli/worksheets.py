"""``legacy-port worksheets``."""

import argparse
from collections.abc import Sequence

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import STANDARD, guard, guard_templates, write_files
from legacy_port.cli import common
from legacy_port.cli.run import result_files
from legacy_port.errors import InputError
from legacy_port.programs.core.result import output_of
from legacy_port.programs.tennessee.employment.rule import ARITHMETIC, ORIGINAL
from legacy_port.programs.tennessee.worksheets.industry import RULES
from legacy_port.programs.tennessee.worksheets.run import run_worksheets, template
from legacy_port.report.plots import image_format
from legacy_port.report.terminal import Screen


def configure(parser: argparse.ArgumentParser, argv: Sequence[str]) -> None:
    """Declare the arguments."""
    add = parser.add_argument
    add(
        "tables", metavar="TABLES", nargs="?", help="a folder or .xlsx of tables; the report's example if none is given"
    )
    add("--factor", type=float, metavar="X", help="use this migration factor, and do not search")
    add("--employment-rule", choices=(ORIGINAL, ARITHMETIC), help="arithmetic always takes method 1 of Worksheet I")
    add("--industry-rule", choices=tuple(RULES), help="Worksheet V as it was worked (default), or as instructed")
    add = parser.add_argument_group("reading").add_argument
    add("--encoding", metavar="NAME", help="of tables that are not UTF-8 or UTF-16, such as cp1252")
    add("--decimal", choices=("point", "comma"), help="their decimal mark")
    add = parser.add_argument_group("outputs", "The worksheets are printed, unless one of these is '-'.").add_argument
    add("--csv", metavar="FILE", help="every result, tidy")
    add("--punch", metavar="FILE", help="the 30 ratio cards that tn-occupation-projection reads")
    add("--plot", metavar="FILE", help="charts, as .png, .svg or .pdf")
    add("--export", metavar="FOLDER", help="only write the example's tables, to a folder or .xlsx, as a template")


def _export(args: argparse.Namespace) -> int:
    if any(value is not None for name, value in vars(args).items() if name != "export"):
        raise InputError("--export writes the bundled tables and runs nothing; give it alone")
    if args.export == STANDARD:
        raise InputError("--export writes several tables; name a folder or an .xlsx workbook")
    files = template(args.export)
    guard(files)
    guard_templates(files, "name a new place")
    write_files(files)
    return 0


def _show(printout: str) -> None:
    screen = Screen()
    for number, sheet in enumerate(printout.rstrip().split("\n\n")):
        title, _, body = sheet.partition("\n")
        if number:
            title = "\n" + title
        screen.verbatim(title, "bold")
        screen.verbatim(body)


def main(args: argparse.Namespace) -> int:
    """Work the worksheets, then write every output or none."""
    if args.export is not None:
        return _export(args)
    guard([args.csv, args.punch, args.plot], [args.tables])
    if args.plot:
        image_format(args.plot)
    log = Log(listener=common.tell)
    result = run_worksheets(
        args.tables,
        factor=args.factor,
        employment_rule=args.employment_rule or ORIGINAL,
        industry_rule=args.industry_rule or "ratio",
        punch=args.punch is not None,
        encoding=args.encoding,
        decimal=args.decimal,
        log=log,
    )
    files = result_files(result, log, args.punch, args.csv, args.plot)
    write_files(files)
    if STANDARD not in files:
        _show(result.printout)
    return common.unfinished_status(output_of(result).unfinished)
