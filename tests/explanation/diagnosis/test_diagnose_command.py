"""``legacy-port diagnose`` as a user runs it, and its page in a real browser."""

import json
from pathlib import Path

import pytest

from legacy_port import limits


def found(cli, *arguments, **how):
    ran = cli("diagnose", *arguments, "--json", "-", **how)
    return ran.status, json.loads(ran.out)


def test_outputs_that_agree(cli):
    Path("theirs.txt").write_text(cli("run", "tn-employment").out)
    ran = cli("diagnose", "tn-employment", "theirs.txt")
    assert ran.status == 0
    assert ran.out.endswith("The two agree, so there is nothing to diagnose.\n")


@pytest.mark.parametrize("deck", ["ours.deck", "tables"])
def test_the_options_reproduce_their_output(cli, deck):
    cli("deck", "export", "lbl-migration", "--out", "tables")
    cli("deck", "build", "lbl-migration", "tables", "--out", "ours.deck")
    Path("own.nml").write_text("TOTP=840000")
    own = ["--params", "own.nml", "--set", "INPLUS=.02"]
    theirs = cli("run", "lbl-migration", deck, *own, "--set", "SP(8,1,1,1,1)=41776").out
    status, data = found(cli, "lbl-migration", "-", "--deck", deck, *own, stdin=theirs)
    assert status == 1
    assert cli("run", "lbl-migration", deck, *data["causes"][0]["options"]).out == theirs


def test_a_garbled_figure_is_found_and_has_no_culprit(cli):
    cli("run", "tn-employment", "--csv", "ours.csv")
    lines = Path("ours.csv").read_text().splitlines()
    row = next(number for number, line in enumerate(lines) if line.startswith("AG70"))
    lines[row] = lines[row].rpartition(",")[0] + ",12.3O5"
    Path("theirs.csv").write_text("\n".join(lines))
    status, data = found(cli, "tn-employment", "theirs.csv")
    assert status == 1
    assert data["causes"] == []
    assert data["first_difference"]["variable"] == "AG70"
    assert data["first_difference"]["line"] == row + 1


def test_a_line_that_cannot_be_read_is_a_difference(cli):
    cli("run", "tn-employment", "--csv", "ours.csv")
    Path("theirs.csv").write_text(Path("ours.csv").read_text() + "AG70,53,1970,1,2,3\n")
    ran = cli("diagnose", "tn-employment", "theirs.csv")
    assert ran.status == 1
    assert "only in lines that cannot be read" in ran.out


def test_a_run_too_long_to_record_is_still_tried_with_fixes(cli, monkeypatch):
    monkeypatch.setattr(limits, "STEPS", 10)
    cli("run", "tn-population-1980", "--machine", "modern", "--csv", "theirs.csv")
    ran = cli("diagnose", "tn-population-1980", "theirs.csv")
    assert "only fixes and the machine are tried" in ran.err
    assert "Cause 1: --machine modern" in ran.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["lbl-migration", "theirs.csv"], "no cell in common"),
        (["tn-employment", "theirs.csv", "--json", "theirs.csv"], "theirs.csv"),
        (["tn-employment", "theirs.csv", "--rtol", "-1"], "a tolerance must be"),
        (["tn-employment", "-", "--deck", "-"], "only one file can be"),
    ],
)
def test_bad_input(cli, arguments, message):
    cli("run", "tn-employment", "--csv", "theirs.csv")
    ran = cli("diagnose", *arguments)
    assert ran.status == 2
    assert message in ran.err


def test_the_page(cli, open_page):
    cli("run", "tn-occupation-accumulation", "--set", "OCC3(1,1,2)=1525", "--csv", "<b>.csv")
    cli("diagnose", "tn-occupation-accumulation", "<b>.csv", "--html", "why.html")
    page = open_page(Path("why.html").read_text())
    assert page.locator("h1").inner_text() == "<b>.csv"
    assert "each of 12 causes" in page.locator(".verdict").inner_text()
    assert "1525." in page.locator(".cause pre").first.inner_text()
    assert page.locator("#first tbody tr").count() == 12

    second = page.locator(".cause").nth(1)
    assert not second.locator("p").first.is_visible()
    second.locator("summary").focus()
    page.keyboard.press("Enter")
    assert second.locator("p").first.is_visible()
    page.set_viewport_size({"width": 360, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
