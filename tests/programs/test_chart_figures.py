"""The figures that charts draw, held to totals that the programs work out by another way."""

import numpy as np
import pytest

import legacy_port
from legacy_port import LabelledArray
from legacy_port.programs.core.result import output_of
from legacy_port.programs.tennessee.common import charts as tennessee


def charts_of(result):
    return {chart.title: chart for chart in output_of(result).charts}


def stacked(chart):
    return np.sum(list(chart.series.values()), axis=0)


def test_scimps_sectors_add_up_to_its_totals():
    nome = legacy_port.run("scimp")
    charts = charts_of(nome)
    np.testing.assert_allclose(stacked(charts["Population by sector"]), nome["TOTPOP"][1:])
    np.testing.assert_allclose(stacked(charts["Employment by sector"]), (nome["TOTE"] + nome["TOCSE"])[1:])
    end = charts["At the end, 2000 (TOTPP)"]
    assert end.series["female"][0] == pytest.approx(nome["TOTPP"].sel(year=20, age=0, sex="female").sum())
    assert np.sum(list(end.overlay.values())) == pytest.approx(nome["BASPP"].sel(year=20))


def test_task9aas_phases_add_up_to_its_total():
    kenai = legacy_port.run("task9aa")
    people = charts_of(kenai)["Population by phase"]
    np.testing.assert_allclose(stacked(people), people.overlay["total"])
    np.testing.assert_allclose(people.overlay["total"][1:], kenai["TTPOP"])
    assert list(people.x) == [1960, 1965, 1970, 1975]


@pytest.mark.parametrize(("jobs", "year"), [("CONDEM(1,1)", 1965), ("OPDEM(2,1)", 1970)])
def test_task9aas_peak_is_that_of_both_phases_migrants(jobs, year):
    charts = charts_of(legacy_port.run("task9aa", set={jobs: 20_000}, fix="all"))
    assert f"At the project's peak, {year}" in charts


def test_battelles_ages_and_households_add_up_to_its_totals():
    northwest = legacy_port.run("pnw-demographic")
    charts = charts_of(northwest)
    np.testing.assert_allclose(stacked(charts["Population by age"]), northwest["POP"])
    np.testing.assert_allclose(stacked(charts["Households by size"]), northwest["HOUSEHOLDS"])
    flows = charts["Components of change"].series
    np.testing.assert_allclose(flows["births"] - flows["deaths"] + flows["net migration"], np.diff(northwest["POP"]))


def test_tennessees_shares_are_of_the_counties_together():
    coords = {"county": [3, 7], "year": [1970], "industry": ["mining", "other_services"]}
    jobs = LabelledArray([[[10, 20]], [[15, 55]]], coords)  # 25 miners among 100 workers
    chart = tennessee.by_year("Industries", jobs, "industry", "percent", percent=True)
    assert chart.title == "Industries, 2 counties"
    assert chart.x == ["mining", "other services"]
    assert chart.series["1970"].tolist() == [25, 75]
