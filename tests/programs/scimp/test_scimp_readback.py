"""Reading a SCIMP printout back, when lines of it are spoilt, lost or out of place."""

import pytest

import legacy_port
from legacy_port.programs.scimp.menu import PROMPT
from legacy_port.programs.scimp.printout import REPORTS
from legacy_port.programs.scimp.readback import read_printout
from legacy_port.programs.scimp.variables import NAMES, YEAR


def flaws(lines):
    return [(reading.line, reading.flaw) for reading in read_printout(lines) if reading.flaw]


def showing(name, year):
    """A single number, or only the heading of a box."""
    if YEAR.shapes[name]:
        return f"YEAR {year} {name}"
    return f"YEAR {year} {name}= 5."


def five_reports(horizon, census_years):
    first, *others = REPORTS
    lines = [f"REPORT 1: {first}", *(showing(name, year) for year in census_years for name in REPORTS[first].split())]
    for number, title in enumerate(others, 2):
        lines.append(f"REPORT {number}: {title}")
        lines += [showing(name, year) for name in REPORTS[title].split() for year in range(1, horizon + 1)]
    return lines


@pytest.fixture(scope="module")
def dump():
    """The dump of year 0, which begins with its heading."""
    lines = legacy_port.run("scimp", menu=["D,0", "Q"]).printout.replace("\f", "").splitlines()
    return [line for line in lines if line.startswith(("YEAR", "BUFF"))]


def test_a_single_number_has_its_year_and_line_and_may_be_blank():
    readings = read_printout(["a title", "0YEAR  3 TE    =   2052.", " YEAR  4 TE"])
    assert [reading[:4] for reading in readings] == [("TE", {"year": 3}, "2052.", 2), ("TE", {"year": 4}, "", 3)]


def test_births_have_one_row_and_other_boxes_fourteen():
    name = next(name for name, shape in YEAR.shapes.items() if shape == (1, 2, 2))
    row = ": 1 : 1. : 2. : 3. : 4. :"
    assert [reading.text for reading in read_printout([showing(name, 1), row])] == ["1.", "2.", "3.", "4."]
    assert [reading.text for reading in read_printout([showing("BPOP", 1), row])].count("") == 13 * 4


def test_a_figure_at_the_head_of_a_box_is_a_flaw():
    assert flaws(["YEAR 1 BPOP = 5."]) == [(1, "has a figure where a box of cohorts begins")]


@pytest.mark.parametrize("spoilt", ["YEAR  I TE    =  5.", "YEAR  2 TF    =  5."])
def test_a_spoilt_heading_is_a_flaw_only_in_a_printout_of_scimps(spoilt):
    assert flaws([showing("TE", 1), spoilt]) == [(2, "has no year and variable that can be read")]
    assert flaws(["YEAR 1", spoilt]) == []


@pytest.mark.parametrize("second", [showing("TE", 3), showing("TE", 1), showing("U", 2)])
def test_one_command_shows_one_variable_for_years_that_follow_each_other(second):
    assert flaws([PROMPT, showing("TE", 1), "", second]) == [(4, "follows year 1 with no prompt between")]
    assert flaws([PROMPT, showing("TE", 1), "", PROMPT, second]) == []
    assert flaws([showing("TE", 1), second]) == []
    assert flaws([PROMPT, showing("TE", 1), showing("TE", 2)]) == []


@pytest.mark.parametrize(("horizon", "years"), [(1, [1]), (5, [1, 5]), (11, [1, 5, 10, 11])])
def test_the_first_report_has_year_1_every_fifth_and_the_last(horizon, years):
    assert flaws(five_reports(horizon, years)) == []


def test_a_lost_or_repeated_line_of_a_report_is_named():
    lines = five_reports(2, [1, 2])
    at = lines.index(showing("TLE", 2))
    assert flaws(lines[:at] + lines[at + 1 :]) == [(at, "begins a report that lacks TLE, year 2")]
    assert flaws(lines[: at + 1] + lines[at:]) == [(at + 2, "repeats an earlier line")]


def test_a_lost_report_is_named_at_the_last_showing():
    lines = five_reports(1, [1])
    lines = lines[: lines.index("REPORT 5: TOTALS")]
    assert flaws(lines) == [(len(lines), "is the last, but the report TOTALS has not been shown")]


def test_a_title_alone_has_nothing_to_read():
    assert list(read_printout(["REPORT 5: TOTALS"])) == []
    assert list(read_printout(["YEAR 3", "and no dump below it"])) == []


def test_a_dump_gives_each_word_to_its_variable_and_cohort(dump):
    readings = list(read_printout(dump))
    found = {(one.variable, *one.labels.values()): (one.text, one.decimals) for one in readings}
    assert len(found) == len(readings) == YEAR.size
    assert found["BPOP", 0, 5, "female", "native"] == ("363.00", 2)  # location 44 of the deck
    assert found["BPOP", 0, 0, "female", "non-native"] == ("70.00", 2)  # location 15
    assert found["EMG", 0] == ("480.00", 2)


def test_a_row_of_a_dump_that_has_lost_a_word_is_a_flaw_and_gives_none(dump):
    lines = [dump[0], dump[1].rsplit(maxsplit=1)[0], *dump[2:]]
    assert flaws(lines) == [(2, "does not have ten words")]
    assert [one.line for one in read_printout(lines) if one.variable and not one.text] == [1] * 10


@pytest.mark.parametrize("place", [0, YEAR.size + 1])
def test_a_figure_outside_the_variables_words_is_a_flaw(place):
    lines = ["YEAR 0", f"BUFF({place:4}) 5.00" + " N/A" * 9]
    assert flaws(lines) == [(2, "has a figure in a word that no variable uses")]


def test_the_first_word_of_a_dump_is_the_first_variables():
    first, *_ = read_printout(["YEAR 0", "BUFF(   1) 5.00" + " N/A" * 9])
    assert (first.variable, first.text) == (NAMES[0], "5.00")


def test_a_fifth_year_that_is_lost_from_the_first_report_is_named():
    assert flaws(five_reports(11, [1, 5, 11]))[0] == (2, "begins a report that lacks BASP, year 10")
