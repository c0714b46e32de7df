"""``legacy-port calibrate``."""

import argparse
from collections.abc import Sequence

from legacy_port.cardio.files import STANDARD, Content, FilePath, write_files
from legacy_port.cli import common
from legacy_port.places.calibration.choice import calibrate
from legacy_port.places.calibration.fit import FitRequest
from legacy_port.programs import get_program


def configure(parser: argparse.ArgumentParser, argv: Sequence[str]) -> None:
    """Declare the arguments."""
    common.add_program(parser)
    common.add_deck(parser)
    parser.add_argument("--out", required=True, metavar="FILE", help="the namelist to write, for 'run --params'")
    common.add_settings(parser)
    common.add_machine_choice(parser)
    parser.add_argument("--keep-going", action="store_true", help="go on past a bad deck as the original did")

    about = "For scimp, under --fix all unless you name fixes. DECK holds the census, and may hold these two figures."
    add = parser.add_argument_group("starting from a census", about).add_argument
    add("--employed", type=float, metavar="N", help="the area's employed civilian residents")
    add("--labour-force", "--labor-force", type=float, metavar="N", help="they and the unemployed")

    add = parser.add_argument_group("fitting observed figures", "For any program that can be swept.").add_argument
    add("--to", metavar="FILE", help="a table as --csv writes it, or with year and a column for each variable")
    about = "a parameter and its range; NAME=scale:LOW:HIGH multiplies an array or a series"
    add("--vary", action="extend", nargs="+", default=[], metavar="NAME=LOW:HIGH", help=about)
    add("--keep", action="extend", nargs="+", default=[], metavar="VARIABLE", help="fit only these (default: all)")
    add("--seed", type=int, default=0, metavar="S", help="of the search (default: 0)")
    add("--jit", dest="compiled", action=argparse.BooleanOptionalAction, default=True, help="(default: jitted)")
    common.add_own_options(parser, argv, files=False)


def main(args: argparse.Namespace) -> int:
    """Calibrate, write the namelist, and show how near the run comes."""
    program = get_program(args.program)
    request = common.request_from(args)
    asked = FitRequest(args.to, args.vary, args.keep, args.seed, args.compiled)
    log = common.console_log(request)
    calibration = calibrate(program, request, asked, args.employed, args.labour_force, args.out, log)
    files: dict[FilePath, Content] = {args.out: calibration.namelist}
    files.setdefault(STANDARD, f"{calibration}\nWrote {args.out}. Run it as:\n  {calibration.command}\n")
    write_files(files)
    return 0
