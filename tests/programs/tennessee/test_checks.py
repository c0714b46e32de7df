"""Inputs that cannot be right draw a warning, from cards, tables and --set alike."""

import csv
from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.programs import REGISTRY, get_program
from legacy_port.programs.core.runner import Request, prepare
from legacy_port.programs.tennessee.job.run import run_job
from legacy_port.resources import GOLDEN
from tests.programs.tennessee.tennessee_decks import LOUDON, SYNTHETIC, cards, loudon, population_deck

NINE = [name for name in REGISTRY if name.startswith("tn-")]


def warnings(name, settings=None, source=None):
    try:
        result = legacy_port.run(name, source, set=settings or {}, machine="modern", fix="all")
    except legacy_port.UnfinishedError as unfinished:
        result = unfinished.result
    return "\n".join(result.warnings)


def counts(name, source=None):
    """A program's counts of people and jobs, by the names of --set."""
    program = get_program(name)
    inputs, _ = prepare(program, Request(source, machine="modern"), Log())
    return {key: one.values for key, one in program.parameters(inputs).items() if one.field.unit == "persons"}


@pytest.mark.parametrize("name", NINE)
def test_people_in_thousands(name):
    in_thousands = {key: values / 1000 for key, values in counts(name).items()}
    assert "the unit is persons, and not thousands" in warnings(name, in_thousands)


@pytest.mark.parametrize(
    ("first", "second", "doubtful"), [(19, 21, True), (20, 21, False), (1999.5, 2100, True), (2000.5, 2100, False)]
)
def test_the_fewest_jobs(first, second, doubtful):
    said = warnings("tn-employment", {"CE1": first, "CE2": second, "AG1": 5, "AG4": 5})
    assert (f"employment in 1950 is only {first}" in said) == doubtful
    assert ("has fractions" in said) == (first == 1999.5)


@pytest.mark.parametrize(
    ("name", "settings", "said", "just_within"),
    [
        (
            "tn-employment",
            {"CE2": 4 * 7632 + 1},
            "employment goes from 7632 in 1950 to 30529 in 1960",
            {"CE2": 4 * 7632},
        ),
        (
            "tn-employment",
            {"CE1": 0, "AG1": 0},
            "employment goes from 0 in 1950 to 8116 in 1960; a figure that is left",
            {},
        ),
        ("tn-employment", {"COE(7:8,1)": [0, 0]}, "covered employment goes from 0 in 1957", {"COE(6,1)": 0}),
        ("tn-employment", {"COE(12:15,1)": [0] * 4}, "goes from 4500 in 1960 to 0 in 1961", {}),
        ("tn-employment", {"AG4": 8117}, "farm employment in 1960, 8117 persons, is more than all", {"AG4": 8116}),
        ("tn-population-1970", {"CE2": 8658}, "1960, 8658, is more than the labour force, 8657", {"CE2": 8657}),
        ("tn-population-1970", {"CE2": 4328}, "is under half of the labour force", {"CE2": 4329}),
        ("tn-population-1970", {"CE2": 1}, "is under half of the labour force", {"CE2": 0}),
        ("tn-population-1970", {"EE2": 10.6}, "employment goes from 9361 in 1970 to 10.6 in 1980", {"EE2": 0}),
        (
            "tn-population-1970",
            {"FLP1(2,1)": 1000, "FLF1(2,1)": 1021},
            "participation of females from age 18 in 1960 is 1.021",
            {"FLP1(2,1)": 1000, "FLF1(2,1)": 1019},
        ),
        ("tn-population-1970", {"FLF1": [0] * 6}, "in the labour force in 1960, but none is female", {}),
        (
            "tn-population-1970",
            {"FLF1": [1] * 6, "XMLF1": [400] * 6},
            "is only 2406, of 16274",
            {"FLF1": [10] * 6, "XMLF1": [400] * 6},
        ),
        ("tn-population-1970", {"FLF1": [2000] * 6}, "larger than the population of working age", {}),
        (
            "tn-population-1970",
            {"XMLP1(5,1)": 5000},
            "population of working age in 1960 is given as",
            {"XMLP1(5,1)": 4000},
        ),
        ("tn-population-1970", {"AGE7(14:16,1)": [0] * 3}, "white females in 1950, but none over 65", {}),
        ("tn-population-1970", {"AGE5(1:13,1)": [0] * 13}, "white males in 1950, but none under 65", {}),
        ("tn-population-1970", {"AGE5": [0] * 16}, "people in 1950, but none is male", {}),
        ("tn-population-1970", {"AGE6(1,1)": 500}, "500 nonwhites at one census, but none in 1960", {"AGE6(1,1)": 499}),
        ("tn-population-1970", {"TOTAL3": 1}, "the white females of 1960 sum to", {}),
        ("tn-population-1970", {"SPRM(6)": 0.0124}, "for age 18 sum to 0.206", {"SPRM(6)": 0.0104}),
        ("tn-population-1980", {"EE1": 9900}, "employment in 1970, 9900, is more than the labour force", {"EE1": 9800}),
        ("tn-population-1980", {"XMPR1(2,1)": 1.1}, "males from age 18 in 1960 is 1.100", {"XMPR1(2,1)": 1.02}),
        ("tn-population-1980", {"FPR2": [0] * 6}, "females have a labour force in 1970, but no participation", {}),
        ("tn-population-accumulation", {"XLF(1,1,2,1)": 20000}, "labour force in 1970 is larger than", {}),
        ("tn-population-accumulation", {"POP(:,:,:,1,1)": np.zeros((16, 2, 2))}, "goes from 0 in 1950", {}),
        ("tn-industry-combination", {"A(13:24,4,2)": [0] * 12}, "but none in the last 12 industries", {}),
        ("tn-industry-combination", {"A(1,4,1)": 90000}, "women are at work in 1960, but only", {}),
        ("tn-industry-combination", {"A(:,2,2)": [0] * 42}, "at work in 1950, but none is female", {}),
        ("tn-industry-combination", {"EE1(1)": 0}, "to 0 in 1970", {}),
        ("tn-industry-projection", {"EMP1(10:18,1,1)": [0] * 9}, "men at work in 1950, but none in the last 9", {}),
        ("tn-industry-projection", {"EE2(1)": 9}, "to 9 in 1980", {}),
        ("tn-industry-accumulation", {"EMP(:,:,1:2,1)": np.zeros((17, 2, 2))}, "goes from 0 in 1960", {}),
        ("tn-occupation-projection", {"EMP4(:,2,1)": [0] * 17}, "at work in 1980, but none is female", {}),
        ("tn-occupation-accumulation", {"OCC3(:,:,1)": np.zeros((9, 2))}, "goes from 0 in 1970", {}),
    ],
)
def test_what_cannot_be_right(name, settings, said, just_within):
    assert said in warnings(name, settings)
    assert said.split(" 1")[0] not in warnings(name, just_within)


@pytest.mark.parametrize("name", NINE)
def test_a_county_that_is_the_sum_of_the_others(name):
    deck = SYNTHETIC / f"{name.removeprefix('tn-').replace('-', '_')}.deck"
    program = get_program(name)
    inputs, _ = prepare(
        program, Request(deck if deck.exists() else GOLDEN / name / "synthetic.deck", machine="modern"), Log()
    )
    for parameter in program.parameters(inputs).values():
        if parameter.field.unit == "persons":
            parameter.values[...] = np.round(parameter.values / 20)  # so that the sum fits its fields
            parameter.values[..., -1] = parameter.values[..., :-1].sum(axis=-1)
    keypunch = Keypunch(Log())
    program.punch(inputs, keypunch)
    last = inputs.study.numbers[-1]
    said = [line for line in warnings(name, source=keypunch.cards).splitlines() if "sum of the other counties" in line]
    assert len(said) == 1
    assert f"county {last}" in said[0]


def test_a_blank_second_card():
    county = loudon()
    county[10] = county[10][:4]
    assert "white males in 1950, but none over 65" in warnings("tn-population-1970", source=population_deck(county))


def test_running_totals_are_noticed_in_the_accumulation():
    as_it_ran, mended = (run_job(request=Request(fix=fix, machine="modern")) for fix in ([], ["running-totals"]))
    assert "look like running totals" in " ".join(as_it_ran["tn-occupation-accumulation"].notes)
    assert "running totals" not in " ".join(mended["tn-occupation-accumulation"].notes)


def loudon_with_totals(cli, *rows):
    cli("deck", "export", "tn-population-1970", "--out", "t")
    Path("t/labour_force.csv").unlink()
    Path("t/labour_force_totals.csv").write_text("\n".join(["county,year,sex,workers", *rows]) + "\n")


@pytest.mark.parametrize("rows", [["53,1960,all,8400"], ["53,1960,male,5000", "53,1960,female,3400"]])
def test_a_total_is_spread_by_loudons_rates(cli, rows):
    """With twice the women of 14-17, that group weighs twice as much as Loudon's own workers in it."""
    loudon_with_totals(cli, *rows)
    table = list(csv.reader(cards(Path("t/working_ages.csv"))))
    table[2][3] = str(2 * int(table[2][3]))
    Path("t/working_ages.csv").write_text("".join(",".join(row) + "\n" for row in table))
    on_cards = cards(LOUDON / "population_1970.deck")[29:31]
    weights = np.array([[int(card[3 + 5 * age : 8 + 5 * age]) for age in range(6)] for card in on_cards], dtype=float)
    weights[1, 0] *= 2
    if len(rows) == 1:
        expected = 8400 * weights / weights.sum()
    else:
        expected = [[5000], [3400]] * weights / weights.sum(axis=1, keepdims=True)
    result = legacy_port.run("tn-population-1970", "t", fix="endless-search")
    np.testing.assert_allclose(result["XLF"].sel(county=53, year=1960), expected)


@pytest.mark.parametrize(("workers", "warned"), [(8490, 0), (8520, 1)])
def test_an_estimated_participation_above_one_is_told_once_in_a_job(cli, workers, warned):
    """Loudon's men of 35-44 have 1.018 at its own total of 8,657, and so pass 1 at about 8,505."""
    loudon_with_totals(cli, f"53,1960,all,{workers}")
    ran = cli("job", "tennessee", "--population", "t", "--fix", "all", "--out", "out")
    assert " ".join(ran.err.split()).count("the estimated participation of males from age 35") == warned


def test_more_jobs_than_workers_in_a_job_from_tables(cli):
    loudon_with_totals(cli, "53,1960,all,8000")
    ran = cli("job", "tennessee", "--population", "t", "--fix", "all", "--out", "out")
    assert " ".join(ran.err.split()).count("8116, is more than the labour force, 8000") == 1


def test_mens_change_in_participation_is_a_ratio(cli):
    cli("deck", "export", "tn-population-1970", "--out", "t")
    heading, _, women = cards(Path("t/participation_change.csv"))
    Path("t/participation_change.csv").write_text(f"{heading}\nmale{',0.01' * 6}\n{women}\n")
    assert "XMPF is 0.01" in warnings("tn-population-1970", source="t")


def test_industries_that_do_not_sum_to_employment(cli):
    cli("deck", "export", "tn-industry-projection", "--out", "t")
    jobs = counts("tn-industry-projection")["EMP2"][:, 0, 0].sum()
    exported = Path("t/employment.csv").read_text()
    for times, doubtful in ((1.3, False), (1.4, True)):
        Path("t/employment.csv").write_text(f"{exported}1,1960,{round(times * jobs)}\n")
        assert ("the industries of 1960 sum to" in warnings("tn-industry-projection", source="t")) == doubtful


def test_half_of_a_projection_is_not_passed_over(cli):
    cli("deck", "export", "tn-population-1970", "--out", "t")
    Path("t/employment.csv").write_text("county,year,employed\n53,1950,7632\n53,1960,8116\n53,1980,20000\n")
    with pytest.raises(legacy_port.InputError, match=r"no row for county 53 \(LOUDON\), 1970"):
        run_job(population="t")
    assert "rows after the second census are not used" in " ".join(legacy_port.run("tn-employment", "t").notes)


def test_a_job_adds_up_the_region_of_its_tables(cli):
    cli("deck", "export", "tn-population-1970", SYNTHETIC / "population_1970.deck", "--out", "t")
    mended = Request(fix=["all"])

    def total(**options):
        return run_job(population="t", request=mended, **options)["tn-population-accumulation"]["TPOP"].tolist()

    two, one = total(counties=[6, 48]), total(counties=[6])
    Path("t/region.csv").write_text("county\n6\n48\n")
    assert total() == two
    assert total(counties=[6]) == one
    Path("t/region.csv").write_text("county\n6\n999\n")
    with pytest.raises(legacy_port.InputError, match="county 999 is in the region"):
        total()


def test_tables_that_a_job_has_no_use_for_are_named(cli):
    cli("deck", "export", "tn-population-1970", "--out", "t")
    assert "no use for" not in " ".join(run_job(population="t")["tn-population-accumulation"].notes)
    Path("t/farm_employment.csv").write_text("county,year,employed\n53,1950,1746\n53,1960,865\n")
    Path("t/labour_force_totals.csv").write_text("county,year,sex,workers\n53,1960,all,12000\n")
    job = run_job(population="t")
    assert "is not read, since labour_force gives" in job["tn-population-1970"].warnings[0]
    assert "in t: farm_employment." in job["tn-population-accumulation"].notes[-1]
    assert "farm_employment" not in " ".join(run_job("t", "t")["tn-population-accumulation"].notes)


def test_farms_that_are_set_for_one_census_only(cli):
    cli("deck", "export", "tn-population-1970", "--out", "t")
    assert "division by zero" not in warnings("tn-employment", source="t")
    assert "division by zero in AG70" in warnings("tn-employment", {"AG4": 500}, "t")


@pytest.mark.parametrize("name", NINE)
def test_every_axis_of_a_setting_has_its_labels(name):
    program = get_program(name)
    inputs, _ = prepare(program, Request(), Log())
    for key, parameter in program.parameters(inputs).items():
        if key != "SPRM":
            assert tuple(map(len, program.parameter_axes(inputs, parameter).values())) == parameter.values.shape, key


def test_one_programs_results_can_be_set_in_the_next_by_label():
    jobs = legacy_port.run("tn-industry-projection", machine="modern", base_year=2020)["EMP"]
    region = legacy_port.run("tn-industry-accumulation", set={"EMP": jobs}, machine="modern", base_year=2020)
    np.testing.assert_allclose(region["EMP"], jobs.sum(axis=0), rtol=1e-12)
