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

import python_reference

import legacy_port
from legacy_port.cardio.layout import Field, Layout
from legacy_port.limits import DESCRIBED
from legacy_port.programs import REGISTRY, get_program
from legacy_port.report import reference
from legacy_port.report.words import STATEMENT_HEADINGS, statement_rows
from legacy_port.resources import GOLDEN
from legacy_port.verification.contents import contents as report_contents
from legacy_port.verification.findings import CheckedTable, Counts, Section
from legacy_port.verification.subjects import subject_names

ROOT = Path(__file__).resolve().parent.parent
COUNTED = ("cells", "exact", "fitted", "explained", "unexplained")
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


def _figures(counts: Counts) -> list[str]:
    explained = f"{counts.explained:,}"
    if counts.probable:
        explained += f" ({counts.probable} probably)"
    return [f"{counts.cells:,}", f"{counts.exact:,}", f"{counts.fitted:,}", explained, f"{counts.unexplained:,}"]


def summary() -> str:
    """Each subject's counts, for each kind of evidence."""
    rows = []
    for name in subject_names():
        for index, (kind, found) in enumerate(verified(name).evidence.items()):
            rows.append(["" if index else f"`{name}`", kind, *_figures(found)])
    return markdown(["tested", "evidence", *COUNTED], rows, "llrrrrr")


def reports() -> str:
    """One row for each report: its programs against what it prints, and against their listings."""
    by_report: dict[str, list[CheckedTable]] = {}
    for name in REGISTRY:
        by_report.setdefault(verified(name).source, []).extend(verified(name).tables)

    def of(tables: list[CheckedTable], *kinds: str) -> Counts:
        return Counts.of(cell for table in tables if table.evidence in kinds for cell in table.cells)

    def share(found: Counts) -> str:
        return f"{found.exact:,} of {found.cells:,}" if found.cells else "none"

    rows = []
    for report, tables in by_report.items():
        others = [share(of(tables, kind)) for kind in ("prose", "punched", "computed")]
        rows.append([report, *_figures(of(tables, "printed")), *others])
    return markdown(["report", "printed cells", *COUNTED[1:], "prose holds", "punched", "computed"], rows, "lrrrrrrrr")


def prose(*names: str) -> str:
    """The figures in a report's words, each holding or not."""
    tables = [table for name in names for table in verified(name).tables if table.evidence == "prose"]
    return markdown(STATEMENT_HEADINGS, [row for table in tables for row in statement_rows(table.cells)], "llrrl")


def contents(name: str) -> str:
    """Every table, figure and worksheet of a report. Those with the same status and reason share a row."""
    alike: dict[tuple[str, str], list[str]] = {}
    for entry in report_contents(name):
        alike.setdefault((entry.status, entry.reason), []).append(f"{entry.item}: {entry.title}")
    rows = [["<br>".join(items), status, reason] for (status, reason), items in alike.items()]
    return markdown(["in the report", "status", "why"], rows, "lll")


def layouts(*names: str) -> str:
    """The cards that some programs read and punch, each once."""
    programs = [get_program(name) for name in names]
    cards = dict.fromkeys(card for program in programs for card in (*program.layouts, *program.punches))
    return "\n".join(_card(card) for card in cards)


def _card(card: Layout) -> str:
    lines = [f"**{card.name} card**, `{card.format}`. {card.note}".strip(), ""]
    for columns, _, name, meaning, unit in reference.layout(card).rows:
        line = f"- {columns} `{name}`: {meaning}"
        if unit:
            line += f" ({unit})"
        lines.append(line.replace("*", "\\*"))
    return "\n".join(lines) + "\n"


def tables(*names: str) -> str:
    """The input tables of some programs, each once."""
    return markdown(*reference.tables(dict.fromkeys(t for name in names for t in get_program(name).tables)))


def variables(*names: str) -> str:
    """The results of some programs, each once."""
    return _glossary(field for name in names for field in get_program(name).variables)


def numbered(name: str) -> str:
    """A program's results with their numbers, for one whose cards go by them."""
    return markdown(*reference.variables(get_program(name).variables))


def _glossary(fields: Iterable[Field]) -> str:
    rows = dict.fromkeys((field.name, field.meaning, field.unit) for field in fields)
    return markdown(["variable", "meaning", "unit"], rows, "lll")


def faults(*names: str) -> str:
    """The faults of some programs, each once."""
    listings = [reference.faults(get_program(name)) for name in names]
    return markdown(listings[0].headings, dict.fromkeys(tuple(row) for x in listings for row in x.rows), "lll")


def worksheets(what: str) -> str:
    """The hand method's ``tables`` or ``variables``."""
    from legacy_port.programs.tennessee.worksheets.inputs import TABLES
    from legacy_port.programs.tennessee.worksheets.variables import VARIABLES

    if what == "tables":
        return markdown(*reference.tables(TABLES))
    return _glossary(VARIABLES)


def python() -> str:
    """The public functions and classes."""
    return python_reference.reference()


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


def namelists() -> str:
    """Where a namelist is not read as gfortran reads it."""
    with (GOLDEN / "machines/namelist_cases.csv").open() as file:
        cases = list(csv.DictReader(file))
    departures = [case for case in cases if case["reason"]]
    rows = []
    for reason, count in Counter(case["reason"] for case in departures).items():
        case = next(case for case in departures if case["reason"] == reason)
        example = case["input"].strip('"').removeprefix(r"&g\n ").removesuffix(r"\n/\n")
        outcome = "read, with a warning" if case["warning"] else "read"
        rows.append([reason, f"`{example}`", "refused" if case["ours"] == "ERROR" else outcome, str(count)])
    head = f"Of {len(cases)} cases, {len(cases) - len(departures)} give the same values, or an error on both sides."
    return f"{head}\n\n" + markdown(["departure", "for example", "which is", "cases"], rows, "lllr")


KINDS: dict[str, Callable[..., str]] = {
    kind.__name__: kind
    for kind in (
        summary,
        reports,
        prose,
        contents,
        layouts,
        tables,
        variables,
        numbered,
        faults,
        worksheets,
        limits,
        python,
        refusals,
        namelists,
    )
}


def refreshed(text: str) -> str:
    """A page with every block made anew."""

    def anew(block: re.Match[str]) -> str:
        opening, kind, arguments, closing = block.groups()
        return opening + KINDS[kind](*arguments.split()) + closing

    return BLOCK.sub(anew, text)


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
