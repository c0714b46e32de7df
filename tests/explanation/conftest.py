"""A test's own few lines of kernel, run on the toy's inputs: A is 10, 30 and 70, and B is 2."""

import importlib.util
import itertools
import sys
import textwrap

import pytest

from legacy_port import LabelledArray
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field
from legacy_port.explanation.explain import explain_result
from legacy_port.machines.ibm1620 import IBM1620
from legacy_port.programs.core.result import Output
from tests.explanation.toy import Toy, request

HEAD = """\
import math
from typing import NamedTuple

from legacy_port.toy_kernel import SHARE, Fix, part, whole

{above}

def run(A, B, X, Y, T, fixes):
{body}
"""


class Sketch(Toy):
    """Its results X and Y have one year each, and T has three."""

    def __init__(self, module, is_decimal):
        self.module = module
        self.is_decimal = is_decimal

    def original_machine(self):
        return IBM1620() if self.is_decimal else super().original_machine()

    def execute(self, inputs, context):
        out = {"X": context.zeros(1), "Y": context.zeros(1), "T": context.zeros(3)}
        given = [context.array(inputs["A"]), context.array(inputs["B"])[()]]
        context.kernel(self.module.run)(*given, *out.values(), context.flags(self.module.Fix))
        results = {}
        for name, values in out.items():
            field = Field(name, f"the {name} people", "persons")
            results[name] = LabelledArray(values, {"year": range(1, len(values) + 1)}, field)
        return Output(results, "")


@pytest.fixture
def sketch(tmp_path, monkeypatch):
    """Makes a program from the ``body`` of its kernel, and whatever stands ``above`` that in the file."""
    numbers = itertools.count()

    def program(body, above="", is_decimal=False):
        path = tmp_path / f"sketch{next(numbers)}.py"
        body = textwrap.indent(textwrap.dedent(body).strip(), "    ")
        path.write_text(HEAD.format(above=textwrap.dedent(above), body=body))
        spec = importlib.util.spec_from_file_location(f"legacy_port.{path.stem}", path)
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, spec.name, module)
        spec.loader.exec_module(module)
        return Sketch(module, is_decimal)

    return program


@pytest.fixture
def explain_x(sketch):
    """Explains the X of such a program."""

    def explain(body, above="", setting="", depth=1, is_decimal=False, **how):
        return explain_result(sketch(body, above, is_decimal), request(setting, **how), Log(), "X", {}, depth)

    return explain
