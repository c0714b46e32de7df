"""A sweep in the terminal, and as charts."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator, Sequence

from legacy_port.programs.core.charts import Chart
from legacy_port.report.progress import ProgressBar
from legacy_port.report.words import figure
from legacy_port.sweeps.outcome import Sweep, plan_of, quantile_name, ranked, ranking_rows

_LISTED = 12
"""So many runs, or fewer, are shown one by one."""
_MOST_COLUMNS = 8
_LOG_SECONDS = 10.0


@contextlib.contextmanager
def progress_bar(total: int) -> Iterator[Callable[[int], None]]:
    """A function to tell of finished runs. Long work gets a bar at a terminal, and a line now and then elsewhere."""
    done = 0
    since = time.monotonic()

    def advance(runs: int) -> None:
        nonlocal done, since
        done += runs
        bar.show("runs", done, total)
        if not sys.stderr.isatty() and time.monotonic() - since > _LOG_SECONDS:
            since = time.monotonic()
            print(f"{done:,} of {total:,} runs", file=sys.stderr)

    with ProgressBar() as bar:
        yield advance


def _run_names(sweep: Sweep) -> list[str]:
    """A name for each run, if the runs are few and chosen one by one, and so better listed than summarised."""
    if plan_of(sweep).design.random or sweep.runs > max(_LISTED, len(sweep.scenarios)):
        return []
    names = []
    for run in range(sweep.runs):
        words = [f"{name}={draws[run]:.12g}" for name, draws in sweep.draws.items()]
        if sweep.scenarios:
            words.insert(0, sweep.scenarios[run % len(sweep.scenarios)])
        names.append(", ".join(words))
    return names


def _dates(sweep: Sweep) -> Sequence[int]:
    return plan_of(sweep).batch.calendar or sweep.years


def _rank_date(sweep: Sweep) -> int:
    return _dates(sweep)[sweep.years.index(plan_of(sweep).rank_year)]


def _heading(sweep: Sweep) -> str:
    heading = f"{sweep.program}: {sweep.runs:,} runs"
    if plan_of(sweep).design.random:
        heading += f", seed {sweep.seed}"
    heading += f"; {len(sweep.divided):,} divided by zero, {len(sweep.negative):,} went negative"
    if len(sweep.residue):
        heading += f", {len(sweep.residue):,} can turn on rounding residue"
    return heading


def _columns(years: int) -> list[int]:
    """The places of a few evenly spaced years, of which the last is one."""
    step = next(step for step in (1, 5, 10, 50, 200) if years <= _MOST_COLUMNS * step)
    return sorted(range(years - 1, -1, -step))


def show_sweep(sweep: Sweep) -> None:
    """Each kept variable by year, and which parameters matter to it."""
    from legacy_port.report.terminal import Screen

    screen = Screen()
    names = _run_names(sweep)
    dates = list(map(str, _dates(sweep)))
    screen.say(_heading(sweep), "bold")
    for name, table in sweep.quantiles.items():
        screen.say()
        screen.say(f"{name}: {table.meaning} ({table.unit})", "bold")
        if names:
            shown = _columns(len(dates))
            rows = [[str(run), names[run], *map(figure, sweep.values[name][run, shown])] for run in range(sweep.runs)]
            screen.table(["run", "", *(dates[at] for at in shown)], rows, "rl" + "r" * len(shown))
        else:
            headings = ["year", *map(quantile_name, plan_of(sweep).quantiles)]
            rows = [[date, *map(figure, table[:, at])] for at, date in enumerate(dates)]
            screen.table(headings, rows, "r" * len(headings))
        if ranked(sweep, name):
            screen.say()
            headings = [f"what matters in {_rank_date(sweep)}", "share of variance", "correlation"]
            screen.table(headings, ranking_rows(sweep, name), "lrr")


def sweep_charts(sweep: Sweep) -> list[Chart]:
    """For each kept variable, a fan or a line for each run, and the ranking."""
    plan = plan_of(sweep)
    names = _run_names(sweep)
    years = list(_dates(sweep))
    axis = "year" if plan.batch.calendar else "year of the run"
    charts = []
    for name, table in sweep.quantiles.items():
        title = f"{name}: {table.meaning}"
        if 0 < len(names) <= _LISTED and len(set(names)) == len(names):
            lines = dict(zip(names, sweep.values[name], strict=True))
            charts.append(Chart("lines", title, years, lines, axis, table.unit))
        else:
            bands = dict(zip(map(quantile_name, plan.quantiles), table[...], strict=True))
            charts.append(Chart("fan", title, years, bands, axis, table.unit))
        if ranked(sweep, name):
            title = f"What matters to {name} in {_rank_date(sweep)}"
            parameters = [entry.parameter for entry in sweep.ranking[name]]
            shares = {"share": [100 * entry.share for entry in sweep.ranking[name]]}
            charts.append(Chart("bars", title, parameters, shares, "", "percent of the variance"))
    return charts
