"""Sweeps: their draws, their statistics, and the replay of any one run."""

import csv
import io
import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs import get_program
from legacy_port.programs.core.runner import Request
from legacy_port.sweeps import statistics, workers
from legacy_port.sweeps.design import BLOCK
from legacy_port.sweeps.outcome import Sweep
from legacy_port.sweeps.plan import Plan, SweepRequest

VARY = {"P1": "uniform:0:.06", "E1": "triangular:0:.5:1", "DDL(5:12)": "scale:normal:1:.2", "F": "scale:uniform:.9:1"}


def sweep(**how):
    return legacy_port.sweep("scimp", **({"vary": VARY, "runs": 2 * BLOCK + 5, "seed": 7} | how))


def test_the_seed_alone_decides_the_result():
    one, three, other = sweep(threads=1), sweep(threads=3), sweep(seed=8)
    np.testing.assert_array_equal(one.values["TOTPOP"], three.values["TOTPOP"])
    np.testing.assert_array_equal(one.quantiles["TOTPOP"], three.quantiles["TOTPOP"])
    assert one.ranking == three.ranking
    assert not np.array_equal(one.draws["P1"], other.draws["P1"])
    np.testing.assert_array_equal(sweep(runs=3, jit=False).values["TOTPOP"], one.values["TOTPOP"][:3])


def test_any_run_replays_alone_to_the_bit():
    swept = sweep(keep=["totpop", "SEMM,TLE"], fix="all", set="P2=.1")
    for run in (0, BLOCK, swept.runs - 1):
        alone = legacy_port.run("scimp", set={"P2": 0.1} | swept.settings(run), fix="all")
        for name in ("TOTPOP", "SEMM", "TLE"):
            assert swept.values[name][run].tolist() == alone[name][1:].tolist() == swept.replay(run)[name][1:].tolist()


def test_draws_follow_their_laws():
    draws = sweep().draws
    assert 0 <= draws["P1"].min() < draws["P1"].max() <= 0.06
    assert draws["E1"].std() == pytest.approx(24**-0.5, rel=0.05)
    assert (draws["DDL(5:12) scale"].mean(), draws["DDL(5:12) scale"].std()) == pytest.approx((1, 0.2), rel=0.05)
    assert abs(np.corrcoef(draws["P1"], draws["F scale"])[0, 1]) < 0.05


def test_quantiles_are_numpys():
    swept = sweep(quantiles=[0.1, 0.5, 1])
    np.testing.assert_allclose(swept.quantiles["TOTPOP"], np.quantile(swept.values["TOTPOP"], [0.1, 0.5, 1], axis=0))


def test_the_ranking_recovers_known_shares():
    a, b, c = np.random.default_rng(1).uniform(-1, 1, (3, 50_000))
    outcome = a + 3 * b**2  # variances 1/3 and 4/5; b has no correlation at all
    shares = [statistics.influence("", x, outcome, random=True).share for x in (a, b, c)]
    assert shares == pytest.approx([5 / 17, 12 / 17, 0], abs=0.015)
    assert sweep().ranking["TOTPOP"][0].parameter == "E1"


def test_a_grid_is_every_combination():
    swept = legacy_port.sweep("scimp", vary={"E1": "grid:0:1:3", "E2": [0, 1]}, keep="TOCSP")
    assert list(zip(*swept.draws.values(), strict=True)) == [(0, 0), (0.5, 0), (1, 0), (0, 1), (0.5, 1), (1, 1)]
    assert round(swept.values["TOCSP"][5, -1]) == 3366  # Table 10, test 6


def test_table_10_ships_as_scenarios():
    swept = legacy_port.sweep("scimp", scenarios="table10", keep="TOCSP")
    assert swept.values["TOCSP"][[0, 1, 3, 6], 9].round().tolist() == [13614, 13112, 8502, 4319]
    assert swept.values["TOCSP"][4, -1] == legacy_port.run("scimp", set="MR=56*1.0")["TOCSP"][20]


def test_scenarios_from_a_spreadsheet(tmp_path):
    (tmp_path / "s.csv").write_text("My cases\nScenario;E1;MR(4,1,1);note\nlow;0,25;;a guess\nhigh;;0,9\n")
    swept = legacy_port.sweep("scimp", scenarios=tmp_path / "s.csv")
    assert [swept.settings(n) for n in (0, 1)] == [{"E1": 0.25, "MR(4,1,1)": 0.823}, {"E1": 0.5, "MR(4,1,1)": 0.9}]
    assert "scenario low: a guess" in swept.notes


def test_troubled_runs_are_counted():
    swept = legacy_port.sweep("scimp", vary={"P7": [0, 0.5], "EMG": [480, 0]}, set="P8=0", jit=True)
    assert swept.divided.tolist() == [0, 2]
    assert swept.negative.tolist() == [3]
    assert np.isfinite(swept.quantiles["TOTPOP"]).all()
    assert "2 of 4 runs divided by zero" in swept.warnings[0]


@pytest.mark.parametrize(
    ("how", "message"),
    [
        ({"vary": "P1=uniform:1"}, "the form is uniform:LOW:HIGH"),
        ({"vary": "P1=uniform:1:0"}, "must rise"),
        ({"vary": "P1=beta:1:2"}, "choose from"),
        ({"vary": "PP=uniform:0:1"}, "no parameter called PP"),
        ({"vary": ()}, "nothing varies"),
        ({"keep": "BPOP"}, "one number a year"),
        ({"runs": 0}, "1 or more"),
        ({"runs": 10**12}, "over the limit"),
        ({"runs": 10**8}, "over the limit"),
        ({"seed": -1}, "seed"),
        ({"threads": 0}, "threads"),
    ],
)
def test_bad_requests(how, message):
    with pytest.raises(InputError, match=message):
        sweep(**how)


def test_command_line(cli):
    common = ["sweep", "scimp", "--vary", "E1=uniform:0:1", "--vary", "P1=normal:.03:.005", "--runs", 50, "--seed", 3]
    outputs = ["--csv", "q.csv", "--ranking", "r.csv", "--every-run", "e.csv", "--plot", "fan.png"]
    ran = cli(*common, "--keep", "TOTPOP", "TLE", *outputs)
    assert ran.status == 0
    assert "what matters in 2000" in ran.out
    quantiles, ranking, every = (list(csv.DictReader(io.StringIO(Path(f"{n}.csv").read_text()))) for n in "qre")
    assert len(quantiles) == 2 * 20 * 7
    assert len(ranking) == 2 * 2
    assert len(every) == 50 * 2 * 20
    assert Path("fan.png").read_bytes().startswith(b"\x89PNG")
    (row,) = [row for row in every if (row["run"], row["variable"], row["year"]) == ("17", "TOTPOP", "20")]
    assert f"TOTPOP,20,,,,{row['value']}" in cli(*common, "--replay", 17, "--csv", "-").out.splitlines()


def test_dask_gives_the_same_result_though_a_worker_is_lost():
    from distributed import Client, LocalCluster

    asked = SweepRequest([f"{name}={law}" for name, law in VARY.items()], runs=24 * BLOCK, seed=7)
    plan = Plan(get_program("scimp"), Request(), asked, Log())
    expected = Sweep(plan)
    local = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None, "silence_logs": 60}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        before, finished = client.run(os.getpid), []

        def kill_one_midway(runs):
            finished.append(runs)
            if len(finished) == 3:
                os.kill(min(before.values()), 9)

        swept = Sweep(plan, scheduler=cluster.scheduler_address, progress=kill_one_midway)
        assert min(before.values()) not in client.run(os.getpid, on_error="ignore").values()
    assert sum(finished) == swept.runs
    np.testing.assert_array_equal(swept.values["TOTPOP"], expected.values["TOTPOP"])


def test_work_can_be_sent_to_another_process():
    plan = Plan(get_program("scimp"), Request(), SweepRequest(["P1=values:.031"]), Log())
    work = pickle.loads(pickle.dumps(workers.Work(plan.batch, plan.design, plan.keep, jit=False)))
    assert workers.compute(work, 0).out[0, -1, 0] == legacy_port.run("scimp")["TOTPOP"][20]


@pytest.mark.parametrize("home", ["home", "a-file"], ids=["user cache", "no home either"])
def test_the_first_compile_is_announced_and_cached_from_a_read_only_install(tmp_path, home):
    # A file where a folder must be made stops even root from writing there.
    for name in ("__pycache__", "a-file"):
        (tmp_path / name).touch()
    (tmp_path / "tiny").mkdir()
    shutil.copy(tmp_path / "__pycache__", tmp_path / "tiny")
    (tmp_path / "tiny/kernel.py").write_text("def half(x):\n    return x / 2\n\ndef run(x):\n    return half(x)\n")
    script = "from tiny import kernel; from legacy_port.programs.core.jit import jitted; print(jitted(kernel.run)(3.0))"
    environment = {k: v for k, v in os.environ.items() if k not in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME")}
    environment |= {"HOME": str(tmp_path / home), "TMPDIR": str(tmp_path)}
    first, second = (
        subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, capture_output=True, text=True)
        for _ in range(2)
    )
    assert first.stdout == "1.5\n"
    assert "compiling" in first.stderr
    assert (second.stdout, second.stderr) == ("1.5\n", "")
