"""Which rows a projection may see, and its estimates of the labour force, on figures that are worked out by hand."""

from types import SimpleNamespace

import numpy as np
import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.tables import Workbook
from legacy_port.programs.tennessee.common.tables import EMPLOYMENT
from legacy_port.programs.tennessee.employment.program import COVERED, FARMS
from legacy_port.programs.tennessee.employment.rule import rule_of, takes_equal_steps
from legacy_port.programs.tennessee.job.decades import Launch, describe, find_launch, launch_years, narrow
from legacy_port.programs.tennessee.job.labour_trend import warn_of_a_swing
from legacy_port.programs.tennessee.population import participation
from legacy_port.programs.tennessee.population.tables import LABOUR_FORCE, LABOUR_TOTALS, POPULATION, WORKING_POPULATION

LABOUR = (LABOUR_FORCE, LABOUR_TOTALS, WORKING_POPULATION)
TABLES = (POPULATION, EMPLOYMENT, FARMS, COVERED, *LABOUR)


class Book:
    """Tables in which counties 1 and 2 have a row for each of some years."""

    def __init__(self, years, tables=TABLES):
        self.years = years
        self.tables = tables

    def has(self, table):
        return table in self.tables

    def rows(self, table):
        return [SimpleNamespace(integer={"county": n, "year": year}.get) for n in (2, 1) for year in self.years]

    def place(self, table):
        return Place(table.name)

    def keeping(self, rows):
        return rows


def years_kept(launch, present=TABLES, read=TABLES):
    kept = narrow(Book(range(1970, 2041), present), launch, read)
    return {table: sorted({row.integer("year") for row in rows}) for table, rows in kept.items()}


@pytest.mark.parametrize(
    ("censuses", "is_past", "is_chosen"),
    [
        ((1990, 2000), False, False),
        ((1970, 1990, 2000), False, False),
        ((1980, 1990, 2000), False, True),
        ((1990, 2000, 2010), True, True),
        ((1990, 2000, 2020), True, True),
        ((1990, 2000, 2030), False, False),
    ],
)
def test_a_launch_from_2000(censuses, is_past, is_chosen):
    launch = Launch(2000, censuses)
    assert (launch.is_past, launch.is_chosen) == (is_past, is_chosen)


def test_the_year_of_a_launch():
    assert launch_years((1970, 1980, 1995, 2000, 2010)) == [1980, 2010]
    assert find_launch(Book([2000, 1980, 1990]), None) == Launch(2000, (1980, 1990, 2000))
    assert find_launch(Book([2000, 1980, 1990]), 1990) == Launch(1990, (1980, 1990, 2000))
    assert find_launch(Book([1950, 1960]), 2020) == Launch(1960, (1950, 1960))
    assert find_launch(Book([1950, 1970]), None) is None
    assert find_launch(Book([1950, 1960], tables=()), None) is None
    with pytest.raises(InputError, match=r"from 2010 needs the censuses of 2000 and 2010; .* start from 1990, 2000"):
        find_launch(Book([1980, 1990, 2000]), 2010)


def test_the_rows_of_the_latest_launch():
    assert years_kept(Launch(2000, (1980, 1990, 2000))) == {
        POPULATION: [1990, 2000],
        EMPLOYMENT: [1990, 2000, 2010, 2020],
        FARMS: [1990, 2000],
        COVERED: list(range(1990, 2005)),
        **{table: [2000] for table in LABOUR},
    }


@pytest.mark.parametrize("hindsight", [(), (2010,)])
def test_a_launch_in_the_past_sees_nothing_later_but_by_hindsight(hindsight):
    kept = years_kept(Launch(2000, (1990, 2000, 2010), hindsight=hindsight))
    assert (kept[EMPLOYMENT], kept[COVERED]) == ([1990, 2000, *hindsight], [])


def test_tables_of_one_decade_lose_only_the_first_labour_force():
    others = [year for year in range(1970, 2041) if year != 1990]
    assert years_kept(Launch(2000, (1990, 2000))) == dict.fromkeys(LABOUR, others)


@pytest.mark.parametrize("censuses", [(1990, 2000), (1980, 1990, 2000)])
def test_only_tables_that_are_there_and_are_read_are_narrowed(censuses):
    assert list(years_kept(Launch(2000, censuses), present=LABOUR[:2], read=LABOUR[1:])) == [LABOUR_TOTALS]


@pytest.mark.parametrize(("counties", "kept"), [(None, [2, 1]), ([1], [1]), ([], [])])
def test_the_counties_of_a_launch(counties, kept):
    rows = narrow(Book([2000]), Launch(2000, (1980, 1990, 2000), counties), TABLES)[POPULATION]
    assert [row.integer("county") for row in rows] == kept


def test_the_notes_on_what_is_set_aside():
    past = Launch(2000, (1990, 2000, 2010))
    assert describe(Book([]), Launch(2000, (1990, 2000))) == []
    censuses, covered = describe(Book([]), past)
    assert "have 3 censuses. The projection starts from those of 1990 and 2000," in censuses
    assert covered.endswith("four years past 2000.")
    assert describe(Book([], tables=()), past) == describe(Book([]), Launch(2000, (1980, 1990, 2000))) == [censuses]


def test_the_rules_and_choices_that_there_are():
    assert [takes_equal_steps({"employment_rule": rule}) for rule in (None, "original", "arithmetic")] == [0, 0, 1]
    assert rule_of({}) == "original"
    with pytest.raises(InputError, match="not 'geometric'"):
        rule_of({"employment_rule": "geometric"})
    with pytest.raises(InputError, match="measured or steady, and not 'rising'"):
        participation.choice_of({"participation": "rising"})


STUDY = SimpleNamespace(numbers=[1, 2], year=lambda year: year + 40, subject="place {}".format, source=Place("t"))
"""Two counties, whose censuses are those of 1990 and 2000."""


def swing(folder, now=1000, **tables):
    """The warnings for two counties in which 900 and then 800 are in work."""
    for name, lines in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")
    log = Log("collect")
    employment = np.array([[400.0, 300, 1], [500, 500, 1]])
    warn_of_a_swing(Workbook(folder, log), SimpleNamespace(study=STUDY, labour=np.array([now]), employment=employment))
    return " ".join(log.texts("warning"))


TOTALS = ["county,year,sex,workers", "1,1990,all,450", "2,1990,all,550", "3,1990,all,77", "1,2000,all,77"]
BY_AGE = ["county,year,sex,age_14,age_18,age_25,age_35,age_45,age_65", "1,1990,male,100,100,100,100,100,100"]


def test_a_swing_is_measured_on_the_studys_own_counties_and_year(tmp_path):
    assert "was 10.0% in 1990 and 20.0% in 2000" in swing(tmp_path, labour_force_totals=TOTALS)
    assert swing(tmp_path, now=0) == ""


def test_counts_by_age_come_before_totals_if_every_county_has_them(tmp_path):
    assert "was 10.0% in 1990" in swing(tmp_path, labour_force=BY_AGE, labour_force_totals=TOTALS)
    assert "was 40.0% in 1990" in swing(tmp_path, labour_force=[*BY_AGE, "2,1990,male,150,150,150,150,150,150"])


@pytest.mark.parametrize("rows", [["1,1990,all,450"], ["1,1990,all,450", "2,1990,all,n/a"]])
def test_no_swing_without_every_countys_first_labour_force(tmp_path, rows):
    assert swing(tmp_path, labour_force_totals=[TOTALS[0], *rows]) == ""


def estimate(*men, both_sexes=False):
    """Counties with 100 people in each group and 10 workers, but for these men aged 25 to 34. The cap is 0.9."""
    labour = np.full((len(men), 1, 2, 6), 10.0)
    labour[:, 0, 0, 2] = men
    return SimpleNamespace(
        study=STUDY,
        labour=labour,
        LP=np.full((len(men), 2, 6), 100.0),
        header=SimpleNamespace(XMAXM=0.9),
        both_sexes=None if both_sexes is None else np.full(len(men), both_sexes),
    )


def held(inputs):
    """What is said when an estimate is held to the cap."""
    said = []
    log = SimpleNamespace(note=said.append, warn=lambda text, place: said.append(text))
    participation.hold_estimate_to_cap(inputs, log)
    return said


def test_an_estimate_at_the_cap_and_a_count_above_it_are_left_alone():
    for inputs, men in ((estimate(90), 90), (estimate(120, both_sexes=None), 120), (estimate(491), 491)):
        assert held(inputs) == []
        assert inputs.labour[0, 0, 0].tolist() == [10, 10, men, 10, 10, 10]


def test_an_estimate_up_to_everybody_draws_only_a_note():
    inputs = estimate(10, 100)
    assert held(inputs) == ["Where the estimated labour force would pass the cap, workers are moved to other ages."]
    assert inputs.labour[1, 0] == pytest.approx(np.array([[12, 12, 90, 12, 12, 12], [10] * 6]))


@pytest.mark.parametrize(
    ("men", "said"),
    [
        ((100, 101), "place 1: the estimated participation of males from age 25 in 2000 is 1.010, which is above 1. "),
        ((110, 100, 150, 120), "is 1.500, which is above 1, as in 2 more of the counties. "),
    ],
)
def test_an_estimate_above_everybody_draws_a_warning(men, said):
    (warning,) = held(estimate(*men))
    assert said in warning


def test_a_total_that_just_fits_under_the_cap_fills_every_group():
    workers = np.array([[[80.0, 20], [0, 0]]])
    spread = participation.within_cap(workers, np.full((1, 2, 2), 100.0), 0.5, np.array([False]))
    assert spread.tolist() == [[[50, 50], [0, 0]]]


def test_change_is_measured_after_both_estimates_are_held_to_the_cap(monkeypatch):
    """Men's rates are 0.12 and 0.9 after the cap at first, and then 0.15 and 0.9. None aged 65 worked at first."""
    first, second = estimate(98), estimate(115)
    first.labour[0, 0, 0, 5] = 0
    first.labour[0, 0, 1] = [5, 10, 15, 20, 25, 0]
    before = participation.LabourForce(first.LP, first.labour[:, 0], first.both_sexes)
    monkeypatch.setattr(participation, "first_labour_force", lambda *_: before)
    men, women = participation.measured_change(None, second, None)
    assert men == pytest.approx([1.25, 1.25, 1, 1.25, 1.25, 1])
    assert women == pytest.approx([0.05, 0, -0.05, -0.1, -0.15, 0.1])
