"""``verify``: its counts, its failures, and golden values of the user's own."""

import json
from pathlib import Path

import pytest

import legacy_port

HEADER = "variable,year,expected,cause,pinned,note\n"


def own(cli, rows, *options):
    Path("mine.csv").write_text(HEADER + rows)
    ran = cli("verify", "scimp", "--golden", "mine.csv", "--json", "out.json", *options)
    found = json.loads(Path("out.json").read_text())["programs"]["scimp"] if ran.status < 2 else None
    return ran, found


def test_counts_are_never_blended(cli):
    ran = cli("verify", "scimp", "--json", "out.json")
    found = json.loads(Path("out.json").read_text())["programs"]["scimp"]
    assert ran.status == 0
    assert "2,493   2,465" in ran.out
    assert [found[key] for key in ("evidence", "cells", "exact", "explained", "unexplained")] == [
        "printed",
        2689,
        2649,
        40,
        0,
    ]
    assert [kind for kind in found["by_evidence"] if kind != "prose"] == ["printed", "computed"]


def test_a_nudge_fails_with_the_first_divergence_and_the_ten_largest(cli):
    ran = cli("verify", "scimp", "--set", "N13=.021")
    assert ran.status == 1
    assert "First divergence: Appendix B, SPOP year 10" in ran.out
    assert len(ran.out.partition("Largest differences:")[2].partition("\n\n")[0].strip().splitlines()) == 2 + 10


@pytest.mark.parametrize(
    ("row", "status", "counted"),
    [
        ("TOTPOP,20,15099", 0, "exact"),
        ("TOTPOP,20,15099.38", 0, "exact"),
        ("TOTPOP,20,15099.39", 1, "failed"),
        ("TOTPOP,21,15099", 1, "failed"),
        ("TOTPOP,20,15000,print fault,15099,why", 0, "explained"),
        ("TOTPOP,20,15000,unexplained,15099", 0, "unexplained"),
        ("TOTPOP,20,15000,print fault,15098,why", 1, "failed"),
        ("TOTPOP,20,15099,fitted", 0, "fitted"),
        ("basPP+TOCSP,20,15099", 0, "exact"),
    ],
)
def test_a_cell_is_judged(cli, row, status, counted):
    ran, found = own(cli, row)
    assert ran.status == status
    assert found[counted] == 1


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("TOTPOPP,20,1", "row 2: there is no variable"),
        ("TOTPOP,20,1,scan fault", "pinned"),
        ("TOTPOP,20,x", "not a number"),
        ("", "no values"),
    ],
)
def test_bad_golden_values(cli, row, message):
    ran, _ = own(cli, row)
    assert ran.status == 2
    assert message in ran.err


def test_a_tolerance_and_a_runs_own_csv_as_golden(cli):
    assert own(cli, "TOTPOP,20,15100", "--tolerance", "1e-4")[0].status == 0
    cli("run", "scimp", "--set", "P1=0", "--csv", "run.csv")
    assert legacy_port.verify("scimp", golden="run.csv", set={"P1": 0})
    assert not legacy_port.verify("scimp", golden="run.csv")


def test_a_manifest_of_ones_own(cli):
    Path("v.csv").write_text("variable,year,expected\nTOCSP,20,3366\n")
    Path("m.toml").write_text('[case.a]\nset = ["E1=1, E2=1"]\n[[table]]\nvalues = "v.csv"\ncase = "a"\n')
    assert cli("verify", "scimp", "--golden", "m.toml").status == 0
    Path("m.toml").write_text('[[table]]\nvalue = "v.csv"\n')
    assert "there is no key 'value'" in cli("verify", "scimp", "--golden", "m.toml").err


def test_one_table_in_its_own_shape(cli, file_regression):
    file_regression.check(cli("verify", "scimp", "--table", "9").out, encoding="utf-8")
    assert cli("verify", "scimp", "--table", "99").status == 2


def test_the_largest_fault_comes_first(cli):
    base, first = cli("faults", "scimp").out.splitlines()[2:4]
    assert "15,099" in base
    assert first.split()[:2] == ["dependents-ageing", "+2,312"]
