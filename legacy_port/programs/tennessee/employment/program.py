"""The employment program: total employment in 1970 and 1980, from two censuses and covered employment."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from legacy_port.arrays import Flags, Floats
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.tables import Contents, Table, Workbook
from legacy_port.machines.base import Machine
from legacy_port.machines.ibm1620 import IBM1620
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.result import Output, Result
from legacy_port.programs.core.summary import Part
from legacy_port.programs.tennessee.common import checks, summaries, tables
from legacy_port.programs.tennessee.common.cards import COUNTY, EMPLOYED, EMPLOYMENT_CARD, END, PRINT_CARD, columns
from legacy_port.programs.tennessee.common.charts import summed, whose
from legacy_port.programs.tennessee.common.hopper import Card, Hopper, Packet
from legacy_port.programs.tennessee.common.printout import Key, Pages, data_line, line
from legacy_port.programs.tennessee.common.program import BASE_YEAR, Headline, TennesseeProgram
from legacy_port.programs.tennessee.common.run import Run
from legacy_port.programs.tennessee.common.study import (
    Employed,
    Study,
    county_setting,
    employment_settings,
    stack,
)
from legacy_port.programs.tennessee.common.variables import (
    EMPLOYMENT,
    EMPLOYMENT_CELLS,
    YEARS,
    variable,
)
from legacy_port.programs.tennessee.employment import faults, kernel
from legacy_port.programs.tennessee.employment.kernel import Fix, Site
from legacy_port.programs.tennessee.employment.rule import EMPLOYMENT_RULE, takes_equal_steps

_COVERED_YEARS = range(1950, 1965)
_USED = slice(kernel.YEAR_1956, None)

_CODE = Field("ICODE", "1 or 2 for covered employment; for farms 1 men, 2 women, 4 both")
_COE = Field("COE", "covered (insured) employment in each year, 1950-64; used from 1956", "persons", low=0, count=11)
_AG = Field("AG", "farm employment", "persons", low=0)

NAME_CARD = Layout("employment name", "(I2,A14)", (COUNTY, Field("CNAME", "county name")), "County 99 ends the deck.")
CENSUS_CARD = Layout("census employment", "(I2,2F6.0)", (COUNTY, *EMPLOYED[:2]))
COVERED_CARD = Layout("covered employment", "(I2,I1,11F6.0)", (COUNTY, _CODE, _COE), "Two: 1950-60, then 1961-64.")
FARM_CARD = Layout(
    "farm employment", "(I2,I1,11F6.0)", (COUNTY, _CODE, _AG), "Three: men in 1950, women in 1950, both in 1960."
)
_PACKET = Packet(
    (
        Card(CENSUS_CARD, "census employment card"),
        Card(COVERED_CARD, "card of covered employment in 1950-60", "1"),
        Card(COVERED_CARD, "card of covered employment in 1961-64", "2", items=6),
        Card(FARM_CARD, "card of men on farms in 1950", "1"),
        Card(FARM_CARD, "card of women on farms in 1950", "2"),
        Card(FARM_CARD, "card of farm employment in 1960", "4"),
    ),
    keyed=True,
)

FARMS = Table(
    "farm_employment",
    "farm employment at the two censuses; without it all jobs are projected as one",
    (tables.COUNTY, tables.YEAR, Field("employed", "residents who work on farms", "persons", low=0)),
    keys=2,
    optional=True,
)
COVERED = Table(
    "covered_employment",
    "insured jobs in each year from four before the second census to four after; without it CTG is taken",
    (tables.COUNTY, tables.YEAR, Field("employed", "jobs covered by unemployment insurance", "persons", low=0)),
    keys=2,
    optional=True,
)


@dataclass
class EmploymentInputs(Employed):
    """What the employment program reads, in persons. Of ``employment``, it uses the two censuses."""

    farm: Floats
    """By county: men on farms in 1950, women on farms in 1950, and both in 1960 (AG1, AG2 and AG4)."""
    COE: Floats
    """Covered employment by county and year, 1950-64."""
    no_farms: Flags
    """The counties for which tables leave out farm employment."""
    no_covered: Flags
    """Those for which they leave out covered employment."""


class Employment(TennesseeProgram[EmploymentInputs]):
    """Farm jobs and other jobs are each carried on from their own past."""

    name = "tn-employment"
    title = "Total employment of Tennessee counties in 1970 and 1980"
    study = "tennessee/loudon/employment.deck"
    study_note = (
        "Loudon County, from the report's Worksheet I. The report prints no deck: the county number is inferred, all "
        "farm workers are entered as men, and covered employment is invented (it does not affect EE1 or EE2)."
    )
    results = (
        *EMPLOYMENT,
        variable("AG50", "farm employment at the first census", "persons", year=1950),
        variable("AG70", "farm employment ten years on, by its ratio of change", "persons", year=1970),
        variable("AG80", "farm employment twenty years on", "persons", year=1980),
        variable("XAG50", "non-farm employment at the first census", "persons", year=1950),
        variable("XAG60", "non-farm employment at the second census", "persons", year=1960),
        variable("CTA", "first estimate of EE1: non-farm jobs change by the same number", "persons", year=1970),
        variable("CTG", "second estimate: they change by the same ratio", "persons", year=1970),
        variable("ESTA", "third estimate, which decides between them: by covered employment", "persons", year=1970),
    )
    settings = (
        *employment_settings(YEARS[:2]),
        county_setting(Field("AG1", "men on farms in 1950", "persons", low=0), lambda inputs: inputs.farm, 0),
        county_setting(Field("AG2", "women on farms in 1950", "persons", low=0), lambda inputs: inputs.farm, 1),
        county_setting(Field("AG4", "farm employment in 1960", "persons", low=0), lambda inputs: inputs.farm, 2),
        county_setting(_COE, lambda inputs: inputs.COE, year=_COVERED_YEARS),
    )
    headlines = (Headline("employment", "EE1"), Headline("employment", "EE2"))
    options = (EMPLOYMENT_RULE, BASE_YEAR)
    layouts = (NAME_CARD, CENSUS_CARD, COVERED_CARD, FARM_CARD)
    punches = (PRINT_CARD, EMPLOYMENT_CARD)
    faults = (faults.ZERO_DIVISORS, faults.NEGATIVE_EMPLOYMENT)
    name_width = 14
    tables = (tables.COUNTIES, tables.EMPLOYMENT, FARMS, COVERED)

    def original_machine(self) -> Machine:
        return IBM1620(28, 10)  # *FANDK2810, so that one real can hold a name of 14 letters

    def load(self, hopper: Hopper) -> EmploymentInputs:
        employment, farm, covered = [], [], []
        for number, name in hopper.counties(NAME_CARD):
            _check_census_card(hopper, number)
            if records := hopper.packet(_PACKET, number):
                census, early, late, *farm_cards = records
                hopper.add(number, name)
                employment.append([census.real("CE1"), census.real("CE2"), 0, 0])
                farm.append([record.real("AG") for record in farm_cards])
                covered.append(early.reals("COE") + late.reals("COE"))
        none = np.zeros(len(farm), dtype=bool)
        inputs = EmploymentInputs(
            hopper.study, stack(employment, 4), stack(farm, 3), stack(covered, 15), no_farms=none, no_covered=none
        )
        checks.check_no_total(inputs.study, hopper.log, inputs.employment)
        return inputs

    def punch(self, inputs: EmploymentInputs, keypunch: Keypunch) -> None:
        for index, number in enumerate(inputs.study.numbers):
            subject = inputs.study.subject(index)
            keypunch.punch(NAME_CARD, number, inputs.study.names[index], subject=subject)
            keypunch.punch(CENSUS_CARD, number, inputs.employment[index, :2], subject=subject)
            figures = [*np.split(inputs.COE[index], [_COE.count]), *inputs.farm[index]]
            for card, values in zip(_PACKET.cards[1:], figures, strict=True):
                keypunch.punch(card.layout, number, int(card.code), values, subject=subject)
        keypunch.punch(NAME_CARD, END)

    def from_tables(self, book: Workbook) -> EmploymentInputs:
        study = tables.begin(book, tables.EMPLOYMENT, YEARS)
        employment = tables.read_employment(book, study, YEARS[:2])
        if employment[:, 2:].any():
            book.log.note("The employment table's rows after the second census are not used: they are projected anew.")
        farm = tables.gather(book, FARMS, study, YEARS[:2], required=False)
        covered = tables.gather(book, COVERED, study, _COVERED_YEARS, required=False)
        no_farms = ~np.asarray(farm.given.any(axis=1))
        no_covered = ~np.asarray(covered.given.any(axis=1))
        tables.require(book, FARMS, study, farm.given | no_farms[:, None], YEARS[:2])
        tables.require(book, COVERED, study, covered.given[:, _USED] | no_covered[:, None], _COVERED_YEARS[_USED])
        _note_left_out(book.log, no_farms, "farm employment, so all jobs are projected as one")
        as_men = np.insert(farm.values[..., 0], 1, 0, axis=1)  # only the sum of AG1 and AG2 is used
        return EmploymentInputs(study, employment, as_men, covered.values[..., 0], no_farms, no_covered)

    def to_tables(self, inputs: EmploymentInputs) -> Contents:
        return {
            **tables.county_tables(inputs.study),
            **tables.employment_table(inputs, YEARS[:2]),
            FARMS: list(tables.spread(inputs.study, _farm_by_year(inputs), YEARS[:2])),
            COVERED: list(tables.spread(inputs.study, inputs.COE, _COVERED_YEARS)),
        }

    def check(self, inputs: EmploymentInputs, log: Log) -> None:
        study = inputs.study
        census = inputs.employment[:, :2]
        farm = _farm_by_year(inputs)
        for index, year in np.argwhere((farm > census) & (census >= 0)):
            cause = (
                f"farm employment in {study.year(YEARS[year])}, {farm[index, year]:g} persons, "
                f"is more than all, {census[index, year]:g}"
            )
            checks.warn(study, log, index, cause, "farm employment")
        checks.check_unit(study, log, "employment", census, YEARS, checks.FEWEST_JOBS, census=True)
        checks.check_series(study, log, "employment", census, YEARS)
        checks.check_series(study, log, "covered employment", inputs.COE[:, _USED], _COVERED_YEARS[_USED])

    def pages(self, study: Study, fixes: frozenset[str]) -> Pages:
        head = [
            line("('1 CENSUS EMPLOYMENT PROJECTED EMPLOYMENT')"),
            line("(18X,'1950',6X,'1960',6X,'1970',6X,'1980')"),
        ]
        county = [
            line("(1X,A14)", Key.NAME),
            line("(15X,4(F8.0,2X))", EMPLOYMENT_CELLS),
            data_line(EMPLOYMENT_CARD, Key.COUNTY, EMPLOYMENT_CELLS),
        ]
        return Pages(head, county)

    def execute(self, inputs: EmploymentInputs, context: Context) -> Output:
        run = Run(self, inputs.study, context, Fix, Site)
        rules = run.rules
        equal_steps = takes_equal_steps(context.options)
        if equal_steps:
            context.log.note(
                "Non-farm jobs change by equal steps (CTA) in every county. The estimate is the report's, but the "
                "rule of always taking it is not."
            )
        else:
            _note_left_out(context.log, inputs.no_covered, "covered employment, so CTG is taken")
        employment = run.reals(inputs.employment)
        farm = run.reals(inputs.farm)
        covered = run.reals(inputs.COE)
        for index in range(len(employment)):
            CE1, CE2 = employment[index, :2]
            AG1, AG2, AG4 = farm[index]
            county = kernel.County(CE1, CE2, AG1, AG2, AG4, covered[index], run.zeros(3), equal_steps)
            # What tables leave out is no fault of the original's. It is always mended, and deserves no warning.
            no_farms = inputs.no_farms[index] and not inputs.farm[index].any()  # unless --set has given some
            no_covered = inputs.no_covered[index] and not inputs.COE[index].any()
            rules.fixes[Fix.ZERO_DIVISORS] = no_farms or no_covered or context.mends(Fix.ZERO_DIVISORS)
            found = context.kernel(kernel.project_employment)(county, rules)
            if no_farms:
                rules.zero_divisions[[Site.AG70, Site.AG80]] = 0
            if no_covered:
                rules.zero_divisions[Site.ESTA] = 0
            run.county(index, {"CE1": CE1, "CE2": CE2, **found._asdict()})
            _check_results(run, inputs.study.subject(index), county, found)
        return run.output()

    def summary(self, result: Result) -> Sequence[Part]:
        years, sectors = _sectors(result)
        everyone = sectors["farm"] + sectors["non-farm"]
        return [
            summaries.trend("Employment", whose(result["CE1"]), years[1:], everyone[1:]),
            summaries.table(years, {"all at work": everyone, **{f"  {name}": x for name, x in sectors.items()}}),
            f"{years[0]} and {years[1]} are censuses. The later years carry on the change between them.",
        ]

    def charts(self, variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
        years, sectors = _sectors(variables)
        ways = {"same number (CTA)": "CTA", "same ratio (CTG)": "CTG", "covered (ESTA)": "ESTA", "taken (EE1)": "EE1"}
        estimates = {str(years[2]): [float(summed(variables[name])) for name in ways.values()]}
        return [
            Chart("stack", f"Employment, {whose(variables['CE1'])}", years, sectors, "year", "persons"),
            Chart("bars", f"Estimates for {years[2]}", list(ways), estimates, "estimate", "persons"),
        ]


def _note_left_out(log: Log, counties: Flags, outcome: str) -> None:
    if counties.any():
        log.note(f"For {counties.sum()} of {len(counties)} counties the tables give no {outcome}.")


def _check_census_card(hopper: Hopper, number: int) -> None:
    """The census card has no code, and is known only by being short. Report it if it comes after the next."""
    census = columns(CENSUS_CARD)
    first = hopper.reader.peek()
    second = hopper.reader.peek(1)
    first_is_long = first[columns(COVERED_CARD, "COE", item=-1)].strip().isdigit()
    if first_is_long and second[census].strip() and not second[census.stop :].strip():
        cause = f"county {number}'s census employment card should be here, but this is of covered employment"
        hopper.log.error(cause, hopper.reader.place())


def _farm_by_year(inputs: EmploymentInputs) -> Floats:
    men, women, later = inputs.farm.T
    return np.stack([men + women, later], axis=1)


def _check_results(run: Run, subject: str, county: kernel.County, found: kernel.Employment) -> None:
    """Warn of jobs that run out, and of a choice of EE1 that turns on rounding."""
    fix = f"--fix {faults.NEGATIVE_EMPLOYMENT.name}"
    for name, jobs, farm in (("EE1", found.EE1, found.AG70), ("EE2", found.EE2, found.AG80)):
        if float(jobs) < 0:
            cause = f"{name}, projected employment, is negative (see {fix})"
        elif float(jobs) < float(farm):
            cause = f"the non-farm part of {name}, projected employment, is negative (see {fix})"
        elif float(jobs) == float(farm) and found.XAG60 and run.context.mends(Fix.NEGATIVE_EMPLOYMENT):
            cause = f"non-farm jobs run out, and {fix} leaves only farm jobs in {name}"
        else:
            continue
        run.context.log.warn(f"{subject}: {cause}", kind="negative employment")

    if found.XAG50 and run.is_tie(found.XAG50, 0, scale=county.CE1):
        run.warn_of_tie(subject, "non-farm employment at the first census is zero", "CTG, which divides by it")
    if county.equal_steps:
        return
    CTA, CTG, ESTA, DIFF = map(float, (found.CTA, found.CTG, found.ESTA, found.DIFF))
    at_stake = f"between them: {abs(CTA - CTG):,.0f} jobs in {run.study.year(1970)}"
    if run.is_tie(DIFF, kernel.CLOSE, scale=1) and abs(ESTA - CTA) < abs(ESTA - CTG):
        run.warn_of_tie(subject, "CTA and CTG differ by a tenth (statement 31)", at_stake)
    elif DIFF > kernel.CLOSE and run.is_tie(ESTA, (CTA + CTG) / 2, scale=ESTA):
        run.warn_of_tie(subject, "ESTA lies midway from CTA to CTG (statement 35)", at_stake)


def _sectors(variables: Mapping[str, LabelledArray]) -> tuple[list[int], dict[str, Floats]]:
    """The four years, and all counties' farm and non-farm employment in them."""
    sums = {name: float(summed(array)) for name, array in variables.items()}
    names = [one.field.name for one in EMPLOYMENT]
    years = [int(variables[name].coords["year"][0]) for name in names]
    farm = np.array([sums["AG50"], sums["CE2"] - sums["XAG60"], sums["AG70"], sums["AG80"]])
    return years, {"farm": farm, "non-farm": np.array([sums[name] for name in names]) - farm}
