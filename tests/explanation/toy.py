"""A made-up program, so small that every explanation and diagnosis of it can be worked out by hand."""

import importlib.util
import sys
from pathlib import Path

import numpy as np

from legacy_port import Deck, LabelledArray
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.namelist import parse_setting
from legacy_port.programs.core.context import Fault
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.result import Output
from legacy_port.programs.core.runner import Request

_spec = importlib.util.spec_from_file_location("legacy_port.toy_kernel", Path(__file__).with_name("toy_kernel.py"))
kernel = sys.modules[_spec.name] = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(kernel)

A, B = Field("A", "some people", "persons", low=0, count=3), Field("B", "a factor")
CARD = Layout("people", "(3F6.0)", (A,))
PEOPLE = "   10.   30.   70."
SINGLES = ("PLAIN", "THROUGH", "COPY", "ROUND", "SUM", "MORE", "MEAN", "CHAIN", "CASE", "FAULT", "LEFT", "ZERO")


class Toy(Program):
    """A is 10, 30 and 70, from a card. B is 2, and is built in."""

    name = title = report = study_note = "toy"
    study = "scimp/nome.deck"  # which it never runs
    dims = ("year",)
    faults = tuple(Fault(fix, "", "") for fix in kernel.Fix)

    def read(self, reader):
        people = reader.read(CARD).reals("A") if len(reader.deck) == 1 else [0, 0, 0]
        return {"A": np.array(people, dtype=float), "B": np.array(2.0)}

    def parameters(self, inputs):
        return {"A": Parameter(A, inputs["A"]), "B": Parameter(B, inputs["B"])}

    def execute(self, inputs, context):
        out = {name: context.zeros(1) for name in SINGLES} | {"EACH": context.zeros(3)}
        context.kernel(kernel.run)(inputs["A"], inputs["B"], out, context.flags(kernel.Fix))
        years = {name: {"year": range(1, len(values) + 1)} for name, values in out.items()}
        return Output({name: LabelledArray(values, years[name]) for name, values in out.items()}, "")

    punch = from_tables = to_tables = headline = None

    def read_results(self, lines):
        return ()


TOY = Toy()


def request(setting="", card=PEOPLE, **how):
    return Request(Deck([card], "toy.deck"), parse_setting(setting) if setting else (), **how)
