"""Figures, and lines that are spoilt, read back from a made-up printout."""

import pytest

from legacy_port.programs.tennessee.common.printout import Age, Key, Pages, line
from legacy_port.programs.tennessee.common.readback import read_back
from legacy_port.programs.tennessee.common.records import Text, records_of, texts_of
from legacy_port.programs.tennessee.common.variables import variable

A = variable("A", "any", "persons", year=1970, row=tuple(range(1, 21)))
B = variable("B", "any", "persons", column=(1, 2, 3))


def rows(count):
    return [line("(' ROW',I3,F6.0)", n, A(row=n)) for n in range(1, count + 1)]


HEADING = line("('1',I2,A10)", Key.COUNTY, Key.NAME)
PAGES = Pages((), [HEADING, *rows(4)])


def page(county=" 7ASH", count=4):
    """Row n holds 10 n."""
    return [county, *(f"ROW{n:3}{10 * n:5}." for n in range(1, count + 1))]


def figures(text, pages=PAGES):
    return [reading.text for reading in read_back([pages], text) if not reading.flaw]


def flaws(text, pages=PAGES):
    return [(reading.line, reading.flaw) for reading in read_back([pages], text) if reading.flaw]


def test_each_figure_has_its_county_labels_and_line():
    readings = read_back([PAGES], ["A TITLE OF 1.5 LINES", "", *page(), *page("12ELM")])
    assert len(readings) == 8
    assert readings[0][:4] == ("A", {"county": 7, "year": 1970, "row": 1}, "10.", 4)
    assert readings[-1][:4] == ("A", {"county": 12, "year": 1970, "row": 4}, "40.", 12)


ALL = ["10.", "20.", "30.", "40."]


@pytest.mark.parametrize(
    ("start", "stop", "put", "read", "said"),
    [
        (2, 2, ["A REMARK"], ALL, [(3, "does not belong here")]),
        (2, 2, ["A REMARK", "AND MORE"], ALL, [(4, "does not belong here")]),
        (2, 3, [], ["10.", "", "30.", "40."], [(3, "stands where another line belongs")]),
        (2, 3, ["A REMARK"], ["10.", "", "30.", "40."], [(3, "is not what the program punches here")]),
        (2, 3, ["ROW  2 2O."], ["10.", "2O.", "30.", "40."], []),
        (3, 5, [], ["10.", "20.", "", ""], [(3, "is the last, but more belong after it")]),
        (5, 5, ["THE END", "OF 12.", "AND .5"], ALL, [(n, "has figures that belong to no cell") for n in (7, 8)]),
    ],
)
def test_a_line_that_is_extra_missing_or_spoilt(start, stop, put, read, said):
    text = page()
    text[start:stop] = put
    assert figures(text) == read
    assert flaws(text) == said


@pytest.mark.parametrize(("sound", "spoilt", "is_read"), [(7, 5, True), (7, 6, False), (8, 6, True), (8, 7, False)])
def test_a_block_may_have_four_faulty_lines_and_one_more_for_four_that_are_sound(sound, spoilt, is_read):
    text = page(count=sound + spoilt)
    text[1 + sound :] = [row + "X" for row in text[1 + sound :]]
    assert bool(figures(text, Pages((), [HEADING, *rows(sound + spoilt)]))) == is_read


@pytest.mark.parametrize(("spoilt", "is_read"), [(2, True), (3, False)])
def test_a_first_block_must_be_half_sound_but_one_that_follows_need_not(spoilt, is_read):
    text = page("12ELM")
    text[-spoilt:] = [row + "X" for row in text[-spoilt:]]
    assert bool(figures(text)) == is_read
    assert len(figures([*page(), *text])) == 8


def test_a_page_that_has_lost_its_heading_is_read_as_unnamed():
    readings = read_back([PAGES], page()[1:])
    assert readings[0].flaw == "stands where another line belongs"
    assert readings[1].labels["county"] == "unnamed"


def test_a_county_that_comes_twice_is_a_flaw():
    assert flaws([*page(), *page()]) == [(6, "begins a county that has been shown before")]


def test_a_line_of_another_county_is_outvoted():
    pages = Pages((), [line("(I3,' ROW',I2,F6.0)", Key.COUNTY, n, A(row=n)) for n in (1, 2, 3)])
    readings = read_back([pages], [" 8 ROW 1 10.", " 7 ROW 2 20.", " 7 ROW 3 30."])
    assert (readings[0].line, readings[0].flaw) == (1, "has the number of another county")
    assert [reading.labels["county"] for reading in readings[1:]] == [7, 7, 7]


@pytest.mark.parametrize(
    ("name", "county"),
    [("ANDERSON", 1), ("Loudon", 53), ("VAN BUREN", 88), ("WILSON", 95), ("SYNTH 012", 12), ("ASH", "ASH")],
)
def test_a_county_that_is_only_named_is_numbered_where_it_can_be(name, county):
    pages = Pages((), [line("('1',A10,' TABLE')", Key.NAME), *rows(1)])
    assert read_back([pages], page(f"{name} TABLE", 1))[0].labels["county"] == county


def test_a_title_does_not_pass_for_the_first_countys_name():
    pages = Pages((), [line("(1X,A10)", Key.NAME), *rows(4)])
    assert {reading.labels.get("county") for reading in read_back([pages], ["A TITLE", *page("ASH")])} == {"ASH"}


YEARS = line("(' YEARS 1950 1960 1970')")


def test_the_years_of_a_heading_date_the_blocks_after_it_by_a_majority():
    readings = read_back([Pages([YEARS], PAGES.county)], ["YEARS 2001 2010 2020", *page()])
    assert (readings[0].line, readings[0].flaw) == (1, "has a year out of step")
    assert [reading.labels["year"] for reading in readings[1:]] == [2020] * 4


def test_a_heading_without_its_counties_is_still_known():
    head = [line("(' THE TITLE')"), YEARS]
    assert flaws(["THE TITLE", "YEARS 1950 1960 1970", "12."], Pages(head, PAGES.county)) == [
        (3, "has figures that belong to no cell")
    ]
    assert read_back([Pages(head, PAGES.county)], page()) == []


def test_the_tail_belongs_to_no_county():
    pages = PAGES._replace(tail=[line("(' SUM',F6.0)", B(column=1))])
    assert read_back([pages], [*page(), "SUM 100."])[-1][:3] == ("B", {"column": 1}, "100.")


def test_of_two_versions_that_whose_decimals_fit_is_taken():
    two, three = (Pages(tail=[line("(' RATES')"), line(f"(1X,3F6.{n})", B())]) for n in (2, 3))
    for versions in ([two, three], [three, two]):
        readings = read_back(versions, ["RATES", ".125 .250 .50", "12."])
        assert [reading.decimals for reading in readings if not reading.flaw] == [3, 3, 3]


def test_data_cards_may_be_there_or_not():
    pages = Pages((), [*PAGES.county, line("('9',F6.0)", B(column=1), printed=False)])
    assert figures([*page("1 7ASH"), "9 5."], pages) == [*ALL, "5."]
    assert figures(page("1 7ASH"), pages) == ALL


STUBS = Pages((), [HEADING, *(one for row in rows(4) for one in (line("('0',A8)", "ANY NAME"), row))])


def with_stubs():
    heading, *body = page()
    return [heading, *(text for row in body for text in ("A NAME", row))]


def test_a_row_may_have_a_line_of_its_name_before_it():
    assert figures(with_stubs(), STUBS) == ALL
    assert flaws(with_stubs(), STUBS) == []
    assert figures(page(), STUBS) == ALL


def test_a_row_is_spoilt_or_doubled_together_with_its_name():
    text = with_stubs()
    spoilt = [*text[:4], "A REMARK", *text[5:]]
    assert figures(spoilt, STUBS) == ["10.", "", "30.", "40."]
    assert len(flaws(spoilt, STUBS)) == 1
    assert figures([*text[:5], *text[3:]], STUBS) == ALL


def record(format, *items, control=False):
    (one,) = records_of([line(format, *items)], data=True, control=control)
    return one


def read(one, text, overflows=(), **how):
    items = one.read(Text(9, text, list(overflows)), **how)
    return items and [(item.text, item.line) for item in items]


@pytest.mark.parametrize(
    ("text", "is_a_figure"),
    [
        *((text, True) for text in ("1.25", "-.25", "******", "NaN", "-Inf")),
        *((text, False) for text in ("1.2", "125", "*")),
    ],
)
def test_a_figure_has_its_formats_decimals_or_is_a_mark_of_overflow(text, is_a_figure):
    one = record("(1X,F6.2)", B(column=1))
    assert bool(read(one, text)) == is_a_figure
    assert read(one, text, loosely=True) == [(text, 9)]


@pytest.mark.parametrize(
    ("text", "is_a_row"), [("1. 2.5 WORD", True), ("1. 1970 3.", True), ("1. 1970 WORD", False), ("A B 3.", False)]
)
def test_a_row_has_at_most_one_word_or_year(text, is_a_row):
    assert bool(read(record("(I3,3F6.0)", Key.COUNTY, B()), f"7 {text}", loosely=True)) == is_a_row


@pytest.mark.parametrize(("control", "margin"), [(False, ""), (True, " ")])
def test_blank_fields_take_the_figures_of_the_last_error_cards(control, margin):
    one = record("(1X,3F4.0)", B(), control=control)
    errors = [(5, "1E9"), (6, "2E9"), (7, "3E9")]
    assert read(one, f"{margin}      2.", errors) == [("2E9", 6), ("2.", 9), ("3E9", 7)]
    assert read(one, f"{margin}      2.", errors[1:]) == [("2E9", 6), ("2.", 9), ("3E9", 7)]
    assert read(one, f"{margin}100.    300.", errors) == [("100.", 9), ("3E9", 7), ("300.", 9)]
    assert read(one, f"{margin}      2.", errors[:1]) == [("****", 9), ("2.", 9), ("****", 9)]
    assert read(one, f"{margin}****  2.  3.", errors) == [("****", 9), ("2.", 9), ("3.", 9)]
    assert read(one, f"{margin}      2.") is None


def test_lines_that_say_nothing_are_passed_over_and_error_cards_go_with_the_next():
    lines = ["1", "\fFIRST  ", "0", "ER F8  1E9 |", "R F8 2E9", "", "SECOND", "THIRD"]
    assert texts_of(lines) == [(2, "FIRST", []), (7, "SECOND", [(4, "1E9"), (5, "2E9")]), (8, "THIRD", [])]


def test_ages_and_names_from_the_deck_may_be_any_but_codes_must_be_ours():
    one = record("(1X,A1,I2,I2,1X,A4,F4.0)", "X", Age(5), 3, "NAME", B(column=1))
    assert read(one, "X15 3 ELMS 1.") == [("1.", 9)]
    assert read(one, "X15 4 ELMS 1.") is None
    assert read(one, "Y15 3 ELMS 1.") is None
    assert read(one, "X15 3 MAPLE 1.") is None


def test_a_countys_number_runs_up_to_its_name_but_not_into_a_code():
    assert read(record("(1X,I2,A10)", Key.COUNTY, Key.NAME), "12ASH") == [("12", 9), ("ASH", 9)]
    assert read(record("(1X,I2,I1,F4.0)", Key.COUNTY, 1, B(column=1)), "71125.") == [("7", 9), ("125.", 9)]


def test_only_a_line_with_figures_or_words_tells_one_program_from_another():
    assert record("(1X,F4.0)", B(column=1)).is_telling
    assert record("(' AGE')").is_telling
    assert not record("(1X,'1950 1960')").is_telling
    assert not record("(1X,A10)", Key.NAME).is_telling


def test_only_the_record_after_a_line_of_names_may_have_that_line_before_it():
    lines = [*rows(1), line("('0')"), *rows(1), line("('0',A8)", "ANY NAME"), *rows(2)]
    assert [one.after_stub for one in records_of(lines, data=True, control=False)] == [False, False, True, False]


def test_a_blank_mark_matches_nothing_and_a_wider_text_anything():
    assert read(record("(A1,F4.0)", " ", B(column=1), control=True), "12.") == [("12.", 9)]
    assert read(record("(1X,A2,F4.0)", "AB", B(column=1)), "XY 1.") == [("1.", 9)]
    assert read(record("(1X,A1,F4.0)", ".", B(column=1)), "X 1.") is None


def test_figures_before_the_first_block_are_let_pass():
    assert flaws(["RUN 12. OF .5", *page()]) == []


def test_a_heading_with_more_flaws_than_figures_must_be_whole_to_be_known():
    head = [line("(' THE TITLE')"), line("(' AND MORE')"), line("(' THE LAST')")]
    assert read_back([Pages(head, PAGES.county)], ["THE TITLE", "AND MORE", "OTHER WORDS"]) == []
    assert read_back([PAGES], [*page(count=2)[:2], "A", "B", "C"]) == []
