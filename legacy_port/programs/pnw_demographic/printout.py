"""The printout.

The headings across the top of a summary are Figure 12's. The scan has lost the rest of that page, which is laid
out here from the report's description of it.
"""

from collections.abc import Mapping
from itertools import zip_longest

from legacy_port.cardio.diagnostics import printable
from legacy_port.cardio.writer import Writer
from legacy_port.programs.core.charts import age_names
from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.pnw_demographic import forecasts
from legacy_port.programs.pnw_demographic.variables import AGES

_WIDTH = 96
BANNER = "DEMOGRAPHIC SECTOR"
COMPONENTS = (
    "POP_K CHANGE_K CHANGE_PCT BIRTHS_K BIRTH_RATE DEATHS_K DEATH_RATE NATURAL_K MIGRATION_K".split()  # noqa: SIM905
)
_COMPONENT_HEADS = (
    "0               POPULATION CHANGE         BIRTHS              DEATHS          NATURAL         NET",
    "   POPULATION    NUMBER  PERCENT*     NUMBER    RATE*     NUMBER    RATE*    INCREASE   MIGRATION",
)
STATISTICS = {
    "LABOR FORCE": "DTL_K",
    "JOBS": "JOBS_K",
    "UNEMPLOYMENT, PERCENT*": "UNEMP_PCT",
    "HOUSEHOLDS": "HOUSEHOLDS_K",
}
TREND = ("POP_K", "DTL_K", "JOBS_K", "JOB_RATIO")
AGE_GROUPS = dict(zip(age_names(AGES), AGES, strict=True))


def _page(out: Writer, title: str, *heads: str) -> None:
    lines = [line.center(_WIDTH).rstrip() for line in (BANNER, *heads, printable(title.upper())) if line]
    control = " "
    if out.records:  # every page but the first begins with a form feed
        control = "1"
    out.records += [control + lines[0], *(" " + line for line in lines[1:])]


def _centre(out: Writer, text: str) -> None:
    out.records.append("0" + text.center(_WIDTH).rstrip())


def _summary(out: Writer, title: str, v: Mapping[str, LabelledArray], year: Label) -> None:
    """One year's page: the components of change, and then the statistics beside the age groups."""
    subject = f"summary for {year}"
    _page(out, title, subject.upper())
    _centre(out, "(FIGURES IN THOUSANDS EXCEPT WHERE NOTED--*)")
    _centre(out, "COMPONENTS OF CHANGE FROM PREVIOUS PERIOD")
    out.records += _COMPONENT_HEADS
    components = [v[name].sel(year=year) for name in COMPONENTS]
    out.write("(1X,F12.1,2F10.1,2(F11.1,F9.1),2F12.1)", components, subject=subject)
    out.records.append("-" + f"{'  POPULATION STATISTICS':61}{'AGE':8}{'NUMBER':>15}{'PERCENT*':>12}")
    for statistic, (group, age) in zip_longest(STATISTICS, AGE_GROUPS.items()):
        ages = [group.ljust(8), *(v[name].sel(year=year, age=age) for name in ("AGE_K", "AGE_PCT"))]
        if statistic:
            figure = v[STATISTICS[statistic]].sel(year=year)
            out.write("(3X,A24,F12.1,23X,A8,F15.1,F12.1)", statistic.ljust(24), figure, ages, subject=subject)
        else:
            out.write("(62X,A8,F15.1,F12.1)", ages, subject=subject)
    out.records.append("0  *RATES ARE A YEAR, PER 1000 POPULATION")


def print_run(out: Writer, title: str, v: Mapping[str, LabelledArray], *, solved: bool) -> None:
    """A page for each summary, and then one with the curves of Figure 13."""
    years = v["POP_K"].coords["year"]
    for year in years[1:]:
        _summary(out, title, v, year)
    _page(out, title, f"MODEL OUTPUT {years[0]} THROUGH {years[-1]}")
    if solved:
        _centre(out, "(THOUSANDS. JOBS ARE SOLVED SO THAT THE POPULATION FOLLOWS ITS TARGET)")
    else:
        _centre(out, "(THOUSANDS. JOBS ARE GIVEN)")
    out.records.append(f"0{'YEAR':>16}{'POPULATION':>16}{'LABOR FORCE':>16}{'JOBS':>16}{'LABOR FORCE/JOBS':>20}")
    for year in years:
        out.write("(1X,I16,3F16.1,F20.3)", year, [v[name].sel(year=year) for name in TREND], subject=str(year))


def print_forecasts(out: Writer) -> None:
    """Tables A11 to A19 as the rule gives them, with the source of each figure."""
    _page(out, "", "APPENDIX A, RECOMPUTED FROM TABLES A4 TO A10 AND THE REPORT'S EXTRAPOLATIONS")
    for number, year in enumerate(forecasts.FORECAST_YEARS, 11):
        out.records.append(f"-  TABLE A{number}. FORECASTS FOR {year}")
        out.records.append(f"0{'LOW':>26}{'HIGH':>12}{'AVERAGE':>12}    {'LOW FROM':16}HIGH FROM")
        for state, row in forecasts.forecast(year).items():
            sources = [source.upper().ljust(16) for source in (row.low_source, row.high_source)]
            out.write("(3X,A12,3I12,4X,2A16)", state.upper().ljust(12), row.low, row.high, row.average, sources)
