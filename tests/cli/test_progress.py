"""The progress bar: at a terminal, for long work, and nowhere else."""

import io
import sys

import pytest

from legacy_port.cli.main import main
from legacy_port.report import progress

JOB = ["job", "tennessee", "--out", "out"]
HIDE_CURSOR, SHOW_CURSOR = "\x1b[?25l", "\x1b[?25h"


class Screen(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def shown(monkeypatch, tmp_path):
    """What a command writes on standard error, if work counts as long after so many seconds."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "80")

    def run(arguments, stream, after=0):
        monkeypatch.setattr(progress, "QUIET_SECONDS", after)
        monkeypatch.setattr(sys, "stderr", stream)
        assert main(arguments) == 0
        return stream.getvalue()

    return run


def test_a_long_job_shows_its_steps_and_its_files_and_restores_the_cursor(shown):
    screen = shown(JOB, Screen())
    for stage in ("tn-employment, counties", "tn-industry-projection, counties", "1/12", "files written", "/36"):
        assert stage in screen
    assert screen.rindex(SHOW_CURSOR) > screen.rindex(HIDE_CURSOR)


def test_a_pipe_gets_no_bar_and_a_bar_changes_no_message(shown, capsys):
    piped = shown(JOB, io.StringIO())
    totals = capsys.readouterr().out
    assert "\x1b" not in piped
    assert max(map(len, piped.splitlines())) > 80
    screen = shown(JOB, Screen())
    for message in piped.splitlines():
        assert message + "\n" in screen
    assert capsys.readouterr().out == totals


def test_a_short_job_shows_no_bar(shown):
    assert shown(JOB, Screen(), after=3600) == shown(JOB, io.StringIO())


def test_no_bar_comes_between_the_operator_and_the_console(shown):
    assert ", counties" not in shown([*JOB, "--switches", "1", "--fix", "switch-skips"], Screen())


def test_a_sweep_counts_its_runs(shown):
    sweep = ["sweep", "scimp", "--vary", "E1=uniform:0:1", "--runs", "3", "--no-jit", "--threads", "1"]
    assert "3/3" in shown(sweep, Screen())
