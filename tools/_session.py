"""Trying many mutants on tests that are collected once. A fork takes each mutant's code in place of the original's.

That is ten times quicker than importing the package again, but it cannot change what an import has already done.
"""

import functools
import gc
import linecache
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from types import CodeType, FunctionType

import _trials
import pytest
from _pytest.runner import runtestprotocol


class Session:
    """The collected tests, and the functions of the package that they have loaded."""

    def __init__(self, items: list[pytest.Item]) -> None:
        self._items = {item.nodeid: item for item in items}
        self._functions: dict[str, list[FunctionType]] = defaultdict(list)
        for thing in gc.get_objects():
            if isinstance(thing, FunctionType):
                self._functions[thing.__code__.co_filename].append(thing)
            elif isinstance(thing, functools._lru_cache_wrapper) and thing.__module__.startswith("legacy_port"):
                thing.cache_clear()  # or a mutant would be hidden behind what the original had made
        gc.freeze()

    def first_failure(self, path: Path, original: bytes, tests: list[str], seconds: float) -> str:
        """The first test to fail on the source that is now at ``path``, "" if none does, or ``CRASH``."""

        def trial() -> str:
            self._swap_code(path, original)
            items = [self._items[test] for test in tests if test in self._items]
            for item, following in zip(items, [*items[1:], None], strict=False):
                if any(report.failed for report in runtestprotocol(item, log=False, nextitem=following)):
                    return item.nodeid
            return ""

        failed: str | None = _trials.forked(trial, seconds)
        return _trials.CRASH if failed is None else failed

    def _swap_code(self, path: Path, original: bytes) -> None:
        name = str(path.resolve())
        linecache.clearcache()
        old = _functions_of(compile(original, name, "exec"))
        new = _functions_of(compile(path.read_bytes(), name, "exec"))
        changed = {(code.co_qualname, code.co_firstlineno): code for code in set(new) - set(old)}
        for function in self._functions[name]:
            code = changed.get((function.__code__.co_qualname, function.__code__.co_firstlineno))
            if code and code.co_freevars == function.__code__.co_freevars:
                function.__code__ = code


def _functions_of(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _functions_of(constant)


def with_tests(files: list[str], work: Callable[[Session], None]) -> None:
    """Collect some files of tests, and do some work with them in place of running them."""

    class Plugin:
        @pytest.hookimpl(tryfirst=True)
        def pytest_runtestloop(self, session: pytest.Session) -> bool:
            if session.testsfailed:
                raise pytest.UsageError("some tests cannot be collected")
            work(Session(session.items))
            return True

    if pytest.main([*_trials.OPTIONS, "-qq", *files], plugins=[Plugin()]) != pytest.ExitCode.OK:
        raise SystemExit(1)
