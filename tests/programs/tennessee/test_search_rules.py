"""The search for a migration factor, on counties whose employment rate is a known function of the factor."""

from types import SimpleNamespace

import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.machines.modern import Modern
from legacy_port.programs.core.context import Context
from legacy_port.programs.tennessee.common.run import Run
from legacy_port.programs.tennessee.common.study import Study
from legacy_port.programs.tennessee.job.steps import TO_1970
from legacy_port.programs.tennessee.population import kernel
from legacy_port.programs.tennessee.population.band import band_of, in_percent
from legacy_port.programs.tennessee.population.search import Search, Typed, typed_factors


@pytest.fixture
def search(monkeypatch):
    """Makes a search in which ``rate(factor)`` stands for the projection. A reversed factor is negative."""

    def make(rate, *, factors=(), fix=(), terminal=None, **options):
        def trial(county, migration, factor, reverse, rules):
            county.X[-1] = factor
            county.RATE[-1] = rate(-float(factor) if reverse else float(factor))

        monkeypatch.setattr(kernel, "trial", trial)
        context = Context(Modern(), Log(), frozenset(fix), options=options, terminal=terminal)
        run = Run(TO_1970, Study(Place("")), context, kernel.Fix, kernel.Site)
        county = SimpleNamespace(X=[0], RATE=[0])
        return Search(run, "county 1", 1970, county, SimpleNamespace(JT=False), kernel.BAND, factors)

    return make


def in_turn(*rates):
    """A rate for each trial, whatever its factor."""
    remaining = iter(rates)
    return lambda factor: next(remaining)


def tried(search):
    return [trial.factor for trial in search.trials]


def test_the_whole_ladder_is_climbed_while_the_rate_comes_nearer(search):
    one = search(in_turn(*(0.5 + n / 100 for n in range(11))))
    assert one.find() is None
    assert tried(one) == [1, 0.75, 0.5, 0.25, 0, 0.25, 0.5, 0.75, 1, 1.25, 1.5]
    assert [trial.reverse for trial in one.trials] == [False] * 5 + [True] * 6
    assert [str(trial) for trial in one.trials[4:6]] == ["0 gives 0.54", "0.25 reversed gives 0.55"]
    assert not one.cut_short
    assert one.ties == []


@pytest.mark.parametrize("rates", [(0.8, 0.7, 0.85, 0.93), (1.1, 1.2, 1.0, 0.93)])
def test_a_turn_for_the_worse_leads_to_the_two_larger_factors(search, rates):
    one = search(in_turn(*rates))
    assert one.find().factor == 1.5
    assert tried(one) == [1, 0.75, 1.25, 1.5]


def test_a_turn_is_judged_against_the_last_trial_and_not_the_first(search):
    one = search(in_turn(0.7, 0.8, 0.75, 0.93))
    one.find()
    assert tried(one) == [1, 0.75, 0.5, 1.25]


@pytest.mark.parametrize(("rate", "edge"), [(0.9, "0.9"), (0.96 - 9e-12, "0.96"), (0.96 - 15e-12, None)])
def test_a_rate_on_an_edge_of_the_band_is_a_tie(search, rate, edge):
    one = search(in_turn(rate))
    accepted = one.find()
    assert one.ties == ([(accepted, f"{edge} (statement 310)")] if edge else [])


@pytest.mark.parametrize(
    ("rate", "nearer", "is_tie"),
    [(0.5, 4e-12, True), (0.5, 6e-12, False), (3, -9e-12, True), (3, -15e-12, False)],
)
def test_two_rates_tie_within_1e_11_of_the_rate_or_of_one(search, rate, nearer, is_tie):
    one = search(in_turn(rate, rate + nearer, 0.93))
    one.find()
    assert one.ties == ([(one.trials[1], "the rate before it (statement 315)")] if is_tie else [])


def straight(at_zero, slope):
    """The rate of 900 jobs in a labour force that is a straight line in the factor."""
    return lambda factor: 900 / (at_zero + slope * factor)


@pytest.mark.parametrize(
    ("at_zero", "slope", "factor"),
    [
        (1203, -100.1, 2.03),  # a labour force of 1,000 gives .90: 203 / 100.1 = 2.028
        (1203.3, -100, 2.04),  # 2.033, whose nearer hundredth is outside the band
        (1203.3, 100, -2.04),
        (637, 100, 3.01),  # one of 937.5 gives .96: 3.005
        (850, 100, 1),  # 950 is within the band
        (21_030.4, -10_000, 2.0031),  # the band is from 2.00304 to 2.00929, and holds no hundredth
        (2_001_010.4, -1_000_000, 2.000011),  # from 2.0000104 to 2.0000729
    ],
)
def test_the_solved_factor_is_the_nearest_to_one_in_the_fewest_decimals(search, at_zero, slope, factor):
    solved = search(straight(at_zero, slope)).solve()
    assert solved.factor == factor
    assert not solved.reverse


def test_a_solved_factor_on_the_edge_is_a_tie(search):
    one = search(straight(1200, -100))
    assert one.solve().factor == 2
    assert [(trial.factor, what) for trial, what in one.ties] == [(2, "0.9 (statement 310)")]


@pytest.mark.parametrize(
    "rates",
    [(0.5, 0.5), (0, 0.5), (0.5, 0), (float("inf"), 0.5), (0.5, float("inf")), (float("nan"), 0.5)],
)
@pytest.mark.parametrize("fix", [(), ("negative-cohorts",)])
def test_no_factor_is_solved_for_from_trials_that_give_no_slope(search, rates, fix):
    assert search(in_turn(*rates), fix=fix).solve() is None


@pytest.mark.parametrize(("factor", "found"), [(2**29, True), (2**30, False), (-(2**30), False)])
def test_no_factor_is_as_large_as_a_billion(search, factor, found):
    """The line from .5 at the factor 0 reaches .9 at ``factor``, and any third trial would be accepted."""
    at_one = 1 / (2 - (2 - 1 / 0.9) / factor)
    assert (search(in_turn(0.5, at_one, 0.93)).solve() is not None) == found


def bent(factor):
    """The labour force falls by 100 for each unit of the factor up to 2, and then by 50. It is 1,000 at 6.066."""
    return 900 / (1403.3 - 100 * min(factor, 2) - 50 * max(factor - 2, 0))


@pytest.mark.parametrize("fix", ["negative-cohorts", "negative-ages"])
def test_a_line_that_a_fix_bends_is_followed(search, fix):
    assert search(bent, fix=[fix]).solve().factor == 6.07
    assert search(lambda factor: bent(1 - factor), fix=[fix]).solve().factor == -5.07


def test_without_those_fixes_the_line_is_taken_to_be_straight(search):
    assert search(bent).solve() is None


def test_a_line_that_goes_flat_short_of_the_band_has_no_factor(search):
    assert search(lambda factor: bent(min(factor, 3)), fix=["negative-cohorts"]).solve() is None


def test_typed_factors_are_tried_in_turn_and_the_last_is_judged(search):
    one = search(lambda factor: 0.93, factors=[0.3, 0.4], terminal="not to be asked")
    assert one.find().factor == 0.4
    assert tried(one) == [1, 0.3, 0.4]
    assert one.unused == []


def test_the_switches_go_off_when_the_typed_factors_run_out(search):
    one = search(in_turn(0.5, 0.6, 0.7, 0.93), factors=[0.3], fix=["switch-skips"])
    one.find()
    assert tried(one) == [1, 0.3, 0.75, 0.5]


def test_switch_1_alone_takes_no_factor(search):
    one = search(in_turn(0.93), factors=[0.3], switches="1")
    assert one.find().factor == 1
    assert one.unused == [0.3]


def test_a_factor_that_is_typed_after_the_ladder_has_not_cut_it_short(search):
    one = search(in_turn(*(0.5 + n / 100 for n in range(12))), factors=[3], switches="2")
    assert one.find() is None
    assert tried(one)[-2:] == [1.5, 3]
    assert not one.cut_short


def test_the_end_of_input_at_the_terminal_turns_the_switches_off(search):
    answers = iter([" -.5 ", None])
    one = search(in_turn(0.5, 0.93), switches="1, 2", terminal=SimpleNamespace(ask=lambda prompt: next(answers)))
    assert one.find().factor == -0.5


def test_the_forms_of_a_typed_factor():
    ready = Typed(1980, 7, [2.0])
    assert typed_factors("1970:53=.6") == [Typed(1970, 53, [0.6])]
    assert typed_factors(("53 = -1.5, +2", ready, "1=3.")) == [(None, 53, [-1.5, 2]), ready, (None, 1, [3])]


@pytest.mark.parametrize(
    ("given", "band"),
    [
        ("92:97", (0.92, 0.97)),
        ("92% - 97.5%", (0.92, 0.975)),
        (".92,.97", (0.92, 0.97)),
        ("0.5:1", (0.5, 1)),
        ("50:100", (0.5, 1)),
        ("90.1:96.7", (0.901, 0.967)),
    ],
)
def test_a_band_is_in_percent_or_in_fractions(given, band):
    assert band_of({"employment_band": given}) == band


@pytest.mark.parametrize("given", ["4:10", "49.9:96", "90:100.1", "93:93", "96:90", ".9:1.01", ".9:96", "93", ""])
def test_other_bands_are_refused(given):
    with pytest.raises(InputError, match=f"from 50 to 100, such as 92:97, and not '{given}'"):
        band_of({"employment_band": given})


def test_a_band_in_words():
    assert in_percent(band_of({})) == "90% to 96%"


def test_a_line_with_two_bends_is_followed_past_both(search):
    def rate(factor):  # from 1,053.3 at the factor 5, the labour force falls by only 20 for each unit
        return 900 / (900 / bent(min(factor, 5)) - 20 * max(factor - 5, 0))

    assert search(rate, fix=["negative-cohorts"]).solve().factor == 7.67


@pytest.mark.parametrize("sign", [1, -1])
def test_the_slope_is_taken_close_by_and_on_the_side_of_one(search, sign):
    """The line goes flat just beyond 4.033, or -3.033, where it reaches the band."""

    def rate(factor):
        distance = 0.5 + sign * (factor - 0.5)
        return 900 / (1403.3 - 100 * min(distance, 4.045))

    assert search(rate, fix=["negative-cohorts"]).solve().factor == {1: 4.04, -1: -3.04}[sign]


def test_switch_1_cuts_the_ladder_short_unless_that_is_mended(search):
    rates = [0.5 + n / 100 for n in range(11)]
    skipping = search(in_turn(*rates), switches="1")
    assert skipping.find() is None
    assert tried(skipping) == [1, 0.75]
    assert skipping.cut_short
    mended = search(in_turn(*rates), switches="1", fix=["switch-skips"])
    assert mended.find() is None
    assert not mended.cut_short


def test_the_operator_is_not_asked_again_after_turning_the_switches_off(search):
    prompts = []
    one = search(in_turn(0.5, 0.93), switches="12", terminal=SimpleNamespace(ask=prompts.append))
    assert one.find().factor == 0.75
    assert len(prompts) == 1
