"""Which leads, setups and slips a diagnosis tries, and in what order. Every run here is a made-up one."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from legacy_port.cardio.diagnostics import Place
from legacy_port.cardio.formats import Slot
from legacy_port.cardio.layout import Field
from legacy_port.explanation.diagnosis import repunching
from legacy_port.explanation.diagnosis.bench import Gaps, Outcome
from legacy_port.explanation.diagnosis.changes import ChangeSearch, Lead
from legacy_port.explanation.diagnosis.hypotheses import MODERN, Change, Hypothesis, Switch
from legacy_port.explanation.diagnosis.search import Search
from legacy_port.explanation.diagnosis.switches import SwitchSearch
from legacy_port.explanation.diagnosis.unknowns import CardField, PunchedField, Scale, Unknown, WholeArray
from legacy_port.explanation.numbers import Given
from legacy_port.explanation.sources import Sources
from legacy_port.machines.modern import Modern
from legacy_port.programs.core.parameters import Parameter

NONE = frozenset()
DIGIT = math.log2(10)


def made(kind, **parts):
    """An object of some kind, with just the parts that are given."""
    one = kind.__new__(kind)
    vars(one).update(parts)
    return one


def outcome(distance):
    """A run that fits only at a distance of 0."""
    return Outcome(np.array([distance]), np.flatnonzero([distance]), distance)


def setup(names):
    """Each letter is a fix, but M is the modern machine."""
    return frozenset(MODERN if name == "M" else Switch("fix", name) for name in names)


def letters(switches):
    return "".join(sorted("M" if switch == MODERN else switch.name for switch in switches))


def followed(lefts, fitting=(), long_shots=0, oddnesses=None):
    """The number and patience of each lead that is followed, how many fit, and whether the search was cut short."""
    oddnesses = oddnesses or [0] * len(lefts)
    leads = [Lead(left, Change((n,), oddness=oddnesses[n])) for n, left in enumerate(lefts)]
    tried = []

    def follow(setup, lead, outcome, patience):
        (number,) = lead.what.settings
        tried.append((number, patience))
        return lead.what if number in fitting else None

    search = made(
        ChangeSearch,
        linear=SimpleNamespace(outcome=outcome(1), hypothesis=Hypothesis(NONE)),
        leads=lambda outcome: leads,
        _long_shots=lambda outcome, leads: iter(leads),
        _follow=follow,
        cut_short=False,
    )
    return tried, len(search.search(NONE, long_shots)), search.cut_short


def test_a_lead_is_promising_if_it_leaves_less_than_a_tenth():
    assert followed([0.099, 0.1]) == ([(0, 1)], 0, False)


@pytest.mark.parametrize(("oddness", "first"), [(9.995, 0), (10.005, 1)])
def test_a_hundredth_of_the_misfit_weighs_as_much_as_ten_bits(oddness, first):
    tried, *_ = followed([0, 0.01], oddnesses=[oddness, 0])
    assert tried[0] == (first, 1)


def test_after_a_cause_only_its_rivals_are_followed():
    """They may leave 1.2 times as much, and a hundredth more."""
    assert followed([0.05, 0.069, 0.071], fitting=[0, 1], long_shots=5) == ([(0, 3), (1, 3)], 2, False)
    assert followed([0.5, 0.609, 0.611], fitting=[0, 1], long_shots=5) == ([(0, 2), (1, 2)], 2, False)


def test_the_first_leads_get_more_patience():
    tried, *_ = followed([0] * 5, fitting=[4], long_shots=1)
    assert [patience for _, patience in tried] == [3, 3, 3, 3, 1]
    tried, *_ = followed([0.5] * 9, long_shots=8)
    assert [patience for _, patience in tried] == [2] * 6 + [0] * 2


@pytest.mark.parametrize(
    ("leads", "fitting", "runs", "is_cut_short"),
    [(15, 15, 15, False), (16, 16, 15, True), (40, 1, 40, False), (41, 1, 40, True), (41, 0, 40, False)],
)
def test_the_search_ends_at_fifteen_causes_or_forty_leads(leads, fitting, runs, is_cut_short):
    tried, _, cut_short = followed([0] * leads, fitting=range(fitting))
    assert (len(tried), cut_short) == (runs, is_cut_short)


def test_long_shots_are_taken_in_turn_from_three_rankings():
    """By the first difference, by the first four, and by all. A tenth of what is left overall is added."""
    by_rows_put_off = {4: [Lead(0.5, "a"), Lead(0.57, "b"), Lead(0.8, "c")], 1: [Lead(0.79, "d")]}
    search = made(
        ChangeSearch,
        linear=SimpleNamespace(in_order=lambda rows: rows),
        _bench=SimpleNamespace(gaps=lambda values: Gaps(values, np.ones(len(values)))),
        leads=lambda outcome, put_off: by_rows_put_off[len(put_off)],
    )
    overall = [Lead(0.2, "b"), Lead(0.3, "e")]
    shots = search._long_shots(SimpleNamespace(values=np.full(5, 2.0)), overall)
    assert "".join(lead.what for lead in shots) == "bdbae"
    assert list(search._long_shots(SimpleNamespace(values=np.array([2.0, 0])), overall)) == overall


@pytest.mark.parametrize(("doubt", "asked"), [(0, (-7.01, -6.99, -7)), (2, (-9, -5, -7))])
def test_a_lead_is_as_odd_as_the_most_natural_value_near_its_step(doubt, asked):
    ranges = []
    unknown = SimpleNamespace(start=3, oddness=abs, likeliest=lambda *between: ranges.append(between) or [8, -4, 6])
    assert Lead(0, unknown, -10, doubt).oddness == 4
    assert ranges == [pytest.approx(asked)]
    unknown.likeliest = lambda *between: []
    assert Lead(0, unknown).oddness == 99


def test_a_lead_is_followed_once_under_each_setup():
    swap, outcomes = Change(("A=1",)), iter([outcome(0), outcome(1), None])
    search = made(ChangeSearch, _followed=set(), _bench=SimpleNamespace(run=lambda hypothesis: next(outcomes)))
    assert [search._follow(setup(on), Lead(0, swap), None, 0) for on in ("", "", "a", "b")] == [swap, None, None, None]


def likeliest(misfits, distances=None, nearest=""):
    """Our own run is at a distance of 100, and one change would leave it at 50."""
    distances = {"": 100} | {name: 101 + n for n, name in enumerate(misfits)} | (distances or {})
    left = {distances[name]: misfit for name, misfit in misfits.items()} | {100: 50}
    ours = SimpleNamespace(linear=SimpleNamespace(outcome=outcome(100)), least_misfit=lambda run: left[run.distance])
    search = made(
        Search,
        _bench=SimpleNamespace(of=lambda on: distances[letters(on)] and outcome(distances[letters(on)])),
        _given=NONE,
        switches=SimpleNamespace(nearest=setup(nearest)),
    )
    return "".join(map(letters, search._likeliest_setups(ours, list(map(setup, misfits)))))


def test_the_setups_that_are_worth_a_recorded_run():
    assert likeliest({"a": 70, "b": 60}) == "b"
    assert likeliest({"a": 49, "b": 10, "c": 50}) == "ba"
    assert likeliest({"a": 4, "b": 3, "c": 2, "d": 1}) == "dcb"
    assert likeliest({"M": 99, "a": 60}) == "aM"
    assert likeliest({"M": 1, "a": 60}) == "M"


def test_a_setup_that_is_refused_or_changes_nothing_new_is_passed_over():
    assert likeliest({"a": 1, "b": 1, "c": 1, "d": 1}, {"a": None, "b": 100, "c": 120, "d": 120}) == "c"


@pytest.mark.parametrize(("distance", "order"), [(89, "ba"), (90, "a")])
def test_a_setup_that_is_over_a_tenth_nearer_comes_first(distance, order):
    assert likeliest({"a": 1, "b": 99}, {"b": distance}, nearest="b") == order


@pytest.mark.parametrize(("on", "kept"), [("abM", "a"), ("abcM", "abc")])
def test_spare_switches_are_dropped_unless_one_word_names_them_all(on, kept):
    """Only the fix a is needed."""
    options = SimpleNamespace(all_fixes=setup("abc"), is_all=setup("abc").issubset)
    bench = SimpleNamespace(options=options, run=lambda tried: outcome(0 if "a" in letters(tried.setup) else 1))
    change = Change(("A=1",))
    search = made(Search, _bench=bench, _given=NONE)
    assert search._without_spare(Hypothesis(setup(on), change)) == Hypothesis(setup(kept), change)


def switch_search(distances, switches="abM", given=""):
    """A setup that is not in ``distances`` is at 9, and one that is None there is refused."""

    def of(on):
        distance = distances.get(letters(on), 9)
        return None if distance is None else outcome(distance)

    fixes = setup(switches.replace("M", ""))
    options = SimpleNamespace(given=setup(given), switches=sorted(setup(switches)), all_fixes=fixes)
    return SwitchSearch(SimpleNamespace(options=options, of=of))


def test_the_simplest_setups_on_either_machine():
    search = switch_search({"Mab": 3, "b": 4, "a": None})
    assert list(map(letters, search.simplest())) == ["a", "b", "M", "", "ab", "Mab"]
    assert letters(search.nearest) == "Mab"
    assert list(map(letters, switch_search({}, given="aM").simplest())) == ["M", "Mab", "a", "", "ab"]


def test_every_subset_of_five_switches_is_tried():
    search = switch_search({"Mbd": 0}, "abcdM")
    search.search()
    assert list(map(letters, search.fitting())) == ["Mbd"]


@pytest.mark.parametrize(
    ("fits", "named"),
    [
        (["a", "ab"], ["a"]),
        (["a", "abc"], ["a", "abc"]),
        (["M", "Mabc"], ["M"]),
        (["a", "bc"], ["a", "bc"]),
    ],
)
def test_the_setups_that_are_named_as_causes(fits, named):
    search = switch_search(dict.fromkeys(fits, 0), "abcM")
    search.search()
    assert list(map(letters, search.fitting())) == named


def test_idle_switches_and_those_that_act():
    search = switch_search({"a": 0, "ab": 0, "": 7, "Ma": 2}, "abM")
    assert letters(search.idle(setup("a"))) == "b"
    assert [switch.name for switch in search._acting(setup("a"))] == ["modern", "a"]


def test_a_repunched_card_that_is_refused_does_not_fit():
    for run, fits in ((None, False), (outcome(1), False), (outcome(0), True)):
        search = made(repunching.Repunching, _bench=SimpleNamespace(run={"tried": run}.get))
        assert search._fits("tried") is fits


@pytest.mark.parametrize(("start", "slips"), [(77, [(77, " 12"), (76, "12 ")]), (78, [(77, "12 ")]), (0, [(0, " 12")])])
def test_no_field_spills_off_the_card(start, slips):
    card = (" " * start + "12").ljust(80)
    field = CardField(Place("f", text=card), Slot("I", start, 2), None)
    assert [(at, slip.text) for at, slip in repunching._card_slips(card, [field], {start + 1})] == slips


FOUR = Parameter(Field("P", "some people", low=0), np.zeros(4))


def test_a_punched_field_prefers_the_values_that_a_slip_gives():
    field = CardField(Place("f", 1, (1, 4), " 865"), Slot("F", 0, 4, 0), Modern())
    punched = PunchedField(FOUR, [2], [865.0], field=field)
    assert 865 not in punched.slips
    assert punched.oddness(685) == pytest.approx(1 + 1 + 2 + math.log2(3))  # two digits swapped, of three
    assert punched.oddness(0) == 3 + 1  # to set it to 0 is less odd than to leave it blank
    assert punched.oddness(-865) == pytest.approx(1 + 1 + 8 + 6)  # a stray punch, and fewer than nobody
    assert punched.likeliest(680, 690, 690)[0] == 685
    swapped, other = punched.change(685), punched.change(123)
    assert (swapped.kind, swapped.punched, swapped.settings) == ("mispunch", " 685", ("P(3)=685",))
    assert "punched ' 685', and not ' 865': two digits swapped. So P(3) is 685" in swapped.words
    assert (other.kind, other.punched) == ("field", None)


def test_the_words_for_each_kind_of_change():
    now = [1.0, 2.0, 3.0, 4.0]
    assert (
        Unknown(FOUR, [1], [2.0], "a card").change(5).words
        == "P(2) is 5, where ours is 2 (some people; ours is from a card)"
    )
    assert WholeArray(FOUR, [0, 1, 2, 3], now).change(5).words.endswith(" is 5 (some people)")
    scale = Scale(FOUR, [0, 1, 2, 3], now)
    assert (scale.start, scale.weights, scale.change(2).settings) == (1, now, ("P=2, 4, 6, 8",))
    assert scale.change(2).words.endswith(" is 2 times ours (some people)")


@pytest.mark.parametrize(
    ("after", "was_mended"), [([9, 2], False), ([1, 3], True), ([1, math.nan], False), ([1, 2, 3], True)]
)
def test_whether_a_fix_changed_the_second_of_two_inputs(after, was_mended):
    sources = made(Sources, _before_mending=[np.array([1.0, 2.0])], _dyed=[np.array(after, dtype=float)])
    assert sources._was_mended(Given(2.0, 0, 1)) == was_mended


def test_the_field_that_an_input_came_from():
    dyed, spared = Place("f", 1), Place("f", 2)
    dyes = SimpleNamespace(read={5.1: (5.0, dyed)}, spared={spared: (7.0, "years 7")})
    sources = made(Sources, _dyes=dyes)
    assert [sources._field_of("A", value, 5.1) for value in (5.000004, 5.000006)] == [dyed, None]
    assert [sources._field_of(*asked, 0) for asked in (("YEARS", 7), ("YEARS", 8), ("YEAR", 7))] == [spared, None, None]
