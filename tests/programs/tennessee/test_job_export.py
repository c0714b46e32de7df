"""``job --export``: any step of a job from tables can be run, and so explained, by itself."""

import shutil
from pathlib import Path

import pytest

import legacy_port
from legacy_port.resources import CARDS

COUNTIES = "cards:tennessee/three_censuses"


@pytest.mark.parametrize("fix", [(), ("--fix", "all")])
def test_every_step_runs_alone_to_the_same_bits(cli, fix):
    cli("deck", "export", "tn-population-1970", "--out", "people")
    cli("deck", "export", "tn-industry-combination", "--out", "industries")
    cli("deck", "export", "tn-employment", "--out", "jobs")
    for given in (("--population", "people", "--employment", "jobs"), ("--industry", "industries")):
        assert cli("job", "tennessee", *given, *fix, "--out", "out", "--export", "steps").status == 0
    steps = sorted(Path("steps").iterdir())
    assert len(steps) == 9
    for step in steps:
        assert cli("run", step.name, step, *fix, "--csv", "-").out == Path("out", f"{step.name}.csv").read_text()


def test_a_figure_of_a_job_from_three_censuses_is_explained(cli):
    assert "its --export writes" in cli("explain", "tn-population-1970", COUNTIES, "--of", "TPOP").err
    assert "its --export writes" in cli("explain", "tennessee", COUNTIES, "--of", "TPOP").err
    given = ("--population", COUNTIES, "--fix", "all", "--set", "XMAXM=.95", "--participation", "steady")
    assert cli("job", "tennessee", *given, "--out", "out", "--export", "steps").status == 0
    for step in ("tn-population-1970", "tn-population-1980"):
        row = next(line for line in Path("out", f"{step}.csv").read_text().splitlines() if line.startswith("TPLF,"))
        why = legacy_port.explain(step, Path("steps", step), fix="all", of="TPLF", at={"county": row.split(",")[1]})
        assert why.value == float(row.split(",")[-1])
    assert "labour force by age is estimated" in Path("steps/tn-population-1970/README.txt").read_text()


def test_a_job_of_cards_has_decks_instead(cli):
    ran = cli("job", "tennessee", "--export", "steps")
    assert ran.status == 2
    assert "--out writes the deck of each step" in ran.err


def test_a_warning_on_a_file_is_told_once(cli):
    shutil.copytree(CARDS / "tennessee/three_censuses", "mine")
    Path("mine/survivl.csv").write_text("race,sex\n")
    assert cli("job", "tennessee", "--population", "mine", "--fix", "all", "--out", "out").err.count("survivl") == 1
