"""Make small wrong changes to a copy of the package, one at a time, and list those that no test notices.

    python tools/mutate.py --seed 1 --count 100                       # the code that no golden value covers
    python tools/mutate.py legacy_port/cardio/ages.py --keep /tmp/m   # one file, and remember what each test reaches

It needs a system that can fork. docs/testing.md has the method.
"""

import argparse
import ast
import compileall
import difflib
import os
import pickle
import py_compile
import random
import shutil
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

import _trials
from _mutations import Mutation, mutations
from _setup import ROOT

COPIED = ["legacy_port", "tests", "cards", "golden", "docs"]
WITHOUT_GOLDEN_VALUES = ["cardio", "explanation", "places", "programs/core", "sweeps", "verification"]
WITHOUT_GOLDEN_VALUES += ["programs/**/checks.py", "programs/**/kernel.py"]
LEFT_OUT = {"jit.py", "cluster.py", "test_jit_cache.py", "test_cluster.py", "test_docs.py"}
"""These need numba's compiler or other processes."""


class Tests:
    """Which tests reach each line of the package, and how long they take."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = {}
        self.reaching: dict[str, dict[int, set[str]]] = defaultdict(lambda: defaultdict(set))
        self.have_caught: dict[str, set[str]] = defaultdict(set)
        for path in sorted(Path("tests").rglob("test_*.py")):
            if path.name not in LEFT_OUT:
                self._add(path)

    def _add(self, test_file: Path) -> None:
        """A file of tests is traced again only when it changes. Lines that have moved since then are followed."""
        kept = Path("reach", test_file)
        if not kept.exists() or pickle.loads(kept.read_bytes())[0] != test_file.read_text():
            print(f"tracing {test_file}", flush=True)
            reach = _trials.reach(str(test_file))
            sources = {path: Path(path).read_text() for path in reach["tests"]}
            kept.parent.mkdir(parents=True, exist_ok=True)
            kept.write_bytes(pickle.dumps((test_file.read_text(), reach, sources)))
        _, reach, sources = pickle.loads(kept.read_bytes())
        self.seconds.update(reach["seconds"])
        for path, lines in reach["tests"].items():
            for then, now in _moves(sources[path], Path(path)):
                self.reaching[path][now].update(lines.get(str(then), []))

    def for_mutation(self, mutation: Mutation, budget: float) -> list[str]:
        """As many of the tests that reach a mutation as can run in ``budget`` seconds, the likeliest first."""
        reaching = self.reaching[mutation.path]
        tests = {test for line in _lines_that_use(mutation) for test in reaching.get(line, ())}
        if not tests and _is_run_on_import(mutation):
            tests = set().union(*reaching.values())

        def cost(test: str) -> tuple[float, str]:
            seconds = self.seconds[test] + 0.01
            if Path(test.split("::")[0]).parent.name in Path(mutation.path).parts:  # as tests/cardio is
                seconds /= 5
            if test in self.have_caught[mutation.path]:
                seconds /= 5
            return seconds, test

        by_file: dict[str, list[str]] = defaultdict(list)
        for test in sorted(tests, key=cost):
            budget -= self.seconds[test] + 0.01
            if budget < 0:
                break
            by_file[test.split("::")[0]].append(test)
        return [test for group in by_file.values() for test in group]


_MOVES: dict[str, list[tuple[int, int]]] = {}


def _moves(source: str, path: Path) -> list[tuple[int, int]]:
    """The number of each line in an earlier ``source``, and its number in the file today."""
    if source not in _MOVES:
        today = path.read_text() if path.exists() else ""
        _MOVES[source] = []
        changes = difflib.SequenceMatcher(None, source.split("\n"), today.split("\n")).get_opcodes()
        for change, start, end, new_start, new_end in changes:
            if change == "equal":
                _MOVES[source] += [(start + n, new_start + n) for n in range(1, end - start + 1)]
            else:
                _MOVES[source] += [(a + 1, b + 1) for a in range(start - 1, end) for b in range(new_start, new_end)]
    return _MOVES[source]


def _holders(mutation: Mutation) -> list[ast.stmt]:
    """The statements that a mutation is in, from the outermost."""
    statements = [node for node in ast.walk(ast.parse(Path(mutation.path).read_bytes())) if isinstance(node, ast.stmt)]
    return [node for node in statements if mutation.old.lineno in _span(node)]


def _span(node: ast.stmt | ast.expr) -> range:
    return range(node.lineno, (node.end_lineno or node.lineno) + 1)


def _is_run_on_import(mutation: Mutation) -> bool:
    return not any(isinstance(node, ast.FunctionDef) for node in _holders(mutation)[:-1])


def _lines_that_use(mutation: Mutation) -> list[int]:
    """The mutation's own lines. For a constant, those that name it; for a default, its function's."""
    statement = _holders(mutation)[-1]
    if isinstance(statement, ast.FunctionDef):
        return list(_span(statement))
    if isinstance(statement, ast.Assign) and _is_run_on_import(mutation):
        name = ast.unparse(statement.targets[0])
        lines = Path(mutation.path).read_text().split("\n")
        return [number for number, line in enumerate(lines, 1) if name in line]
    return [statement.lineno, *_span(mutation.old)]


def catcher(mutation: Mutation, tests: list[str], seconds: float) -> str:
    """The first test that fails on a mutant, ``CRASH`` if the tests do not end, or "" if it survives."""
    path = Path(mutation.path)
    source = path.read_bytes()
    path.write_bytes(mutation.applied_to(source))
    try:
        return _trials.first_failure(tests, seconds)
    finally:
        path.write_bytes(source)


def try_each(sample: list[Mutation], budget: float) -> int:
    """Print the mutants that survive, and give the number that are caught."""
    tests = Tests()
    catches: Counter[str] = Counter()
    for number, mutation in enumerate(sample, 1):
        chosen = tests.for_mutation(mutation, budget)
        if not chosen:
            print(f"{number:4} unreached {mutation}", flush=True)
        elif test := catcher(mutation, chosen, seconds=2 * budget + 10):
            catches[test] += 1
            tests.have_caught[mutation.path].add(test)
        else:
            print(f"{number:4} survived  {mutation}", flush=True)

    # A failure counts only if the mutation is its cause.
    while failed := _trials.first_failure(sorted(set(catches) - {_trials.CRASH}), seconds=600):
        if failed == _trials.CRASH or failed not in catches:
            sys.exit(f"the tests fail with no mutation: {failed}")
        print(f"{failed} fails with no mutation too, so its {catches.pop(failed)} catches do not count")
    return catches.total()


def copy_checkout(folder: Path) -> None:
    for name in COPIED:
        shutil.rmtree(folder / name, ignore_errors=True)
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", folder)
    for name in ("legacy_port", "tests"):  # by hash, since a mutant may have its original's size and time
        compileall.compile_dir(folder / name, quiet=1, invalidation_mode=py_compile.PycInvalidationMode.CHECKED_HASH)


def every_mutation(patterns: list[str]) -> list[Mutation]:
    found = [path for pattern in patterns for path in Path().glob(pattern)]
    files = {file for path in found for file in (path, *path.rglob("*.py")) if file.is_file()}
    chosen = sorted(file for file in files if file.name not in LEFT_OUT)
    return [mutation for file in chosen for mutation in mutations(str(file), file.read_bytes())]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="*", default=[f"legacy_port/{name}" for name in WITHOUT_GOLDEN_VALUES])
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=100, help="how many mutations to draw")
    parser.add_argument("--budget", type=float, default=20, help="seconds of tests for each")
    parser.add_argument("--keep", type=Path, help="a folder for the copy, which remembers what each test reaches")
    asked = parser.parse_args()

    with tempfile.TemporaryDirectory() as temporary:
        folder = (asked.keep or Path(temporary)).resolve() / "mutants"
        copy_checkout(folder)
        os.chdir(folder)
        possible = every_mutation(asked.paths)
        if not possible:
            parser.error("there is nothing to mutate there; give paths such as legacy_port/sweeps")
        sample = random.Random(asked.seed).sample(possible, min(asked.count, len(possible)))
        _trials.prepare()
        caught = try_each(sample, asked.budget)
        print(f"{caught} of {len(sample)} caught ({caught / len(sample):.0%}); {len(possible):,} are possible")


if __name__ == "__main__":
    main()
