"""``run --summary``, and the parts that programs make theirs from."""

import math

import pytest

import legacy_port
from legacy_port.programs import REGISTRY
from legacy_port.programs.core.summary import Figures, amount, change, lay_out, milestones


@pytest.mark.parametrize("program", REGISTRY)
def test_every_summary_is_a_screenful_and_has_a_python_twin(cli, program):
    ran = cli("run", program, "--summary")
    assert ran.status == 0
    assert ran.out == legacy_port.run(program).summary()
    assert 4 <= len(ran.out.splitlines()) <= 40
    assert max(map(len, ran.out.splitlines())) <= 80


def test_a_summary_says_what_makes_its_figures_doubtful(cli):
    ran = cli("run", "scimp", "--summary", "--set", "U0=1", "--set", "P1=2", "--fix", "cohort-total")
    text = " ".join(ran.out.split())
    assert ran.status == 3
    for words in ("did not finish: division by zero", "fixes: cohort-total", "warning", "inferred, estimated"):
        assert words in text


def test_a_summary_and_a_table_cannot_share_standard_output(cli):
    assert cli("run", "scimp", "--summary", "--csv", "-").status == 2


def test_amounts_and_changes():
    values = [12345.6, 99.94, 100.4, 7.0, -0.012345, -1e-13, 2e15, math.nan]
    assert list(map(amount, values)) == ["12,346", "99.9", "100", "7", "-0.0123", "0", "2e+15", "no result"]
    pairs = [(200, 250), (250, 200), (5, 5), (0, 30), (-10, -30), (1, math.inf)]
    assert [change(*pair) for pair in pairs] == ["up 25.0%", "down 20.0%", "unchanged", "up 30", "down 20", "no result"]


def test_milestones():
    assert [milestones(count) for count in (1, 3, 21, 23)] == [
        [0],
        [0, 1, 2],
        [0, 5, 10, 15, 20],
        [0, 5, 10, 15, 20, 22],
    ]
    assert max(len(milestones(count)) for count in range(1, 1001)) == 7


def test_a_table_is_set_in_columns():
    table = Figures(["year", "people"], [["1980", 6961.2], ["85", 12.0]])
    assert lay_out(["Nome.", table]) == "Nome.\n\n  year  people\n  1980   6,961\n  85        12\n"


def test_the_hand_methods_summary_has_the_reports_answer():
    lines = [line.split() for line in legacy_port.worksheets().summary().splitlines()]
    assert ["3", "0.5", "25,573"] in [line[:3] for line in lines]
    assert ["Trial", "3", "is", "the", "answer."] in lines
