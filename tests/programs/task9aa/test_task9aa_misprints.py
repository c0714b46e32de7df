"""The fixes of TASK9AA that change its inputs, and which fixes ``--fix all`` leaves out."""

import numpy as np
import pytest

from legacy_port.cardio.diagnostics import Log
from legacy_port.programs import get_program
from legacy_port.programs.core.runner import Request, prepare

PROGRAM = get_program("task9aa")


def changes(fix):
    """The elements of Kenai's inputs that a fix changes, as ``--set`` spells them, and their new values."""
    listed, _ = prepare(PROGRAM, Request(), Log())
    mended, _ = prepare(PROGRAM, Request(fix=[fix]), Log())
    return {
        parameter.element(int(place)): parameter.values.ravel(order="F")[place]
        for name, parameter in PROGRAM.parameters(mended).items()
        for place in np.flatnonzero((mended[name] != listed[name]).ravel(order="F"))
    }


@pytest.mark.parametrize(
    ("fix", "in_the_report"),
    [
        ("operations-response", {"OPLBR(1,1)": 0.029, "OPLBR(1,2)": 0.025}),  # Table 5
        ("development-response", {"CONSLB(1,1)": 0.031, "CONSLB(1,2)": 0.034}),  # Table 5
        ("development-multiplier", {"CNMLTI": 0.47}),  # chapter IV
        ("unemployment-rate", {"UR(12,1,1)": 0.226}),  # Table 4
        ("young-husbands", {"OSPAS(4,1,1)": 0.01, "SCSPAS(4,1,1)": 0.01, "SOSPAS(4,1,1)": 0.01}),  # Table 8
        ("development-wives", {"CSPAS(10,2,1)": 0.036}),  # Table 7
        ("family-order", {"SOPLBR(4)": 0.365, "SOPLBR(5)": 0.125}),  # the deck has these the other way round
        ("births-twice", {}),
    ],
)
def test_a_fix_changes_its_own_inputs_and_no_others(fix, in_the_report):
    assert changes(fix) == in_the_report


def test_all_leaves_out_the_fixes_that_are_no_plain_improvement():
    _, context = prepare(PROGRAM, Request(fix=["all"]), Log())
    left_out = {fault.name for fault in PROGRAM.faults} - context.fixes
    assert left_out == {"oldest-survivors", "opening-floor", "departure-floor", "family-order"}
