"""The calculations that the manifests in ``golden/tn-*/`` name: the hand method, and the programs in its terms."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction

import numpy as np

from legacy_port.cardio.diagnostics import suggestion
from legacy_port.errors import InputError
from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.core.result import Result
from legacy_port.programs.core.runner import Request, run_program
from legacy_port.programs.tennessee.common.variables import AGES, COHORTS, OCCUPATIONS, SEXES, WORKING_AGES
from legacy_port.programs.tennessee.employment.program import Employment
from legacy_port.programs.tennessee.worksheets.arithmetic import total
from legacy_port.programs.tennessee.worksheets.employment import Censuses, Jobs, geometric, project_employment
from legacy_port.programs.tennessee.worksheets.industry import BOTH, RULES, Counts, project_shares
from legacy_port.programs.tennessee.worksheets.inputs import SECTORS, TOTAL
from legacy_port.programs.tennessee.worksheets.population import FROM_10, FROM_65, UNDER_65, cohorts
from legacy_port.programs.tennessee.worksheets.run import bundled_inputs, run_worksheets
from legacy_port.programs.tennessee.worksheets.variables import LabelledValue, arrays, column, employment_cells

_GROUPS = {"manufacturing": "durables", "trade": "wholesale", "professional": "other_professional"}
"""Where Worksheet V's industry is several of the program's, the one that holds it in ``worksheet_v.deck``."""


def _hand() -> Mapping[str, LabelledArray]:
    """The hand method on the report's example, with three figures that the report works out in passing."""
    result = run_worksheets()
    inputs = bundled_inputs()
    passing: list[LabelledValue] = [
        ("population_1960_from_65", {"sex": "male"}, cohorts(inputs.county["male"].in_1960)[-1]),
        ("unemployment_percent", {"trial": 1}, 100 * result["unemployment_rate"].sel(trial=1)),
        ("state_employment", {}, total(inputs.projected or ())),
    ]
    return dict(result) | arrays(passing)


def _rules() -> Mapping[str, LabelledArray]:
    """How many of Worksheet V's shares for 1970 each of the report's two accounts of its rule would give."""

    def straight_line(before: Fraction, after: Fraction, places: int | None) -> Fraction:
        return after + after - before

    counts = Counts(*zip(*bundled_inputs().industries.values(), strict=True))
    worked = project_shares(counts, RULES["ratio"]).in_1970
    cells: list[LabelledValue] = []
    for name, rule in {"straight line": straight_line, "instructions": RULES["stated"]}.items():
        shares = project_shares(counts, rule).in_1970
        cells.append(("shares_reproduced", {"rule": name}, sum(a == b for a, b in zip(shares, worked, strict=True))))
    return arrays(cells)


def _example() -> Mapping[str, LabelledArray]:
    """The text's example of why farming is projected apart."""
    jobs = Jobs(Censuses(Fraction(100), Fraction(50)), Censuses(Fraction(200), Fraction(250)))
    together = geometric(Censuses(*map(total, zip(jobs.agricultural, jobs.non_agricultural, strict=True))))
    cells = [*employment_cells(project_employment(jobs)), ("projected_together", {"industry": TOTAL}, together)]
    return arrays(cells)


def _values(result: Result, name: str, **where: Label) -> list[float]:
    """A variable's values at some labels. A county whose search did not end has none."""
    dims = result[name].dims
    found = []
    for labels, value in result[name].cells():
        at = dict(zip(dims, labels, strict=True))
        if all(at.get(dim) == label for dim, label in where.items()):
            found.append(value)
    return found


def _employment(result: Result) -> Iterator[LabelledValue]:
    """The employment program's first two estimates, as Worksheet I."""
    for year, name in ((1950, "XAG50"), (1960, "XAG60")):
        for other_jobs in _values(result, name):
            yield "census_employment", {"industry": SECTORS[1], "year": year}, other_jobs
    for method, name in ((1, "CTA"), (2, "CTG")):
        for farm, everyone in zip(_values(result, "AG70"), _values(result, name), strict=True):
            jobs = (farm, everyone - farm, everyone)
            yield from column("projected_employment", "industry", (*SECTORS, TOTAL), jobs, method=method)


def _one_sex(result: Result, trial: int, sex: str) -> Iterator[LabelledValue]:
    """One sex's columns of Worksheets II to IV. The deck counts everyone as white."""

    def of(name: str, **where: Label) -> list[float]:
        return _values(result, name, sex=sex, **where)

    at: dict[str, Label] = {"trial": trial, "sex": sex}
    ratios = of("DR", race="white")
    rates = of("RMIG", race="white")
    people = of("POPS")
    yield from column("discount_ratio", "age", COHORTS, ratios, trial=1, sex=sex)
    yield from column("migration_rate", "age", COHORTS, rates, trial=1, sex=sex)
    if trial > 1:  # The program never stores Worksheet IV's columns, but each cohort's growth shows them.
        before = of("AGE", race="white", year=1960)
        adjusted = np.divide(people[FROM_10], [*before[UNDER_65], sum(before[FROM_65])])
        yield from column("discount_ratio", "age", COHORTS, adjusted, **at)
        yield from column("migration_rate", "age", COHORTS, adjusted - ratios + rates, **at)
    yield from column("population", "age", AGES, people, **at)
    yield "total_population", at, sum(people)
    yield from column("single_age_population", "single_age", (14, 18, 19), of("PS"), **at)
    yield from column("working_age_population", "age", WORKING_AGES, of("LP", year=1970), **at)
    yield from column("labour_force", "age", WORKING_AGES, of("XLF", year=1970), **at)
    yield "total_labour_force", at, sum(of("TLF", year=1970))
    for year in (1960, 1970):
        yield from column("participation_rate", "age", WORKING_AGES, of("PR", year=year), sex=sex, year=year)


def _population(result: Result) -> Iterator[LabelledValue]:
    """The 1970 program as Worksheets II to IV, if it accepted one of their two factors."""
    for trial, factor in enumerate((1, 0.75), 1):
        if _values(result, "X") == [factor]:
            yield "factor", {"trial": trial}, factor
            for sex in SEXES:
                yield from _one_sex(result, trial, sex)
            yield "total_population", {"trial": trial, "sex": BOTH}, sum(_values(result, "TPOP"))
            yield "total_labour_force", {"trial": trial, "sex": BOTH}, sum(_values(result, "TPLF"))
            # The run was given other jobs, to make it accept this trial. These are Loudon's own, by the program.
            jobs = _values(run_program(Employment(), Request()), "EE1")
            yield "unemployment_rate", {"trial": trial}, 1 - sum(jobs) / sum(_values(result, "TPLF"))


def _industry(result: Result) -> Iterator[LabelledValue]:
    """The industry projection as Worksheet V. Its deck gives the two sexes the same jobs."""
    for name in bundled_inputs().industries:
        group = _GROUPS.get(name, name)
        (share,) = _values(result, "RD", year=1970, sex="male", industry=group)
        yield "forced_industry_share", {"industry": name}, 100 * share
        yield "industry_employment", {"industry": name}, sum(_values(result, "EMP", year=1970, industry=group))


def _ratios(result: Result) -> Iterator[LabelledValue]:
    """The occupation projection as Worksheet VI. Each county of its deck has 100 jobs, all in one industry."""
    for county, (sex, name) in enumerate(bundled_inputs().occupations, 1):
        shares = _values(result, "OCCT", county=county, year=1970)
        yield from column(
            "forced_occupation_share", "occupation", OCCUPATIONS, shares, sex=sex, industry=name, year=1970
        )


def _occupations(result: Result) -> Iterator[LabelledValue]:
    """The occupation projection as the last row of Worksheet VII."""
    return column(
        "occupation_employment", "occupation", OCCUPATIONS, _values(result, "OCCT", year=1970), industry=TOTAL
    )


_BY_HAND = {"hand": _hand, "hand-example": _example, "hand-rules": _rules}
_BY_PROGRAM: dict[str, Callable[[Result], Iterator[LabelledValue]]] = {
    "as-worksheet-i": _employment,
    "as-worksheets-ii-iv": _population,
    "as-worksheet-v": _industry,
    "as-worksheet-vi": _ratios,
    "as-worksheet-vii": _occupations,
}


def calculate(name: str, run: Callable[[], Result]) -> Mapping[str, LabelledArray]:
    """A calculation by its name. Only those that restate a program's results make the ``run``."""
    if name in _BY_HAND:
        return _BY_HAND[name]()
    if name in _BY_PROGRAM:
        with np.errstate(all="ignore"):
            return arrays(_BY_PROGRAM[name](run()))
    raise InputError(f"there is no calculation called {name!r}{suggestion(name, [*_BY_HAND, *_BY_PROGRAM])}")


def derived_from(variable: str, labels: Mapping[str, str]) -> Sequence[tuple[str, Mapping[str, Label]]]:
    """The results of a program behind a worksheet's figure, where the program does not have that figure itself."""
    if variable in ("industry_employment", "forced_industry_share"):
        group = _GROUPS.get(labels["industry"], labels["industry"])
        if variable == "forced_industry_share":
            return [("RD", {"year": 1970, "sex": "male", "industry": group})]
        return [("EMP", {"year": 1970, "sex": sex, "industry": group}) for sex in SEXES]
    if variable in ("discount_ratio", "migration_rate"):  # of a later trial, which shows in the cohort's growth
        return [("POP", {"race": "white", "sex": labels["sex"], "age": int(labels["age"]) + 10})]
    if variable == "total_population":
        return [("TPOPG", {"race": "white", "sex": labels["sex"]})] if labels["sex"] in SEXES else [("TPOP", {})]
    if variable == "unemployment_rate":
        return [("TPLF", {})]
    return ()
