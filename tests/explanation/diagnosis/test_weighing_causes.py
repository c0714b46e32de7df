"""How what a search found is sorted into causes and near misses. In the toy, A is 10, 30 and 70, and B is 2."""

from types import SimpleNamespace

import pytest

from legacy_port import InputError, limits
from legacy_port.cardio.diagnostics import Log
from legacy_port.explanation.diagnosis import diagnose
from legacy_port.explanation.diagnosis.diagnose import diagnose_output
from legacy_port.explanation.diagnosis.evidence import has_evidence
from legacy_port.explanation.diagnosis.hypotheses import Change, Hypothesis
from legacy_port.programs.core.runner import run_program
from tests.explanation.test_toy_diagnoses import DOUBLED, FLOOR, IDLE, bench_for, table
from tests.explanation.toy import TOY, Toy, request

ALL = (DOUBLED, FLOOR, IDLE)


@pytest.fixture(autouse=True)
def _no_printouts(monkeypatch):
    monkeypatch.setattr("legacy_port.verification.sides.readers", lambda *_: [None])


def tried(*switches, setting="", oddness=0.0):
    return Hypothesis(frozenset(switches), Change((setting,), oddness=oddness) if setting else None)


@pytest.fixture
def weighed(monkeypatch):
    """The findings of a search that runs just the given hypotheses."""

    def findings(theirs, hypotheses, ours=None, cut_short=False):
        def search(bench, linear, announce):
            fitting = [hypothesis for hypothesis in hypotheses if bench.run(hypothesis).fits]
            switches = SimpleNamespace(idle=lambda setup: list(ALL))
            return SimpleNamespace(fitting=lambda: fitting, cut_short=cut_short, switches=switches)

        monkeypatch.setattr(diagnose, "Search", search)
        return diagnose_output(TOY, ours or request(), theirs, Log())

    return findings


def options(candidates):
    return [" ".join(candidate.options) for candidate in candidates]


@pytest.fixture
def floored(tmp_path):
    """LEFT is A(1) - A(2), or 0 if that is mended; ours is -20. It is given twice, so that a fit has evidence."""
    return table(tmp_path, "LEFT,1,0", "left,1,0")


def test_a_switch_weighs_two_bits_and_all_the_fixes_weigh_three(weighed, floored):
    changes = [tried(setting=f"A={n},{n}", oddness=bits) for n, bits in enumerate([1.9, 2.1, 2.9, 3.1, 3.9, 4.1])]
    found = weighed(floored, [tried(FLOOR, IDLE), tried(*ALL), tried(FLOOR), *changes])
    assert options(found.causes) == [
        "--set A=0,0",
        "--fix floor",
        "--set A=1,1",
        "--set A=2,2",
        "--fix all",
        "--set A=3,3",
        "--set A=4,4",
        "--fix floor --fix idle",
        "--set A=5,5",
    ]


def test_the_one_fix_that_completes_them_all_weighs_as_one(weighed, floored):
    change = tried(DOUBLED, IDLE, setting="A=1,1", oddness=2.1)
    found = weighed(floored, [change, tried(*ALL)], request(fix=["doubled", "idle"]))
    assert found.causes[0].switched_on == [FLOOR]


def test_a_switch_and_a_change_weigh_as_both(weighed, floored):
    found = weighed(floored, [tried(IDLE, setting="A=1,1", oddness=1), tried(setting="A=2,2", oddness=2.9)])
    assert options(found.causes) == ["--set A=2,2", "--fix idle --set A=1,1"]


def test_a_fix_that_they_did_not_make_is_switched_off(weighed, tmp_path):
    (cause,) = weighed(table(tmp_path, "LEFT,1,-20"), [tried(IDLE)], request(fix=["floor", "idle"])).causes
    assert cause.switched_off == [FLOOR]
    assert cause.switched_on == []


def test_a_cause_is_not_all_the_fixes_if_ours_had_them_already(weighed):
    theirs = run_program(TOY, request("B=3", fix=["all"]))
    (cause,) = weighed(theirs, [tried(*ALL, setting="B=3")], request(fix=["all"])).causes
    assert not cause.is_all


@pytest.mark.parametrize(
    ("count", "cut_short", "more_may_fit"), [(15, False, False), (16, False, True), (1, True, True), (0, True, False)]
)
def test_at_most_fifteen_causes_are_listed(weighed, floored, count, cut_short, more_may_fit):
    found = weighed(floored, [tried(setting=f"A={n},{n}") for n in range(count)], cut_short=cut_short)
    assert len(found.causes) == min(count, 15)
    assert found.more_may_fit is more_may_fit


def test_idle_switches_are_named_only_if_the_first_cause_is_of_switches_alone(weighed, floored):
    assert weighed(floored, [tried(FLOOR), tried(IDLE, setting="A=1,1", oddness=9)]).idle == [DOUBLED, IDLE]
    assert weighed(floored, [tried(FLOOR), tried(setting="A=1,1", oddness=1)]).idle == []


def test_a_value_that_is_fitted_to_one_figure_is_only_a_near_miss(weighed, tmp_path):
    found = weighed(table(tmp_path, "COPY,1,71"), [tried(setting="A(3)=71")])
    assert found.causes == []
    assert options(found.near_misses) == ["--set A(3)=71"]
    assert found.near_misses[0].differing == 0


@pytest.mark.parametrize(("other", "causes"), [("A[0]", ["--set B=3"]), ("B", [])])
def test_such_a_value_is_a_cause_if_the_input_reaches_no_other_result(sketch, tmp_path, other, causes):
    program = sketch(f"X[0] = 2 * B\nY[0] = 2 * {other}")
    assert options(diagnose_output(program, request(), table(tmp_path, "X,1,6"), Log()).causes) == causes


FOUR_OUT = ("EACH,1,40", "EACH,2,80", "EACH,3,160", "ZERO,1,1")
"""Each group is to be 20, 40 and 80, and nothing moves the last figure."""


def test_a_near_miss_mends_half_the_figures_or_more(weighed, tmp_path):
    found = weighed(table(tmp_path, *FOUR_OUT), [tried(setting="A(1)=20"), tried(setting="A(2)=40,80")])
    assert options(found.near_misses) == ["--set A(2)=40,80"]
    assert found.near_misses[0].differing == 2


def test_the_three_nearest_misses_are_shown_each_for_other_inputs(weighed, tmp_path):
    hypotheses = [
        tried(setting="A(2)=40,80", oddness=3),
        tried(setting="A(2:3)=40,80", oddness=2),
        tried(setting="A(1:2)=20,40", oddness=1),
        tried(setting="A=20,40,0", oddness=0),
        tried(setting="A=20,40,80", oddness=9),
    ]
    found = weighed(table(tmp_path, *FOUR_OUT), hypotheses)
    assert options(found.near_misses) == ["--set A=20,40,80", "--set A(1:2)=20,40", "--set A(2:3)=40,80"]


def test_there_are_no_near_misses_beside_a_cause(weighed, tmp_path):
    found = weighed(table(tmp_path, *FOUR_OUT[:3]), [tried(setting="A=20,40,80"), tried(setting="A(2)=40,80")])
    assert options(found.causes) == ["--set A=20,40,80"]
    assert found.near_misses == []


def test_outputs_that_agree_take_one_run():
    found = diagnose_output(TOY, request(), run_program(TOY, request()), Log())
    assert found.agrees
    assert found.runs == 1
    assert found.first is None
    assert not found.more_may_fit


def test_a_spoilt_line_is_a_difference_and_draws_a_warning(tmp_path):
    log = Log()
    found = diagnose_output(TOY, request(), table(tmp_path, "PLAIN,1,30", "PLAIN,2"), log)
    assert found.differing == 0
    assert not found.agrees
    (warning,) = log.texts("warning")
    assert "theirs, line 3: the line" in warning


def test_a_spoilt_line_still_differs_under_a_cause(weighed, tmp_path):
    (cause,) = weighed(table(tmp_path, "LEFT,1,0", "PLAIN,2"), [tried(FLOOR)]).causes
    assert cause.differing == 1


def test_figures_that_our_run_lacks_are_counted(tmp_path):
    found = diagnose_output(TOY, request(), table(tmp_path, "ZERO,1,0", "PLAIN,1,30", "PLAIN,2,30"), Log())
    assert found.figures == 3
    assert found.differing == 1


def test_what_cannot_be_diagnosed(tmp_path):
    with pytest.raises(InputError, match="no cell in common"):
        diagnose_output(TOY, request(), table(tmp_path, "PLAIN,2,30"), Log())
    with pytest.raises(InputError, match="a tolerance must be"):
        diagnose_output(TOY, request(), table(tmp_path, "PLAIN,1,30"), Log(), rtol=-1)


def test_progress_hears_of_each_run_and_its_stage():
    heard = []
    theirs = run_program(TOY, request("B=3"))
    found = diagnose_output(TOY, request(), theirs, Log(), progress=lambda *news: heard.append(news))
    stages, counts = zip(*heard, strict=True)
    assert list(dict.fromkeys(stages)) == ["fixes and the machine", "one changed input"]
    assert counts == tuple(range(1, found.runs))  # our own run is the one more


def test_a_run_that_is_too_long_to_record_draws_a_warning(monkeypatch, floored):
    monkeypatch.setattr(limits, "STEPS", 3)
    log = Log()
    diagnose_output(TOY, request(), floored, log)
    assert "only fixes and the machine are tried, since this run takes more than 3" in log.texts("warning")[-1]


@pytest.mark.parametrize(
    ("ours", "figure", "digits"),
    [
        (70, "86.415", 5),  # 16.415 more, or 1.2345 times
        (70, "86.1", 3),
        (1234, "1517.82", 3),  # 1.23 times
        (-1234, "-1517.82", 3),
        (1234.5, "1357.5", 3),  # 123 more
        (1234.5, "-987", 3),  # outright
        (0, "1.234", 4),
    ],
)
def test_a_figure_has_as_many_new_digits_as_the_shortest_way_to_it(tmp_path, ours, figure, digits):
    bench = bench_for(table(tmp_path, f"COPY,1,{figure}"), request(f"A(3)={ours}"))
    spare = digits * 3.3219 - 5
    assert has_evidence(bench, tried(setting="A(3)=1", oddness=spare - 0.01))
    assert not has_evidence(bench, tried(setting="A(3)=1", oddness=spare + 0.01))


def test_digits_within_the_tolerance_are_not_new(tmp_path):
    """Within 0.5, 2468.4 is twice 1234, and 2468.6 is not."""
    bench = bench_for(table(tmp_path, "COPY,1,2468.4"), request("A(3)=1234"), tolerances=(0, 0.5))
    assert not has_evidence(bench, tried(setting="A(3)=1"))
    bench = bench_for(table(tmp_path, "COPY,1,2468.6"), request("A(3)=1234"), tolerances=(0, 0.5))
    assert has_evidence(bench, tried(setting="A(3)=1"))


def test_a_change_that_makes_a_refused_run_possible_is_evidence(tmp_path, monkeypatch):
    bench = bench_for(table(tmp_path, "COPY,1,71"))
    monkeypatch.setattr(Toy, "check", lambda self, inputs, log: log.error("no run"))
    assert has_evidence(bench, tried(setting="A(3)=71", oddness=99))
