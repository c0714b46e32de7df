"""Under --fix all no result hangs on rounding and nobody is negative. As it ran, a result that does so warns."""

import re

import numpy as np
import pytest

import legacy_port
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs import REGISTRY, get_program
from legacy_port.programs.core.runner import Request, prepare
from legacy_port.resources import GOLDEN
from tests.programs.tennessee.tennessee_decks import SYNTHETIC

NINE = [name for name in REGISTRY if name.startswith("tn-")]
TIE = "to within rounding"


def deck_of(name):
    deck = SYNTHETIC / f"{name.removeprefix('tn-').replace('-', '_')}.deck"
    return deck if deck.exists() else GOLDEN / name / "synthetic.deck"


def run(name, settings, deck=None, **how):
    try:
        return legacy_port.run(name, deck, set=settings, **{"machine": "modern", **how})
    except legacy_port.UnfinishedError as unfinished:
        return unfinished.result


def wild_counties(name, seed):
    """The synthetic counties in boom and bust: whole numbers, some very small, with empty cells."""
    random = np.random.default_rng(seed)
    program = get_program(name)
    inputs, _ = prepare(program, Request(deck_of(name), machine="modern"), Log())
    size = [1, 0.02, 0.002][seed % 3]
    settings = {}
    for key, parameter in program.parameters(inputs).items():
        values = np.array(parameter.values)
        if parameter.field.unit == "persons":
            values = np.round(size * values * random.lognormal(0, 0.5, values.shape))
            values *= random.random(values.shape) > 0.05
        settings[key] = values
    if name == "tn-employment":  # farms are part of all employment, and sometimes the whole
        settings["CE1"] = np.maximum(settings["CE1"], settings["AG1"] + settings["AG2"])
        settings["CE2"] = np.maximum(settings["CE2"], settings["AG4"])
    if name == "tn-population-1970":
        settings["FPF"] -= 0.15
    return settings


def last_digits_changed(settings, seed):
    """Each value moved in its 14th digit. A total is only ever raised, so that it stays no less than its parts."""
    random = np.random.default_rng(seed)
    moved = {key: x * (1 + 1e-14 * random.choice([-1, 1], x.shape)) for key, x in settings.items()}
    return moved | {key: settings[key] * (1 + 3e-14) for key in ("CE1", "CE2") if key in settings}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", NINE)
def test_a_mended_run_is_steady_and_has_no_negative_people(name, seed):
    settings = wild_counties(name, seed)
    first = run(name, settings, deck_of(name), fix="all")
    second = run(name, last_digits_changed(settings, seed), deck_of(name), fix="all")
    at_a_threshold = {int(re.match(r"county (\d+)", text)[1]) for text in first.warnings if TIE in text}
    assert len(at_a_threshold) <= 1
    people = [key for key in first if first[key].unit == "persons"]
    assert people
    for key in people:
        assert first[key].min() >= 0, key
        if "county" in first[key].dims:
            assert len(first[key]) >= 6
            for county in set(first[key].coords["county"]) - at_a_threshold:
                np.testing.assert_allclose(first[key].sel(county=county), second[key].sel(county=county), 1e-9, 0.01)
        elif not at_a_threshold:
            np.testing.assert_allclose(first[key], second[key], 1e-9, 0.01)


@pytest.mark.parametrize("name", NINE)
@pytest.mark.parametrize("machine", ["original", "modern"])
def test_the_bundled_and_synthetic_studies_draw_no_warning(name, machine):
    assert not run(name, {}, machine=machine).warnings
    assert not run(name, {}, deck_of(name), machine=machine).warnings


def ties(result):
    return [text for text in result.warnings if TIE in text]


def test_estimates_that_differ_by_exactly_a_tenth():
    # Non-farm jobs of 400 and 600 give 800 and 900. With 200 on farms, CTA is 1,000 and CTG 1,100.
    county = {"AG1": 200, "AG4": 200, "CE1": 600, "CE2": 800, "COE": [500] * 15}
    below, above = (run("tn-employment", county | {"CE2": 800 * (1 + step)}) for step in (-1e-13, 1e-13))
    assert (round(below["EE1"].item()), round(above["EE1"].item())) == (1100, 1000)
    for result in (below, above):
        assert "differ by a tenth (statement 31)" in ties(result)[0]
        assert "100 jobs in 1970" in ties(result)[0]
    assert not ties(run("tn-employment", county | {"CE2": 801}))
    assert not ties(run("tn-employment", county | {"COE": list(range(100, 1600, 100))}))  # CTG either way


def test_a_third_estimate_midway_between_the_others():
    # CTA is 100 + 300 and CTG 100 + 400. Covered jobs grow by 1.75, so ESTA is 100 + 350.
    county = {"AG1": 100, "AG4": 100, "CE1": 200, "CE2": 300, "COE": [1000 + 75 * n for n in range(-10, 5)]}
    assert "midway" in ties(run("tn-employment", county))[0]
    assert not ties(run("tn-employment", county | {"CE2": 301}))


def test_non_farm_jobs_that_are_only_a_residue():
    county = {"AG1": 1746, "CE1": 1746.0000000001}
    assert "non-farm employment at the first census is zero" in ties(run("tn-employment", county))[0]
    mended = run("tn-employment", county, fix="zero-divisors")
    assert mended["CTG"].item() == pytest.approx(865**2 / 1746 + 8116 - 865)
    assert not ties(mended)


@pytest.mark.parametrize("edge", [0.9, 0.96])
def test_an_employment_rate_at_the_edge_of_the_band(edge):
    workers = run("tn-population-1970", {"EE1": 8400})["TPLF"].item()  # with the factor 1
    inside, outside = (workers * edge * (1 + step * np.sign(0.93 - edge)) for step in (1e-13, -1e-13))
    results = [run("tn-population-1970", {"EE1": jobs}, fix="endless-search") for jobs in (inside, outside)]
    assert [result["X"].item() == 1 for result in results] == [True, False]
    for result in results:
        assert f"with the factor 1 the employment rate is {edge} (statement 310)" in ties(result)[0]
    assert not ties(run("tn-population-1970", {"EE1": inside + np.sign(0.93 - edge) / 100}))


@pytest.mark.parametrize("machine", ["original", "modern"])
def test_nonwhites_who_are_exactly_a_tenth(machine):
    result = run("tn-population-1970", {"TOTAL1": 9000, "TOTAL2": 1000}, machine=machine, fix="zero-divisors")
    assert result["INDIC"].item() == 1
    assert "whether its 1,000 nonwhites are projected apart for 1970" in ties(result)[0]
    result = run("tn-population-1970", {"TOTAL1": 9001, "TOTAL2": 1000}, machine=machine)
    assert result["INDIC"].item() == 0
    assert not ties(result)


@pytest.mark.parametrize("fix", [(), "unweighted-direction"])
def test_migration_that_cancels(fix):
    """As many men came as women left, in a county where nobody dies."""
    earlier, later = np.full((16, 1), 1000.0), np.full((16, 1), 1000.0)
    later[15] = 3000
    moved = np.eye(16)[:, [5]] * 100
    county = {"RM1": [1] * 14, "RM3": [1] * 14, "AGE5": earlier, "AGE7": earlier, "EE1": 30000}
    result = run("tn-population-1970", county | {"AGE1": later + moved, "AGE3": later - moved}, fix=fix)
    assert "net migration is zero (statement 1926)" in ties(result)[0]
    assert "200 migrants" in ties(result)[0]
    assert not ties(run("tn-population-1970", county | {"AGE1": later + 2 * moved, "AGE3": later - moved}, fix=fix))
    assert not ties(run("tn-population-1970", county | {"AGE1": later, "AGE3": later}, fix=fix))  # nobody is at stake


def test_a_factor_that_moves_people_but_no_workers():
    """Only the old migrate, and none of them works, so one trial's rate is the same as the last."""
    earlier, later = np.full((16, 1), 1000.0), np.full((16, 1), 1000.0)
    later[15] = 2000
    county = {"RM1": [1] * 14, "RM3": [1] * 14, "AGE5": earlier, "AGE7": earlier, "AGE1": later, "AGE3": later}
    result = run("tn-population-1970", county | {"XMLF1(6,1)": 0, "FLF1(6,1)": 0, "FPF(6)": 0, "EE1": 30000})
    assert "the rate before it (statement 315)" in ties(result)[0]


def test_men_who_are_only_a_residue():
    women = np.arange(10.0, 190, 10)
    county = {"EMP2(:,:,1)": np.stack([women * (1 + 1e-14), women], axis=1)}
    assert "men's jobs in 1960 are zero" in ties(run("tn-industry-projection", county))[0]
    mended = run("tn-industry-projection", county, fix="all")
    assert mended["TEMP"].sel(county=1, year=1960, sex="male") == 0
    assert not ties(mended)
