"""Decks, tables and printouts."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import legacy_port
from legacy_port.cardio.numerals import read_numeral
from legacy_port.programs import get_program
from legacy_port.programs.core.result import output_of
from legacy_port.verification.runs import Values

NAME = "lbl-migration"
SYNTHETIC = "cards:lbl-migration/synthetic.deck"
DECK = str(legacy_port.read_deck(SYNTHETIC))


def edited(old, new):
    assert old in DECK
    return legacy_port.Deck(DECK.replace(old, new, 1), "mine.deck")


def without(start):
    return edited(next(card for card in DECK.splitlines(keepends=True) if card.startswith(start)), "")


def assert_same(first, second):
    assert first.printout == second.printout
    for name in first:
        np.testing.assert_array_equal(first[name], second[name], err_msg=name)


@pytest.mark.parametrize(
    ("deck", "options"),
    [(None, {}), (None, {"desk_rounding": True}), (SYNTHETIC, {}), (SYNTHETIC, {"plus_minus": True})],
    ids=["full", "desk", "synthetic", "plus_minus"],
)
def test_printout(deck, options, file_regression):
    pages = legacy_port.run(NAME, deck, **options).printout.split("\f")
    file_regression.check("".join(pages[:-1:8] + pages[-1:]))


@pytest.mark.parametrize(
    "options", [{}, {"plus_minus": True}, {"fix": "all", "set": {"TOTP(1,1,1,1)": 4e9, "TOTP(1,1,1,4)": 2000}}], ids=str
)
def test_every_printed_number_reads_back(options):
    result = legacy_port.run(NAME, SYNTHETIC, **options)
    lines, values = result.printout.split("\n"), Values(result)
    readings = list(get_program(NAME).read_results(lines))
    figures = [reading for reading in readings if reading.text != "-"]
    for variable, labels, text, *_ in figures:
        value = values.get(variable, {dim: str(label) for dim, label in labels.items()})
        assert float(text) == pytest.approx(value, abs=0.5001 * 10.0 ** -read_numeral(text).decimals), (
            variable,
            labels,
        )
    for variable in ("SP", "NMR", "NM", "SUMNM", "ERR", "TOTPOP", "MAPE3"):
        assert sum(reading.variable == variable for reading in figures) == result[variable].present.sum()
    controlled = ["1" + line[1:] if line.startswith("\f") else " " + line for line in lines]
    assert list(get_program(NAME).read_results(controlled)) == readings


def test_another_programs_printout_gives_nothing():
    assert not list(get_program(NAME).read_results(legacy_port.run("scimp").printout.split("\n")))


def test_charts_have_real_years_and_ages():
    charts = output_of(legacy_port.run(NAME, SYNTHETIC)).charts
    assert [chart.kind for chart in charts] == ["lines", "bars", "pyramid", "bars"]
    assert list(charts[1].series) == ["1970-1975", "1975-1980"]
    assert charts[1].x[-1] == "75+"
    assert "SYNTHETIC" in charts[0].title


@pytest.mark.parametrize("tables", ["tables", "tables.xlsx"])
def test_the_synthetic_deck_goes_to_tables_and_back(cli, tables):
    Path("mine.deck").write_text(DECK + "PATTERN EX  .12" + ".1725".rjust(20) + "\n")
    assert cli("deck", "export", NAME, "mine.deck", "--out", tables).status == 0
    assert cli("deck", "build", NAME, tables, "--out", "built.deck").status == 0
    original = legacy_port.run(NAME, "mine.deck")
    assert original["IP"][0, 0, 0, 0, 3] == 0.1725
    assert_same(original, legacy_port.run(NAME, tables))
    assert_same(original, legacy_port.run(NAME, "built.deck"))


def test_case_blank_cards_and_the_order_of_a_groups_cards_do_not_matter():
    cards = DECK.lower().splitlines()
    at = cards.index("area    synthetic college town") + 2
    cards[at : at + 6] = ["", *reversed(cards[at : at + 6])]
    assert_same(legacy_port.run(NAME, cards), legacy_port.run(NAME, SYNTHETIC))


def test_an_areas_own_rates_go_before_shared_ones():
    own = "".join(f"SR      1980{age:4}" + "      .5" * 8 + "\n" for age in (0, 40))
    result = legacy_port.run(NAME, edited("TARGET  1975", own + "TARGET  1975"))
    kept = result["SP"][:2, 0, 0, :, 1] / result["POP"][:2, 0, 0, :2, 0]
    np.testing.assert_allclose(kept, [[0.997, 0.5], [0.997, 0.997]])


@pytest.mark.parametrize(
    ("deck", "message"),
    [
        (edited("35880", "3588O"), r"card 20, columns 13-24 \(TOTP, F12.0\).*letter O"),
        (edited("BASE    ", "BAES    "), "card 24, columns 1-8: 'BAES' is no kind of card"),
        (edited("AREA    SYN", "AREA SYN"), "must stand alone in columns 1-8"),
        (edited("GROUP   MALE ", "GROUP   MAIL "), "the sex is MALE or FEMALE"),
        (edited("SYNTHETIC FORT", "SYNTHETIC COAST"), "already has an area of this name"),
        (edited("TARGET  1980", "TARGET  1975"), "already have a target for 1975"),
        (edited("TARGET  1980", "TARGET  1982"), "1982 does not follow at a step of five"),
        (edited("TARGET  1975", "TARGET    75"), "such as 1975"),
        (edited("BASE          40", "BASE          35"), "given twice for ages 35-39"),
        (edited("BASE          40", "BASE          45"), "past the last cohort"),
        (edited("BASE          40", "BASE          42"), "the age is 42"),
        (edited("BASE          40", "BASE    1970  40"), "takes no year"),
        (edited("SP      1975", "SP      1970"), "SP is for 1970, but this run takes it for 1975, 1980"),
        (edited("       35880", "        2000"), "more than the whole target"),
        (edited("    2400     800", "   24000     800"), "ages 20-24: ARMED is more than"),
        (edited("AREA  ", "PATTERN ZZ  .12\nAREA  "), "no pattern 'ZZ'"),
        (edited("AREA  ", "PATTERN CS  .13\nAREA  "), "the slope is"),
        (edited("AREA  ", "PATTERN CS  .12" + "0".rjust(45) + "\nAREA  "), "must be over 0"),
        (without("MILAREA"), "is an AREA card missing"),
        (without("TARGET  1980"), "white males in 1980: there is no target"),
        (without("BASE          40"), "BASE .* is missing for SYNTHETIC COLLEGE TOWN, white males, ages 40\\+"),
        (without("SP      1975  40"), "ages 40\\+; give every age from 5 up, or none"),
        (without("SR"), "SR .* is missing .* in 1975, ages 0-39"),
        (without("FR"), "FR .* is missing .* white females in 1975, ages 10-49"),
        (without("M67"), "ages 15-39 choose the patterns"),
        (legacy_port.Deck(["* NOTHING"], "mine.deck"), "nothing to run"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_bad_decks_are_refused(deck, message):
    with pytest.raises(legacy_port.InputError, match=f"^mine.deck.*{message}"):
        legacy_port.run(NAME, deck)


def test_what_needs_the_females_says_so():
    males = str(legacy_port.read_deck("cards:lbl-migration/west_virginia.deck"))
    with pytest.raises(legacy_port.InputError, match="takes their M67 from the females"):
        legacy_port.run(NAME, legacy_port.Deck(males.replace("AREA   ", "MILAREA")))
    with pytest.raises(legacy_port.InputError, match="births come from the females"):
        legacy_port.run(NAME, legacy_port.Deck(males.replace("59798", "     ")), set={"SR": 0.98})
    with pytest.raises(legacy_port.InputError, match=r"ages 40\+; the Plus-Minus technique needs every age"):
        legacy_port.run(NAME, plus_minus=True)


def test_deck_check_finds_many_problems_at_once(cli):
    Path("bad.deck").write_text(
        DECK.replace("35880", "3588O").replace("ST      ", "SX      ", 1).replace("MILAREA", "AREA   ")
    )
    ran = cli("deck", "check", NAME, "bad.deck")
    assert ran.status == 2
    assert all(text in ran.out for text in ("letter O", "no kind of card", "in the armed forces"))


@pytest.mark.parametrize(
    ("old", "new", "table", "cell", "setting", "unit"),
    [
        ("    .125", "     125", "fertility", (",0.125,", ",125,"), "FR(5,1,2,1,1)=125", "births per woman per year"),
        ("    2523", "   -2523", "population", (",2523,", ",-2523,"), "BASE(1,1,1,1)=-2523", "persons"),
        ("   -.120", "     -12", "past_migration", (",-0.12,", ",-12,"), "M67(6,1,1,1)=-12", "migrants per survivor"),
        ("   .9970", "    .003", "survival", (",0.997,", ",0.003,"), "SR(2,1,1,1,1)=.003", "share that survives"),
    ],
)
def test_a_wrong_unit_draws_a_warning_from_anywhere(cli, old, new, table, cell, setting, unit):
    cli("deck", "export", NAME, SYNTHETIC, "--out", "tables")
    file = Path("tables", f"{table}.csv")
    file.write_text(file.read_text().replace(*cell, 1))
    for deck, settings in ((edited(old, new), None), ("tables", None), (SYNTHETIC, setting)):
        warnings = legacy_port.run(NAME, deck, set=settings, keep_going=True).warnings
        assert any(f"the unit is {unit}" in warning for warning in warnings)


@pytest.mark.parametrize("table", ["students", "births", "military_areas"])
def test_a_misspelled_area_in_a_table_is_refused(cli, table):
    cli("deck", "export", NAME, SYNTHETIC, "--out", "tables")
    file = Path("tables", f"{table}.csv")
    file.write_text(file.read_text().replace("SYNTHETIC", "SINTHETIC", 1))
    with pytest.raises(legacy_port.InputError, match=f"{table}.csv, row 2: .*misspelled"):
        legacy_port.run(NAME, "tables")


def test_tables_outgrow_the_cards(cli):
    cli("deck", "export", NAME, "--out", "tables")
    for table, old, new in (("survived", "59798", "159798000"), ("targets", "838760", "160577000")):
        file = Path("tables", f"{table}.csv")
        file.write_text(file.read_text().replace(old, new))
    assert " 159798000 " in cli("run", NAME, "tables").out
    assert "does not fit" in cli("deck", "build", NAME, "tables").err


def test_too_many_groups_are_refused_before_any_work():
    cards = [card for n in range(400) for card in (f"AREA    {n}", f"GROUP   FEMALE  {n}", "TARGET  1975           1")]
    with pytest.raises(legacy_port.InputError, match="320,000 is over the limit"):
        legacy_port.run(NAME, cards)


@given(data=st.data(), keep_going=st.booleans(), plus_minus=st.booleans())
def test_a_damaged_synthetic_deck_gives_a_result_or_a_clear_error(data, keep_going, plus_minus):
    cards = DECK.splitlines()
    for _ in range(3):
        at, column = data.draw(st.integers(0, len(cards) - 1)), data.draw(st.integers(0, 79))
        typed = data.draw(st.sampled_from([" " * 80, " " * 8, "0", "-", "9E307", "1E-320", "X"]))
        cards[at] = (cards[at][:column] + typed + cards[at][column + len(typed) :])[:80]
    try:
        result = legacy_port.run(NAME, legacy_port.Deck(cards, "damaged"), keep_going=keep_going, plus_minus=plus_minus)
        said = result.printout
    except legacy_port.UnfinishedError as error:
        said = str(error) + error.result.printout
    except legacy_port.InputError as error:
        said = str(error)
    assert "POPULATION AFTER NET MIGRATION" in said or said.startswith("damaged")


def test_the_student_adjustment_at_15_reads_back_when_a_fix_prints_it(cli):
    Path("run.txt").write_text(cli("run", NAME, "--fix", "first-students", "--csv", "run.csv").out)
    compared = cli("compare", "run.txt", "run.csv")
    assert compared.status == 0, compared.out
