"""Regenerate the tables and counts in the README and the manual: python tools/refresh_docs.py [--check] [PAGE...]

A block runs from ``<!-- generated: KIND ARGUMENTS -->`` to ``<!-- end -->``. Each KIND is a function below.
"""

import argparse
import csv
import functools
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import legacy_port
from legacy_port.limits import DESCRIBED
from legacy_port.programs import REGISTRY, get_program
from legacy_port.report import reference
from legacy_port.report.words import breakdown
from legacy_port.resources import GOLDEN
from legacy_port.verification.findings import Section, Table

ROOT = Path(__file__).resolve().parent.parent
BLOCK = re.compile(r"(<!-- generated: (\w+) ?(.*?) -->\n).*?(<!-- end -->)", re.DOTALL)


def markdown(headings: Sequence[str], rows: Iterable[Sequence[str]], align: str) -> str:
    """A table. Columns marked ``r`` are right-aligned."""
    rule = ["--:" if kind == "r" else "---" for kind in align]
    lines = [headings, rule, *([cell.replace("|", "\\|").replace("*", "\\*") for cell in row] for row in rows)]
    return "".join("| " + " | ".join(line) + " |\n" for line in lines)


@functools.cache
def verified(name: str) -> Section:
    """A program's verification."""
    return legacy_port.verify(name).sections[0]


def counts(*names: str, only: Callable[[Table], bool] = bool) -> str:
    """Each table of some programs."""
    rows = []
    for name in names:
        for table in filter(only, verified(name).tables):
            c = table.counts
            label = ": ".join(filter(None, (name * (len(names) > 1), table.name, table.title)))
            rows.append([label, table.evidence, *(f"{n:,}" for n in (c.cells, c.exact, c.explained, c.unexplained))])
            rows[-1].append(breakdown(c))
    return markdown(["table", "evidence", "cells", "exact", "explained", "unexplained", "causes"], rows, "llrrrrl")


def summary() -> str:
    """Each program's counts, for each kind of evidence."""
    rows = []
    for name in REGISTRY:
        for index, (kind, c) in enumerate(verified(name).evidence.items()):
            exact = f"{c.exact:,}" + (f" ({c.fitted} fitted)" if c.fitted else "")
            rows.append(
                [f"`{name}`" * (not index), kind, f"{c.cells:,}", exact, f"{c.explained:,}", f"{c.unexplained:,}"]
            )
    return markdown(["program", "evidence", "cells", "exact", "explained", "unexplained"], rows, "llrrrr")


def layouts(*names: str) -> str:
    """The cards that some programs read and punch, each once."""
    programs = [get_program(name) for name in names]
    cards = dict.fromkeys(card for program in programs for card in (*program.layouts, *program.punches))
    heads = (f"**{card.name} card**, `{card.format}`. {card.note}".strip() for card in cards)
    return "\n".join(f"{head}\n\n{markdown(*reference.layout(card))}" for head, card in zip(heads, cards, strict=True))


def tables(*names: str) -> str:
    """The input tables of some programs, each once."""
    return markdown(*reference.tables(dict.fromkeys(t for name in names for t in get_program(name).tables)))


def variables(name: str) -> str:
    """A program's glossary."""
    return markdown(*reference.variables(get_program(name).variables))


def parameters(name: str) -> str:
    """What ``--set`` can change."""
    return markdown(*reference.parameters(get_program(name)))


def faults(*names: str) -> str:
    """The faults of some programs, each once."""
    listings = [reference.faults(get_program(name)) for name in names]
    return markdown(listings[0].headings, dict.fromkeys(tuple(row) for x in listings for row in x.rows), "lll")


def worksheets(what: str) -> str:
    """The hand method's ``tables``, ``variables`` or ``counts``."""
    from legacy_port.programs.tennessee.worksheets.inputs import TABLES
    from legacy_port.programs.tennessee.worksheets.variables import VARIABLES

    if what == "counts":
        return counts(*(name for name in REGISTRY if name.startswith("tn-")), only=lambda t: t.evidence == "printed")
    return markdown(*(reference.tables(TABLES) if what == "tables" else reference.variables(VARIABLES)))


def limits() -> str:
    """The bounds on input."""
    return markdown(["what", "limit"], ([what, f"{limit:,}"] for what, limit in DESCRIBED.items()), "lr")


def refusals() -> str:
    """What the modern machine refuses and gfortran takes."""
    with (GOLDEN / "machines/format_refusals.csv").open() as file:
        cases = list(csv.DictReader(file))
    rows = []
    for reason, count in Counter(case["reason"] for case in cases).most_common():
        case = next(case for case in cases if case["reason"] == reason)
        rows.append([reason, f"`{case['format']}` `{case['input']}`", str(count)])
    return markdown(["refused", "for example", "inputs"], rows, "llr")


KINDS: dict[str, Callable[..., str]] = {
    kind.__name__: kind
    for kind in (counts, summary, layouts, tables, variables, parameters, faults, worksheets, limits, refusals)
}


def refreshed(text: str) -> str:
    """A page with every block made anew."""
    return BLOCK.sub(lambda found: found[1] + KINDS[found[2]](*found[3].split()) + found[4], text)


def main() -> int:
    """Rewrite the stale pages, or with ``--check`` only name them."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    parser.add_argument("pages", nargs="*", type=Path)
    args = parser.parse_args()
    stale = False
    for page in args.pages or [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]:
        text = page.read_text(encoding="utf-8")
        if (fresh := refreshed(text)) != text:
            stale = True
            print(f"{page.name} {'is stale' if args.check else 'rewritten'}")
            if not args.check:
                page.write_text(fresh, encoding="utf-8")
    return int(stale and args.check)


if __name__ == "__main__":
    sys.exit(main())
