"""The IBM 1620, against probes run under IBM's own compiler on a simulated machine."""

import ast
import csv
import operator
import re
from decimal import ROUND_DOWN, Context, Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import legacy_port
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.reader import CardReader
from legacy_port.cardio.writer import Writer
from legacy_port.machines.ibm1620 import IBM1620
from legacy_port.resources import GOLDEN

with (GOLDEN / "machines/ibm1620_probes.csv").open(newline="") as file:
    PROBES = list(csv.DictReader(file))

OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}
# What none of the nine programs does. Each is a pattern on "group|expression|read format|format|message".
OUT_OF_REACH = {
    "loops, unset variables and compile errors": r"^control\|",
    "text as numbers, or in another width": r"^alphameric\|(?!.*\|(A\d+)\|\1,1H/\|$|.*5A2|.*I2,A14)",
    "square roots, and powers other than 2": r"SQRTF|\*\*(?!2(?![.\d]))",
    "integer arithmetic, and a number under the other type's field": r"^arithmetic\|.*\|I6|PUNCH I\|\|F5|PUNCH X\|\|I5",
    "records past column 80": r"ER F9|60X,60X|78X,I2,I2",
    "E input, 0X, and text taken over by a FORMAT": r"\|E9\.1\||\|0X|same FORMAT",
}


def beyond(probe):
    key = "|".join(probe[name] for name in ("group", "expression", "read_format", "format", "message"))
    return next((why for why, pattern in OUT_OF_REACH.items() if re.search(pattern, key)), None)


def reachable(*groups):
    return [probe for probe in PROBES if probe["group"] in groups and not beyond(probe)]


def evaluate(text, names, machine):
    def value(node):
        match node:
            case ast.Constant(value=int()):
                return node.value
            case ast.Constant():
                return machine.number.of(ast.get_source_segment(text, node))
            case ast.Name():
                return names[node.id]
            case ast.UnaryOp():
                return -value(node.operand)
            case ast.Call():
                return abs(value(node.args[0]))
            case ast.BinOp(op=ast.Pow()):
                return value(node.left) ** value(node.right)
        return OPERATORS[type(node.op)](value(node.left), value(node.right))

    return value(ast.parse(text, mode="eval").body)


def console(machine):
    """A log that goes on after errors, and adds the codes of its ER lines to the machine's alarms."""

    def hear(message):
        if message.severity == "console":
            machine.alarms.append(message.cause[:5])

    return Log("warn", hear)


def replay(probe):
    machine = IBM1620(int(probe["fandk"][:2]), int(probe["fandk"][2:]))
    names, cards, items = {}, legacy_port.Deck([*probe["cards_read"].split("\\"), "LAST"]), []
    reader = CardReader(cards, machine, console(machine))
    for statement in probe["expression"].split("; "):
        verb, _, rest = statement.partition(" ")
        if verb == "READ":
            items = reader.read(Layout("probe", f"({probe['read_format']})", tuple(map(Field, rest.split(","))))).values
            names |= zip(rest.split(","), items, strict=True)
        elif verb == "PUNCH":
            items = [names[name] for name in rest.split(",") if name]
        elif "=" in statement:
            names[statement[0]] = evaluate(statement[2:], names, machine)
        else:
            items = [evaluate(statement, names, machine)]
    if probe["format"].startswith("E"):
        return [f" {machine.number.of(items[0])!r}" + "/" * probe["format"].endswith("/")], machine.alarms
    writer = Writer(machine, console(machine))
    writer.write(f"({probe['format']})", items)
    return writer.records, machine.alarms


@pytest.mark.parametrize("group", ["output", "input", "alphameric", "record", "arithmetic", "random"])
def test_probes(group):
    probes = reachable(group)
    assert probes
    for probe in probes:
        punched, messages = replay(probe)
        assert "\\".join(punched) == probe["punched"], probe
        assert "; ".join(messages) == probe["message"], probe


def test_employment_probes():
    loudon = legacy_port.run("tn-employment")
    for probe in reachable("employment"):
        if probe["cards_read"]:
            result = legacy_port.run("tn-employment", probe["cards_read"].split("\\"))
            messages = "; ".join(line[:5] for line in result.console)
            assert "\\".join(result.punched) == probe["punched"]
            assert messages == probe["message"]
        else:
            assert loudon[probe["expression"].split()[0]].item() == float(probe["punched"])


def test_how_many_probes_are_held():
    assert len(PROBES) == 391
    assert sum(not beyond(probe) for probe in PROBES) == 348


numbers = st.builds(lambda m, e: Decimal(m).scaleb(e), st.integers(-99_999_999, 99_999_999), st.integers(-12, 4))


@given(numbers, numbers)
def test_arithmetic_follows_the_rules_stated_in_decimal(a, b):
    of, cut = IBM1620().number.of, Context(prec=8, rounding=ROUND_DOWN)
    x, y = of(f"{a:f}"), of(f"{b:f}")
    last_place = Decimal(1).scaleb(max(abs(a), abs(b)).adjusted() - 7)
    assert float(x + y) == float(cut.add(*(n.quantize(last_place, ROUND_DOWN) for n in (a, b))))
    assert float(x * y) == float(cut.multiply(a, b))
    assert not b or float(x / y) == float(cut.divide(a, b))
    assert (x < y, x <= y, x == y, x >= y, x > y) == (a < b, a <= b, a == b, a >= b, a > b)


def test_machines_share_nothing():
    short, long = IBM1620(), IBM1620(28, 10)
    assert repr(1 / short.number.of(0)) == " .99999999E+99"
    assert repr(long.number.of(2) / 3) == f" .{'6' * 28}E+00"
    assert short.alarms == ["ER E7"]
    assert long.alarms == []


def test_a_double_stands_for_its_shortest_decimal_form():
    assert [repr(x) for x in IBM1620().array([0.29, -1e-5, 1e300])] == [
        " .29000000E+00",
        "-.10000000E-04",
        " .99999999E+99",
    ]


@pytest.mark.parametrize("digits", [5, 8, 15, 28])
def test_a_large_array_holds_the_same_numbers_as_one_made_of_each_value(digits):
    machine = IBM1620(digits)
    values = [sign * (10.0**power + step) for sign in (1, -1) for power in range(-2, 20) for step in (-1, 0, 0.5, 1)]
    assert list(map(repr, machine.array(values))) == [repr(machine.number.of(value)) for value in values]


@pytest.mark.parametrize("digits", [8, 15, 28])
def test_many_numbers_give_the_same_doubles_as_each_alone(digits):
    machine = IBM1620(digits)
    numbers = [
        machine.number.of(f"{figures}e{power}")
        for figures in ("0", "7", "-1.2345678912345678")
        for power in range(-40, 40)
    ]
    assert machine.doubles(numbers).tolist() == list(map(float, numbers))
