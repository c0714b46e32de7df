"""What an import says of itself: which file gave what, what is still a default, and what is still needed."""

from dataclasses import dataclass, field
from pathlib import Path

from legacy_port.cardio.diagnostics import Place, printable
from legacy_port.phrases import counted, wrapped
from legacy_port.places.importing.collection import Collection, named, span_of
from legacy_port.places.published.figures import BASIS_WORDS, Download

OURS = "The import is legacy-port's own, and no part of the report's method."
_WIDTH = 110


@dataclass
class ImportAccount:
    """What is gathered while a program's tables are made."""

    areas: list[str] = field(default_factory=list)
    years: list[int] = field(default_factory=list)
    life_tables: dict[Download, dict[str, None]] = field(default_factory=dict)
    """What each file of life tables gave."""
    defaults: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    namelist: str = ""
    """Rates that the program's tables have no place for."""
    command: str = ""
    """What to run next, with {tables} and {namelist} for their paths."""


@dataclass(frozen=True)
class Imported:
    """What ``import_tables`` has written. Printed, it is the account that the command gives."""

    program: str
    path: Path
    files: tuple[Path, ...]
    areas: tuple[str, ...]
    years: tuple[int, ...]
    sources: tuple[str, ...]
    defaults: tuple[str, ...]
    missing: tuple[str, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    command: str

    def text(self, *, with_warnings: bool = False) -> str:
        """The account, in paragraphs."""
        where = named(self.areas) if len(self.areas) < 4 else f"{len(self.areas):,} areas"
        lines = [f"Tables for {self.program}: {where}, {span_of(self.years)}.", OURS]
        for heading, items in (
            ("From the files", self.sources),
            ("Chosen or estimated", self.notes),
            ("Warnings", self.warnings if with_warnings else ()),
            ("Still a default", self.defaults),
            ("STILL NEEDED, before it can run", self.missing),
        ):
            if items:
                lines += ["", f"{heading}:", *map(_item, items)]
        if not self.missing:
            lines += ["", "Next:", f"  {self.command}"]
        return "\n".join(lines)

    def __str__(self) -> str:
        return self.text()


def _item(text: str) -> str:
    return "\n".join(wrapped(printable(text), _WIDTH, "- ", "  "))


def sources_of(files: Collection, account: ImportAccount) -> list[str]:
    """What each file gave. One that gave nothing draws a warning, which says what it has."""
    sources = []
    for download in files.downloads:
        dates: dict[tuple[str, int, str], list[int]] = {}
        for (measure, year, basis), areas in files.taken.get(download, {}).items():
            dates.setdefault((measure.value, len(areas), BASIS_WORDS[basis]), []).append(year)
        gave = [
            f"{what} of {counted(count, 'area')} in {span_of(years)} ({basis})"
            for (what, count, basis), years in dates.items()
        ]
        gave += account.life_tables.get(download, ())
        if gave:
            checked = "It has no totals to check."
            if download.sums_checked:
                checked = "Its sums agree with its own totals."
            sources.append(f"{download.file} ({download.layout}): {'; '.join(gave)}. {checked}")
        else:
            files.log.warn(f"nothing is taken from this file, {_contents(download)}", Place(download.file))
    return sources


def _contents(download: Download) -> str:
    if not download.figures:
        return "which is a life table" if download.life_tables else "which has no figures"
    measures = " and ".join(dict.fromkeys(figures.measure.value for figures in download.figures))
    areas = named(dict.fromkeys(figures.area for figures in download.figures))
    return f"which has the {measures} of {areas} in {span_of(figures.date.year for figures in download.figures)}"
