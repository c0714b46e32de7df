"""Tables whose ages are in rows where the program has columns, and other shapes that censuses give."""

import csv
from pathlib import Path

import pytest

import legacy_port

LOUDON = "tn-population-1970"


def rewrite(path, change):
    rows = list(csv.reader(Path(path).read_text().splitlines()))
    with Path(path).open("w", newline="") as file:
        csv.writer(file).writerows(change(rows))


def lengthen(path, heading):
    def change(rows):
        keys = sum(not name.startswith("age_") for name in rows[0])
        yield [*rows[0][:keys], "Age group", heading]
        for row in rows[1:]:
            for age, figure in zip(rows[0][keys:], row[keys:], strict=True):
                yield [*row[:keys], age.removeprefix("age_"), figure]

    rewrite(path, change)


@pytest.fixture
def loudon(cli):
    cli("deck", "export", LOUDON, "--out", "t")
    return legacy_port.run(LOUDON, "t")


def test_people_workers_and_rates_may_all_be_long(loudon):
    lengthen("t/population.csv", "Population")
    lengthen("t/labour_force.csv", "workers")
    lengthen("t/survival.csv", "value")
    long = legacy_port.run(LOUDON, "t")
    assert long == loudon
    assert long.warnings == loudon.warnings


def test_berkeleys_closed_groups_may_be_long(cli):
    cli("deck", "export", "lbl-migration", "--out", "t")
    wide = cli("run", "lbl-migration", "t", "--csv", "-").out
    lengthen("t/students.csv", "students")
    lengthen("t/survived.csv", "count")
    assert cli("run", "lbl-migration", "t", "--csv", "-").out == wide


def test_narrower_rows_are_added_up(loudon):
    lengthen("t/population.csv", "population")
    text = Path("t/population.csv").read_text()
    Path("t/population.csv").write_text(text.replace("male,0,1425", "male,<1,425\n53,1950,white,male,1-4,1000"))
    assert legacy_port.run(LOUDON, "t") == loudon


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("53,1950,white,male,5,1273\n", "", "(53, 1950, white, male): the row for age 5 is missing"),
        ("male,10,1223", "male,10,", "row 4 (column population): the cell is empty"),
        ("male,10,1223", "male,10-19,1223", "straddles"),
        ("male,10,1223", "male,5,1223", "repeats row 3"),
        ("group,population", "group,figure", "just one column of figures, headed population or value"),
    ],
)
def test_a_long_table_that_does_not_fit_is_refused_at_its_own_row(cli, loudon, old, new, said):
    lengthen("t/population.csv", "population")
    Path("t/population.csv").write_text(Path("t/population.csv").read_text().replace(old, new, 1))
    ran = cli("run", LOUDON, "t")
    assert ran.status == 2
    assert said in ran.err


def test_a_labour_force_from_16_is_told_the_way_in_and_the_import_takes_it(cli, loudon):
    today = ["16-19", "20-24", "25-34", "35-44", "45-64", "65+"]
    rewrite("t/labour_force.csv", lambda rows: [[*rows[0][:3], *today], *rows[1:]])
    assert "add a column '14-15' with no workers. 'deck import tennessee'" in cli("run", LOUDON, "t").err

    files = ["t/population.csv", "t/labour_force.csv", "t/employment.csv"]
    assert cli("deck", "import", "tennessee", *files, "--out", "made").status == 0
    men = Path("made/labour_force.csv").read_text().splitlines()[1].split(",")
    assert list(map(float, men[3:5])) == [155 / 2, 155 / 2 + 734]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda rows: [*rows, ["Note: figures in thousands"]], "row 10: the note says 'thousands'"),
        (lambda rows: [[*rows[0], "Unit"], *([*row, "Thousands"] for row in rows[1:])], "column Unit says 'Thousands'"),
    ],
)
def test_a_note_or_a_column_that_says_thousands(cli, loudon, change, said):
    rewrite("t/population.csv", change)
    assert said in cli("run", LOUDON, "t").err


def test_the_american_spelling_of_a_tables_name(loudon):
    Path("t/labour_force.csv").rename("t/Labor Force.csv")
    assert legacy_port.run(LOUDON, "t") == loudon
