"""Which tests run each line of the package, and which of them to try first on a mutant."""

import ast
import difflib
import functools
import pickle
from collections import Counter, defaultdict
from pathlib import Path

import _trials
from _mutations import Mutation

OVERHEAD = 0.005
"""Seconds that pytest takes over any test."""


class Tests:
    """Which tests reach each line of the package, and how long they take."""

    def __init__(self, files: list[Path], kept: Path, sources: set[str]) -> None:
        """Trace some files of tests, or read their traces in ``kept``. Only the lines of ``sources`` are of use."""
        self._seconds: dict[str, float] = {}
        self._reaching: dict[str, dict[int, set[str]]] = defaultdict(lambda: defaultdict(set))
        self._have_caught: dict[str, set[str]] = defaultdict(set)
        for file in files:
            reach, sources_then = _trace(file, kept / file)
            self._seconds.update(reach["seconds"])
            for path in sources & reach["tests"].keys():
                for then, now in _moves(sources_then[path], path):
                    self._reaching[path][now].update(reach["tests"][path].get(str(then), []))

    def note_catch(self, mutation: Mutation, test: str) -> None:
        """A test that catches one mutant is likely to catch its neighbours."""
        self._have_caught[mutation.path].add(test)
        self._have_caught[_function(mutation)].add(test)

    def acts_on_import(self, mutation: Mutation) -> bool:
        """Whether the changed code runs before any test does."""
        return not is_in_function(mutation) or _trials.IMPORT in self._on_lines(mutation)

    def reaching(self, mutation: Mutation) -> set[str]:
        """The tests that run the changed code. If only an import runs it, all that use its file."""
        tests = self._on_lines(mutation) - {_trials.IMPORT}
        if not tests and self.acts_on_import(mutation):
            tests = set().union(*self._reaching[mutation.path].values()) - {_trials.IMPORT}
        return tests

    def to_try(self, mutation: Mutation, budget: float) -> list[str]:
        """As many of the tests that reach a mutation as can run in ``budget`` seconds, the likeliest first."""
        source = Path(mutation.path)
        caught_nearby = self._have_caught[_function(mutation)]
        cases: Counter[str] = Counter()
        costs = {}
        for test in sorted(self.reaching(mutation), key=lambda test: (self._seconds[test], test)):
            function = test.split("[")[0]
            cases[function] += 1
            cost = (self._seconds[test] + OVERHEAD) * cases[function] ** 0.5  # one more case says less
            if test.split("::")[0].split("/")[-2] in source.parts:  # as tests/cardio is
                cost /= 10
            if test in self._have_caught[mutation.path]:
                cost /= 5
            if test in caught_nearby:
                cost /= 10
            costs[test] = cost

        chosen = []
        for test in sorted(costs, key=costs.__getitem__):
            if self._seconds[test] + OVERHEAD <= budget:
                budget -= self._seconds[test] + OVERHEAD
                chosen.append(test)
        return chosen

    def _on_lines(self, mutation: Mutation) -> set[str]:
        reaching = self._reaching[mutation.path]
        return {test for line in _lines_that_use(mutation) for test in reaching.get(line, ())}


def _trace(test_file: Path, kept: Path) -> tuple[_trials.Reach, dict[str, str]]:
    """What a file's tests reach, and the sources as they then stood. It is traced again only when it changes."""
    text = test_file.read_text()
    if kept.exists():
        text_then, reach, sources = pickle.loads(kept.read_bytes())
        if text_then == text:
            return reach, sources
    print(f"tracing {test_file}", flush=True)
    reach = _trials.reach(str(test_file))
    sources = {path: Path(path).read_text() for path in reach["tests"]}
    kept.parent.mkdir(parents=True, exist_ok=True)
    unfinished = kept.with_suffix(f".{Path.cwd().name}")  # another run may be reading the same folder
    unfinished.write_bytes(pickle.dumps((text, reach, sources)))
    unfinished.replace(kept)
    return reach, sources


@functools.cache
def _moves(source: str, path: str) -> list[tuple[int, int]]:
    """The number of each line in an earlier ``source``, and its number in the file today."""
    moves = []
    changes = difflib.SequenceMatcher(None, source.split("\n"), Path(path).read_text().split("\n")).get_opcodes()
    for change, start, end, new_start, new_end in changes:
        if change == "equal":
            moves += [(start + n, new_start + n) for n in range(1, end - start + 1)]
        else:
            moves += [(a + 1, b + 1) for a in range(start - 1, end) for b in range(new_start, new_end)]
    return moves


@functools.cache
def _statements(path: str) -> list[ast.stmt]:
    return [node for node in ast.walk(ast.parse(Path(path).read_bytes())) if isinstance(node, ast.stmt)]


def _holders(mutation: Mutation) -> list[ast.stmt]:
    """The statements that a mutation is in, from the outermost."""
    return [node for node in _statements(mutation.path) if mutation.old.lineno in _span(node)]


def _span(node: ast.stmt | ast.expr) -> range:
    return range(node.lineno, (node.end_lineno or node.lineno) + 1)


def _function(mutation: Mutation) -> str:
    """A name for the function or class that a mutation is in."""
    names = [node.name for node in _holders(mutation) if isinstance(node, ast.FunctionDef | ast.ClassDef)]
    return f"{mutation.path}:{'.'.join(names)}"


def is_in_function(mutation: Mutation) -> bool:
    """Whether a mutation is in the body of a function, and not a constant or a default."""
    return any(isinstance(node, ast.FunctionDef) for node in _holders(mutation)[:-1])


def _lines_that_use(mutation: Mutation) -> list[int]:
    """The mutation's own lines. For a constant, those that name it; for a default, its function's."""
    statement = _holders(mutation)[-1]
    if isinstance(statement, ast.FunctionDef):
        return list(_span(statement))
    if isinstance(statement, ast.Assign) and not is_in_function(mutation):
        name = ast.unparse(statement.targets[0])
        lines = Path(mutation.path).read_text().split("\n")
        return [number for number, line in enumerate(lines, 1) if name in line]
    return [statement.lineno, *_span(mutation.old)]
