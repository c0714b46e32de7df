"""Filling in every worksheet that the inputs allow, in the report's order."""

from dataclasses import dataclass, field
from fractions import Fraction

from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.tennessee.common.variables import COHORTS, WORKING_AGES
from legacy_port.programs.tennessee.worksheets import industry, population
from legacy_port.programs.tennessee.worksheets.arithmetic import HUNDRED, percentages, rounded, total
from legacy_port.programs.tennessee.worksheets.employment import Employment, Sectors, project_employment
from legacy_port.programs.tennessee.worksheets.industry import AGRICULTURE, Counts, Distribution, Rule
from legacy_port.programs.tennessee.worksheets.inputs import Inputs
from legacy_port.programs.tennessee.worksheets.population import County, Trial

BAND = f"{population.LOWEST * HUNDRED} to {population.HIGHEST * HUNDRED}%"
_MOST_NAMED = 15


@dataclass
class Filled:
    """The worksheets' figures. Those that could not be worked are None or empty."""

    inputs: Inputs
    employment: Employment | None = None
    trials: list[Trial] = field(default_factory=list)
    """The first is at constant migration, and the last is the answer, unless the search is ``unfinished``."""
    unfinished: str = ""
    industries: Distribution | None = None
    industry_jobs: dict[str, Fraction] = field(default_factory=dict)
    occupations: dict[tuple[str, str], Distribution] = field(default_factory=dict)
    occupation_jobs: dict[str, list[Fraction]] = field(default_factory=dict)

    @property
    def sectors(self) -> Sectors | None:
        """The jobs of 1970 that Worksheets V and VII share out."""
        return self.inputs.projected or (self.employment.chosen if self.employment else None)

    @property
    def occupation_totals(self) -> list[Fraction]:
        """The last row of Worksheet VII."""
        return [total(column) for column in zip(*self.occupation_jobs.values(), strict=True)]

    @property
    def occupation_percent(self) -> list[Fraction]:
        """The same, in percent of all jobs."""
        return percentages(self.occupation_totals)


def _check_employment(employment: Employment, log: Log) -> None:
    if employment.disputed and not employment.jobs.covered and not employment.equal_steps:
        log.warn(
            "Worksheet I: methods 1 and 2 are more than 10% apart, and there is no table covered_employment to "
            "choose between them; method 2 is used"
        )
    if min(employment.chosen) < 0:
        log.warn(f"Worksheet I: method {employment.method} gives a sector fewer than no jobs")


def _check_county(county: County, log: Log) -> None:
    """Warn of each empty age group, and say what stands in for its ratio."""
    for sex, people in county.items():
        for age, size in zip(COHORTS, population.cohorts(people.in_1950), strict=True):
            if not size:
                log.warn(f"Worksheet II: there were no {sex}s of age {age} in 1950; that cohort is given no migration")
        for age, size, workers in zip(WORKING_AGES, people.working_age, people.labour_force, strict=True):
            if not size:
                log.warn(f"Worksheet III: there were no {sex}s of age {age} in 1960; their 1960 rate is taken as 0")
            elif workers > size:
                remark = (
                    f"Worksheet III: {float(workers):,.0f} of the {float(size):,.0f} {sex}s in the age group from "
                    f"{age} are in the labour force; the rate is capped at 1.000."
                )
                if workers > size * Fraction(11, 10):
                    log.warn(remark)
                else:  # Loudon County's own census has 2% more workers than people in one group
                    log.note(remark)
    if not total(county["female"].in_1960[population.MOTHERS]):
        log.warn("Worksheet II: there were no women of 15 to 44 in 1960; children are held at their 1960 numbers")


def _fill_population(filled: Filled, jobs: Fraction, factor: Fraction | None, log: Log) -> None:
    """Worksheets II to IV: the search's trials, or else constant migration and the ``factor`` given."""
    county = filled.inputs.county
    _check_county(county, log)
    if factor is None:
        filled.trials, reason = population.search(county, jobs)
        if reason:
            filled.unfinished = (
                f"no migration factor was found that leaves {BAND} unemployed: {reason}. The trials are in the "
                "printout. Check the tables, or give a factor with --factor"
            )
        return
    filled.trials = [population.try_factor(county, jobs, Fraction(1))]
    if factor != 1:
        filled.trials.append(population.try_factor(county, jobs, factor))
    if not filled.trials[-1].possible:
        log.warn(f"at the factor {float(factor):g} a cohort loses more people than it has")
    if filled.trials[-1].wanting:
        log.warn(f"at the factor {float(factor):g} unemployment is not within {BAND}")


def _fill_industries(filled: Filled, rule: Rule, log: Log) -> None:
    industries = filled.inputs.industries
    filled.industries = industry.project_shares(Counts(*zip(*industries.values(), strict=True)), rule)
    if not any(filled.industries.forced):
        log.warn("Worksheet V: every share of 1970 rounds to zero; use fewer industries")
    if filled.sectors:
        jobs = industry.industry_employment(filled.industries, filled.sectors.non_agricultural)
        filled.industry_jobs = dict(zip(industries, jobs, strict=True))
    else:
        log.warn("Worksheet V has no head counts: they need the table employment or projected_employment")


def _fill_occupation_jobs(filled: Filled, agricultural: Fraction, log: Log) -> None:
    """Worksheet VII, if Worksheet VI has both sexes for every industry."""
    occupations = filled.inputs.occupations
    jobs = {AGRICULTURE: rounded(agricultural), **filled.industry_jobs}
    add = not industry.in_percent(occupations)
    rows = {}
    for name in jobs:
        if row := industry.pooled(occupations, name, add=add):
            rows[name] = row
    if absent := [name for name in jobs if name not in rows]:
        why = "" if add else " (rows in percent cannot be added together)"
        names = ", ".join(absent[:_MOST_NAMED])
        if len(absent) > _MOST_NAMED:
            names += " ..."
        log.warn(f"Worksheet VII is left out: the table occupations does not give both sexes{why} for {names}")
        return
    for name, counts in rows.items():
        shares = industry.project_shares(counts, industry.stated_rule)
        filled.occupation_jobs[name] = industry.occupation_employment(shares, jobs[name])


def fill_in(inputs: Inputs, factor: Fraction | None, rule: Rule, log: Log, *, equal_steps: bool = False) -> Filled:
    """Work the worksheets. ``factor`` takes the place of the search, and ``rule`` projects Worksheet V."""
    filled = Filled(inputs)
    if inputs.jobs:
        filled.employment = project_employment(inputs.jobs, equal_steps=equal_steps)
        _check_employment(filled.employment, log)
        if inputs.county:
            _fill_population(filled, total(filled.employment.chosen), factor, log)
    if inputs.industries:
        _fill_industries(filled, rule, log)
    for key, counts in inputs.occupations.items():
        filled.occupations[key] = industry.project_shares(counts, industry.stated_rule)
    if filled.sectors and filled.industry_jobs and filled.occupations:
        _fill_occupation_jobs(filled, filled.sectors.agricultural, log)
    return filled
