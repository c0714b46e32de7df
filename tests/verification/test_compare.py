"""``compare`` on tables, printouts and punched cards."""

import random
from pathlib import Path

import pytest

import legacy_port

MENU = ["S,1,20", "P,TOTPOP,1,20", "P,BASP,20"]


@pytest.fixture
def files(cli):
    result = legacy_port.run("scimp", menu=MENU)
    result.to_csv("a.csv")
    Path("a.txt").write_text(result.printout)
    return result


def test_order_and_dialect_do_not_matter(cli, files):
    header, *rows = Path("a.csv").read_text().splitlines()
    random.Random(1).shuffle(rows)
    turned = (
        ";".join(reversed(line.replace(",", ";").replace(".", ",").split(";"))) for line in [header.upper(), *rows]
    )
    Path("b.csv").write_text("\r\n".join(turned), encoding="utf-16")
    assert cli("compare", "a.csv", "b.csv").status == 0


def test_differences_and_tolerances(cli, files):
    legacy_port.run("scimp", set="N13=.0201").to_csv("b.csv")
    ran = cli("compare", "a.csv", "b.csv", "--html", "page.html")
    assert ran.status == 1
    assert "First divergence" in ran.out
    assert "year 10" in ran.out.partition("First divergence")[2].splitlines()[0]
    assert "The two differ" in Path("page.html").read_text()
    assert cli("compare", "a.csv", "b.csv", "--atol", 1).status == 0
    assert cli("compare", "a.csv", "b.csv", "--rtol", 1e-6).status == 1


def test_a_printout_against_full_precision(cli, files):
    assert legacy_port.compare("a.txt", files).sections[0].evidence["compared"].exact == 20 + 56
    Path("b.txt").write_text(files.printout.replace("15099.", "15100."))
    assert cli("compare", "b.txt", "a.csv").status == 1


def test_another_implementations_printout(cli, files):
    Path("b.txt").write_text(
        "".join(" " + line.replace(":", " ").replace("=", " = ") + "\n" for line in files.printout.splitlines())
    )
    assert cli("compare", "a.txt", "b.txt").status == 0


def test_a_fortran_dump_with_subscripts(cli, files):
    Path("dump").write_text(" L/S/C/Q/P\nBPOP,0,2,2,2,3.63E+002\nTOTPOP,0,,,,-1.2345E+034\nEMG,3,,,,4.8E+002\n")
    assert cli("compare", "a.csv", "dump", "--common").status == 0
    assert cli("compare", "a.csv", "dump").status == 1


def test_numbered_sexes_do_not_turn_ages_into_subscripts(cli):
    for name, value in (("a.csv", 1), ("b.csv", 2)):
        Path(name).write_text(f"variable,county,age,sex,value\nPOP,53,10,1,{value}\n")
    assert "POP county 53, age 10, sex 1" in cli("compare", "a.csv", "b.csv").out


@pytest.mark.parametrize("change", [("YEAR 20 TOTPOP=  15099.\n", ""), ("YEAR 20 TOTPOP", "1234\nYEAR 20 TOTPOP")])
def test_what_only_one_side_has_is_a_difference(cli, files, change):
    Path("b.txt").write_text(files.printout.replace(*change))
    assert [cli("compare", "a.txt", "b.txt", *option).status for option in ((), ("--common",))] == [1, 0]


def test_a_file_that_is_no_result(cli, files):
    Path("letter").write_text("Dear Sir,\n")
    ran = cli("compare", "a.csv", "letter")
    assert ran.status == 2
    assert "letter: is neither a CSV" in ran.err


@pytest.mark.parametrize(
    ("program", "output", "old", "new"),
    [
        ("scimp", "printout", "  MALES  : FEMALES ", " FEMALES :  MALES  "),
        ("tn-employment", "punched", "LOUDON", "KNOX"),
        ("tn-population-1980", "printout", " 0- 4", "85-89"),
        ("tn-industry-accumulation", "printout", "MINING", "FISHES"),
        ("tn-industry-combination", "punched", "\n 64", "\n 94"),
    ],
)
def test_a_changed_name_or_label_is_a_difference(cli, program, output, old, new):
    result = legacy_port.run(program)
    text = result.printout if output == "printout" else "\n".join(result.punched)
    Path("a").write_text(text)
    Path("titled").write_text("A TITLE OF OUR OWN\n" + text)
    Path("changed").write_text(text.replace(old, new))
    assert [cli("compare", "a", other).status for other in ("titled", "changed")] == [0, 1]


def test_the_two_machines_differ_only_in_their_last_digits(cli):
    for machine in ("original", "modern"):
        cli("run", "tn-industry-projection", "--machine", machine, "--punch", machine)
    assert [cli("compare", "original", "modern", *option).status for option in ((), ("--atol", 1))] == [1, 0]


@pytest.mark.parametrize(
    ("a", "b", "status"),
    [("12.3", "12.3O5", 1), ("inf", "-Infinity", 1), ("-inf", "-Infinity", 0), ("nan", "NaN", 0), ("***", "******", 0)],
)
def test_what_is_no_number_agrees_only_with_its_like(cli, a, b, status):
    for name, text in (("a.csv", a), ("b.csv", b)):
        Path(name).write_text(f"variable,year,value\nX,1,{text}\n")
    assert cli("compare", "a.csv", "b.csv").status == status
