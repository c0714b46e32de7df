"""What the population programs make of their tables, and what stands in for those that are left out."""

import numpy as np
import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Place
from legacy_port.programs.tennessee.common.study import Study
from legacy_port.programs.tennessee.job.steps import TO_1970, TO_1980
from legacy_port.programs.tennessee.population import participation, tables
from tests.programs.tennessee.tennessee_tables import HEADERS, SEXES, by_age, by_year, causes, people, workbook

CENSUSES = (1950, 1960)
STUDY = Study(Place("elsewhere"), [1, 2], ["", ""], first_year=2000)


def test_all_races_count_as_white_and_black_and_other_are_added(tmp_path):
    rows = [*people(1, 100), *people(2, 70, "white"), *people(2, 20, "black"), *people(2, 3, "other")]
    book = workbook(tmp_path, population=[*rows, *people(3, 50, "white"), *people(3, 8, "nonwhite")])
    _, counts = tables.read_people(book, CENSUSES)
    assert counts[:, 1, :, 0, 0].tolist() == [[100, 0], [70, 23], [50, 8]]
    assert book.log.messages == []


@pytest.mark.parametrize(
    ("races", "cause"),
    [
        (("all", "white"), "all races and for single races"),
        (("all", "nonwhite"), "all races and for single races"),
        (("all", "other"), "all races and for single races"),
        (("nonwhite", "black"), "nonwhite and for black or other"),
        (("nonwhite", "other"), "nonwhite and for black or other"),
    ],
)
def test_races_that_overlap_are_an_error(tmp_path, races, cause):
    book = workbook(tmp_path, population=[row for race in races for row in people(1, 10, race)])
    tables.read_people(book, CENSUSES)
    assert book.log.texts("error") == (f"{tmp_path / 'population.csv'}: county 1 has rows for {cause}",)


def test_a_race_that_a_county_has_at_all_must_be_there_in_full(tmp_path):
    book = workbook(tmp_path, population=[*people(1, 10, "white"), *people(1, 10, "black")[:-1]])
    tables.read_people(book, CENSUSES)
    assert causes(book.log, "error") == ["there is no row for county 1, 2010, black, female"]


def test_whites_alone_draw_a_warning_only_if_another_county_has_nonwhites(tmp_path):
    whites = [*people(1, 10, "white"), *people(2, 30, "white")]
    book = workbook(tmp_path, population=whites)
    tables.read_people(book, CENSUSES)
    assert book.log.messages == []
    book = workbook(tmp_path, population=[*whites, *people(1, 5, "other")])
    tables.read_people(book, CENSUSES)
    (warning,) = book.log.texts("warning")
    assert "population.csv: county 2 has no nonwhite rows" in warning


def test_a_count_may_be_zero_but_not_less(tmp_path):
    book = workbook(tmp_path, population=people(1, 0), labour_force=[*by_age(1, 2010, 0, 0), *by_age(2, 2010, 0, 0)])
    tables.read_people(book, CENSUSES)
    tables.read_labour_force(book, STUDY, None, None, 1960)
    assert book.log.messages == []
    book = workbook(tmp_path, population=people(1, -1))
    tables.read_people(book, CENSUSES)
    assert "persons" in book.log.messages[0].cause


def dated_survival(**ratios):
    rows = [
        (year[3:], race, sex, *[ratio] * 14)
        for year, ratio in ratios.items()
        for race in ("white", "nonwhite")
        for sex in SEXES
    ]
    return [f"year,{HEADERS['survival']}", *rows]


@pytest.mark.parametrize(("year", "used", "ratio"), [(2000, 2000, 0.8), (2009, 2000, 0.8), (2010, 2010, 0.9)])
def test_dated_survival_is_that_of_the_latest_year_that_is_known(tmp_path, year, used, ratio):
    book = workbook(tmp_path, survival=dated_survival(in_2010=0.9, in_1990=0.7, in_2000=0.8))
    assert set(tables.read_header(book, year).RM.ravel()) == {ratio}
    assert book.log.texts("note") == (f"The survival table's rows of {used} are used.",)


def test_survival_of_later_years_gives_way_to_the_reports(tmp_path):
    book = workbook(tmp_path, survival=dated_survival(in_2010=0.9))
    assert tables.read_header(book, 2009).RM[0, :, 0].tolist() == [0.978, 0.983]  # Worksheets IIa and IIb
    set_aside, stand_in = book.log.texts("note")
    assert set_aside == "The survival table is set aside: all its rows are of later years than 2009."
    assert stand_in.startswith("There is no survival table")


def test_the_cap_and_the_multipliers_can_be_replaced(tmp_path):
    assert tables.read_header(workbook(tmp_path), 2010).XMAXM == 0.98
    sprague = [(19, 0, 0, 0.3, 0, 0), (14, 0.1, 0, 0, 0, 0), (18, 0, 0.2, 0, 0, 0)]
    header = tables.read_header(workbook(tmp_path, cap=[(0.9,)], sprague=sprague), 2010)
    assert header.XMAXM == 0.9
    assert header.SPRM.tolist() == [0.1, 0, 0, 0, 0, 0, 0.2, 0, 0, 0, 0, 0, 0.3, 0, 0]


def test_without_its_table_participation_changes_as_in_the_report(tmp_path):
    book = workbook(tmp_path)
    assert tables.read_change(book, 2010)[:, 0].tolist() == [0.767, 0.002]  # the factor card's 07670 and 00020
    assert book.log.texts("note")[0].startswith("There is no participation_change table")


@pytest.mark.parametrize(
    ("men", "women", "doubted"),
    [(0.2, -0.5, False), (2, 0.5, False), (0.19, 0, True), (2.01, 0, True), (1, 0.51, True), (1, -0.51, True)],
)
def test_each_sexs_change_has_its_own_range(tmp_path, men, women, doubted):
    book = workbook(tmp_path, participation_change=[("male", *[men] * 6), ("female", *[women] * 6)])
    assert tables.read_change(book, 2010).tolist() == [[men] * 6, [women] * 6]
    assert bool(book.log.messages) == doubted


def test_working_ages_are_regrouped_from_both_races(tmp_path):
    book = workbook(tmp_path, population=[*people(1, 80, "white"), *people(1, 20, "black")])
    study, counts = tables.read_people(book, CENSUSES)
    working = tables.read_working_population(book, study, counts[:, 1], tables.read_header(book, 2010).SPRM, 1960)
    # 20 in each year of age: 4, 7, 10, 10 and 20 years, and three groups from 65 on.
    assert working[0] == pytest.approx(np.array([[80, 140, 200, 200, 400, 300]] * 2))


def test_a_regrouped_age_is_not_floored_but_a_group_is(tmp_path):
    counts = np.zeros((2, 2, 2, 16))
    counts[:, 0, :, 3] = [[100, 100], [10, 10]]  # aged 15-19
    counts[:, 0, :, 0] = 100
    sprague = np.zeros(15)
    sprague[0] = -0.3  # so that -30 are aged 14
    working = tables.read_working_population(workbook(tmp_path), STUDY, counts, sprague, 1960)
    assert working[:, 0, 0].tolist() == [70, 0]  # 100 - 30, and 10 - 30


def test_a_table_of_working_ages_is_taken_as_it_is_and_must_be_whole(tmp_path):
    book = workbook(tmp_path, working_ages=by_age(1, 2010, 30, 40))
    assert tables.read_working_population(book, STUDY, None, None, 1960)[0].tolist() == [[30] * 6, [40] * 6]
    assert causes(book.log, "error") == ["there is no row for county 2, 2010, male"]


def labour_force(folder, of_working_age=100, **given):
    """Two counties in which men usually work three times as much as women."""
    book = workbook(folder, **given)
    rates = np.array([[0.6] * 6, [0.2] * 6])
    workers, both_sexes = tables.read_labour_force(book, STUDY, np.full((2, 2, 6), of_working_age), rates, 1960)
    return workers, both_sexes, book.log


TOTALS = [(1, 2010, "all", 240), (2, 2010, "male", 60), (2, 2010, "female", 120)]


def test_a_total_is_spread_over_both_sexes_or_over_its_own(tmp_path):
    workers, both_sexes, log = labour_force(tmp_path, labour_force_totals=TOTALS)
    assert workers[..., 0] == pytest.approx(np.array([[30, 10], [10, 20]]))  # 240 x 3/4 / 6, 240 x 1/4 / 6; 60 / 6 ...
    assert both_sexes.tolist() == [True, False]
    assert [message.severity for message in log.messages] == ["note"]


def test_a_total_among_nobody_gives_no_workers(tmp_path):
    workers, _, _ = labour_force(tmp_path, of_working_age=0, labour_force_totals=TOTALS)
    assert not workers.any()


@pytest.mark.parametrize("sex", SEXES)
def test_a_total_for_all_beside_one_for_a_sex_is_an_error(tmp_path, sex):
    *_, log = labour_force(tmp_path, labour_force_totals=[*TOTALS, (1, 2010, sex, 5)])
    assert log.texts("error") == (f"{tmp_path / 'labour_force_totals.csv'}: county 1 has rows for all and for one sex",)


def test_one_sexs_total_needs_the_others(tmp_path):
    *_, log = labour_force(tmp_path, labour_force_totals=TOTALS[:2])
    assert causes(log, "error") == ["there is no row for county 2, 2010, female"]


def test_counts_by_age_outrank_totals_with_a_warning(tmp_path):
    counts = [*by_age(1, 2010, 7, 8), *by_age(2, 2010, 5, 6)]
    assert labour_force(tmp_path, labour_force=counts)[2].messages == []
    workers, both_sexes, log = labour_force(tmp_path, labour_force_totals=TOTALS)
    assert workers[..., 0].tolist() == [[7, 8], [5, 6]]
    assert both_sexes is None
    assert "labour_force_totals.csv: is not read" in log.texts("warning")[0]


def test_some_labour_force_is_needed(tmp_path):
    with pytest.raises(InputError, match="no labour_force or labour_force_totals table with rows for 2010"):
        labour_force(tmp_path)


def test_the_1970_program_takes_its_totals_and_working_ages_from_the_second_census(tmp_path):
    population = [*people(1, 50, years=[2000]), *people(1, 100, years=[2010])]
    book = workbook(tmp_path, population=population, labour_force=by_age(1, 2010, 60, 40))
    inputs = TO_1970.census_from_tables(book)
    assert inputs.TOTAL.tolist() == [[[1600, 1600], [0, 0]]]
    assert inputs.LP[0, :, 2].tolist() == [200, 200]
    assert inputs.labour[0, 0, :, 0].tolist() == [60, 40]
    assert not inputs.estimated


@pytest.mark.parametrize(("year", "ratio"), [(2010, 0.9), (2011, 0.978)])
def test_both_programs_use_the_survival_that_is_known_at_the_second_census(tmp_path, year, ratio):
    survival = dated_survival(**{f"in_{year}": 0.9})
    book = workbook(tmp_path, population=people(1, 100), labour_force=by_age(1, 2010, 60, 40), survival=survival)
    assert TO_1970.census_from_tables(book).header.RM[0, 0, 0] == ratio
    assert TO_1980.from_tables(second_decade(tmp_path)).header.RM[0, 0, 0] == ratio


@pytest.mark.parametrize(("year", "ratio"), [(2010, 0.9), (2011, 0.767)])
def test_the_change_in_participation_is_that_known_at_the_second_census(tmp_path, year, ratio):
    change = [f"year,{HEADERS['participation_change']}", (year, "male", *[0.9] * 6), (year, "female", *[0] * 6)]
    book = workbook(
        tmp_path, population=people(1, 100), labour_force=by_age(1, 2010, 60, 40), participation_change=change
    )
    assert TO_1970.census_from_tables(book).change[0, 0] == ratio


def second_decade(folder, workers=50, **more):
    return workbook(
        folder,
        population=people(1, 100, years=(2010, 2020)),
        labour_force=[*by_age(1, 2010, 10, 10), *by_age(1, 2020, workers, workers)],
        participation=[*by_age(1, 2010, 0, 1.5), *by_age(1, 2020, 0.5, 0.5)],
        employment=by_year(1, 100, 110, 570, 600),
        **more,
    )


@pytest.mark.parametrize(
    ("more", "rate"),
    [({}, 0.95), ({"employment_rate": [(1, 2020, 0.91)]}, 0.91), ({"workers": 0}, 0)],  # 570 / (12 x 50)
)
def test_the_rate_of_the_first_decade_is_as_stated_or_as_implied(tmp_path, more, rate):
    book = second_decade(tmp_path, **more)
    assert TO_1980.from_tables(book).RATE0.tolist() == [rate]
    assert book.log.texts("warning") + book.log.texts("error") == ()


def measured(folder, **given):
    """The change in a county with 100 people in each age group, and so 200 aged 25-34."""
    book = workbook(folder, population=people(1, 100), **given)
    second_census = {
        table: [row for row in book.rows(table) if row.integer("year") == 2010]
        for table in (tables.LABOUR_FORCE, tables.LABOUR_TOTALS, tables.WORKING_POPULATION)
        if book.has(table)
    }
    inputs = TO_1970.census_from_tables(book.keeping(second_census))
    change = participation.measured_change(book, inputs, TO_1970.usual_rates())
    assert book.log.texts("error") + book.log.texts("warning") == ()
    return change


def test_mens_change_is_a_ratio_and_womens_a_difference(tmp_path):
    counts = [*by_age(1, 2000, 50, 20), *by_age(1, 2010, 60, 50), *by_age(9, 2000, 1, 1)]
    assert measured(tmp_path, labour_force=counts)[:, 2] == pytest.approx([1.2, 0.15])  # 60/50; (50 - 20)/200


def test_each_census_has_its_own_table_of_working_ages(tmp_path):
    counts = [*by_age(1, 2000, 50, 20), *by_age(1, 2010, 60, 50)]
    working = [*by_age(1, 2000, 100, 100), *by_age(1, 2010, 150, 100)]
    change = measured(tmp_path, labour_force=counts, working_ages=working)
    assert change[:, 2] == pytest.approx([0.8, 0.3])  # .4/.5; .5 - .2


def test_a_change_needs_the_first_labour_force(tmp_path):
    with pytest.raises(InputError, match="--participation measured needs the labour force of 2000 too"):
        measured(tmp_path, labour_force=by_age(1, 2010, 60, 50))


@pytest.mark.parametrize(("counted", "totalled"), [(2000, 2010), (2010, 2000)])
def test_a_change_is_not_measured_between_counts_and_a_total(tmp_path, counted, totalled):
    with pytest.raises(InputError, match=r"labour_force\.csv: --participation measured needs .* in one form"):
        measured(tmp_path, labour_force=by_age(1, counted, 60, 50), labour_force_totals=[(1, totalled, "all", 600)])


@pytest.mark.parametrize(
    ("both_sexes", "spread"),
    [
        (False, [[50, 30], [10, 10]]),  # the 10 above the cap go to the other men
        (True, [[50, 25], [12.5, 12.5]]),  # or to the other 40 of both sexes, a quarter more each
    ],
)
def test_workers_above_the_cap_stay_within_their_total(both_sexes, spread):
    workers = np.array([[[60.0, 20], [10, 10]]])
    assert participation.within_cap(workers, np.full((1, 2, 2), 100.0), 0.5, np.array([both_sexes])).tolist() == [
        spread
    ]


def test_a_group_that_is_pushed_over_the_cap_is_held_in_its_turn():
    workers = np.array([[[80.0, 40, 10], [0, 0, 0]]])  # the 30 above the cap would make the second 64
    spread = participation.within_cap(workers, np.full((1, 2, 3), 100.0), 0.5, np.array([False]))
    assert spread[0, 0].tolist() == [50, 50, 30]
