"""SCIMP's runs, its printout and its menu."""

import csv
import os
import pty
import subprocess
import sys

import numpy as np
import pytest

import legacy_port
from legacy_port import InputError, UnfinishedError
from legacy_port.programs import get_program
from legacy_port.resources import CARDS, GOLDEN

NOME = (CARDS / "scimp/nome.deck").read_text().splitlines()
APPENDIX_B = CARDS / "scimp/appendix_b.menu"


def run(*extra_cards, without=None, **how):
    cards = [card for card in NOME if not (without and card.startswith(without))]
    return legacy_port.run("scimp", legacy_port.Deck([*cards, *extra_cards], "my.deck"), **how)


def test_five_reports(file_regression):
    file_regression.check(run().printout)


def test_appendix_b_menu(file_regression):
    file_regression.check(run(menu=APPENDIX_B).printout)


def test_change_and_dump(file_regression):
    file_regression.check(run(menu=["L", "C,EMG,500,3,4", "S,1,4", "P,TE,3,3", "P,NOPE,1", "D,4,1", "Q"]).printout)


@pytest.mark.parametrize("jit", [False, True])
def test_the_printout_itself_shows_appendix_b(jit):
    readings = get_program("scimp").read_results(run(menu=APPENDIX_B, jit=jit).printout.splitlines())
    ours = {(r.variable, *(str(r.labels.get(d, "")) for d in ("year", "age", "sex", "race"))): r.text for r in readings}
    rows = []
    for name in ("appendix_b.csv", "appendix_b_repeats.csv"):
        with (GOLDEN / "scimp" / name).open() as file:
            rows += csv.DictReader(file)
    keys = [tuple(row[d] for d in ("variable", "year", "age", "sex", "race")) for row in rows]
    assert sum(float(ours[key]) == float(row["expected"]) for key, row in zip(keys, rows, strict=True)) == 2891


def test_a_cell_of_appendix_b_counts_once():
    with (GOLDEN / "scimp/appendix_b.csv").open() as file:
        cells = [tuple(row[:5]) for row in csv.reader(file)]
    assert len(cells) == len(set(cells))


def test_the_summary_has_table_9s_figures_under_their_dates():
    text = " ".join(run().summary().split())
    assert "1985 6,109 10,201 2,052 485" in text
    assert "adds most people in 1990: 13,614, of whom 1,531" in text
    assert "year 5 6,109" in " ".join(run("V 116  0 20  1 1      1.").summary().split())


def test_the_summary_of_a_run_with_no_project_or_no_years():
    assert "brings no people" in run(set=dict.fromkeys(["DDL", "DIMPT", "ODL", "OIMPT", "XREV"], 0)).summary()
    assert "No year has a population" in run(menu=["Q"]).summary()
    assert "the population is 6,892 in 1981" in run(menu=["S,1,1"]).summary()


# The effects on year-20 TOTPOP were measured by changing the restored listing.
@pytest.mark.parametrize(
    ("fix", "effect"),
    [
        ("dependents-ageing", 2312),
        ("double-reduction", -449),
        ("dependents-ageing,double-reduction", 1843),
        ("fertility-ages", -53),
        ("construction-constant", -2),
    ],
)
def test_fixes(fix, effect):
    assert round(run(fix=fix)["TOTPOP"][20] - run()["TOTPOP"][20]) == effect


def test_the_cohorts_add_up_once_that_is_fixed():
    result = run(fix="cohort-total")
    np.testing.assert_allclose(result["TOTPP"][1:].sum(axis=(1, 2, 3)), result["TOTPOP"][1:], rtol=1e-12)


def test_the_oldest_workers_become_infants_until_that_is_fixed():
    infants = [run(set="TO(14,1,1)=.7", fix=fix)["OSEP"].sel(year=10, age=0).sum() for fix in ((), "oldest-workers")]
    assert infants[0] > infants[1] == 0


def test_the_year_of_a_change_is_reported_one_too_high():
    menu = ["C,EMG,500,3"]
    assert "YEAR 4 CHANGED 480" in run(menu=menu).printout
    assert "YEAR 3 CHANGED 480" in run(menu=menu, fix="change-year").printout
    assert run(menu=menu)["EMG"][2:5].tolist() == [480, 500, 480]


def test_l_wipes_results_and_changes():
    result = run(menu=["C,EMG,500,3", "S,1,20", "L", "S,1,2"])
    assert result["EMG"][3] == 480
    assert result["TOTPOP"].present.sum() == 2


def test_a_longer_horizon():
    later = [f"V{number:4} 21 45  1 1     50." for number in range(108, 118)]
    longer = run(*later)
    assert longer["TOTPOP"].coords["year"][-1] == 45
    assert np.isfinite(longer["TOTPOP"][45])
    assert longer["TOTPOP"][20] == run()["TOTPOP"][20]
    assert "the run ends in year 20" in run(*later[1:]).warnings[0]


@pytest.mark.parametrize(
    ("card", "message"),
    [
        ("V 120  0  0  1 1      1.", r"columns 2-5 .*no variable 120"),
        ("V   5  0  0 55 3      1.      1.      1.", r"columns 12-14 .*55-57 run outside BPOP"),
        ("V 111  1  1  2 1      1.", r"columns 12-14 .*outside EMG"),
        ("V 111  5  1  1 1      1.", r"columns 9-11 .*before the first"),
        ("V 111  1  1  1 8      1.", r"columns 15-16 .*1 to 7"),
        ("V 111  1  1  1 1    4O0.", r"columns 17-24 .*letter O"),
        ("N   5 BPOPP  14  2  2", "variable 5 is BPOP"),
        ("N   5 BPOP   16  2  2", "shape 14 2 2"),
        (" V 111  1  1  1 1      1.", "shifted"),
    ],
)
def test_a_bad_card_is_refused_under_a_ruler(card, message):
    with pytest.raises(InputError, match=rf"my.deck, card {len(NOME) + 1}, .*{message}.*\n *\.\.\.\.\+"):
        run(card)


def test_a_missing_input_is_refused():
    with pytest.raises(InputError, match=r"card \d+, columns .*EMA \(variable 110.* years 8-15"):
        run(without="V 110  8")
    with pytest.raises(InputError, match=r"BPOP .*locations 8-14"):
        run(without="V   5  0  0  8")


def test_a_missing_lag_is_zero_with_a_warning_as_in_the_original():
    result = run(without="V  48")
    assert "UNINITIALIZED VARIABLE: year 0 has no value for OEM" in result.warnings[0]
    assert result["TOTPOP"][20] == run()["TOTPOP"][20]


def test_division_by_zero_names_equation_and_year():
    with pytest.raises(UnfinishedError, match=r"equation 5.4.5, years 1-20") as raised:
        run(set="P7=0, P8=0")
    assert raised.value.result["BASPP"][20] == run()["BASPP"][20]
    assert "equation 5.4.5" in run(set="P7=0, P8=0", keep_going=True).warnings[-1]
    assert np.isfinite(run(set="P7=0, P8=0", fix="double-reduction")["TOTPOP"][1:]).all()


def test_a_negative_cohort_names_equation_and_year():
    assert any(w.startswith("negative cohort in equation 1.13, year") for w in run(set={"EMG": 0}).warnings)


def test_a_bad_command_in_a_file_is_refused():
    for line, message in (
        ("Z", "INVALID COMMAND"),
        ("S,0,5", "from 1 to 20"),
        ("P,TE,19,5", "the count"),
        ("P,TE", "form"),
    ):
        with pytest.raises(InputError, match=f"menu, line 2.*{message}"):
            run(menu=["L", line])


def test_a_mistyped_command_at_a_terminal_does_not_end_the_run():
    ours, theirs = pty.openpty()
    os.write(ours, b"l\nx\nS,1,99\nP,TOTPOPP,1\ns 1 20\np,totpop,20\nq\n")
    command = [sys.executable, "-m", "legacy_port", "run", "scimp", "--menu", "-"]
    ran = subprocess.run(command, stdin=theirs, capture_output=True, text=True, timeout=120)
    os.close(ours)
    os.close(theirs)
    assert ran.returncode == 0
    assert [text in ran.stdout for text in ("INVALID COMMAND", "UNABLE TO DECODE", "NOT FOUND")] == [True] * 3
    assert ran.stdout.count("YEAR 20 TOTPOP=  15099.") == 1


def test_csv_leaves_out_what_is_unset(cli):
    rows = cli("run", "scimp", "--csv", "-").out.splitlines()
    assert rows[0] == "variable,year,age,sex,race,value"
    assert {"BPOP,0,5,female,native,363.0", "EMG,20,,,,480.0"} < set(rows)
    assert not any(row.startswith("TOTPOP,0,") for row in rows)


def test_response_rates():
    assert legacy_port.employed_response(6, 12) == pytest.approx(0.0325)
    assert legacy_port.inactive_response_to_wages(6, 12, 3000, 2000) == pytest.approx(0.108)
    assert legacy_port.inactive_response_to_earnings(1200, 10000, 1000, 8000, 1000, 3000, 2000) == pytest.approx(0.12)
    with pytest.raises(InputError, match="project_wage"):
        legacy_port.employed_response(6, 0)
