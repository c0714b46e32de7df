"""How an import joins and chooses among invented figures, which no file holds."""

from pathlib import Path

import numpy as np
import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.places.importing import alaska, counties, employment, northwest, regrouping, tennessee
from legacy_port.places.importing.account import ImportAccount, Imported, sources_of
from legacy_port.places.importing.collection import Collection, named, span_of
from legacy_port.places.importing.mortality import life_table
from legacy_port.places.importing.one_area import Region, choose_region
from legacy_port.places.importing.run import run_import
from legacy_port.places.published.figures import (
    ALL,
    FIVE_YEAR_LABELS,
    SEXES,
    Basis,
    Dated,
    Download,
    Hints,
    Measure,
    Measured,
)
from legacy_port.places.published.survivors import LifeTable
from legacy_port.programs.scimp import tables as scimp_tables

PEOPLE, BY_AGE, WORKERS, EMPLOYED, JOBS, FARMS = Measure
A, B = "47001", "47003"


def by_sex(by_age, race=ALL):
    return {(race, sex): dict(by_age) for sex in SEXES}


def census(each=100, race=ALL):
    """36 cells of ``each`` people."""
    return by_sex(dict.fromkeys(FIVE_YEAR_LABELS, each), race)


def file(*entries, name="f", names=(), basis=Basis.OWN, tables=()):
    """Each entry is a measure, an area, a year, and a total or cells."""
    download = Download(name, "layout", names=dict(names), life_tables=list(tables))
    for measure, area, year, cells in entries:
        if isinstance(cells, dict):
            download.figures.append(Measured(measure, area, Dated(year, basis), cells.copy))
        else:
            download.add_total(measure, area, Dated(year, basis), cells)
    return download


def joined(*downloads, asked=()):
    return Collection(downloads, Log(), asked)


def said(files):
    return "\n".join(map(str, files.log.messages))


def test_lists_and_spans():
    assert [named(range(count)) for count in (6, 7)] == ["0, 1, 2, 3, 4, 5", "0, 1, 2, 3, 4, 5 and 1 more"]
    assert [span_of(years) for years in ([2, 1], [3, 1, 2], [1, 2, 4])] == ["1, 2", "1-3", "1, 2, 4"]


@pytest.mark.parametrize(
    ("own", "asked", "codes"),
    [
        (["00047", "47001"], [], ["47000", "47001"]),
        (["00047", "00048"], [], ["00047", "00048"]),
        (["the area"], ["47"], ["47000"]),
        (["the area"], ["12025"], ["12086"]),
        (["the area"], [A, B], ["the area"]),
        (["Knox"], [], ["Knox"]),  # there are two
        (["Knox, OH"], [], ["39083"]),
        (["Washington", "Ohio", "Knox, OH", "1"], [], ["1", "39000", "39083", "53000"]),
        (["Washington", "Elm"], [], [B, "Elm"]),
    ],
)
def test_the_code_under_which_an_area_is_kept(own, asked, codes):
    names = file(names={A: "Knox County, TN", B: "Washington County", "39083": "Knox County"})
    assert joined(names, file(*((JOBS, area, 2000, 1) for area in own)), asked=asked).areas_with(JOBS) == codes


def test_names_come_first_from_a_file_of_people():
    files = joined(file((JOBS, A, 2000, 1), names={A: "KNOX"}), file((PEOPLE, A, 2000, 1), names={A: "Knox, TN"}))
    assert list(map(files.subject, (A, B, "47000", "Elm"))) == ["47001 (Knox)", B, "47000 (Tennessee)", "Elm"]


@pytest.mark.parametrize(
    ("asked", "by_county", "chosen"),
    [
        (["47"], True, [A, B]),
        (["47"], False, ["47000"]),
        (["knox", A], False, [A]),
        (["elm"], False, ["Elm County"]),
        (["4700100"], False, ["1600000US4700100"]),
        (["United States", A], False, ["00000"]),
    ],
)
def test_the_areas_that_are_asked_for(asked, by_county, chosen):
    there = (A, B, "47000", "00000", "Elm County", "1600000US4700100")
    files = joined(file(*((JOBS, area, 2000, 1) for area in there), names={A: "Knox"}))
    assert files.choose([JOBS], asked, by_county=by_county) == chosen
    assert ("Left out, as totals" in said(files)) == by_county
    assert ("which holds 47001" in said(files)) == ("United States" in asked)


def test_doubtful_choices_of_areas():
    place = "1600000US4700100"
    files = joined(file(*((JOBS, area, 2000, 1) for area in (A, B, place, "USK")), names={A: "Knox", B: "Knox"}))
    files.choose([JOBS], [A, "USK"], by_county=False)
    assert said(files) == ""
    files.choose([JOBS], [A, place], by_county=False)
    assert "areas of different kinds" in said(files)
    with pytest.raises(InputError, match="--area Knox may be any of 47001"):
        files.choose([JOBS], ["Knox"], by_county=False)
    with pytest.raises(InputError, match=r"they have 47001 \(Knox\), 47003 \(Knox\)$"):
        files.choose([JOBS], ["47"], by_county=False)
    with pytest.raises(InputError, match="f: gives the jobs by place of work of 47001 in 2000 twice"):
        joined(file((JOBS, A, 2000, 1), (JOBS, A, 2000, 2))).total(JOBS, A, 2000)


@pytest.mark.parametrize(
    ("state", "words"), [(28, "add up to Tennessee's"), (32, "add up to Tennessee's"), (33, "have 30 of")]
)
def test_each_county_may_be_rounded_by_one(state, words):
    entries = [(PEOPLE, A, 2000, 10), (PEOPLE, B, 2000, 20), (PEOPLE, "39001", 2000, 5)]
    files = joined(file(*entries, (PEOPLE, "47000", 2000, state)))
    files.check_states([A, B, "39001"], 2000)
    assert words in said(files)
    apart = joined(file(*entries[1:], (PEOPLE, "47000", 2000, 1)), file(entries[0]))
    apart.check_states([A, B], 2000)
    assert said(apart) == ""


@pytest.mark.parametrize(
    ("asked", "jobs", "most", "years", "note"),
    [
        ([], [], 9, [1985, 1995], "the years 1985, 1995 are taken"),
        ([], [1980, 1990, 1995], 9, [1970, 1980, 1990], "are taken"),
        ([], [1980, 1990], 2, [1980, 1990], "are taken"),
        ([1990], [], 9, [1980, 1990], "so 1980 is taken too"),
        ([1970], [], 9, [1970], ""),
        ([1980, 1990], [], 9, [1980, 1990], ""),
    ],
)
def test_which_years_are_taken(asked, jobs, most, years, note):
    people = [(PEOPLE, A, year, 1) for year in (1970, 1980, 1985, 1990, 1995)] + [(PEOPLE, B, 1990, 1)]
    files = joined(file(*people, *((JOBS, A, year, 1) for year in jobs)))
    assert counties.choose_years(files, [A, B], asked, [PEOPLE], most) == years
    assert note in said(files)
    assert bool(note) == bool(said(files))


def test_counties_that_lack_a_year_or_a_code():
    files = joined(file((PEOPLE, A, 1990, 1), (PEOPLE, B, 2000, 1)))
    with pytest.raises(InputError, match="no file has the population in 2000 of 47001"):
        counties.with_people(files, [A, B], [1990, 2000], [])
    assert counties.numbers_of(files, [A, B]) == {A: 47001, B: 47003}
    for other in ("Elm", "3100000US47001", "9" * 16):
        assert counties.numbers_of(files, [A, other]) == {A: 1, other: 2}
    assert "numbered from 1" in said(files)


def test_jobs_are_scaled_by_the_nearest_year_that_has_residents_too():
    jobs = [
        (JOBS, A, year, count)
        for year, count in ((1980, 200), (1990, 100), (2000, 400), (2001, 100), (2005, 0), (2006, 7))
    ]
    files = joined(file(*jobs, *((EMPLOYED, A, year, 50) for year in (1980, 2000, 2005))))
    assert [employment.employed(files, A, year) for year in (1990, 2001, 2006)] == [25, 12, 7]
    assert [employment.is_by_residence(files, A, [2000, year]) for year in (1990, 1991)] == [True, False]
    assert employment.labour_force(files, A, 2000) == round(50 / 0.93)
    assert "The labour force in 2000 is estimated" in said(files)


def table_of(sex=ALL, race=ALL, year=None, steps=16):
    return LifeTable(sex, race, year, [1000.0] * steps, [1000.0 * (steps - step) for step in range(steps)])


def chosen_table(*tables, year=2000, last=2000):
    files, account = joined(file(tables=tables)), ImportAccount(years=[1900, last])
    return life_table(files, account, "male", "white", year, 75), said(files), list(*account.life_tables.values())


def test_which_life_table_is_taken():
    tables = [table_of("male", "white"), table_of("male"), table_of(race="white"), table_of()]
    for first, whom in enumerate(("white males", "males", "whites", "everyone")):
        table, warning, gave = chosen_table(*reversed(tables[first:]))
        assert table == tables[first]
        assert bool(warning) == (first > 1)
        assert gave == [f"survival of {whom}"]
    assert chosen_table(table_of(year=2010), table_of(year=2005))[0].year == 2005
    stale = [bool(chosen_table(table_of("male", year=year))[1]) for year in (1984, 1985, 2015, 2016)]
    assert stale == [True, False, False, True]
    assert chosen_table(table_of("male", year=1900), last=2010)[1:] == ("", ["survival of males, 1900"])
    for table, cause in (
        (table_of(steps=15), "must reach age 75"),
        (table_of("male", "nonwhite"), "is for white males"),
        (table_of("female"), "is for males"),
    ):
        with pytest.raises(InputError, match=cause):
            chosen_table(table)


def test_people_that_cannot_be_regrouped_or_are_doubtful():
    for cells, cause in (
        ({(ALL, ALL): {"5+": 1}}, "only totals"),
        (by_sex({ALL: 1}), "only totals"),
        (by_sex({"0-4": 1, "5+": 1}), "those aged 0-4 are younger"),
    ):
        with pytest.raises(InputError, match=f"^f: for 47001 in 2000, .*{cause}"):
            regrouping.people(joined(file((PEOPLE, A, 2000, cells))), A, 2000, [5])
    files = joined(file((PEOPLE, A, 2000, by_sex({"0-4": 0, "5-9": 3}, "white"))))
    assert regrouping.people(files, A, 2000, [5])["white"].tolist() == [[3], [3]]
    assert "nobody over 9" in said(files)
    assert "the only race is white" in said(files)


@pytest.mark.parametrize(
    ("by_five", "younger"), [([0, 0, 0, 30, 10, 9], 45), ([0, 0, 0, 30, 10], 25), ([9, 9, 9, 0, 0, 9], 25), (None, 25)]
)
def test_workers_of_18_to_21_are_shared_as_the_people_are(by_five, younger):
    workers = 60 if younger == 45 else 50
    files = joined(file((BY_AGE, A, 2000, by_sex({"18-21": workers, "22+": 7}))))
    people = None if by_five is None else np.array([by_five] * 2)
    assert regrouping.workers(files, A, 2000, [15, 20], people)[1].tolist() == [younger, workers - younger + 7]
    assert "aged 18-21 is shared" in said(files)


def test_workers_that_cannot_be_regrouped():
    for cells, cause in (
        ({(ALL, ALL): {"16+": 1}}, "not by sex and age"),
        (by_sex({ALL: 1}), "not by sex and age"),
        (by_sex({"16-20": 1, "19-24": 1, "25+": 1}), "'19-24' overlaps"),
    ):
        with pytest.raises(InputError, match=cause):
            regrouping.workers(joined(file((BY_AGE, A, 2000, cells))), A, 2000, [15, 20], None)


def test_a_region_has_only_what_all_its_areas_have():
    files = joined(file((PEOPLE, A, 2000, 1), (PEOPLE, B, 2000, 1), (EMPLOYED, A, 2000, 1), (WORKERS, A, 2000, 1)))
    region = choose_region(files, Hints(Log(), [A, B]), ImportAccount())
    assert region == Region(files, [A, B], 2000)
    assert region.name == f"{A}, {B}"
    assert region.employed() is None
    assert region.labour_force() is None
    assert said(files) == "The 2 areas are added up into one."
    with pytest.raises(InputError, match="--year 1999: the files have"):
        choose_region(files, Hints(Log(), [A], [1999]), ImportAccount())


def made(maker, *entries, tables=(), basis=Basis.OWN, **hints):
    """A program's tables by name, the account, and all that was said."""
    files, account = joined(file(*entries, tables=tables, basis=basis)), ImportAccount()
    contents = maker(files, Hints(files.log, **hints), account)
    return {table.name: list(rows) for table, rows in contents.items()}, account, said(files)


def test_scimps_next_command_and_its_rates():
    tables, account, notes = made(alaska.for_scimp, (PEOPLE, A, 2000, census()), (EMPLOYED, A, 2000, 5))
    assert account.command.endswith("--summary --params cards:scimp/one_race.nml")
    assert "survival (SR), participation (LFPR)" in account.defaults[1]
    assert "everyone is entered as non-Native" in notes
    assert "To calibrate" in notes
    assert account.namelist == ""
    assert tables[scimp_tables.STARTING.name] == []
    people, workers = (
        census(100, "white") | census(200, "native"),
        by_sex({"15-19": 100, "20-24": 301, "25-64": 0, "65+": 0}),
    )
    _, account, notes = made(alaska.for_scimp, (PEOPLE, A, 2000, people), (BY_AGE, A, 2000, workers))
    assert account.command.endswith("--summary --params {namelist}")
    assert "  0.0, 0.0, 0.0, 0.333333, 1.0, 0.0," in account.namelist
    assert "those rates are held to 1" in notes
    assert "Natives are American Indians" in notes
    assert (
        "Kenai's too are fertility, unemployment, survival, participation"
        in made(alaska.for_task9aa, (PEOPLE, A, 2000, people))[1].defaults[-1]
    )


def test_battelles_participation_and_jobs_without_employment(monkeypatch):
    """Of each sex there are 360 under 18, and 140, 100, 300, 400 and 500 in the five groups of adults."""
    entries = {}
    add = northwest.Entries.add

    def note(self, entry, place):
        entries[entry.name, entry.key] = entry
        add(self, entry, place)

    monkeypatch.setattr(northwest.Entries, "add", note)
    workers = by_sex({"16-17": 9, "18-24": 70, "25-29": 200, "30-44": 75, "45-64": 40, "65+": 0})
    _, account, _ = made(northwest.for_the_model, (PEOPLE, A, 2000, census()), (BY_AGE, A, 2000, workers))
    (old_enough,), (unemployed,) = entries["DCLFD", 0].values, entries["SRUNE", 0].values
    assert entries["DLMLP", 0].values == entries["DLFLP", 2020].values == [0.5, 1, 0.25, 0.1, 0]
    assert entries["DCLFPR", 0].values == pytest.approx([18 / (720 * old_enough)], abs=1e-6)
    assert entries["END", 0].values == [2020]
    assert entries["JOBS", 2020].values == [round(2 * (9 + 70 + 100 + 75 + 40) * (1 - unemployed))]
    assert [text[:11] for text in account.defaults] == ["Death rates", "Jobs are as", "Households "]
    _, account, _ = made(
        northwest.for_the_model, (PEOPLE, A, 2000, census()), *((JOBS, A, y, y) for y in (2000, 2001, 2020, 2021))
    )
    assert [entries["JOBS", year].values for year in (2000, 2001, 2020)] == [[2000], [2001], [2020]]
    assert ("JOBS", 2021) not in entries
    assert [text[:11] for text in account.defaults] == ["Death rates", "Participati", "Households "]
    with pytest.raises(InputError, match="has nobody in one of the model's age groups"):
        made(northwest.for_the_model, (PEOPLE, A, 2000, by_sex(dict.fromkeys(FIVE_YEAR_LABELS, 0) | {"0-4": 1})))


def censuses(*years, race=ALL):
    return [(PEOPLE, A, year, census(race=race)) for year in years]


def test_what_the_jobs_tables_say_of_their_figures():
    jobs = [(EMPLOYED, A, year, 900) for year in (1990, 2000)]
    workers = (WORKERS, A, 2000, {(ALL, "male"): {"16-19": 1, "20+": 2}, (ALL, "female"): {"16+": 4}})
    tables, account, notes = made(
        tennessee.for_the_job, *censuses(1980, 1990, 2000), *jobs, workers, basis=Basis.SURVEY
    )
    assert tables["labour_force_totals"] == [
        [47001, 1990, ALL, 968],
        [47001, 2000, "male", 3],
        [47001, 2000, "female", 4],
    ]
    assert [text[:13] for text in account.defaults] == [
        "Farm jobs are",
        "Participation",
        "The change in",
        "Employment is",
        "Survival is t",
    ]
    assert account.missing == []
    assert "Employment in 1980 is not there" in notes
    assert notes.count("is in part a survey estimate, whose") == 2
    assert "white" not in notes
    _, account, _ = made(tennessee.for_the_job, *censuses(2000), *jobs, years=[2000])
    assert [text[:22] for text in account.missing] == ["The population in 1990"]
    for race, noted in (("nonwhite", False), ("black", True)):
        people = [(PEOPLE, A, year, census(1, "white") | census(2, race)) for year in (1990, 2000)]
        assert ("Nonwhite is everyone" in made(tennessee.for_the_job, *people)[2]) == noted


def test_the_first_projections_tables_have_its_employment():
    jobs = [(measure, A, year, count) for year in (1990, 2000) for measure, count in ((JOBS, 930), (FARMS, 30))]
    tables, account, notes = made(tennessee.for_the_first_projection, *censuses(1980, 1990, 2000), *jobs)
    assert tables["employment"] == [[47001, year, 930] for year in (1990, 2000, 2010, 2020)]
    assert tables["labour_force_totals"] == [[47001, 2000, ALL, 1000]]
    assert "farm_employment" not in tables
    assert account.years == [1990, 2000]
    assert "is projected, by tn-employment" in notes
    assert "employment" not in made(tennessee.for_the_first_projection, *censuses(1990, 2000))[0]


@pytest.mark.parametrize(
    ("maker", "entries", "years", "cause"),
    [
        (tennessee.for_employment, censuses(2000), [], "no file has employment"),
        (tennessee.for_employment, [(JOBS, A, 2000, 1)], [1, 2, 3], "this program reads two years"),
        (tennessee.for_the_first_projection, [], [1, 2, 3], "this program reads two years"),
        (tennessee.for_the_job, [], [], "no file has the population"),
        (tennessee.for_employment, [(JOBS, A, 1990, 1), (EMPLOYED, A, 2000, 1)], [], "no year with both"),
    ],
)
def test_figures_that_make_no_tennessee_tables(maker, entries, years, cause):
    with pytest.raises(InputError, match=cause):
        made(maker, *entries, years=years)


def test_the_account():
    downloads = [
        file((JOBS, A, 2000, 1)),
        file((JOBS, B, 1990, 1), name="g"),
        file(name="h"),
        file(tables=[table_of()]),
    ]
    files = joined(*downloads)
    files.total(JOBS, A, 2000)
    assert sources_of(files, ImportAccount()) == [
        "f (layout): jobs by place of work of 1 area in 2000 (as given). It has no totals to check."
    ]
    assert [text.rpartition(", ")[2] for text in files.log.texts("warning")] == [
        "which has the jobs by place of work of 47003 in 1990",
        "which has no figures",
        "which is a life table",
    ]
    for names, where in (("abc", "a, b, c"), ("abcd", "4 areas")):
        text = str(Imported("p", Path(), (), tuple(names), (2000,), (), (), (), (), ("a warning",), "next"))
        assert text.splitlines()[::2] == [f"Tables for p: {where}, 2000.", "", "  next"]


@pytest.mark.parametrize(
    ("paths", "out", "vintage", "cause"),
    [
        ([], "d", None, "name at least one file"),
        (["-"], "d", None, "'-' will not do"),
        (["f"], "-", None, "'-' will not do"),
        (["."], "d", None, "is a folder"),
        (["f", "./f"], "d", None, "is named twice"),
        (["f"], "d", "1900", "are not known"),
    ],
)
def test_a_request_that_is_refused(paths, out, vintage, cause):
    with pytest.raises(InputError, match=cause):
        run_import("scimp", paths, out, Hints(Log(), vintage=vintage), force=False)


@pytest.mark.parametrize(("years", "measured"), [([1990, 2000], True), ([2000], False), ([1990], False)])
def test_participation_is_measured_only_between_two_labour_forces_by_age(years, measured):
    workers = [(BY_AGE, A, year, by_sex({"16-64": 49, "65+": 1})) for year in years]
    _, account, _ = made(tennessee.for_the_job, *censuses(1990, 2000), *workers)
    assert account.command.endswith("--participation measured") == measured
