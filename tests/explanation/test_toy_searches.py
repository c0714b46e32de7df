"""The stages of a diagnosis on the toy, each by itself, so that no later stage can make up for it."""

import numpy as np
import pytest

from legacy_port import InputError, limits
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.formats import Slot
from legacy_port.explanation.diagnosis import linear, repunching
from legacy_port.explanation.diagnosis.changes import ChangeSearch
from legacy_port.explanation.diagnosis.fitting import Fit, Point
from legacy_port.explanation.diagnosis.hypotheses import MODERN, Hypothesis, Options, Switch
from legacy_port.explanation.diagnosis.linear import Linear
from legacy_port.explanation.diagnosis.scanning import Scan
from legacy_port.explanation.diagnosis.search import Search
from legacy_port.explanation.diagnosis.switches import SwitchSearch
from legacy_port.explanation.diagnosis.unknowns import CardField
from legacy_port.explanation.explain import explain_result
from legacy_port.programs import get_program
from legacy_port.programs.core.runner import Request, run_program
from tests.explanation.test_toy_diagnoses import DOUBLED, FLOOR, IDLE, OURS, ManySwitches, bench_for, diagnosed, table  # noqa: F401
from tests.explanation.toy import TOY, Toy, request


def changes_for(theirs, ours=None, **how):
    return ChangeSearch(Linear(bench_for(theirs, ours, **how), OURS))


def test_a_fit_follows_a_curve_and_gives_the_shortest_value_that_fits(tmp_path):
    """CASE is the square of A(2). Within 1%, 2,116 allows 45.77 to 46.23."""
    search = changes_for(table(tmp_path, "CASE,1,2116"), tolerances=(0.01, 0))
    bench, people = search.linear.bench, search.unknowns.singles["A", 1]
    change = Fit(bench, frozenset(), people).search(Point(30, np.array([900.0])), 20, 0, patience=0)
    assert change.settings == ("A(2)=46",)
    assert change.bounds == pytest.approx((45.77, 46.23), abs=0.02)
    assert bench.runs <= 4
    settled = Fit(bench, frozenset(), people).settle(Point(46.1, np.array([46.1**2])), np.array([92.0]))
    assert settled.settings == ("A(2)=46",)
    assert Fit(bench, frozenset(), people).settle(Point(46.1, np.array([2116.0])), np.zeros(1)).bounds is None


@pytest.mark.parametrize("patience", [0, 2])
def test_a_fit_halves_a_step_that_is_refused_for_as_long_as_it_has_patience(tmp_path, monkeypatch, patience):
    def refuse_many(self, inputs, log):
        if inputs["A"][2] > 100:
            log.error("too many")

    monkeypatch.setattr(Toy, "check", refuse_many)
    search = changes_for(table(tmp_path, "COPY,1,90"))
    fit = Fit(search.linear.bench, frozenset(), search.unknowns.singles["A", 2])
    change = fit.search(Point(70, np.array([70.0])), 80, 0, patience)
    assert (change and change.settings, search.linear.bench.runs) == ((("A(3)=90",), 3) if patience else (None, 1))


def test_a_scan_goes_on_beyond_a_kink_and_keeps_the_run_that_came_nearest(tmp_path):
    """With B at 0.5, CASE stays 0. Once B is over 1 it is 900, and each person counts B times."""
    ours = request("B=.5")
    scan = Scan(changes_for(table(tmp_path, "CASE,1,900", "ZERO,1,1"), ours))
    assert scan.search() == []
    assert scan.stand_in.change.settings == ("B=1.25",)
    (found,) = Scan(changes_for(table(tmp_path, "CASE,1,900"), ours)).search()
    assert float(found.change.settings[0].removeprefix("B=")) > 1
    scan = Scan(changes_for(table(tmp_path, "CASE,1,-5"), ours))
    assert (scan.search(), scan.stand_in) == ([], None)


@pytest.mark.parametrize(
    ("theirs", "stages"),
    [(request(fix=["floor"]), 2), (request("B=3"), 2), (request("B=3", fix=["floor"]), 4), (request("B=3 A=11"), 6)],
)
def test_the_search_stops_at_the_first_stage_that_finds_a_cause(theirs, stages):
    bench, announced = bench_for(run_program(TOY, theirs)), []
    found = Search(bench, Linear(bench, OURS), announced.append).fitting()
    assert (len(announced), bool(found)) == (stages, stages < 6)


def test_the_simplest_switches_are_tried_at_once():
    search = SwitchSearch(bench_for(run_program(TOY, request(fix=["floor"]))))
    assert search.simplest() == [{DOUBLED}, {FLOOR}, {IDLE}, set(), {DOUBLED, FLOOR, IDLE}]
    assert (search.nearest, search.fitting()) == ({FLOOR}, [{FLOOR}])


def test_two_switches_that_help_only_together_are_found_as_a_pair():
    def figures(on):
        both = {1, 2} <= on and 3 not in on
        return [both or (1 in on and -1), 5 * ((1 in on) != (2 in on)), 9 * (3 in on)]

    search = SwitchSearch(ManySwitches(figures, {1, 2}))
    search.search()
    assert [{switch.name for switch in setup} for setup in search.fitting()] == [{"1", "2"}]


def test_a_sample_has_the_first_differences_and_figures_that_agree(monkeypatch):
    monkeypatch.setattr(linear, "_MOST_ROWS", 8)
    sampled = Linear(bench_for(run_program(TOY, request("A(2)=31"))), OURS)
    names = [sampled.bench.theirs.address(row)[0] for row in sampled.rows.tolist()]
    differs = np.isin(sampled.rows, sampled.outcome.differing).tolist()
    assert (names[:2], differs) == (["THROUGH", "SUM"], [True] * 4 + [False] * 4)
    assert len(set(sampled.rows.tolist())) == 8
    assert "ZERO" not in names


def test_a_field_with_room_ahead_of_it_cannot_spill_into_the_one_before():
    card = "   1".ljust(80)
    field = CardField(Place("f", text=card), Slot("I", 2, 2), None)
    assert [slip.text for _, slip in repunching._card_slips(card, [field], {3})] == ["  1"]


def test_a_run_too_long_to_record_is_tried_with_fixes_alone(diagnosed, monkeypatch):  # noqa: F811
    monkeypatch.setattr(limits, "STEPS", 3)
    found = diagnosed(run_program(TOY, request(fix=["floor"])))
    assert (found.inputs_searched, found.first, found.causes[0].options) == (False, None, ["--fix", "floor"])


def test_the_machine_and_a_programs_own_options_are_repeated():
    asked = Request(machine="modern", options={"base_year": 1990})
    options = Options(get_program("tn-employment"), asked, asked)
    assert " ".join(options.words(Hypothesis(options.given))) == "--base-year 1990 --machine modern"
    assert [options.request(Hypothesis(setup)).machine for setup in ({MODERN}, set())] == ["modern", None]
    asked = Request(options={"desk_rounding": True})
    options = Options(get_program("lbl-migration"), asked, asked)
    assert options.given == {Switch("flag", "desk_rounding")}
    assert options.words(Hypothesis(options.given)) == ["--desk-rounding"]
    assert options.request(Hypothesis(frozenset())).options["desk_rounding"] is None


def test_a_calendar_year_and_a_fault_without_which_there_is_no_run(monkeypatch):
    execute = Toy.execute

    def dated(self, inputs, context):
        if "idle" in context.fixes:
            raise InputError("no run")
        output = execute(self, inputs, context)
        output.calendar = {1: 1981, 2: 1, 3: 1983}
        return output

    monkeypatch.setattr(Toy, "execute", dated)
    found = [explain_result(TOY, request(), Log(), "EACH", {"year": year}) for year in (1983, 1)]
    assert [one.account.value for one in found] == [140, 20]
    assert found[0].fault_effects == [("idle", False, None)]


def test_a_default_is_told_from_one_that_a_fix_changes(monkeypatch):
    def source(name, **how):
        found = explain_result(TOY, request(**how), Log(), "MORE", {})
        return {one.name: one.account.source for one in found.influences}[name]

    monkeypatch.setattr(Toy, "mend", lambda self, inputs, context: context.fixes and inputs["B"].fill(3))
    assert source("B") == "the listing"
    assert source("B", fix=["idle"]) == "the listing, as a fix or an option changes it"


def test_the_first_difference_has_its_labels(diagnosed, tmp_path):  # noqa: F811
    assert diagnosed(table(tmp_path, "EACH,1,20", "EACH,2,7")).first.ours.title == "EACH (year 2)"
