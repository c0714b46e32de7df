"""The projections beside what the censuses later counted. ``golden/hindsight.toml`` says which go together."""

import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from legacy_port.programs.core.runner import Request
from legacy_port.resources import GOLDEN
from legacy_port.verification.manifest import bundled_manifests, read_manifest
from legacy_port.verification.runs import Runs


@dataclass(frozen=True)
class Hindsight:
    """An area's projected and counted population, by calendar year."""

    area: str
    programs: list[str]
    note: str
    publisher: str
    counted: Mapping[int, float]
    remarks: Mapping[int, str]
    """What is to be said of one year's count, such as that it is an estimate."""
    projected: Mapping[str, Mapping[int, float]]

    @property
    def years(self) -> list[int]:
        """Every year that has a count or a projection."""
        return sorted({*self.counted, *(year for series in self.projected.values() for year in series)})

    def error(self, series: str, year: int) -> float | None:
        """The projection's error, in percent of the count."""
        if year not in self.counted or year not in self.projected[series]:
            return None
        return 100 * (self.projected[series][year] / self.counted[year] - 1)


def _projection(entry: Mapping[str, Any], runs: Runs) -> dict[int, float]:
    """A variable at each year's labels, summed over the dimensions that are left."""
    array = runs.values(entry.get("case", "base")).variables[entry["variable"]].sel(**entry.get("labels", {}))
    return {int(date): float(np.nansum(array.sel(year=label))) for date, label in entry["years"].items()}


def hindsight(programs: Collection[str]) -> list[Hindsight]:
    """The areas that any of these programs projected."""
    found = []
    runs: dict[str, Runs] = {}
    for area in tomllib.loads((GOLDEN / "hindsight.toml").read_text(encoding="utf-8"))["area"]:
        names = list(dict.fromkeys(entry["program"] for entry in area["projection"]))
        if not set(names) & set(programs):
            continue
        for name in set(names) - set(runs):
            runs[name] = Runs(name, read_manifest(bundled_manifests(name)[0]), Request())
        projected: dict[str, dict[int, float]] = {}
        for entry in area["projection"]:
            projected.setdefault(entry["name"], {}).update(_projection(entry, runs[entry["program"]]))
        counted = {int(year): people for year, people in area.get("counted", {}).items()}
        remarks = {int(year): remark for year, remark in area.get("remarks", {}).items()}
        found.append(Hindsight(area["name"], names, area["note"], area["publisher"], counted, remarks, projected))
    return found
