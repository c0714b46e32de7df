"""The bundled deck, Appendix A and the printouts."""

import csv

import pytest

import legacy_port
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.programs import get_program
from legacy_port.programs.pnw_demographic import forecasts, study
from legacy_port.programs.pnw_demographic.inputs import MARKS, Entries
from legacy_port.resources import CARDS
from legacy_port.verification.runs import Values

NAME = "pnw-demographic"
PROGRAM = get_program(NAME)
RUNS = {"northwest": {}, "average": {"target": "average"}, "forecasts": {"forecasts": True}}


def test_bundled_deck_is_what_the_rules_give(file_regression):
    entries, keypunch = Entries(Place("study"), Log(), study.TITLE), Keypunch(Log())
    for entry in study.entries():
        entries.add(entry, lambda _: entries.source)
    PROGRAM.punch(entries.inputs(), keypunch)
    assert entries.log.messages == keypunch.log.messages == []
    file_regression.check(str(legacy_port.Deck(keypunch.cards)), fullpath=CARDS / PROGRAM.study)


def test_derived_rates_agree_with_arithmetic_by_hand():
    rows = {(entry.name, entry.key): entry.values for entry in study.entries()}
    assert rows["YSHARE", 0] == [pytest.approx((1_481_511 + 462_996 * 4 / 6) / 5_220_852, abs=1e-6)]
    assert rows["DLHDM", 0][2:4] == pytest.approx([(5 * 1.5 + 10 * 3.0) / 15_000, (7.6 + 17.4) / 2000])
    assert rows["DLHMBM", 3][1:3] == pytest.approx([0.1974 / 0.8, (0.1127 + 0.0562 + 0.0155) / 3 / 0.85], abs=1e-6)
    assert rows["DLFLP", 1975][1] / rows["DLMLP", 0][1] == pytest.approx(38.0 / 95.0, abs=1e-5)
    assert rows["JOBS", 2020] == [round(13_542_000 * 2_765_645 / 7_540_328)]


def test_transcribed_counts_add_to_their_printed_totals():
    assert [sum(states) for states in forecasts.COUNTS.values()] == [6_520_080, 7_540_328, 8_126_000]
    assert sum(study.PEOPLE.values()) == 5_220_852


def test_study_starts_from_table_a1_in_balance():
    result = legacy_port.run(NAME)
    assert result["POP"].sel(year=1960) == pytest.approx(6_520_080, rel=1e-14)
    assert result["DTL"].sel(year=1960) == pytest.approx(1.05 * 2_289_208, abs=5)
    assert result.warnings == ()


def test_every_exported_value_is_marked(cli, tmp_path):
    cli("deck", "export", NAME, "--out", "tables")
    rows = [row for path in tmp_path.glob("tables/*.csv") for row in csv.DictReader(path.read_text().splitlines())]
    values = [row for row in rows if row.get("name") != "TITLE"]
    assert len(values) == len(list(study.entries()))
    assert all(row["mark"] in MARKS and row["source"] for row in values)
    assert "7 printed, 73 derived, 37 assumed" in cli("run", NAME, "tables").err


def appendix_a():
    (section,) = legacy_port.verify("pnw-forecasts").sections
    return [cell for table in section.tables if table.name.startswith("Table A") for cell in table.cells]


def test_the_model_is_not_credited_with_the_forecasts():
    model, _ = legacy_port.verify(NAME).sections
    printed = [cell for table in model.tables if table.evidence == "printed" for cell in table.cells]
    assert [cell.status for cell in printed] == ["unexplained"] * 4


def test_the_alternative_to_figure_12_keeps_1960s_jobs_per_head():
    jobs = round(2_289_208 * 7_540_328 / 6_520_080)
    people = legacy_port.run(NAME, set={"JOBS(2)": jobs})["POP_K"]
    model, _ = legacy_port.verify(NAME).sections
    beside = [table.cells[0].beside for table in model.tables if table.name.startswith("Figure 12")]
    assert beside == [f"{people.sel(year=year):.1f}" for year in (1970, 1965)]


def test_five_figures_explain_every_mismatch_in_appendix_a(monkeypatch):
    """With BPA's figures as Tables A11 to A14 have them, every cell comes out as printed."""
    bpa = {curve.state: curve.people for curve in forecasts.CURVES if curve.source == "Table A10"}
    for year, people in zip(range(1980, 2000, 5), (2_469_500, 2_636_700, 2_797_800, 2_944_400), strict=True):
        monkeypatch.setitem(bpa["Oregon"], year, people)
    monkeypatch.setitem(bpa["Idaho"], 1995, 1_163_300)
    cells = appendix_a()
    assert len(cells) == 189
    assert {cell.difference for cell in cells} == {0}


def test_a_state_with_one_forecast_is_no_evidence():
    """Its low, high and average are all the one input."""
    cells = appendix_a()
    alone = [cell for cell in cells if cell.labels["state"] in ("Alaska", "Montana", "Wyoming")]
    assert [cell.cause for cell in alone] == ["fitted"] * 81


@pytest.mark.parametrize("nudge", ["MDT=1.1", "DLHMBM(1,2)=.46", "POP0=6530080"])
def test_a_nudge_fails_verification(nudge, cli):
    assert cli("verify", NAME, "--set", nudge).status == 1


@pytest.mark.parametrize("name", RUNS)
def test_printout(name, file_regression):
    file_regression.check(legacy_port.run(NAME, **RUNS[name]).printout, basename=name)


@pytest.mark.parametrize(("name", "count"), [("northwest", 12 * 25 + 13 * 4), ("forecasts", 189)])
@pytest.mark.parametrize("control", [False, True])
def test_every_printed_number_reads_back(name, count, control):
    result = legacy_port.run(NAME, **RUNS[name])
    lines = result.printout.split("\n")
    if control:
        lines = ["1" + line[1:] if line.startswith("\f") else " " + line for line in lines]
    readings, values = list(PROGRAM.read_results(lines)), Values(result)
    assert len(readings) == count
    for variable, labels, text, *_ in readings:
        value = values.get(variable, {dim: str(label) for dim, label in labels.items()})
        assert float(text) == pytest.approx(value, abs=0.0501)


def test_another_programs_printout_gives_nothing():
    assert list(PROGRAM.read_results(legacy_port.run("scimp").printout.split("\n"))) == []
