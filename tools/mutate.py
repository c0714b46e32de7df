"""Make small wrong changes to a copy of the package, one at a time, and list those that no test notices.

    python tools/mutate.py --seed 1 --count 100                       # the code that no golden value covers
    python tools/mutate.py legacy_port/cardio/ages.py --keep /tmp/m   # one file, and remember what each test reaches
    python tools/mutate.py --again survivors.txt --tests tests/cardio/test_ages.py   # do new tests catch these?

It needs a system that can fork. docs/testing.md has the method.
"""

import argparse
import compileall
import contextlib
import os
import py_compile
import random
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import _session
import _trials
from _mutations import Mutation, mutations
from _reach import Tests, is_in_function
from _setup import ROOT

COPIED = ["legacy_port", "tests", "cards", "golden", "docs"]
WITHOUT_GOLDEN_VALUES = ["cardio", "explanation", "places", "programs/core", "sweeps", "verification"]
WITHOUT_GOLDEN_VALUES += ["programs/**/checks.py", "programs/**/kernel.py"]
LEFT_OUT = {"jit.py", "cluster.py", "test_jit_cache.py", "test_cluster.py", "test_docs.py"}
"""These need numba's compiler or other processes."""


@contextlib.contextmanager
def applied(mutation: Mutation) -> Iterator[bytes]:
    """Change a file of the copy for a while. It gives the original."""
    path = Path(mutation.path)
    original = path.read_bytes()
    path.write_bytes(mutation.applied_to(original))
    try:
        yield original
    finally:
        path.write_bytes(original)


class Trial:
    """Tries mutants, and prints those that survive."""

    def __init__(self, tests: Tests, budget: float) -> None:
        self._tests = tests
        self._budget = budget
        self._limit = 2 * budget + 10

    def in_functions(self, sample: list[Mutation]) -> list[Mutation]:
        """Try the mutants that can be swapped into a running program, and give those that are caught."""
        files = {test.split("::")[0] for mutation in sample for test in self._tests.reaching(mutation)}
        caught = []

        def try_each(session: _session.Session) -> None:
            trusted = {_trials.CRASH}
            for mutation in sample:
                path = Path(mutation.path)
                chosen = self._tests.to_try(mutation, self._budget)
                while chosen:
                    with applied(mutation) as original:
                        test = session.first_failure(path, original, chosen, self._limit)
                    if not test:
                        break
                    # A failure counts only if the mutation is its cause.
                    if test in trusted or not session.first_failure(path, original, [test], self._limit):
                        trusted.add(test)
                        self._tests.note_catch(mutation, test)
                        caught.append(mutation)
                        break
                    chosen = chosen[chosen.index(test) + 1 :]

        if files:
            _session.with_tests(sorted(files), try_each)
        return caught

    def is_caught_on_import(self, mutation: Mutation) -> bool:
        """Try a mutant of what runs on import, such as a constant, in a package that is imported afresh."""
        chosen = self._tests.to_try(mutation, self._budget)
        with applied(mutation):
            test = _trials.first_failure(chosen, self._limit + 20)
        if not test:
            return False
        self._tests.note_catch(mutation, test)
        return test == _trials.CRASH or not _trials.first_failure([test], self._limit)

    def survivors(self, sample: list[Mutation]) -> Iterator[Mutation]:
        """The mutants that no test catches."""
        in_functions = [mutation for mutation in sample if is_in_function(mutation)]

        def numbers_caught() -> list[int]:
            return [sample.index(mutation) for mutation in self.in_functions(in_functions)]

        caught = _trials.apart(numbers_caught)  # this process must not import the package
        for number, mutation in enumerate(sample):
            if number in caught:
                continue
            if not (self._tests.acts_on_import(mutation) and self.is_caught_on_import(mutation)):
                yield mutation


def copy_checkout(folder: Path) -> None:
    for name in COPIED:
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", folder)
    for name in ("legacy_port", "tests"):  # by hash, since a mutant may have its original's size and time
        compileall.compile_dir(folder / name, quiet=1, invalidation_mode=py_compile.PycInvalidationMode.CHECKED_HASH)


def files_in(patterns: list[str], names: str) -> list[Path]:
    found = [path for pattern in patterns for path in Path().glob(pattern)]
    files = {file for path in found for file in (path, *path.rglob(names)) if file.is_file()}
    return sorted(file for file in files if file.name not in LEFT_OUT)


def among(possible: list[Mutation], listing: str) -> list[Mutation]:
    """The mutations that an earlier run listed. One whose line has moved is known by its text."""
    listed = set(re.findall(r"^(?:survived|unreached) +(.*)", listing, flags=re.MULTILINE))
    moved = {_without_place(line) for line in listed - {str(mutation) for mutation in possible}}
    return [mutation for mutation in possible if str(mutation) in listed or _without_place(str(mutation)) in moved]


def _without_place(line: str) -> str:
    return re.sub(r":\d+:\d+:", "", line, count=1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("paths", nargs="*", default=[f"legacy_port/{name}" for name in WITHOUT_GOLDEN_VALUES])
    add("--seed", type=int, default=1)
    add("--count", type=int, default=100, help="how many mutations to draw")
    add("--budget", type=float, default=20, help="seconds of tests for each")
    add("--tests", nargs="+", default=["tests"], metavar="PATH", help="use only these files or folders of tests")
    add("--again", type=Path, metavar="FILE", help="try the survivors in an earlier run's output, and draw none")
    add("--keep", type=Path, metavar="FOLDER", help="remember here what each test reaches")
    add("--control", action="store_true", help="put each piece back as it was, so that none should be caught")
    asked = parser.parse_args()
    listing = asked.again.read_text() if asked.again else None

    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary).resolve()
        kept = (asked.keep or folder / "reach").resolve()
        copy_checkout(folder)
        os.chdir(folder)
        sources = files_in(asked.paths, "*.py")
        possible = [mutation for file in sources for mutation in mutations(str(file), file.read_bytes())]
        if listing is None:
            drawn = random.Random(asked.seed).sample(range(len(possible)), min(asked.count, len(possible)))
            sample = [possible[number] for number in sorted(drawn)]
        else:
            sample = among(possible, listing)
        if not sample:
            sys.exit("there is nothing to mutate there; give paths such as legacy_port/sweeps")
        if asked.control:
            sample = [mutation._replace(new=mutation.old) for mutation in sample]

        _trials.prepare()
        tests = Tests(files_in(asked.tests, "test_*.py"), kept, {mutation.path for mutation in sample})
        caught = len(sample)
        for mutation in Trial(tests, asked.budget).survivors(sample):
            caught -= 1
            print("survived " if tests.reaching(mutation) else "unreached", mutation, flush=True)
        print(f"{caught} of {len(sample)} caught ({caught / len(sample):.0%}); {len(possible):,} are possible")


if __name__ == "__main__":
    main()
