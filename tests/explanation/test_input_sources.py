"""Where an input is said to come from, for each way in which a program can get it."""

import math

import numpy as np
import pytest

from legacy_port import Deck, InputError
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.namelist import ESTIMATES, REPLACES, parse_setting
from legacy_port.cardio.rows import Table
from legacy_port.explanation.dyes import Dyes
from legacy_port.explanation.trace import Trace, settled
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.core.program import Option
from legacy_port.programs.core.result import Output
from legacy_port.programs.core.runner import Request
from tests.explanation.toy import PEOPLE, A, B, Toy, request

ON_CARD = [
    f"toy.deck, card 1, columns {columns} (A({n}), F6.0)" for n, columns in enumerate(["1-6", "7-12", "13-18"], 1)
]


class Idle(Toy):
    """Only its inputs matter here."""

    def execute(self, inputs, context):
        return Output({}, "")


def sources(program, asked=None):
    trace = Trace(program, settled(program, asked or request(), Log()), Log())
    found = {}
    for parameter in trace.parameters.values():
        for given in parameter.values.ravel().tolist():
            found[trace.setting_name(given)] = trace.source(given)
    return found


def words(program, asked=None):
    return [source.words for source in sources(program, asked).values()]


@pytest.mark.parametrize("card", [PEOPLE, "    5.    5.    5.", "    0.    0.    0.", "   -5.    5."])
def test_each_field_is_told_from_the_others_even_if_they_hold_the_same(card):
    assert words(Idle(), request(card=card)) == [*ON_CARD, "the listing"]


def test_each_kind_of_source_is_marked():
    found = sources(Idle(), request("A(2)=4"))
    assert [source.is_setting for source in found.values()] == [False, True, False, False]
    assert [source.is_default for source in found.values()] == [False, False, False, True]
    assert found["A(1)"].file == "toy.deck"
    assert found["A(1)"].place.columns == (1, 6)
    assert found["A(2)"].guess is None


def test_the_last_setting_that_reaches_an_element_is_its_source():
    asked = Request(Deck([PEOPLE], "toy.deck"), [*parse_setting("A=1,2"), *parse_setting("A(2)=30")])
    assert words(Idle(), asked) == ["--set A=1,2", "--set A(2)=30", ON_CARD[2], "the listing"]


def test_an_estimate_in_a_namelist_is_a_guess_with_how_it_was_made(tmp_path):
    namelist = tmp_path / "fitted.nml"
    namelist.write_text(f"{ESTIMATES}\n&N\n! Estimated: From the census. {REPLACES}2.\nB=3\n/\n")
    source = sources(Idle(), request(params=[namelist]))["B"]
    assert source.guess == ("B", "estimated", "From the census")
    assert source.file.endswith("fitted.nml")


def test_a_figure_that_is_made_of_fields_names_only_the_file():
    class Adding(Idle):
        def read(self, reader):
            inputs = super().read(reader)
            inputs["B"][()] = inputs["A"][0] + inputs["A"][1]
            return inputs

    source = sources(Adding())["B"]
    assert source.words == "other figures in toy.deck"
    assert source.file == "toy.deck"
    assert not source.is_default


def test_a_blank_that_the_program_supplies_is_from_the_listing():
    class Blank(Idle):
        def read(self, reader):
            return super().read(reader) | {"B": np.array(math.nan)}

    assert sources(Blank())["B"].words == "the listing"


def test_a_field_that_a_fix_replaces_is_no_longer_from_its_card():
    class Mending(Idle):
        def mend(self, inputs, context):
            inputs["A"][1] = 31

    found = sources(Mending())
    assert found["A(2)"].words == "the listing, as a fix or an option changes it"
    assert not found["A(2)"].is_default
    assert found["B"].is_default


NAMED = Layout("named", "(A4,F6.0)", (Field("NAME"), Field("VALUE")))


class Counting(Idle):
    """Its B is a count, which a second card gives and which must be whole."""

    def read(self, reader):
        people = reader.read(Layout("people", "(3F6.0)", (A,))).reals("A")
        record = reader.read(NAMED)
        (count,) = record.reals("VALUE")
        if not count.is_integer():
            self.refuse(reader.log, record.place("VALUE"))
        return {"A": np.array(people), "B": np.array(count)}

    def refuse(self, log, place):
        log.error("it is not whole", place)


class Raising(Counting):
    def refuse(self, log, place):
        raise InputError(f"{place}: it is not whole")


@pytest.mark.parametrize("program", [Counting(), Raising()])
@pytest.mark.parametrize("file", ["toy.deck", "odd: name"])
def test_a_field_that_must_be_whole_is_still_found(program, file):
    found = sources(program, Request(Deck([PEOPLE, "b       4."], file)))
    assert found["B"].words == f"{file}, card 2, columns 5-10 (VALUE, F6.0)"
    assert found["A(3)"].place.columns == (13, 18)


def test_if_a_refusal_names_no_field_only_the_file_is_named():
    class Vague(Counting):
        def refuse(self, log, place):
            raise InputError("something is not whole")

    found = sources(Vague(), Request(Deck([PEOPLE, "B       4."], "toy.deck")))
    assert {(source.words, source.file) for source in found.values()} == {("toy.deck", "toy.deck")}


def test_if_the_second_reading_gives_other_arrays_only_the_file_is_named():
    class Fickle(Idle):
        def read(self, reader):
            inputs = super().read(reader)
            return {"extra": np.zeros(1 if inputs["A"][0] == 10 else 2)} | inputs

    assert set(words(Fickle())) == {"toy.deck"}


def test_if_no_field_is_read_only_the_file_is_named():
    assert set(words(Idle(), Request(Deck(["", ""], "toy.deck")))) == {"toy.deck"}


def test_only_the_fields_that_drew_an_error_are_spared_and_the_dyeing_starts_again():
    dyes = Dyes()
    first, second = Place("f", 1), Place("f", 12)
    for place in (first, second):
        dyes.dye(4.0, place, "")
    assert not dyes.spare_those_refused(["f, card 3: no"])
    assert len(dyes.read) == 2
    assert dyes.spare_those_refused(["f, card 12: no"])
    assert dyes.dye(4.0, first, "") != 4
    assert dyes.dye(4.0, second, "") == 4
    assert [place for _, place in dyes.read.values()] == [first]


ROWS = Table("people", "", (Field("count"), Field("A", labels=("young", "old")), Field("other")))
FACTOR = Table("factor", "", (B,))


class FromTables(Idle):
    """A is young, old and other, which is 9 if blank. B is the count, unless an option names a table for it."""

    tables = (ROWS,)
    options = (Option("factor", "input", ""),)

    def from_tables(self, book):
        (row,) = book.rows(ROWS)
        people = [*row.reals(ROWS.fields[1], 8.0), row.real("other", 9.0)]
        return {"A": np.array(people), "B": np.array(float(row.integer("count", 1)))}

    def mend(self, inputs, context):
        if "factor" in context.options:
            (row,) = context.read_table(context.options["factor"], FACTOR)
            inputs["B"][()] = row.real("B")

    def parameters(self, inputs):
        return {"A": Parameter(A, inputs["A"]), "B": Parameter(B, inputs["B"])}


@pytest.fixture
def town(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "town").mkdir()
    return tmp_path / "town"


def cell(source):
    return source.place and (source.place.number, source.place.field)


def test_a_cell_of_a_table_has_its_row_and_column_and_a_blank_one_is_a_default(town):
    (town / "people.csv").write_text("count,young,old,other\n,5,,5\n")
    found = sources(FromTables(), Request("town"))
    assert [cell(source) for source in found.values()] == [(2, "column young"), None, (2, "column other"), None]
    assert found["A(2)"].is_default
    assert found["B"].is_default


def test_a_table_that_an_option_names_is_a_source_too(town):
    (town / "people.csv").write_text("count;young;old;other\n3;1,500;6;7\n")
    (town.parent / "mine.csv").write_text("B\n4\n")
    found = sources(FromTables(), Request("town", options={"factor": "mine.csv"}, decimal="comma"))
    assert found["B"].words == "mine.csv, row 2 (column B)"
    assert cell(found["A(1)"]) == (2, "column young")


def test_a_figure_that_is_made_of_cells_names_only_the_folder(town):
    class Adding(FromTables):
        def mend(self, inputs, context):
            inputs["B"][()] = inputs["A"].sum()

    (town / "people.csv").write_text("count,young,old,other\n3,5,6,7\n")
    assert sources(Adding(), Request("town"))["B"].words == "other figures in town"
