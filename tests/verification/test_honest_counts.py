"""A count stands under what it tests, a cell counts once, and the reports' contents are all accounted for."""

import functools
import itertools

import pytest

import legacy_port
from legacy_port.explanation.numbers import value_of
from legacy_port.explanation.rewriting import recording
from legacy_port.machines.ibm1620_numbers import Number
from legacy_port.programs import REGISTRY
from legacy_port.programs.core.context import Context
from legacy_port.verification.contents import contents
from legacy_port.verification.subjects import subject_names

SPOILT_RATES = {
    "scimp": {"SR": 0.5},
    "task9aa": {"SR": 0.5},
    "lbl-migration": {"INRATE": 0.3, "PATTERN": 0.2, "RRF": 0},
    "pnw-demographic": {"DLHMBM": 0},
    "tn-population-1970": {"RM1": 0.45, "RM3": 0.45},
}


@functools.cache
def as_it_is(name):
    return legacy_port.verify(name).sections[0]


def assert_every_count_falls(name, spoilt):
    before = {kind: counts.exact for kind, counts in as_it_is(name).evidence.items()}
    after = {kind: counts.exact for kind, counts in spoilt.sections[0].evidence.items()}
    assert any(before.values())
    assert [kind for kind, exact in before.items() if exact and after[kind] >= exact] == []


@pytest.mark.parametrize("name", SPOILT_RATES)
def test_spoiling_the_main_rates_lowers_every_count(name):
    assert_every_count_falls(name, legacy_port.verify(name, set=SPOILT_RATES[name]))


class Spoiler:
    """In place of a recorder: each statement of a kernel gives up to 4% too much, unevenly, so that shares move."""

    def __init__(self):
        self.factors = itertools.cycle([1.01, 1.04, 1.0, 1.02, 1.03])

    def step(self, statement, value, operands, case):
        if isinstance(value, float | Number) and statement.citation:
            return value * next(self.factors)
        return value_of(value)

    answer = step


@pytest.mark.parametrize("name", [name for name in REGISTRY if name.startswith("tn-")])
def test_spoiling_a_tennessee_kernel_lowers_every_count(name, monkeypatch):
    as_it_is(name)
    spoilt = lambda _, function: functools.partial(recording(function), _recorder=Spoiler(), _case=None)  # noqa: E731
    monkeypatch.setattr(Context, "kernel", spoilt)
    assert_every_count_falls(name, legacy_port.verify(name))


def test_battelles_forecast_arithmetic_is_not_counted_under_its_model():
    model, forecasts = legacy_port.verify("pnw-demographic").sections
    assert (model.evidence["printed"].cells, model.evidence["printed"].exact) == (4, 0)
    assert forecasts.name == "pnw-forecasts"
    assert forecasts.evidence["printed"].exact > 0


@pytest.mark.parametrize("name", subject_names())
def test_counts_add_up_and_no_cause_is_an_excuse(name):
    for table in as_it_is(name).tables:
        counts = table.counts
        assert counts.exact + counts.fitted + counts.explained + counts.unexplained == counts.cells
        for cell in table.cells:
            if cell.status == "explained":
                assert cell.note, (table.name, cell.name)
                assert not any(word in cell.cause for word in ("unknown", "reconstruction")), cell.cause
                assert "probabl" not in cell.note or cell.cause.startswith("probable "), (table.name, cell.note)


LISTED_UNDER = {"scimp": "scimp", "task9aa": "task9aa", "lbl": "lbl-migration", "pnw": "pnw-demographic"}
LISTED_UNDER["tn"] = "tn-worksheets"


@pytest.mark.parametrize("report", LISTED_UNDER)
def test_the_contents_call_checked_just_what_is_checked(report):
    items = contents(LISTED_UNDER[report])
    assert {item.status for item in items} <= {"checked", "input", "not computable"}
    assert all(item.reason for item in items)
    sections = [as_it_is(name) for name in subject_names() if name.startswith(report)]
    printed = {table.name for section in sections for table in section.tables if table.evidence == "printed"}
    checked = [item.item for item in items if item.status == "checked"]

    def covers(item, table):
        return table == item or table.startswith((f"{item},", f"{item} "))

    assert [item for item in checked if not any(covers(item, table) for table in printed)] == []
    assert [table for table in printed if not any(covers(item, table) for item in checked)] == []
