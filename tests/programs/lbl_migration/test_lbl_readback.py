"""Reading a Berkeley printout back, when lines of it are spoilt, lost or out of place."""

import pytest

import legacy_port
from legacy_port.programs.lbl_migration.readback import read_printout

GROUP = {"year": 1975, "race": "white", "sex": "male", "area": "WEST VIRGINIA"}
HEADING = ["WHITE MALES", "IN A"]
PEOPLE = "POP" + " 5" * 16
SUMMARY = ["POPULATION AFTER NET MIGRATION", "YEAR TOTPOP AREA", "1975 80 A"]


@pytest.fixture(scope="module")
def page():
    """The worked example, which has one page and the summary."""
    return legacy_port.run("lbl-migration").printout.replace("\f", "").splitlines()


def number_of(lines, start):
    return next(number for number, line in enumerate(lines, 1) if line.startswith(start))


def edited(lines, start, edit):
    return [edit(line) if line.startswith(start) else line for line in lines]


def flaws(lines):
    return [(reading.line, reading.flaw) for reading in read_printout(lines) if reading.flaw]


def blanks(lines):
    return [(one.variable, one.labels.get("age")) for one in read_printout(lines) if not (one.text or one.flaw)]


def texts(lines, variable):
    return [reading.text for reading in read_printout(lines) if reading.variable == variable]


def later_year(span, *lines):
    return [f"FORCING TO THE CONTROL TOTAL, {span}", *lines, *SUMMARY]


def test_a_whole_page_has_no_flaw_and_each_figure_has_its_labels_and_line(page):
    found = {(one.variable, one.labels.get("age")): one for one in read_printout(page)}
    assert found["SP", 75][1:5] == (GROUP | {"age": 75}, "30854", number_of(page, "75+"), 0)
    assert found["IMR", None][1:5] == (GROUP, ".1900", number_of(page, "TOTP"), 4)
    assert found["TOTPOP", None][1:3] == ({"area": "WEST VIRGINIA", "year": 1975}, "838760")
    assert flaws(page) == []
    assert blanks(page) == []


def test_patterns_are_read_as_their_places_in_table_1(page):
    # LS is the tenth and IX the ninth.
    assert [texts(page, name) for name in ("IPAT", "OPAT", "LOST")] == [["10"], ["9"], ["0"]]
    spoilt = edited(page, "PATTERNS", lambda _: "PATTERNS ZZ IN AND CS OUT. LOST IN TABLE 1: 2")
    assert [texts(spoilt, name) for name in ("IPAT", "OPAT", "LOST")] == [[""], ["1"], ["2"]]


def test_a_lost_line_is_blank_for_all_that_it_showed(page):
    assert blanks(edited(page, "TOTAL", lambda _: "")) == [
        (name, None) for name in ("TOTSP", "TOTRM", "TOTTNM", "TOTIM", "SUMNM")
    ]
    assert blanks(edited(page, "ISCALE", lambda _: "")) == [(name, None) for name in ("ISCALE", "OSCALE", "ERR", "F")]


def test_a_row_of_people_that_has_lost_one_is_blank_for_all(page):
    assert blanks(edited(page, "POP ", lambda line: line[:-7])) == [("POP", age) for age in range(0, 80, 5)]


def test_a_figure_that_is_rubbed_out_is_missed_by_its_column(page):
    assert blanks(edited(page, "75+", lambda line: line.replace("29680", "     "))) == [("P", 75)]


def test_a_row_that_has_lost_its_spacing_is_read_in_order_if_it_is_whole(page):
    squeezed = edited(page, "75+", lambda line: " ".join(line.split()))
    assert list(read_printout(squeezed)) == list(read_printout(page))
    short = edited(squeezed, "75+", lambda line: line.replace(" 29680", ""))
    assert flaws(short) == [(number_of(page, "75+"), "has figures that stand under no heading")]


def test_words_that_are_no_result_are_passed_over(page):
    assert list(read_printout(["A REMARK", *SUMMARY])) == []
    with_note = edited(page, "ISCALE", lambda line: "NOTE = 5 " + line)
    assert list(read_printout(with_note)) == list(read_printout(page))


@pytest.mark.parametrize("span", ["", ", 1970-1976", ", 1971-1975"])
def test_a_page_names_an_interval_of_five_years(page, span):
    lines = [page[0].replace(", 1970-1975", span), *page[1:]]
    assert flaws(lines) == [(1, "does not name an interval of five years")]
    assert texts(lines, "SP") == []


@pytest.mark.parametrize(("end", "is_sound"), [(1975, False), (1976, True), (1979, True), (1980, False)])
def test_a_later_year_is_one_to_four_years_on_and_shows_only_people(end, is_sound):
    lines = later_year(f"1975-{end}", *HEADING, PEOPLE)
    assert flaws(lines) == ([] if is_sound else [(1, "does not name a span of one to four years")])
    assert blanks(lines) == []


@pytest.mark.parametrize("lines", [[], HEADING[:1], ["WHITE", "IN A"], ["WHITE MALES", "AT A"]])
def test_a_title_is_followed_by_a_group_and_an_area(lines):
    assert flaws(later_year("1975-1977", *lines)) == [(1, "is not followed by a group and an area")]


def test_a_group_with_no_result_lacks_only_its_people(page):
    assert blanks([page[0], *HEADING, "NO RESULT", *SUMMARY]) == [("POP", age) for age in range(0, 80, 5)]


def test_the_last_page_is_followed_by_a_summary_with_rows():
    start = later_year("1975-1977", *HEADING, PEOPLE)[:4]
    assert flaws(start * 3) == [(9, "begins the last page, but no summary follows")]
    assert flaws(start + SUMMARY[:2]) == [(5, "begins a summary that has no rows")]


@pytest.mark.parametrize(
    ("row", "causes"),
    [
        ("1980 80", ["is no row of the summary"]),
        ("198O 80 A", ["is no row of the summary"]),
        ("1975 80 A", ["repeats an earlier line"]),
        ("YEAR OF THE NOTE", []),
        ("YEAR 1980 A", ["is no row of the summary"]),
    ],
)
def test_a_line_of_the_summary_that_has_a_figure_must_be_a_row(row, causes):
    assert flaws([*later_year("1975-1977", *HEADING, PEOPLE), row]) == [(8, cause) for cause in causes]


def test_the_student_adjustment_at_15_is_read_when_a_fix_prints_it():
    result = legacy_port.run("lbl-migration", fix="first-students")
    lines = result.printout.splitlines()
    assert float(texts(lines, "SA")[0]) == pytest.approx(result["SA"][0, 0, 0, 0, 0], abs=0.00005)
    assert flaws(lines) == []
    assert blanks(lines) == []
