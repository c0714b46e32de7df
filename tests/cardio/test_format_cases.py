"""FORMAT conformance of the modern machine, against cases observed in gfortran 12.2."""

import csv
import json
import re

import pytest

from legacy_port.cardio.formats import FormatError, plan
from legacy_port.cardio.records import read_list, write_list
from legacy_port.machines.base import BadFieldError
from legacy_port.machines.modern import Modern
from legacy_port.resources import GOLDEN


def rows(name):
    with (GOLDEN / "machines" / name).open(newline="") as file:
        return list(csv.DictReader(file))


CASES = rows("format_cases.csv")
REFUSED = {(row["direction"], row["format"], row["input"]) for row in rows("format_refusals.csv")}


def outcome(case):
    given = json.loads(case["input"])
    try:
        if case["direction"] == "write":
            return "\n".join(write_list(case["format"], given, Modern()))
        if case["expected"] in ("ERROR", "EOF"):
            count = sum(int(repeat or 1) for repeat in re.findall(r"(\d*)[IFA]\d", case["format"]))
        else:
            count = len(json.loads(case["expected"]))
        return read_list(case["format"], given.split("\n"), count, Modern(blanks_are_zeros=case["blanks"] == "BZ"))
    except (FormatError, BadFieldError):
        return "ERROR"
    except EOFError:
        return "EOF"


def key(case):
    return case["direction"], case["format"], case["input"]


@pytest.mark.parametrize("case", CASES, ids=range(2, len(CASES) + 2))
def test_case(case):
    expected = case["expected"] if case["expected"] in ("ERROR", "EOF") else json.loads(case["expected"])
    allowed = [repr(expected)]
    if key(case) in REFUSED:
        allowed.append("'ERROR'")
    assert repr(outcome(case)) in allowed


def test_every_listed_refusal_is_one():
    assert {key(case) for case in CASES if outcome(case) == "ERROR" != case["expected"]} == REFUSED


def test_descriptors_that_no_program_uses_are_refused():
    with pytest.raises(FormatError, match="none of the ported programs"):
        plan("(L4)", 1)
