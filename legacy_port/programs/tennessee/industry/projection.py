"""The industry projection: each county's employment in 1970 and 1980, by industry and sex."""

from collections.abc import Mapping, Sequence

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field
from legacy_port.cardio.tables import Contents, Table, Workbook
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.tennessee.common import charts, faults, kernel, tables
from legacy_port.programs.tennessee.common.cards import (
    COUNTY,
    EMPLOYED,
    END,
    NAME_CARD,
    PRINT_CARD,
    Card,
    Hopper,
    Packet,
)
from legacy_port.programs.tennessee.common.printout import Key, Pages, data_line, line, two_line_rows
from legacy_port.programs.tennessee.common.program import Run, TennesseeProgram
from legacy_port.programs.tennessee.common.study import Study, county_setting
from legacy_port.programs.tennessee.common.variables import INDUSTRIES, SEXES, YEARS
from legacy_port.programs.tennessee.industry import industries
from legacy_port.programs.tennessee.industry.industries import (
    CENSUS_GROUPS,
    COMBINED_CARD,
    INDUSTRY_9_CARD,
    INDUSTRY_99_CARD,
    INDUSTRY_NAMES,
    PROJECTED_CARD,
)

_V = industries.industry_results(regional=False)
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


class IndustryProjection(TennesseeProgram):
    """Its study holds ``employment``, and the ``census`` of men and women in 1950, then of both and women in 1960."""

    name = "tn-industry-projection"
    title = "Employment of Tennessee counties by industry and sex in 1970 and 1980"
    study = "tennessee/synthetic/industry_projection.deck"
    study_note = industries.SYNTHETIC
    results = tuple(_V.values())
    settings = (
        *(county_setting(EMPLOYED[index], "employment", index) for index in (2, 3)),
        county_setting(Field("EMP1", "jobs in 1950 by industry, men or women, county", "persons", low=0), "census", 0),
        county_setting(Field("EMP2", "jobs in 1960 by industry, both or women, county", "persons", low=0), "census", 1),
    )
    headlines = industries.HEADLINES
    layouts = (INDUSTRY_NAMES.card, NAME_CARD, COMBINED_CARD, PROJECTED_CARD)
    punches = (PRINT_CARD, INDUSTRY_9_CARD, INDUSTRY_99_CARD)
    faults = (faults.SEX_SPLIT, faults.SEX_SHARES, faults.NEGATIVE_MEN, faults.ZERO_DIVISORS, faults.LABEL_64)
    tables = (tables.COUNTIES, CENSUSES, tables.EMPLOYMENT, INDUSTRY_NAMES.table)

    def load(self, hopper: Hopper) -> None:
        INDUSTRY_NAMES.read(hopper, "SEQUENCE ERROR IN INDUSTRY CARDS")
        counties = []
        for number, name in hopper.counties():
            if (records := hopper.packet(_PACKET, number)) and (last := hopper.employment_card(number, PROJECTED_CARD)):
                hopper.add(last.integer(COUNTY.name), name)
                counties.append({"census": [r.reals("EMP") for r in records], "employment": [0, 0, *last.values[1:]]})
        hopper.study.fill(counties, census=(2, 2, 18), employment=(4,))

    def punch(self, inputs: Study, keypunch: Keypunch) -> None:
        INDUSTRY_NAMES.punch(inputs, keypunch)
        for index, number in enumerate(inputs.numbers):
            subject = inputs.subject(index)
            keypunch.punch(NAME_CARD, number, inputs.names[index], subject=subject)
            for k, jobs in enumerate(inputs.data["census"][index].reshape(8, 9), 1):
                keypunch.punch(COMBINED_CARD, number, k, jobs, subject=subject)
            keypunch.punch(PROJECTED_CARD, number, inputs.data["employment"][index, 2:], subject=subject)
        keypunch.punch(NAME_CARD, END)

    def census_from_tables(self, book: Workbook) -> Study:
        study = tables.begin(book, CENSUSES, YEARS)
        census = study.data["census"] = tables.gather(book, CENSUSES, study, YEARS[:2], tables.BY_SEX).values
        census[:, 1, 0] += census[:, 1, 1]
        study.titles = INDUSTRY_NAMES.from_table(book)
        return study

    def from_tables(self, book: Workbook) -> Study:
        study = self.census_from_tables(book)
        study.data["employment"] = tables.read_employment(book, study, YEARS[2:])
        return study

    def to_tables(self, inputs: Study) -> Contents:
        census = inputs.data["census"].copy()
        census[:, 1, 0] -= census[:, 1, 1]
        rows = list(tables.spread(inputs, census, YEARS[:2], tables.BY_SEX))
        return {**tables.county_tables(inputs, YEARS[2:]), CENSUSES: rows, **INDUSTRY_NAMES.to_table(inputs)}

    def check(self, inputs: Study, log: Log) -> None:
        both, women = np.moveaxis(inputs.data["census"][:, 1], 1, 0)
        for index, industry in np.argwhere(women > both):
            log.warn(
                f"{inputs.subject(index)}: {CENSUS_GROUPS[industry]} has {women[index, industry]:g} women among "
                f"{both[index, industry]:g} persons in {inputs.year(1960)} (see --fix {faults.NEGATIVE_MEN.name})",
                inputs.source,
                kind="negative men",
            )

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

    def compute(self, run: Run) -> None:
        project = run.context.kernel(kernel.project_industries)
        for index, census in enumerate(run.data["census"]):
            arrays = industries.industry_arrays(run)
            project(census, run.data["employment"][index, 2:], arrays, run.rules)
            run.county(index, industries.industry_values(arrays))

    def charts(self, variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
        return charts.industries(variables["EMP"])
