"""What ``--plot`` draws of the hand method: a chart for each part that was worked."""

from collections.abc import Iterator

from legacy_port.programs.core.charts import Chart, age_names
from legacy_port.programs.tennessee.common.variables import AGES, OCCUPATIONS
from legacy_port.programs.tennessee.worksheets.arithmetic import total
from legacy_port.programs.tennessee.worksheets.employment import Employment
from legacy_port.programs.tennessee.worksheets.filled import Filled
from legacy_port.programs.tennessee.worksheets.industry import Distribution


def _employment(employment: Employment, area: str) -> Chart:
    jobs = employment.jobs
    counted = [total(sectors) for sectors in zip(jobs.agricultural, jobs.non_agricultural, strict=True)]
    series = {}
    for method, projection in employment.projections.items():
        name = f"method {method}"
        if method == employment.method:
            name += ", used"
        series[name] = [float(value) for value in (*counted, total(projection))]
    return Chart("lines", f"Employment{area}", [1950, 1960, 1970], series, "year", "persons")


def _pyramid(filled: Filled, area: str) -> Chart:
    trial = filled.trials[-1]
    series = {sex: [*map(float, sheet.population)] for sex, sheet in trial.sexes.items()}
    men, women = ([*map(float, filled.inputs.county[sex].in_1960)] for sex in series)
    title = f"Population in 1970{area}\nat the migration factor {float(trial.factor):g}"
    if trial.wanting:
        title += ", which is not acceptable"
    return Chart("pyramid", title, age_names(AGES), series, "age", "persons", {"1960": men, "": women})


def _industries(names: list[str], shares: Distribution, area: str) -> Chart:
    years = {"1950": shares.in_1950, "1960": shares.in_1960, "1970": shares.forced}
    series = {year: [*map(float, column)] for year, column in years.items()}
    names = [name.replace("_", " ") for name in names]
    return Chart("bars", f"Industries{area}", names, series, "industry", "percent of non-agricultural jobs")


def charts(filled: Filled) -> Iterator[Chart]:
    """Employment, the age pyramid, industry shares and jobs by occupation."""
    county, state = filled.inputs.title_ends
    if filled.employment:
        yield _employment(filled.employment, county)
    if filled.trials:
        yield _pyramid(filled, county)
    if filled.industries:
        yield _industries(list(filled.inputs.industries), filled.industries, state)
    if filled.occupation_jobs:
        names = [name.replace("_", " ") for name in OCCUPATIONS]
        series = {"1970": [*map(float, filled.occupation_totals)]}
        yield Chart("bars", f"Occupations in 1970{state}", names, series, "occupation", "persons")
