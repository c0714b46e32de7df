"""Running tests in a forked process, in the current folder: to see which lines they reach, or whether one fails.

Kernels run plain, and a test that starts another program is skipped. Both are to save time.
"""

import contextlib
import functools
import gc
import importlib
import itertools
import multiprocessing
import os
import resource
import signal
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Generator
from pathlib import Path
from typing import Any, TypedDict

import coverage
import pytest

LIBRARIES = ["numpy", "numba", "pandas", "xarray", "openpyxl", "hypothesis.strategies", "jinja2", "rich.table"]
LIBRARIES += ["matplotlib.figure", "scipy.optimize", "fortranformat", "pytest_regressions.plugin", "yaml"]
OPTIONS = ["-p", "pytest_regressions.plugin", "-p", "pytest_datadir.plugin", "-p", "no:cacheprovider"]
OPTIONS += ["--assert=plain", "--tb=no", "--basetemp=scratch/tests"]
SLOWEST_TEST = 12.0
SLOWEST_FUNCTION = 20.0
"""Seconds of processor time for one test, and for all the cases of one function. What takes longer is not used."""
MOST_FILES = 12
"""Files of tests that are collected afresh for one mutant."""
MOST_MEMORY = 6 * 2**30
IMPORT = ""
CRASH = "they crashed, or were not done in time"


class Reach(TypedDict):
    """What the tests of one file run."""

    seconds: dict[str, float]
    """For each test that passes, with the time that its fixtures take."""
    tests: dict[str, dict[str, list[str]]]
    """For each source file and line number, the tests that run the line, and ``IMPORT`` if it runs before any does."""


def prepare() -> None:
    """Import the libraries once, so that no fork has to. The package itself is left for each fork to import."""
    Path("scratch").mkdir(exist_ok=True)
    os.environ.update(NUMBA_DISABLE_JIT="1", OPENBLAS_NUM_THREADS="1", PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
    tempfile.tempdir = str(Path("scratch").resolve())
    sys.path.insert(0, str(Path.cwd()))
    for library in LIBRARIES:
        importlib.import_module(library)
    gc.freeze()  # or each fork would copy them all, in looking for garbage


def reach(test_file: str) -> Reach:
    """Run a file of tests, and see which lines each one reaches."""
    found: Reach | None = forked(functools.partial(_reach, test_file), seconds=600)
    if found is None:
        print(f"{test_file} crashed or ran out of time, and is not used")
        return Reach(seconds={}, tests={})
    return found


def first_failure(tests: list[str], seconds: float) -> str:
    """The first of the tests to fail, "" if none does, or ``CRASH``."""
    failed: str | None = forked(functools.partial(_first_failure, tests), seconds)
    return CRASH if failed is None else failed


def apart(work: Callable[[], object]) -> Any:
    """What some work returns in a process of its own, with no limit of time."""
    ours, theirs = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(target=lambda: theirs.send(work()))
    child.start()
    theirs.close()
    try:
        return ours.recv()
    except EOFError:
        sys.exit("the trial of mutants broke off")
    finally:
        child.join()


def forked(work: Callable[[], object], seconds: float) -> Any:
    """What some work returns in a confined process of its own, or None if it crashes or runs out of time."""
    ours, theirs = multiprocessing.Pipe(duplex=False)
    child = os.fork()
    if not child:
        try:
            _confine(seconds)
            theirs.send(work())
        finally:
            os._exit(0)
    theirs.close()
    try:
        with ours, contextlib.suppress(EOFError):
            if ours.poll(20 * seconds):  # a test that waits for ever uses no processor time
                return ours.recv()
        return None
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)


def _confine(seconds: float) -> None:
    """Limit this process, and keep it from changing files outside the copy, as a mutant of files.py might."""
    resource.setrlimit(resource.RLIMIT_CPU, (int(seconds) + 1, int(seconds) + 1))
    resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    for stream in (0, 1, 2):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    sys.dont_write_bytecode = True
    home = Path.cwd()

    def check(event: str, arguments: tuple[Any, ...]) -> None:
        paths: tuple[Any, ...] = ()
        creates_a_file = event == "open" and arguments[2] & os.O_CREAT and not str(arguments[0]).startswith("/dev/")
        if event in ("subprocess.Popen", "socket.connect", "socket.bind"):
            pytest.skip("needs another program")
        elif event == "os.rename":
            paths = arguments[:2]
        elif event in ("os.remove", "os.rmdir", "os.chmod") or creates_a_file:
            paths = arguments[:1]
        for path in paths:
            if not isinstance(path, int) and not Path(os.fsdecode(path)).parent.resolve().is_relative_to(home):
                raise PermissionError(f"{path} is outside the copy")

    sys.addaudithook(check)


class _Watcher:
    """A pytest plugin that notes failures."""

    def __init__(self) -> None:
        self.failed: list[str] = []

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.failed:
            self.failed.append(report.nodeid)


def _first_failure(tests: list[str]) -> str:
    by_file = defaultdict(list)
    for test in tests:
        by_file[test.split("::")[0]].append(test)
    for test_file, group in itertools.islice(by_file.items(), MOST_FILES):
        watcher = _Watcher()
        status = pytest.main([*OPTIONS, "-x", *group], plugins=[watcher])
        if status != pytest.ExitCode.OK:
            return watcher.failed[0] if watcher.failed else test_file  # the file could not be imported
    return ""


class _Tracer:
    """A pytest plugin that times each test, stops a slow one, and tells coverage which is running."""

    def __init__(self, tracing: coverage.Coverage) -> None:
        self.tracing = tracing
        self.seconds: dict[str, float] = {}
        self.spent: dict[str, float] = defaultdict(float)
        self.fixtures: dict[str, list[str]] = {}
        """The tests that use each fixture, since a shared one runs only for the first of them."""
        self.fixture_seconds: dict[str, float] = defaultdict(float)

    def pytest_runtest_setup(self, item: pytest.Function) -> None:
        if self.spent[item.originalname] > SLOWEST_FUNCTION:
            pytest.skip("too slow")

    @pytest.hookimpl(wrapper=True)
    def pytest_fixture_setup(self, fixturedef: Any) -> Generator[None, object, object]:
        self.tracing.switch_context(fixturedef.argname)
        start = time.process_time()
        try:
            return (yield)
        finally:
            self.fixture_seconds[fixturedef.argname] = time.process_time() - start

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self, item: pytest.Function) -> Generator[None, None, None]:
        self.tracing.switch_context(item.nodeid)
        start = time.process_time()
        signal.signal(signal.SIGPROF, lambda *_: pytest.skip("too slow"))
        signal.setitimer(signal.ITIMER_PROF, SLOWEST_TEST)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
            self.spent[item.originalname] += time.process_time() - start
        self.seconds[item.nodeid] = time.process_time() - start
        for fixture in item.fixturenames:
            self.seconds[item.nodeid] += self.fixture_seconds[fixture]
            self.fixtures.setdefault(fixture, []).append(item.nodeid)


def _reach(test_file: str) -> Reach:
    home = Path.cwd()
    tracing = coverage.Coverage(data_file=None, config_file=False, include=[f"{home}/legacy_port/*"])
    tracer = _Tracer(tracing)
    with tracing.collect():
        pytest.main([*OPTIONS, test_file], plugins=[tracer])
    users = tracer.fixtures | {test: [test] for test in [*tracer.seconds, IMPORT]}
    data = tracing.get_data()
    found = Reach(seconds=tracer.seconds, tests={})
    for path in data.measured_files():
        for line, contexts in data.contexts_by_lineno(path).items():
            if tests := {test for context in contexts for test in users.get(context, [])}:
                found["tests"].setdefault(str(Path(path).relative_to(home)), {})[str(line)] = list(tests)
    return found
