"""When each stage of a search is entered, and how the search among many switches moves."""

import numpy as np
import pytest

from legacy_port import limits
from legacy_port.cardio.diagnostics import Log
from legacy_port.explanation.diagnosis.bench import Bench, Gaps, Outcome
from legacy_port.explanation.diagnosis.hypotheses import Hypothesis, Options, Switch
from legacy_port.explanation.diagnosis.linear import Linear
from legacy_port.explanation.diagnosis.search import Search
from legacy_port.explanation.diagnosis.switches import SwitchSearch
from legacy_port.programs.core.runner import run_program
from legacy_port.verification.yardstick import Yardstick
from tests.explanation.test_toy_diagnoses import OURS, bench_for, table
from tests.explanation.toy import TOY, request

FIXES = ["fixes and the machine", "one changed input", "several fixes"]
LESS_SIMPLE = ["a fix or the machine, with one changed input", "inputs that choose a case"]
SLIPS = ["slips that change several inputs"]


@pytest.mark.parametrize(
    ("rows", "stages"),
    [
        (["ZERO,1,1"], FIXES),  # no input moves it
        (["COPY,1,71"], FIXES + SLIPS),  # a value fits it, but that is no evidence
        (["ZERO,1,1", "COPY,1,71"], FIXES + LESS_SIMPLE + SLIPS),
    ],
)
def test_one_differing_figure_is_not_put_down_to_the_less_simple_causes(tmp_path, rows, stages):
    bench = bench_for(table(tmp_path, *rows))
    announced = []
    Search(bench, Linear(bench, OURS), announced.append).fitting()
    assert announced == stages


def test_without_a_recorded_run_only_switches_are_searched(tmp_path):
    announced = []
    assert Search(bench_for(table(tmp_path, "ZERO,1,1")), None, announced.append).fitting() == []
    assert announced == ["fixes and the machine", "several fixes"]


def found_for(program, theirs, ours=None):
    """The options of all that fits."""
    ours = ours or request()
    options = Options(program, ours, ours)
    yardstick = Yardstick(run_program(program, theirs), None, Log())
    bench = Bench(program, options, yardstick, (1e-9, 1e-9), lambda runs: None)
    search = Search(bench, Linear(bench, Hypothesis(options.given)), lambda stage: None)
    return [" ".join(options.words(hypothesis)) for hypothesis in search.fitting()]


def test_a_switch_and_a_change_that_fit_alike_are_both_found(sketch):
    program = sketch("X[0] = B + fixes[Fix.FLOOR]\nY[0] = 2 * X[0]")
    assert found_for(program, request("B=3")) == ["--fix floor", "--fix all", "--set B=3"]


def test_a_change_far_along_a_curve_is_found_as_a_long_shot(sketch):
    program = sketch("X[0] = B + 1\nY[0] = B ** 3\nT[0] = B ** 5\nT[1] = 1 / B")
    assert found_for(program, request("B=13.7")) == ["--set B=13.7"]


BEYOND_A_CASE = """
if B > 3:
    for i in range(3):
        T[i] = A[0] * (i + 1) + B
    X[0] = 1000.0
    Y[0] = 2000.0
"""


def test_a_change_that_takes_another_case_is_found_by_a_scan(sketch):
    assert found_for(sketch(BEYOND_A_CASE), request("B=5.25")) == ["--set B=5.25"]


def test_two_fixes_that_are_not_all_are_found_together(sketch):
    program = sketch("X[0] = fixes[Fix.FLOOR]\nY[0] = fixes[Fix.IDLE]\nT[0] = fixes[Fix.DOUBLED]")
    assert found_for(program, request(fix=["floor", "idle"])) == ["--fix floor --fix idle"]


def test_a_setup_too_long_to_record_is_passed_over(sketch, monkeypatch):
    program = sketch("X[0] = B * B\nif fixes[Fix.FLOOR]:\n    for _ in range(9):\n        Y[0] += B")
    theirs = request("B=3", fix=["floor"])
    assert found_for(program, theirs) == ["--fix floor --set B=3"]
    monkeypatch.setattr(limits, "STEPS", 5)
    assert found_for(program, theirs) == []


def test_a_search_is_cut_short_if_any_of_its_parts_is():
    bench = bench_for(run_program(TOY, request("B=3")))
    search = Search(bench, Linear(bench, OURS), lambda stage: None)
    other = search._search_around(Hypothesis(frozenset({Switch("fix", "floor")})))
    assert not search.cut_short
    other.cut_short = True
    assert search.cut_short


class Switchboard:
    """A bench of numbered fixes. ``figures`` gives the figures of a set of numbers, or None if it is refused."""

    def __init__(self, figures, wanted, count=8):
        self.figures = figures
        self.wanted = np.array(wanted, dtype=float)
        self.options = self
        self.switches = [Switch("fix", number) for number in range(count)]
        self.given = frozenset()
        self.all_fixes = frozenset(self.switches)
        self.tried = set()

    def of(self, setup):
        self.tried.add(frozenset(numbers(setup)))
        if (figures := self.figures(numbers(setup))) is None:
            return None
        values = np.array(figures, dtype=float)
        return Outcome(values, np.flatnonzero(values != self.wanted), float(np.abs(values - self.wanted).sum()))

    def gaps(self, values):
        return Gaps(self.wanted - values, np.full(len(values), 1e-9))


def numbers(setup):
    return {switch.name for switch in setup}


def searched(bench):
    search = SwitchSearch(bench)
    search.search()
    return search


@pytest.mark.parametrize(("count", "setups"), [(5, 2**5), (6, 1 + 6 + 1)])
def test_beyond_five_switches_not_every_subset_is_run(count, setups):
    """Nothing moves the figure, so of six there is only our own run, each alone, and all."""
    bench = Switchboard(lambda on: [0], [1], count)
    searched(bench)
    assert len(bench.tried) == setups


def test_if_no_switch_moves_some_figure_one_move_is_made_towards_the_rest():
    bench = Switchboard(lambda on: [0, 1 in on, 2 in on, 9 * (3 in on)], [1, 1, 1, 0])
    assert numbers(searched(bench).nearest) == {1, 2}
    assert len(bench.tried) == 1 + 8 + 1 + 1  # ours, each alone, all, and the move


def test_the_search_goes_downhill_while_each_switch_opens_the_way_to_the_next():
    def in_a_row(on):
        return [next(number for number in range(9) if number not in on), 99 * (7 in on), 99 * (6 in on)]

    assert list(map(numbers, searched(Switchboard(in_a_row, [5, 0, 0])).fitting())) == [{0, 1, 2, 3, 4}]


def test_the_search_starts_from_all_the_fixes_too():
    """Nothing acts until six are on."""
    bench = Switchboard(lambda on: [len(on) >= 6 and 9, len(on) >= 6 and 0 in on, len(on) >= 6 and 1 in on], [9, 0, 0])
    assert list(map(numbers, searched(bench).fitting())) == [{2, 3, 4, 5, 6, 7}]


def by_table(distances):
    """One figure, which is to be 0. It is 50 for any set of the first four switches that is not listed."""
    return Switchboard(lambda on: [distances.get("".join(map(str, sorted(on & {0, 1, 2, 3}))), 50)], [0])


def test_a_pair_that_comes_nearer_is_a_new_start():
    bench = by_table({"": 10, "01": 5, "012": 0, "0123": 11, "023": 60, "013": 60, "123": 60})
    bench.all_fixes = frozenset()
    assert list(map(numbers, searched(bench).fitting())) == [{0, 1, 2}]


def test_pairs_are_tried_only_until_one_fits():
    bench = by_table({"": 10, "01": 0})
    assert list(map(numbers, searched(bench).fitting())) == [{0, 1}]
    assert frozenset({0, 2}) not in bench.tried


def test_no_pair_is_tried_if_going_downhill_was_enough():
    bench = by_table({"": 10, "0": 0})
    searched(bench)
    assert [setup for setup in bench.tried if len(setup) == 2] == []


def moves(effects, wanted):
    """The moves from our own run, where each switch adds its own effects to the figures."""
    effects = np.array(effects, dtype=float)
    bench = Switchboard(lambda on: 100 + effects[sorted(on)].sum(axis=0), np.add(wanted, 100), len(effects))
    return [numbers(move) for move in SwitchSearch(bench)._moves(frozenset())]


def test_the_moves_are_each_switch_all_that_help_and_those_whose_effects_add_up():
    """The gaps are 0.29, 0.31, 0.59 and 0.61 of what the first four switches do. The fifth does nothing."""
    effects = [*100 * np.eye(4), np.zeros(4)]
    *alone, helping, over_three_tenths, over_six_tenths = moves(effects, [29, 31, 59, 61])
    assert alone == [{3}, {2}, {1}, {0}]
    assert helping == {2, 3}
    assert over_three_tenths == {1, 2, 3}
    assert over_six_tenths == {3}


def test_a_large_figure_has_no_more_say_in_the_shares_than_a_small_one():
    """The large figure wants none of the one switch, and the three small ones want all of it: a share of 3/7."""
    # Each small figure has a scale of 2 and so a weight of 1/4; the large one has a weight of 1.
    *_, over_three_tenths, over_six_tenths = moves([[1000, -1, -1, -1]], [0, -1, -1, -1])
    assert over_three_tenths == {0}
    assert over_six_tenths == set()


def test_a_setup_that_is_refused_is_never_the_nearest_and_has_no_effects():
    bench = Switchboard(lambda on: None if 0 in on else [1 in on, 2 in on], [1, 1])
    search = searched(bench)
    assert list(map(numbers, search.fitting())) == [{1, 2}]
    assert numbers(search.nearest) == {1, 2}


def descended(distances):
    search = SwitchSearch(by_table(distances))
    search._descend(frozenset())
    return numbers(search.nearest)


def test_a_descent_takes_the_best_move_for_as_long_as_that_comes_nearer():
    assert descended({"": 10, "0": 8, "01": 6, "012": 4}) == {0, 1, 2}
    assert descended({"": 10, "0": 11, "01": 12, "012": 0}) == set()


def test_the_simplest_setups_include_all_the_fixes_in_place_of_an_alternative_of_ours():
    bench = Switchboard(lambda on: [0], [1], count=3)
    bench.all_fixes = frozenset(bench.switches[:2])
    bench.given = frozenset(bench.switches[2:])
    assert list(map(numbers, SwitchSearch(bench).simplest())) == [{0, 2}, {1, 2}, set(), {0, 1}, {0, 1, 2}]


def test_a_descent_leaves_a_start_that_is_refused():
    search = SwitchSearch(Switchboard(lambda on: None if len(on) == 3 else [len(on & {0, 1})], [2], count=3))
    search._descend(frozenset(search._switches))
    assert numbers(search.nearest) == {0, 1}


def test_a_figure_that_a_switch_makes_endless_has_no_say_in_the_shares():
    for endless in (np.inf, -np.inf):
        assert moves([[10, endless]], [10, 0])[-1] == {0}


def test_a_run_as_near_as_the_nearest_does_not_displace_it():
    search = SwitchSearch(by_table({"": 10, "0": 5, "1": 5}))
    search.simplest()
    assert numbers(search.nearest) == {0}
