"""Each kind of statement, explained. In the toy, A is 10, 30 and 70, and B is 2."""

import math

import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.explanation.as_data import as_data
from legacy_port.explanation.explain import explain_result
from tests.explanation.toy import TOY, request


def explained(of, setting="", depth=1, at=None, **how):
    return explain_result(TOY, request(setting, **how), Log(), of, at or {}, depth)


@pytest.mark.parametrize(
    ("of", "equation", "in_values"),
    [
        ("PLAIN", "PLAIN = A(1) * B + A(1) (equation 2, line 20)", "10 * 2 + 10"),
        ("THROUGH", "THROUGH = (A(1) - A(2)) * SHARE / B (section 1)", "(10 - 30) * 0.5 / 2"),
        ("ROUND", "ROUND = rounded(A(1) / B) + PLAIN (statement 7)", "rounded(10 / 2) + 30"),
        ("SUM", "SUM = sum of 2 terms A * B + COPY * B (equation 3)", ""),  # A(3) is a result too
        ("MORE", "MORE = B + sum of 2 terms abs(A) (equation 4)", ""),
        ("MEAN", "MEAN = 2 * SUM - MORE (section 1)", "2 * 220 - 42"),
        ("COPY", "COPY is an input, from toy.deck, card 1, columns 13-18 (A(3), F6.0)", ""),
        ("ZERO", "No statement changes it in this run, so it stays 0.", ""),
    ],
)
def test_the_equation(of, equation, in_values):
    found = explained(of)
    assert as_data(found)["equation"] == equation
    assert found.account.in_values() == in_values


def test_remarks_operands_and_terms():
    plain, through, more = (explained(of).account for of in ("PLAIN", "THROUGH", "MORE"))
    assert [account.equation.remark for account in (plain, through)] == ["a remark", "only a remark"]
    assert [(one.title, one.meaning, one.unit, one.source[:11], one.setting) for one in plain.operands] == [
        ("A(1)", "some people", "persons", "toy.deck, c", "A(1)"),
        ("B", "a factor", "", "the listing", "B"),
    ]
    assert (plain.title, plain.source, plain.setting, plain.guess, plain.truncation) == (
        "PLAIN (year 1)",
        "",
        "",
        None,
        None,
    )
    assert [term.value for term in more.terms] == [2, 10, 30]
    assert more.right_side.in_values() == "2 + abs(10) + abs(30)"
    assert explained("SUM").account.cases == []  # a case that chose a term is no case of the sum


def test_a_long_chain_is_cut_after_twelve_steps_and_goes_on_one_level_down():
    data = as_data(explained("CHAIN", depth=2))
    assert data["equation"] == f"CHAIN = -(chain{' * B' * 12}) (section 1)"
    assert [(step["equation"], step["value"]) for step in data["steps"]] == [("chain = A(1) * B (section 1)", 20)]
    assert [len(list(explained("MEAN", depth=depth).levels())) for depth in (1, 2, 9)] == [1, 2, 2]


@pytest.mark.parametrize(
    ("setting", "cases"),
    [
        ("A(2)=5", ["they fall: (0 < A(2) and A(2) < A(1)) is true (0 < 5 and 5 < 10)"]),
        (
            "",
            [
                'not "they fall": (0 < A(2) and A(2) < A(1)) is false (0 < 30 and 30 < 10)',
                "they are few: (A(1) < 20 or A < 0) is true (10 < 20 or ... < 0)",
                "B > 1 is true (2 > 1)",
            ],
        ),
        (
            "A(1)=25",
            [
                'not "they fall": (0 < A(2) and A(2) < A(1)) is false (0 < 30 and 30 < 25)',
                "they rise: (A(1) < 20 or COPY < 0) is false (25 < 20 or 70 < 0)",
            ],
        ),
    ],
)
def test_the_cases_from_the_outermost_in(setting, cases):
    assert as_data(explained("CASE", setting))["cases"] == cases


@pytest.mark.parametrize(
    ("of", "fix", "case", "fault", "otherwise"),
    [
        ("FAULT", [], "counted twice: --fix doubled is not given", "doubled", 100),
        ("FAULT", ["doubled"], "counted once: --fix doubled is given", "doubled", 130),
        ("LEFT", [], "(--fix floor and x < 0) is false", "floor", 0),
        (
            "LEFT",
            ["floor"],
            "it has run out: (--fix floor and A(1) - A(2) < 0) is true (true and 10 - 30 < 0)",
            "floor",
            -20,
        ),
    ],
)
def test_a_fault_and_what_it_does(of, fix, case, fault, otherwise):
    data = as_data(explained(of, fix=fix))
    assert data["cases"] == [case]
    assert data["faults"] == [{"name": fault, "mended": bool(fix)}]
    assert data["fault_effects"] == [{"name": fault, "mended": bool(fix), "value_otherwise": otherwise}]


@pytest.mark.parametrize(
    ("of", "setting", "inputs"),
    [
        ("PLAIN", "", [("A(1)", 3, 1), ("B", 10, 2 / 3)]),
        ("MEAN", "", [("B", 219, 438 / 398), ("A(3)", 4, 280 / 398), ("A(2)", 3, 90 / 398), ("A(1)", 3, 30 / 398)]),
        ("CASE", "", [("A(2)", 60, 2), ("B", 0, 0), ("A(1)", 0, 0)]),
        ("PLAIN", "A(1)=0", [("A(1)", 3, None), ("B", 0, None)]),
    ],
)
def test_slopes_and_elasticities_the_largest_first(of, setting, inputs):
    found = [(one.name, one.slope, one.elasticity) for one in explained(of, setting).influences]
    assert found == [(name, slope, pytest.approx(elasticity)) for name, slope, elasticity in inputs]


def test_a_result_that_is_no_number_has_no_elasticity_and_no_fault_changes_it():
    found = explained("THROUGH", "A=3*0 B=0")
    assert math.isnan(found.account.value)
    assert {one.elasticity for one in found.influences} == {None}
    assert found.fault_effects == []
    assert found.in_doubles is None


def test_a_zero_on_a_card_and_a_setting_have_their_sources():
    sources = {one.name: one.account.source for one in explained("MORE", "B=3", card="    0.   30.").influences}
    assert sources["B"] == "--set B=3"
    assert sources["A(1)"] == "toy.deck, card 1, columns 1-6 (A(1), F6.0)"


def test_which_cell_is_meant():
    assert explained("each", at={"year": "2.0"}).account.value == 60
    with pytest.raises(InputError, match=r"as in --at year=3 \(year is one of 1, 2, 3\)"):
        explained("EACH")
