"""Measure speed and memory, as ratios within one run: python tools/benchmark.py [--peer EXE] [--tennessee DIR]

Every figure but a prepared model's is for a whole process, with numba's cache warm.
It needs a Unix, for the memory figures.
"""

import argparse
import os
import platform
import re
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import workloads

import legacy_port
from legacy_port.programs import REGISTRY
from legacy_port.resources import CARDS
from legacy_port.sweeps.workers import cores

PORT = [sys.executable, "-m", "legacy_port"]
VARY = ["--vary", "P1=uniform:0:.06", "E1=uniform:0:1", "N16=normal:.81:.1", "DDL=scale:triangular:.5:1:1.5"]


class Cost(NamedTuple):
    """Wall time, and peak resident memory."""

    seconds: float
    megabytes: float


def measure(command: Sequence[object], stdin: str | Path = os.devnull) -> Cost:
    """Run a command, which must succeed."""
    with Path(stdin).open("rb") as source, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        child = subprocess.Popen(list(map(str, command)), stdin=source, stdout=subprocess.DEVNULL, stderr=errors)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = status
        if status:
            errors.seek(0)
            sys.exit(f"{command} failed:\n{errors.read().decode()[-2000:]}")
    return Cost(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def in_turns(command: Sequence[object], baseline: Callable[[], float], rounds: int) -> tuple[Cost, float]:
    """The median times of a command and its baseline. They take turns, since a shared machine's speed drifts."""
    costs, baselines = zip(*((measure(command), baseline()) for _ in range(rounds)), strict=True)
    times, peaks = zip(*costs, strict=True)
    return Cost(statistics.median(times), max(peaks)), statistics.median(baselines)


def saved(name: str, cards: Iterable[str]) -> str:
    """Write a deck into the working folder."""
    Path(name).write_text("".join(card + "\n" for card in cards))
    return name


def replay() -> None:
    """One SCIMP run from a cold process."""
    ours, numpy = in_turns([*PORT, "run", "scimp"], lambda: measure([sys.executable, "-c", "import numpy"]).seconds, 11)
    ratio = ours.seconds / numpy
    print(f"replay: {ours.seconds:.3f} s, {ratio:.1f} times 'import numpy' ({numpy:.3f} s); target 5 or less")


def peer_run(peer: Path) -> float:
    """The seconds that the restored SCIMP listing takes for one run, by its own clock."""
    menu, deck = "L\nT,20000\nQ\n", CARDS / "scimp/nome.deck"
    said = subprocess.run([peer, deck], input=menu, capture_output=True, text=True).stdout
    return float(re.findall(r"YEAR RUN *([\d.]+)", said)[0]) / 1e6


def prepared(peer: Path | None) -> None:
    """One call of a prepared SCIMP, in this process, against the restored listing or else ``legacy_port.run``."""
    model = legacy_port.prepare("scimp", vary=["E1", "P7"])
    calls, baselines = [], []
    for _ in range(5):  # the median leaves out the first round, which loads the kernel
        calls.append(timeit.timeit(lambda: model([0.3, 0.4]), number=20_000) / 20_000)
        if peer:
            baselines.append(peer_run(peer))
        else:
            baselines.append(timeit.timeit(lambda: legacy_port.run("scimp"), number=10) / 10)
    ours, baseline = statistics.median(calls), statistics.median(baselines)
    against = "the peer; target under 1" if peer else "legacy_port.run"
    print(f"prepare: {ours * 1e6:.0f} us a call, {ours / baseline:.2g} times the {baseline * 1e6:,.0f} us of {against}")


def sweep(peer: Path | None, runs: int) -> None:
    """A SCIMP sweep against the restored listing, or else against the plain kernel."""
    command = [*PORT, "sweep", "scimp", *VARY, "--csv", "quantiles.csv", "--runs"]
    measure([*command, 100])

    def baseline() -> float:
        if peer:
            return peer_run(peer)
        few, many = (measure([*command, n, "--no-jit", "--threads", 1]).seconds for n in (1, 101))
        return (many - few) / 100

    ours, each = in_turns([*command, runs], baseline, 5)
    print(
        f"sweep: {runs:,} runs in {ours.seconds:.1f} s and {ours.megabytes:.0f} MB, {each * runs / ours.seconds:,.1f} "
        f"times the rate of {'the peer' if peer else 'the plain kernel'} ({each * 1e6:,.0f} us a run)"
        + ("; target 8 or more, under 1 GB" if peer else "")
    )


def tennessee_job(counties: int) -> list[object]:
    """The command for a whole job on so many synthetic counties."""
    command: list[object] = [*PORT, "job", "tennessee"]
    for flag, name, header in (
        ("--employment", "employment", 0),
        ("--population", "population_1970", 10),
        ("--industry", "industry_combination", 0),
    ):
        command += [flag, saved(f"{name}{counties}.deck", workloads.tennessee(name, header, counties))]
    return command


def tennessee(peers: Path | None) -> None:
    """All nine programs on 95 counties."""
    job = [*tennessee_job(95), "--out"]
    ours, modern = in_turns([*job, "1620"], lambda: measure([*job, "modern", "--machine", "modern"]).seconds, 5)
    print(f"tennessee: 95 counties in {ours.seconds:.2f} s on the 1620, {modern:.2f} s on the modern machine")
    if peers:
        steps = [([peers / n.replace("-", "_")], f"modern/{n}.deck") for n in REGISTRY if n.startswith("tn-")]
        ours, theirs = in_turns([*job, "1620"], lambda: sum(measure(*step).seconds for step in steps), 9)
        print(f"  {ours.seconds:.2f} s is {ours.seconds / theirs:.1f} times the nine peers ({theirs:.3f} s); target 30")


def scaling() -> None:
    """Each kind of work at one size and at ten times that. Start-up is in both figures."""

    def berkeley(areas: int) -> list[object]:
        return [*PORT, "run", "lbl-migration", saved("areas.deck", workloads.berkeley(areas))]

    def convert(cards: int) -> list[object]:
        deck = saved("long.deck", (workloads.scimp(20) * (cards // 200))[:cards])
        return [*PORT, "deck", "convert", deck, "long.h80"]

    for what, size, command in (
        ("lbl-migration, areas", 310, berkeley),
        ("scimp, years", 20, lambda n: [*PORT, "run", "scimp", saved("years.deck", workloads.scimp(n)), "--csv", "-"]),
        ("task9aa, cycles", 30, lambda n: [*PORT, "run", "task9aa", "--set", f"TL={n}", "--csv", "-"]),
        ("tennessee job, counties", 9, lambda n: [*tennessee_job(n), "--out", "job"]),
        ("deck convert, cards", 10_000, convert),
        ("sweep, runs", 100_000, lambda n: [*PORT, "sweep", "scimp", *VARY, "--runs", n]),
    ):
        small, large = (measure(command(n)) for n in (size, 10 * size))
        print(
            f"{what}: {size:,} in {small.seconds:.2f} s and {small.megabytes:.0f} MB; "
            f"{10 * size:,} in {large.seconds:.2f} s and {large.megabytes:.0f} MB"
        )


def main() -> None:
    """Run the chosen parts in a temporary folder."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", type=os.path.abspath, metavar="EXE", help="the restored SCIMP listing, compiled")
    parser.add_argument("--tennessee", type=os.path.abspath, metavar="DIR", help="holds tn_employment and the rest")
    parser.add_argument("--runs", type=int, default=1_000_000)
    parser.add_argument("--only", choices=("replay", "sweep", "prepare", "tennessee", "scaling"))
    args = parser.parse_args()
    parts = {
        "replay": replay,
        "sweep": lambda: sweep(args.peer and Path(args.peer), args.runs),
        "prepare": lambda: prepared(args.peer and Path(args.peer)),
        "tennessee": lambda: tennessee(args.tennessee and Path(args.tennessee)),
        "scaling": scaling,
    }
    print(f"{platform.machine()}, {cores()} cores, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name, part in parts.items():
            if args.only in (None, name):
                part()


if __name__ == "__main__":
    main()
