"""Tables with a row for each county and year: their years, their gaps, and a total among the counties."""

import numpy as np
import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Place
from legacy_port.programs.tennessee.common import tables
from legacy_port.programs.tennessee.common.study import Study
from legacy_port.programs.tennessee.common.variables import YEARS
from legacy_port.programs.tennessee.employment.program import COVERED, FARMS
from legacy_port.programs.tennessee.population.tables import CAP, CHANGE, LABOUR_FORCE, SURVIVAL
from tests.programs.tennessee.tennessee_tables import by_age, by_year, causes, workbook


def study_of(*numbers):
    """Counties whose first census is that of 2000."""
    return Study(Place("elsewhere"), list(numbers), [""] * len(numbers), first_year=2000)


def test_the_earliest_row_dates_the_study_and_counties_keep_their_order(tmp_path):
    book = workbook(tmp_path, employment=[(7, 2010, 1), (3, 2010, 1), (7, 2000, 1)])
    study = tables.begin(book, tables.EMPLOYMENT, YEARS)
    assert study.numbers == [7, 3]
    assert study.year(1950) == 2000
    assert tables.begin(book, tables.EMPLOYMENT, (1960, 1970)).year(1950) == 1990  # 2000 stands for 1960


@pytest.mark.parametrize("year", [1000, 9960])
def test_the_first_and_last_years_that_a_study_can_start_in(tmp_path, year):
    assert tables.begin(workbook(tmp_path, employment=[(1, year, 1)]), tables.EMPLOYMENT, YEARS).first_year == year


@pytest.mark.parametrize("year", [60, 999, 9961])
def test_other_years_are_refused(tmp_path, year):
    with pytest.raises(InputError, match=r"employment\.csv: years must have four digits"):
        tables.begin(workbook(tmp_path, employment=[(1, year, 1)]), tables.EMPLOYMENT, YEARS)


def test_the_counties_table_outranks_a_name_column_unless_it_is_blank(tmp_path):
    rows = ["county,year,employed,name", (1, 2000, 5, "Ash"), (2, 2000, 5, "Elm"), (3, 2000, 5, "")]
    book = workbook(tmp_path, employment=rows, counties=[(1, "Oak"), (2, "")])
    assert tables.begin(book, tables.EMPLOYMENT, YEARS).names == ["Oak", "Elm", ""]


def test_a_name_may_have_200_letters_and_no_more(tmp_path):
    book = workbook(tmp_path, employment=[(1, 2000, 5), (2, 2000, 5)], counties=[(1, "x" * 200), (2, "y")])
    assert tables.begin(book, tables.EMPLOYMENT, YEARS).names == ["x" * 200, "y"]
    with pytest.raises(InputError, match="letters in a county's name"):
        tables.begin(workbook(tmp_path, counties=[(1, "x" * 201), (2, "y")]), tables.EMPLOYMENT, YEARS)


def test_rows_in_any_order_go_to_their_county_year_and_sex(tmp_path):
    book = workbook(tmp_path, labour_force=[*by_age(3, 2020, 1, 2), (7, 2010, "female", 1, 2, 3, 4, 5, 6)])
    values, given = tables.gather(book, LABOUR_FORCE, study_of(7, 3), (1960, 1970), tables.BY_SEX, required=False)
    assert given.tolist() == [[[False, True], [False, False]], [[False, False], [True, True]]]
    assert values.sum(axis=-1).tolist() == [[[0, 21], [0, 0]], [[0, 0], [6, 12]]]
    assert book.log.messages == []


def test_the_first_missing_row_of_each_county_is_an_error(tmp_path):
    book = workbook(tmp_path, labour_force=[*by_age(7, 2010, 1, 1), *by_age(3, 2010, 1, 1), by_age(3, 2020, 1, 1)[0]])
    tables.gather(book, LABOUR_FORCE, study_of(7, 3), (1960, 1970), tables.BY_SEX)
    assert causes(book.log, "error") == [
        "there is no row for county 7, 2020, male",
        "there is no row for county 3, 2020, female",
    ]
    assert {message.place for message in book.log.messages} == {Place(str(tmp_path / "labour_force.csv"))}


def test_another_countys_rows_draw_one_warning(tmp_path):
    book = workbook(tmp_path, farm_employment=[*by_year(1, 10, 20), *by_year(2, 30, 40)])
    assert tables.gather(book, FARMS, study_of(2), YEARS[:2]).values.ravel().tolist() == [30, 40]
    assert book.log.texts("warning") == (
        f"{tmp_path / 'farm_employment.csv'}: county 1 is not in elsewhere, so its rows are not read",
    )


def test_two_spellings_of_one_group_are_a_repeated_row(tmp_path):
    book = workbook(tmp_path, labour_force=[*by_age(1, 2010, 1, 1), (1, 2010, "M", *[2] * 6)])
    tables.gather(book, LABOUR_FORCE, study_of(1), [1960], tables.BY_SEX)
    (error,) = book.log.messages
    assert error.severity == "error"
    assert error.place.number == 4


@pytest.mark.parametrize(
    ("years", "held"),
    [
        ([1950, 1951, 1952, 1953], "2000, 2001, 2002 and 2003"),
        ([1950, 1951, 1952, 1953, 1954], "2000 to 2004"),
    ],
)
def test_a_row_of_another_year_is_an_error_that_lists_up_to_four_years(tmp_path, years, held):
    book = workbook(tmp_path, covered_employment=[(1, 2005, 9)])
    tables.gather(book, COVERED, study_of(1), years, required=False)
    (error,) = book.log.messages
    assert error.cause == f"the year is 2005, but this table holds {held} only"
    assert error.place.number == 2


@pytest.mark.parametrize(("year", "is_a_census"), [(1993, True), (2023, True), (2014, False), (2007, False)])
def test_a_row_of_another_decade_points_to_the_job(tmp_path, year, is_a_census):
    book = workbook(tmp_path, covered_employment=[(1, year, 9)])
    tables.gather(book, COVERED, study_of(1), [1953, 1954], required=False)  # 2003 and 2004
    assert ("'job tennessee' reads more decades" in causes(book.log, "error")[0]) == is_a_census


def said_of_a_total(folder, sizes, names=None, table=FARMS):
    """What is said when the main table has counties of these sizes."""
    named = {"counties": list(names.items())} if names else {}
    book = workbook(folder, **{table.name: [(number, 2000, size) for number, size in sizes.items()]}, **named)
    tables.gather(book, table, tables.begin(book, table, YEARS), [1950])
    assert all(message.place == book.place(table) for message in book.log.messages)
    return [f"{message.severity}: {message.cause.split(';')[0]}" for message in book.log.messages]


@pytest.mark.parametrize(
    ("sizes", "names", "said"),
    [
        ({1: 100, 2: 200, 3: 300}, None, "warning: county 3"),  # it may be chance
        ({1: 100, 2: 200, 3: 400, 4: 700}, None, "error: county 4"),
        ({1: 100, 2: 200, 3: 300}, {3: "Total"}, "error: county 3 (Total)"),
        ({1: 100, 2: 200, 3: 300}, {1: "Total", 3: "Ash"}, "warning: county 3 (Ash)"),
        ({1: 100, 2: 200, 999: 300}, None, "error: county 999"),
        ({1: 100, 2: 200, 5000: 300}, None, "error: county 5000"),
        ({47001: 100, 47003: 200, 47999: 300}, None, "error: county 47999"),
        ({47001: 100, 47003: 200, 47: 300}, None, "error: county 47"),
    ],
)
def test_a_sum_of_two_counties_is_an_error_only_if_it_is_marked_as_a_total(tmp_path, sizes, names, said):
    assert said_of_a_total(tmp_path, sizes, names) == [f"{said} is the sum of the other counties"]


def test_a_state_beside_some_of_its_counties_is_an_error(tmp_path):
    said = said_of_a_total(tmp_path, {47001: 100, 47000: 5000})
    assert said == ["error: county 47000 has the code and the size of a whole state"]


def test_a_name_alone_draws_a_warning_and_only_beside_other_counties(tmp_path):
    assert said_of_a_total(tmp_path, {1: 100, 2: 150}, {1: "Ash", 2: "Total"}) == [
        "warning: county 2 (Total) is named as a total"
    ]
    assert said_of_a_total(tmp_path, {2: 150}, {2: "Total"}) == []


def test_a_total_of_employment_is_no_error_since_that_program_adds_nothing_up(tmp_path):
    said = said_of_a_total(tmp_path, {1: 100, 2: 200, 3: 400, 4: 700}, table=tables.EMPLOYMENT)
    assert said == ["warning: county 4 is the sum of the other counties"]


def test_only_the_main_table_is_searched_for_a_total(tmp_path):
    book = workbook(tmp_path, farm_employment=[(1, 2000, 100), (2, 2000, 200), (3, 2000, 300)])
    tables.gather(book, FARMS, study_of(1, 2, 3), [1950])
    assert book.log.messages == []


def test_employment_that_is_not_needed_and_not_given_is_zero(tmp_path):
    book = workbook(tmp_path, employment=by_year(1, 10, 20))
    assert tables.read_employment(book, study_of(1), YEARS[:2]).tolist() == [[10, 20, 0, 0]]
    assert book.log.messages == []


@pytest.mark.parametrize(
    ("figures", "needed", "missing"),
    [
        ((10, 20), YEARS, "2020; 'legacy-port job tennessee' projects employment first"),
        ((10, 20), YEARS[:3], "2020; 'legacy-port job tennessee' projects employment first"),
        ((10, 20, 30), YEARS, "2030"),
        ((10,), YEARS[:2], "2010"),
    ],
)
def test_the_job_is_advised_only_if_a_projection_is_needed_and_none_is_given(tmp_path, figures, needed, missing):
    book = workbook(tmp_path, employment=by_year(1, *figures))
    tables.read_employment(book, study_of(1), needed)
    assert causes(book.log, "error") == [f"there is no row for county 1, {missing}"]


def test_a_region_is_every_county_unless_a_table_lists_some(tmp_path):
    study = study_of(7, 3, 5)
    tables.read_region(workbook(tmp_path), study)
    assert study.region == [7, 3, 5]
    tables.read_region(workbook(tmp_path, region=[(5,), (7,)]), study)
    assert study.members() == [0, 2]
    assert tables.region_table(study) == {tables.REGION: [[7], [5]]}


def test_a_county_of_the_region_must_have_figures(tmp_path):
    book = workbook(tmp_path, region=[(7,), (8,)])
    tables.read_region(book, study_of(7, 3))
    assert book.log.texts("error") == ("elsewhere: county 8 is in the region, but has no figures here",)


def test_a_missing_row_of_constants_is_named_and_then_read_as_zeros(tmp_path):
    book = workbook(tmp_path, survival=[("white", "male", *[0.9] * 14), ("nonwhite", "female", *[0.8] * 14)])
    values = tables.read_grid(book, SURVIVAL, {"race": ("white", "nonwhite"), **tables.BY_SEX})
    assert values[..., 13].tolist() == [[0.9, 0], [0, 0.8]]
    assert book.log.texts("error") == (f"{tmp_path / 'survival.csv'}: there is no row for white, female",)


def test_constants_are_read_by_their_keys_and_written_in_order(tmp_path):
    book = workbook(tmp_path, cap=[(0.95,)], participation_change=[("female", *[0.1] * 6), ("male", *[1] * 6)])
    assert tables.read_grid(book, CAP, {}).tolist() == [0.95]
    change = tables.read_grid(book, CHANGE, tables.BY_SEX)
    assert change.tolist() == [[1] * 6, [0.1] * 6]
    assert [(sex, figures[0]) for sex, figures in tables.grid_rows(change, tables.BY_SEX)] == [
        ("male", 1),
        ("female", 0.1),
    ]


def test_figures_are_spread_into_rows_under_the_studys_own_years():
    rows = tables.spread(study_of(7, 3), np.array([[1, 2], [3, 4]]), (1960, 1970))
    assert [(county, year, *figures) for county, year, figures in rows] == [
        (7, 2010, 1),
        (7, 2020, 2),
        (3, 2010, 3),
        (3, 2020, 4),
    ]
    assert list(tables.spread(study_of(), np.zeros((0, 2)), (1960, 1970))) == []


def test_a_row_whose_group_is_unknown_does_not_pass_silently_over_another(tmp_path):
    book = workbook(tmp_path, labour_force=[*by_age(1, 2010, 1, 1), (1, 2010, "x", *[2] * 6)])
    tables.gather(book, LABOUR_FORCE, study_of(1), [1960], tables.BY_SEX)
    assert book.log.messages[-1].cause == "an earlier row is for the same county, year and group"
    assert book.log.messages[-1].place.number == 4
