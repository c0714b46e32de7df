"""The quick ways through a large run, held to the plain ones: cards, tables, pages, and the choice of kernel."""

import math
import pickle
import random
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import legacy_port
from legacy_port import Deck, InputError, limits
from legacy_port.cardio import bulk_tables, containers, sheets, xlsx
from legacy_port.cardio.cells import csv_lines
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.reader import CardReader
from legacy_port.cardio.rows import Row
from legacy_port.cardio.tables import Workbook
from legacy_port.machines.modern import Modern
from legacy_port.programs.lbl_migration import cards, columns, printout, program, projection, tables

NAME = "lbl-migration"
SYNTHETIC = "cards:lbl-migration/synthetic.deck"
DECK = list(legacy_port.read_deck(SYNTHETIC))
FIELDS = [
    "",
    "0",
    "-0",
    "-1",
    "3",
    "5",
    "40",
    "75",
    "80",
    "1975",
    "1980",
    ".1",
    "1.1",
    "1.2",
    "-1.5",
    "5.",
    "1E2",
    "+4",
]
FIELDS += ["1 2", "12 ", "1.2.3", "-", ".", "x", "\t", "é", "99999999"]
KINDS = ["SR", "FR", "ST", "M67", "m67", "BASE", " OBS", "SP", "ARMED", "TARGET", "GROUP", "AREA", "*", "BASS"]


def spoil(deck, draw):
    """Make one slip in a deck: a field, a kind or a column mispunched, or a card lost, repeated or moved."""
    at = draw.randrange(len(deck))
    card = deck[at].ljust(80)
    slip = draw.choice(["field", "field", "field", "kind", "shifted", "long", "lost", "repeated", "moved"])
    if slip == "field":
        start, width = draw.choice([(8, 4), (12, 4), (12, 12), (60, 12), (16, 8), (48, 8), (72, 8)])
        deck[at] = card[:start] + draw.choice(FIELDS).rjust(width)[:width] + card[start + width :]
    elif slip == "kind":
        deck[at] = draw.choice(KINDS).ljust(8) + card[8:]
    elif slip == "shifted":
        column = draw.randrange(80)
        deck[at] = card[:column] + card[column + 1 :]
    elif slip == "long":
        deck[at] = card[: draw.choice([72, 80])] + "1"
    elif slip == "lost":
        del deck[at]
    elif slip == "repeated":
        deck.insert(at, card)
    else:
        deck.insert(draw.randrange(len(deck)), deck.pop(at))


def all_that_is_read(read, errors):
    """Every message, and every figure to the bit with its place."""
    log = Log(errors)
    try:
        figures = read(log).given
    except InputError as error:
        return log.messages, str(error)
    return log.messages, repr([figures.targets, *figures.series.values(), figures.controls, figures.military])


def from_cards(deck, errors, listener=None):
    """A reader with a listener takes cards one by one."""
    return all_that_is_read(
        lambda log: cards.read_deck(CardReader(Deck(deck), Modern(), log, listener=listener)), errors
    )


@pytest.mark.parametrize("errors", ["raise", "warn", "collect"])
def test_cards_read_in_bulk_give_the_same_figures_places_and_messages(errors, monkeypatch):
    monkeypatch.setattr(cards, "_MANY_CARDS", 1)
    for seed in range(30):
        deck, draw = DECK.copy(), random.Random(f"{errors} {seed}")
        for _ in range(seed):
            spoil(deck, draw)
        assert from_cards(deck, errors) == from_cards(deck, errors, lambda record: None), seed


@pytest.mark.parametrize("heads", [[], ["GROUP   MALE    ALL"], ["AREA    A"], ["AREA    A", "GROUP   MALE    ALL"]])
def test_a_plain_card_that_is_out_of_place_is_reported(heads, monkeypatch):
    monkeypatch.setattr(cards, "_MANY_CARDS", 1)
    for kind in ("FR", "BASE", "TARGET"):
        card = next(card for card in DECK if card.startswith(kind))
        deck = [*heads, card, card]
        messages, figures = from_cards(deck, "collect")
        assert messages
        assert (messages, figures) == from_cards(deck, "collect", lambda record: None)


def test_too_many_targets_are_refused_before_any_card_is_made(monkeypatch, tmp_path):
    deck = tmp_path / "large.deck"
    deck.write_text("\n".join(DECK))
    targets = sum(card.startswith("TARGET") for card in DECK)
    monkeypatch.setattr(limits, "GROUP_INTERVALS", targets - 1)
    monkeypatch.delattr(containers, "unpack")
    with pytest.raises(InputError, match=f"large.deck: areas x races x sexes x intervals: {targets} is over the limit"):
        legacy_port.run(NAME, deck)


def test_a_large_deck_is_read_in_bulk(monkeypatch):
    area = [card for card in DECK if card.startswith(("GROUP", "TARGET", "BASE"))][4:9]
    deck = [card for n in range(100) for card in (f"AREA    {n}", *area)]
    layouts = set()
    read = CardReader.read
    monkeypatch.setattr(CardReader, "read", lambda self, layout: layouts.add(layout.name) or read(self, layout))
    cards.read_deck(CardReader(Deck(deck), Modern(), Log()))
    assert layouts == {"AREA", "GROUP"}


CELLS = [*FIELDS, "", "", "1975.0", "1975.5", "1.234", '"1,234"', '"0,5"', "1,2", "Males", "f", "both", "WHITE"]


def spoil_table(lines, draw):
    """Make one slip in a table: a cell mistyped or left out, a row repeated, or a note added."""
    at = draw.randrange(1, len(lines))
    cells = lines[at].split(",")
    slip = draw.choice(["cell"] * 12 + ["short", "repeated", "note"])
    if slip == "cell":
        cells[draw.randrange(min(len(cells), draw.choice([4, 20])))] = draw.choice(CELLS)
        lines[at] = ",".join(cells)
    elif slip == "short":
        lines[at] = ",".join(cells[:-1])
    elif slip == "repeated":
        lines.append(lines[at].upper().replace("1975", "01975"))
    else:
        lines.append("Source: made up")


def from_tables(errors, decimal=None):
    return all_that_is_read(lambda log: tables.from_tables(Workbook("tables", log, decimal)), errors)


@pytest.mark.parametrize(
    ("errors", "delimiter", "decimal"),
    [("raise", ",", None), ("collect", ",", None), ("warn", ";", None), ("collect", ";", ",")],
)
def test_tables_read_by_column_give_the_same_figures_places_and_messages(errors, delimiter, decimal, cli, monkeypatch):
    cli("deck", "export", NAME, SYNTHETIC, "--out", "tables")
    exported = {file: file.read_text().splitlines() for file in sorted(Path("tables").glob("*.csv"))}
    for seed in range(12):
        draw = random.Random(f"{errors} {delimiter} {seed}")
        for file, lines in exported.items():
            lines = lines.copy()
            while len(lines) > 4 and draw.random() < seed / 14:
                spoil_table(lines, draw)
            file.write_text("\n".join(lines).replace(",", delimiter))
        monkeypatch.setattr(bulk_tables, "_MANY_ROWS", 1)
        by_column = from_tables(errors, decimal)
        monkeypatch.setattr(bulk_tables, "_MANY_ROWS", math.inf)
        assert by_column == from_tables(errors, decimal), seed


def test_plain_tables_are_read_by_column_but_not_for_explain(cli, monkeypatch):
    cli("deck", "export", NAME, "--out", "tables")
    explained = str(legacy_port.explain(NAME, "tables", of="TOTNM"))
    assert "targets.csv, row 2" in explained
    monkeypatch.setattr(bulk_tables, "_MANY_ROWS", 1)
    assert str(legacy_port.explain(NAME, "tables", of="TOTNM")) == explained

    by_row = set()
    reals = Row.reals
    monkeypatch.setattr(Row, "reals", lambda row, *rest: by_row.add(row.table.name) or reals(row, *rest))
    legacy_port.run(NAME, "tables")
    assert by_row == {"patterns"}


@pytest.mark.parametrize("form", ["tables/targets.csv", "tables/targets.xlsx", "tables.xlsx"])
def test_too_many_rows_are_refused_before_they_are_parsed(form, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    rows = [list(tables.TARGETS.columns), *([f"area {n}", "all", "male", 1975, 9, 1, 1, 1] for n in range(61))]
    Path("tables").mkdir()
    if form.endswith(".csv"):
        Path(form).write_text("".join(csv_lines(rows)))
    else:
        Path(form).write_bytes(xlsx.xlsx_bytes({"targets": rows}))
    monkeypatch.setattr(limits, "GROUP_INTERVALS", 10)
    monkeypatch.delattr(sheets, "parse_csv")
    monkeypatch.delattr(xlsx.ExcelFile, "read")
    with pytest.raises(InputError, match=r"targets.*: areas x races x sexes x intervals: 61 is over the limit of 10"):
        legacy_port.run(NAME, Path(form).parts[0])


def one_by_one(value, width, decimals):
    if math.isnan(value):
        return " " * width
    text = f"{value:.{decimals}f}"
    if abs(value) < 1 and decimals:
        text = text.replace("0.", ".", 1)
    return text.rjust(width)


VALUES = st.floats() | st.floats(-2, 2) | st.floats(-2e9, 2e9) | st.sampled_from([9.99995, -0.00004, 999999999, 1e5])


@given(st.lists(st.tuples(VALUES, VALUES), min_size=1, max_size=4), st.sampled_from(["NM", "RRF", "NMR"]))
def test_columns_of_many_pages_are_as_python_prints_each_number(pages, name):
    decimals = printout.DECIMALS[name]
    with np.errstate(all="ignore"):
        values = printout._rounded(np.array(pages), name)
        widths = printout._widths(values, name)
        lines = columns.as_lines(
            [columns.labels(["A", "BB"], 3, len(pages)), columns.numbers(values, decimals, widths)]
        )
    expected = []
    for (first, second), width in zip(values.tolist(), widths.tolist(), strict=True):
        expected += ["A  " + one_by_one(first, width, decimals), "BB " + one_by_one(second, width, decimals)]
    assert lines == [line.rstrip() for line in expected]


def test_a_page_does_not_depend_on_those_that_are_made_with_it(monkeypatch):
    settings = {"TOTP(1,1,1,4)": 2500, "TOTP(2,2,1,1)": 3e12}
    together = legacy_port.run(NAME, SYNTHETIC, set=settings, keep_going=True).printout
    monkeypatch.setattr(printout, "_PAGES_AT_ONCE", 2)
    assert legacy_port.run(NAME, SYNTHETIC, set=settings, keep_going=True).printout == together


def test_a_run_takes_the_jitted_kernel_when_it_pays_and_nothing_changes(monkeypatch):
    tied = {"M67(5,1,1,1)": 0.55}  # so that a close call is tried, too
    plain = legacy_port.run(NAME, SYNTHETIC, set=tied)
    assert any("residue" in warning for warning in plain.warnings)

    monkeypatch.setattr(projection, "_BY_SUBMODEL", 1000.0)
    monkeypatch.setattr(projection.GROUP, "_plain", None)  # the plain kernel can no longer be run
    jitted = legacy_port.run(NAME, SYNTHETIC, set=tied)
    assert jitted.printout == plain.printout
    assert jitted.warnings == plain.warnings
    assert jitted.notes == plain.notes
    for name in plain:
        np.testing.assert_array_equal(jitted[name], plain[name])


def test_explain_still_records_a_run_that_is_large_enough_to_compile(monkeypatch):
    expected = str(legacy_port.explain(NAME, of="F"))
    monkeypatch.setattr(projection, "_BY_SUBMODEL", 1000.0)
    assert str(legacy_port.explain(NAME, of="F")) == expected


def test_neither_pages_nor_charts_are_made_unless_they_are_wanted(cli, monkeypatch):
    def unwanted(*arguments):
        raise AssertionError

    warnings = cli("run", NAME, SYNTHETIC).err
    monkeypatch.setattr(printout, "_pages", unwanted)
    monkeypatch.setattr(program, "charts", unwanted)
    assert "TOTPOP" in legacy_port.run(NAME, SYNTHETIC)
    for flags in (["--summary"], ["--csv", "-"]):
        ran = cli("run", NAME, SYNTHETIC, *flags)
        assert ran.status == 0
        assert ran.err == warnings


def test_a_result_that_is_pickled_before_it_is_printed_still_prints(cli):
    result = pickle.loads(pickle.dumps(legacy_port.run(NAME, SYNTHETIC)))
    assert result.printout == cli("run", NAME, SYNTHETIC).out
