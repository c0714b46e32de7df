"""What a program gets from the recorder outside its kernel: inputs, arrays, defaults and choices."""

import math
import operator

import numpy as np
import pytest

from legacy_port import LabelledArray
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field
from legacy_port.explanation.explain import explain_result
from legacy_port.explanation.numbers import Given, RecordedArray, Step
from legacy_port.explanation.recorder import Recorder, arrays_in
from legacy_port.machines.ibm1620 import IBM1620
from legacy_port.machines.ibm1620_numbers import Number
from legacy_port.machines.modern import Modern
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.core.result import Output
from tests.explanation.toy import B, Toy, kernel, request


class Ours:
    """Like the inputs of one of the programs."""

    __module__ = "legacy_port.programs.toy"

    def __init__(self, **parts):
        vars(self).update(parts)


class Foreign(Ours):
    pass


def test_every_array_of_doubles_is_found_within_the_programs_own_objects():
    inputs = Ours(
        first=np.array([1.0]),
        counts=np.array([2]),
        nested={"inner": Ours(second=np.array([3.0]))},
        foreign=Foreign(other=np.array([4.0])),
        slotted=type("Slotted", (), {"__module__": Ours.__module__, "__slots__": ()})(),
    )
    assert [array.tolist() for array, _ in arrays_in(inputs)] == [[1], [3]]


def test_each_input_knows_its_array_and_its_place_in_it():
    inputs = {"first": np.array(1.0), "second": np.array([[2.0, 3.0], [4.0, 5.0]])}
    Recorder(Modern()).give(inputs)
    given = inputs["second"][1, 0]
    assert given.value == 4
    assert given.array == 1
    assert given.index == 2


def test_the_1620_holds_an_input_in_eight_digits_and_leaves_a_blank_as_it_is():
    inputs = {"values": np.array([math.nan, math.nan, 1.23456789])}
    Recorder(IBM1620()).give({"first": np.array(0.0), "inner": inputs})
    blank, _, given = inputs["values"].tolist()
    assert math.isnan(blank.value)
    assert float(given) == 1.2345678
    assert given.array == 1
    assert given.index == 2


def test_a_new_array_holds_the_machines_numbers_and_keeps_histories():
    machine = IBM1620()
    given = Given(machine.array(1.0)[()], 0, 0)
    array = Recorder(machine).array([given, 2 / 3])
    assert array[0] is given
    assert isinstance(array[1], Number)
    assert float(array[1]) == 0.66666666
    assert type(Recorder(Modern()).array([2 / 3])[0]) is float


def test_a_default_takes_the_place_of_a_blank_and_is_still_that_input():
    inputs = {"values": np.array([1.0, 2.0, math.nan])}
    recorder = Recorder(Modern())
    recorder.give(inputs)
    values = inputs["values"]
    values[2].parameter, values[2].position = "A", 5
    completed = recorder.with_defaults(values, np.array([7.0, 8.0, 9.0]))
    assert [given.value for given in completed] == [1, 2, 9]
    assert completed[0] is values[0]
    assert (completed[2].array, completed[2].index) == (0, 2)
    assert (completed[2].parameter, completed[2].position) == ("A", 5)
    assert math.isnan(values[2])


def test_a_kernel_hands_back_a_whole_number_bare_and_a_real_with_its_history(sketch):
    module = sketch("pass", "def size(A):\n    return len(A)").module
    recorder = Recorder(Modern())
    assert type(recorder.kernel(module.size)([1, 2])) is int
    assert type(recorder.kernel(kernel.part)(x=3.0)) is Step


def explained(work, program=Toy):
    """Explains what ``work`` makes of the toy's inputs and a recorder."""

    class Working(program):
        faults = ()

        def execute(self, inputs, context):
            return Output({"X": LabelledArray(context.array(work(inputs, context.recorder)), {})}, "")

    return explain_result(Working(), request(), Log(), "X", {}, 2)


def choose(inputs, recorder):
    half = recorder.kernel(kernel.part)(inputs["A"][0])
    return recorder.choice(0.75, "FACTOR", "statement 9", "the search ended there", [half, inputs["B"][()]])


def test_a_choice_has_its_words_and_leads_to_the_numbers_that_it_went_by():
    found = explained(choose)
    account = found.account
    assert account.in_names() == "0.75"
    assert account.equation.citation == "statement 9"
    assert [why.in_words({}) for why in account.cases] == ["the search ended there"]
    assert account.cases[0].reason.holds
    assert [other.value for other in account.leads_to()] == [5, 2]
    assert {one.name: one.slope for one in found.influences} == {"A(1)": 0, "B": 0}


def test_a_choice_stays_an_operand_of_what_is_made_of_it():
    account = explained(lambda inputs, recorder: recorder.kernel(kernel.part)(choose(inputs, recorder))).account
    assert account.in_names() == "FACTOR * SHARE"
    assert account.cases == []


def half_of_b(inputs, recorder):
    return recorder.kernel(kernel.part)(inputs["B"][()])


def test_an_input_that_cannot_be_set_goes_by_the_kernels_name_for_it():
    class Unsettable(Toy):
        def parameters(self, inputs):
            return {}

    (operand,) = explained(half_of_b, Unsettable).account.operands
    assert operand.variable == "x"
    assert operand.value == 2
    assert operand.meaning == "an input"
    assert operand.setting == ""


def test_an_input_that_two_parameters_share_has_the_name_of_the_first():
    class Sharing(Toy):
        def parameters(self, inputs):
            return {"B": Parameter(B, inputs["B"]), "C": Parameter(Field("C"), inputs["B"])}

    assert explained(half_of_b, Sharing).account.in_names() == "B * SHARE"


def test_an_input_that_was_left_blank_is_not_listed():
    class Blank(Toy):
        def mend(self, inputs, context):
            inputs["B"][()] = math.nan

    assert [one.name for one in explained(choose, Blank).influences] == ["A(1)"]


@pytest.mark.parametrize("name", ["lt", "le", "gt", "ge", "eq", "ne", "sub", "truediv"])
@pytest.mark.parametrize("other", [2.0, 4.0, 8.0])
def test_two_numbers_that_record_compare_and_combine_as_their_values(name, other):
    function = getattr(operator, name)
    assert function(Given(4.0, 0, 0), Given(other, 0, 1)) == function(4.0, other)
    assert function(4.0, Given(other, 0, 1)) == function(4.0, other)


def test_a_number_that_records_serves_as_a_subscript_a_key_and_a_test():
    assert "abc"[Given(1, 0, 0)] == "b"
    assert {2.0: "found"}[Given(2.0, 0, 0)] == "found"
    assert not Given(0.0, 0, 0)


def test_numpy_writes_a_result_into_the_array_that_is_named_for_it():
    array = np.array([Given(1.0, 0, 0), Given(2.0, 0, 1)], dtype=object).view(RecordedArray)
    target = np.zeros(2)
    assert np.subtract(array, [Given(5.0, 0, 0), 1], out=target) is target
    assert target.tolist() == [-4, 1]
    assert np.subtract.reduce(array) == -1


def test_an_array_of_plain_numbers_that_numpy_makes_from_one_that_records_is_plain():
    array = np.array([Given(1.0, 0, 0)], dtype=object).view(RecordedArray)
    assert type(np.where(array)[0]) is np.ndarray


def test_an_input_that_cannot_be_set_is_listed_as_the_result_that_it_is():
    class Unsettable(Toy):
        def parameters(self, inputs):
            return {}

    (influence,) = explained(lambda inputs, recorder: inputs["B"], Unsettable).influences
    assert influence.name == "X"
