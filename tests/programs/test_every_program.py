"""What must hold for every program in the registry."""

import csv
import io
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import legacy_port
from legacy_port.cardio.numerals import read_numeral
from legacy_port.programs import REGISTRY, get_program
from legacy_port.resources import CARDS
from legacy_port.verification.matching import number
from legacy_port.verification.runs import Values

pytestmark = pytest.mark.parametrize("name", REGISTRY)


def assert_same(first, second):
    assert list(first) == list(second)
    for variable in first:
        assert first[variable].coords == second[variable].coords, variable
        np.testing.assert_array_equal(first[variable], second[variable], err_msg=variable)


def study(name):
    return (CARDS / get_program(name).study).read_text()


@pytest.mark.parametrize("jit", [False, True], ids=["plain", "jit"])
def test_golden_values(name, jit):
    sections = legacy_port.verify(name, jit=jit).sections
    assert sections[0].name == name
    for section in sections:
        assert section.tables
        assert [(table.name, cell) for table, cell in section.largest_failures()] == []


@pytest.mark.parametrize("fix", [(), "all"])
def test_jitted_kernel_gives_the_same_bits(name, fix):
    assert_same(*(legacy_port.run(name, machine="modern", fix=fix, jit=jit) for jit in (False, True)))


def test_bundled_study_runs_and_says_what_it_is(name, cli):
    ran = cli("run", name, "--csv", "out.csv", "--plot", "out.svg")
    assert ran.status == 0
    assert ran.out.strip()
    assert get_program(name).study_note in ran.err
    assert "<svg" in Path("out.svg").read_text()
    header, *rows = csv.reader(io.StringIO(Path("out.csv").read_text()))
    assert header == ["variable", *get_program(name).dims, "value"]
    assert len({tuple(row[:-1]) for row in rows}) == len(rows) > 0
    assert {row[0] for row in rows} <= {field.name for field in get_program(name).variables}


@pytest.mark.parametrize("tables", ["tables", "tables.xlsx"])
def test_export_then_build_gives_the_same_results(name, tables, cli):
    assert cli("deck", "export", name, "--out", tables).status == 0
    built = cli("deck", "build", name, tables, "--out", "built.deck")
    assert built.status == 0
    assert "dropped" not in built.err
    original, again = legacy_port.run(name), legacy_port.run(name, "built.deck")
    assert_same(original, again)
    assert original.printout == again.printout
    assert original.punched == again.punched
    assert_same(legacy_port.run(name, machine="modern"), legacy_port.run(name, tables))


def test_printed_and_punched_numbers_read_back_as_the_results(name):
    result = legacy_port.run(name)
    values = Values(result)
    for lines in filter(None, (result.printout.split("\n"), result.punched)):
        readings = list(get_program(name).read_results(lines))
        assert readings
        for variable, labels, text, line, *_ in readings:
            value = values.get(variable, {dim: str(label) for dim, label in labels.items()})
            assert abs(value - number(text)) <= 10.0 ** -read_numeral(text).decimals, (variable, labels, line)


def test_faults_are_measured(name, cli):
    ran = cli("faults", name)
    assert ran.status == 0
    assert all(fault.name in ran.out for fault in get_program(name).faults)


def test_results_convert(name):
    result = legacy_port.run(name)
    frame, dataset = result.to_pandas(), result.to_xarray()
    assert len(frame) == sum(array.present.sum() for array in result.values())
    for variable, array in result.items():
        ours = dataset[variable].sel({dim: list(labels) for dim, labels in array.coords.items()})
        np.testing.assert_array_equal(ours, array)


@pytest.mark.parametrize("keep_going", [False, True])
@given(data=st.data())
def test_a_damaged_deck_gives_a_result_or_a_clear_error(name, keep_going, data):
    cards = study(name).splitlines()
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(cards) - 1))
        harm = data.draw(st.sampled_from(["type", "type", "type", "drop", "repeat", "swap", "cut"]))
        if harm == "type":
            column = data.draw(st.integers(0, len(cards[at])))
            typed = data.draw(st.text("0009999 -.EO*\t", min_size=1, max_size=4))
            cards[at] = cards[at][:column] + typed + cards[at][column + len(typed) :]
        elif harm == "swap":
            cards[at - 1], cards[at] = cards[at], cards[at - 1]
        elif harm == "repeat":
            cards.insert(at, cards[at])
        else:
            end = None if harm == "cut" else at + 1
            cards[at:end] = [""] if at == 0 else []  # so that the deck is never empty
    try:
        said = legacy_port.run(name, legacy_port.Deck(cards, "damaged"), keep_going=keep_going).program
    except legacy_port.UnfinishedError as error:
        said = name if str(error) else ""
    except legacy_port.InputError as error:
        said = name if "damaged" in str(error) else str(error)
    assert said == name
