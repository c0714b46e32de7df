"""The occupation projection: each county's workers in 1970 and 1980 by occupation, from its jobs by industry."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.reader import Record
from legacy_port.cardio.tables import Contents, Table, Workbook
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.result import Output, Result
from legacy_port.programs.core.summary import Part
from legacy_port.programs.tennessee.common import charts, summaries, tables
from legacy_port.programs.tennessee.common.cards import COUNTY, END, NAME_CARD, PRINT_CARD
from legacy_port.programs.tennessee.common.checks import check_no_total
from legacy_port.programs.tennessee.common.hopper import Card, Hopper, Packet, open_bundled
from legacy_port.programs.tennessee.common.printout import Key, Pages, data_line, line
from legacy_port.programs.tennessee.common.program import Headline, TennesseeProgram
from legacy_port.programs.tennessee.common.run import Run
from legacy_port.programs.tennessee.common.study import (
    Setting,
    Study,
    constant_setting,
    county_setting,
    stack,
)
from legacy_port.programs.tennessee.common.variables import (
    INDUSTRIES,
    OCCUPATIONS,
    SEXES,
    YEARS,
)
from legacy_port.programs.tennessee.industry import faults, industries, kernel
from legacy_port.programs.tennessee.industry.checks import check_jobs
from legacy_port.programs.tennessee.industry.classes import BROADER
from legacy_port.programs.tennessee.industry.industries import (
    INDUSTRY,
    INDUSTRY_9_CARD,
    JOBS,
    OCCUPATION_CARD,
    OCCUPATION_NAMES,
)
from legacy_port.programs.tennessee.industry.inputs import JobsAndRatios
from legacy_port.programs.tennessee.industry.kernel import Fix, Site

BUNDLED_RATIOS = "tennessee/occupation_ratios.deck"
_BROAD_NAMES = [BROADER.get(industry, industry) for industry in INDUSTRIES]
BROAD_INDUSTRIES = tuple(dict.fromkeys(_BROAD_NAMES))
_BROAD_OF = np.array([BROAD_INDUSTRIES.index(name) for name in _BROAD_NAMES])
_STAND_IN = (
    "The occupation ratios are a stand-in, since the report does not print the office's: 1970 is Worksheet VI, with "
    "both sexes alike, and 1980 is filled in by that worksheet's rule."
)

_RATIO = Field("AOCC", "an occupation's share of one sex's jobs in an industry", "a fraction of 1", 0, 1, count=234)
RATIO_CARDS = Layout(
    "occupation ratio",
    "(16F5.3)",
    (_RATIO,),
    "Fifteen for 1970, then fifteen for 1980. The 9 occupations run fastest, then 13 industries, then the sexes.",
)
_RATIO_AXES = {"decade": ("1", "2"), "sex": SEXES, "industry": BROAD_INDUSTRIES}
RATIOS = Table(
    "occupation_ratios",
    "each industry's occupations; without it, the bundled stand-in",
    (
        Field("decade", "1 for ten years after the second census, 2 for twenty"),
        tables.SEX,
        Field("industry", "the 17, with trade for the 7th to 10th and professional for the 15th and 16th"),
        Field(_RATIO.name, _RATIO.meaning, _RATIO.unit, 0, 1, labels=OCCUPATIONS),
    ),
    keys=3,
    optional=True,
)
_PACKET = Packet([Card(INDUSTRY_9_CARD, f"card of industry {i}", f"{i:02}") for i in range(1, 18)])
OCC, OCCT = industries.occupation_results("OCC", regional=False)


def read_ratios(hopper: Hopper) -> Floats:
    """The thirty ratio cards, by year, sex, industry and occupation."""
    return np.reshape([hopper.reader.read(RATIO_CARDS).values for _ in range(2)], (2, 2, 13, 9))


def ratios_from_table(book: Workbook) -> Floats:
    """The ratios in a workbook, or else the bundled ones."""
    if book.has(RATIOS):
        return tables.read_grid(book, RATIOS, _RATIO_AXES)
    return read_ratios(open_bundled(BUNDLED_RATIOS))


def _read_as_it_ran(hopper: Hopper, county: int) -> list[Record] | None:
    """Statements 131-18: at a card out of sequence, type a line, drop the county and look for a name card."""
    records: list[Record] = []
    while len(records) < 17 and not hopper.reader.at_end:
        record = hopper.reader.read(INDUSTRY_9_CARD, quiet=hopper.number() != county)
        records.append(record)
        found, industry = record.integer(COUNTY.name), record.integer(INDUSTRY.name)
        if (found, industry) != (county, len(records)):
            cause = f"county {county}'s card of industry {len(records)} should be here; the county is dropped"
            hopper.log.error(cause, record.place())
            if found != county:
                hopper.log.type(f"ERROR IN COUNTY{county:2}{found:2}")
            else:
                hopper.log.type(f"ERROR IN INDUSTRY{county:2}{industry:2}{len(records):2}")
            return None
    return records if len(records) == 17 else None


def _settings() -> list[Setting[JobsAndRatios]]:
    settings: list[Setting[JobsAndRatios]] = []
    for n, year in enumerate(YEARS[2:]):
        ratios = Field(f"AOCC{n + 3}", f"{year}'s ratios by sex, industry, occupation", _RATIO.unit, 0, 1)
        jobs = Field(f"EMP{n + 3}", f"jobs in {year} by industry, sex and county", "persons", low=0)
        settings.append(
            constant_setting(
                ratios, lambda inputs: inputs.AOCC, n, sex=SEXES, industry=BROAD_INDUSTRIES, occupation=OCCUPATIONS
            )
        )
        settings.append(county_setting(jobs, lambda inputs: inputs.jobs, n, industry=INDUSTRIES, sex=SEXES))
    return settings


class OccupationProjection(TennesseeProgram[JobsAndRatios]):
    """Each industry's jobs are shared out among occupations by ratios that are the same in every county."""

    name = "tn-occupation-projection"
    title = "Employment of Tennessee counties by occupation and sex in 1970 and 1980"
    study = "tennessee/synthetic/occupation_projection.deck"
    study_note = industries.SYNTHETIC
    results = (OCC, OCCT)
    settings = _settings()
    headlines = (Headline("workers", "OCCT"),)
    layouts = (OCCUPATION_NAMES.card, RATIO_CARDS, NAME_CARD, INDUSTRY_9_CARD)
    punches = (PRINT_CARD, OCCUPATION_CARD)
    faults = (faults.RUNNING_TOTALS,)
    tables = (tables.COUNTIES, JOBS, RATIOS, OCCUPATION_NAMES.table)

    def load(self, hopper: Hopper) -> JobsAndRatios:
        OCCUPATION_NAMES.read(hopper)
        ratios = read_ratios(hopper)
        as_it_ran = hopper.log.errors == "warn"
        counties = []
        for number, name in hopper.counties(repeats=as_it_ran):
            records = _read_as_it_ran(hopper, number) if as_it_ran else hopper.packet(_PACKET, number)
            if records:
                hopper.add(number, name)
                counties.append(np.transpose([record.reals("EMP") for record in records]))
        inputs = JobsAndRatios(hopper.study, stack(counties, 2, 2, len(INDUSTRIES)), ratios)
        check_no_total(inputs.study, hopper.log, inputs.jobs)
        return inputs

    def punch(self, inputs: JobsAndRatios, keypunch: Keypunch) -> None:
        OCCUPATION_NAMES.punch(inputs.study, keypunch)
        for ratios in inputs.AOCC:
            keypunch.punch(RATIO_CARDS, ratios)
        for index, number in enumerate(inputs.study.numbers):
            subject = inputs.study.subject(index)
            keypunch.punch(NAME_CARD, number, inputs.study.names[index], subject=subject)
            for industry in range(len(INDUSTRIES)):
                keypunch.punch(
                    INDUSTRY_9_CARD, number, industry + 1, inputs.jobs[index, ..., industry], subject=subject
                )
        keypunch.punch(NAME_CARD, END)

    def from_tables(self, book: Workbook) -> JobsAndRatios:
        study = tables.begin(book, JOBS, YEARS[2:])
        jobs = tables.gather(book, JOBS, study, YEARS[2:], tables.BY_SEX).values
        ratios = ratios_from_table(book)
        study.titles = OCCUPATION_NAMES.from_table(book)
        return JobsAndRatios(study, jobs, ratios)

    def to_tables(self, inputs: JobsAndRatios) -> Contents:
        return {
            **tables.county_tables(inputs.study),
            JOBS: list(tables.spread(inputs.study, inputs.jobs, YEARS[2:], tables.BY_SEX)),
            RATIOS: tables.grid_rows(inputs.AOCC, _RATIO_AXES),
            **OCCUPATION_NAMES.to_table(inputs.study),
        }

    def check(self, inputs: JobsAndRatios, log: Log) -> None:
        study = inputs.study
        if np.array_equal(inputs.AOCC, read_ratios(open_bundled(BUNDLED_RATIOS))):
            log.note(_STAND_IN)
        for year, sex, industry in np.ndindex(inputs.AOCC.shape[:-1]):
            which = f"{study.year(YEARS[2 + year])}, {SEXES[sex]}, {BROAD_INDUSTRIES[industry]}"
            _RATIO.check_sum(inputs.AOCC[year, sex, industry], log, replace(study.source, field=which))
        check_jobs(study, log, inputs.jobs, YEARS[2:])

    def pages(self, study: Study, fixes: frozenset[str]) -> Pages:
        lines = [
            line("('1',A10,28X,'OCCUPATION PROJECTIONS')", Key.NAME),
            line("(29X,'MALES',14X,'FEMALES',14X,'TOTAL')"),
            line("(19X,3(6X,'1970',6X,'1980'))"),
            *industries.occupation_rows(study, OCC, OCCT),
        ]
        for n, one in enumerate(OCCUPATIONS, 1):
            lines.append(data_line(OCCUPATION_CARD, Key.COUNTY, n, OCC(occupation=one, sex=SEXES)))
        return Pages((), lines)

    def execute(self, inputs: JobsAndRatios, context: Context) -> Output:
        run = Run(self, inputs.study, context, Fix, Site)
        ratios = run.reals(inputs.AOCC)
        broad = run.zeros(len(BROAD_INDUSTRIES))
        arrays = industries.occupation_arrays(run)  # one set for every county, as in the listing
        for index, jobs in enumerate(run.reals(inputs.jobs)):
            context.kernel(kernel.project_occupations)(jobs, _BROAD_OF, ratios, broad, arrays, run.rules)
            run.county(index, arrays._asdict())
        if len(inputs.jobs) > 1 and not context.mends(Fix.RUNNING_TOTALS):
            context.log.note(
                "As in the original, each county's occupations include those of all the counties before it; "
                f"--fix {faults.RUNNING_TOTALS.name} keeps them apart."
            )
        return run.output()

    def summary(self, result: Result) -> Sequence[Part]:
        return [*summaries.occupations(result["OCC"]), *summaries.overcounts(result)]

    def charts(self, variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
        return charts.occupations(variables["OCC"])
