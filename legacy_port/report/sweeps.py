"""A sweep in the terminal, and as charts."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator

from legacy_port.programs.core.charts import Chart
from legacy_port.report.words import figure
from legacy_port.sweeps.outcome import Sweep, plan_of

_LISTED = 12
_QUIET_SECONDS = 1.0
_LOG_SECONDS = 10.0


@contextlib.contextmanager
def progress_bar(total: int) -> Iterator[Callable[[int], None]]:
    """A function to tell of finished runs. Long work gets a bar at a terminal, and a line now and then elsewhere."""
    from rich import progress
    from rich.console import Console

    columns = (progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeRemainingColumn())
    bar = progress.Progress("runs", *columns, console=Console(stderr=True), transient=True, refresh_per_second=4)
    task, since = bar.add_task("", total=total), time.monotonic()

    def advance(runs: int) -> None:
        nonlocal since
        bar.advance(task, runs)
        if sys.stderr.isatty() and time.monotonic() - since > _QUIET_SECONDS:
            bar.start()
        elif time.monotonic() - since > _LOG_SECONDS:
            since = time.monotonic()
            print(f"{bar.tasks[0].completed:,.0f} of {total:,} runs", file=sys.stderr)

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()


def _run_names(sweep: Sweep) -> list[str] | None:
    """A name for each run, if the runs are few and chosen one by one, and so better listed than summarised."""
    design = plan_of(sweep).design
    if any(variation.random for variation in design.variations) or sweep.runs > max(_LISTED, len(sweep.scenarios)):
        return None
    names = []
    for run in range(sweep.runs):
        scenario = [sweep.scenarios[run % len(sweep.scenarios)]] if sweep.scenarios else []
        names.append(", ".join([*scenario, *(f"{name}={draws[run]:g}" for name, draws in sweep.draws.items())]))
    return names


def _level(level: float) -> str:
    return {0: "least", 0.5: "median", 1: "most"}.get(level, f"{100 * level:g}%")


def show_sweep(sweep: Sweep) -> None:
    """Each kept variable by year, and which parameters matter to it."""
    from legacy_port.report.terminal import Screen

    screen, plan, names = Screen(), plan_of(sweep), _run_names(sweep)
    dates = [str(year) for year in plan.batch.calendar or sweep.years]
    seed = f", seed {sweep.seed}" if any(variation.random for variation in plan.design.variations) else ""
    trouble = f"{len(sweep.divided):,} divided by zero, {len(sweep.negative):,} went negative"
    if len(sweep.residue):
        trouble += f", {len(sweep.residue):,} can turn on rounding residue"
    screen.say(f"{sweep.program}: {sweep.runs:,} runs{seed}; {trouble}", "bold")
    for name, table in sweep.quantiles.items():
        screen.say()
        screen.say(f"{name}: {table.meaning} ({table.unit})", "bold")
        if names:
            step = next(step for step in (1, 5, 10, 50, 200) if len(dates) <= 8 * step)
            shown = list(range(len(dates)))[::-step][::-1]
            rows = [[str(run), n, *map(figure, sweep.values[name][run, shown])] for run, n in enumerate(names)]
            screen.table(["run", "", *(dates[at] for at in shown)], rows, "rl" + "r" * len(shown))
        else:
            rows = [[date, *map(figure, table[:, at])] for at, date in enumerate(dates)]
            screen.table(["year", *map(_level, plan.quantiles)], rows, "r" * (len(plan.quantiles) + 1))
        if sweep.ranking[name]:
            screen.say()
            rows = [[x.parameter, f"{x.share:.1%}", f"{x.correlation:+.2f}"] for x in sweep.ranking[name]]
            when = dates[sweep.years.index(plan.rank_year)]
            screen.table([f"what matters in {when}", "share of variance", "correlation"], rows, "lrr")


def sweep_charts(sweep: Sweep) -> list[Chart]:
    """For each kept variable, a fan or a line for each run, and the ranking."""
    plan, names = plan_of(sweep), _run_names(sweep)
    years = list(plan.batch.calendar or sweep.years)
    axis = "year" if plan.batch.calendar else "year of the run"
    charts = []
    for name, table in sweep.quantiles.items():
        title = f"{name}: {table.meaning}"
        if names and len(names) <= _LISTED:
            charts.append(
                Chart("lines", title, years, dict(zip(names, sweep.values[name], strict=True)), axis, table.unit)
            )
        else:
            bands = dict(zip(map(_level, plan.quantiles), table[...], strict=True))
            charts.append(Chart("fan", title, years, bands, axis, table.unit))
        if ranking := sweep.ranking[name]:
            title = f"What matters to {name} in {years[sweep.years.index(plan.rank_year)]}"
            shares = {"share": [100 * entry.share for entry in ranking]}
            charts.append(Chart("bars", title, [x.parameter for x in ranking], shares, "", "percent of the variance"))
    return charts
