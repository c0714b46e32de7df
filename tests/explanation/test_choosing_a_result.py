"""Which result ``--of`` and ``--at`` mean, and what is said when they mean none."""

import numpy as np
import pytest

from legacy_port import InputError, LabelledArray
from legacy_port.cardio.diagnostics import Log
from legacy_port.explanation.explain import explain_result, parse_labels
from legacy_port.explanation.trace import Trace, settled
from legacy_port.programs.core.program import Option
from legacy_port.programs.core.result import Output
from tests.explanation.toy import Toy, request


class Tabled(Toy):
    """Results of every shape, which no kernel works out."""

    dims = ("year", "sex", "age")
    options = (Option("history", "input", ""), Option("save", "output", ""), Option("label", "text", ""))

    def execute(self, inputs, context):
        results = {
            "POP": LabelledArray([[1, 2, 3], [4, 5, 6]], {"sex": ["male", "female"], "year": [0, 1, 2]}),
            "pop": LabelledArray(7, {}),
            "GAPS": LabelledArray([8, 9], {"year": [0, 1]}, present=[False, True]),
            "NONE": LabelledArray([], {"year": []}),
            "TEN": LabelledArray([np.arange(10)], {"year": [2], "age": range(10)}),
            "ELEVEN": LabelledArray(np.arange(11), {"age": range(11)}),
            "b": LabelledArray(inputs["B"], {}),
        }
        return Output(results, "", calendar={0: 1980, 1: 1981, 2: 1982})


def explained(of, at="", depth=1, **how):
    return explain_result(Tabled(), request(**how), Log(), of, parse_labels(at), depth)


@pytest.mark.parametrize(
    ("of", "at", "title", "value"),
    [
        ("POP", "sex=female,year=1", "POP (year 1, sex female)", 5),  # in the program's order, not the array's
        ("POP", "year=1982,sex=MALE", "POP (year 2, sex male)", 3),
        ("Pop", "year=0,sex=male", "POP (year 0, sex male)", 1),
        ("pop", "", "pop", 7),
        ("GAPS", "year=1", "GAPS (year 1)", 9),
        ("TEN", "age=4", "TEN (year 2, age 4)", 4),
        ("B", "", "b", 2),  # an input has the name too
    ],
)
def test_the_result_that_is_meant(of, at, title, value):
    account = explained(of, at).account
    assert account.title == title
    assert account.value == value


@pytest.mark.parametrize(
    ("of", "at", "message"),
    [
        ("POPS", "", "toy has no result called 'POPS'"),
        ("a", "", "a is an input and no result"),
        ("POP", "age=1", "POP has no age; its labels are: sex, year"),
        ("pop", "age=1", "pop has no age; its labels are: none"),
        ("POP", "sex=male", "say which POP, as in --at sex=male,year=2 (year is one of 0, 1, 2)"),
        ("POP", "year=1", "say which POP, as in --at sex=female,year=1 (sex is one of male, female)"),
        ("POP", "sex=male,year=1983", "POP has no year 1983; its year is one of 0, 1, 2"),
        ("GAPS", "year=0", "the run gives GAPS no value there"),
        ("NONE", "", "the run gives no value of NONE"),
        ("TEN", "", "(age is one of 0, 1, 2, 3, 4, 5, 6, 7, 8, 9)"),
        ("ELEVEN", "", "(age is one of 0, 1, 2, 3, ..., 10)"),
    ],
)
def test_what_means_no_one_result(of, at, message):
    with pytest.raises(InputError) as refusal:
        explained(of, at)
    assert message in str(refusal.value)


def test_the_depth_is_one_unless_it_is_given_and_cannot_be_less():
    assert explain_result(Tabled(), request(), Log(), "pop", {}).depth == 1
    with pytest.raises(InputError, match="1 or more, and not 0"):
        explained("pop", depth=0)


@pytest.mark.parametrize(("text", "message"), [("year=1,YEAR=2", "gives year twice"), ("1,year=2", "labels such as")])
def test_labels_that_cannot_be_read(text, message):
    with pytest.raises(InputError, match=message):
        parse_labels(text)


def test_a_number_that_no_kernel_worked_out_says_so():
    account = explained("pop").account
    assert account.without_equation.startswith("The port sets it itself")
    assert account.in_names() == ""
    assert account.in_values() == ""
    assert account.operands == []
    assert account.terms == []
    assert account.cases == []


def test_a_trace_lists_each_cell_that_is_present_under_its_labels():
    cells = {str(name): number for name, number in Trace(Tabled(), request(), Log()).cells()}
    assert len(cells) == 6 + 1 + 1 + 0 + 10 + 11 + 1
    assert cells["POP (year 2, sex male)"] == 3
    assert cells["POP (year 0, sex female)"] == 4
    assert cells["GAPS (year 1)"] == 9


@pytest.mark.parametrize(
    ("options", "message"),
    [({"history": "-"}, "so --history must name a file"), ({"save": "kept"}, "does not write --save")],
)
def test_a_run_that_is_repeated_neither_reads_standard_input_nor_writes(options, message):
    with pytest.raises(InputError, match=message):
        explained("pop", options=options)


def test_a_dash_is_standard_input_only_where_a_file_is_asked_for():
    assert explained("pop", options={"label": "-", "history": "kept"}).account.value == 7


def test_a_namelist_is_read_once_and_a_recorded_run_is_never_jitted(tmp_path):
    namelist = tmp_path / "mine.nml"
    namelist.write_text("&N B=3 /\n")
    again = settled(Tabled(), request(params=[namelist], jit=True), Log())
    namelist.unlink()
    assert not again.jit
    assert Trace(Tabled(), again, Log()).result["b"] == 3
