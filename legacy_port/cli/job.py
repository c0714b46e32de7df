"""``legacy-port job``."""

import argparse
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from legacy_port.cardio.files import STANDARD, Content, FilePath, guard, guard_folder, write_files
from legacy_port.cli import common
from legacy_port.errors import InputError
from legacy_port.phrases import flag_of
from legacy_port.programs.tennessee.job.gaps import lacking
from legacy_port.programs.tennessee.job.run import run_job
from legacy_port.programs.tennessee.job.steps import OPTIONS, POPULATION_SUMS, PROGRAMS, SUFFIXES, Job
from legacy_port.programs.tennessee.population.search import SWITCHES
from legacy_port.report.progress import ProgressBar

_INPUTS = {
    "employment": "the employment program's deck; its cards replace any employment cards in the other two",
    "population": "the 1970 program's deck, which starts the population chain",
    "industry": "the industry combination's deck, which starts the industry and occupation chain",
    "industry_names": "17 name cards, in place of the bundled ones",
    "occupation_names": "9 name cards, in place of the bundled ones",
    "ratios": "30 occupation ratio cards, in place of the bundled stand-in",
}


def configure(parser: argparse.ArgumentParser, argv: Sequence[str]) -> None:
    """Declare the arguments."""
    parser.add_argument("job", choices=["tennessee"], help="the only job")
    about = "for each step's PROGRAM.deck, .punch, .txt (the printout) and .csv"
    outputs = parser.add_argument_group("outputs", "Give --out, --export, --html or --plot, or several of them.")
    outputs.add_argument("--out", metavar="DIR", help=about)
    about = "from tables: write each step's inputs in DIR/PROGRAM, for 'explain', 'faults' and 'run'"
    outputs.add_argument("--export", metavar="DIR", help=about)
    about = "one offline page: the region, its counties, pyramids, assumptions and track record"
    outputs.add_argument("--html", metavar="FILE", help=about)
    outputs.add_argument("--plot", metavar="FILE", help="charts of the region, as .png, .svg or .pdf")
    about = "for the page: a launch year, or what 'backtest --csv' wrote (default: the latest that the tables allow)"
    outputs.add_argument("--backtest", metavar="YEAR|FILE|none", help=about)
    parser.add_argument(
        "--counties", metavar="3,7", help="the region to add up (default: a region table, or every county)"
    )
    about = "The first three may be tables, in a folder or .xlsx. With none of them, the bundled studies run."
    group = parser.add_argument_group("decks", about)
    for name, text in _INPUTS.items():
        group.add_argument(flag_of(name), metavar="DECK", help=text)
    common.add_settings(parser)
    common.add_machine(parser)
    common.add_options(parser, OPTIONS, "the method, and the calendar")
    common.add_reading(parser)


def _counties(text: str) -> list[int]:
    if not re.fullmatch(r" *[0-9]{1,15}( *, *[0-9]{1,15})* *", text):
        raise InputError(f"--counties takes numbers with commas between them, such as 3,7, and not {text!r}")
    return [int(number) for number in text.split(",")]


def _stale_files(folder: str, known: Sequence[FilePath]) -> list[str]:
    """The files in a folder that look like a step's, but are neither this job's outputs nor its inputs."""
    ours = {Path(path).resolve() for path in known}
    possible = [Path(folder, f"{program.name}.{suffix}") for program in PROGRAMS for suffix in SUFFIXES]
    return [path.name for path in possible if path.exists() and path.resolve() not in ours]


def _with_progress(files: Mapping[FilePath, Content], bar: ProgressBar) -> dict[FilePath, Content]:
    """The same files, which move a bar as they are written."""

    def counting(blocks: Iterable[str], done: int) -> Iterator[str]:
        for block in blocks:
            bar.show("files written", done, len(files))
            yield block

    counted = dict(files)
    for done, (path, content) in enumerate(files.items()):
        if not isinstance(content, str | bytes):  # it is made as it is written, which takes time
            counted[path] = counting(content, done)
    return counted


def main(args: argparse.Namespace) -> int:
    """Run every step, then write every file or none."""
    sources = {name: getattr(args, name) for name in _INPUTS}
    request = common.request_from(args)
    inputs = [*sources.values(), *request.params]
    _check_folder(args)
    guard([], inputs)
    handout = None
    if (args.plot, args.html, args.backtest) != (None, None, None):
        from legacy_port.report.handout import Handout

        handout = Handout(args.plot, args.html, args.backtest)
        handout.check(inputs)
    counties = None if args.counties is None else _counties(args.counties)
    with ProgressBar() as bar:
        progress = None if request.options.get(SWITCHES.name) else bar.show  # the console has the terminal to itself
        job = run_job(
            **sources,
            counties=counties,
            request=request,
            listener=common.tell,
            terminal=common.keyboard(),
            progress=progress,
            export=args.export is not None,
        )
        files = {} if args.out is None else job.files(args.out)
        if args.export is not None:
            files |= job.exported(args.export)
        if handout:
            files = handout.beside(files, job, args.population, request, common.console_log(request))
        guard(files, inputs)
        write_files(_with_progress(files, bar))
    if args.out is not None and (stale := _stale_files(args.out, [*files, *job.inputs])):
        common.console_log(request).warn(f"{args.out} also holds files that this job did not make: {', '.join(stale)}")
    if STANDARD not in files:
        for name, figures in _headlines(job):
            print(f"{name:27} {figures}")
    return common.unfinished_status(job.unfinished)


def _check_folder(args: argparse.Namespace) -> None:
    if (args.out, args.export, args.html, args.plot) == (None, None, None, None):
        raise InputError("give --out DIR for every step's results, --html FILE for a page, or --plot FILE")
    for flag, folder in (("--out", args.out), ("--export", args.export)):
        if folder is None:
            continue
        if folder == "-" or (Path(folder).exists() and not Path(folder).is_dir()):
            raise InputError(f"{folder}: is not a folder; {flag} names one to write in")
        guard_folder(folder)


def _headlines(job: Job) -> Iterator[tuple[str, str]]:
    """Each step's totals, with the counties that they lack; and the region's, if no step has added that up."""
    for program in PROGRAMS:
        if program.name in job:
            figures = "; ".join(f"{what} {x:,.0f}" for what, x in program.headline(job[program.name]).items())
            if program.name in job.left_out:
                figures += f" ({lacking(job.left_out[program.name])})"
            yield program.name, figures
    if POPULATION_SUMS.name in job:
        return
    from legacy_port.places.outlook.counties import outlook_of

    if (outlook := outlook_of(job)) and len(outlook.region.people) > 2:
        totals = (f"population in {year} {outlook.region.total(year):,.0f}" for year in outlook.years[1:3])
        yield "the region", "; ".join(totals) + outlook.caveat
