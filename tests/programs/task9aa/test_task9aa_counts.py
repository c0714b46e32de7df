"""The edges of ``--derive-rates``: what it refuses and where, what it warns of, and small cases by hand."""

from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs import get_program
from legacy_port.programs.core.runner import Request, make_context, prepare
from legacy_port.programs.task9aa import counts, rates

PROGRAM = get_program("task9aa")
KENAI, _ = prepare(PROGRAM, Request(), Log())
GROUPS = ("non_native_male", "non_native_female", "native_male", "native_female")
OCCUPATIONS = "occupation,skill,employed,outside,unemployed,development,operations\n"


@pytest.fixture(autouse=True)
def _empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("counts").mkdir()


def write(table, text):
    Path("counts", f"{table}.csv").write_text(text)


def write_by_age(table, columns, cells=()):
    """Each column has one figure at every age, but for the ``cells``, which are by (age, column)."""
    cells = dict(cells)
    rows = [[age, *(cells.get((age, name), value) for name, value in columns.items())] for age in range(0, 70, 5)]
    write(table, "\n".join(",".join(map(str, row)) for row in [["age", *columns], *rows]))


def each_group(name, value):
    return {f"{name}_{group}": value for group in GROUPS}


def write_vital(cells=(), **columns):
    usual = each_group("people", 1000) | each_group("deaths", 2) | {"births_non_native": 10, "births_native": 20}
    write_by_age("vital_statistics", usual | columns, cells)


def write_censuses(earlier=100, later=100, cells=(), facts="census_years_apart,5"):
    write_by_age("censuses", each_group("earlier", earlier) | each_group("later", later), cells)
    write("facts", f"name,value\n{facts}")


def write_labour(participation=0.5, workers=(30, 70), development_income=6000):
    write("occupations", OCCUPATIONS + "crafts,skilled,1,1,3,1,3\nclerks,unskilled,3,1,1,1,1")
    write("industries", f"industry,workers,income\nfishing,{workers[0]},4000\ntrade,{workers[1]},6000")
    write_by_age("state_participation", {"male": participation, "female": participation})
    write("facts", f"name,value\ndevelopment_income,{development_income}\noperations_income,9000")


def derive(**settings):
    """Kenai's inputs with these set first and then the rates derived, and the warnings."""
    inputs = PROGRAM.copy_of(KENAI)
    for name, value in settings.items():
        inputs[name][...] = value
    log = Log()
    counts.derive("counts", inputs, make_context(PROGRAM, Request(), log, None, bundled=True))
    return inputs, log.texts("warning")


def test_a_ratio_to_nothing_is_zero_and_a_ratio_to_one_is_the_part():
    assert rates.ratio(np.array([3.0, 3, 3]), np.array([0.0, 1, 2])).tolist() == [0, 3, 1.5]


def test_only_a_cohort_in_which_nobody_is_expected_has_no_migration():
    # Four times the expected in two cycles is twice in each.
    assert rates.migration_factors(np.array([4.0, 4]), np.array([0.0, 1]), 2).tolist() == [1, 2]


def test_the_young_are_those_from_0_to_49():
    everyone = np.ones((14, 2, 2))
    assert rates.share_under_50(everyone, everyone, 0 * everyone) == pytest.approx(10 / 14)


def test_all_of_a_cohort_may_die_in_five_years_but_no_more():
    write_vital({(65, "deaths_native_female"): 200})
    inputs, _ = derive()
    assert inputs["SR"][13, 1, 1] == 0
    write_vital({(65, "deaths_native_female"): 201})
    with pytest.raises(InputError, match=r"row 15 \(column deaths_native_female\): at this rate more would die"):
        derive()


@pytest.mark.parametrize("group", GROUPS)
def test_an_empty_cohort_is_refused_at_its_own_cell(group):
    write_vital({(10, f"people_{group}"): 0})
    with pytest.raises(InputError, match=rf"row 4 \(column people_{group}\): there are no people here"):
        derive(POP=0)


def test_a_race_may_be_missing_from_the_counts_only_if_the_town_has_none_of_it():
    write_vital(people_native_male=0, people_native_female=0, deaths_native_male=0, deaths_native_female=0)
    inputs, _ = derive(POP=[100, 0])
    assert inputs["SR"][3, 0].tolist() == pytest.approx([1 - 5 * 2 / 1000, 1])
    assert inputs["FR"][3].tolist() == pytest.approx([5 * 10 / 1000, 0])
    with pytest.raises(InputError, match=r"\(column people_native_male\): there are no people here"):
        derive(POP=[100, 1])


def test_the_first_doubtful_rate_is_named():
    # A year's 2,000 births to 1,000 women are 10 each in five years, which ages 15-19 and 20-24 share with 0.05.
    write_vital({(20, "births_non_native"): 2000, (25, "births_non_native"): 4000})
    _, (warning,) = derive()
    assert "as derived, FR is 5.025" in warning


def test_a_count_may_be_a_fraction_but_not_below_zero():
    write_vital({(65, "deaths_native_male"): 0.5})
    inputs, _ = derive()
    assert inputs["SR"][13, 0, 1] == pytest.approx(1 - 2.5 / 1000)
    write_vital({(65, "deaths_native_male"): -0.5})
    with pytest.raises(InputError, match=r"row 15 \(column deaths_native_male\): -0.5 is below zero"):
        derive()


def test_an_empty_earlier_census_is_refused():
    write_censuses(earlier=0)
    with pytest.raises(InputError, match=r"censuses\.csv: the earlier census has no people"):
        derive()


def test_people_who_were_not_expected_are_counted_in_a_warning():
    # With no births nobody is expected at ages 0-4, where the later census has 4 cohorts of 30.
    write_censuses(earlier=20, later=30)
    inputs, (warning,) = derive(SR=1, FR=0)
    assert "censuses.csv: 120 people of the later census are in cohorts that were empty" in warning
    assert inputs["MIGR"][[0, 1, 13], 0, 0].tolist() == [1, 30 / 20, 30 / 40]


def test_expected_people_draw_no_warning():
    write_censuses()
    _, warnings = derive()
    assert warnings == ()


def test_a_fact_that_no_table_needs_is_named_at_its_row():
    write_censuses(facts="census_years_apart,5\noperations_income,9000")
    _, (warning,) = derive()
    assert "facts.csv, row 3 (column name): operations_income is not used" in warning


@pytest.mark.parametrize("table", ["industries", "state_participation"])
def test_any_one_table_of_labour_calls_for_the_others(table):
    write_labour()
    for other in {"occupations", "industries", "state_participation"} - {table}:
        Path("counts", f"{other}.csv").unlink()
    with pytest.raises(InputError, match="the table occupations is needed for the response rates"):
        derive()


def test_a_column_of_zeros_gives_no_shares():
    write_labour(workers=(0, 0))
    with pytest.raises(InputError, match=r"industries\.csv: the column workers is all zeros"):
        derive()


def test_participation_may_be_all_but_no_more():
    # Everyone outside the labour force enters it. Half of them are skilled, and half of development's jobs.
    write_labour(participation=1)
    inputs, _ = derive()
    assert inputs["CONSLB"][1, 0] == pytest.approx(1 / 2 * 1 / 2)
    write_labour(participation=1.01)
    with pytest.raises(InputError, match=r"state_participation\.csv: participation is a share of 1"):
        derive()


@pytest.mark.parametrize(("income", "worse_paid"), [(4000, 0), (6000, 0.3), (6001, 1)])
def test_the_employed_move_only_for_more_pay(income, worse_paid):
    # 10 of 14 equal age groups are young enough. A quarter of the employed are skilled, and half of the jobs.
    write_labour(development_income=income)
    inputs, _ = derive(POP=1, LFPR=0.5, UR=0)
    assert inputs["CONSLB"][0, 0] == pytest.approx(worse_paid * 10 / 14 * 1 / 4 * 1 / 2)


def test_secondary_jobs_are_like_those_of_the_employed():
    # Half of those outside enter. The jobs are 1/4 skilled, those outside 1/2 and the unemployed 3/4.
    write_labour(participation=0.75)
    inputs, _ = derive(LFPR=0.5)
    assert inputs["SCONL"][:3].tolist() == pytest.approx([0, 1 / 2 * (1 / 8 + 3 / 8), 3 / 16 + 3 / 16])


@pytest.mark.parametrize(
    "table", ["vital_statistics", "censuses", "state_participation", "occupations", "industries", "facts"]
)
def test_a_label_that_is_given_twice_is_refused_though_its_figures_differ(table):
    write_vital()
    write_censuses()
    write_labour()
    header, first, *rest = Path("counts", f"{table}.csv").read_text().splitlines()
    label, _, *cells = first.split(",")
    write(table, "\n".join([header, first, *rest, ",".join([label, "0.25", *cells])]))
    write("facts", Path("counts/facts.csv").read_text() + "\ncensus_years_apart,5")
    with pytest.raises(InputError, match=rf"{table}\.csv, row \d+: repeats row 2"):
        derive()


def test_a_run_says_which_rates_it_derived_and_saves_those():
    write_vital()
    result = legacy_port.run("task9aa", derive_rates="counts", save_rates="rates.nml", set="TL=1")
    assert any(note.startswith("SR, FR: estimated from the counts in counts") for note in result.notes)
    assert Path("rates.nml").read_text().count("(:,") == 4 + 2


def test_an_unknown_table_is_named():
    write_vital()
    write("census", "age\n0")
    _, (warning,) = derive()
    assert "census.csv" in warning


def test_saved_rates_have_a_line_for_each_column_under_their_meaning():
    inputs = PROGRAM.copy_of(KENAI)
    inputs["CONSLB"][...] = [[0.1, 0.4], [0.2, 0.5], [0.3, 1 / 3]]
    *_, meaning, skilled, unskilled, end = counts.namelist(inputs, ["CONSLB"]).splitlines()
    assert meaning.startswith("! residents who would take a development job")
    assert skilled == " CONSLB(:,1) = 0.1, 0.2, 0.3"
    assert unskilled == " CONSLB(:,2) = 0.4, 0.5, 0.3333333333333333"
    assert end == "/"
