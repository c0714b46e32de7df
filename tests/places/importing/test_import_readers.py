"""Each reader of published files, on a few invented lines: what it takes for its own, gives, and refuses."""

import math
import zipfile
from pathlib import Path

import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.sheets import Sheet, parse_csv
from legacy_port.places.published import (
    advice,
    areas,
    bea,
    census_tables,
    early_estimates,
    estimates,
    grid,
    laus,
    life_tables,
    long_tables,
    nineties,
    vintages,
)
from legacy_port.places.published.census_labels import Whom, in_succession, read_grouped, read_label
from legacy_port.places.published.figures import ALL, FIVE_YEAR_LABELS, Basis, Hints, persons_in
from legacy_port.places.published.layouts import read_download
from tests.places.importing import publishers as p


def read(reader, text, name="f", **hints):
    """A bar ends a line."""
    return reader.read(parse_csv(text.split("|"), name), Hints(hints.pop("log", Log()), **hints))


def totals(download):
    return [(one.measure.name, one.area, one.date.year, persons_in(one.read())) for one in download.figures]


def refusal(reader, text, name="f", **hints):
    with pytest.raises(InputError) as refused:
        totals(read(reader, text, name, **hints))
    return str(refused.value)


def test_areas_codes_and_names():
    texts = ("0100000US", "0400000US47", "0500000US47001", "3100000US47001", "1001", "\u0661", "Knox")
    assert list(map(areas.area_code, texts)) == ["00000", "47000", "47001", "3100000US47001", "01001", "\u0661", "Knox"]
    assert list(map(areas.digits_of, ("3100000US47001", "\u0661", "Knox"))) == ["47001", "", ""]
    assert list(map(areas.is_state, ("47000", "47001", "03000"))) == [True, False, False]
    within = [
        code for code in ("47001", "47000", "48001", "4700001", "47abc", "00000") if areas.is_within(code, "47000")
    ]
    assert within == ["47001"]
    assert [areas.is_within(*pair) for pair in (("Knox", "00000"), ("00000", "00000"), ("47002", "47001"))] == [1, 0, 0]
    assert list(map(areas.state_named, ("United States", "ohio", "OH", "Knox"))) == ["00000", "39000", None, None]
    names = ("Knox, TN*", "Knox, Town", "Ohio")
    assert list(map(areas.without_state, names)) == [("Knox", "47"), ("Knox, Town", ""), ("Ohio", "")]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("", "not available (empty)"),
        ("(D)", "not available ((D))"),
        ("-1", "'-1' is not a count"),
        ("10000000000", "is not a count"),
        ("\u0661", "is not a count"),
        ("1.5", "1.5 is not a whole number"),
    ],
)
def test_a_cell_that_is_no_code(cell, cause):
    table = grid.Grid(Sheet("f", []), ["A"], 0)
    with pytest.raises(InputError, match=r"^f, row 7 \(column A\)") as refused:
        table.code(grid.SheetLine(7, [cell]), "A")
    assert cause in str(refused.value)


def test_a_line_is_filled_out_only_where_its_cells_were_typed_or_it_is_a_workbooks():
    assert grid.count(0.0, Place("f")) == 0
    for sheet in (parse_csv(["a,,"], "f"), Sheet("f", [(1, ["a"])])):
        table = grid.Grid(sheet, "ABC", 0)
        assert [table.whole(line) for line in table.lines()] == [(1, ["a", "", ""])]
    with pytest.raises(InputError, match="4 cells under 3 headings"):
        table.whole(grid.SheetLine(1, list("abcd")))
    with pytest.raises(InputError, match="'99' is not a year"):
        grid.year_in("99", Place("f"))


BEA = "GeoFIPS,GeoName,Description,1969,1970|"


def test_bea():
    lines = "47001,A,Total employment,0,9|47001,A,By industry|47001,A,Farm employment,1,(D)|47002|Note,a"
    download = read(bea, BEA + lines)
    assert totals(download) == [("JOBS", "47001", 1970, 9)]
    assert download.names == {"47001": "A"}
    one_line = "CAINC4|Line: Total employment (number of jobs)|GeoFips,1970|47001,9"
    assert totals(read(bea, one_line)) == [("JOBS", "47001", 1970, 9)]
    assert [read(bea, "x|" * titles + one_line) is None for titles in (7, 8)] == [False, True]
    assert refusal(bea, BEA + "1,A,Total employment,1,1|" * 2) == "f, row 3: repeats row 2"
    assert "no line of total employment" in refusal(bea, "GeoFIPS,Description|1,Total employment")
    parts = "1,A,Total employment,5,5|1,A,Wage and salary employment,3,3|1,A,Proprietors employment,2,3"
    assert refusal(bea, BEA + parts).startswith("f, row 2 (column 1970): wage and salary employment and proprietors")


def test_laus():
    row = "CN4700100,47,1,A,1990,{},7,3,30"
    download = read(laus, "|".join([row.format(11), "CN4700300,47,3,B,1990,N.A.,N.A.,N.A.,N.A."]))
    assert totals(download) == [("LABOUR_FORCE", "47001", 1990, 11), ("EMPLOYED", "47001", 1990, 7)]
    assert download.names == {"47001": "A", "47003": "B"}
    assert refusal(laus, row.format(8)).startswith("f, row 1: the employed and the unemployed add up to 10")
    assert refusal(laus, row.format("many")).startswith("f, row 1 (labor force)")
    assert [read(laus, "x|" * titles + row.format(10)) is None for titles in (11, 12)] == [False, True]
    with pytest.raises(InputError, match="f, row 2: a county's row"):
        laus.read(Sheet("f", [(1, row.format(10).split(",")), (2, ["a", 1.0])]), Hints(Log()))
    line = "CN4700100 47 001 A 1990 10 7 3 30"
    assert [number for number, _ in laus.as_sheet([line, " ", "note"], "f").rows] == [1, 3]
    assert [laus.as_sheet([text], "f") for text in ("X" + line, line[:9])] == [None, None]


def test_census_labels():
    texts = ("Male population", "Female: - 5 to 9 years", "5", "many years", "5 years!!6 years", "Civilian")
    assert list(map(read_label, texts)) == [
        Whom("male"),
        Whom("female", "5 to 9 years"),
        *[None] * 3,
        Whom(status="civilian"),
    ]
    found = read_grouped(["Male:", "AGE", "5 years", "Employed", "Median", "Total"])
    assert list(found) == [
        Whom("male"),
        None,
        Whom("male", "5 years"),
        Whom("male", "5 years", "employed"),
        None,
        Whom(),
    ]
    assert in_succession([ALL, "0-4", "0-17", "5+", "5-9"], 0) == ["0-4", "5+"]
    assert in_succession(["0-4", "6+"], 0) == []


def across(male=("3", "1", "2"), total="6", header="Label,A"):
    ages = ("Under 5 years", "5 years and over")
    men = [f"{label},{cell}" for label, cell in zip(("Male", *ages), male, strict=True)]
    return "|".join([header, f"Total,{total}", *men, "Female,3", *(f"{age},1.5" for age in ages)])


@pytest.mark.parametrize(
    ("name", "years", "date"),
    [
        ("ACSDT5Y2020.B01001", [], (2020, Basis.FIVE_YEAR_SURVEY)),
        ("ACSDT1Y2019.B01001", [], (2019, Basis.SURVEY)),
        ("ACS_12_5YR_B01001", [], (2012, Basis.FIVE_YEAR_SURVEY)),
        ("DEC_00_SF1_P012", [], (2000, Basis.CENSUS)),
        ("P12 1990", [1990, 2000], (1990, Basis.CENSUS)),
        ("B01001", [2015], (2015, Basis.SURVEY)),
    ],
)
def test_the_date_of_a_census_table(name, years, date):
    log = Log()
    assert read(census_tables, across(), name, years=years, log=log).figures[0].date == date
    assert [message.severity for message in log.messages] == (["note"] if years else [])


@pytest.mark.parametrize(
    ("text", "name", "cause"),
    [
        (across(), "P12 1990", "P12 1990: nothing in the file says what year"),
        (across(total="7"), "P12", "P12, row 2 (column B): the sexes in A add up to 6"),
        (across(("100", "50", "51")), "P12", "P12, row 3 (column B): the ages of males in A add up to 101"),
        (across(("3", "50.5", "50.6")), "P12", "the ages of males in A add up to 101.1"),
        (across(header="Label,Total"), "P12", "P12: is transposed"),
        (across(header="Label,A,A").replace("|", ",1|").replace(",1|", "|", 1) + ",1", "P12", "two columns are headed"),
        (across().rpartition("|")[0], "P12", "which has no five-year ages by sex"),
        ("GEO_ID,B01001_001E|1,2", "f", "f: has the codes of a Census Bureau table, without the row of labels"),
        ("GEO.id,HD01_VD01|1,2", "f", "f: has the codes of a Census Bureau table"),
        ("GEO_ID,X|Geography,Total|1,2|1,2", "f", "f, row 4: is for the same area as row 3"),
    ],
)
def test_a_census_table_that_is_refused(text, name, cause):
    assert cause in refusal(census_tables, text, name, years=[2000])


def test_a_census_table_in_percentages_or_without_a_number():
    log = Log()
    download = read(census_tables, across(("303", "50.5%", "50.5%"), "306"), years=[2000], log=log)
    assert download.figures[0].read()[ALL, "male"] == {"under 5 years": 151.5, "5 years and over": 151.5}
    assert download.sums_checked == 3
    assert [text[:16] for text in log.texts("warning")] == ["f: nothing says ", "f: its ages are "]
    assert [read(census_tables, text) for text in ("GEO_ID,pop|1,2", "x,B01001_001E|id,2")] == [None, None]


def test_the_labour_force_of_a_census_table_is_held_to_its_parts():
    rows = "|16 years and over,99|In labor force,{}|In Armed Forces,1|Employed,7|Unemployed,2"
    text = "Label,A|Male,99" + rows.format(10) + "|Female,99" + rows
    assert [found[3] for found in totals(read(census_tables, text.format(10), "ACSDT5Y2020.B23001"))] == [18, 18, 14]
    assert "row 10 (column B): the parts of the labour force" in refusal(
        census_tables, text.format(9), "ACSDT5Y2020.B23001"
    )
    assert "A has no figure for female" in refusal(census_tables, text.format(10)[:-13], "ACSDT5Y2020.B23001")


def early(year=1979, codes=(1, 2, 3, 4, 5, 6)):
    return "|".join(f"{year},1001,{code}" + ",1" * 18 for code in codes)


def test_the_estimates_of_the_1970s_and_1980s():
    assert totals(read(early_estimates, early() + "|A note")) == [("PEOPLE", "01001", 1979, 108)]
    assert [read(early_estimates, early(year)).layout[-7:-1] for year in (1979, 1980)] == ["co-asr", "(pe-02"]
    assert [read(early_estimates, text) for text in (early(1990), early(codes=[7]), "1979,1,1")] == [None] * 3
    assert refusal(early_estimates, early(codes=[1, 7])).startswith("f, row 2 (column race and sex): '7' is not")
    assert refusal(early_estimates, early(codes=[1, 1])).startswith("f, row 2: an earlier row")
    assert refusal(early_estimates, early(codes=[1, 2])).startswith("f, row 1: this county and year have no row")
    assert refusal(early_estimates, early() + "|19").startswith("f, row 7: the row has 1 cells")
    assert refusal(early_estimates, "title|a,b,Race/Sex,0-4").startswith("f, row 2: the headings are not the 18")


def test_a_line_of_the_1990s_that_is_none():
    line = "93 47003 0 1 1 5"
    with pytest.raises(InputError, match="f, line 4: is not a year, a county"):
        nineties.read_lines(["", "", line, "x"], "f")
    assert nineties.read_lines(["", "", "", line], "f") is None
    with pytest.raises(InputError, match="f, line 2: this county has 2 of its 304 lines"):
        totals(nineties.read_lines(["", line, line.replace("1 5", "2 5")], "f"))


def by_age(column, codes, county=1, year=1900, figures="1,2,3"):
    header = f"STATE,COUNTY,CTYNAME,YEAR,{column},TOT_MALE,TOT_FEMALE,TOT_POP"
    return "|".join([header, *(f"47,{county},A,{year},{code},{figures}" for code in codes)])


def test_county_estimates_by_single_years_and_without_races():
    download = read(estimates, by_age("AGE", range(86), county=47001))
    (figures,) = download.figures
    assert figures.area == "47001"
    assert figures.date == (1900, Basis.OWN)
    assert download.names == {"47001": "A"}
    assert figures.read()[ALL, "female"] == {f"{age}-{age}": 2 for age in range(85)} | {"85+": 2}
    assert read(estimates, by_age("AGEGRP", range(1, 19))).figures[0].read()[ALL, "male"] == dict.fromkeys(
        FIVE_YEAR_LABELS, 1
    )
    assert read(estimates, by_age("AGE", [0], figures="X,X,X")).figures == []
    assert read(estimates, "SUMLEV,STATE,COUNTY,CTYNAME,AGE|1,1,1,1,1") is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (by_age("AGE", []), "f: there are no rows"),
        (by_age("AGE", [0], county=1000), "f, row 2 (column COUNTY): county 1000 is not in state 47"),
        (by_age("AGE", [86]), "f, row 2 (column AGE): 86 is not one of this series' codes"),
        (by_age("AGE", range(85)), "f, row 2: this area and year have no row with AGE 85"),
        (by_age("AGE", range(86), figures="1,2,4"), "f, row 2 (column TOT_POP): the sexes add up to 3"),
        ("STATE,COUNTY,CTYNAME,SEX,AGEGRP,POPESTIMATE2000|47,1,A,3,1,1", "f, row 2 (column SEX): the code is not"),
        ("STATE,COUNTY,CTYNAME,SEX,AGEGRP,POPESTIMATE2000|47,1,A,2,1,1", "f, row 2: this area has no rows for males"),
    ],
)
def test_county_estimates_that_are_refused(text, cause):
    assert refusal(estimates, text).startswith(cause)


@pytest.mark.parametrize(
    ("make", "row", "column", "cause"),
    [
        (p.agesex_5yr, 2, "ESTIMATESBASE2000", "row 3 (column ESTIMATESBASE2000): the sexes"),
        (p.agesex_5yr, 21, "ESTIMATESBASE2000", "row 21 (column ESTIMATESBASE2000): the ages"),
        (lambda name: p.agesex(name, [2000]), 1, "AGE04_FEM", "row 2 (column POPEST_FEM): the ages"),
        (lambda name: p.agesex(name, [2000]), 1, "POPESTIMATE", "row 2 (column POPESTIMATE): the sexes"),
        (lambda name: p.agesex(name, [2000, 2000]), 1, "SUMLEV", "row 3: repeats row 2"),
    ],
)
def test_one_figure_changed_in_county_estimates(tmp_path, make, row, column, cause):
    rows = [line.split(",") for line in make(tmp_path / "f").read_text().splitlines()]
    rows[row][rows[0].index(column)] += "0"
    assert cause in refusal(estimates, "|".join(map(",".join, rows)))


def test_vintages():
    def dates(name, *codes, highest=0):
        return [vintages.vintage_named(name, highest).dates[code] for code in codes]

    assert dates("2010", 1, 2, 13) == [(2000, Basis.CENSUS), (2000, Basis.BASE), (2010, Basis.JULY)]
    assert dates("2010", 13, 14, highest=14) == [(2010, Basis.APRIL), (2010, Basis.JULY)]
    assert dates("2011", 1, 2, 3) == [(2010, Basis.CENSUS), (2010, Basis.BASE), (2010, Basis.JULY)]
    assert dates("2029", 1, 2) == [(2020, Basis.BASE), (2020, Basis.JULY)]
    assert dates("2010INT", 1, 2, 13) == [(2000, Basis.BASE), (2000, Basis.JULY), (2010, Basis.JULY)]
    assert max(vintages.vintage_named("2019", 14).dates) == 12
    ranks = [vintages.vintage_named(name).rank for name in ("2003", "2010", "00int", "2011", "2020", "2020int", "2021")]
    assert ranks == sorted(set(ranks))
    for name in ("2002", "2030", "new"):
        with pytest.raises(InputError, match="are not known"):
            vintages.vintage_named(name)
    for codes, stated in (({1, 2}, None), ({1, 2, 4}, None), ({1, 2, 3}, "2019")):
        assert vintages.vintage_of("cc-est2019", codes, stated, has_total_99=False).name == "2019"
    assert vintages.vintage_of("co-est00int", {1, 2, 3}, None, has_total_99=True).name == "00int"
    with pytest.raises(InputError, match="end at 3"):
        vintages.vintage_of("cc-est2019", {1, 2, 3}, "2018", has_total_99=False)


def life(header="age,lx", cells=lambda age: 1000 - 10 * age, last=80, title="total"):
    """By default ten of a thousand die each year, so that the five years from age x hold 4,875 - 50x of life."""
    return "|".join([title, header, *(f"{age},{cells(age)}" for age in range(0, last + 1, 5))])


@pytest.mark.parametrize(
    ("title", "name", "whose"),
    [
        ("Life table for black females: 1999-2003", "male", ("female", "nonwhite", 2001)),
        ("Non-Hispanic white men 1990 last modified 2020", "f", ("male", "white", 1990)),
        ("Total of males and females", "f", (ALL, ALL, None)),
        ("Utopia", "fltper_5x1.txt", ("female", ALL, None)),
    ],
)
def test_whose_life_table_it_is(title, name, whose):
    (table,) = read(life_tables, life(title=title), name).life_tables
    assert (table.sex, table.race, table.year) == whose


def test_life_tables_from_each_kind_of_column():
    def tables(*arguments, **how):
        return read(life_tables, life(*arguments, **how)).life_tables

    (table,) = tables("age,lx,ex", lambda age: f"{1000 - 10 * age},7")
    assert table.years_lived(10) == 4375
    assert table.years_ahead[-1] == 200 * 7
    assert "carried on upwards" not in table.estimated
    assert "carried on upwards" in tables()[0].estimated
    assert tables(last=100)[0].years_ahead[-1] == 0
    assert tables("age,qx", lambda age: 1 if age == 80 else 0.5)[0].alive[:3] == [100_000, 50_000, 25_000]
    (table,) = tables("age,Lx", lambda age: 4875 - 50 * age)
    assert [*table.alive[:3], table.alive[-1]] == [975, 950, 900, 225]
    (table,) = tables("age,Tx", lambda age: 1000 - 10 * age)
    assert table.years_lived(0) == 50
    assert table.years_ahead[-1] == 200
    assert table.estimated == ""
    men, women = tables(",lx_male,lx (female)", lambda age: f"{1000 - age},{2000 - age}", title="")
    assert [(one.sex, one.alive[1]) for one in (men, women)] == [("male", 995), ("female", 1995)]
    (table,) = tables("age,lx,sex,race,year", lambda age: f"{1000 - age},b,Black,1990")
    assert table.sex == ALL
    assert table.race == "nonwhite"
    assert table.year == 1990
    assert tables(cells=lambda age: ".") == []


def test_the_years_left_at_the_last_age():
    """Half die between 70 and 75, at a rate that is reached at 72.5 and doubles every eight years."""
    (table,) = read(life_tables, life(cells=lambda age: 500 if age == 75 else 1000, last=75)).life_tables
    scale = math.log(2) / 5 * 2 ** (2.5 / 8) * 8 / math.log(2)
    exact = sum(math.exp(-scale * (2 ** ((step + 0.5) / 800) - 1)) for step in range(4500)) / 100
    assert table.years_ahead[-1] / 500 == pytest.approx(exact, rel=0.005)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (life("age,lx,lx"), "f: has more than one column of lx"),
        (life(title="total cohort"), "f: is a life table of cohorts"),
        (life(title="total Hispanic"), "f: is for one race or origin"),
        (life("age,sex,lx", lambda age: "x,1"), "f, row 3 (column sex): 'x' is not male"),
        (life("age,race,lx", lambda age: "x,1"), "f, row 3 (column race): 'x' is not white"),
        (life().replace("|5,", "|5-Sep,"), "f, row 4 (column age): '5-Sep' is not an age; a spreadsheet"),
        (life().replace("|0,", "|1,"), "f, row 3 (column age): the age 1 is out of turn"),
        (life().replace("|10,", "|5,"), "f, row 5 (column age): the age 5 is out of turn"),
        (life().replace("|5,", "|4,1000|6,"), "f, row 5 (column age): the age 6 is out of turn"),
        (life(last=70), "f, row 17: the life table ends at age 70"),
        (life("age,qx", lambda age: 1.5), "f: qx is a probability"),
        (life("age,Lx").replace("|80,", "|80-84,"), "f, row 19 (column age): the last age group is closed"),
        (life("age,Lx", lambda age: int(age < 70)), "f: in this life table nobody lives to 75"),
        (
            life("age,lx,Lx", lambda age: f"20000,{100_000 + 1.5 * (age == 5) + (age == 0)}"),
            "f, row 4: Lx is 100,001.5",
        ),
        (life("age,lx,Lx", lambda age: f"20000,{100_000 - 1.5 * (age == 5) - (age == 0)}"), "f, row 4: Lx is 99,998.5"),
        (
            life("age,Lx,Tx", lambda age: f"1000,{1000 if age else 17_040}"),
            "f, row 3: the years lived add up to 17,000",
        ),
    ],
)
def test_a_life_table_that_is_refused(text, cause):
    assert refusal(life_tables, text).startswith(cause)


@pytest.mark.parametrize(
    ("name", "text", "found"),
    [
        (
            "f",
            "year,jobs,workers|2000,5,|2001,N/A,6",
            [("JOBS", "the area", 2000, 5), ("LABOUR_FORCE", "the area", 2001, 6)],
        ),
        ("f", "state,employment,pop|ohio,5,9", [("EMPLOYED", "39000", 1990, 5)]),
        ("f", "fips,employment,establishments|1001,5,1", [("JOBS", "01001", 1990, 5)]),
        ("f", "state,name,jobs|39,Ohio,5|39,Knox,6", [("JOBS", "Ohio", 1990, 5), ("JOBS", "Knox, OH", 1990, 6)]),
        ("f", "state,fips,jobs|39,39001,5", [("JOBS", "39001", 1990, 5)]),
        ("labor", "sex,value|m,5|f,6|total,11", [("LABOUR_FORCE", "the area", 1990, 11)]),
        (
            "labor",
            "age,male,female|16+,5,6",
            [(kind, "the area", 1990, 11) for kind in ("LABOUR_FORCE", "LABOUR_BY_AGE")],
        ),
        ("f", "sex,0-4,5+,population|m,1,2,3|f,0,4,4", [("PEOPLE", "the area", 1990, 7)]),
        ("f", "race,age,male,female|asian,0+,1,2|other,0+,3,4|all,0+,4,6", [("PEOPLE", "the area", 1990, 10)]),
        ("f", "race,age,male,female|native,0+,1,2|non-native,0+,3,4", [("PEOPLE", "the area", 1990, 10)]),
        ("f", "race,age,male,female|white,0+,1,2|nonwhite,0+,3,4", [("PEOPLE", "the area", 1990, 10)]),
    ],
)
def test_plain_tables(name, text, found):
    log = Log()
    assert totals(read(long_tables, text, name, years=[1990], log=log)) == found
    assert len(log.texts("note")) == (found[0][0] == "EMPLOYED")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("year|year,sex,5-Sep|1,1,1", "f, row 2: the heading '5-Sep' is not an age group"),
        ("year,age,pop|2000,0+,1", "f, row 1: has neither people by age and sex nor employment"),
        ("year,sex,pop|2000,m,1", "f, row 1: has neither"),
        ("year,jobs,jobs|2000,1,1", "f: the header has jobs more than once"),
        ("fips,jobs|1,1", "f: has no column called year"),
        ("year,fips,jobs|2000,,1", "f, row 2 (column fips): the cell is empty"),
        ("year,state,jobs|2000,Utopia,1", "f, row 2 (column state): 'Utopia' is not a state"),
        ("year,sex,jobs|2000,x,1", "f, row 2 (column sex): 'x' is not male"),
        ("year,age,male,female|2000,0+,1,", "f, row 2 (column female): the cell is empty"),
        ("year,age,male,female,total|2000,0+,1,2,9", "f, row 2 (column total): the sexes add up to 3"),
        ("year,race,jobs|2000,white,1|2000,all,9", "f, row 3 (column jobs): the races add up to 1"),
        ("year,race,jobs|2000,non-native,1|2000,white,1", "f, row 2: this area and year have groups that overlap"),
        ("year,sex,age,jobs|2000,m,0+,1|2000,all,5+,1", "f, row 2: this area and year have groups that overlap"),
    ],
)
def test_a_plain_table_that_is_refused(text, cause):
    assert refusal(long_tables, text).startswith(cause)


@pytest.mark.parametrize(
    ("asked", "kept"),
    [
        ([], "06 47"),
        (["47"], "47"),
        (["6001"], "06"),
        (["47001", "Knox"], "06 47"),
        (["001"], "06 47"),
        (["48"], "06 47"),
    ],
)
def test_only_the_states_that_are_asked_for_are_parsed(tmp_path, asked, kept):
    header = "SUMLEV,STATE,COUNTY,CTYNAME,YEAR,AGE,TOT_MALE,TOT_FEMALE\n"
    (tmp_path / "f").write_text(header + "50,6,1,A,2000,0,1,1\n50,47,1,B,2000,0,1,1\n")
    assert [area[:2] for area in read_download(tmp_path / "f", Hints(Log(), asked)).names] == kept.split()


@pytest.mark.parametrize(
    ("members", "named"),
    [
        (["a.txt", "b.csv"], "a.txt"),
        (["a.txt", "with_ann.csv"], "with_ann.csv"),
        (["a.txt", "b-Data.csv"], "b-Data.csv"),
    ],
)
def test_the_likeliest_table_of_an_archive_is_named(tmp_path, members, named):
    with zipfile.ZipFile(tmp_path / "f", "w") as archive:
        for member in members:
            archive.writestr(member, "")
    with pytest.raises(InputError, match=f"such as {named}"):
        read_download(tmp_path / "f", Hints(Log()))
    Path(tmp_path / "f").write_text("<html>")
    with pytest.raises(InputError, match="is a web page"):
        read_download(tmp_path / "f", Hints(Log()))


def test_the_file_to_download_for_each_year():
    series = ["SEER", "co-asr", "pe-02", "stch-icen", "co-est00int", "cc-est2020int", "cc-est2024"]
    for year, before, since in zip(range(1970, 2030, 10), series, series[1:], strict=False):
        assert before in advice.for_people_in(year - 1)
        assert since in advice.for_people_in(year)
    for year, words in ((1968, "from the census"), (1969, "BEA"), (1989, "BEA"), (1990, "laucnty90")):
        assert words in advice.for_employment_in(year)


@pytest.mark.parametrize(
    ("heading", "cell", "area", "warned"),
    [
        ("fips", "1001.0", "01001", False),
        ("fips", "-1", "-1", True),
        ("fips", "1.5", "1.5", True),
        ("fips", "0500000US47001", "47001", False),
        ("county", "Knox", "Knox", False),
    ],
)
def test_a_cell_that_is_no_code_is_a_name(heading, cell, area, warned):
    log = Log()
    assert totals(read(long_tables, f"year,{heading},jobs|2000,{cell},5", log=log))[0][1] == area
    assert any("is not a FIPS code" in text for text in log.texts("warning")) == warned
