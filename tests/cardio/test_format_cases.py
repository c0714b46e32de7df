"""FORMAT conformance of the modern machine, against cases observed in gfortran 12.2."""

import csv
import json
import re

import pytest

from legacy_port import Deck, InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.formats import FormatError, plan
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.reader import CardReader
from legacy_port.cardio.records import write_list
from legacy_port.machines.modern import Modern
from legacy_port.resources import GOLDEN


def rows(name):
    with (GOLDEN / "machines" / name).open(newline="") as file:
        return list(csv.DictReader(file))


CASES = rows("format_cases.csv")
REFUSED = {(row["direction"], row["format"], row["input"]) for row in rows("format_refusals.csv")}


class FileReader(CardReader):
    """The reader that every deck goes through, fed records as gfortran had them: not padded, and not in capitals."""

    def __init__(self, records, machine):
        super().__init__(Deck(["card"] * len(records)), machine, Log())
        self.unpadded = records

    def _take(self):
        self.position += 1
        return self.unpadded[self.position - 1]


def read(case, reader):
    if case["expected"] in ("ERROR", "EOF"):
        count = sum(int(repeat or 1) for repeat in re.findall(r"(\d*)[IFA]\d", case["format"]))
    else:
        count = len(json.loads(case["expected"]))
    try:
        return reader.read(Layout("case", case["format"], (Field("X", count=count),))).values
    except InputError as error:
        return "EOF" if "is still to come" in str(error) else "ERROR"


def outcome(case):
    given = json.loads(case["input"])
    try:
        if case["direction"] == "write":
            return "\n".join(write_list(case["format"], given, Modern()))
        return read(case, FileReader(given.split("\n"), Modern(blanks_are_zeros=case["blanks"] == "BZ")))
    except FormatError:
        return "ERROR"


def has_text_of_its_own(case):
    """gfortran will not read under such a FORMAT. The old compilers skipped those columns, and so do we."""
    return case["direction"] == "read" and re.search(r"\dH|['\"]", case["format"])


def key(case):
    return case["direction"], case["format"], case["input"]


@pytest.mark.parametrize("case", CASES, ids=range(2, len(CASES) + 2))
def test_case(case):
    expected = case["expected"] if case["expected"] in ("ERROR", "EOF") else json.loads(case["expected"])
    if has_text_of_its_own(case):
        assert expected == "ERROR"
        assert outcome(case) == [12]
        return
    allowed = [repr(expected)]
    if key(case) in REFUSED:
        allowed.append("'ERROR'")
    assert repr(outcome(case)) in allowed


def test_every_listed_refusal_is_one():
    assert {key(case) for case in CASES if outcome(case) == "ERROR" != case["expected"]} == REFUSED


def test_descriptors_that_no_program_uses_are_refused():
    with pytest.raises(FormatError, match="none of the ported programs"):
        plan("(L4)", 1)
