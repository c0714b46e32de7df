"""What TASK9AA computes: Kenai, other horizons, and many runs at once."""

import pickle

import numpy as np
import pytest

import legacy_port
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs import get_program
from legacy_port.programs.core.batch import DIVIDED, NEGATIVE, Driver
from legacy_port.programs.core.result import output_of
from legacy_port.programs.core.runner import Request, prepare
from legacy_port.resources import GOLDEN

PROGRAM = get_program("task9aa")
BUST = GOLDEN / "task9aa/synthetic/bust.nml"


def run(*settings, **how):
    return legacy_port.run("task9aa", set=settings, **how)


def test_kenai_printout(file_regression):
    result = run()
    assert result["TTPOP"][...].round().tolist() == [8446, 13763, 16564]
    assert result.warnings == ()
    file_regression.check(result.printout)


def test_csv_has_the_listings_names(cli):
    lines = cli("run", "task9aa", "--csv", "-").out.splitlines()
    assert lines[0] == "variable,year,age,sex,race,value"
    assert "SXR(2),1,,,,0.503" in lines
    assert "CIMG,3,65,female,native,0.0" in lines
    assert len(lines) == 1 + 3 * 791


def test_more_cycles_leave_the_first_three_alone():
    longer = run("TL=12", "OPDEM(4:12,1)=9*900")
    np.testing.assert_array_equal(longer["TPOP"][:3], run()["TPOP"])
    assert "TIME PERIOD12" in longer.printout
    assert not any("TL is" in warning for warning in longer.warnings)


def test_a_whole_series_is_as_long_as_tl_but_never_shrinks():
    assert run("TL=4", "CONDEM=4*0,4*9000")["IMGW"][3] > 8000
    assert run("TL=2", "CONDEM=119,542,0,178,812,0").printout == run("TL=2").printout


def test_cycles_without_jobs_draw_a_warning():
    assert "the jobs end with cycle 3" in run("TL=4").warnings[0]


@pytest.mark.parametrize("setting", ["TL=0", "TL=2.5", "TL=1e12", "AL=15", "AL=1", "SL=3", "RL=0", "BASEYR=-1"])
def test_an_impossible_shape_is_refused(setting):
    with pytest.raises(legacy_port.InputError, match=f"{setting.split('=')[0]} is .* must be a whole number"):
        run(setting, "REV(1)=0")


def test_a_negative_cohort_is_named():
    result = run(params=BUST)
    (warning,) = [text for text in result.warnings if "O.12" in text]
    assert warning.startswith("negative cohort in equation O.12, period 3: OIMGW(")
    assert f"is {result['OIMGW'][2].min():.4g}" in warning


def test_overflow_leaves_the_run_unfinished(cli):
    ran = cli("run", "task9aa", "--set", "MIGR=56*1e200")
    assert ran.status == 3
    assert "period 2: TTPOP is no number" in ran.err
    assert cli("run", "task9aa", "--set", "MIGR=56*1e200", "--keep-going").status == 0


@pytest.mark.parametrize("jit", [False, True])
def test_a_batch_gives_what_single_runs_give(jit):
    inputs, context = prepare(PROGRAM, Request(), Log())
    batch, parameters = PROGRAM.batch(inputs, context), PROGRAM.parameters(inputs)
    assert all(np.shares_memory(parameter.values, batch.vector) for parameter in parameters.values())
    before = batch.vector.copy()
    batch.vector[:] = np.arange(before.size)
    places = np.array([inputs["OPDEM"][2, 1], inputs["SXR"][1], inputs["MIGR"][0, 1, 0]], dtype=np.int64)
    batch.vector[:] = before
    values = np.array([[0, 0.49, 1.1], [479, 0.5, 1.79e308], [600, 0.48, 1.3]])
    out, troubles = Driver(pickle.loads(pickle.dumps(batch)), places, ["TTPOP", "PSOUP(6)"], jit=jit).run(values)
    for row, kept in zip(values, out, strict=True):
        settings = dict(zip(["OPDEM(3,2)", "SXR(2)", "MIGR(1,2,1)"], row, strict=True))
        alone = legacy_port.run("task9aa", set=settings, keep_going=True)
        np.testing.assert_array_equal(kept, [alone["TTPOP"], alone["PSOUP(6)"]])
    assert troubles[0] == NEGATIVE
    assert troubles[1] & DIVIDED == DIVIDED
    assert troubles[2] == 0
    assert list(batch.calendar) == [1965, 1970, 1975]
    np.testing.assert_array_equal(batch.vector, before)


def test_charts_have_dates_and_start_from_the_census():
    people, _, peak, end = output_of(run()).charts
    assert list(people.x) == [1960, 1965, 1970, 1975]
    assert people.overlay["total"][0] == 6097
    assert peak.title[-4:] == "1970"
    assert end.title[-4:] == "1975"
    assert list(output_of(run("BASEYR=0", "TL=1")).charts[0].x) == [0, 5]


def test_printout_is_read_with_carriage_control_or_without_boxes():
    lines = run(params=BUST).printout.replace("\f", "").split("\n")
    readings = list(PROGRAM.read_results(lines))
    assert len(readings) == 3 * (4 * 56 + 16)
    assert list(PROGRAM.read_results([("0" if ":" not in line else " ") + line for line in lines])) == readings
    assert list(PROGRAM.read_results([line.replace(":", "") for line in lines])) == readings
    assert list(PROGRAM.read_results(legacy_port.run("scimp").printout.split("\n"))) == []


def test_summary():
    text = " ".join(run().summary().split())
    assert "1970 10,699 2,581 482 13,763" in text  # Table 9
    assert "most people in 1970: 3,063, families included, which takes the population up 28.6%" in text
    assert "hold 971 of its jobs, commuters' included, and 398 of the secondary" in text  # 934 + 37, and 291 + 107


@pytest.mark.parametrize(
    ("setting", "words"),
    [("BASEYR=0", "year 15"), ("CONDEM=6*0 OPDEM=6*0", "brings nobody"), ("MIGR=56*1e200", "no result from 1970 on")],
)
def test_summary_of_an_odd_run(setting, words):
    assert words in " ".join(run(setting, keep_going=True).summary().split())
