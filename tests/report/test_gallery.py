"""A page's charts are the same, and in the same order, whichever process draws them."""

import sys

import pytest

from legacy_port.programs.core.charts import Chart
from legacy_port.report import gallery
from legacy_port.report.plots import draw_for_page

CHARTS = [Chart("lines", f"Town {n}", [1970, 1980], {"people": [100, 100 * n]}, "year", "persons") for n in (1, 2, 3)]


@pytest.fixture
def drawn_here(monkeypatch):
    """The titles of the charts that this process draws, when even three are shared."""
    titles = []
    monkeypatch.setattr(gallery, "WORTH_SHARING", 3)
    monkeypatch.setattr(gallery, "cores", lambda: 2)
    monkeypatch.setattr(gallery, "draw_for_page", lambda chart: titles.append(chart.title) or draw_for_page(chart))
    return titles


def test_another_process_draws_the_second_half(drawn_here):
    assert gallery.draw_all(CHARTS) == list(map(draw_for_page, CHARTS))
    assert drawn_here == ["Town 1"]


def test_if_it_cannot_start_all_are_drawn_here(drawn_here, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no-python"))
    assert gallery.draw_all(CHARTS) == list(map(draw_for_page, CHARTS))
    assert drawn_here == ["Town 1", "Town 2", "Town 3"]


def test_a_few_charts_are_not_shared(drawn_here):
    gallery.draw_all(CHARTS[:2])
    assert drawn_here == ["Town 1", "Town 2"]


def test_nor_are_any_on_one_core(drawn_here, monkeypatch):
    monkeypatch.setattr(gallery, "cores", lambda: 1)
    gallery.draw_all(CHARTS)
    assert drawn_here == ["Town 1", "Town 2", "Town 3"]
