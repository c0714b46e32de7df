"""The parts of a diagnosis, on the toy, in which A is 10, 30 and 70, and B is 2."""

import math

import numpy as np
import pytest

from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.formats import Slot
from legacy_port.explanation.diagnosis import repunching, scanning
from legacy_port.explanation.diagnosis.bench import Bench, Gaps, Outcome
from legacy_port.explanation.diagnosis.changes import ChangeSearch
from legacy_port.explanation.diagnosis.diagnose import diagnose_output
from legacy_port.explanation.diagnosis.evidence import has_evidence
from legacy_port.explanation.diagnosis.hypotheses import Change, Hypothesis, Options, Switch
from legacy_port.explanation.diagnosis.linear import Linear
from legacy_port.explanation.diagnosis.screening import best_steps, left_after
from legacy_port.explanation.diagnosis.slips import slips_of
from legacy_port.explanation.diagnosis.switches import SwitchSearch
from legacy_port.explanation.diagnosis.unknowns import CardField, Scale, Unknown, Unknowns, WholeArray
from legacy_port.machines.modern import Modern
from legacy_port.programs.core.runner import run_program
from legacy_port.verification.yardstick import Yardstick
from tests.explanation.toy import TOY, request

DIGIT = math.log2(10)
OURS = Hypothesis(frozenset())
DOUBLED, FLOOR, IDLE = (Switch("fix", name) for name in ("doubled", "floor", "idle"))


def bench_for(theirs, ours=None, tolerances=(1e-9, 1e-9)):
    ours = ours or request()
    yardstick = Yardstick(theirs, None, Log(), rtol=tolerances[0], atol=tolerances[1])
    return Bench(TOY, Options(TOY, ours, ours), yardstick, tolerances, lambda runs: None)


def table(tmp_path, *rows):
    (tmp_path / "theirs").write_text("\n".join(["variable,year,value", *rows]))
    return tmp_path / "theirs"


@pytest.fixture
def diagnosed(monkeypatch):
    monkeypatch.setattr("legacy_port.verification.sides.readers", lambda *_: [None])
    return lambda theirs, ours=None: diagnose_output(TOY, ours or request(), theirs, Log())


@pytest.mark.parametrize(
    ("theirs", "options", "kind"),
    [
        (request("B=2.375"), "--set B=2.375", "coefficient"),
        (request("A(1)=12.34"), "--set A(1)=12.34", "field"),
        (request("A(2)=80"), "--set A(2)=80", "mispunch"),
        (request("A=3*44"), "--set A=3*44", "array"),
        (request("A=15, 45, 105"), "--set A=15, 45, 105", "array"),
        (request("A(2)=70, 30"), "--set A(2)=70 --set A(3)=30", "mispunch"),
        (request("B=3", fix=["doubled"]), "--fix doubled --set B=3", "coefficient"),
        (request(fix=["floor"]), "--fix floor", None),
        (request(fix=["doubled", "floor"]), "--fix all", None),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_kind_of_cause_comes_first(diagnosed, theirs, options, kind):
    found = diagnosed(run_program(TOY, theirs))
    first = found.causes[0]
    assert " ".join(first.options) == options
    assert (first.change and first.change.kind) == kind
    assert first.differing == 0
    assert found.figures == 15
    assert found.not_shown == 0
    assert found.near_misses == []
    assert not found.more_may_fit
    assert first.is_all == (options == "--fix all")
    assert (found.is_rounded, found.agrees, found.inputs_searched) == (False, False, True)


def test_what_their_output_leaves_open_and_what_it_lacks(diagnosed, tmp_path):
    found = diagnosed(table(tmp_path, "LEFT,1,0", "PLAIN,1,30", "PLAIN,2"), request(fix=["idle"]))
    assert (found.figures, found.not_shown, found.differing, found.spoilt_lines) == (2, 13, 1, 1)
    assert found.causes[0].switched_on == [FLOOR]
    assert found.causes[0].switched_off == []
    assert found.causes[0].differing == 1
    assert found.idle == [DOUBLED]
    found = diagnosed(table(tmp_path, "PLAIN,1,30", "PLAIN,2,1"))
    assert found.figures == 2
    assert found.first.ours is None
    assert found.causes == []


def test_a_fix_that_mends_half_is_a_near_miss(diagnosed, tmp_path):
    found = diagnosed(table(tmp_path, "LEFT,1,0", "ZERO,1,5", "PLAIN,1,30", "SUM,1,220"))
    assert found.causes == []
    assert found.near_misses[0].options == ["--fix", "floor"]
    assert found.near_misses[0].differing == 1


def test_the_first_difference_has_their_figure_for_each_operand(diagnosed, tmp_path):
    first = diagnosed(table(tmp_path, "LEFT,1,7", "MEAN,1,7", "SUM,1,220")).first
    assert first.theirs.variable == "MEAN"
    assert first.ours.value == 398
    assert [(one.ours.variable, one.theirs and one.theirs.value) for one in first.operands] == [
        ("SUM", 220),
        ("MORE", None),
    ]


def test_gaps_and_distance(tmp_path):
    bench = bench_for(table(tmp_path, "PLAIN,1,-100", "SUM,1,220.5", "MORE,1,x", "COPY,1,75"), tolerances=(0.01, 1.5))
    outcome = bench.of(frozenset())
    gaps = bench.gaps(outcome.values)
    assert gaps.middle.tolist() == [-130, 0.5, 0, 5]
    assert gaps.slack.tolist() == [1.5, 2.205, math.inf, 1.5]
    assert gaps.are_open.tolist() == [True, False, False, True]
    assert gaps.without(np.array([0])).at(np.array([0, 3])).are_open.tolist() == [False, True]
    assert outcome.distance == pytest.approx(math.log(1 + 130 / 1.5) + 25 + math.log(1 + 5 / 1.5))
    assert bench.of(frozenset()) is outcome
    assert bench.run(Hypothesis(frozenset(), Change(("C=1",)))) is None
    assert bench.runs == 2
    assert bench.counts == {OURS: 3}


def test_slopes_of_their_figures_in_order_of_calculation(tmp_path):
    linear = Linear(bench_for(table(tmp_path, "NONE,1,1", "ZERO,1,1", "MEAN,1,1", "PLAIN,1,1", "COPY,1,1")), OURS)
    assert linear.in_order(np.arange(5)).tolist() == [4, 3, 2, 1, 0]
    assert linear.rows.tolist() == [4, 3, 2, 1]
    assert {element: slopes.tolist() for element, slopes in linear.slopes.items()} == {
        ("A", 0): [0, 3, 3, 0],
        ("A", 1): [0, 0, 3, 0],
        ("A", 2): [1, 0, 4, 0],
        ("B", 0): [0, 10, 219, 0],
    }
    unknowns = Unknowns(linear)
    assert [type(one).__name__ for one in unknowns] == [*["PunchedField"] * 3, "Unknown", "WholeArray", "Scale"]
    (first, first_moves), (_, second_moves) = unknowns.swaps()
    assert first.settings == ("A(1)=30", "A(2)=10")
    assert first.punched == "   30.   10."
    assert first.place.columns == (1, 12)
    assert first.oddness == 5
    assert [first_moves.tolist(), second_moves.tolist()] == [[0, 60, 0, 0], [-40, 0, -40, 0]]


def test_the_leads_have_their_steps():
    search = ChangeSearch(Linear(bench_for(run_program(TOY, request("A(3)=75"))), OURS))
    lead, *others = search.leads(search.linear.outcome)
    assert lead.what.name == "A(3)"
    assert lead.step == pytest.approx(5)
    assert lead.left == 0
    assert lead.doubt == pytest.approx(7.5e-8, rel=0.3)
    assert others == []
    assert lead.oddness == pytest.approx(1 + math.log2(3) / 2 + 1 + 1 + DIGIT)  # a wrong digit, of two
    assert search.least_misfit(search.linear.outcome) == pytest.approx(0.01 * search.linear.outcome.distance)
    assert search.leads(search.linear.outcome, put_off=np.arange(15)) == []
    assert next(search.suspect_cards()) == 1


def test_how_odd_a_value_is():
    people, factor = Linear(bench_for(run_program(TOY, request())), OURS).trace.parameters.values()
    lone, zero = Unknown(factor, [0], [2.0]), Unknown(factor, [0], [0.0])
    assert [lone.oddness(value) for value in (0, 0.5, -4, 2000)] == pytest.approx([3, 5 + DIGIT, 7 + DIGIT, 11 + DIGIT])
    assert zero.oddness(25) == pytest.approx(6 + 2 * DIGIT)
    implausible, so_already = (Unknown(people, [0], [now]).oddness(-2) for now in (2.0, -2.0))
    assert so_already == pytest.approx(3 + math.log2(3) / 2 + DIGIT)
    assert implausible == pytest.approx(so_already + 3 + 6)
    assert [WholeArray(people, [0, 1], [1.0, 3.0]).oddness(value) for value in (25, -1)] == pytest.approx(
        [6 + 2 * DIGIT, 12 + DIGIT]
    )
    assert Scale(people, [0, 1], [1.0, 3.0]).values(0.1) == [0.1, 0.3]
    assert [lone.name, Unknown(people, [0, 1, 2], [1.0] * 3).name] == ["B", "each of A(1) to A(3)"]


def test_every_slip_of_a_short_field_and_how_odd_it_is():
    slips = {}
    for slip in slips_of(" 12"):
        slips.setdefault((slip.words, round(slip.oddness, 2)), []).append(slip.text)
    assert slips == {
        ("the field shifted a column to the left", 3): ["12 "],
        ("the field shifted a column to the right", 3): ["  1"],
        ("the field left blank", 5): ["   "],
        ("two digits swapped", 3): [" 21"],
        ("a wrong digit", 5.32): [f" {n}2" for n in range(10)] + [f" 1{n}" for n in range(10)],
        ("a digit left out", 5.5): ["  2", "  1"],
        ("a digit punched twice", 5.5): ["112", "122"],
        ("a zero too many", 5.5): ["012", "102"],
        ("a zero too many", 4): ["102", "120"],
        ("a stray punch ahead of the number", 8): [f"{sign}12" for sign in "-123456789"],
    }
    assert [slip.text for slip in slips_of("  ")] == [f" {n}" for n in range(10)]
    assert [(slip.text, slip.oddness) for slip in slips_of("-1.") if "digit" not in slip.words][3:] == [
        ("-.1", 4),
        (" 1.", 4),
    ]
    assert len(list(slips_of("1"))) == 3 + 10 + 1


def test_slips_that_leave_their_field():
    card = " 1234".ljust(80)
    fields = [CardField(Place("f", text=card), Slot("I", start, 2), Modern()) for start in (0, 3, 6)]
    slips = [(start, slip.text, slip.oddness) for start, slip in repunching._card_slips(card, fields, {1, 4})]
    assert slips == [(0, "  1", 5), (0, "1234 ", 5), (0, "  1234", 5), (3, " 34", 5), (2, "34 ", 5)]
    within = list(repunching._card_slips(card, fields, {1}))[5:]
    assert {(start, len(slip.text)) for start, slip in within} == {(3, 2)}
    assert len(within) == 3 + 1 + 18 + 2


def test_a_card_that_is_shifted_from_its_second_field_on(diagnosed):
    ours = request(card="   100   300   700")
    change = diagnosed(run_program(TOY, request(card="   100    300   70")), ours).causes[0].change
    assert change.settings == ("A(2)=30, 70",)
    assert change.place.columns == (7, 19)
    assert change.oddness == 9


def test_the_values_that_a_scan_tries():
    def tried(start, finely=False):
        return scanning._values(Unknown(None, [0], [start]), finely=finely)

    assert tried(0.0) == [1, 0.1, 10, 1000, -1]
    assert sorted(tried(-30.0)) == [*range(-35, -30), *range(-29, -24), -15, 0]
    assert sorted(tried(31.0)) == [0, 3.1, 12.4, 21.7, 27.9, 34.1, 43.4, 77.5, 310]
    assert len(tried(0.5)) == 9
    assert sorted(tried(100.0, finely=True)) == [0, 10, 40, 70, *range(75, 100), *range(101, 126), 140, 250, 1000]


def test_an_input_that_only_chooses_a_case_is_found_by_a_scan(tmp_path):
    search = ChangeSearch(Linear(bench_for(table(tmp_path, "CASE,1,3", "COPY,1,70")), OURS))
    assert (
        scanning.Scan(search).search() == []
    )  # A(1) would have to reach 20, and a count is tried only five either way
    ours = request(card="   17.   30.   70.")
    search = ChangeSearch(Linear(bench_for(table(tmp_path, "CASE,1,3", "COPY,1,70"), ours), OURS))
    (found,) = scanning.Scan(search).search()
    assert 20 <= float(found.change.settings[0].removeprefix("A(1)=")) <= 30


@pytest.mark.parametrize(
    ("figure", "oddness", "is_evidence"),
    [
        ("71.23", 4.9, True),  # 1.23 more than ours takes three digits, or 9.97 bits
        ("71.23", 5, False),
        ("12300", 4.9, True),
        ("140", 0, False),  # twice ours
        ("x", 0, False),
    ],
)
def test_one_figure_is_evidence_if_it_has_five_bits_to_spare(tmp_path, figure, oddness, is_evidence):
    bench = bench_for(table(tmp_path, f"COPY,1,{figure}"))
    assert has_evidence(bench, Hypothesis(frozenset(), Change((), oddness=oddness))) == is_evidence


def test_the_misfit_that_a_move_leaves():
    """A gap of 8 with a slack of 4 is out by 4, on a scale of (2 + 8) / 4. A move of 2 leaves it out by 2."""
    gaps = Gaps(np.array([-8.0]), np.array([4.0]))
    before, after = (out**2 / (2.5**2 + out**2) for out in (4, 2))
    assert left_after(np.array([[-2.0], [-12.0]]), gaps).tolist() == pytest.approx([after / before, 0])
    steps = best_steps(np.array([[-2.0], [0.0]]), gaps, moves=np.array([[2.0], [0.0]]))
    assert [part.tolist() for part in steps] == [[5, 0], [0, 1], [3, -math.inf], [7, math.inf]]


@pytest.mark.parametrize(
    ("slopes", "middle", "step"),
    [
        ([1, 1, 1, 9], [3, 3, 3, 90], 3),  # most of the figures agree on it
        ([1, 1, 1, 5, 5, 5, 5.1], [1, 2, 3, 45, 50, 35, 51], 10),  # the clearest figure, and one more
    ],
)
def test_the_best_step_when_no_step_closes_every_gap(slopes, middle, step):
    gaps = Gaps(np.array(middle, dtype=float), np.full(len(middle), 1e-3))
    assert best_steps(np.array([slopes], dtype=float), gaps).step[0] == pytest.approx(step)


class ManySwitches(Bench):
    """Eight switches. ``figures`` gives the figures of a set of their numbers."""

    def __init__(self, figures, theirs):
        self.figures, self.wanted = figures, np.array(figures(theirs), dtype=float)
        self.switches = [Switch("fix", str(number)) for number in range(8)]
        self.options, self.given, self.all_fixes = self, frozenset(), frozenset(self.switches)

    def of(self, setup):
        values = np.array(self.figures({int(switch.name) for switch in setup}), dtype=float)
        return Outcome(values, np.flatnonzero(values != self.wanted), float(np.abs(values - self.wanted).sum()))

    def gaps(self, values):
        return Gaps(self.wanted - values, np.full(len(values), 1e-9))


@pytest.mark.parametrize(
    ("figures", "theirs"),
    [
        (lambda on: [number in on for number in range(7)], {1, 3, 5}),
        (lambda on: [len(on & set(range(n + 1))) for n in range(7)], {0, 2, 3, 6}),
        (lambda on: [9 * (1 in on) - 9 * (2 in on), 1 in on, 3 in on], {1, 2}),  # each alone makes it worse
        (lambda on: [(1 in on) + (2 in on) == 1, 1 in on and 2 in on, 3 in on], {1, 2}),  # they act only together
    ],
)
def test_a_subset_of_many_switches_is_found_without_spare_ones(figures, theirs):
    search = SwitchSearch(ManySwitches(figures, theirs))
    search.search()
    assert [{int(switch.name) for switch in setup} for setup in search.fitting()] == [theirs]


def test_the_users_own_options_are_repeated():
    ours = request("A(2)=5", encoding="ascii", keep_going=True, params=["p"], fix=["idle"])
    options = Options(TOY, ours, ours)
    assert options.given == {IDLE}
    words = options.words(Hypothesis(frozenset({FLOOR}), Change(("B=1",))))
    assert " ".join(words) == "--encoding ascii --keep-going --params p --set A(2)=5 --fix floor --set B=1"
