"""What a sweep is asked for: its laws, scenarios and limits, and what it says of its runs."""

import csv
import io
from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port import InputError, limits
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.layout import Field
from legacy_port.programs import get_program
from legacy_port.programs.core.batch import DIVIDED, NEGATIVE, RESIDUE, Batch, Driver
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.core.runner import Request
from legacy_port.sweeps import outcome, statistics, workers
from legacy_port.sweeps.design import BLOCK, Design, parse_variation
from legacy_port.sweeps.plan import Plan, SweepRequest
from legacy_port.sweeps.scenarios import Scenario, read_scenarios
from legacy_port.sweeps.targets import Targets


@pytest.fixture
def targets():
    """A is at place 0, B at 1 and 2. FIXED is in the vector too, and APART is not."""
    vector = np.array([1.0, 2.0, 0.0, 4.0])
    views = {"A": vector[:1].reshape(()), "B": vector[1:3], "FIXED": vector[3:], "APART": np.ones(1)}
    return Targets({name: Parameter(Field(name), view) for name, view in views.items()}, vector, ["FIXED"])


def design(targets, *vary, scenarios=(), draws=1, seed=0):
    variations = [parse_variation(text, targets) for text in vary]
    return Design(np.array([1.0, 2.0, 0.0, 4.0]), variations, scenarios, draws, seed)


@pytest.mark.parametrize(
    ("law", "numbers"),
    [
        ("normal:5:0", (5, 0)),
        ("uniform:1:1", (1, 1)),
        ("triangular:0:0:1", (0, 0, 1)),
        ("triangular:0:1:1", (0, 1, 1)),
        ("grid:1:0:2", (1, 0)),
        ("grid:0:.4:5", (0, 0.1, 0.2, 0.3, 0.4)),
        ("values:0.5,0.25:3", (0.5, 0.25, 3)),
    ],
)
def test_a_laws_numbers(targets, law, numbers):
    assert parse_variation(f"A={law}", targets).numbers == numbers


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A", "expected NAME=LAW"),
        ("A=normal:1:-.1", "the standard deviation is negative"),
        ("A=uniform:-1e308:1e308", "must rise"),
        ("A=triangular:-1e308:0:1e308", "must rise"),
        ("A=triangular:0:2:1", "must rise"),
        ("A=triangular:1:1:1", "LOW and HIGH are the same"),
        ("A=grid:0:1:1", "COUNT must be"),
        ("A=grid:0:1:2.5", "COUNT must be"),
        ("A=grid:0:1:100001", "grid points: 100,001 is over the limit"),
        ("A=values:0,05", "a comma separates values"),
        ("A=values:1,x", "'1,x' is not numbers; the form is values"),
        ("A=uniform:0:1,000", "is not numbers"),
        ("1A=values:1", "is not a name"),
        ("FIXED=values:1", "cannot change from run to run"),
        ("APART=values:1", "cannot change from run to run"),
    ],
)
def test_a_law_that_is_refused(targets, text, message):
    with pytest.raises(InputError, match=message) as refused:
        parse_variation(text, targets)
    assert str(refused.value).startswith(f"--vary {text}: ")


def test_the_scenario_changes_fastest_and_then_each_grid(targets):
    scenarios = [Scenario("as it is", {}), Scenario("more", {2: 5.0, 1: 3.0})]
    made = design(targets, "B(1)=scale:values:1,10", "A=values:7,8", scenarios=scenarios)
    assert (made.runs, made.blocks) == (8, 1)
    first_half = [[2, 0], [3, 5], [20, 0], [30, 5]]
    assert made.block(0)[1].tolist() == [[a, *b] for a in (7, 8) for b in first_half]


def test_each_block_and_variation_has_the_stream_that_the_manual_promises(targets):
    made = design(targets, "A=values:1", "B=uniform:0:1", draws=2 * 2048 + 1, seed=9)
    assert made.blocks == 3
    assert len(made.block(0)[0]) == 2048
    assert made.block(2)[0].tolist() == [[1, np.random.default_rng([9, 2, 1]).uniform()]]


def test_too_many_runs(targets):
    with pytest.raises(InputError, match="runs: 100,000,002 is over the limit"):
        design(targets, "A=values:1,2", draws=50_000_001)


@pytest.mark.parametrize(
    ("vary", "warning"),
    [
        (["B=values:1", "B(1)=values:1"], None),
        (["B=values:1", "B(1)=values:1", "B(2)=values:1"], "varying B does nothing: a later one"),
        (["B=scale:values:1"], None),
        (["B(2)=values:1"], None),
        (["B(2)=scale:values:1"], "every value that it multiplies is 0"),
        (["B=scale:values:1", "B(2)=scale:values:1"], "varying B(2) scale does nothing"),
        (["A=scale:values:1"], None),
        (["A=values:1", "B=values:1"], "the scenarios differ"),
    ],
)
def test_idle_parts(targets, vary, warning):
    log = Log()
    design(targets, *vary, scenarios=[Scenario("a", {}), Scenario("b", {0: 9.0})]).warn_of_idle_parts(log)
    assert [warning in text for text in log.texts("warning")] == ([True] if warning else [])


def test_a_scenario_without_a_name_or_a_note(targets, tmp_path):
    (tmp_path / "s.csv").write_text("scenario,,B,note\n,,3,\n")
    log = Log()
    assert read_scenarios(tmp_path / "s.csv", targets, log) == [Scenario("row 2", {1: 3, 2: 3})]
    assert not log.messages


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A\n1\n", "s.csv: needs a header"),
        ("title\nmore\nscenario,A\n", "s.csv: needs a header"),
        ("title\nscenario,A,a\nx,1,1\n", "s.csv, row 2: two columns have the same heading"),
        ("scenario,C\nx,1\n", "s.csv, row 1: there is no parameter called C"),
        ("scenario,A\nx,1\nx,2\n", "s.csv, row 3: an earlier scenario is also called 'x'"),
    ],
)
def test_scenarios_that_are_refused(targets, tmp_path, text, message):
    (tmp_path / "s.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_scenarios(tmp_path / "s.csv", targets, Log())


def test_each_place_knows_its_element(targets):
    assert targets.places(" b(2) ", Place("f")).tolist() == [2]
    parameter, index = targets.elements[2]
    assert parameter.element(index) == "B(2)"
    assert targets.parameters["B"].values.tolist() == [2, 0]


def plan(vary=("E1=uniform:0:1",), request=None, **asked):
    return Plan(get_program("scimp"), request or Request(), SweepRequest(vary, **asked), Log())


def test_the_defaults():
    usual = plan()
    assert usual.design.runs == 1000
    assert usual.design.seed == 0
    assert usual.keep == ["TOTPOP"]
    assert usual.rank_year == 20
    assert usual.quantiles == [0, 0.05, 0.25, 0.5, 0.75, 0.95, 1]
    assert plan(runs=1, keep=["tle, TLE"]).keep == ["TLE"]
    assert plan(["E1=values:0,1"], runs=2).log.texts("warning") == ()


@pytest.mark.parametrize(
    ("how", "message"),
    [
        ({"vary": ["E1=values:0", "e1=values:1"]}, "E1 is varied twice"),
        ({"quantiles": []}, "quantiles are shares"),
        ({"quantiles": [0.5, 1.5]}, "quantiles are shares"),
        ({"quantiles": [-0.5]}, "quantiles are shares"),
        ({"seed": 0.5}, "the seed must be a whole number"),
        ({"request": Request(options={"save_history": "h"})}, "writes a file of one run"),
    ],
)
def test_a_request_that_is_refused(how, message):
    with pytest.raises(InputError, match=message):
        plan(**how)


def test_the_memory_of_a_sweep_is_counted(monkeypatch):
    monkeypatch.setattr(limits, "SWEEP_BYTES", 3000)
    with pytest.raises(InputError, match=f"{8 * 10 * (2 * 20 + 1):,} is over the limit of 3,000"):
        plan(runs=10, keep=["TOTPOP", "TLE"])


def test_a_runs_settings_in_any_block():
    made = plan(runs=BLOCK + 2)
    assert made.settings(BLOCK + 1) == {"E1": np.random.default_rng([0, 1, 0]).uniform(size=2)[1]}
    with pytest.raises(InputError, match="there is no run 2050; they are numbered 0 to 2049"):
        made.settings(BLOCK + 2)


def toy_kernel(vector, places, values, out, troubles):
    """Its one result is its first input, and its trouble is its second."""
    out[:, 0, 0], troubles[:] = values.T


TOY = Batch(np.zeros(2), [1], None, {}, "", toy_kernel, lambda *_: (), {DIVIDED: 8, NEGATIVE: 3, RESIDUE: 16})


def test_a_kernels_own_troubles_become_the_drivers():
    values = np.array([[0, 0], [0, 2], [0, 4], [0, 8 + 16], [np.inf, 1]])
    _, troubles = Driver(TOY, np.arange(2), ["X"], jit=False).run(values)
    assert troubles.tolist() == [0, NEGATIVE, 0, DIVIDED + RESIDUE, DIVIDED + NEGATIVE]


def test_every_block_is_computed_once_with_its_extremes(targets):
    made = design(targets, "A=uniform:5:6", "B(1)=values:0", draws=8 * BLOCK + 1)
    done = list(workers.on_threads(workers.Work(TOY, made, ["X"], jit=False), threads=1))
    assert sorted(one.block for one in done) == list(range(9))
    for one in done:
        assert one.out[0, 0].tolist() == one.draws[:, 0].tolist()
        assert one.extremes.tolist() == [[min(one.draws[:, 0]), 0], [max(one.draws[:, 0]), 0]]


@pytest.fixture
def toy_runs(monkeypatch):
    """In place of SCIMP's runs: every result is the run's first input, and its troubles are its second."""

    def run(self, values):
        return np.tile(values[:, :1, None], (1, 1, 20)), values[:, -1].astype(int)

    monkeypatch.setattr(Driver, "run", run)
    monkeypatch.setattr("legacy_port.programs.core.batch.jitted", lambda kernel: kernel)


def test_each_troubled_run_is_counted_once_under_its_gravest_trouble(toy_runs, cli):
    vary = "EMG(20)=grid:0:7:8"
    swept = legacy_port.sweep("scimp", vary=vary)
    assert [runs.tolist() for runs in (swept.divided, swept.negative, swept.residue)] == [[1, 3, 5, 7], [2, 6], [4, 6]]
    assert [text[:24] + text[-18:-16] for text in swept.warnings] == [
        "4 of 8 runs divided by z 1",
        "2 of 8 runs had a negati 2",
        "2 of 8 runs can turn on  4",
    ]
    rows = csv.DictReader(io.StringIO(cli("sweep", "scimp", "--vary", vary, "--every-run", "-").out))
    statuses = [row["status"] for row in rows if row["year"] == "1"]
    assert statuses == ["ok", "divided", "negative", "divided", "residue", "divided", "negative", "divided"]
    with pytest.raises(legacy_port.UnfinishedError, match="every run divided by zero"):
        legacy_port.sweep("scimp", vary="EMG(20)=values:1,3")


def test_runs_beyond_the_first_block_keep_their_places(toy_runs):
    heard = []
    made = plan(["EMG(19)=uniform:400:500", "EMG(20)=values:0"], runs=2 * BLOCK + 3)
    swept = outcome.Sweep(made, threads=2, progress=heard.append)
    assert sorted(heard) == [3, BLOCK, BLOCK]
    for run in (0, BLOCK, 2 * BLOCK + 2):
        assert swept.values["TOTPOP"][run, 0] == swept.draws["EMG(19)"][run] == swept.settings(run)["EMG(19)"]
    assert [entry.parameter for entry in swept.ranking["TOTPOP"]] == ["EMG(19)", "EMG(20)"]


def test_only_usable_runs_count_towards_a_ranking(toy_runs):
    notes = legacy_port.sweep("scimp", vary=["EMG(19)=uniform:400:500", "EMG(20)=values:0,1"], runs=399).notes
    assert any("only rough" in note for note in notes)
    assert not any("only rough" in note for note in legacy_port.sweep("scimp", vary="EMG(20)=values:0,8").notes)


def test_each_scenario_is_checked_and_each_objection_is_made_once(toy_runs, cli):
    Path("s.csv").write_text("scenario,F,P1\nsound,,0\nodd,.2,0\nodd too,.2,0\n")
    swept = legacy_port.sweep("scimp", scenarios="s.csv", set="B3=2")
    assert [text[:16] for text in swept.warnings] == ["the change to B3", "run 1: F is 0.2;"]
    assert swept.ranking == {"TOTPOP": []}
    assert "what matters" not in repr(swept)
    assert not any("nothing is ranked" in note for note in swept.notes)
    with pytest.raises(InputError, match="is an input"):
        swept.to_csv("s.csv")
    rows = csv.DictReader(io.StringIO(cli("sweep", "scimp", "--scenarios", "s.csv", "--every-run", "-").out))
    assert [row["scenario"] for row in rows if row["year"] == "1"] == ["sound", "odd", "odd too"]


def test_a_parameter_that_leaves_its_range_is_named_once(toy_runs):
    warnings = legacy_port.sweep("scimp", vary=["LFPR(5:6,1,1)=values:-1,2", "EMG(20)=values:0"], jit=False).warnings
    assert sum("in some runs LFPR" in text for text in warnings) == 1


def test_names_of_quantiles_and_the_limits_of_the_statistics():
    assert list(map(outcome.quantile_name, (0, 0.025, 0.5, 1))) == ["least", "2.5%", "median", "most"]
    assert [statistics.is_constant(np.array(ends)) for ends in ([0, 1e-8], [0, 1.5e-8])] == [True, False]
    assert [statistics.is_constant(np.array([1e6, 1e6 + gap])) for gap in (0.9e-6, 1.1e-6)] == [True, False]
    assert statistics.influence("", np.ones(2), np.arange(2.0), random=False) == ("", 0, 0)
    assert statistics.influence("", np.arange(2.0), -np.arange(2.0), random=True) == ("", 1, -1)
