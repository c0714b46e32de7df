"""TASK9AA's printout, as in the report's Appendix C."""

from collections.abc import Mapping
from typing import NamedTuple

from legacy_port.cardio.writer import Writer
from legacy_port.programs.core.labelled import LabelledArray


class Quarter(NamedTuple):
    """A quarter of a cycle's printout: some labelled figures, a box of cohorts, and the box's total."""

    heading: str
    new_page: bool
    figures: Mapping[str, str]
    box_title: str
    box: str
    total_label: str
    total: str


PARTS = (
    Quarter("BASELINE PHASE", True, {}, "POPULATION BY AGE, RACE, & SEX", "POP", "TOTAL POPULATION", "TPOP1"),
    Quarter(
        "DEVELOPMENT PHASE",
        False,
        {
            "DIRECT PRIMARY MIGRATION": "IMGW",
            "SECONDARY EMPLOYMENT SUPPLY": "SC",
            "SECONDARY EMPLOYMENT DEMAND": "SCOND",
            "DIRECT SECONDARY MIGRATION": "SIMGW",
            "RESIDENT PRIMARY MIGRATION": "RIMGW",
        },
        "MIGRATION BY AGE, RACE, & SEX",
        "CIMG",
        "TOTAL MIGRATION",
        "TC",
    ),
    Quarter(
        "OPERATIONS PHASE",
        True,
        {
            "CHANGE IN PRIMARY MIGRATION": "NOIMGW",
            "CHANGE IN RESIDENT PRIMARY MIGRATION": "NOR",
            "CHANGE IN SECONDARY PRIMARY MIGRATION": "NSOIMT",
            "TOTAL PRIMARY MIGRATION": "OIMT",
            "TOTAL SECONDARY MIGRATION": "SOIMT",
            "SECONDARY EMPLOYMENT SUPPLY": "SOPS",
            "SECONDARY EMPLOYMENT DEMAND": "SOPD",
        },
        "TOTAL MIGRATION BY AGE, RACE, & SEX",
        "TIMG",
        "TOTAL MIGRATION",
        "TTIMG",
    ),
    Quarter("TOTAL".ljust(17), False, {}, "TOTAL POPULATION BY AGE, RACE, SEX", "TPOP", "TOTAL POPULATION", "TTPOP"),
)

_BANNER = f"{'*' * 19} POPULATION MODEL - TASK 9AA{'*' * 19}"
_MARGIN = " " * 18
_RULE = f" {_MARGIN}+-----+{'-------+' * 4}"
_BOX_HEAD = (
    f"0{_MARGIN}+-----+---------------+---------------+",
    f" {_MARGIN}:     :   NON-NATIVE  :     NATIVE    :",
    f" {_MARGIN}: AGE +-------+-------+-------+-------+",
    f" {_MARGIN}:     :  MALE : FEMALE:  MALE : FEMALE:",
    _RULE,
)


def print_cycles(out: Writer, variables: Mapping[str, LabelledArray], ages: int) -> None:
    """Two pages for each cycle. ``ages`` is how many rows a box has."""
    for period in range(1, len(variables["TTPOP"]) + 1):
        for part in PARTS:
            if part.new_page:
                out.records.append(("1" if out.records else " ") + _BANNER)
            out.records.append(f"0{part.heading} - TIME PERIOD{period:2}")
            _print_part(out, part, variables, period, ages)


def _print_part(out: Writer, part: Quarter, variables: Mapping[str, LabelledArray], period: int, ages: int) -> None:
    def figure(control: str, label: str, name: str) -> None:
        value = variables[name][period - 1]
        out.write("(A1,8X,A40,F7.0)", control, label.ljust(40), value, subject=f"{name}, period {period}")

    control = "0"
    for label, name in part.figures.items():
        figure(control, label, name)
        control = " "
    out.records += [control.ljust(9) + part.box_title, *_BOX_HEAD]
    for age, row in enumerate(variables[part.box][period - 1, :ages], 1):
        out.write("(19X,':',I4,' :',4(F6.0,' :'))", age, row.T, subject=f"{part.box}, period {period}")
    out.records.append(_RULE)
    figure("0", part.total_label, part.total)
