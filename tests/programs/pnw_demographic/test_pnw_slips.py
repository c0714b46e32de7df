"""Inputs that cannot be right, and their near neighbours that can."""

from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port.resources import CARDS

NAME = "pnw-demographic"
STUDY = [
    "END                   1965" if card.startswith("END") else card
    for card in (CARDS / "pnw-demographic/northwest.deck").read_text().splitlines()
]


def warnings(deck=STUDY, **how):
    return "\n".join(legacy_port.run(NAME, deck, **how).warnings)


@pytest.mark.parametrize(
    "how", [{}, {"fix": "all"}, *({"target": kind} for kind in ("low", "average", "high"))], ids=str
)
def test_the_bundled_study_draws_no_false_alarm(how):
    assert warnings(None, **how) == ""


@pytest.mark.parametrize(("name", "first"), [("JOBS", 1970), ("DLFLP", 1975)])
def test_a_series_that_begins_late(cli, name, first):
    Path("my.deck").write_text("\n".join(card for card in STUDY if not card.startswith(f"{name:10}1960")))
    cli("deck", "export", NAME, "my.deck", "--out", "tables")
    for source in ("my.deck", "tables"):
        assert f"{name} begins in {first}, after START, and is held level back from there to 1960" in warnings(source)


@pytest.mark.parametrize(
    ("name", "wrong", "right", "message"),
    [
        ("JOBS(1)", 2_403_700, 2_403_600, "for a labour force of 2,403,670, which comes from"),
        ("JOBS(1)", 1_201_800, 1_201_900, "the run begins with an exodus"),
        ("JOBS(1)", 652_000, 652_100, "the units are jobs and persons, not thousands"),
        ("JOBS(2)", 5_000_000, 3_000_000, "there are more jobs than workers"),
        ("JOBS(12)", 24_260_000, 24_250_000, "in 2020; is a digit lost or added?"),
        ("JOBS(12)", 48_500, 48_600, "the unit is jobs, not thousands"),
        ("DLMLP(3)", 1.01, 1, "DLMLP is 1.01, where 0 to 1 is expected"),
        ("DLFLP(2,3)", 1.01, 1, "DLFLP is 1.01, where 0 to 1 is expected"),
        ("POP0", 6520.08, 6520, "POP0 is 6520.08, which has part of a person"),
        ("POP0", 99_999.5, 100_000.5, "has part of a person"),
        ("HSHARE(1,1)", 0.581, 0.579, "HSHARE from age 18 sums to 1.031"),
        ("DLNMAF(1)", 0.292, 0.294, "DLNMAF sums to 0.96888"),
        ("DLHDM(1)", 0.07, 0.069, "DLHDM is higher at 18-24 than over 65"),
        ("DLHMBM(5,2)", 0.01, 0, "births to wives over 65"),
        ("HSHARE", np.eye(6)[[1] * 5], np.eye(6)[[2] * 5], "gives no household any children"),
    ],
)
def test_each_warning_begins_at_its_threshold(name, wrong, right, message):
    assert message in warnings(set={name: wrong})
    assert message not in warnings(set={name: right})


@pytest.mark.parametrize(("jobs", "reported"), [(1021, True), (1019, False)])
def test_jobs_may_run_a_little_ahead_of_the_workers(jobs, reported):
    """A thousand workers, and migrants so slow that next to none come."""
    deck = [card for card in STUDY if not card.startswith("JOBS")] + [
        f"JOBS      1960{900:12}",
        f"JOBS      1965{jobs:12}",
    ]
    still = {"DLHAM": 0, "DLHMBM": 0, "DLHDM": 0, "POP0": 1000, "YSHARE": 0, "DLMLP": 1, "DLFLP": 1, "MDT": 1e9}
    assert ("in 1965, quarter 1 there are more jobs than workers" in warnings(deck, set=still)) == reported


def test_participation_weighs_each_age_and_sex():
    settings = {"POP0": 1000, "YSHARE": 0.36, "DCLFD": 0.25, "DCLFPR": 0.2, "ASHARE": [0.5, 0, 0, 0, 0.5]}
    settings |= {"DLMLP": [0.9, 0, 0, 0, 0.3], "DLFLP": np.array([[0.6, 0, 0, 0, 0.1]] * 2), "JOBS": 300}
    assert legacy_port.run(NAME, STUDY, set=settings)["DTL"][0] == pytest.approx(18 + 160 * (0.9 + 0.6 + 0.3 + 0.1))


def test_a_target_file_without_rows_is_refused(cli):
    Path("goal.csv").write_text("year,population\n")
    with pytest.raises(legacy_port.InputError, match=r"goal\.csv.*no rows"):
        legacy_port.run(NAME, target="goal.csv")


def test_jobs_that_a_target_replaces_are_noted():
    assert any(
        "the JOBS that are given are not used" in note for note in legacy_port.run(NAME, STUDY, target="low").notes
    )


def test_a_second_title_is_reported():
    assert "a second TITLE card" in warnings([*STUDY, "TITLE ANOTHER"])


def test_the_summary_adds_up():
    still = {"DLHAM": 0, "DLHMBM": 0, "DLHDM": 0, "DCDM": 0, "DLCMRM": 0}
    text = " ".join(legacy_port.run(NAME, STUDY, set=still, target={1965: 6_000_000}).summary().split())
    assert "from 6,520,080 in 1960 to 6,000,000 in 1965, down 8.0%" in text
    assert "0 births and 0 deaths, and 520,080 more people leave than arrive" in text
    assert "Those under 18 go from 34.3%" in text


def test_the_summary_of_the_forecasts_is_not_the_models():
    text = " ".join(legacy_port.run(NAME, STUDY, forecasts=True).summary().split())
    assert "They do not come from the model" in text
    assert "2020 12,402,000 13,542,000 14,682,000" in text
