"""Fortran assignments, from ``--set`` and from namelist files. f90nml reads the values."""

import contextlib
import io
import math
import re
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from legacy_port import limits
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.files import FilePath, display_name
from legacy_port.cardio.text import read_lines

TARGET = re.compile(r"(?<![\w.])([A-Za-z]\w{0,62})\s*(?:\(([^()=]{0,80})\))?")
_ASSIGNED = re.compile(TARGET.pattern + r"\s*=")
_GROUP_MARK = re.compile(r"[&$]\w*|/(?![\d.])")
# f90nml takes 1.2.3 for two numbers and 1-2 for .01, so what it is given is checked first.
_ITEM = re.compile(r"(?:[1-9][0-9]{0,17}\*)?(?:[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?)?")


@dataclass(frozen=True)
class Assignment:
    """``NAME(subscripts) = values``. A value of None leaves its element as it is."""

    name: str
    subscripts: str | None
    values: Any
    """A list as Fortran takes it, or a numpy array to be broadcast over the target."""
    place: Place


def _values(text: str, place: Place) -> list[float | None]:
    import f90nml

    not_numbers = refusal(f"{text.strip()[:60]!r} is not a number or a list of numbers", place)
    items = re.split(r"[\s,]+", text)
    if not all(map(_ITEM.fullmatch, items)):
        raise not_numbers
    if re.search(r"[0-9],0[0-9]", text):
        raise refusal("a comma separates values; write a number without commas, and with a decimal point", place)
    count = text.count(",") + sum(int(item.partition("*")[0]) if "*" in item else 1 for item in items)
    limits.enforce(count, limits.REPEAT_COUNT, f"{place}: values with their repeat counts")
    try:
        with warnings.catch_warnings(action="error"), contextlib.redirect_stdout(io.StringIO()):
            parsed = f90nml.reads(f"&group x = {' '.join(text.split()).rstrip(', ')} /")["group"]["x"]
        values = [None if v is None else float(v) for v in (parsed if isinstance(parsed, list) else [parsed])]
    except (ValueError, TypeError, AssertionError, OverflowError, StopIteration, UserWarning):
        raise not_numbers from None
    if all(value is None for value in values):
        raise refusal("no value is given", place)
    if not all(value is None or math.isfinite(value) for value in values):
        raise not_numbers
    return values


def _assignments(text: str, source: str, *, numbered: bool) -> list[Assignment]:
    # f90nml merges assignments to one array by guessing its shape, so each goes to it alone.
    targets = list(_ASSIGNED.finditer(text))
    lead = text[: targets[0].start()] if targets else text
    if lead.strip(", \n\t") or not targets:
        raise refusal(f"expected NAME=VALUE, such as P1=0, and found {lead.strip()[:60]!r}", Place(source))
    found = []
    line, counted = 1, 0
    for target, after in zip(targets, [*targets[1:], None], strict=True):
        line += text.count("\n", counted, target.start())
        counted = target.start()
        place = Place(source, line, field=target[1].upper(), unit="line") if numbered else Place(source)
        values = _values(text[target.end() : after.start() if after else None], place)
        found.append(Assignment(target[1].upper(), target[2], values, place))
    return found


def parse_setting(text: str) -> list[Assignment]:
    """The assignments in one ``--set`` argument."""
    return _assignments(text, f"--set {text[:60]}", numbered=False)


def python_setting(target: str, value: Any) -> list[Assignment]:
    """The assignment for one entry of Python's ``set=``: Fortran text, a number, a list or an array."""
    if isinstance(value, str):
        return parse_setting(f"{target}={value}")
    place = Place(f"set {target}")
    found = TARGET.fullmatch(str(target).strip())
    try:
        array = np.array(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        array = np.array(np.nan)
    if not found:
        raise refusal("expected a name, such as P1 or MR(4,1,1)", place)
    if not (array.size and np.isfinite(array).all()):
        raise refusal(f"{value!r:.60} is not a number or an array of numbers", place)
    return [Assignment(found[1].upper(), found[2], array.tolist() if array.ndim == 1 else array, place)]


def read_namelist(path: FilePath, log: Log) -> list[Assignment]:
    """The assignments of a namelist file, in order, under any group names or none."""
    lines = [re.split("[!#]", line)[0] for line in read_lines(path, log)]
    text = "\n".join(lines)
    body = _GROUP_MARK.sub(" ", text)
    if not text.strip():
        raise refusal("is empty, or has only comments; expected assignments such as P1=0", Place(display_name(path)))
    if not body.strip():
        return []
    return _assignments(body, display_name(path), numbered=True)
