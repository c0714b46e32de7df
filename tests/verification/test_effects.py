"""What each fault does, which table is verified, and the command behind a figure."""

from types import SimpleNamespace

import pytest

import legacy_port
from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.core.runner import Request, run_program
from legacy_port.verification import subjects
from legacy_port.verification.commands import Commands
from legacy_port.verification.effects import fault_effects
from legacy_port.verification.hindsight import hindsight
from legacy_port.verification.manifest import Case, Manifest
from legacy_port.verification.runs import Runs
from tests.explanation.toy import TOY, Toy, request


def test_each_fault_changes_its_own_figure_and_all_is_listed_only_for_several(monkeypatch):
    monkeypatch.setattr(Toy, "headline", lambda self, result: {"fault": result["FAULT"][0]})
    _, effects = fault_effects(TOY, request(), Log())
    found = [
        (one.fault.name, one.headline["fault"], one.changed, one.printout_changes, one.unfinished) for one in effects
    ]
    assert found == [
        (name, figure, changed, False, False)
        for name, figure, changed in (("doubled", 100, 1), ("floor", 130, 1), ("idle", 130, 0), ("all", 100, 2))
    ]
    for count, listed in ((1, 1), (2, 3)):
        monkeypatch.setattr(TOY, "faults", Toy.faults[:count])
        assert len(fault_effects(TOY, request(), Log())[1]) == listed


def test_one_table_needs_only_its_own_part_of_each_manifest(monkeypatch):
    monkeypatch.setattr(subjects, "_section", lambda name, manifests, extra: (name, manifests))
    for wanted, tables, has_statements in (("prose", [], True), ("9", ["Table 9"], False)):
        ((name, manifests),) = subjects.verify_table("scimp", wanted, Request()).sections
        assert (name, [table.name for manifest in manifests for table in manifest.tables]) == ("scimp", tables)
        assert any(manifest.statements for manifest in manifests) == has_statements
    assert subjects.verify_table("worksheets", "prose", Request()).sections[0][0] == "tn-worksheets"
    with pytest.raises(InputError, match="scimpp"):
        subjects.verify_table("scimpp", "9", Request())


@pytest.mark.parametrize(
    ("variable", "value", "command"),
    [
        ("theirs", 900, "run toy"),  # a small count may agree by chance
        ("theirs", -81920, "explain toy YOUR-DECK --of CHAIN"),
        ("CASE", 900, "explain toy YOUR-DECK --of CASE"),
        ("EACH", 60, "explain toy YOUR-DECK --of EACH --at year=2"),
        ("theirs", 1.5, "run toy"),
    ],
)
def test_a_calculations_figure_is_found_in_its_run_by_value(variable, value, command):
    runs = SimpleNamespace(by_hand=lambda case: False, is_calculation=bool, derived_from=lambda *_: ())
    runs.request, runs.program = lambda case: request(), lambda case: TOY
    runs.result = lambda case: run_program(TOY, request())
    assert Commands(runs).for_value("case", variable, {}, value).startswith(f"legacy-port {command}")


def test_the_results_behind_a_worksheets_figure_and_the_hand_methods_own_run():
    manifest = Manifest(None, {"base": Case()}, [])
    runs = Runs("tn-population-1970", manifest, Request())
    assert runs.derived_from("base", "unemployment_rate", {}) == [("TPLF", {})]
    assert Runs("", manifest, Request()).result("base").printout == legacy_port.worksheets().printout
    with pytest.raises(InputError, match="reads tables, and not a deck"):
        Runs("", manifest, request()).result("base")


def test_nomes_projections_beside_its_censuses():
    (nome,) = hindsight(["scimp"])
    assert nome.error("with the project", 2000) == pytest.approx(100 * (15099.38 / 9196 - 1), abs=0.001)
    assert nome.remarks == {1980: "A midyear estimate."}
