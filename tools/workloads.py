"""Large synthetic inputs for the benchmark, written into the working folder. Each function returns their name.

They are grown from the bundled studies. No two areas or counties have the same figures, so no cache of values can
flatter a measurement. The draws are seeded.
"""

import csv
import random
import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import cycle, islice
from pathlib import Path

from _measuring import ROOT, measure

CARDS = ROOT / "cards"


def _bundled(name: str) -> list[str]:
    return (CARDS / name).read_text(encoding="utf-8").splitlines()


def _save_deck(name: str, cards: Iterable[str]) -> str:
    with Path(name).open("w", encoding="utf-8") as file:
        file.writelines(card + "\n" for card in cards)
    return name


def _save_table(path: str | Path, rows: Iterable[Sequence[object]]) -> str:
    with Path(path).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return str(path)


def _read_table(path: Path) -> list[list[str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def scimp(years: int) -> str:
    """Nome's deck, with every series held at its last value up to a later horizon."""
    last_year = slice(8, 11)  # columns 9-11 of a V card
    cards = []
    for card in _bundled("scimp/nome.deck"):
        if card.startswith("V") and card[last_year] == " 20":
            cards.append(f"{card[: last_year.start]}{years:3}{card[last_year.stop :]}")
        else:
            cards.append(card)
    return _save_deck(f"scimp{years}.deck", cards)


def long_deck(cards: int) -> str:
    """Nome's cards over and over, for commands that do not read their meaning."""
    return _save_deck(f"long{cards}.deck", islice(cycle(_bundled("scimp/nome.deck")), cards))


def berkeley(areas: int) -> str:
    """A deck with the synthetic study's rates, and areas like its first, from a sixteenth of its size to 16 times."""
    cards = _bundled("lbl-migration/synthetic.deck")
    first, second = [at for at, card in enumerate(cards) if card.startswith(("AREA", "MILAREA"))][:2]
    draws = random.Random(1)

    def deck() -> Iterator[str]:
        yield from cards[:first]
        for number in range(areas):
            size = 16 ** draws.uniform(-1, 1)
            yield f"AREA    AREA {number}"
            for card in cards[first + 1 : second]:
                yield _berkeley_card(card, size, draws)

    return _save_deck(f"berkeley{areas}.deck", deck())


def _berkeley_card(card: str, size: float, draws: random.Random) -> str:
    """A card of an area that is ``size`` times as large, with each figure a little different."""
    kind = card[:8].strip()
    if kind == "TARGET":
        start, width = 12, 12
    elif kind in ("BASE", "ST", "OBS", "M67"):
        start, width = 16, 8
    else:
        return card
    changed = card[:start]
    for column in range(start, len(card), width):
        field = card[column : column + width]
        if not field.strip():
            changed += field
        elif kind == "M67":  # rates of migration
            changed += f"{float(field) + draws.uniform(-0.05, 0.05):{width}.4f}"
        else:
            changed += f"{float(field) * size * draws.uniform(0.98, 1.02):{width}.0f}"
    return changed


def berkeley_over_the_limit() -> str:
    """A deck of 3,200 areas of 4 groups over 20 intervals, which is more than a run may have."""

    def deck() -> Iterator[str]:
        for number in range(3200):
            yield f"AREA    AREA {number}"
            for group in ("MALE    WHITE", "FEMALE  WHITE", "MALE    NONWHITE", "FEMALE  NONWHITE"):
                yield f"GROUP   {group}"
                for year in range(1975, 2075, 5):
                    yield f"TARGET  {year}{30_000 + number + year:12}"

    return _save_deck("too_large.deck", deck())


def more_counties(tables: Path, counties: int) -> str:
    """A folder of Tennessee tables, with its counties repeated under new numbers, each at a size of its own."""
    folder = Path(f"{tables.name}{counties}")
    folder.mkdir(exist_ok=True)
    models = [row[0] for row in _read_table(tables / "counties.csv")[1:]]
    for path in sorted(tables.glob("*.csv")):
        header, *rows = _read_table(path)
        if header[0] == "county":
            _save_table(folder / path.name, _county_rows(header, rows, models, counties))
        else:
            _save_table(folder / path.name, [header, *rows])
    return str(folder)


def _county_rows(header: list[str], rows: list[list[str]], models: list[str], counties: int) -> Iterator[list[object]]:
    yield list(header)
    for number, model in enumerate(islice(cycle(models), counties), 1):
        size = random.Random(number).uniform(0.6, 1)  # no larger, so that every figure still fits its card
        for row in rows:
            if row[0] != model:
                continue
            scaled: list[object] = [number]
            for heading, cell in zip(header[1:], row[1:], strict=True):
                if heading == "name":
                    scaled.append(f"SYNTH {number}")
                elif cell.isdigit() and heading != "year":
                    scaled.append(round(int(cell) * size))
                else:
                    scaled.append(cell)
            yield scaled


def three_censuses(counties: int) -> str:
    """Tables of 2000, 2010 and 2020, for a back-test."""
    return more_counties(CARDS / "tennessee/three_censuses", counties)


def census(counties: int) -> str:
    """A plain table of two censuses, by county, race, sex and age, for ``deck import``."""
    draws = random.Random(2)
    ages = [*(f"{age}-{age + 4}" for age in range(0, 85, 5)), "85+"]

    def rows() -> Iterator[list[object]]:
        yield ["fips", "name", "year", "race", "sex", *ages]
        for number in range(counties):
            state, county = divmod(number, 400)
            fips = 1000 * (16 + state) + 2 * county + 1  # the states' codes have no gap from 16 on
            size = draws.uniform(200, 5000)
            for year in (2010, 2020):
                for race, share in (("white", 1), ("black", 0.2)):
                    for sex in ("male", "female"):
                        people = [round(size * share * draws.uniform(0.9, 1.1) * 0.93**age) for age in range(18)]
                        yield [fips, f"Synthetic {number}", year, race, sex, *people]

    return _save_table(f"census{counties}.csv", rows())


def formatted_workbook(workbook: str) -> str:
    """A copy of a workbook whose last table has 20,000 more rows of 20 cells, all formatted and all empty."""
    script = (
        "import openpyxl, sys\n"
        "book = openpyxl.load_workbook(sys.argv[1])\n"
        "for row in book.worksheets[-2].iter_rows(min_row=200, max_row=20_199, max_col=20):\n"
        "    for cell in row:\n"
        "        cell.number_format = '0.0'\n"
        "book.save('formatted.xlsx')"
    )
    measure([sys.executable, "-c", script, workbook])  # in a process of its own, to keep the benchmark's small
    return "formatted.xlsx"
