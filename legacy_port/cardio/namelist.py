"""Fortran assignments, from ``--set``, from Python and from namelist files.

A file is read as gfortran reads it. ``golden/machines/namelist_cases.csv`` holds what that is, and where we depart.
"""

import re
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.files import FilePath, display_name
from legacy_port.cardio.text import read_lines
from legacy_port.cardio.valuelists import read_values
from legacy_port.phrases import quoted

TARGET = re.compile(r"(?<![\w.])([A-Za-z]\w{0,62})\s*(?:\(([^()=]{0,80})\))?")
_ASSIGNED = re.compile(TARGET.pattern + r"\s*=")
# In the middle of a line, as in "R&D", a name opens a group only if an assignment follows it.
_OPENING = re.compile(
    rf"^[ \t]*(?P<first>[&$](?!end\b)[a-z]\w*)|(?P<later>[&$](?!end\b)[a-z]\w*+)(?=[\s,;]+{_ASSIGNED.pattern})",
    re.IGNORECASE | re.MULTILINE,
)
_CLOSING = re.compile(r"/|[&$]\w*")
# gfortran 12 miscounts null values at a comment after a comma or equals sign, and at a comma that begins a line.
_MISCOUNTED = re.compile(r"[=,;][ \t]*!|\n\s*[,;]")

ESTIMATES = "! Estimated by legacy-port calibrate. These values are ours, and not the report's."
"""The first line of a namelist that ``calibrate`` wrote."""
FIXES = "! Fixes: "
"""What begins the line of such a file that names the fixes with which its values were estimated."""
REPLACES = "It replaces a series that sums to "
"""What such a file says of a series, so that a run can tell whether the deck's has been edited since."""
_BASIS = re.compile(r"\s*! (Estimated|Assumed|Given): (.*)")


@dataclass(frozen=True)
class Assignment:
    """``NAME(subscripts) = values``. A value of None leaves its element as it is."""

    name: str
    subscripts: str | None
    values: Any
    """A list as Fortran takes it, or a numpy array to be broadcast over the target."""
    place: Place
    text: str = ""
    """The values as they were typed, if they were."""
    basis: str = ""
    """``estimated`` or ``assumed``, if a namelist that ``calibrate`` wrote says so of it."""
    how: str = ""
    """What that file says of how it was arrived at."""
    made_with: str | None = None
    """The argument of ``--fix`` with which that file was made. It is empty if there was none."""

    @property
    def from_file(self) -> bool:
        """Whether it stands in a namelist file."""
        return self.place.unit == "line"


def _assignments(text: str, place_at: Callable[[int, str | None], Place]) -> list[Assignment]:
    """The assignments that make up a text. ``place_at`` gives the place of an offset in it, under a name."""
    targets = list(_ASSIGNED.finditer(text))
    starts = [target.start() for target in targets] + [len(text)]
    if stray := re.search(r"[^\s,;].*", text[: starts[0]]):
        cause = f"expected NAME=VALUE, such as P1=0, and found {quoted(stray[0].strip())}"
        raise refusal(cause, place_at(stray.start(), None))
    assignments = []
    for target, end in zip(targets, starts[1:], strict=True):
        name = target[1].upper()
        typed = text[target.end() : end]
        place = place_at(target.start(), name)
        assignments.append(Assignment(name, target[2], read_values(typed, place), place, typed))
    return assignments


def _gives_no_value(assignment: Assignment) -> bool:
    return all(value is None for value in assignment.values)


def parse_setting(text: str) -> list[Assignment]:
    """The assignments in one ``--set`` argument."""
    place = Place(f"--set {text[:60]}")
    assignments = _assignments(text, lambda offset, name: place)
    if not assignments:
        raise refusal("expected NAME=VALUE, such as P1=0, and found nothing", place)
    if any(map(_gives_no_value, assignments)):
        raise refusal("no value is given", place)
    return assignments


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


class _NamelistFile:
    """The groups of a file, and the text that lies outside them."""

    def __init__(self, lines: list[str], name: str, log: Log) -> None:
        self._name = name
        self._log = log
        self._marked = "\n".join(re.sub("[!#].*", "!", line) for line in lines)
        """The file with a ``!`` alone in place of each comment."""
        self._text = self._marked.replace("!", " ")
        self._line_ends = [found.end() for found in re.finditer("\n", self._text)]

    def assignments(self) -> list[Assignment]:
        """Those of every group, in order. A file with no group is read as the inside of one."""
        if not self._text.strip():
            raise refusal("is empty, or has only comments; expected assignments such as P1=0", Place(self._name))
        assignments: list[Assignment] = []
        names = set()
        position = 0
        if not _OPENING.search(self._text):
            assignments, position = self._group("", 0)
        while opening := _OPENING.search(self._text, position):
            self._check_outside(position, opening.start())
            name = (opening["first"] or opening["later"]).upper()
            if name[1:] in names:
                cause = f"the group {name} comes again; both are applied, where a Fortran READ takes only the first"
                self._log.warn(cause, self._place(opening.end()))
            names.add(name[1:])
            found, position = self._group(name, opening.end())
            assignments += found
        self._check_outside(position, len(self._text))
        return assignments

    def _place(self, offset: int, name: str | None = None) -> Place:
        return Place(self._name, bisect_right(self._line_ends, offset) + 1, field=name, unit="line")

    def _group(self, name: str, start: int) -> tuple[list[Assignment], int]:
        """The assignments from ``start`` to the end of a group, and where the text after it begins."""
        if closing := _CLOSING.search(self._text, start):
            self._check_closing(name, closing)
            end, after = closing.span()
        else:
            end = after = len(self._text)
            if name:
                self._log.warn(f"no / closes the group {name}; is the file cut short?", self._place(end))
        self._check_line_breaks(start, end)
        return _assignments(self._text[start:end], lambda offset, name: self._place(start + offset, name)), after

    def _check_closing(self, name: str, closing: re.Match[str]) -> None:
        """Refuse a ``/``, ``&`` or ``$`` that is not meant to end its group."""
        mark = closing[0].upper()
        place = self._place(closing.start())
        before = self._text[: closing.start()]
        after = self._text[closing.end() :]
        if mark == "/" and re.match(r"[0-9.]", after):
            raise refusal("a / ends the group, so a fraction or a date cannot be a value; write a decimal", place)
        if mark in ("/", "&END", "$END"):
            return
        if mark == "$" and name.startswith("$") and before[-1] in " \t\n," and re.match(r"\s*(\Z|\$[A-Za-z])", after):
            return  # the old way to end a group
        if mark[1:2].isalpha():
            raise refusal(f"{closing[0]} begins before a / has closed the group above it", place)
        advice = "a list runs on to the next line without one" if mark[0] == "&" else "write a number without one"
        raise refusal(f"a stray {mark[0]} stands among the assignments; {advice}", place)

    def _check_line_breaks(self, start: int, end: int) -> None:
        """Warn where gfortran 12 would put the rest of a list one element off."""
        # Each match is the separators that lie ahead of a value.
        for gap in re.finditer(r"(?<![\s,;!])[\s,;!]++(?=[-+.0-9])", self._marked[start:end]):
            if _MISCOUNTED.search(self._marked, start + gap.start() - 1, start + gap.end()):
                self._log.warn(
                    "this list is read by Fortran's rules, but gfortran 12 can shift it by one element, at a comment "
                    "that follows a comma or an equals sign, or at a comma that begins a line",
                    self._place(start + gap.start()),
                )
                return

    def _check_outside(self, start: int, end: int) -> None:
        """Text outside a group is not read. Warn if it looks like an assignment, or like the rest of a list."""
        outside = self._text[start:end]
        lost = _ASSIGNED.search(outside)
        if start and not lost and re.match(r"[\s,;]*[-+.]*[0-9]", outside):
            lost = re.search(r"[-+.0-9]", outside)
        if lost:
            offset = start + lost.start()
            shown = self._text[offset:end].partition("\n")[0].strip()
            where = "after the end of its group" if start else "before the group begins"
            self._log.warn(f"{quoted(shown)} is not read, since it lies {where}", self._place(offset))


def read_namelist(path: FilePath, log: Log) -> list[Assignment]:
    """The assignments of a namelist file, in order, under any group names or none."""
    return parse_namelist(read_lines(path, log), display_name(path), log)


def parse_namelist(lines: list[str], name: str, log: Log) -> list[Assignment]:
    """The same, from the file's lines."""
    assignments = _NamelistFile(lines, name, log).assignments()
    if lines[0].strip() == ESTIMATES:
        stated = [line.removeprefix(FIXES) for line in lines if line.startswith(FIXES)]
        fixes = stated[0].partition("--fix")[2].strip() if stated else None
        assignments = [replace(_with_basis(assignment, lines), made_with=fixes) for assignment in assignments]
        log.note(_note_on_estimates(name, assignments))
    earlier: dict[tuple[str, str], Assignment] = {}
    for assignment in assignments:
        target = assignment.name, "".join((assignment.subscripts or "").split())
        if _gives_no_value(assignment):
            log.warn(f"no value is given, so {assignment.name} stays as it is", assignment.place)
            continue
        if target in earlier and _replaces(assignment, earlier[target]):
            log.warn(f"this replaces what line {earlier[target].place.number} gives", assignment.place)
        earlier[target] = assignment
    return assignments


def _with_basis(assignment: Assignment, lines: list[str]) -> Assignment:
    """An assignment, with what the comment at the head of its paragraph says of it."""
    comments: list[str] = []
    for line in reversed(lines[: assignment.place.number]):
        found = _BASIS.match(line)
        if not line.strip() or (found and found[1] == "Given"):
            break
        if found:
            return replace(assignment, basis=found[1].lower(), how=" ".join([found[2], *comments]))
        if line.lstrip().startswith("!"):
            comments.insert(0, line.strip("! "))
    return assignment


def _note_on_estimates(name: str, assignments: list[Assignment]) -> str:
    note = f"{name} is from 'calibrate', which is ours and not the report's."
    for basis in ("estimated", "assumed"):
        if names := dict.fromkeys(assignment.name for assignment in assignments if assignment.basis == basis):
            note += f" {basis.capitalize()}: {', '.join(names)}."
    return note


def _replaces(later: Assignment, earlier: Assignment) -> bool:
    """Whether an assignment leaves nothing of an earlier one to the same target."""
    return None not in later.values and len(later.values) >= len(earlier.values) and later.values != earlier.values
