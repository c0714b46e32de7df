"""Measure speed and memory, and print the rows of docs/performance.md: python tools/benchmark.py [NAME...]

It needs a Unix, for the memory figures. measurements.py says what each name measures.
"""

import argparse
import contextlib
import os
import platform
import re
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from _measuring import ROOT, CommandError, Copy, Cost
from measurements import MEASUREMENTS, Bench, Growth, Ratio

PAGE = ROOT / "docs/performance.md"


def time_text(cost: Cost) -> str:
    """A time to three figures, and the memory if it was measured."""
    if cost.seconds < 0.001:
        text = f"{cost.seconds * 1e6:.3g} µs"
    elif cost.seconds < 0.1:
        text = f"{cost.seconds * 1e3:.3g} ms"
    else:
        text = f"{cost.seconds:.3g} s"
    if cost.megabytes is not None:
        text += f", {cost.megabytes:,.0f} MB"
    return text


def table_row(row: Ratio | Growth) -> str:
    """A measurement as a line of its table. The first two cells tell it from any other."""
    if isinstance(row, Growth):
        growth = f"{row.large.seconds / row.small.seconds:.1f}"
        cells = [row.work, f"{row.size:,}", time_text(row.small), time_text(row.large), growth]
    elif row.baseline is None:
        cells = [row.work, "", time_text(row.cost), "", "", row.target]
    else:
        ratio = f"{row.cost.seconds / row.baseline.seconds:.2f}"
        cells = [row.work, row.against, time_text(row.cost), time_text(row.baseline), ratio, row.target]
    return f"| {' | '.join(cells)} |"


def with_row(page: str, row: Ratio | Growth) -> str:
    """The page, with a row in place of its earlier measurement, or else at the end of its table."""
    line = table_row(row)
    _, work, against, *_ = line.split("|")
    name = f"|{work}|{against}|"
    lines = page.splitlines()
    for at, earlier in enumerate(lines):
        if earlier.startswith(name):
            lines[at] = line
            break
    else:
        mark = lines.index(f"<!-- measured: {type(row).__name__.lower()} -->")
        lines.insert(lines.index("", mark), line)
    return "\n".join(lines) + "\n"


def machine() -> str:
    """What the figures are measured on."""
    processor = platform.machine()
    with contextlib.suppress(OSError, IndexError):
        processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    libraries = f"Python {platform.python_version()}, numpy {version('numpy')} and numba {version('numba')}"
    return f"Measured on {os.cpu_count()} cores ({processor}), with {libraries}."


def record(row: Ratio | Growth) -> None:
    """Write a row into the page, with the machine that measured it."""
    page = with_row(PAGE.read_text(encoding="utf-8"), row)
    PAGE.write_text(re.sub(r"^Measured on .*", lambda _: machine(), page, flags=re.MULTILINE), encoding="utf-8")


def full_path(text: str) -> Path:
    """A path that still holds in the benchmark's own working folder."""
    if not Path(text).exists():
        raise argparse.ArgumentTypeError(f"there is no {text}")
    return Path(text).resolve()


def main() -> int:
    """Make the chosen measurements in a temporary folder. One that fails does not stop the others."""
    known = {measurement.__name__: measurement for measurement in MEASUREMENTS}
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help=f"any of {', '.join(known)} (default: all)")
    add("--against", metavar="COMMIT", help="an older commit to take turns with")
    add("--peer", type=full_path, metavar="EXE", help="the restored SCIMP listing, compiled")
    add("--tennessee", type=full_path, metavar="DIR", help="holds tn_employment and the other eight, compiled")
    add("--write", action="store_true", help="put the rows into docs/performance.md")
    args = parser.parse_args()
    if unknown := [name for name in args.names if name not in known]:
        parser.error(f"there is no measurement {unknown[0]!r}; choose from {', '.join(known)}")

    print(machine())
    status = 0
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        older = None
        if args.against:
            try:
                older = Copy(Path(folder, "older"), args.against)
            except CommandError as error:
                parser.error(str(error))
        bench = Bench(Copy(Path(folder, "now")), older, args.peer, args.tennessee)
        for name in dict.fromkeys(args.names or known):
            try:
                for row in known[name](bench):
                    print(table_row(row), flush=True)
                    if args.write:
                        record(row)
            except CommandError as error:
                print(f"{name} failed: {error}", file=sys.stderr)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
