"""``explain`` as a user meets it. Figures are worked out by hand from the bundled decks."""

import json
import shlex
from pathlib import Path

import pytest

import legacy_port
from legacy_port import limits
from legacy_port.explanation.guesses import DEFAULT, EVERYTHING, listed_guesses
from legacy_port.programs import REGISTRY, get_program
from legacy_port.programs.core.runner import Request, prepare
from legacy_port.resources import CARDS

LOUDON = CARDS / "tennessee/loudon/employment.deck"
NOME = (CARDS / "scimp/nome.deck").read_text().splitlines()


def inputs_of(explanation):
    return {each["name"]: each for each in explanation.inputs}


def flat(text):
    return " ".join(text.split())


def test_the_json_has_the_promised_keys(cli):
    found = json.loads(cli("explain", "scimp", "--of", "totpop", "--at", "year=2", "--json", "-").out)
    run = legacy_port.run("scimp")
    assert found["variable"] == "TOTPOP"
    assert found["at"] == {"year": 2}
    assert found["value"] == run["TOTPOP"][2]
    assert found["equation"] == "TOTPOP = BASPP + TOCSP (equation 6.2, line 11970)"
    operands = [(each["variable"], each["at"], each["value"]) for each in found["operands"]]
    assert operands == [(name, {"year": 2}, run[name][2]) for name in ("BASPP", "TOCSP")]
    assert {"name", "value", "source", "elasticity"} <= found["inputs"][0].keys()
    sizes = [abs(each["elasticity"]) for each in found["inputs"]]
    assert sizes == pytest.approx(sorted(sizes, reverse=True))


def test_an_equation_in_names_and_in_values_with_the_card_of_each_input(cli):
    out = flat(cli("explain", "tn-employment", "--of", "AG70", "--depth", 2).out)
    assert "AG70 = AG4(1) ** 2 / AG50[year=1950] = 865 ** 2 / 1746" in out
    assert "AG50 = AG1(1) + AG2(1) = 1746 + 0" in out
    assert "employment.deck, card 7, columns 4-9" in out
    assert LOUDON.read_text().splitlines()[6][3:9] == "   865"


def test_the_case_and_why():
    # DDL is 0 in year 1, so more apply than there are jobs.
    why = legacy_port.explain("scimp", of="D2", at="year=1")
    applicants = legacy_port.run("scimp")["LS1"][1]
    assert why.equation == "D2 = 0 (equation 2.4, line 6110)"
    assert why.to_dict()["cases"] == [
        f"residents fill every job that is open to them: D1 > 0 is false ({-applicants:.10g} > 0)"
    ]


@pytest.mark.parametrize(("fix", "stayers"), [((), "SEP"), ("dependents-ageing", "SDP")])
def test_a_fault_is_named_where_it_acts(fix, stayers):
    why = legacy_port.explain("scimp", of="SSDP", at="year=6,age=25,sex=female,race=non-native", fix=fix)
    assert f"F(6) * {stayers})" in why.equation
    assert why.to_dict()["faults"] == [{"name": "dependents-ageing", "mended": bool(fix)}]
    other = legacy_port.run("scimp", fix=() if fix else "dependents-ageing")["SSDP"].sel(**why.at)
    effects = {effect["name"]: effect["value_otherwise"] for effect in why.to_dict()["fault_effects"]}
    assert effects["dependents-ageing"] == other != why.value
    assert "cohort-total" not in effects


def test_what_truncation_cost():
    # 1213 * (5497.456 / 5434) is 1227.16491130, and the 1620 has 1227.1648.
    at = {"race": "white", "sex": "male", "age": 0}
    found = legacy_port.explain("tn-population-1970", of="POP", at=at).to_dict()
    assert found["value"] == 1227.1648
    assert found["truncation"] == pytest.approx(1213 * 5497.456 / 5434 - 1227.1648, rel=1e-6)
    assert found["in_doubles"] == legacy_port.run("tn-population-1970", machine="modern")["POP"].sel(**found["at"])
    assert "truncation" not in legacy_port.explain("tn-population-1970", of="POP", at=at, machine="modern").to_dict()


def test_the_search_for_a_factor_says_what_it_tried():
    why = legacy_port.explain("tn-population-1970", of="X")
    assert "went on to 0.5, since the factor 1 gives 1.041; 0.75 gives 0.9932" in why.to_dict()["cases"][0]
    assert inputs_of(why)["EE1(1)"]["elasticity"] == 0


def test_a_sum_is_one_line_until_it_is_opened(cli):
    closed, opened = (cli("explain", "scimp", "--of", "LF", "--at", "year=1", "--depth", n).out for n in (1, 2))
    assert "LF = sum of 56 terms LFPR * BSPP" in closed
    assert "BSPP[age=25" not in closed
    assert opened.count(" * BSPP[age=") == 56


def test_a_result_that_is_an_input():
    why = legacy_port.explain("scimp", of="DDL", at={"year": 8})
    number, first = (
        int(word) for word in why.equation.replace("-", ", ").split(", ")[2:4] for word in word.split()[1:]
    )
    assert float(NOME[number - 1][first - 1 : first + 7]) == why.value
    assert [(each["name"], each["elasticity"]) for each in why.inputs] == [("DDL(8)", 1)]


def test_each_kind_of_source(cli):
    cli("deck", "export", "scimp", "--out", "town")
    Path("mine.nml").write_text("&RATES\n L0=5\n/\n")
    found = inputs_of(legacy_port.explain("scimp", "town", of="TE", at="year=1", params="mine.nml", set="L1=.05"))
    assert found["L1"]["source"] == "--set L1=.05"
    assert found["L0"]["source"].startswith("mine.nml, line 2")
    assert found["M11"]["source"] == "the listing"
    file, row = found["EMG(1)"]["source"].removesuffix(" (column EMG)").split(", row ")
    header, *rows = (line.split(",") for line in Path(file).read_text().splitlines())
    assert float(rows[int(row) - 2][header.index("EMG")]) == found["EMG(1)"]["value"]
    assert rows[int(row) - 2][0] == "1"
    mended = inputs_of(legacy_port.explain("scimp", of="EMC", at="year=1", fix="construction-constant"))
    assert "as a fix" in mended["M20"]["source"]


def test_a_deck_on_standard_input_and_a_saved_history(cli):
    assert "standard input, card 7" in flat(
        cli("explain", "tn-employment", "-", "--of", "AG70", stdin=LOUDON.read_text()).out
    )
    cli("run", "scimp", "--save-history", "h")
    why = legacy_port.explain("scimp", "h", of="TOTPOP", at="year=2")
    assert why.equation.startswith("TOTPOP = BASPP + TOCSP")
    assert {each["source"] for each in why.inputs} == {"h"}


def test_guesses_follow_a_deck_into_a_copy_and_into_tables_but_not_past_a_setting(cli):
    Path("copy.deck").write_text("\n".join(NOME))
    cli("deck", "export", "scimp", "--out", "town")
    for deck in (None, "copy.deck", "town"):
        found = inputs_of(legacy_port.explain("scimp", deck, of="EML", at="year=1"))
        assert [found[name]["guess"] for name in ("REV(1)", "BPOPP", "L1")] == ["assumed", "inferred", None]
    assert inputs_of(legacy_port.explain("scimp", of="EML", at="year=1", set={"REV": 7}))["REV(1)"]["guess"] is None


def test_synthetic_decks_and_a_decks_own_marks():
    synthetic = legacy_port.explain(
        "tn-industry-projection", of="EMP", at="county=2,year=1970,sex=male,industry=mining"
    )
    assert {each["guess"] for each in synthetic.inputs} == {"synthetic"}
    battelle = inputs_of(legacy_port.explain("pnw-demographic", of="DC", at="year=1961"))
    assert [battelle[name]["guess"] for name in ("POP0", "YSHARE", "SRUNE")] == [None, "inferred", "assumed"]


def test_a_damaged_cell_of_berkeleys_table_1_is_a_guess():
    deck = CARDS / "lbl-migration/synthetic.deck"
    area = legacy_port.run("lbl-migration", deck)["TOTPOP"].coords["area"][0]
    found = legacy_port.explain("lbl-migration", deck, of="TOTPOP", at={"area": area, "year": 1980}).inputs
    assert {each["guess"] for each in found if each["name"].startswith("PATTERN")} == {None, "inferred"}


def test_every_listed_guess_names_inputs_of_its_file():
    studies = {name: get_program(name) for name in REGISTRY}
    for folder in {program.study.partition("/")[0] for program in studies.values()}:
        programs = [program for program in studies.values() if program.study.startswith(folder)]
        for file, guesses in listed_guesses(folder).items():
            assert file == DEFAULT or (CARDS / file).exists()
            own = [program for program in programs if program.study == file] or programs
            names = {name for p in own for name in p.parameters(prepare(p, Request(), Request().new_log())[0])}
            assert {guess.inputs.partition("(")[0] for guess in guesses} <= {*names, EVERYTHING}
            assert {guess.kind for guess in guesses} <= {"inferred", "assumed", "synthetic"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--of", "AG700"], "no result called 'AG700'"),
        (["--of", "AG70", "--at", "year=1971"], "has no year 1971"),
        (["--of", "AG70", "--at", "age=5"], "has no age"),
        (["--of", "AG70", "--at", "1970"], "labels such as"),
        (["--of", "AG70", "--at", "year=1970,year=1980"], "twice"),
        (["--of", "AG70", "--depth", "0"], "1 or more"),
        ([CARDS / "tennessee/synthetic/employment.deck", "--of", "AG70"], "say which AG70, as in --at county="),
    ],
)
def test_a_request_that_names_no_one_result(cli, arguments, message):
    ran = cli("explain", "tn-employment", *arguments)
    assert ran.status == 2
    assert message in ran.err


def test_a_label_may_hold_a_comma(cli):
    deck = (
        (CARDS / "lbl-migration/west_virginia.deck").read_text().replace("AREA    WEST VIRGINIA", "AREA    KANAWHA, WV")
    )
    assert (
        cli("explain", "lbl-migration", "-", "--of", "F", "--at", "area=Kanawha, WV,sex=male", stdin=deck).status == 0
    )


def test_a_run_past_the_limit_is_refused(cli, monkeypatch):
    monkeypatch.setattr(limits, "STEPS", 1000)
    ran = cli("explain", "scimp", "--of", "TOTPOP", "--at", "year=1")
    assert ran.status == 2
    assert "more than 1,000 steps" in ran.err


def test_a_result_that_is_no_number_is_explained_with_status_3(cli):
    ran = cli("explain", "scimp", "--of", "BEMG", "--at", "year=1", "--set", "U0=1", "--json", "-")
    assert ran.status == 3
    found = json.loads(ran.out, parse_constant=pytest.fail)
    assert found["value"] is None
    assert "/ (1 - 1)" in found["in_values"]


@pytest.mark.parametrize(
    "name", ["task9aa", "lbl-migration", "pnw-demographic", "tn-population-1970", "tn-industry-projection"]
)
def test_the_command_for_a_mismatch_explains_our_figure(cli, name):
    """The first mismatch of each table."""
    tables = [table for section in legacy_port.verify(name).sections for table in section.tables]
    mismatches = [[cell for cell in table.cells if cell.status != "exact"] for table in tables]
    assert all(cell.explain for cells in mismatches for cell in cells)
    firsts = [cells[0] for cells in mismatches if cells and " explain " in cells[0].explain][:4]
    assert firsts
    for cell in firsts:
        ran = cli(*shlex.split(cell.explain.split("; ")[0])[1:], "--json", "-")
        assert ran.status == 0, ran.err
        if ";" not in cell.explain and cell.variable != "migration_rate":
            places = len(cell.computed.partition(".")[2])
            assert json.loads(ran.out)["value"] == pytest.approx(float(cell.computed), abs=0.51 * 10**-places)


def test_the_command_for_a_card_names_the_figure_that_differs():
    report = legacy_port.verify("tn-employment", set="AG4=900")
    commands = [cell.explain for cell in report.sections[0].tables[0].cells if cell.status == "failed"]
    assert commands[0].startswith("legacy-port explain tn-employment --set AG4=900 --of ")
    assert "--of CE1" not in commands[0]


def test_what_calibrate_wrote_is_marked_as_estimated(cli):
    cli("deck", "export", "scimp", "--out", "town")
    assert cli("calibrate", "scimp", "town", "--employed", 1700, "--labour-force", 1900, "--out", "t.nml").status == 0
    found = legacy_port.explain("scimp", "town", of="BEMG", at="year=1", params="t.nml", fix="all").inputs
    assert {each["guess"] for each in found if each["name"] == "U0"} == {"estimated"}


def test_a_case_that_was_passed_over_is_named():
    cases = legacy_port.explain("scimp", of="NSEMG1", at={"year": 8}).to_dict()["cases"]
    assert any(case.startswith('not "') and ": S1 < 0 is false" in case for case in cases)


def test_a_test_of_several_parts_is_bracketed():
    at = {"year": 8, "age": 20, "sex": "male", "race": "non-native"}
    cases = legacy_port.explain("scimp", of="NSEM", at=at).to_dict()["cases"]
    assert cases[0].startswith("(NSEMG < 0 and --fix overdrawn-workers) is false")


@pytest.mark.parametrize(
    ("name", "at", "citation"),
    [("DC", "year=1960", "Figure 9"), ("BIRTHS", "year=1961", "figure 12"), ("BIRTH_RATE", "year=1965", "Figure 12")],
)
def test_battelles_results_cite_the_report(name, at, citation):
    assert legacy_port.explain("pnw-demographic", of=name, at=at).to_dict()["citation"] == citation


def test_an_input_that_is_a_sum_of_narrower_groups_says_so(cli):
    cli("deck", "export", "scimp", "--out", "town")
    rows = [f"{age}-{age + 4},100,100" for age in range(0, 75, 5)]
    Path("town/population.csv").write_text("\n".join(["age,male,female", *rows, "75+,50,50"]))
    why = legacy_port.explain("scimp", "town", of="BPOP", at="year=0,age=65,sex=male,race=non-native")
    assert why.value == 250
    assert why.equation.endswith("row 15 (column male, added up for ages 65-69 to 75+)")


def test_a_calendar_year_will_do_and_an_input_is_said_to_be_one():
    assert legacy_port.explain("task9aa", of="TTPOP", at="year=1970").at == {"year": 2}
    with pytest.raises(legacy_port.InputError, match="ag4 is an input and no result"):
        legacy_port.explain("tn-employment", of="ag4")


def test_tennessees_inputs_are_described_in_the_studys_own_years():
    text = flat(repr(legacy_port.explain("tn-employment", of="ESTA", base_year=2020)))
    assert "farm employment in 2020" in text
    assert "2010-2024; used from 2016" in text
