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
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.tennessee.common import charts, faults, kernel, tables
from legacy_port.programs.tennessee.common.cards import (
    COUNTY,
    END,
    NAME_CARD,
    PRINT_CARD,
    Card,
    Hopper,
    Packet,
    open_bundled,
)
from legacy_port.programs.tennessee.common.printout import Key, Pages, data_line, line
from legacy_port.programs.tennessee.common.program import Headline, Run, TennesseeProgram
from legacy_port.programs.tennessee.common.study import Study, constant_setting, county_setting
from legacy_port.programs.tennessee.common.variables import INDUSTRIES, OCCUPATIONS, SEXES, YEARS
from legacy_port.programs.tennessee.industry import industries
from legacy_port.programs.tennessee.industry.industries import (
    INDUSTRY,
    INDUSTRY_9_CARD,
    JOBS,
    OCCUPATION_CARD,
    OCCUPATION_NAMES,
)

BUNDLED_RATIOS = "tennessee/occupation_ratios.deck"
BROAD_INDUSTRIES = (*INDUSTRIES[:6], "trade", *INDUSTRIES[10:14], "professional", INDUSTRIES[16])
_MEMBERS = industries.memberships([[1], [2], [3], [4], [5], [6], [7, 8, 9, 10], [11], [12], [13], [14], [15, 16], [17]])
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
    return (
        tables.read_grid(book, RATIOS, _RATIO_AXES) if book.has(RATIOS) else read_ratios(open_bundled(BUNDLED_RATIOS))
    )


def _read_as_it_ran(hopper: Hopper, county: int) -> list[Record] | None:
    """131-18: at a card out of sequence the original types a line, drops the county and looks for a name card."""
    records: list[Record] = []
    while len(records) < 17 and not hopper.reader.at_end:
        record = hopper.reader.read(INDUSTRY_9_CARD, quiet=hopper.number() != county)
        records.append(record)
        found, industry = record.integer(COUNTY.name), record.integer(INDUSTRY.name)
        if (found, industry) != (county, len(records)):
            cause = f"county {county}'s card of industry {len(records)} should be here; the county is dropped"
            hopper.log.error(cause, record.place())
            wrong = (
                f"COUNTY{county:2}{found:2}" if found != county else f"INDUSTRY{county:2}{industry:2}{len(records):2}"
            )
            hopper.log.type(f"ERROR IN {wrong}")
            return None
    return records if len(records) == 17 else None


class OccupationProjection(TennesseeProgram):
    """Its study holds ``jobs`` in 1970 and 1980 by sex and industry, and the constant ratios ``AOCC``."""

    name = "tn-occupation-projection"
    title = "Employment of Tennessee counties by occupation and sex in 1970 and 1980"
    study = "tennessee/synthetic/occupation_projection.deck"
    study_note = industries.SYNTHETIC
    results = (OCC, OCCT)
    settings = tuple(
        setting
        for n, year in enumerate(YEARS[2:])
        for setting in (
            constant_setting(
                Field(f"AOCC{n + 3}", f"{year}'s ratios by sex, industry, occupation", _RATIO.unit, 0, 1), "AOCC", n
            ),
            county_setting(
                Field(f"EMP{n + 3}", f"jobs in {year} by industry, sex and county", "persons", low=0), "jobs", n
            ),
        )
    )
    headlines = (Headline("workers", "OCCT"),)
    layouts = (OCCUPATION_NAMES.card, RATIO_CARDS, NAME_CARD, INDUSTRY_9_CARD)
    punches = (PRINT_CARD, OCCUPATION_CARD)
    faults = (faults.RUNNING_TOTALS,)
    tables = (tables.COUNTIES, JOBS, RATIOS, OCCUPATION_NAMES.table)

    def load(self, hopper: Hopper) -> None:
        OCCUPATION_NAMES.read(hopper)
        hopper.study.constants["AOCC"] = read_ratios(hopper)
        counties, as_it_ran = [], hopper.log.errors == "warn"
        for number, name in hopper.counties(repeats=as_it_ran):
            if records := _read_as_it_ran(hopper, number) if as_it_ran else hopper.packet(_PACKET, number):
                hopper.add(number, name)
                counties.append({"jobs": np.transpose([record.reals("EMP") for record in records])})
        hopper.study.fill(counties, jobs=(2, 2, 17))

    def punch(self, inputs: Study, keypunch: Keypunch) -> None:
        OCCUPATION_NAMES.punch(inputs, keypunch)
        for ratios in inputs.constants["AOCC"]:
            keypunch.punch(RATIO_CARDS, ratios)
        for index, number in enumerate(inputs.numbers):
            keypunch.punch(NAME_CARD, number, inputs.names[index], subject=inputs.subject(index))
            for industry in range(17):
                jobs = inputs.data["jobs"][index, ..., industry]
                keypunch.punch(INDUSTRY_9_CARD, number, industry + 1, jobs, subject=inputs.subject(index))
        keypunch.punch(NAME_CARD, END)

    def from_tables(self, book: Workbook) -> Study:
        study = tables.begin(book, JOBS, YEARS[2:])
        study.data["jobs"] = tables.gather(book, JOBS, study, YEARS[2:], tables.BY_SEX).values
        study.constants["AOCC"] = ratios_from_table(book)
        study.titles = OCCUPATION_NAMES.from_table(book)
        return study

    def to_tables(self, inputs: Study) -> Contents:
        return {
            **tables.county_tables(inputs),
            JOBS: list(tables.spread(inputs, inputs.data["jobs"], YEARS[2:], tables.BY_SEX)),
            RATIOS: tables.grid_rows(inputs.constants["AOCC"], _RATIO_AXES),
            **OCCUPATION_NAMES.to_table(inputs),
        }

    def check(self, inputs: Study, log: Log) -> None:
        ratios = inputs.constants["AOCC"]
        if np.array_equal(ratios, read_ratios(open_bundled(BUNDLED_RATIOS))):
            log.note(_STAND_IN)
        for year, sex, industry in np.ndindex(2, 2, 13):
            which = f"{inputs.year(YEARS[2 + year])}, {SEXES[sex]}, {BROAD_INDUSTRIES[industry]}"
            _RATIO.check_sum(ratios[year, sex, industry], log, replace(inputs.source, field=which))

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

    def compute(self, run: Run) -> None:
        combine, add = run.context.kernel(kernel.combine), run.context.kernel(kernel.add_occupations)
        workers, running = run.zeros(2, 2, 9), faults.RUNNING_TOTALS.name not in run.context.fixes
        for index, jobs in enumerate(run.data["jobs"]):
            if not running:
                workers = run.zeros(2, 2, 9)
            for year_and_sex in np.ndindex(2, 2):
                broad = run.zeros(13)
                combine(jobs[year_and_sex], _MEMBERS, broad)
                add(broad, run.constants["AOCC"][year_and_sex], workers[year_and_sex])
            run.county(index, {"OCC": workers, "OCCT": workers[:, 0] + workers[:, 1]})
        if running and len(run.study.numbers) > 1:
            run.context.log.note(
                "As in the original, each county's occupations include those of all the counties before it; "
                f"--fix {faults.RUNNING_TOTALS.name} keeps them apart."
            )

    def charts(self, variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
        return charts.occupations(variables["OCC"])
