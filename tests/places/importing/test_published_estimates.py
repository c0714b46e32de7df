"""The Census Bureau's county estimates, in files of one county that are small enough to add up by eye."""

from itertools import pairwise

import openpyxl
import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.sheets import Sheet, parse_csv
from legacy_port.places.published import areas, bea, early_estimates, estimates, grid
from legacy_port.places.published.figures import ALL, FIVE_YEAR_LABELS, Basis, Hints, Measure, persons_in
from legacy_port.places.published.layouts import read_download
from tests.places.importing.test_import_choices import A, file, joined
from tests.places.importing.test_import_readers import BEA, by_age, early, read, refusal, totals

PREFERRED_FIRST = ("OWN", "CENSUS", "BASE", "APRIL", "JULY", "ANNUAL", "SURVEY", "FIVE_YEAR_SURVEY")


@pytest.mark.parametrize(("better", "worse"), list(pairwise(PREFERRED_FIRST)))
def test_which_of_two_figures_for_a_year_is_taken(better, worse):
    files = joined(
        file((Measure.JOBS, A, 2000, 1), basis=Basis[worse]), file((Measure.JOBS, A, 2000, 2), basis=Basis[better])
    )
    assert files.total(Measure.JOBS, A, 2000) == 2


def intercensal(year, *, with_total=True):
    """One man and two women in each of 19 age groups. The total comes first, so that it is not the last row."""
    header, *rows = by_age("AGEGRP", range(19), year=year).split("|")
    if with_total:
        rows.insert(0, f"47,1,A,{year},99,19,38,57")
    return "|".join([header, *rows])


@pytest.mark.parametrize(
    ("text", "name", "layout"),
    [
        (intercensal(1), "f", "vintage 00int"),
        (intercensal(1, with_total=False), "co-est00int", "vintage 00int"),
        (intercensal(2000), "f", "with calendar years"),
    ],
)
def test_infants_are_apart_in_the_intercensal_file_which_is_known_by_its_total_or_its_name(text, name, layout):
    download = read(estimates, text, name)
    (figures,) = download.figures
    ages = list(figures.read()[ALL, "male"])
    assert download.file == name
    assert download.layout.endswith(layout)
    assert figures.date.year == 2000
    assert ages[:3] == ["0-0", "1-4", "5-9"]
    assert ages[-2:] == ["80-84", "85+"]
    assert persons_in(figures.read()) == 57


def test_calendar_years_among_codes_are_refused():
    text = by_age("AGE", [0], year=1) + "|47,1,A,2000,0,1,2,3"
    assert "has YEAR 2000, but the codes of vintage 2019" in refusal(estimates, text, "cc-est2019")


def test_five_races_are_apart_without_a_column_for_two_or_more():
    races = ",".join(f"{race}_{sex}" for race in ("WA", "BA", "IA", "AA", "NA") for sex in ("MALE", "FEMALE"))
    text = by_age("AGEGRP", range(1, 19), figures="15,15,30,1,1,2,2,3,3,4,4,5,5").replace("TOT_POP", f"TOT_POP,{races}")
    cells = read(estimates, text).figures[0].read()
    men = {race: by_ages["0-4"] for (race, sex), by_ages in cells.items() if sex == "male"}
    assert men == {"white": 1, "black": 2, "native": 3, "other": 4 + 5}


def test_estimates_without_ages_are_refused_only_if_they_are_the_bureaus():
    assert "has no five-year ages by sex" in refusal(estimates, "SUMLEV,STATE,COUNTY,CTYNAME,POP|50,47,1,A,9")
    assert read(estimates, "STATE,COUNTY,CTYNAME,POP|47,1,A,9") is None
    assert read(estimates, "SUMLEV,STATE,POP|40,47,9") is None


def test_a_file_with_a_column_for_each_date_knows_its_name():
    download = read(estimates, "STATE,COUNTY,CTYNAME,SEX,AGEGRP,POPESTIMATE2000|47,1,A,1,1,1")
    assert download.file == "f"
    assert download.layout.endswith("(agesex-5yr), vintage 00int")


@pytest.fixture
def download_of(tmp_path):
    def of(*lines, areas=()):
        (tmp_path / "f").write_text("".join(f"{line}\n" for line in lines))
        return read_download(tmp_path / "f", Hints(Log(), areas))

    return of


def test_the_layouts_without_commas_are_known_by_their_content(download_of):
    nineties = download_of("93 47003 0 1 1 5")
    assert nineties.layout == "Census Bureau county estimates (stch-icen)"
    assert nineties.figures[0].date == (1993, Basis.JULY)
    rows = [f"{age} 1000 5000" for age in range(0, 85, 5)]
    assert download_of("Utopia, Males", "Age lx Lx", *rows).life_tables[0].sex == "male"


@pytest.mark.parametrize("asked", [[], ["47"]])
def test_a_file_without_a_byte_is_empty(download_of, asked):
    with pytest.raises(InputError, match="is empty"):
        download_of(areas=asked)


@pytest.mark.parametrize(("asked", "kept"), [(["47001"], ["47001"]), (["47", "600100"], ["06001", "47001"])])
def test_other_states_are_passed_over_only_for_codes_of_counties_and_states(download_of, asked, kept):
    header = "SUMLEV,STATE,COUNTY,CTYNAME,YEAR,AGE,TOT_MALE,TOT_FEMALE"
    assert list(download_of(header, "50,6,1,A,2000,0,1,1", "50,47,1,B,2000,0,1,1", areas=asked).names) == kept


def test_a_plain_tables_second_cell_is_not_taken_for_a_state(download_of):
    download = download_of("fips,jobs,year", "47001,6,2000", "47003,47,2000", areas=["47"])
    assert [area for _, area, _, _ in totals(download)] == ["47001", "47003"]


def test_the_estimates_of_the_1980s_may_follow_those_of_the_1970s():
    assert read(early_estimates, f"{early(1979)}|{early(1980)}").layout.endswith("(pe-02)")


def test_a_row_of_early_estimates_without_its_year_is_no_note():
    assert "row 7 (column year): 'x' is not a year" in refusal(early_estimates, f"{early()}|{early('x', [1])}")


@pytest.mark.parametrize("part", ["Farm employment", "Nonfarm employment"])
def test_one_part_of_beas_total_is_not_held_to_it(part):
    download = read(bea, f"{BEA}1,A,Total employment,5,5|1,A,{part},3,3")
    assert download.sums_checked == 0


def test_a_workbooks_numbers_are_counts_and_are_never_missing():
    table = grid.Grid(Sheet("f", []), ["A"], 0)
    assert table.count(grid.SheetLine(1, [12.5]), "A") == 12.5
    assert not grid.is_missing(12.5)


def test_a_named_area_is_within_its_state_but_not_within_a_county_of_it():
    assert areas.is_within("Knox, TN", "47000")
    assert not areas.is_within("Knox, TN", "47001")


@pytest.mark.parametrize(("titles", "is_read"), [(11, True), (12, False)])
def test_eleven_titles_may_stand_above_the_header_of_the_1980s(titles, is_read):
    header = ",".join(["Year", "FIPS", "Race/Sex", *FIVE_YEAR_LABELS])
    assert (read(early_estimates, "title|" * titles + f"{header}|{early(1980)}") is not None) == is_read


def test_a_row_that_is_cut_short_is_refused_wherever_it_lies():
    table = grid.Grid(parse_csv(["a,b,c"] * 5 + ["a,b"], "f"), "ABC", 5)
    with pytest.raises(InputError, match="row 6: the row has 2 cells under 3 headings"):
        table.whole(next(table.lines()))


def test_a_workbook_is_not_taken_for_text(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["fips", "year", "jobs"])
    book.active.append([47001, 2000, 5])
    book.save(tmp_path / "f.xlsx")
    assert totals(read_download(tmp_path / "f.xlsx", Hints(Log()))) == [("JOBS", "47001", 2000, 5)]
