"""``legacy-port deck import``."""

import argparse
import re
import sys

from legacy_port.cardio.diagnostics import Log, Message
from legacy_port.cli import common
from legacy_port.errors import InputError
from legacy_port.programs.core.runner import Request, decimal_mark


def configure(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments."""
    add = parser.add_argument
    add("program", metavar="PROGRAM", help="tennessee (the job), scimp, task9aa, pnw-demographic ...")
    add("files", metavar="FILE", nargs="+", help="Census Bureau, BLS or BEA files, life tables, or plain tables")
    about = "counties' or states' codes, or one name; may be given again (default: all that the files have)"
    add("--area", action="append", default=[], metavar="FIPS,...", help=about)
    add(
        "--year", action="append", default=[], metavar="YEAR,...", help="(default: the only one, or the latest decades)"
    )
    add("--out", required=True, metavar="DIR", help="a folder for CSV files, or one .xlsx workbook")
    add("--force", action="store_true", help="replace tables that are there already")
    add("--vintage", metavar="YEAR", help="of a cc-est file that has been renamed, such as 2019 or 2020int")
    add("--encoding", metavar="NAME", help="of text that is not UTF-8 or UTF-16, such as latin-1")
    add("--decimal", choices=("point", "comma"), help="decimal mark of plain tables")


def _areas(texts: list[str]) -> list[str]:
    """Codes are split at commas. A name is not, since it may have one."""
    areas = []
    for text in texts:
        parts = [part.strip() for part in text.split(",")]
        if not all(parts):
            raise InputError(f"--area takes codes with commas between them, such as 47105,47107, and not {text!r}")
        areas += parts if all(part[0].isdigit() for part in parts) else [text.strip()]
    return areas


def _years(texts: list[str]) -> list[int]:
    parts = [part.strip() for text in texts for part in text.split(",")]
    for part in parts:
        if not re.fullmatch(r"[12][0-9]{3}", part):
            raise InputError(
                f"--year takes calendar years with commas between them, such as 2010,2020, and not {part!r}"
            )
    return list(map(int, parts))


def _tell_unless_a_note(message: Message) -> None:
    if message.severity != "note":  # the notes are part of the account
        common.tell(message)


def main(args: argparse.Namespace) -> int:
    """Write the tables, and give an account of them."""
    from legacy_port.places.importing.run import run_import  # it loads three models, which no other action needs
    from legacy_port.places.published.figures import Hints

    log = Log(listener=_tell_unless_a_note)
    decimal = decimal_mark(Request(decimal=args.decimal))
    hints = Hints(log, _areas(args.area), _years(args.year), args.vintage, args.encoding, decimal)
    imported = run_import(args.program, args.files, args.out, hints, force=args.force)
    print(imported)
    if imported.missing:
        common.tell(Message("warning", "the tables are not complete: see STILL NEEDED, and import again with --force"))
    print(f"wrote {', '.join(map(str, imported.files))}", file=sys.stderr)
    return 0
