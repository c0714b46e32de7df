"""The occupation accumulation: a region's workers by occupation, summed from its counties' 9-cards."""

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
from legacy_port.programs.tennessee.common import charts, summaries, tables
from legacy_port.programs.tennessee.common.cards import END, NAME_CARD, PRINT_CARD, REGION_CARD, punch_region
from legacy_port.programs.tennessee.common.checks import check_no_total
from legacy_port.programs.tennessee.common.hopper import Card, Hopper, Packet
from legacy_port.programs.tennessee.common.printout import Pages, line
from legacy_port.programs.tennessee.common.program import Headline, TennesseeProgram
from legacy_port.programs.tennessee.common.run import Run
from legacy_port.programs.tennessee.common.study import (
    Setting,
    Study,
    county_setting,
    stack,
)
from legacy_port.programs.tennessee.common.variables import (
    OCCUPATIONS,
    SEXES,
    YEARS,
)
from legacy_port.programs.tennessee.industry import faults, industries, kernel
from legacy_port.programs.tennessee.industry.checks import check_jobs
from legacy_port.programs.tennessee.industry.industries import OCCUPATION_CARD, OCCUPATION_NAMES
from legacy_port.programs.tennessee.industry.inputs import Workers
from legacy_port.programs.tennessee.industry.kernel import Fix, Site

END_CARDS = 9
"""The test for the end follows a read of nine cards."""

TOCC, TOCCT = industries.occupation_results("TOCC", regional=True)
_PACKET = Packet([Card(OCCUPATION_CARD, f"card of occupation {i}", str(i)) for i in range(1, 10)], named=False)
WORKERS = Table(
    "occupation_employment",
    "projected workers in the nine occupations",
    (
        tables.COUNTY,
        tables.YEAR,
        tables.SEX,
        Field("workers", "residents at work", "persons", low=0, labels=OCCUPATIONS),
    ),
    keys=3,
)


def _settings() -> list[Setting[Workers]]:
    settings: list[Setting[Workers]] = []
    for n, year in enumerate(YEARS[2:]):
        about = Field(f"OCC{n + 3}", f"workers in {year} by occupation, sex and county", "persons", low=0)
        settings.append(county_setting(about, lambda inputs: inputs.workers, n, occupation=OCCUPATIONS, sex=SEXES))
    return settings


class OccupationAccumulation(TennesseeProgram[Workers]):
    """The counties' workers are added up."""

    name = "tn-occupation-accumulation"
    title = "Employment of a Tennessee region by occupation and sex in 1970 and 1980"
    study = "tennessee/synthetic/occupation_accumulation.deck"
    study_note = (
        f"{industries.SYNTHETIC} Their occupations rest on stand-in ratios, and run on from county to county as the "
        "occupation projection punched them."
    )
    results = (TOCC, TOCCT)
    settings = _settings()
    headlines = (Headline("workers", "TOCCT"),)
    layouts = (OCCUPATION_NAMES.card, REGION_CARD, OCCUPATION_CARD)
    punches = (PRINT_CARD,)
    faults = (faults.STATE_HEADING,)
    tables = (WORKERS, tables.REGION, OCCUPATION_NAMES.table)

    def load(self, hopper: Hopper) -> Workers:
        OCCUPATION_NAMES.read(hopper)
        hopper.region()
        counties = [[record.reals("OCC") for record in records] for records in hopper.members(_PACKET)]
        hopper.end_region(column=0, end_cards=END_CARDS)
        by_occupation = stack(counties, len(OCCUPATIONS), 2, 2)  # then by sex and year
        inputs = Workers(hopper.study, by_occupation.swapaxes(1, -1).copy())
        check_no_total(inputs.study, hopper.log, inputs.workers)
        return inputs

    def punch(self, inputs: Workers, keypunch: Keypunch) -> None:
        OCCUPATION_NAMES.punch(inputs.study, keypunch)
        punch_region(inputs.study, keypunch)
        for index, number in enumerate(inputs.study.numbers):
            for occupation, workers in enumerate(inputs.workers[index].T, 1):
                keypunch.punch(OCCUPATION_CARD, number, occupation, workers, subject=inputs.study.subject(index))
        for _ in range(END_CARDS):
            keypunch.punch(NAME_CARD, END)

    def from_tables(self, book: Workbook) -> Workers:
        study = tables.begin(book, WORKERS, YEARS[2:])
        workers = tables.gather(book, WORKERS, study, YEARS[2:], tables.BY_SEX).values
        study.titles = OCCUPATION_NAMES.from_table(book)
        tables.read_region(book, study)
        return Workers(study, workers)

    def to_tables(self, inputs: Workers) -> Contents:
        rows = list(tables.spread(inputs.study, inputs.workers, YEARS[2:], tables.BY_SEX))
        return {WORKERS: rows, **tables.region_table(inputs.study), **OCCUPATION_NAMES.to_table(inputs.study)}

    def check(self, inputs: Workers, log: Log) -> None:
        check_jobs(inputs.study, log, inputs.workers, YEARS[2:])
        steps = np.diff(inputs.workers, axis=0)
        if len(steps) > 1 and (steps >= 0).all() and steps.any(axis=(1, 2, 3)).all():
            log.note(
                "No figure is smaller than the county before has it, so these look like running totals, whose sum "
                f"counts workers many times over; give the occupation projection --fix {faults.RUNNING_TOTALS.name}."
            )

    def pages(self, study: Study, fixes: frozenset[str]) -> Pages:
        headings = [
            line(f"('1',4X,'{industries.region_heading(study, fixes)}',32X,'PROJECTION OF')"),
            line("(29X,'EMPLOYED PERSONS BY OCCUPATIONS'/27X,'MALE',15X,'FEMALE',14X,'TOTAL')"),
            line("(16X,3(6X,'1970',6X,'1980'))"),
        ]
        return Pages(tail=[*headings, *industries.occupation_rows(study, TOCC, TOCCT)])

    def execute(self, inputs: Workers, context: Context) -> Output:
        run = Run(self, inputs.study, context, Fix, Site)
        workers = run.reals(inputs.workers[inputs.study.members()])
        region = industries.occupation_arrays(run)
        context.kernel(kernel.accumulate_occupations)(workers, region, run.rules.zero)
        run.region({"TOCC": region.OCC, "TOCCT": region.OCCT})
        return run.output()

    def summary(self, result: Result) -> Sequence[Part]:
        return [*summaries.occupations(result["TOCC"]), *summaries.overcounts(result)]

    def charts(self, variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
        return charts.occupations(variables["TOCC"])
