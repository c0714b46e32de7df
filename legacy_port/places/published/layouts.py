"""Telling which layout a file has, by its content and never by its name."""

import io
import zipfile
from collections.abc import Sequence

from legacy_port.cardio.diagnostics import Place, refusal
from legacy_port.cardio.files import FilePath, display_name, read_bytes
from legacy_port.cardio.sheets import Sheet, parse_csv, read_sheet
from legacy_port.cardio.text import decode, split_lines
from legacy_port.places.published import (
    advice,
    bea,
    census_tables,
    early_estimates,
    estimates,
    laus,
    life_tables,
    long_tables,
    nineties,
)
from legacy_port.places.published.areas import STATES
from legacy_port.places.published.figures import Download, Hints

_READERS = (estimates, census_tables, laus, bea, early_estimates, life_tables, long_tables)
"""In the order in which they are tried. The last takes any header with a word that it knows."""
_ZIP = b"PK\3\4"
_TEXT = b"\t\n\r\xef\xff\xfe" + bytes(range(32, 127)).translate(None, b"<%")
"""What a text file may begin with. The table reader knows the other formats, and says what they are."""


def read_download(path: FilePath, hints: Hints) -> Download:
    """What a file holds, or a refusal that says what to download instead."""
    name = display_name(path)
    data = read_bytes(path)
    if data.startswith(_ZIP):
        _refuse_an_archive(data, name)
    if data.startswith(_ZIP) or data[:1] not in _TEXT:
        return _read_sheet(read_sheet(path, hints.log, hints.encoding), hints)
    lines = split_lines(decode(data, name, hints.log, hints.encoding))
    if download := nineties.read_lines(lines, name):
        return download
    in_columns = laus.as_sheet(lines, name) or life_tables.as_sheet(lines, name)
    return _read_sheet(in_columns or parse_csv(_in_the_states_of(lines, hints.areas), name), hints)


def _read_sheet(sheet: Sheet, hints: Hints) -> Download:
    if not sheet.rows:
        raise refusal("is empty", Place(sheet.name))
    for reader in _READERS:
        download: Download | None = reader.read(sheet, hints)
        if download:
            return download
    raise refusal(
        f"is in no layout that is known. For people, download {advice.PEOPLE}, as CSV. For employment, download "
        f"{advice.EMPLOYMENT}. A table of your own needs headings such as fips, year, sex, age and population",
        Place(sheet.name),
    )


def _refuse_an_archive(data: bytes, name: str) -> None:
    try:
        members = zipfile.ZipFile(io.BytesIO(data)).namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return
    if tables := [member for member in members if member.lower().endswith((".csv", ".txt"))]:
        likeliest = next((table for table in tables if "-Data" in table or "with_ann" in table), tables[0])
        raise refusal(f"is a ZIP archive; unpack it, and give the table in it, such as {likeliest}", Place(name))


def _in_the_states_of(lines: list[str], areas: Sequence[str]) -> list[str]:
    """A file of county estimates with other states' lines left blank. The nation's has over 50 million cells."""
    all_are_counties_or_states = all(area.isdigit() and len(area) in (2, 4, 5) for area in areas)
    if not (lines and areas and all_are_counties_or_states and lines[0].startswith("SUMLEV,STATE,")):
        return lines
    wanted = {area[:-3].zfill(2) if len(area) > 2 else area for area in areas}  # a county's last three are its own
    others = set(STATES) - wanted
    kept = []
    for line in lines:
        state = line[:12].partition(",")[2].partition(",")[0]  # the second cell, without splitting the whole line
        kept.append("" if state.zfill(2) in others else line)
    return kept if any(kept[1:]) else lines
