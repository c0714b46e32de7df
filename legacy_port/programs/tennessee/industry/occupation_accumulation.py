"""The occupation accumulation: a region's workers by occupation, summed from its counties' 9-cards."""

from collections.abc import Mapping, Sequence

import numpy as np

from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field
from legacy_port.cardio.tables import Contents, Table, Workbook
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.tennessee.common import charts, faults, tables
from legacy_port.programs.tennessee.common.cards import (
    END,
    NAME_CARD,
    PRINT_CARD,
    REGION_CARD,
    Card,
    Hopper,
    Packet,
    punch_region,
)
from legacy_port.programs.tennessee.common.printout import Pages, line
from legacy_port.programs.tennessee.common.program import Headline, Run, TennesseeProgram
from legacy_port.programs.tennessee.common.study import Study, county_setting
from legacy_port.programs.tennessee.common.variables import OCCUPATIONS, YEARS
from legacy_port.programs.tennessee.industry import industries
from legacy_port.programs.tennessee.industry.industries import OCCUPATION_CARD, OCCUPATION_NAMES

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


class OccupationAccumulation(TennesseeProgram):
    """Its study holds ``workers`` in 1970 and 1980 by sex and occupation."""

    name = "tn-occupation-accumulation"
    title = "Employment of a Tennessee region by occupation and sex in 1970 and 1980"
    study = "tennessee/synthetic/occupation_accumulation.deck"
    study_note = (
        f"{industries.SYNTHETIC} Their occupations rest on stand-in ratios, and run on from county to county as the "
        "occupation projection punched them."
    )
    results = (TOCC, TOCCT)
    settings = tuple(
        county_setting(
            Field(f"OCC{n + 3}", f"workers in {year} by occupation, sex and county", "persons", low=0), "workers", n
        )
        for n, year in enumerate(YEARS[2:])
    )
    headlines = (Headline("workers", "TOCCT"),)
    layouts = (OCCUPATION_NAMES.card, REGION_CARD, OCCUPATION_CARD)
    punches = (PRINT_CARD,)
    faults = (faults.STATE_HEADING,)
    tables = (WORKERS, tables.REGION, OCCUPATION_NAMES.table)

    def load(self, hopper: Hopper) -> None:
        OCCUPATION_NAMES.read(hopper)
        hopper.region()
        counties = [
            {"workers": np.reshape([record.reals("OCC") for record in records], (9, 2, 2)).T}
            for records in hopper.members(_PACKET)
        ]
        hopper.end_region(column=0, end_cards=END_CARDS)
        hopper.study.fill(counties, workers=(2, 2, 9))

    def punch(self, inputs: Study, keypunch: Keypunch) -> None:
        OCCUPATION_NAMES.punch(inputs, keypunch)
        punch_region(inputs, keypunch)
        for index, number in enumerate(inputs.numbers):
            for occupation, workers in enumerate(inputs.data["workers"][index].T, 1):
                keypunch.punch(OCCUPATION_CARD, number, occupation, workers, subject=inputs.subject(index))
        for _ in range(END_CARDS):
            keypunch.punch(NAME_CARD, END)

    def from_tables(self, book: Workbook) -> Study:
        study = tables.begin(book, WORKERS, YEARS[2:])
        study.data["workers"] = tables.gather(book, WORKERS, study, YEARS[2:], tables.BY_SEX).values
        study.titles = OCCUPATION_NAMES.from_table(book)
        tables.read_region(book, study)
        return study

    def to_tables(self, inputs: Study) -> Contents:
        rows = list(tables.spread(inputs, inputs.data["workers"], YEARS[2:], tables.BY_SEX))
        return {WORKERS: rows, **tables.region_table(inputs), **OCCUPATION_NAMES.to_table(inputs)}

    def pages(self, study: Study, fixes: frozenset[str]) -> Pages:
        headings = [
            line(f"('1',4X,'{industries.region_heading(study, fixes)}',32X,'PROJECTION OF')"),
            line("(29X,'EMPLOYED PERSONS BY OCCUPATIONS'/27X,'MALE',15X,'FEMALE',14X,'TOTAL')"),
            line("(16X,3(6X,'1970',6X,'1980'))"),
        ]
        return Pages(tail=[*headings, *industries.occupation_rows(study, TOCC, TOCCT)])

    def compute(self, run: Run) -> None:
        workers = run.sum_rows(run.data["workers"][run.study.members()])
        run.region({"TOCC": workers, "TOCCT": workers[:, 0] + workers[:, 1]})

    def charts(self, variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
        return charts.occupations(variables["TOCC"])
