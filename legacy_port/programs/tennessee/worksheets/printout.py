"""The worksheets as text, with the report's column numbers."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from legacy_port.programs.core.charts import age_names
from legacy_port.programs.tennessee.common.variables import AGES, COHORTS, OCCUPATIONS, WORKING_AGES
from legacy_port.programs.tennessee.worksheets import population
from legacy_port.programs.tennessee.worksheets.arithmetic import HUNDRED, rounded, total
from legacy_port.programs.tennessee.worksheets.employment import Employment
from legacy_port.programs.tennessee.worksheets.filled import BAND, Filled
from legacy_port.programs.tennessee.worksheets.industry import BOTH, Distribution
from legacy_port.programs.tennessee.worksheets.inputs import SECTORS, TOTAL
from legacy_port.programs.tennessee.worksheets.population import SPRAGUE, People, Trial

_LETTERS = {"male": "a", "female": "b"}
_WIDTH = 100
_SITUATIONS = {1: "stay as it was", 2: "fall", 3: "rise", 4: "stay as it was", 5: "fall", 6: "rise"}

_Columns = dict[str, Sequence[str]]
_VERDICTS = {0: "acceptable", 1: "too low", -1: "too high"}
"""What a trial's unemployment is, by ``Trial.wanting``."""
_UNDER_30 = slice(0, AGES.index(30))
"""The age groups that have a part in the ages 14, 18 and 19."""


def _figure(value: Fraction, places: int = 0, sign: str = "") -> str:
    return f"{float(rounded(value, places)):{sign},.{places}f}"


def _column(values: Iterable[Fraction], places: int = 0, sign: str = "") -> list[str]:
    return [_figure(value, places, sign) for value in values]


def _summed(values: Sequence[Fraction], places: int = 0) -> list[str]:
    return _column([*values, total(values)], places)


def _factor(trial: Trial) -> str:
    """A trial's factor, to two places or as many as it has."""
    if rounded(trial.factor, 2) == trial.factor:
        return f"{float(trial.factor):.2f}"
    return f"{float(trial.factor):g}"


def _table(title: str, columns: _Columns, *remarks: str, left: int = 1) -> str:
    """Columns under their headings, which ``|`` breaks into lines. The first ``left`` columns are text."""
    depth = max(heading.count("|") for heading in columns)
    rows = max(map(len, columns.values()))
    blocks = []
    for index, (heading, cells) in enumerate(columns.items()):
        head = [""] * (depth - heading.count("|")) + heading.split("|")
        width = max(map(len, [*head, *cells]))
        align = str.ljust if index < left else str.rjust
        blanks = [""] * (rows - len(cells))
        blocks.append([align(text, width) for text in (*head, "-" * width, *cells, *blanks)])
    lines = ["  ".join(line).rstrip() for line in zip(*blocks, strict=True)]
    return "\n".join([title, *lines, *(textwrap.fill(remark, _WIDTH) for remark in remarks)]) + "\n"


def _employment(sheet: Employment, area: str) -> str:
    """Worksheet I, with the reason for the method that is used."""

    def trends(method: int) -> list[str]:
        farm, rest = sheet.trends[method]
        return [f"x {float(farm):g}", _figure(rest, sign="+") if method == 1 else f"x {float(rest):g}"]

    in_1950, in_1960 = zip(sheet.jobs.agricultural, sheet.jobs.non_agricultural, strict=True)
    columns: _Columns = {
        "sector|(1)": [*SECTORS, TOTAL],
        "1950|(2)": _summed(in_1950),
        "1960|(3)": _summed(in_1960),
        "trend|method 1|(4)": trends(1),
        "trend|method 2|(5)": trends(2),
        "1970|method 1|(6)": _summed(sheet.projections[1]),
        "1970|method 2|(7)": _summed(sheet.projections[2]),
    }
    has_method_3 = 3 in sheet.projections
    if has_method_3:
        columns |= {"trend|method 3|": trends(3), "1970|method 3|": _summed(sheet.projections[3])}
    if sheet.equal_steps:
        why = "it was asked for, in place of the report's choice"
    elif not sheet.disputed:
        why = "methods 1 and 2 are within 10%"
    elif has_method_3:
        why = "it is the nearer to method 3"
    else:
        why = "there is no method 3 to choose by"
    remark = f"Employment in 1970 is {_figure(total(sheet.chosen))}, by method {sheet.method}: {why}."
    return _table(f"Worksheet I{area}: employment in 1970", columns, remark)


def _trial_sheets(trial: Trial, sex: str, people: People, area: str, *, whole: bool) -> Iterator[tuple[int, str]]:
    """One sex's worksheets of a trial, each after its place in the order of work."""
    sheet = trial.sexes[sex]
    letter = _LETTERS[sex]
    case = f"{sex}s, " + ("constant migration" if trial.factor == 1 else f"migration factor {_factor(trial)}")
    if trial.factor != 1:
        columns: _Columns = {
            "age|(1)": age_names(COHORTS),
            "migration|1950-60|(2)": _column(people.migration_rates, 3, "+"),
            "migration|1960-70|(3)": _column(sheet.migration_rates, 3, "+"),
            "survival|ratio|(4)": _column(people.survival, 3),
            "discount|ratio|(5)": _column(sheet.discount_ratios, 3),
        }
        yield 0, _table(f"Worksheet IV{letter}{area}: adjusted discount ratios, {case}", columns)
    if not whole:
        return
    columns = {
        "age|(1)": [*age_names(AGES), TOTAL],
        "1950|(2)": _summed(people.in_1950),
        "1960|(3)": _summed(people.in_1960),
        "discount|ratio|(4)": _column(sheet.discount_ratios, 3),
        "1970|(5)": _summed(sheet.population),
        "survival|ratio|(6)": _column(people.survival, 3),
        "migration|rate|(7)": _column(sheet.migration_rates, 3, "+"),
    }
    remark = "The ratios in the row 65-69 are for everyone of 65 and over."
    yield 1, _table(f"Worksheet II{letter}{area}: population in 1970, {case}", columns, remark)
    yield 2, _table(f"Worksheet III{letter}/1{area}: ages 14, 19 and 18 in 1970, {case}", _sprague(sheet))
    columns = {
        "age|(1)": [*age_names(WORKING_AGES), TOTAL],
        "population|1960|(2)": _column(people.working_age),
        "labour force|1960|(3)": _column(people.labour_force),
        "rate|1960|(4)": _column(people.participation, 3),
        "projection|factor|(5)": [
            "x " + _figure(factor, 3) if sex == "male" else _figure(factor, 3, "+")
            for factor in people.projection_factors
        ],
        "rate|1970|(6)": _column(sheet.participation, 3),
        "population|1970|(7)": _column(sheet.working_age),
        "labour force|1970|(8)": _summed(sheet.labour_force),
    }
    yield 3, _table(f"Worksheet III{letter}{area}: labour force in 1970, {case}", columns)


def _sprague(sheet: population.Projection) -> _Columns:
    """The columns of Worksheet III/1."""

    def down(values: dict[int, Fraction], places: int) -> list[str]:
        return [_figure(values[age], places, "+") if age in values else "" for age in AGES[_UNDER_30]]

    def terms(single: int) -> list[str]:
        return [*down(sheet.sprague[single], 1), _figure(total(list(sheet.sprague[single].values())), 1)]

    return {
        "age|(1)": [*age_names(AGES)[_UNDER_30], TOTAL],
        "1970|(2)": _column(sheet.population[_UNDER_30]),
        "Sprague n5|(3)": down(SPRAGUE[14], 4),
        "age 14|(4)": terms(14),
        "age 19|(5)": terms(19),
        "Sprague n4|(6)": down(SPRAGUE[18], 4),
        "age 18|(7)": terms(18),
    }


def _search(filled: Filled, area: str) -> str:
    """The table of trials, and what they say of the county."""
    trials = filled.trials
    county = filled.inputs.county
    columns: _Columns = {
        "trial": [str(number) for number in range(1, len(trials) + 1)],
        "factor": [_factor(trial) for trial in trials],
        "population": _column(trial.population for trial in trials),
        "labour force": _column(trial.labour_force for trial in trials),
        "employment": _column(trial.employment for trial in trials),
        "unemployment": ["" if t.unemployment is None else _figure(t.unemployment * HUNDRED, 1) + "%" for t in trials],
        "verdict": [_VERDICTS[trial.wanting] for trial in trials],
    }
    situation = population.situation(county, trials[0])
    last = trials[-1]
    kind = "in" if population.direction(county) > 0 else "out"
    remarks = [
        f"Net migration in 1950-60 was {_figure(population.net_migrants(county), sign='+')}. This is the report's "
        f"situation {situation}: {kind}migration has to {_SITUATIONS[situation]} for {BAND} to be unemployed.",
    ]
    if filled.unfinished:
        remarks.append("No factor was found.")
    else:
        remarks.append(
            f"At the factor {_factor(last)} the population of 1970 is {_figure(last.population)}, "
            f"and its labour force {_figure(last.labour_force)}."
        )
    if not last.wanting and (loose := population.loose_situation(county, trials[0], last)) != situation:
        remarks.append(
            f"By the report's looser reading, a change of a quarter or less is none, and this is situation {loose}."
        )
    return _table(f"Migration factor{area}: the trials", columns, *remarks)


def _population(filled: Filled, area: str) -> Iterator[str]:
    """The first and last trials in full, and Worksheet IV of those between."""
    for trial in filled.trials:
        whole = trial is filled.trials[0] or trial is filled.trials[-1]
        county = filled.inputs.county
        sheets = [sheet for sex in county for sheet in _trial_sheets(trial, sex, county[sex], area, whole=whole)]
        yield from (text for _, text in sorted(sheets))
    yield _search(filled, area)


def _industries(filled: Filled, shares: Distribution, area: str) -> str:
    columns: _Columns = {
        "industry|(1)": [*filled.inputs.industries, TOTAL],
        "1950|%|(2)": _summed(shares.in_1950, 1),
        "1960|%|(3)": _summed(shares.in_1960, 1),
        "1970|%|(4)": _summed(shares.in_1970, 1),
        "forced|%|(5)": _summed(shares.forced, 1),
    }
    remarks = []
    if filled.industry_jobs:
        columns["employment|1970|(6)"] = _summed(list(filled.industry_jobs.values()))
        source = "the table projected_employment" if filled.inputs.projected else "Worksheet I"
        remarks.append(f"The total of column (6) is from {source}.")
    return _table(f"Worksheet V{area}: non-agricultural employment by industry", columns, *remarks)


def _occupation_columns(rows: Sequence[Sequence[str]]) -> _Columns:
    """A column for each occupation and the total. That for the unreported is left out if it has nobody."""
    columns: _Columns = dict(zip([*OCCUPATIONS, TOTAL], zip(*rows, strict=True), strict=True))
    unreported = OCCUPATIONS[-1]
    if set(columns[unreported]) <= {"0", "0.0"}:
        del columns[unreported]
    return columns


def _occupations(filled: Filled, area: str) -> Iterator[str]:
    """Worksheet VI, in a table for each sex."""
    years = ["1950", "1960", "1970", "1970 forced", "1980 forced"]
    for sex in dict.fromkeys(sex for sex, _ in filled.occupations):
        own = {name: row for (whose, name), row in filled.occupations.items() if whose == sex}
        names = []
        rows = []
        for name, row in own.items():
            names += [name] + [""] * (len(years) - 1)
            rows += [_summed(shares, 1) for shares in (*row.unforced.values(), row.forced, row.forced_1980)]
        whose = "both sexes" if sex == BOTH else f"{sex}s"
        yield _table(
            f"Worksheet VI{area}: occupations within each industry, {whose}, in percent",
            {"industry": names, "year": years * len(own)} | _occupation_columns(rows),
            "The report stops at 1970. The rows for 1980 apply its rule once more, for the ratio cards.",
            left=2,
        )


def _occupation_jobs(filled: Filled, area: str) -> str:
    rows = [_summed(jobs) for jobs in (*filled.occupation_jobs.values(), filled.occupation_totals)]
    return _table(
        f"Worksheet VII{area}: employment by occupation in 1970",
        {"industry": [*filled.occupation_jobs, TOTAL, "percent"]}
        | _occupation_columns([*rows, _summed(filled.occupation_percent, 1)]),
        "The scan of the report lacks Worksheet VII. This one follows the report's instructions for it.",
    )


def printout(filled: Filled) -> str:
    """Every worksheet that was worked: a title and its table, with an empty line between one and the next."""
    county, state = filled.inputs.title_ends
    tables = []
    if filled.employment:
        tables.append(_employment(filled.employment, county))
    if filled.trials:
        tables += _population(filled, county)
    if filled.industries:
        tables.append(_industries(filled, filled.industries, state))
    tables += _occupations(filled, state)
    if filled.occupation_jobs:
        tables.append(_occupation_jobs(filled, state))
    return "\n".join(tables)
