"""Reading the printout of Battelle's sector back, when lines or pages of it are spoilt or lost."""

import pytest

from legacy_port.programs.pnw_demographic.readback import read_printout

COMPONENTS = "1.0 2.0 3.0 4.0 5.0 6.0 7.0 8.0 9.0"
STATES = ("ALASKA", "IDAHO", "MONTANA", "OREGON", "WASHINGTON", "WYOMING", "TOTAL")


def summary(year, title="A TITLE", components=COMPONENTS):
    return [
        "DEMOGRAPHIC SECTOR",
        f"SUMMARY FOR {year}",
        title,
        components,
        "LABOR FORCE 10.0 0-17 1.0 2.0",
        "JOBS 11.0 18-24 1.0 2.0",
        "UNEMPLOYMENT, PERCENT* 12.0 25-29 1.0 2.0",
        "HOUSEHOLDS 13.0 30-44 1.0 2.0",
        "45-64 1.0 2.0",
        "65+ 3.0 4.0",
    ]


def trend(*years):
    heading = ["DEMOGRAPHIC SECTOR", f"MODEL OUTPUT {years[0]} THROUGH {years[-1]}", "A TITLE"]
    return heading + [f"{year} 1.0 2.0 3.0 1.050" for year in years]


def flaws(lines):
    return [(reading.line, reading.flaw) for reading in read_printout(lines) if reading.flaw]


def blanks(lines):
    return [(one.variable, *one.labels.values()) for one in read_printout(lines) if not (one.text or one.flaw)]


def test_each_figure_has_its_labels_its_line_and_the_decimals_that_are_printed():
    lines = summary(1962) + trend(1960, 1962)
    found = {(one.variable, *one.labels.values()): one[2:5] for one in read_printout(lines)}
    assert found["MIGRATION_K", 1962] == ("9.0", 4, 1)
    assert found["UNEMP_PCT", 1962] == ("12.0", 7, 1)
    assert found["AGE_PCT", 1962, 65] == ("4.0", 10, 1)
    assert found["JOB_RATIO", 1960] == ("1.050", 14, 3)
    assert flaws(lines) == []
    assert blanks(lines) == []


def test_pages_without_the_banner_are_someone_elses():
    assert list(read_printout(summary(1965)[1:])) == []


@pytest.mark.parametrize("title", ["SUMMARY FOR 1999", "1 2 3 4"])
def test_a_title_is_never_taken_for_a_heading_or_a_row(title):
    end = trend(1960, 1965)
    assert list(read_printout(summary(1965, title) + end)) == list(read_printout(summary(1965) + end))


def test_summaries_must_be_followed_by_the_last_page():
    lines = summary(1965) + summary(1970) + summary(1975)
    assert flaws(lines) == [(22, "begins the last summary, but the page MODEL OUTPUT does not follow")]


@pytest.mark.parametrize(("shown", "lost"), [([1970, 1972], 1965), ([1965, 1970], 1972), ([1965], 1970)])
def test_the_first_lost_summary_is_named(shown, lost):
    lines = [line for year in shown for line in summary(year)] + trend(1960, 1965, 1970, 1972)
    assert flaws(lines) == [(10 * len(shown) + 2, f"has no summary for {lost} before it")]


@pytest.mark.parametrize(
    ("components", "figures"), [("1.0 2.0 3.0", 3), ("1.0 X 3.0", 3), ("*** NaN -Inf X X", 5), (COMPONENTS + " 1", 10)]
)
def test_a_line_that_is_mostly_figures_is_a_row_and_must_have_them_all(components, figures):
    lines = summary(1965, components=components) + trend(1960, 1965)
    assert flaws(lines) == [(4, f"has {figures} figures where 9 belong")]


@pytest.mark.parametrize("words", ["1.0 2.0", "1.0 2.0 X X"])
def test_any_other_line_is_no_row_and_the_figures_are_missing(words):
    lines = summary(1965, components=words) + trend(1960, 1965)
    assert flaws(lines) == []
    assert len(blanks(lines)) == 9


def test_a_lost_line_of_a_summary_is_blank_for_its_statistic_and_its_age():
    lines = [line for line in summary(1965) if not line.startswith("JOBS")] + trend(1960, 1965)
    assert blanks(lines) == [("JOBS_K", 1965), ("AGE_K", 1965, 18), ("AGE_PCT", 1965, 18)]


def test_the_last_page_must_show_its_last_year_and_keep_its_years_in_order():
    start = summary(1965) + summary(1970)
    *page, middle, last = trend(1960, 1965, 1970)
    assert {year for _, year in blanks([*start, *page, middle])} == {1970}
    assert flaws([*start, *page, last, middle]) == [(26, "is out of order")]


def test_a_row_of_the_last_page_is_a_year_and_figures():
    lines = summary(1965) + trend(1960, 1965)
    assert list(read_printout([*lines, "1976 WAS THE YEAR", "19.6 1.0 2.0 3.0 4.0"])) == list(read_printout(lines))


def test_forecasts_are_whole_numbers_for_every_state():
    rows = [f"{state} 1 3 2 TABLE A4" for state in STATES if state != "IDAHO"]
    lines = ["DEMOGRAPHIC SECTOR", "TABLE A11. FORECASTS FOR 1980", "", *rows]
    assert next(read_printout(lines))[:5] == ("LOW", {"year": 1980, "state": "Alaska"}, "1", 4, 0)
    assert blanks(lines) == [(name, 1980, "Idaho") for name in ("LOW", "HIGH", "AVERAGE")]
    assert flaws(lines) == []
