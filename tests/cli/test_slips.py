"""Slips that people make, each of which must be noticed."""

import re
from pathlib import Path

import openpyxl
import pytest

import legacy_port
from legacy_port.resources import CARDS


def test_a_misspelt_optional_table(cli):
    cli("deck", "export", "lbl-migration", "--out", "t")
    Path("t/students.csv").rename("t/student.csv")
    assert re.search(r"student.csv: is not one of the tables.*students", cli("run", "lbl-migration", "t").err)


def test_thousands_separators_in_a_setting(cli):
    assert cli("run", "scimp", "--set", "DDL(5)=1,000").status == 2
    assert "1,200 sets more than one element of DDL" in cli("run", "scimp", "--set", "DDL(5)=1,200").err


def test_blank_sprague_multipliers(cli):
    cards = (CARDS / "tennessee/loudon/population_1970.deck").read_text().splitlines()
    cards[5] = ""
    assert "age 19 sum to" in cli("deck", "check", "tn-population-1970", "-", stdin="\n".join(cards)).out


def test_one_county_without_its_nonwhites(cli):
    cli("deck", "export", "tn-population-1970", "cards:tennessee/synthetic/population_1970.deck", "--out", "t")
    Path("t/population.csv").write_text(re.sub(r"(?m)^40,.*nonwhite.*\n", "", Path("t/population.csv").read_text()))
    assert re.search("county 40 .*no nonwhite rows", cli("deck", "check", "tn-population-1970", "t").out)


def test_a_file_that_a_manifest_names_is_an_input(cli):
    Path("g.csv").write_text("variable,year,expected\nEMG,1,480\n")
    Path("g.toml").write_text('[[table]]\nvalues = "g.csv"\n')
    assert "is an input" in cli("verify", "scimp", "--golden", "g.toml", "--json", "g.csv").err


def test_a_formula_that_was_never_computed(cli):
    cli("deck", "export", "scimp", "--out", "t.xlsx")
    book = openpyxl.load_workbook("t.xlsx")
    book["series"]["B2"] = "=1+2"
    book.save("t.xlsx")
    assert "recalculate and save" in cli("run", "scimp", "t.xlsx").err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run scimp series.csv", "name their folder"),
        ("run scimp --csv out.xlsx", "no workbook"),
        ("deck export scimp --out all.csv", "several tables"),
        ("run scimp --base-year 99999999999999999999", "not a year"),
        ("run scimp " + "x" * 300, "not a file name"),
        ("run scimp --csv " + "x" * 300, "too long"),
        ("verify scimp --golden printout.txt", "punches no cards"),
    ],
    ids=range(7),
)
def test_the_wrong_kind_of_argument(cli, arguments, message):
    ran = cli(*arguments.split())
    assert ran.status == 2
    assert message in ran.err
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize(
    ("function", "arguments", "keywords", "message"),
    [
        ("run", ["scimp", "N 1\nV 2\n"], {}, "Deck"),
        ("run", ["scimp", b"cards"], {}, "deck must be a file name"),
        ("run", ["scimp"], {"fix": True}, "fix must be text"),
        ("run", ["scimp"], {"base_year": "x"}, "base_year must be a year"),
        ("run", ["scimp"], {"params": {"P1": 0}}, "set="),
        ("run", ["scimp"], {"menus": "x"}, "no option 'menus'"),
        ("compare", [1, 2], {}, "a must be a Result"),
        ("plot", ["scimp", "a.png"], {}, "what run or sweep returns"),
        ("job", ["ohio"], {}, "tennessee"),
    ],
)
def test_the_wrong_type_in_python(function, arguments, keywords, message):
    with pytest.raises(legacy_port.InputError, match=message):
        getattr(legacy_port, function)(*arguments, **keywords)


def test_the_job_and_the_worksheets_from_python(tmp_path):
    job = legacy_port.job(
        "tennessee", population="cards:tennessee/loudon/population_1970.deck", counties=53, out=tmp_path
    )
    assert (tmp_path / "tn-population-1980.punch").read_text().splitlines() == list(job["tn-population-1980"].punched)
    assert len(legacy_port.worksheets(punch=True).punched) == 30
    with pytest.raises(legacy_port.UnfinishedError, match="county 53") as raised:
        legacy_port.job("tennessee", set={"EE1": 7000}, population="cards:tennessee/loudon/population_1970.deck")
    assert "tn-population-1970" in raised.value.result
