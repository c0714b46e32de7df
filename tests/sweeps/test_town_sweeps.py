"""What a sweep reports, on a town of 100 people that gains 10 a year for three years."""

import io
import sys

import openpyxl
import pytest

from legacy_port import InputError
from tests.programs.core.town import plan, request, sweep


def test_the_quantiles_are_written_year_by_year(tmp_path):
    sweep("START=values:100,202", quantiles=[0.25]).to_csv(tmp_path / "q.csv")
    # A quarter of the way from 100 to 202 is 125.5.
    assert (tmp_path / "q.csv").read_text().splitlines() == [
        "variable,year,quantile,value",
        "PEOPLE,1,0.25,135.5",
        "PEOPLE,2,0.25,145.5",
        "PEOPLE,3,0.25,155.5",
    ]


def test_the_quantiles_are_not_written_into_a_missing_folder_or_over_the_deck(tmp_path):
    deck = tmp_path / "deck"
    deck.write_text("  100.\n")
    swept = sweep("START=values:1,2", of=request(source=deck))
    with pytest.raises(InputError, match="is an input"):
        swept.to_csv(deck)
    with pytest.raises(InputError, match="is no workbook"):
        swept.to_csv(tmp_path / "q.xlsx")
    assert deck.read_text() == "  100.\n"


def test_a_sweep_shows_what_each_variable_means_above_its_figures():
    lines = repr(sweep("START=values:100,200", quantiles=[0, 0.5])).splitlines()
    assert lines[1] == "PEOPLE: residents (persons)"
    assert lines[2].split() == ["year", "least", "median"]
    assert lines[3].split() == ["1", "110", "160"]
    assert lines[-1].split() == ["START", "100.0%", "+1.00"]


def test_only_the_variable_that_never_moves_goes_unranked():
    swept = sweep("START=values:100,200", keep=["PEOPLE,AREA"])
    assert swept.notes == ("AREA is the same in every run in year 3, so nothing is ranked.",)
    assert repr(swept).count("what matters") == 1


def test_scenarios_alone_have_nothing_to_rank_even_if_they_agree(tmp_path):
    (tmp_path / "s.csv").write_text("scenario,START\na,100\nb,200\n")
    assert sweep(scenarios=tmp_path / "s.csv", keep=["AREA"]).notes == ()


def test_a_run_that_divides_by_zero_is_in_no_statistic():
    swept = sweep("HOMES=values:1,0,2", quantiles=[0, 0.5, 1])
    assert swept.divided.tolist() == [1]
    assert swept.quantiles["PEOPLE"].sel(year=3).tolist() == [65, 97.5, 130]  # 130 / 2, their mean, and 130 / 1
    assert swept.ranking["PEOPLE"] == [("HOMES", 1, -1)]


@pytest.mark.parametrize(("runs", "rough"), [(399, True), (400, False)])
def test_the_shares_are_called_rough_below_400_runs(runs, rough):
    notes = sweep("START=uniform:1:2", runs=runs).notes
    assert any("only rough" in note for note in notes) == rough


@pytest.mark.parametrize(
    ("vary", "runs", "warnings"),
    [
        (["START=values:1,2"], 5, ("nothing is drawn at random, so there are 2 runs and not 5",)),
        (["START=values:1,2"], 2, ()),
        (["START=values:1,2"], None, ()),
        (["START=values:1,2", "GROWTH=uniform:1:2"], 5, ()),  # 5 draws for each of 2 points
    ],
)
def test_a_number_of_runs_that_a_grid_ignores_is_named(vary, runs, warnings):
    assert plan(*vary, runs=runs).log.texts("warning") == warnings


def test_a_sweep_without_a_seed_is_that_of_seed_0():
    assert plan("START=uniform:1:2").settings(0) == plan("START=uniform:1:2", seed=0).settings(0)


def test_a_run_that_the_program_would_refuse_is_a_warning():
    assert sweep("GROWTH=values:10,-101").warnings == ("run 1: everyone leaves at once",)


def test_only_the_first_hundred_scenarios_are_put_to_the_programs_check(tmp_path):
    rows = [f"{number},1" for number in range(99)] + ["99,-1", "100,-2"]
    (tmp_path / "s.csv").write_text("\n".join(["scenario,GROWTH", *rows]))
    assert sweep(scenarios=tmp_path / "s.csv").warnings == ("run 99: the town loses 1 a year",)


def test_a_variable_that_cannot_be_kept_is_refused_with_those_that_can():
    with pytest.raises(InputError, match=r"JOBS is none; choose from PEOPLE, AREA$"):
        plan("START=values:1", keep=["JOBS"])


def test_an_input_that_is_nan_has_not_changed_since_the_sweep():
    assert sweep("START=values:100,200").replay(1)["PEOPLE"].tolist() == [210, 220, 230]


def test_a_deck_on_standard_input_is_kept_for_a_replay(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"  300.\n")))
    swept = sweep("GROWTH=values:1,2", of=request(source="-"))
    assert swept.replay(1)["PEOPLE"].tolist() == [302, 304, 306]


def test_a_deck_in_a_file_is_read_again_for_a_replay(tmp_path):
    deck = tmp_path / "deck"
    deck.write_text("  300.\n")
    swept = sweep("GROWTH=values:1,2", of=request(source=deck))
    deck.write_text("  301.\n")
    with pytest.raises(InputError, match="have changed since the sweep"):
        swept.replay(1)


def test_scenarios_are_taken_from_the_sheet_that_has_their_header(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Some cases for the town"])
    cases = book.create_sheet("cases")
    cases.append(["scenario", "START"])
    cases.append(["large", 500])
    book.save(tmp_path / "s.xlsx")
    assert plan(scenarios=tmp_path / "s.xlsx").settings(0) == {"START": 500}


def test_scaling_a_zero_is_idle_unless_an_earlier_variation_replaced_that_very_zero():
    zeros = request("START=0, GROWTH=0")
    sound = plan("START=scale:values:1", "GROWTH=values:1", "GROWTH=scale:values:2", of=zeros)
    assert sound.log.texts("warning") == ("varying START scale does nothing: every value that it multiplies is 0",)
