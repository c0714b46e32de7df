"""``legacy-port sweep``."""

import argparse
from collections.abc import Sequence

from legacy_port.cardio.files import STANDARD, Content, FilePath, write_files
from legacy_port.cli import common
from legacy_port.cli.run import check_outputs, run_and_write
from legacy_port.errors import InputError
from legacy_port.programs import get_program
from legacy_port.report.figure import result_figure
from legacy_port.report.sweeps import progress_bar, show_sweep
from legacy_port.sweeps import DEFAULT_QUANTILES
from legacy_port.sweeps.outcome import Sweep, every_run_csv, quantile_csv, ranking_csv
from legacy_port.sweeps.plan import Plan, SweepRequest

_LAWS = (
    "LAW is uniform:LOW:HIGH, normal:MEAN:SD, triangular:LOW:MODE:HIGH, grid:LOW:HIGH:COUNT or values:A,B,C. "
    "NAME=scale:LAW multiplies an array or a series by the draw."
)


def _levels(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError("give shares with commas between, such as 0.05,0.5,0.95") from None


def configure(parser: argparse.ArgumentParser, argv: Sequence[str]) -> None:
    """Declare the arguments."""
    common.add_program(parser)
    common.add_deck(parser)
    common.add_settings(parser)
    add = parser.add_argument_group("what varies", _LAWS).add_argument
    add("--vary", action="extend", nargs="+", default=[], metavar="NAME=LAW")
    add("--scenarios", metavar="FILE", help="a table with a row for each; table10 (scimp), table12 (task9aa)")
    add("--runs", type=int, metavar="N", help="random draws, for each scenario and grid point (default: 1000)")
    add("--seed", type=int, default=0, metavar="S", help="(default: 0)")
    add("--replay", type=int, metavar="RUN", help="make only this run, counted from 0, as 'run' would")
    add = parser.add_argument_group("outputs").add_argument
    add("--keep", action="extend", nargs="+", default=[], metavar="VARIABLE", help="(default: the total population)")
    add("--quantiles", type=_levels, default=DEFAULT_QUANTILES, metavar="Q,Q", help="(default: 0,.05,.25,.5,.75,.95,1)")
    add("--rank-year", type=int, metavar="YEAR", help="rank by this year, as --csv counts it (default: the last)")
    add("--csv", metavar="FILE", help="the quantiles by year")
    add("--ranking", metavar="FILE", help="which parameters matter, as CSV")
    add("--every-run", metavar="FILE", help="each run's draws and kept variables, as CSV")
    add("--plot", metavar="FILE", help="a fan chart, as .png, .svg or .pdf")
    add = parser.add_argument_group("where it runs").add_argument
    add("--threads", type=int, metavar="N", help="(default: every core)")
    add("--scheduler", metavar="ADDRESS", help="a Dask scheduler, as tcp://HOST:8786")
    add("--jit", dest="compiled", action=argparse.BooleanOptionalAction, help="(default: jitted above 10 runs)")
    common.add_own_options(parser, argv, files=False)


def main(args: argparse.Namespace) -> int:
    """Sweep, then write every output or none."""
    program = get_program(args.program)
    request = common.request_from(args)
    outputs = [args.csv, args.ranking, args.every_run, args.plot]
    check_outputs(outputs, [*request.files(program), args.scenarios], args.plot)
    asked = SweepRequest(args.vary, args.scenarios, args.runs, args.seed, args.keep, args.quantiles, args.rank_year)
    log = common.console_log(request)
    plan = Plan(program, request, asked, log)
    if args.replay is not None:
        if args.ranking or args.every_run:
            raise InputError("--replay makes one run, which has no --ranking or --every-run")
        sets = ", ".join(f"{name}={value!r}" for name, value in plan.settings(args.replay).items())
        log.note(f"run {args.replay} is --set '{sets}'")
        return run_and_write(program, plan.request_for(args.replay), log, csv=args.csv, plot=args.plot)

    with progress_bar(plan.design.runs) as advance:
        sweep = Sweep(plan, threads=args.threads, scheduler=args.scheduler, jit=args.compiled, progress=advance)
    files: dict[FilePath, Content] = {}
    for path, lines in ((args.csv, quantile_csv), (args.ranking, ranking_csv), (args.every_run, every_run_csv)):
        if path:
            files[path] = lines(sweep)
    if args.plot:
        files[args.plot] = result_figure(sweep, args.plot)
    write_files(files)
    if STANDARD not in files:
        show_sweep(sweep)
    return 0
