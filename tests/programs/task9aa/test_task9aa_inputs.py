"""TASK9AA's deck and tables."""

import re
from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port.resources import CARDS

KENAI = (CARDS / "task9aa/kenai.deck").read_text()
GRV = "GRV            1    .732\n"
OLD_MEN = "POP      8 1 1 7     267     221     189     128     104      85     117\n"


def run(text):
    return legacy_port.run("task9aa", legacy_port.Deck(text.splitlines(), "my.deck"))


def changed(text, old, new):
    assert old in text
    return text.replace(old, new, 1)


def edit(table, old, new):
    path = Path("tables", f"{table}.csv")
    path.write_text(changed(path.read_text(), old, new))


@pytest.fixture
def tables(cli):
    assert cli("deck", "export", "task9aa", "--out", "tables").status == 0


def test_order_case_and_sequence_numbers_do_not_matter():
    cards = [f"{card:72}KEN{n:05}".lower() for n, card in enumerate(reversed(KENAI.splitlines()))]
    result = run("\n".join(cards))
    assert result.printout == run(KENAI).printout
    assert result.warnings == ()


@pytest.mark.parametrize(
    ("old", "new", "error"),
    [
        (GRV, "", "my.deck: no card gives GRV"),
        (OLD_MEN, "", r"card \d+.*no card gives POP\(8,1,1\) and 6 more"),
        (GRV, "GVR" + GRV[3:], "columns 1-6: there is no parameter called 'GVR'; did you mean GRV"),
        (GRV, " " + GRV, "has been shifted"),
        (GRV, "GRV\t1\t.732\n", "a tab"),
        (GRV, "GRV = .732\n", "--params"),
        (GRV, "GRV      1     1    .732\n", "columns 7-10.*GRV takes no subscripts"),
        (GRV, "GRV            2    .732      .5\n", "2 values from here run past the end of GRV"),
        (GRV, "GRV                 .732\n", "columns 15-16.*COUNT is 0"),
        (GRV, "GRV            1    .7O2\n", "columns 17-24.*letter O"),
        ("POP      8 1 1", "POP      9 1 1", r"run past the end of POP\(14,2,2\)"),
        ("POP      8 1 1", "POP      8 3 1", "columns 11-12.*subscript 3 is outside"),
        ("POP      8 1 1", "POP      8 1  ", "columns 13-14.*subscript 0 is outside"),
        ("TL             1       3", "TL             1       4", r"no card gives CONDEM\(4,1\)"),
        ("TL             1       3", "TL             1    5000", "from 1 to 999"),
        ("TL             1       3\n", "", "no usable TL card"),
    ],
)
def test_bad_cards_are_refused(old, new, error):
    with pytest.raises(legacy_port.InputError, match=error):
        run(changed(KENAI, old, new))


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        (GRV, GRV + GRV, "replaces what an earlier card gave for GRV"),
        (GRV, GRV + "\n", "this card is blank"),
        (GRV, GRV[:-1] + "      .5\n", "this value is not read"),
        ("      85     117", "      85", "this blank is read as 0"),
        ("    .894    .577", "      80    .577", "births per woman in five years"),
        ("TL             1       3", "TL             1       2", "later cycles are not read"),
    ],
)
def test_doubtful_cards_draw_a_warning(old, new, warning):
    assert warning in run(changed(KENAI, old, new)).warnings[0]


def test_check_finds_every_problem(cli):
    deck = changed(changed(changed(KENAI, GRV, ""), "     334", "     33O"), "SXR      1", "SXR      3")
    ran = cli("deck", "check", "task9aa", "-", stdin=deck)
    assert ran.status == 2
    assert all(text in ran.out + ran.err for text in ("letter O", "outside SXR(2)", "no card gives GRV"))


@pytest.mark.usefixtures("tables")
class TestTables:
    def test_inferred_inputs_are_marked(self):
        guide = Path("tables/README.txt").read_text()
        assert "six of Kenai's cohorts are inferred" in guide
        assert ".266 for non-Native men aged 55 is inferred" in guide

    def test_edits_mean_what_settings_mean_on_cards_too(self, cli):
        edit("cycles", "3,0,0,282,479,0\n", "3,0,0,282,479,0\n" + "".join(f"{n},1,2,300,900,0\n" for n in range(4, 10)))
        edit("response_rates", "spouses,,,0.365,,,0.365", "spouses,,,0.3,,,0.2")
        edit("fertility", "20,0.894,1.408", "20,0.894,1.2")
        edit("starting_migrants", "\n30,0,0,0,0", "\n30,0,7,0,0")
        edit("constants", "ALPHA,0,", "ALPHA,1,")
        settings = "TL=9 CONDEM(4:9,:)=6*1,6*2 OPDEM(4:9,:)=6*300,6*900 SCONL(4)=.3 SOPLBR(5)=.2 FR(5,2)=1.2"
        expected = legacy_port.run("task9aa", set=[settings, "OIMGW(7,2,1)=7 ALPHA=1"])["TPOP"]
        assert cli("deck", "build", "task9aa", "tables", "--out", "built.deck").status == 0
        for source in ("tables", "built.deck"):
            np.testing.assert_array_equal(legacy_port.run("task9aa", source)["TPOP"], expected)

    def test_what_has_a_default_may_be_left_out(self):
        Path("tables/starting_migrants.csv").unlink()
        rows = Path("tables/constants.csv").read_text().splitlines()
        kept = [row for row in rows if row.split(",")[0] not in ("AL", "SL", "RL", "ALPHA", "BETA", "BASEYR")]
        Path("tables/constants.csv").write_text("\n".join(kept))
        np.testing.assert_array_equal(legacy_port.run("task9aa", "tables")["TPOP"], run(KENAI)["TPOP"])

    def test_a_state_outgrows_the_cards_but_not_the_tables(self, cli):
        edit("population", "0,334,", "0,334000000,")
        ran = cli("run", "task9aa", "tables")
        assert ran.status == 0
        assert "overflows" not in ran.err
        assert " 506130240. :" in ran.out
        assert "POP from (1,1,1)" in cli("deck", "build", "task9aa", "tables", "--out", "built.deck").err

    @pytest.mark.parametrize(
        ("table", "old", "new", "message"),
        [
            ("cycles", "2,542,812,88,149,0\n", "", "error: .*no row for cycle 2"),
            ("cycles", "3,0,0,282", "1975,0,0,282", "error: .*the cycle is 1975"),
            ("population", "5,350,330,62,65\n", "", "error: .*row for age 5 is missing"),
            ("population", "5,350", "7,350", "error: .*'7' is not an age group"),
            ("population", "5,350", "5,-350", "warning: .*the unit is persons"),
            ("response_rates", "staying workers,,,,,,1\n", "", "error: .*no row for staying workers"),
            ("response_rates", "spouses,,", "spouses,.1,", "warning: .*CONSLB has no rate for spouses"),
            ("constants", "GRV,0.732", "GRV,73.2", "warning: .*a share of 1"),
            ("constants", "GRV,0.732", "GVR,0.732", "error: .*did you mean GRV"),
            ("constants", "AL,14", "AL,18", "error: .*from 2 to 14"),
            ("constants", "SXR(2),0.497,boys and girls among births (a share of 1)\n", "", r"error: .*SXR\(2\)"),
        ],
    )
    def test_problems_name_their_table(self, cli, table, old, new, message):
        edit(table, old, new)
        (line,) = re.findall(message, cli("run", "task9aa", "tables").err)
        assert f"{table}.csv" in line
