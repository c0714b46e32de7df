"""The printed worksheets against the hand method, and against the programs."""

import functools
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port.programs.tennessee.worksheets import evidence, industry
from legacy_port.programs.tennessee.worksheets.run import run_worksheets
from legacy_port.resources import CARDS, GOLDEN
from legacy_port.verification.findings import Counts

PROGRAMS = ("tn-employment", "tn-population-1970", "tn-industry-projection", "tn-occupation-projection")


def verified(program, **how):
    return legacy_port.verify(program, golden=GOLDEN / program / "worksheets.toml", **how)


@functools.cache
def tables():
    found = (table for program in PROGRAMS for table in verified(program).sections[0].tables)
    return {table.name.removeprefix("Worksheet "): table for table in found}


def cells(*names):
    return [cell for name in names for cell in tables()[name].cells]


def against_the_program(found):
    """How many printed figures the program equals, misses by 1 in the last place, and misses by more.

    A scan fault is taken at its true reading, and a figure that is printed twice counts once.
    """
    misses = Counter()
    for cell in {cell.name: cell for cell in found if cell.beside}.values():
        printed = Decimal(cell.computed if cell.cause == "scan fault" else cell.expected)
        misses[min(abs(Decimal(cell.beside) - printed).scaleb(-printed.as_tuple().exponent), 2)] += 1
    return misses[0], misses[1], misses[2]


def test_the_hand_method_gives_every_printed_figure_but_the_listed_ones():
    counts = Counts.of(cell for table in tables().values() if table.evidence == "printed" for cell in table.cells)
    assert (counts.cells, counts.exact, counts.fitted, counts.unexplained) == (568, 526, 218, 0)
    assert counts.causes == {
        "hand slip": 4,
        "carried slip": 28,
        "scan fault": 4,
        "hand rounding": 4,
        "print or scan fault": 2,
    }


def test_no_match_in_worksheet_vi_passes_for_evidence():
    assert {cell.cause for cell in cells("VIa", "VIb", "VIc") if cell.status == "exact"} == {"fitted"}


def test_worksheet_vii_agrees_with_the_restored_listing_and_the_program():
    assert [cell.beside for cell in cells("VII")] == [cell.expected for cell in cells("VII")]
    assert max(abs(cell.difference) for cell in cells("VII")) == 2
    deck = (GOLDEN / "tn-occupation-projection/worksheet_vii.deck").read_text().splitlines()
    assert tuple(deck[9:39]) == run_worksheets(punch=True).punched


def test_another_rule_fails_verification(monkeypatch):
    monkeypatch.setitem(industry.RULES, "ratio", industry.stated_rule)
    assert not verified("tn-industry-projection")


@pytest.mark.parametrize(
    ("found", "expected"),
    [
        (lambda: cells("Text example"), (3, 0, 0)),
        (lambda: cells("I"), (5, 1, 0)),
        (lambda: cells("IIa", "IIb"), (73, 8, 10)),
        (lambda: cells("IIIa", "IIIb"), (29, 9, 13)),
        (lambda: [c for c in cells("IIIa/1", "IIIb/1") if c.variable == "single_age_population"], (1, 0, 5)),
        (lambda: [c for c in cells("IVa", "IVb") if c.labels["trial"] == "2" and "age" in c.labels], (36, 18, 2)),
        (lambda: [c for c in cells("V") if c.variable == "forced_industry_share"], (10, 1, 0)),
        (lambda: [c for c in cells("V") if c.variable == "industry_employment"], (0, 0, 11)),
        (lambda: cells("VIa", "VIb", "VIc"), (93, 0, 0)),
    ],
    ids=["text", "I", "II", "III", "III/1", "IV", "V shares", "V jobs", "VI"],
)
def test_the_programs_against_the_printed_worksheets(found, expected):
    assert against_the_program(found()) == expected


def test_the_program_computes_three_more_printed_figures_and_ends_at_the_same_factor():
    jobs = legacy_port.run("tn-employment")
    assert (jobs["XAG50"].item(), jobs["XAG60"].item()) == (5886, 7251)
    constant = legacy_port.run("tn-population-1970", set={"EE1": 8400})
    assert round(1 - jobs["EE1"].item() / constant["TPLF"].item(), 2) == -0.04  # printed as -.05
    assert legacy_port.run("tn-population-1970")["X"].item() == run_worksheets()["factor"][-1] == 0.5


def test_the_programs_rule_would_not_have_given_worksheet_vi():
    """The industry program takes the ratio both ways, and never rounds."""
    hand = run_worksheets()
    in_1950, in_1960, in_1970 = np.moveaxis(hand["occupation_share"][0, :, :8], -1, 0)
    forced = hand["forced_occupation_share"][0, :, :8, 0].copy()
    names = hand["forced_occupation_share"].coords
    for cell in cells("VIa", "VIb", "VIc"):
        if cell.cause == "hand rounding":
            forced[tuple(names[dim].index(cell.labels[dim]) for dim in ("industry", "occupation"))] = cell.expected
    ratio, printed = in_1960**2 / in_1950, in_1970 > 0

    def equal(ours, theirs):
        return np.sum((abs(ours - theirs) <= 0.05)[printed])

    assert printed.sum() == 95
    assert (equal(ratio, in_1970), equal(100 * ratio / ratio.sum(axis=1, keepdims=True), forced)) == (53, 33)


def test_a_setting_moves_the_programs_column_alone():
    report = verified("tn-population-1970", set={"EE1": 20})
    assert report
    assert {cell.beside for table in report.sections[0].tables for cell in table.cells} == {""}


def test_the_ratio_cards_agree_with_the_stand_in_but_where_the_report_forced_otherwise():
    stand_in = (CARDS / "tennessee/occupation_ratios.deck").read_text()
    cards = run_worksheets(punch=True).punched
    assert [len(card) for card in cards] == [len(card) for card in stand_in.splitlines()]
    ours, theirs = (np.array(text.replace(".", "").split(), int) for text in ("".join(cards), stand_in))
    difference = (ours - theirs).reshape(2, 2, 13, 9)
    assert (np.count_nonzero(difference), abs(difference).max()) == (18, 2)
    assert set(np.argwhere(difference)[:, 2]) == {9, 10}  # personal services and entertainment

    # From the printed shares of 1970, the same rule gives the stand-in's 1980 in those two as well.
    in_1960 = run_worksheets()["occupation_share"].sel(sex="both", year=1960)
    for name, row in (("personal_services", 9), ("entertainment", 10)):
        before = [Fraction(str(share)) for share in in_1960.sel(industry=name)[:9]]
        printed, later = ([Fraction(int(n), 10) for n in year[0, row]] for year in theirs.reshape(2, 2, 13, 9))
        assert industry.Distribution((), before, (), printed).forced_1980 == later


def test_the_job_runs_on_the_cards(cli):
    rows = (CARDS / "worksheets/occupations.csv").read_text().splitlines()
    women = [f"female,{row.split(',')[1]},{row.split(',')[2]},0,0,1,0,0,0,0,0," for row in rows[2:]]
    Path("state").mkdir()
    Path("state/occupations.csv").write_text("\n".join(rows + women))
    assert cli("worksheets", "state", "--punch", "ratios.deck").status == 0
    industries = CARDS / "tennessee/synthetic/industry_combination.deck"
    ran = cli("job", "tennessee", "--industry", industries, "--ratios", "ratios.deck", "--out", "job")
    assert (ran.status, "stand-in" in ran.err) == (0, False)
    workers = legacy_port.run("tn-occupation-projection", "job/tn-occupation-projection.deck")["OCC"]
    assert workers.sel(sex="female").sum() == workers.sel(sex="female", occupation="clerical").sum() > 0
    assert workers.sel(sex="male", occupation="craftsmen").min() > 0


def test_an_unknown_calculation_is_refused():
    with pytest.raises(legacy_port.InputError, match="choose from hand"):
        evidence.calculate("pencil", run_worksheets)
