"""Tables and printouts of a few lines. A bar ends a line.

A toy printout has lines such as ``MEN X year:1 county:53 =2.5``: any words, the variable, its labels and its figure.
A line that begins with ! is a flaw.
"""

from pathlib import Path

from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.core.program import Reading
from legacy_port.verification.compare import compare_results
from legacy_port.verification.printed import Reader, read_printed
from legacy_port.verification.tabular import read_table


def readings(lines):
    for number, line in enumerate(lines, 1):
        if line.startswith("!"):
            yield Reading("", {}, "", number, flaw=line)
        elif "=" in line:
            before, _, figure = line.partition("=")
            words = [word for word in before.split() if ":" not in word]
            labels = dict(word.split(":") for word in before.split() if ":" in word)
            yield Reading(words[-1], labels, figure, number)


TOY = Reader("toy", readings, printed_for_every=("year", "county"))


def printout(text):
    return read_printed(TOY, text.split("|"), "printout")


def table(text):
    return read_table(text.split("|"), "table")


def saved(name, text):
    Path(name).write_text(text.replace("|", "\n") + "\n")
    return name


def compared(a, b, log=None, rtol=0, atol=0, **how):
    """The one section of a comparison of the files a and b, which it makes in the current folder."""
    (section,) = compare_results(saved("a", a), saved("b", b), log or Log(), rtol=rtol, atol=atol, **how).sections
    return section
