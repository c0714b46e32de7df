"""The rates that an import gives SCIMP and Battelle's model where people are few, and the notes that go with them."""

import pytest

from legacy_port import InputError
from legacy_port.places.importing import alaska, northwest
from legacy_port.places.published.figures import Measure
from legacy_port.programs import get_program
from tests.places.importing.test_import_by_hand import falling
from tests.places.importing.test_import_choices import A, by_sex, census, censuses, made

PEOPLE, BY_AGE, WORKERS, EMPLOYED, JOBS, FARMS = Measure


@pytest.mark.parametrize(("race", "note"), [("native", "Natives are American Indians"), ("black", "as non-Native")])
def test_scimp_says_whether_natives_are_apart(race, note):
    assert note in made(alaska.for_scimp, (PEOPLE, A, 2000, census(1, "white") | census(1, race)))[2]


def test_one_person_may_work_and_where_there_is_nobody_the_rate_is_zero():
    people = census(1)
    for by_age in people.values():
        by_age["20-24"] = 0
    workers = by_sex({"15-19": 1, "20-24": 3, "25-64": 0, "65+": 0})
    _, account, _ = made(alaska.for_scimp, (PEOPLE, A, 2000, people), (BY_AGE, A, 2000, workers))
    assert account.namelist.splitlines()[4].split(", ")[3:5] == ["1.0", "0.0"]


def test_survival_is_written_to_six_decimals():
    _, account, _ = made(alaska.for_scimp, *censuses(2000), tables=[falling(30)])
    assert account.namelist.splitlines()[4].startswith("  0.996667, ")  # 0.1 of 30 die


@pytest.fixture
def battelle(monkeypatch):
    """Gives the values of each entry by its name and year, the account, and all that was said."""

    usual = northwest.bundled(get_program("pnw-demographic"))
    found = {}
    add = northwest.Entries.add

    def note(self, entry, place):
        found[entry.name, entry.key] = entry.values
        add(self, entry, place)

    monkeypatch.setattr(northwest, "bundled", lambda _: usual)
    monkeypatch.setattr(northwest.Entries, "add", note)

    def of(*figures, **how):
        _, account, notes = made(northwest.for_the_model, *figures, **how)
        return found, account, notes

    return of


def test_battelles_rates_with_one_person_in_each_cohort(battelle):
    """Of each sex there is one person aged 25-29. There are 7.2 youths in all, so 20 of them cannot work."""
    workers = by_sex({"16-17": 10, "18-24": 0, "25-29": 0.5, "30-44": 0, "45-64": 0, "65+": 0})
    values, _, notes = battelle((PEOPLE, A, 2000, census(1)), (BY_AGE, A, 2000, workers))
    assert values["DLMLP", 0] == [0, 0.5, 0, 0, 0]
    assert values["DCLFPR", 0] == [1]
    assert "Those aged 15-19 are shared between youths and adults as 3 to 2." in notes


def test_battelles_life_table_must_reach_65_and_no_further(battelle):
    """Those of 65 and over have one year ahead of them for each tenth of a person alive."""
    values, _, _ = battelle(*censuses(2000), tables=[falling(14, steps=14)])
    assert values["DLHDM", 0][-1] == pytest.approx(0.1)
    with pytest.raises(InputError, match="must reach age 65"):
        battelle(*censuses(2000), tables=[falling(14, steps=13)])


def test_battelles_jobs_begin_in_the_census_year_and_scaled_rates_are_said_to_be(battelle):
    jobs = [(EMPLOYED, A, year, 900) for year in (1999, 2000, 2001)]
    values, account, _ = battelle(*censuses(2000), *jobs, (WORKERS, A, 2000, 1400))
    assert [year for name, year in values if name == "JOBS"] == [2000, 2001, 2020]
    assert "women's rates scaled to the region's labour force" in "".join(account.defaults)
