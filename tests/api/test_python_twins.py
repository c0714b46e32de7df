"""Each Python function passes its arguments on, warns, and writes its files as its command does."""

import json
from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port import InputError, LegacyPortWarning, UnfinishedError
from legacy_port.programs import get_program
from legacy_port.resources import CARDS
from tests.places.backtest.level_counties import level

pytestmark = pytest.mark.usefixtures("cli")

EMPLOYMENT = "tn-employment"
STEADY = {"participation": "steady"}


def copy_of(study, name):
    Path(name).write_bytes((CARDS / study).read_bytes())
    return name


def employment_deck(name="jobs.html"):
    """A deck under a name that an output might be given."""
    return copy_of(get_program(EMPLOYMENT).study, name)


def first_county():
    return legacy_port.run(EMPLOYMENT)["EE1"].coords["county"][0]


@pytest.fixture
def scored():
    """A cell has 100 people in 1990 and 2000 and 125 in 2010 in county 1, and always 1,000 in county 2."""
    tables = level({1: (100, 100, 125), 2: (1000, 1000, 1000)})
    return legacy_port.backtest("tennessee", population=tables, launch=2000, **STEADY)


def test_a_backtest_gives_its_counts_and_forecasts_by_county(scored):
    cell = {"year": 2010, "sex": "female", "age": 20}
    assert scored.counts.sel(**cell).tolist() == [125, 1000]
    assert scored.forecasts.sel(method="no-change", **cell).tolist() == [100, 1000]
    assert scored.counts.present.all()
    assert scored.forecasts.present.all()
    assert scored.counts.unit == "persons"


def test_a_backtest_gives_its_errors_overall_and_by_size(scored):
    totals = {"method": "no-change", "year": 2010, "of": "totals"}
    # County 1, of 3,200 people, is forecast 20% too low. County 2, of 32,000, is exact.
    assert scored.errors.sel(**totals).tolist() == pytest.approx([10, 10, -10])
    by_size = scored.by_size.sel(**totals, measure="bias")
    assert [bias for _, bias in by_size.cells()] == pytest.approx([-20, 0])
    assert by_size.sel(size="under 10k") == pytest.approx(-20)


def test_a_backtest_writes_its_files_but_never_over_its_tables(scored):
    scored.to_csv("all.csv")
    scored.to_csv("sizes.csv", by_size=True)
    scored.to_html("page.html")
    assert Path("all.csv").read_text().startswith("method,year,of,")
    assert "under 10k" in Path("sizes.csv").read_text()
    assert "Place 2" in Path("page.html").read_text(encoding="utf-8")
    assert "no-change" in scored._repr_html_()
    for write in (scored.to_csv, scored.to_html):
        with pytest.raises(InputError, match="input"):
            write("t/population.csv")


def test_a_backtest_has_hindsight_only_when_asked():
    tables = level({1: (100, 100, 100)})
    blind = legacy_port.backtest("tennessee", population=tables, launch=2000, **STEADY)
    knowing = legacy_port.backtest("tennessee", population=tables, launch=2000, actual_employment=True, **STEADY)
    assert "hindsight" not in str(blind)
    assert "With hindsight of employment" in str(knowing)


def test_a_backtest_refuses_another_name_or_fix():
    tables = level({1: (100, 100, 100)})
    with pytest.raises(InputError, match="no back-test of 'scimp'"):
        legacy_port.backtest("scimp", population=tables, launch=2000)
    with pytest.raises(InputError, match="no fault called 'typo'"):
        legacy_port.backtest("tennessee", population=tables, launch=2000, fix="typo")
    with pytest.raises(InputError, match="population must be"):
        legacy_port.backtest("tennessee", population=["a card"], launch=2000)


def test_a_job_writes_its_folder_and_its_page():
    tables = level({1: (100, 100), 2: (200, 200)})
    job = legacy_port.job("tennessee", population=tables, counties=[2], fix="all", out="o", html="p.html", **STEADY)
    assert job["tn-population-accumulation"]["TPOP"].sel(year=2020) == pytest.approx(32 * 200)
    assert Path("o/tn-population-1980.csv").exists()
    assert "6,400 people in 2000 and 6,400 in 2020" in Path("p.html").read_text(encoding="utf-8")


def test_a_job_never_writes_over_its_deck():
    Path("o").mkdir()
    deck = employment_deck("o/tn-employment.deck")
    with pytest.raises(InputError, match="input"):
        legacy_port.job("tennessee", employment=deck, out="o")


def test_a_run_writes_a_programs_own_file_but_not_over_its_deck():
    deck = copy_of("scimp/nome.deck", "nome.deck")
    with pytest.raises(InputError, match="input"):
        legacy_port.run("scimp", deck, save_history=deck)
    legacy_port.run("scimp", deck, save_history="saved.deck")
    assert Path("saved.deck").stat().st_size > 0


def test_a_plot_is_never_written_over_an_input():
    deck = copy_of("scimp/nome.deck", "nome.svg")
    for drawable in (legacy_port.run("scimp", deck), legacy_port.sweep("scimp", deck, vary={"E1": [0]})):
        with pytest.raises(InputError, match="input"):
            legacy_port.plot(drawable, deck)


def test_explain_takes_its_deck_and_labels_and_writes_its_page():
    deck = employment_deck()
    county = first_county()
    explained = legacy_port.explain(EMPLOYMENT, deck, of="EE1", at={"county": county}, machine="modern")
    assert explained.value == legacy_port.run(EMPLOYMENT, deck, machine="modern")["EE1"].sel(county=county, year=1970)
    assert explained.at["county"] == county
    explained.to_html("page.html")
    assert "EE1" in Path("page.html").read_text(encoding="utf-8")
    with pytest.raises(InputError, match="input"):
        explained.to_html(deck)


def test_explain_gives_what_its_command_writes(cli):
    at = f"county={first_county()}"
    assert cli("explain", EMPLOYMENT, "--of", "EE2", "--at", at, "--json", "said.json").status == 0
    assert legacy_port.explain(EMPLOYMENT, of="EE2", at=at).to_dict() == json.loads(Path("said.json").read_text())


def test_explaining_a_run_that_does_not_finish_says_so():
    one_cycle = {"TL": 1, "POP(5,1,1)": 1e308, "MIGR(6,1,1)": 10}
    with pytest.warns(LegacyPortWarning), pytest.raises(UnfinishedError, match="overflow"):
        legacy_port.explain("task9aa", of="TC", at="year=1", set=one_cycle)


def test_diagnose_writes_its_page_but_not_over_either_side():
    deck = employment_deck()
    legacy_port.run(EMPLOYMENT, deck).to_csv("theirs.csv")
    diagnosis = legacy_port.diagnose(EMPLOYMENT, "theirs.csv", deck)
    assert diagnosis.agrees
    diagnosis.to_html("page.html")
    assert Path("page.html").exists()
    for taken in (deck, "theirs.csv"):
        with pytest.raises(InputError, match="input"):
            diagnosis.to_html(taken)


def test_compare_keeps_its_sides_in_order():
    for name, people in (("a.csv", 100), ("b.csv", 103)):
        Path(name).write_text(f"variable,year,value\nPOP,1,{people}\n")
    (section,) = legacy_port.compare("a.csv", "b.csv").sections
    _, cell = section.first_failure()
    assert cell.difference == 3


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: legacy_port.compare("a.csv", 5), "b must be"),
        (lambda: legacy_port.diagnose("scimp", 5), "theirs must be"),
        (lambda: legacy_port.calibrate("scimp", to={"TOTPOP": {1: 5}, "TLE": 5}), "to must be"),
        (lambda: legacy_port.calibrate("scimp", employed="many"), "employed must be"),
        (lambda: legacy_port.calibrate("scimp", vary={"E1": (0, 0.5, 1)}), "E1 takes a range"),
        (lambda: legacy_port.calibrate("scimp", vary={"E1": (0, "one")}), "E1 takes a range"),
        (lambda: legacy_port.sweep("scimp", vary={"E1": []}), "E1 takes a law"),
        (lambda: legacy_port.sweep("scimp", vary={"E1": [0, None]}), "E1 takes a law"),
        (lambda: legacy_port.import_tables("scimp", ["a.csv", 5], "out"), "files must be"),
        (lambda: legacy_port.import_tables("scimp", "a.csv", "out", area=[1.5]), "area must be"),
        (lambda: legacy_port.job("tennessee", switch=1), "no option 'switch'"),
    ],
)
def test_an_argument_of_the_wrong_kind_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_sweep_takes_its_deck_and_has_seed_0():
    deck = copy_of("scimp/nome.deck", "nome.deck")
    swept = legacy_port.sweep("scimp", deck, vary={"EMG(1)": ["7"]}, keep="EMG", set={"EMG(2)": 9})
    np.testing.assert_array_equal(swept.values["EMG"][0, :2], [7, 9])
    assert swept.seed == 0


@pytest.mark.parametrize(
    "call",
    [
        lambda how: legacy_port.sweep("scimp", vary={"E1": [0]}, **how),
        lambda how: legacy_port.prepare("scimp", vary="E1", **how),
    ],
)
def test_many_runs_warn_of_their_inputs(call):
    with pytest.warns(LegacyPortWarning, match="births per woman per year"):
        call({"set": {"FR(4,2,1)": 80}})


def test_a_sweeps_quantiles_are_never_written_into_its_tables(cli):
    cli("deck", "export", "scimp", "--out", "nome")
    swept = legacy_port.sweep("scimp", "nome", vary={"E1": [0]})
    with pytest.raises(InputError, match="input"):
        swept.to_csv(next(Path("nome").glob("*.csv")))
