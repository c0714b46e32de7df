"""Choices that an input's last digit decides, and the people at stake in each.

A quick look finds the groups that may have one. Each of those is run again with that input moved by a hair.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from legacy_port.arrays import Flags, Floats
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.jit import jitted
from legacy_port.programs.lbl_migration import kernel
from legacy_port.programs.lbl_migration.kernel import COHORTS, TRUE_COLLEGE, Fix
from legacy_port.programs.lbl_migration.projection import Projection, constants
from legacy_port.programs.lbl_migration.variables import GROUP, MOBILE, OLDER

_HAIR = 1e-10
_SHOWN = 21
"""One more than a log shows of a kind of warning."""
_NOTED = 5
_AMPLITUDES = (0.20, 0.30, 0.35, 0.60, 0.65)
"""The boundaries of Table 5."""


class Nudge(NamedTuple):
    """Some words of a group's row, each of which is to be moved up and down in turn."""

    name: str
    places: Sequence[int]


_TARGET = Nudge("TOTP", [0])
_PAST_RATES = Nudge("M67", MOBILE)
_OVER_65 = Nudge("P", OLDER)


def _near(values: Floats, boundary: Floats | float) -> Flags:
    return np.abs(values - boundary) < _HAIR


def _tied_ranks(run: Projection) -> Flags:
    """Rates that are the same at every age have a warning of their own."""
    rates = np.sort(run["M67"][..., MOBILE], axis=-1)
    tied = _near(rates[..., 0], rates[..., 1]) | _near(rates[..., -1], rates[..., -2])
    return tied & (run["A"] > 0)


def _no_sign(run: Projection) -> Flags:
    survivors = run["SP"][..., OLDER]
    balanced = (np.abs(run["RM"][..., OLDER]) < _HAIR * survivors + 1e-6) & (survivors > 0)
    return np.asarray(balanced.any(axis=-1))


def _on_a_whole_percent(run: Projection) -> Flags:
    """Every boundary of Tables 2 and 3 is one."""
    return _near(run["TOTNMR"], np.round(run["TOTNMR"], 2)) | _near(run["OMR"], np.round(run["OMR"], 2))


def _on_a_boundary_of_table_5(run: Projection) -> Flags:
    flags = _near(run["RATIO"][..., MOBILE[-1]], TRUE_COLLEGE * run["RATIO"][..., MOBILE[0]])
    for amplitude in _AMPLITUDES:
        flags |= _near(run["A"], amplitude)
    return flags


def _at_stake(run: Projection, t: int, n: int, nudge: Nudge, context: Context) -> float:
    """The most that a nudge moves any cohort of one group in one interval."""
    rows = np.zeros((1 + 2 * len(nudge.places), GROUP.size))
    for name in ("SP", "TOTP", "P", "M67", "ST", "SEX", "SI", "SO"):
        GROUP.view(rows, name)[...] = run[name][t, n]
    if t == 0:  # the slopes are chosen in the first interval
        GROUP.view(rows, "SI")[...] = math.nan
    words = rows[:, GROUP.spans[nudge.name]]
    for trial, place in enumerate(nudge.places):
        step = _HAIR * abs(words[0, place]) + _HAIR
        if nudge is _OVER_65:  # the kernel gives no sign to less than a millionth of a person
            step += 1e-6
        words[2 * trial + 1, place] += step
        words[2 * trial + 2, place] -= step
    interval = kernel.interval  # never the recording one, since these trials are no part of the run
    if context.jit:
        interval = jitted(interval)
    interval(
        GROUP.named(rows, jit=context.jit),
        np.full(len(rows), -1),
        constants(run.inputs),
        np.zeros(COHORTS, dtype=np.bool_),
        False,
        context.flags(Fix),
        bool(context.options.get("desk_rounding")),
    )
    people = GROUP.view(rows, "POP")
    return float(np.nan_to_num(np.abs(people - people[0])).max())


def _that_matter(run: Projection, suspects: Flags, nudge: Nudge, context: Context) -> Iterator[tuple[str, str]]:
    """The name of each suspect that a nudge moves by half a person, and by how many. A group is named once."""
    named = set()
    for name, (t, n) in run.each(suspects & run.solved):
        if n not in named and (people := _at_stake(run, t, n, nudge, context)) >= 0.5:
            named.add(n)
            yield name, f"{math.ceil(people):,}"


def report(run: Projection, context: Context) -> None:
    """Warn where the result can turn on residue, and note where our side of a table's boundary decides it."""
    if run.plus_minus or context.mends(Fix.TIES):
        return
    for suspects, nudge, cause in (
        (_tied_ranks(run), _PAST_RATES, "two past rates tie for highest or lowest in equation 6"),
        (_no_sign(run), _OVER_65, "a cohort over 65 has no net migration, and equation 13 goes by its sign"),
    ):
        for name, people in islice(_that_matter(run, suspects, nudge, context), _SHOWN):
            context.log.warn(
                f"{name}: the result can turn on rounding residue: {cause}, so the last digit of {nudge.name} moves "
                f"a cohort by up to {people} people; --fix ties steadies it",
                kind="tie",
            )
    for suspects, nudge, cause in (
        (_on_a_whole_percent(run), _TARGET, "a rate lies on a boundary of Table 2 or 3"),
        (_on_a_boundary_of_table_5(run), _PAST_RATES, "the past rates lie on a boundary of Table 5"),
    ):
        for count, (name, people) in enumerate(_that_matter(run, suspects, nudge, context)):
            if count == _NOTED:
                context.log.note(f"In further groups, too, {cause}.")
                break
            context.log.note(
                f"{name}: {cause}. The report does not say which side wins; the other would move a cohort by up to "
                f"{people} people."
            )
