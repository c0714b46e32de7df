"""Whether a fix changes values or only what is printed, and how values under other labels are counted."""

from dataclasses import replace

from legacy_port import LabelledArray, Result
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.core.context import Fault
from legacy_port.programs.core.result import Output
from legacy_port.verification.effects import fault_effects, values_changed
from tests.programs.core.town import Town, request


class FaultyTown(Town):
    """Every fix is named on the printout but ``idle``, and only ``growth`` changes a figure."""

    faults = tuple(Fault(name, "", "") for name in ("growth", "heading", "idle"))

    def execute(self, inputs, context):
        if "growth" in context.fixes:
            inputs[1] = 20
        return replace(super().execute(inputs, context), printout=" ".join(sorted(context.fixes - {"idle"})))


def test_a_printout_is_said_to_change_only_if_no_value_does():
    _, effects = fault_effects(FaultyTown(), request(), Log())
    found = {effect.fault.name: (effect.changed, effect.printout_changes) for effect in effects}
    assert found == {"growth": (3, False), "heading": (0, True), "idle": (0, False), "all": (3, False)}


def test_the_same_values_under_other_years_have_all_changed():
    def result(years):
        return Result("toy", "", ("year",), Output({"A": LabelledArray([5, 6], {"year": years})}, ""), Log())

    assert values_changed(result([1, 2]), result([2, 3])) == 3  # year 1 is lost, 2 differs and 3 is new
