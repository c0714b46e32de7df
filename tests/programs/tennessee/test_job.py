"""``legacy-port job tennessee``, on cards and on tables."""

import shutil
from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port.cardio.namelist import parse_setting
from legacy_port.programs import get_program
from legacy_port.programs.core.runner import Request
from legacy_port.programs.tennessee.job.run import run_job
from legacy_port.resources import CARDS, GOLDEN
from legacy_port.verification.manifest import read_manifest
from tests.programs.tennessee.tennessee_decks import LOUDON, SYNTHETIC, cards, loudon, population_deck

JOB = ("job", "tennessee", "--out", "out")
AGES = ",".join(f"age_{age}" for age in range(0, 90, 5))


def golden(name, table_name):
    manifest = read_manifest(GOLDEN / name / "manifest.toml")
    table = next(table for table in manifest.tables if table.name == table_name)
    deck = manifest.cases[table.case].deck or "cards:" + get_program(name).study
    return cards(manifest.path(deck)), cards(manifest.path(table.cards))


def write(name, lines):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text("".join(f"{line}\n" for line in lines))
    return name


def test_the_bundled_job_makes_the_machines_decks_and_cards(cli):
    assert cli(*JOB).status == 0
    assert len(list(Path("out").iterdir())) == 36
    for deck in Path("out").glob("*.deck"):
        table = "Loudon" if deck.stem.startswith(("tn-emp", "tn-pop")) else "synthetic"
        assert (cards(deck), cards(deck.with_suffix(".punch"))) == golden(deck.stem, table)


@pytest.mark.parametrize(("machine", "table"), [("original", "synthetic"), ("modern", "gfortran")])
def test_fresh_employment_cards_are_inserted_or_replace_stale_ones(machine, table):
    census = cards(SYNTHETIC / "population_1970.deck")
    stale = [card[:18] + card[18:].replace("2", "1") if card[79:] == "9" else card for card in census]
    some = [card for card in stale if not (card[79:] == "9" and card.startswith("6"))]
    job = run_job(SYNTHETIC / "employment.deck", legacy_port.Deck(some), request=Request(machine=machine))
    assert len(job) == 4
    for name, result in job.items():
        assert (list(job.decks[name]), list(result.punched)) == golden(name, table)


def test_a_region():
    job = run_job(industry=SYNTHETIC / "industry_combination.deck", counties=[7, 3])
    jobs = job["tn-industry-projection"]["EMP"]
    region = job["tn-industry-accumulation"]
    np.testing.assert_array_equal(region["EMP"], np.trunc(jobs.sel(county=3)) + np.trunc(jobs.sel(county=7)))
    assert not region.warnings


def test_an_endless_county_leaves_the_rest_and_status_3(cli):
    write("in.deck", population_deck(loudon(1), loudon(2, ee1=5000), loudon(3, ee2=5000)))
    ran = cli(*JOB, "--population", "in.deck")
    assert ran.status == 3
    assert "county 2 (LOUDON): the search for a migration factor for 1970 never" in ran.err
    assert "leave out county 2, 3" in ran.err
    assert cards(Path("out/tn-population-accumulation.punch")) == golden("tn-population-accumulation", "Loudon")[1]
    advice = [word for line in ran.err.splitlines() if "--factor" in line for word in line.split()[-5:-3]]
    assert cli(*JOB, "--population", "in.deck", *advice, "--fix", "endless-search").status == 0


@pytest.mark.parametrize("machine", ["original", "modern"])
def test_an_overflow_does_not_stop_the_job(machine, cli):
    ran = cli(
        *JOB, "--industry", SYNTHETIC / "industry_combination.deck", "--set", "A(1,1,1)=1e7", "--machine", machine
    )
    assert ran.status == 0
    assert "county 1 (SYNTH 01): EMP1 (1950, male, agriculture) 10000057 overflows" in ran.err
    assert "read them as 0" in ran.err


def test_names_and_ratios_can_be_replaced(cli):
    names = write("names.deck", [" 1FARMING", *cards(CARDS / "tennessee/industry_names.deck")[1:]])
    everyone_manages = "".join(["    0 1000" + "    0" * 7] * 26)
    ratios = write("ratios.deck", [everyone_manages[n : n + 80] for n in range(0, 1170, 80)] * 2)
    ran = cli(*JOB, "--industry-names", names, "--ratios", ratios, "--machine", "modern")
    assert "stand-in" not in ran.err
    assert "FARMING" in Path("out/tn-industry-accumulation.txt").read_text()
    assert "TOCCT,1970,,clerical,0.0" in Path("out/tn-occupation-accumulation.csv").read_text()


def test_a_constant_is_set_in_both_years_and_a_figure_only_once():
    settings = [one for text in ("XMAXM=.9", "CE2=8200") for one in parse_setting(text)]
    job = run_job(LOUDON / "employment.deck", LOUDON / "population_1970.deck", request=Request(settings=settings))
    later = job["tn-population-1980"]
    assert later["PR"].sel(county=53, sex="male", age=25).tolist() == [0.89, 0.9, 0.9]
    assert (later["CE2"].item(), later["EE1"].item()) == (8200, 9569)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--counties", "3;7"], "numbers with commas"),
        (["--counties", "53"], "names county 53, which is not here"),
        (["--fix", "runing-totals"], "did you mean running-totals"),
        (["--set", "NOPE=1"], "no program has a parameter"),
        (["--employment", LOUDON / "employment.deck", "--set", "XMAXM=.9"], "this job does not run"),
        (["--factor", "53=.5"], "starts with its year"),
        (["--jit"], "--machine modern"),
        (
            ["--employment", LOUDON / "employment.deck", "--industry", SYNTHETIC / "industry_combination.deck"],
            "county 1 is not in",
        ),
        (["--occupation-names", CARDS / "tennessee/industry_names.deck"], "industry_names.deck, card 1"),
    ],
)
def test_a_refused_job_writes_nothing(arguments, cause, cli):
    ran = cli(*JOB, *arguments)
    assert ran.status == 2
    assert not Path("out").exists()
    assert cause in ran.err


def test_an_input_is_never_overwritten(cli):
    write("out/tn-population-1970.deck", population_deck(loudon()))
    ran = cli(*JOB, "--population", "out/tn-population-1970.deck")
    assert ran.status == 2
    assert len(list(Path("out").iterdir())) == 1


def planner(cli, years=(2010, 2020)):
    """A synthetic state of 120 large counties, with no more than a planner would have."""
    cli("deck", "export", "tn-population-1970", "--out", "loudon")
    rows = [line.split(",") for line in cards(Path("loudon/population.csv")) if ",white," in line]
    counties = range(12001, 12241, 2)
    people = [
        f"{n},Saint Somewhere-by-the-Sea {n},{years[year == '1960']},all,{sex},{'000,'.join(ages)}000,0,1000"
        for n in counties
        for _, year, _, sex, *ages in rows
    ]
    write("state/population.csv", [f"county,name,year,race,sex,{AGES}", *people])
    write(
        "state/labour_force_totals.csv", ["county,year,sex,workers", *(f"{n},{years[1]},all,8457000" for n in counties)]
    )
    employed = [f"{n},{year},{jobs}" for n in counties for year, jobs in zip(years, (7632000, 8116000), strict=True)]
    write("state/employment.csv", ["county,year,employed", *employed])


def test_a_planners_tables_have_no_card_limits(cli):
    planner(cli)
    job = run_job(population="state")
    assert not job.decks
    assert not [warning for result in job.values() for warning in result.warnings]
    assert job["tn-employment"]["EE1"].sel(county=12001, year=2030) == pytest.approx(8116000**2 / 7632000)
    assert job["tn-population-1970"]["TLF"].sel(county=12001, year=2020).sum() == pytest.approx(8457000)
    total, last = job["tn-population-accumulation"]["TPOP"], job["tn-population-1980"]
    assert total.sel(year=2020) == 120 * (23_575_000 + 2000)
    assert total.sel(year=2040) == pytest.approx(last["TPOP"].sum())
    assert "12239 Saint Somewhere-by-the-Sea 12239" in last.printout
    assert "*" not in last.printout
    assert "labour force by age is estimated" in " ".join(job["tn-population-1970"].notes)


@pytest.mark.parametrize(
    ("table", "old", "new", "cause"),
    [
        ("population", ",2020,all,male", ",2015,all,male", "holds 2010 and 2020 only"),
        ("population", ",2020,all,male", ",2020,black,male", "rows for all races and for single races"),
        ("employment", "12001,2020", "12000,2020", "no row for county 12001"),
        ("labour_force_totals", "12001,2020,all", "12001,2020,male", "no row for county 12001 .*, 2020, female"),
    ],
)
def test_bad_tables(table, old, new, cause, cli):
    planner(cli)
    path = Path(f"state/{table}.csv")
    path.write_text(path.read_text().replace(old, new, 1))
    with pytest.raises(legacy_port.InputError, match=cause):
        run_job(population="state")


def test_a_table_that_several_steps_consult_is_warned_of_once(cli):
    planner(cli)
    for table in ("population", "labour_force_totals"):
        header, *rows = cards(Path(f"state/{table}.csv"))
        write(f"state/{table}.csv", [f"{header},colour", *(f"{row},red" for row in rows)])
    ran = cli(*JOB, "--employment", "state", "--population", "state", "--years", "10")
    assert ran.err.count("these columns are not read: colour") == 2


def test_tables_give_what_cards_give_but_for_rounding(cli):
    cli("deck", "export", "tn-industry-combination", "--out", "census.xlsx")
    cli("deck", "export", "tn-industry-projection", "--out", "combined")
    cli("deck", "export", "tn-population-1970", "--out", "people")
    shutil.copy(LOUDON / "employment.deck", "employment.deck")
    on_cards = run_job(request=Request(machine="modern"))
    jobs = [run_job(industry="census.xlsx"), run_job(industry="combined"), run_job("employment.deck", "people")]
    assert [len(job) for job in jobs] == [5, 4, 4]
    for job in jobs:
        for name, result in job.items():
            figures = get_program(name).headline(result)
            assert figures == pytest.approx(get_program(name).headline(on_cards[name]), rel=0.01)
