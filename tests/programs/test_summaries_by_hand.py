"""Each program's summary, of results that are made up so that every figure in it can be worked out by hand."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from legacy_port import LabelledArray
from legacy_port.programs.core.summary import amount, change, milestones
from legacy_port.programs.lbl_migration import summary as berkeley
from legacy_port.programs.pnw_demographic import summary as northwest
from legacy_port.programs.scimp import summary as scimp
from legacy_port.programs.task9aa import summary as task9aa


class MadeUp(dict):
    """A result whose variables have one figure for each of some years."""

    def __init__(self, years=(), calendar=None, **variables):
        super().__init__({name: LabelledArray(values, {"year": years}) for name, values in variables.items()})
        self._output = SimpleNamespace(calendar=calendar or {})


def test_amounts_changes_and_milestones_at_their_edges():
    assert [amount(value) for value in (1e-6, 9e-7, 1e15, -1e15, -1234.5678)] == [
        "1e-06",
        "0",
        "1e+15",
        "-1e+15",
        "-1,235",
    ]
    assert amount(999e12) == "999,000,000,000,000"
    assert [change(0.5, 1), change(math.nan, 1)] == ["up 100.0%", "no result"]
    assert (milestones(7), milestones(8)) == ([0, 1, 2, 3, 4, 5, 6], [0, 2, 4, 6, 7])
    for step in (5, 10, 20, 50, 100, 200, 500, 1000):
        assert milestones(6 * step + 1) == [count * step for count in range(7)]
    assert milestones(6002) == [0, 6001]


def boom(**changes):
    figures = {"TPOP1": [1000, 2000, 3000], "TC": [300, 200, 0], "TTIMG": [0, 300, 400], "TTPOP": [1300, 2500, 3400]}
    figures |= {"IMGW": [0, 70, 0], "OIMT": [0, 110, 0], "SIMGW": [0, 13, 0], "SOIMT": [0, 29, 0]}
    return task9aa.summarise(MadeUp([1, 2, 3], {1: 1975, 2: 1980}, **figures | changes))


def test_task9aa_at_its_peak():
    _, table, peak = boom()
    assert table.rows == [["1975", 1000, 300, 0, 1300], ["1980", 2000, 200, 300, 2500], ["year 15", 3000, 0, 400, 3400]]
    assert "most people in 1980: 500, families included, which takes the population up 25.0% from" in peak
    assert "hold 180 of its jobs, commuters' included, and 42 of the secondary" in peak


def test_task9aa_with_nobody_or_no_result():
    assert boom(TC=[0.49, 0, 0], TTIMG=[0, 0, 0])[-1] == "The project brings nobody."
    assert "most people in 1975: 0.5," in boom(TC=[0.5, 0, 0], TTIMG=[0, 0, 0])[-1]
    assert boom(TTPOP=[1300, math.nan, math.inf])[-1] == "There is no result from 1980 on."


def town(**changes):
    figures = {"BASPP": [1000, 1100, 1200], "TOTPOP": [1010, 1400.4, 1250], "TOCSP": [10, 300, 50], "ENCL": [1, 40, 2]}
    figures |= {"DEMP": [0, 5, 0], "OEMP": [0, 5, 0], "TOCSE": [4, 90.6, 20], "TLE": [3, 30, 7]}
    figures |= {"DPOPP": [0, 150.2, 0], "OPOPP": [0, 80, 0], "SPOPP": [0, 50, 0], "UM": [0, 19.8, 0]}
    return scimp.summary(MadeUp([0, 1, 2], {0: 1980, 1: 1981, 2: 1982}, **figures | changes))


def test_scimp_at_its_peak():
    outlook, table, peak, sectors = town()
    assert outlook.endswith("goes from 1,000 in 1980 to 1,200 in 1982 (up 20.0%). With it, 1982 has 1,250.")
    assert table.rows == [["1980", 1000, 1010, 4, 3], ["1981", 1100, 1400, 91, 30], ["1982", 1200, 1250, 20, 7]]
    assert "most people in 1981: 300, of whom 40 are workers" in peak
    assert [people for _, people in sectors.rows] == [150, 80, 50, 20]


@pytest.mark.parametrize(
    ("changes", "brings_people"),
    [
        ({"TOCSP": [0, 0.5, 0]}, True),
        ({"TOCSP": [0, 0.49, 0]}, False),
        ({"DEMP": [0, 0, 0], "OEMP": [0, 0, 0]}, False),
        ({"DEMP": [0, 0, 0], "OEMP": [0, 0, 0.5]}, True),
    ],
)
def test_scimp_with_nobody(changes, brings_people):
    assert (town(**changes)[-1] != "The project brings no people in these years.") == brings_people


def test_scimp_with_one_year_or_none():
    outlook, table, *_ = town(TOTPOP=[math.nan, 1400, math.nan])
    assert outlook == "Without the project, the population is 1,100 in 1981. With it, 1981 has 1,400."
    assert [row[0] for row in table.rows] == ["1981"]
    (said,) = town(TOTPOP=[math.nan] * 3)
    assert said.startswith("No year has a population")


@pytest.mark.parametrize(
    ("migrants", "said"),
    [
        (0.0005, "0.5 more people arrive than leave"),
        (0, "0 more people arrive than leave"),
        (-2, "2,000 more people leave than arrive"),
    ],
)
def test_the_northwest(migrants, said):
    years = [1970, 1971, 1972]
    result = MadeUp(years, POP_K=[200, 210, 250], BIRTHS_K=[4, 5, 6], DEATHS_K=[1, 2, 3], MIGRATION_K=[0, migrants, 0])
    result |= MadeUp(years, HOUSEHOLDS_K=[60, 61, 62], DTL_K=[80, 81, 82], JOBS_K=[70, 71, 72], UNEMP_PCT=[5, 6, 7])
    result["AGE_PCT"] = LabelledArray([[30, 10], [29, 11], [28, 12]], {"year": years, "age": [0, 65]})
    people, table, ages = northwest.summary(result)
    assert people == (
        "The population goes from 200,000 in 1970 to 250,000 in 1972, up 25.0%. "
        f"There are 15,000 births and 6,000 deaths, and {said}."
    )
    assert table.rows[1] == ["1971", 210_000, 61_000, 81_000, 71_000, "6.0%"]
    assert ages == "Those under 18 go from 30.0% of the people to 28.0%, and those aged 65 or more from 10.0% to 12.0%."


def migrants(by_age, areas=("Here",), sexes=("male",), solved=True, **others):
    """In the nth interval each group has n times ``by_age`` migrants, 1,000 n survivors and a target of 1,100 n."""
    coords = {"area": areas, "race": ["white"], "sex": sexes, "year": [1975, 1980, 1985, 1990, 1995]}
    n = np.broadcast_to(np.arange(1.0, 6), (len(areas), 1, len(sexes), 5))
    solved = np.broadcast_to(solved, n.shape)
    result = {
        "TOTP": LabelledArray(1100 * n, coords),
        "TOTSP": LabelledArray(1000 * n, coords),
        "SUMNM": LabelledArray(sum(by_age) * n, coords, present=solved),
        "NM": LabelledArray(n[..., None] * by_age, coords | {"age": range(0, 80, 5)}, present=solved[..., None]),
    }
    return berkeley.summary(result | others)


def test_berkeleys_migrants_by_age():
    """The cohorts have -3, -2 and so on to 12 migrants, which are 72 in all."""
    said, table = migrants(range(-3, 13))
    assert said.startswith(
        "These are the net migrants of white males in Here, by the migration submodel. Without migration there would "
        "be 5,000 people in 1995. The target is 5,500, so net migration in 1990-1995 is 360. The largest gain is 60, "
        "at ages 75"
    )
    assert said.endswith("The largest loss is 15, at ages 0-4.")
    assert table.headings[1:] == ["1975-1980", "1980-1985", "1985-1990", "1990-1995"]
    assert [row[1:] for row in table.rows] == [[n * each for n in (2, 3, 4, 5)] for each in (-6, 0, 1, 5, 39, 33, 72)]


@pytest.mark.parametrize(("first", "gain", "loss"), [(0, False, False), (0.1, True, False), (-0.1, False, True)])
def test_berkeley_names_a_gain_or_a_loss_only_if_there_is_one(first, gain, loss):
    said, _ = migrants([first] + [0] * 15)
    assert ("largest gain" in said, "largest loss" in said) == (gain, loss)


def test_berkeleys_groups_that_have_no_result():
    solved = [[True] * 5, [True, True, True, False, False]]
    said, table, left_out = migrants([1] * 16, sexes=("male", "female"), solved=solved)
    assert "of 2 race-sex groups in Here," in said
    assert "5,000 people in 1995. The target is 5,500, so net migration in 1990-1995 is 80." in said
    assert table.rows[-1] == ["all ages", 64, 96, 64, 80]
    assert left_out.endswith("left out of it: 1.")
    said, left_out = migrants([1] * 16, areas=("Here", "There"), sexes=("male", "female"), solved=False)
    assert "of 4 race-sex groups in 2 areas," in said
    assert said.endswith("No group has a result for 1990-1995.")
    assert left_out.endswith("left out of it: 4.")


def test_berkeleys_other_method_and_its_control_totals():
    factors = LabelledArray([1.25, 0.75, 9], {"year": [1, 2, 3]}, present=[True, True, False])
    said, _, forced = migrants([1] * 16, FPLUS=None, FORCE=factors)
    assert "by the Plus-Minus technique" in said
    assert forced.endswith("by factors of 0.750 to 1.250.")
    assert len(migrants([1] * 16, FORCE=LabelledArray([1], {"year": [1]}, present=False))) == 2
