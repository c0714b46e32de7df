"""A verification or a comparison as one self-contained HTML page. Everything put into it is escaped."""

import base64
import importlib.util
import math
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from legacy_port.cardio.diagnostics import RULER, Log
from legacy_port.programs import REGISTRY, get_program
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.result import output_of
from legacy_port.programs.core.runner import Request
from legacy_port.report import words
from legacy_port.report.gallery import draw_all
from legacy_port.report.grids import grids
from legacy_port.report.templating import template
from legacy_port.verification.contents import contents
from legacy_port.verification.effects import ALL, Effect, fault_effects
from legacy_port.verification.findings import CheckedTable, Report, Section
from legacy_port.verification.hindsight import Hindsight, hindsight

_WHOLE_UP_TO = {"computed": 0, "compared": 400}
_CELLS_SHOWN = 5000
_MISMATCHES_SHOWN = 500
_CHARTS_SHOWN = 4


class _Picture(NamedTuple):
    title: str
    address: str


@dataclass(frozen=True)
class _Study:
    """What the page shows of a program's bundled study besides its tables."""

    charts: Sequence[Chart]
    headline: dict[str, float]
    effects: Sequence[Effect]

    @property
    def worst(self) -> tuple[str, Effect] | None:
        """The first headline figure that a plain fault changes, and the fault that changes it most."""
        faults = [effect for effect in self.effects if effect.fault.in_all and effect.fault is not ALL]
        for label, value in self.headline.items():
            sizes = [abs(effect.headline.get(label, value) - value) for effect in faults]
            if (largest := max(filter(math.isfinite, sizes), default=0)) >= 1:
                return label, faults[sizes.index(largest)]
        return None


def _can_draw() -> bool:
    return importlib.util.find_spec("matplotlib") is not None


def _pictures(charts: Mapping[str, Sequence[Chart]]) -> dict[str, list[_Picture]]:
    """The charts of each part of the page as images, in which text from a deck cannot act."""
    pictures: dict[str, list[_Picture]] = {part: [] for part in charts}
    if _can_draw():
        images = iter(draw_all([chart for some in charts.values() for chart in some]))
        for part, some in charts.items():
            for chart in some:
                data = base64.b64encode(next(images)).decode()
                pictures[part].append(_Picture(chart.title, f"data:image/svg+xml;base64,{data}"))
    return pictures


def _study(section: Section) -> _Study:
    program = get_program(section.name)
    base, effects = fault_effects(program, Request(), Log())
    return _Study(output_of(base).charts[:_CHARTS_SHOWN], dict(program.headline(base)), effects)


def _hindsight_chart(area: Hindsight) -> Chart:
    series = {name: [values.get(y, math.nan) for y in area.years] for name, values in area.projected.items()}
    counted = {"counted": [area.counted.get(year, math.nan) for year in area.years]}
    return Chart("lines", area.area, area.years, series, "year", "persons", counted)


def _divergence_chart(section: Section) -> list[_Picture]:
    """How many cells fail in each year, if any do."""
    counts = Counter(cell.time for table, cell in section.failures() if math.isfinite(cell.time) and not table.cards)
    years = sorted(counts)
    if len(years) < 2:
        return []
    chart = Chart("lines", "Cells that differ", years, {"cells": [counts[y] for y in years]}, "year", "cells")
    return _pictures({section.name: [chart]})[section.name]


def _abridged(table: CheckedTable) -> CheckedTable:
    """A table as the page shows it: whole if it was published or is small, and otherwise its first mismatches."""
    is_published = table.evidence in ("printed", "prose", "punched")
    if is_published or len(table.cells) <= _WHOLE_UP_TO.get(table.evidence, _CELLS_SHOWN):
        return table
    return replace(table, cells=list(islice(table.mismatches(), _MISMATCHES_SHOWN)))


def render(report: Report) -> str:
    """The page."""
    filters: dict[str, Callable[..., str]] = {
        "slug": lambda text: re.sub(r"[^a-z0-9]+", "-", text.lower()),
        "figure": words.figure,
        "difference": words.difference,
        "breakdown": words.breakdown,
        "verdict": words.verdict,
    }
    bundled = []
    if not report.sides:
        bundled = [section for section in report.sections if "supplied" not in section.evidence and section.note]
    programs = [section for section in bundled if section.name in REGISTRY]
    studies = {section.name: _study(section) for section in programs}
    areas = hindsight(list(studies))
    charts = {name: study.charts for name, study in studies.items()}
    charts |= {area.area: [_hindsight_chart(area)] for area in areas}
    return template("page.html", filters).render(
        report=report,
        studies=studies,
        pictures=_pictures(charts),
        contents={section.name: contents(section.name) for section in bundled},
        areas=areas,
        kinds={kind: words.EVIDENCE.get(kind, "") for section in report.sections for kind in section.evidence},
        can_draw=_can_draw(),
        ruler=RULER,
        fitted_means=words.FITTED_MEANS,
        statement_headings=words.STATEMENT_HEADINGS,
        abridged=_abridged,
        divergence=_divergence_chart,
        grids=grids,
        side_names=words.side_names,
        fault_rows=words.fault_rows,
    )
