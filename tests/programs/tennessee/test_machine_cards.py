"""What the programs punch, type and print, beyond the cards that ``verify`` holds."""

from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port.programs import REGISTRY, get_program
from legacy_port.resources import GOLDEN
from legacy_port.verification.manifest import read_manifest

NAMES = [name for name in REGISTRY if name.startswith("tn-")]


def punched_cases(name):
    manifest = read_manifest(GOLDEN / name / "manifest.toml")
    for table in manifest.tables:
        case = manifest.cases[table.case]
        if table.evidence == "punched":
            deck = manifest.path(case.deck) if case.deck else None
            yield table, manifest.folder, legacy_port.run(name, deck, keep_going=case.keep_going)


def test_every_card_and_console_line_is_the_machines():
    counts = {True: 0, False: 0}
    for name in NAMES:
        for table, folder, result in punched_cases(name):
            console = folder / f"{table.name}.console"
            assert list(result.console) == (console.read_text().splitlines() if console.exists() else [])
            assert list(result.punched) == (folder / table.cards).read_text().splitlines()
            usual = table.name in ("Loudon", "synthetic")
            counts[usual] += len(result.punched)
            assert not (usual and result.warnings)
    assert counts == {True: 4941, False: 597}


@pytest.mark.parametrize(
    "name", ["tn-employment", "tn-population-1970", "tn-population-1980", "tn-industry-projection"]
)
def test_paths_that_the_machines_counties_miss(name):
    """Synthetic counties: the last reversed rungs, a turn for the worse after reversal, negative men, zero divisors.

    The cards are computed, not punched: an interpreter ran the listings in the 1620's arithmetic.
    """
    deck = Path(__file__).parent / "rare_paths" / f"{name}.deck"
    assert list(legacy_port.run(name, deck).punched) == deck.with_suffix(".punch").read_text().splitlines()


@pytest.mark.parametrize("name", NAMES)
def test_printout(name, file_regression):
    lines = legacy_port.run(name).printout.split("\n")
    file_regression.check("\n".join(lines[:190]), basename=name, binary=False, newline="\n")


def test_division_by_zero_and_overflow_name_county_and_variable():
    warnings = "\n".join(legacy_port.run("tn-population-1980", GOLDEN / "tn-population-1980/zero-cohort.deck").warnings)
    assert "county 53 (LOUDON): division by zero in DR (white male, age 60)" in warnings
    assert "county 53 (LOUDON): RMIG (age 60, white, male) 9.9999999e+98 overflows its F8.3 field" in warnings


@pytest.mark.parametrize("name", NAMES)
def test_only_its_own_output_reads_back(name):
    result = legacy_port.run(name)
    for lines in (result.punched, result.printout.split("\n")):
        found = {other: list(get_program(other).read_results(lines)) for other in NAMES}
        # A program with a like layout may take them for its own, but only as spoilt.
        assert [other for other in NAMES if found[other] and all(one.text for one in found[other])] == [name]


def test_an_overflowed_field_is_read_from_its_error_card():
    result = legacy_port.run("tn-population-1980", GOLDEN / "tn-population-1980/zero-cohort.deck")
    for lines in (result.punched, result.printout.split("\n")):
        found = get_program(result.program).read_results(lines)
        at_60 = [
            (r.labels["race"], r.labels["sex"], r.text)
            for r in found
            if (r.variable, r.labels.get("age")) == ("DR", 60)
        ]
        assert at_60 == [
            ("white", "male", ".99999999E+99"),
            ("white", "female", "1.036"),
            ("nonwhite", "male", "0.000"),
            ("nonwhite", "female", "0.000"),
        ]


def test_another_base_year_relabels_and_changes_nothing_else():
    usual, later = legacy_port.run("tn-population-1980"), legacy_port.run("tn-population-1980", base_year=2020)
    assert later["AGE"].coords["year"] == (2020, 2030)
    np.testing.assert_array_equal(usual["POP"], later["POP"])
    assert "2040 PROJECTED POPULATION=  27793." in later.printout
    found = get_program(later.program).read_results(later.printout.split("\n"))
    assert ("TPOP", {"county": 53, "year": 2040}, "27793.") in [reading[:3] for reading in found]


NUDGES = [
    "AG4=800",
    "RM1(3)=.9",
    "RM3(2)=.9",
    "POP(1,1,1,1,1)=7",
    "A(1,1,1)=7",
    "EE1(1)=9000",
    "EMP(1,1,1,1)=7",
    "AOCC3(1,1,1)=.02",
    "OCC3(1,1,1)=7",
]


@pytest.mark.parametrize(("name", "setting"), list(zip(NAMES, NUDGES, strict=True)))
def test_verify_notices_a_nudge(name, setting, cli):
    assert cli("verify", name, "--set", setting).status == 1
