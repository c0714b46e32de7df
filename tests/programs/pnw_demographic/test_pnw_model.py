"""The equations, the conservation of persons, the faults and the target."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import legacy_port
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.namelist import parse_setting
from legacy_port.programs import get_program
from legacy_port.programs.core.batch import DIVIDED, NEGATIVE, Driver
from legacy_port.programs.core.runner import Request, prepare
from legacy_port.programs.pnw_demographic.faults import FAULTS
from legacy_port.resources import CARDS

NAME = "pnw-demographic"
PROGRAM = get_program(NAME)
FIXES = [fault.name for fault in FAULTS]
CHILDREN = np.array([0, 0, 1, 2, 3, 4])


def run(end=2020, **how):
    cards = (CARDS / PROGRAM.study).read_text().splitlines()
    return legacy_port.run(NAME, [f"END{end:23}" if card.startswith("END") else card for card in cards], **how)


def quarters(result, name):
    """A variable of a quarterly run, with one row for the start and one after each step."""
    values = np.asarray(result[name])
    return values.reshape(-1, *values.shape[2:])[:-3]


def random_inputs(seed, *, holes=False):
    rng = np.random.default_rng(seed)

    def draw(high, *shape):
        return rng.uniform(0, high, shape) * (rng.random(shape) > 0.3 * holes)

    people = 10 ** rng.uniform(2, 8)
    inputs = {
        "POP0": people,
        "YSHARE": draw(0.6),
        "ASHARE": draw(1, 5) + np.eye(5)[rng.integers(5)],
        "HSHARE": draw(1, 5, 6) + np.eye(6)[rng.integers(6, size=5)],
        "DLHAM": draw(0.5, 5),
        "DLHMBM": draw(0.8, 5, 6),
        "DLHDM": draw(0.2, 5),
        "DCDM": draw(0.05),
        "DLCMRM": draw(0.2),
        "DCLFD": draw(1),
        "DCLFPR": draw(1),
        "DLMLP": rng.uniform(0.2, 1, 5),
        "DLFLP": draw(1, 2, 5),
        "SRUNE": draw(0.3),
        "MDT": rng.uniform(1, 10),
        "DLNMAF": draw(1, 5) + np.eye(5)[rng.integers(5)],
    }
    return inputs, people * rng.uniform(0.1, 0.8, 12)


@given(st.integers(0, 2**32), st.sets(st.sampled_from(FIXES)), st.booleans(), st.booleans())
def test_persons_are_conserved_at_every_step(seed, fixes, solve, holes):
    inputs, jobs = random_inputs(seed, holes=holes)
    how = {"target": {1961.1: 3 * jobs[0], 1963: 3 * jobs[1]}} if solve else {}
    result = run(1963, set=inputs | ({} if solve else {"JOBS": jobs}), fix=fixes, quarterly=True, **how)
    cells = np.column_stack([quarters(result, "DC"), quarters(result, "DLH").reshape(-1, 30)])
    people, residue = cells.sum(axis=1), 1e-12 * np.abs(cells).sum(axis=1).max()
    births, deaths, migration = (quarters(result, name)[1:] for name in ("BIRTHS", "DEATHS", "MIGRATION"))
    assert people[0] == pytest.approx(inputs["POP0"], rel=1e-12)
    assert_allclose(quarters(result, "POP"), people, rtol=0, atol=residue)
    assert_allclose(np.diff(people), births - deaths + migration, rtol=0, atol=residue)


@pytest.mark.parametrize("seed", range(4))
def test_each_step_obeys_the_published_equations(seed):
    """The report's equations, written again on whole arrays."""
    c, jobs = random_inputs(seed)
    result = run(1962, set=c | {"JOBS": jobs}, quarterly=True)
    for step in range(8):
        v = {name: quarters(result, name)[step] for name in result if "quarter" in result[name].dims}
        dlh, dc = v["DLH"], v["DC"]
        women = c["DLFLP"][0] + (c["DLFLP"][1] - c["DLFLP"][0]) * step / 60
        dtl = dc * c["DCLFD"] * c["DCLFPR"] + ((women + c["DLMLP"])[:, None] * 0.5 * dlh).sum()
        dltmr = ((jobs[0] + (jobs[1] - jobs[0]) * step / 40) * (1 + c["SRUNE"]) - dtl) / c["MDT"]
        flows = {
            "DLHAR": np.append(c["DLHAM"][:4], 0)[:, None] * dlh,
            "DLHMBR": c["DLHMBM"] * dlh,
            "DLHDR": c["DLHDM"][:, None] * dlh,
            "DLHMR": c["DLCMRM"] * dlh * (CHILDREN > 0),
            "DLHNMR": dltmr * (c["DLNMAF"] / c["DLNMAF"].sum())[:, None] * dlh / dlh.sum(axis=1, keepdims=True),
        }
        for name, expected in (flows | {"DTL": dtl, "DLTMR": dltmr}).items():
            assert_allclose(v[name], expected, rtol=1e-9, err_msg=name)
        ageing, up, dying, down, arriving = flows.values()
        change = arriving - dying - ageing - down
        change[1:] += ageing[:-1]
        change[:, :-1] += down[:, 1:] - up[:, :-1]
        change[:, 1:] += up[:, :-1]
        change[0, 0] += c["DLCMRM"] * dc
        youths = up[:, 1:].sum() / 2 + dc * ((arriving @ CHILDREN).sum() / (dlh @ CHILDREN).sum())
        assert_allclose(quarters(result, "DLH")[step + 1], dlh + change / 4, rtol=1e-9)
        assert_allclose(quarters(result, "DC")[step + 1], dc + (youths - (c["DCDM"] + c["DLCMRM"]) * dc) / 4, rtol=1e-9)
        assert_allclose(v["HOUSEHOLDS"], dlh[:, 0].sum() + dlh[:, 1:].sum() / 2)


STILL = {"DLHAM": 0, "DLHMBM": 0, "DLHDM": 0, "DCDM": 0, "DLCMRM": 0, "DLFLP": 0.4, "JOBS": 3e6}
"""Nothing happens but migration."""


def test_unemployment_settles_below_its_neighbours_unless_fixed():
    still = STILL | {"SRUNE": 0.1}
    assert run(set=still)["UNEMP"][-1] == pytest.approx(0.1 / 1.1)
    assert run(set=still, fix="unemployment-balance")["UNEMP"][-1] == pytest.approx(0.1)


def test_migration_brings_adults_for_workers_unless_fixed():
    faulty, fixed = (run(1961, set=STILL, fix=fix, quarterly=True) for fix in ((), "migrant-workers"))
    assert_allclose(np.diff(quarters(faulty, "DLHAT").sum(axis=1)), quarters(faulty, "DLTMR")[:-1] / 4)
    assert_allclose(np.diff(quarters(fixed, "DTL")), quarters(fixed, "DLTMR")[:-1] / 4)


def test_maturation_ignores_the_number_of_children_unless_fixed():
    for fix, leaving in (((), CHILDREN > 0), ("maturation", CHILDREN)):
        result = run(1961, fix=fix)
        assert_allclose(18 * result["DLHMR"][0, 2] / result["DLH"][0, 2], leaving, rtol=1e-7)


def test_migrants_to_an_empty_age_group_are_single():
    result = run(1961, set=STILL | {"ASHARE": [0, 0.3, 0.3, 0.3, 0.1]})
    assert result["DLH"][1, 0, 0] > 0
    assert not result["DLH"][1, 0, 1:].any()


def test_tables_are_level_outside_their_dates():
    women = run()["DLFLP"].sel(age=45)
    assert (women.sel(year=1960), women.sel(year=1975), women.sel(year=2020)) == (0.380452, 0.435751, 0.435751)


@pytest.mark.parametrize(("kind", "fix"), [("low", ()), ("high", "all"), ("average", ())])
def test_population_follows_a_forecast(kind, fix):
    result = run(target=kind, fix=fix, forecasts=True)
    forecast = result[kind.upper()].sel(state="Total")
    assert_allclose(result["POP"], np.interp(range(1960, 2021), forecast.coords["year"], forecast), rtol=1e-12)
    assert result.warnings == ()


def test_labour_force_to_jobs_stays_near_level_as_in_figure_13():
    result = run(target="average", quarterly=True)
    assert_allclose(quarters(result, "DTL") / quarters(result, "JOBS"), 1.05, rtol=0.02)


def test_solved_jobs_given_back_as_a_table_reach_the_target(cli, tmp_path):
    target = {1970: 7e6, 1983.5: 9e6, 2020: 8e6}
    jobs = quarters(run(target=target, quarterly=True), "JOBS").tolist()
    cli("deck", "export", NAME, "--out", "tables")
    rows = "".join(f"{1960 + step / 4},{count!r},,\n" for step, count in enumerate(jobs))
    (tmp_path / "tables/jobs.csv").write_text("year,jobs,mark,source\n" + rows)
    expected = np.interp(range(1960, 2021), [1960, *target], [6_520_080, *target.values()])
    assert_allclose(legacy_port.run(NAME, "tables")["POP"], expected, rtol=1e-10)


def test_summary_adds_up_and_ends_with_a_short_period():
    result = run(1972)
    assert result["POP_K"].coords["year"] == (1960, 1965, 1970, 1972)
    assert_allclose(result["CHANGE_K"], result["NATURAL_K"] + result["MIGRATION_K"])
    assert_allclose(result["AGE_K"].sum(axis=1), result["POP_K"])
    assert_allclose(result["BIRTHS_K"][-1] * 1000, result["BIRTHS"][-2:].sum())
    assert_allclose(result["BIRTH_RATE"][-1], 1000 * result["BIRTHS_K"][-1] / result["POP_K"][-2:].sum())
    assert_allclose(result["CHANGE_PCT"][1], 100 * (result["POP"][10] / result["POP"][5] - 1))


def test_negative_cohort_is_named_with_its_date():
    result = run(1965, set={"JOBS": 7e5, "DLNMAF": [1, 0, 0, 0, 0]})
    assert any(w.startswith("negative cohort in 1960, quarter 3: DLH(1,1), single aged 18-24") for w in result.warnings)


def test_target_that_needs_negative_jobs_is_reported():
    assert any("the loss of every job" in warning for warning in run(1961, target={1961: 1e6}).warnings)


def test_no_labour_force_is_a_division_by_zero(cli):
    nobody = ("run", NAME, "--set", "DLMLP=5*0, DLFLP=10*0, DCLFPR=0")
    ran = cli(*nobody)
    assert ran.status == 3
    assert "division by zero in 1960, quarter 1: DTL is 0" in ran.err
    assert cli(*nobody, "--keep-going").status == 0


@pytest.mark.parametrize("jit", [False, True], ids=["plain", "jit"])
@pytest.mark.parametrize("options", [{}, {"target": "low"}], ids=["jobs", "target"])
def test_batch_equals_single_runs(options, jit):
    inputs, context = prepare(PROGRAM, Request(None, parse_setting("MDT=2"), fix=FIXES[:3], options=options), Log())
    batch, series = PROGRAM.batch(inputs, context), "TARGET" if options else "JOBS"
    before, parameters = batch.vector.copy(), PROGRAM.parameters(inputs)
    assert all(np.shares_memory(parameter.values, batch.vector) for parameter in parameters.values())
    batch.vector[:] = np.arange(len(before))
    places = np.array([parameters["POP0"].values, parameters["MDT"].values, parameters[series].values[-1]], dtype=int)
    batch.vector[:] = before
    values, keep = np.array([[6.5e6, 0, 9e6], [6.5e6, 1, -9e7], [6.4e6, 3, 9e6]]), list(batch.outputs)
    out, trouble = Driver(pickle.loads(pickle.dumps(batch)), places, keep, jit=jit).run(values)
    assert trouble[0] & DIVIDED
    assert trouble[1] & NEGATIVE
    assert trouble[2] == 0
    assert_array_equal(batch.vector, before)
    single = run(set={"POP0": 6.4e6, "MDT": 3, f"{series}(12)": 9e6}, fix=FIXES[:3], **options)
    assert_array_equal(out[2], [single[name][1:] for name in keep])
