"""An explanation in words, for the terminal and for the page."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from legacy_port import phrases
from legacy_port.cardio.diagnostics import printable
from legacy_port.explanation.accounts import Account
from legacy_port.explanation.explain import Explained, Influence
from legacy_port.explanation.formulas import figure

INPUTS_SHOWN = 10
NO_GUESS = "None of those inputs is marked as inferred, assumed or synthetic."
_WIDTH = 110
_UNITS_THAT_FOLLOW = ("persons", "jobs", "workers", "households", "percent", "dollars", "thousand")
_MOST_NAMED = 4


def amount(account: Account) -> str:
    """A value, with its unit if that can follow a number."""
    if account.unit.startswith(_UNITS_THAT_FOLLOW):
        return f"{figure(account.value)} {account.unit}"
    return figure(account.value)


def described(account: Account) -> str:
    """What a number means, and its unit."""
    return f"{account.meaning} ({account.unit})" if account.unit else account.meaning


def origin(account: Account) -> str:
    """Where an input came from, and what is guessed about it."""
    if guess := account.guess:
        return f"from {account.source}; {guess.kind.upper()}: {guess.why}"
    return f"from {account.source}" if account.source else ""


def heading(account: Account) -> str:
    """The equation's number and line, with what the kernel says of it."""
    if not account.equation:
        return f"It is an input, {origin(account)}." if account.source else account.without_equation
    equation = account.equation
    if not equation.citation:
        return equation.remark or equation.purpose
    citation = phrases.capitalised(equation.citation)
    return f"{citation}: {equation.remark}" if equation.remark else citation


def remarks(explained: Explained, account: Account) -> Iterator[tuple[str, str]]:
    """The faults that acted in an equation, and what truncation cost there, each under a label."""
    faults = {fault.name: fault for fault in explained.trace.program.faults}
    for name, is_mended in account.faults.items():
        state = "mended" if is_mended else "as it ran"
        if name in faults:
            yield "fault", f"{name}, {state}. {faults[name].what}"
        else:
            yield "fault", name
    lost = account.truncation
    if lost:
        exact = account.value + lost
        yield "1620", f"truncation changed it by {-lost:+.3g}; exactly, these operands give {exact:.13g}"
    elif lost is not None:
        yield "1620", "truncation cost nothing here"


def wrapped(text: str, first: str, rest: str | None = None) -> list[str]:
    """Lines of prose, the first after ``first`` and the others after ``rest``."""
    indent = " " * len(first) if rest is None else rest
    return phrases.wrapped(text, _WIDTH, first, indent)


def columns(rows: Sequence[Sequence[str]], right: Sequence[int]) -> Iterator[str]:
    """Aligned columns, of which the last is prose that wraps."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for *cells, prose in rows:
        padded = [cell.rjust(widths[n]) if n in right else cell.ljust(widths[n]) for n, cell in enumerate(cells)]
        start = "  " + "  ".join(padded) + "  "
        yield from wrapped(prose, start, " " * min(len(start), _WIDTH // 2)) or [start.rstrip()]


def _equation(explained: Explained, account: Account, *, opened: bool) -> Iterator[str]:
    """One number's equation. An ``opened`` sum shows its terms."""
    yield from wrapped(f"{account.title} = {amount(account)}: {account.meaning}".removesuffix(": "), "", "    ")
    yield from wrapped(heading(account), "  ")
    if not account.equation:
        return
    yield from wrapped(account.in_names(), f"    {account.variable} = ")
    if values := account.in_values():
        yield from wrapped(values, f"    {' ' * len(account.variable)} = ")  # under the first equals sign
    for why in account.cases:
        yield from wrapped(why.in_words(account.at), "  case   ")
    for label, remark in remarks(explained, account):
        yield from wrapped(remark, f"  {label:7}")

    mentioned = list(dict.fromkeys(account.leads_to()))
    if account.terms and opened:
        rows = []
        for term in account.terms:
            value = figure(term.value)
            in_values = term.in_values()
            in_names = term.in_names(account.at)
            rows.append([value, in_names if in_values == value else f"{in_names} = {in_values}"])
        yield from columns(rows, right=[0])
        mentioned = [other for other in mentioned if other.source]
    elif account.terms:
        mentioned = [other for other in mentioned if other not in account.operands]
    rows = []
    for other in mentioned:
        about = "; ".join(filter(None, (described(other), origin(other))))
        rows.append([other.short_name(account.at), figure(other.value), about])
    yield from columns(rows, right=[1])


def elasticity(influence: Influence) -> str:
    """An elasticity, to three digits."""
    if influence.elasticity is None:
        return "none"
    return f"{influence.elasticity:+.3g}" if influence.elasticity else "0"


class GuessedGroup(NamedTuple):
    """The inputs that are guessed for one reason."""

    names: str
    kind: str
    effect: str
    why: str


def guessed_groups(explained: Explained) -> list[GuessedGroup]:
    """The guessed inputs that a number rests on, by the reason for which they are guessed."""
    groups: dict[tuple[str, str], list[Influence]] = {}
    for influence in explained.influences:
        if guess := influence.account.guess:
            groups.setdefault((guess.kind, guess.why), []).append(influence)
    idle = [key for key, influences in groups.items() if not any(influence.slope for influence in influences)]
    if len(idle) > 1:  # those that do not move the number share one row
        kinds = " or ".join(dict.fromkeys(kind for kind, _ in idle))
        groups[kinds, "for various reasons"] = [influence for key in idle for influence in groups.pop(key)]
    found = []
    for (kind, why), influences in groups.items():
        names = list(dict.fromkeys(influence.name.partition("(")[0].partition("[")[0] for influence in influences))
        if len(influences) == 1:
            listed = influences[0].name  # with its subscripts
        elif len(names) > _MOST_NAMED:
            listed = ", ".join(names[:_MOST_NAMED]) + " and others"
        else:
            listed = ", ".join(names)
        found.append(GuessedGroup(listed, kind, _joint_effect(influences), why))
    return found


def _joint_effect(influences: Sequence[Influence]) -> str:
    """How much a group of inputs matters, going by the one that matters most."""
    steepest = max(influences, key=lambda influence: abs(influence.slope))
    if not steepest.slope:
        return "moves it only if a case changes"
    if influences[0].elasticity:
        return f"elasticity {elasticity(influences[0])} for {influences[0].name}"
    return f"{steepest.slope:+.3g} for each 1 more of {steepest.name}"


def fault_rows(explained: Explained) -> list[list[str]]:
    """Each fault that changes a number: the option, the number under it, and the change."""
    rows = []
    for effect in explained.fault_effects:
        option = f"without --fix {effect.name}" if effect.is_mended else f"--fix {effect.name}"
        if effect.value is None:
            rows.append([option, "no value", ""])
        else:
            change = effect.value - explained.account.value
            rows.append([option, figure(effect.value), f"{change:+.6g}" if math.isfinite(change) else ""])
    return rows


def machine_remark(explained: Explained) -> str:
    """What the IBM 1620's truncation cost over the whole run."""
    if explained.trace.machine.binary:
        return ""
    if explained.in_doubles is None:
        return "In double precision (--machine modern) the run gives no such value."
    change = explained.account.value - explained.in_doubles
    if not change:
        return "In double precision (--machine modern) it is the same."
    return (
        f"In double precision (--machine modern) it is {explained.in_doubles:.13g}, "
        f"so over the whole run the 1620's truncation changed it by {change:+.3g}."
    )


def _inputs(explained: Explained, count: int) -> Iterator[str]:
    """The ``count`` inputs that matter most, and then those that are guesses."""
    influences = explained.influences
    if not influences:
        yield "It rests on no input."
        return
    yield from wrapped(
        f"It rests on {phrases.counted(len(influences), 'input')}. An elasticity is its change, in "
        "percent, for 1% more of an input, so long as no case changes.",
        "",
    )
    rows = [["input", "value", "elasticity", "meaning and source"]]
    for influence in influences[:count]:
        account = influence.account
        rows.append(
            [influence.name, figure(account.value), elasticity(influence), f"{account.meaning}; {origin(account)}"]
        )
    yield from columns(rows, right=[1, 2])
    yield ""
    if groups := guessed_groups(explained):
        yield "Some of those inputs are guesses:"
        yield from columns([[group.names, group.kind, f"{group.why}; {group.effect}"] for group in groups], right=[])
    else:
        yield NO_GUESS


def _lines(explained: Explained, inputs: int) -> Iterator[str]:
    """The equations, nearest first; then what the machine and the faults did; then the inputs."""
    for depth, level in enumerate(explained.levels(), 1):
        if depth > 1:
            yield f"--- {depth - 1} back " + "-" * 40
            yield ""
        for account in level:
            yield from _equation(explained, account, opened=depth < explained.depth)
            yield ""
    if remark := machine_remark(explained):
        yield from wrapped(remark, "")
        yield ""
    if rows := fault_rows(explained):
        yield "Faults of the original that change it, here or on the way:"
        yield from columns(rows, right=[1])
        yield ""
    yield from _inputs(explained, inputs)


def as_text(explained: Explained, inputs: int = INPUTS_SHOWN) -> str:
    """The whole explanation, with so many of its inputs."""
    return "".join(printable(line) + "\n" for line in _lines(explained, inputs))
