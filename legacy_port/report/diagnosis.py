"""A diagnosis in words, for the terminal and for the page."""

import shlex
import sys
from collections.abc import Iterator

from legacy_port.cardio.diagnostics import printable
from legacy_port.explanation.diagnosis.diagnose import Candidate, Findings
from legacy_port.explanation.diagnosis.first_difference import FirstDifference
from legacy_port.explanation.diagnosis.hypotheses import MODERN, Switch
from legacy_port.explanation.formulas import figure
from legacy_port.explanation.trace import Name
from legacy_port.phrases import counted
from legacy_port.report.explanation import columns, described, heading, origin, wrapped
from legacy_port.report.templating import template

_FEW = 5
"""So few differing figures are weak evidence for a fitted value."""
_MOST_OPERANDS = 24
_NARROW = 2e-6
"""Bounds that are closer than this share of a value are not worth a mention."""


def _figures(count: int) -> str:
    return counted(count, "figure")


def counts(findings: Findings) -> Iterator[str]:
    """Sentences on how much differs."""
    verb = "differs" if findings.differing == 1 else "differ"
    how_many = f"{findings.differing:,} {verb}" if findings.differing else "none differs"
    yield f"{findings.theirs} shows {_figures(findings.figures)}, and {how_many} from ours."
    if findings.not_shown:
        yield f"Our run has {findings.not_shown:,} more, which it does not show, and which are not counted."
    if findings.spoilt_lines:
        yield f"Lines of it that cannot be read, which no run can mend: {findings.spoilt_lines:,}."


def verdict(findings: Findings) -> str:
    """The outcome, in a line."""
    if findings.agrees:
        return "The two agree, so there is nothing to diagnose."
    if not findings.differing:
        return "DIFFERENT, but only in lines that cannot be read."
    if not findings.causes:
        return "DIFFERENT, and no cause was found that accounts for the whole difference."
    if len(findings.causes) == 1:
        return "DIFFERENT, and one cause accounts for the whole difference."
    return f"DIFFERENT, and each of {len(findings.causes)} causes accounts for the whole difference."


def first_sentence(first: FirstDifference) -> str:
    """The first difference, with both values."""
    theirs = first.theirs
    line = f" (line {theirs.line:,})" if theirs.line else ""
    shown = f"{theirs.text or 'blank'}{line}"
    if first.ours is None:
        return f"{Name(theirs.variable, theirs.labels)}: theirs is {shown}, and our run has no such result."
    ours = figure(first.ours.value)
    if ours == figure(theirs.value):
        ours = repr(first.ours.value)
    return f"{first.ours.title}, {first.ours.meaning}: theirs is {shown}, and ours is {ours}."


def equation_lines(first: FirstDifference) -> list[str]:
    """Its equation in names, and in our values."""
    account = first.ours
    if account is None or not account.equation:
        return []
    lines = [f"{account.variable} = {account.in_names()}"]
    if values := account.in_values():
        lines.append(f"{' ' * len(account.variable)} = {values}")
    return lines


def operand_rows(first: FirstDifference) -> list[list[str]]:
    """Its operands: name, ours, theirs and meaning."""
    rows = []
    for ours, theirs in first.operands:
        about = "; ".join(filter(None, (described(ours), origin(ours))))
        name = ours.short_name(first.ours.at if first.ours else {})
        rows.append([name, figure(ours.value), theirs.text if theirs else "not shown", about])
    return rows


def _switch(switch: Switch, findings: Findings, *, on: bool) -> str:
    if switch == MODERN:
        return "It ran on a modern machine." if on else "It ran on the original machine."
    if switch.kind == "flag":
        return f"It ran {'with' if on else 'without'} {switch.words[0]}."
    fault = next(fault for fault in findings.program.faults if fault.name == switch.name)
    if fault.in_all:
        return f"The fault {fault.name} is {'mended' if on else 'not mended'} ({fault.where}). {fault.what}"
    return f"The alternative {fault.name} is {'taken' if on else 'not taken'} ({fault.where}). {fault.what}"


def story(candidate: Candidate, findings: Findings) -> Iterator[str]:
    """What was different about their run, a sentence to each thing."""
    switched_on = candidate.switched_on
    if candidate.is_all:
        yield "Every fault is mended."
        mended = {Switch("fix", fault.name) for fault in findings.program.faults if fault.in_all}
        switched_on = [switch for switch in switched_on if switch not in mended]
    yield from (_switch(switch, findings, on=True) for switch in switched_on)
    yield from (_switch(switch, findings, on=False) for switch in candidate.switched_off)
    if change := candidate.change:
        yield f"{change.words}."
        if change.bounds and change.bounds[1] - change.bounds[0] > _NARROW * abs(change.bounds[1]):
            low, high = change.bounds
            digits = next(n for n in range(3, 18) if f"{low:.{n - 1}g}" != f"{high:.{n - 1}g}")
            yield f"Their digits would allow about {low:.{digits}g} to {high:.{digits}g}."


def picture(candidate: Candidate) -> list[str]:
    """For a mispunch: our card, theirs as it probably was, and the columns."""
    change = candidate.change
    if not (change and change.place and change.place.columns and change.place.text and change.punched):
        return []
    (first, last), card = change.place.columns, change.place.text
    theirs = card[: first - 1].ljust(first - 1) + change.punched + card[last:]
    marks = " " * (first - 1) + "^" * (last - first + 1)
    return [f"ours    {card}", f"theirs  {theirs.rstrip()}", f"        {marks}"]


def option_text(candidate: Candidate) -> str:
    """Its options, as a shell takes them."""
    return shlex.join(candidate.options) or "(no options)"


def evidence(findings: Findings) -> Iterator[str]:
    """Sentences on how far the causes can be trusted."""
    first = findings.causes[0]
    subject = "It was" if len(findings.causes) == 1 else "Each was"
    yield (
        f"{subject} confirmed by a run with those options, in which the {_figures(findings.differing)} that differed "
        f"came to agree, and the other {findings.figures - findings.differing:,} still did."
    )
    if first.change and findings.differing <= _FEW:
        yield "That is weak evidence: with a value that is fitted, so few figures could agree by chance."
    if len(findings.causes) > 1:
        yield "Their output cannot tell these causes apart. The more natural come first."
    if findings.more_may_fit:
        yield "Others may fit as well; the search stopped at these."
    if findings.idle:
        names = ", ".join(" ".join(switch.words) for switch in findings.idle)
        yield f"These would change none of their figures, so may have been given or not: {names}."


def searched(findings: Findings) -> str:
    """What was tried, where nothing fits."""
    tried = "fixes and the machine"
    if findings.inputs_searched:
        tried = "fixes, the machine, one changed input, one mispunched field, and a fix with one such change"
    if findings.differing == 1:
        return f"The search made {findings.runs:,} runs. A figure that differs alone may be miscopied or misprinted."
    text = f"The search made {findings.runs:,} runs, of {tried}. "
    text += "There may be several changes, a change to the program itself, or figures that were miscopied."
    if not findings.is_rounded:
        text += " If the table was written with few digits, give --rtol."
    return text


def shortfall(candidate: Candidate, findings: Findings) -> str:
    """Why a near miss is no cause."""
    if candidate.differing > findings.spoilt_lines:
        return f"leaves {_figures(candidate.differing)} differing"
    return "fits, but a value that is fitted to a single figure proves nothing"


def _first_lines(first: FirstDifference) -> Iterator[str]:
    yield "The first to differ, in order of calculation:"
    yield from wrapped(first_sentence(first), "  ")
    if first.ours is None:
        return
    yield from wrapped(heading(first.ours), "  ")
    for line in equation_lines(first):
        name, _, side = line.partition(" = ")
        yield from wrapped(side, f"    {name} = ")
    for why in first.ours.cases:
        yield from wrapped(why.in_words(first.ours.at), "  case   ")
    if rows := operand_rows(first):
        yield from columns([["operand", "ours", "theirs", ""], *rows[:_MOST_OPERANDS]], right=[1, 2])
        if len(rows) > _MOST_OPERANDS:
            yield f"  and {len(rows) - _MOST_OPERANDS:,} more, which --html and --json have"


def _lines(findings: Findings) -> Iterator[str]:
    """The counts, the first difference, each cause, the near misses and the verdict."""
    yield from wrapped(" ".join(counts(findings)), "")
    yield ""
    if findings.first:
        yield from _first_lines(findings.first)
        yield ""
    for number, cause in enumerate(findings.causes, 1):
        yield f"Cause {number}: {option_text(cause)}"
        for sentence in story(cause, findings):
            yield from wrapped(sentence, "  ")
        yield from (f"    {line}" for line in picture(cause))
        yield ""
    if findings.near_misses:
        yield "These are not causes:"
        for miss in findings.near_misses:
            yield from wrapped(f"{option_text(miss)} {shortfall(miss, findings)}", "  ", "      ")
        yield ""
    if findings.causes:
        yield from wrapped(" ".join(evidence(findings)), "")
    elif findings.differing:
        yield from wrapped(searched(findings), "")
    yield verdict(findings)


def as_text(findings: Findings) -> str:
    """The whole diagnosis."""
    return "".join(printable(line) + "\n" for line in _lines(findings))


def as_page(findings: Findings) -> str:
    """The same, as one offline page."""
    return template("diagnosis.html").render(findings=findings, words=sys.modules[__name__], heading=heading)
