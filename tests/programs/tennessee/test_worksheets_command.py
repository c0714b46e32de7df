"""``legacy-port worksheets``, as a planner uses it."""

import csv
import shutil
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import legacy_port
from legacy_port.programs.tennessee.industry.occupation_projection import BROAD_INDUSTRIES as INDUSTRIES
from legacy_port.programs.tennessee.worksheets.inputs import TABLES
from legacy_port.programs.tennessee.worksheets.run import BUNDLED, run_worksheets
from legacy_port.programs.tennessee.worksheets.variables import VARIABLES

HEADER = "sex,industry,year,professional,managers,clerical,sales,craftsmen,operatives,service,laborers,not_reported\n"


@pytest.fixture
def own(cli):
    """The template, exported to the folder ``own``."""
    assert cli("worksheets", "--export", "own") == (0, "", "")
    return Path("own")


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))


def census(folder, industries=INDUSTRIES):
    """Synthetic head counts by sex, industry, year and occupation, written as the table occupations."""
    counts = np.random.default_rng(1).integers(20, 4000, (2, len(industries), 2, 9))
    lines = [
        f"{sex},{name.title().replace('_', ' ')},{year},{','.join(map(str, counts[s, i, y]))}\n"
        for y, year in enumerate((1950, 1960))
        for i, name in enumerate(industries)
        for s, sex in enumerate(("Male", "Female"))
    ]
    Path(folder).mkdir(exist_ok=True)
    Path(folder, "occupations.csv").write_text(HEADER + "".join(reversed(lines)))
    return counts


def ratios(cards):
    """By year, sex, industry and occupation."""
    fields = [card[at : at + 5] for card in cards for at in range(0, len(card), 5)]
    return np.reshape([float(field) for field in fields], (2, 2, 13, 9))


def test_the_reports_example(cli, file_regression):
    ran = cli("worksheets")
    assert ran.status == 0
    assert ran.out == run_worksheets().printout
    assert "warning" not in ran.err
    assert ran.err.count("model-labelled") == 2
    file_regression.check(ran.out)


def test_csv_holds_every_variable_of_the_glossary(cli):
    rows = list(csv.reader(cli("worksheets", "--csv", "-").out.splitlines()))
    assert ",".join(rows[0]) == "variable,trial,sex,industry,occupation,age,single_age,year,method,value"
    assert list(dict.fromkeys(row[0] for row in rows[1:])) == [field.name for field in VARIABLES]
    assert ["population", "3", "female", "", "", "75", "", "", "", "624.0"] in rows


@pytest.mark.parametrize("place", ["tables", "tables.xlsx"])
def test_the_template_gives_the_examples_results_and_is_never_written_over(cli, place):
    assert cli("worksheets", "--export", place).status == 0
    assert cli("worksheets", place, "--csv", "-") == cli("worksheets", "--csv", "-")
    again = cli("worksheets", "--export", place)
    assert again.status == 2
    assert "is there already" in again.err


def test_tables_saved_with_semicolons_and_decimal_commas(cli, own):
    for path in own.glob("*.csv"):
        path.write_text(path.read_text().replace(",", ";").replace(".", ",").upper(), encoding="utf-8-sig")
    assert cli("worksheets", own, "--csv", "-").out == cli("worksheets", "--csv", "-").out


def test_the_plot_shows_what_was_worked(cli, own):
    assert cli("worksheets", "--plot", "all.svg").status == 0
    titles = ["Employment, Loudon County", "at the migration factor 0.5<", "Industries, ", "Occupations in 1970, "]
    assert [title in Path("all.svg").read_text() for title in titles] == [True] * 4
    (own / "occupations.csv").unlink()
    legacy_port.plot(legacy_port.worksheets(own, factor=1), "part.svg")
    assert [title in Path("part.svg").read_text() for title in titles] == [True, False, True, False]
    assert "not acceptable" in Path("part.svg").read_text()


def test_a_given_factor_takes_the_place_of_the_search(cli):
    result = run_worksheets(factor=0.75)
    assert result["factor"].tolist() == [1, 0.75]
    assert result["total_population"].sel(trial=2, sex="both") == 24376
    assert result.warnings == ("at the factor 0.75 unemployment is not within 3 to 10%",)
    assert "At the factor 0.555 the population" in cli("worksheets", "--factor", ".555").out


def test_a_search_that_fails_exits_3_and_keeps_the_rest(cli, own):
    edit(own / "employment.csv", "5886,7251", "5886,2000")
    ran = cli("worksheets", own, "--csv", "out.csv")
    assert ran.status == 3
    assert "give a factor with --factor" in ran.err
    assert "No factor was found." in ran.out
    written = Path("out.csv").read_text()
    assert "occupation_percent" in written
    assert "final_trial" not in written


def test_covered_employment_gives_method_3(cli, own):
    edit(own / "employment.csv", "5886,7251", "3000,7251")
    assert "no table covered_employment" in cli("worksheets", own).err
    (own / "covered_employment.csv").write_text("year,employed\n" + "".join(f"{y},5000\n" for y in range(1956, 1965)))
    assert "Employment in 1970 is 11,931, by method 1: it is the nearer to method 3." in cli("worksheets", own).out


def test_worksheets_v_and_vii_share_out_worksheet_i_unless_told_otherwise(own):
    edit(own / "industries.csv", "mining,1.7", "mining,1.9")
    assert "still holds Tennessee's totals" in run_worksheets(own).warnings[0]
    (own / "projected_employment.csv").unlink()
    result = run_worksheets(own)
    assert result["industry_employment"].sel(industry="total") == 8933
    assert result["occupation_employment"].sel(industry="agriculture", occupation="managers") == round(429 * 0.632)


def test_census_counts_by_sex_make_real_ratio_cards(cli):
    counts = census("state")
    ran = cli("worksheets", "state", "--punch", "ratios.deck")
    assert ran.status == 0
    assert "warning" not in ran.err
    assert "stand in" not in ran.err
    assert "not_reported" in ran.out
    cards = Path("ratios.deck").read_text().splitlines()
    assert [len(card) for card in cards] == ([80] * 14 + [50]) * 2

    def step(before, after):
        projected = np.where(after > before, 2 * after - before, after**2 / before)
        return projected / projected.sum(axis=-1, keepdims=True)

    in_1950, in_1960 = np.moveaxis(counts / counts.sum(axis=-1, keepdims=True), 2, 0)
    in_1970 = step(in_1950, in_1960)
    assert ratios(cards)[0] == pytest.approx(in_1970, abs=0.003)
    assert ratios(cards)[1] == pytest.approx(step(in_1960, in_1970), abs=0.004)
    assert ratios(cards).sum(axis=-1) == pytest.approx(1)


def test_an_industry_of_one_occupation_or_of_nobody(own):
    table = own / "occupations.csv"
    rows = ["male,mining,1950,0,0,0,0,0,9,0,0", "male,mining,1960,0,0,0,0,0,7,0,0"]
    rows += ["female,mining,1950,0,0,3,0,0,0,0,0", "female,mining,1960,0,0,0,0,0,0,0,0"]
    table.write_text(table.read_text() + "".join(f"{row},\n" for row in rows))
    result = run_worksheets(own, punch=True)
    assert ratios(result.punched)[:, :, 1].tolist() == [[[0, 0, 0, 0, 0, 1, 0, 0, 0], [0] * 9]] * 2
    assert "female, mining has no workers in 1960" in result.warnings[0]


def test_worksheet_vii_adds_head_counts_over_sexes_and_manufactures(own):
    counts = census(own)
    by_sex = run_worksheets(own)["occupation_employment"]
    both = counts.sum(axis=0)
    rows = dict(zip(INDUSTRIES, both, strict=True)) | {"manufacturing": both[3] + both[4]}
    lines = [
        f"both,{name},{1950 + 10 * y},{','.join(map(str, row[y]))}\n" for name, row in rows.items() for y in (0, 1)
    ]
    (own / "occupations.csv").write_text(HEADER + "".join(lines))
    assert by_sex.tolist() == run_worksheets(own)["occupation_employment"].tolist()


def test_percentages_by_sex_make_cards_but_are_not_added(own):
    rows = (own / "occupations.csv").read_text().removeprefix(HEADER)
    (own / "occupations.csv").write_text(HEADER + rows.replace("both", "male") + rows.replace("both", "female"))
    result = run_worksheets(own, punch=True)
    assert result.punched == run_worksheets(punch=True).punched
    assert "occupation_employment" not in result
    assert "rows in percent cannot be added" in result.warnings[0]


def test_cards_are_refused_for_a_missing_industry(cli):
    census("state", ["farming", *INDUSTRIES[1:]])
    ran = cli("worksheets", "state", "--punch", "ratios.deck", "--csv", "out.csv")
    assert ran.status == 2
    assert ran.out == ""
    assert "for agriculture; the cards have no place for farming" in ran.err
    assert [path.name for path in Path().iterdir()] == ["state"]


@pytest.mark.parametrize(
    ("table", "old", "new", "status", "message"),
    [
        ("population", "male,0,1425", "male,0,14O5", 2, "row 2 (column population_1950): '14O5' is not a number"),
        ("population", "female,75,212,279,\n", "", 2, "population.csv (females): the row for age 75 is missing"),
        ("population", "male,5,", "male,6,", 2, "row 3 (column age): '6' is not an age group"),
        ("population", "1425", "1e300", 2, "over the limit"),
        ("population", "0.978", "97.8", 3, "the unit is a fraction, as .978"),
        ("population", "1425", "-1425", 3, "the unit is persons"),
        ("population", "1425", "0", 0, "no males of age 0 in 1950; that cohort is given no migration"),
        ("population", "213,283,", "213,283,.5", 0, "the ratio at 65 is for all of 65 and over"),
        ("labour_force", "0.078", "1.078", 0, "is added to women's rate"),
        ("labour_force", "2294,1894", "22940,18940", 0, "are the two for one area?"),
        ("labour_force", "949,155", "155,949", 0, "warning: Worksheet III: 949 of the 155 males"),
        ("labour_force", "949,155", "0,0", 0, "their 1960 rate is taken as 0"),
        ("employment", "1746,865", "0,865", 0, "held at its 1960 level"),
        ("employment", "\nagricultural,1746,865", "", 2, "there is no row for sector agricultural"),
        ("covered_employment", "employed\n", "employed\n1960,5\n", 2, "there is no row for year 1956, 1957"),
        ("industries", "mining,1.7", "mining,-1.7", 2, "-1.7 is negative (the unit is persons or percent)"),
        ("industries", "mining", "Total", 2, "leave out any row of totals"),
        ("industries", "mining", "Agriculture", 2, "Worksheet V leaves out agriculture"),
        ("industries", "mining", "quarries", 0, "Worksheet VII is left out"),
        ("occupations", "both,trade,1950", "male,trade,1950", 2, "there is no row for male, trade, 1960"),
        ("occupations", "both,trade,1950", "both,trade,1960", 2, "repeats row"),
        ("occupations", "0.4,70.9", "0.4,", 2, "(column managers): the cell is empty"),
    ],
)
def test_bad_tables(cli, own, table, old, new, status, message):
    edit(own / f"{table}.csv", old, new)
    ran = cli("worksheets", own)
    assert message in ran.err
    assert ran.status == status


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nowhere"], "nowhere: is not there"),
        (["own/population.csv"], "neither a folder of tables nor an .xlsx workbook"),
        (["."], "none of the tables"),
        (["own", "--csv", "own/population.csv"], "is an input"),
        (["--csv", "-", "--punch", "-"], "only one file can be '-'"),
        (["--factor", "nan"], "the migration factor is a multiple"),
        (["own", "--export", "more"], "give it alone"),
    ],
)
def test_bad_arguments(cli, own, arguments, message):
    ran = cli("worksheets", *arguments)
    assert ran.status == 2
    assert ran.out == ""
    assert message in ran.err


def test_a_table_without_those_it_needs_is_refused(cli, own):
    (own / "labour_force.csv").unlink()
    assert "population.csv: cannot be used without the table labour_force" in cli("worksheets", own).err
    (own / "population.csv").unlink()
    assert "needs the table population" in cli("worksheets", own, "--factor", "1").err
    assert "Worksheet II" not in cli("worksheets", own).out


@settings(max_examples=25)
@given(st.data())
def test_any_numbers_give_a_result_or_a_clear_error(tmp_path_factory, data):
    folder = shutil.copytree(BUNDLED, tmp_path_factory.mktemp("fuzz") / "tables")
    table = data.draw(st.sampled_from([table for table in TABLES[1:] if (folder / f"{table.name}.csv").exists()]))
    path, value = folder / f"{table.name}.csv", st.sampled_from(["0", "-1", "1e12", "1e-6", "1e-300", ".5"])
    title, header, *rows = (line.split(",") for line in path.read_text().splitlines())
    for column in data.draw(st.sets(st.integers(table.keys, len(header) - 1), min_size=1)):
        text = data.draw(value)
        for row in rows[data.draw(st.integers(0, len(rows) - 1)) :]:
            row[column] = text
    path.write_text("".join(",".join(row) + "\n" for row in (title, header, *rows)))
    try:
        result = run_worksheets(folder, punch=True)
    except legacy_port.InputError as error:
        assert table.name in str(error)  # noqa: PT017
    else:
        assert all(np.isfinite(value) for array in result.values() for _, value in array.cells())
        assert 0 <= ratios(result.punched).min() <= ratios(result.punched).max() <= 1


def test_the_looser_reading_is_given_where_it_differs(cli):
    """With 6,100 other jobs in 1950 there are 9,050 in 1970, which three quarters of the migration suits."""
    cli("worksheets", "--export", "county")
    Path("county/employment.csv").write_text(
        "sector,employed_1950,employed_1960\nagricultural,1746,865\nnon-agricultural,6100,7251\n"
    )
    result = legacy_port.worksheets("county")
    assert [result[name].item() for name in ("situation", "loose_situation")] == [5, 4]
    assert "looser reading" in result.printout
    assert "looser reading" not in legacy_port.worksheets().printout
