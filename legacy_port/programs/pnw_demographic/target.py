"""The option ``--target``: one of Appendix A's forecasts, a file, or in Python a mapping of years to populations."""

import math
import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from legacy_port.cardio.files import STANDARD, FilePath, locate
from legacy_port.cardio.tables import Table
from legacy_port.errors import InputError
from legacy_port.programs.core.context import Context
from legacy_port.programs.pnw_demographic import forecasts
from legacy_port.programs.pnw_demographic.variables import DATE, TARGET

_FILE = Table("target", "the target", (DATE, replace(TARGET, name="population")), keys=1)
_CHOICES = f"{', '.join(forecasts.KINDS)}, or a table with the columns year and population"


def _from_mapping(given: Any) -> dict[float, float]:
    try:
        target = {float(year): float(people) for year, people in dict(given).items()}
    except (TypeError, ValueError, OverflowError):
        target = {}
    if not (target and all(map(math.isfinite, [*target, *target.values()]))):
        raise InputError(f"the target is {_CHOICES}, or a mapping of years to populations; not {given!r:.60}")
    return target


def _from_file(path: FilePath, context: Context) -> dict[float, float]:
    if path != STANDARD and not locate(path).exists():
        raise InputError(f"--target {path}: there is no such file; the target is {_CHOICES}")
    return {row.real("year"): row.real("population") for row in context.read_table(path, _FILE)}


def read_target(given: Any, context: Context) -> Mapping[float, float]:
    """The population that is wanted, by date."""
    if isinstance(given, str) and given.lower() in forecasts.KINDS:
        return forecasts.region(given.lower())
    if isinstance(given, str | os.PathLike):
        return _from_file(given, context)
    target = _from_mapping(given)
    for year, people in target.items():
        DATE.check(year, context.log)
        TARGET.check(people, context.log)
    return target
