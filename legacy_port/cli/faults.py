"""``legacy-port faults``."""

import argparse
from collections.abc import Sequence
from dataclasses import replace

from legacy_port.cardio.files import STANDARD
from legacy_port.cli import common
from legacy_port.programs import get_program
from legacy_port.programs.core.runner import open_deck
from legacy_port.report.findings import show_faults
from legacy_port.verification.effects import fault_effects


def configure(parser: argparse.ArgumentParser, argv: Sequence[str]) -> None:
    """Declare the arguments."""
    common.add_program(parser)
    common.add_deck(parser)
    common.add_settings(parser)
    common.add_machine(parser)
    common.add_own_options(parser, argv, files=False)


def main(args: argparse.Namespace) -> int:
    """Run once as it ran, and once more for each fix."""
    program = get_program(args.program)
    request = common.request_from(args)
    log = common.console_log(request)
    if request.source == STANDARD:
        request = replace(request, source=open_deck(program, request, log))
    base, effects = fault_effects(program, request, log)
    show_faults(program.name, program.headline(base), effects)
    return 0
