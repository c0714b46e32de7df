"""The figures of the printed worksheets and the ratio cards, read back. Those expected are the report's."""

from functools import cache

import pytest

from legacy_port.programs.tennessee.industry.occupation_projection import BROAD_INDUSTRIES
from legacy_port.programs.tennessee.worksheets.readback import read_printout, read_ratio_cards
from legacy_port.programs.tennessee.worksheets.run import run_worksheets


@cache
def printout():
    return run_worksheets().printout


def sheet(title, words=""):
    """The first of the example's worksheets whose title begins so and has these words."""
    blocks = (block.strip("\n").split("\n") for block in printout().split("\n\n"))
    return next(lines for lines in blocks if lines[0].startswith(title) and words in lines[0])


def edited(lines, old, new):
    text = "\n".join(lines)
    assert old in text
    return text.replace(old, new, 1).split("\n")


def found(lines, variable, **labels):
    """The text and decimals of each reading of a variable at some labels."""
    readings = [one for one in read_printout(lines) if one.variable == variable]
    return [(one.text, one.decimals) for one in readings if labels.items() <= one.labels.items()]


def flaws(lines):
    return [(reading.line, reading.flaw) for reading in read_printout(lines) if reading.flaw]


@pytest.mark.parametrize(
    ("title", "variable", "labels", "text"),
    [
        ("Worksheet I,", "census_employment", {"industry": "total", "year": 1950}, "7632"),
        ("Worksheet I,", "census_employment", {"industry": "total", "year": 1960}, "8116"),
        ("Worksheet I,", "employment", {}, "9362"),
        ("Worksheet IIa", "census_population", {"sex": "male", "age": 0, "year": 1950}, "1425"),
        ("Worksheet IIa", "census_total", {"sex": "male", "year": 1960}, "11627"),
        ("Worksheet IIa", "population", {"trial": 1, "age": 10}, "1099"),  # 1,213 x .906
        ("Worksheet IIa", "discount_ratio", {"age": 0}, "0.906"),  # 1,291 / 1,425
        ("Worksheet IIa", "survival_ratio", {"age": 0}, "0.978"),
        ("Worksheet IIa", "migration_rate", {"age": 0}, "-0.072"),
        ("Worksheet IIIa/1", "sprague_multiplier", {"single_age": 14, "age": 10}, "+0.1504"),
        ("Worksheet IIIa/1", "sprague_multiplier", {"single_age": 18, "age": 15}, "+0.2224"),
        ("Worksheet IIIa/1", "sprague_term", {"single_age": 14, "age": 10}, "+165.3"),  # 1,099 x .1504
        ("Worksheet IIIa,", "participation_rate", {"age": 14, "year": 1960}, "0.163"),  # 155 / 949
        ("Worksheet IIIa,", "projection_factor", {"age": 14}, "0.767"),
        ("Worksheet IIIa,", "participation_rate", {"age": 14, "year": 1970}, "0.125"),
        ("Worksheet IIIa,", "labour_force", {"age": 14}, "106"),  # .125 x 847
        ("Migration factor", "factor", {"trial": 2}, "0.75"),
        ("Migration factor", "unemployment_rate", {"trial": 1}, "-0.044"),  # 1 - 9,362 / 8,970
        ("Migration factor", "situation", {}, "5"),
        ("Worksheet V,", "industry_share", {"industry": "mining", "year": 1950}, "1.7"),
        ("Worksheet V,", "forced_industry_share", {"industry": "mining"}, "0.4"),
        ("Worksheet V,", "industry_employment", {"industry": "total"}, "1338386"),
        ("Worksheet VI,", "occupation_share", {"industry": "mining", "occupation": "managers", "year": 1960}, "6.0"),
        ("Worksheet VI,", "forced_total", {"sex": "both", "industry": "mining", "year": 1980}, "100.0"),
        ("Worksheet VII,", "occupation_percent", {"occupation": "total"}, "100.0"),
    ],
)
def test_a_figure_is_read_with_the_decimals_that_it_is_printed_to(title, variable, labels, text):
    assert found(sheet(title), variable, **labels) == [(text, len(text.partition(".")[2]))]


def test_the_whole_example_is_without_a_flaw_or_a_lost_decimal():
    readings = list(read_printout(printout().split("\n")))
    assert [one for one in readings if one.flaw] == []
    plain = [one for one in readings if one.text and one.variable != "trend"]
    assert [one for one in plain if len(one.text.partition(".")[2]) != one.decimals] == []


def test_a_later_trial_is_known_by_its_factor():
    later = sheet("Worksheet IVa", "factor 0.75")
    assert flaws(later) == [(1, "names no sex and trial of the search")]
    both = [*later, *sheet("Migration factor")]
    assert found(both, "past_migration_rate", age=0) == [("-0.072", 3)]
    assert found(both, "migration_rate", trial=2, age=0) == [("-0.054", 3)]  # three quarters of it
    assert found(both, "factor", trial=2) == [("0.75", 2)] * 2


def test_a_title_must_name_its_sex():
    assert flaws(edited(sheet("Worksheet IIa"), "males", "men")) == [(1, "names no sex and trial of the search")]


EMPLOYMENT = [
    "Worksheet I: employment in 1970",
    "sector             1950   1960  a  b  c  d",
    "----------------  -----  -----  -  -  -  -",
    "agricultural      1,000  x 1.5  1  2  3  4",
    "non-agricultural   12,5    50%  1  2  3  4",
    "total                 9               3  4",
    "Employment in 1970 is 9,362,",
    "by method 2: as it says.",
]


def test_figures_lose_their_commas_and_signs_and_keep_their_lines():
    readings = list(read_printout(["", *EMPLOYMENT]))
    censuses = [(one.text, one.line) for one in readings if one.variable == "census_employment"]
    assert censuses == [("1000", 5), ("1.5", 5), ("12,5", 6), ("0.50", 6), ("9", 7), ("", 7)]
    assert [(one.variable, one.text, one.line) for one in readings[-2:]] == [
        ("employment", "9362", 8),
        ("chosen_method", "2", 9),
    ]
    assert found(EMPLOYMENT, "trend", industry="agricultural", method=2) == [("2", 0)]
    assert found(EMPLOYMENT, "projected_employment", industry="total", method=1) == [("3", 0)]


def test_two_more_columns_are_those_of_method_3():
    wider = [*EMPLOYMENT[:2], EMPLOYMENT[2] + "  -  -", *(row + "  5  6" for row in EMPLOYMENT[3:6]), *EMPLOYMENT[6:]]
    assert found(wider, "trend", industry="total", method=3) == [("5", 0)]
    assert found(wider, "projected_employment", industry="total", method=3) == [("6", 0)]


def test_a_full_row_may_be_spaced_in_any_way():
    assert flaws(edited(EMPLOYMENT, "agricultural      1,000", "agricultural  1,000")) == []


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("total                 9 ", "total                9  ", 6, "is no row of this worksheet"),
        ("total       ", "total  total", 6, "is no row of this worksheet"),
        ("total", "sum  ", 6, "is no row of this worksheet"),
        ("by method", "by way", 1, "begins a worksheet that lacks the words 'Employment in 1970 is #, by method #:'"),
        (EMPLOYMENT[2], "", 1, "is not followed by one table"),
        (EMPLOYMENT[1], EMPLOYMENT[2], 1, "is not followed by one table"),
        (EMPLOYMENT[1] + "\n", "", 1, "is not followed by one table"),
        ("as it says.", "as it says.\nwords  1  2", 9, "is no row of this worksheet"),
    ],
)
def test_a_spoilt_worksheet(old, new, line, cause):
    assert flaws(edited(EMPLOYMENT, old, new)) == [(line, cause)]


def test_a_table_with_a_column_too_few_has_no_rows():
    narrow = [row.removesuffix("  4").removesuffix("  -") for row in EMPLOYMENT]
    assert [line for line, _ in flaws(narrow)] == [4, 5, 6]


def test_a_missing_row_is_read_as_blank_at_the_title():
    readings = [one for one in read_printout(EMPLOYMENT[:5] + EMPLOYMENT[6:]) if one.labels.get("industry") == "total"]
    assert [(one.text, one.line) for one in readings] == [("", 1)] * 6


def test_a_worksheet_runs_up_to_the_next_title():
    assert flaws([*EMPLOYMENT, *EMPLOYMENT]) == []
    assert list(read_printout(EMPLOYMENT[1:])) == []


@pytest.mark.parametrize(("old", "new"), [("\n2  ", "\n7  "), ("  0.75  ", "0.75    x    ")])
def test_a_row_of_the_search_must_be_its_trials(old, new):
    assert flaws(edited(sheet("Migration factor"), old, new)) == [(5, "is not the row of trial 2")]


def test_the_last_sentence_of_the_search_is_of_its_last_trial_unless_it_failed():
    search = sheet("Migration factor")
    assert found(search, "total_labour_force", trial=3) == [("9833", 0)] * 2
    assert found(search, "employment") == [("9362", 0)] * 3
    assert [line for line, _ in flaws(search[:-1])] == [1]
    assert flaws([*search[:-1], "No factor was found."]) == []
    assert found([*search, "and this is situation 4."], "loose_situation") == [("4", 0)]


def test_worksheet_v_may_lack_its_column_of_jobs():
    lines = ["Worksheet V: shares", "industry", "------  -  -  -  -", "mining  1  2  3  4"]
    assert [(one.variable, one.labels.get("year")) for one in read_printout(lines)] == [
        *(("industry_share", year) for year in (1950, 1960, 1970)),
        ("forced_industry_share", None),
    ]


def test_worksheet_vi_is_for_the_sex_in_its_title():
    lines = edited(sheet("Worksheet VI,")[:8], "both sexes", "females")
    assert {one.labels["sex"] for one in read_printout(lines)} == {"female"}


def test_worksheet_vi_needs_five_rows_under_each_industrys_name():
    lines = sheet("Worksheet VI,")[:8]
    blanks = [one.labels["year"] for one in read_printout(lines[:-1]) if not one.text]
    assert blanks == [1980] * 9
    assert flaws(edited(lines, "1960", "1961")) == [(5, "is no row of this worksheet")]
    assert flaws([*lines, "a remark"]) == [(9, "is no row of this worksheet")]
    assert [line for line, _ in flaws(edited(lines, "agriculture", " " * 11))] == [4, 5, 6, 7, 8]


def test_worksheet_vii_needs_its_percentages():
    assert flaws(edited(sheet("Worksheet VII,"), "percent", "portion")) == [
        (1, "begins a worksheet that lacks its row of percentages")
    ]


CARDS = ([" .125" * 16] * 14 + [" .125" * 10]) * 2
"""Two years of 2 x 13 x 9 ratios."""


def ratios(cards, rows=()):
    return list(read_ratio_cards(cards, lambda: rows))


def test_ratio_cards_are_read_in_percent_by_year_sex_industry_and_occupation():
    readings = ratios(["", *CARDS[:-1], "1.000" * 9 + "0.031"])
    assert len(readings) == 468
    first = {"sex": "male", "industry": "agriculture", "occupation": "professional", "year": 1970}
    assert readings[0][1:5] == (first, "12.5", 2, 1)
    last = {"sex": "female", "industry": BROAD_INDUSTRIES[-1], "occupation": "not_reported", "year": 1980}
    assert readings[-1][1:5] == (last, "3.1", 31, 1)


def test_a_row_for_both_sexes_stands_for_each_sexs_cards():
    assert ratios(CARDS, [("both", "agriculture")])[0].labels["sex"] == "both"


def test_cards_that_are_short_spoilt_or_missing():
    readings = ratios([" .125" * 15, "x " * 16, *CARDS[2:-1]])
    assert [(one.line, one.flaw) for one in readings[:2]] == [
        (29, "is the last of 29 cards, where 30 belong"),
        (1, "does not have 16 ratios"),
    ]
    assert readings[2].text == "x"


def test_more_than_half_of_the_lines_must_be_ratio_cards():
    assert ratios([*CARDS[:2], "words", "words"]) == []
    assert ratios([*CARDS[:3], "words", "words"])


def test_the_unreported_are_a_column_only_if_the_headings_have_them():
    names = "industry professional managers clerical sales craftsmen operatives service laborers not_reported total"
    lines = ["Worksheet VII: jobs", names, "-------" + "  -" * 10, "percent" + "  1" * 8 + "  7  9"]
    assert found(lines, "occupation_percent", occupation="not_reported") == [("7", 1)]


def test_a_row_of_the_search_must_have_all_its_columns():
    lines = ["Migration factor: trials", "trial", "-  -  -", "1  2  3", "Net migration"]
    assert flaws(lines)[0] == (4, "is not the row of trial 1")
