"""Each statistic of a sweep, against a value worked out by hand or by another method."""

import csv
import io
import statistics as standard

import numpy as np
import pytest

import legacy_port
from legacy_port.sweeps import statistics


def influence(draws, outcome, random):
    return statistics.influence("", np.array(draws, float), np.array(outcome, float), random=random)


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_quantiles_interpolate_between_sorted_values():
    values = np.array([40.0, 10, 80, 20])
    assert statistics.quantiles(values, [0, 0.25, 0.5, 0.9, 1]).tolist() == pytest.approx([10, 17.5, 30, 68, 80])


def test_a_grids_share_and_correlation_by_hand():
    # Means 2 and 7 about 4.5: between, 4 x 6.25 = 25; in all, 12.25 + 2.25 + .25 + 20.25 = 35.
    found = influence([100, 100, 102, 102], [1, 3, 5, 9], random=False)
    assert found.share == pytest.approx(25 / 35)
    assert found.correlation == pytest.approx(10 / (35 * 4) ** 0.5)
    assert influence([102, 102, 100, 100], [1, 3, 5, 9], random=False).correlation == pytest.approx(-found.correlation)


def test_what_chance_would_give_is_taken_off_a_random_share():
    # Two bins of two, as above. The 10 that is left has 2 degrees of freedom, and the 35 has 3.
    assert influence([1, 2, 3, 4], [1, 3, 5, 9], random=True).share == pytest.approx(1 - (10 / 2) / (35 / 3))
    assert influence([1, 2, 3, 4], [1, 9, 9, 1], random=True).share == 0


@pytest.mark.parametrize(("runs", "bins"), [(8, 2), (36, 3), (400, 10), (1600, 20), (10_000, 20)])
def test_a_random_share_is_the_adjusted_r_squared_of_equal_bins(runs, bins):
    draws, noise = np.random.default_rng(runs).uniform(5, 6, (2, runs))
    outcome = 4 * draws + noise
    within = outcome[np.argsort(draws)].reshape(bins, -1).var(axis=1, ddof=1).mean()
    found = influence(draws, outcome, random=True)
    assert found.share == pytest.approx(1 - within / outcome.var(ddof=1))
    assert found.correlation == pytest.approx(standard.correlation(draws.tolist(), outcome.tolist()))


@pytest.mark.parametrize(
    ("outcome", "share"),
    [([1e7, 1e7 + 2e-6], 0), ([1e7, 1e7 + 1e-4], 1), ([-2e-9, 2e-9], 0), ([0, 1e-7], 1), ([-1e7, -1e7 + 2e-6], 0)],
)
def test_rounding_is_not_variance(outcome, share):
    assert influence([0, 1], outcome, random=False)[1:] == pytest.approx((share, share))


def test_huge_values_have_the_same_statistics():
    found = influence([1e200, 1e200, 2e200, 2e200], np.array([1, 3, 5, 9]) * 1e200, random=False)
    assert found[1:] == pytest.approx((25 / 35, 10 / 140**0.5))


def test_nothing_is_ranked_for_a_variable_that_is_constant_to_rounding(cli):
    swept = legacy_port.sweep("scimp", vary="E1=grid:.25:.75:5", keep="TLE")
    assert 0 < np.ptp(swept.values["TLE"][:, -1]) < 1e-9
    assert swept.ranking["TLE"] == [("E1", 0, 0)]
    ran = cli("sweep", "scimp", "--vary", "E1=grid:.25:.75:5", "--keep", "TLE")
    assert "what matters" not in ran.out
    assert "TLE is the same in every run in year 20" in ran.err


def test_the_ranking_is_of_the_year_that_is_asked_for(cli):
    """EMG is an input of each year, so only that year's draw can matter to it."""
    sweep = ["sweep", "scimp", "--vary", "EMG(5)=values:400,500", "EMG(20)=values:400,500", "--keep", "EMG"]
    for options, year, first, second in (
        ([], "20", "EMG(20)", "EMG(5)"),
        (["--rank-year", 5], "5", "EMG(5)", "EMG(20)"),
    ):
        ranking = rows(cli(*sweep, *options, "--ranking", "-").out)
        found = [(row["year"], row["parameter"], float(row["share"]), float(row["correlation"])) for row in ranking]
        assert found == [(year, first, 1, 1), (year, second, 0, 0)]
    assert "what matters in 1985" in cli(*sweep, "--rank-year", 5).out
    assert cli(*sweep, "--rank-year", 1985).status == 2


def test_the_quantile_table_has_each_value_under_its_own_labels(cli):
    sweep = ["sweep", "scimp", "--vary", "EMG(3)=values:500,400,420", "--keep", "EMG", "--quantiles", ".75,0"]
    third = [row for row in rows(cli(*sweep, "--csv", "-").out) if row["year"] == "3"]
    assert [(float(row["quantile"]), float(row["value"])) for row in third] == [(0, 400), (0.75, 460)]


def test_runs_that_divide_are_left_out_and_negative_ones_are_kept(cli):
    how = {"vary": {"P7": [0, 0.5], "EMG": [480, 0]}, "set": "P8=0"}
    swept = legacy_port.sweep("scimp", **how, keep="EMG", quantiles=[0, 0.25])
    assert swept.quantiles["EMG"].sel(year=20).tolist() == [0, 120]  # of 0 and 480; with all four it would be 0
    assert swept.ranking["EMG"] == [("EMG", 1, 1), ("P7", 0, 0)]
    ran = cli("sweep", "scimp", "--vary", "P7=values:0,.5", "EMG=values:480,0", "--set", "P8=0", "--every-run", "-")
    assert [row["status"] for row in rows(ran.out) if row["year"] == "1"] == ["divided", "ok", "divided", "negative"]


def test_a_scale_multiplies_the_scenarios_value(tmp_path):
    (tmp_path / "s.csv").write_text("scenario,P1\nlow,.01\nas it is,\n")
    swept = legacy_port.sweep("scimp", scenarios=tmp_path / "s.csv", vary="P1=scale:values:2,3")
    assert [swept.settings(run)["P1"] for run in range(4)] == pytest.approx([0.02, 0.062, 0.03, 0.093])


@pytest.mark.parametrize(
    ("how", "warning"),
    [
        ({"vary": ["EMG(5)=values:470,480", "EMG=values:480"]}, "varying EMG(5) does nothing"),
        ({"vary": "P1=scale:values:1,2", "set": "P1=0"}, "every value that it multiplies is 0"),
        ({"vary": "E1=values:.5", "scenarios": "table10"}, "the scenarios differ in values that --vary replaces"),
        ({"vary": "DE=scale:values:1,2"}, "run 1: "),
        ({"vary": "P1=values:.03,1.5"}, "in some runs P1 is 1.5"),
        ({"vary": "P1=values:-.5,.03"}, "in some runs P1 is -0.5"),
        ({"vary": "P1=values:.02,.03", "runs": 9}, "there are 2 runs and not 9"),
    ],
)
def test_a_doubtful_design_warns(how, warning):
    assert warning in "\n".join(legacy_port.sweep("scimp", **how).warnings)


def test_a_sound_design_does_not_warn():
    vary = ["EMG=values:480", "EMG(5)=values:470,480", "P1=values:.03", "P1=scale:values:1,2"]
    assert legacy_port.sweep("scimp", vary=vary, set="P1=0").warnings == ()


@pytest.mark.parametrize(("runs", "rough"), [(399, True), (400, False)])
def test_a_ranking_from_few_runs_is_called_rough(runs, rough):
    notes = legacy_port.sweep("scimp", vary="E1=uniform:.4:.6", runs=runs).notes
    assert any("only rough" in note for note in notes) == rough


def test_a_replay_is_refused_once_the_inputs_have_changed(tmp_path):
    namelist = tmp_path / "p.nml"
    namelist.write_text("P1=.02\n")
    swept = legacy_port.sweep("scimp", vary={"E1": [0, 1]}, params=namelist)
    assert swept.replay(1)["TOTPOP"][20] == swept.values["TOTPOP"][1, -1]
    namelist.write_text("P1=.04\n")
    with pytest.raises(legacy_port.InputError, match="have changed since the sweep"):
        swept.replay(1)


@pytest.mark.parametrize("output", ["file/q.csv", "q.xlsx", "/dev/fd/99"])
def test_an_output_is_refused_before_any_run(cli, tmp_path, monkeypatch, output):
    (tmp_path / "file").touch()
    monkeypatch.setattr("legacy_port.sweeps.workers.compute", lambda *_: pytest.fail("the sweep began"))
    ran = cli("sweep", "scimp", "--vary", "E1=uniform:0:1", "--every-run", output)
    assert ran.status == 2
    assert ran.err.startswith(f"error: {output}: ")
