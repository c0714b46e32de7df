"""What the terminal and the charts show of a sweep. The kept variable is a series that the sweep itself sets."""

import pytest

import legacy_port
from legacy_port.report import sweeps


def swept(vary, **how):
    return legacy_port.sweep("scimp", vary=vary, keep="EMG", set="EMG(1:20)=20*500", jit=False, **how)


def shown(capsys, sweep):
    sweeps.show_sweep(sweep)
    return [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]


@pytest.fixture(scope="module")
def chosen():
    return swept({"EMG(20)": [520, 600]})


@pytest.fixture(scope="module")
def drawn():
    return swept({"EMG(20)": "uniform:400:600"}, runs=3, seed=7, quantiles=[0, 1])


def test_a_few_chosen_runs_are_listed_for_every_fifth_year(capsys, chosen):
    lines = shown(capsys, chosen)
    assert lines[0] == "scimp: 2 runs; 0 divided by zero, 0 went negative"
    assert "run 1985 1990 1995 2000" in lines
    assert "0 EMG(20)=520 500 500 500 520" in lines
    assert "1 EMG(20)=600 500 500 500 600" in lines
    assert "what matters in 2000 share of variance correlation" in lines
    assert "EMG(20) 100.0% +1.00" in lines


def test_drawn_runs_are_summarised_with_their_seed(capsys, drawn):
    lines = shown(capsys, drawn)
    draws = drawn.draws["EMG(20)"]
    assert lines[0].startswith("scimp: 3 runs, seed 7;")
    assert "EMG: state and federal government (jobs)" in lines
    assert "year least most" in lines
    assert f"2000 {min(draws):.0f} {max(draws):.0f}" in lines


def test_chosen_runs_are_drawn_as_lines_and_the_ranking_in_percent(chosen):
    runs, ranking = sweeps.sweep_charts(chosen)
    assert runs.kind == "lines"
    assert runs.x_label == "year"
    assert runs.x[-1] == 2000
    assert {name: line[-1] for name, line in runs.series.items()} == {"EMG(20)=520": 520, "EMG(20)=600": 600}
    assert ranking.kind == "bars"
    assert ranking.series == {"share": [pytest.approx(100)]}


def test_drawn_runs_are_drawn_as_a_fan(drawn):
    fan, _ = sweeps.sweep_charts(drawn)
    assert fan.kind == "fan"
    assert fan.series["most"][-1] == max(drawn.draws["EMG(20)"])


@pytest.mark.parametrize(
    ("years", "places"),
    [(8, list(range(8))), (9, [3, 8]), (41, [0, 10, 20, 30, 40]), (81, [30, 80]), (401, [0, 200, 400])],
)
def test_a_listing_has_at_most_eight_years_and_ends_with_the_last(years, places):
    assert sweeps._columns(years) == places
