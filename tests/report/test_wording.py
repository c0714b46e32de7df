"""How figures, verdicts and the effects of faults are put into words."""

import math

import pytest

from legacy_port.programs.core.context import Fault
from legacy_port.report import words
from legacy_port.verification.effects import ALL, Effect
from legacy_port.verification.findings import FITTED, Cell, Counts, Report


def cell(status="exact", **more):
    return Cell("POP", {}, "1", "1", status, **more)


def effect(name, people, changed=1, printout_changes=False, unfinished=False):
    fault = ALL if name == "all" else Fault(name, "", "")
    return Effect(fault, {"people": people}, changed, printout_changes, unfinished)


@pytest.mark.parametrize(
    ("value", "shown"),
    [(1234.4, "1,234"), (-1234.4, "-1,234"), (100.4, "100"), (99.44, "99.4"), (7.0, "7"), (math.inf, "no result")],
)
def test_a_figure_is_whole_from_100_up(value, shown):
    assert words.figure(value) == shown


@pytest.mark.parametrize(("gap", "shown"), [(None, ""), (99.94, "+99.9"), (100, "+100.0"), (-1234.56, "-1,234.6")])
def test_a_difference_has_its_sign(gap, shown):
    assert words.difference(cell(difference=gap)) == shown


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [
        (cell(), "yes"),
        (cell(cause=FITTED), "yes, but fitted"),
        (cell("explained", cause="scan", note="a 3 for an 8"), "no (scan). A 3 for an 8"),
        (cell("failed"), "FAILED"),
    ],
)
def test_whether_a_statement_holds(statement, verdict):
    assert words.verdict(statement) == verdict


def test_a_breakdown_counts_causes_and_failures():
    cells = [cell(), cell("explained", cause="scan"), cell("explained", cause="scan"), cell("failed")]
    assert words.breakdown(Counts.of(cells)) == "scan (2); 1 FAILED"
    assert words.breakdown(Counts.of(cells[:3])) == "scan (2)"


def test_neither_side_of_a_comparison_is_called_expected():
    assert words.side_names(Report([], sides=("one", "other"))) == ("A", "B")
    assert words.side_names(Report([])) == ("expected", "computed")


def test_faults_stand_by_the_size_of_their_effect_with_all_last():
    effects = [
        effect("all", 5000),
        effect("lost", math.nan, unfinished=True),
        effect("rise", 1020, changed=1200),
        effect("fall", 700, printout_changes=True),
        effect("slight", 999.5),
    ]
    assert [(fault.name, row) for fault, row in words.fault_rows({"people": 1000}, effects)] == [
        ("as it ran", ["1,000", ""]),
        ("fall", ["-300", "1"]),
        ("rise", ["+20", "1,200"]),
        ("slight", ["-0.5", "1"]),
        ("lost", ["no result", "does not finish"]),
        ("all", ["+4,000", "1"]),
    ]


@pytest.mark.parametrize(("printout_changes", "count"), [(True, "printout only"), (False, "0")])
def test_a_fault_that_changes_no_value(printout_changes, count):
    _, (_, row) = words.fault_rows({"people": 1000}, [effect("layout", 1000 + 1e-10, 0, printout_changes)])
    assert row == ["0", count]
