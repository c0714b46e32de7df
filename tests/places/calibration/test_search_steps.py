"""What the search asks of scipy, and what it makes of the answers. A stand-in gives those answers."""

from types import SimpleNamespace

import numpy as np
import pytest

from legacy_port.places.calibration import search
from tests.places.calibration.test_search import MadeUp


class Scipy:
    """It remembers what it was asked. Its descents end at given points, and after those at the last of them."""

    def __init__(self, ends):
        self.ends = [np.array(end) for end in ends]
        self.asked = {}
        self.starts = []

    def Sobol(self, count, seed):
        return SimpleNamespace(random=lambda points: seed.random((points, count)))

    def differential_evolution(self, costs, bounds, init, **_):
        self.asked["bounds of evolution"] = bounds
        self.asked["first generation"] = init
        return SimpleNamespace(x=np.full(len(bounds), 0.625))

    def least_squares(self, errors, start, bounds, **_):
        self.asked["bounds of descent"] = bounds
        self.starts.append(start.tolist())
        return SimpleNamespace(x=self.ends[min(len(self.starts), len(self.ends)) - 1])


@pytest.fixture
def searched(monkeypatch):
    def run(formula, start, *ends):
        scipy = Scipy(ends)
        monkeypatch.setattr(search, "optional", lambda *_: scipy)
        return search.search(MadeUp(formula, start), 0), scipy

    return run


def test_the_whole_of_each_range_is_searched_and_no_more(searched):
    _, scipy = searched(lambda x, y: [x - 0.9, y - 0.8], [0.1, 0.2], [0.9, 0.8])
    assert scipy.asked["bounds of evolution"] == [(0, 1), (0, 1)]
    assert scipy.asked["bounds of descent"] == (0, 1)


def test_descents_start_from_the_study_from_evolution_and_from_the_best_of_the_spread(searched):
    _, scipy = searched(lambda x: [x - 0.9], [0.1], [0.9])
    study, evolved, best_of_the_spread, *_ = scipy.starts
    assert study == [0.1]
    assert evolved == [0.625]
    assert best_of_the_spread == pytest.approx([0.9], abs=0.02)


def test_evolution_begins_with_the_study_and_with_more_points_for_more_parameters(searched):
    generations = []
    for count in (1, 3):
        _, scipy = searched(lambda *values: [value - 0.9 for value in values], [0.1] * count, [0.9] * count)
        generations.append(scipy.asked["first generation"])
    assert generations[1][0].tolist() == [0.1] * 3
    assert len(generations[1]) >= len(generations[0]) > 10


def test_the_best_descent_wins_although_it_is_not_the_first_nor_the_nearest(searched):
    (best, *ends), _ = searched(lambda x: [x - 0.9], [0.1], [0.2], [0.9], [0.7])
    errors = [abs(end[0] - 0.9) for end in ends]
    assert best.tolist() == [0.9]
    assert errors == sorted(errors)


@pytest.mark.parametrize(("study", "nearer"), [(0.1, 0.25), (0.8, 0.75)])
def test_of_two_exact_fits_the_one_nearer_the_study_is_taken(searched, study, nearer):
    (best, *_), _ = searched(lambda x: [(x - 0.25) * (x - 0.75)], [study], [0.25], [0.75])
    assert best.tolist() == [nearer]


def test_no_descent_is_tried_on_a_level_stretch(searched):
    (best, *_), scipy = searched(lambda x: [1 + 0 * x], [0.3], [0.9])
    assert best.tolist() == [0.3]
    assert scipy.starts == []


def test_a_descent_does_not_start_beside_an_earlier_one():
    points = np.array([[0.5, 0.5], [0.55, 0.45], [0.5, 0.7]])
    assert np.array(search._well_apart(points)).tolist() == [[0.5, 0.5], [0.5, 0.7]]


def test_a_value_whose_digits_do_not_matter_keeps_six():
    assert search.fewest_digits(MadeUp(lambda x: [0 * x], [0.5]), np.array([1 / 7])).tolist() == [0.142857]
