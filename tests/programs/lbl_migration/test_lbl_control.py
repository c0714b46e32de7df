"""Forcing an area's cohorts to a control total."""

from pathlib import Path

import numpy as np
import pytest

import legacy_port

NAME = "lbl-migration"
DECK = str(legacy_port.read_deck("cards:lbl-migration/synthetic.deck"))
COAL = "SYNTHETIC COAL COUNTY"
"""The deck's last area. Its targets sum to 17,950 in 1975 and 19,630 in 1980."""


def deck(*controls):
    return legacy_port.Deck(DECK + "".join(f"CONTROL {year:4}{total:>12}\n" for year, total in controls), "mine.deck")


def people(result, year):
    return np.asarray(result["POP"].sel(area=COAL, race="white", year=year))


def test_one_factor_scales_every_cohort_and_the_next_interval_starts_from_there():
    free, forced = legacy_port.run(NAME, deck()), legacy_port.run(NAME, deck((1975, 18309)))
    assert forced["FORCE"].sel(area=COAL, year=1975) == pytest.approx(1.02)
    assert forced["FORCE"].present.sum() == 1
    assert people(forced, 1975) == pytest.approx(1.02 * people(free, 1975))
    assert forced["TOTPOP"][-1, 1:].tolist() == pytest.approx([18309, 19630])
    assert forced["SP"][-1, 0, :, 1] == pytest.approx(1.02 * free["SP"][-1, 0, :, 1])
    np.testing.assert_array_equal(forced["NM"][..., 0, :], free["NM"][..., 0, :])
    np.testing.assert_array_equal(forced["POP"][:-1], free["POP"][:-1])
    assert "FORCE" not in free


def test_a_later_year_takes_the_last_distribution():
    result = legacy_port.run(NAME, deck((1982, 20611.5)))
    assert result["POP"].coords["year"] == (1970, 1975, 1980, 1982)
    assert people(result, 1982) == pytest.approx(1.05 * people(result, 1980))
    assert result["TOTPOP"].present[:, -1].tolist() == [False, False, False, True]
    assert not result["POP"].present[:-1, :, :, -1].any()
    assert "by factors of 1.050 to 1.050" in " ".join(result.summary().split())


def test_errors_are_measured_after_the_forcing():
    observed = 1.02 * people(legacy_port.run(NAME, deck()), 1975)
    result = legacy_port.run(NAME, deck(), set={"CONTROL(1,4)": 18309, "OBS(:,2,:,1,4)": observed.T})
    assert result["MAPE3"].sel(area=COAL, year=1975) == pytest.approx(0, abs=1e-9)


def test_control_totals_go_to_tables_and_back_and_their_printout_reads_back(cli):
    Path("mine.deck").write_text(str(deck((1982, 20000), (1975, 18309))))
    assert cli("deck", "export", NAME, "mine.deck", "--out", "tables").status == 0
    assert cli("deck", "build", NAME, "tables", "--out", "built.deck").status == 0
    printout = cli("run", NAME, "mine.deck", "--csv", "all.csv").out
    assert printout.count("FORCING TO THE CONTROL TOTAL, 1980-1982") == 2
    assert printout.count("POP IS FORCED") == 2
    assert cli("run", NAME, "tables").out == printout
    assert cli("run", NAME, "built.deck").out == printout
    Path("printout.txt").write_text(printout)
    assert cli("compare", "printout.txt", "all.csv").status == 0
    page = printout.index("FORCING TO")
    count = f" {people(legacy_port.run(NAME, 'mine.deck'), 1982)[0, 0]:.0f} "
    Path("changed.txt").write_text(printout[:page] + printout[page:].replace(count, " 111 ", 1))
    assert cli("compare", "changed.txt", "all.csv").status == 1


@pytest.mark.parametrize(
    ("controls", "message"),
    [
        ([(1985, 20000)], "is for 1985, but this run takes one for 1975, 1980, or for 1981 to 1984"),
        ([(1977, 20000)], "is for 1977"),
        ([(1970, 20000)], "is for 1970"),
        ([(1975, 18000), (1975, 18001)], "already has a control total for 1975"),
        ([(1975, "")], "the control total is blank"),
        ([(1975, 0)], "must be above 0"),
    ],
)
def test_bad_control_totals_are_refused(controls, message):
    with pytest.raises(legacy_port.InputError, match=rf"mine\.deck, card 13\d.*{message}"):
        legacy_port.run(NAME, deck(*controls))


@pytest.mark.parametrize(("total", "reported"), [(19746, True), (19744, False), (16154, True), (16156, False)])
def test_a_control_total_over_a_tenth_from_the_targets_is_reported(total, reported):
    warnings = legacy_port.run(NAME, deck((1975, total))).warnings
    assert any("multiplies every cohort by" in warning for warning in warnings) == reported


def test_a_control_total_that_cannot_be_applied_is_reported():
    warnings = legacy_port.run(NAME, set={"SP": 0, "P": 0, "TOTP": 0, "ST": 0, "CONTROL": 100}).warnings
    assert any("the control total of 100 is not applied" in warning for warning in warnings)
