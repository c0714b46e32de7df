"""Inputs that cannot be right draw a warning, and their near neighbours that can be right draw none."""

import re

import pytest

import legacy_port
from legacy_port.resources import CARDS

NOME = (CARDS / "scimp/nome.deck").read_text().splitlines()


def warnings(*cards, menu=("S,1,1",), **how):
    return "\n".join(legacy_port.run("scimp", legacy_port.Deck([*NOME, *cards]), menu=list(menu), **how).warnings)


@pytest.mark.parametrize(
    ("wrong", "message", "right"),
    [
        ("BPOPP=7400", "BPOPP is 7400 in year 0, but the cohorts of BPOP sum to 6961", "BPOPP=7300"),
        ("BPOP=56*.9", "is 50.4 in all; the unit is persons", "BPOP=56*1"),
        ("BPOP=56*8.5", "is 476 in all; the unit is persons", "BPOP=56*9.5"),
        ("BPOP(:,2,:)=28*0", "all of one sex", "BPOP(:,2,2)=14*0"),
        ("BPOP(:,:,2)=28*0", "no Natives", "BPOP(:,:,2)=28*0, C1(:,:,2)=28*0"),
        ("EMG(1)=700", "the baseline goes from 6,961 to", "EMG(1)=550"),
        ("EMG(1)=700, B2=0", "jobs for a labour force of", "EMG(1)=600, B2=0"),
        ("EMG(1)=0, B1=0", "jobs for a labour force of", "EMG(1)=200, B1=0"),
        ("LFPR(6,1,1)=1.1", "LFPR is 1.1", "LFPR(6,1,1)=1"),
        ("LFPR(2,1,1)=.1", "children under 10", "LFPR(3,1,1)=.1"),
        ("OE(6,1,1)=.23", "OE sums to 1.029", "OE(6,1,1)=.22"),
        ("SXR(1,1,2)=.45", "SXR(1,:,2) sums to 0.947", "SXR(1,1,2)=.49"),
        ("C3(5,1,1)=.25", "C3 sums to 0.95", "C3(5,1,1)=.29"),
        ("SR(12,2,2)=.02", "not the death rate", "SR(14,2,2)=.4"),
        ("MR(5,1,1)=.044", "1 plus the rate", "MR(5,1,1)=.6"),
        ("F=14*.2", "share who stay", "F=14*.6"),
        ("FR(4:6,2,2)=3*.7", "children in her life", "FR(4:6,2,2)=3*.55"),
        ("TO=56*.2", "TO is at most 0.2", "TO=56*.4"),
        ("OD=56*.2", "OD gives a worker", "OD=56*.15"),
        ("N14=.3", "grow without limit", "N14=.28"),
        ("L1=.33", "grow without limit", "L1=.31"),
        ("XREV(9)=350000", "more government jobs than the town has people", "XREV(9)=348000"),
        ("B3=2", "change to B3 has no effect", "B2=.9"),
        ("FR(5,1,1)=.2", "change to FR has no effect", "FR(5,2,1)=.2"),
        ("MR(14,1,1)=1", "change to MR has no effect", "MR=56*1"),
        ("EMG(0)=500", "change to EMG has no effect", "EMG(0:1)=2*500, XREV(0)=5"),
        ("OIMPT(0)=50", "OIMPT (operations jobs filled from outside) is 50 in year 0", "OIMPT(1)=50"),
    ],
)
def test_a_setting_that_cannot_be_right(wrong, message, right):
    assert message in warnings(set=wrong)
    words = re.split(r" [\d.,]+", message)  # the same warning with any other figures
    assert not re.search(".*".join(map(re.escape, words)), warnings(set=right))


def test_half_of_a_pair_of_cards():
    workers, total, people = "V  48  0  0  6 1     50.", "V  95  0  0  1 1     50.", "V  55  0  0  1 1     50."
    assert "TOEM is 0 in year 0, but the cohorts of OEM sum to 50" in warnings(workers, people)
    assert "OPOPP is 0 in year 0, but the cohorts of OEM and ODM sum to 50" in warnings(workers, total)
    assert "SPOPP is 0 in year 0" in warnings("V  69  0  0  6 1     50.")
    assert "they are part of DPOPP, which is 0" in warnings("V  13  0  0  1 1     50.")
    assert warnings(workers, total, people, "V 115  0  0  1 1     50.") == ""


def test_a_card_with_fewer_values_than_its_count():
    assert "the count is 2, but this field is blank" in warnings("V  48  0  0  6 2      0.")


def test_a_sweep_checks_its_first_year_too():
    sweep = legacy_port.sweep("scimp", vary=["P7=uniform:.4:.6"], runs=2, seed=1, set="EMG(1)=900", jit=False)
    assert any("the baseline goes from" in warning for warning in sweep.warnings)


def test_results_that_the_menu_leaves_out_of_date():
    assert "years 3-5 are out of date" in warnings(menu=["S,1,5", "C,EMG,500,3"])
    assert "years 4-5 are out of date" in warnings(menu=["S,1,5", "C,EMG,500,3", "S,3,1"])
    assert "years 3-6 are out of date" in warnings(menu=["S,1,5", "C,EMG,500,3", "S,4,3"])
    assert warnings(menu=["S,1,5", "C,EMG,500,3", "S,3,3"]) == ""
    assert warnings(menu=["S,1,5", "C,EMG,480,3", "C,EMG,500,6"]) == ""


def test_commands_after_q():
    assert "line 3: the commands after Q" in warnings(menu=["Q", "", "S,1,1"])


def test_a_starting_value_that_nothing_reads():
    assert "TOTPOP is given for year 0, but no equation reads it" in warnings("V  97  0  0  1 1   9000.")


@pytest.mark.parametrize(("row", "table"), [("BPOP,20,male,native,5", "population"), ("XREV,,,,900", "series")])
def test_a_starting_value_that_another_table_gives_too(cli, tmp_path, row, table):
    cli("deck", "export", "scimp", "--out", "town")
    with (tmp_path / "town/starting_values.csv").open("a") as file:
        file.write(row + "\n")
    assert f"this replaces the value in the table {table}" in cli("run", "scimp", "town", "--summary").err


def test_a_menu_that_simulates_nothing():
    assert "no year was simulated" in warnings(menu=["L", "P,EMG,1"])
