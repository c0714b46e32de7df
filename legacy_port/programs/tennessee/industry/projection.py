"""The industry projection: each county's employment in 1970 and 1980, by industry and sex."""

from collections.abc import Mapping, Sequence

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field
from legacy_port.cardio.tables import Contents, Table, Workbook
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.result import Output, Result
from legacy_port.programs.core.summary import Part
from legacy_port.programs.tennessee.common import charts, checks, summaries, tables
from legacy_port.programs.tennessee.common.cards import COUNTY, END, NAME_CARD, PRINT_CARD
from legacy_port.programs.tennessee.common.hopper import Card, Hopper, Packet
from legacy_port.programs.tennessee.common.printout import Key, Pages, data_line, line, two_line_rows
from legacy_port.programs.tennessee.common.program import TennesseeProgram
from legacy_port.programs.tennessee.common.run import Run
from legacy_port.programs.tennessee.common.study import (
    Study,
    county_setting,
    employment_settings,
    stack,
)
from legacy_port.programs.tennessee.common.variables import (
    INDUSTRIES,
    SEXES,
    YEARS,
)
from legacy_port.programs.tennessee.industry import faults, industries, kernel
from legacy_port.programs.tennessee.industry.checks import check_censuses
from legacy_port.programs.tennessee.industry.industries import (
    CENSUS_GROUPS,
    COMBINED_CARD,
    INDUSTRY_9_CARD,
    INDUSTRY_99_CARD,
    INDUSTRY_NAMES,
    PROJECTED_CARD,
)
from legacy_port.programs.tennessee.industry.inputs import Combined
from legacy_port.programs.tennessee.industry.kernel import BOTH, FEMALE, MALE, Y1960, Fix, Site

_V = industries.industry_results(regional=False)
_ON_A_CARD = 9
_PACKET = Packet([Card(COMBINED_CARD, f"combined card {k}", str(k)) for k in range(1, 9)])
CENSUSES = Table(
    "industries",
    "employment at the two censuses in the 17 industries, and 'not reported'",
    (
        tables.COUNTY,
        tables.YEAR,
        tables.SEX,
        Field("jobs", "residents at work", "persons", low=0, labels=CENSUS_GROUPS),
    ),
    keys=3,
    extras=(tables.NAME,),
)


class IndustryProjection(TennesseeProgram[Combined]):
    """Each industry's share of each sex's jobs goes on changing by its ratio of 1950-60."""

    name = "tn-industry-projection"
    title = "Employment of Tennessee counties by industry and sex in 1970 and 1980"
    study = "tennessee/synthetic/industry_projection.deck"
    study_note = industries.SYNTHETIC
    results = tuple(_V.values())
    settings = (
        *employment_settings(YEARS[2:]),
        county_setting(
            Field("EMP1", "jobs in 1950 by industry, men or women, county", "persons", low=0),
            lambda inputs: inputs.census,
            0,
            industry=CENSUS_GROUPS,
            sex=SEXES,
        ),
        county_setting(
            Field("EMP2", "jobs in 1960 by industry, both or women, county", "persons", low=0),
            lambda inputs: inputs.census,
            1,
            industry=CENSUS_GROUPS,
            sex=("both", "female"),
        ),
    )
    headlines = industries.HEADLINES
    layouts = (INDUSTRY_NAMES.card, NAME_CARD, COMBINED_CARD, PROJECTED_CARD)
    punches = (PRINT_CARD, INDUSTRY_9_CARD, INDUSTRY_99_CARD)
    faults = (faults.SEX_SPLIT, faults.SEX_SHARES, faults.NEGATIVE_MEN, faults.ZERO_DIVISORS, faults.LABEL_64)
    tables = (tables.COUNTIES, CENSUSES, tables.EMPLOYMENT, INDUSTRY_NAMES.table)

    def load(self, hopper: Hopper) -> Combined:
        INDUSTRY_NAMES.read(hopper, "SEQUENCE ERROR IN INDUSTRY CARDS")
        census, employment = [], []
        for number, name in hopper.counties():
            if (records := hopper.packet(_PACKET, number)) and (last := hopper.employment_card(number, PROJECTED_CARD)):
                hopper.add(last.integer(COUNTY.name), name)
                census.append([record.reals("EMP") for record in records])
                employment.append([0, 0, last.real("EE1"), last.real("EE2")])
        inputs = Combined(hopper.study, stack(employment, 4), stack(census, 2, 2, len(CENSUS_GROUPS)))
        checks.check_no_total(inputs.study, hopper.log, inputs.census)
        return inputs

    def punch(self, inputs: Combined, keypunch: Keypunch) -> None:
        INDUSTRY_NAMES.punch(inputs.study, keypunch)
        for index, number in enumerate(inputs.study.numbers):
            subject = inputs.study.subject(index)
            keypunch.punch(NAME_CARD, number, inputs.study.names[index], subject=subject)
            for k, jobs in enumerate(inputs.census[index].reshape(-1, _ON_A_CARD), 1):
                keypunch.punch(COMBINED_CARD, number, k, jobs, subject=subject)
            keypunch.punch(PROJECTED_CARD, number, inputs.employment[index, 2:], subject=subject)
        keypunch.punch(NAME_CARD, END)

    def census_from_tables(self, book: Workbook) -> Combined:
        study = tables.begin(book, CENSUSES, YEARS)
        census = tables.gather(book, CENSUSES, study, YEARS[:2], tables.BY_SEX).values
        census[:, Y1960, BOTH] = census[:, Y1960, MALE] + census[:, Y1960, FEMALE]
        study.titles = INDUSTRY_NAMES.from_table(book)
        return Combined(study, np.zeros((len(census), len(YEARS))), census)

    def from_tables(self, book: Workbook) -> Combined:
        inputs = self.census_from_tables(book)
        inputs.employment = tables.read_employment(book, inputs.study, YEARS[2:])
        return inputs

    def to_tables(self, inputs: Combined) -> Contents:
        census = inputs.census.copy()
        census[:, Y1960, MALE] = census[:, Y1960, BOTH] - census[:, Y1960, FEMALE]
        return {
            **tables.county_tables(inputs.study),
            **tables.employment_table(inputs, YEARS[2:]),
            CENSUSES: list(tables.spread(inputs.study, census, YEARS[:2], tables.BY_SEX)),
            **INDUSTRY_NAMES.to_table(inputs.study),
        }

    def check(self, inputs: Combined, log: Log) -> None:
        study = inputs.study
        both = inputs.census[:, Y1960, BOTH]
        women = inputs.census[:, Y1960, FEMALE]
        for index, industry in np.argwhere(women > both):
            cause = (
                f"{CENSUS_GROUPS[industry]} has {women[index, industry]:g} women among {both[index, industry]:g} "
                f"persons in {study.year(1960)} (see --fix {faults.NEGATIVE_MEN.name})"
            )
            checks.warn(study, log, index, cause, "negative men")
        halves = ("in the first 9 industries", "in the last 9 industries")
        for year, sex, who in ((0, MALE, "men"), (0, FEMALE, "women"), (1, BOTH, "persons"), (1, FEMALE, "women")):
            what = f"{who} at work in {study.year(YEARS[year])}"
            checks.check_pair(study, log, what, inputs.census[:, year, sex], _ON_A_CARD, halves)
        check_censuses(inputs, log, inputs.census)

    def pages(self, study: Study, fixes: frozenset[str]) -> Pages:
        jobs = _V["EMP"]
        rows = [jobs(industry=one, sex=SEXES, year=YEARS[1:]) for one in INDUSTRIES]
        printed = [
            *industries.share_pages(study, _V, "A10", Key.NAME),
            line(
                "('1',A10,8X,'DISTRIBUTION OF EMPLOYED WORKERS AMONG INDUSTRIES'/28X,'MALES',24X,'FEMALES')", Key.NAME
            ),
            line("(13X,2(6X,'1960',6X,'1970',6X,'1980'))"),
            *two_line_rows(study, 16, "0", "F8.0,5F10.0", rows),
            line("('0TOTAL',9X,6F10.0)", _V["TEMP"](sex=SEXES, year=YEARS[1:])),
        ]
        data = [line("(I2,A10,67X,'9')", Key.COUNTY, Key.NAME, printed=False)]
        for n, one in enumerate(INDUSTRIES, 1):
            data.append(data_line(INDUSTRY_9_CARD, Key.COUNTY, n, jobs(industry=one, year=YEARS[2:])))
        for n, one in enumerate(INDUSTRIES, 1):
            for half, years in enumerate((YEARS[:2], YEARS[2:]), 1):
                data.append(data_line(INDUSTRY_99_CARD, Key.COUNTY, n, half, jobs(industry=one, year=years)))
        return Pages((), printed + data)

    def execute(self, inputs: Combined, context: Context) -> Output:
        run = Run(self, inputs.study, context, Fix, Site)
        employment = run.reals(inputs.employment)
        for index, census in enumerate(run.reals(inputs.census)):
            arrays = industries.industry_arrays(run)
            context.kernel(kernel.project_industries)(census, employment[index], arrays, run.rules)
            run.county(index, arrays._asdict())
            men, women = arrays.TEMP[Y1960]
            if men and run.is_tie(men, 0, scale=women):
                tie = f"men's jobs in {inputs.study.year(1960)} are zero (statement 43)"
                run.warn_of_tie(inputs.study.subject(index), tie, "the shares that are divided by them")
        return run.output()

    def summary(self, result: Result) -> Sequence[Part]:
        return summaries.industries(result["EMP"])

    def charts(self, variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
        return charts.industries(variables["EMP"])
