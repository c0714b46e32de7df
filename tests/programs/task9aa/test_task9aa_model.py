"""What TASK9AA computes: Kenai, other horizons, the faults, and many runs at once."""

import csv
import pickle

import numpy as np
import pytest

import legacy_port
from legacy_port.cardio.diagnostics import Log
from legacy_port.machines.honeywell import round_half_away
from legacy_port.programs import get_program
from legacy_port.programs.core.batch import DIVIDED, NEGATIVE, Driver
from legacy_port.programs.core.result import output_of
from legacy_port.programs.core.runner import Request, prepare
from legacy_port.programs.task9aa.coefficients import STARTING_MIGRANTS
from legacy_port.resources import CARDS, GOLDEN

PROGRAM = get_program("task9aa")
BUST = GOLDEN / "task9aa/synthetic/bust.nml"


def run(*settings, **how):
    return legacy_port.run("task9aa", set=settings, **how)


def golden(name):
    with (GOLDEN / "task9aa" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_kenai_printout(file_regression):
    result = run()
    assert result["TTPOP"][...].round().tolist() == [8446, 13763, 16564]
    assert result.warnings == ()
    file_regression.check(result.printout)


def test_printed_counts():
    counts = legacy_port.verify("task9aa").sections[0].evidence["printed"]
    assert (counts.cells, counts.exact, counts.fitted, counts.unexplained, counts.failed) == (585, 531, 8, 1, 0)


@pytest.mark.parametrize("nudge", ["CNMLTI=.48", "POP(1,2,1)=314", "UR(12,1,1)=.226", "GRAVO=.82"])
def test_a_nudge_fails_verification(nudge, cli):
    assert cli("verify", "task9aa", "--set", nudge).status == 1


def test_table_10_is_each_race_rounded_and_then_added():
    result = run()
    cohorts = [row for row in golden("table10.csv") if row["age"] != "total"]
    for row in cohorts:
        races = result["TPOP"].sel(year=2, age=int(row["age"]), sex=row["sex"])
        percent = sum(round_half_away(100 * people / result["TTPOP"][1], 1) for people in races)
        assert float(percent) == float(row["expected"].replace("_", "."))
    assert len(cohorts) == 28


def test_scenarios_are_table_12():
    with (CARDS / PROGRAM.scenarios["table12"]).open() as file:
        rows = {row.pop("scenario")[0]: row for row in csv.DictReader(file)}
    runs = {
        column: legacy_port.run("task9aa", set={k: float(v) for k, v in row.items() if v and k != "note"})
        for column, row in rows.items()
    }
    assert list(runs) == list("abcdef")
    for column in "bdf":
        assert runs[column].printout == run(params=GOLDEN / f"task9aa/table12_{column}.nml").printout
    np.testing.assert_array_equal(runs["c"]["POP"], runs["c"]["SPOP"])
    assert runs["e"]["SOIMT"][1] > runs["a"]["SOIMT"][1]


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


@pytest.mark.parametrize(
    ("setting", "warning"),
    [
        ("FR(5,1)=80", "births per woman in five years"),
        ("POP(3,1,1)=-4", "the unit is persons"),
        ("MIGR(3,1,1)=.05", "1 for no migration"),
        ("IMGWAS(7,1,1)=.9", "IMGWAS sums to 1.68"),
        ("OIMGW(7,1,1)=50", "ALPHA and BETA sum to 0"),
        ("TSRO=5", "TSRO has no effect"),
        ("OPLBR(4,2)=.5", "have no effect"),
    ],
)
def test_doubtful_settings(setting, warning):
    assert warning in run(setting).warnings[0]


def test_a_negative_cohort_is_named():
    result = run(params=BUST)
    (warning,) = [text for text in result.warnings if "O.12" in text]
    assert warning.startswith("negative cohort in equation O.12, period 3: OIMGW(")
    assert f"is {result['OIMGW'][2].min():.4g}" in warning


def test_overflow_leaves_the_run_unfinished(cli):
    ran = cli("run", "task9aa", "--set", "MIGR=56*1e200")
    assert (ran.status, "period 2: TTPOP is no number" in ran.err) == (3, True)
    assert cli("run", "task9aa", "--set", "MIGR=56*1e200", "--keep-going").status == 0


# Found apart from this port, by mending the restored listing one item at a time.
@pytest.mark.parametrize(
    ("fix", "period", "effect"),
    [
        ("memory-overwrite", 3, -14.8),
        ("operations-response", 3, 308.25),
        ("development-response", 2, 298.2),
        ("development-multiplier", 2, -77.5),
        ("unemployment-rate", 3, 3.9),
        ("young-husbands", 3, -2.7),
        ("development-wives", 2, -0.8),
        ("turnover-age", 3, -1.8),
        ("dependents-survival", 3, 10.4),
        ("oldest-survivors", 3, -227.5),
        ("opening-floor", 3, -99.0),
        ("family-order", 3, 0),
    ],
)
def test_effect_on_kenai(fix, period, effect):
    assert (run(fix=fix)["TTPOP"] - run()["TTPOP"])[period - 1] == pytest.approx(effect, abs=0.051)


def both(fix, *settings, **how):
    return run(*settings, **how), run(*settings, fix=fix, **how)


def test_births_twice():
    listed, mended = both("births-twice", "OMR(1,1,2)=.784")
    assert listed["ODPIMG"][2, 0, 0, 1] == pytest.approx(listed["BB"][2] * 0.503 * 0.972 * 0.784)
    assert mended["ODPIMG"][2, 0, 0, 1] == 0


def test_first_cycle_hiring():
    listed, mended = both("first-cycle-hiring", "OPDEM(1,1)=1000")
    assert listed["NOIMGW"][0] == 250
    assert mended["NOIMGW"][0] == pytest.approx(1000 - mended["OPSUPP(1)"][0])


def test_unskilled_demand():
    listed, mended = both("unskilled-demand", "CONDEM(1,2)=60")
    assert listed["X(2)"][0] + listed["Y(2)"][0] == pytest.approx(119)
    assert mended["X(2)"][0] + mended["Y(2)"][0] == pytest.approx(60)


def test_operations_entrants():
    listed, mended = both("operations-entrants", "CONSLB(2,1)=.5")
    assert sum(listed[name][2] for name in ("XH(1)", "YH(1)", "ZH(1)")) == pytest.approx(282)
    assert mended["ZH(1)"][2] == 0.005 * mended["POSUP(2)"][2]


def test_skill_shares():
    listed, mended = both("skill-shares", "OPDEM(2,2)=0")
    assert (listed["ALPHA"][1], mended["ALPHA"][1]) == (0, 1)


def test_government_jobs():
    listed, mended = both("government-jobs", "EMPCT=.0001", "REV(2)=500000")
    assert mended["SOPD"][1] - listed["SOPD"][1] == pytest.approx(50)


def test_secondary_turnover():
    listed, mended = both("secondary-turnover", "SOMR=56*0")
    assert (listed["PSOUP(6)"][2] > 80, mended["PSOUP(6)"][2]) == (True, 0)


def test_departure_floor():
    listed, mended = both("departure-floor", "OPDEM(3,:)=0,0")
    assert listed["NOIMGW"][2] == -listed["TSRO"][2] > mended["NOIMGW"][2]


def test_absent_leavers():
    listed, mended = both("absent-leavers", params=BUST)
    assert min(listed[name].min() for name in STARTING_MIGRANTS) < -1
    assert min(mended[name].min() for name in STARTING_MIGRANTS) == 0
    assert mended["OIMT"][2] == pytest.approx(mended["TSRO"][2] + mended["NOIMGW"][2])
    assert mended.warnings == ()


def test_a_fix_leaves_the_users_own_value():
    deck = (CARDS / PROGRAM.study).read_text().replace("    .490", "    .600").splitlines()
    listed, mended = both("development-multiplier", deck=deck)
    assert listed.printout == mended.printout != run().printout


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
    assert (troubles[0], troubles[1] & DIVIDED, troubles[2]) == (NEGATIVE, DIVIDED, 0)
    assert list(batch.calendar) == [1965, 1970, 1975]
    np.testing.assert_array_equal(batch.vector, before)


def test_charts_have_dates_and_start_from_the_census():
    people, _, peak, end = output_of(run()).charts
    assert (list(people.x), people.overlay["total"][0]) == ([1960, 1965, 1970, 1975], 6097)
    assert (peak.title[-4:], end.title[-4:]) == ("1970", "1975")
    assert list(output_of(run("BASEYR=0", "TL=1")).charts[0].x) == [0, 5]


def test_printout_is_read_with_carriage_control_or_without_boxes():
    lines = run(params=BUST).printout.replace("\f", "").split("\n")
    readings = list(PROGRAM.read_results(lines))
    assert len(readings) == 3 * (4 * 56 + 16)
    assert list(PROGRAM.read_results([("0" if ":" not in line else " ") + line for line in lines])) == readings
    assert list(PROGRAM.read_results([line.replace(":", "") for line in lines])) == readings
    assert list(PROGRAM.read_results(legacy_port.run("scimp").printout.split("\n"))) == []
