"""Two sides lined up by what each figure means, and not by where it stands; and whether each pair agrees."""

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from legacy_port.arrays import Flags, Floats, Integers
from legacy_port.cardio.numerals import Kind
from legacy_port.verification.figures import VARIABLE, Side
from legacy_port.verification.matching import label_key, number
from legacy_port.verification.printed import Reader

NO_ROW = -1

_HALF = 0.5000001
"""Half a unit of the last digit, and a little for a half that a double cannot hold."""
_HAIR = 1e-14
"""A share of a number, wider than the error of writing a decimal as a double and narrower than a printed digit."""


class Verdict(IntEnum):
    """What became of a pair. The first three are not counted, the next two agree, and the rest differ."""

    NOTHING = 0
    """Blank on both sides, or a further showing that agrees."""
    LEFT_OUT = 1
    GIVEN = 2
    """A printed input, which no table of results has."""
    SAME = 3
    NO_NUMBER = 4
    """NaN on both sides, or the like."""
    DIFFERENT = 5
    ONE_SIDED = 6
    REPEATED = 7


class Criteria(NamedTuple):
    """What counts as a difference."""

    rtol: float
    atol: float
    common: bool
    reader: Reader


class Pairs(NamedTuple):
    """Each figure of either side with its partner. Every array has an element for each pair."""

    first: Integers
    """The row in the first side, or ``NO_ROW``."""
    second: Integers
    showing: Integers
    """How many times the cell has been shown before."""
    surplus: Flags
    """One side shows the cell more often than the other, whose last showing stands in."""


class Half(NamedTuple):
    """One side's half of each pair. Where it has none, it is blank."""

    there: Flags
    values: Floats
    kinds: NDArray[np.int8]
    units: Floats
    rounded: Flags


def identities(first: Side, second: Side, dims: Iterable[str]) -> tuple[Integers, Integers]:
    """A number for each figure of each side. Two figures get the same one if their labels in ``dims`` are the same."""
    numbers = np.zeros(len(first) + len(second), np.int64)
    for dim in dims:
        known = {"": 0}
        parts = []
        for side in (first, second):
            if dim in side.columns:
                spellings, codes = side.columns[dim]
                shared = [known.setdefault(label_key(label), len(known)) for label in spellings]
                parts.append(np.array(shared, np.int32)[codes])
            else:
                parts.append(np.zeros(len(side), np.int32))
        if int(numbers.max(initial=0)) * len(known) >= 2**62:  # close the gaps, to make room for this label
            numbers = np.unique(numbers, return_inverse=True)[1]
        numbers *= len(known)
        numbers += np.concatenate(parts)
    return numbers[: len(first)], numbers[len(first) :]


def _partners(own: Integers, other: Integers) -> tuple[Integers, Integers, Flags]:
    """For each of one side's figures: its partner's row, which showing it is, and whether the other side has fewer."""
    order = np.argsort(own, kind="stable")
    in_order = own[order]
    showing = np.empty_like(order)
    showing[order] = np.arange(len(own)) - np.searchsorted(in_order, in_order)

    other_order = np.argsort(other, kind="stable")
    other_in_order = other[other_order]
    start = np.searchsorted(other_in_order, own)
    count = np.searchsorted(other_in_order, own, side="right") - start
    found = count > 0
    partner = np.full(len(own), NO_ROW)
    partner[found] = other_order[(start + np.minimum(showing, count - 1))[found]]
    return partner, showing, showing >= count


def pair_up(first: Side, second: Side) -> Pairs:
    """Line two sides up. A cell's second showing goes with the other side's second."""
    ours, theirs = identities(first, second, first.columns | second.columns)
    partner_back, showing_back, unpaired = _partners(theirs, ours)
    rest = np.flatnonzero(unpaired)
    partner_back, showing_back = partner_back[rest], showing_back[rest]
    partner, showing, surplus = _partners(ours, theirs)
    return Pairs(
        np.concatenate([np.arange(len(first)), partner_back]),
        np.concatenate([partner, rest]),
        np.concatenate([showing, showing_back]),
        np.concatenate([surplus, np.ones(len(rest), bool)]),
    )


def half(side: Side, rows: Integers) -> Half:
    """A side's figures at some rows."""
    # NO_ROW is -1, so it picks the blank that is put at the end.
    return Half(
        rows != NO_ROW,
        np.append(side.values, np.nan)[rows],
        np.append(side.kinds, np.int8(Kind.BLANK))[rows],
        np.append(side.units, 0.0)[rows],
        np.append(side.rounded, False)[rows],
    )


def numbers_agree(a: Half, b: Half, rules: Criteria) -> Flags:
    """Which pairs are numbers that agree: within the tolerance, or in every digit that the coarser one shows."""
    are_numbers = (a.kinds == Kind.NUMBER) & (b.kinds == Kind.NUMBER)
    with np.errstate(all="ignore"):
        gap = np.abs(a.values - b.values)
        size = np.maximum(np.abs(a.values), np.abs(b.values))
        close: Flags = are_numbers & ((gap <= rules.atol) | (gap <= rules.rtol * size))
        uneven = are_numbers & (a.units != b.units)
        if not uneven.any():
            return close

        unit = np.maximum(a.units, b.units)
        if_rounded: Flags = close | (uneven & (gap <= _HALF * unit))
        if not rules.reader.may_truncate:
            return if_rounded

        shown = np.where(a.units > b.units, a.values, b.values)
        fuller = np.where(a.units > b.units, b.values, a.values)
        is_cut = (shown * fuller >= 0) & (np.abs(shown) <= np.abs(fuller)) & (gap < unit - _HAIR * size)
        if_cut: Flags = np.where(a.rounded | b.rounded, if_rounded, close | (uneven & is_cut))
    # One machine made the whole printout, so it either cut every figure or rounded every one.
    if if_cut.sum() >= if_rounded.sum():
        return if_cut
    return if_rounded


def judge(first: Side, second: Side, pairs: Pairs, rules: Criteria) -> NDArray[np.int8]:
    """The ``Verdict`` on each pair. Of the rules below, the last that applies is the one that holds."""
    a, b = half(first, pairs.first), half(second, pairs.second)
    verdicts = np.full(len(pairs.first), Verdict.DIFFERENT, np.int8)
    verdicts[numbers_agree(a, b, rules)] = Verdict.SAME
    verdicts[(a.kinds == b.kinds) & ~np.isin(a.kinds, (Kind.NUMBER, Kind.UNREADABLE))] = Verdict.NO_NUMBER
    verdicts[~(a.there & b.there)] = Verdict.LEFT_OUT if rules.common else Verdict.ONE_SIDED

    for side, own, rows, other_side, other, other_rows in (
        (first, a, pairs.first, second, b, pairs.second),
        (second, b, pairs.second, first, a, pairs.first),
    ):
        if side.exact:
            continue
        blank = own.there & (own.kinds == Kind.BLANK)
        if rules.common:
            verdicts[blank] = Verdict.LEFT_OUT
        verdicts[blank & (other.kinds == Kind.BLANK)] = Verdict.NOTHING
        if not other_side.exact:
            continue
        verdicts[blank & (other.kinds == Kind.NAN)] = Verdict.NO_NUMBER  # Berkeley's pages leave NaN blank
        verdicts[(own.kinds == Kind.ASTERISKS) & ~other.there] = Verdict.NO_NUMBER  # SCIMP prints an unset word so
        verdicts[_are_given(side, rules.reader)[rows] & (own.kinds == Kind.NUMBER) & ~other.there] = Verdict.GIVEN
        # A printout never shows all that a table does.
        if not own.there.all():
            verdicts[~own.there & ~_are_due(side, other_side, rules.reader)[other_rows]] = Verdict.LEFT_OUT

    # A printout may show a cell again, but a table has one row for each.
    again = (pairs.showing > 0) & np.isin(verdicts, (Verdict.SAME, Verdict.NO_NUMBER))
    verdicts[again] = Verdict.NOTHING
    if not rules.common:
        verdicts[again & _are_repeated_rows(first, second, pairs)] = Verdict.REPEATED
    return verdicts


def _are_given(printout: Side, reader: Reader) -> Flags:
    """Which of a printout's figures are inputs; and False for ``NO_ROW``."""
    spellings, codes = printout.columns[VARIABLE]
    return np.append(np.array([name in reader.given for name in spellings], bool)[codes], False)


def _are_due(printout: Side, table: Side, reader: Reader) -> Flags:
    """Which of a table's numbers a printout must show, since it shows the same for another county or the like."""
    others = [dim for dim in printout.columns | table.columns if dim not in reader.printed_for_every]
    shown, tabled = identities(printout, table, others)
    due = np.isin(tabled, shown) & (table.kinds == Kind.NUMBER)

    # A page that says that there is no result owes nothing else.
    printed_pages, tabled_pages = identities(printout, table, reader.printed_for_every)
    empty_pages = np.setdiff1d(printed_pages, printed_pages[printout.kinds != Kind.BLANK])
    due &= ~np.isin(tabled_pages, empty_pages)

    if "year" in reader.printed_for_every and "year" in printout.columns and "year" in table.columns:
        # The table's first year may be the run's base year, which is not printed for every variable.
        base_year = np.fmin.reduce(_years(table), initial=np.inf)
        printed_variables, tabled_variables = identities(printout, table, [VARIABLE])
        shown_then = printed_variables[_years(printout) <= base_year]
        due &= (_years(table) != base_year) | np.isin(tabled_variables, shown_then)
    return np.append(due, False)


def _years(side: Side) -> Floats:
    spellings, codes = side.columns["year"]
    return np.array([number(label) for label in spellings], float)[codes]


def _are_repeated_rows(first: Side, second: Side, pairs: Pairs) -> Flags:
    """Which further showings are a table's, and are not matched by as many in another table."""
    led_by_first = np.arange(len(pairs.first)) < len(first)
    if first.exact and second.exact:
        return pairs.surplus
    if first.exact:
        return led_by_first
    if second.exact:
        return ~led_by_first | ~pairs.surplus
    return np.zeros(len(pairs.first), bool)
