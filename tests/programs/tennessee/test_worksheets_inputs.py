"""What the worksheets make of their tables and arguments."""

from fractions import Fraction

import pytest

from legacy_port import InputError
from legacy_port.programs.tennessee.common.variables import AGES, OCCUPATIONS, WORKING_AGES
from legacy_port.programs.tennessee.worksheets import inputs
from legacy_port.programs.tennessee.worksheets.run import run_worksheets
from tests.programs.tennessee.tennessee_tables import SEXES, causes, workbook, write_tables


def employment(farms=(100, 50), others=(1000, 1100)):
    return {
        "employment": ["sector,employed_1950,employed_1960", ("non-agricultural", *others), ("agricultural", *farms)]
    }


def county(men=1, women=0, adults=330, survival=0.9, sexes=SEXES):
    """120 people in each of 16 groups, and so 1,320 of 25 and over. The labour force has four groups of ``adults``."""
    people = [(sex, age, 120, 120, survival if age < 70 else "") for sex in sexes for age in AGES]
    factors = {"male": men, "female": women}
    workers = [(sex, age, adults, 100, factors[sex]) for sex in SEXES for age in WORKING_AGES]
    return {
        **employment(),
        "population": ["sex,age,population_1950,population_1960,survival_ratio", *people],
        "labour_force": ["sex,age,population_1960,labour_force_1960,projection_factor", *workers],
    }


def industries(*rows):
    return {"industries": ["industry,employed_1950,employed_1960", *rows]}


def occupations(*rows):
    return {"occupations": [f"sex,industry,year,{','.join(OCCUPATIONS)}", *rows]}


def read(folder, tables):
    book = workbook(folder, **tables)
    return inputs.read_inputs(book), book.log


def test_a_number_is_the_decimal_that_was_typed_to_six_places(tmp_path):
    given, _ = read(tmp_path, employment((0.1, 0.1234567), (10**12, 0)))
    assert given.jobs.agricultural == (Fraction(1, 10), Fraction(123457, 10**6))
    assert given.jobs.non_agricultural == (10**12, 0)
    assert given.title_ends == ["", ""]


@pytest.mark.parametrize("figure", [10**12 + 1, -(10**12) - 1])
def test_a_number_beyond_a_trillion_is_refused(tmp_path, figure):
    with pytest.raises(InputError, match=r"row 3 \(column employed_1960\): .* is over the limit"):
        read(tmp_path, employment((1, figure)))


def test_negative_jobs_in_a_sector_draw_only_a_warning(tmp_path):
    given, log = read(tmp_path, employment((-5, 1)))
    assert given.jobs.agricultural.in_1950 == -5
    assert len(log.texts("warning")) == 1


@pytest.mark.parametrize(("farms", "warned"), [((0, 5), True), ((0, 0), False), ((5, 0), False)])
def test_a_sector_that_starts_from_nothing(tmp_path, farms, warned):
    _, log = read(tmp_path, employment(farms))
    assert [message.place.number for message in log.messages if "no multiplier" in message.cause] == [3] * warned


def covered(zero):
    return {"covered_employment": ["year,employed", *((year, year - zero) for year in range(1964, 1955, -1))]}


def test_covered_employment_is_put_in_order_and_may_be_zero_except_in_1960(tmp_path):
    assert read(tmp_path, employment() | covered(1956))[0].jobs.covered == list(range(9))
    with pytest.raises(InputError, match=r"row 6 \(column employed\): method 3 divides by covered employment"):
        read(tmp_path, covered(1960))


def test_survival_is_rounded_to_three_places(tmp_path):
    given, log = read(tmp_path, county(survival=0.97849))
    assert given.county["female"].survival == [Fraction(978, 1000)] * 14
    assert log.messages == []


@pytest.mark.parametrize(
    ("men", "women", "warnings"),
    [(0.3, -0.5, 0), (2, 0.5, 0), (0.29, 0, 6), (2.01, 0, 6), (1, -0.51, 6), (1, 0.51, 6)],
)
def test_each_sexs_projection_factor_has_its_own_range(tmp_path, men, women, warnings):
    _, log = read(tmp_path, county(men, women))
    assert [cause.split()[0] for cause in causes(log, "warning")] == ["projection_factor"] * warnings


@pytest.mark.parametrize(("adults", "warned"), [(363, False), (364, True), (297, False), (296, True)])
def test_the_two_counts_of_adults_may_differ_by_a_tenth(tmp_path, adults, warned):
    _, log = read(tmp_path, county(adults=adults))
    said = f"labour_force.csv: has {4 * adults:,} males of 25 and over in 1960, and the population table 1,320"
    assert (said in " ".join(log.texts("warning"))) == warned


def test_an_industrys_name_is_read_whatever_its_case_spacing_and_hyphens(tmp_path):
    given, log = read(tmp_path, industries(("Non-Durable  Goods", 0, 2), ("-Mining-", 3, 0)))
    assert given.industries == {"nondurable_goods": (0, 2), "mining": (3, 0)}
    assert log.messages == []


def test_an_industry_that_is_the_sum_of_the_others_draws_a_warning(tmp_path):
    _, log = read(tmp_path, industries(("mining", 10, 20), ("everything", 40, 60), ("trade", 30, 40)))
    (warning,) = log.texts("warning")
    assert "row 3: this row is the sum of the others" in warning


def test_unreported_occupations_may_be_left_empty(tmp_path):
    given, log = read(
        tmp_path, occupations(("both", "trade", 1960, *[1] * 8, ""), ("both", "trade", 1950, *[0] * 8, 5))
    )
    assert given.occupations == {("both", "trade"): ([0] * 8 + [5], [1] * 8 + [0])}
    assert log.messages == []


def test_an_industry_without_workers_in_1960_is_named_at_that_row(tmp_path):
    _, log = read(tmp_path, occupations(("male", "trade", 1950, *[1] * 9), ("male", "trade", 1960, *[0] * 9)))
    assert "row 3: male, trade has no workers in 1960" in log.texts("warning")[0]


PROJECTED = {"projected_employment": ["sector,employed_1970", ("agricultural", 5), ("non-agricultural", -1)]}


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        (county(sexes=["male"]), r"population\.csv: there are no rows for the sex female"),
        (industries(("-", 1, 1)), r"row 2 \(column industry\): each row needs an industry's name"),
        (industries(("nondurables", 1, 1), ("non-durables", 1, 1)), "row 3.*repeats"),
        (industries(("mining", 0, 1), ("trade", 0, 1)), r"industries\.csv: employed_1950 is zero for every industry"),
        (industries(("mining", 1, 0)), "employed_1960 is zero for every industry"),
        (industries(("mining", 1, 1)) | PROJECTED, r"row 3 \(column employed_1970\): -1 is negative"),
        (industries(("mining", 1, 1)) | covered(1950), "cannot be used without the table employment"),
        (occupations(("male", "trade", 1950, -1, *[1] * 8)), r"\(column professional\): -1 is negative"),
        (occupations(("male", "trade", 1950, *[1] * 8, -1)), r"\(column not_reported\): -1 is negative"),
        (
            occupations(*(("male", name, 1950, *[1] * 9) for name in ("nondurables", "non-durables"))),
            "row 3: repeats row 2",
        ),
        (PROJECTED, "none of the tables employment, population, industries and occupations is here"),
    ],
)
def test_refusals(tmp_path, tables, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, tables)


def test_the_limit_on_industries_allows_each_six_rows_of_occupations(tmp_path, monkeypatch):
    monkeypatch.setattr(inputs, "MOST_INDUSTRIES", 1)
    six = [(sex, "trade", year, *[1] * 9) for sex in (*SEXES, "both") for year in (1950, 1960)]
    read(tmp_path, industries(("trade", 1, 1)) | occupations(*six))
    with pytest.raises(InputError, match=r"occupations\.csv: rows"):
        read(tmp_path, occupations(*six, ("both", "mining", 1950, *[1] * 9)))
    with pytest.raises(InputError, match=r"industries\.csv: rows"):
        read(tmp_path, industries(("trade", 1, 1), ("mining", 1, 1)))


def test_a_template_keeps_numbers_as_numbers_and_ranges_of_ages_as_text(tmp_path):
    rows = ["sex,age,population_1950,population_1960,survival_ratio", ("male", 0, 1, 2, 0.5), ("male", "75+", 3, 4, "")]
    contents = inputs.contents(workbook(tmp_path, population=rows))
    assert contents[inputs.POPULATION] == [["male", 0, 1, 2, 0.5], ["male", "75+", 3, 4, None]]
    assert contents[inputs.COVERED] == []


@pytest.mark.parametrize(
    ("tables", "arguments", "cause"),
    [
        (employment(), {"industry_rule": "ratios"}, "there is no industry rule 'ratios'; choose from"),
        (employment(), {"factor": 100.5}, "at most 100 in size"),
        (employment(), {"factor": -100.5}, "at most 100 in size"),
        (employment(), {"factor": -100}, "a migration factor needs the table population"),
        (employment(), {"punch": True}, "the ratio cards need the table occupations"),
        (
            industries(("mining", 1, 1)),
            {"employment_rule": "arithmetic"},
            "an employment rule needs the table employment",
        ),
    ],
)
def test_an_argument_is_refused_without_its_table_or_out_of_its_range(tmp_path, tables, arguments, cause):
    with pytest.raises(InputError, match=cause):
        run_worksheets(write_tables(tmp_path, **tables), **arguments)


def test_ones_own_tables_draw_no_note_on_the_reports_and_punch_nothing(tmp_path):
    tennessee = {
        "projected_employment": ["sector,employed_1970", ("agricultural", 70894), ("non-agricultural", 1338386)]
    }
    result = run_worksheets(write_tables(tmp_path, **employment(), **tennessee))
    assert not [text for text in (*result.notes, *result.warnings) if "model-labelled" in text or "still holds" in text]
    assert not result.punched
