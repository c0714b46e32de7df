"""The figures that an import makes for each program, against sums done by hand."""

import numpy as np
import pytest

from legacy_port import InputError
from legacy_port.places.importing import alaska, counties, northwest, tennessee
from legacy_port.places.importing.account import ImportAccount
from legacy_port.places.importing.one_area import Region, bundled
from legacy_port.places.published.figures import ALL, Basis, Hints, Measure
from legacy_port.places.published.survivors import LifeTable
from legacy_port.programs import get_program
from legacy_port.programs.scimp import tables as scimp_tables
from tests.places.importing.test_import_choices import A, B, by_sex, census, censuses, file, joined, made, said

PEOPLE, BY_AGE, WORKERS, EMPLOYED, JOBS, FARMS = Measure


def falling(first, sex=ALL, race=ALL, year=None, steps=18):
    """The five-year groups live ``first`` years, then one less, and so on. A tenth of a person dies in each."""
    lived = [first - step for step in range(steps)]
    return LifeTable(sex, race, year, [years / 10 for years in lived], [years * (years + 1) / 2 for years in lived])


def job(*entries, **how):
    return made(tennessee.for_the_job, *entries, **how)


def test_ten_year_survival_is_by_race_only_if_the_people_are():
    life = [falling(20, race="white"), falling(25, race="nonwhite"), falling(40)]
    people = [(PEOPLE, A, year, census(1, "white") | census(2, "black")) for year in (1990, 2000)]
    rows = job(*people, tables=life)[0]["survival"]
    assert [(race, sex, ratios[0]) for race, sex, ratios in rows] == [
        ("white", "male", 0.9),
        ("white", "female", 0.9),
        ("nonwhite", "male", 0.92),
        ("nonwhite", "female", 0.92),
    ]
    assert rows[0][2][12:].tolist() == [0.75, 0.535714]  # 6/8, and 15/28 for those of 65 and over
    assert [ratios[0] for *_, ratios in job(*censuses(1990, 2000), tables=life)[0]["survival"]] == [0.95] * 4


@pytest.mark.parametrize(
    ("years", "dates", "first_rows"),
    [
        ((1990, 2000), (1990, 2000), [["white", "male", 0.95]]),
        ((1980, 1990, 2000), (1980, 1989, 1999), [[1989, "white", "male", 0.95], [1999, "white", "male", 0.96]]),
        ((1980, 1990, 2000), (2005,), [[2000, "white", "male", 0.9]]),
        ((1980, 1990, 2000), (None,), [["white", "male", 0.9]]),
    ],
)
def test_survival_is_dated_only_if_there_are_several_launches(years, dates, first_rows):
    life = [falling(first, year=date) for first, date in zip((20, 40, 50), dates, strict=False)]
    rows = job(*censuses(*years), tables=life)[0]["survival"]
    assert [[*keys, ratios[0]] for *keys, ratios in rows[::4]] == first_rows


@pytest.mark.parametrize(("of_women", "keys"), [(1985, [1985, "white", "male"]), (None, ["white", "male"])])
def test_survival_is_dated_by_the_later_of_the_sexes_tables(of_women, keys):
    life = [falling(20, "male", year=1980), falling(20, "female", year=of_women)]
    assert job(*censuses(1980, 1990, 2000), tables=life)[0]["survival"][0][:-1] == keys


@pytest.mark.parametrize(
    ("maker", "steps", "age"),
    [(tennessee.for_the_job, 15, 75), (alaska.for_task9aa, 14, 70), (alaska.for_scimp, 13, 65)],
)
def test_how_far_each_program_needs_a_life_table_to_reach(maker, steps, age):
    with pytest.raises(InputError, match=f"must reach age {age}$"):
        made(maker, *censuses(1990, 2000), tables=[falling(20, steps=steps)], years=[2000])


def test_races_are_apart_only_if_every_census_has_them():
    races = census(1, "white") | census(2, "black") | census(4, "native")
    tables, _, notes = job((PEOPLE, A, 1990, races), (PEOPLE, A, 2000, races))
    assert [(row[2], row[4][0], row[4][-1]) for row in tables["population"][:4:2]] == [
        ("white", 1, 3),  # 75-79, 80-84 and 85+
        ("nonwhite", 6, 18),
    ]
    assert "Not every file" not in notes
    tables, _, notes = job((PEOPLE, A, 1990, races), *censuses(2000))
    assert [(row[1], row[2], row[4][0]) for row in tables["population"][::2]] == [(1990, ALL, 7), (2000, ALL, 100)]
    assert notes == "Not every file has whites apart, so all races are taken together in every year."


@pytest.mark.parametrize(
    ("year", "basis", "words"),
    [
        (1980, Basis.SURVEY, None),
        (1990, Basis.SURVEY, "survey estimate"),
        (2000, Basis.FIVE_YEAR_SURVEY, "survey average"),
        (2000, Basis.ANNUAL, None),
    ],
)
def test_a_survey_draws_a_warning_only_in_the_last_two_years(year, basis, words):
    files = joined(file(*censuses(*{1980, 1990, 2000} - {year})), file(*censuses(year), basis=basis))
    tennessee.for_the_job(files, Hints(files.log), ImportAccount())
    causes = [text.partition(", whose")[0] for text in files.log.texts("warning")]
    assert causes == ([f"the population by age and sex is in part a {words}"] if words else [])


@pytest.mark.parametrize(("known", "missing"), [([], [1990, 2000]), ([1990], [2000]), ([2000], [1990])])
def test_the_years_whose_employment_is_still_needed(known, missing):
    _, account, _ = job(*censuses(1990, 2000), *((EMPLOYED, A, year, 9) for year in known))
    assert [text.partition(":")[0] for text in account.missing] == [f"Employment in {year}" for year in missing]


@pytest.mark.parametrize(
    ("others", "farms"),
    [
        ([(FARMS, A, 1990, 3), (FARMS, A, 2000, 2)], [[47001, 1990, 3], [47001, 2000, 2]]),
        ([(FARMS, A, 2000, 2)], None),
        ([(FARMS, A, 1990, 3), (FARMS, A, 2000, 2), (EMPLOYED, A, 2000, 8)], None),
    ],
)
def test_farm_jobs_are_apart_only_as_a_part_of_jobs_in_both_years(others, farms):
    tables, account, _ = made(tennessee.for_employment, (JOBS, A, 1990, 10), (JOBS, A, 2000, 20), *others)
    assert tables.get("farm_employment") == farms
    assert bool(account.defaults) == (farms is None)
    assert (account.areas, account.years) == ([A], [1990, 2000])


def test_employment_alone_takes_the_last_two_decades_and_the_counties_that_have_both():
    jobs = [(EMPLOYED, A, year, year) for year in (1980, 1990, 2000)]
    tables, _, notes = made(tennessee.for_employment, *jobs, (EMPLOYED, B, 2000, 1))
    assert tables["employment"] == [[47001, 1990, 1990], [47001, 2000, 2000]]
    assert "employment in 1990 of 47003; left out, so sums over the region lack 1 of" in notes
    with pytest.raises(InputError, match="no file has the employment in 1990 of 47003; download"):
        made(tennessee.for_employment, *jobs, (EMPLOYED, B, 2000, 1), areas=[A, B])


def test_the_labour_force_is_regrouped_to_hundredths():
    workers = by_sex({"16-18": 100, "19-24": 1, "25-34": 2, "35-44": 3, "45-64": 4, "65+": 5})
    tables, account, _ = job(*censuses(1990, 2000), (BY_AGE, A, 2000, workers), (EMPLOYED, A, 1990, 93))
    county, year, sex, by_age = tables["labour_force"][1]
    assert (county, year, sex, by_age.tolist()) == (47001, 2000, "female", [66.67, 34.33, 2, 3, 4, 5])
    assert tables["labour_force_totals"] == [[47001, 1990, ALL, 100]]
    assert "Loudon" not in "".join(account.defaults)


@pytest.mark.parametrize(
    ("there", "asked", "cause"),
    [
        ([1990, 2000], [1995], "^--year 1995: the files have the population by age and sex in 1990, 2000; download"),
        ([1990, 1999], [1990, 1999], "ten apart; for 1989, download .*pe-02"),
        ([1989, 2000], [1989, 2000], "ten apart; for 1990, download .*stch-icen"),
        ([1985, 2000], [], "ten apart; for 1990, download .*stch-icen.*give --year"),
    ],
)
def test_which_year_is_to_be_downloaded(there, asked, cause):
    with pytest.raises(InputError, match=cause):
        counties.choose_years(joined(file(*censuses(*there))), [A], asked, [PEOPLE], 9)


def test_a_code_is_a_number_only_if_a_float_holds_it():
    for code, number in ((2**53 - 1, 2**53 - 1), (2**53, 1)):
        assert counties.numbers_of(joined(), [str(code)]) == {str(code): number}


def test_a_region_adds_up_its_areas():
    entries = [
        (measure, area, 2000, cells)
        for area, size in ((A, 1), (B, 10))
        for measure, cells in (
            (PEOPLE, census(size)),
            (EMPLOYED, 2 * size),
            (WORKERS, 3 * size),
            (BY_AGE, by_sex({"15-19": size, "20+": 4 * size})),
        )
    ]
    files = joined(file(*entries, names={A: "Knox, TN"}))
    region = Region(files, [A, B], 2000)
    assert (region.name, region.employed(), region.labour_force()) == ("Knox, 47003", 22, 33)
    assert region.everyone((0, 10)).tolist() == [[22, 176]] * 2
    assert region.workers((15, 20), (0, 5)).tolist() == [[11, 44]] * 2
    assert said(files) == ""


@pytest.mark.parametrize(("race", "cohort"), [("native", [[5, 5], [10, 10]]), ("black", [[15, 15], [0, 0]])])
def test_natives_are_apart_only_if_every_area_has_them(race, cohort):
    people = [(PEOPLE, A, 2000, census(1, "white") | census(2, "native"))]
    people += [(PEOPLE, B, 2000, census(4, "white") | census(8, race))]
    age, by_race = made(alaska.for_scimp, *people, areas=[A, B])[0][scimp_tables.POPULATION.name][1]
    assert (age, by_race.tolist()) == (5, cohort)


@pytest.mark.parametrize(("workers", "warned"), [(100, False), (101, True)])
def test_everyone_may_work_but_no_more(workers, warned):
    labour = by_sex({"15-19": workers, "20-64": 0, "65+": 0})
    _, _, notes = made(alaska.for_scimp, *censuses(2000), (BY_AGE, A, 2000, labour))
    assert ("held to 1" in notes) == warned


def test_scimps_survival_is_for_one_year():
    _, account, _ = made(alaska.for_scimp, *censuses(2000), tables=[falling(20, "male"), falling(25, "female")])
    men, women = (line.replace(",", "").split() for line in account.namelist.splitlines()[4:6])
    assert (men[0], men[10], men[13]) == ("0.995", "0.99", "0.975")  # 0.1 of 20, 0.1 of 10, and 0.7 of 28 die
    assert women[0] == "0.996"
    assert "survival" not in account.defaults[1]


def test_task9aas_survival_is_for_five_years(monkeypatch):
    inputs = bundled(get_program("task9aa"))
    monkeypatch.setattr(alaska, "bundled", lambda _: inputs)
    labour = (BY_AGE, A, 2000, by_sex({"15-19": 30, "20-64": 0, "65+": 50}))
    life = [falling(20, "male"), falling(25, "female")]
    _, account, _ = made(alaska.for_task9aa, *censuses(2000), labour, tables=life)
    assert inputs["SR"][0].tolist() == [[0.95, 0.95], [0.96, 0.96]]
    assert inputs["SR"][13].tolist() == [[0.75, 0.75], [0.846154, 0.846154]]  # 21/28 and 66/78
    assert inputs["LFPR"][:, 1, 1].tolist() == [0, 0, 0, 0.3, *[0] * 9, 0.1]
    assert inputs["POP"][13].tolist() == [[500, 0], [500, 0]]
    assert inputs["BASEYR"].item() == 2000
    assert account.defaults[-1] == "Kenai's too are fertility, unemployment and every other table."


@pytest.fixture
def battelle(monkeypatch):
    """The entries for a region with, of each sex, 360 youths and 140, 100, 300, 400 and 500 adults."""

    def entries_for(*entries, **how):
        found = {}
        add = northwest.Entries.add

        def note(self, entry, place):
            found[entry.name, entry.key] = entry
            add(self, entry, place)

        monkeypatch.setattr(northwest, "bundled", lambda _: usual)
        monkeypatch.setattr(northwest.Entries, "add", note)
        _, account, _ = made(northwest.for_the_model, *censuses(2000), *entries, **how)
        return found, account, usual

    usual = bundled(get_program("pnw-demographic"))
    return entries_for


def test_battelles_people_and_womens_participation_of_the_last_date(battelle):
    entries, _, usual = battelle()
    assert [entries[name, 0].values for name in ("START", "POP0", "YSHARE")] == [[2000], [3600], [0.2]]
    assert entries["ASHARE", 0].values == [0.097222, 0.069444, 0.208333, 0.277778, 0.347222]
    latest = max((entry for entry in usual.entries() if entry.name == "DLFLP"), key=lambda entry: entry.key)
    assert [key for name, key in entries if name == "DLFLP"] == [2000, 2020]
    assert entries["DLFLP", 2000].values == pytest.approx(latest.values, abs=1e-6)
    assert entries["DLFLP", 2000].mark == northwest.ASSUMED


@pytest.mark.parametrize("stated", [1400, 1500])
def test_womens_rates_are_scaled_until_the_labour_force_is_the_regions(battelle, stated):
    entries, _, usual = battelle((WORKERS, A, 2000, stated))
    women = np.array(entries["DLFLP", 2000].values)
    youths = 720 * entries["DCLFD", 0].values[0] * entries["DCLFPR", 0].values[0]
    adults = np.dot([140, 100, 300, 400, 500], women + entries["DLMLP", 0].values)
    assert youths + adults == pytest.approx(stated, abs=0.01)
    assert np.ptp(women / usual.values("DLFLP")[-1]) < 1e-4
    assert entries["DLFLP", 2000].mark == northwest.DERIVED


@pytest.mark.parametrize(("stated", "rate"), [(1, 0), (10**6, 1)])
def test_womens_scaled_rates_stay_shares(battelle, stated, rate):
    assert battelle((WORKERS, A, 2000, stated))[0]["DLFLP", 2000].values == [rate] * 5


def test_battelles_death_rates_are_weighted_by_people(battelle):
    entries, _, _ = battelle(tables=[falling(20)])
    youths = (100 / 200 + 100 / 190 + 100 / 180 + 60 / 170) / 360
    assert entries["DCDM", 0].values == pytest.approx([youths], abs=1e-6)
    assert entries["DLHDM", 0].values[:2] == pytest.approx([(40 / 170 + 100 / 160) / 140, 1 / 150], abs=1e-6)


def test_battelles_jobs_are_held_level_from_the_last_year_of_the_same_kind(battelle):
    entries, account, _ = battelle((EMPLOYED, A, 2000, 900), (EMPLOYED, A, 2019, 950), (JOBS, A, 2020, 7))
    jobs = [(key, entry.values, entry.mark) for (name, key), entry in entries.items() if name == "JOBS"]
    assert jobs == [
        (2000, [900], northwest.DERIVED),
        (2019, [950], northwest.DERIVED),
        (2020, [950], northwest.ASSUMED),
    ]
    assert "Jobs are held level from 2019 to 2020" in "".join(account.defaults)
