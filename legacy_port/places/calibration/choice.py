"""Which of the two calibrations is asked for: what the command and its Python twin have in common."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import STANDARD, FilePath, guard, locate, read_bytes, refuse_workbook_names
from legacy_port.cardio.namelist import ESTIMATES
from legacy_port.errors import InputError
from legacy_port.places.calibration.census import start_from_census, with_imported_rates
from legacy_port.places.calibration.fit import FitRequest, fit
from legacy_port.places.calibration.namelists import run_command
from legacy_port.places.calibration.outcome import Calibration
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.runner import Request, open_deck


def calibrate(
    program: Program[Any],
    request: Request,
    asked: FitRequest,
    employed: float | None,
    labour_force: float | None,
    out: FilePath | None,
    log: Log,
) -> Calibration:
    """Fit observed figures if some are given, and otherwise start SCIMP from its census. Nothing is written."""
    if asked.to is None:
        if asked.vary or asked.keep:
            raise InputError("--vary and --keep need --to, the observed figures to fit")
        if program.name != "scimp":
            raise InputError(f"only scimp is started from a census; for {program.name}, give --to and --vary")
        request = replace(with_imported_rates(request), fix=request.fix or ["all"])
    elif not asked.vary:
        raise InputError("--to needs --vary, the parameters to fit and their ranges, as in --vary NAME=0:1")
    elif employed is not None or labour_force is not None:
        raise InputError(
            "--employed and --labour-force do not go with --to: start from the census first, and then fit with "
            "that namelist as --params"
        )

    inputs = request.files(program)
    if isinstance(asked.to, str | os.PathLike):
        inputs.append(asked.to)
    if _holds_estimates(out):  # it is none of the tables, although it may lie in their folder
        inputs = [path for path in inputs if not locate(path).is_dir()]
    guard([out], inputs)
    refuse_workbook_names([out])
    command = run_command(program, request, out)
    request = _read_once(program, request, log)
    if asked.to is None:
        return start_from_census(program, request, employed, labour_force, command, log)
    return fit(program, request, asked, command, log)


def _holds_estimates(path: FilePath | None) -> bool:
    """Whether a file is there from an earlier calibration."""
    if path is None or path == STANDARD:
        return False
    try:
        return Path(path).is_file() and read_bytes(path).startswith(ESTIMATES.encode())
    except (OSError, InputError):  # guard says what is wrong with it
        return False


def _read_once(program: Program[Any], request: Request, log: Log) -> Request:
    """A request that can be run again and again, although its deck or a namelist may be a pipe."""
    source = request.source
    if isinstance(source, str | os.PathLike) and (source == STANDARD or locate(source).is_fifo()):
        source = open_deck(program, request, log)
    return replace(request, source=source, params=(), settings=request.assignments(log))
