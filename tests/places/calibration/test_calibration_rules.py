"""A calibration's rules and its namelist, each on a case that is worked out by hand."""

import math

import numpy as np
import pytest

from legacy_port import Deck, InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field
from legacy_port.cardio.namelist import parse_setting
from legacy_port.places.calibration import census, jobs, namelists, people, search
from legacy_port.places.calibration.doubts import FitChecks
from legacy_port.places.calibration.misfit import Misfit, parse_ranges
from legacy_port.places.calibration.observed import Observation, read_observed
from legacy_port.places.calibration.outcome import percent_off
from legacy_port.places.calibration.town import Town
from legacy_port.programs import get_program
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.core.runner import Request, prepare
from legacy_port.sweeps.subject import Subject
from tests.places.calibration.test_search import MadeUp

SCIMP = get_program("scimp")


def test_how_far_off_a_figure_is():
    pairs = ((-90, -100), (1, -9e-7), (2e-6, 1e-6), (-999, 1), (1000, 1), (math.nan, 1))
    assert [percent_off(*pair) for pair in pairs] == ["+10.0%", "", "+100.0%", "far", "+99900.0%", "far"]


def test_a_namelist_has_each_element_once_and_single_numbers_first():
    values = np.array([[1.0, 7], [1, 7], [1, 8], [2, 9]])
    table, number = Parameter(Field("T", "a table"), values, first=0), Parameter(Field("N", "a number"), np.array(5.0))
    entries = [
        namelists.Paragraph(table, values == 9, "Given", "in vain."),
        namelists.Paragraph(table, values != 8, "Given", "by you."),
        namelists.Paragraph(table, values == 8, "Given", "by you."),
        namelists.Paragraph(number, np.array(True), "Estimated", "somehow " * 12),
    ]
    assert namelists.namelist_text(Request(), "this", ["A remark."], entries).splitlines()[1:] == [
        *["! Fixes: no --fix", "! Run it as: this", "!", "! A remark.", "&calibrated", ""],
        *[" ! N: a number", " ! Estimated:" + " somehow" * 10, " !   somehow somehow", " N = 5", ""],
        *[" ! T: a table", " ! Given: by you.", " T(0:3,0) = 3*1, 2", " T(0:1,1) = 7, 7", " T(3,1) = 9"],
        *[" T(2,1) = 8", "/"],
    ]


def test_the_command_that_makes_the_run():
    options = {"base_year": 1990, "menu": ["S"], "off": False}
    request = Request(Deck([]), fix=["a", "b"], keep_going=True, options=options)
    rest = "--params FILE.nml --fix a,b --keep-going --base-year 1990 --menu FILE"
    assert namelists.run_command(SCIMP, request, "-") == f"legacy-port run scimp DECK {rest}"
    assert namelists.run_command(SCIMP, Request(), None) == "legacy-port run scimp --params FILE.nml"


@pytest.fixture(scope="module")
def subject():
    return Subject(SCIMP, Request(), Log())


@pytest.mark.parametrize("text", ["E1=0", "E1=0:1:2", "E1=x:1", "E1=0:x", "E1=0:1,000", "E1=1:1", "E1=-1e308:1e308"])
def test_a_range_that_is_none(subject, text):
    with pytest.raises(InputError, match=f"^--vary {text}: (expected NAME=LOW:HIGH|LOW must be below)"):
        parse_ranges([text], subject, Log())


def test_errors_are_shares_of_each_variables_size(subject):
    """EMG is an input, and is 480 in every year. DDL is 0 in year 1, and TLE is 0 before the project."""
    ranges = parse_ranges(["EMG(1)=400:800", "EMG(2)=scale:0:.5", "DDL=0:10"], subject, Log())
    observations = [Observation("EMG", 1, 100), Observation("EMG", 2, 700), Observation("DDL", 1, 0)]
    misfit = Misfit(subject, ranges, observations, jit=False)
    assert misfit.start.tolist() == [0.2, 1, 0.5]
    assert misfit.sizes.tolist() == pytest.approx([500, 500, 1])
    point = np.array([0.5, 1, 0])
    assert misfit.errors_at(point).tolist() == pytest.approx([1, -0.92, 0])
    assert misfit.cost_at(point) == pytest.approx(1 + 0.92**2)
    np.testing.assert_allclose(misfit.slopes(point), np.diag([0.8, 0.48, 10]), atol=1e-6)
    assert misfit.runs == 1 + 2 + 6
    assert Misfit(subject, ranges[:1], [Observation("EMG", 1, 0)], jit=False).sizes.tolist() == [480]


def test_observations_are_put_in_order_and_checked(subject):
    figures = {"TE": {2: 1, 1: 2, 3: None}, "population": {1982: 3, 4: math.nan}}
    assert read_observed(figures, subject, [], Log()) == [("TOTPOP", 2, 3), ("TE", 1, 2), ("TE", 2, 1)]
    for bad in (5, {1.5: 1}, {1: "x"}, {1: math.inf}):
        with pytest.raises(InputError, match=r"^to\['TE'\]: expected a"):
            read_observed({"TE": bad}, subject, [], Log())
    with pytest.raises(InputError, match=r"the years 1 to 20, or by the calendar 1981 to 2000$"):
        read_observed({"TE": {1900: 1}}, subject, [], Log())
    with pytest.raises(InputError, match=r"in steps of 5$"):
        read_observed({"population": {1900: 1}}, Subject(get_program("task9aa"), Request(), Log()), [], Log())


def doubts(formula, start, *others):
    misfit = MadeUp(formula, start)
    return FitChecks(misfit, [misfit.start, *map(np.array, others)])


@pytest.mark.parametrize(("slope", "remarks"), [(0.15, {"X": "not settled"}), (0.17, {})])
def test_noisy_figures_are_trusted_to_twice_their_usual_error(slope, remarks):
    """Three observations and one parameter leave a usual error of .01. X may move an eighth each way at .16."""
    assert doubts(lambda x: [slope * (x - 0.5), 0.01 + 0 * x, 0.01 + 0 * x], [0.5]).remarks == remarks


@pytest.mark.parametrize(
    ("formula", "start", "others", "remarks"),
    [
        (lambda x: [1.5e-10 * x], [0.5], [], {"X": "no effect"}),
        (lambda x: [2.5e-10 * x], [0.5], [], {"X": "not settled"}),
        (lambda x: [0 * x], [0.0], [], {"X": "no effect"}),
        (lambda x: [x - 0.9e-6], [0.9e-6], [], {"X": "lower bound"}),
        (lambda x: [x - 1.1e-6], [1.1e-6], [], {}),
        (lambda x: [np.maximum(abs(x - 0.505) - 0.008, 0)], [0.5], [], {"X": "not settled"}),  # level for two steps
        (lambda x: [np.maximum(abs(x - 0.5) - 0.008, 0)], [0.5], [], {}),
        (lambda x: [np.minimum(abs(x - 0.5), abs(x - 0.8) + 1.9e-4)], [0.5], [[0.8]], {"X": "another fit"}),
        (lambda x: [np.minimum(abs(x - 0.5), abs(x - 0.8) + 2.1e-4)], [0.5], [[0.8]], {}),
        (lambda x: [np.minimum(abs(x - 0.5), abs(x - 0.7) + 1.9e-4)], [0.5], [[0.7]], {}),
        (lambda x: [(x - 0.5) * (x - 0.485) * 99], [0.5], [[0.485]], {"X": "another fit"}),
        (lambda x: [(x - 0.5) * (x - 0.495) * 99], [0.5], [[0.495]], {}),
        (lambda x, y: [x + y - 1, 0.0015 * (x - 0.5) / 2], [0.5, 0.5], [], dict.fromkeys("XY", "not told apart")),
        (lambda x, y: [x + y - 1, 0.0017 * (x - 0.5) / 2], [0.5, 0.5], [], {}),
    ],
)
def test_each_doubt_at_its_threshold(formula, start, others, remarks):
    assert doubts(formula, start, *others).remarks == remarks


def test_a_fit_is_tidied_only_where_that_costs_nothing():
    misfit = MadeUp(lambda x, y, z: [0 * x, np.maximum(0.7 - y, 0), z - 1 / 3], [0.25, 0.5, 0.5])
    assert search._tidied(misfit, np.array([0.9, 0.8, 1 / 3])).tolist() == [0.25, 1, 1 / 3]
    assert search.fewest_digits(misfit, np.array([1 / 7, 1, 1 / 3])).tolist() == [0.14285714286, 1, 0.33333333333]
    points = np.array([[0, 0], [0.1, -0.1], [0, -0.15], *([n, 0] for n in range(1, 20))])
    assert [point.tolist() for point in search._well_apart(points)] == [
        [0, 0],
        [0, -0.15],
        *([n, 0] for n in range(1, 11)),
    ]


def town_of(setting="", **tables):
    """Nome with some settings, and with other figures in its tables."""
    request = Request(settings=parse_setting(setting) if setting else (), fix=["all"])
    inputs, context = prepare(SCIMP, request, Log())
    for name, values in tables.items():
        inputs.parameters()[name].values[...] = values
    return Town(SCIMP, inputs, request, context, Log())


def estimated(town):
    return [entry.parameter.field.name for entry in town.estimates]


@pytest.mark.parametrize(
    ("employed", "workers", "doubt"),
    [(440, 880, ""), (439, 880, "unemployed"), (879, 879, "20.0% of"), (4180, 4180, ""), (4400, 4400, "100.0% of")],
)
def test_workers_among_4400_adults(employed, workers, doubt):
    log = Log()
    census._check_workers(town_of(BPOP=100), employed, workers, log)
    assert [doubt in text for text in log.texts("warning")] == ([True] if doubt else [])


@pytest.mark.parametrize(("soldiers", "spread", "youngest"), [(10, False, 100), (320, True, 90)])
def test_the_military_are_spread_like_the_census_only_if_nomes_ages_cannot_hold_them(soldiers, spread, youngest):
    town, log = town_of(BPOP=100, EMM=soldiers), Log()
    people.take_out_the_military(town, log)
    assert estimated(town) == ["C3"] * spread + ["BPOP", "BPOPP"]
    assert town["BPOP"][2:12, 1, 1].tolist() == [100, *[youngest] * 8, 100]
    assert town["BPOPP"] == pytest.approx(5600 - soldiers, abs=0.1)
    assert "taken out of BPOP" in log.texts("note")[0]
    for left_alone in (town_of(BPOP=100, BPOPP=5600.4, EMM=0), town_of("BPOP=56*100 BPOPP=5600")):
        people.take_out_the_military(left_alone, log)
        assert estimated(left_alone) == []


def test_what_is_left_of_nome_is_cleared_and_said():
    town, log = town_of("DDL=21*5", BPOP=100, EMM=0), Log()
    jobs.clear_what_is_nomes(town, log)
    assert "DDL" not in estimated(town)
    assert (town["DDL"].max(), town["ODL"].max(), town["XREV"].max()) == (5, 0, 0)
    assert [text[:39] for text in log.texts("note")] == ["The tables still hold Nome's oil projec"]


@pytest.mark.parametrize(("setting", "warned"), [("", False), ("U0=.2504", False), ("U0=.2494", True)])
def test_unemployment_is_the_observed_rate_whatever_is_given(setting, warned):
    town, log = town_of(setting), Log()
    jobs.estimate_unemployment(town, 750, 1000, log)
    assert town["U0"] == 0.25
    assert bool(log.messages) == warned


def test_local_government_is_cut_only_if_it_would_have_half_of_the_jobs():
    for times, is_cut in ((2, True), (2.01, False)):
        town, log = town_of(BPOP=100, EMM=0), Log()
        employed = times * float(town.first_year("EML"))
        jobs.estimate_jobs(town, employed, log)
        assert ("L1" in estimated(town)) == is_cut
        assert town["L1"] == pytest.approx(0.18 * employed / 6961 if is_cut else town.nome["L1"], rel=1e-5)
        assert town.first_year("TE") == pytest.approx(employed, rel=1e-4)
        assert "still hold Nome's basic jobs" in log.texts("note")[0]


def test_given_participation_is_a_pattern_whose_odds_are_scaled():
    town, log = town_of("LFPR=56*0 LFPR(6,1,1)=.5,.25", BPOP=100), Log()
    first, second = town.first_year("BSPP")[5:7, 0, 0]
    people.estimate_participation(town, 0.75 * first + 0.5 * second, log)
    assert town["LFPR"][5:7, 0, 0].tolist() == [0.75, 0.5]  # the odds, 1 and a third, are trebled
    assert "taken as a pattern" in log.texts("note")[0]


def test_a_given_rate_of_one_can_still_be_lowered():
    town = town_of("LFPR=56*0 LFPR(6,1,1)=1", BPOP=100)
    people.estimate_participation(town, town.first_year("BSPP")[5, 0, 0] / 2, Log())
    assert town["LFPR"][5, 0, 0] == 0.5


def test_migration_is_estimated_whatever_it_was_before():
    towns = [town_of(BPOP=100, MR=rate) for rate in (1, 0.9)]
    for town in towns:
        people.estimate_migration(town)
    assert towns[0]["MR"].tolist() == towns[1]["MR"].tolist()
