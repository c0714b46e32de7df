"""Headings, notes and gaps in census tables, life tables and plain tables."""

import pytest

from legacy_port.cardio.diagnostics import Log
from legacy_port.places.published import census_tables, life_tables, long_tables
from legacy_port.places.published.figures import ALL
from tests.places.importing.test_import_by_hand import falling
from tests.places.importing.test_import_reader_edges import down, only_table
from tests.places.importing.test_import_readers import across, life, read, refusal, totals


def census_table(text, name="P12"):
    return read(census_tables, text, name, years=[2000])


def test_each_sex_of_a_census_table_has_its_own_age_groups():
    text = "Label,A|Male,3|Under 5 years,1|5 years and over,2|Female,9|Under 10 years,4|10 years and over,5"
    assert census_table(text).figures[0].read() == {
        (ALL, "male"): {"under 5 years": 1, "5 years and over": 2},
        (ALL, "female"): {"under 10 years": 4, "10 years and over": 5},
    }


def test_a_census_tables_rows_may_be_bare_headings_or_count_nobody():
    text = across().replace("|Total,6", "|Total|Median age,41|Total,6")
    download = census_table(text)
    assert totals(download) == [("PEOPLE", "A", 2000, 6)]
    assert download.sums_checked == 3


def test_a_census_tables_row_may_not_have_a_cell_too_many():
    assert "row 2: the row has 3 cells under 2 headings" in refusal(census_tables, across(total="6,7"))


def test_a_census_tables_row_may_not_be_cut_short():
    assert "row 2: the row has 2 cells under 3 headings" in refusal(census_tables, "Label,A,B|Total,6")


@pytest.mark.parametrize(("code", "table"), [("B01001_001E", "B01001"), ("P012001", "P12")])
def test_the_codes_of_the_columns_say_which_table_it_is_before_the_name_does(code, table):
    download = census_table(down().replace(",a,", f",{code},"), "S0101")
    assert download.layout == f"Census Bureau table {table}"


@pytest.mark.parametrize("text", ["Label", "Label,A", "GEO_ID,Total|Geography,Total"])
def test_a_census_table_with_no_figures_has_no_ages(text):
    assert "which has no five-year ages by sex" in refusal(census_tables, text)


def test_percentages_may_include_whole_numbers():
    text = "Label,A|Male,200|Under 5 years,50|5 to 9 years,25.5|10 years and over,24.5"
    cells = census_table(text + "|Female,3|Under 5 years,1|5 years and over,2").figures[0].read()
    assert list(cells[ALL, "male"].values()) == [100, 51, 49]


@pytest.mark.parametrize("word", ["nonwhite", "non-white", "Non White"])
def test_a_life_table_for_nonwhites_is_not_the_whites(word):
    assert only_table(life(title=f"Life table for {word} males")).race == "nonwhite"


def test_a_life_table_must_say_whose_it_is():
    assert "nothing says which sex this life table is for" in refusal(life_tables, life(title="Utopia"))


def test_a_life_table_may_have_notes_and_columns_without_headings():
    table = only_table(life("age,,,lx", lambda age: f",,{1000 - 10 * age}") + "|Source: made up")
    assert table.alive[:2] == [1000, 950]


def test_one_gap_in_a_life_table_is_refused_and_does_not_hide_it():
    assert "row 4 (column lx): '.' is not a count" in refusal(life_tables, life().replace("|5,950", "|5,."))


def test_survivors_are_taken_as_given_beside_probabilities_of_dying():
    assert only_table(life("age,lx,qx", lambda age: f"{1000 - 10 * age},.5")).alive[:2] == [1000, 950]


def test_one_probability_over_one_is_refused():
    assert "qx is a probability" in refusal(life_tables, life("age,qx", lambda age: 1.5 if age == 80 else 0.1))


def test_the_oldest_live_for_the_expectation_at_the_last_age():
    """200 reach 80, where 20 years are left to each."""
    table = only_table(life("age,lx,ex", lambda age: f"{1000 - 10 * age},{100 - age}"))
    assert table.years_ahead[-1] == 200 * 20


def test_years_lived_may_be_rounded_by_a_twenty_thousandth_of_the_births():
    """Of 40,000 births, 20,000 live on from the age of 5. They live 100,000 years at each age, give or take 2."""

    def off_by(years):
        return life("age,lx,Lx", lambda age: f"20000,{100_000 + years}" if age else "40000,150000")

    assert only_table(off_by(2)).years_lived(5) == 100_002
    assert "Lx is 100,002.1" in refusal(life_tables, off_by(2.1))


def test_survival_begins_with_the_youngest_group():
    """The groups live 20, 19, 18 ... years, and a tenth of a person dies in each."""
    table = falling(20)
    assert table.ratios(5, 10)[:2] == pytest.approx([19 / 20, 18 / 19])
    assert table.yearly(10)[:2] == pytest.approx([1 - 0.1 / 20, 1 - 0.1 / 19])


def plain(text, name="f", **hints):
    return read(long_tables, text, name, years=[2000], **hints)


@pytest.mark.parametrize("race", ["American Indian", "Alaska Native", "AIAN"])
def test_the_names_of_natives(race):
    assert list(plain(f"race,age,male,female|{race},0+,1,2").figures[0].read()) == [
        ("native", "male"),
        ("native", "female"),
    ]


@pytest.mark.parametrize("text", ["age,male,female,jobs|0+,1,2,9", "sex,0-4,5+,jobs|m,1,0,4|f,0,2,5"])
def test_people_by_age_and_sex_may_stand_beside_jobs(text):
    assert [(measure, persons) for measure, _, _, persons in totals(plain(text))] == [("PEOPLE", 3), ("JOBS", 9)]


def test_a_labour_force_by_age_alone_is_only_a_total():
    assert totals(plain("age,workers|16-64,5|65+,1")) == [("LABOUR_FORCE", "the area", 2000, 6)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("sex,0-4,5+,total|m,1,2,9|f,1,2,3", "the ages add up to 3"),
        ("sex,0-4,5+,population|m,1,2,9|f,1,2,3", "the ages add up to 3"),
        ("age,male,female,population|0+,1,2,9", "the sexes add up to 3"),
        ("age,male,female|0-4,1,1|5+,2,2|Total,9,3", "the ages add up to 3"),
    ],
)
def test_each_kind_of_total_in_a_plain_table_is_held_to_its_parts(text, cause):
    assert cause in refusal(long_tables, text, years=[2000])


def test_a_total_of_the_sexes_is_checked_and_left_out():
    download = plain("age,male,female,total,remark|0+,1,2,3,x")
    assert totals(download) == [("PEOPLE", "the area", 2000, 3)]
    assert download.sums_checked == 1


def test_a_heading_is_no_age_group_where_there_is_a_column_of_ages():
    assert totals(plain("age,male,female,65+|0+,1,2,1")) == [("PEOPLE", "the area", 2000, 3)]


def test_a_plain_table_may_have_columns_without_headings():
    assert totals(plain("fips,,,jobs|47001,,,5")) == [("JOBS", "47001", 2000, 5)]


def test_a_code_keeps_all_its_digits():
    assert totals(plain("fips,jobs|047001,5"))[0][1] == "047001"


def test_only_the_heading_employment_needs_explaining():
    log = Log()
    plain("fips,employed|47001,5", log=log)
    assert log.messages == []
