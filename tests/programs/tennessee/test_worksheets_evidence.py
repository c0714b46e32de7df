"""The printed worksheets against the hand method, and against the programs."""

import functools
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port.programs.tennessee.worksheets import evidence, industry, population
from legacy_port.programs.tennessee.worksheets.run import bundled_inputs, run_worksheets
from legacy_port.resources import CARDS, GOLDEN
from legacy_port.verification.findings import Counts


@functools.cache
def tables(name="tn-worksheets"):
    golden = None if name == "tn-worksheets" else GOLDEN / name / "worksheets.toml"
    report = legacy_port.verify(name, golden=golden)
    assert report.ok
    return {table.name.removeprefix("Worksheet "): table for table in report.sections[0].tables}


def cells(*names):
    return [cell for name in names for cell in tables()[name].cells]


def printed(name):
    return [cell for table in tables(name).values() if table.evidence == "printed" for cell in table.cells]


def test_the_hand_method_gives_every_printed_figure_but_the_listed_ones():
    counts = Counts.of(printed("tn-worksheets"))
    assert (counts.cells, counts.exact, counts.fitted, counts.unexplained) == (568, 308, 218, 0)
    assert counts.causes == {
        "hand slip": 4,
        "carried slip": 28,
        "scan fault": 4,
        "hand rounding": 4,
        "print or scan fault": 2,
    }


def test_no_match_in_worksheet_vi_passes_for_evidence():
    assert {cell.cause for cell in cells("VIa", "VIb", "VIc") if cell.status == "exact"} == {"fitted"}


def test_worksheet_vii_is_near_the_restored_listing_on_the_hand_methods_own_cards():
    assert max(abs(cell.difference) for cell in cells("VII")) == 2
    deck = (GOLDEN / "tn-occupation-projection/worksheet_vii.deck").read_text().splitlines()
    assert tuple(deck[9:39]) == run_worksheets(punch=True).punched


def test_another_rule_fails_the_hand_method_and_not_the_program(monkeypatch):
    monkeypatch.setitem(industry.RULES, "ratio", industry.stated_rule)
    assert not legacy_port.verify("worksheets")
    assert legacy_port.verify("tn-industry-projection", golden=GOLDEN / "tn-industry-projection/worksheets.toml")


@pytest.mark.parametrize(
    ("name", "expected"),
    [("tn-employment", (11, 10, 0)), ("tn-population-1970", (205, 135, 3)), ("tn-industry-projection", (22, 10, 0))],
)
def test_a_programs_printed_cells_are_its_own_matches_and_each_counts_once(name, expected):
    counts = Counts.of(printed(name))
    assert (counts.cells, counts.exact, counts.fitted) == expected
    if name == "tn-population-1970":
        assert len({cell.name for cell in printed(name)}) == counts.cells


@pytest.mark.parametrize(("jobs", "factor"), [(8400, Fraction(1)), (9000, Fraction(3, 4))])
def test_rounding_and_two_rules_are_all_that_parts_the_hand_method_from_the_program(monkeypatch, jobs, factor):
    """This is the evidence for the causes "hand rounding" and "other rule" under the 1970 program."""
    county = {sex: replace(people) for sex, people in bundled_inputs().county.items()}  # with nothing cached
    monkeypatch.setattr(population, "rounded", lambda value, places=0: value)
    monkeypatch.setattr(population, "figures", lambda value: value)
    monkeypatch.setattr(population, "MOTHERS", slice(3, 10))
    monkeypatch.setattr(population, "_rate", lambda value: value)
    by_hand = population.try_factor(county, Fraction(jobs), factor).sexes
    program = legacy_port.run("tn-population-1970", set={"EE1": jobs}, machine="modern")
    for sex, sheet in by_hand.items():
        people, workers = program["POPS"].sel(sex=sex), program["XLF"].sel(sex=sex, year=1970)
        assert people.ravel().tolist() == pytest.approx([float(x) for x in sheet.population], rel=1e-12)
        assert workers.ravel().tolist() == pytest.approx([float(x) for x in sheet.labour_force], rel=1e-12)


def test_the_industry_program_differs_from_worksheet_v_only_by_its_rounding():
    shares = [Fraction(b) ** 2 / Fraction(a) for a, b in bundled_inputs().industries.values()]
    ours = [cell for cell in printed("tn-industry-projection") if cell.variable == "industry_employment"]
    assert [int(cell.computed) for cell in ours] == [round(1_338_386 * share / sum(shares)) for share in shares]


def test_the_program_ends_at_the_same_factor():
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


def test_a_setting_fails_the_programs_own_matches():
    golden = GOLDEN / "tn-population-1970/worksheets.toml"
    assert legacy_port.verify("tn-population-1970", golden=golden, set={"EE1": 20}).sections[0].failed == 206


def test_the_ratio_cards_agree_with_the_stand_in_but_where_the_report_forced_otherwise():
    stand_in = (CARDS / "tennessee/occupation_ratios.deck").read_text()
    cards = run_worksheets(punch=True).punched
    assert [len(card) for card in cards] == [len(card) for card in stand_in.splitlines()]
    ours, theirs = (np.array(text.replace(".", "").split(), int) for text in ("".join(cards), stand_in))
    difference = (ours - theirs).reshape(2, 2, 13, 9)
    assert np.count_nonzero(difference) == 18
    assert abs(difference).max() == 2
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
    assert ran.status == 0
    assert "stand-in" not in ran.err
    workers = legacy_port.run("tn-occupation-projection", "job/tn-occupation-projection.deck")["OCC"]
    assert workers.sel(sex="female").sum() == workers.sel(sex="female", occupation="clerical").sum() > 0
    assert workers.sel(sex="male", occupation="craftsmen").min() > 0


def test_an_unknown_calculation_is_refused():
    with pytest.raises(legacy_port.InputError, match="choose from hand"):
        evidence.calculate("pencil", run_worksheets)
