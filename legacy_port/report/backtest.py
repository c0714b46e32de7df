"""A back-test in words and small tables, for the terminal and for the pages."""

from collections.abc import Sequence

import numpy as np

from legacy_port.phrases import counted
from legacy_port.places.backtest.record import HINDSIGHT, TENNESSEE, BacktestRecord, Scored
from legacy_port.places.backtest.scores import CELLS, TOTALS, Score
from legacy_port.places.outlook.assumptions import Assumption
from legacy_port.programs.core.summary import Figures, Part, lay_out

NOT_THE_REPORTS = "Back-testing is legacy-port's own addition, and no part of the Tennessee report."
KEY = (
    "Errors are in percent of the count. Totals are counties; cells are a county's people of one sex and five-year "
    "age. The median and the mean ignore signs. Bias keeps them, and is above zero if forecasts were too high."
)
METHODS = {
    TENNESSEE: "The Tennessee programs: cohorts survive and migrate, and migration follows projected employment.",
    HINDSIGHT: "The same, given the employment that came about. This is hindsight, and no forecast.",
    "no-change": "Every figure stays as it was at the launch.",
    "linear": "Each county's total changes by the same number as in the decade before. Ages keep their shares.",
    "hamilton-perry": "Each cohort changes by the same ratio as the one before it, and children follow mothers.",
    "hamilton-perry-controlled": "The same, scaled so that each county's total is the straight line's.",
}


def pairs(scores: Sequence[Score], year: int) -> dict[str, tuple[Score, Score]]:
    """Each method's scores for totals and for cells in one year."""
    found = {(one.method, one.of): one for one in scores if one.year == year}
    return {method: (found[method, TOTALS], found[method, CELLS]) for method, _ in found}


def counties(count: int) -> str:
    """``1 county``, ``67 counties``."""
    return counted(count, "county", "counties")


def coverage(record: BacktestRecord, scored: Scored) -> str:
    """Which counties and cells a year's scores are of."""
    text = f"{scored.year}, {scored.year - record.launch} years on: {counties(len(scored.counties))}"
    if scored.left_out:
        text += f", without {len(scored.left_out):,} more that no method is scored on"
    if scored.empty_cells:
        text += f". Cells that were counted as nobody are not scored: there are {scored.empty_cells:,}"
    return text + "."


def verdict(record: BacktestRecord, scored: Scored) -> str:
    """How the Tennessee method did, and how the best of the simple ones did."""
    misses = np.abs(list(scored.county_errors(record.method).values()))
    who = "With hindsight of employment, the method" if record.method == HINDSIGHT else "The Tennessee method"
    if len(misses) >= 10:
        half, most = np.quantile(misses, [0.5, 0.9], method="higher")
        text = f"{who} came within {half:.1f}% of the count for half of the counties, and {most:.1f}% for nine in ten."
    else:
        text = f"{who} missed a county's count by at most {misses.max():.1f}%."
    others = pairs(scored.scores, scored.year)
    for position, ours in enumerate(others.pop(record.method)):
        best = min((pair[position] for pair in others.values()), key=lambda one: round(one.mean_ape, 9))
        text += (
            f" For {ours.of} its mean error was {ours.mean_ape:.1f}%, against {best.mean_ape:.1f}% for the best "
            f"simple method ({best.method})."
        )
    return text


def parts(record: BacktestRecord) -> list[Part]:
    """What the command prints."""
    shown: list[Part] = [f"Back-test from {record.launch}. {NOT_THE_REPORTS}"]
    for scored in record.years:
        shown += [coverage(record, scored), _errors(scored), verdict(record, scored)]
        if len(scored.by_size) > 1:
            shown += [f"Mean errors by people in {record.launch}, for totals / cells:", _sizes(scored)]
    return [*shown, KEY, in_brief(record.assumptions)]


def in_brief(assumptions: Sequence[Assumption]) -> str:
    """Where each of the method's inputs came from."""
    used = [f"{one.what.lower()} ({one.origin})" for one in assumptions]
    return f"The Tennessee method's inputs: {'; '.join(used)}."


def as_text(record: BacktestRecord) -> str:
    """The same, laid out."""
    return lay_out(parts(record))


def _errors(scored: Scored) -> Figures:
    """Each method's median error, mean error and bias, for totals and for cells."""
    rows = [["method", *["median", "mean", "bias"] * 2]]
    for method, pair in pairs(scored.scores, scored.year).items():
        row = [method]
        for one in pair:
            row += [f"{one.median_ape:.1f}", f"{one.mean_ape:.1f}", f"{one.bias:+.1f}"]
        rows.append(row)
    return Figures(["", TOTALS, "", "", CELLS, "", ""], rows)


def _sizes(scored: Scored) -> Figures:
    """Each method's mean errors, by size of county."""
    classes = scored.by_size
    rows = [["counties", *(f"{one.counties:,}" for one in classes)]]
    for method in scored.forecasts:
        means = [pairs(one.scores, scored.year)[method] for one in classes]
        rows.append([method, *(f"{totals.mean_ape:.1f} / {cells.mean_ape:.1f}" for totals, cells in means)])

    return Figures(["", *(one.size for one in classes)], rows)
