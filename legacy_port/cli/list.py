"""``legacy-port list``."""

import argparse
from collections.abc import Sequence

from legacy_port.cli import common
from legacy_port.programs import REGISTRY, get_program
from legacy_port.report import reference
from legacy_port.report.terminal import Screen


def configure(parser: argparse.ArgumentParser, argv: Sequence[str]) -> None:
    """Declare the arguments."""
    common.add_program(parser, optional=True)


def main(args: argparse.Namespace) -> int:
    """All the programs, or one program's study, parameters and variables."""
    screen = Screen()
    if args.program is None:
        rows = [[program.name, program.report, program.title] for program in map(get_program, REGISTRY)]
        screen.table(["program", "report", "what it projects"], rows, "lww")
        return 0
    program = get_program(args.program)
    screen.say(f"{program.name}: {program.title}. {program.report}.", "bold")
    screen.say(f"Bundled study, cards:{program.study}. {program.study_note}")
    for title, listing in (
        ("For --set", reference.parameters(program)),
        ("Results", reference.variables(program.variables)),
    ):
        if listing.rows:
            screen.say()
            screen.say(title, "bold")
            screen.table(*listing)
    return 0
