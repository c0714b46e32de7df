"""What is said of a namelist or a setting, and on which line. The values are held to gfortran's elsewhere."""

import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.namelist import ESTIMATES, FIXES, parse_namelist, parse_setting, python_setting
from legacy_port.cardio.valuelists import read_values, split_number


def said(text):
    log = Log()
    parse_namelist(text.split("|"), "f", log)
    return log.texts("warning")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("P=1", None),
        ("1965 run|&a P=1 /|the end, 2", None),
        ("$a P=1 $|$b Q=1 $", None),
        ("&a P=1 /|&b P=1 /", None),
        ("&a P=1,2|P=3 /", None),
        ("&a P=1,2|P=,3 /", None),
        ("&a P(1)=1|P(2)=3 /", None),
        ("&a P(1)=1|P( 1 )=3 /", "f, line 2 (P): this replaces what line 1 gives"),
        ("&a P=1|P=|P=1 /", "f, line 2 (P): no value is given, so P stays as it is"),
        ("&a P=1 /||$A Q=1 /", "f, line 3: the group $A comes again"),
        ("&a|P=1", "f, line 2: no / closes the group &A"),
        ("|Q=2|&a P=1 /", "f, line 2: 'Q=2' is not read, since it lies before the group begins"),
        ("|&a P=1 /|Q=2 |R=3", "f, line 3: 'Q=2' is not read, since it lies after the end of its group"),
        ("&a P=1 /|, 2, 3|&b /", "f, line 2: '2, 3' is not read"),
        ("||&a|P=1, ! one|2, ! two|3 /", "f, line 4: this list is read by Fortran's rules"),
        ("&a P=! none|1 /", "f, line 1: this list is read by Fortran's rules"),
        ("&a P=1 ! one|2 /", None),
    ],
)
def test_warnings(text, warning):
    assert [found[: len(warning or "")] for found in said(text)] == ([warning] if warning else [])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("&a||oh dear P=1 /", "f, line 3: expected NAME=VALUE, such as P1=0, and found 'oh dear'"),
        ("&a|P=1/2 /", "f, line 2: a / ends the group, so a fraction"),
        ("&a P=1|&b Q=1 /", "f, line 2: &b begins before a / has closed"),
        ("&a P=1, &|2 /", "f, line 1: a stray & stands among the assignments; a list runs on"),
        ("&a P=1 $", "f, line 1: a stray $ stands among the assignments; write a number"),
        ("$a P=1$", "f, line 1: a stray $"),
        ("$a P= $ 1 /", "f, line 1: a stray $"),
        ("$a P=$1 /", "f, line 1: a stray $"),
        ("$a P=1 &", "f, line 1: a stray &"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError) as refused:
        said(text)
    assert str(refused.value).startswith(message)


def test_a_calibrations_comments_say_which_values_are_estimated():
    lines = [ESTIMATES, FIXES + "--fix all", "&a", "! Estimated: from the census,", "! by age", "  ! and sex.", "A=1"]
    lines += ["B=1", "", "C=1", "! Assumed: level.", "D=1", "! Given: by you.", "E=1", "/"]
    log = Log()
    found = [(one.basis, one.how) for one in parse_namelist(lines, "f", log)]
    assert found == [
        *[("estimated", "from the census, by age and sex.")] * 2,
        ("", ""),
        ("assumed", "level."),
        ("", ""),
    ]
    assert log.texts("note")[0].endswith("Estimated: A, B. Assumed: D.")
    assert parse_namelist(lines, "f", log)[0].made_with == "all"
    assert {one.basis for one in parse_namelist(lines[1:], "f", log)} == {""}


@pytest.mark.parametrize(
    ("refused", "message"),
    [
        (lambda: parse_setting(" "), "and found nothing"),
        (lambda: parse_setting("P=1 Q="), "no value is given"),
        (lambda: python_setting("1P", 1), "set 1P: expected a name"),
        (lambda: python_setting("P", []), "is not a number or an array"),
        (lambda: python_setting("P", [1, float("inf")]), "is not a number or an array"),
        (lambda: python_setting("P", {}), "is not a number or an array"),
        (lambda: parse_setting("P=1,05"), "a comma separates values"),
        (lambda: parse_setting("P=1,5;2"), "a comma separates values"),
        (lambda: parse_setting("P=1,,99999*1"), "100,001 is over the limit"),
    ],
)
def test_settings_that_are_refused(refused, message):
    with pytest.raises(InputError, match=message):
        refused()


def test_settings_from_python_and_lists_of_values():
    assert python_setting("p(2)", "1, 2")[0].values == python_setting("P", (1, 2))[0].values == [1, 2]
    assert read_values(",1;2,,2*3 2*,,", Place("f")) == [None, 1, 2, None, 3, 3, None, None]
    texts = ("1 200,", "0,5 1,5", "1, 2", "0,5 1,2,3", "7")
    assert [split_number(text) for text in texts] == ["1 200", "0,5", None, None, None]
