"""``legacy-port verify``."""

import argparse
import re
from collections.abc import Sequence
from pathlib import Path

from legacy_port.cardio.diagnostics import suggestion
from legacy_port.cardio.files import STANDARD, Content, FilePath, guard, write_files
from legacy_port.cli import common
from legacy_port.errors import InputError
from legacy_port.report.findings import show_report, show_table
from legacy_port.report.page import render
from legacy_port.verification.findings import Report, Table, json_text
from legacy_port.verification.subjects import own_manifest, verify_programs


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


def _find_table(report: Report, name: str) -> Table:
    """A table by its name, or by the end of it: ``10`` is Table 10, and ``B`` is Appendix B."""
    tables = [table for section in report.sections for table in section.tables]
    wanted = re.findall(r"[\w/]+", name.casefold())
    spelled = [(re.findall(r"[\w/]+", table.name.casefold()), table) for table in tables]
    found = [t for words, t in spelled if words == wanted] or [t for words, t in spelled if words[1:] == wanted]
    if len(found) > 1:
        raise InputError(f"more than one table is called {name!r}; name the program, and the table in full")
    if not found:
        raise InputError(f"there is no table {name!r}{suggestion(name, (table.name for table in tables))}")
    return found[0]


def present(report: Report, args: argparse.Namespace) -> int:
    """Write and show a report as the options ask, and give the exit status."""
    table = _find_table(report, args.table) if args.table else None
    files: dict[FilePath, Content] = {}
    if args.json:
        files[args.json] = json_text(report)
    if args.html:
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
    return present(verify_programs(args.program, common.request_from(args), args.golden, args.tolerance), args)
