"""A made-up program that can be run and swept in a moment, and whose every result can be worked out by hand.

In years 1 to 3, PEOPLE is (START + GROWTH x year) / HOMES and AREA is 5. As it stands that is 110, 120 and 130 people.
"""

import numpy as np

from legacy_port import Deck, InputError, LabelledArray
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.namelist import parse_setting
from legacy_port.programs.core.batch import DIVIDED, NEGATIVE, RESIDUE, Batch
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.result import Output
from legacy_port.programs.core.runner import Request
from legacy_port.sweeps.outcome import Sweep
from legacy_port.sweeps.plan import Plan, SweepRequest

YEARS = (1, 2, 3)
START = Field("START", "people at first", "persons", low=0, high=1000)
INPUTS = (START, Field("GROWTH"), Field("HOMES"), Field("TROUBLE"), Field("UNSET"))
OUTPUTS = {"PEOPLE": Field("PEOPLE", "residents", "persons"), "AREA": Field("AREA", "land", "acres")}
CARD = Layout("start", "(F6.0)", (START,))


def project(vector):
    start, growth, homes, _, _ = vector
    return {"PEOPLE": (start + growth * np.array(YEARS)) / homes, "AREA": np.full(3, 5.0)}


def run_many(vector, places, values, out, troubles, keep):
    for run in range(len(values)):
        vector[places] = values[run]
        results = project(vector)
        out[run] = [results[name] for name in keep]
        troubles[run] = vector[3]


def arguments(vector, keep, jit):
    return (keep,)


class Town(Program):
    """START comes from a card. A run has the trouble bits that TROUBLE gives, and UNSET is NaN and is never used."""

    name = "town"
    title = "A town"
    report = "Nobody (1970)"
    study = "scimp/nome.deck"  # which it never runs
    study_note = "The town is made up."
    dims = ("year",)

    def read(self, reader):
        return np.array([reader.read(CARD).real("START"), 10, 1, 0, np.nan])

    def parameters(self, inputs):
        return {field.name: Parameter(field, inputs[at, ...]) for at, field in enumerate(INPUTS)}

    def check(self, inputs, log):
        if inputs[1] < -100:
            raise InputError("everyone leaves at once")
        if inputs[1] < 0:
            log.warn(f"the town loses {-inputs[1]:g} a year")

    def execute(self, inputs, context):
        results = project(inputs)
        return Output({name: LabelledArray(results[name], {"year": YEARS}, OUTPUTS[name]) for name in OUTPUTS}, "")

    def batch(self, inputs, context):
        troubles = {bit: bit for bit in (DIVIDED, NEGATIVE, RESIDUE)}
        return Batch(inputs, YEARS, None, OUTPUTS, "PEOPLE", run_many, arguments, troubles)

    def headline(self, result):
        return {"people in year 3": result["PEOPLE"].sel(year=3)}

    def read_results(self, lines):
        return ()

    punch = from_tables = to_tables = None


TOWN = Town()
DECK = Deck(["  100."], "town.deck")


def request(setting="", source=DECK, **how):
    return Request(source, parse_setting(setting) if setting else (), **how)


def plan(*vary, of=None, **asked):
    return Plan(TOWN, of or request(), SweepRequest(vary, **asked), Log())


def sweep(*vary, of=None, **asked):
    return Sweep(plan(*vary, of=of, **asked), threads=1, jit=False)
