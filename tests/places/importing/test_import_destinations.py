"""Where an import writes, in a folder or a workbook, and the command that it then gives."""

import shlex
from pathlib import Path

import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.tables import Workbook
from legacy_port.places.importing.run import run_import
from legacy_port.places.published.figures import FIVE_YEAR_LABELS, Hints
from legacy_port.programs.scimp import tables as scimp_tables

FILES = {
    "people.csv": "fips,year,age,male,female\n" + "".join(f"47001,2000,{age},100,200\n" for age in FIVE_YEAR_LABELS),
    "labor.csv": "fips,year,age,male,female\n47001,2000,15-64,500,500\n47001,2000,65+,50,50\n",
    "employed.csv": "fips,year,employed\n47001,2000,900\n",
    "totals.csv": "fips,year,workers\n47001,2000,950\n",
    "jobs.csv": "fips,year,jobs\n47001,1990,800\n47001,2000,900\n",
}


@pytest.fixture(autouse=True)
def downloads(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)


def imported(program, files, out, force=False, **hints):
    return run_import(program, [f"{name}.csv" for name in files.split()], out, Hints(Log(), **hints), force=force)


@pytest.mark.parametrize(
    ("files", "out", "namelist", "options"),
    [
        ("people labor employed", "my town.xlsx", "my town.nml", ["--params", "my town.nml"]),
        ("people labor employed", "town.XLSX", "town.nml", ["--params", "town.nml"]),
        ("people labor employed", "my town", "my town/rates.nml", []),
        ("people totals employed", "town.xlsx", None, []),
        ("people totals employed", "town", None, []),
    ],
)
def test_calibration_is_told_of_rates_only_where_they_lie_beside_a_workbook(files, out, namelist, options):
    account = imported("scimp", files, out)
    calibrate, run = map(shlex.split, account.command.split(" && "))
    assert calibrate == ["legacy-port", "calibrate", "scimp", out, *options, "--out", "calibrated.nml"]
    assert run[:6] == ["legacy-port", "run", "scimp", out, "--params", "calibrated.nml"]
    assert list(Path().rglob("*.nml")) == ([Path(namelist)] if namelist else [])
    assert set(account.files) == {path for path in Path().rglob("*") if path.is_file() and str(path) not in FILES}


@pytest.mark.parametrize(("out", "namelist"), [("my town.xlsx", "my town.nml"), ("my town", "my town/rates.nml")])
def test_a_run_without_calibration_is_given_the_rates(out, namelist):
    words = shlex.split(imported("scimp", "people labor", out).command)
    assert words[3] == out
    assert words[-2:] == ["--params", namelist]
    assert words.count(namelist) == 1
    # 500 workers among the 1,000 men and the 2,000 women of 15-64; 50 among the 500 and the 1,000 who are older.
    lines = Path(namelist).read_text().splitlines()
    assert lines[4] == "  " + "0.0, " * 3 + "0.5, " * 10 + "0.1,  ! non-native males"
    assert lines[7] == "  " + "0.0, " * 3 + "0.25, " * 10 + "0.05,  ! native females"
    assert lines[8:] == ["/"]


def test_a_workbook_holds_the_figures_and_the_account_says_whose_they_are():
    account = imported("scimp", "people totals employed", "town.xlsx")
    (area,) = Workbook("town.xlsx", Log()).rows(scimp_tables.AREA)
    assert list(area.cells.values())[:3] == [2000, 900, 950]
    assert (account.program, account.path) == ("scimp", Path("town.xlsx"))
    assert (account.areas, account.years) == (("47001",), (2000,))
    assert [source.split()[0] for source in account.sources] == ["people.csv", "totals.csv", "employed.csv"]
    assert account.missing == account.warnings == ()
    assert [note[:12] for note in account.notes] == ["The files do"]


@pytest.mark.parametrize("there", ["town.xlsx", "town.nml"])
def test_neither_a_workbook_nor_its_rates_are_replaced_without_force(there):
    Path(there).write_bytes(b"my edits")
    with pytest.raises(InputError, match=f"^{there}: is there already.*--force replaces it"):
        imported("scimp", "people labor", "town.xlsx")
    assert [path.read_bytes() for path in Path().glob("town.*")] == [b"my edits"]
    imported("scimp", "people labor", "town.xlsx", force=True)
    assert Path(there).read_bytes() != b"my edits"


def test_force_does_not_replace_an_input():
    Path("employment.csv").write_text(FILES["jobs.csv"])
    with pytest.raises(InputError, match=r"employment\.csv.*input"):
        imported("tn-employment", "employment", ".", force=True)
    assert Path("employment.csv").read_text() == FILES["jobs.csv"]


def test_other_tables_in_the_folder_are_named_but_not_the_inputs_or_an_earlier_copy():
    Path("town").mkdir()
    for name in ("a.CSV", "b.tsv", "c.xlsx", "d.nml", "e.txt", "counties.csv"):
        Path("town", name).touch()
    Path("town/jobs.csv").write_text(FILES["jobs.csv"])
    account = imported("tn-employment", "town/jobs", "town", force=True)
    assert account.warnings[-1].startswith("town also holds a.CSV, b.tsv, c.xlsx, d.nml, which this import did not")
    assert "town also holds" in Path("town/README.txt").read_text()
    assert "town also holds" not in str(account)


def test_years_may_be_asked_for_in_any_order_and_twice():
    assert imported("tn-employment", "jobs", "town", years=[2000, 1990, 2000]).years == (1990, 2000)


@pytest.mark.parametrize(
    ("program", "cause"),
    [
        ("tn-population-1980", "nothing can be imported for tn-population-1980: it reads what an earlier program"),
        ("lbl-migration", "nothing can be imported for lbl-migration: it needs births"),
        ("tn-industry-projection", "for tn-industry-projection: it needs employed residents by sex and industry"),
        ("scmip", "there is no program called 'scmip'.*scimp"),
    ],
)
def test_why_a_program_has_no_import(program, cause):
    with pytest.raises(InputError, match=cause):
        imported(program, "people", "town")
