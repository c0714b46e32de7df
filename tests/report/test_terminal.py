"""Tables at a terminal."""

import re
import sys

import pytest


@pytest.mark.parametrize(("arguments", "figure"), [("verify task9aa", "8,610"), ("faults scimp", "+2,312")])
def test_tables_fit_a_terminal_of_80_columns(cli, monkeypatch, arguments, figure):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    shown = re.sub(r"\x1b\[[0-9;]*m", "", cli(*arguments.split()).out)
    assert figure in shown
    assert max(map(len, shown.splitlines())) <= 80
