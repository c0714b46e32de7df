"""``legacy-port verify``."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from legacy_port.cardio.files import STANDARD, Content, FilePath, guard, write_files
from legacy_port.cli import common
from legacy_port.report.findings import show_report, show_table
from legacy_port.verification.findings import CheckedTable, Report, json_text
from legacy_port.verification.subjects import choose_table, own_manifest, verify_programs, verify_table


def configure(parser: argparse.ArgumentParser, argv: Sequence[str]) -> None:
    """Declare the arguments."""
    common.add_program(parser, optional=True)
    common.add_settings(parser)
    parser.add_argument("--jit", action="store_true", help="use the compiled kernels wherever arithmetic is binary")
    add_report_options(parser)
    own = parser.add_argument_group("golden values of your own")
    own.add_argument("--golden", metavar="FILE", help="a tidy .csv, punched cards, or a .toml manifest")
    own.add_argument("--tolerance", type=float, default=0.0, metavar="X", help="relative (default: every digit shown)")
    common.add_deck(parser, "--deck")


def add_report_options(parser: argparse.ArgumentParser) -> None:
    """How to present a report."""
    group = parser.add_argument_group("outputs")
    group.add_argument("--table", metavar="NAME", help="show one table, with both values in every cell")
    group.add_argument("--mismatches", action="store_true", help="list every cell that differs, with its cause")
    group.add_argument("--json", metavar="FILE", help="the counts and mismatches")
    group.add_argument("--html", metavar="FILE", help="a self-contained page with every table")


def _find_table(report: Report, name: str, subject: str | None) -> CheckedTable:
    """The table that ``--table`` names."""
    tables = {(section.name, table.name): table for section in report.sections for table in section.tables}
    return tables[choose_table(list(tables), name, subject)]


def present(report: Report, args: argparse.Namespace) -> int:
    """Write and show a report as the options ask, and give the exit status."""
    table = _find_table(report, args.table, args.program) if args.table else None
    files: dict[FilePath, Content] = {}
    if args.json:
        files[args.json] = json_text(report)
    if args.html:
        from legacy_port.report.page import render

        files[args.html] = render(report)
    write_files(files)
    if STANDARD not in files:
        if table:
            show_table(report, table)
        if not (table and report.ok):
            show_report(report, mismatches=args.mismatches)
    return 0 if report.ok else 1


def main(args: argparse.Namespace) -> int:
    """Verify, and exit 1 on any mismatch that is not listed."""
    named = own_manifest(Path(args.golden)).files() if args.golden else []
    guard([args.json, args.html], [args.golden, args.deck, *args.params, *named])
    request = common.request_from(args)
    # With a change to the runs, the user is told of every table that it upsets, and so all are checked.
    changed = request.settings or request.params or request.fix or args.golden or args.deck or args.tolerance
    if args.table and not (changed or args.json or args.html or args.mismatches):
        return present(verify_table(args.program, args.table, request), args)
    return present(verify_programs(args.program, request, args.golden, args.tolerance), args)
