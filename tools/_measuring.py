"""How the benchmark times a command: as a whole process, from a fresh copy of the project, in turns with another.

Nothing here imports numpy or the package, since a child's peak memory is never less than its parent's.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
_FOLDERS = ("legacy_port", "cards", "golden")


class Cost(NamedTuple):
    """Wall time, and peak resident memory if it was measured."""

    seconds: float
    megabytes: float | None = None


class CommandError(Exception):
    """A measured command ended with a status that was not expected."""


def measure(
    command: Sequence[object], *, stdin: str = os.devnull, status: int = 0, environment: dict[str, str] | None = None
) -> Cost:
    """Run a command, which must end with ``status``. What it prints is thrown away."""
    words = list(map(str, command))
    with Path(stdin).open("rb") as source, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        child = subprocess.Popen(words, stdin=source, stdout=subprocess.DEVNULL, stderr=errors, env=environment)
        _, ending, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(ending)
        if child.returncode != status:
            errors.seek(0)
            said = errors.read().decode(errors="replace")[-1000:]
            raise CommandError(f"{' '.join(words)} ended with status {child.returncode}:\n{said}")
    if sys.platform == "darwin":  # it counts bytes, where Linux counts kilobytes
        return Cost(seconds, usage.ru_maxrss / 2**20)
    return Cost(seconds, usage.ru_maxrss / 2**10)


def in_turns(rounds: int, *works: Callable[[], Cost]) -> list[Cost]:
    """Each work's median time and greatest memory. They take turns, since a shared machine's speed drifts."""
    by_round = [[work() for work in works] for _ in range(rounds)]
    costs = []
    for turns in zip(*by_round, strict=True):
        peaks = [turn.megabytes for turn in turns if turn.megabytes is not None]
        costs.append(Cost(statistics.median(turn.seconds for turn in turns), max(peaks, default=None)))
    return costs


class Copy:
    """The project in a folder of its own, where no bytecode is cached unless that is asked for."""

    def __init__(self, folder: Path, commit: str | None = None) -> None:
        """Copy the working tree into a new folder, or unpack a commit there."""
        self.name = commit or "the working tree"
        self._folder = folder
        folder.mkdir()
        if commit is None:
            for name in _FOLDERS:
                shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            measure(["git", "-C", ROOT, "archive", "--output", folder / "commit.tar", commit, *_FOLDERS])
            measure(["tar", "-xf", folder / "commit.tar", "-C", folder])

    def run(self, *arguments: object, status: int = 0, bytecode: bool = False) -> Cost:
        """One ``legacy-port`` command. With ``bytecode``, Python keeps what it compiles, as after ``pip install``."""
        environment = self._environment()
        if bytecode:
            del environment["PYTHONDONTWRITEBYTECODE"]
            environment["PYTHONPYCACHEPREFIX"] = str(self._folder / "bytecode")
        return measure([sys.executable, "-m", "legacy_port", *arguments], status=status, environment=environment)

    def call(self, statement: str, times: int, setup: str = "") -> Cost:
        """The time of one Python statement, within a process that has made it once already."""
        script = (
            f"import legacy_port, timeit\n{setup}\n{statement}\n"
            f"seconds = timeit.timeit({statement!r}, 'import gc; gc.enable()', number={times}, globals=globals())\n"
            f"open('seconds.txt', 'w').write(str(seconds / {times}))"
        )
        measure([sys.executable, "-c", script], environment=self._environment())
        return Cost(float(Path("seconds.txt").read_text()))

    def _environment(self) -> dict[str, str]:
        return {**os.environ, "PYTHONPATH": str(self._folder), "PYTHONDONTWRITEBYTECODE": "1"}
