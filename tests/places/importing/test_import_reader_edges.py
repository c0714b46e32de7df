"""The readers of published files, on both sides of each threshold."""

import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.places.published import bea, census_tables, estimates, life_tables, long_tables
from legacy_port.places.published.figures import ALL, Basis, Hints
from legacy_port.places.published.layouts import read_download
from tests.places.importing.test_import_readers import across, by_age, life, read, refusal, totals


def only_table(text):
    (table,) = read(life_tables, text).life_tables
    return table


@pytest.mark.parametrize(
    ("reader", "text", "layout"),
    [
        (bea, "GeoFIPS,Description,1970|1,Total employment,9", "Bureau of Economic Analysis, county employment"),
        (life_tables, life(), "life table"),
        (long_tables, "year,jobs|2000,1", "plain table"),
        (census_tables, across(), "Census Bureau table of sex by age"),
        (estimates, by_age("AGE", [0]), "Census Bureau county estimates (syasex), with calendar years"),
    ],
)
def test_a_download_knows_its_file_and_its_layout(reader, text, layout):
    download = read(reader, text, years=[2000])
    assert (download.file, download.layout, download.vintage) == ("f", layout, 0)


@pytest.mark.parametrize(("reader", "text", "most"), [(life_tables, life(), 8), (long_tables, "year,jobs|2000,1", 19)])
def test_how_many_titles_may_stand_above_a_header(reader, text, most):
    assert [read(reader, "title|" * titles + text) is None for titles in (most, most + 1)] == [False, True]


def test_a_life_table_in_columns_of_text_keeps_its_title_whole_and_its_line_numbers():
    sheet = life_tables.as_sheet(["Utopia, Males", " ", "Age lx  Lx", " 0 10 49"], "f")
    assert sheet.rows == [(1, ["Utopia, Males"]), (3, ["Age", "lx", "Lx"]), (4, ["0", "10", "49"])]
    assert [life_tables.as_sheet([""] * blank + ["Age lx Lx"], "f") is None for blank in (9, 10)] == [False, True]
    assert life_tables.as_sheet(["Age lx"], "f") is None


@pytest.mark.parametrize(
    ("heading", "first", "warned"),
    [
        *(("lx", first, False) for first in (45_000, 50_000, 90_000, 100_000)),
        *(("lx", first, True) for first in (45_001, 49_999, 90_001, 99_999)),
        ("Lx", 1_000, True),
        ("Lx", 1_001, False),
        ("Lx", 999, False),
        ("Lx", 2_000, False),
    ],
)
def test_the_first_figures_that_suggest_the_other_column(heading, first, warned):
    log = Log()
    read(life_tables, life(f"age,{heading}", lambda age: first - 10 * age), log=log)
    places = [text.partition(":")[0] for text in log.texts("warning")]
    assert places == (["f, row 3"] if warned else [])


def with_years_ahead(stated):
    """Sixteen closed groups of 1,000 years each, and 5,000 more from the age of 80: 21,000 in all."""
    return life("age,Lx,Tx", lambda age: f"1000,{({0: stated, 80: 5000}).get(age, 7)}")


def test_the_oldest_years_come_from_tx_whose_first_may_be_off_by_two_in_a_thousand():
    log = Log()
    (table,) = read(life_tables, with_years_ahead(21_042), log=log).life_tables
    assert (table.years_ahead[0], table.years_ahead[-2:]) == (21_000, [6000, 5000])
    assert log.messages == []
    assert "add up to 21,000, but the file's own total is 21,043" in refusal(life_tables, with_years_ahead(21_043))


def test_the_last_group_may_be_closed_from_100():
    assert len(only_table(life("age,Lx", lambda age: 5, last=100).replace("|100,", "|100-104,")).alive) == 21
    too_soon = life("age,Lx", lambda age: 5, last=95) + "|99-99,1"
    assert "the last age group is closed" in refusal(life_tables, too_soon)


def test_infants_apart_are_weighted_by_the_width_of_their_group():
    table = only_table(life().replace("|5,", "|1,960|5,"))
    assert table.years_lived(0) == 980 + 4 * 955
    assert table.alive[:2] == [1000, 950]
    table = only_table(life("age,Lx", lambda age: 4500 if age else 990).replace("|5,", "|1,3800|5,"))
    assert table.alive[:3] == [990, (950 + 900) / 2, 900]
    assert table.years_lived(0) == 4790


def test_survivors_from_probabilities_of_dying():
    table = only_table(life("age,qx", lambda age: {0: 0.1, 5: 0.25}.get(age, 0)))
    assert table.alive[:4] == pytest.approx([100_000, 90_000, 67_500, 67_500])


@pytest.mark.parametrize(("last", "years"), [(80, 40), (115, 5), (120, 1), (125, 1)])
def test_where_nobody_dies_all_are_taken_to_reach_120(last, years):
    assert only_table(life(cells=lambda age: 1000, last=last)).years_ahead[-1] == 1000 * years


def test_someone_must_live_to_75_but_nobody_need_live_longer():
    assert only_table(life("age,Lx", lambda age: 5 * (age < 75))).years_ahead[14:] == [5, 0, 0]
    assert "ends at age 74, and must reach 75" in refusal(life_tables, life(last=70) + "|74,1")
    assert "row 4: more are alive" in refusal(life_tables, life(cells=lambda age: 1000 + (age == 5)))


@pytest.mark.parametrize(
    ("title", "year"),
    [("total 1990-1993", 1991), ("total 1700", 1700), ("total 1699 2100", None), ("total 19900", None)],
)
def test_the_year_in_a_life_tables_title(title, year):
    assert only_table(life(title=title)).year == year


def test_the_title_says_the_sex_before_the_name_does_and_a_name_may_say_both():
    for title, name, sex in (("women", "total", "female"), ("Utopia", "bltper", ALL), ("total", "men/f", ALL)):
        assert read(life_tables, life(title=title), name).life_tables[0].sex == sex


def test_percentages_are_scaled_to_the_total_and_rounded_to_a_tenth():
    download = read(census_tables, across(("100", "33.5", "65.5"), "103"), "P12", years=[2000])
    assert list(download.figures[0].read()[ALL, "male"].values()) == [33.8, 66.2]  # of 99 per cent in all
    assert "males in A add up to 98.9" in refusal(census_tables, across(("100", "33.5", "65.4")), "P12", years=[2000])


@pytest.mark.parametrize(
    ("name", "table", "date"),
    [
        ("DECENNIALDHC2020.P12", "P12", (2020, Basis.CENSUS)),
        ("pct012 2010", "PCT12", (2010, Basis.CENSUS)),
        ("DP1 2020-01-05-", "DP1", (2010, Basis.CENSUS)),  # the day of the download is no year of the figures
        ("ACS_11_3YR_S0101", "S0101", (2011, Basis.SURVEY)),
        ("P12 2000/S0101", "S0101", (2010, Basis.SURVEY)),
    ],
)
def test_the_table_and_the_date_in_a_files_name(name, table, date):
    download = read(census_tables, across(), name, years=[2010])
    assert (download.layout, download.figures[0].date) == (f"Census Bureau table {table}", date)


def down(group="001", code="GEO_ID", name="NAME"):
    labels = [f"{sex}{age}" for sex in ("Male", "Female") for age in ("", "!!Under 5 years", "!!5 years and over")]
    lines = [f"{code},{name},POPGROUP,a,b,c,d,e,f", "id,x,x," + ",".join(labels)]
    return "|".join([*lines, f"0500000US47001,Knox,{group},3,1,2,7,3,4"])


@pytest.mark.parametrize(
    ("code", "name", "called"),
    [("GEO_ID", "NAME", "Knox"), ("GEO.id", "GEO.display-label", "Knox"), ("GEO_ID", "x", "0500000US47001")],
)
def test_a_census_table_with_its_areas_down_the_side(code, name, called):
    download = read(census_tables, down(code=code, name=name), "P12", years=[2000])
    assert totals(download) == [("PEOPLE", "47001", 2000, 10)]
    assert download.names == {"47001": called}
    assert download.sums_checked == 2


def test_a_census_table_of_only_some_people_is_refused():
    assert refusal(census_tables, down("010")).startswith("f, row 3 (column POPGROUP): is for one population group")
    assert "table B01001A, which does not count everyone" in refusal(census_tables, across(), "B01001A")


def test_a_countys_code_may_be_999_and_a_year_below_1900_is_a_code():
    assert read(estimates, by_age("AGE", [0], county=999)).names == {"47999": "A"}
    with pytest.raises(InputError):
        read(estimates, by_age("AGE", [0], year=1899))


@pytest.mark.parametrize(
    ("heading", "cell", "area"),
    [("fips", "USK", "USK"), ("area", "Knox", "Knox"), ("name", "Knox", "Knox"), ("fips", "0.0", "00000")],
)
def test_areas_that_draw_no_warning(heading, cell, area):
    log = Log()
    assert totals(read(long_tables, f"year,{heading},jobs|2000,{cell},5", log=log)) == [("JOBS", area, 2000, 5)]
    assert log.messages == []


def test_an_area_keeps_the_first_name_that_it_is_given():
    text = "year,state,fips,name,jobs|1980,TN,1,,5|1990,TN,1,Old,5|2000,TN,1,New,5"
    assert read(long_tables, text).names == {"47001": "Old"}


def test_a_plain_tables_figure_may_be_none_but_no_fewer():
    assert totals(read(long_tables, "year,jobs|2000,0")) == [("JOBS", "the area", 2000, 0)]
    assert refusal(long_tables, "year,jobs|2000,-0.5") == "f, row 2 (column jobs): -0.5 people is fewer than none"
    assert "has no column called year" in refusal(long_tables, "fips,jobs|1,1", years=[1990, 2000])


def test_a_plain_tables_total_may_be_rounded_and_is_then_left_out():
    text = "year,age,male,female,total|2000,0+,100,200,{}"
    download = read(long_tables, text.format(301))
    assert download.figures[0].read() == {(ALL, "male"): {"0+": 100}, (ALL, "female"): {"0+": 200}}
    assert download.sums_checked == 1
    assert "add up to 300, but the file's own total is 302" in refusal(long_tables, text.format(302))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("year,sex,jobs|2000,m,1", "no figure for race all, sex female, age all"),
        ("year,race,jobs|2000,nonwhite,1|2000,black,1", "groups that overlap"),
        ("year,race,jobs|2000,green,1", "row 2 (column race): 'green' is not one of"),
        ("year,jobs|2000,1|2000,1", "row 3 (column jobs): an earlier row or column"),
    ],
)
def test_plain_tables_that_lack_a_group_or_count_it_twice(text, cause):
    assert cause in refusal(long_tables, text)


@pytest.mark.parametrize(("text", "cause"), [("\n", "is empty"), ("a,b\n1,2\n", "is in no layout that is known")])
def test_a_file_that_no_reader_takes(tmp_path, text, cause):
    (tmp_path / "f").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_download(tmp_path / "f", Hints(Log()))
