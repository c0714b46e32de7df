"""``legacy-port backtest``."""

import argparse
from collections.abc import Sequence

from legacy_port.cardio.files import STANDARD, Content, FilePath, guard, refuse_workbook_names, write_files
from legacy_port.cli import common
from legacy_port.places.backtest.run import OPTIONS, open_book, run_backtest
from legacy_port.report.backtest import as_text


def configure(parser: argparse.ArgumentParser, argv: Sequence[str]) -> None:
    """Declare the arguments."""
    add = parser.add_argument
    add("job", choices=["tennessee"], help="the only method")
    add("--population", metavar="DIR", required=True, help="tables with three censuses or more, ten years apart")
    add("--launch", metavar="YEAR", type=int, required=True, help="the census to project from")
    add("--actual-employment", action="store_true", help="give the method the employment that came about: hindsight")
    group = parser.add_argument_group("outputs", "The scores go to standard output, unless one of these is '-'.")
    group.add_argument("--csv", metavar="FILE", help="each method's errors, for totals and for age-sex cells")
    group.add_argument("--sizes", metavar="FILE", help="the same by size of county, as CSV")
    group.add_argument("--html", metavar="FILE", help="one offline page, with each county's errors too")
    common.add_options(parser, OPTIONS, "the Tennessee method")
    common.add_settings(parser)
    common.add_machine(parser)
    common.add_reading(parser)
    parser.epilog = "Every fault is mended, unless --fix names some or is 'none'."


def main(args: argparse.Namespace) -> int:
    """Score every method, then write every file or none."""
    request = common.request_from(args)
    outputs = [args.csv, args.sizes, args.html]
    guard(outputs, [args.population, *request.params])
    refuse_workbook_names(outputs)
    book = open_book(args.population, request, common.console_log(request))
    record = run_backtest(book, args.launch, request, actual_employment=args.actual_employment, listener=common.tell)

    files: dict[FilePath, Content] = {}
    if args.csv:
        files[args.csv] = record.csv()
    if args.sizes:
        files[args.sizes] = record.sizes_csv()
    if args.html:
        from legacy_port.report.outlook import backtest_page

        files[args.html] = backtest_page(record)
    files.setdefault(STANDARD, as_text(record))
    write_files(files)
    return 0
