"""Elasticities, the effects of faults, and the cost of truncation. A is 10, 30 and 70, and B is 2."""

import json
import math

import pytest

from legacy_port.explanation.as_data import as_data


def ranked(explained):
    return [influence.name for influence in explained.influences]


def test_inputs_are_ranked_by_the_size_of_their_elasticity_whatever_its_sign(explain_x):
    # 50 - 90 + 70 + 20 = 50, and each elasticity is its term's share of that.
    explained = explain_x("X[0] = 5 * A[0] - 3 * A[1] + A[2] + 10 * B")
    assert ranked(explained) == ["A(2)", "A(3)", "A(1)", "B"]
    assert [one.elasticity for one in explained.influences] == pytest.approx([-1.8, 1.4, 1, 0.4])


def test_inputs_that_are_zero_come_last_by_the_size_of_their_slope(explain_x):
    explained = explain_x("X[0] = 5 * A[0] - 9 * A[1] + 7 * A[2] + B / 100", setting="A=3*0")
    assert ranked(explained) == ["B", "A(2)", "A(3)", "A(1)"]
    assert [str(one.elasticity) for one in explained.influences[1:]] == ["0.0"] * 3  # and not -0.0


def test_an_input_without_a_slope_comes_after_all_that_have_one(explain_x):
    # A square root has no slope at 0.
    explained = explain_x("X[0] = math.sqrt(B) + A[0] / 1000 + A[1] / 1000", setting="B=0 A(2)=0")
    assert ranked(explained) == ["A(1)", "A(2)", "B"]
    assert explained.influences[-1].elasticity is None
    assert as_data(explained)["inputs"][-1]["slope"] is None


def test_an_endless_result_has_no_elasticities(explain_x):
    explained = explain_x("X[0] = A[0] + math.inf")
    assert explained.influences[0].slope == 1
    assert explained.influences[0].elasticity is None


def test_the_slopes_along_several_paths_add_up(explain_x):
    # Y is A * B, so X is (A * B) ** 2 + A * B. Its slope by Y is 2 * 20 + 1.
    explained = explain_x("Y[0] = A[0] * B\nT[0] = Y[0] * Y[0]\nT[1] = A[1] * B\nX[0] = T[0] + Y[0]")
    assert {one.name: one.slope for one in explained.influences} == {"A(1)": 41 * 2, "B": 41 * 10}


def test_what_only_chose_a_case_has_a_slope_of_zero_even_where_it_has_a_kink(explain_x):
    body = "Y[0] = math.sqrt(B)\nif A[0] > 0:\n    if Y[0] < 1:\n        X[0] = 3 * A[1]"
    explained = explain_x(body, setting="B=0")
    assert {one.name: one.slope for one in explained.influences} == {"A(2)": 3, "A(1)": 0, "B": 0}


def test_the_part_that_a_minimum_passes_over_has_a_slope_of_zero_even_where_it_has_a_kink(explain_x):
    explained = explain_x("X[0] = max(math.sqrt(B), A[0])", setting="B=0")
    assert {one.name: one.slope for one in explained.influences} == {"A(1)": 1, "B": 0}


def test_a_result_that_is_an_input_rests_on_that_alone(explain_x):
    (influence,) = explain_x("Y[0] = A[0] * B\nX[0] = A[1]").influences
    assert influence.name == "A(2)"
    assert influence.slope == 1
    assert influence.elasticity == 1


def with_faults(base, doubled=0, floor=0, idle=0):
    """A kernel whose X is ``base``, and to which each fix adds something."""
    additions = {"DOUBLED": doubled, "FLOOR": floor, "IDLE": idle}
    lines = [f"if fixes[Fix.{name}]:\n    X[0] += {addition}" for name, addition in additions.items()]
    return "\n".join([f"X[0] = {base}", *lines])


def test_faults_are_listed_by_the_size_of_their_effect(explain_x):
    explained = explain_x(with_faults(100.0, doubled=1, floor=-5, idle=3), fix=["idle"])
    assert explained.fault_effects == [("floor", False, 98), ("idle", True, 100), ("doubled", False, 104)]


@pytest.mark.parametrize(("base", "noise"), [(0.0, 1e-12), (1e6, 1e-6)])
def test_a_fault_that_changes_a_number_by_under_a_millionth_of_a_millionth_is_left_out(explain_x, base, noise):
    explained = explain_x(with_faults(base, doubled=0.9 * noise, floor=1.1 * noise))
    assert [effect.name for effect in explained.fault_effects] == ["floor"]


def test_a_fault_that_makes_or_mends_a_nan_is_listed(explain_x):
    body = with_faults(1.0, floor="math.nan")
    (makes,) = explain_x(body).fault_effects
    assert math.isnan(makes.value)
    assert explain_x(body, fix=["floor"]).fault_effects == [("floor", True, 1)]


@pytest.mark.parametrize(
    ("right_side", "value", "lost"),
    [
        ("B / 3", 0.66666666, 2e-8 / 3),
        ("-B / 3", -0.66666666, -2e-8 / 3),
        ("A[2] / 0.3", 233.33333, 1e-5 / 3),  # 0.3 is taken as typed, and not as the nearest double
        ("A[0] * B", 20, 0),
        ("B / 3 + Y[0]", 0.66666666, 2e-8 / 3),
    ],
)
def test_truncation_is_what_eight_digits_lose_against_exact_arithmetic(explain_x, right_side, value, lost):
    explained = explain_x(f"X[0] = {right_side}", is_decimal=True)
    data = as_data(explained)
    assert data["value"] == value
    assert data["truncation"] == pytest.approx(lost, rel=1e-13, abs=0)
    assert data["in_doubles"] == pytest.approx(value + lost, rel=1e-13)


@pytest.mark.parametrize("body", ["X[0] = A[0] / (B - 2)", "X[0] = A[0]"])
def test_a_division_by_zero_and_an_input_have_no_truncation(explain_x, body):
    explained = explain_x(body, is_decimal=True)
    assert explained.account.truncation is None
    assert "truncation" not in as_data(explained)


def test_a_run_in_doubles_says_nothing_of_truncation(explain_x):
    data = as_data(explain_x("X[0] = B / 3", is_decimal=True, machine="modern"))
    assert data["machine"] == "modern"
    assert not {"truncation", "in_doubles"} & data.keys()


def test_the_json_of_an_equation_with_a_result_and_an_input(explain_x):
    data = json.loads(json.dumps(as_data(explain_x("Y[0] = B + 1\nX[0] = Y[0] * B  # eq 7", depth=2))))
    y = {"variable": "Y", "at": {"year": 1}, "value": 3, "meaning": "the Y people", "unit": "persons"}
    b = {"variable": "B", "at": {}, "value": 2, "meaning": "a factor", "unit": "", "source": "the listing"}
    assert data["citation"] == "equation 7"
    assert data["in_values"] == "3 * 2"
    assert data["operands"] == [y, b]
    assert data["steps"] == [
        y | {"equation": "Y = B + 1", "citation": "", "in_values": "2 + 1", "operands": [b], "cases": [], "faults": []}
    ]
    # X is B * B + B, whose slope is 2 * 2 + 1.
    assert data["inputs"] == [
        {"name": "B", "value": 2, "source": "the listing", "elasticity": 5 * 2 / 6, "slope": 5}
        | {"guess": None, "why": None}
    ]


REFUSAL = """
from legacy_port import InputError

def refuse():
    raise InputError("no run")
"""


def test_a_result_that_cannot_be_had_in_doubles_is_null(explain_x):
    explained = explain_x("X[0] = B / 3\nif isinstance(B, float):\n    refuse()", REFUSAL, is_decimal=True)
    assert as_data(explained)["in_doubles"] is None


def test_a_fault_without_which_there_is_no_run_counts_as_changing_all_of_the_number(explain_x):
    body = with_faults(100.0, doubled=99.5, floor=100.5) + "\n    refuse()"
    assert explain_x(body, REFUSAL).fault_effects == [
        ("floor", False, 200.5),
        ("idle", False, None),
        ("doubled", False, 199.5),
    ]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("right_side", "setting"), [("A[0] / B", "B=0"), ("A[0] ** B", "B=400")])
def test_slopes_through_an_endless_number_draw_no_warning_from_numpy(explain_x, right_side, setting):
    explained = explain_x(f"X[0] = A[1] * ({right_side})", setting=setting)
    assert {one.name: one.slope for one in explained.influences}["A(2)"] == math.inf
