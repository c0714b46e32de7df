"""The stages that come after one switch and one change, with searches whose findings are made up."""

from types import SimpleNamespace

import pytest

from legacy_port.explanation.diagnosis import search
from legacy_port.explanation.diagnosis.changes import ChangeSearch
from legacy_port.explanation.diagnosis.hypotheses import Change, Hypothesis
from legacy_port.explanation.diagnosis.linear import Linear
from legacy_port.explanation.diagnosis.search import Search
from legacy_port.programs.core.runner import run_program
from tests.explanation.test_toy_diagnoses import DOUBLED, FLOOR, OURS, bench_for
from tests.explanation.toy import TOY, Toy, request

NONE = frozenset()


def change(setting, *switches):
    return Hypothesis(frozenset(switches), Change((setting,)))


def search_for(theirs):
    bench = bench_for(run_program(TOY, theirs))
    return Search(bench, Linear(bench, OURS), lambda stage: None)


@pytest.fixture
def long_shots(monkeypatch):
    """How many long shots each search for a change was allowed. None of them finds anything."""
    allowed = []
    monkeypatch.setattr(ChangeSearch, "search", lambda self, setup, long_shots: allowed.append(long_shots) or [])
    return allowed


def test_no_long_shot_is_taken_once_a_switch_fits(long_shots):
    search_for(request(fix=["floor"])).fitting()
    assert long_shots == [0]


def test_fewer_long_shots_are_taken_under_other_switches_than_under_ours(long_shots):
    found = search_for(request("B=3"))
    next(found._stages())
    found._with_a_change(frozenset({FLOOR}))
    ours, other = long_shots
    assert 0 < other < ours


def stages_after_a_scan(monkeypatch, theirs, scanned, stand_in, setups=()):
    found = search_for(theirs)
    monkeypatch.setattr(search, "Scan", lambda ours: SimpleNamespace(search=lambda: scanned, stand_in=stand_in))
    monkeypatch.setattr(found, "_likeliest_setups", lambda *_: list(setups))
    return list(found._less_simple(found._searches[OURS], []))


def test_if_a_scan_finds_nothing_the_slopes_of_its_nearest_run_are_followed(monkeypatch):
    assert stages_after_a_scan(monkeypatch, request("B=3"), [], change("B=2.5")) == [[change("B=3")]]
    assert stages_after_a_scan(monkeypatch, request("B=3"), [], None) == [[]]


def test_what_a_scan_finds_is_kept(monkeypatch):
    assert stages_after_a_scan(monkeypatch, request("B=3"), [change("B=4")], change("B=2.5")) == [[change("B=4")]]


def test_the_first_setup_under_which_a_change_fits_is_the_last_to_be_tried(monkeypatch):
    monkeypatch.setattr(Search, "_with_a_change", lambda self, setup: [change("B=3", *setup)] if setup else [])
    stages = stages_after_a_scan(monkeypatch, request("B=3"), [], None, [NONE, {FLOOR}, {DOUBLED}])
    assert stages == [[change("B=3", FLOOR)], []]


def test_no_change_is_sought_under_a_setup_that_is_refused(monkeypatch):
    found = search_for(request("B=3"))
    monkeypatch.setattr(Toy, "check", lambda self, inputs, log: log.error("no run"))
    assert found._searches[OURS].search(frozenset({FLOOR}), 1) == []


def test_a_switch_without_which_there_is_no_run_is_not_spare(monkeypatch):
    found = search_for(request("B=3"))
    monkeypatch.setattr(Toy, "check", lambda self, inputs, log: log.error("no run"))
    assert found._without_spare(change("B=3", FLOOR)) == change("B=3", FLOOR)
