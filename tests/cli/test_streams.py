"""The command as a process: full disks, closed pipes, redirections and Ctrl-C."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux" or not shutil.which("bash"), reason="needs Linux and bash")

COMMAND = [sys.executable, "-m", "legacy_port"]
PRINTING = [
    "--help",
    "list",
    "run tn-employment",
    "run scimp --summary",
    "faults tn-employment",
    "verify tn-employment",
    "deck show tn-employment",
    "sweep scimp --vary E1=values:0,1",
]


@pytest.fixture
def shell(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(script):
        prelude = f'port() {{ "{sys.executable}" -m legacy_port "$@"; }}; '
        return subprocess.run(["bash", "-c", prelude + script], capture_output=True, text=True)

    return run


@pytest.mark.parametrize("arguments", PRINTING)
def test_a_closed_pipe_is_status_141_and_no_error(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    ran = subprocess.run([*COMMAND, *arguments.split()], stdout=writing, stderr=subprocess.PIPE, text=True)
    os.close(writing)
    assert ran.returncode == 141
    assert "rror" not in ran.stderr


@pytest.mark.parametrize(
    "script",
    [
        "ulimit -f 20; PYTHONUNBUFFERED=1 port run scimp > out",
        "ulimit -f 1; PYTHONUNBUFFERED=1 port run scimp --help > out",
        "ulimit -f 1; PYTHONUNBUFFERED=1 port list > out",
        "port list > /dev/full",
        "port --version > /dev/full",
        "port run tn-employment --csv /dev/full",
        "port run tn-employment >&-",
    ],
)
def test_output_that_is_cut_short_is_an_error(shell, script):
    ran = shell(script)
    assert ran.returncode == 2
    assert ran.stderr.splitlines()[-1].startswith("error: ")
    assert "Traceback" not in ran.stderr


def test_a_file_that_is_cut_short_is_not_left(shell):
    assert shell("echo kept > a.csv; ulimit -f 20; port run scimp --csv a.csv").returncode == 2
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"a.csv": "kept\n"}


@pytest.mark.parametrize(
    "output",
    ["/dev/stdout >> log", "/proc/self/fd/1 >> log", "/dev/fd/3 3>> log", "link 3>> log", "/dev/stderr 2>> log"],
)
def test_an_open_file_is_written_to_and_not_replaced(shell, output):
    ran = shell(f"ln -s /dev/fd/3 link; echo earlier > log; port run tn-employment --csv {output}")
    lines = Path("log").read_text().splitlines()
    assert ran.returncode == 0
    assert lines[0] == "earlier"
    assert lines[-1].count(",") == next(line for line in lines if line.startswith("variable,")).count(",")


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("port run scimp --csv out > out", "standard output goes to it too"),
        ("echo P1=0 > p; port run scimp --params p >> p", "is an input"),
        ("echo P1=0 > p; port run scimp --params p --csv /dev/fd/3 3>> p", "is an input"),
        ("port run scimp --csv /dev/fd/9", "cannot be written"),
        ("port run scimp --csv /dev/stdout --save-history -", "only one"),
    ],
)
def test_a_redirection_that_would_lose_something_is_refused(shell, script, message):
    ran = shell(script)
    assert ran.returncode == 2
    assert message in ran.stderr


def test_notes_stay_out_of_the_results_when_standard_error_is_closed(shell):
    assert shell("port run scimp --csv - 2>&-").stdout.startswith("variable,")


@pytest.mark.parametrize(("module", "arguments"), [("numpy", ["run", "scimp"]), ("rich", ["verify", "tn-employment"])])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_while_a_library_loads_is_no_traceback(module, arguments, number):
    script = f"""
import runpy, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
def interrupt(event, details):
    if event == "import" and details[0].startswith({module!r}):
        try:
            signal.raise_signal({int(number)})
        except KeyboardInterrupt:
            raise ImportError("as a compiled module does") from None
sys.addaudithook(interrupt)
runpy.run_module("legacy_port", run_name="__main__")
"""
    ran = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, text=True)
    assert ran.returncode == 130
    assert ran.stderr.splitlines()[-1].startswith("interrupted")
    assert "Traceback" not in ran.stderr


def test_a_replay_loads_only_what_it_needs():
    script = "import sys; from legacy_port.cli.main import main; main(['run', 'scimp']); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.splitlines()[-1]
    assert "legacy_port.programs.scimp" in loaded.split()
    assert {"numba", "rich", "legacy_port.sweeps", "legacy_port.verification"} & set(loaded.split()) == set()


def test_an_option_that_is_given_twice_is_not_dropped_in_silence(cli):
    twice = cli("run", "tn-employment", "--csv", "a.csv", "--csv", "b.csv")
    assert "warning: --csv is given twice, so a.csv is ignored and b.csv is used" in twice.err
    assert (
        "twice"
        not in cli("run", "tn-employment", "--csv", "a.csv", "--csv", "a.csv", "--fix", "all", "--fix", "all").err
    )
