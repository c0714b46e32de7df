"""The employment program's tables, warnings and summary, on counties in round figures."""

import pytest

import legacy_port
from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.tennessee.job.steps import EMPLOYMENT
from tests.programs.tennessee.tennessee_decks import LOUDON, cards
from tests.programs.tennessee.tennessee_tables import by_year, causes, workbook, write_tables

NAME = EMPLOYMENT.name
DECK = cards(LOUDON / "employment.deck")
TWO_COUNTIES = [*by_year(1, 1000, 1100), *by_year(2, 2000, 1900)]


def covered(county, years=range(2006, 2015), jobs=500):
    return [(county, year, jobs) for year in years]


def run(CE1, CE2, AG1=100, AG4=100, COE=500, **options):
    figures = {"CE1": CE1, "CE2": CE2, "AG1": AG1, "AG2": 0, "AG4": AG4, "COE": COE}
    return legacy_port.run(NAME, DECK, set=figures, machine="modern", **options)


def about(result, words):
    """The warnings with some words, less the county that each must begin with."""
    parts = [warning.split(": ", 1) for warning in result.warnings if words in warning]
    assert all(subject.startswith("county ") for subject, _ in parts)
    return [cause for _, cause in parts]


def test_a_county_may_leave_out_farms_or_covered_jobs_altogether(tmp_path):
    book = workbook(
        tmp_path, employment=TWO_COUNTIES, farm_employment=by_year(2, 400, 200), covered_employment=covered(1)
    )
    inputs = EMPLOYMENT.from_tables(book)
    assert inputs.farm.tolist() == [[0, 0, 0], [400, 0, 200]]
    assert inputs.COE[0].tolist() == [0] * 6 + [500] * 9
    assert inputs.no_farms.tolist() == [True, False]
    assert inputs.no_covered.tolist() == [False, True]
    assert [message.cause for message in book.log.messages] == [
        "For 1 of 2 counties the tables give no farm employment, so all jobs are projected as one."
    ]


def test_a_county_may_not_leave_out_a_part_of_them(tmp_path):
    farms = [(1, 2000, 5), (2, 2010, 5)]
    some_years = [*covered(1, range(2007, 2015)), *covered(2, range(2000, 2014))]
    book = workbook(tmp_path, employment=TWO_COUNTIES, farm_employment=farms, covered_employment=some_years)
    EMPLOYMENT.from_tables(book)
    missing = [cause.removeprefix("there is no row for county ") for cause in causes(book.log, "error")]
    assert missing == ["1, 2010", "2, 2000", "1, 2006", "2, 2014"]


@pytest.mark.parametrize(("later", "noted"), [([], False), ([(1, 2020, 9)], True), ([(1, 2030, 9)], True)])
def test_projected_rows_are_set_aside_with_a_note(tmp_path, later, noted):
    book = workbook(tmp_path, employment=[*TWO_COUNTIES, *later])
    EMPLOYMENT.from_tables(book)
    assert any("projected anew" in note for note in book.log.texts("note")) == noted


def test_what_tables_leave_out_draws_no_warning_of_zero_divisors(tmp_path):
    result = legacy_port.run(NAME, write_tables(tmp_path, employment=TWO_COUNTIES))
    assert result["EE1"].ravel().tolist() == pytest.approx([1210, 1805])  # 1100 x 1.1 and 1900 x .95
    assert result.warnings == ()
    assert "For 2 of 2 counties the tables give no covered employment, so CTG is taken." in result.notes


@pytest.mark.parametrize(
    ("tables", "settings", "quotients"),
    [
        ({"farm_employment": by_year(1, 0, 50), "covered_employment": covered(1)}, {}, "AG70; the quotient is inf"),
        ({"farm_employment": by_year(1, 50, 50), "covered_employment": covered(1, jobs=0)}, {}, "ESTA; the quotient"),
        ({"covered_employment": covered(1)}, {"AG4": 50}, "AG70; the quotient is inf"),
        ({"farm_employment": by_year(1, 50, 50)}, {"COE(7,1)": 50}, "ESTA; the quotient"),
    ],
)
def test_a_zero_that_is_given_or_set_is_divided_by(tmp_path, tables, settings, quotients):
    result = legacy_port.run(NAME, write_tables(tmp_path, employment=by_year(1, 1000, 1100), **tables), set=settings)
    assert about(result, f"division by zero in {quotients}")


@pytest.mark.parametrize("tables", [{"covered_employment": covered(1)}, {"farm_employment": by_year(1, 50, 50)}])
def test_either_table_may_be_left_out_alone(tmp_path, tables):
    result = legacy_port.run(NAME, write_tables(tmp_path, employment=by_year(1, 1000, 1000), **tables))
    assert result["EE2"].item() == pytest.approx(1000)
    assert result["ESTA"].item() == pytest.approx(1000)
    assert result.warnings == ()


def test_both_sexes_on_farms_are_exported_as_one(tmp_path):
    inputs = EMPLOYMENT.from_tables(workbook(tmp_path, employment=by_year(1, 1000, 1100)))
    inputs.farm[0] = 30, 20, 7
    rows = {table.name: rows for table, rows in EMPLOYMENT.to_tables(inputs).items()}
    assert [(year, *figures) for _, year, figures in rows["farm_employment"]] == [(2000, 50), (2010, 7)]


@pytest.mark.parametrize(
    ("census", "farms", "said"),
    [
        ((1000, 1100), (1000, 1100), []),
        ((1000, 1100), (1001, 1100), ["2000, 1001 persons, is more than all, 1000"]),
        ((1000, 1100), (1000, 1101), ["2010, 1101 persons, is more than all, 1100"]),
        ((0, 1100), (1, 0), ["2000, 1 persons, is more than all, 0"]),
        ((-1, 1100), (0, 0), []),  # it has its own warning
    ],
)
def test_more_jobs_on_farms_than_in_all(tmp_path, census, farms, said):
    book = workbook(tmp_path, employment=by_year(1, *census), farm_employment=by_year(1, *farms))
    log = Log()
    EMPLOYMENT.check(EMPLOYMENT.from_tables(book), log)
    assert [text.split("farm employment in ")[1] for text in log.texts("warning") if "farm" in text[-70:]] == said


@pytest.mark.parametrize(
    ("other_jobs", "said"),
    [
        ((300, 200), []),  # 100, and then none
        ((300, 199), ["the non-farm part of EE2"]),  # 98 and -3
        ((500, 300), ["the non-farm part of EE2"]),  # 100 and -100, which the farms' 100 just make up
        ((501, 300), ["EE2"]),  # 99 and -102
        ((700, 300), ["the non-farm part of EE1", "EE2"]),  # -100 and -500
        ((701, 300), ["EE1", "EE2"]),
    ],
)
def test_jobs_that_fall_below_zero_are_named(other_jobs, said):
    first, second = other_jobs
    result = run(first + 100, second + 100, employment_rule="arithmetic")
    assert [warning.split(",")[0] for warning in about(result, "negative-employment")] == said


@pytest.mark.parametrize(
    ("other_jobs", "years"),
    [((300, 250), []), ((300, 199), ["EE2"]), ((700, 300), ["EE1", "EE2"]), ((300, 0), [])],
)
def test_the_fix_says_when_jobs_run_out_unless_they_had_already(other_jobs, years):
    first, second = other_jobs
    result = run(first + 100, second + 100, employment_rule="arithmetic", fix="all")
    assert [warning[-3:] for warning in about(result, "non-farm jobs run out")] == years


@pytest.mark.parametrize(("farms", "is_tie"), [(1000 - 5e-9, True), (1000 - 2e-8, False), (1000, False)])
def test_other_jobs_that_are_only_a_residue_are_a_tie(farms, is_tie):
    assert bool(about(run(1000, 1100, AG1=farms), "at the first census is zero")) == is_tie


def growing(by):
    """Covered jobs on a straight line, which from 1960 to 1970 grows by a part of its 1,000."""
    return [1000 + 100 * by * (year - 1960) for year in range(1950, 1965)]


@pytest.mark.parametrize(
    ("farms", "growth", "options", "is_tie"),
    [
        (500, 0, {}, True),
        (501, 0, {}, False),
        (499, 0, {}, False),
        (500, 0.5, {}, False),  # ESTA is CTG, which is then taken either way
        (500, 0, {"employment_rule": "arithmetic"}, False),
    ],
)
def test_estimates_that_differ_by_just_a_tenth_are_a_tie(farms, growth, options, is_tie):
    """Other jobs go from 1,000 to 1,500. With 500 on farms, CTA is 2,500 and CTG is 2,750."""
    result = run(1000 + farms, 1500 + farms, farms, farms, growing(growth), **options)
    said = about(result, "CTA and CTG differ by a tenth (statement 31)")
    assert [warning.split("decide ")[1] for warning in said] == ["between them: 250 jobs in 1970"] * is_tie


@pytest.mark.parametrize(("farms", "growth", "is_tie"), [(100, 0.75, True), (100, 0.76, False), (8000, 0.75, False)])
def test_a_third_estimate_midway_is_a_tie_only_if_it_decides(farms, growth, is_tie):
    """Other jobs go from 1,000 to 2,000, and on to 3,000 or 4,000. Growth of three quarters gives 3,500."""
    result = run(1000 + farms, 2000 + farms, farms, farms, growing(growth))
    said = about(result, "ESTA lies midway")
    assert [warning.split("decide ")[1] for warning in said] == ["between them: 1,000 jobs in 1970"] * is_tie


def test_the_summary_and_the_charts_part_farms_from_other_jobs():
    """Farm jobs halve from 400, and others rise by 100 from 1,000."""
    result = run(1400, 1300, 400, 200, employment_rule="arithmetic")
    said = " ".join(result.summary().split())
    assert "1,300 in 1960 and 1,350 in 1980, up 3.8%" in said
    assert "all at work 1,400 1,300 1,300 1,350 farm 400 200 100 50 non-farm 1,000 1,100 1,200 1,300" in said
    _, estimates = EMPLOYMENT.charts(result)
    assert estimates.series == {"1970": pytest.approx([1300, 1310, 1200, 1300])}  # 100 + 1200, 1210, 1100 and 1200


def test_a_census_card_after_the_first_of_covered_employment_is_refused():
    uncoded = [card[:2] + " " + card[3:] for card in DECK[2:7]]
    with pytest.raises(InputError, match="card 2: county 53's census employment card should be here"):
        legacy_port.run(NAME, [DECK[0], uncoded[0], DECK[1], *uncoded[1:], "99"])


def test_a_census_card_may_have_a_serial_number_in_its_last_columns():
    deck = [DECK[0], DECK[1].ljust(63) + "000002", *DECK[2:]]
    assert legacy_port.run(NAME, deck)["CE2"].item() == 8116


def test_every_result_is_dated_by_its_census_or_decade():
    result = run(1400, 1300, employment_rule="arithmetic", base_year=2010)
    names = ("AG50", "XAG50", "XAG60", "AG70", "CTA", "CTG", "ESTA", "AG80")
    assert [result[name].coords["year"][0] for name in names] == [2000, 2000, 2010, 2020, 2020, 2020, 2020, 2030]
    assert result.notes[-1].startswith("Non-farm jobs change by equal steps")
    assert "Employment of county 53: " in result.summary()
