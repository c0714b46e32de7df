"""Fitting parameters to observed figures. The observations come from ordinary runs with known values."""

import re
import shlex
import sys
from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port import InputError
from legacy_port.places.calibration import search

KNOWN = {
    "scimp": ({"E1": 0.3, "N15": 0.6, "P7": 0.35}, ["E1=0:1", "N15=0:2", "P7=0:1"]),
    "task9aa": ({"NUMLTI": 1.1, "GRAVO": 0.6}, ["NUMLTI=0:2", "GRAVO=0:1"]),
    "pnw-demographic": ({"MDT": 4.5, "SRUNE": 0.06}, ["MDT=1:20", "SRUNE=.01:.15"]),
}


def observed(*names, program="scimp", **settings):
    result = legacy_port.run(program, set=settings)
    return {name: {year: value for (year,), value in result[name].cells() if year} for name in names}


def fit(to, vary, program="scimp", **more):
    return legacy_port.calibrate(program, to=to, vary=vary, **more)


def said(calibration, text):
    return [warning for warning in calibration.warnings if text in warning]


@pytest.mark.parametrize("program", KNOWN)
def test_known_values_are_recovered_from_a_whole_csv(cli, program):
    known, ranges = KNOWN[program]
    truth = legacy_port.run(program, set=known)
    truth.to_csv("observed.csv")
    ran = cli("calibrate", program, "--to", "observed.csv", "--vary", *ranges, "--out", "fit.nml")
    assert ran.status == 0
    assert "ours and not the report's" in ran.out
    assert "cannot tell" not in ran.err
    found = dict(re.findall(r"^ (\w+) = (.*)$", Path("fit.nml").read_text(), re.MULTILINE))
    assert {name: float(value) for name, value in found.items()} == pytest.approx(known, rel=1e-7)


def test_the_least_squares_answer_is_the_one_worked_by_hand():
    """EMS is M10 + 546.36 in years 1 and 2, so the best constant is the mean error."""
    fitted = fit({"EMS": {1: 560, 2: 580}}, {"M10": (0, 100)})
    assert fitted.values["M10"] == pytest.approx(570 - (0.81 * 537 + 0.47 * 237), abs=1e-3)
    assert [row.before for row in fitted.comparison] == pytest.approx([546.36, 546.36])
    assert [row.after for row in fitted.comparison] == pytest.approx([570, 570], abs=1e-3)
    assert re.search(r"EMS +1981 +560 +546 +-2.4% +570 +\+1.8%", str(fitted))


def test_a_small_variable_counts_as_much_as_a_large_one():
    """EMG itself asks for 400, and EMS = .81 EMG + 157.56 asks for 500. Each error is over its observation."""
    ems = 0.81 * 500 + 157.56
    weights = np.array([1 / 400**2, (0.81 / ems) ** 2])
    fitted = fit({"EMG": {1: 400}, "EMS": {1: ems}}, {"EMG(1)": (300, 600)})
    assert fitted.values["EMG(1)"] == pytest.approx(weights @ [400, 500] / weights.sum(), abs=0.01)


def test_a_start_on_a_level_stretch_is_no_trap():
    """While residents fill every open job P1 does not move DEMG, so there is no slope at the start."""
    fitted = fit(observed("DEMG", P1=0.02), {"P1": (0, 1)}, set={"P1": 0.9})
    assert fitted.values["P1"] == pytest.approx(0.02)


def test_a_seed_gives_the_same_file_and_so_does_the_plain_kernel(monkeypatch):
    for name, fewer in {"_SPREAD": 8, "_GENERATIONS": 2, "_DESCENTS": 1}.items():
        monkeypatch.setattr(search, name, fewer)
    to = observed("TTPOP", program="task9aa", NUMLTI=1.0)
    to["TTPOP"][2] += 50
    first = fit(to, {"NUMLTI": (0, 2)}, "task9aa", seed=3)
    assert fit(to, {"NUMLTI": (0, 2)}, "task9aa", seed=3, jit=False).namelist == first.namelist


@pytest.mark.parametrize("other_range", [(0, 1), (0, 10)])
def test_a_confounded_pair_is_named_and_a_third_parameter_is_not(other_range):
    """N15 and N18 reach the population only as their sum."""
    fitted = fit(observed("TOTPOP", N15=0.6, E1=0.3), {"N15": (0, 1), "E1": (0, 1), "N18": other_range})
    assert fitted.undetermined == (("N15", "N18"),)
    assert said(fitted, "cannot tell N15 and N18 apart")
    assert fitted.values["N15"] + fitted.values["N18"] == pytest.approx(1.07)
    assert fitted.values["E1"] == pytest.approx(0.3)
    assert "cannot tell N15 and N18 apart" in fitted.namelist


def test_a_further_variable_tells_them_apart():
    fitted = fit(observed("TOTPOP", "SEMS", N15=0.6), {"N15": (0, 1), "N18": (0, 1)})
    assert fitted.warnings == ()
    assert fitted.values == pytest.approx({"N15": 0.6, "N18": 0.47})


def test_two_pairs_are_named_separately():
    fitted = fit(observed("TOTPOP"), dict.fromkeys(("N15", "N16", "N18", "N19"), (0, 1)))
    assert fitted.undetermined == (("N15", "N18"), ("N16", "N19"))


def test_noise_hides_what_exact_figures_tell():
    """M11 and M12 differ only through EMA's slow rise."""
    vary = {"M11": (0.5, 1.1), "M12": (0.5, 1.1)}
    to = observed("EMS")
    assert fit(to, vary).undetermined == ()
    to["EMS"] = {year: value + 10 * (-1) ** year for year, value in to["EMS"].items()}
    assert ("M11", "M12") in fit(to, vary).undetermined


def test_a_parameter_with_no_effect_keeps_its_value_and_is_not_called_estimated():
    fitted = fit(observed("TOTPOP", E1=0.3), {"B3": (0, 5), "E1": (0, 1)})
    assert fitted.undetermined == (("B3",),)
    assert said(fitted, "B3 has no effect")
    assert fitted.values["B3"] == 1
    assert "Estimated: E1. Assumed: B3." in fitted.result.notes[0]


def test_a_parameter_that_is_settled_only_on_one_side():
    fitted = fit(observed("DEMG", P1=0.9), {"P1": (0, 1)})
    assert re.search(r"cannot tell the value of P1: from 0\.\d+ to 1 it fits", fitted.warnings[0])


def test_a_product_is_confounded_too():
    """Twice the jobs at half the multiplier support as many others; the two are confounded along a curve."""
    fitted = fit({"EMS": {1: 546.36}}, {"EMG(1)": (200, 900), "M11": (0.2, 2)})
    assert fitted.undetermined == (("EMG(1)", "M11"),)


@pytest.mark.parametrize(("bounds", "warning"), [((0.4, 1), "lower bound, 0.4"), ((0, 0.29), "upper bound, 0.29")])
def test_a_bound_that_binds(bounds, warning):
    assert said(fit(observed("TOTPOP", E1=0.3), {"E1": bounds}), f"E1 ends on its {warning}")


def test_a_value_just_inside_a_bound():
    assert fit(observed("TOTPOP", E1=0.3), {"E1": (0.299, 1)}).warnings == ()


def test_fewer_observations_than_parameters():
    vary = {"E1": (0, 1), "E2": (0, 1)}
    assert said(fit({"TOTPOP": {20: 15000}}, vary), "fewer observations (1) than parameters (2)")
    assert not said(fit({"TOTPOP": {10: 19000, 20: 15000}}, vary), "fewer observations")


@pytest.mark.parametrize(("apart", "is_poor"), [(29, False), (31, True)])
def test_a_fit_is_poor_from_five_percent(apart, is_poor):
    fitted = fit({"EMS": {1: 600 - apart, 2: 600 + apart}}, {"M10": (0, 1000)})
    assert bool(said(fitted, "the fit is poor: it still misses EMS")) == is_poor


def test_ranges_that_leave_out_better_values():
    assert said(fit(observed("TOTPOP"), {"E1": (0.6, 1)}), "worse than the run before")


def test_runs_that_fail_are_passed_over_unless_all_do():
    assert fit(observed("TOTPOP", U0=0.1), {"U0": (0, 1)}).values["U0"] == pytest.approx(0.1)
    with pytest.raises(legacy_port.UnfinishedError, match="every run within the ranges divides by zero"):
        fit(observed("TOTPOP"), {"E1": (0, 1)}, set={"U0": 1})


def test_the_namelist_holds_all_that_the_run_needs(cli):
    Path("mine.nml").write_text("&a MR(4,:,1) = .9, .8\n E1 = .9, P1 = .05 /\n")
    given = [
        "--params",
        "mine.nml",
        "--set",
        "P1=.04",
        "--set",
        "DDL(5:9:2)=3*7",
        "--fix",
        "cohort-total,oldest-workers",
    ]
    truth = cli("run", "scimp", *given, "--set", "E1=.25", "--set", "ODL(20)=600", "--csv", "-").out
    Path("observed.csv").write_text(truth)
    ran = cli(
        "calibrate", "scimp", *given, "--to", "observed.csv", "--vary", "E1=0:1", "odl(20)=0:900", "--out", "f.nml"
    )
    again = cli(*shlex.split(ran.out.splitlines()[-1])[1:], "--csv", "-")
    assert again.out == truth
    assert "note: f.nml is from 'calibrate', which is ours and not the report's. Estimated: E1, ODL.\n" in again.err
    assert "f.nml" not in again.err.partition("warning")[2]
    assert "calibrated with --fix cohort-total,oldest-workers" in cli("run", "scimp", "--params", "f.nml").err


def test_a_scale_keeps_the_shape_of_a_series():
    jobs = np.array(legacy_port.run("scimp")["DIMPT"])
    fitted = fit(observed("TOTPOP", DIMPT=0.75 * jobs), {"DIMPT": "scale:0:2"})
    assert fitted.values == pytest.approx({"DIMPT scale": 0.75})
    assert fitted.result["DIMPT"][...] == pytest.approx(0.75 * jobs)


def test_a_setting_that_lengthens_the_run_comes_before_its_series():
    longer = {"TL": 4, "CONDEM(4,:)": [0, 0], "OPDEM(4,:)": [100, 200], "REV(4)": 0}
    to = observed("TTPOP", program="task9aa", NUMLTI=1.0, **longer)
    fitted = fit(to, {"NUMLTI": (0, 2)}, "task9aa", set=longer)
    assert fitted.result["TTPOP"].sel(year=4) == pytest.approx(to["TTPOP"][4])


def test_a_namelist_on_standard_input(cli):
    Path("o.csv").write_text("year,EMS\n1,600\n")
    ran = cli(
        "calibrate", "scimp", "--params", "-", "--to", "o.csv", "--vary", "M10=0:99", "--out", "-", stdin="P1=.04"
    )
    assert ran.out.startswith("! Estimated by legacy-port calibrate.")
    assert "\n P1 = 0.04\n" in ran.out
    assert ran.out.endswith("\n/\n")


@pytest.mark.parametrize(
    "table",
    [
        "year,TOTPOP,EMS\n1990,19000.5,\n2000,15000,600\n",
        "Counts\nYear;population;ems\n10;19000,5;\n20;15000;600\n",
        "variable,year,value\nEMS,20,600\nTOTPOP,2000,15000\ntotpop,10,19000.5\n",
        "variable,1990,2000\nTOTPOP,19000.5,15000\nEMS,,600\n",
    ],
)
def test_each_shape_of_table(tmp_path, table):
    (tmp_path / "o.csv").write_text(table)
    rows = [row[:3] for row in fit(tmp_path / "o.csv", {"E1": (0, 1)}).comparison]
    assert rows == [("TOTPOP", 10, 19000.5), ("TOTPOP", 20, 15000), ("EMS", 20, 600)]


def test_a_data_frame_with_gaps():
    frame = pytest.importorskip("pandas").DataFrame({"TTPOP": [7000, np.nan]}, index=[1965, 1970])
    assert [row[:3] for row in fit(frame, {"NUMLTI": (0, 2)}, "task9aa").comparison] == [("TTPOP", 1, 7000)]


def test_what_is_not_used_is_named(tmp_path):
    (tmp_path / "o.csv").write_text("year,TOTPOP,TOTPOPP\n1980,6961,1\n2000,15000,1\n2010,9492,1\n")
    fitted = fit(tmp_path / "o.csv", {"E1": (0, 1)})
    assert said(fitted, "these columns are not read: totpopp")
    assert said(fitted, "years that are not used: 1980 and 2010")


def test_keep_chooses_among_the_variables():
    fitted = fit(observed("TOTPOP", "EMS"), {"M10": (-9, 9)}, keep="ems")
    assert {row.variable for row in fitted.comparison} == {"EMS"}


@pytest.mark.parametrize(
    ("table", "more", "cause"),
    [
        ("year,TOTPOP\n5,many\n", ["--keep-going"], "o.csv, row 2 (column TOTPOP): 'many' is not a number"),
        ("year,TOTPOP\n5,nan\n", [], "'nan' is not a number"),
        ("year,TOTPOP\n5,1\n1985,2\n", [], "row 3 (column TOTPOP): TOTPOP in 1985 is given already, at o.csv, row 2"),
        ("year,TOTPOP\n5.5,1\n", [], "5.5 is not a whole number"),
        ("year,TOTPOP\n2020,1\n", [], "has no figure that can be fitted; years that are not used: 2020"),
        ("variable,year,value\nTOTPOPP,5,1\n", [], "no variable 'TOTPOPP'; did you mean TOTPOP"),
        ("variable,year,age,value\nBPOP,5,0,1\n", [], "can be fitted: BPOP"),
        ("variable,year,age,value\nTOTPOP,5,0,1\n", [], "other labels must be empty"),
        ("when,TOTPOP\n5,1\n", [], "expected the header"),
        ("year,TOTPOP\n5,1\n", ["--keep", "EMS"], "has no figure that can be fitted"),
        ("year,TOTPOP\n5,1\n", ["--keep", "EMS,TOTPOP"], "has no figure for EMS"),
        ("year,TOTPOP\n5,1\n", ["--vary", "E2=1:0"], "LOW must be below HIGH"),
        ("year,TOTPOP\n5,1\n", ["--vary", "E2=0,5:1"], "expected NAME=LOW:HIGH"),
        ("year,TOTPOP\n5,1\n", ["--vary", "E2"], "expected NAME=LOW:HIGH"),
        ("year,TOTPOP\n5,1\n", ["--vary", "e1=0:2"], "E1 is varied already"),
        ("year,TOTPOP\n5,1\n", ["--vary", "REV=scale:0:2"], "every value that it would multiply is 0"),
        ("year,TOTPOP\n5,1\n", ["--seed", "-1"], "seed must be 0 or more"),
        ("year,TOTPOP\n5,1\n", ["--employed", "5"], "do not go with --to"),
        ("year,TOTPOP\n5,1\n", ["--out", "o.csv"], "will not be overwritten"),
    ],
)
def test_refusals(cli, table, more, cause):
    Path("o.csv").write_text(table)
    ran = cli("calibrate", "scimp", "--to", "o.csv", "--vary", "E1=0:1", "--out", "f.nml", *more)
    assert ran.status == 2
    assert cause in ran.err
    assert not Path("f.nml").exists()


def test_calendar_years_for_a_run_without_dates(cli):
    cli("deck", "export", "scimp", "--out", "town")
    Path("town/area.csv").unlink(missing_ok=True)
    with pytest.raises(InputError, match="no dates: give --base-year"):
        fit({"TOTPOP": {2030: 9000}}, {"E1": (0, 1)}, deck="town")
    dated = fit({"TOTPOP": {2030: 19000}}, {"E1": (0, 1)}, deck="town", base_year=2020)
    assert dated.comparison[0].year == 10
    assert dated.command == "legacy-port run scimp town --params FILE.nml --base-year 2020"


def test_doubtful_ranges():
    fitted = fit(observed("TOTPOP"), {"E1": (0, 2), "ODL": (0, 500)})
    assert said(fitted, "at one end of the range, E1 is 2")
    assert said(fitted, "one value replaces all 21 elements")


def test_without_scipy(monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.optimize", None)
    with pytest.raises(InputError, match="needs scipy, which comes with legacy-port's 'fit' extra"):
        fit(observed("TOTPOP"), {"E1": (0, 1)})
    assert legacy_port.calibrate("scimp", employed=1800, labour_force=2000).values["U0"] == 0.1


def test_a_program_that_cannot_be_swept():
    with pytest.raises(InputError, match="cannot be swept"):
        fit({"X": {1: 1}}, {"X": (0, 1)}, "lbl-migration")
