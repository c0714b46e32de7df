"""TASK9AA beside its report."""

import csv

import pytest

import legacy_port
from legacy_port.machines.honeywell import round_half_away
from legacy_port.programs import get_program
from legacy_port.resources import CARDS, GOLDEN

PROGRAM = get_program("task9aa")


def run(*settings, **how):
    return legacy_port.run("task9aa", set=settings, **how)


def golden(name):
    with (GOLDEN / "task9aa" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_printed_counts():
    counts = legacy_port.verify("task9aa").sections[0].evidence["printed"]
    assert (counts.cells, counts.exact, counts.fitted, counts.unexplained, counts.failed) == (601, 544, 10, 3, 0)


@pytest.mark.parametrize("nudge", ["CNMLTI=.48", "POP(1,2,1)=314", "UR(12,1,1)=.226", "GRAVO=.82"])
def test_a_nudge_fails_verification(nudge, cli):
    assert cli("verify", "task9aa", "--set", nudge).status == 1


def test_table_10_is_each_race_rounded_and_then_added():
    result = run()
    cohorts = [row for row in golden("table10.csv") if row["age"] != "total"]
    for row in cohorts:
        races = result["TPOP"].sel(year=2, age=int(row["age"]), sex=row["sex"])
        percent = sum(round_half_away(100 * people / result["TTPOP"][1], 1) for people in races)
        assert float(percent) == float(row["expected"].replace("_", "."))
    assert len(cohorts) == 28


def test_scenarios_are_table_12():
    with (CARDS / PROGRAM.scenarios["table12"]).open() as file:
        rows = {row.pop("scenario")[0]: row for row in csv.DictReader(file)}
    runs = {
        column: legacy_port.run("task9aa", set={k: float(v) for k, v in row.items() if v and k != "note"})
        for column, row in rows.items()
    }
    assert list(runs) == list("abcdef")
    for column in "bcdef":
        assert runs[column].printout == run(params=GOLDEN / f"task9aa/table12_{column}.nml").printout


def test_prose_counts():
    counts = legacy_port.verify("task9aa").sections[0].evidence["prose"]
    assert (counts.cells, counts.exact, counts.fitted, counts.unexplained, counts.failed) == (25, 16, 1, 4, 0)
