"""Starting SCIMP from a census. The towns are invented."""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.namelist import read_namelist
from legacy_port.programs import get_program
from legacy_port.programs.core.runner import Request, prepare

USUAL = [240, 235, 230, 220, 215, 235, 225, 205, 190, 185, 190, 185, 160, 285]
TOWNS = {  # each sex by age, and the labour force
    "usual": (USUAL, 3000),
    "village": ([9, 8, 8, 7, 0, 5, 4, 4, 3, 3, 2, 2, 1, 2], 45),
    "city": ([1000 * people for people in USUAL], 3_100_000),
    "college": ([50, 45, 45, 400, 700, 150, 80, 70, 60, 60, 55, 50, 40, 90], 2000),
    "retired": ([20, 20, 25, 25, 25, 30, 30, 35, 40, 50, 70, 110, 320, 500], 700),
    "very old": ([5, 5, 5, 5, 5, 10, 10, 20, 30, 40, 50, 60, 60, 500], 400),
    "young": ([260, 220, 190, 170, 130, 100, 80, 70, 60, 55, 45, 35, 25, 40], 700),
    "work camp": ([0, 0, 0, 5, 120, 150, 140, 130, 130, 110, 90, 60, 20, 5], 1800),
}


@pytest.fixture
def town(cli):
    """Makes the folder ``town``: Nome's tables with another census, and perhaps some series of its own."""

    def make(people=USUAL, **series):
        cli("deck", "export", "scimp", "--out", "town", "--force")
        Path("town/area.csv").unlink(missing_ok=True)
        rows = [f"{5 * age},{count},{count}\n" for age, count in enumerate(people)]
        Path("town/population.csv").write_text("age,male,female\n" + "".join(rows))
        header, *years = [line.split(",") for line in Path("town/series.csv").read_text().splitlines()]
        for name, value in series.items():
            for year in years:
                year[header.index(name)] = str(value)
        Path("town/series.csv").write_text("".join(",".join(row) + "\n" for row in [header, *years]))

    return make


def start(employed=2800, labour_force=3000, **more):
    return legacy_port.calibrate("scimp", "town", employed=employed, labour_force=labour_force, out="t.nml", **more)


def rerun():
    return legacy_port.run("scimp", "town", params="t.nml", fix="all")


@pytest.mark.parametrize("name", TOWNS)
def test_year_1_is_near_the_census_and_the_years_after_are_steady(town, name):
    people, workers = TOWNS[name]
    town(people)
    assert start(0.93 * workers, workers).warnings == ()
    result = rerun()
    assert result.warnings == ()
    for variable in ("TOTPOP", "BASPP", "BPOPP"):
        assert result[variable][1] == pytest.approx(2 * sum(people), rel=0.0151)
    assert result["TE"][1] == pytest.approx(0.93 * workers, rel=1e-4)
    assert result["LF"][1] == pytest.approx(workers, rel=1e-4)
    assert result["U"][1] == pytest.approx(0.07 * workers, rel=1e-3)
    assert np.abs(np.diff(np.log(result["TOTPOP"][1:]))).max() < 0.025
    assert np.abs(result["TOCSP"][1:]).max() < 1e-6 * workers
    assert not result["BPOP"][..., 1].any()


def test_the_values_solve_the_equations_as_worked_by_hand(town):
    town()
    values = start().values
    assert values["U0"] == 0.0666667
    assert values["MR"][1, 0, 0] == pytest.approx(235 / (0.2 * 0.997 * 240 + 0.8 * 0.997 * 235), rel=1e-5)
    births = (values["FR"][:, 1, 0] * USUAL).sum()
    assert births == pytest.approx(480 * (1 - 0.8 * 0.997), rel=1e-5)
    basic = (2800 - 0.05 * 6000) / (2.62 * (57 + 480) + 1.94 * 101)
    assert values["EMG"] == pytest.approx(np.full(21, 480 * basic), rel=1e-5)
    assert values["EMA"] == pytest.approx(np.full(21, 57 * basic), rel=1e-5)
    for movers in ("C1", "C2"):
        assert (values[movers] * values["LFPR"]).sum() == pytest.approx(1, rel=1e-5)
    odds = values["LFPR"] / (1 - values["LFPR"])
    assert odds[4, 0, 0] / odds[4, 1, 0] == pytest.approx((0.83 / 0.17) / (0.2 / 0.8), rel=1e-4)
    assert rerun()["BPOP"][1, :13, :, 0] == pytest.approx(np.repeat([USUAL[:13]], 2, axis=0).T, rel=1e-4)


def test_the_command_says_what_it_did_and_so_does_the_run(town, cli):
    town()
    ran = cli("calibrate", "scimp", "town", "--employed", 2800, "--labour-force", 3000, "--out", "t.nml")
    assert "ours and not the report's" in ran.out
    assert re.search(r"TE +employed +2,800 +2,0\d\d +-\d\d.\d% +2,800 +\+0.0%", ran.out)
    assert ran.out.endswith("legacy-port run scimp town --params t.nml --fix all\n")
    assert "still hold Nome's oil project (DDL, DIMPT, ODL, OIMPT and XREV)" in ran.err
    assert "still hold Nome's military" in ran.err
    assert re.search(r"Estimated: U0, .*LFPR.* Assumed: DDL, .*EMM\.", rerun().notes[-1])
    assert "was calibrated with --fix all" in cli("run", "scimp", "town", "--params", "t.nml").err
    for assignment in read_namelist("t.nml", Log()):
        assert assignment.basis in ("estimated", "assumed")
        assert assignment.how.endswith(".")


def test_a_project_that_is_added_later_is_not_undone_in_silence(town):
    town()
    start()
    town(DDL=50)
    assert rerun().warnings == (
        "DDL has been edited in the deck or tables since t.nml was made, but that file's values replace it; "
        "calibrate again",
    )


def test_an_odd_census_gives_no_impossible_rates(town):
    """It has few mothers for its children, nobody aged 35-39, and so nobody to age into 40-44."""
    town([300, 235, 230, 40, 40, 40, 40, 0, 40, 385, 390, 385, 160, 285])
    values = start().values
    assert 5 * values["FR"][:, 1, 1].sum() == pytest.approx(9, rel=1e-5)
    assert values["MR"].min() == pytest.approx(0.5, abs=0.01)
    assert values["MR"].max() == 1.2


def test_a_namelist_beside_the_tables_can_be_made_again_but_no_input_is_replaced(town, cli):
    town()
    command = ["calibrate", "scimp", "town", "--labour-force", 3000, "--employed"]
    assert cli(*command, 2800, "--out", "town/t.nml").status == 0
    assert cli(*command, 2700, "--out", "town/t.nml").status == 0
    assert "U0 = 0.1\n" in Path("town/t.nml").read_text()
    assert "is an input" in cli(*command, 2700, "--out", "town/series.csv").err
    assert "is an input" in cli(*command, 2700, "--params", "town/t.nml", "--out", "town/t.nml").err


def test_explain_marks_the_estimates_and_not_the_settings(town, cli):
    town()
    start(set="L1=.06")
    ran = cli("explain", "scimp", "town", "--params", "t.nml", "--fix", "all", "--of", "TE", "--at", "year=1")
    text = " ".join(ran.out.split())
    assert "(EMG); ESTIMATED: Nome's mix of basic jobs" in text
    assert "(L1)" in text
    assert "(L1); " not in text


def test_nome_keeps_its_project():
    started = legacy_port.calibrate("scimp", employed=2000, labour_force=2200)
    assert started.result["TOTPOP"][1] == pytest.approx(6961, rel=0.005)
    assert started.result["DDL"][20] == 930


def test_a_towns_own_jobs_and_project_are_kept(town):
    town(EMA=300, EMG=400, EMX=50, DDL=100)
    started = start()
    assert [started.result[name][1] for name in ("EMA", "EMG", "EMX", "DDL")] == [300, 400, 50, 100]
    assert started.values["M11"] == pytest.approx(0.81 * (2800 - 300 - 750) / (1.62 * 700 + 0.94 * 50), rel=1e-5)
    assert started.result["BASPP"][1] == pytest.approx(6000, rel=0.015)
    assert "whom the project brings" in " ".join(str(started).split())


@pytest.mark.parametrize(
    ("series", "employed"),
    [
        ({"EMA": 0, "EMG": 0, "EMX": 0}, 2800),
        ({"EMA": 5, "EMG": 5, "EMX": 0}, 2800),
        ({"EMG": 700}, 2800),
        ({"EMM": 50}, 2800),
        ({"EMM": 1500}, 1200),
        ({}, 250),
        ({}, 3000),
    ],
)
def test_jobs_add_up_whatever_the_tables_hold(town, series, employed):
    town(**series)
    start(employed, min(1.1 * employed, 3000))
    result = rerun()
    assert result["TE"][1] == pytest.approx(employed, rel=1e-4)
    assert result["TOTPOP"][1] == pytest.approx(6000, rel=0.01)
    assert min(result[name][1] for name in ("EML", "EMS", "EMC", "EMG")) >= 0
    assert result["BPOPP"][0] == pytest.approx(6000 - series.get("EMM", 0), abs=0.5)


def test_multipliers_are_at_most_doubled(town):
    town(EMA=5, EMG=5, EMX=0)
    values = start().values
    assert values["M11"] == 1.62
    assert values["M10"] == pytest.approx(2800 - 300 - 10 - 2 * 1.62 * 10)


def test_more_basic_jobs_than_employed_residents(town):
    town(EMX=9000)
    assert "basic jobs are scaled down" in start().warnings[0]
    assert rerun()["TE"][1] == pytest.approx(2800, rel=1e-4)


def test_settings_are_kept_and_written(town):
    town()
    started = start(set={"MR(5,1,1)": 0.9, "E1": 0.2, "SR": np.full((14, 2, 2), 0.99), "U0": 0.2})
    assert started.warnings == ("U0 is given as 0.2, but 0.0667 is used, which the employed and labour force imply",)
    inputs, _ = prepare(get_program("scimp"), Request("town", params=["t.nml"], fix=["all"]), Log())
    parameters = inputs.parameters()
    assert [parameters["MR"].values[4, 0, 0], parameters["E1"].values] == [0.9, 0.2]
    assert parameters["MR"].values[1, 0, 0] == pytest.approx(235 / (0.99 * 236), rel=1e-5)


@pytest.mark.parametrize(("rate", "is_missed"), [(1.015, False), (1.022, True)])
def test_a_miss_of_two_percent_is_said(town, rate, is_missed):
    town()
    warnings = start(set={"MR": np.full((14, 2, 2), rate)}).warnings
    assert any("not within 2%; what you gave (MR) is kept" in warning for warning in warnings) == is_missed


def test_a_setting_that_may_be_a_slip_draws_its_warning(town):
    town()
    assert "sets only the first 1 of 56 elements" in start(set="SR=.99").warnings[0]


def test_what_an_import_leaves_in_the_folder_is_used(town):
    town()
    Path("town/area.csv").write_text("year,employed,labour_force,name\n2020,2700,3000,Town\n")
    Path("town/rates.nml").write_text("&r SR = 56*.99, LFPR(:,1,1) = 3*0, 11*.5, LFPR(:,2,1) = 3*0, 11*.5 /\n")
    started = start(None, None)
    assert started.values["U0"] == 0.1
    assert rerun()["BP"][1, 0, 0, 0] == pytest.approx(0.99 * 240)
    assert started.values["LFPR"][3:, :, 0] == pytest.approx(3000 / started.result["BSPP"][1, 3:].sum(), rel=1e-5)
    assert start(2400, None).values["U0"] == 0.2


def test_a_fit_may_follow_and_its_file_holds_both(town):
    town()
    start()
    vary = {"EMG": "scale:.5:2"}
    legacy_port.calibrate("scimp", "town", params="t.nml", fix="all", to={"TOTPOP": {10: 7000}}, vary=vary, out="f.nml")
    result = legacy_port.run("scimp", "town", params="f.nml", fix="all")
    assert result["TOTPOP"][10] == pytest.approx(7000)
    assert re.search(r"Estimated: U0, .*EMG.* Assumed: DDL", result.notes[-1])
    with pytest.raises(InputError, match="holds an earlier calibration from a census"):
        start(params="f.nml")


@pytest.mark.parametrize(
    ("employed", "labour_force", "cause"),
    [
        (3001, 3000, "3,001 are employed, which is more than the labour force of 3,000"),
        (3000, 4591, "labour force of 4,591 is more than the census's 4,590 civilians aged 15 and over"),
        (0, 3000, "--employed is 0; it is a number of persons"),
        (5, float("nan"), "labour_force"),
        (None, 3000, "give --employed, for the area's residents"),
        (None, None, "give --employed and --labour-force"),
    ],
)
def test_figures_that_cannot_be_right(town, employed, labour_force, cause):
    town()
    with pytest.raises(InputError, match=cause):
        start(employed, labour_force)
    assert not Path("t.nml").exists()


@pytest.mark.parametrize(
    ("employed", "labour_force", "doubt"),
    [(800, 900, "19.6% of the civilians"), (4300, 4400, "95.9% of the civilians"), (1400, 3000, "53% of the labour")],
)
def test_figures_that_are_doubtful(town, employed, labour_force, doubt):
    town()
    assert doubt in start(employed, labour_force).warnings[0]


def test_more_military_than_people(town):
    town(EMM=5000)
    with pytest.raises(InputError, match="EMM is 5,000 in year 1, but the census has too few"):
        start()


def test_only_scimp_starts_from_a_census(cli):
    assert "for task9aa, give --to and --vary" in cli("calibrate", "task9aa", "--out", "t.nml").err


@pytest.mark.skipif(not shutil.which("gfortran"), reason="needs gfortran")
def test_gfortran_reads_the_same_values(town):
    town(EMM=300)
    start(set={"MR(5,1,1)": 0.9, "SR(3:9:3,2,:)": np.full((3, 2), 0.98), "N13": 1e-7})
    inputs, _ = prepare(get_program("scimp"), Request("town", params=["t.nml"], fix=["all"]), Log())
    names = list(dict.fromkeys(assignment.name for assignment in read_namelist("t.nml", Log())))
    parameters = [inputs.parameters()[name] for name in names]
    lines = [f"double precision :: {parameter.declaration} = -9" for parameter in parameters]
    lines += [f"namelist /calibrated/ {name}" for name in names]
    lines += ["open(1, file='t.nml')", "read(1, nml=calibrated)", *(f"print *, {name}" for name in names), "end"]
    Path("read.f90").write_text("\n".join(lines) + "\n")
    subprocess.run(["gfortran", "read.f90", "-o", "read"], check=True)
    printed = subprocess.run(["./read"], check=True, capture_output=True, text=True).stdout.splitlines()
    for parameter, line in zip(parameters, printed, strict=True):
        theirs, ours = np.array(line.split(), dtype=float), parameter.values.ravel(order="F")
        is_set = theirs != -9
        assert theirs[is_set].tolist() == ours[is_set].tolist()
        assert is_set.sum() == {"SR": 6}.get(parameter.field.name, ours.size)
