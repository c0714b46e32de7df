"""What a calibration makes of its request before any work begins. The work itself is replaced by a stand-in."""

import io
import os
import sys
import threading
from pathlib import Path

import pytest

from legacy_port import Deck, InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import read_bytes
from legacy_port.places.calibration import choice
from legacy_port.places.calibration.fit import FitRequest
from legacy_port.programs.core.runner import Request
from tests.places.calibration.test_calibration_rules import SCIMP

FROM_A_CENSUS = FitRequest(None, [])
NOME = "cards:scimp/nome.deck"


@pytest.fixture
def passed_on(monkeypatch, tmp_path):
    """Gives the request as the start from a census gets it."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(choice, "start_from_census", lambda program, request, *_: request)
    return lambda request, out=None: choice.calibrate(SCIMP, request, FROM_A_CENSUS, 1800, 2000, out, Log())


@pytest.mark.parametrize(("fix", "used"), [([], ["all"]), (["cohort-total"], ["cohort-total"])])
def test_every_fault_is_mended_unless_some_are_named(passed_on, fix, used):
    assert passed_on(Request(fix=fix)).fix == used


@pytest.mark.parametrize("workers", [(1800, None), (None, 2000)])
def test_neither_figure_for_workers_goes_with_a_fit(workers):
    with pytest.raises(InputError, match="do not go with --to"):
        choice.calibrate(SCIMP, Request(), FitRequest({}, ["E1=0:1"]), *workers, None, Log())


def test_a_namelist_is_not_named_as_a_workbook(passed_on):
    with pytest.raises(InputError, match=r"town\.xlsx: this output is no workbook"):
        passed_on(Request(), "town.xlsx")


def test_a_deck_in_a_file_is_left_there(passed_on):
    assert passed_on(Request(NOME)).source == NOME


def test_a_deck_on_standard_input_is_kept_for_every_run(passed_on, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(read_bytes(NOME))))
    assert isinstance(passed_on(Request("-")).source, Deck)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_deck_in_a_pipe_is_kept_for_every_run(passed_on, tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    threading.Thread(target=pipe.write_bytes, args=[read_bytes(NOME)], daemon=True).start()
    assert isinstance(passed_on(Request("pipe")).source, Deck)


def test_only_a_file_of_estimates_counts_as_an_earlier_calibration(passed_on, monkeypatch):
    Path("old.nml").write_text(choice.ESTIMATES)
    Path("-").write_text(choice.ESTIMATES)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(choice.ESTIMATES.encode())))
    assert choice._holds_estimates("old.nml")
    for out in (None, "-", "new.nml", ".", "x" * 5000):
        assert not choice._holds_estimates(out)
