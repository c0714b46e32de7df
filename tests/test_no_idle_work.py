"""A command does only the work that was asked for, and what it puts off or keeps is still right."""

import pickle
import subprocess
import sys

import numpy as np
import pytest

import legacy_port
from legacy_port.programs.core import runner
from legacy_port.programs.scimp import cards, printout
from legacy_port.sweeps import statistics
from legacy_port.verification import runs

pytestmark = pytest.mark.filterwarnings("ignore::legacy_port.LegacyPortWarning")


def calls_of(monkeypatch, module, name):
    """A list that grows by one at each call of a module's function."""
    calls, function = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *arguments: calls.append(arguments) or function(*arguments))
    return calls


@pytest.mark.parametrize("program", ["scimp", "task9aa", "lbl-migration", "pnw-demographic", "tn-employment"])
def test_a_replay_loads_nothing_that_it_does_not_use(program):
    script = f"import sys, legacy_port.cli.main as cli; cli.main(['run', '{program}']); print('\\n', *sys.modules)"
    said = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    loaded = set(said.splitlines()[-1].split())
    assert "legacy_port.cardio.reader" in loaded
    unused = {"importlib.metadata", "zipfile", "hashlib", "numba", "rich", "jinja2"}
    unused |= {"legacy_port.cardio.body", "legacy_port.cardio.ages", "legacy_port.verification"}
    unused |= {"legacy_port.cardio.sheets", "legacy_port.cardio.xlsx", "legacy_port.programs.core.alignment"}
    assert loaded & unused == set()


def test_scimp_prints_only_when_asked_and_prints_the_run_as_it_was(monkeypatch):
    printed = calls_of(monkeypatch, printout, "print_reports")
    nome = pickle.loads(pickle.dumps(legacy_port.run("scimp")))
    assert printed == []
    assert "YEAR 20 TOTPOP=  15099." in nome.printout


@pytest.mark.parametrize("jobs", [9_999_999.5, -999_999.5])
def test_an_overflow_is_warned_of_though_nobody_reads_the_printout(jobs):
    warnings = legacy_port.run("scimp", set={"DDL(20)": jobs}, keep_going=True).warnings
    assert any(warning.startswith("DDL, year 20") and "overflows" in warning for warning in warnings)


def test_the_bundled_deck_is_read_once_and_no_run_changes_it(monkeypatch):
    monkeypatch.setattr(runner, "_BUNDLED", {})
    read = calls_of(monkeypatch, cards, "read_deck")
    for _ in range(2):
        changed = legacy_port.run("scimp", set={"E1": 1, "DDL(5)": 0}, fix="all")
    nome = legacy_port.run("scimp")
    assert len(read) == 1
    from_file = legacy_port.run("scimp", "cards:scimp/nome.deck")
    assert nome.printout == from_file.printout != changed.printout
    assert nome.notes == from_file.notes


def test_one_table_needs_only_its_own_runs(cli, monkeypatch):
    made = calls_of(monkeypatch, runs, "run_program")
    ran = cli("verify", "--table", "no such table")
    assert ran.status == 2
    assert made == []
    assert cli("verify", "task9aa", "--table", "Prose").status == 0
    for_one = len(made)
    cli("verify", "task9aa")
    assert 0 < for_one < len(made) - for_one


@pytest.mark.parametrize("more", [[], ["--mismatches"]])
def test_the_named_subjects_table_wins_over_its_companions(cli, more):
    own = cli("verify", "pnw-demographic", "--table", "Prose", *more)
    companions = cli("verify", "pnw-forecasts", "--table", "Prose", *more)
    assert own.status == 0
    assert companions.status == 0
    assert own.out != companions.out


def test_a_table_of_two_subjects_is_refused_if_neither_is_named(cli):
    assert "more than one table" in cli("verify", "--table", "Prose").err


def test_a_draw_on_an_edge_falls_in_the_bin_below():
    draws = np.arange(41.0)  # three bins would have edges at 13.3 and 26.7
    assert np.bincount(statistics._bins(draws, random=True)).tolist() == [14, 13, 14]
    draws = np.arange(17.0)  # two bins, with the draw 8 on their edge
    assert np.bincount(statistics._bins(draws, random=True)).tolist() == [9, 8]
